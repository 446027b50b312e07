from django.db import models

from inspections.lots.models import Inspection


class Digest(models.Model):
    """Of an inspection, taken when pieces were certified on its readings. It never changes."""

    inspection = models.OneToOneField(Inspection, models.PROTECT, related_name="digest")
    recipe = models.PositiveSmallIntegerField()
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.sha256
