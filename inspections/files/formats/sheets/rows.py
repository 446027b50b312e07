"""Reading the rows under the headings, in so far as the three shapes agree."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise, starmap

from inspections.files.formats.collector import Collector, listed
from inspections.files.formats.sheets.features import Features
from inspections.files.formats.sheets.grid import Row
from inspections.files.formats.sheets.headings import Frame, is_decimal
from inspections.files.formats.sheets.roles import piece_named
from inspections.files.formats.sheets.vocabulary import FACTS, LIMITS, NAMING, corners, is_summary, meaning
from inspections.files.formats.text import Text
from inspections.files.formats.units import normal_unit, split_unit
from inspections.files.formats.values import fold, has_digit, is_reading, reading
from standards import ReadingError

_OF_WORDS = {"note", "notes", "remark", "remarks", "comment", "comments", "ghichu"}
_INCONCLUSIVE = {"inconclusive", "chuaketluan"}
_NO_VALUE = {"", "-", "–", "—", "--", "/", "N/A", "n/a"}
_DECIMAL_MARK = re.compile(r"[.,](?=\d+\D*$)")
_LIKE_THOUSANDS = re.compile(r"\D*[1-9]\d{0,2}[.,]\d{3}\D*")
_LACKING = {
    "piece": Text("The row has readings, but names no piece."),
    "characteristic": Text("The row has readings, but names no characteristic."),
}


class RowReader(ABC):
    """The shapes differ in where a cell's piece and characteristic are written."""

    labelled_by: tuple[str, ...] = ("piece", "serial")

    def __init__(self, frame: Frame, roles: list[str], found: Collector, usual_unit: str) -> None:
        self.frame, self.found, self.features = frame, found, Features(found, usual_unit)
        self.values = [index for index, role in enumerate(roles) if role == "value"]
        self.others = [(index, role) for index, role in enumerate(roles) if role not in ("value", "ignore")]
        self.labels = [
            index for index, role in self.others if role in self.labelled_by and frame.column(index)
        ]
        self.labelling = [*self.labels, *range(min(self.values, default=0))]
        self.words_after_values = [
            index + 1
            for index in self.values
            if index + 1 < len(roles) and fold(frame.titles[index + 1]) in _OF_WORDS
        ]
        self.left_out: list[int] = []
        self.units = [split_unit(title)[1] for title in frame.titles]
        self.numbers_pieces: bool | None = None
        self.verdict = roles.index("verdict") if "verdict" in roles else None
        self.checks: set[int] = set()  # rows whose verdict was read as a go/no-go reading
        self.corners = corners(map(self.label, frame.body))
        self.first_cells: dict[str, tuple[int, int]] = {}  # of each piece
        self.marks: set[str] = set()  # the decimal marks of the readings
        self.like_thousands: dict[str, tuple[str, int, int]] = {}  # the first such reading, by its mark
        found.document.pieces_are_serials = {roles[index] for index in self.labels} == {"serial"}

    @abstractmethod
    def read(self, rows: list[Row]) -> None: ...

    def run(self) -> None:
        rows = list(self.rows())
        self.read(rows)
        self.features.report()
        self.report_bare_verdicts(rows)
        self.report_odd_piece()
        if len(self.marks) > 1 and self.like_thousands:
            text, *where = self.like_thousands.get(",") or self.like_thousands["."]
            message = Text(
                "Decimal commas and points are mixed. The mark in “%(text)s” is read as a decimal mark.",
                text=text[:40],
            )
            self.found.warn(message, *where)
        for row in self.frame.above:
            figures = sum(is_decimal(row.cell(index)) for index in self.values)
            label = self.label(row)
            if figures > len(self.values) / 2 and not meaning(label) and (figures > 1 or has_digit(label)):
                self.found.problem(
                    Text("This row looks like readings, but is above the headings."), row.number
                )
        if dashes := {row.cell(index) for row in self.frame.body for index in self.values} & _NO_VALUE - {""}:
            self.found.note(
                Text("Cells that hold %(marks)s are read as blank.", marks=listed(sorted(dashes)))
            )
        if self.left_out:
            self.found.note(
                Text("Rows left out as summaries or remarks: %(rows)s.", rows=listed(self.left_out))
            )

    def report_bare_verdicts(self, rows: list[Row]) -> None:
        """A verdict in a row with no reading may be all that the file says of a failed check."""
        if self.verdict is None:
            return
        asides = set(self.left_out)
        for row in rows:
            text = row.cell(self.verdict)
            if text in _NO_VALUE or row.number in self.checks or self.filled(row):
                continue
            passed = said_to_pass(text)
            is_check = row.number not in asides and not self.describe(row).keys().isdisjoint(NAMING)
            if passed is False or is_check:
                message = Text(
                    "The verdict “%(text)s” has no reading, and was not used. Enter a result for each piece.",
                    text=text[:40],
                )
                self.found.problem(message, row.number, self.verdict + 1, blocking=not passed)

    def report_odd_piece(self) -> None:
        """One name among numbers is more likely a summary than a piece."""
        odd = [piece for piece in self.first_cells if not piece.isdecimal()]
        if len(odd) == 1 and len(self.first_cells) > 2 and not self.found.document.pieces_are_serials:
            self.found.problem(_neither(odd[0]), *self.first_cells[odd[0]])

    def rows(self) -> Iterator[Row]:
        heading = self.frame.heading
        for row in self.frame.body:
            if self.is_heading(row):
                if list(filter(None, row.cells)) != list(filter(None, heading.cells)):
                    self.found.problem(Text("A second table begins here, and was not read."), row.number)
                    return
            elif self.is_too_long(row):
                message = Text(
                    "The row has more cells than there are headings. If it has decimal commas, "
                    "put the numbers in quotation marks or separate the cells with semicolons."
                )
                self.found.problem(message, row.number)
            elif row.cells != heading.cells:
                yield row

    def is_heading(self, row: Row) -> bool:
        if not self.labels or not (label := row.cell(self.labels[0])) or label.isdecimal():
            return False
        heads_pieces = meaning(label) in ("piece", "counter") and "piece" in self.labelled_by
        return label == self.frame.heading.cell(self.labels[0]) or heads_pieces

    def is_too_long(self, row: Row) -> bool:
        """Whether decimal commas split its numbers, even if the halves still fit under the headings."""
        width = len(self.frame.heading.cells)
        if self.frame.sheet.separator != "," or not self.values:
            return False
        if len(row.cells) <= width:
            return any(_are_halves(row.cell(index - 1), row.cell(index)) for index in self.words_after_values)
        cells = row.cells[self.values[0] :]
        if any(row.cells[width:]):
            return any(map(is_reading, cells))
        return any(starmap(_are_halves, pairwise(cells)))

    def label(self, row: Row) -> str:
        """What a row is called, even if that is written in a column with another role."""
        return next(filter(None, map(row.cell, self.labelling)), "")

    def role(self, label: str) -> str:
        """What a row is, if its label is not a piece's."""
        if not label or label.isdecimal() or label in self.corners:
            return ""
        return meaning(label) or ("ignore" if is_summary(label) else "")

    def describe(self, row: Row) -> dict[str, str]:
        """The cells of a row by role, but for its readings."""
        cells: dict[str, str] = {}
        for index, role in self.others:
            if (text := row.cell(index)) not in _NO_VALUE:
                if self.units[index] and role in LIMITS and text[-1].isdigit() and is_reading(text):
                    text = f"{text} {self.units[index]}"
                cells[role] = f"{cells[role]} {text}" if role in cells else text
        return cells

    def filled(self, row: Row) -> list[int]:
        return [index for index in self.values if row.cell(index) not in _NO_VALUE]

    def is_aside(self, row: Row) -> bool:
        """Whether a row among pieces is a summary or a remark. One that may be either is a problem."""
        label = self.label(row)
        role = self.role(label)
        is_odd = label and self.numbers_pieces and not has_digit(label)
        if not (role or is_odd or ":" in label):
            if label and self.labels and self.numbers_pieces is None:
                self.numbers_pieces = has_digit(label)
            return False
        if role in FACTS:
            self.found.fact(role, next(filter(None, row.cells[row.cells.index(label) + 1 :]), ""))
        elif role or not any(is_reading(row.cell(index)) for index in self.values):
            self.left_out.append(row.number)
        elif is_odd:
            self.found.problem(_neither(label), row.number)
        else:
            return False
        return True

    def piece(self, cells: dict[str, str], row: Row) -> str:
        if piece := piece_named(cells["piece"]) if "piece" in cells else cells.get("serial", ""):
            self.found.serial(piece, cells.get("serial", "") if "piece" in cells else "", row.number)
        return piece

    def lacks(self, row: Row, what: str) -> None:
        if self.filled(row):
            self.found.problem(_LACKING[what], row.number)

    def unit(self, cells: dict[str, str]) -> str:
        named = split_unit(cells.get("characteristic", ""))[1]
        return normal_unit(cells.get("unit", "")) or named

    def identify(self, cells: dict[str, str], row: int, index: int, group: str = "") -> str:
        return self.features.identify(cells | {"column unit": self.units[index]}, row, group)

    def pass_over(self, piece: str, feature: str, *, surely: bool = False) -> None:
        if all(role != "place" for _index, role in self.others):
            self.found.pass_over(piece, feature, surely=surely)

    def take_check(self, row: Row, piece: str, feature: str, cells: dict[str, str]) -> None:
        """Record a verdict with no value as a go/no-go reading, unless the characteristic is a size."""
        known, passed = self.found.features[feature], said_to_pass(cells.get("verdict", ""))
        if self.verdict is not None and passed is not None and (known.lower, known.upper) == (None, None):
            self.checks.add(row.number)
            self.take(row, self.verdict, piece, feature, cells)

    def take(self, row: Row, index: int, piece: str, feature: str, cells: dict[str, str]) -> None:
        """Record one cell as a reading."""
        text = row.cells[index]
        try:
            value, unit = (bool(said_to_pass(text)), "") if index == self.verdict else reading(text)
            if isinstance(value, Decimal):
                if mark := _DECIMAL_MARK.search(text):
                    self.marks.add(mark[0])
                    if mark[0] not in self.like_thousands and _LIKE_THOUSANDS.fullmatch(text):
                        self.like_thousands[mark[0]] = text, row.number, index + 1
                unit = unit or self.unit(cells) or self.units[index]
                value = self.features.in_its_unit(feature, value, unit)
            place = _place(cells.get("place", ""))
        except ReadingError as error:
            self.found.problem(error.reason, row.number, index + 1)
            return
        said = cells.get("verdict", "")
        passed = False if said and fold(said) in _INCONCLUSIVE else said_to_pass(said)
        if passed is None and "verdict" in cells:
            self.found.note(
                Text("Some of the file's verdicts are neither pass nor fail, and were not compared.")
            )
        elif passed is False and len(self.values) > 1:  # the file does not say which of them failed
            self.found.document.failed_rows.add(row.number)
            passed = None
        self.first_cells.setdefault(piece, (row.number, index + 1))
        for fact in FACTS:
            if fact in cells:
                self.found.fact(fact, cells[fact])
        self.found.measure(
            piece, feature, value, place=place, passed=passed, row=row.number, column=index + 1
        )


def _neither(label: str) -> Text:
    return Text("“%(text)s” is neither a piece's number nor a known summary.", text=label[:40])


def _are_halves(first: str, second: str) -> bool:
    return first.lstrip("+-").isdecimal() and second.isdecimal()


def _place(text: str) -> int:
    if text and not re.fullmatch("0*[1-9][0-9]{0,5}", text):
        raise ReadingError(Text("The place, “%(text)s”, is not a number from 1 up.", text=text[:40]))
    return int(text or 0)


def said_to_pass(text: str) -> bool | None:
    if not text:
        return None
    if is_reading(text) and isinstance(word := reading(text)[0], bool):
        return word
    return {"passed": True, "accept": True, "failed": False, "reject": False}.get(fold(text))
