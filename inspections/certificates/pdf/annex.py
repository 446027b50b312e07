"""Every reading, as pieces by characteristics."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from inspections.certificates.pdf import typesetting as t
from inspections.certificates.snapshot import Snapshot
from inspections.lots.models import as_entered

MARKS = {"pass": "✓", "fail": "✗", "inconclusive": "?"}
NARROWEST = 66


class Column(NamedTuple):
    head: list[t.Span]
    cells: dict[int, list[t.Span]]  # by piece
    width: float


def annex(pages: t.Pages, snapshot: Snapshot) -> None:
    columns = [column for result in snapshot["results"] for column in _columns(pages, result)]
    if not columns:
        return
    pages.keep(220)
    pages.heading(lambda: _("Annex: all readings"))
    pages.paragraph(pages.say(lambda: _legend(snapshot)))
    serials = snapshot["serials"]
    first = t.wide_enough(40, [(f"{piece} {serial}", t.BODY) for piece, serial in serials.items()])
    for group in _across_the_page(columns, t.WIDTH - first):
        pages.table(
            [*pages.heads(lambda: _("Piece")), *(column.head for column in group)],
            (
                [f"{piece} {serials.get(str(piece), '')}", *(column.cells.get(piece, []) for column in group)]
                for piece in sorted({piece for column in group for piece in column.cells})
            ),
            [first, *(column.width for column in group)],
            right=range(1, len(group) + 1),
            padding=1.2,
        )
        pages.y -= 10


def shown(reading: dict[str, Any]) -> list[t.Span]:
    verdict, value = reading["verdict"], reading["value"]
    if verdict == "pass":
        spans = [(value or MARKS[verdict], t.BODY)]
    else:
        spans = [(f"{MARKS[verdict]} {value or ''}", t.STRONG)]
    entered = as_entered(reading["entered"], reading["in_inches"], reading["wire"])
    return [*spans, (f"({entered})", t.SMALL)] if entered else spans


def _legend(snapshot: Snapshot) -> str:
    legend = _("✓ pass, ✗ fail, ? inconclusive. A number without a mark passes.")
    if any(reading["entered"] for result in snapshot["results"] for reading in result["readings"]):
        legend += " " + _(
            "In brackets: the gauge's own figure, in inches (in) or with wires or balls of diameter ⌀."
        )
    return legend


def _columns(pages: t.Pages, result: dict[str, Any]) -> Iterator[Column]:
    label = " · ".join(filter(None, [result["balloon"], result["symbol"], result["unit"]]))
    name = pages.say({code: Truncator(name).chars(44) for code, name in result["name"].items()}, t.SMALL)
    for place in range(1, result["places"] + 1):
        if cells := {r["piece"]: shown(r) for r in result["readings"] if r["place"] == place}:
            head = f"{label} ({place}/{result['places']})" if result["places"] > 1 else label
            width = t.wide_enough(NARROWEST, [span for cell in cells.values() for span in cell])
            yield Column([(head, t.HEAD), *name], cells, width)


def _across_the_page(columns: list[Column], room: float) -> Iterator[list[Column]]:
    group: list[Column] = []
    for column in columns:
        if group and sum(other.width for other in group) + column.width > room:
            yield group
            group = []
        group.append(column)
    yield group
