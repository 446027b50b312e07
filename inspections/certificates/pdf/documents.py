"""The three documents, each set from a snapshot alone."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from inspections.certificates.pdf import sections, statements
from inspections.certificates.pdf import typesetting as t
from inspections.certificates.pdf.annex import annex, shown
from inspections.certificates.pdf.letterhead import fact, letterhead
from inspections.certificates.snapshot import Snapshot


def certificate_pdf(snapshot: Snapshot) -> bytes:
    """A snapshot with no number is a preview, and is marked as one on every page."""
    number, lot = snapshot["number"], snapshot["lot"]
    pages = _open(snapshot, snapshot["title"], watermark=None if number else lambda: _("Preview"))
    covered = (
        (lambda: _("Released quantity")) if snapshot["concession"] else (lambda: _("Certified quantity"))
    )
    sections.particulars(pages, snapshot, fact(pages, covered, lot["certified_quantity"]))
    sections.statement(pages, partial(statements.statement, snapshot))
    sections.signatories(pages, snapshot)
    _evidence(pages, snapshot)
    address = snapshot["verification"]["address"] if number else ""
    return pages.finish(" · ".join(filter(None, [number, lot["number"], address])))


def inspection_report_pdf(snapshot: Snapshot) -> bytes:
    pages = _open_report(snapshot, lambda: _("Inspection report"))
    _evidence(pages, snapshot)
    return _finish_report(pages, snapshot)


def first_article_pdf(snapshot: Snapshot, piece: int) -> bytes:
    results = sorted(snapshot["results"] + snapshot["references"], key=_balloon_order)

    def rows() -> Iterator[list[t.Cell]]:
        for result in results:
            readings = [reading for reading in result["readings"] if reading["piece"] == piece]
            yield [
                result["balloon"],
                sections.name_of(pages, result),
                sections.requirement_of(pages, result),
                _result_of_piece(pages, result, piece, readings),
                ", ".join(dict.fromkeys(reading["gauge"] for reading in readings if reading["gauge"])) or "–",
                _nonconformance(pages, snapshot, result),
            ]

    pages = _open_report(snapshot, lambda: _("First-article report"))
    serial = snapshot["serials"].get(str(piece))
    pages.heading(lambda: f"{_('Piece')} {piece}")
    if serial:
        pages.paragraph(f"{pages.inline(lambda: _('Serial number'))}: {serial}")
    head = pages.heads(
        *(lambda: _("No."), lambda: _("Characteristic"), lambda: _("Requirement and source")),
        *(lambda: _("Result"), lambda: _("Gauge"), lambda: _("Nonconformance")),
    )
    balloon = t.wide_enough(27, ((result["balloon"], t.BODY) for result in results))
    value = t.wide_enough(76, (span for result in results for r in result["readings"] for span in shown(r)))
    prose = t.WIDTH - balloon - value - 60 - 88
    pages.table(head, rows(), [balloon, prose * 0.47, prose * 0.53, value, 60, 88])
    sections.gauges(pages, snapshot)
    sections.remarks(pages, snapshot)
    return _finish_report(pages, snapshot)


def _balloon_order(result: dict[str, Any]) -> list[tuple[int, str]]:
    """2 before 10, and 4.2 before 4.10."""
    return [(len(part) if part.isdigit() else 9, part) for part in re.split(r"(\d+)", result["balloon"])]


def _result_of_piece(
    pages: t.Pages, result: dict[str, Any], piece: int, readings: list[dict[str, Any]]
) -> list[t.Span]:
    if result["kind"] == "reference":
        return pages.say(lambda: _("For reference"), t.SMALL)
    if piece > result["sample"]:
        return pages.say(lambda: _("Not in the sample"), t.SMALL)
    found = {reading["verdict"] for reading in readings}
    complete = "pass" if len(readings) == result["places"] else "incomplete"
    verdict = next((verdict for verdict in ("fail", "inconclusive") if verdict in found), complete)
    values = [span for reading in readings if reading["value"] is not None for span in shown(reading)]
    return [*values, *sections.verdict_of(pages, verdict)]


def _nonconformance(pages: t.Pages, snapshot: Snapshot, result: dict[str, Any]) -> t.Cell:
    """A failure on another piece of the sample is shown too."""
    if not (share := sections.share_nonconforming(result)):
        return "–"
    words = pages.say(lambda: _("Nonconforming in the sample: %(share)s") % {"share": share[1:-1]}, t.SMALL)
    return [(snapshot["lot"]["nonconformance"], t.HEAD), *words]


def _open(snapshot: Snapshot, title: t.Words, watermark: t.Words | None) -> t.Pages:
    pages = t.Pages(
        snapshot["languages"], title=title, author=snapshot["company"]["name"], watermark=watermark
    )
    letterhead(pages, snapshot["company"], title, snapshot["number"])
    return pages


def _open_report(snapshot: Snapshot, title: t.Words) -> t.Pages:
    pages = _open(snapshot, title, watermark=statements.not_a_certificate)
    verdict = pages.inline(lambda: sections.VERDICTS[snapshot["lot"]["verdict"]])
    sections.particulars(pages, snapshot, fact(pages, lambda: _("Verdict of the lot"), verdict))
    sections.statement(pages, partial(statements.report_statement, snapshot))
    sections.signatories(pages, snapshot)
    return pages


def _finish_report(pages: t.Pages, snapshot: Snapshot) -> bytes:
    return pages.finish(f"{snapshot['lot']['number']} · {pages.inline(statements.not_a_certificate)}")


def _evidence(pages: t.Pages, snapshot: Snapshot) -> None:
    for section in (sections.results, sections.sampling, sections.gauges, sections.remarks, annex):
        section(pages, snapshot)
