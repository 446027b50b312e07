from typing import Any

import django_filters
from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field

from inspections.accounts.models import STAFF, Customer, User
from inspections.common.filters import SearchFilter, day_filter, exact_filter, id_filter
from inspections.lots.models import (
    EDITABLE,
    FIRST_PASS,
    Inspection,
    LotVerdict,
    Reading,
    Status,
    inspected_by,
)
from inspections.plans.models import Part

IN_HAND = "in_hand"


@extend_schema_field(int)
class InspectorFilter(django_filters.ModelChoiceFilter):  # type: ignore[misc]
    def __init__(self, through: str = "", **options: Any) -> None:
        staff = User.objects.filter(role__in=STAFF)
        super().__init__(label=_("Inspector"), queryset=staff, empty_label=_("All"), **options)
        self.through = through

    def filter(self, rows: QuerySet[Any], user: User | None) -> QuerySet[Any]:
        return rows.filter(inspected_by(user, self.through)) if user else rows


class InspectionFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = SearchFilter("search", "plan__part__search", "customer__search")
    status = django_filters.ChoiceFilter(
        label=_("Status"),
        choices=[(IN_HAND, _("Being measured")), *Status.choices],
        empty_label=_("All"),
        method="with_status",
    )
    verdict = django_filters.ChoiceFilter(
        label=_("Verdict"), choices=LotVerdict.choices, empty_label=_("All")
    )
    part = django_filters.ModelChoiceFilter(
        "plan__part", label=_("Part"), queryset=Part.objects.all(), empty_label=_("All")
    )
    customer = django_filters.ModelChoiceFilter(
        label=_("Customer"), queryset=Customer.objects.all(), empty_label=_("All")
    )
    inspector = InspectorFilter()
    lot_number = exact_filter("lot_number")
    order = exact_filter("order")
    decided_from = day_filter("decided_on", "gte", _("Decided from"))
    decided_to = day_filter("decided_on", "lte", _("Decided until"))
    failing = django_filters.CharFilter(
        method="with_failures",
        widget=forms.HiddenInput,
        help_text="The key of a characteristic that did not pass.",
    )
    first_pass = django_filters.ChoiceFilter(
        choices=[("true", "true"), ("false", "false")],
        method="first_inspections",
        widget=forms.HiddenInput,
        help_text="First inspections that were approved or rejected.",
    )

    def with_status(self, lots: QuerySet[Inspection], name: str, status: str) -> QuerySet[Inspection]:
        return lots.filter(status__in=EDITABLE if status == IN_HAND else [status])

    def with_failures(self, lots: QuerySet[Inspection], name: str, key: str) -> QuerySet[Inspection]:
        failures = Reading.objects.nonconforming().filter(characteristic__key=key)
        return lots.filter(Exists(failures.filter(inspection=OuterRef("pk")))).exclude(
            status=Status.CANCELLED
        )

    def first_inspections(self, lots: QuerySet[Inspection], name: str, wanted: str) -> QuerySet[Inspection]:
        return lots.filter(FIRST_PASS if wanted == "true" else ~FIRST_PASS)


class ReadingFilter(django_filters.FilterSet):  # type: ignore[misc]
    piece = id_filter("piece")
    characteristic = exact_filter("characteristic__key")
