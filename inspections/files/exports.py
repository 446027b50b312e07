"""Inspections and plans, as the plain records that the writers take."""

from collections.abc import Callable
from typing import Any

from inspections.common.text import language
from inspections.files import formats
from inspections.files.formats.records import Document, Feature, Measurement
from inspections.lots import services as lots
from inspections.lots.models import Inspection
from inspections.plans.models import Characteristic, Plan


def _document(plan: Plan, **fields: Any) -> Document:
    features = [
        Feature(
            id=item.key,
            key=item.key,
            name=item.label,
            attribute=item.is_attribute,
            **{
                name: getattr(item, name)
                for name in ("balloon", "unit", "nominal", "lower", "upper", "natural_zero")
            },
        )
        for item in plan.judged
    ]
    return Document(format="", features=features, part=plan.part.number, revision=plan.revision, **fields)


def inspection_file(inspection: Inspection, suffix: str) -> bytes:
    """The readings in force, each as the value that was judged."""
    readings = inspection.readings.in_force()
    rows = readings.order_by("piece", "characteristic", "place")
    document = _document(inspection.plan, lot=inspection.lot_number, order=inspection.order)
    document.serials = {str(piece.number): piece.serial for piece in inspection.pieces.exclude(serial="")}
    document.measurements = [
        Measurement(
            piece=str(piece),
            feature=key,
            place=place,
            value=verdict == "pass" if value is None else value,
            passed_in_file=verdict == "pass",
            inconclusive=verdict == "inconclusive",
        )
        for piece, key, place, value, verdict in rows.values_list(
            "piece", "characteristic__key", "place", "value", "verdict"
        )
    ]
    return (
        formats.write_qdas(document) if suffix == "dfq" else formats.write_sheet(document, suffix, language())
    )


def blank_sheet(plan: Plan, sample_size: Callable[[Characteristic], int], **lot: str) -> bytes:
    pieces = {item.key: min(sample_size(item), lots.MAX_PIECES) for item in plan.judged}
    places = {item.key: item.places for item in plan.judged}
    return formats.write_blank_sheet(_document(plan, **lot), pieces, places, language())
