"""The charts of a characteristic's page."""

from collections import defaultdict
from statistics import NormalDist

from django.urls import reverse
from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from inspections.analysis import words
from inspections.analysis.charts.plot import Group, Label, Path, Plot, box, ticks
from inspections.analysis.charts.svg import svg
from inspections.analysis.charts.timeline import Level, Mark, Run, control_levels, timeline
from inspections.analysis.process import Spot, Stage
from inspections.analysis.series import Series
from inspections.statistics import spread
from inspections.statistics.control import Chart, Kind
from inspections.statistics.histogram import histogram

MAX_POINTS = 150  # of each tolerance; the figures rest on all of them
WIDTH = 780


def charts(stage: Stage, stages: list[Stage]) -> dict[str, SafeString]:
    kind, unit = stage.kind, "%" if stage.kind == Kind.P else stage.series.characteristic.unit

    def plot(name: object, height: int, runs: list[Run]) -> SafeString:
        across = _("Pieces, by date measured") if kind == Kind.INDIVIDUALS else _("Lots, by date measured")
        frame = Plot(str(name), WIDTH, height, left=70, right_margin=92, top=30)
        return svg(timeline(frame, across, _with_unit(name, unit), runs))

    found = {
        "location": plot(words.LOCATIONS[kind], 260, [_run(each, each.control.location) for each in stages])
    }
    if kind != Kind.P:
        spreads = [_run(each, each.control.spread) for each in stages if each.control.spread]
        found["spread"] = plot(words.SPREADS[kind], 190, spreads)
        found["histogram"] = svg(_histogram(stage.series))
    if kind in {Kind.XBAR_R, Kind.XBAR_S}:  # tolerance limits beside means would flatter the process
        found["extents"] = plot(_("Reading"), 230, [_extents(each) for each in stages])
    return found


def _with_unit(name: object, unit: str) -> str:
    return f"{name} ({unit})" if unit else str(name)


def _name(series: Series) -> str:
    return f"{_('Revision')} {', '.join(series.revisions)}: {series.characteristic.requirement}"


def _limits(series: Series) -> dict[str, float]:
    limits = {"LSL": series.tolerance.lower, "USL": series.tolerance.upper}
    return {name: limit for name, limit in limits.items() if limit is not None}


def _limit_levels(series: Series, count: int) -> list[Level]:
    return [Level(name, "limit", [limit] * count) for name, limit in _limits(series).items()]


def _mark(spot: Spot, value: float | None, text: str) -> Mark:
    day = timezone.localdate(spot.sample.measured_at)
    return Mark(
        value,
        f"{day:{words.day_pattern()}}",
        f"{spot}, {day}: {text}",
        reverse("inspection", args=[spot.sample.lot]),
    )


def _run(stage: Stage, chart: Chart) -> Run:
    rules = defaultdict(list)
    for signal in chart.signals:
        for at in range(signal.first if signal.rule == 1 else signal.last, signal.last + 1):
            rules[at].append(str(signal.rule))
    factor = 100 if stage.kind == Kind.P else 1
    shown = range(len(chart.points))[-MAX_POINTS:]
    marks = []
    for at in shown:
        spot, value = stage.spots[at], chart.points[at].value
        if stage.kind == Kind.P:
            text = f"{sum(spot.sample.values)}/{len(spot.sample.values)}"
        else:
            text = words.size(value or 0, stage.control.process.sigma)
        broken = ",".join(rules[at]) or None
        text += f" ({_('Rule')} {broken})" if broken else ""
        marks.append(_mark(spot, value and value * factor, text)._replace(signal=broken))
    levels = control_levels(chart.points[shown[0] :], factor)
    if stage.kind == Kind.INDIVIDUALS and chart is stage.control.location:
        levels += _limit_levels(stage.series, len(marks))
    return Run(_name(stage.series), marks, levels)


def _extents(stage: Stage) -> Run:
    marks = []
    for spot in stage.spots[-MAX_POINTS:]:
        values = spot.sample.values
        least, most = min(values), max(values)
        marks.append(
            _mark(spot, spread.mean(values), f"{least:.10g} … {most:.10g}")._replace(extent=(least, most))
        )
    return Run(_name(stage.series), marks, _limit_levels(stage.series, len(marks)))


def _histogram(series: Series) -> Plot:
    values, limits = series.values, _limits(series)
    bins = histogram(values)
    plot = Plot(_("Histogram"), 340, 220, left=44, right_margin=22)
    ends = [bins[0].start, bins[-1].end, *limits.values()]
    margin = (max(ends) - min(ends)) / 20 or 1
    across = min(ends) - margin, max(ends) + margin
    plot.x_axis(_with_unit(_("Reading"), series.characteristic.unit), ticks(*across), across)
    plot.y_axis(_("Readings"), ticks(0, max(each.readings for each in bins) * 1.1, 4, whole=True))
    for start, end, readings in (each for each in bins if each.readings):
        bar = box("tinted", plot.x(start), plot.y(readings), max(plot.x(end), plot.x(start) + 2), plot.bottom)
        plot.add(
            Group(f"{words.size(start, end - start)} … {words.size(end, end - start)}: {readings}", "", [bar])
        )
    if len(bins) > 1:
        normal = NormalDist(spread.mean(values), spread.sd(values))
        area = len(values) * (bins[0].end - bins[0].start)
        sizes = (normal.mean + normal.stdev * step / 8 for step in range(-28, 29))
        curve = [(plot.x(x), max(plot.y(area * normal.pdf(x)), plot.top)) for x in sizes]
        plot.add(Path("trace", [(x, y) for x, y in curve if plot.left <= x <= plot.right]))
    for name, limit in limits.items():
        x = plot.x(limit)
        plot.add(Path("limit", [(x, plot.top - 4), (x, plot.bottom)]), Label(name, x, 10, style="strong"))
    return plot
