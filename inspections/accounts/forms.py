import re
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import Company, Customer, Role, User
from inspections.common.forms import RecordForm


def new_password(label: Any, **options: Any) -> forms.CharField:
    options.setdefault("help_text", _("At least 8 characters."))
    widget = forms.PasswordInput({"autocomplete": "new-password"}, render_value=True)
    return forms.CharField(label=label, strip=False, widget=widget, **options)


class SignInForm(AuthenticationForm):
    error_messages = {"invalid_login": _("The username or password is wrong.")}


class CompanyForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Company
        fields = ["name", "address", "logo", "time_zone", "four_eyes"]


class SetupForm(CompanyForm):
    full_name = forms.CharField(label=_("Your full name"), help_text=_("As it is printed on certificates."))
    username = UsernameField(label=_("Username"))
    password = new_password(_("Password"))
    field_order = ["name", "full_name", "username", "password", "four_eyes"]
    # Folded away: a plant can start without them.
    LATER = ("address", "logo", "time_zone")

    def has_errors_in_later(self) -> bool:
        return any(name in self.errors for name in self.LATER)


class AddressesField(forms.CharField):
    """Email addresses, one a line. A list pasted from a mail program works too."""

    widget = forms.Textarea({"rows": 2})

    def to_python(self, value: Any) -> Any:
        parts = filter(None, (part.strip() for part in re.split(r"[,;\n]", super().to_python(value) or "")))
        return [part.removesuffix(">").rpartition("<")[2] for part in parts]

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value


class CustomerForm(RecordForm):
    contacts = AddressesField(
        label=_("Email certificates to"), help_text=_("One address a line."), required=False
    )

    class Meta(RecordForm.Meta):
        model = Customer
        fields = ["name", "address", "language", "contacts", "is_active"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.pk:
            del self.fields["is_active"]


class NewUserForm(RecordForm):
    password = new_password(
        _("Password"), help_text=_("Leave it empty to invite the person by a link."), required=False
    )

    class Meta(RecordForm.Meta):
        model = User
        fields = ["name", "username", "password", "email", "role", "customer"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial.pop("password", None)  # the stored hash

    def clean(self) -> None:
        if self.cleaned_data.get("role") != Role.CUSTOMER:  # the page hides the field
            self.cleaned_data["customer"] = None


class UserForm(NewUserForm):
    password = new_password(
        _("New password"), help_text=_("Leave it empty to keep the present one."), required=False
    )

    class Meta(NewUserForm.Meta):
        fields = [*NewUserForm.Meta.fields, "is_active"]


class NewPasswordForm(forms.Form):
    password = new_password(_("New password"))


class PasswordForm(NewPasswordForm):
    present = forms.CharField(label=_("Present password"), strip=False, widget=forms.PasswordInput)
    field_order = ["present"]


class ResetForm(forms.Form):
    name = forms.CharField(label=_("Username or email address"), max_length=254)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What it is for"), max_length=100)
