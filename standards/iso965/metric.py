"""Designations of metric threads: `M12-6AZ`, `M20x1.5-8g`, `M10-6H/5g6g-LH`."""

import re
from collections.abc import Iterator
from decimal import Decimal

from standards import iso965, tcvn4683_5, threads
from standards.errors import DesignationError
from standards.iso965 import COARSE_PITCH, Thread, ToleranceClass
from standards.notation import NUMBER, TIMES, Family, Options, nearest, pattern, trimmed
from standards.specification import Characteristic, Specification
from standards.text import Text

_CLASS = r"(?:\d ?(?:a[xz]|[a-km-z]) ?){1,2}"
_PARTS = {"AZ": "15", "AX": "15", "az": "14"}  # of ISO 965; every class takes its grade from part 1
_FINE = "8x1 10x1 10x1.25 12x1.25 12x1.5 14x1.5 16x1.5 18x1.5 20x1.5 20x2 22x1.5 24x2 27x2 30x2 33x2 36x3"


def read(match: re.Match[str], options: Options) -> Specification:
    hand = "-LH" if match["hand"] or match["hand_first"] else ""
    try:
        return _specify(_thread(match), match["classes"], hand)
    except DesignationError as error:
        raise DesignationError(error.reason, [choice + hand for choice in error.suggestions]) from None


def _specify(thread: Thread, classes: str | None, hand: str) -> Specification:
    if not classes:
        raise DesignationError(
            Text("Add a tolerance class: capitals for an internal thread, lower case for an external one."),
            [f"{thread}-{grade}" for grade in ("6H", "6g", "6AZ", "6H/6g", "5H", "6h")],
        )
    grades = [_tolerance_class(thread, text) for text in threads.split_classes(str(thread), classes)]
    if len(grades) == 2:
        tcvn4683_5.check_pair(thread, *grades)
    standards = dict.fromkeys(tcvn4683_5.STANDARD_OF.get(grade.position, iso965.STANDARD) for grade in grades)
    notes = [note for grade in grades for note in tcvn4683_5.NOTES.get(grade.position, ())]
    if thread.pitch > (coarse := COARSE_PITCH.get(thread.diameter, thread.pitch)):
        notes.append(
            Text("This pitch is larger than the coarse pitch, %(pitch)s. Check the drawing.", pitch=coarse)
        )
    return Specification(
        designation=f"{thread}-{'/'.join(map(str, grades))}{hand}",
        standard=", ".join(standards),
        characteristics=tuple(each for grade in grades for each in _limits(thread, grade)),
        notes=(*notes, threads.LEFT_HAND) if hand else tuple(notes),
        shape=thread.profile,
        cites=tuple(
            cite
            for grade in grades
            for part in _PARTS.get(grade.position, "123")
            for cite in (f"TCVN 4683-{part}:2008", f"ISO 965-{part}")
        ),
    )


def _limits(thread: Thread, grade: ToleranceClass) -> tuple[Characteristic, ...]:
    if grade.position in tcvn4683_5.STANDARD_OF:
        return tcvn4683_5.limits(thread, grade)
    return iso965.limits(thread, grade, f"{thread.source}, {grade}")


def _thread(match: re.Match[str]) -> Thread:
    diameter = Decimal(match["diameter"])
    if match["pitch"]:
        return Thread(diameter, Decimal(match["pitch"]))
    if diameter in COARSE_PITCH:
        return Thread(diameter, COARSE_PITCH[diameter])
    coarse = [Thread(size, COARSE_PITCH[size]) for size in nearest(COARSE_PITCH, diameter)]
    fine = iso965.nearest_threads(Thread(diameter, coarse[0].pitch))
    raise DesignationError(
        Text("M%(diameter)s has no coarse pitch, so its pitch must be given.", diameter=trimmed(diameter)),
        [f"{thread}-{match['classes'] or '6g'}" for thread in coarse + fine],
    )


def _tolerance_class(thread: Thread, text: str) -> ToleranceClass:
    found = re.fullmatch(r"(\d)([A-Z]+|[a-z]+)(?:(\d)\2)?", text)
    if not found:
        raise DesignationError(
            Text(
                "“%(text)s” is not a tolerance class. A class has one position, in capitals for an "
                "internal thread or in lower case for an external one.",
                text=text,
            ),
            [f"{thread}-{other}" for other in (text.upper(), text.lower(), text[:2], text[-2:])],
        )
    return ToleranceClass(found[1], found[3] or found[1], found[2])


def completions(typed: str) -> Iterator[str]:
    for diameter in COARSE_PITCH:
        for grade in ("6H", "6g", "6AZ", "6AX", "6az", "6H/6g"):
            yield f"M{diameter}-{grade}"
    for size in _FINE.split():
        yield from (f"M{size}-6H", f"M{size}-6g")


FAMILY = Family(
    name=Text("Metric threads"),
    rank=10,
    pattern=pattern(
        rf"M ?(?P<diameter>{NUMBER})(?:{TIMES}(?P<pitch>{NUMBER}))?(?P<hand_first> ?-? ?LH)?"
        rf"(?:(?: ?- ?| )(?P<classes>{_CLASS}(?:/ ?{_CLASS})?))?(?P<hand>-? ?LH)?"
    ),
    read=read,
    examples=("M12-6AZ", "M20x1.5-8g", "M10-6H/6g"),
    cites=("TCVN 4683:2008", "ISO 965:1998", "ISO 965:2013"),
    completions=completions,
)
