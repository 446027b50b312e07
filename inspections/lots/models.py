from decimal import Decimal
from typing import Self
from uuid import uuid4

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.base import ModelState
from django.db.models.functions import Coalesce
from django.db.models.lookups import Exact
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import Customer, User
from inspections.common.font import validate_printable
from inspections.common.models import Record, SearchField, SizeField
from inspections.common.text import fold, nfc
from inspections.common.uploads import upload_path, validate_picture
from inspections.gauges.models import Calibration, Gauge
from inspections.plans.models import Characteristic, Part, Plan
from standards.numbers import digits


class Severity(models.TextChoices):
    NORMAL = "normal", _("Normal inspection")
    TIGHTENED = "tightened", _("Tightened inspection")
    REDUCED = "reduced", _("Reduced inspection")


class SeverityDecision(Record):
    """A supervisor's choice of severity for a part. The switching rules start afresh from it."""

    part = models.ForeignKey(Part, models.PROTECT, related_name="severity_decisions")
    severity = models.CharField(
        _("Severity"),
        max_length=10,
        choices=Severity,
        help_text=_(
            "The table for reduced inspection is unconfirmed: check it against your copy of ISO 2859-1."
        ),
    )
    reason = models.TextField(_("Reason"), max_length=2000)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.get_severity_display()


class Status(models.TextChoices):
    OPEN = "open", _("Open")
    RETURNED = "returned", _("Returned")
    SUBMITTED = "submitted", _("Submitted")
    APPROVED = "approved", _("Approved")
    REJECTED = "rejected", _("Rejected")
    CANCELLED = "cancelled", _("Cancelled")


EDITABLE = (Status.OPEN, Status.RETURNED)
UNDECIDED = (*EDITABLE, Status.SUBMITTED)


class LotVerdict(models.TextChoices):
    INCOMPLETE = "incomplete", _("Incomplete")
    PASS = "pass", _("Pass")
    FAIL = "fail", _("Fail")


