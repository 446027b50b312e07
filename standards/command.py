"""`gaugebook limits DESIGNATION`. Needs no Django."""

import argparse
import json
import sys
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Table

from standards.designation import resolve
from standards.errors import DesignationError
from standards.listing import HEADINGS, UNCONFIRMED, Listing
from standards.text import LANGUAGES, translate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("designation", nargs="+", help='such as M12-6AZ, 25H7/g6 or "sprocket 16B-1 z19"')
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--language", choices=LANGUAGES, default="en")


def run(arguments: argparse.Namespace) -> int:
    try:
        specification = resolve(" ".join(arguments.designation))
    except DesignationError as error:
        _write(error.message(arguments.language) + "\n", sys.stderr)
        return 2
    if arguments.json:
        print(json.dumps(specification.as_json(arguments.language), indent=2))
    else:
        _write(_render(Listing.of(specification, arguments.language), arguments.language), sys.stdout)
    return 0


def _render(listing: Listing, language: str) -> str:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for column, heading in HEADINGS.items():
        figure = column in ("nominal", "lower", "upper")
        words = translate(heading, language)
        table.add_column(
            "\n".join(words.rsplit(" ", 1)) if column in ("lower", "upper") else words,
            justify="right" if figure else "left",
            no_wrap=figure or column == "key",
            overflow="fold",
        )
    for line in listing.lines:
        marks = [*line.marks, translate(UNCONFIRMED, language).upper()] if line.unconfirmed else line.marks
        name = " ".join([line.name, *(f"({mark})" for mark in marks), *(f"[{n}]" for n in line.notes)])
        table.add_row(line.key, name, line.nominal, line.lower, line.upper, line.unit, line.source)

    # Never narrower than the figures need, or rich would cut digits off.
    console = Console(markup=False, emoji=False, highlight=False, width=max(Console().width, 100))
    with console.capture() as capture:
        console.print(f"{listing.designation}  {listing.standard}".strip(), style="bold")
        console.print(table)
        for number, note in enumerate(listing.footnotes, start=1):
            console.print(f"[{number}] {note}")
        for note in listing.notes:
            console.print(note)
    return capture.get()


def _write(text: str, stream: TextIO) -> None:
    """Escape what the console's encoding lacks, rather than fail on it."""
    encoding = stream.encoding or "utf-8"
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
