import django_filters

from inspections.common.filters import SearchFilter


class NameFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = SearchFilter("search")
