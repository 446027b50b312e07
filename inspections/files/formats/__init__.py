"""File formats, as plain records in and out. Nothing here knows of Django."""

from inspections.files.formats.capacity import MAX_BYTES, MAX_READINGS
from inspections.files.formats.detection import read
from inspections.files.formats.matching import Target, match
from inspections.files.formats.records import (
    Document,
    Feature,
    FileError,
    Layout,
    Measurement,
    Problem,
    Table,
    describe,
)
from inspections.files.formats.sheets.vocabulary import ROLES, SHAPES
from inspections.files.formats.units import convert, is_length
from inspections.files.formats.writers.blank import write_blank_sheet
from inspections.files.formats.writers.qdas import write_qdas
from inspections.files.formats.writers.tables import write_sheet, write_table

__all__ = [
    "MAX_BYTES",
    "MAX_READINGS",
    "ROLES",
    "SHAPES",
    "Document",
    "Feature",
    "FileError",
    "Layout",
    "Measurement",
    "Problem",
    "Table",
    "Target",
    "convert",
    "describe",
    "is_length",
    "match",
    "read",
    "write_blank_sheet",
    "write_qdas",
    "write_sheet",
    "write_table",
]
