"""Opening, changing and submitting a lot. Readings have a module of their own."""

from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.models import Action, Customer, User
from inspections.common.text import frozen, language
from inspections.lots.assessment import assess
from inspections.lots.checklist import checklist_of
from inspections.lots.models import EDITABLE, Inspection, LotVerdict, Note, Piece, Severity, Status
from inspections.lots.severity import severity_of
from inspections.plans.models import Part, Plan
from standards.sampling.rules import Rule
from standards.text import translate

MAX_PIECES = 50_000
MAX_CELLS = 250_000


def listed() -> QuerySet[Inspection]:
    return Inspection.objects.select_related(
        "plan__part", "customer", "opened_by", "submitted_by", "decided_by"
    )


@transaction.atomic
def open_inspection(
    *,
    by: User,
    part: Part,
    customer: Customer,
    lot_number: str,
    quantity: int,
    order: str = "",
    material: str = "",
    heat_number: str = "",
) -> Inspection:
    """Open a lot under the part's released plan."""
    part.lock()
    if (plan := part.released_plan) is None:
        raise ValidationError({"part": _("This part has no released plan yet.")})
    inspection = Inspection(
        plan=plan,
        customer=customer,
        order=order,
        lot_number=lot_number,
        quantity=quantity,
        material=material,
        heat_number=heat_number,
    )
    return _open(inspection, by)


def open_reinspection(*, by: User, origin: Inspection, quantity: int) -> Inspection:
    """Open the pieces of a rejected lot again, under the revision that they were made to."""
    same = {
        name: getattr(origin, name)
        for name in ("plan", "customer", "order", "lot_number", "material", "heat_number")
    }
    return _open(Inspection(origin=origin, quantity=quantity, **same), by)


def _open(inspection: Inspection, by: User) -> Inspection:
    inspection.opened_by = by
    inspection.clean_fields(exclude=["plan", "opened_by"])
    _refuse_twin(inspection)
    _set_severity(inspection)
    inspection.samples = _samples(inspection.plan, inspection.quantity, inspection.severity)
    audit.log(inspection.store(), Action.OPENED, by)
    return inspection


def _refuse_twin(inspection: Inspection) -> None:
    """A second inspection would certify a lot twice, or give a rejected one a second chance."""
    twins = inspection.twins()
    if any(twin.status == Status.REJECTED for twin in twins):
        message = _("This lot was rejected. It is inspected again through its nonconformance.")
        raise ValidationError({"lot_number": message})
    if any(twin.is_for(inspection.customer_id, inspection.order) and twin.stands for twin in twins):
        raise ValidationError({"lot_number": _("This lot already has an inspection for this order.")})


def _set_severity(inspection: Inspection) -> None:
    if not checklist_of(inspection.plan).switches:
        return
    state = severity_of(inspection.plan.part)
    if state.discontinued and not inspection.origin:
        message = _("Sampling of this part has stopped. A supervisor resumes it once the cause is mended.")
        raise ValidationError({"part": [message, translate(state.reason, language())]})
    if inspection.origin and state.severity == Severity.REDUCED.value:
        inspection.severity = Severity.NORMAL
    else:
        inspection.severity, inspection.severity_reason = state.severity.value, frozen(state.reason)


def _samples(plan: Plan, quantity: int, severity: str) -> dict[str, dict[str, Any]]:
    groups = checklist_of(plan).by_rule
    samples = {rule: Rule.parse(rule).plan(quantity, severity or Severity.NORMAL) for rule in groups}
    pieces = max(sample.size for sample in samples.values())
    cells = sum(samples[rule].size * item.places for rule in groups for item in groups[rule])
    if pieces > MAX_PIECES or cells > MAX_CELLS:
        message = _(
            "This lot needs %(cells)s readings on %(pieces)s pieces. "
            "An inspection holds at most %(max_cells)s readings on %(max_pieces)s pieces: split the lot."
        )
        figures = {"cells": cells, "pieces": pieces, "max_cells": MAX_CELLS, "max_pieces": MAX_PIECES}
        raise ValidationError({"quantity": message % figures})
    return {rule: asdict(sample) for rule, sample in samples.items()}


