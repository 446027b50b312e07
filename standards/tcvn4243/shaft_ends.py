"""Designations of shaft ends: `shaft 40 long keyway=P9 K=8`, `shaft 140 short r6`, `cone 40 long LH`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from standards import iso286, iso965, threads
from standards.errors import DesignationError, InputError
from standards.notation import NUMBER, Family, Options, nearest, pattern, trimmed, words
from standards.numbers import ANGLE_STEP, rounded
from standards.shapes import ShaftEnd
from standards.sources import clause, completed, table
from standards.specification import Characteristic, Specification, reference
from standards.tables import Cell, Row, by_size, doubt, in_closed_range, read_table
from standards.tcvn4243 import CONE_KEYS, CONES, CYLINDERS, STANDARD
from standards.tcvn4243.torque import STRESSES, permissible_torque
from standards.text import Text
from standards.trigonometry import atan, degrees

KEY_STANDARD = "DIN 6885-1"
PARALLEL_KEYS = read_table(__file__, "parallel_keys")
KEYS_BY_WIDTH = by_size(PARALLEL_KEYS, "b")
CONE_ANGLES = read_table(__file__, "cone_angle_AT6")
KEYWAY_ZONES = ("N9", "P9", "H9")

_IN_ENGLISH = {"dai": "long", "ngan": "short"}


@dataclass(frozen=True)
class End:
    conical: bool
    diameter: Decimal
    length: str  # long or short

    def __str__(self) -> str:
        return f"{'cone' if self.conical else 'shaft'} {trimmed(self.diameter)} {self.length}"

    @property
    def row(self) -> Row:
        return (CONES if self.conical else CYLINDERS)[self.diameter]

    @property
    def key(self) -> Row | None:
        """b, h and t of the parallel key, for the diameters that have one."""
        if self.conical:
            return CONE_KEYS[self.diameter] if CONE_KEYS[self.diameter]["b"] else None
        row = in_closed_range(PARALLEL_KEYS, self.diameter)
        return row and {**row, "t": row["t1"]}


def zones(diameter: Decimal) -> list[str]:
    """The zone of a cylindrical end, then any that is also allowed (TCVN 4243:1986, Table 1)."""
    allowed = ["k6"] if diameter <= 30 else ["r6"] if diameter > 120 else []
    return [CYLINDERS[diameter]["zone"].text, *allowed]


def cone_angle_limits(tolerance: Decimal) -> tuple[Decimal, ...]:
    """Nominal, least and greatest angle in degrees of a 1:10 cone, with AT in µrad centred on it."""
    angle, half_band = 2 * atan(Decimal(1) / 20), tolerance.scaleb(-6) / 2
    return tuple(rounded(degrees(angle + side * half_band), ANGLE_STEP) for side in (0, -1, 1))


def thread_class(pitch: Decimal) -> iso965.ToleranceClass:
    """6g up to a pitch of 0.8, and 8g above (TCVN 4243:1986, 13)."""
    grade = "6" if pitch <= Decimal("0.8") else "8"
    return iso965.ToleranceClass(grade, grade, "g")


def read(match: re.Match[str], options: Options) -> Specification:
    end = _end(match)
    zone, hand = match["zone"] or match["zone_first"], "LH" if match["hand"] else ""
    if zone and (end.conical or zone not in zones(end.diameter)):
        raise DesignationError(
            Text(
                "%(standard)s does not allow zone %(zone)s on this shaft end.", standard=STANDARD, zone=zone
            ),
            [f"{end} keyway={zone.upper()}", str(end), *(f"{end} {other}" for other in zones(end.diameter))],
        )
    if hand and not end.conical:
        raise DesignationError(Text("A cylindrical end has no thread to be left-handed."), [str(end)])
    other_zone = zone if zone != zones(end.diameter)[0] else None
    keyway = _keyway_zone(end, options)
    factor = Decimal(trimmed(Decimal(options["k"]))) if "k" in options else None
    thread = _thread(end) if end.conical else None
    return Specification(
        designation=words(
            end, other_zone, hand, keyway != "N9" and f"keyway={keyway}", factor and f"K={factor}"
        ),
        standard=STANDARD,
        characteristics=(
            *(_cone(end, thread) if thread else _cylinder(end, other_zone)),
            *_keyway(end, keyway),
            *([] if factor is None else [_torque(end, factor)]),
        ),
        notes=tuple(_notes(end, hand, factor)),
        shape=ShaftEnd(
            thread=str(thread or ""), thread_diameter=thread.diameter if thread else None, factor=factor
        ),
    )


def _end(match: re.Match[str]) -> End:
    length = (match["length"] or "").lower()
    end = End(bool(match["cone"]), Decimal(match["diameter"]), _IN_ENGLISH.get(length, length))
    lengths = [end.length] if end.length else ["long", "short"]
    if end.diameter not in CYLINDERS:
        raise DesignationError(
            Text("%(standard)s has no shaft end of %(size)s mm.", standard=STANDARD, size=end.diameter),
            [
                str(End(end.conical, d, each))
                for d in nearest(CYLINDERS, end.diameter)
                for each in (*lengths, "long")
            ],
        )
    if not end.length:
        raise DesignationError(
            Text("Say whether the shaft end is long or short."),
            [str(replace(end, length=each)) for each in lengths],
        )
    if not end.row[f"l_{end.length}"]:
        shorts = [d for d in CYLINDERS if replace(end, diameter=d).row["l_short"]]
        raise DesignationError(
            Text("%(standard)s has only a long end of this diameter.", standard=STANDARD),
            [str(replace(end, length="long")), str(replace(end, diameter=nearest(shorts, end.diameter)[0]))],
        )
    return end


def _keyway_zone(end: End, options: Options) -> str:
    zone = options.get("keyway", "N9")
    if "keyway" in options and not end.key:
        raise DesignationError(Text("No key is tabled for this diameter."), [str(end)])
    if zone not in KEYWAY_ZONES:
        raise DesignationError(
            Text("The width of a keyway is N9, P9 or H9."), [f"{end} keyway={each}" for each in KEYWAY_ZONES]
        )
    return zone


def _tabled(key: str, name: str, source: str, cell: Cell) -> Characteristic:
    return reference(key, name, source, cell.value).resting_on(cell)


def _cylinder(end: End, other_zone: str | None) -> Iterator[Characteristic]:
    source, zone = table(STANDARD, 1), Cell(other_zone) if other_zone else end.row["zone"]
    diameter = _tabled("d", Text("Diameter"), _in_zone(source, zone.text), end.row["d"])
    yield diameter.deviating(*iso286.deviations(end.diameter, zone.text)).toleranced_by(zone)
    yield _tabled("l", Text("Length"), source, end.row[f"l_{end.length}"])


def _cone(end: End, thread: iso965.Thread) -> Iterator[Characteristic]:
    source, l1 = table(STANDARD, 2), end.row[f"l1_{end.length}"]
    yield _tabled("d", Text("Diameter"), source, end.row["d"])
    yield _tabled("l", Text("Length"), source, end.row[f"l_{end.length}"])
    length = _tabled("l1", Text("Cone length"), _in_zone(clause(STANDARD, 12), "d9"), l1)
    yield length.deviating(*iso286.deviations(l1.value, "d9"))

    keys = CONE_KEYS[end.diameter]
    middle = _tabled("d3", Text("Diameter at mid-length"), table(STANDARD, 3), keys[f"d3_{end.length}"])
    yield middle.resting_on(keys["d"])

    tolerance = next(row["AT_microradian"] for row in CONE_ANGLES if l1.value <= row["length_upto"].value)
    nominal, lower, upper = cone_angle_limits(tolerance.value)
    angle = reference("cone_angle", Text("Cone angle"), clause(STANDARD, 11), nominal, "°")
    assumed = Text(
        "Unconfirmed: grade 6 of TCVN 260 is taken to be AT6, %(tolerance)s µrad, and to lie evenly about "
        "the nominal angle. The text says neither.",
        tolerance=tolerance.text,
    )
    yield angle.deviating(lower - nominal, upper - nominal).toleranced_by(doubt(assumed), tolerance)

    grade = thread_class(thread.pitch)
    source_of_thread = completed(f"{clause(STANDARD, 13)}, {thread}-{grade}", thread.source)
    major, pitch, gauge = iso965.limits(thread, grade, source_of_thread)
    yield replace(major, key="thread_d", name=Text("Thread major diameter"))
    yield replace(pitch, key="thread_d2", name=Text("Thread pitch diameter"))
    yield gauge


def _thread(end: End) -> iso965.Thread:
    diameter, _, pitch = end.row["thread_external"].text.removeprefix("M").partition("x")
    return iso965.Thread(
        Decimal(diameter), Decimal(pitch) if pitch else iso965.COARSE_PITCH[Decimal(diameter)]
    )


def _keyway(end: End, zone: str) -> Iterator[Characteristic]:
    if not (key := end.key):
        return
    source = table(STANDARD, 3) if end.conical else completed(clause(STANDARD, 6), KEY_STANDARD)
    width = _tabled("b", Text("Keyway width"), _in_zone(source, zone), key["b"])
    yield width.deviating(*iso286.deviations(key["b"].value, zone))
    deeper = KEYS_BY_WIDTH[key["b"].value]["t1_plus"]
    mixed = Text("%(source)s (tolerance per %(other)s)", source=source, other=KEY_STANDARD)
    depth = _tabled("t", Text("Keyway depth"), mixed if end.conical else source, key["t"])
    depth = depth.deviating(Decimal(0), deeper.value)
    if end.conical and end.diameter <= 220:
        depth = depth.noting(Text("Measure at the middle of the cone. The keyway is parallel to the axis."))
    elif end.conical:
        depth = depth.noting(Text("The keyway is parallel to the surface of the cone."))
    yield depth.toleranced_by(deeper)
    yield _tabled("h", Text("Key height"), source, key["h"])


def _in_zone(source: str, zone: str) -> Text:
    return Text("%(source)s, %(zone)s", source=source, zone=zone)


def _torque(end: End, factor: Decimal) -> Characteristic:
    try:
        return permissible_torque(end.diameter, factor).torque
    except InputError as error:
        raise DesignationError(error.reason, [f"{end} K={k}" for k in nearest(STRESSES, factor)]) from None


def _notes(end: End, hand: str, factor: Decimal | None) -> Iterator[str]:
    yield Text("Not for the shafts of electric motors, combustion engines, ships or controls.")
    if end.row["series"].text == "2":
        yield Text("The diameter is in series 2. Series 1 is preferred.")
    if not end.key:
        yield Text("No key is tabled for this diameter.")
    elif end.length == "short":
        yield Text("A short end may have another kind of key.")
    if end.diameter < 14:
        yield Text("Below 14 mm a Woodruff key is allowed.")
    if internal := end.row.get("thread_internal"):
        yield Text(
            "The internal thread for this end is %(thread)s, with no class given.", thread=internal.text
        )
    if hand:
        yield threads.LEFT_HAND
    if factor is None:
        yield Text("For the permissible torque, add the factor of Table 6, as in K=8.")


def completions(typed: str) -> Iterator[str]:
    vietnamese = typed[:1] in ("d", "D")
    kinds = ("đầu trục trụ", "đầu trục côn") if vietnamese else ("shaft", "cone")
    lengths = ("dài", "ngắn") if vietnamese else ("long", "short")
    return (f"{kind} {d} {length}" for d in CYLINDERS for kind in kinds for length in lengths)


FAMILY = Family(
    name=Text("Shaft ends"),
    rank=60,
    pattern=pattern(
        rf"(?:(?P<cone>cone|dau ?truc ?con)|shaft|dau ?truc ?tru|truc) ?Ø? ?(?P<diameter>{NUMBER})"
        r"(?: ?(?P<zone_first>[a-z]{1,2}\d{1,2})(?!.*\d))? ?(?P<length>long|short|dai|ngan)?"
        r"(?: ?(?P<zone>[a-z]{1,2}\d{1,2}))?(?P<hand> ?LH)?"
    ),
    read=read,
    examples=("shaft 40 long", "cone 40 long", "shaft 140 short r6 keyway=P9 K=8"),
    cites=(STANDARD, "TCVN 4243-86"),
    options={"keyway": r"[A-Za-z]{1,2}\d{1,2}", "k": NUMBER},
    completions=completions,
)
