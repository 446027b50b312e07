from collections import Counter
from contextlib import suppress
from decimal import Decimal
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

import standards
from inspections.accounts import audit
from inspections.accounts.models import Action, User
from inspections.common.text import language
from inspections.gauges.models import Gauge
from inspections.plans.keys import keys_for
from inspections.plans.models import Characteristic, Part, Plan
from inspections.plans.unfolding import unfold
from standards.plain import check_thousands


@transaction.atomic
def create_part(*, by: User, number: str, name: str = "", designations: str = "") -> Plan:
    """A new part, with revision A of its plan as a draft."""
    part = audit.store(Part(), by, {"number": number, "name": name})
    plan = audit.store(Plan(part=part, revision="A"), by, {})
    return add_characteristics(by=by, plan=plan, designations=designations)


@transaction.atomic
def change_part(*, by: User, part: Part, **fields: Any) -> Part:
    if (
        fields.get("number", part.number) != part.number
        and part.plans.filter(inspections__isnull=False).exists()
    ):
        raise ValidationError(
            {"number": _("Lots were inspected under this number. Copy the plan to a new part.")}
        )
    return audit.store(part, by, fields)


def _lock_draft(plan: Plan) -> None:
    plan.lock()
    if not plan.is_draft:
        raise ValidationError(_("A released plan cannot change. Start a new revision."))


@transaction.atomic
def change_plan(*, by: User, plan: Plan, **fields: Any) -> Plan:
    _lock_draft(plan)
    return audit.store(plan, by, fields)


@transaction.atomic
def add_characteristics(*, by: User, plan: Plan, designations: str) -> Plan:
    append(plan, added := unfold(designations))
    for designation in {item.line: item.designation for item in added}.values():
        audit.log(plan, Action.ADDED, by, about=designation)
    return plan


def append(plan: Plan, characteristics: list[Characteristic]) -> None:
    """Store new characteristics, whose lines count from 1, after those of a draft."""
    _lock_draft(plan)
    last_line = max(plan.characteristics.values_list("line", flat=True), default=0)
    for characteristic, key in zip(characteristics, keys_for(plan, characteristics), strict=True):
        characteristic.plan, characteristic.key = plan, key
        characteristic.line += last_line
        characteristic.store()


@transaction.atomic
def change_characteristic(
    *, by: User, characteristic: Characteristic, tolerance: str = "", **fields: Any
) -> Characteristic:
    """Change a draft's characteristic. A `tolerance`, such as `0/-0.3` or `h11`, applies to its nominal."""
    plan = characteristic.plan
    _lock_draft(plan)
    characteristic.lock()
    _refuse_thousands(characteristic, fields)
    if tolerance:
        nominal = fields.get("nominal", characteristic.nominal)
        limits = _apply_tolerance(nominal, characteristic.unit, tolerance)
        characteristic.from_unconfirmed_size = _is_doubted(limits.nominal, characteristic)
        fields |= {"lower": limits.lower, "upper": limits.upper, "kind": Characteristic.Kind.MEASURED}
    elif all(_is_changed(characteristic, name, fields) for name in ("lower", "upper")):
        characteristic.from_unconfirmed_size = False
    return audit.store(characteristic, by, fields, under=plan)


def _refuse_thousands(characteristic: Characteristic, fields: dict[str, Any]) -> None:
    for name in ("nominal", "lower", "upper"):
        try:
            if _is_changed(characteristic, name, fields):
                check_thousands(str(fields[name]), characteristic.unit)
        except standards.DesignationError as error:
            raise ValidationError({name: error.message(language())}) from None


def _is_changed(characteristic: Characteristic, limit: str, fields: dict[str, Any]) -> bool:
    with suppress(standards.ReadingError):
        return limit in fields and standards.parse_number(fields[limit] or "") != getattr(
            characteristic, limit
        )
    return True  # it is emptied, or will be refused


def _is_doubted(nominal: Decimal | None, characteristic: Characteristic) -> bool:
    """New limits around such a size would rest on it all the same."""
    if not characteristic.standard:
        return False
    found = standards.resolve(characteristic.designation)[characteristic.key.partition("#")[0]]
    tabled = found.replaces or found
    return nominal in (tabled.nominal, tabled.lower, tabled.upper) and any(
        cell.unconfirmed for cell in tabled.basis
    )


