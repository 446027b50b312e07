"""What needs a supervisor now, how lots have fared, what fails most and what is least capable."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Count, Max, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.analysis.early_warning import EarlyWarning, plant_warnings
from inspections.analysis.models import Baseline
from inspections.analysis.process import Stage
from inspections.analysis.scope import Scope
from inspections.analysis.series import Series, latest, least_capable, requirement_of, series_in
from inspections.certificates.models import Certificate, Delivery
from inspections.gauges.services import falling_due
from inspections.lots import services as lots
from inspections.lots.filters import IN_HAND
from inspections.lots.models import (
    EDITABLE,
    FIRST_PASS,
    Inspection,
    Nonconformance,
    Reading,
    Status,
)
from inspections.plans.models import Characteristic
from inspections.statistics.control import Kind, suitable

ROWS = 8


class Tile(NamedTuple):
    name: str
    label: str
    number: int
    address: str
    plant_wide: bool = False  # no filter narrows it
    needs_action: bool = True


@dataclass
class Period:
    scope: Scope
    approved: int = 0
    rejected: int = 0
    first_inspections: int = 0
    approved_first_time: int = 0

    @property
    def total(self) -> int:
        return self.approved + self.rejected

    @property
    def first_pass_yield(self) -> float | None:
        """Percent, rounded down, so that 100 means every lot."""
        lots = self.first_inspections
        return 1000 * self.approved_first_time // lots / 10 if lots else None

    @property
    def addresses(self) -> dict[str, str]:
        return {
            "approved": self.scope.decided(status=Status.APPROVED.value),
            "rejected": self.scope.decided(status=Status.REJECTED.value),
            "first": self.scope.decided(first_pass="true"),
        }


class Failure(NamedTuple):
    characteristic: Characteristic
    lots: int
    readings: int
    cumulative_percent: int
    address: str


@dataclass
class Dashboard:
    to_do: list[Tile]
    waiting: list[Inspection]  # the longest-waiting few
    drifting: list[EarlyWarning]
    period: Period
    step: str  # day, week, month or year
    periods: list[Period]
    failures: list[Failure]
    least_capable: list[Stage]


def dashboard(scope: Scope) -> Dashboard:
    found = series_in(scope)
    now = Scope.recent(scope.part)  # a process drifts whoever measures it, and for whichever customer
    drifting = plant_warnings(found if scope == now else series_in(now))
    waiting = lots.listed().filter(scope.lots(), status=Status.SUBMITTED).order_by("submitted_at")
    step, starts = _steps(scope.start, scope.end)
    period, periods = _decisions(scope, starts)
    return Dashboard(
        to_do=_to_do(scope, len(drifting)),
        waiting=list(waiting[:ROWS]),
        drifting=drifting,
        period=period,
        step=step,
        periods=periods,
        failures=_failures(scope),
        least_capable=_least_capable(latest(found)),
    )


def _to_do(scope: Scope, drifting: int) -> list[Tile]:
    chosen = Inspection.objects.filter(scope.lots())
    return [
        Tile(
            "waiting",
            _("Waiting for review"),
            chosen.filter(status=Status.SUBMITTED).count(),
            scope.address("inspections", status=Status.SUBMITTED.value),
        ),
        Tile(
            "open_nonconformances",
            _("Awaiting disposition"),
            Nonconformance.objects.filter(scope.lots("inspection__"), closed_at=None).count(),
            scope.address("nonconformances", status="open"),
        ),
        Tile("drifting", _("Drifting toward a limit"), drifting, "#drifting"),
        Tile(
            "gauges_due",
            _("Gauges due"),
            len(falling_due()),
            f"{reverse('gauges')}?due=true",
            plant_wide=True,
        ),
        Tile(
            "failed_certificates",
            _("Certificates whose PDF failed"),
            Certificate.objects.filter(status=Certificate.Status.FAILED).count(),
            f"{reverse('certificates')}?status=failed",
            plant_wide=True,
        ),
        Tile(
            "failed_deliveries",
            _("Certificates whose email failed"),
            Delivery.objects.filter(status=Delivery.Status.FAILED).values("certificate").distinct().count(),
            f"{reverse('certificates')}?delivery=failed",
            plant_wide=True,
        ),
        Tile(
            "in_hand",
            _("Being measured"),
            chosen.filter(status__in=EDITABLE).count(),
            scope.address("inspections", status=IN_HAND),
            needs_action=False,
        ),
    ]


def _steps(start: date, end: date) -> tuple[str, list[date]]:
    """The days, weeks, months or years of a period, by their first day within it."""
    days = [start + timedelta(n) for n in range(1, (end - start).days + 1)]
    if len(days) < 31:
        return "day", [start, *days]
    if len(days) < 190:
        return "week", [start, *(day for day in days if day.weekday() == 0)]
    if len(days) < 1100:
        return "month", [start, *(day for day in days if day.day == 1)]
    return "year", [start, *(day for day in days if day.day == day.month == 1)]


def _decided(scope: Scope) -> QuerySet[Inspection]:
    return Inspection.objects.filter(scope.lots(), decided_on__range=(scope.start, scope.end)).order_by()


def _decisions(scope: Scope, starts: list[date]) -> tuple[Period, list[Period]]:
    ends = [*(start - timedelta(1) for start in starts[1:]), scope.end]
    whole = Period(scope)
    periods = [Period(replace(scope, start=start, end=end)) for start, end in zip(starts, ends, strict=True)]
    rows = _decided(scope).exclude(status=Status.CANCELLED).values_list("decided_on", "status")
    for day, status, count, again in rows.annotate(Count("pk"), Count("origin")):
        for period in (whole, periods[bisect_right(starts, day) - 1]):
            period.first_inspections += count - again
            if status == Status.APPROVED:
                period.approved += count
                period.approved_first_time += count - again
            else:
                period.rejected += count
    return whole, periods


def _failures(scope: Scope) -> list[Failure]:
    failing = Reading.objects.nonconforming().filter(inspection__in=_decided(scope).filter(FIRST_PASS))
    rows = list(
        failing.values_list("characteristic__plan__part", "characteristic__key")
        .annotate(lots=Count("inspection", distinct=True), readings=Count("*"), latest=Max("characteristic"))
        .order_by("-lots", "-readings", "latest")
    )
    items = Characteristic.objects.select_related("plan__part").in_bulk([row[-1] for row in rows[:ROWS]])
    failures, so_far, total = [], 0, sum(row[2] for row in rows)
    for part, key, count, readings, pk in rows[:ROWS]:
        so_far += count
        address = scope.decided(part=part, failing=key, first_pass="true")
        failures.append(Failure(items[pk], count, readings, round(100 * so_far / total), address))
    return failures


def _least_capable(found: list[list[Series]]) -> list[Stage]:
    rated = [series for series in map(least_capable, found) if series.ppk is not None]
    worst = sorted(rated, key=lambda series: series.ppk or 0)[:ROWS]
    fixed = Baseline.objects.filter(characteristic__key__in={series.characteristic.key for series in worst})
    charts = {
        (requirement_of(baseline.characteristic), baseline.place): Kind(baseline.kind)
        for baseline in fixed.select_related("characteristic__plan")
    }
    return [
        Stage(
            series, suitable(series.groups, charts.get((requirement_of(series.characteristic), series.place)))
        )
        for series in worst
    ]
