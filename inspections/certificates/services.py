"""Issuing, revoking and reissuing certificates."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.access import require
from inspections.accounts.models import SUPERVISORS, Action, Company, Sequence, User, today
from inspections.certificates import delivery, tasks
from inspections.certificates.models import Certificate
from inspections.certificates.snapshot import Snapshot, heading, unprintable
from inspections.common.text import nfc
from inspections.lots.assessment import Assessment, assess
from inspections.lots.gauging import recalled
from inspections.lots.models import Inspection, LotVerdict, Status

Standing = Certificate.Standing


def visible_to(user: User) -> QuerySet[Certificate]:
    """Every page, file and API route of certificates starts here."""
    certificates = Certificate.objects.select_related("customer").defer("snapshot")
    if user.is_staff:
        return certificates
    return certificates.filter(customer=user.customer, status=Certificate.Status.READY)


def obstacles_to_certifying(inspection: Inspection, assessment: Assessment, by: User) -> list[str]:
    """What stands in the way of any certificate on these readings, whatever their verdict."""
    obstacles = []
    if Company.current().four_eyes and inspection.readings.filter(entered_by=by).exists():
        obstacles.append(_("You entered a reading of this lot, so a second person must approve it."))
    if assessment.missing:
        message = _("The inspection is incomplete. Readings still to take: %(missing)s.")
        obstacles.append(message % {"missing": assessment.missing})
    twins = [] if inspection.status == Status.REJECTED else inspection.twins()
    if any(twin.status == Status.REJECTED for twin in twins):
        obstacles.append(_("The same lot was rejected for another order, so it cannot be certified."))
    elif any(twin.verdict == LotVerdict.FAIL for twin in twins):
        obstacles.append(_("The same lot has failed in another inspection. Decide that one first."))
    if inspection.is_undecided and _is_certified_for(inspection, inspection.order):
        obstacles.append(_("This lot already has a certificate for this order."))
    return obstacles + recalls_of(inspection)


def recalls_of(inspection: Inspection) -> list[str]:
    suspects = recalled(inspection.readings.filter(is_current=True))
    message = _("Gauge %(gauge)s has since failed its calibration. What it measured must be measured again.")
    return [message % {"gauge": n} for n in sorted(set(suspects.values_list("gauge__number", flat=True)))]


def _is_certified_for(inspection: Inspection, order: str) -> bool:
    """By another inspection of the lot, whose certificate a reissue may have moved to this order."""
    others = Certificate.objects.filter(
        inspection__in=inspection.twins(), customer=inspection.customer, standing=Standing.VALID
    )
    return order.casefold() in map(str.casefold, others.values_list("order", flat=True))


@transaction.atomic
def issue_certificate(
    *, by: User, inspection: Inspection, snapshot: Snapshot, replaces: Certificate | None = None
) -> Certificate:
    if problems := unprintable(snapshot):
        raise ValidationError(problems)
    lot, part = snapshot["lot"], snapshot["part"]
    certificate = Certificate(
        number=Sequence.next("GB"),
        kind=snapshot["kind"],
        inspection=inspection,
        customer=inspection.customer,
        replaces=replaces,
        issuer=snapshot["company"]["name"],
        issued_on=datetime.fromisoformat(snapshot["issued_at"]).date(),
        order=snapshot["order"],
        lot_number=lot["number"],
        part_number=part["number"],
        part_name=part["name"],
        certified_quantity=lot["certified_quantity"],
        nonconforming_count=len(lot["nonconforming_pieces"]),
    )
    verification = {"code": certificate.code, "address": certificate.verification_address}
    certificate.snapshot = snapshot | {"number": certificate.number, "verification": verification}
    audit.log(certificate.store(), Action.CREATED, by)
    audit.log(inspection, Action.ISSUED, by, about=certificate.number)
    tasks.queue_rendering(certificate)
    return certificate


@transaction.atomic
def revoke_certificate(*, by: User, certificate: Certificate, reason: str) -> Certificate:
    """It stays, marked as revoked, and the customer is told."""
    _lock(certificate, by)
    if not certificate.is_valid:
        raise ValidationError(_("Only a valid certificate can be revoked."))
    _end(certificate, Standing.REVOKED, by, audit.required_reason(reason))
    delivery.announce(certificate)
    return certificate


@transaction.atomic
def reissue_certificate(
    *, by: User, certificate: Certificate, reason: str, **corrections: str
) -> Certificate:
    """The same results under a new number, with today's names and any corrected order, material or heat."""
    _lock(certificate, by)
    inspection, old, reason = certificate.inspection, certificate.snapshot, audit.required_reason(reason)
    if successor := certificate.successor:
        raise ValidationError(_("It was replaced by %(number)s already.") % {"number": successor})
    if obstacles := obstacles_to_certifying(inspection, assess(inspection), by):
        raise ValidationError(obstacles)
    if certificate.is_valid:
        _end(certificate, Standing.SUPERSEDED, by, reason)

    printed = {"order": old["order"], **{name: old["lot"][name] for name in ("material", "heat_number")}}
    corrected = printed | {name: nfc(value) for name, value in corrections.items()}
    if changes := audit.differences(Inspection(**printed), Inspection(**corrected), printed):
        audit.log(inspection, Action.CORRECTED, by, reason=nfc(reason), changes=changes)
    order = corrected.pop("order")
    if order != old["order"] and any(
        twin.is_for(inspection.customer_id, order) and twin.stands for twin in inspection.twins()
    ):
        raise ValidationError({"order": _("This lot already has an inspection for this order.")})
    if _is_certified_for(inspection, order):
        raise ValidationError({"order": _("This lot already has a certificate for this order.")})
    forerunners = [certificate.number, *(old["replaces"]["numbers"] if old["replaces"] else [])]
    snapshot = {
        **old,
        **heading(inspection, old["concession"]),
        "replaces": {"numbers": forerunners, "reason": nfc(reason), "by": by.name},
        "order": order,
        "lot": old["lot"] | corrected,
        "four_eyes": old["four_eyes"] and Company.current().four_eyes,
    }
    return issue_certificate(by=by, inspection=inspection, snapshot=snapshot, replaces=certificate)


def _lock(certificate: Certificate, by: User) -> None:
    require(by, SUPERVISORS)
    certificate.lock()


def _end(certificate: Certificate, standing: Standing, by: User, reason: str) -> None:
    certificate.standing, certificate.ended_on, certificate.reason = standing, today(), reason
    certificate.store()
    delivery.call_off(certificate)
    for subject, about in ((certificate, ""), (certificate.inspection, certificate.number)):
        audit.log(subject, Action(standing.value), by, about=about, reason=certificate.reason)


@transaction.atomic
def retry_certificate(*, certificate: Certificate) -> Certificate:
    certificate.lock()
    if certificate.status != Certificate.Status.FAILED:
        raise ValidationError(_("Only a certificate that failed can be tried again."))
    certificate.status, certificate.attempts = Certificate.Status.PENDING, 0
    certificate.save(update_fields=["status", "attempts"])
    tasks.queue_rendering(certificate)
    return certificate
