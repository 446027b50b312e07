from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import STAFF, Customer, User, today
from inspections.analysis.scope import WEEKS, Scope, weeks_back
from inspections.analysis.words import CHARTS
from inspections.common.filters import DayInput
from inspections.plans.models import Part
from inspections.statistics.control import Kind


def _day(label: Any, required: bool = False) -> forms.DateField:
    bounds = [MinValueValidator(date(1970, 1, 1)), MaxValueValidator(date(2200, 1, 1))]
    return forms.DateField(label=label, required=required, widget=DayInput, validators=bounds)


def _any_of(records: Any, label: Any) -> forms.ModelChoiceField[Any]:
    return forms.ModelChoiceField(records, label=label, required=False, empty_label=_("All"))


class ScopeForm(forms.Form):
    weeks = forms.TypedChoiceField(
        label=_("Period"),
        required=False,
        coerce=int,
        choices=[(13, _("13 weeks")), (1, _("This week")), (4, _("4 weeks")), (52, _("52 weeks"))],
    )
    start = _day(_("Or from"))
    end = _day(_("Until"))
    part = _any_of(Part.objects.all(), _("Part"))
    customer = _any_of(Customer.objects.all(), _("Customer"))
    inspector = _any_of(User.objects.filter(role__in=STAFF), _("Inspector"))

    def clean(self) -> None:
        data = self.cleaned_data
        data["end"] = data.get("end") or today()
        data["start"] = data.get("start") or weeks_back(data["end"], data.get("weeks") or WEEKS)
        if data["start"] > data["end"]:
            self.add_error("start", _("The period must not end before it starts."))

    @property
    def scope(self) -> Scope:
        return Scope(*map(self.cleaned_data.get, ("start", "end", "part", "customer", "inspector")))  # type: ignore[arg-type]


class ChartForm(ScopeForm):
    part = None  # type: ignore[assignment]
    chart = forms.TypedChoiceField(
        label=_("Chart"),
        required=False,
        coerce=Kind,
        empty_value=None,
        choices=[
            ("", _("As the data suit")),
            *((kind.value, CHARTS[kind]) for kind in Kind if kind != Kind.P),
        ],
    )
    place = forms.IntegerField(required=False, min_value=1, max_value=1000, widget=forms.HiddenInput)


class BaselineForm(forms.Form):
    start = _day(_("From"), required=True)
    end = _day(_("Until"), required=True)
    chart = ChartForm.base_fields["chart"]
    place = ChartForm.base_fields["place"]
