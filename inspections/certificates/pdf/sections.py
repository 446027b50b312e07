"""The parts that certificates and reports are made of."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from reportlab.lib.units import mm

from inspections.certificates.pdf import statements
from inspections.certificates.pdf import typesetting as t
from inspections.certificates.pdf.annex import MARKS
from inspections.certificates.pdf.letterhead import fact, postal, qr_code
from inspections.certificates.snapshot import Snapshot
from inspections.common.text import Wording, localized
from inspections.lots.models import LotVerdict, ReadingVerdict, Severity

VERDICTS = dict(LotVerdict.choices + ReadingVerdict.choices)
QR_SIDE = 24 * mm


def particulars(pages: t.Pages, snapshot: Snapshot, last: list[t.Span]) -> None:
    """The order and the product. `last` is the fact in which a certificate and a report differ."""
    customer, part, lot = snapshot["customer"], snapshot["part"], snapshot["lot"]
    say, top = partial(fact, pages), pages.y
    rows = [
        [
            say(lambda: _("Customer"), customer["name"], postal(customer["address"])),
            say(lambda: _("Order"), snapshot["order"]),
            say(lambda: _("Date of issue"), snapshot["issued_at"][:10]),
        ],
        [
            say(lambda: _("Part"), part["number"], part["name"]),
            say(lambda: _("Lot number"), lot["number"]),
            say(lambda: _("Plan revision"), part["revision"]),
        ],
        [
            say(lambda: _("Designation"), "; ".join(snapshot["designations"])),
            say(lambda: _("Lot quantity"), lot["quantity"]),
            last,
        ],
    ]
    if lot["material"] or lot["heat_number"]:
        rows.append(
            [
                say(lambda: _("Material"), lot["material"]),
                say(lambda: _("Heat number"), lot["heat_number"]),
                [],
            ]
        )
    widths, bottom = t.shares(40, 29, 31), top
    if snapshot["verification"]:
        *widths, corner = t.shares(31, 22, 26, 21)
        _verification(pages, snapshot, corner)
        bottom, pages.y = pages.y, top
    page = pages.canvas.getPageNumber()
    for row in rows:
        pages.row(row, widths)
    pages.y = (min(pages.y, bottom) if page == pages.canvas.getPageNumber() else pages.y) - 6


def _verification(pages: t.Pages, snapshot: Snapshot, width: float) -> None:
    check = snapshot["verification"]
    if check["address"]:
        pages.y -= 6
        qr_code(pages, check["address"], QR_SIDE)
        pages.y -= QR_SIDE + 4
        words = [(pages.inline(lambda: _("Verify")), t.LABEL), (check["code"], t.SMALL)]
    else:
        words = [*pages.say(lambda: _("Verification code"), t.LABEL), (check["code"], t.SMALL)]
    pages.row([[], words], [t.WIDTH - width, width], right=[1])


def statement(pages: t.Pages, words: t.Words) -> None:
    pages.row([pages.say(words, t.STRONG)], [t.WIDTH], padding=6, tint=True)


def name_of(pages: t.Pages, result: dict[str, Any]) -> list[t.Span]:
    (name, style), *translated = pages.say(result["name"])
    marked = f"◆ {name}" if result["critical"] else name
    return [(f"{marked} ({result['symbol']})" if result["symbol"] else marked, style), *translated]


def requirement_of(pages: t.Pages, result: dict[str, Any]) -> list[t.Span]:
    source = _without_repeat(result["source"]) if len(pages.languages) > 1 else result["source"]
    return [(pages.inline(result["requirement"]), t.STRONG), (pages.inline(source), t.SMALL)]


def _without_repeat(source: Wording) -> Wording:
    """The Vietnamese need not give the standard's number again."""
    english, vietnamese = source["en"].split(), source["vi"].split()
    shared = next(
        (n for n, pair in enumerate(zip(english, vietnamese, strict=False)) if pair[0] != pair[1]), 0
    )
    return {"en": source["en"], "vi": " ".join(vietnamese[shared:])}


def verdict_of(pages: t.Pages, verdict: str) -> list[t.Span]:
    (words, style), *translated = pages.say(lambda: VERDICTS[verdict], t.HEAD)
    return [(f"{MARKS.get(verdict, '')} {words}", style), *translated]


def share_nonconforming(result: dict[str, Any]) -> str:
    count = sum(reading["verdict"] != "pass" for reading in result["readings"])
    return f"({count}/{len(result['readings'])})" if count else ""


