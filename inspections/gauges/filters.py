import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.common.filters import SearchFilter, exact_filter
from inspections.gauges.models import Gauge
from inspections.gauges.services import falling_due


class GaugeFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = SearchFilter("search")
    number = exact_filter("number")
    due = django_filters.ChoiceFilter(
        label=_("Calibration"),
        choices=[("true", _("Due now or soon"))],
        empty_label=_("All"),
        method="only_due",
    )

    def only_due(self, gauges: QuerySet[Gauge], name: str, value: str) -> QuerySet[Gauge]:
        return gauges.filter(pk__in=[gauge.pk for gauge in falling_due()])
