from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import Customer, User
from inspections.common.forms import RecordForm
from inspections.common.uploads import ACCEPT_PICTURES
from inspections.lots.models import (
    Inspection,
    Note,
    SeverityDecision,
    Status,
)
from inspections.plans.models import Part, Plan


class InspectionForm(RecordForm):
    customer = forms.ModelChoiceField(Customer.objects.none(), label=_("Customer"))

    class Meta(RecordForm.Meta):
        model = Inspection
        fields = ["customer", "order", "lot_number", "quantity", "material", "heat_number"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field: Any = self.fields["customer"]
        field.queryset = Customer.objects.filter(Q(is_active=True) | Q(pk=self.instance.customer_id))
        if self.instance.origin_id:
            self.fields = {"quantity": self.fields["quantity"]}
            self.fields["quantity"].help_text = _(
                "What is left after rework or sorting. The rest counts as scrap."
            )


class PartSelect(forms.Select):
    """Each part carries the material of its last lot, for the page's script to offer."""

    def create_option(self, name: str, value: Any, *args: Any, **options: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **options)
        option["attrs"]["data-offer"] = (value and value.instance.last_material) or ""
        return option


def _released_parts() -> QuerySet[Part]:
    lots = Inspection.objects.filter(plan__part=OuterRef("pk")).exclude(status=Status.CANCELLED)
    parts = Part.objects.filter(plans__status=Plan.Status.RELEASED)
    return parts.annotate(last_material=Subquery(lots.order_by("-pk").values("material")[:1]))


class NewInspectionForm(InspectionForm):
    part = forms.ModelChoiceField(
        _released_parts(), label=_("Part"), widget=PartSelect({"data-offers-to": "material"})
    )
    new_customer = forms.CharField(label=_("Or a new customer"), max_length=200, required=False)
    field_order = ["part", "customer", "new_customer", "lot_number", "quantity"]

    def __init__(self, *args: Any, by: User, **options: Any) -> None:
        super().__init__(*args, **options)
        fields: dict[str, Any] = self.fields
        fields["material"].help_text = _("Filled in from this part's last lot, if it had one.")
        for name in ("part", "customer"):
            if len(choices := fields[name].queryset[:2]) == 1:
                self.initial[name] = self.initial.get(name) or choices[0].pk
        if not by.is_administrator:
            del fields["new_customer"]
        elif fields["customer"].queryset.exists():
            fields["customer"].required = False
        else:
            del fields["customer"]
            fields["new_customer"].label, fields["new_customer"].required = _("Customer"), True

    def clean(self) -> None:
        named = self.cleaned_data.get("customer") or self.cleaned_data.get("new_customer")
        if not named and not {"customer", "new_customer"} & set(self.errors):
            raise ValidationError({"customer": _("Choose a customer, or name a new one.")})


class NoteForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Note
        fields = ["text", "piece", "photo"]
        widgets = {"photo": forms.FileInput({"accept": ACCEPT_PICTURES})}


class SeverityForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = SeverityDecision
        fields = ["severity", "reason"]
