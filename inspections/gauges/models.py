from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import User
from inspections.common.font import validate_printable
from inspections.common.models import TAKEN, Record, SearchField, SizeField
from inspections.common.uploads import upload_path, validate_document

DUE_SOON = timedelta(days=30)


class GaugeKind(models.TextChoices):
    CALIPER = "caliper", _("Caliper")
    MICROMETER = "micrometer", _("Micrometer")
    BORE_GAUGE = "bore_gauge", _("Bore gauge")
    THREAD_GAUGE = "thread_gauge", _("Thread measuring gauge")
    INDICATOR = "indicator", _("Dial indicator")
    HEIGHT_GAUGE = "height_gauge", _("Height gauge")
    LENGTH_BENCH = "length_bench", _("Length measuring bench")
    PLUG_GAUGE = "plug_gauge", _("Plug gauge")
    RING_GAUGE = "ring_gauge", _("Ring gauge")
    PROJECTOR = "projector", _("Profile projector")
    CMM = "cmm", _("Coordinate measuring machine")
    TESTING_MACHINE = "testing_machine", _("Testing machine")
    OTHER = "other", _("Other")


class GaugeStatus(models.TextChoices):
    CALIBRATED = "calibrated", _("Calibrated")
    DUE = "due", _("Due soon")
    OVERDUE = "overdue", _("Overdue")
    UNCALIBRATED = "uncalibrated", _("Not calibrated")
    FAILED = "failed", _("Failed calibration")
    WITHDRAWN = "withdrawn", _("Withdrawn from use")


class Gauge(Record):
    number = models.CharField(
        _("Gauge number"), max_length=40, unique=True, error_messages=TAKEN, validators=[validate_printable]
    )
    name = models.CharField(_("Name"), max_length=120, validators=[validate_printable])
    kind = models.CharField(_("Kind"), max_length=20, choices=GaugeKind)
    unit = models.CharField(
        _("Unit"),
        max_length=10,
        default="mm",
        blank=True,
        help_text=_(
            "Of the four figures below. Give an inch gauge's figures in mm; a go/no-go gauge needs none."
        ),
    )
    range_from = SizeField(_("Range from"))
    range_to = SizeField(_("Range to"))
    resolution = SizeField(_("Resolution"))
    uncertainty = SizeField(_("Uncertainty"), help_text=_("Expanded, k = 2. Guarded acceptance needs it."))
    withdrawn = models.BooleanField(_("Withdrawn from use"), default=False)
    search = SearchField("number", "name")

    class Meta:
        ordering = ["number"]
        verbose_name = _("Gauge")

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("gauge", args=[self.pk])

    def clean(self) -> None:
        for name in ("resolution", "uncertainty"):
            if isinstance(value := getattr(self, name), Decimal) and value <= 0:
                raise ValidationError({name: _("This must be more than zero.")})
        start, end = self.range_from, self.range_to
        if isinstance(start, Decimal) and isinstance(end, Decimal) and start >= end:
            raise ValidationError({"range_to": _("The range must end above its start.")})

    @cached_property
    def calibration(self) -> "Calibration | None":
        """The latest one, good or bad."""
        return next(
            (calibration for calibration in self.calibrations.all() if not calibration.struck_out_reason),
            None,
        )

    def status(self, day: date) -> GaugeStatus:
        if self.withdrawn:
            return GaugeStatus.WITHDRAWN
        if self.calibration is None:
            return GaugeStatus.UNCALIBRATED
        if (due_on := self.calibration.due_on) is None:
            return GaugeStatus.FAILED
        if due_on < day:
            return GaugeStatus.OVERDUE
        return GaugeStatus.DUE if due_on <= day + DUE_SOON else GaugeStatus.CALIBRATED

    def is_usable(self, day: date) -> bool:
        return self.status(day) in {GaugeStatus.CALIBRATED, GaugeStatus.DUE}

    def covers(self, size: Decimal) -> bool:
        return (self.range_from is None or self.range_from <= size) and (
            self.range_to is None or size <= self.range_to
        )


class Calibration(Record):
    gauge = models.ForeignKey(Gauge, models.PROTECT, related_name="calibrations")
    calibrated_on = models.DateField(_("Calibrated on"))
    passed = models.BooleanField(_("The gauge passed"), default=True)
    due_on = models.DateField(
        _("Next due on"), null=True, blank=True, help_text=_("Needed if the gauge passed.")
    )
    laboratory = models.CharField(_("Laboratory"), max_length=120, blank=True)
    certificate_number = models.CharField(
        _("Certificate number"), max_length=60, blank=True, validators=[validate_printable]
    )
    certificate = models.FileField(
        _("Calibration certificate"),
        upload_to=upload_path,
        max_length=255,
        blank=True,
        validators=[validate_document],
    )
    struck_out_reason = models.TextField(max_length=2000, blank=True)  # if it was entered by mistake
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-calibrated_on", "-pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(passed=True, due_on__isnull=False) | models.Q(passed=False, due_on=None),
                name="only_a_passed_gauge_falls_due",
            )
        ]

    def __str__(self) -> str:
        return str(self.calibrated_on)

    @cached_property
    def earlier(self) -> list["Calibration"]:
        """The gauge's calibrations before this one, newest first."""
        history = list(self.gauge.calibrations.all())
        return history[history.index(self) + 1 :]

    @property
    def last_good(self) -> "Calibration | None":
        """Of an earlier day: a laboratory's pass "as left" may be entered before its failure "as found"."""
        good = (other for other in self.earlier if other.passed and not other.struck_out_reason)
        return next((other for other in good if other.calibrated_on < self.calibrated_on), None)
