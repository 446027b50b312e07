"""Which characteristic of a plan or a designation a file's feature is."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from inspections.files.formats.records import Feature
from inspections.files.formats.values import fold
from standards import Specification
from standards.text import LANGUAGES, translate

_BRACKETED = re.compile(r"(.*)[(\[]([^()\[\]]+)[)\]]")
_BALLOON = re.compile(r"(?:#|no\.? ?)?0*(\w+)\.?", re.IGNORECASE)


class Target(NamedTuple):
    key: str
    balloon: str
    names: tuple[str, ...]


class _Index:
    """Targets by each thing that a file may call them."""

    def __init__(self, targets: list[Target], written: set[str]) -> None:
        self.exact: dict[str, set[str]] = defaultdict(set)
        self.loose: dict[str, set[str]] = defaultdict(set)
        self.balloons: dict[str, set[str]] = defaultdict(set)
        self.keys = {target.key: position for position, target in enumerate(targets)}
        self.symbols = {key.partition("#")[0] for key in self.keys}
        for key, balloon, names in targets:
            for name in filter(None, names):
                self.exact[name].add(key)
                self.loose[fold(name)].add(key)
            if key not in written:  # a file that has both d2 and D2 means two things by them
                self.loose[fold(key)].add(key)
            if balloon:
                self.balloons[_balloon(balloon)].add(key)

    def named(self, text: str) -> set[str]:
        if text in self.keys:
            return {text}
        loose = set() if text in self.symbols else self.loose.get(fold(text), set())  # beside D#2, D is not d
        return self.exact.get(text) or loose

    def numbered(self, text: str) -> set[str]:
        return self.balloons.get(_balloon(text), set())

    def named_twice(self, text: str) -> set[str]:
        """`D2 pitch diameter`, `3 Bore` and `Pitch dia. (D2)`, but not `D2 runout`."""
        halves = [text.partition(" ")[::2], text.rpartition(" ")[::2]]
        if bracketed := _BRACKETED.fullmatch(text):
            halves = [(bracketed[1].strip(), bracketed[2].strip())]
        for pair in halves:
            first, second = (self.named(half) or self.numbered(half) for half in pair)
            if first and second:
                return _agreed([first, second])
        return self.named(bracketed[2].strip()) if bracketed else set()

    def candidates(self, feature: Feature) -> set[str]:
        if feature.key in self.keys:
            return {feature.key}
        by_name = self.named(feature.name) or self.named_twice(feature.name)
        by_balloon = self.numbered(feature.balloon or ("" if by_name else feature.name))
        clues = [clue for clue in (self.named(feature.key), by_name, by_balloon) if clue]
        return _agreed(clues) if clues else self.named(feature.balloon)


def match(features: Iterable[Feature], targets: Iterable[Target]) -> dict[str, list[str]]:
    """For each feature's id, the keys of the targets that it may be. Only one key is a match."""
    features = list(features)
    index = _Index(list(targets), {text for feature in features for text in (feature.key, feature.name)})
    return {feature.id: sorted(index.candidates(feature), key=index.keys.__getitem__) for feature in features}


def _agreed(clues: list[set[str]]) -> set[str]:
    """What all clues point to or, if they contradict each other, what any does."""
    return set.intersection(*clues) or set.union(*clues)


def _balloon(text: str) -> str:
    found = _BALLOON.fullmatch(text)
    return (found[1] if found else text).casefold()


def targets_of(specification: Specification) -> list[Target]:
    return [
        Target(key, "", tuple(translate(characteristic.name, language) for language in LANGUAGES))
        for key, characteristic in specification.items()
    ]
