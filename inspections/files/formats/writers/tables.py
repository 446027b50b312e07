"""Inspections and lists as xlsx and CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from itertools import chain
from typing import Any

from inspections.files.formats.records import Document, Measurement
from inspections.files.formats.sheets.vocabulary import FACTS, ROLES
from inspections.files.formats.text import Text
from inspections.files.formats.values import FLOAT_DIGITS
from standards.text import translate

Cell = str | int | Decimal | date | None

HEADING_STYLE = {"bold": True, "bg_color": "#E9EDF2", "bottom": 1}
WORDS = {True: Text("Pass"), False: Text("Fail")}
_COLUMNS = ("piece", "serial", "balloon", "key", "characteristic", "place", "value", "unit")
_COLUMNS_OF_LIMITS = ("nominal", "lower", "upper", "verdict")


def write_table(headings: Sequence[str], rows: Iterable[Sequence[Cell]], suffix: str) -> bytes:
    return _write([], headings, rows, suffix)


def write_sheet(document: Document, suffix: str, language: str) -> bytes:
    """An inspection, a row per reading, under a title block that names its lot."""
    features = {feature.id: feature for feature in document.features}
    names = {feature.id: translate(feature.name, language) for feature in document.features}
    words = {passed: translate(word, language) for passed, word in WORDS.items()}

    def verdict(each: Measurement) -> Cell:
        if each.inconclusive:
            return translate(Text("Inconclusive"), language)
        return None if each.passed_in_file is None else words[each.passed_in_file]

    def rows() -> Iterator[Sequence[Cell]]:
        for each in document.measurements:
            feature = features[each.feature]
            yield (
                *(_piece(each.piece), document.serials.get(each.piece)),
                *(feature.balloon, feature.key or feature.id, names[feature.id], each.place),
                words[each.value] if isinstance(each.value, bool) else each.value,
                *(feature.unit, feature.nominal, feature.lower, feature.upper),
                verdict(each),
            )
        measured = {each.piece for each in document.measurements}
        yield from (
            (_piece(piece), serial) for piece, serial in document.serials.items() if piece not in measured
        )

    labels = ROLES | {"value": Text("Value")}
    headings = [translate(labels[role], language) for role in (*_COLUMNS, *_COLUMNS_OF_LIMITS)]
    facts = [
        (translate(ROLES[fact], language), value) for fact in FACTS if (value := getattr(document, fact))
    ]
    return _write([*facts, ()] if facts else [], headings, rows(), suffix)


def _piece(piece: str) -> Cell:
    return int(piece) if piece.isdecimal() and len(piece) < 10 and str(int(piece)) == piece else piece


def _write(
    title: Sequence[Sequence[Cell]], headings: Sequence[str], rows: Iterable[Sequence[Cell]], suffix: str
) -> bytes:
    if suffix == "csv":
        text = io.StringIO()
        csv.writer(text).writerows(map(_csv_cell, row) for row in chain(title, [headings], rows))
        return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles Vietnamese
    target = io.BytesIO()
    with worksheet(target) as page:
        for number, row in enumerate(title):
            page.write_row(number, row)
        top = last = len(title)
        page.write_row(top, headings, **HEADING_STYLE)
        widths = [len(heading) + 4 for heading in headings]
        for last, row in enumerate(rows, start=top + 1):
            page.write_row(last, row)
            if last < 1000:
                for column, cell in enumerate(row):
                    widths[column] = max(widths[column], len(str(cell or "")) + 2)
        for column, width in enumerate(widths):
            page.sheet.set_column(column, column, min(width, 50))
        page.sheet.freeze_panes(top + 1, 0)
        page.sheet.repeat_rows(top)
        page.sheet.fit_to_pages(1, 0)
        page.sheet.autofilter(top, 0, last, len(headings) - 1)
    return target.getvalue()


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, str) and (
        cell.lstrip().startswith(tuple("=+-@'＝＋－＠")) or cell.startswith(("\t", "\r"))
    ):
        return f"'{cell}"
    return cell


class Page:
    """A worksheet on which text stays text, and a number shows the digits that it has."""

    def __init__(self, workbook: Any) -> None:
        self.sheet = workbook.add_worksheet()
        self.style = cache(lambda **properties: workbook.add_format(properties))

    def write_row(self, row: int, cells: Iterable[Cell], **style: object) -> None:
        for column, cell in enumerate(cells):
            self.write(row, column, cell, **style)

    def write(self, row: int, column: int, cell: Cell, **style: object) -> None:
        if isinstance(cell, Decimal | int):
            digits = f"{Decimal(cell):f}"
            if len(digits.replace(".", "").lstrip("-0")) <= FLOAT_DIGITS:
                shown = f"0.{'0' * len(digits.partition('.')[2])}".rstrip(".")
                self.sheet.write_number(row, column, float(cell), self.style(num_format=shown, **style))
                return
            cell = digits  # a float would lose some of them
        if isinstance(cell, date):
            shown = "yyyy-mm-dd hh:mm" if isinstance(cell, datetime) else "yyyy-mm-dd"
            self.sheet.write_datetime(row, column, cell, self.style(num_format=shown, **style))
        elif cell:
            self.sheet.write_string(row, column, str(cell), self.style(**style))
        elif style:
            self.sheet.write_blank(row, column, None, self.style(**style))


@contextmanager
def worksheet(target: io.BytesIO) -> Iterator[Page]:
    """A workbook of one A4 sheet, whose rows must be written in order."""
    from xlsxwriter import Workbook  # slow to import, and `gaugebook judge` has no use for it

    with Workbook(target, {"constant_memory": True, "remove_timezone": True}) as workbook:
        page = Page(workbook)
        page.sheet.set_paper(9)
        page.sheet.set_landscape()
        page.sheet.set_footer("&C&P / &N")
        yield page
