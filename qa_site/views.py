"""Pages that belong to no stage."""

from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.defaults import page_not_found
from rest_framework.exceptions import NotFound

from inspections.accounts.access import SignedInRequest, allow, public
from inspections.accounts.models import EVERYONE, Company
from inspections.certificates import signing
from inspections.common import jobs


def site(request: HttpRequest) -> dict[str, Any]:
    """What every template may use."""
    section = request.path.split("/")[1]
    return {
        "company": SimpleLazyObject(Company.current),
        "demo": settings.DEMO,
        "section": section,
        "public_url": settings.PUBLIC_URL,
        "key_expires_soon": signing.expires_soon,
    }


@allow(EVERYONE)
def home(request: SignedInRequest) -> HttpResponse:
    if request.user.is_supervisor:
        return redirect("dashboard")
    return redirect("work" if request.user.is_staff else "certificates")


@public
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """200 while this process can take readings, which it can with no worker."""
    worker = "ok" if jobs.a_worker_is_alive() else "down"
    try:
        waiting = jobs.waiting()
    except Error:
        return JsonResponse({"database": "down", "worker": worker}, status=503)
    oldest = max((kind["oldest_seconds"] for kind in waiting.values() if kind["waiting"]), default=None)
    return JsonResponse({"database": "ok", "worker": worker, "oldest_job_seconds": oldest, "jobs": waiting})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": NotFound.default_detail}, status=404)
    return page_not_found(request, exception)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("This form is out of date. Go back, reload the page and try again.")
    return render(request, "403.html", {"heading": _("Nothing was saved"), "exception": message}, status=403)
