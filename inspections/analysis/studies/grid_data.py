"""A study as the data that the entry grid's script draws: a column for each appraiser in each trial."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.html import format_html
from django.utils.translation import gettext as _

from inspections.accounts.models import User
from inspections.analysis.studies import services
from inspections.analysis.studies.models import Study
from inspections.lots.entries import Entry, Refusal
from standards.numbers import digits


def _key(appraiser: int, trial: int) -> str:
    return f"{appraiser}.{trial}"


def _columns(study: Study) -> dict[str, tuple[int, int]]:
    """In the order of measuring: everyone's first trial, then everyone's second."""
    return {
        _key(appraiser, trial): (appraiser, trial)
        for trial in range(1, study.trials + 1)
        for appraiser in range(1, len(study.appraisers) + 1)
    }


def whole(study: Study, user: User) -> dict[str, Any]:
    columns = [
        {
            "key": key,
            "balloon": _("Trial %(trial)s") % {"trial": trial},
            "name": study.appraisers[appraiser - 1],
            "places": 1,
            "pieces": len(study.pieces),
        }
        for key, (appraiser, trial) in _columns(study).items()
    ]
    return {
        "name": f"study-{study.pk}-{study.opened_at:%Y%m%d%H%M%S%f}-{user.pk}",
        "user": user.pk,
        "first": 1,
        "last": len(study.pieces),
        "characteristics": columns,
        "labels": study.pieces,
        "state": state(study, after=0),
    }


def state(study: Study, after: int) -> dict[str, Any]:
    cells = [
        {
            "id": reading.pk,
            "uid": reading.uid,
            "by": reading.entered_by_id,
            "piece": reading.piece,
            "characteristic": _key(reading.appraiser, reading.trial),
            "place": 1,
            "value": digits(reading.value),
            "verdict": "withdrawn" if reading.value is None else "noted",
            "detail": str(reading.entered_by),
        }
        for reading in study.readings.filter(pk__gt=after).select_related("entered_by")
    ]
    missing = study.size - len(study.values())
    summary = format_html("{}: <strong>{}</strong>", _("Readings still to take"), missing)
    return {"editable": not study.finished_at, "readings": cells, "serials": [], "summary": summary}


@transaction.atomic
def store(study: Study, by: User, entries: list[Entry]) -> dict[str, dict[str, str]]:
    """Store each entry that can be stored, and say of each other one, by its uid, why not."""
    columns, refusals = _columns(study), {}
    for entry in entries:
        appraiser, trial = columns.get(entry.characteristic, (0, 0))
        value = None if entry.withdraw else entry.value
        try:
            services.record(
                by=by,
                study=study,
                appraiser=appraiser,
                piece=entry.piece,
                trial=trial,
                value=value,
                uid=entry.uid,
                seen=entry.seen,
            )
        except Refusal as question:
            refusals[str(entry.uid)] = vars(question)
        except ValidationError as refusal:
            refusals[str(entry.uid)] = {"code": "invalid", "message": refusal.messages[0]}
    return refusals
