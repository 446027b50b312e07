"""A supervisor's decision on a lot."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.access import require
from inspections.accounts.models import SUPERVISORS, Action, Sequence, User, today
from inspections.certificates.services import issue_certificate, obstacles_to_certifying
from inspections.certificates.snapshot import take_snapshot
from inspections.common.font import validate_printable
from inspections.lots.assessment import assess
from inspections.lots.models import UNDECIDED, Inspection, LotVerdict, Nonconformance, Status
from inspections.lots.services import lock_editable
from inspections.review.digest import keep_digest


def obstacles_to_approval(inspection: Inspection, by: User) -> list[str]:
    assessment, obstacles = assess(inspection), []
    if inspection.status != Status.SUBMITTED:
        obstacles.append(_("Only a submitted inspection can be approved."))
    if assessment.verdict == LotVerdict.FAIL:
        obstacles.append(_("The lot has failed, so it cannot be approved. Reject it, or return it."))
    elif not assessment.conforming_quantity:
        obstacles.append(_("No piece is left to certify: each one failed or was destroyed by testing."))
    return obstacles + obstacles_to_certifying(inspection, assessment, by)


def _lock(inspection: Inspection, by: User, allowed: Collection[Status]) -> None:
    require(by, SUPERVISORS)
    lock_editable(inspection, UNDECIDED)
    if inspection.status not in allowed:
        raise ValidationError(_("This inspection has not been submitted."))


def _decide(inspection: Inspection, status: Status, by: User, reason: str = "") -> Inspection:
    inspection.status, inspection.reason = status, reason
    if not inspection.is_undecided:
        inspection.decided_by, inspection.decided_at, inspection.decided_on = by, timezone.now(), today()
    audit.log(inspection.store(), Action(status.value), by, reason=inspection.reason)
    return inspection


@transaction.atomic
def approve(*, by: User, inspection: Inspection) -> Inspection:
    """Approve the lot, and issue its certificate in the same transaction."""
    _lock(inspection, by, [Status.SUBMITTED])
    if obstacles := obstacles_to_approval(inspection, by):
        raise ValidationError(obstacles)
    _decide(inspection, Status.APPROVED, by)
    issue_certificate(by=by, inspection=inspection, snapshot=take_snapshot(inspection, approver=by))
    keep_digest(inspection)
    return inspection


@transaction.atomic
def return_to_inspector(*, by: User, inspection: Inspection, reason: str) -> Inspection:
    _lock(inspection, by, [Status.SUBMITTED])
    return _decide(inspection, Status.RETURNED, by, audit.required_reason(reason))


@transaction.atomic
def reject(*, by: User, inspection: Inspection, reason: str) -> Inspection:
    """Reject the lot, whatever its readings say: rust needs no gauge. This opens a nonconformance."""
    _lock(inspection, by, UNDECIDED)
    try:
        validate_printable(reason)  # a concession prints it
    except ValidationError as refusal:
        raise ValidationError({"reason": refusal.messages}) from None
    _decide(inspection, Status.REJECTED, by, audit.required_reason(reason))
    audit.store(Nonconformance(number=Sequence.next("NC"), inspection=inspection), by, {})
    return inspection


@transaction.atomic
def cancel(*, by: User, inspection: Inspection, reason: str) -> Inspection:
    """Close an inspection that was opened by mistake. Its readings stay."""
    _lock(inspection, by, UNDECIDED)
    if inspection.origin_id:
        raise ValidationError(
            _("A re-inspection cannot be cancelled, as its pieces would have no fate. Reject it.")
        )
    return _decide(inspection, Status.CANCELLED, by, audit.required_reason(reason))
