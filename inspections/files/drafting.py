"""A draft plan from the limits that a file carries."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

import standards
from inspections.accounts import audit
from inspections.accounts.models import Action, User
from inspections.common.text import language
from inspections.files import formats
from inspections.files.formats.records import Document, Feature
from inspections.files.matching import LEFT_OUT, signatures
from inspections.files.models import RememberedChoices
from inspections.files.uploads import contents, document_in
from inspections.plans import services as plans
from inspections.plans.models import Characteristic, Plan
from inspections.plans.unfolding import from_drawing, unfold
from standards.sources import DRAWING
from standards.specification import attribute
from standards.text import translate


def draft_from_file(
    *, by: User, files: Sequence[File[Any]], number: str = "", name: str = "", unit: str = ""
) -> tuple[Plan, list[str]]:
    """A new part, and what to check in its plan. A feature without limits becomes a reference size."""
    found = contents(files)
    document = document_in(found, unit=unit)
    _check(document, unit)
    places = document.places()
    drafted = {
        feature.id: _characteristic(feature, feature.unit or unit or "mm") for feature in document.features
    }
    for line, (feature, item) in enumerate(drafted.items(), 1):
        item.line, item.places = line, places[feature] or 1

    warnings = [translate(formats.describe(problem), language()) for problem in document.problems]
    if inches := [feature.name for feature in document.features if (feature.unit or unit) == "in"]:
        warnings.append(_("Read as inches, and converted to mm: %(names)s.") % {"names": ", ".join(inches)})

    with transaction.atomic():
        plan = plans.create_part(by=by, number=number or document.part, name=name)
        plans.append(plan, list(drafted.values()))
        audit.log(plan, Action.IMPORTED, by, about=", ".join(found), reason="\n".join(warnings))
        signed = signatures(document.features)
        columns = {
            signed[feature]: item.key if item.is_judged else LEFT_OUT for feature, item in drafted.items()
        }
        RememberedChoices.objects.create(part=plan.part, choices={"columns": columns, "unit": unit})
    return plan, warnings


def _check(document: Document, unit: str) -> None:
    if problems := [translate(formats.describe(p), language()) for p in document.problems if p.blocking]:
        raise ValidationError({"files": problems[:20]})
    if all(feature.lower is None and feature.upper is None for feature in document.features):
        causes = [translate(formats.describe(problem), language()) for problem in document.problems[:20]]
        raise ValidationError(
            {"files": [_("This file carries no limits, so it cannot start a plan."), *causes]}
        )
    if document.needs_unit and not unit:
        raise ValidationError(
            {"unit": _("The file states no unit. Say whether its lengths are in mm or inches.")}
        )


def _characteristic(feature: Feature, unit: str) -> Characteristic:
    item = _designated(feature) or from_drawing(_limits(feature, unit))
    item.name, item.name_vi = feature.name[:200], ""
    item.balloon = feature.balloon if len(feature.balloon) <= 8 else ""
    return item


def _designated(feature: Feature) -> Characteristic | None:
    """A fit such as 25g6 keeps its source."""
    with suppress(ValidationError):
        if len(found := unfold(feature.designation)) == 1 and found[0].standard:
            return found[0]
    return None


def _limits(feature: Feature, unit: str) -> standards.Characteristic:
    if feature.attribute:
        return attribute("check", feature.name[:200], DRAWING)
    to = "mm" if formats.convert(Decimal(1), unit, "mm") else unit
    nominal, lower, upper = (
        None if size is None else formats.convert(size, unit, to)
        for size in (feature.nominal, feature.lower, feature.upper)
    )
    return standards.Characteristic(
        key=feature.key if 0 < len(feature.key) <= 30 and feature.key[0] != "#" else "size",
        name=feature.name[:200],
        source=DRAWING,
        kind=standards.Kind.REFERENCE if lower is None and upper is None else standards.Kind.MEASURED,
        unit=to,
        nominal=nominal,
        lower=lower,
        upper=upper,
        natural_zero=feature.natural_zero,
    )
