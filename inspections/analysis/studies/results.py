"""A finished study's figures, as the page, the PDF and the API all give them."""

from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from inspections.analysis.studies.models import Study
from inspections.statistics import control, gauge_rr
from inspections.statistics.gauge_rr import Source, Variation, f_test

# AIAG's guide, by the share that the gauge takes: a tone, and its words.
RATINGS = {
    "acceptable": ("pass", _("Acceptable")),
    "marginal": ("due", _("Marginal")),
    "unacceptable": ("fail", _("Not acceptable")),
    "unknown": ("inconclusive", _("Inconclusive")),
}
GUIDE = _(
    "By ANOVA, against the tolerance if there is one and otherwise against the total variation: "
    "under 10 percent is acceptable, and over 30 percent is not. "
    "The study variation is 6σ (AIAG MSA, 4th edition)."
)
COMPONENTS = {
    "ev": _("Repeatability (EV)"),
    "av": _("Reproducibility (AV)"),
    "grr": _("Gauge R&R (GRR)"),
    "pv": _("Variation of the pieces (PV)"),
    "tv": _("Total variation (TV)"),
}
SOURCES = {
    "appraiser": _("Appraisers"),
    "part": _("Between pieces"),
    "interaction": _("Appraiser × piece"),
    "equipment": _("Repeatability"),
    "total": _("Total"),
}


class Component(NamedTuple):
    name: str
    sd: float
    percent_of_total: float | None
    percent_of_tolerance: float | None


class Method(NamedTuple):
    title: Any
    components: list[Component]
    ndc: int | None

    @property
    def grr(self) -> Component:
        return self.components[2]


class Line(NamedTuple):
    """Of the ANOVA table."""

    name: str
    df: int
    ss: float
    ms: float | None
    f: float | None = None  # over repeatability, as AIAG has it
    p: float | None = None
    f_over_interaction: float | None = None  # as the random-effects model has it


class Table(NamedTuple):
    title: Any
    headings: list[Any]
    rows: list[list[Any]]  # a label, then figures as text


class Results:
    def __init__(self, study: Study) -> None:
        self.study, self.values = study, study.values()
        self.readings = [
            [
                [float(self.values[appraiser + 1, piece + 1, trial + 1]) for trial in range(study.trials)]
                for piece in range(len(study.pieces))
            ]
            for appraiser in range(len(study.appraisers))
        ]
        self._anova = gauge_rr.anova(self.readings)
        self.is_pooled = self._anova.is_pooled
        self.anova = self._method(_("ANOVA method"), self._anova.variation)
        self.average_and_range = self._method(
            _("Average and range method"), gauge_rr.average_and_range(self.readings)
        )

    def _method(self, title: Any, variation: Variation) -> Method:
        tolerance = float(self.study.tolerance or 0)
        sds = {name: getattr(variation, name) for name in COMPONENTS}
        components = [
            Component(name, sd, variation.percent_of_total(sd), gauge_rr.percent_of_tolerance(sd, tolerance))
            for name, sd in sds.items()
        ]
        return Method(title, components, variation.ndc)

    @cached_property
    def control(self) -> control.Control:
        return control.control(control.Kind.XBAR_R, [cell for row in self.readings for cell in row])

    @property
    def rating(self) -> str:
        grr = self.anova.grr
        share = grr.percent_of_tolerance if self.study.tolerance else grr.percent_of_total
        if not share:
            return "unknown"
        shown = round(share, 2)
        return "acceptable" if shown < 10 else "marginal" if shown <= 30 else "unacceptable"

    @property
    def badge(self) -> tuple[str, Any]:
        return RATINGS[self.rating]

    @property
    def cautions(self) -> list[Any]:
        ndc, ranges = self.anova.ndc, self.control.spread
        holds = [
            (
                not self.control.process.sigma,
                _("No repeated reading differs. The gauge may be too coarse for a study."),
            ),
            (
                ndc is not None and ndc < 5,
                _(
                    "Fewer than 5 distinct categories: the gauge cannot tell "
                    "these pieces apart well enough to control the process."
                ),
            ),
            (
                ranges and ranges.signals,
                _("A range is above its control limit. Look for a slip, and measure that piece again."),
            ),
            (
                len(self.study.pieces) < 10 or self.study.size < 40,
                _(
                    "This is a small study, so its figures are rough. "
                    "The usual one has 10 pieces, 3 appraisers and 3 trials."
                ),
            ),
            (len(self.study.appraisers) == 1, _("With one appraiser, reproducibility is not measured.")),
        ]
        return [words for found, words in holds if found]

    @property
    def pooling(self) -> Any:
        if self.is_pooled:
            return _("The interaction is not significant (p > 0.25), so it is pooled with repeatability.")
        return _("The interaction is significant (p ≤ 0.25), and counts toward reproducibility.")

    @property
    def lines(self) -> list[Line]:
        anova, lines = self._anova, []
        for name in SOURCES:
            source: Source = getattr(anova, name)
            line = Line(name, source.df, source.ss, None if name == "total" else source.ms)
            if name in {"appraiser", "part", "interaction"}:
                f, p = f_test(source, anova.equipment)
                over = None if name == "interaction" else f_test(source, anova.interaction).f
                line = line._replace(f=f, p=p, f_over_interaction=over)
            lines.append(line)
        return lines

    @property
    def tables(self) -> list[Table]:
        headings = [
            _("Source of variation"),
            f"σ {self.study.unit}".strip(),
            _("Share of total (%)"),
            _("Share of tolerance (%)"),
        ]
        tables = [
            Table(
                method.title,
                headings,
                [
                    *(
                        [COMPONENTS[name], _figure(sd, "#.4g"), _figure(total), _figure(share)]
                        for name, sd, total, share in method.components
                    ),
                    [_("Distinct categories (ndc)"), _figure(method.ndc, "d"), "", ""],
                ],
            )
            for method in (self.anova, self.average_and_range)
        ]
        formats = ("d", "#.5g", "#.5g", ".3f", ".3f", ".3f")
        rows = [[SOURCES[line.name], *map(_figure, line[1:], formats)] for line in self.lines]
        headings = [_("Source of variation"), "DF", "SS", "MS", "F", "p", _("F over the interaction")]
        return [*tables, Table(_("Analysis of variance"), headings, rows)]

    @property
    def readings_table(self) -> Table:
        """Every reading, with a row for each appraiser's piece."""
        study, trials = self.study, range(1, self.study.trials + 1)
        rows = [
            [name, label, *(f"{self.values[appraiser, piece, trial]:f}" for trial in trials)]
            for appraiser, name in enumerate(study.appraisers, 1)
            for piece, label in enumerate(study.pieces, 1)
        ]
        headings = [lazy(_trial, str)(trial) for trial in trials]
        return Table(_("Readings"), [_("Appraiser"), _("Piece"), *headings], rows)


def _trial(number: int) -> str:
    return _("Trial %(trial)s") % {"trial": number}


def _figure(value: Any, form: str = ".2f") -> str:
    """With no exponent, and never as a zero that it is not."""
    if value is None:
        return "–"
    text = f"{Decimal(format(value, form)):f}"
    return f"< {text[:-1]}1" if value > 0 and not Decimal(text) else text
