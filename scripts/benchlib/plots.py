"""Draws with matplotlib. It is imported only when something is drawn, so that measuring does not need it."""
from __future__ import annotations

import itertools
from pathlib import Path
from typing import Any, Mapping, NamedTuple, Sequence

from .table import printable

COLOURS = {"hufflane": "#0b5cad", "zstd": "#d9730d", "lz4": "#1a7f37", "xz": "#8250df", "bzip2": "#59636e",
           "gzip": "#bf3989"}
SPARE_COLOURS = ("#17a2b8", "#8c564b", "#b59a00", "#cf222e", "#000000", "#7fb069", "#9aa4af", "#2f4b9c",
                 "#f28e2b", "#b07aa1", "#ff9da7", "#006d5b")
STYLE = {"font.size": 10, "axes.spines.top": False, "axes.spines.right": False, "axes.grid": True,
         "grid.color": "#e4e8ec", "axes.axisbelow": True, "axes.titlesize": 11, "axes.titleweight": "bold",
         # Text stays text, and the same figures give the same file.
         "svg.fonttype": "none", "svg.hashsalt": "hufflane"}
WIDTH_INCHES = 10
NOTE_SPACING_POINTS = 11
PLAIN_TICKS_BELOW = 4  # A logarithmic axis that spans less than this factor gets evenly spaced ticks.


class Point(NamedTuple):
    x: float
    y: float
    note: str = ""


class Panel(NamedTuple):
    title: str
    x_label: str
    y_label: str
    lines: Mapping[str, Sequence[Point]]  # by series
    x_names: Sequence[str] = ()  # for 0, 1, ... on linear axes; without them both axes are logarithmic


class Chart(NamedTuple):
    title: str
    subtitle: str
    rows: Sequence[Sequence[Panel]]
    row_inches: float = 3.8
    shares_y: bool = False  # within a row


def literal(text: str) -> str:
    """Two dollar signs would enclose a formula."""
    return printable(text).replace("$", r"\$")


def set_plain_ticks(axis: Any, is_narrow: bool) -> None:
    from matplotlib import ticker

    low, high = axis.get_view_interval()
    if high < PLAIN_TICKS_BELOW * low:
        axis.set_major_locator(ticker.MaxNLocator(3 if is_narrow else 6, steps=[1, 2, 5, 10]))
    else:
        steps = (1,) if high > 1000 * low else (1, 3) if is_narrow or high > 100 * low else (1, 2, 5)
        axis.set_major_locator(ticker.LogLocator(subs=steps))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
    axis.set_minor_locator(ticker.NullLocator())


def draw_panel(axes: Any, panel: Panel, colours: Mapping[str, str], is_narrow: bool) -> None:
    axes.set(title=literal(panel.title), xlabel=panel.x_label, ylabel=panel.y_label)
    for series, points in panel.lines.items():
        axes.plot([point.x for point in points], [point.y for point in points], "o-", markersize=5,
                  linewidth=1.5, color=colours[series], zorder=3 if series == "hufflane" else 2)
    if panel.x_names:
        axes.set_xticks(range(len(panel.x_names)), map(literal, panel.x_names), rotation=60, ha="right")
    else:
        axes.set(xscale="log", yscale="log")
        axes.margins(0.17 if is_narrow else 0.08, 0.1)


def add_notes(axes: Any, panel: Panel, colours: Mapping[str, str]) -> None:
    """Ours stand above their points, and the others below. One that would cover an earlier is left out."""
    spacing = NOTE_SPACING_POINTS * axes.figure.dpi / 72
    places: dict[bool, list[complex]] = {False: [], True: []}
    for series, points in panel.lines.items():
        placed = places[series == "hufflane"]
        for point in points:
            place = complex(*axes.transData.transform(point[:2]))
            if point.note and all(abs(place - other) > spacing for other in placed):
                placed.append(place)
                offset, side = ((-4, 4), "right") if series == "hufflane" else ((4, -10), "left")
                axes.annotate(literal(point.note), point[:2], offset, textcoords="offset points", ha=side,
                              fontsize=8, color=colours[series])


def save(chart: Chart, path: Path) -> None:
    """In the format that the name ends with."""
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    panels = [panel for row in chart.rows for panel in row]
    spare = itertools.cycle(SPARE_COLOURS)
    colours = {series: COLOURS.get(series) or next(spare)
               for series in dict.fromkeys(series for panel in panels for series in panel.lines)}
    with matplotlib.rc_context(STYLE):
        header = 0.75 + 0.25 * ((len(colours) + 5) // 6)
        height = header + chart.row_inches * len(chart.rows)
        figure = Figure((WIDTH_INCHES, height))
        grid = figure.subplots(len(chart.rows), len(chart.rows[0]), squeeze=False,
                               sharey="row" if chart.shares_y else "none").flatten()
        figure.text(0.01, 1 - 0.28 / height, literal(chart.title), fontsize=14, fontweight="bold")
        figure.text(0.01, 1 - 0.52 / height, literal(chart.subtitle), color="#59636e")
        figure.legend([Line2D([], [], marker="o", color=colour) for colour in colours.values()],
                      map(literal, colours), ncol=6, frameon=False, loc="upper left",
                      bbox_to_anchor=(0, 1 - 0.55 / height))
        is_narrow = len(chart.rows[0]) > 3
        for axes, panel in zip(grid, panels):
            draw_panel(axes, panel, colours, is_narrow)
        for axes, panel in zip(grid, panels):  # Only now are the limits of a shared axis known.
            if not panel.x_names:
                set_plain_ticks(axes.xaxis, is_narrow)
                set_plain_ticks(axes.yaxis, False)
        figure.tight_layout(rect=(0, 0, 1, 1 - (header - 0.1) / height))
        for axes, panel in zip(grid, panels):
            add_notes(axes, panel, colours)
        figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
