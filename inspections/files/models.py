import json
from pathlib import PurePosixPath

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.accounts.models import User
from inspections.common import notices
from inspections.common.models import Job, Record
from inspections.common.uploads import upload_path
from inspections.lots.models import Inspection, Readings, Status
from inspections.plans.models import Part


def refuse_nul(data: object) -> None:
    """PostgreSQL cannot store one. SQLite can, but its backup would then not restore into PostgreSQL."""
    if r"\u0000" in json.dumps(data).replace(r"\\", ""):
        raise ValidationError(gettext("A heading or a cell holds a null character (U+0000). Remove it."))


class Import(Record, Job):
    """A file on its way into an inspection, and then the original that its readings came from."""

    class Status(models.TextChoices):
        CHECKING = "checking", _("Being read")
        PREVIEW = "preview", _("Not imported yet")
        IMPORTING = "importing", _("Being imported")
        IMPORTED = "imported", _("Imported")
        FAILED = "failed", _("Failed")

    BUSY = (Status.CHECKING, Status.IMPORTING)

    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="imports")
    file = models.FileField(upload_to=upload_path, max_length=255)
    companion = models.FileField(upload_to=upload_path, max_length=255, blank=True)
    sha256 = models.CharField(max_length=64, db_index=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.CHECKING, db_index=True)
    choices = models.JSONField(default=dict, blank=True)
    report = models.JSONField(default=dict, blank=True)
    reading_ids = models.JSONField(default=list, blank=True)  # the first and last that it gave its inspection
    language = models.CharField(max_length=8)  # of the report
    by = models.ForeignKey(User, models.PROTECT, related_name="+")  # whoever asked for the latest step
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                "inspection", "sha256", condition=~models.Q(status="imported"), name="one_preview_a_file"
            )
        ]

    def __str__(self) -> str:
        return PurePosixPath(self.file.name or "").name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def is_busy(self) -> bool:
        return self.status in self.BUSY

    @property
    def percent(self) -> int:
        """A notice: an import is one transaction, so a row would show nothing until its end."""
        return int(notices.read(f"import-{self.pk}") or 0) if self.is_busy else 100

    @property
    def sheet(self) -> str:
        """The one of a workbook that was read."""
        return str(table["layout"]["sheet"]) if (table := self.report.get("table")) else ""

    def earlier_readings(self, sheet: str) -> Readings:
        """Those that this sheet of the same file has given this inspection already."""
        done = self.inspection.imports.filter(sha256=self.sha256, status=self.Status.IMPORTED)
        spans = [("pk__range", other.reading_ids) for other in done if other.sheet == sheet]
        return self.inspection.readings.filter(models.Q(*spans, ("pk__in", []), _connector=models.Q.OR))

    def elsewhere(self) -> list[str]:
        """The lot numbers of the other inspections that this very file went into."""
        others = Import.objects.filter(sha256=self.sha256, status=self.Status.IMPORTED)
        others = others.exclude(inspection=self.inspection_id).exclude(inspection__status=Status.CANCELLED)
        return list(dict.fromkeys(others.values_list("inspection__lot_number", flat=True)[:10]))

    def show_progress(self, percent: int) -> None:
        notices.post(f"import-{self.pk}", percent, 3600)


class RememberedChoices(models.Model):
    """How a part's last file was read and matched, as the start for its next one."""

    part = models.OneToOneField(Part, models.CASCADE, related_name="import_choices")
    choices = models.JSONField(default=dict)

    def __str__(self) -> str:
        return str(self.part)
