"""Which characteristic of the plan each of a file's features is."""

import json
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from inspections.files import formats
from inspections.files.formats.records import Document, Feature
from inspections.gauges.services import register
from inspections.lots import gauging
from inspections.lots.models import Inspection
from inspections.plans.models import Characteristic
from standards.numbers import describe_limits

LEFT_OUT = "-"
LENGTH_UNITS = ["mm", "µm", "in"]


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What a person decided about a file. What they left alone is worked out."""

    remembered: dict[str, Any] = field(default_factory=dict)  # of the part's last file
    layout: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)  # a key, or LEFT_OUT, by feature
    gauges: dict[str, int | None] = field(default_factory=dict)  # by key
    units: dict[str, str] = field(default_factory=dict)  # by feature, where `unit` does not settle it
    leave_out_rest: bool = False
    unit: str = ""
    first_piece: int | None = None
    reason: str = ""


@dataclass
class Column:
    """A feature of the file, and what it is matched to."""

    feature: Feature
    signature: str
    candidates: list[str]  # the keys that its own name suggests
    same_balloon: Characteristic | None = None  # but with nothing else in common
    characteristic: Characteristic | None = None
    unit: str = ""
    unit_in_doubt: bool = False
    gauge: int | None = None
    problem: str = ""
    warning: str = ""

    @property
    def key(self) -> str:
        return self.characteristic.key if self.characteristic else "" if self.problem else LEFT_OUT

    @property
    def other_limits(self) -> str:
        """The file's own limits, where they are not the plan's."""
        feature, item = self.feature, self.characteristic
        if item is None or self.problem or (feature.lower, feature.upper) == (None, None):
            return ""
        same = _same_limits(feature, self.unit, item)
        return "" if same else describe_limits(feature.lower, feature.upper, self.unit)


def _same_limits(feature: Feature, unit: str, item: Characteristic) -> bool:
    lower, upper = (
        None if limit is None else formats.convert(limit, unit, item.unit)
        for limit in (feature.lower, feature.upper)
    )
    # A runout has a lower limit of zero or none, as its author pleases.
    return (lower, upper) != (None, None) and upper == item.upper and (lower or None) == (item.lower or None)


def signatures(features: list[Feature]) -> dict[str, str]:
    """What a match is remembered by. Its place in the file counts only if nothing else tells it apart."""
    found = {f.id: json.dumps([f.key, f.balloon, f.name]) for f in features}
    for detail in (lambda f: describe_limits(f.lower, f.upper), lambda f: f.id):
        uses = Counter(found.values())
        found |= {f.id: found[f.id] + detail(f) for f in features if uses[found[f.id]] > 1}
    return found


def match_columns(document: Document, inspection: Inspection, choices: Choices) -> dict[str, Column]:
    judged = {item.key: item for item in inspection.plan.judged}
    targets = [formats.Target(item.key, item.balloon, (item.name, item.name_vi)) for item in judged.values()]
    candidates, signed = formats.match(document.features, targets), signatures(document.features)
    by_name = formats.match(document.features, [target._replace(balloon="") for target in targets])
    has_inches = any(feature.unit == "in" for feature in document.features)
    columns, gauges = {}, list(register())
    for feature in document.features:
        column = columns[feature.id] = Column(feature, signed[feature.id], candidates.get(feature.id, []))
        if len(column.candidates) == 1 and not by_name[feature.id]:
            _doubt_balloon(column, judged[column.candidates[0]])
        key = _choose(column, choices, judged)
        if item := judged.get(key):
            obvious = gauging.obvious_gauge(item, gauges)
            column.gauge = choices.gauges.get(key, obvious.pk if obvious else None)
            _assign(column, item, choices, has_inches=has_inches)
    return columns


def _doubt_balloon(column: Column, item: Characteristic) -> None:
    """A machine numbers its features in its own order. Under another name, the limits must agree too."""
    feature = column.feature
    is_named = feature.balloon and feature.name != feature.balloon
    if is_named and not any(_same_limits(feature, unit, item) for unit in (feature.unit, item.unit, "in")):
        column.candidates, column.same_balloon = [], item


def _choose(column: Column, choices: Choices, keys: Collection[str]) -> str:
    """By what the person said of this file, or of the part's last one, or else by its name."""
    name, candidates = column.feature.name, column.candidates
    if chosen := choices.columns.get(column.feature.id):
        return chosen
    if (remembered := choices.remembered.get("columns", {}).get(column.signature)) in (*keys, LEFT_OUT):
        if len(candidates) == 1 and remembered != candidates[0]:
            message = _("“%(name)s” looks like %(key)s, but is matched otherwise, as it was last time.")
            column.warning = message % {"name": name, "key": candidates[0]}
        return str(remembered)
    if len(candidates) == 1:
        return candidates[0]
    if not choices.leave_out_rest:
        column.problem = _unmatched(column)
    return LEFT_OUT


def _assign(column: Column, item: Characteristic, choices: Choices, *, has_inches: bool) -> None:
    feature, column.characteristic = column.feature, item
    if item.is_attribute:
        return
    column.unit = _plain_unit(feature, item, choices.unit, has_inches=has_inches)
    if not column.unit:
        column.unit_in_doubt = True
        column.unit = (
            choices.units.get(feature.id)
            or next((unit for unit in LENGTH_UNITS if _same_limits(feature, unit, item)), "")
            or choices.remembered.get("units", {}).get(column.signature + feature.unit, "")
        )
    if not column.unit:
        message = _("“%(name)s” states no unit, and may not be in %(unit)s. Choose its unit.")
        column.problem = message % {"name": feature.name, "unit": item.unit}
    elif formats.convert(Decimal(1), column.unit, item.unit) is None:
        message = _("“%(name)s” is in %(unit)s, but the plan's %(key)s is in %(wanted)s.")
        names = {"name": column.feature.name, "unit": column.unit, "key": item.key, "wanted": item.unit}
        column.problem = message % names


def _plain_unit(feature: Feature, item: Characteristic, chosen: str, *, has_inches: bool) -> str:
    """Empty if it is in doubt: in a file of millimetres, a roughness is in µm but a roundness is not."""
    if feature.unit and not feature.unit_is_assumed:
        return feature.unit
    usual = feature.unit or chosen
    if not formats.is_length(item.unit):
        return usual if formats.convert(Decimal(1), usual, item.unit) else item.unit
    if item.unit == "mm":
        return "" if has_inches and usual != "in" else usual or "mm"
    return usual if usual == item.unit else ""


def _unmatched(column: Column) -> str:
    feature, keys = column.feature, column.candidates
    if item := column.same_balloon:
        message = _(
            "“%(name)s” has only its number, %(balloon)s, in common with %(other)s. "
            "Match it, or leave it out."
        )
        return message % {"name": feature.name, "balloon": item.balloon, "other": item}
    if keys:
        return _("“%(name)s” could be any of %(keys)s. Choose one.") % {
            "name": feature.name,
            "keys": ", ".join(keys),
        }
    return _("“%(name)s” matches nothing that the plan judges. Match it, or leave it out.") % {
        "name": feature.name
    }
