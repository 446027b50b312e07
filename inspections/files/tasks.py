"""Reading and importing a file: in the request if it is small, and otherwise in the worker."""

import logging
from datetime import timedelta
from functools import partial
from typing import Any

from celery import shared_task
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from inspections.accounts import audit
from inspections.accounts.models import Action
from inspections.common import jobs
from inspections.files.formats.records import Document
from inspections.files.matching import Choices
from inspections.files.models import Import, RememberedChoices, refuse_nul
from inspections.files.trial import Trial
from inspections.files.uploads import document_in, stored_contents
from inspections.lots.services import lock_editable

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 3


def _busy() -> QuerySet[Import]:
    return Import.objects.filter(status__in=Import.BUSY)


@shared_task(name="gaugebook.run_import")
def run_import(pk: int) -> None:
    """Safe to run twice: an import is one transaction, which also marks it as done."""
    job = _busy().filter(pk=pk)
    if (record := job.first()) is None:
        return
    with translation.override(record.language):
        try:
            if not jobs.count_attempt(job, MAX_ATTEMPTS):
                raise ValidationError(_("The work was interrupted several times. Nothing was imported."))
            _work_on(record)
        except ValidationError as refusal:
            job.update(status=Import.Status.FAILED, error=" ".join(refusal.messages))
        except Exception as error:
            logger.exception("Import %s failed", pk)
            job.update(status=Import.Status.FAILED, error=jobs.describe(error))


def _work_on(record: Import) -> None:
    record.show_progress(0)
    document = _read(record, stored_contents(record))
    if record.status == Import.Status.IMPORTING and _import(record, document):
        return
    report = _try(record, document, store=False)
    error = ""
    if record.status == Import.Status.IMPORTING:
        error = _("Nothing was imported: the lot has changed since the preview. Check it and confirm again.")
    # Another worker may have done this step too, and the preview been confirmed since.
    step = Import.objects.filter(pk=record.pk, status=record.status)
    step.update(status=Import.Status.PREVIEW, report=report, error=error)


def _read(record: Import, files: dict[str, bytes]) -> Document:
    """The last file's heading row and shape hold only where they find the same headings again."""
    choices, judged = Choices(**record.choices), record.inspection.plan.judged
    expected = [name for item in judged for name in (item.key, item.name, item.name_vi) if name]
    read = partial(document_in, files, unit=choices.unit, expected=expected)
    document = read(**choices.layout)
    headings = choices.remembered.get("headings")
    inherited = choices.layout.keys() - {"roles"} and choices.layout == choices.remembered.get("layout")
    if not inherited or document.table is None or list(document.table.layout.roles) == headings:
        return document
    record.choices.update(
        layout={"roles": choices.layout.get("roles", {})}, remembered=choices.remembered | {"layout": None}
    )
    _busy().filter(pk=record.pk).update(choices=record.choices)
    return read(**record.choices["layout"])


def _try(record: Import, document: Document, *, store: bool) -> dict[str, Any]:
    earlier = record.earlier_readings(document.table.layout.sheet if document.table else "")
    trial = Trial(document, record.inspection, Choices(**record.choices), record.by, earlier)
    if elsewhere := record.elsewhere():
        message = _("The same file was imported into another inspection: %(lots)s.")
        trial.warnings.add(message % {"lots": ", ".join(elsewhere)})
    report = trial.run(record.show_progress, store=store)
    refuse_nul(report)
    return report


@transaction.atomic
def _import(record: Import, document: Document) -> bool:
    """Store the readings, if that does just what the preview showed."""
    record.inspection.lock()  # before the import, as in `upload`: the other order can deadlock
    record.lock()
    if record.status != Import.Status.IMPORTING:
        return True
    lock_editable(record.inspection)
    before = _last_reading(record)
    report = _try(record, document, store=True)
    if report["problems"]["count"] or _outcome(report) != _outcome(record.report):
        transaction.set_rollback(True)
        return False
    record.status, record.reading_ids = Import.Status.IMPORTED, [before + 1, _last_reading(record)]
    record.save(update_fields=["status", "reading_ids"])
    audit.log(record.inspection, Action.IMPORTED, record.by, about=str(record))
    _remember(record)
    return True


def _last_reading(record: Import) -> int:
    return int(record.inspection.readings.aggregate(last=Max("pk"))["last"] or 0)


def _outcome(report: dict[str, Any]) -> object:
    return (
        report["pieces"],
        report["counts"],
        [(c["key"], c["unit"], c["gauge"], c["verdicts"]) for c in report["columns"]],
    )


def _remember(record: Import) -> None:
    remembered, _created = RememberedChoices.objects.get_or_create(part=record.inspection.plan.part)
    # What a name matches by itself is matched afresh next time.
    columns = remembered.choices.get("columns", {}) | {
        column["signature"]: "" if column["by_name"] else column["key"] for column in record.report["columns"]
    }
    remembered.choices = {
        "layout": record.choices.get("layout", {}),
        "headings": (record.report["table"] or {}).get("headings"),
        "unit": record.choices.get("unit", ""),
        "columns": {signature: key for signature, key in columns.items() if key},
        "units": remembered.choices.get("units", {})
        | {
            column["signature"] + column["usual_unit"]: column["unit"]
            for column in record.report["columns"]
            if column["unit_in_doubt"]
        },
    }
    remembered.save()


jobs.keep_queued(run_import, _busy, patience=timedelta(minutes=1))
