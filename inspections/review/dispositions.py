"""What becomes of the pieces of a rejected lot."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.access import require
from inspections.accounts.models import SUPERVISORS, Action, User
from inspections.certificates.services import issue_certificate, obstacles_to_certifying
from inspections.certificates.snapshot import take_snapshot
from inspections.lots.assessment import Assessment, assess
from inspections.lots.models import Disposition, Inspection, Nonconformance, Reading
from inspections.lots.results import results
from inspections.lots.services import open_reinspection
from inspections.review.digest import keep_digest

Kind = Disposition.Kind
CERTIFIED = {Kind.CONFORMING, Kind.USE_AS_IS}
REINSPECTED = {Kind.REWORK, Kind.SORT}


def certifiable_alone(inspection: Inspection) -> int:
    """How many pieces are known, each by its own readings, to conform.

    A destructive test speaks for the whole lot, so it must have passed, and not failed for another order.
    """
    tests = Reading.objects.filter(inspection__in=inspection.twins(), characteristic__destructive=True)
    if tests.nonconforming().exists():
        return 0
    for result in results(inspection):
        if result.characteristic.destructive:
            if result.verdict != "pass":
                return 0
        elif len(result.readings) < inspection.quantity * result.characteristic.places:
            return 0
    assessment = assess(inspection)
    # Rejected with no failing reading, say for rust: then at least one piece is bad that no reading shows.
    return max(assessment.conforming_quantity - (not assessment.nonconforming), 0)


@transaction.atomic
def dispose(
    *,
    by: User,
    nonconformance: Nonconformance,
    cause: str,
    quantities: Mapping[str, int],
    concession: str = "",
) -> Nonconformance:
    """Account for every piece at once, and close the nonconformance."""
    require(by, SUPERVISORS)
    nonconformance.lock()
    if nonconformance.closed_at:
        raise ValidationError(_("This nonconformance is closed."))
    if not cause.strip():
        raise ValidationError({"cause": _("State the cause.")})
    if unknown := quantities.keys() - set(Kind.values):
        message = _("“%(kind)s” is not a disposition. Choose from: %(kinds)s.")
        raise ValidationError(
            {"quantities": message % {"kind": min(unknown), "kinds": ", ".join(Kind.values)}}
        )
    inspection = nonconformance.inspection
    chosen = {Kind(kind): quantity for kind, quantity in quantities.items() if quantity}
    assessment = assess(inspection)
    _check_quantities(inspection, assessment, chosen)
    if Kind.USE_AS_IS in chosen and not concession.strip():
        raise ValidationError({"concession": _("Give the number or reference of the customer's concession.")})
    if chosen.keys() & CERTIFIED and (obstacles := obstacles_to_certifying(inspection, assessment, by)):
        raise ValidationError(obstacles)

    for kind, quantity in chosen.items():
        disposition = Disposition(nonconformance=nonconformance, kind=kind, quantity=quantity)
        if kind == Kind.USE_AS_IS:
            disposition.concession = concession
        if kind in REINSPECTED:
            disposition.reinspection = open_reinspection(by=by, origin=inspection, quantity=quantity)
        disposition.store()
    for disposition in Disposition.objects.filter(nonconformance=nonconformance, kind__in=CERTIFIED):
        snapshot = take_snapshot(
            inspection, approver=by, quantity=disposition.quantity, concession=disposition.concession
        )
        issue_certificate(by=by, inspection=inspection, snapshot=snapshot)
    if chosen.keys() & CERTIFIED:
        keep_digest(inspection)
    nonconformance.cause, nonconformance.closed_by, nonconformance.closed_at = cause, by, timezone.now()
    audit.log(nonconformance.store(), Action.DISPOSED, by, reason=nonconformance.cause)
    return nonconformance


def _check_quantities(inspection: Inspection, assessment: Assessment, chosen: Mapping[Kind, int]) -> None:
    if (total := sum(chosen.values())) != inspection.quantity:
        message = _("The dispositions add up to %(total)s, but the lot has %(quantity)s pieces.")
        raise ValidationError(message % {"total": total, "quantity": inspection.quantity})
    if chosen.get(Kind.SCRAP, 0) + chosen.get(Kind.RETURN, 0) < assessment.destroyed_quantity:
        message = _("Pieces destroyed by testing must be scrapped or returned: %(count)s.")
        raise ValidationError(message % {"count": assessment.destroyed_quantity})
    if Kind.CONFORMING in chosen and chosen[Kind.CONFORMING] > (most := certifiable_alone(inspection)):
        message = _(
            "Pieces that were each measured and found to conform: %(most)s. No more can be certified alone."
        )
        raise ValidationError(message % {"most": most})
    if chosen.get(Kind.SORT, 0) + chosen.get(Kind.CONFORMING, 0) > assessment.conforming_quantity:
        message = _("Pieces already found nonconforming need another disposition than sorting: %(count)s.")
        raise ValidationError(message % {"count": len(assessment.nonconforming - assessment.destroyed)})
