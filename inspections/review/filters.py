import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.common.filters import SearchFilter, exact_filter, id_filter
from inspections.lots.filters import InspectorFilter
from inspections.lots.models import Nonconformance


class NonconformanceFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = SearchFilter(
        "search", "inspection__search", "inspection__plan__part__search", "inspection__customer__search"
    )
    status = django_filters.ChoiceFilter(
        label=_("Status"),
        choices=[("open", _("Open")), ("closed", _("Closed"))],
        empty_label=_("All"),
        method="having",
    )
    number = exact_filter("number")
    inspection = id_filter("inspection_id")
    part = id_filter("inspection__plan__part_id")
    customer = id_filter("inspection__customer_id")
    inspector = InspectorFilter("inspection__")

    def having(self, records: QuerySet[Nonconformance], name: str, status: str) -> QuerySet[Nonconformance]:
        return records.filter(closed_at__isnull=status == "open")
