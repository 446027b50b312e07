from dataclasses import asdict
from decimal import Decimal
from functools import cached_property

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

import standards
from inspections.accounts.models import User
from inspections.common.font import validate_printable
from inspections.common.models import TAKEN, Record, SearchField, SizeField
from inspections.common.text import language, localized
from inspections.common.uploads import is_picture, upload_path, validate_document
from inspections.gauges.models import GaugeKind
from standards.numbers import describe_limits
from standards.sampling import SamplingError
from standards.sampling.rules import Method, Rule
from standards.text import translate


def validate_sampling(text: str) -> None:
    try:
        Rule.parse(text)
    except SamplingError as error:
        raise ValidationError(error.message(language())) from None


def describe_sampling(rule: Rule) -> str:
    return translate(rule.description, language())


class Part(Record):
    number = models.CharField(
        _("Part number"), max_length=60, unique=True, error_messages=TAKEN, validators=[validate_printable]
    )
    name = models.CharField(_("Part name"), max_length=200, blank=True, validators=[validate_printable])
    search = SearchField("number", "name")

    class Meta:
        ordering = ["number"]
        verbose_name = _("Part")

    def __str__(self) -> str:
        return f"{self.number} {self.name}".strip()

    def get_absolute_url(self) -> str:
        return reverse("part", args=[self.pk])

    @property
    def released_plan(self) -> "Plan | None":
        return next((plan for plan in self.plans.all() if plan.status == Plan.Status.RELEASED), None)

    @property
    def draft_plan(self) -> "Plan | None":
        return next((plan for plan in self.plans.all() if plan.is_draft), None)


