from collections.abc import Iterable
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.models import Action, User, today
from inspections.common.models import MAX_ID
from inspections.gauges.models import Calibration, Gauge, GaugeStatus


def register() -> QuerySet[Gauge]:
    return Gauge.objects.prefetch_related("calibrations")


def gauges_by_id(ids: Iterable[int]) -> dict[int, Gauge]:
    """Those that exist, each with its latest calibration. For calibrated ones it takes a single query."""
    if not (wanted := {pk for pk in ids if 0 < pk <= MAX_ID}):
        return {}
    gauges = {}
    for calibration in Calibration.objects.filter(gauge__in=wanted, struck_out_reason="").select_related(
        "gauge"
    ):
        if (gauge := calibration.gauge).pk not in gauges:  # the latest comes first
            gauge.calibration, gauges[gauge.pk] = calibration, gauge
    return gauges | Gauge.objects.in_bulk(wanted - gauges.keys())


def falling_due() -> list[Gauge]:
    """Gauges in use that need a calibration now or soon, the most pressing first."""
    day = today()
    gauges = [g for g in register() if g.status(day) not in {GaugeStatus.CALIBRATED, GaugeStatus.WITHDRAWN}]
    return sorted(gauges, key=lambda gauge: (gauge.calibration and gauge.calibration.due_on) or date.min)


@transaction.atomic
def save_gauge(*, by: User, gauge: Gauge | None = None, **fields: Any) -> Gauge:
    return audit.store(gauge or Gauge(), by, fields)


@transaction.atomic
def record_calibration(
    *,
    by: User,
    gauge: Gauge,
    calibrated_on: date,
    passed: bool = True,
    due_on: date | None = None,
    **fields: Any,
) -> Calibration:
    if calibrated_on > today():
        raise ValidationError({"calibrated_on": _("This date is in the future.")})
    if passed and (due_on is None or due_on < calibrated_on):
        raise ValidationError({"due_on": _("Give the date of the next calibration, after this one.")})
    calibration = Calibration(
        gauge=gauge,
        calibrated_on=calibrated_on,
        passed=passed,
        due_on=due_on if passed else None,
        recorded_by=by,
        **fields,
    ).store()
    audit.log(gauge, Action.CALIBRATED, by, about=str(calibration))
    return calibration


@transaction.atomic
def strike_out_calibration(*, by: User, calibration: Calibration, reason: str) -> Gauge:
    """Mark a calibration as entered by mistake. It stays in the history, and counts for nothing."""
    calibration.lock()
    if calibration.struck_out_reason or calibration.readings.exists():
        raise ValidationError(_("This calibration is struck out already, or readings rest on it."))
    calibration.struck_out_reason = audit.required_reason(reason)
    audit.log(
        calibration.store().gauge,
        Action.STRUCK_OUT,
        by,
        about=str(calibration),
        reason=calibration.struck_out_reason,
    )
    return calibration.gauge
