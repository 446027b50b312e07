"""A specification laid out for reading in one language, with each note given once as a footnote."""

from dataclasses import dataclass
from typing import Self

from standards.numbers import digits
from standards.specification import Characteristic, Kind, Specification
from standards.text import Text, translate

HEADINGS = {
    "key": Text("Key"),
    "name": Text("Characteristic"),
    "nominal": Text("Nominal"),
    "lower": Text("Lower limit"),
    "upper": Text("Upper limit"),
    "unit": Text("Unit"),
    "source": Text("Source"),
}
UNCONFIRMED = Text("unconfirmed")


@dataclass(frozen=True, kw_only=True)
class Line:
    key: str
    name: str
    nominal: str
    lower: str
    upper: str
    unit: str
    source: str
    kind: Kind
    unconfirmed: bool
    marks: list[str]
    notes: list[int]  # numbers of footnotes, from 1


@dataclass(frozen=True, kw_only=True)
class Listing:
    designation: str
    standard: str
    lines: list[Line]
    footnotes: list[str]
    notes: list[str]

    @classmethod
    def of(cls, specification: Specification, language: str) -> Self:
        ordered = sorted(specification.characteristics, key=lambda each: each.kind == Kind.REFERENCE)
        footnotes = list(dict.fromkeys(note for each in ordered for note in each.notes))
        return cls(
            designation=specification.designation,
            standard=specification.standard,
            lines=[_line(each, footnotes, language) for each in ordered],
            footnotes=[translate(note, language) for note in footnotes],
            notes=[translate(note, language) for note in specification.notes],
        )


def _line(each: Characteristic, footnotes: list[str], language: str) -> Line:
    marks = {
        Text("go/no-go"): each.kind == Kind.ATTRIBUTE,
        Text("for reference"): each.kind == Kind.REFERENCE,
        Text("every piece"): each.every_piece,
        Text("destructive"): each.destructive,
    }
    return Line(
        key=each.key,
        name=translate(each.name, language),
        nominal=digits(each.nominal) or "",
        lower=digits(each.lower) or "",
        upper=digits(each.upper) or "",
        unit=each.unit,
        source=translate(each.source, language),
        kind=each.kind,
        unconfirmed=each.unconfirmed,
        marks=[translate(mark, language) for mark, applies in marks.items() if applies],
        notes=sorted(footnotes.index(note) + 1 for note in each.notes),
    )
