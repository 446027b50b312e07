"""Which characteristic a row or a column of a sheet is about."""

import re
import unicodedata
from collections.abc import Hashable
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from inspections.files.formats.collector import Collector, listed
from inspections.files.formats.records import Feature
from inspections.files.formats.sheets.limits import Description, assuming, with_limits
from inspections.files.formats.sheets.vocabulary import LIMITS
from inspections.files.formats.text import Text
from inspections.files.formats.units import in_unit, is_length, normal_unit, split_unit
from standards import ReadingError

REMEMBERED_SPELLINGS = 10_000  # only to save working out the same limits again


class Features:
    """The features of one sheet. Rows that describe the same thing share one."""

    def __init__(self, found: Collector, usual_unit: str) -> None:
        self.found = found
        self.usual_unit = usual_unit  # of the whole sheet, so not of a feature that has another kind
        self._latest: dict[Hashable, str] = {}
        self._as_written: dict[Hashable, str] = {}
        self._as_meant: dict[Hashable, str] = {}
        self._changing: dict[str, int] = {}
        self._unit_from_cells: set[str] = set()
        self._has_bare_numbers: set[str] = set()
        self._unusable_limits: dict[str, tuple[str, int]] = {}

    def identify(self, cells: Description, row: int, group: str = "") -> str:
        identity = (group, _plain(cells.get("characteristic", "")), cells.get("key"), cells.get("balloon"))
        limits = tuple(map(cells.get, LIMITS))
        if not any(limits) and identity in self._latest:  # limits are often written on the first row only
            return self._latest[identity]
        written = (identity, limits, cells.get("unit"))
        if written not in self._as_written:
            if len(self._as_written) == REMEMBERED_SPELLINGS:
                self._as_written.clear()
            self._as_written[written] = self._add(identity, cells, row, group)
        self._latest[identity] = self._as_written[written]
        return self._latest[identity]

    def in_its_unit(self, identifier: str, value: Decimal, unit: str) -> Decimal:
        """A reading that was written in `unit`, if in any, in the unit of its feature."""
        feature = self.found.features[identifier]
        if unit and feature.unit_is_assumed:
            feature = self.found.features[identifier] = replace(feature, unit_is_assumed=False)
        unit = unit or (self.usual_unit if is_length(feature.unit) else "")
        if not unit:
            self._has_bare_numbers.add(identifier)
        elif not feature.unit:
            feature = self.found.features[identifier] = replace(feature, unit=unit)
            self._unit_from_cells.add(identifier)
        in_doubt = identifier in self._unit_from_cells and identifier in self._has_bare_numbers
        if in_doubt and feature.unit != "mm" and is_length(feature.unit):
            raise ReadingError(
                Text(
                    "Some figures of %(name)s are in %(unit)s and others state no unit. State it for all.",
                    name=identifier,
                    unit=feature.unit,
                )
            )
        return in_unit(value, unit, feature.unit)

    def report(self) -> None:
        if self._changing:
            message = Text(
                "The limits of these change from row to row: %(names)s.", names=listed(self._changing)
            )
            self.found.warn(message, min(self._changing.values()))
        # Words in place of limits are in order for a go/no-go check, which only its readings reveal.
        for identifier, (reason, row) in self._unusable_limits.items():
            if not self.found.features[identifier].attribute:
                message = Text(
                    "The limits of %(name)s were not used. %(reason)s", name=identifier, reason=reason
                )
                self.found.warn(message, row)

    def _add(self, identity: Hashable, cells: Description, row: int, group: str) -> str:
        feature, objection = _named(cells, group), ""
        if feature.balloon and not feature.key and feature.id in self.found.features:
            feature = replace(feature, id=f"{feature.id} #{feature.balloon}")
        try:
            feature = with_limits(feature, cells, self.usual_unit)
        except ReadingError as error:
            feature, objection = assuming(feature, self.usual_unit), error.reason
        meant = (identity, feature.nominal, feature.lower, feature.upper, feature.unit)
        if meant in self._as_meant:  # 20.0 is 20
            return self._as_meant[meant]
        identifier = self._as_meant[meant] = self.found.feature(feature, row)
        if identity in self._latest:
            self._changing.setdefault(feature.name, row)
        if objection:
            self._unusable_limits[identifier] = objection, row
        if not feature.unit and (feature.lower, feature.upper) != (None, None):
            self._has_bare_numbers.add(identifier)
        return identifier


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    """`BORE` is `Bore`, but `d2` is not `D2`."""
    name = " ".join(unicodedata.normalize("NFKC", name).split()).removesuffix(".")
    return re.sub(r"[^\W\d]{2,}", lambda word: word[0].casefold(), name)


def _named(cells: Description, group: str) -> Feature:
    key, balloon, unit = (cells.get(role, "") for role in ("key", "balloon", "unit"))
    name = " ".join(cells.get("characteristic", "").split())
    name, unit_in_name = (name, "") if key and unit else split_unit(name)
    return Feature(
        id=f"{group} {key or name or balloon}".strip(),
        name=name or key or balloon,
        key=key,
        balloon=balloon,
        unit=normal_unit(unit) or unit_in_name or cells.get("column unit", ""),
    )
