from functools import partial
from typing import Any

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, SUPERVISORS, today
from inspections.common.forms import ReasonForm
from inspections.common.pages import bind, form_page, list_page
from inspections.common.uploads import file_response
from inspections.gauges import forms, services
from inspections.gauges.filters import GaugeFilter
from inspections.gauges.models import Calibration, Gauge


@allow(STAFF)
def gauges(request: SignedInRequest) -> HttpResponse:
    filters = GaugeFilter(request.GET, services.register())
    return list_page(request, "gauges/gauges.html", filters, today=today())


@allow(STAFF)
def gauge(request: SignedInRequest, pk: int) -> HttpResponse:
    gauge = get_object_or_404(services.register(), pk=pk)
    return render(
        request, "gauges/gauge.html", {"gauge": gauge, "today": today(), "trail": audit.trail(gauge)}
    )


@allow(SUPERVISORS)
def edit(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    gauge = get_object_or_404(Gauge, pk=pk) if pk else None
    save = partial(services.save_gauge, by=request.user, gauge=gauge)
    form = bind(request, forms.GaugeForm, instance=gauge)
    return form_page(request, form, save, back=gauge or "gauges", title=gauge or _("New gauge"))


@allow(SUPERVISORS)
def calibrate(request: SignedInRequest, pk: int) -> HttpResponse:
    gauge = get_object_or_404(Gauge, pk=pk)

    def record(**fields: Any) -> Gauge | str:
        calibration = services.record_calibration(by=request.user, gauge=gauge, **fields)
        return gauge if calibration.passed else reverse("recall", args=[calibration.pk])

    form = bind(request, forms.CalibrationForm, initial={"calibrated_on": today()})
    return form_page(request, form, record, back=gauge, title=_("Record a calibration"), lead=gauge)


@allow(STAFF)
def calibration_certificate(request: SignedInRequest, pk: int) -> FileResponse:
    return file_response(get_object_or_404(Calibration, pk=pk).certificate)


@allow(SUPERVISORS)
def strike_out(request: SignedInRequest, pk: int) -> HttpResponse:
    calibration = get_object_or_404(Calibration, pk=pk)
    return form_page(
        request,
        bind(request, ReasonForm),
        partial(services.strike_out_calibration, by=request.user, calibration=calibration),
        back=calibration.gauge,
        title=f"{_('Strike out')}: {calibration.gauge.number}, {calibration}",
        lead=_("For a calibration that was entered by mistake. It stays in the history."),
        button=_("Strike out"),
    )