def results(pages: t.Pages, snapshot: Snapshot) -> None:
    def rows() -> Iterator[list[t.Cell]]:
        for result in snapshot["results"]:
            guard = ", ".join(result["uncertainties"]) if snapshot["decision_rule"] == "guarded" else ""
            yield [
                result["balloon"],
                name_of(pages, result),
                [*requirement_of(pages, result), (guard and f"U = {guard}", t.SMALL)],
                str(len(result["readings"])),
                result["least"] or "–",
                result["greatest"] or "–",
                [*verdict_of(pages, result["verdict"]), (share_nonconforming(result), t.SMALL)],
            ]

    pages.heading(lambda: _("Results"))
    head = pages.heads(
        *(lambda: _("No."), lambda: _("Characteristic"), lambda: _("Requirement and source"), lambda: "n"),
        *(lambda: _("Least"), lambda: _("Greatest"), lambda: _("Verdict")),
    )
    balloon, least, greatest = (
        t.wide_enough(narrowest, ((result[name] or "", t.BODY) for result in snapshot["results"]))
        for name, narrowest in (("balloon", 27), ("least", 52), ("greatest", 52))
    )
    prose = t.WIDTH - balloon - least - greatest - 38 - 70
    widths = [balloon, prose * 0.47, prose * 0.53, 38, least, greatest, 70]
    pages.table(head, rows(), widths, right=range(3, 6))


def sampling(pages: t.Pages, snapshot: Snapshot) -> None:
    def rule(group: dict[str, Any]) -> str:
        severity = Severity(snapshot["severity"]).label if group["rule"].startswith("iso2859") else ""
        return "; ".join(str(words) for words in (localized(group["description"]), severity) if words)

    rows: list[list[t.Cell]] = [
        [
            pages.say(partial(rule, group)),
            ", ".join(group["balloons"]),
            *(
                str(group["size"]),
                f"{group['accept']} / {group['accept'] + 1}",
                str(group["nonconforming_count"]),
            ),
        ]
        for group in snapshot["sampling"]
    ]
    pages.heading(lambda: _("Sampling"))
    head = pages.heads(
        *(lambda: _("Rule"), lambda: _("Characteristics"), lambda: _("Sample")),
        *(lambda: "Ac / Re", lambda: _("Nonconforming")),
    )
    pages.table(head, rows, t.shares(45, 21, 9, 9, 16), right=range(2, 5))


def gauges(pages: t.Pages, snapshot: Snapshot) -> None:
    if not snapshot["gauges"]:
        return
    rows: list[list[t.Cell]] = [
        [
            f"{gauge['number']} {gauge['name']}",
            ", ".join(gauge["balloons"]),
            [(gauge["calibrated_on"], t.BODY), (gauge["calibration_certificate"], t.SMALL)],
            gauge["due_on"],
            f"{', '.join(gauge['uncertainties'])} {gauge['unit']}" if gauge["uncertainties"] else "–",
        ]
        for gauge in snapshot["gauges"]
    ]
    pages.heading(lambda: _("Gauges"))
    head = pages.heads(
        *(lambda: _("Gauge"), lambda: _("Characteristics"), lambda: _("Calibrated on")),
        *(lambda: _("Next due on"), lambda: "U (k = 2)"),
    )
    pages.table(head, rows, t.shares(36, 16, 17, 17, 14), right=[4])


def remarks(pages: t.Pages, snapshot: Snapshot) -> None:
    pages.heading(lambda: _("Remarks"))
    found = []
    for code in pages.languages:
        with translation.override(code):
            found.append(statements.remarks(snapshot))
    for remark in zip(*found, strict=True):
        pages.paragraph(pages.say(dict(zip(pages.languages, remark, strict=True))))


def signatories(pages: t.Pages, snapshot: Snapshot) -> None:
    days = snapshot["inspected_on"]
    inspected = " – ".join(dict.fromkeys(days[:1] + days[-1:]))
    people = [fact(pages, lambda: _("Inspected by"), ", ".join(snapshot["inspected_by"]), inspected)]
    if snapshot["approved_by"]:
        people.append(
            fact(pages, lambda: _("Approved by"), snapshot["approved_by"], _at(snapshot["approved_at"]))
        )
    if replaces := snapshot["replaces"]:
        people.append(fact(pages, lambda: _("Reissued by"), replaces["by"], _at(snapshot["issued_at"])))
    pages.row(people, t.shares(*[1] * len(people)), padding=5)
    pages.rule(t.RULE, 0.4)


def _at(moment: str) -> str:
    return f"{moment[:10]} {moment[11:16]} UTC{moment[19:]}"
