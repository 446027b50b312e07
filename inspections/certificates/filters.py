import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from inspections.certificates.models import Certificate, Delivery
from inspections.common.filters import SearchFilter, day_filter, exact_filter, id_filter


class CertificateFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = SearchFilter("search", "customer__search", label=_("Order, lot, part or number"))
    standing = django_filters.ChoiceFilter(
        choices=Certificate.Standing.choices, empty_label=_("All"), label=_("Validity")
    )
    issued_from = day_filter("issued_on", "gte", _("Issued from"))
    issued_to = day_filter("issued_on", "lte", _("Issued until"))
    status = django_filters.ChoiceFilter(choices=Certificate.Status.choices, widget=forms.HiddenInput)
    inspection = id_filter("inspection_id")
    customer = id_filter("customer_id")
    kind = django_filters.ChoiceFilter(choices=Certificate.Kind.choices, widget=forms.HiddenInput)
    number = exact_filter("number")
    order = exact_filter("order")
    lot_number = exact_filter("lot_number")
    part_number = exact_filter("part_number")
    delivery = django_filters.ChoiceFilter(
        choices=Delivery.Status.choices, method="with_delivery", widget=forms.HiddenInput
    )

    def with_delivery(self, rows: QuerySet[Certificate], name: str, status: str) -> QuerySet[Certificate]:
        return rows.filter(pk__in=Delivery.objects.filter(status=status).values("certificate"))
