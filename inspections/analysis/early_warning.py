"""Characteristics that are heading for a limit."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from inspections.analysis.scope import Scope
from inspections.analysis.series import Series, series_in
from inspections.analysis.words import size
from inspections.lots.models import EDITABLE, Inspection
from inspections.plans.models import Characteristic, Plan
from inspections.statistics.drift import Drift, drift


class EarlyWarning(NamedTuple):
    series: Series
    drift: Drift

    @property
    def heading(self) -> str:
        return (
            _("Rising toward the upper limit") if self.drift.side > 0 else _("Falling toward the lower limit")
        )

    @property
    def message(self) -> str:
        slope, remaining = abs(self.drift.slope), self.drift.remaining
        facts = {
            "step": f"{size(slope, slope)} {self.series.characteristic.unit}".strip(),
            "points": self.drift.points,
            "remaining": remaining,
        }
        if self.drift.within_lot:
            rate = _("About %(step)s a piece, over the last %(points)s pieces.")
            outlook = _("At this rate, pieces may begin to fail in about %(remaining)s more.")
        else:
            rate = _("About %(step)s a lot, over the last %(points)s lots.")
            outlook = _("At this rate, pieces may begin to fail in about %(remaining)s lots.")
        if remaining < 2:
            outlook = _("Pieces may begin to fail at any time.")
        return f"{rate} {outlook}" % facts


def _size_of(item: Characteristic) -> Hashable:
    """A tool wears on whatever the revision, so a trend runs through a change of tolerance."""
    return item.plan.part_id, item.key, item.kind, item.unit, item.nominal


def warnings_in(
    found: Iterable[Series], in_force: Iterable[Characteristic], in_hand: Collection[int]
) -> list[EarlyWarning]:
    """Against the limits in force. One for each, at its most pressing place; the most pressing first."""
    earlier: dict[Hashable, list[Series]] = defaultdict(list)
    for series in found:
        earlier[_size_of(series.characteristic), series.place].append(series)
    warnings = []
    for item in (item for item in in_force if item.is_judged and not item.is_attribute):
        places = (_joined(item, n, earlier[_size_of(item), n]) for n in range(1, item.places + 1))
        drifting = [
            EarlyWarning(series, trend)
            for series in places
            if series.samples and (trend := _drift(series, in_hand))
        ]
        warnings += sorted(drifting, key=_remaining)[:1]
    return sorted(warnings, key=_remaining)


def _drift(series: Series, in_hand: Collection[int]) -> Drift | None:
    """A lot that is still being measured is followed piece by piece, even if another was begun after it."""
    alone = ([sample.values] for sample in series.samples[:-1] if sample.lot in in_hand)
    return next(filter(None, (drift(lots, series.tolerance) for lots in (series.groups, *alone))), None)


def _joined(item: Characteristic, place: int, stretches: list[Series]) -> Series:
    samples = sorted(sample for series in stretches for sample in series.samples)
    return Series(item, place, samples, [revision for series in stretches for revision in series.revisions])


def _remaining(warning: EarlyWarning) -> float:
    return warning.drift.remaining


def plant_warnings(found: list[Series]) -> list[EarlyWarning]:
    """Against each part's released plan."""
    parts = {series.characteristic.plan.part_id for series in found}
    released = Characteristic.objects.filter(plan__part__in=parts, plan__status=Plan.Status.RELEASED)
    in_hand = set(Inspection.objects.filter(status__in=EDITABLE).order_by().values_list("pk", flat=True))
    return warnings_in(found, released.select_related("plan__part"), in_hand)


def warnings_for(inspection: Inspection) -> list[EarlyWarning]:
    """What whoever measures this lot should know. Its own readings so far count too."""
    if not inspection.is_undecided or inspection.origin_id:
        return []
    return warnings_in(series_in(Scope.recent(inspection.plan.part)), inspection.plan.judged, {inspection.pk})
