"""The list pages, as tables to export."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.accounts.access import Roles
from inspections.accounts.models import EVERYONE, STAFF, User, today
from inspections.certificates.filters import CertificateFilter
from inspections.certificates.services import visible_to
from inspections.files import formats
from inspections.gauges.filters import GaugeFilter
from inspections.gauges.services import register
from inspections.lots import services as lots
from inspections.lots.filters import InspectionFilter
from inspections.lots.models import Nonconformance
from inspections.plans.filters import PartFilter
from inspections.plans.models import Part
from inspections.review.filters import NonconformanceFilter


@dataclass(frozen=True)
class List:
    """A list page, with the same filter, as a table. A column is a heading and a path or a function."""

    filterset: Any
    rows: Callable[[User], QuerySet[Any]]
    columns: dict[Any, str | Callable[[Any], Any]]
    roles: Roles = STAFF

    def write(self, rows: QuerySet[Any], suffix: str) -> bytes:
        getters = [
            attrgetter(column) if isinstance(column, str) else column for column in self.columns.values()
        ]
        cells = ([_plain(get(row)) for get in getters] for row in rows.iterator(chunk_size=2000))
        return formats.write_table([str(heading) for heading in self.columns], cells, suffix)


def _plain(value: Any) -> Any:
    value = value() if callable(value) else value
    return value if value is None or isinstance(value, int | Decimal | date) else str(value)


def _lot_columns(path: str) -> dict[Any, str | Callable[[Any], Any]]:
    columns = {
        _("Lot number"): "lot_number",
        _("Part number"): "plan.part.number",
        _("Revision"): "plan.revision",
        _("Customer"): "customer",
        _("Order"): "order",
        _("Quantity"): "quantity",
        _("Reason"): "reason",
        _("Decided on"): "decided_on",
    }
    return {heading: path + column for heading, column in columns.items()}


LISTS = {
    "inspections": List(
        InspectionFilter,
        lambda user: lots.listed(),
        {**_lot_columns(""), _("Verdict"): "get_verdict_display", _("Status"): "get_status_display"},
    ),
    "nonconformances": List(
        NonconformanceFilter,
        lambda user: Nonconformance.objects.select_related(
            "inspection__plan__part", "inspection__customer"
        ).prefetch_related("dispositions"),
        {
            _("Number"): "number",
            **_lot_columns("inspection."),
            _("Cause"): "cause",
            _("Disposition"): lambda record: "; ".join(map(str, record.dispositions.all())),
        },
    ),
    "certificates": List(
        CertificateFilter,
        visible_to,
        {
            _("Number"): "number",
            _("Kind"): "get_kind_display",
            _("Validity"): "get_standing_display",
            _("Date of issue"): "issued_on",
            _("Customer"): "customer",
            _("Order"): "order",
            _("Part number"): "part_number",
            _("Part name"): "part_name",
            _("Lot number"): "lot_number",
            _("Certified quantity"): "certified_quantity",
        },
        EVERYONE,
    ),
    "gauges": List(
        GaugeFilter,
        lambda user: register(),
        {
            _("Gauge number"): "number",
            _("Name"): "name",
            _("Kind"): "get_kind_display",
            _("Unit"): "unit",
            _("Range from"): "range_from",
            _("Range to"): "range_to",
            _("Resolution"): "resolution",
            _("Uncertainty"): "uncertainty",
            _("Next due on"): lambda gauge: gauge.calibration and gauge.calibration.due_on,
            _("Status"): lambda gauge: gauge.status(today()).label,
        },
    ),
    "parts": List(
        PartFilter,
        lambda user: Part.objects.prefetch_related("plans"),
        {
            _("Part number"): "number",
            _("Part name"): "name",
            _("Revision"): lambda part: part.released_plan and part.released_plan.revision,
        },
    ),
}
