from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, SUPERVISORS
from inspections.common.pages import bind, form_page, reporting
from inspections.files import forms, services
from inspections.files.drafting import draft_from_file
from inspections.files.models import Import
from inspections.lots.models import Inspection
from inspections.plans.models import Plan


@allow(STAFF)
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    inspection = get_object_or_404(Inspection, pk=pk)

    def upload(**fields: Any) -> Import:
        record = services.upload(by=request.user, inspection=inspection, **fields)
        if record.status == Import.Status.IMPORTED:
            messages.success(request, _("This file is already imported. Nothing was added."))
        return record

    return form_page(
        request, bind(request, forms.UploadForm), upload, template="files/upload.html", inspection=inspection
    )


@allow(STAFF)
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Import, pk=pk)
    form = bind(request, forms.ChoicesForm, record=record)

    def act(**choices: Any) -> Import:
        if "again" in request.POST:
            return services.repeat(by=request.user, record=record)
        # What is confirmed is what was previewed: after any change, the person looks again first.
        if "confirm" in request.POST and not form.has_changed():
            return services.confirm(by=request.user, record=record)
        return services.choose(by=request.user, record=record, **choices)

    context = {"record": record, "report": record.report, "inspection": record.inspection}
    return form_page(request, form, act, template="files/import.html", **context)


@allow(STAFF)
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Import, pk=pk)
    return (
        render(request, "files/progress.html", {"record": record})
        if record.is_busy
        else HttpResponseClientRefresh()
    )


@allow(STAFF)
@require_POST
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Import, pk=pk)
    with reporting(request):
        services.discard(record=record)
    return redirect("upload", record.inspection_id)


@allow(SUPERVISORS)
def draft(request: SignedInRequest) -> HttpResponse:
    def draft(**fields: Any) -> Plan:
        plan, warnings = draft_from_file(by=request.user, **fields)
        for warning in warnings[:10]:  # the plan's history has them all
            messages.warning(request, warning)
        return plan

    return form_page(
        request,
        bind(request, forms.DraftForm),
        draft,
        back="parts",
        title=_("New part from a file"),
        lead=_("The limits in the file become a draft plan, for you to check and release."),
        button=_("Create the draft plan"),
    )
