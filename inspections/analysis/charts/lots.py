"""The charts of the dashboard."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from inspections.analysis.charts.plot import Group, Label, Path, Plot, box, clipped, ticks
from inspections.analysis.charts.svg import svg
from inspections.analysis.charts.timeline import Mark, Run, timeline
from inspections.analysis.dashboard import Dashboard, Failure, Period
from inspections.analysis.words import day_pattern

WIDTH = 600


def charts(board: Dashboard) -> dict[str, SafeString]:
    across, pattern = {
        "day": (_("Day"), day_pattern()),
        "week": (_("Week beginning"), day_pattern()),
        "month": (_("Month"), "%Y-%m"),
        "year": (_("Year"), "%Y"),
    }[board.step]
    periods = {f"{period.scope.start:{pattern}}": period for period in board.periods}
    found = {}
    if board.period.total:
        found["decisions"] = _decisions(periods, across)
    if board.period.first_inspections:
        found["yield"] = _yield(periods, across)
    if board.failures:
        found["pareto"] = _pareto(board.failures)
    return {name: svg(plot) for name, plot in found.items()}


def _decisions(periods: dict[str, Period], across: str) -> Plot:
    plot = Plot(_("Lots approved and rejected"), WIDTH, 200, left=48, top=22)
    plot.y_axis(_("Lots"), ticks(0, max(period.total for period in periods.values()), 4, whole=True))
    half = min(plot.slots(across, list(periods)) * 0.33, 20)
    plot.legend({"solid": _("Approved"), "hatched": _("Rejected")})
    for at, (name, period) in enumerate(periods.items()):
        for status, word, style, low, high in (
            ("approved", _("Approved"), "solid", 0, period.approved),
            ("rejected", _("Rejected"), "hatched", period.approved, period.total),
        ):
            if high > low:
                bar = box(style, plot.x(at) - half, plot.y(high), plot.x(at) + half, plot.y(low))
                plot.add(Group(f"{name}, {word}: {high - low}", period.addresses[status], [bar]))
    return plot


def _yield(periods: dict[str, Period], across: str) -> Plot:
    marks = [
        Mark(
            period.first_pass_yield,
            name,
            f"{name}, {period.first_pass_yield}%: {period.approved_first_time}/{period.first_inspections}",
            period.addresses["first"],
        )
        for name, period in periods.items()
    ]
    least = min(mark.value for mark in marks if mark.value is not None)
    plot = Plot(_("First-pass yield"), WIDTH, 200, left=48, top=22)
    return timeline(plot, across, f"{plot.title} (%)", [Run("", marks)], ticks(min(least, 90), 100, 4))


def _pareto(failures: list[Failure]) -> Plot:
    row = 34
    plot = Plot(_("What fails most"), WIDTH, 58 + row * len(failures), left=250, right_margin=84, top=20)
    plot.x_axis(_("Lots with a failing reading"), ticks(0, failures[0].lots, 4, whole=True))
    plot.add(Label(_("Cumulative"), WIDTH - 2, 12, "end"))
    for at, failure in enumerate(failures):
        item, y, end = failure.characteristic, plot.top + row * at, plot.x(failure.lots)
        shapes: list[Path | Label] = [
            Label(clipped(str(item), plot.left - 4), 0, y + 14, "start", "link"),
            Label(clipped(str(item.plan.part), plot.left - 4), 0, y + 28, "start"),
            box("solid", plot.left, y + 8, end, y + 26),
            Label(str(failure.lots), end + 5, y + 21, "start", "strong"),
            Label(f"{failure.cumulative_percent}%", WIDTH - 2, y + 21, "end"),
        ]
        counts = f"{_('Lots')}: {failure.lots}, {_('Readings')}: {failure.readings}"
        plot.add(Group(f"{item}, {item.plan.part}. {counts}", failure.address, shapes))
    return plot
