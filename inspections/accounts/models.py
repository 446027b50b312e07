from datetime import date
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.common.font import validate_printable
from inspections.common.mail import Mail
from inspections.common.models import TAKEN, Record, SearchField
from inspections.common.uploads import upload_path, validate_picture


@cache
def time_zones() -> list[tuple[str, str]]:
    return [(zone, zone.replace("_", " ")) for zone in sorted(available_timezones() - {"localtime"})]


class Company(Record):
    """The plant that issues certificates. There is one."""

    name = models.CharField(_("Company name"), max_length=200, validators=[validate_printable])
    address = models.TextField(_("Address"), max_length=400, blank=True, validators=[validate_printable])
    logo = models.FileField(
        _("Logo"), upload_to=upload_path, max_length=255, blank=True, validators=[validate_picture]
    )
    time_zone = models.CharField(
        _("Time zone"), max_length=64, choices=time_zones, default="Asia/Ho_Chi_Minh"
    )
    four_eyes = models.BooleanField(
        _("A second person approves"),
        default=True,
        help_text=_(
            "Whoever entered a reading cannot approve that lot. "
            "A one-person shop can switch this off, and its certificates then say so."
        ),
    )
    # A certificate's own words. Left empty, they are Gaugebook's.
    title = models.CharField(_("Title"), max_length=80, blank=True, validators=[validate_printable])
    title_vi = models.CharField(
        _("Title in Vietnamese"), max_length=80, blank=True, validators=[validate_printable]
    )
    statement = models.TextField(_("Statement"), max_length=600, blank=True, validators=[validate_printable])
    statement_vi = models.TextField(
        _("Statement in Vietnamese"), max_length=600, blank=True, validators=[validate_printable]
    )

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Company":
        return cls.objects.first() or cls()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


def today() -> date:
    """The date at the plant."""
    return timezone.localdate(timezone=Company.current().zone)


class Languages(models.TextChoices):
    BOTH = "both", _("English and Vietnamese")
    ENGLISH = "en", _("English")
    VIETNAMESE = "vi", _("Vietnamese")

    @property
    def codes(self) -> list[str]:
        return ["en", "vi"] if self == Languages.BOTH else [self.value]


MAX_CONTACTS = 20


def validate_contacts(addresses: list[str]) -> None:
    if len(addresses) > MAX_CONTACTS:
        raise ValidationError(_("Give at most %(most)s addresses.") % {"most": MAX_CONTACTS})
    for address in addresses:
        try:
            validate_email(address if len(address) <= 254 else "")
        except ValidationError:
            raise ValidationError(_("“%(text)s” is not an email address.") % {"text": address}) from None


class Customer(Record):
    name = models.CharField(
        _("Name"), max_length=200, unique=True, error_messages=TAKEN, validators=[validate_printable]
    )
    address = models.TextField(_("Address"), max_length=400, blank=True, validators=[validate_printable])
    language = models.CharField(
        _("Language of certificates and emails"), max_length=4, choices=Languages, default=Languages.BOTH
    )
    contacts = models.JSONField(
        _("Email certificates to"), default=list, blank=True, validators=[validate_contacts]
    )
    is_active = models.BooleanField(_("Active"), default=True, help_text=_("Offered when a lot is opened."))
    search = SearchField("name")

    class Meta:
        ordering = ["search", "pk"]
        verbose_name = _("Customer")

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    CUSTOMER = "customer", _("Customer")
    INSPECTOR = "inspector", _("Inspector")
    SUPERVISOR = "supervisor", _("Supervisor")
    ADMINISTRATOR = "administrator", _("Administrator")


ADMINISTRATORS = frozenset({Role.ADMINISTRATOR})
SUPERVISORS = ADMINISTRATORS | {Role.SUPERVISOR}
STAFF = SUPERVISORS | {Role.INSPECTOR}
EVERYONE = STAFF | {Role.CUSTOMER}


