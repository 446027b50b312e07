from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.accounts.services import save_customer
from inspections.common.pages import bind, form_page, list_page, reporting
from inspections.common.uploads import file_response
from inspections.lots import forms, services
from inspections.lots.filters import InspectionFilter
from inspections.lots.models import EDITABLE, Inspection, Note, Reading, with_lot_number
from inspections.lots.severity import decide_severity, severity_of
from inspections.plans.filters import PartFilter
from inspections.plans.models import Part, Plan


@allow(STAFF)
def work(request: SignedInRequest) -> HttpResponse:
    """The inspector's home: lots in hand, and one box to find a part or scan a lot."""
    lots = services.listed()
    parts = Part.objects.filter(plans__status=Plan.Status.RELEASED)
    context: dict[str, Any] = {
        "query": request.GET.get("q", "").replace("\0", "").strip(),
        "has_parts": parts.exists(),
    }
    if query := context["query"]:
        scanned = with_lot_number(lots, query)
        if len(found := [lot for lot in scanned if lot.is_editable] or scanned) == 1:
            return redirect(found[0])
        context["lots"] = InspectionFilter({"search": query}, lots).qs[:20]
        context["parts"] = PartFilter({"search": query}, parts).qs[:20]
    else:
        in_hand = lots.filter(status__in=EDITABLE).order_by("-status", "-pk")  # returned ones first
        measured = Reading.objects.filter(inspection=OuterRef("pk"), entered_by=request.user)
        mine = Q(opened_by=request.user) | Q(submitted_by=request.user) | Q(Exists(measured))
        context["mine"] = list(in_hand.filter(mine))
        context["others"] = in_hand.exclude(pk__in=[lot.pk for lot in context["mine"]])
    return render(request, "lots/work.html", context)


@allow(STAFF)
def inspections(request: SignedInRequest) -> HttpResponse:
    return list_page(request, "lots/inspections.html", InspectionFilter(request.GET, services.listed()))


@allow(STAFF)
def new(request: SignedInRequest) -> HttpResponse:
    @transaction.atomic  # a lot that is refused leaves no customer behind
    def open_lot(new_customer: str = "", **fields: Any) -> Inspection:
        if new_customer:
            try:
                fields["customer"] = save_customer(by=request.user, name=new_customer)
            except ValidationError as refusal:
                raise ValidationError({"new_customer": refusal.messages}) from None
        return services.open_inspection(by=request.user, **fields)

    form = bind(request, forms.NewInspectionForm, by=request.user, initial=request.GET.dict())
    return form_page(request, form, open_lot, template="lots/new.html")


@allow(STAFF)
def edit(request: SignedInRequest, pk: int) -> HttpResponse:
    inspection = get_object_or_404(Inspection, pk=pk)
    change = partial(services.change_inspection, by=request.user, inspection=inspection)
    form = bind(request, forms.InspectionForm, instance=inspection)
    return form_page(
        request, form, change, back=inspection, title=_("Lot details"), lead=inspection.plan.part
    )


@allow(STAFF)
@require_POST
def submit(request: SignedInRequest, pk: int) -> HttpResponse:
    inspection = get_object_or_404(Inspection, pk=pk)
    with reporting(request, _("Submitted for review.")):
        services.submit(by=request.user, inspection=inspection)
    return redirect(inspection)


@allow(STAFF)
def notes(request: SignedInRequest, pk: int) -> HttpResponse:
    """A panel of the grid and the review page, so that adding a note leaves them as they are."""
    inspection = get_object_or_404(Inspection, pk=pk)
    return form_page(
        request,
        bind(request, forms.NoteForm),
        partial(services.add_note, by=request.user, inspection=inspection),
        then=reverse("notes", args=[pk]),
        template="lots/notes.html",
        inspection=inspection,
        notes=inspection.notes.select_related("by"),
    )


@allow(STAFF)
def photo(request: SignedInRequest, pk: int) -> FileResponse:
    return file_response(get_object_or_404(Note, pk=pk).photo)


@allow(STAFF)
def severity(request: SignedInRequest, pk: int) -> HttpResponse:
    """A panel of the plan's page."""
    part = get_object_or_404(Part, pk=pk)
    return render(request, "lots/severity.html", {"part": part, "state": severity_of(part)})


@allow(SUPERVISORS)
def set_severity(request: SignedInRequest, pk: int) -> HttpResponse:
    part = get_object_or_404(Part, pk=pk)
    form = bind(request, forms.SeverityForm, initial={"severity": severity_of(part).severity})
    decide = partial(decide_severity, by=request.user, part=part)
    return form_page(request, form, decide, back=part, title=_("Severity of inspection"), lead=part)
