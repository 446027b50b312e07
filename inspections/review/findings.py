"""What a reviewer should look at first."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from inspections.gauges.models import Gauge
from inspections.lots import gauging
from inspections.lots.models import Cell, Inspection, Reading, ReadingVerdict
from inspections.lots.results import Result
from standards.numbers import digits

NEAR = Decimal("0.1")  # of the band


@dataclass
class Findings:
    nonconforming: list[Reading]
    corrections: list[tuple[Reading | None, Reading]]  # before and after
    near_limit: list[Reading]
    warnings: list[str]
    same_lot: list[Inspection]


def findings(inspection: Inspection, results: list[Result]) -> Findings:
    readings = [reading for result in results for reading in result.readings]
    return Findings(
        nonconforming=[reading for result in results for reading in result.nonconforming],
        corrections=_corrections(inspection),
        near_limit=[reading for reading in readings if _is_near_limit(reading)],
        warnings=gauging.warnings_about(readings) + _untraceable(results) + _understated(readings),
        same_lot=inspection.of_same_lot(),
    )


def _untraceable(results: list[Result]) -> list[str]:
    names = [
        str(result.characteristic)
        for result in results
        if any(reading.value is not None and reading.gauge_id is None for reading in result.readings)
    ]
    if not names or not Gauge.objects.exists():
        return []
    return [_("No gauge is recorded for: %(names)s.") % {"names": ", ".join(names)}]


def _understated(readings: list[Reading]) -> list[str]:
    """A reading keeps the uncertainty of its day, which may since have been corrected."""
    gauges = {
        r.gauge for r in readings if r.gauge and r.uncertainty and r.uncertainty < (r.gauge.uncertainty or 0)
    }
    message = _("The uncertainty of gauge %(gauge)s is now %(now)s, more than these readings allow for.")
    return sorted(message % {"gauge": gauge.number, "now": digits(gauge.uncertainty)} for gauge in gauges)


def _corrections(inspection: Inspection) -> list[tuple[Reading | None, Reading]]:
    latest: dict[Cell, Reading] = {}
    found = []
    for reading in inspection.readings.prefetch_related("characteristic", "entered_by"):
        if reading.cell in latest or reading.verdict == ReadingVerdict.VOID:
            found.append((latest.get(reading.cell), reading))
        latest[reading.cell] = reading
    return found


def _is_near_limit(reading: Reading) -> bool:
    position = reading.position(reading.characteristic)
    if position is None or reading.verdict != ReadingVerdict.PASS:
        return False
    return position > 1 - NEAR or (position < NEAR and not reading.characteristic.natural_zero)
