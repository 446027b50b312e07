"""A study as a PDF, in both languages."""

from functools import partial
from io import BytesIO

from django.http import FileResponse, Http404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from reportlab.graphics import renderPDF

from inspections.accounts.models import Company, Languages
from inspections.analysis.charts.pdf import drawing
from inspections.analysis.charts.study import charts
from inspections.analysis.studies.models import Study
from inspections.analysis.studies.results import GUIDE, Results, Table
from inspections.certificates.pdf import typesetting as t
from inspections.certificates.pdf.letterhead import fact, letterhead
from inspections.certificates.snapshot import issuer


def report(study: Study) -> FileResponse:
    if not study.finished_at:
        raise Http404
    return FileResponse(BytesIO(study_pdf(Results(study))), as_attachment=True, filename=f"RR-{study.pk}.pdf")


def study_pdf(results: Results) -> bytes:
    study, company, title = results.study, Company.current(), _words(_("Gauge R&R study"))
    pages = t.Pages(Languages.BOTH.codes, title=title, author=company.name)
    letterhead(pages, issuer(company), title)
    facts = [
        (_("Gauge"), study.gauge),
        (_("What is measured"), study.feature),
        (_("Tolerance"), f"{study.tolerance:f} {study.unit}" if study.tolerance else ""),
        (_("Appraisers"), ", ".join(study.appraisers)),
        (_("Pieces × trials"), f"{len(study.pieces)} × {study.trials}"),
        (_("Finished"), f"{timezone.localdate(study.finished_at, company.zone)}, {study.finished_by}"),
    ]
    for row in (facts[:3], facts[3:]):
        pages.row([fact(pages, _words(name), value) for name, value in row], t.shares(1, 1, 1))
    pages.y -= 4
    rating = fact(pages, _words(_("Rating")), pages.inline(_words(results.badge[1])))
    pages.row([rating], [t.WIDTH], padding=6, tint=True)
    for words in (*results.cautions, GUIDE):
        pages.paragraph(pages.say(_words(words)))
    for table in results.tables:
        _table(pages, table)
    pages.paragraph(pages.say(_words(results.pooling)))
    for plot in charts(results, lambda words: pages.inline(_words(words))):
        figure = drawing(plot, t.WIDTH * 0.76)
        pages.keep(figure.height + 30)
        pages.heading(_words(plot.title))
        pages.y -= figure.height
        renderPDF.draw(figure, pages.canvas, t.MARGIN + (t.WIDTH - figure.width) / 2, pages.y)
    _table(pages, results.readings_table)
    return pages.finish(f"{study.gauge.number} · R&R {study.pk}")


def _words(text: object) -> t.Words:
    return partial(str, text)


def _table(pages: t.Pages, table: Table) -> None:
    figures = range(1, len(table.headings))
    cells = [[pages.say(_words(cell)) for cell in row[1:]] for row in table.rows]
    rows: list[list[t.Cell]] = [
        [pages.inline(_words(row[0])), *rest] for row, rest in zip(table.rows, cells, strict=True)
    ]
    widths = [t.wide_enough(30, (span for row in cells for span in row[n - 1])) for n in figures]
    spare = (t.WIDTH * 0.72 - sum(widths)) / len(widths)
    widths = [width + max(min(spare, 60), 0) for width in widths]
    pages.keep(min(100 + 22 * len(table.rows), 250))
    pages.heading(_words(table.title))
    head = pages.heads(*map(_words, table.headings))
    pages.table(head, rows, [t.WIDTH - sum(widths), *widths], right=figures)
