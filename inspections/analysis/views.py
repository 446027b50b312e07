from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, SUPERVISORS, User, today
from inspections.analysis import dashboard as figures
from inspections.analysis import forms, process, words
from inspections.analysis.charts import lots as lot_charts
from inspections.analysis.charts import process as process_charts
from inspections.analysis.early_warning import plant_warnings
from inspections.certificates.models import Certificate
from inspections.common.pages import bind, form_page, reporting
from inspections.lots.models import EDITABLE, Inspection, Status
from inspections.plans.models import Plan


def _carried(request: SignedInRequest, *without: str) -> str:
    """The filter, for links that keep it."""
    return urlencode({name: value for name, value in request.GET.items() if value and name not in without})


def _first_steps() -> dict[str, Any]:
    """How far a new plant has come on the way to its first certificate."""
    return {
        "draft": Plan.objects.filter(status=Plan.Status.DRAFT).first(),
        "released": Plan.objects.filter(status=Plan.Status.RELEASED).exists(),
        "lot": Inspection.objects.filter(status__in=EDITABLE).first(),
        "submitted": Inspection.objects.filter(status=Status.SUBMITTED).first(),
        "alone": User.objects.filter(role__in=STAFF, is_active=True).count() == 1,
    }


@allow(SUPERVISORS)
@never_cache
def dashboard(request: SignedInRequest) -> HttpResponse:
    form = forms.ScopeForm(request.GET)
    context: dict[str, Any] = {"filters": form, "carried": _carried(request, "part")}
    if not Certificate.objects.exists():
        context["first_steps"] = _first_steps()
    context["has_lots"] = Inspection.objects.exists()
    if context["has_lots"] and form.is_valid():
        board = figures.dashboard(form.scope)
        context |= {"board": board, "scope": form.scope, "charts": lot_charts.charts(board)}
    return render(request, "analysis/dashboard.html", context)


@allow(STAFF)
def chart(request: SignedInRequest, pk: int) -> HttpResponse:
    item, form = get_object_or_404(process.charted(), pk=pk), forms.ChartForm(request.GET)
    context: dict[str, Any] = {"item": item, "filters": form, "carried": _carried(request, "place")}
    if form.is_valid():
        history = process.history(item, form.scope, form.cleaned_data["place"], form.cleaned_data["chart"])
        context |= {"history": history, "scope": form.scope}
        if stage := history.stage:
            context |= _about(stage) | {"charts": process_charts.charts(stage, history.stages)}
            if stage is history.stages[-1] and form.scope.end >= today():
                # Only then: a forecast from the past would mislead.
                context["warnings"] = plant_warnings([each.series for each in history.stages])
    if item.is_attribute or (context.get("stage") and context["stage"].baseline):
        del form.fields["chart"]
    return render(request, "analysis/characteristic.html", context)


def _about(stage: process.Stage) -> dict[str, Any]:
    about = {
        "stage": stage,
        "title": words.CHARTS[stage.kind],
        "findings": stage.findings,
        "few_points": (stage.baseline.points if stage.baseline else len(stage.spots)) < process.ENOUGH_POINTS,
        "most_points": process_charts.MAX_POINTS,
    }
    if (found := stage.capability) is None:
        return about | {"failing": int(sum(stage.series.values))}
    sizes = {"mean": found.mean, "sd": found.sd, "sigma": found.sigma, "target": stage.target}
    return about | {
        "indices": found.with_intervals(),
        "sizes": {
            name: "–" if value is None else words.size(value, found.sd) for name, value in sizes.items()
        },
        "method": words.METHODS[stage.kind],
        "cautions": [words.CAUTIONS[caution] for caution in found.cautions],
    }


@allow(SUPERVISORS)
def fix_limits(request: SignedInRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(process.charted(), pk=pk)
    form = bind(request, forms.BaselineForm, initial=request.GET.dict())
    if item.is_attribute:
        del form.fields["chart"]
    back = f"{reverse('chart', args=[pk])}?{urlencode({'place': request.GET.get('place', '')})}"
    return form_page(
        request,
        form,
        partial(process.fix_limits, by=request.user, item=item),
        then=back,
        back=back,
        title=f"{_('Fix the control limits')}: {item}",
        lead=_("Choose a period in which the process ran well, with 20 points or more if you can."),
        button=_("Fix the control limits"),
    )


@allow(SUPERVISORS)
@require_POST
def remove_baseline(request: SignedInRequest, pk: int, place: int) -> HttpResponse:
    with reporting(request, _("The control limits follow the readings again.")):
        process.remove_baseline(
            by=request.user, item=get_object_or_404(process.charted(), pk=pk), place=place
        )
    return redirect(f"{reverse('chart', args=[pk])}?place={place}")
