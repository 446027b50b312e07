"""Is a value so far from its band that it is more likely a slip than a size? This never judges."""

from decimal import Decimal

from inspections.plans.models import Characteristic
from standards.numbers import MM_PER_INCH
from standards.verdict import Verdict, judge


def is_far(characteristic: Characteristic, value: Decimal, bands: int = 2) -> bool:
    lower, upper = characteristic.lower, characteristic.upper
    if lower is not None and upper is not None:
        band = upper - lower
        return not lower - bands * band <= value <= upper + bands * band
    # With one limit, a slipped decimal mark may land on the passing side.
    if lower is not None:
        return lower > 0 and not lower / 3 <= value <= 3 * lower
    if upper is not None and upper > 0:
        is_size = upper > 2  # rather than a form error, which may be near zero
        return not (upper / 5 if is_size else 0) <= value <= 3 * upper
    return False


def is_likely(characteristic: Characteristic, value: Decimal) -> bool:
    passes = judge(value, characteristic.lower, characteristic.upper) == Verdict.PASS
    return passes and not is_far(characteristic, value)


def other_column(characteristic: Characteristic, value: Decimal) -> Characteristic | None:
    """The characteristic that a value fits, if it is more than a band from its own."""
    if not is_far(characteristic, value, bands=1):
        return None
    banded = (
        item for item in characteristic.plan.judged if item.lower is not None and item.upper is not None
    )
    return next(
        (item for item in banded if item.unit == characteristic.unit and is_likely(item, value)), None
    )


def is_doubtful(characteristic: Characteristic, value: Decimal) -> bool:
    return is_far(characteristic, value) or other_column(characteristic, value) is not None


def slips(shown: Decimal) -> list[Decimal]:
    """What may have been meant: the decimal mark elsewhere, a stray sign, or a gauge left in inches."""
    return [*(shown.scaleb(places) for places in (-1, 1, -2, 2, -3, 3, -4)), -shown, shown * MM_PER_INCH]
