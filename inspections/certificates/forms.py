from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import Company
from inspections.common.forms import ReasonForm, RecordForm


class ReissueForm(ReasonForm):
    order = forms.CharField(label=_("Order"), max_length=60, required=False)
    material = forms.CharField(label=_("Material"), max_length=100, required=False)
    heat_number = forms.CharField(label=_("Heat number"), max_length=60, required=False)


class WordsForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Company
        fields = ["title", "title_vi", "statement", "statement_vi"]


class KeyForm(forms.Form):
    content = forms.FileField(label=_("PKCS#12 file"), widget=forms.FileInput({"accept": ".p12,.pfx"}))
    passphrase = forms.CharField(
        label=_("Passphrase"),
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )

    def clean_content(self) -> Any:
        return self.cleaned_data["content"].read(2**20)
