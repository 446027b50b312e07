"""A file tried against an inspection: what importing it would do. The same run also does it."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from inspections.accounts.models import User
from inspections.common.text import language
from inspections.files import formats
from inspections.files.formats.judging import unexplained_failures
from inspections.files.formats.records import Document, Measurement, Problem
from inspections.files.matching import Choices, Column, match_columns
from inspections.files.pieces import match_pieces
from inspections.lots import plausibility
from inspections.lots import services as lots
from inspections.lots.entries import Entry, Refusal
from inspections.lots.models import MEASURED, Inspection, Reading, Readings, ReadingVerdict
from inspections.lots.readings import Batch
from standards.text import translate

CHUNK = 2000
MAX_LISTED = 1000


@dataclass
class Listing:
    """Counts every line, and keeps the first of them."""

    count: int = 0
    lines: list[str] = field(default_factory=list)

    def add(self, message: str, at: Problem | Measurement | None = None) -> None:
        self.count += 1
        if len(self.lines) < MAX_LISTED:
            placed = formats.describe(Problem(message, at.row, at.column)) if at else message
            self.lines.append(translate(placed, language()))


class Trial:
    def __init__(
        self,
        document: Document,
        inspection: Inspection,
        choices: Choices,
        by: User,
        earlier: Readings,
    ) -> None:
        """`earlier` are the readings that this file gave before its matching was corrected."""
        self.earlier, self._filled = earlier, set[tuple[int, str, int]]()
        self.document, self.inspection, self.choices, self.by = document, inspection, choices, by
        self.columns = match_columns(document, inspection, choices)
        self.pieces = match_pieces(
            document, inspection, {c.key for c in self.columns.values()}, choices.first_piece
        )
        self.problems, self.warnings, self.failures = Listing(), Listing(), Listing()
        self.verdicts: dict[str, Counter[str]] = {name: Counter() for name in self.columns}
        self.counts = Counter[str](dict.fromkeys(("new", "replaced", "unchanged", "left_out"), 0))
        self.needs_reason = False
        self._no_gauge: set[str] = set()
        self._not_passing: list[Measurement] = []

    def run(self, progress: Callable[[int], None], *, store: bool) -> dict[str, Any]:
        """With `store`, the caller holds the inspection's lock, and rolls back if there are problems."""
        self._check_file()
        self._name_pieces(store=store)
        done, chunk = 0, []
        for pair in self._entries():
            chunk.append(pair)
            if len(chunk) == CHUNK:
                self._enter(chunk, store=store)
                done, chunk = done + CHUNK, []
                progress(100 * done // len(self.document.measurements))
        self._enter(chunk, store=store)
        self._withdraw_the_rest(store=store)
        for problem in unexplained_failures(self.document, self._not_passing):
            self.warnings.add(problem.message, problem)
        if not self.problems.count and not any(self.verdicts.values()):
            self.problems.add(_("The file has no readings for this plan."))
        return self._report()

    def _check_file(self) -> None:
        document, inspection = self.document, self.inspection
        for problem in document.problems:
            (self.problems if problem.blocking else self.warnings).add(problem.message, problem)
        columns = self.columns.values()
        for cause in filter(None, [*(column.problem for column in columns), *self.pieces.problems]):
            self.problems.add(cause)
        for warning in filter(None, [*(column.warning for column in columns), *self.pieces.warnings]):
            self.warnings.add(warning)
        if document.needs_unit and not self.choices.unit:
            self.problems.add(_("The file states no unit. Say whether its lengths are in mm or inches."))
        for stated, actual in (
            (document.lot, inspection.lot_number),
            (document.part, inspection.plan.part.number),
        ):
            if stated and stated.casefold() != actual.casefold():
                message = _("The file is for “%(stated)s”, but this inspection is for “%(actual)s”.")
                self.warnings.add(message % {"stated": stated, "actual": actual})

    def _name_pieces(self, *, store: bool) -> None:
        serials = self.pieces.serials
        try:
            if any(piece.serial and piece.number in serials for piece in self.inspection.pieces.all()):
                raise ValidationError(_("The inspection pairs its pieces and serial numbers differently."))
            lots.named_pieces(self.inspection, serials)
            if store:
                lots.set_serials(by=self.by, inspection=self.inspection, serials=serials)
        except ValidationError as refusal:
            self.problems.add(f"{_('Serial numbers')}: {' '.join(refusal.messages)}")

    def _entries(self) -> Iterator[tuple[Measurement, Entry]]:
        first_places = self._first_places()
        for measurement in self.document.measurements:
            column = self.columns[measurement.feature]
            if column.problem or measurement.piece not in self.pieces.numbers:
                continue
            if column.characteristic is None:
                self.counts["left_out"] += 1
                continue
            entry = Entry(
                piece=self.pieces.numbers[measurement.piece],
                characteristic=column.key,
                place=first_places[measurement.feature] + measurement.place,
                value=_value(measurement, column, column.characteristic.unit),
                in_inches=column.unit == "in",
                gauge=column.gauge,
                reason=self.choices.reason,
            )
            if (cell := (entry.piece, entry.characteristic, entry.place)) in self._filled:
                message = _("The file has a second reading of %(key)s on piece %(piece)s.")
                self.problems.add(message % {"key": column.key, "piece": entry.piece}, measurement)
            else:
                self._filled.add(cell)
                yield measurement, entry

    def _first_places(self) -> dict[str, int]:
        """Features that are matched to one characteristic fill its places in turn."""
        places, used, first = self.document.places(), Counter[str](), {}
        for name, column in self.columns.items():
            first[name] = used[column.key]
            used[column.key] += places[name]
        return first

    def _enter(self, chunk: list[tuple[Measurement, Entry]], *, store: bool) -> None:
        batch = Batch(self.inspection, self.by, [entry for _measurement, entry in chunk])
        for (measurement, entry), outcome in zip(chunk, batch.outcomes, strict=True):
            if isinstance(outcome, Refusal):
                self._refused(measurement, entry, outcome)
            else:
                self._judged(measurement, outcome)
        replaced = sum(old.verdict in MEASURED for old in batch.superseded)
        accepted = sum(isinstance(outcome, Reading) for outcome in batch.outcomes)
        self.counts.update(
            new=len(batch.added) - replaced, replaced=replaced, unchanged=accepted - len(batch.added)
        )
        if store and not self.problems.count:
            batch.save()

    def _withdraw_the_rest(self, *, store: bool) -> None:
        """What the file no longer fills was never measured."""
        cells = self.earlier.in_force().values_list("piece", "characteristic__key", "place")
        entries = [
            Entry(piece=piece, characteristic=key, place=place, withdraw=True, reason=self.choices.reason)
            for piece, key, place in cells
            if (piece, key, place) not in self._filled
        ]
        for key, count in Counter(entry.characteristic for entry in entries).items():
            message = _("Readings of %(key)s that this file gave before, and that are withdrawn: %(count)s.")
            self.warnings.add(message % {"key": key, "count": count})
        for start in range(0, len(entries), CHUNK):
            batch = Batch(self.inspection, self.by, chunk := entries[start : start + CHUNK])
            for entry, outcome in zip(chunk, batch.outcomes, strict=True):
                if isinstance(outcome, Refusal):
                    self._refused(None, entry, outcome)
            if store and not self.problems.count:
                batch.save()

    def _refused(self, measurement: Measurement | None, entry: Entry, refusal: Refusal) -> None:
        self.needs_reason |= refusal.code == "reason"
        if refusal.code == "gauge":  # it is the same for the whole column
            if (line := f"{entry.characteristic}: {refusal.message}") not in self._no_gauge:
                self._no_gauge.add(line)
                self.problems.add(line)
        else:
            self.problems.add(
                f"{_('Piece')} {entry.piece}, {entry.characteristic}: {refusal.message}", measurement
            )

    def _judged(self, measurement: Measurement, reading: Reading) -> None:
        item, passes = reading.characteristic, reading.verdict == ReadingVerdict.PASS
        self.verdicts[measurement.feature][reading.verdict] += 1

        def line(remark: str) -> str:
            return f"{_('Piece')} {reading.piece}, {item}: {reading} ({item.requirement}). {remark}"

        if not passes:
            self._not_passing.append(measurement)
            self.failures.add(line(reading.get_verdict_display()), measurement)
        if measurement.passed_in_file not in (None, passes):
            self.warnings.add(line(_("The file's own verdict differs; the plan's counts.")), measurement)
        if reading.value is not None and plausibility.is_far(item, reading.value):
            self.warnings.add(
                line(_("It is far from its limits: check its decimal mark and unit.")), measurement
            )

    def _report(self) -> dict[str, Any]:
        document, table, numbers = self.document, self.document.table, self.pieces.numbers.values()
        return {
            "format": document.format,
            "notes": [translate(note, language()) for note in document.notes],
            # A JSON column need not keep the order of the roles.
            "table": table and asdict(table) | {"headings": list(table.layout.roles)},
            "states_no_unit": any(
                not feature.unit and not feature.attribute for feature in document.features
            ),
            "names_pieces": document.names_pieces,
            "needs_reason": self.needs_reason,
            "pieces": {
                "count": len(numbers),
                "first": min(numbers, default=0),
                "last": max(numbers, default=0),
            },
            "renumbered": [[name, n] for name, n in self.pieces.numbers.items() if name != str(n)][
                :MAX_LISTED
            ],
            "counts": dict(self.counts),
            "columns": [
                {
                    "id": name,
                    "name": column.feature.name,
                    "signature": column.signature,
                    "by_name": column.candidates == [column.key],
                    "unit": column.unit,
                    "unit_in_doubt": column.unit_in_doubt,
                    "usual_unit": column.feature.unit,
                    "key": column.key,
                    "gauge": column.gauge,
                    "requirement": column.characteristic.requirement if column.characteristic else "",
                    "other_limits": column.other_limits,
                    "verdicts": dict(self.verdicts[name]),
                }
                for name, column in self.columns.items()
            ],
            **{name: asdict(getattr(self, name)) for name in ("problems", "warnings", "failures")},
        }


def _value(measurement: Measurement, column: Column, unit: str) -> str:
    if isinstance(measurement.value, bool):
        return "pass" if measurement.value else "fail"
    if column.unit in (unit, "in") or not unit:
        return f"{measurement.value:f}"
    return f"{formats.convert(measurement.value, column.unit, unit):f}"
