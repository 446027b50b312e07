"""One characteristic's control charts and capability, and the fixing of its control limits."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.models import Action, User
from inspections.analysis import words
from inspections.analysis.models import Baseline
from inspections.analysis.scope import Scope
from inspections.analysis.series import Sample, Series, least_capable, requirement_of, series_in
from inspections.plans.models import Characteristic, Plan
from inspections.statistics import capability, control
from inspections.statistics.control import Control, Kind

FEWEST_POINTS = 5  # for a baseline
ENOUGH_POINTS = 20


class Spot(NamedTuple):
    """What a point of a chart stands for: a lot, or one of its pieces."""

    sample: Sample
    piece: int | None = None

    def __str__(self) -> str:
        return self.sample.lot_number + (f" #{self.piece}" if self.piece else "")


class Finding(NamedTuple):
    chart: str  # "location" or "spread"
    rule: int
    first: Spot
    last: Spot
    message: str


@dataclass
class Stage:
    """A series, charted."""

    series: Series
    kind: Kind
    baseline: Baseline | None = None

    @cached_property
    def control(self) -> Control:
        return control.control(
            self.kind, self.series.groups, self.baseline.process if self.baseline else None
        )

    @cached_property
    def capability(self) -> capability.Capability | None:
        if self.kind == Kind.P:
            return None
        return capability.capability(self.kind, self.series.groups, self.series.tolerance)

    @cached_property
    def spots(self) -> list[Spot]:
        if self.kind == Kind.INDIVIDUALS:
            return [Spot(sample, piece) for sample in self.series.samples for piece in sample.pieces]
        return [Spot(sample) for sample in self.series.samples]

    @property
    def findings(self) -> list[Finding]:
        """The latest first."""
        location, spread = self.control.location, self.control.spread
        signals = [("location", each, words.SIGNALS[each.rule, each.side]) for each in location.signals]
        signals += [
            ("spread", each, words.SPREAD_SIGNALS[each.side]) for each in (spread.signals if spread else [])
        ]
        return [
            Finding(chart, signal.rule, self.spots[signal.first], self.spots[signal.last], str(message))
            for chart, signal, message in sorted(signals, key=lambda row: -row[1].last)
        ]

    @property
    def target(self) -> float | None:
        """The nominal size, or the middle where that lies on or outside the limits, as in a fit."""
        item, (lower, upper, _zero) = self.series.characteristic, self.series.tolerance
        if lower is None or upper is None:
            return None
        return (
            float(item.nominal)
            if item.nominal is not None and lower < float(item.nominal) < upper
            else (lower + upper) / 2
        )

    @property
    def cpm(self) -> float | None:
        if (found := self.capability) is None or self.target is None:
            return None
        return capability.cpm(found.mean, found.sigma, found.tolerance, self.target)


@dataclass
class History:
    stage: Stage | None  # under the tolerance that was asked for, if it has readings
    stages: list[Stage]  # that one and those that can share its chart
    places: list[Series]
    tolerances: list[Series]  # one series for each


def charted() -> QuerySet[Characteristic]:
    return Characteristic.objects.select_related("plan__part").exclude(plan__status=Plan.Status.DRAFT)


def history(
    item: Characteristic, scope: Scope, place: int | None = None, chart: Kind | None = None
) -> History:
    """With no place given, the least capable one."""
    found = series_in(replace(scope, part=item.plan.part), item.key)
    places = sorted(
        (s for s in found if requirement_of(s.characteristic) == requirement_of(item)), key=lambda s: s.place
    )
    tolerances = list({requirement_of(series.characteristic): series for series in found}.values())
    baselines = {(requirement_of(each.characteristic), each.place): each for each in _baselines(item)}
    if not (candidates := [series for series in places if place in (None, series.place)]):
        return History(None, [], places, tolerances)
    chosen = least_capable(candidates)
    if baseline := baselines.get((requirement_of(item), chosen.place)):
        chart = Kind(baseline.kind)
    kind = Kind.P if item.is_attribute else control.suitable(chosen.groups, chart)
    stages = []
    for series in found:
        other = series.characteristic
        if (series.place, other.kind, other.unit) == (chosen.place, item.kind, item.unit):
            own = kind if item.is_attribute else control.suitable(series.groups, kind)
            if own == kind:
                stages.append(Stage(series, kind, baselines.get((requirement_of(other), series.place))))
    return History(next(stage for stage in stages if stage.series is chosen), stages, places, tolerances)


def _baselines(item: Characteristic) -> list[Baseline]:
    same = Baseline.objects.filter(characteristic__plan__part=item.plan.part_id, characteristic__key=item.key)
    return list(same.select_related("characteristic__plan", "by"))


@transaction.atomic
def fix_limits(
    *,
    by: User,
    item: Characteristic,
    start: date,
    end: date,
    place: int | None = None,
    chart: Kind | None = None,
) -> Baseline:
    """Work out the control limits from every lot of a period, and keep them from now on."""
    if start > end:
        raise ValidationError({"start": _("The period must not end before it starts.")})
    place = place or 1
    remove_baseline(by=by, item=item, place=place)
    stage = history(item, Scope(start, end), place, chart).stage
    if stage is None or len(stage.spots) < FEWEST_POINTS:
        message = _("A baseline needs at least %(least)s points, and this period has %(count)s.")
        raise ValidationError(message % {"least": FEWEST_POINTS, "count": len(stage.spots) if stage else 0})
    if not stage.control.process.sigma:
        raise ValidationError(_("Nothing varies in this period, so it gives no control limits."))
    baseline = Baseline(
        characteristic=item,
        place=place,
        start=start,
        end=end,
        kind=stage.kind.value,
        points=len(stage.spots),
        by=by,
    )
    baseline.centre, baseline.sigma = stage.control.process
    audit.log(item.plan, Action.ADDED, by, about=_about(baseline.store()))
    return baseline


@transaction.atomic
def remove_baseline(*, by: User, item: Characteristic, place: int | None = None) -> None:
    """Let the control limits follow the readings again."""
    item.plan.part.lock()
    for baseline in _baselines(item):
        if (requirement_of(baseline.characteristic), baseline.place) == (requirement_of(item), place or 1):
            audit.log(item.plan, Action.REMOVED, by, about=_about(baseline))
            baseline.delete()


def _about(baseline: Baseline) -> str:
    """In symbols, since the trail is read in both languages."""
    return f"UCL/LCL {baseline.characteristic.key} [{baseline.place}]: {baseline}"
