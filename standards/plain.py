"""Tolerances copied from a drawing: `25 ±0.1`, `25 +0.02/-0.01`, `24.98..25.02`, `min 17.8 kN`."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

from standards.errors import DesignationError
from standards.notation import NUMBER, Family, Options, pattern
from standards.numbers import aligned
from standards.sources import DRAWING
from standards.specification import Characteristic, Specification
from standards.text import Text

NAMES = {
    **dict.fromkeys(("mm", "µm"), Text("Size")),
    "°": Text("Angle"),
    **dict.fromkeys(("kN", "N"), Text("Force")),
    "N·m": Text("Torque"),
    "MPa": Text("Strength"),
    **dict.fromkeys(("HRC", "HRB", "HB", "HV"), Text("Hardness")),
    **dict.fromkeys(("kg", "g"), Text("Mass")),
}
_UNITS = {unit.lower(): unit for unit in NAMES} | {"um": "µm", "deg": "°", "nm": "N·m", "n.m": "N·m"}
ANY_UNIT = "|".join(map(re.escape, sorted(_UNITS, key=len, reverse=True)))
_UNIT = pattern(rf"(?<=\d) ?({ANY_UNIT})")

_THOUSANDS = re.compile(r"(?<!\d)(?<!\d\.)([1-9]\d{0,2})\.(\d{3})(?!\.?\d)")
_SIGNED = rf"(?:[+-] ?)?{NUMBER}"
_RANGE = r" ?(?:\.\.\.?|÷|~) ?"
_DEVIATIONS = rf"± ?{NUMBER}|{_SIGNED} ?/ ?{_SIGNED}"
_LIMITS = rf"{_SIGNED}{_RANGE}{_SIGNED}|(?:max|min|≤|≥)\.? ?{_SIGNED}|{_SIGNED} ?(?:max|min)"
TOLERANCE = f"{_DEVIATIONS}|{_LIMITS}"


@dataclass(frozen=True)
class Tolerance:
    """Deviations from a nominal size if `relative`, or else the limits themselves."""

    lower: Decimal | None
    upper: Decimal | None
    relative: bool = False

    def __str__(self) -> str:
        if self.lower is None or self.upper is None:
            return f"max {self.upper:f}" if self.lower is None else f"min {self.lower:f}"
        if not self.relative:
            return f"{self.lower:f}..{self.upper:f}"
        if self.lower == -self.upper:
            return f"±{self.upper:f}"
        return "/".join(f"{each:+f}" if each else "0" for each in (self.upper, self.lower))

    def limits(self, nominal: Decimal | None) -> tuple[Decimal | None, Decimal | None]:
        if self.lower is None or self.upper is None:
            return self.lower, self.upper
        origin = nominal if self.relative and nominal is not None else 0
        return aligned(origin + self.lower, origin + self.upper)

    def from_micrometres(self) -> "Tolerance":
        lower, upper = (each and each.scaleb(-3) for each in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper)


Spelling = Callable[[Tolerance], str]  # the whole designation, with another tolerance in it


def split_unit(text: str, before: str = "") -> tuple[str, str | None]:
    """The figures, and the one unit that they are written in, if any."""
    written = _UNIT.findall(text)
    if "nm" in written:
        raise DesignationError(
            Text("“nm” is a nanometre. Write N·m for a torque, and give a length in mm or µm."),
            [before + text.replace("nm", "N·m")],
        )
    units = {_UNITS[unit.lower()] for unit in written}
    if len(units) > 1:
        raise DesignationError(Text("Give the size and its tolerance in the same unit."))
    return " ".join(_UNIT.sub(" ", text).split()), units.pop() if units else None


def read_tolerance(text: str, size: Decimal | None, spell: Spelling) -> Tolerance:
    """Read a match of `TOLERANCE`. Knowing about what `size` it is for improves the choices in a refusal."""
    text = text.replace(" ", "").lower()
    written = re.findall(_SIGNED, text)
    first, last = (Decimal(each) + 0 for each in (written[0], written[-1]))
    if re.search("max|≤", text):
        return Tolerance(None, first)
    if re.search("min|≥", text):
        return Tolerance(first, None)
    if "/" in text and any(Decimal(each) and each[0] not in "+-" for each in written):
        if size and min(first, last) > size / 2 > 0:
            raise DesignationError(
                Text("These look like limits, not deviations. Write minimum..maximum."),
                [spell(Tolerance(min(first, last), max(first, last)))],
            )
        signed = ([Decimal(each)] if each[0] in "+-" else [Decimal(each), -Decimal(each)] for each in written)
        raise DesignationError(
            Text("Every deviation but zero needs its sign."),
            [spell(Tolerance(min(pair), max(pair), relative=True)) for pair in product(*signed)],
        )
    relative = "/" in text or "±" in text
    lower, upper = (-first, first) if "±" in text else (last, first) if relative else (first, last)
    if lower == upper:
        raise DesignationError(Text("The two limits are equal, which leaves no tolerance."))
    if lower > upper:
        raise DesignationError(
            Text("The minimum is above the maximum. Write upper/lower deviation, or minimum..maximum."),
            [spell(Tolerance(upper, lower, relative))],
        )
    return Tolerance(lower, upper, relative)


def check_thousands(figures: str, unit: str, before: str = "") -> None:
    """Nobody gives newtons to three decimals, so the mark in `17,800 N` may well part the thousands."""
    figures = figures.replace(",", ".")
    has_decimals = re.search(r"(?<!\d)0\.\d{3}", figures)
    if unit in ("N", "N·m", "MPa", "HB", "HV", "g") and _THOUSANDS.search(figures) and not has_decimals:
        whole = _THOUSANDS.sub(r"\1\2", figures)
        small = _THOUSANDS.sub(lambda n: f"{n[1]}.{n[2][:2] if n[2][2] == '0' else n[2] + '0'}", figures)
        raise DesignationError(
            Text("The mark before three digits may part thousands or decimals. Write thousands without one."),
            [f"{before}{each} {unit}" for each in (whole, small)],
        )


def _may_be_micrometres(nominal: Decimal, tolerance: Tolerance, largest: Decimal) -> bool:
    if "." not in str(tolerance) and largest > max(Decimal(2), nominal / 5):
        return True
    is_round = str(tolerance).startswith("±") and not largest % 5  # as on a cable or a weldment
    return (
        not re.search(r"\.(?!5(?!\d))", str(tolerance))
        and largest > max(Decimal(5), nominal / 50)
        and not is_round
    )


def check_length(nominal: Decimal, tolerance: Tolerance, unit: str, spell: Spelling) -> None:
    """Refuse deviations that do not suit a length, as when micrometres are copied from a table of fits."""
    if tolerance.lower is None or tolerance.upper is None or nominal <= 0 or unit not in ("mm", "µm"):
        return
    largest, as_range = max(-tolerance.lower, tolerance.upper), Tolerance(*tolerance.limits(nominal))
    if unit == "mm" and _may_be_micrometres(nominal, tolerance, largest):
        raise DesignationError(
            Text("Deviations this large may be micrometres. Write them in mm, or give the two limits."),
            [spell(tolerance.from_micrometres()), spell(as_range)],
        )
    if nominal + tolerance.lower <= 0:
        raise DesignationError(
            Text("That leaves a minimum at or below zero. If it is meant, give the two limits."),
            [spell(as_range), spell(tolerance.from_micrometres())],
        )


def read(match: re.Match[str], options: Options) -> Specification:
    text, unit = split_unit(match["text"])
    unit, nominal = unit or "mm", None
    check_thousands(text, unit)
    suffix = {"mm": "", "°": "°"}.get(unit, f" {unit}")

    def spell(tolerance: Tolerance) -> str:
        return f"{nominal:f}{suffix} {tolerance}" if tolerance.relative else f"{tolerance}{suffix}"

    if pattern(_LIMITS).fullmatch(text):
        tolerance = read_tolerance(text, None, spell)
    elif found := re.fullmatch(rf"(-?{NUMBER}) ?({_DEVIATIONS})", text):
        nominal = Decimal(found[1]) + 0
        tolerance = read_tolerance(found[2], nominal, spell)
        if unit == "µm" and not _UNIT.match(match["text"], found.end(1)):
            raise DesignationError(
                Text("The size may be in mm or in µm. Write the unit after the size."),
                [f"{nominal:f} {tolerance.from_micrometres()}", spell(tolerance)],
            )
        check_length(nominal, tolerance, unit, spell)
    else:
        raise _incomplete(text, suffix)
    lower, upper = tolerance.limits(nominal)
    size = Characteristic(
        key="size", name=NAMES[unit], source=DRAWING, unit=unit, nominal=nominal, lower=lower, upper=upper
    )
    return Specification(designation=spell(tolerance), standard="", characteristics=(size,))


def _incomplete(text: str, suffix: str) -> DesignationError:
    """Explain figures that are not quite a tolerance, with each thing they may have meant."""
    if found := re.fullmatch(rf"({NUMBER}) ?/ ?({_SIGNED})", text):
        size, other = found.groups()
        choices = [f"{size[:-1]}{suffix} 0/{other}"] if size.endswith("0") else []
        choices += [f"{size}{suffix} 0/{other}"] if other[0] in "+-" else [f"{size}..{other}{suffix}"]
    elif found := re.fullmatch(rf"({NUMBER}) ?([+-]) ?({NUMBER})", text):
        size, sign, other = found.groups()
        one_sided = f"{size}{suffix} " + (f"+{other}/0" if sign == "+" else f"0/-{other}")
        choices = [f"{size}..{other}{suffix}" if Decimal(other) > Decimal(size) else one_sided]
    elif found := re.fullmatch(rf"({NUMBER}) ?({_SIGNED}) ?({_SIGNED})", text):
        choices = [f"{found[1]}{suffix} {found[2]}/{found[3]}"]
    elif found := re.match(NUMBER, text):
        choices = [f"{found[0]}{suffix} {tolerance}" for tolerance in ("±0.1", "H7", "h6", "ISO 2768-m")]
    else:
        choices = []
    return DesignationError(
        Text("Write a size, a space and both deviations; or two limits; or max or min and one limit."),
        choices,
    )


FAMILY = Family(
    name=Text("Tolerances from a drawing"),
    rank=1000,  # it takes whatever looks like a number
    pattern=pattern(rf"Ø? ?(?P<text>(?=.*\d)(?:{ANY_UNIT}|max|min|[\d.+\-±/÷~≤≥ ])+)"),
    read=read,
    examples=("25 ±0.1", "25 +0.02/-0.01", "24.98..25.02", "max 0.05", "min 17.8 kN", "30° ±0.5"),
)
