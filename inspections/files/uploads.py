"""From uploaded or stored files to a document."""

from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import PurePosixPath
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from inspections.common.text import language
from inspections.files import formats
from inspections.files.formats.records import Document, FileError, Layout
from inspections.files.models import Import


def contents(files: Iterable[File[Any]]) -> dict[str, bytes]:
    found, given = {}, list(filter(None, files))
    for file in given:
        if file.size > formats.MAX_BYTES:
            message = _("The file is larger than %(most)s MB.") % {"most": formats.MAX_BYTES // 2**20}
            raise ValidationError({"files": message})
        found[PurePosixPath(file.name or "").name] = file.open("rb").read()
    if not 1 <= len(found) == len(given) <= 2:
        raise ValidationError(
            {"files": _("Choose one file, or two that belong together, such as .dfd and .dfx.")}
        )
    return found


def stored_contents(record: Import) -> dict[str, bytes]:
    with record.file, record.companion or nullcontext():
        return contents([record.file, record.companion])


def document_in(files: dict[str, bytes], **layout: Any) -> Document:
    try:
        return formats.read(files, Layout(**layout))
    except FileError as error:
        raise ValidationError({"files": error.message(language())}) from None
