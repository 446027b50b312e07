"""Points in a row against level lines: every control chart is one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from inspections.analysis.charts.plot import XY, Dot, Group, Label, Path, Plot, clipped, ticks
from inspections.analysis.words import size
from inspections.statistics.control import Point

BOLD = 0.85  # the share of as many plain letters that fit


class Mark(NamedTuple):
    value: float | None
    tick: str
    title: str
    address: str = ""
    signal: str | None = None  # drawn as a triangle, with this text above it
    extent: XY | None = None


class Level(NamedTuple):
    name: str
    style: str
    values: Sequence[float]  # one for each mark


@dataclass
class Run:
    """Marks that belong together, such as those under one tolerance."""

    name: str
    marks: list[Mark]
    levels: list[Level] = field(default_factory=list)


def control_levels(points: Sequence[Point], factor: float = 1) -> list[Level]:
    return [
        Level("UCL", "control", [point.upper * factor for point in points]),
        Level("CL", "centre", [point.centre * factor for point in points]),
        Level("LCL", "control", [point.lower * factor for point in points]),
    ]


def timeline(
    plot: Plot, x_name: str, y_name: str, runs: Sequence[Run], scale: dict[float, str] | None = None
) -> Plot:
    marks = [mark for run in runs for mark in run.marks]
    heights = [value for run in runs for level in run.levels for value in level.values]
    heights += [value for mark in marks for value in mark.extent or [mark.value] if value is not None]
    plot.y_axis(y_name, scale or ticks(min(heights), max(heights)))
    slot = plot.slots(x_name, [mark.tick for mark in marks])
    first = 0
    for run in runs:
        _draw(plot, run, [plot.x(first + at) for at in range(len(run.marks))], slot)
        if len(runs) > 1:
            edge = plot.x(first - 0.5)
            room = slot * len(run.marks) + (plot.right_margin if run is runs[-1] else 0) - 6
            plot.add(Path("divider", [(edge, 0), (edge, plot.bottom)]))
            name = clipped(run.name[::-1], room * BOLD)[::-1]  # Vietnamese names differ at their end
            plot.add(Label(name, edge + 4, 10, "start", "strong"))
        first += len(run.marks)
    _name_levels(plot, runs[-1].levels)
    return plot


def _draw(plot: Plot, run: Run, xs: list[float], slot: float) -> None:
    for level in run.levels:
        steps: list[XY] = []
        for value, stretch in groupby(zip(xs, level.values, strict=True), key=lambda pair: pair[1]):
            covered = [x for x, _ in stretch]
            steps += [(covered[0] - slot / 2, plot.y(value)), (covered[-1] + slot / 2, plot.y(value))]
        plot.add(Path(level.style, steps))
    placed = [
        (x, plot.y(mark.value), mark) for x, mark in zip(xs, run.marks, strict=True) if mark.value is not None
    ]
    plot.add(
        *(Path("whisker", [(x, plot.y(end)) for end in mark.extent]) for x, _, mark in placed if mark.extent)
    )
    if len(placed) > 1:
        plot.add(Path("trace", [(x, y) for x, y, _ in placed]))
    for x, y, mark in placed:
        shapes: list[Path | Dot | Label] = (
            [Dot("target", x, y, min(max(slot / 2, 3), 14))] if mark.address else []
        )
        if mark.signal is None:
            shapes.append(Dot("solid", x, y, min(max(slot / 3, 1.5), 3)))
        else:
            shapes.append(Path("signal", [(x, y - 6), (x + 5.5, y + 4), (x - 5.5, y + 4)], closed=True))
            if slot > 8:
                shapes.append(Label(mark.signal, x, y - 9, style="strong"))
        plot.add(Group(mark.title, mark.address, shapes))


def _name_levels(plot: Plot, levels: Sequence[Level]) -> None:
    """In the margin, pushed apart where the lines are close."""
    y = 0.0
    for level in sorted(levels, key=lambda level: -level.values[-1]):
        y = max(plot.y(level.values[-1]) + 4, y + 12)
        text = f"{level.name} {size(level.values[-1], (plot.up[1] - plot.up[0]) / 10)}"
        plot.add(Label(text, plot.right + 5, y, "start"))
