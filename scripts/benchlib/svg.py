"""Bar and line charts as SVG, in panels side by side under one title and legend."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable, Mapping, Sequence
from xml.sax.saxutils import escape

from .table import printable

WIDTH = 880
MARGIN = 20
HEADER_HEIGHT = 92
BAR_LABEL_WIDTH = 130
BAR_NOTE_WIDTH = 96
PLOT_HEIGHT = 230
FONTS = "Helvetica, Arial, sans-serif"
INK, MUTED, GRID = "#1f2328", "#59636e", "#d8dee4"


@dataclass(frozen=True)
class Bar:
    series: str
    value: float
    note: str


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    note: str = ""


@dataclass(frozen=True)
class Axis:
    title: str
    ticks: Mapping[float, str]  # the lowest and the highest are its ends

    def scale(self, start: float, end: float) -> Callable[[float], float]:
        low, high = min(self.ticks), max(self.ticks)
        return lambda value: start + (end - start) * (value - low) / (high - low)


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    lines: Mapping[str, Sequence[Point]]  # by series


class Chart:
    def __init__(self, title: str, subtitle: str, colours: Mapping[str, str]) -> None:
        """`colours` gives each series its colour, and makes the legend."""
        self._title = title
        self._colours = colours
        self._shapes: list[str] = []
        self._height: float = HEADER_HEIGHT
        self._text(MARGIN, 28, title, size=17, weight="bold")
        self._text(MARGIN, 48, subtitle, colour=MUTED)
        x: float = MARGIN
        for series, colour in colours.items():
            self._box(x, 61, 12, 12, colour)
            self._text(x + 17, 71, series)
            x += 36 + 7 * len(series)

    def add_bars(self, panels: Mapping[str, Mapping[str, Sequence[Bar]]]) -> Chart:
        """Takes, by panel and then by row, the bars of that row. All panels have the same rows."""
        width = (WIDTH - MARGIN - BAR_LABEL_WIDTH) / len(panels)
        y = self._height
        for index, (title, rows) in enumerate(panels.items()):
            left = BAR_LABEL_WIDTH + index * width
            unit = (width - BAR_NOTE_WIDTH) / max(bar.value for bars in rows.values() for bar in bars)
            self._text(left, self._height + 10, title, weight="bold")
            y = self._height + 20
            for label, bars in rows.items():
                thickness = 18 if len(bars) == 1 else 12
                if index == 0:
                    self._text(left - 8, y + thickness * len(bars) / 2 + 4, label, anchor="end")
                for bar in bars:
                    self._box(left, y, bar.value * unit, thickness - 1, self._colours[bar.series])
                    self._text(left + bar.value * unit + 5, y + thickness / 2 + 3.5, bar.note, size=11)
                    y += thickness
                y += 7
        self._height = y + 8
        return self

    def add_plots(self, plots: Sequence[Plot]) -> Chart:
        width = (WIDTH - MARGIN) / len(plots)
        for index, plot in enumerate(plots):
            left = MARGIN + index * width
            self._plot(plot, left + 44, left + width - 30, self._height + 24)
        self._height += PLOT_HEIGHT + 76
        return self

    def render(self) -> str:
        return "\n".join([
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self._height:.0f}" '
            f'viewBox="0 0 {WIDTH} {self._height:.0f}" font-family="{FONTS}" role="img">',
            f"<title>{escape(printable(self._title))}</title>",
            '<rect width="100%" height="100%" fill="white"/>', *self._shapes, "</svg>\n"])

    def _plot(self, plot: Plot, left: float, right: float, top: float) -> None:
        bottom = top + PLOT_HEIGHT
        to_x, to_y = plot.x.scale(left, right), plot.y.scale(bottom, top)
        self._text(left, top - 12, f"{plot.title}, {plot.y.title}", weight="bold")
        self._text((left + right) / 2, bottom + 36, plot.x.title, colour=MUTED, anchor="middle")
        for value, label in plot.y.ticks.items():
            self._box(left, to_y(value), right - left, 1, GRID)
            self._text(left - 8, to_y(value) + 4, label, size=11, colour=MUTED, anchor="end")
        for value, label in plot.x.ticks.items():
            self._text(to_x(value), bottom + 17, label, size=11, colour=MUTED, anchor="middle")
        noted: list[tuple[float, float]] = []
        for index, (series, points) in enumerate(plot.lines.items()):
            colour = self._colours[series]
            path = " ".join(f"{to_x(point.x):.1f},{to_y(point.y):.1f}" for point in points)
            self._shapes.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
            for point in points:
                x, y = to_x(point.x), to_y(point.y)
                self._shapes.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{colour}"/>')
                # The first series has its notes on one side, and the others on the opposite one.
                x, y = (x - 7, y - 6) if index == 0 else (x + 7, y + 14)
                if point.note and all(math.dist((x, y), other) > 12 for other in noted):
                    noted.append((x, y))
                    self._text(x, y, point.note, size=11, colour=colour, anchor="middle")

    def _box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self._shapes.append(
            f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height}" fill="{colour}"/>')

    def _text(self, x: float, y: float, text: str, size: int = 13, colour: str = INK, anchor: str = "start",
              weight: str = "normal") -> None:
        if text:
            self._shapes.append(f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" font-weight="{weight}" '
                                f'fill="{colour}" text-anchor="{anchor}">{escape(printable(text))}</text>')
