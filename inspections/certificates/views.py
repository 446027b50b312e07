from functools import partial
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from inspections.accounts import audit
from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import ADMINISTRATORS, EVERYONE, STAFF, SUPERVISORS, Company
from inspections.accounts.services import save_company
from inspections.certificates import archive, delivery, forms, keys, services, signing
from inspections.certificates.filters import CertificateFilter
from inspections.certificates.models import Certificate
from inspections.common.forms import ReasonForm
from inspections.common.pages import bind, form_page, list_page, reporting
from inspections.common.uploads import file_response


def _get(request: SignedInRequest, pk: int) -> Certificate:
    return get_object_or_404(services.visible_to(request.user), pk=pk)


@allow(EVERYONE)
def certificates(request: SignedInRequest) -> HttpResponse:
    filters = CertificateFilter(request.GET, services.visible_to(request.user))
    return list_page(request, "certificates/certificates.html", filters)


@allow(EVERYONE)
def certificate(request: SignedInRequest, pk: int) -> HttpResponse:
    certificate = _get(request, pk)
    context = {"certificate": certificate, "data": certificate.snapshot}
    if request.user.is_staff:
        deliveries = list(certificate.deliveries.all())
        told = {item.to for item in deliveries if item.is_revocation != certificate.is_valid}
        context |= {
            "trail": audit.trail(certificate),
            "recalls": certificate.is_valid and services.recalls_of(certificate.inspection),
            "has_mail_server": bool(settings.EMAIL_URL),
            "can_send": settings.EMAIL_URL and request.user.is_supervisor and delivery.has_news(certificate),
            "deliveries": deliveries,
            "recipients": (recipients := delivery.recipients(certificate)),
            "untold": [to for to in recipients if to not in told],
            "is_busy": "pending" in {certificate.status, *(item.status for item in deliveries)},
        }
    return render(request, "certificates/certificate.html", context)


@allow(EVERYONE)
def pdf(request: SignedInRequest, pk: int) -> FileResponse:
    certificate = _get(request, pk)
    return file_response(certificate.file, download_as=certificate.file_name)


@allow(EVERYONE)
def as_zip(request: SignedInRequest) -> HttpResponseBase:
    ticked = services.visible_to(request.user).filter(number__in=request.GET.getlist("number"))
    with reporting(request):
        return archive.zip_response(ticked)
    return redirect("certificates")


@allow(STAFF)
def status(request: SignedInRequest, pk: int) -> HttpResponse:
    """Asked for by a page, over and over, until the certificate is ready."""
    return render(request, "certificates/status.html", {"certificate": _get(request, pk)})


@allow(SUPERVISORS)
@require_POST
def retry(request: SignedInRequest, pk: int) -> HttpResponse:
    certificate = _get(request, pk)
    with reporting(request):
        services.retry_certificate(certificate=certificate)
    return redirect(certificate)


@allow(SUPERVISORS)
@require_POST
def send(request: SignedInRequest, pk: int) -> HttpResponse:
    certificate = _get(request, pk)
    with reporting(request):
        delivery.send_certificate(by=request.user, certificate=certificate, to=request.POST.get("to", ""))
    return redirect(certificate)


@allow(SUPERVISORS)
def revoke(request: SignedInRequest, pk: int) -> HttpResponse:
    certificate = _get(request, pk)
    return form_page(
        request,
        bind(request, ReasonForm),
        partial(services.revoke_certificate, by=request.user, certificate=certificate),
        back=certificate,
        title=f"{_('Revoke')}: {certificate}",
        lead=_("Whoever verifies it will see that it is revoked. The customer sees the reason too."),
        button=_("Revoke"),
    )


@allow(SUPERVISORS)
def reissue(request: SignedInRequest, pk: int) -> HttpResponse:
    certificate = _get(request, pk)
    lot = certificate.snapshot["lot"]
    initial = {"order": certificate.order, "material": lot["material"], "heat_number": lot["heat_number"]}
    lead = _(
        "The new certificate has the same results, with today's names, language and wording. "
        "It prints the reason, and the old one is marked as superseded."
    )
    valid = certificate.inspection.certificates.filter(standing=Certificate.Standing.VALID)
    for number in valid.exclude(kind=certificate.kind).values_list("number", flat=True):
        lead += " " + _("The lot also has %(number)s, which needs the same corrections.") % {"number": number}
    return form_page(
        request,
        bind(request, forms.ReissueForm, initial=initial),
        partial(services.reissue_certificate, by=request.user, certificate=certificate),
        back=certificate,
        title=f"{_('Reissue')}: {certificate}",
        lead=lead,
        button=_("Reissue"),
    )


@allow(ADMINISTRATORS)
def certificate_settings(request: SignedInRequest) -> HttpResponse:
    def save(**fields: Any) -> None:
        save_company(by=request.user, **fields)
        messages.success(request, _("Saved."))

    key = signing.current_key().certificate
    return form_page(
        request,
        bind(request, forms.WordsForm, instance=Company.current()),
        save,
        then="certificate-settings",
        template="certificates/settings.html",
        mail_server=settings.EMAIL_URL and settings.EMAIL_HOST,
        key=key,
        holder=keys.holder(key),
        fingerprint=keys.fingerprint(key),
        earlier_keys=len(signing.key_ring().public()) - 1,
    )


@allow(ADMINISTRATORS)
def replace_key(request: SignedInRequest) -> HttpResponse:
    def replace(**fields: Any) -> None:
        signing.replace_key(by=request.user, **fields)
        messages.success(request, _("The key is replaced. Earlier certificates still verify."))

    if "self_made" in request.POST:
        replace()
        return redirect("certificate-settings")
    return form_page(
        request,
        bind(request, forms.KeyForm),
        replace,
        then="certificate-settings",
        back="certificate-settings",
        template="certificates/replace_key.html",
        title=_("Replace the signing key"),
        lead=_("Use your company's own key, as its certificate authority issued it."),
        button=_("Use this key"),
    )