def _apply_tolerance(nominal: Any, unit: str, tolerance: str) -> standards.Characteristic:
    if nominal in (None, ""):
        raise ValidationError({"tolerance": _("A tolerance needs a nominal size.")})
    try:
        found = standards.resolve(
            f"Ø{nominal} {tolerance}" if unit == "mm" else f"{nominal} {unit} {tolerance}"
        ).characteristics
    except standards.DesignationError as error:
        raise ValidationError({"tolerance": error.message(language())}) from None
    if len(found) != 1 or found[0].unit != unit:
        raise ValidationError({"tolerance": _("Give one tolerance, in the unit of the nominal size.")})
    return found[0]


@transaction.atomic
def remove_designation(*, by: User, characteristic: Characteristic) -> Plan:
    """Remove all that unfolded from one line. To drop less, untick: the certificate then says so."""
    plan = characteristic.plan
    _lock_draft(plan)
    plan.characteristics.filter(line=characteristic.line).delete()
    audit.log(plan, Action.REMOVED, by, about=characteristic.designation)
    return plan


@transaction.atomic
def confirm_characteristic(*, by: User, characteristic: Characteristic) -> Characteristic:
    """Record that a supervisor has checked an unconfirmed value."""
    _lock_draft(characteristic.plan)
    characteristic.lock()
    if not characteristic.blocks_release:
        raise ValidationError(_("This characteristic needs no confirmation."))
    characteristic.confirmed_by, characteristic.confirmed_at = by, timezone.now()
    characteristic.store()
    audit.log(
        characteristic.plan, Action.CONFIRMED, by, about=f"{characteristic} {characteristic.requirement}"
    )
    return characteristic


def obstacles_to_release(plan: Plan) -> list[str]:
    characteristics = list(plan.characteristics.all())
    judged = [characteristic for characteristic in characteristics if characteristic.is_judged]
    obstacles = [
        _("%(name)s rests on an unconfirmed value. Confirm it, or replace its limits.")
        % {"name": characteristic}
        for characteristic in characteristics
        if characteristic.blocks_release
    ]
    obstacles += [
        _("Balloon %(balloon)s is used more than once.") % {"balloon": balloon}
        for balloon, uses in Counter(characteristic.balloon for characteristic in judged).items()
        if balloon and uses > 1
    ]
    if not judged:
        obstacles.append(
            _("The plan has nothing to judge. Add a characteristic with limits, or a go/no-go check.")
        )
    if plan.is_guarded and not Gauge.objects.filter(uncertainty__isnull=False).exists():
        obstacles.append(_("Guarded acceptance needs a gauge with a stated uncertainty. Register one first."))
    if plan.revision != "A" and not plan.reason:
        obstacles.append(_("Give the reason for this revision."))
    return obstacles


@transaction.atomic
def release_plan(*, by: User, plan: Plan) -> Plan:
    """Freeze the plan, and put it in force for the lots opened from now on."""
    _lock_draft(plan)
    if obstacles := obstacles_to_release(plan):
        raise ValidationError(obstacles)
    _number_balloons(list(plan.characteristics.all()))
    for earlier in Plan.objects.filter(part=plan.part, status=Plan.Status.RELEASED):
        earlier.status = Plan.Status.SUPERSEDED
        audit.log(earlier.store(), Action.SUPERSEDED, by, about=str(plan))
    plan.status, plan.released_by, plan.released_at = Plan.Status.RELEASED, by, timezone.now()
    audit.log(plan.store(), Action.RELEASED, by, reason=plan.reason)
    return plan


def _number_balloons(characteristics: list[Characteristic]) -> None:
    taken = {characteristic.balloon for characteristic in characteristics}
    free = (str(number) for number in count(1) if str(number) not in taken)
    for characteristic in characteristics:
        if characteristic.is_judged and not characteristic.balloon:
            characteristic.balloon = next(free)
            characteristic.save(update_fields=["balloon"])


@transaction.atomic
def discard_draft(*, by: User, plan: Plan) -> None:
    """Delete a draft, and with it a part that never had another plan."""
    _lock_draft(plan)
    part = plan.part
    audit.log(part, Action.REMOVED, by, about=str(plan))
    plan.delete()
    if not Plan.objects.filter(part=part).exists():
        part.delete()
