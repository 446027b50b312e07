"""The entry grid's page, and the address that its script saves to."""

import json

from django.core.exceptions import BadRequest, PermissionDenied, ValidationError
from django.core.paginator import Page, Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from rest_framework import serializers

from inspections.accounts.access import SignedInRequest, allow
from inspections.accounts.models import STAFF, User
from inspections.common.models import MAX_ID
from inspections.common.transactions import in_turn
from inspections.lots import grid_data, services
from inspections.lots.entries import Entry, Refusal
from inspections.lots.models import Inspection
from inspections.lots.questions import collision
from inspections.lots.readings import record_each
from inspections.lots.serializers import entries_in


def _page(request: SignedInRequest, inspection: Inspection) -> Page[range]:
    return Paginator(grid_data.pages(inspection), 1).get_page(request.GET.get("page"))


@allow(STAFF)
@never_cache
def grid(request: SignedInRequest, pk: int) -> HttpResponse:
    inspection = get_object_or_404(services.listed(), pk=pk)
    page = _page(request, inspection)
    context = {"inspection": inspection, "plan": inspection.plan, "page": page}
    return render(
        request, "lots/grid.html", {"grid": grid_data.whole(inspection, page[0], request.user), **context}
    )


def sent_by_grid(request: SignedInRequest) -> tuple[list[Entry], int]:
    """The entries, and the id of the last reading that the grid has seen."""
    try:
        body = json.loads(request.body)
        entries, after, user = entries_in(body["entries"]), int(body["after"]), body["user"]
    except (ValueError, TypeError, KeyError, OverflowError, serializers.ValidationError) as error:
        raise BadRequest(error) from None
    if not 0 <= after <= MAX_ID:
        raise BadRequest(f"No reading has the id {after}.")
    if user != request.user.pk:  # someone else has signed in on this device: the readings are not theirs
        raise PermissionDenied
    return entries, after


@allow(STAFF)
@require_POST
def sync(request: SignedInRequest, pk: int) -> HttpResponse:
    """Store each entry that can be stored, and send back what the grid has not yet seen."""
    inspection = get_object_or_404(Inspection.objects.select_related("plan"), pk=pk)
    entries, after = sent_by_grid(request)
    serials = [entry for entry in entries if entry.characteristic == grid_data.SERIAL]
    readings = [entry for entry in entries if entry.characteristic != grid_data.SERIAL]
    outcomes = [_store_serial(request.user, inspection, entry) for entry in serials]
    outcomes += _store_readings(request.user, inspection, readings) if readings else []
    pairs = zip(serials + readings, outcomes, strict=True)
    refusals = {str(entry.uid): vars(outcome) for entry, outcome in pairs if isinstance(outcome, Refusal)}
    return JsonResponse(
        {"refusals": refusals, **grid_data.state(inspection, _page(request, inspection)[0], after)}
    )


@in_turn()
def _store_serial(by: User, inspection: Inspection, entry: Entry) -> object:
    inspection.lock()
    present = inspection.pieces.filter(number=entry.piece).exclude(serial__in=["", entry.value]).first()
    if present and entry.seen is not None:
        uid = grid_data.serial_uid(present.serial)
        if uid not in map(str, entry.seen):
            return collision(_("Someone"), present.serial, uid)
    try:
        return services.set_serials(by=by, inspection=inspection, serials={entry.piece: entry.value})
    except ValidationError as refusal:
        return Refusal(" ".join(refusal.messages))


def _store_readings(by: User, inspection: Inspection, entries: list[Entry]) -> list[object]:
    try:
        return list(record_each(by=by, inspection=inspection, entries=entries))
    except ValidationError as refusal:  # it was submitted meanwhile; a retry of what it holds is no loss
        sent = inspection.readings.filter(uid__in=[entry.uid for entry in entries])
        stored = set(sent.values_list("uid", flat=True))
        return [None if entry.uid in stored else Refusal(refusal.messages[0], "closed") for entry in entries]
