"""Capability and performance indices of a normal process (NIST e-Handbook, 6.1.6)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from math import hypot, sqrt
from statistics import NormalDist
from typing import Any, NamedTuple, Self

from inspections.statistics import control, spread
from inspections.statistics.control import Kind
from inspections.statistics.spread import Values

ENOUGH_READINGS = 50
CONFIDENCE = 0.95

Interval = tuple[float, float]


class Caution(StrEnum):
    FEW_READINGS = "few_readings"
    NO_SPREAD = "no_spread"
    UNSTABLE = "unstable"
    BOUNDED = "bounded"  # by a natural zero, so seldom normal


class Tolerance(NamedTuple):
    lower: float | None
    upper: float | None
    natural_zero: bool = False

    @classmethod
    def of(cls, lower: Decimal | None, upper: Decimal | None, natural_zero: bool = False) -> Self:
        """The zero of a runout or form error is no limit to keep away from."""
        least = None if lower is None or (natural_zero and not lower) else float(lower)
        return cls(least, None if upper is None else float(upper), natural_zero)


class Indices(NamedTuple):
    """Cp, CPL and CPU from the short-term sigma; Pp, PPL and PPU from the overall one."""

    potential: float | None = None
    lower: float | None = None
    upper: float | None = None

    @property
    def least(self) -> float | None:
        """Cpk, or Ppk."""
        return min((side for side in (self.lower, self.upper) if side is not None), default=None)


def indices(mean: float, sigma: float | None, tolerance: Tolerance) -> Indices:
    lower, upper, _ = tolerance
    if not sigma:
        return Indices()
    return Indices(
        None if lower is None or upper is None else (upper - lower) / (6 * sigma),
        None if lower is None else (mean - lower) / (3 * sigma),
        None if upper is None else (upper - mean) / (3 * sigma),
    )


def cpm(mean: float, sigma: float, tolerance: Tolerance, target: float) -> float | None:
    """Cp with the distance from the target counted as spread (Chan, Cheng and Spiring, 1988)."""
    return indices(mean, hypot(sigma, mean - target), tolerance).potential if sigma else None


def cp_interval(cp: float, n: int) -> Interval:
    """From the chi-square distribution of the variance, with n − 1 degrees of freedom."""
    from scipy.special import chdtri

    tail = (1 - CONFIDENCE) / 2
    return cp * sqrt(chdtri(n - 1, 1 - tail) / (n - 1)), cp * sqrt(chdtri(n - 1, tail) / (n - 1))


def cpk_interval(cpk: float, n: int) -> Interval:
    """Bissell's normal approximation (Applied Statistics 39, 1990)."""
    margin = NormalDist().inv_cdf((1 + CONFIDENCE) / 2) * sqrt(1 / (9 * n) + cpk**2 / (2 * (n - 1)))
    return cpk - margin, cpk + margin


class Index(NamedTuple):
    value: float | None
    interval: Interval | None


@dataclass(frozen=True)
class Capability:
    kind: Kind
    tolerance: Tolerance
    n: int
    mean: float
    sd: float | None
    sigma: float  # short-term, as the chart of that kind estimates it
    is_stable: bool

    @property
    def cautions(self) -> list[Caution]:
        holds = {
            Caution.FEW_READINGS: self.n < ENOUGH_READINGS,
            Caution.NO_SPREAD: self.n > 1 and not self.sigma,
            Caution.UNSTABLE: not self.is_stable,
            Caution.BOUNDED: self.tolerance.natural_zero,
        }
        return [caution for caution in holds if holds[caution]]

    @property
    def within(self) -> Indices:
        return indices(self.mean, self.sigma, self.tolerance)

    @property
    def overall(self) -> Indices:
        return indices(self.mean, self.sd, self.tolerance)

    def with_intervals(self) -> dict[str, Index]:
        found = {
            "cp": (self.within.potential, cp_interval),
            "cpk": (self.within.least, cpk_interval),
            "pp": (self.overall.potential, cp_interval),
            "ppk": (self.overall.least, cpk_interval),
        }
        return {
            name: Index(value, None if value is None else interval(value, self.n))
            for name, (value, interval) in found.items()
        }

    def as_json(self) -> dict[str, Any]:
        """As `gaugebook judge` and the API both give it. Sizes are strings."""
        found = self.with_intervals()
        return {
            "n": self.n,
            "mean": _size(self.mean, 12),
            "sd": None if self.sd is None else _size(self.sd, 8),
            **{name: value and round(value, 6) for name, (value, _) in found.items()},
            "intervals": {
                name: ends and [round(end, 6) for end in ends] for name, (_, ends) in found.items()
            },
            "chart": self.kind,
            "warnings": self.cautions,
        }


def capability(kind: Kind, groups: Sequence[Values], tolerance: Tolerance) -> Capability:
    """Stability is judged against the readings' own control limits, since the indices rest on those."""
    values = [value for group in groups for value in group]
    chart = control.control(kind, groups)
    sd = spread.sd(values) if len(values) > 1 else None
    return Capability(
        kind, tolerance, len(values), chart.process.centre, sd, chart.process.sigma, chart.is_stable
    )


def _size(value: float, significant: int) -> str:
    return f"{Decimal(f'{value:.{significant}g}'):f}"
