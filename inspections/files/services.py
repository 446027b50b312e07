"""An import's steps: upload, correct how the file is read, confirm."""

import hashlib
from collections.abc import Sequence
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.accounts.models import User
from inspections.common import jobs
from inspections.common.text import language
from inspections.files.matching import LEFT_OUT
from inspections.files.models import Import, RememberedChoices, refuse_nul
from inspections.files.tasks import run_import
from inspections.files.uploads import contents, stored_contents
from inspections.lots.models import Inspection
from inspections.lots.services import lock_editable

# A larger file is left to the worker, and its page shows a progress bar.
SMALL_BYTES, SMALL_READINGS = 50_000, 2000


def upload(*, by: User, inspection: Inspection, files: Sequence[File[Any]], again: bool = False) -> Import:
    """Keep the file and preview it. Unless `again`, one that is imported already is returned as it is."""
    digests = sorted(hashlib.sha256(data).hexdigest() for data in contents(files).values())
    sha256 = digests[0] if len(digests) == 1 else hashlib.sha256("".join(digests).encode()).hexdigest()
    with transaction.atomic():
        lock_editable(inspection)
        same = inspection.imports.select_for_update().filter(sha256=sha256)
        record = (same.exclude(status=Import.Status.IMPORTED) if again else same).first()
        if record and (record.is_busy or record.status == Import.Status.IMPORTED):
            return record
        if record is None:
            done = same.first()
            choices = _as_imported(done) if done else _first_choices(inspection)
            record = Import(inspection=inspection, sha256=sha256, choices=choices)
            record.file, record.companion = (*files, "")[:2]
        _begin(record, Import.Status.CHECKING, by)
    return _run(record)


def repeat(*, by: User, record: Import) -> Import:
    """A new preview of an imported file, to correct how it was matched."""
    files = [ContentFile(data, name) for name, data in stored_contents(record).items()]
    return upload(by=by, inspection=record.inspection, files=files, again=True)


def _as_imported(done: Import) -> dict[str, Any]:
    """Pieces that the file does not name would otherwise go after those that it has already filled."""
    same_pieces = {} if done.report["names_pieces"] else {"first_piece": done.report["pieces"]["first"]}
    return {**done.choices, **same_pieces}


def _first_choices(inspection: Inspection) -> dict[str, Any]:
    remembered = RememberedChoices.objects.filter(part=inspection.plan.part).first()
    last = remembered.choices if remembered else {}
    return {"remembered": last, "layout": last.get("layout", {}), "unit": last.get("unit", "")}


def choose(*, by: User, record: Import, **choices: Any) -> Import:
    """Change how the file is read and matched, and preview it again."""
    refuse_nul(choices)
    with transaction.atomic():
        _lock_waiting(record)
        keys = {item.key for item in record.inspection.plan.judged}
        if unknown := {*choices.get("columns", {}).values(), *choices.get("gauges", {})} - {
            *keys,
            LEFT_OUT,
            "",
        }:
            message = _("The plan judges only these: %(keys)s.") % {"keys": ", ".join(sorted(keys))}
            raise ValidationError({"columns": f"{min(unknown)}: {message}"})
        columns = record.report.get("columns", [])
        asked = {*choices.get("units", {})} - {*choices.get("columns", {})}
        if settled := asked & {c["id"] for c in columns if not c["unit_in_doubt"]}:
            message = _("The unit of “%(name)s” is not in doubt.")
            raise ValidationError({"units": message % {"name": min(settled)}})
        if unknown := {*choices.get("columns", {}), *choices.get("units", {})} - {c["id"] for c in columns}:
            raise ValidationError(
                {"columns": _("The file has no column “%(name)s”.") % {"name": min(unknown)}}
            )
        is_other_sheet = choices.get("layout", {}).get("sheet", record.sheet) != record.sheet
        if is_other_sheet and choices.get("first_piece") in (None, record.choices.get("first_piece")):
            choices["first_piece"] = None
        for name, value in choices.items():
            merge = name in ("columns", "gauges", "units")
            record.choices[name] = record.choices.get(name, {}) | value if merge else value
        _begin(record, Import.Status.CHECKING, by)
    return _run(record)


def confirm(*, by: User, record: Import) -> Import:
    """Import every reading of the preview, or none. They count as entered by whoever confirms."""
    with transaction.atomic():
        _lock_waiting(record)
        if record.status == Import.Status.FAILED or record.report["problems"]["count"]:
            raise ValidationError(_("Nothing is imported while the preview shows a problem."))
        _begin(record, Import.Status.IMPORTING, by)
    return _run(record)


@transaction.atomic
def discard(*, record: Import) -> None:
    _lock_waiting(record)
    for file in filter(None, (record.file, record.companion)):
        transaction.on_commit(partial(file.storage.delete, file.name))
    record.delete()


def _lock_waiting(record: Import) -> None:
    record.lock()
    if record.status == Import.Status.IMPORTED:
        raise ValidationError(_("This file is already imported. Nothing was added."))
    if record.is_busy:
        raise ValidationError(_("This file is still being worked on."))


def _begin(record: Import, status: Import.Status, by: User) -> None:
    record.status, record.by, record.language = status, by, language()
    record.attempts, record.error, record.queued_at = 0, "", timezone.now()
    record.store()


def _run(record: Import) -> Import:
    size = sum(file.size for file in (record.file, record.companion) if file)
    if size <= SMALL_BYTES and sum(record.report.get("counts", {}).values()) <= SMALL_READINGS:
        run_import(record.pk)
        record.refresh_from_db()
    else:
        jobs.queue_on_commit(run_import, Import.objects.filter(pk=record.pk))
    return record