class User(AbstractBaseUser, Record):
    username = models.CharField(
        _("Username"),
        max_length=150,
        unique=True,
        error_messages=TAKEN,
        validators=[UnicodeUsernameValidator()],
    )
    name = models.CharField(
        _("Full name"),
        max_length=150,
        validators=[validate_printable],
        help_text=_("As it is printed on certificates."),
    )
    email = models.EmailField(_("Email"), blank=True)
    role = models.CharField(_("Role"), max_length=20, choices=Role, default=Role.INSPECTOR)
    customer = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        verbose_name=_("Customer"),
        help_text=_("For the customer role only: whose certificates this person sees."),
    )
    is_active = models.BooleanField(_("Can sign in"), default=True)
    search = SearchField("username", "name")

    objects = BaseUserManager["User"]()
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["search"]
        verbose_name = _("User")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        super().clean()
        if self.role == Role.CUSTOMER and not self.customer_id:
            raise ValidationError({"customer": _("Choose the customer whose certificates this person sees.")})
        if self.role != Role.CUSTOMER and self.customer_id:
            raise ValidationError({"customer": _("Only the customer role belongs to a customer.")})

    def save(self, *args: Any, **options: Any) -> None:
        """A new password ends the tokens, also when `gaugebook changepassword` sets it."""
        if self.pk and (vars(self).get("_password") or not self.is_active):
            self.tokens.all().delete()
        super().save(*args, **options)

    @property
    def is_staff(self) -> bool:
        return self.role in STAFF

    @property
    def is_supervisor(self) -> bool:
        return self.role in SUPERVISORS

    @property
    def is_administrator(self) -> bool:
        return self.role in ADMINISTRATORS


class Token(models.Model):
    """An API token. Only its hash is kept."""

    digest = models.CharField(max_length=64, unique=True)
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(_("What it is for"), max_length=100, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name or f"#{self.pk}"


class Invitation(Mail):
    """An email with a link to choose a password. The link itself is never stored."""

    user = models.ForeignKey(User, models.CASCADE, related_name="invitations")


class Attempt(models.Model):
    """A wrong guess at a password, a token or a certificate's code."""

    key = models.CharField(max_length=64, db_index=True)
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return self.key


class Action(models.TextChoices):
    CREATED = "created", _("Created")
    CHANGED = "changed", _("Changed")
    PASSWORD_SET = "password_set", _("Set a password")
    ADDED = "added", _("Added")
    REMOVED = "removed", _("Removed")
    CONFIRMED = "confirmed", _("Confirmed")
    RELEASED = "released", _("Released")
    SUPERSEDED = "superseded", _("Superseded")
    CALIBRATED = "calibrated", _("Recorded a calibration")
    STRUCK_OUT = "struck_out", _("Struck out")
    IMPORTED = "imported", _("Imported")
    OPENED = "opened", _("Opened")
    SUBMITTED = "submitted", _("Submitted")
    RETURNED = "returned", _("Returned")
    APPROVED = "approved", _("Approved")
    REJECTED = "rejected", _("Rejected")
    CANCELLED = "cancelled", _("Cancelled")
    FINISHED = "finished", _("Finished")
    REOPENED = "reopened", _("Reopened")
    DISPOSED = "disposed", _("Decided the disposition")
    ISSUED = "issued", _("Issued a certificate")
    REVOKED = "revoked", _("Revoked")
    CORRECTED = "corrected", _("Corrected on a reissued certificate")
    SENT = "sent", _("Asked for an email to")
    KEY_REPLACED = "key_replaced", _("Replaced the signing key")
    TOKEN_ISSUED = "token_issued", _("Made an API token")
    TOKEN_REVOKED = "token_revoked", _("Revoked an API token")


class AuditEntry(models.Model):
    """Who did what to which record, and when."""

    at = models.DateTimeField(auto_now_add=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    action = models.CharField(max_length=20, choices=Action)
    subject_type = models.CharField(max_length=40)
    subject_id = models.BigIntegerField()
    subject = models.TextField()
    about = models.TextField(blank=True)
    reason = models.TextField(blank=True)
    changes = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"


class Sequence(models.Model):
    """The last number given to a kind of document in a year."""

    prefix = models.CharField(max_length=10)
    year = models.PositiveIntegerField()
    last = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint("prefix", "year", name="one_sequence_a_year")]

    def __str__(self) -> str:
        return f"{self.prefix}-{self.year}-{self.last:05d}"

    @classmethod
    def next(cls, prefix: str) -> str:
        """Take a number inside the transaction that stores its document, so a rollback leaves no gap."""
        sequence, _ = cls.objects.select_for_update().get_or_create(prefix=prefix, year=today().year)
        sequence.last += 1
        sequence.save()
        return str(sequence)

    @classmethod
    def skip_to(cls, prefix: str, year: int, last: int) -> None:
        """Never give out again the numbers up to this one."""
        cls.objects.get_or_create(prefix=prefix, year=year)
        cls.objects.filter(prefix=prefix, year=year, last__lt=last).update(last=last)
