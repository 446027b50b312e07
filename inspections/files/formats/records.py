"""What every reader yields and every writer takes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from inspections.files.formats.text import Text
from standards import InputError


class FileError(InputError):
    """A file that cannot be used at all."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Feature:
    """A characteristic as the file has it."""

    id: str  # unique in the file, and the same in the next file of that part: a mapping is remembered by it
    name: str
    key: str = ""
    balloon: str = ""
    unit: str = ""  # mm, in, µm, °, kN and so on; empty if the file does not say
    unit_is_assumed: bool = False  # it is that of the whole sheet, and nothing says so of this feature
    attribute: bool = False
    nominal: Decimal | None = None
    lower: Decimal | None = None
    upper: Decimal | None = None
    natural_zero: bool = False
    designation: str = ""  # what the limits were resolved from, if the file gave one


@dataclass(frozen=True, kw_only=True, slots=True)
class Measurement:
    piece: str  # its number or serial number
    feature: str  # its id
    value: Decimal | bool  # in the feature's unit; True is a go
    place: int = 1
    passed_in_file: bool | None = None
    inconclusive: bool = False  # only an export says so
    row: int = 0  # counted from 1; 0 where the format has none
    column: int = 0


@dataclass(frozen=True)
class Problem:
    """One that is `blocking` means that some of the file was not understood."""

    message: str
    row: int = 0
    column: int = 0
    blocking: bool = True


@dataclass(frozen=True, kw_only=True)
class Layout:
    """How a sheet is read. What is left empty is worked out from the sheet."""

    sheet: str = ""
    heading_row: int = 0
    shape: str = ""
    roles: Mapping[str, str] = field(default_factory=dict)  # by column heading
    unit: str = ""  # of lengths for which the sheet states none
    expected: Sequence[str] = ()  # keys and names of characteristics: a column so headed holds readings


@dataclass(frozen=True, kw_only=True)
class Table:
    """How a sheet was read, so that a person can check and correct it."""

    sheets: list[str]
    layout: Layout  # complete, with a role for each column in order
    first_rows: list[list[str]]  # from the heading row on


@dataclass(kw_only=True)
class Document:
    format: str
    features: list[Feature] = field(default_factory=list)
    measurements: list[Measurement] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # how it was read: encoding, separator, rows left out
    names_pieces: bool = True  # if not, they are numbered from 1 in the order of the file
    pieces_are_serials: bool = False  # the file calls their names serial numbers, however small
    needs_unit: bool = False  # a machine's file that states none, so that a person must
    serials: dict[str, str] = field(default_factory=dict)  # by piece, where the file has both
    part: str = ""
    revision: str = ""
    lot: str = ""
    order: str = ""
    table: Table | None = None
    pieces: list[str] = field(default_factory=list)  # in the order of the file, measured or not
    failed_rows: set[int] = field(default_factory=set)  # rows of several readings that the file marks failed
    failed_pieces: set[str] = field(default_factory=set)  # those that it marks failed as a whole
    unread_columns: list[str] = field(default_factory=list)  # that may be pieces
    unread_sheets: list[str] = field(default_factory=list)  # other sheets that seem to hold readings

    def places(self) -> Counter[str]:
        """The most that a piece has, by feature."""
        places = Counter[str]()
        for measurement in self.measurements:
            places[measurement.feature] = max(places[measurement.feature], measurement.place)
        return places


def column_letters(column: int) -> str:
    """As a spreadsheet names its columns: 1 is A, and 27 is AA."""
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


def describe(problem: Problem) -> Text:
    """The message, after the place where a user will find its cause."""
    row, message = problem.row, problem.message
    if row and problem.column:
        column = column_letters(problem.column)
        return Text("Row %(row)s, column %(column)s: %(message)s", row=row, column=column, message=message)
    if row:
        return Text("Row %(row)s: %(message)s", row=row, message=message)
    return message if isinstance(message, Text) else Text("%(message)s", message=message)
