"""Giving a file's features the limits of a designation."""

from dataclasses import replace
from decimal import Decimal

from inspections.files.formats.collector import listed
from inspections.files.formats.matching import match, targets_of
from inspections.files.formats.records import Document, Feature, Problem
from inspections.files.formats.text import Text
from inspections.files.formats.units import convert
from standards import Characteristic, Kind, Specification
from standards.numbers import describe_limits


def in_unit_of(to: str, value: Decimal, feature: Feature, unit: str) -> Decimal | None:
    stated, usual = ("", feature.unit) if feature.unit_is_assumed else (feature.unit, unit)
    return convert(value, stated or (usual if convert(value, usual, to) is not None else to), to)


def limits_by(specification: Specification, document: Document, unit: str) -> dict[str, Feature]:
    """The limits that a designation gives to the file's features, by their ids. Adds to its problems."""
    targets, designation = targets_of(specification), specification.designation
    matches = match(document.features, targets)
    sizes = [key for key, each in specification.items() if each.kind == Kind.MEASURED]
    measured = [feature for feature in document.features if not feature.attribute]
    if len(sizes) == len(measured) == 1 and not matches[measured[0].id]:
        matches[measured[0].id] = sizes
        document.notes.append(
            Text("“%(name)s” is read as: %(role)s.", name=measured[0].id, role=specification[sizes[0]].name)
        )

    applied = {}
    for feature in document.features:
        keys = matches[feature.id]
        if len(keys) == 1 and _fits(feature, specification[keys[0]], unit, document):
            applied[feature.id] = _limits(feature, specification[keys[0]], unit, document)
        elif len(keys) > 1:
            message = Text(
                "“%(name)s” may be any of %(keys)s. Name it by its key.", name=feature.id, keys=listed(keys)
            )
            document.problems.append(Problem(message))
        elif not keys:
            message = Text(
                "“%(name)s” is not a characteristic of %(designation)s, which has %(keys)s.",
                name=feature.id,
                designation=designation,
                keys=listed(specification, 30),
            )
            document.problems.append(Problem(message, blocking=False))
    roles = document.table.layout.roles if document.table else {}
    ignored = [Feature(id=name, name=name) for name, role in roles.items() if role == "ignore"]
    for name, keys in match(ignored, targets).items():
        if keys:
            document.problems.append(
                Problem(Text("The column “%(name)s” holds no usable reading.", name=name))
            )
    if document.features and not applied:
        document.problems.append(
            Problem(Text("Nothing was judged against %(designation)s.", designation=designation))
        )
    inspected = {feature.id for feature in applied.values()}
    if absent := [
        key for key, c in specification.items() if c.kind != Kind.REFERENCE and key not in inspected
    ]:
        document.notes.append(Text("Not in the file, so not judged: %(keys)s.", keys=listed(absent, 30)))
    if not unit and any(not each.unit and each.id in applied and not each.attribute for each in measured):
        document.notes.append(Text("Readings with no unit were taken to be in the unit of the designation."))
    return applied


def _fits(feature: Feature, characteristic: Characteristic, unit: str, document: Document) -> bool:
    if feature.attribute != (characteristic.kind == Kind.ATTRIBUTE):
        message = Text(
            "One of “%(name)s” and %(key)s is measured, and the other is go/no-go.",
            name=feature.id,
            key=characteristic.key,
        )
    elif not feature.attribute and in_unit_of(characteristic.unit, Decimal(1), feature, unit) is None:
        message = Text(
            "%(name)s: %(reason)s",
            name=feature.id,
            reason=Text(
                "A figure in %(unit)s cannot be read as %(other)s.",
                unit=feature.unit,
                other=characteristic.unit,
            ),
        )
    else:
        return True
    document.problems.append(Problem(message))
    return False


def _limits(feature: Feature, characteristic: Characteristic, unit: str, document: Document) -> Feature:
    is_judged = characteristic.kind == Kind.MEASURED
    lower, upper = (characteristic.lower, characteristic.upper) if is_judged else (None, None)
    own = [
        limit and in_unit_of(characteristic.unit, limit, feature, unit)
        for limit in (feature.lower, feature.upper)
    ]
    if own not in ([None, None], [lower, upper]):
        message = Text(
            "%(name)s was judged by the designation, %(used)s, not by the file's limits, %(own)s.",
            name=feature.id,
            own=span(*own),
            used=span(lower, upper),
        )
        document.problems.append(Problem(message, blocking=False))
    if characteristic.unconfirmed:
        message = Text(
            "The limits of %(name)s are unconfirmed: check them in the standard.", name=characteristic.key
        )
        document.problems.append(Problem(message, blocking=False))
    return replace(
        feature,
        id=characteristic.key,
        key=characteristic.key,
        unit=characteristic.unit,
        lower=lower,
        upper=upper,
        natural_zero=characteristic.natural_zero,
    )


def span(lower: Decimal | None, upper: Decimal | None) -> str:
    return describe_limits(lower, upper) or "–"
