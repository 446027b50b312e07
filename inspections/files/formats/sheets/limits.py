"""Limits as sheets state them: outright, as deviations, or by a designation."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from inspections.files.formats.matching import match, targets_of
from inspections.files.formats.records import Feature
from inspections.files.formats.sheets.vocabulary import BOUNDS, LIMITS
from inspections.files.formats.text import Text
from inspections.files.formats.units import in_unit, is_length
from inspections.files.formats.values import fold, has_digit, is_reading, quantity
from standards import DesignationError, Kind, ReadingError, resolve
from standards.plain import check_thousands

# Cells by the role of their column, or of their row.
Description = Mapping[str, str]

_DEVIATIONS = ("lower_deviation", "upper_deviation", "minus_tolerance")
_GO_NO_GO = {"go/nogo", "pass/fail", "ok/ng", "ok/nok", "dat/khongdat"}


def with_limits(feature: Feature, cells: Description, usual_unit: str) -> Feature:
    """Raises `ReadingError` rather than give limits that are in doubt."""
    texts, spec = _figures_and_designation(feature.name, cells)
    written = {role: quantity(text) for role, text in texts.items()}
    if not (feature.unit or usual_unit):
        _check_units(written)
    unit = feature.unit or next((unit for _, unit in written.values() if unit), "")
    bare = feature.unit or (usual_unit if is_length(unit) else "")
    sizes = {role: in_unit(value, own or bare, unit) for role, (value, own) in written.items()}
    feature = replace(assuming(replace(feature, unit=unit), usual_unit), nominal=sizes.get("nominal"))
    try:
        check_thousands(" ".join([*texts.values(), spec]), feature.unit)
    except DesignationError as error:
        raise ReadingError(error.reason) from None
    if any(role in sizes for role in BOUNDS):
        return _bounded(feature, sizes, texts)
    return _designated(feature, spec) if spec else feature


def assuming(feature: Feature, usual_unit: str) -> Feature:
    return (
        replace(feature, unit=usual_unit, unit_is_assumed=True)
        if usual_unit and not feature.unit
        else feature
    )


def _figures_and_designation(name: str, cells: Description) -> tuple[dict[str, str], str]:
    """Sort out cells that may hold either: a nominal size of `25g6`, a spec of `25`, a tolerance of `H7`."""
    texts = {role: text for role in LIMITS if (text := cells.get(role))}
    spec, tolerance = texts.pop("spec", ""), texts.pop("tolerance", "")
    is_relative = tolerance or not texts.keys().isdisjoint(_DEVIATIONS)
    if "nominal" in texts:
        if not _is_size(texts["nominal"]) and not is_relative:
            spec = texts.pop("nominal")
    elif _is_size(spec):
        texts["nominal"], spec = spec, ""
    elif is_relative and "characteristic" in cells and _is_size(name):  # a row named Ø25
        texts["nominal"] = name

    magnitude = tolerance.removeprefix("+/-").lstrip("± ")
    if _is_size(magnitude) and magnitude[0] not in "+-−":
        texts.setdefault("upper_deviation", magnitude)
        # With no size to be either side of, as for a runout, a plain tolerance is a maximum.
        if magnitude != tolerance or texts.get("nominal", "").strip("0.,"):
            texts.setdefault("minus_tolerance", magnitude)
    elif tolerance:
        size = texts.get("nominal", spec)
        spec = f"{size} {tolerance}".strip() if size.strip("0.,") or tolerance[0] in "+-−" else tolerance
    return texts, spec


def _is_size(text: str) -> bool:
    return has_digit(text) and is_reading(text)


def _check_units(written: dict[str, tuple[Decimal, str]]) -> None:
    """A bare 25 beside a deviation of 21 µm is not 25 µm."""
    units = {unit for _, unit in written.values()}
    if "" in units and "µm" in units:
        raise ReadingError(Text("The size may be in mm or in µm. State its unit."))


def _bounded(feature: Feature, sizes: dict[str, Decimal], texts: dict[str, str]) -> Feature:
    nominal = sizes.get("nominal", Decimal(0))
    if "minus_tolerance" in sizes:
        sizes.setdefault("lower_deviation", -sizes["minus_tolerance"])
    elif sizes.get("lower_deviation", 0) == sizes.get("upper_deviation") != 0:
        raise ReadingError(
            Text(
                "Both deviations are %(size)s. If the lower one is meant to be negative, give it its sign.",
                size=texts["upper_deviation"],
            )
        )
    if "nominal" not in sizes and "lower" not in sizes and sizes.get("lower_deviation"):
        raise ReadingError(Text("It has deviations, but no nominal size."))
    if nominal > 0 and sizes.get("lower_deviation", 0) > nominal / 2:
        raise ReadingError(Text("They are headed as deviations, but look like limits."))
    if "lower" in sizes and "upper" in sizes and max(abs(sizes["lower"]), abs(sizes["upper"])) < nominal / 2:
        raise ReadingError(Text("They are headed as limits, but look like deviations from the nominal size."))
    lower, upper = (
        sizes.get(side, nominal + sizes[f"{side}_deviation"] if f"{side}_deviation" in sizes else None)
        for side in ("lower", "upper")
    )
    return replace(feature, lower=lower, upper=upper, natural_zero=not nominal and lower == 0)


def _designated(feature: Feature, text: str) -> Feature:
    if fold(text) in _GO_NO_GO:
        return replace(feature, attribute=True)
    if feature.unit not in ("", "mm") and not re.search(r"\d ?[^\W\d]|[=°]", text):
        with suppress(DesignationError):  # in a unit that the doubts about millimetres do not apply to
            plain = resolve(f"{text} kN")["size"]
            return replace(feature, nominal=plain.nominal, lower=plain.lower, upper=plain.upper)
    try:
        specification = resolve(text)
    except DesignationError as error:
        raise ReadingError(error.reason) from None
    keys = match([feature], targets_of(specification))[feature.id]
    keys = keys or [key for key, each in specification.items() if each.kind == Kind.MEASURED]
    if len(keys) != 1:
        raise ReadingError(
            Text(
                "Name one characteristic of %(designation)s: %(keys)s.",
                designation=text,
                keys=", ".join(keys),
            )
        )
    characteristic = specification[keys[0]]
    if characteristic.kind != Kind.MEASURED:
        return replace(
            feature, nominal=characteristic.nominal, attribute=characteristic.kind == Kind.ATTRIBUTE
        )
    # A standard's limits are in its own unit; `1.000 ±0.005` is in the unit of the sheet.
    in_sheet_unit = not specification.standard and characteristic.unit == "mm" and "mm" not in text.lower()
    return replace(
        feature,
        unit=feature.unit if in_sheet_unit else characteristic.unit,
        unit_is_assumed=feature.unit_is_assumed and in_sheet_unit,
        nominal=characteristic.nominal,
        lower=characteristic.lower,
        upper=characteristic.upper,
        natural_zero=characteristic.natural_zero,
        designation="" if in_sheet_unit and feature.unit not in ("", "mm") else specification.designation,
    )
