"""A surface to draw on, in millimetres with y up. Line styles are the classes in limits.css."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from html import escape

from standards.specification import Characteristic
from standards.text import translate

WIDTH, HEIGHT = 560, 340

Point = complex  # x + yj, so that turning a point is a multiplication


@dataclass(frozen=True)
class Drawing:
    title: str
    caption: str
    body: str  # SVG elements, escaped
    view_box: str = f"0 0 {WIDTH} {HEIGHT}"


@dataclass
class Canvas:
    """`origin` is where (0, 0) falls on the canvas and `scale` is the length of 1 mm, both in pixels."""

    origin: Point
    scale: float
    language: str
    elements: list[str] = field(default_factory=list)

    def line(self, points: Iterable[Point], style: str = "thin") -> None:
        self.elements.append(f'<polyline class="{style}" points="{self._pixels(points)}"/>')

    def shape(self, points: Iterable[Point], style: str) -> None:
        self.elements.append(f'<polygon class="{style}" points="{self._pixels(points)}"/>')

    def circle(self, centre: Point, diameter: float, style: str = "outline") -> None:
        self.shape(arc(centre, diameter / 2, 0, math.tau, steps=72), style)

    def text(self, at: Point, text: str, nudge: Point = 0, anchor: str = "middle") -> None:
        """Write at a point, moved by `nudge` pixels."""
        spot = self._pixel(at) + nudge.conjugate()
        self.elements.append(
            f'<text x="{spot.real:.1f}" y="{spot.imag + 4.5:.1f}" text-anchor="{anchor}">'
            f"{escape(translate(text, self.language))}</text>"
        )

    def leader(self, at: Point, text: str, reach: Point) -> None:
        """Point at something from `reach` pixels away."""
        self.line([at, at + reach / self.scale])
        right = reach.real >= 0
        self.text(at, text, reach + (4 if right else -4), "start" if right else "end")

    def dimension(self, start: Point, end: Point, text: str, offset: Point) -> None:
        """A dimension line, `offset` pixels from the two points and labelled on its far side."""
        shift, away = offset / self.scale, offset / abs(offset)
        for point in (start, end):
            self.line([point, point + shift + 4 * away / self.scale])
            tick = (3 + 3j) / self.scale
            self.line([point + shift - tick, point + shift + tick], "outline")
        self.line([start + shift, end + shift])
        anchor = "middle" if not away.real else "start" if away.real > 0 else "end"
        self.text((start + end) / 2, text, offset + away * (7 if away.real else 11), anchor)

    def finish(self, title: str, caption: str, unit: str = "mm") -> Drawing:
        """Add a scale bar of a round length, since a screen has no fixed size."""
        power = math.floor(math.log10(90 / self.scale))
        length = max(n for step in (1, 2, 5) if (n := Decimal(step).scaleb(power)) <= 90.001 / self.scale)
        start = (complex(12, HEIGHT - 12) - self.origin).conjugate() / self.scale
        end, tick = start + float(length), 4j / self.scale
        self.line([start + tick, start, end, end + tick], "outline")
        self.text(end, f"{length:f} {unit}", 6 + 2j, "start")
        return Drawing(
            translate(title, self.language), translate(caption, self.language), "".join(self.elements)
        )

    def _pixel(self, point: Point) -> Point:
        return self.origin + point.conjugate() * self.scale

    def _pixels(self, points: Iterable[Point]) -> str:
        return " ".join(f"{pixel.real:.1f},{pixel.imag:.1f}" for pixel in map(self._pixel, points))


def turn(angle: float) -> Point:
    return complex(math.cos(angle), math.sin(angle))


def arc(centre: Point, radius: float, start: float, end: float, steps: int = 32) -> list[Point]:
    return [centre + radius * turn(start + (end - start) * step / steps) for step in range(steps + 1)]


def rectangle(corner: Point, opposite: Point) -> list[Point]:
    return [corner, complex(opposite.real, corner.imag), opposite, complex(corner.real, opposite.imag)]


def span(characteristic: Characteristic) -> tuple[Decimal, Decimal]:
    """Least and greatest size. Where a limit is missing the other, or the nominal size, stands in."""
    limits = [limit for limit in (characteristic.lower, characteristic.upper) if limit is not None]
    sizes = limits or [characteristic.nominal or Decimal(0)]
    return sizes[0], sizes[-1]


def label(characteristic: Characteristic, size: Decimal) -> str:
    return f"{characteristic.key} {size:f}" + (" ⚠" if characteristic.unconfirmed else "")