class Plan(Record):
    """One revision of what is inspected on a part. Only a draft changes."""

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        RELEASED = "released", _("Released")
        SUPERSEDED = "superseded", _("Superseded")

    class DecisionRule(models.TextChoices):
        SIMPLE = "simple", _("Simple acceptance")
        GUARDED = "guarded", _("Guarded acceptance")

    part = models.ForeignKey(Part, models.PROTECT, related_name="plans")
    revision = models.CharField(_("Revision"), max_length=4)
    status = models.CharField(_("Status"), max_length=12, choices=Status, default=Status.DRAFT)
    reason = models.TextField(_("Reason for this revision"), max_length=2000, blank=True)
    sampling = models.CharField(
        _("Sampling"),
        max_length=30,
        default="fixed:5",
        validators=[validate_sampling],
        help_text="all, fixed:5, iso2859:II:1.0, zero:1.0",
    )
    decision_rule = models.CharField(
        _("Decision rule"),
        max_length=10,
        choices=DecisionRule,
        default=DecisionRule.SIMPLE,
        help_text=_("Guarded: a reading passes only if it is inside its limits by the gauge's uncertainty."),
    )
    drawing = models.FileField(
        _("Drawing"),
        upload_to=upload_path,
        max_length=255,
        blank=True,
        validators=[validate_document],
        help_text=_("A PDF or a picture. Inspectors see it beside the grid."),
    )
    released_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    released_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint("part", "revision", name="one_plan_a_revision"),
            models.UniqueConstraint(
                "part",
                "status",
                condition=~models.Q(status="superseded"),
                name="one_draft_and_one_released_plan",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.part.number} / {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @property
    def is_draft(self) -> bool:
        return self.status == self.Status.DRAFT

    @property
    def is_guarded(self) -> bool:
        return self.decision_rule == self.DecisionRule.GUARDED

    @property
    def drawing_is_picture(self) -> bool:
        return is_picture(self.drawing)

    @cached_property
    def judged(self) -> list["Characteristic"]:
        return [characteristic for characteristic in self.characteristics.all() if characteristic.is_judged]

    @property
    def switches(self) -> bool:
        """Its samples depend on the severity of inspection."""
        return any(characteristic.rule.method == Method.ISO2859 for characteristic in self.judged)

    def get_sampling_display(self) -> str:
        return describe_sampling(Rule.parse(self.sampling))


class Characteristic(Record):
    """What a plan requires of one feature, beside a frozen copy of what its designation required."""

    class Kind(models.TextChoices):
        MEASURED = "measured", _("Measured")
        ATTRIBUTE = "attribute", _("Go/no-go")
        REFERENCE = "reference", _("For reference")

    class Criticality(models.TextChoices):
        CRITICAL = "critical", _("Critical")
        MAJOR = "major", _("Major")
        MINOR = "minor", _("Minor")

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="characteristics")
    line = models.PositiveIntegerField()  # those that unfolded from one designation share it
    key = models.CharField(_("Key"), max_length=40)
    included = models.BooleanField(_("In the plan"), default=True)
    balloon = models.CharField(
        _("Balloon"),
        max_length=8,
        blank=True,
        validators=[validate_printable],
        help_text=_("If empty, it is numbered at release."),
    )
    name = models.CharField(_("Name"), max_length=200, validators=[validate_printable])
    name_vi = models.CharField(
        _("Name in Vietnamese"), max_length=200, blank=True, validators=[validate_printable]
    )
    kind = models.CharField(_("Kind"), max_length=10, choices=Kind)
    unit = models.CharField(_("Unit"), max_length=10, blank=True)
    nominal = SizeField(_("Nominal"))
    lower = SizeField(_("Lower limit"))
    upper = SizeField(_("Upper limit"))
    criticality = models.CharField(
        _("Class"),
        max_length=10,
        choices=Criticality,
        default=Criticality.MAJOR,
        help_text=_("One nonconforming critical characteristic rejects the lot."),
    )
    places = models.PositiveSmallIntegerField(
        _("Places on each piece"), default=1, validators=[MinValueValidator(1), MaxValueValidator(20)]
    )
    gauge_kind = models.CharField(_("Gauge required"), max_length=20, choices=GaugeKind, blank=True)
    sampling = models.CharField(_("Sampling"), max_length=30, blank=True, validators=[validate_sampling])
    destructive = models.BooleanField(_("The test destroys the piece"), default=False)
    instructions = models.TextField(_("Measuring instructions"), max_length=2000, blank=True)
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True, blank=True)

    designation = models.CharField(_("Designation"), max_length=250)
    designation_notes = models.JSONField(default=list, blank=True)
    standard = models.CharField(max_length=200, blank=True)
    standard_source = models.JSONField(default=dict, blank=True)
    standard_notes = models.JSONField(default=list, blank=True)
    standard_caveats = models.JSONField(default=list, blank=True)  # where the text says otherwise, or nothing
    standard_kind = models.CharField(max_length=10, choices=Kind)
    standard_lower = SizeField()
    standard_upper = SizeField()
    standard_unconfirmed = models.BooleanField(default=False)
    from_unconfirmed_size = models.BooleanField(default=False)  # the drawing's deviations start from one
    natural_zero = models.BooleanField(default=False)
    every_piece = models.BooleanField(default=False)
    thread = models.JSONField(null=True, blank=True)

    class Meta:
        ordering = ["line", "pk"]
        constraints = [models.UniqueConstraint("plan", "key", name="one_characteristic_a_key")]

    def __str__(self) -> str:
        return f"{self.label} ({self.symbol})" if self.symbol else self.label

    def clean(self) -> None:
        if (self.kind == self.Kind.ATTRIBUTE) != (self.standard_kind == self.Kind.ATTRIBUTE):
            raise ValidationError(
                {"kind": _("A go/no-go check cannot become a size, nor a size a go/no-go check.")}
            )
        has_limit = self.lower is not None or self.upper is not None
        if self.kind == self.Kind.ATTRIBUTE and has_limit:
            raise ValidationError(_("A go/no-go check has no limits."))
        if self.kind == self.Kind.MEASURED and not has_limit:
            raise ValidationError({"upper": _("A measured characteristic needs a lower or an upper limit.")})
        if isinstance(self.lower, Decimal) and isinstance(self.upper, Decimal) and self.lower > self.upper:
            raise ValidationError({"lower": _("The lower limit is above the upper limit.")})
        if self.every_piece and self.sampling != Method.ALL:
            raise ValidationError(_("The standard requires this test of every piece."))

    @property
    def label(self) -> str:
        return (language() == "vi" and self.name_vi) or self.name

    @property
    def symbol(self) -> str:
        """The key, if it is a symbol like D2. One like `plug_gauge` only repeats the name."""
        return self.key if len(self.key.partition("#")[0]) <= 3 else ""

    @property
    def is_judged(self) -> bool:
        return self.included and self.kind != self.Kind.REFERENCE

    @property
    def is_attribute(self) -> bool:
        return self.kind == self.Kind.ATTRIBUTE

    @property
    def is_critical(self) -> bool:
        return self.criticality == self.Criticality.CRITICAL

    @property
    def is_left_out(self) -> bool:
        """The cited standard would have it judged, and this plan does not."""
        return bool(self.standard) and self.standard_kind != self.Kind.REFERENCE and not self.is_judged

    @property
    def departs(self) -> bool:
        return (self.lower, self.upper) != (self.standard_lower, self.standard_upper)

    @property
    def unconfirmed(self) -> bool:
        """It still rests on a doubtful value. Which limit that is, is not known: both must be replaced."""
        pairs = ((self.lower, self.standard_lower), (self.upper, self.standard_upper))
        replaced = self.departs and all(limit != tabled for limit, tabled in pairs if tabled is not None)
        return self.from_unconfirmed_size or (self.standard_unconfirmed and not replaced)

    @property
    def blocks_release(self) -> bool:
        return self.included and self.unconfirmed and self.confirmed_by_id is None

    @property
    def requirement(self) -> str:
        if self.is_attribute:
            return gettext("Go/no-go")
        nominal = "" if self.nominal is None else f"{self.nominal:f} {self.unit}".strip()
        return describe_limits(self.lower, self.upper, self.unit) or nominal

    @property
    def source(self) -> str:
        """Where the limits in force come from. A standard is never cited for limits that are not its own."""
        source = localized(self.standard_source)
        if not self.departs:
            return source
        tabled = describe_limits(self.standard_lower, self.standard_upper, self.unit)
        if not (self.standard and tabled):
            return gettext("Drawing")
        return gettext("Drawing, in place of %(limits)s (%(source)s)") % {"limits": tabled, "source": source}

    @property
    def notes(self) -> list[str]:
        return [localized(note) for note in self.standard_notes]

    @property
    def rule(self) -> Rule:
        return Rule.parse(self.sampling or self.plan.sampling)

    def get_sampling_display(self) -> str:
        return describe_sampling(self.rule) if self.sampling else ""

    @property
    def thread_form(self) -> standards.ThreadForm | None:
        if self.thread is None:
            return None
        sizes = {name: Decimal(self.thread[name]) for name in ("pitch", "half_angle")}
        return standards.ThreadForm(**self.thread | sizes)

    @thread_form.setter
    def thread_form(self, form: standards.ThreadForm | None) -> None:
        self.thread = form and asdict(form) | {"pitch": str(form.pitch), "half_angle": str(form.half_angle)}
