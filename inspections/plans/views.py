from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_POST

from inspections.accounts import audit
from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.common.forms import ReasonForm
from inspections.common.pages import bind, form_page, list_page, reporting
from inspections.common.uploads import file_response
from inspections.plans import forms, revisions, services
from inspections.plans.filters import PartFilter
from inspections.plans.models import Characteristic, Part, Plan
from inspections.plans.unfolding import unfold


@allow(STAFF)
def parts(request: SignedInRequest) -> HttpResponse:
    filters = PartFilter(request.GET, Part.objects.prefetch_related("plans"))
    return list_page(request, "plans/parts.html", filters)


@allow(STAFF)
def part(request: SignedInRequest, pk: int) -> HttpResponse:
    part = get_object_or_404(Part, pk=pk)
    return redirect(part.released_plan or part.plans.all()[0])


@allow(SUPERVISORS)
def new_part(request: SignedInRequest) -> HttpResponse:
    form = bind(request, forms.NewPartForm, initial={"designations": request.GET.get("designations")})
    return form_page(
        request, form, partial(services.create_part, by=request.user), template="plans/new_part.html"
    )


@allow(SUPERVISORS)
def edit_part(request: SignedInRequest, pk: int) -> HttpResponse:
    part = get_object_or_404(Part, pk=pk)
    change = partial(services.change_part, by=request.user, part=part)
    return form_page(request, bind(request, forms.PartForm, instance=part), change, back=part, title=part)


@allow(SUPERVISORS)
@require_POST
def preview(request: SignedInRequest) -> HttpResponse:
    """What the lines typed so far unfold into."""
    try:
        context = {"characteristics": unfold(request.POST.get("designations", ""))}
    except ValidationError as refusal:
        return render(request, "plans/preview.html", {"problems": refusal.messages})
    return render(request, "plans/preview.html", context)


def _plan_context(request: SignedInRequest, plan: Plan) -> dict[str, Any]:
    return {
        "plan": plan,
        "editing": plan.is_draft and request.user.is_supervisor,
        "characteristics": plan.characteristics.select_related("confirmed_by"),
        "obstacles": services.obstacles_to_release(plan) if plan.is_draft else [],
        "trail": audit.trail(plan),
    }


@allow(STAFF)
def plan(request: SignedInRequest, pk: int) -> HttpResponse:
    context = _plan_context(request, get_object_or_404(Plan, pk=pk))
    return render(request, "plans/plan.html", {"form": forms.DesignationsForm(), **context})


@allow(SUPERVISORS)
def add(request: SignedInRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    add = partial(services.add_characteristics, by=request.user, plan=plan)
    form = bind(request, forms.DesignationsForm)
    return form_page(
        request, form, add, then=plan, template="plans/plan.html", **_plan_context(request, plan)
    )


@allow(SUPERVISORS)
def edit_plan(request: SignedInRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    change = partial(services.change_plan, by=request.user, plan=plan)
    form = bind(request, forms.PlanForm, instance=plan)
    return form_page(
        request, form, change, back=plan, title=_("Sampling, decision rule and drawing"), lead=plan
    )


@allow(SUPERVISORS)
@require_POST
def release(request: SignedInRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    with reporting(request, _("The plan is released. Lots can now be opened.")):
        services.release_plan(by=request.user, plan=plan)
    return redirect(plan)


@allow(SUPERVISORS)
@require_POST
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    with reporting(request, _("The draft is discarded.")):
        services.discard_draft(by=request.user, plan=get_object_or_404(Plan, pk=pk))
    return redirect("parts")


@allow(SUPERVISORS)
def revise(request: SignedInRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    start = partial(revisions.start_revision, by=request.user, plan=plan)
    lead = _("The released plan stays in force until you release the new one.")
    form = bind(request, ReasonForm)
    title = f"{_('New revision')}: {plan.part}"
    return form_page(request, form, start, back=plan, title=title, lead=lead, button=_("Start"))


@allow(SUPERVISORS)
def copy(request: SignedInRequest, pk: int) -> HttpResponse:
    plan = get_object_or_404(Plan, pk=pk)
    copy = partial(revisions.copy_plan, by=request.user, plan=plan)
    return form_page(
        request, bind(request, forms.PartForm), copy, back=plan, title=_("Copy to a new part"), lead=plan
    )


@allow(STAFF)
def compare(request: SignedInRequest, pk: int, other: int) -> HttpResponse:
    before, after = (get_object_or_404(Plan, pk=key) for key in sorted((pk, other)))
    between = after.part.plans.filter(pk__gt=before.pk, pk__lte=after.pk).order_by("pk")
    context = {"before": before, "after": after, "between": between}
    return render(request, "plans/compare.html", {"differences": revisions.compare(before, after), **context})


@allow(STAFF)
@xframe_options_sameorigin  # a PDF is framed beside the grid
def drawing(request: SignedInRequest, pk: int) -> FileResponse:
    return file_response(get_object_or_404(Plan, pk=pk).drawing)


@allow(SUPERVISORS)
def edit_characteristic(request: SignedInRequest, pk: int) -> HttpResponse:
    characteristic = get_object_or_404(Characteristic, pk=pk)
    return form_page(
        request,
        bind(request, forms.CharacteristicForm, instance=characteristic),
        partial(services.change_characteristic, by=request.user, characteristic=characteristic),
        then=characteristic.plan,
        back=characteristic.plan,
        title=str(characteristic),
        lead=" · ".join((characteristic.key, characteristic.requirement, characteristic.source)),
        wide=True,
    )


@allow(SUPERVISORS)
@require_POST
def tick(request: SignedInRequest, pk: int) -> HttpResponse:
    characteristic = get_object_or_404(Characteristic, pk=pk)
    with reporting(request):
        included = "included" in request.POST
        services.change_characteristic(by=request.user, characteristic=characteristic, included=included)
    return redirect(characteristic.plan)


@allow(SUPERVISORS)
@require_POST
def confirm(request: SignedInRequest, pk: int) -> HttpResponse:
    characteristic = get_object_or_404(Characteristic, pk=pk)
    with reporting(request):
        services.confirm_characteristic(by=request.user, characteristic=characteristic)
    return redirect(characteristic.plan)


@allow(SUPERVISORS)
@require_POST
def remove(request: SignedInRequest, pk: int) -> HttpResponse:
    characteristic = get_object_or_404(Characteristic, pk=pk)
    with reporting(request):
        services.remove_designation(by=request.user, characteristic=characteristic)
    return redirect(characteristic.plan)
