"""A digest of what a certificate rests on, by which any later change shows."""

import hashlib
import json
from datetime import UTC, datetime
from decimal import Decimal

from inspections.lots.models import Disposition, Inspection, Piece, Reading
from inspections.plans.models import Characteristic
from inspections.review.models import Digest

# The rows and columns that are digested. Stored digests depend on a recipe, so it never changes:
# to cover a new column, add a recipe.
RECIPES = {
    1: [
        (
            Inspection,
            "pk",
            "id plan plan__part plan__revision plan__sampling plan__decision_rule customer order lot_number "
            "material heat_number quantity origin status verdict severity samples "
            "decided_by decided_at",
        ),
        (
            Characteristic,
            "plan__inspections",
            "id key balloon name included kind unit nominal lower upper natural_zero criticality places "
            "sampling destructive designation",
        ),
        (Piece, "inspection", "number serial"),
        (
            Reading,
            "inspection",
            "id characteristic piece place value entered in_inches wire verdict gauge calibration "
            "uncertainty reason is_current entered_by entered_at",
        ),
        (Disposition, "nonconformance__inspection", "kind quantity concession"),
    ]
}


def keep_digest(inspection: Inspection) -> Digest:
    """Call it last in the transaction that certifies, once all is stored."""
    recipe = max(RECIPES)
    return Digest.objects.create(inspection=inspection, recipe=recipe, sha256=digest(inspection.pk, recipe))


def digest(inspection: int, recipe: int) -> str:
    """SHA-256 of a line of JSON for each row, with an empty line after each table."""
    sha256 = hashlib.sha256()
    encode = json.JSONEncoder(separators=(",", ":"), sort_keys=True, default=_text).encode
    for model, link, columns in RECIPES[recipe]:
        rows = model._default_manager.filter(**{link: inspection}).order_by("pk")
        for row in rows.values_list(*columns.split()).iterator():
            sha256.update(f"{encode(row)}\n".encode())
        sha256.update(b"\n")
    return sha256.hexdigest()


def _text(value: datetime | Decimal) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value.astimezone(UTC).isoformat(timespec="microseconds")
