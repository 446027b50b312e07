"""A drawing's own tolerance on one key of a designation: `T36x6 d=0/-0.3`, `shaft 40 long l=h12`."""

import re
from dataclasses import replace
from decimal import Decimal

from standards import iso286
from standards.errors import DesignationError
from standards.plain import (
    ANY_UNIT,
    TOLERANCE,
    Tolerance,
    check_length,
    check_thousands,
    read_tolerance,
    split_unit,
)
from standards.sources import DRAWING
from standards.specification import Characteristic, Kind, Specification
from standards.text import Text

_ZONE = r"[A-Za-z]{1,2}\d{1,2}"
OVERRIDE = rf"(?:{TOLERANCE})(?: ?(?:{ANY_UNIT})(?!\w| ?=))?|{_ZONE}"

# A key is on the same side of the material in every family that has it.
_INTERNAL = {"D", "D1", "D2", "D4", "b", "b1", "bore", "hole"}
_EXTERNAL = {
    *("d", "d1", "d2", "d3", "thread_d", "thread_d2", "h2", "pin_length"),
    *("df", "MR", "da", "dg", "bf1", "bf_total"),
}
_TOLERANCED_LIKE = {"MR": "df", "bf_total": "bf1"}


def override(specification: Specification, tolerances: dict[str, str]) -> Specification:
    """Replace the limits of each key named, and add it to the canonical name."""
    sizes = [key for key, each in specification.items() if each.kind != Kind.ATTRIBUTE]
    for key, text in tolerances.items():
        if key not in sizes:
            raise DesignationError(
                Text(
                    "There is no size “%(key)s” here. The keys are: %(keys)s.", key=key, keys=", ".join(sizes)
                ),
                [
                    f"{specification.designation} {other}={text}"
                    for other in sizes
                    if other.lower() == key.lower()
                ]
                + [specification.designation],
            )
    designation, characteristics = specification.designation, []
    for each in specification.characteristics:
        if each.key in tolerances:
            designation += f" {each.key}="
            written, each = _from_drawing(each, tolerances[each.key], designation)
            designation += written
        elif (other := _TOLERANCED_LIKE.get(each.key)) in tolerances:
            note = Text(
                "The drawing's tolerance on %(other)s is not carried over to this size. Give %(key)s its own "
                "if it should follow.",
                other=other,
                key=each.key,
            )
            each = each.noting(note)
        characteristics.append(each)
    return replace(specification, designation=designation, characteristics=tuple(characteristics))


def _from_drawing(standard: Characteristic, text: str, before: str) -> tuple[str, Characteristic]:
    is_zone = re.fullmatch(_ZONE, text)
    tolerance = (_read_zone if is_zone else _read_figures)(standard, text, before)
    nominal = _origin(standard, before) if tolerance.relative else standard.nominal
    lower, upper = tolerance.limits(nominal)
    if (lower is not None and lower < 0) or (upper is not None and upper <= 0):
        raise DesignationError(
            Text(
                "That leaves a limit of %(key)s at or below zero. Deviations are written like 0/-0.3.",
                key=standard.key,
            ),
            [f"{before}{replace(tolerance, relative=True)}"],
        )
    if not (tolerance.relative or standard.natural_zero):
        _check_limits(standard, tolerance, before, signed="+" in text)
    basis = standard.basis if tolerance.relative else ()
    notes = [note for note in standard.notes if note not in standard.caveats]
    if any(cell.unconfirmed for cell in basis):
        notes.append(
            Text("The deviations start from %(size)s. Check that the drawing's do too.", size=nominal)
        )
    if standard.lower is not None or standard.upper is not None:
        own = str(Tolerance(standard.lower, standard.upper))
        notes.append(Text("Replaces %(limits)s from %(source)s.", limits=own, source=standard.source))
    return text if is_zone else str(tolerance).replace(" ", ""), replace(
        standard,
        kind=Kind.MEASURED,
        source=DRAWING,
        nominal=nominal,
        lower=Decimal(0) if lower is None and standard.natural_zero else lower,
        upper=upper,
        unconfirmed=False,
        notes=tuple(notes),
        caveats=(),
        basis=(),
        replaces=standard,
    ).resting_on(*basis)


def _read_zone(standard: Characteristic, zone: str, before: str) -> Tolerance:
    key = standard.key
    if standard.unit != "mm":
        raise DesignationError(Text("A tolerance zone applies only to a size in millimetres."))
    if key in _INTERNAL and not zone.isupper():
        reason = Text("%(key)s is an internal size, so its zone is in capitals.", key=key)
        raise DesignationError(reason, [before + zone.upper()])
    if key in _EXTERNAL and not zone.islower():
        reason = Text("%(key)s is an external size, so its zone is in lower case.", key=key)
        raise DesignationError(reason, [before + zone.lower()])
    return Tolerance(*iso286.deviations(_origin(standard, before), zone), relative=True)


def _read_figures(standard: Characteristic, text: str, before: str) -> Tolerance:
    def spell(tolerance: Tolerance) -> str:
        return f"{before}{tolerance}"

    figures, unit = split_unit(text, before)
    check_thousands(figures, standard.unit, before)
    tolerance = read_tolerance(figures, _rough_size(standard), spell)
    if unit and unit != standard.unit:
        converted = [spell(tolerance.from_micrometres())] if (unit, standard.unit) == ("µm", "mm") else []
        raise DesignationError(
            Text("Give the tolerance of %(key)s in %(unit)s.", key=standard.key, unit=standard.unit),
            converted or [before.rpartition(" ")[0]],
        )
    if tolerance.relative:
        check_length(_origin(standard, before), tolerance, standard.unit, spell)
    return tolerance


def _check_limits(standard: Characteristic, limits: Tolerance, before: str, *, signed: bool) -> None:
    """Refuse deviations that were written as limits. Sizes up to 1, such as radii, may be far smaller."""
    size, largest = _rough_size(standard), limits.upper or limits.lower or 0
    tiny = size > 1 and largest < size / 5
    if signed or tiny or (limits.lower == 0 and standard.nominal):
        deviations = Tolerance(limits.lower or Decimal(0), limits.upper or Decimal(0), relative=True)
        raise DesignationError(
            Text(
                "These look like deviations, not limits: %(key)s is about %(size)s. Write upper/lower "
                "deviation, or the limits in full and without a sign.",
                key=standard.key,
                size=size,
            ),
            [
                f"{before}{limits if limits.lower and largest > size / 2 else deviations}",
                before.rpartition(" ")[0],
            ],
        )


def _rough_size(standard: Characteristic) -> Decimal:
    return standard.nominal or standard.lower or standard.upper or Decimal(0)


def _origin(standard: Characteristic, before: str) -> Decimal:
    """What deviations start from: the nominal size, or the only limit that the standard gives."""
    limits = [limit for limit in (standard.lower, standard.upper) if limit is not None]
    if standard.nominal is not None:
        return standard.nominal
    if len(limits) == 1:
        return limits[0]
    raise DesignationError(
        Text("%(key)s has no nominal size to deviate from. Give its two limits.", key=standard.key),
        [f"{before}{Tolerance(standard.lower, standard.upper)}"],
    )
