from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.lots.models import Disposition

OUTCOMES = {
    Disposition.Kind.SCRAP: _("No certificate."),
    Disposition.Kind.RETURN: _("No certificate."),
    Disposition.Kind.REWORK: _("Opens a re-inspection."),
    Disposition.Kind.SORT: _("Opens a re-inspection."),
    Disposition.Kind.CONFORMING: _("Issues a certificate for them alone."),
    Disposition.Kind.USE_AS_IS: _("Issues a release under concession."),
}


class DispositionForm(forms.Form):
    cause = forms.CharField(label=_("Cause"), max_length=2000, widget=forms.Textarea({"rows": 2}))

    def __init__(self, *args: Any, certifiable: int, **options: Any) -> None:
        super().__init__(*args, **options)
        for kind, outcome in OUTCOMES.items():
            if kind != Disposition.Kind.CONFORMING or certifiable:
                self.fields[kind] = forms.IntegerField(
                    label=kind.label, help_text=outcome, min_value=0, required=False
                )
        self.fields["concession"] = forms.CharField(
            label=_("Customer's concession"),
            help_text=_("Its number or reference, for use as is."),
            required=False,
        )

    def clean(self) -> None:
        self.cleaned_data["quantities"] = {kind: self.cleaned_data.pop(kind, None) or 0 for kind in OUTCOMES}