def lock_editable(inspection: Inspection, allowed: Collection[Status] = EDITABLE) -> None:
    inspection.lock()
    require_editable(inspection, allowed)


def require_editable(inspection: Inspection, allowed: Collection[Status] = EDITABLE) -> None:
    if inspection.status not in allowed:
        message = _("This inspection is %(status)s, so it cannot be changed.")
        raise ValidationError(message % {"status": inspection.get_status_display().lower()})


@transaction.atomic
def change_inspection(*, by: User, inspection: Inspection, **fields: Any) -> Inspection:
    """Correct the lot's details. The sample follows the quantity."""
    lock_editable(inspection)
    changed = {name for name, value in fields.items() if value != getattr(inspection, name)}
    if changed and inspection.verdict == LotVerdict.FAIL and not by.is_supervisor:
        raise ValidationError(_("This lot has failed, so only a supervisor can change its details."))
    if inspection.origin_id and changed:
        most = inspection.disposition.quantity
        if changed != {"quantity"} or fields["quantity"] > most:
            message = _("In a re-inspection only the quantity changes, to at most %(most)s.")
            raise ValidationError(message % {"most": most})
    audit.store(inspection, by, fields)
    if changed - {"quantity"}:
        _refuse_twin(inspection)
    inspection.samples = _samples(inspection.plan, inspection.quantity, inspection.severity)
    measured = inspection.readings.in_force().order_by()
    last_piece = dict(measured.values_list("characteristic").annotate(Max("piece")))
    if any(last_piece.get(item.pk, 0) > inspection.sample_size(item) for item in inspection.plan.judged):
        raise ValidationError(
            {"quantity": _("More pieces are measured than this quantity's sample would hold.")}
        )
    inspection.verdict = assess(inspection).verdict
    return inspection.store()


def named_pieces(inspection: Inspection, serials: Mapping[int, str]) -> list[Piece]:
    """The pieces with these serial numbers, checked but not stored."""
    pieces = [
        Piece(inspection=inspection, number=number, serial=serial) for number, serial in serials.items()
    ]
    others = inspection.pieces.exclude(serial="").values_list("serial", "number")
    taken, last = (
        {serial: number for serial, number in others if number not in serials},
        inspection.last_piece,
    )
    for piece in pieces:
        if not 1 <= piece.number <= last:
            raise ValidationError(_("The sample has no piece %(piece)s.") % {"piece": piece.number})
        piece.clean_fields(exclude=["inspection"])
        if piece.serial and (twin := taken.setdefault(piece.serial, piece.number)) != piece.number:
            raise ValidationError(_("Piece %(piece)s has this serial number already.") % {"piece": twin})
    return pieces


@transaction.atomic
def set_serials(*, by: User, inspection: Inspection, serials: Mapping[int, str]) -> list[Piece]:
    lock_editable(inspection)
    pieces = named_pieces(inspection, serials)
    known = {piece.number: piece for piece in inspection.pieces.all()}
    for piece in pieces:
        if piece.number in known:
            audit.store(known[piece.number], by, {"serial": piece.serial}, under=inspection)
    Piece.objects.bulk_create(piece for piece in pieces if piece.number not in known)
    return pieces


@transaction.atomic
def add_note(*, by: User, inspection: Inspection, **fields: Any) -> Note:
    inspection.lock()
    if not inspection.is_undecided:
        raise ValidationError(_("This inspection is decided, so it takes no more notes."))
    note = Note(inspection=inspection, by=by, **fields)
    if not (note.text.strip() or note.photo):
        raise ValidationError({"text": _("Write a note or choose a photo.")})
    return note.store()


@transaction.atomic
def submit(*, by: User, inspection: Inspection) -> Inspection:
    """Hand the lot to a supervisor. One that has already failed need not be measured to the end."""
    lock_editable(inspection)
    assessment = assess(inspection)
    if assessment.verdict == LotVerdict.INCOMPLETE:
        message = _("The inspection is incomplete. Readings still to take: %(missing)s.")
        raise ValidationError(message % {"missing": assessment.missing})
    inspection.verdict = assessment.verdict
    inspection.status, inspection.submitted_by, inspection.submitted_at = Status.SUBMITTED, by, timezone.now()
    audit.log(inspection.store(), Action.SUBMITTED, by)
    return inspection
