"""Acceptance sampling: how many pieces to inspect, and how many of them may fail."""

from standards.sampling.plans import (
    AQLS,
    LEVELS,
    SamplingError,
    SamplingPlan,
    Severity,
    iso2859,
    zero_acceptance,
)

__all__ = ["AQLS", "LEVELS", "SamplingError", "SamplingPlan", "Severity", "iso2859", "zero_acceptance"]
