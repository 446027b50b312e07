import django_filters

from inspections.common.filters import SearchFilter, exact_filter


class PartFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = SearchFilter("search")
    number = exact_filter("number")