class Inspection(Record):
    """One lot, inspected to one revision of a plan."""

    plan = models.ForeignKey(Plan, models.PROTECT, related_name="inspections")
    customer = models.ForeignKey(Customer, models.PROTECT, verbose_name=_("Customer"))
    order = models.CharField(_("Order"), max_length=60, blank=True, validators=[validate_printable])
    lot_number = models.CharField(_("Lot number"), max_length=60, validators=[validate_printable])
    quantity = models.PositiveIntegerField(
        _("Quantity"), validators=[MinValueValidator(1), MaxValueValidator(1_000_000_000)]
    )
    material = models.CharField(_("Material"), max_length=100, blank=True, validators=[validate_printable])
    heat_number = models.CharField(
        _("Heat number"), max_length=60, blank=True, validators=[validate_printable]
    )
    origin = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="reinspections")
    status = models.CharField(_("Status"), max_length=10, choices=Status, default=Status.OPEN, db_index=True)
    verdict = models.CharField(_("Verdict"), max_length=10, choices=LotVerdict, default=LotVerdict.INCOMPLETE)
    severity = models.CharField(max_length=10, choices=Severity, blank=True)  # blank without ISO 2859-1
    severity_reason = models.JSONField(default=dict, blank=True)
    samples = models.JSONField(default=dict, blank=True)  # each rule's plan, frozen for this lot
    # How many cells under each rule hold a result. It is empty only until the first reading is stored.
    measured = models.JSONField(default=dict, blank=True)
    opened_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField(auto_now_add=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    submitted_at = models.DateTimeField(null=True, blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    decided_at = models.DateTimeField(null=True, blank=True)
    decided_on = models.DateField(null=True, blank=True, db_index=True)  # the date at the plant
    reason = models.TextField(_("Reason"), blank=True)  # for the latest return, rejection or cancellation
    search = SearchField("order", "lot_number", "heat_number", db_index=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.lot_number

    def get_absolute_url(self) -> str:
        return reverse("grid" if self.is_editable else "inspection", args=[self.pk])

    @property
    def is_editable(self) -> bool:
        return self.status in EDITABLE

    @property
    def is_undecided(self) -> bool:
        return self.status in UNDECIDED

    @property
    def last_piece(self) -> int:
        return max(int(sample["size"]) for sample in self.samples.values())

    def of_same_lot(self) -> list["Inspection"]:
        """The other inspections of this part and lot number, for whichever order."""
        others = Inspection.objects.filter(plan__part=self.plan.part_id).exclude(pk=self.pk)
        return with_lot_number(others, self.lot_number)

    def twins(self) -> list["Inspection"]:
        """Those of them that count: a cancelled one does not, and a re-inspection has pieces of its own."""
        others = [] if self.origin_id else self.of_same_lot()
        return [other for other in others if not other.origin_id and other.status != Status.CANCELLED]

    @property
    def stands(self) -> bool:
        """Not once its certificate is revoked, as after a gauge's recall, or reissued for another order."""
        orders = self.certificates.filter(standing="valid").values_list("order", flat=True)
        return self.is_undecided or self.order.casefold() in map(str.casefold, orders)

    def is_for(self, customer_id: int, order: str) -> bool:
        return (self.customer_id, self.order.casefold()) == (customer_id, order.casefold())

    def sample_size(self, characteristic: Characteristic) -> int:
        return int(self.samples[str(characteristic.rule)]["size"])


# Written as origin=None, SQLite would take it for a selective index.
FIRST_INSPECTION = ~models.Q(origin__isnull=False)
# The lots that first-pass yield counts.
FIRST_PASS = FIRST_INSPECTION & ~models.Q(decided_on=None) & ~models.Q(status=Status.CANCELLED)


def inspected_by(user: User, through: str = "") -> models.Q:
    """A lot's inspector is whoever submitted it, or until then whoever opened it."""
    return models.Q(Exact(Coalesce(f"{through}submitted_by", f"{through}opened_by"), user.pk))


def with_lot_number(inspections: models.QuerySet[Inspection], number: str) -> list[Inspection]:
    """Whatever its case: SQLite's own comparison knows only the case of ASCII letters."""
    wanted = nfc(number).casefold()
    return [
        lot
        for lot in inspections.filter(search__contains=fold(number))
        if lot.lot_number.casefold() == wanted
    ]


class Piece(Record):
    """The serial number of a piece of the sample, where it has one."""

    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="pieces")
    number = models.PositiveIntegerField(_("Piece"))
    serial = models.CharField(_("Serial number"), max_length=100, blank=True, validators=[validate_printable])

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint("inspection", "number", name="one_piece_a_number")]

    def __str__(self) -> str:
        return f"#{self.number}"


class ReadingVerdict(models.TextChoices):
    PASS = "pass", _("Pass")
    FAIL = "fail", _("Fail")
    INCONCLUSIVE = "inconclusive", _("Inconclusive")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    VOID = "void", _("Void test")


NONCONFORMING = (ReadingVerdict.FAIL, ReadingVerdict.INCONCLUSIVE)
MEASURED = (ReadingVerdict.PASS, *NONCONFORMING)

Cell = tuple[int, int, int]  # piece, characteristic, place


def as_entered(figure: str | None, in_inches: bool, wire: str | None) -> str:
    """The gauge's own figure, where the value was worked out from it."""
    return f"{figure}{' in' if in_inches else ''}{f' ⌀{wire}' if wire else ''}" if figure else ""


class Readings(models.QuerySet["Reading"]):
    def in_force(self) -> Self:
        """The latest of each cell, unless that one emptied it."""
        return self.filter(is_current=True, verdict__in=MEASURED)

    def nonconforming(self) -> Self:
        return self.filter(is_current=True, verdict__in=NONCONFORMING)


class Reading(models.Model):
    """What a cell holds from this moment on. A correction or a withdrawal is another row.

    Of a stored row, only `is_current` ever changes.
    """

    uid = models.UUIDField(default=uuid4)  # chosen by the sender, so that a retry adds nothing
    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="readings", db_index=False)
    characteristic = models.ForeignKey(Characteristic, models.PROTECT, related_name="readings")
    piece = models.PositiveIntegerField()
    place = models.PositiveSmallIntegerField(default=1)
    value = SizeField()  # what was judged, in the characteristic's unit
    entered = SizeField()  # what the gauge showed, if that was in inches or over wires
    in_inches = models.BooleanField(default=False)
    wire = SizeField()
    verdict = models.CharField(max_length=12, choices=ReadingVerdict)
    gauge = models.ForeignKey(
        Gauge, models.PROTECT, null=True, blank=True, related_name="readings", db_index=False
    )
    calibration = models.ForeignKey(
        Calibration, models.PROTECT, null=True, blank=True, related_name="readings", db_index=False
    )
    uncertainty = SizeField()
    reason = models.TextField(blank=True)
    is_current = models.BooleanField(default=True)
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    entered_at = models.DateTimeField(auto_now_add=True)

    objects = Readings.as_manager()

    class Meta:
        ordering = ["pk"]
        indexes = [
            models.Index(fields=["inspection", "id"]),  # what a grid has not yet seen
            # `is_current` is last: SQLite cannot search an index past a bare `WHERE is_current`.
            models.Index(fields=["inspection", "verdict", "characteristic", "is_current"]),
            models.Index(
                fields=["calibration"],
                condition=models.Q(calibration__isnull=False),
                name="readings_to_recall",
            ),
        ]
        constraints = [
            models.UniqueConstraint("inspection", "uid", name="one_reading_a_uid"),
            models.UniqueConstraint(
                *("inspection", "piece", "characteristic", "place"),
                condition=models.Q(is_current=True),
                name="one_current_reading_a_cell",
            ),
        ]

    def __str__(self) -> str:
        return self.get_verdict_display() if self.value is None else f"{self.value:f}"

    def copy_for(self, characteristic: Characteristic, **columns: object) -> Self:
        """Like this unsaved reading, but for these columns. The constructor takes ten times as long."""
        reading, state = object.__new__(type(self)), ModelState()
        state.db, state.fields_cache = (
            self._state.db,
            {**self._state.fields_cache, "characteristic": characteristic},
        )
        reading.__dict__ = {
            **self.__dict__,
            **columns,
            "characteristic_id": characteristic.id,
            "_state": state,
        }
        return reading

    @property
    def cell(self) -> Cell:
        return self.piece, self.characteristic_id, self.place

    @property
    def as_entered(self) -> str:
        return as_entered(digits(self.entered), self.in_inches, digits(self.wire))

    def position(self, characteristic: Characteristic) -> Decimal | None:
        """Where the value sits in its band: 0 at the lower limit, 1 at the upper. For display only."""
        lower, upper = characteristic.lower, characteristic.upper
        if self.value is None or lower is None or upper is None or lower == upper:
            return None
        return (self.value - lower) / (upper - lower)


