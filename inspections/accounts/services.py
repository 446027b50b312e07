from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.models import Action, Company, Customer, Role, User
from inspections.accounts.throttle import Throttle


def setup_path() -> str | None:
    """The unguessable address that creates the first administrator. It dies with the first user."""
    if User.objects.exists():
        return None
    return reverse(
        "setup", args=[salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:32]]
    )


@transaction.atomic
def set_up(*, username: str, full_name: str, password: str, **company: Any) -> User:
    if User.objects.exists():
        raise ValidationError(_("This plant is already set up. Please sign in."))
    administrator = User(username=username, name=full_name, role=Role.ADMINISTRATOR)
    _set_password(administrator, password)
    try:
        administrator.store()
    except ValidationError as refusal:  # here `name` is the company's
        errors = refusal.message_dict
        raise ValidationError({"full_name" if f == "name" else f: errors[f] for f in errors}) from None
    audit.log(administrator, Action.CREATED, administrator)
    save_company(by=administrator, **company)
    return administrator


@transaction.atomic
def save_company(*, by: User, **fields: Any) -> Company:
    return audit.store(Company.current(), by, fields)


@transaction.atomic
def save_customer(*, by: User, customer: Customer | None = None, **fields: Any) -> Customer:
    if "contacts" in fields:
        fields["contacts"] = list({address.lower(): address for address in fields["contacts"]}.values())
    return audit.store(customer or Customer(), by, fields)


@transaction.atomic
def save_user(*, by: User, user: User | None = None, password: str = "", **fields: Any) -> User:
    """Create or change a user. With no password, an existing one stays, and a new user has yet to choose."""
    if user == by and (fields.get("role", by.role) != by.role or not fields.get("is_active", True)):
        raise ValidationError(
            _("You cannot change your own role or lock yourself out. Ask another administrator.")
        )
    is_new, user = user is None, user or User()
    if password:
        _set_password(user, password)
    elif is_new:
        user.set_unusable_password()
    audit.store(user, by, fields)
    if password and not is_new:
        audit.log(user, Action.PASSWORD_SET, by)
    return user


def _set_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as refusal:
        raise ValidationError({"password": refusal.messages}) from None
    user.set_password(password)


def change_password(*, by: User, present: str, password: str) -> User:
    throttle = Throttle(10, "present password", by.username)
    if not by.check_password(present):
        throttle.count()
        raise ValidationError({"present": _("This is not your present password.")})
    return save_user(by=by, user=by, password=password)
