import secrets

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import Customer
from inspections.common.mail import Mail
from inspections.common.models import Job, Record, SearchField
from inspections.lots.models import Inspection

CODE_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32: no I, L, O or U to misread


def new_code() -> str:
    """80 random bits."""
    return as_code("".join(secrets.choice(CODE_LETTERS) for _n in range(16)))


def as_code(typed: str) -> str:
    """A code as it is printed, however it was typed."""
    letters = "".join(filter(str.isalnum, typed.upper().translate(str.maketrans("OIL", "011"))))
    return "-".join(letters[n : n + 4] for n in range(0, len(letters), 4))


class Certificate(Record, Job):
    """Stored with all that it prints before any PDF exists, so the row is also the job to render it."""

    class Kind(models.TextChoices):
        CONFORMITY = "conformity", _("Certificate of conformity")
        CONCESSION = "concession", _("Release under concession")

    class Status(models.TextChoices):
        PENDING = "pending", _("Being prepared")
        READY = "ready", _("Ready")
        FAILED = "failed", _("Failed")

    class Standing(models.TextChoices):
        VALID = "valid", _("Valid")
        SUPERSEDED = "superseded", _("Superseded")
        REVOKED = "revoked", _("Revoked")

    number = models.CharField(_("Number"), max_length=20, unique=True)
    code = models.CharField(max_length=19, unique=True, default=new_code)
    kind = models.CharField(max_length=12, choices=Kind)
    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="certificates")
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="certificates")
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="replaced_by")
    # Copied from the snapshot, so that a list need not load every reading.
    issuer = models.CharField(max_length=200)
    issued_on = models.DateField()
    order = models.CharField(max_length=60, blank=True)
    lot_number = models.CharField(max_length=60)
    part_number = models.CharField(max_length=60)
    part_name = models.CharField(max_length=200, blank=True)
    certified_quantity = models.PositiveIntegerField()
    nonconforming_count = models.PositiveIntegerField()  # pieces of the sample
    search = SearchField("number", "order", "lot_number", "part_number", "part_name", db_index=True)

    standing = models.CharField(_("Validity"), max_length=10, choices=Standing, default=Standing.VALID)
    ended_on = models.DateField(null=True, blank=True)  # when it was superseded or revoked
    reason = models.TextField(_("Reason"), max_length=2000, blank=True)

    status = models.CharField(
        _("Status"), max_length=10, choices=Status, default=Status.PENDING, db_index=True
    )
    file = models.FileField(upload_to="certificates", blank=True)
    sha256 = models.CharField(max_length=64, blank=True, db_index=True)
    snapshot = models.JSONField()  # last, or SQLite would read through it to reach the columns after it

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                "inspection",
                "kind",
                condition=models.Q(standing="valid"),
                name="one_valid_certificate_a_kind",
            )
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("certificate", args=[self.pk])

    @property
    def part(self) -> str:
        return f"{self.part_number} {self.part_name}".strip()

    @property
    def verification_path(self) -> str:
        return reverse("verification", args=[self.code])

    @property
    def verification_address(self) -> str:
        """Empty if the plant has no public address."""
        return settings.PUBLIC_URL and settings.PUBLIC_URL + self.verification_path

    @property
    def is_valid(self) -> bool:
        return self.standing == self.Standing.VALID

    @property
    def successor(self) -> "Certificate | None":
        return Certificate.objects.filter(replaces=self).defer("snapshot").first()

    @property
    def file_name(self) -> str:
        """The PDF never changes, so its name says when it no longer stands."""
        return f"{self.number}.pdf" if self.is_valid else f"{self.number}-{self.standing}.pdf"


class Delivery(Mail):
    """An email to one of the customer's contacts: the certificate, or the news that it is revoked."""

    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="deliveries")
    is_revocation = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint("certificate", "is_revocation", "to", name="one_delivery_a_contact")
        ]
