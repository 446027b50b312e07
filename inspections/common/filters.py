"""Filters serve a page and its API list alike."""

from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.common.text import fold


class SearchFilter(django_filters.CharFilter):  # type: ignore[misc]
    """Words to find in these folded columns, whatever their case and accents."""

    def __init__(self, *columns: str, label: Any = None) -> None:
        super().__init__(label=label or _("Search"), widget=forms.SearchInput)
        self.columns = columns

    def filter(self, rows: QuerySet[Any], query: str) -> QuerySet[Any]:
        for word in fold(query).split()[:10]:
            found = Q(*(_holding(rows.model, column, word) for column in self.columns), _connector=Q.OR)
            rows = rows.filter(pk__in=rows.model._base_manager.filter(found).values("pk"))
        return rows


def _holding(model: Any, column: str, word: str) -> Q:
    """By subqueries, which read each table's narrow index once. A join would read every row whole."""
    relation, _dunder, rest = column.partition("__")
    if not rest:
        return Q(pk__in=model._base_manager.filter((f"{column}__contains", word)).values("pk"))
    related = model._meta.get_field(relation).related_model
    return Q((f"{relation}__in", related._base_manager.filter(_holding(related, rest, word)).values("pk")))


def day_filter(field_name: str, lookup: str, label: Any) -> django_filters.DateFilter:
    return django_filters.DateFilter(field_name, lookup, label=label, widget=DayInput)


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


def id_filter(field_name: str) -> django_filters.NumberFilter:
    return django_filters.NumberFilter(field_name, min_value=0, max_value=10**18, widget=forms.HiddenInput)


def exact_filter(field_name: str) -> django_filters.CharFilter:
    """For programs: a search for L-1 also finds L-10."""
    return django_filters.CharFilter(
        field_name, widget=forms.HiddenInput, help_text="The whole of it, exactly."
    )