class Note(Record):
    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="notes")
    piece = models.PositiveIntegerField(_("Piece"), null=True, blank=True, validators=[MinValueValidator(1)])
    text = models.TextField(_("Note"), max_length=2000, blank=True)
    photo = models.FileField(
        _("Photo"), upload_to=upload_path, max_length=255, blank=True, validators=[validate_picture]
    )
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Nonconformance(Record):
    """The record of a rejected lot. It closes when every piece has a disposition."""

    number = models.CharField(_("Number"), max_length=20, unique=True)
    inspection = models.OneToOneField(Inspection, models.PROTECT, related_name="nonconformance")
    cause = models.TextField(_("Cause"), max_length=2000, blank=True)
    opened_at = models.DateTimeField(auto_now_add=True)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    closed_at = models.DateTimeField(null=True, blank=True)
    search = SearchField("number", "cause")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("nonconformance", args=[self.pk])


class Disposition(Record):
    class Kind(models.TextChoices):
        SCRAP = "scrap", _("Scrap")
        RETURN = "return", _("Return to the supplier")
        REWORK = "rework", _("Rework")
        SORT = "sort", _("Sort")
        CONFORMING = "conforming", _("Certify the conforming pieces")
        USE_AS_IS = "use_as_is", _("Use as is, under concession")

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="dispositions")
    kind = models.CharField(max_length=12, choices=Kind)
    quantity = models.PositiveIntegerField(_("Quantity"), validators=[MinValueValidator(1)])
    concession = models.CharField(
        _("Customer's concession"), max_length=200, blank=True, validators=[validate_printable]
    )
    reinspection = models.OneToOneField(
        Inspection, models.PROTECT, null=True, blank=True, related_name="disposition"
    )

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("nonconformance", "kind", name="one_disposition_a_kind")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.quantity}"

    @property
    def lost_in_rework(self) -> int:
        """The pieces that did not come through rework or sorting."""
        return self.quantity - self.reinspection.quantity if self.reinspection else 0
