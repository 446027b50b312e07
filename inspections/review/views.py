from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from inspections.accounts import audit
from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.certificates import reports
from inspections.certificates.models import Certificate
from inspections.certificates.snapshot import take_snapshot, unprintable
from inspections.common.forms import ReasonForm
from inspections.common.pages import bind, form_page, list_page, reporting
from inspections.gauges.models import Calibration
from inspections.lots import services as lots
from inspections.lots.assessment import assess
from inspections.lots.models import Inspection, Nonconformance, Status
from inspections.lots.results import results
from inspections.review import dispositions, forms, services
from inspections.review.filters import NonconformanceFilter
from inspections.review.findings import findings
from inspections.review.recall import recall

DECISIONS = {
    "return": (
        services.return_to_inspector,
        gettext_lazy("Return to the inspector"),
        gettext_lazy("Say what should be measured again or corrected."),
    ),
    "reject": (
        services.reject,
        gettext_lazy("Reject the lot"),
        gettext_lazy(
            "This is final. It opens a nonconformance, where you decide what becomes of the pieces."
        ),
    ),
    "cancel": (
        services.cancel,
        gettext_lazy("Cancel the inspection"),
        gettext_lazy("For a lot opened by mistake. This is final; its readings stay on record."),
    ),
}


@allow(STAFF)
def inspection(request: SignedInRequest, pk: int) -> HttpResponse:
    inspection = get_object_or_404(lots.listed(), pk=pk)
    found = results(inspection)
    context = {
        "inspection": inspection,
        "assessment": assess(inspection),
        "results": found,
        "findings": findings(inspection, found),
        "certificates": inspection.certificates.defer("snapshot"),
        "trail": audit.trail(inspection),
    }
    if inspection.status == Status.SUBMITTED and request.user.is_supervisor:
        snapshot = take_snapshot(inspection, approver=request.user)
        context["obstacles"] = services.obstacles_to_approval(inspection, request.user) + unprintable(
            snapshot
        )
        context["measured_it"] = inspection.readings.filter(entered_by=request.user).exists()
    return render(request, "review/inspection.html", context)


@allow(SUPERVISORS)
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    return reports.preview(get_object_or_404(Inspection, pk=pk))


@allow(STAFF)
def report(request: SignedInRequest, pk: int) -> HttpResponse:
    return reports.inspection_report(get_object_or_404(Inspection, pk=pk))


@allow(STAFF)
def first_article(request: SignedInRequest, pk: int) -> HttpResponse:
    inspection, piece = get_object_or_404(Inspection, pk=pk), request.GET.get("piece", "1")[:9]
    with reporting(request):
        return reports.first_article_report(inspection, int(piece) if piece.isdecimal() else 0)
    return redirect("inspection", pk)


@allow(SUPERVISORS)
@require_POST
def approve(request: SignedInRequest, pk: int) -> HttpResponse:
    inspection = get_object_or_404(Inspection, pk=pk)
    with reporting(request, _("The lot is approved.")):
        services.approve(by=request.user, inspection=inspection)
    return redirect("inspection", pk)


@allow(SUPERVISORS)
def decide(request: SignedInRequest, pk: int, decision: str) -> HttpResponse:
    inspection = get_object_or_404(Inspection, pk=pk)
    service, button, lead = DECISIONS[decision]
    return form_page(
        request,
        bind(request, ReasonForm),
        partial(service, by=request.user, inspection=inspection),
        then=reverse("inspection", args=[pk]),
        back=inspection,
        title=f"{button}: {inspection}",
        lead=lead,
        button=button,
    )


@allow(STAFF)
def nonconformances(request: SignedInRequest) -> HttpResponse:
    records = Nonconformance.objects.select_related("inspection__plan__part", "inspection__customer")
    return list_page(request, "review/nonconformances.html", NonconformanceFilter(request.GET, records))


def _nonconformance_page(request: SignedInRequest, pk: int) -> tuple[forms.DispositionForm, dict[str, Any]]:
    record = get_object_or_404(Nonconformance, pk=pk)
    certifiable = dispositions.certifiable_alone(record.inspection)
    return bind(request, forms.DispositionForm, certifiable=certifiable), {
        "nonconformance": record,
        "inspection": record.inspection,
        "assessment": assess(record.inspection),
        "certifiable": certifiable,
        "certificates": record.inspection.certificates.defer("snapshot"),
        "for_other_orders": Certificate.objects.filter(
            inspection__in=record.inspection.twins(), standing=Certificate.Standing.VALID
        ).defer("snapshot"),
        "trail": audit.trail(record),
    }


@allow(STAFF)
def nonconformance(request: SignedInRequest, pk: int) -> HttpResponse:
    form, context = _nonconformance_page(request, pk)
    return render(request, "review/nonconformance.html", {"form": form, **context})


@allow(SUPERVISORS)
def dispose(request: SignedInRequest, pk: int) -> HttpResponse:
    form, context = _nonconformance_page(request, pk)
    dispose = partial(dispositions.dispose, by=request.user, nonconformance=context["nonconformance"])
    return form_page(request, form, dispose, template="review/nonconformance.html", **context)


@allow(STAFF)
def gauge_recall(request: SignedInRequest, pk: int) -> HttpResponse:
    return render(
        request, "review/recall.html", {"recall": recall(get_object_or_404(Calibration, pk=pk, passed=False))}
    )
