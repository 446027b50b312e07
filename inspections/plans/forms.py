from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from inspections.common.forms import RecordForm
from inspections.plans.models import Characteristic, Part, Plan
from inspections.plans.revisions import CHARACTERISTIC_FIELDS
from standards.sampling import AQLS, LEVELS
from standards.sampling.rules import Method, Rule

METHODS: list[tuple[str, Any]] = [
    (Method.FIXED, _("A fixed number of pieces")),
    (Method.ALL, _("Every piece")),
    (Method.ISO2859, "ISO 2859-1"),
    (Method.ZERO, _("Zero acceptance (c = 0)")),
]


def designations_field(*, required: bool) -> forms.CharField:
    example = _("M12-6AZ\nWidth across flats: 18 0/-0.43\nNo burrs: go/no-go")
    return forms.CharField(
        label=_("Designations"),
        required=required,
        widget=forms.Textarea({"rows": 4, "placeholder": example, "spellcheck": "false"}),
        help_text=_("One a line. Put a name and a colon in front if you wish."),
    )


class PartForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Part
        fields = ["number", "name"]


class NewPartForm(PartForm):
    designations = designations_field(required=False)


class DesignationsForm(forms.Form):
    designations = designations_field(required=True)


class SamplingForm(RecordForm):
    """Asks for the instance's sampling rule part by part, and hands it on as one text."""

    sampling = forms.ChoiceField(label=_("Sampling"), choices=METHODS)
    sample_size = forms.IntegerField(label=_("Pieces"), min_value=1, max_value=999_999, required=False)
    level = forms.ChoiceField(label=_("Inspection level"), choices=[(v, v) for v in LEVELS], required=False)
    aql = forms.ChoiceField(label="AQL", choices=[(v, v) for v in AQLS], required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial.update(sample_size=5, level="II", aql="1.0")
        if self.instance.sampling:
            rule = Rule.parse(self.instance.sampling)
            parts = {"sampling": rule.method, "sample_size": rule.size, "level": rule.level, "aql": rule.aql}
            self.initial.update({name: value for name, value in parts.items() if value})

    def clean(self) -> None:
        data = self.cleaned_data
        size, level, aql = (data.pop(name, None) for name in ("sample_size", "level", "aql"))
        if data.get("sampling") == Method.FIXED and not size:
            raise ValidationError({"sample_size": _("Say how many pieces.")})
        parts = {Method.FIXED: f":{size}", Method.ISO2859: f":{level}:{aql}", Method.ZERO: f":{aql}"}
        if "sampling" in data:
            data["sampling"] += parts.get(data["sampling"], "")


class PlanForm(SamplingForm):
    field_order = ["sampling", "sample_size", "level", "aql"]

    class Meta(RecordForm.Meta):
        model = Plan
        fields = ["sampling", "decision_rule", "drawing", "reason"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.revision == "A":
            del self.fields["reason"]


class CharacteristicForm(SamplingForm):
    sampling = forms.ChoiceField(
        label=_("Sampling"), choices=[("", _("As the plan")), *METHODS], required=False
    )
    kind = forms.ChoiceField(
        label=_("Kind"),
        choices=[choice for choice in Characteristic.Kind.choices if choice[0] != "attribute"],
    )
    tolerance = forms.CharField(
        label=_("Or a tolerance from the drawing"),
        required=False,
        help_text=_("Such as ±0.1, 0/-0.3 or h11. It sets both limits from the nominal."),
    )
    field_order = [
        *("name", "name_vi", "balloon", "criticality", "kind", "nominal", "lower", "upper", "tolerance"),
        *("places", "gauge_kind", "sampling", "sample_size", "level", "aql", "instructions"),
    ]

    class Meta(RecordForm.Meta):
        model = Characteristic
        fields = CHARACTERISTIC_FIELDS

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.is_attribute:
            for name in ("kind", "nominal", "lower", "upper", "tolerance"):
                del self.fields[name]

    def clean(self) -> None:
        super().clean()
        # Whoever types limits for a reference size means it to be measured.
        if {"lower", "upper"} & set(self.changed_data) and "kind" not in self.changed_data:
            self.cleaned_data["kind"] = Characteristic.Kind.MEASURED
