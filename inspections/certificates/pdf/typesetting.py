"""Text and tables, set down A4 pages in one or two languages.

It draws on ReportLab's canvas. Platypus took several times as long, and reads people's text as markup.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from io import BytesIO
from itertools import accumulate
from typing import NamedTuple

from django.utils.translation import gettext as _
from reportlab import rl_config
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from inspections.common import font
from inspections.common.font import BOLD, REGULAR
from inspections.common.text import Wording, in_every_language

pdfmetrics.registerFont(font.load(REGULAR))
pdfmetrics.registerFont(font.load(BOLD))
rl_config.canvas_basefontname = REGULAR  # or Helvetica slips in, unembedded
rl_config.useA85 = 0

MARGIN, TOP, BOTTOM, PADDING = 16 * mm, A4[1] - 14 * mm, 20 * mm, 4
WIDTH = A4[0] - 2 * MARGIN
INK, ACCENT, MUTED, RULE, TINT = "#000000", "#14507a", "#4a525b", "#b4bcc4", "#eaeff4"


class Style(NamedTuple):
    size: float
    face: str = REGULAR
    colour: str = INK


SMALL, BODY = Style(6.8), Style(7.8)
LABEL, STRONG, HEAD = Style(6.8, colour=MUTED), Style(7.8, BOLD), Style(6.8, BOLD)
LEADING = 1.3

Span = tuple[str, Style]  # it starts on a line of its own
Cell = str | list[Span]
Words = Wording | Callable[[], object]


@lru_cache(20_000)
def width_of(text: str, style: Style) -> float:
    return pdfmetrics.stringWidth(text, style.face, style.size)


def _wrap(text: str, style: Style, room: float) -> Iterator[Span]:
    for paragraph in filter(str.strip, text.splitlines()):
        line = ""
        for word in paragraph.split():
            if width_of(joined := f"{line} {word}".lstrip(), style) <= room:
                line = joined
                continue
            if line:
                yield line, style
            while len(word) > 1 and width_of(word, style) > room:
                fits = sum(end <= room for end in accumulate(width_of(letter, style) for letter in word)) or 1
                yield word[:fits], style
                word = word[fits:]
            line = word
        yield line, style


def _lines(cell: Cell, room: float) -> list[Span]:
    spans = [(cell, BODY)] if isinstance(cell, str) else cell
    return [line for text, style in spans for line in _wrap(text, style, room)]


def _height(lines: Iterable[Span]) -> float:
    return LEADING * sum(style.size for _text, style in lines)


class Pages:
    """A PDF that is filled from the top down. `y` is where the next thing goes."""

    def __init__(
        self, languages: Sequence[str], *, title: Words, author: str, watermark: Words | None = None
    ):
        self.languages, self.watermark, self._output = languages, watermark, BytesIO()
        self.canvas = Canvas(self._output, A4, initialFontName=REGULAR, lang=languages[0])
        self.canvas.setTitle(self.inline(title))
        self.canvas.setAuthor(author)
        self.canvas.setSubject("")
        self.canvas.setCreator("Gaugebook")
        self._head: Callable[[], None] | None = None
        self._style: Style | None = None
        self._start_page()

    def worded(self, words: Words) -> list[str]:
        wording = in_every_language(words) if callable(words) else words
        return list(dict.fromkeys(filter(None, (wording[code] for code in self.languages))))

    def say(self, words: Words, style: Style = BODY) -> list[Span]:
        """The first language, then the second below it in grey."""
        second = Style(style.size, REGULAR, MUTED)
        return [(text, second if n else style) for n, text in enumerate(self.worded(words))]

    def inline(self, words: Words) -> str:
        return " / ".join(self.worded(words))

    def keep(self, height: float) -> None:
        """Turn the page, unless this much room is left on it."""
        if self.y - height < BOTTOM:
            self._end_page()
            self._start_page()
            if self._head:
                self._head()

    def rule(self, colour: str = ACCENT, weight: float = 0.8, width: float = WIDTH) -> None:
        self.canvas.setStrokeColor(_colour(colour))
        self.canvas.setLineWidth(weight)
        self.canvas.line(MARGIN, self.y, MARGIN + width, self.y)

    def heading(self, words: Words) -> None:
        self.y -= 6
        self.keep(90)  # itself, and what a table keeps
        self.paragraph([(self.inline(words), Style(9, BOLD, ACCENT))])

    def paragraph(self, cell: Cell) -> None:
        self.row([cell], [WIDTH], padding=2)

    def row(
        self,
        cells: Sequence[Cell],
        widths: Sequence[float],
        *,
        right: Sequence[int] = (),
        padding: float = 3,
        tint: bool = False,
    ) -> None:
        """Cells side by side. Only a very tall row is split between pages."""
        columns = [_lines(cell, width - 2 * PADDING) for cell, width in zip(cells, widths, strict=True)]
        while True:
            height = max(map(_height, columns)) + 2 * padding
            self.keep(height if height < 300 else 60)
            height = min(height, self.y - BOTTOM)
            if tint:
                self.canvas.setFillColor(_colour(TINT))
                self.canvas.rect(MARGIN, self.y - height, sum(widths), height, stroke=0, fill=1)
            for n, edge in enumerate(accumulate(widths, initial=MARGIN)):
                if n < len(columns):
                    x = edge + widths[n] - PADDING if n in right else edge + PADDING
                    columns[n] = self._set(columns[n], x, self.y - padding, right=n in right)
            self.y -= height
            if not any(columns):
                return

    def table(
        self,
        head: Sequence[Cell],
        rows: Iterable[Sequence[Cell]],
        widths: Sequence[float],
        *,
        right: Sequence[int] = (),
        padding: float = 3,
    ) -> None:
        """Ruled rows, under a head that is repeated on each page."""

        def set_head() -> None:
            self.row(head, widths, right=right, tint=True)
            self.rule(width=sum(widths))

        self.keep(70)
        set_head()
        self._head = set_head
        for cells in rows:
            self.row(cells, widths, right=right, padding=padding)
            self.rule(RULE, 0.4, sum(widths))
        self._head = None

    def heads(self, *labels: Words) -> list[Cell]:
        return [self.say(label, HEAD) for label in labels]

    def _set(self, lines: list[Span], x: float, top: float, *, right: bool = False) -> list[Span]:
        """Set the lines that fit on this page, and return the rest."""
        for n, (text, style) in enumerate(lines):
            top -= style.size * LEADING
            if top < BOTTOM - 0.01:
                return lines[n:]
            if style != self._style:
                self._style = style
                self._text.setFont(style.face, style.size, 0)
                self._text.setFillColor(_colour(style.colour))
            self._text.setTextOrigin(x - width_of(text, style) if right else x, top + 0.3 * style.size)
            self._text.textLine(text)
        return []

    def _start_page(self) -> None:
        self.y, self._text, self._style = TOP, self.canvas.beginText(), None

    def _end_page(self) -> None:
        canvas = self.canvas
        canvas.drawText(self._text)
        canvas.doForm(f"footer{canvas.getPageNumber()}")  # filled in last, when the pages can be counted
        if self.watermark:
            canvas.setFont(BOLD, 34)
            canvas.setFillGray(0.3, alpha=0.16)
            canvas.rotate(50)
            for n, words in enumerate(self.worded(self.watermark)):
                canvas.drawCentredString(510, 60 - 50 * n, words.upper())
        canvas.showPage()

    def finish(self, footer: str) -> bytes:
        self._end_page()
        canvas, pages = self.canvas, self.canvas.getPageNumber() - 1
        for page in range(1, pages + 1):
            canvas.beginForm(f"footer{page}")
            self.y = 17 * mm
            self.rule(RULE, 0.4)
            canvas.setFont(REGULAR, LABEL.size)
            canvas.setFillColor(_colour(MUTED))
            count = self.inline(partial(_page_of, page, pages))
            canvas.drawRightString(MARGIN + WIDTH - PADDING, 13 * mm, count)
            for n, (line, _style) in enumerate(_wrap(footer, LABEL, WIDTH - width_of(count, LABEL) - 20)):
                canvas.drawString(MARGIN + PADDING, 13 * mm - 9 * n, line)
            canvas.endForm()
        canvas.save()
        return self._output.getvalue()


def shares(*parts: float) -> list[float]:
    """The page's width, in these proportions."""
    return [WIDTH * part / sum(parts) for part in parts]


def wide_enough(least: float, spans: Iterable[Span]) -> float:
    """For a column that must not wrap: half a number reads as another number."""
    return min(max([least, *(width_of(*span) + 2 * PADDING + 1 for span in spans)]), 170)


_colour = lru_cache(colors.HexColor)


def _page_of(page: int, pages: int) -> str:
    return _("Page %(page)s of %(pages)s") % {"page": page, "pages": pages}
