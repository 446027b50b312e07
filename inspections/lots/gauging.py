"""Which gauge may measure which characteristic."""

from collections.abc import Iterable
from datetime import date, datetime, time
from functools import reduce
from operator import or_

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from inspections.accounts.models import Company, today
from inspections.gauges.models import Calibration, Gauge
from inspections.lots.models import Reading
from inspections.plans.models import Characteristic


def objection(gauge: Gauge, characteristic: Characteristic, day: date) -> str:
    """Why this gauge is refused for this characteristic on this day; empty if it is not."""
    names = {"gauge": gauge.number}
    if not gauge.is_usable(day):
        return _("Gauge %(gauge)s cannot be used: %(status)s.") % {**names, "status": gauge.status(day).label}
    if characteristic.gauge_kind not in ("", gauge.kind):
        return _("The plan requires this kind of gauge: %(kind)s.") % {
            "kind": characteristic.get_gauge_kind_display()
        }
    if characteristic.is_attribute:
        return ""
    if gauge.unit != characteristic.unit:
        return _("Gauge %(gauge)s does not measure in %(unit)s.") % {**names, "unit": characteristic.unit}
    if characteristic.plan.is_guarded and gauge.uncertainty is None:
        return _("Gauge %(gauge)s has no stated uncertainty, which guarded acceptance needs.") % names
    return ""


def is_required(characteristic: Characteristic, register: Iterable[Gauge]) -> bool:
    """A shop that has registered no gauge of the required kind can still inspect."""
    if characteristic.plan.is_guarded and not characteristic.is_attribute:
        return True
    kind = characteristic.gauge_kind
    return bool(kind) and any(gauge.kind == kind for gauge in register)


def obvious_gauge(characteristic: Characteristic, register: list[Gauge]) -> Gauge | None:
    """The only one that could have been used, where one must be named."""
    # One that is overdue may have been used all the same, so it counts.
    at_hand = [
        gauge
        for gauge in register
        if not gauge.withdrawn
        and characteristic.gauge_kind in ("", gauge.kind)
        and (characteristic.is_attribute or gauge.unit == characteristic.unit)
    ]
    if len(at_hand) != 1 or objection(at_hand[0], characteristic, today()):
        return None
    return at_hand[0] if is_required(characteristic, register) else None


def warnings(gauge: Gauge, characteristic: Characteristic) -> list[str]:
    """Doubts that do not refuse it: an indicator set on gauge blocks measures beyond its range."""
    lower, upper, found = characteristic.lower, characteristic.upper, []
    if lower is not None and upper is not None and (gauge.resolution or 0) * 10 > upper - lower:
        message = _("Gauge %(gauge)s reads to %(resolution)s, which is coarser than a tenth of the band.")
        found.append(message % {"gauge": gauge.number, "resolution": f"{gauge.resolution:f}"})
    if not all(gauge.covers(limit) for limit in (lower, upper) if limit is not None):
        found.append(_("The limits are outside the range of gauge %(gauge)s.") % {"gauge": gauge.number})
    return found


def warnings_about(readings: Iterable[Reading]) -> list[str]:
    used = dict.fromkeys((reading.gauge, reading.characteristic) for reading in readings)
    return [f"{item}: {warning}" for gauge, item in used if gauge for warning in warnings(gauge, item)]


def suspect(failed: Calibration) -> Q:
    """The readings taken from the gauge's last good calibration until it next passed."""
    readings = Q(calibration__in=failed.earlier)
    if last_good := failed.last_good:
        # A calibration may be entered late, so the readings after its date can still name an older one.
        midnight = datetime.combine(last_good.calibrated_on, time.min, Company.current().zone)
        readings &= Q(calibration=last_good) | Q(entered_at__gte=midnight)
    return readings


def recalled(readings: QuerySet[Reading]) -> QuerySet[Reading]:
    """Those whose gauge has since failed a calibration."""
    failures = Calibration.objects.filter(
        passed=False, struck_out_reason="", gauge__in=readings.values("gauge")
    )
    return readings.filter(reduce(or_, map(suspect, failures), Q(pk__in=[])))
