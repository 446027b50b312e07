"""From what someone typed to a value and its verdict."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from inspections.lots.models import Reading
from inspections.plans.models import Characteristic
from standards import parse_number, wires
from standards.numbers import MM_PER_INCH
from standards.verdict import NO_GUARD, judge, judge_go_no_go


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What someone wants a cell to hold."""

    piece: int
    characteristic: str  # its key
    place: int = 1
    value: str = ""
    in_inches: bool = False
    wire: str = ""  # the value is a size over wires, or between balls, of this diameter in mm
    gauge: int | None = None
    withdraw: bool = False
    void: bool = False
    reason: str = ""
    uid: UUID = field(default_factory=uuid4)
    seen: Collection[UUID] | None = None  # the readings of this cell that the sender means to replace
    ask_if_far: bool = False


class Refusal(Exception):
    """Why an entry was not stored. All but `invalid` are questions that the sender can answer."""

    def __init__(self, message: str, code: str = "invalid", suggestion: str = "") -> None:
        self.message, self.code, self.suggestion = message, code, suggestion


class EntriesRefused(ValidationError):
    def __init__(self, entries: Sequence[Entry], refusals: Mapping[int, Refusal]) -> None:
        line = _("Piece %(piece)s, %(key)s: %(cause)s")
        messages = [
            line % {"piece": entries[n].piece, "key": entries[n].characteristic, "cause": refusal.message}
            for n, refusal in refusals.items()
        ]
        super().__init__({"readings": messages})
        self.particulars = {"entries": [{"index": n, **vars(refusal)} for n, refusal in refusals.items()]}


def measure(reading: Reading, entry: Entry) -> None:
    characteristic = reading.characteristic
    if characteristic.is_attribute:
        reading.verdict = judge_go_no_go(entry.value).value
        return
    shown = parse_number(entry.value)
    reading.value = value = convert(shown, entry, characteristic)
    # An indicator's -0.30 is far beyond a flatness of at most 0.05, though it is the smaller number.
    if (
        value < 0
        and characteristic.lower is None
        and characteristic.unit in ("mm", "µm", "°")
        and (characteristic.upper or 0) > 0
    ):
        raise Refusal(_("A size with only a maximum cannot be negative. Enter it without its sign."))
    if entry.in_inches or entry.wire:
        reading.entered, reading.in_inches = shown, entry.in_inches
        reading.wire = parse_number(entry.wire) if entry.wire else None
    guard = reading.uncertainty if reading.uncertainty and characteristic.plan.is_guarded else NO_GUARD
    lower, upper, natural_zero = characteristic.lower, characteristic.upper, characteristic.natural_zero
    reading.verdict = judge(value, lower, upper, uncertainty=guard, natural_zero=natural_zero).value


def convert(shown: Decimal, entry: Entry, characteristic: Characteristic) -> Decimal:
    """From what the gauge shows to what the limits speak of."""
    if entry.in_inches and characteristic.unit != "mm":
        raise Refusal(_("Only a length can be entered in inches."))
    size = shown * MM_PER_INCH if entry.in_inches else shown
    if not entry.wire:
        return size
    if (form := characteristic.thread_form) is None:
        raise Refusal(_("Only a pitch diameter can be measured over wires."))
    return wires.pitch_diameter(form, parse_number(entry.wire), size)
