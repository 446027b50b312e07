"""The statistics, in plain words."""

from math import floor, log10

from django.utils.translation import gettext_lazy as _

from inspections.common.text import language
from inspections.statistics.capability import Caution
from inspections.statistics.control import Kind

CHARTS = {
    Kind.INDIVIDUALS: _("Individuals and moving range"),
    Kind.XBAR_R: _("Mean and range (X̄-R)"),
    Kind.XBAR_S: _("Mean and standard deviation (X̄-s)"),
    Kind.P: _("Share of pieces that fail (p)"),
}
LOCATIONS = {
    Kind.INDIVIDUALS: _("Reading"),
    Kind.XBAR_R: _("Mean"),
    Kind.XBAR_S: _("Mean"),
    Kind.P: _("Failing pieces"),
}
SPREADS = {
    Kind.INDIVIDUALS: _("Moving range"),
    Kind.XBAR_R: _("Sample range"),
    Kind.XBAR_S: _("Standard deviation"),
}
METHODS = {
    Kind.INDIVIDUALS: _("Cp and Cpk use the mean moving range (MR̄/1.128)."),
    Kind.XBAR_R: _("Cp and Cpk use the ranges within lots (R̄/d₂)."),
    Kind.XBAR_S: _("Cp and Cpk use the standard deviations within lots (s̄/c₄)."),
}
CAUTIONS = {
    Caution.FEW_READINGS: _("Too few readings: with fewer than 50, the indices are only a rough guide."),
    Caution.NO_SPREAD: _("The readings show no short-term spread. The gauge may be too coarse to see it."),
    Caution.UNSTABLE: _("The process is unstable, so the indices do not predict the next lot."),
    Caution.BOUNDED: _("Zero is a natural bound here: it has no index, and the readings may not be normal."),
}
# By Nelson's rule and side.
SIGNALS = {
    (1, 1): _("Above the upper control limit: something unusual happened here."),
    (1, -1): _("Below the lower control limit: something unusual happened here."),
    (2, 1): _("Nine or more points in a row above the centre line: the process has shifted up."),
    (2, -1): _("Nine or more points in a row below the centre line: the process has shifted down."),
    (3, 1): _("Six or more points in a row rising: look for wear or warming."),
    (3, -1): _("Six or more points in a row falling: look for wear or warming."),
    (4, 0): _("Fourteen or more points going up and down in turn: look for two sources, or over-adjustment."),
    (5, 1): _("Two of three points more than 2σ above the centre line: a shift up is likely."),
    (5, -1): _("Two of three points more than 2σ below the centre line: a shift down is likely."),
    (6, 1): _("Four of five points more than 1σ above the centre line: a small shift up is likely."),
    (6, -1): _("Four of five points more than 1σ below the centre line: a small shift down is likely."),
    (7, 0): _("Fifteen or more points within 1σ of the centre line: less variation than the limits expect."),
    (8, 0): _(
        "Eight or more points on both sides, none within 1σ of the centre line: look for two processes."
    ),
}
SPREAD_SIGNALS = {
    1: _("The spread is above its control limit: the pieces differ more than usual."),
    -1: _("The spread is below its control limit: the pieces differ less than usual."),
}


def size(value: float, scale: float | None) -> str:
    """With the decimals that show `scale`, such as a standard deviation, to two figures."""
    return f"{value:z.{min(max(1 - floor(log10(scale) + 1e-9), 0), 9)}f}" if scale else f"{value:z.10g}"


def day_pattern() -> str:
    """Without its year, 10-05 is the tenth of May in Vietnam."""
    return "%d/%m" if language() == "vi" else "%m-%d"
