"""A row per piece, per reading or per characteristic."""

import re
from collections import Counter

from inspections.files.formats.sheets.grid import Row
from inspections.files.formats.sheets.headings import is_decimal
from inspections.files.formats.sheets.roles import piece_in, piece_named
from inspections.files.formats.sheets.rows import RowReader, said_to_pass
from inspections.files.formats.sheets.vocabulary import (
    BOUNDS,
    FACTS,
    LIMITS,
    NAMING,
    PROPERTIES,
    corners,
    meaning,
)
from inspections.files.formats.text import Text
from inspections.files.formats.units import known_unit


class ByPiece(RowReader):
    def read(self, rows: list[Row]) -> None:
        columns = {index: {"characteristic": self.frame.titles[index]} for index in self.values}
        for row in self.frame.above:
            # A lone unit or standard belongs to the title block, and not to the column that it stands over.
            role = meaning(self.label(row))
            spans = role in ("unit", "spec") and len(self.filled(row)) >= min(2, len(columns))
            if spans or role in ("nominal", "min", "max", *BOUNDS):
                self.take_property(row, columns, leading=True)
        pieces: list[Row] = []
        for row in rows:
            if not self.take_property(row, columns, leading=not pieces) and not self.is_aside(row):
                pieces.append(row)
        for cells in columns.values():
            if "key" in cells and (numbered := re.fullmatch(r"(\S+)\. (.+)", cells["characteristic"])):
                cells["balloon"], cells["characteristic"] = numbered.groups()  # as on a blank sheet
        self.found.document.names_pieces = bool(self.labels)
        heading = self.frame.heading.number
        features = {index: self.identify(cells, heading, index) for index, cells in columns.items()}
        uses = Counter(features.values())
        repeats = Counter(piece_named(row.cell(self.labels[0])) for row in pieces if self.labels)
        for number, row in enumerate(pieces, start=1):
            cells, filled = self.describe(row), set(self.filled(row))
            piece = self.piece(cells, row) if self.labels else str(number)
            if not piece:
                self.lacks(row, "piece")
                continue
            for index, feature in features.items():
                if index in filled:
                    self.take(row, index, piece, feature, columns[index] | cells)
                elif repeats[piece] > 1 or (filled and uses[feature] > 1):
                    self.pass_over(piece, feature, surely=uses[feature] > 1)

    def take_property(self, row: Row, columns: dict[int, dict[str, str]], *, leading: bool) -> bool:
        """Take a row of limits or units as describing the columns, if it is one."""
        label = self.label(row)
        role = self.role(label)
        if leading and not label and (filled := self.filled(row)):
            role = "unit" if all(known_unit(row.cells[index]) for index in filled) else ""
        elif leading:
            role = {"min": "lower", "max": "upper"}.get(role, role)
        if role not in PROPERTIES:
            return False
        for index in self.filled(row):
            text = row.cells[index]
            if role == "minus_tolerance":
                text = text.lstrip("-−")
            if columns[index].setdefault(role, text) != text:
                self.found.problem(Text("“%(text)s” is given twice.", text=label), row.number, index + 1)
        return True


class ByReading(RowReader):
    def read(self, rows: list[Row]) -> None:
        self.found.document.names_pieces = bool(self.labels)
        named = any(role in NAMING for _, role in self.others)
        repeats: Counter[tuple[str, str | None]] = Counter()
        piece = ""
        carries_on = any(not any(map(row.cell, self.labels)) and self.filled(row) for row in rows)
        for row in rows:
            cells, filled = self.describe(row), self.filled(row)
            if any(map(row.cell, self.labels)) and self.is_aside(row):
                continue
            if not named:
                cells["characteristic"] = self.frame.titles[self.values[0]]
            if own := self.piece(cells, row):
                piece = own
            if cells.keys().isdisjoint(NAMING):
                self.lacks(row, "characteristic")
            elif not own and _is_remark(row, cells, filled):
                self.left_out.append(row.number)
            elif self.labels and not piece:
                self.lacks(row, "piece")
            elif filled or own or not cells.keys().isdisjoint(("verdict", *LIMITS)):
                feature = self.identify(cells, row.number, self.values[0])
                if not self.labels:  # each time that a characteristic comes again, it is the next piece's
                    repeats[feature, cells.get("place")] += 1
                    piece = str(repeats[feature, cells.get("place")])
                elif filled and not own:
                    self.found.note(Text("A row that names no piece is read as of the piece above it."))
                for index in filled:
                    self.take(row, index, piece, feature, cells)
                if own and not filled and "verdict" not in cells:
                    self.pass_over(piece, feature)
                if not filled and named and (own or carries_on or not self.labels):
                    self.take_check(row, piece, feature, cells)


class ByCharacteristic(RowReader):
    labelled_by = NAMING

    def read(self, rows: list[Row]) -> None:
        pieces = {index: piece_in(self.frame.titles[index]) for index in self.values}
        names = corners(pieces.values())
        if not all(piece and (not meaning(piece) or piece in names) for piece in pieces.values()):
            pieces = {index: str(number) for number, index in enumerate(self.values, start=1)}
            self.found.document.names_pieces = False
        self.found.pieces |= dict.fromkeys(pieces.values())
        uses = Counter(map(self.label, rows))
        group, previous = "", self.frame.heading.number
        for row in rows:
            cells, filled, label = self.describe(row), self.filled(row), self.label(row)
            stands_apart = row.number > previous + 1 or (row is rows[0] and len(cells) < len(self.others))
            previous = row.number
            if _is_remark(row, cells | {"characteristic": label}, filled):
                self.take_remark(row, meaning(label), {pieces[index]: row.cells[index] for index in filled})
            elif cells.keys().isdisjoint(NAMING):
                self.lacks(row, "characteristic")
            elif stands_apart and not filled and len(cells) == 1:
                group = label  # a heading, such as the hole that the next rows belong to
            else:
                first = self.values[0] if self.values else 0
                feature = self.identify(cells, row.number, first, group if uses[label] > 1 else "")
                for index in filled:
                    self.take(row, index, pieces[index], feature, cells)
                if uses[label] > 1 and (filled or "verdict" not in cells):
                    for index in pieces.keys() - filled:
                        self.pass_over(pieces[index], feature)
                if not filled and len(pieces) == 1:
                    self.take_check(row, pieces[first], feature, cells)

    def take_remark(self, row: Row, role: str, by_piece: dict[str, str]) -> None:
        if role not in ("serial", "verdict", "result", *FACTS):
            self.left_out.append(row.number)
        for piece, text in by_piece.items():
            if role == "serial":
                self.found.serial(piece, text, row.number)
            elif role in FACTS:
                self.found.fact(role, text)
            elif role in ("verdict", "result") and said_to_pass(text) is False:
                self.found.document.failed_pieces.add(piece)


def _is_remark(row: Row, cells: dict[str, str], filled: list[int]) -> bool:
    """Whether a row among characteristics holds serial numbers, dates, signatures or the like."""
    role = meaning(cells.get("characteristic", ""))
    if role not in ("serial", "ignore", "verdict", "result", *FACTS) or not cells.keys().isdisjoint(
        ("key", *LIMITS)
    ):
        return False
    return role == "serial" or not any(is_decimal(row.cells[index]) for index in filled)


READERS: dict[str, type[RowReader]] = {
    "pieces": ByPiece,
    "readings": ByReading,
    "characteristics": ByCharacteristic,
}
