from collections.abc import Collection, Sequence
from typing import Any
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.models import Action, User
from inspections.analysis.studies.models import Study, StudyReading
from inspections.common.text import language, nfc
from inspections.files.formats import FileError
from inspections.files.formats.study import read_study
from inspections.files.uploads import contents
from inspections.gauges.models import Gauge
from inspections.lots.questions import collision
from standards import ReadingError, parse_number


@transaction.atomic
def set_up(
    *, by: User, gauge: Gauge, appraisers: Sequence[str], pieces: int | Sequence[str], **fields: Any
) -> Study:
    """`pieces` is how many there are, or their labels."""
    study = Study(gauge=gauge, opened_by=by, unit=gauge.unit)
    study.appraisers = [nfc(name) for name in appraisers if name.strip()]
    study.pieces = [str(n + 1) for n in range(pieces)] if isinstance(pieces, int) else list(pieces)
    return audit.store(study, by, fields)


@transaction.atomic
def import_study(*, by: User, gauge: Gauge, file: File[Any], **fields: Any) -> Study:
    """A finished study, whose appraisers, pieces and trials are those of a file."""
    try:
        [(name, data)] = contents([file]).items()
        sheet = read_study(data, fields.get("unit", gauge.unit))
    except FileError as error:
        raise ValidationError({"file": error.message(language())}) from None
    if not 2 <= (trials := len(sheet.values[0][0])) <= 5:
        raise ValidationError(
            {"file": _("A study has 2 to 5 trials, and this file has %(count)s.") % {"count": trials}}
        )
    study = set_up(
        by=by, gauge=gauge, appraisers=sheet.appraisers, pieces=sheet.pieces, trials=trials, **fields
    )
    StudyReading.objects.bulk_create(
        StudyReading(study=study, appraiser=appraiser, piece=piece, trial=trial, value=value, entered_by=by)
        for appraiser, row in enumerate(sheet.values, 1)
        for piece, cell in enumerate(row, 1)
        for trial, value in enumerate(cell, 1)
    )
    audit.log(study, Action.IMPORTED, by, about=name)
    return finish(by=by, study=study)


@transaction.atomic
def record(
    *,
    by: User,
    study: Study,
    appraiser: int,
    piece: int,
    trial: int,
    value: str | None,
    uid: UUID | None = None,
    seen: Collection[UUID] | None = None,
) -> StudyReading:
    """Fill a cell, or with a value of None empty it. What it held stays in the history."""
    study.lock()
    try:
        number = None if value is None else parse_number(value)
    except ReadingError as error:
        raise ValidationError(error.message(language())) from None
    if uid and (retried := study.readings.filter(uid=uid).first()):
        if (retried.cell, retried.value) != ((appraiser, piece, trial), number):
            raise ValidationError(_("This uid belongs to another reading."))
        return retried
    _refuse_if_finished(study)
    if not (
        1 <= appraiser <= len(study.appraisers)
        and 1 <= piece <= len(study.pieces)
        and 1 <= trial <= study.trials
    ):
        raise ValidationError(_("The study has no such appraiser, piece or trial."))
    cell = {"appraiser": appraiser, "piece": piece, "trial": trial}
    held = None if seen is None else study.readings.filter(**cell).last()
    if held and held.value is not None and held.uid not in (seen or ()):
        raise collision(held.entered_by.name, str(held), str(held.uid))
    return study.readings.create(uid=uid or uuid4(), value=number, entered_by=by, **cell)


@transaction.atomic
def record_all(*, by: User, study: Study, entries: Sequence[dict[str, Any]]) -> None:
    """Store every entry, or none."""
    for entry in entries:
        try:
            record(by=by, study=study, **entry)
        except ValidationError as refusal:
            message = _("Appraiser %(appraiser)s, piece %(piece)s, trial %(trial)s: %(cause)s")
            raise ValidationError({"readings": message % {**entry, "cause": refusal.messages[0]}}) from None


def _refuse_if_finished(study: Study) -> None:
    if study.finished_at:
        raise ValidationError(_("This study is finished. A supervisor can reopen it."))


@transaction.atomic
def finish(*, by: User, study: Study) -> Study:
    study.lock()
    _refuse_if_finished(study)
    if missing := study.size - len(study.values()):
        raise ValidationError(
            _("The study is incomplete. Readings still to take: %(missing)s.") % {"missing": missing}
        )
    study.finished_by, study.finished_at = by, timezone.now()
    audit.log(study.store(), Action.FINISHED, by)
    return study


@transaction.atomic
def reopen(*, by: User, study: Study, reason: str) -> Study:
    study.lock()
    if not study.finished_at:
        raise ValidationError(_("This study is not finished."))
    study.finished_by = study.finished_at = None
    audit.log(study.store(), Action.REOPENED, by, reason=audit.required_reason(reason))
    return study


@transaction.atomic
def discard(*, by: User, study: Study) -> None:
    """For a study that was set up by mistake."""
    study.lock()
    if study.readings.exists():
        raise ValidationError(_("This study has readings, so it is kept."))
    audit.log(study, Action.REMOVED, by)
    study.delete()
