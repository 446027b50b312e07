"""What a designation resolves to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

from standards.errors import ReadingError
from standards.numbers import Number, digits, parse_number
from standards.shapes import Shape
from standards.tables import Cell
from standards.text import Text, translate
from standards.verdict import NO_GUARD, Verdict, judge, judge_go_no_go


class Kind(StrEnum):
    MEASURED = "measured"
    ATTRIBUTE = "attribute"
    REFERENCE = "reference"


@dataclass(frozen=True, kw_only=True)
class ThreadForm:
    """What is needed to turn a size over wires, or between balls, into a pitch diameter."""

    pitch: Decimal
    half_angle: Decimal
    internal: bool
    starts: int = 1


@dataclass(frozen=True, kw_only=True)
class Characteristic:
    """One thing to inspect, with its limits and where they come from."""

    key: str
    name: str
    source: str
    kind: Kind = Kind.MEASURED
    unit: str = "mm"
    nominal: Decimal | None = None
    lower: Decimal | None = None
    upper: Decimal | None = None
    unconfirmed: bool = False
    notes: tuple[str, ...] = ()
    natural_zero: bool = False  # a runout or form error
    every_piece: bool = False  # the standard allows no sampling
    destructive: bool = False
    thread: ThreadForm | None = None  # on pitch diameters only
    caveats: tuple[str, ...] = ()  # those of the notes that are about the evidence for the limits
    basis: tuple[Cell, ...] = ()  # the doubted or corrected cells behind the size that deviations start from
    replaces: "Characteristic | None" = None  # the standard's own, where `key=` gave the drawing's limits

    def deviating(self, lower: Decimal | None, upper: Decimal | None) -> Self:
        """The same, measured against these deviations from its nominal size."""
        assert self.nominal is not None
        return replace(
            self,
            kind=Kind.MEASURED,
            lower=None if lower is None else self.nominal + lower,
            upper=None if upper is None else self.nominal + upper,
        )

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def resting_on(self, *cells: Cell) -> Self:
        """The same, with the doubts and corrections of the cells that its size was made from."""
        noted = tuple(cell for cell in cells if cell.note)
        return replace(self.toleranced_by(*noted), basis=self.basis + noted) if noted else self

    def toleranced_by(self, *cells: Cell) -> Self:
        """As `resting_on`, for cells that bear on the tolerance but not on the nominal size."""
        caveats = tuple(dict.fromkeys(c.note for c in cells if c.note and c.note not in self.caveats))
        if not caveats:
            return self
        return replace(
            self,
            unconfirmed=self.unconfirmed or any(cell.unconfirmed for cell in cells),
            notes=self.notes + caveats,
            caveats=self.caveats + caveats,
        )

    def judge(self, reading: Number, uncertainty: Number | None = None) -> Verdict:
        """The verdict on a reading; with an expanded `uncertainty`, by guarded acceptance."""
        if self.kind == Kind.ATTRIBUTE:
            return judge_go_no_go(str(reading))
        value = parse_number(reading)
        guard = NO_GUARD if uncertainty is None else parse_number(uncertainty)
        if guard < 0:
            raise ReadingError(Text("An uncertainty cannot be negative."))
        if self.kind == Kind.REFERENCE:
            return Verdict.UNJUDGED
        return judge(value, self.lower, self.upper, uncertainty=guard, natural_zero=self.natural_zero)

    def as_json(self, language: str = "en") -> dict[str, Any]:
        return {
            "key": self.key,
            "name": translate(self.name, language),
            "kind": self.kind.value,
            "unit": self.unit,
            "nominal": digits(self.nominal),
            "lower": digits(self.lower),
            "upper": digits(self.upper),
            "source": translate(self.source, language),
            "unconfirmed": self.unconfirmed,
            "notes": [translate(note, language) for note in self.notes],
        }


def reference(key: str, name: str, source: str, nominal: Decimal, unit: str = "mm") -> Characteristic:
    """A size that is shown but not judged, until `deviating` gives it limits."""
    return Characteristic(key=key, name=name, source=source, kind=Kind.REFERENCE, nominal=nominal, unit=unit)


def attribute(key: str, name: str, source: str, *notes: str) -> Characteristic:
    """A go/no-go check."""
    return Characteristic(key=key, name=name, source=source, kind=Kind.ATTRIBUTE, unit="", notes=notes)


@dataclass(frozen=True, kw_only=True)
class Specification(Mapping[str, Characteristic]):
    """The characteristics of one designation, by key. `designation` is its canonical name."""

    designation: str
    standard: str  # empty for a plain tolerance, which cites none
    characteristics: tuple[Characteristic, ...]
    notes: tuple[str, ...] = ()
    shape: Shape | None = None
    cites: tuple[str, ...] = ()  # standards that may follow it, besides those of its whole family

    def __getitem__(self, key: str) -> Characteristic:
        return {characteristic.key: characteristic for characteristic in self.characteristics}[key]

    def __iter__(self) -> Iterator[str]:
        return (characteristic.key for characteristic in self.characteristics)

    def __len__(self) -> int:
        return len(self.characteristics)

    def as_json(self, language: str = "en") -> dict[str, Any]:
        return {
            "designation": self.designation,
            "standard": self.standard,
            "notes": [translate(note, language) for note in self.notes],
            "characteristics": [characteristic.as_json(language) for characteristic in self.characteristics],
        }
