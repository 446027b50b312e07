"""What all readers do with what they find."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from inspections.files.formats.capacity import MAX_PROBLEMS, check_readings
from inspections.files.formats.records import Document, Feature, Measurement, Problem
from inspections.files.formats.text import Text


class TooManyProblems(Exception):
    """Reading on would only bury the first of them."""


def listed(items: Collection[object], most: int = 10) -> str:
    more = f", … ({len(items)})" if len(items) > most else ""
    return ", ".join(str(item)[:80] for item in islice(items, most)) + more


class Collector:
    """Builds a document: makes ids unique, numbers places, and holds the file to its limits."""

    def __init__(self) -> None:
        self.document = Document(format="")
        self.features: dict[str, Feature] = {}
        self.pieces: dict[str, None] = {}
        self.facts: dict[str, dict[str, None]] = defaultdict(dict)
        self._uses: Counter[str] = Counter()
        self._measured: set[str] = set()
        self._last_place: dict[tuple[str, str], int] = {}
        self._perhaps_no_places: set[str] = set()
        self._taken: set[tuple[str, str, int]] = set()

    def note(self, message: str) -> None:
        if message not in self.document.notes:
            self.document.notes.append(message)

    def problem(self, message: str, row: int = 0, column: int = 0, *, blocking: bool = True) -> None:
        problems = self.document.problems
        problems.append(Problem(message, row, column, blocking))
        if len(problems) == MAX_PROBLEMS:
            problems.append(Problem(Text("There are too many problems. The rest of the file was not read.")))
            raise TooManyProblems

    def warn(self, message: str, row: int = 0, column: int = 0) -> None:
        self.problem(message, row, column, blocking=False)

    def fact(self, name: str, value: str) -> None:
        """The part, revision, lot or order, wherever the file states it."""
        if value:
            self.facts[name][value] = None

    def feature(self, feature: Feature, row: int = 0) -> str:
        """Add a feature, and return its id, which is numbered if another has it."""
        wanted = feature.id
        while feature.id in self.features:
            self._uses[wanted] += 1
            feature = replace(feature, id=f"{wanted} ({self._uses[wanted] + 1})")
        lower, upper = feature.lower, feature.upper
        if lower is not None and upper is not None and lower >= upper:
            message = Text(
                "The limits of %(name)s, %(lower)s to %(upper)s, leave no tolerance and were not used.",
                name=feature.id,
                lower=lower,
                upper=upper,
            )
            self.warn(message, row)
            feature = replace(feature, lower=None, upper=None, natural_zero=False)
        self.features[feature.id] = feature
        return feature.id

    def serial(self, piece: str, serial: str, row: int = 0) -> None:
        self.pieces[piece] = None
        if serial and self.document.serials.setdefault(piece, serial) != serial:
            self.problem(Text("Piece %(piece)s has two serial numbers.", piece=piece), row)

    def measure(
        self,
        piece: str,
        feature: str,
        value: Decimal | bool,
        *,
        place: int = 0,
        passed: bool | None = None,
        row: int = 0,
        column: int = 0,
    ) -> None:
        """Add a reading. With no place given, it takes the next on that piece."""
        if isinstance(value, bool) != self.features[feature].attribute:
            if feature in self._measured:
                self.problem(
                    Text("%(name)s has both numbers and go/no-go results.", name=feature), row, column
                )
                return
            self.features[feature] = replace(self.features[feature], attribute=isinstance(value, bool))
        last = self._last_place.get((piece, feature), 0)
        place = place or last + 1
        if (piece, feature, place) in self._taken:
            message = Text(
                "Piece %(piece)s has a second reading of %(name)s at place %(place)s.",
                piece=piece,
                name=feature,
                place=place,
            )
            self.problem(message, row, column)
            return
        check_readings(len(self._taken) + 1)
        self._taken.add((piece, feature, place))
        self._last_place[piece, feature] = max(place, last)
        self._measured.add(feature)
        self.pieces[piece] = None
        self.document.measurements.append(
            Measurement(
                piece=piece,
                feature=feature,
                value=value,
                place=place,
                passed_in_file=passed,
                row=row,
                column=column,
            )
        )

    def pass_over(self, piece: str, feature: str, *, surely: bool = False) -> None:
        """A blank among a feature's places, so that the later ones keep their numbers."""
        self._last_place[piece, feature] = self._last_place.get((piece, feature), 0) + 1
        if not surely:
            self._perhaps_no_places.add(feature)

    def _close_gaps(self) -> None:
        """Blanks are no places if every piece begins with them, or if no piece has a second reading."""
        readings, found = self.document.measurements, defaultdict[str, list[int]](list)
        for at, each in enumerate(readings):
            if each.feature in self._perhaps_no_places:
                found[each.feature].append(at)
        for own in found.values():
            is_single = len({readings[at].piece for at in own}) == len(own)
            leading = min(readings[at].place for at in own) - 1
            for at in own:
                readings[at] = replace(readings[at], place=1 if is_single else readings[at].place - leading)

    def finish(self) -> Document:
        document = self.document
        self._close_gaps()
        document.features, document.pieces = list(self.features.values()), list(self.pieces)
        for name, values in self.facts.items():
            if len(values) == 1:
                setattr(document, name, *values)
        # In a sheet the pieces of two lots share their numbers, and a person can set the column aside.
        blocking = document.table is not None
        if len(parts := self.facts["part"]) > 1:
            message = Text("The file holds several parts: %(names)s.", names=listed(parts))
            document.problems.append(Problem(message, blocking=blocking))
        if len(lots := self.facts["lot"]) > 1:
            message = Text("The file holds several lots: %(names)s.", names=listed(lots))
            document.problems.append(Problem(message, blocking=blocking))
        if any((piece, feature, place + 1) in self._taken for piece, feature, place in self._taken):
            self.note(Text("Several readings of one characteristic on one piece are read as its places."))
        return document
