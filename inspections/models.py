"""Django looks for an app's models here; each stage keeps its own."""

from inspections.accounts.models import (
    Attempt,
    AuditEntry,
    Company,
    Customer,
    Invitation,
    Sequence,
    Token,
    User,
)
from inspections.analysis.models import Baseline, Subgroup
from inspections.analysis.studies.models import Study, StudyReading
from inspections.certificates.models import Certificate, Delivery
from inspections.files.models import Import, RememberedChoices
from inspections.gauges.models import Calibration, Gauge
from inspections.lots.models import (
    Disposition,
    Inspection,
    Nonconformance,
    Note,
    Piece,
    Reading,
    SeverityDecision,
)
from inspections.plans.models import Characteristic, Part, Plan
from inspections.review.models import Digest

__all__ = [
    "Attempt",
    "AuditEntry",
    "Baseline",
    "Calibration",
    "Certificate",
    "Characteristic",
    "Company",
    "Customer",
    "Delivery",
    "Digest",
    "Disposition",
    "Gauge",
    "Import",
    "Inspection",
    "Invitation",
    "Nonconformance",
    "Note",
    "Part",
    "Piece",
    "Plan",
    "Reading",
    "RememberedChoices",
    "Sequence",
    "SeverityDecision",
    "Study",
    "StudyReading",
    "Subgroup",
    "Token",
    "User",
]
