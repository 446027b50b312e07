"""Reports on any lot, as it stands now. They have no number or signature, and are not kept."""

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from inspections.certificates.pdf import certificate_pdf, first_article_pdf, inspection_report_pdf
from inspections.certificates.snapshot import Snapshot, take_snapshot
from inspections.common.font import spell_out_unprintable
from inspections.common.text import fold
from inspections.lots.models import Inspection, LotVerdict, Status


def preview(inspection: Inspection) -> HttpResponse:
    if (inspection.status, inspection.verdict) != (Status.SUBMITTED, LotVerdict.PASS):
        raise Http404
    return _response(certificate_pdf(take_snapshot(inspection, approver=None)), "preview", inspection)


def inspection_report(inspection: Inspection) -> HttpResponse:
    return _response(inspection_report_pdf(_snapshot(inspection)), "inspection-report", inspection)


def first_article_report(inspection: Inspection, piece: int = 1) -> HttpResponse:
    if not 1 <= piece <= inspection.last_piece:
        raise ValidationError({"piece": _("The sample has no piece %(piece)s.") % {"piece": piece}})
    return _response(first_article_pdf(_snapshot(inspection), piece), "first-article", inspection)


def _snapshot(inspection: Inspection) -> Snapshot:
    snapshot = take_snapshot(inspection, approver=None)
    # Only a rejection's reason was checked against the font.
    snapshot["lot"] |= {"certified_quantity": None, "reason": spell_out_unprintable(inspection.reason)}
    return snapshot


def _response(pdf: bytes, kind: str, inspection: Inspection) -> HttpResponse:
    name = f"{kind}-{slugify(fold(inspection.lot_number))}.pdf"
    return HttpResponse(
        pdf, "application/pdf", headers={"Content-Disposition": content_disposition_header(False, name)}
    )
