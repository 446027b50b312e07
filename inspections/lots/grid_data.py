"""An inspection as the data that the grid's script draws."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from uuid import NAMESPACE_OID, uuid5

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from inspections.accounts.models import User, today
from inspections.gauges.models import Gauge
from inspections.gauges.services import register
from inspections.lots import gauging, rows
from inspections.lots.assessment import progress
from inspections.lots.checklist import checklist_of
from inspections.lots.models import Inspection
from inspections.plans.models import Characteristic
from standards import wires
from standards.numbers import digits

SERIAL = "#serial"  # the column of serial numbers; no characteristic has this key
CELLS_A_PAGE = 12_000


def pages(inspection: Inspection) -> list[range]:
    """The pieces on each page of the grid. Nearly every lot fits on one."""
    columns = sum(item.places for item in checklist_of(inspection.plan).by_pk.values())
    height = max(20, min(1000, CELLS_A_PAGE // columns))
    pieces = range(1, inspection.last_piece + 1)
    return [pieces[start : start + height] for start in range(0, len(pieces), height)]


@lru_cache(maxsize=2**15)  # every reply names each serial number of its page
def serial_uid(serial: str) -> str:
    """A serial number has no history, so its text stands for its version."""
    return str(uuid5(NAMESPACE_OID, serial))


def whole(inspection: Inspection, pieces: range, user: User) -> dict[str, Any]:
    gauges = list(register())
    return {
        # Unsaved cells are kept in the browser under this name, which no other lot or person shares.
        "name": f"{inspection.pk}-{inspection.opened_at:%Y%m%d%H%M%S%f}-{user.pk}",
        "user": user.pk,
        "first": pieces[0],
        "last": pieces[-1],
        "characteristics": [
            _characteristic(inspection, item, gauges, user) for item in inspection.plan.judged
        ],
        "state": state(inspection, pieces, after=0),
    }


def state(inspection: Inspection, pieces: range, after: int) -> dict[str, Any]:
    """The readings stored after the one with this id, and all else that changes while a lot is measured."""
    serials = rows.serials(inspection, pieces)
    summary = {"inspection": inspection, "assessment": progress(inspection)}
    return {
        "editable": inspection.is_editable,
        "readings": list(_cells(inspection, pieces, after)),
        "serials": [{"piece": n, "value": serial, "uid": serial_uid(serial)} for n, serial in serials],
        "summary": render_to_string("lots/progress.html", summary),
    }


def _cells(inspection: Inspection, pieces: range, after: int) -> Iterator[dict[str, Any]]:
    characteristics = checklist_of(inspection.plan).by_pk
    readings, recalled = rows.since(inspection, pieces, after), set[int]()
    if inspection.is_undecided and (doubted := [reading.pk for reading in readings if reading.gauge_failed]):
        suspects = inspection.readings.filter(pk__range=(doubted[0], doubted[-1]))
        recalled.update(gauging.recalled(suspects).values_list("pk", flat=True))
    for reading in readings:
        characteristic = characteristics[reading.characteristic_id]
        position = reading.position(characteristic)
        detail = [reading.as_entered, reading.gauge_number, reading.person, reading.reason]
        yield {
            "id": reading.pk,
            "uid": str(reading.uid),
            "by": reading.entered_by_id,
            "piece": reading.piece,
            "characteristic": characteristic.key,
            "place": reading.place,
            "value": digits(reading.value),
            "verdict": "recalled" if reading.pk in recalled else reading.verdict,
            "position": None if position is None else round(float(position), 2),
            "detail": " · ".join(filter(None, detail)),
        }


def _characteristic(
    inspection: Inspection, item: Characteristic, gauges: list[Gauge], user: User
) -> dict[str, Any]:
    day = today()
    usable = [gauge for gauge in gauges if not gauging.objection(gauge, item, day)]
    last = (
        inspection.readings.filter(characteristic=item, entered_by=user)
        .exclude(value=None, gauge=None)
        .last()
    )
    gauge = last.gauge if last else gauging.obvious_gauge(item, gauges)
    form = item.thread_form
    return {
        "key": item.key,
        "symbol": item.symbol,
        "name": item.label,
        "balloon": item.balloon,
        "requirement": item.requirement,
        "source": item.source,
        "criticality": item.get_criticality_display(),
        "critical": item.is_critical,
        "unconfirmed": item.unconfirmed,
        "attribute": item.is_attribute,
        "destructive": item.destructive,
        "length": item.unit == "mm" and not item.is_attribute,
        "places": item.places,
        "pieces": inspection.sample_size(item),
        "notes": list(filter(None, [item.instructions, *item.notes])),
        "wires": form
        and {
            "label": _("Between balls") if form.internal else _("Over wires"),
            "best": digits(wires.best_wire(form)),
        },
        "gaugeKind": item.get_gauge_kind_display(),
        "gaugeRequired": gauging.is_required(item, gauges),
        "gauges": [
            {"id": g.pk, "number": g.number, "name": str(g), "warning": " ".join(gauging.warnings(g, item))}
            for g in usable
        ],
        "setup": {
            "gauge": gauge.pk if gauge and gauge in usable else None,
            "in_inches": bool(last and last.in_inches),
            "wire": digits(last.wire if last else None) or "",
        },
    }
