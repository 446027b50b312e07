from functools import partial

from django.http import FileResponse, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from inspections.accounts import audit
from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.analysis.charts.study import charts
from inspections.analysis.charts.svg import svg
from inspections.analysis.studies import forms, grid_data, services
from inspections.analysis.studies.models import Study
from inspections.analysis.studies.report import report
from inspections.analysis.studies.results import GUIDE, Results
from inspections.common.forms import ReasonForm
from inspections.common.pages import bind, form_page, reporting
from inspections.gauges.models import Gauge
from inspections.lots.grid import sent_by_grid


@allow(STAFF)
def panel(request: SignedInRequest, pk: int) -> HttpResponse:
    """A panel of the gauge's page."""
    gauge = get_object_or_404(Gauge, pk=pk)
    studies = [
        (each, each.finished_at and Results(each)) for each in gauge.studies.prefetch_related("readings")
    ]
    return render(request, "analysis/studies.html", {"gauge": gauge, "studies": studies})


@allow(SUPERVISORS)
def new(request: SignedInRequest, pk: int) -> HttpResponse:
    gauge = get_object_or_404(Gauge, pk=pk)
    form = bind(request, forms.StudyForm, initial={"unit": gauge.unit})
    set_up = partial(services.set_up, by=request.user, gauge=gauge)
    return form_page(
        request, form, set_up, back=gauge, title=_("New study"), lead=gauge, button=_("Start measuring")
    )


@allow(SUPERVISORS)
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    gauge = get_object_or_404(Gauge, pk=pk)
    form = bind(request, forms.ImportForm, initial={"unit": gauge.unit})
    read = partial(services.import_study, by=request.user, gauge=gauge)
    return form_page(
        request, form, read, back=gauge, title=_("Import a study"), lead=gauge, button=_("Import")
    )


@allow(STAFF)
def study(request: SignedInRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    if not study.finished_at:
        return redirect(study)
    results = Results(study)
    plots = [(plot.title, svg(plot)) for plot in charts(results)]
    context = {
        "study": study,
        "results": results,
        "charts": plots,
        "guide": GUIDE,
        "trail": audit.trail(study),
    }
    return render(request, "analysis/study.html", context)


@allow(STAFF)
def pdf(request: SignedInRequest, pk: int) -> FileResponse:
    return report(get_object_or_404(Study, pk=pk))


@allow(STAFF)
@never_cache
def grid(request: SignedInRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    return render(
        request, "analysis/study_grid.html", {"study": study, "grid": grid_data.whole(study, request.user)}
    )


@allow(STAFF)
@require_POST
def sync(request: SignedInRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    entries, after = sent_by_grid(request)
    refusals = grid_data.store(study, request.user, entries) if entries else {}
    return JsonResponse({"refusals": refusals, **grid_data.state(study, after)})


@allow(STAFF)
@require_POST
def finish(request: SignedInRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    with reporting(request):
        services.finish(by=request.user, study=study)
    return redirect(study)


@allow(SUPERVISORS)
def reopen(request: SignedInRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    again = partial(services.reopen, by=request.user, study=study)
    title = _("Reopen the study")
    return form_page(
        request, bind(request, ReasonForm), again, back=study, title=title, lead=study, button=title
    )


@allow(SUPERVISORS)
@require_POST
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    with reporting(request):
        services.discard(by=request.user, study=study)
    return redirect(study.gauge)
