"""The charts of the docs. Each is drawn from whichever of its cases a result has."""
from __future__ import annotations

import math
from pathlib import Path
from typing import Callable, Mapping, NamedTuple, Sequence

from . import cases
from .cases import CODING, PROSE, Case
from .results import Result
from .suites import SWEEP_SIZES, THREADED_SIZE, ZSTD_LEVELS, thread_counts
from .svg import Axis, Bar, Chart, Plot, Point

SET_COLOURS = {"avx512": "#0b5cad", "neon": "#0b5cad", "avx2": "#3f9bd8", "scalar": "#94c9ec"}
OURS, RIVAL, OTHER = SET_COLOURS["avx512"], "#d9730d", "#9aa4af"


def tuned_sets(result: Result) -> list[str]:
    return [name for name in reversed(result.setup.sets) if name in SET_COLOURS]


def new_chart(result: Result, title: str, method: str, colours: Mapping[str, str]) -> Chart:
    generated = any(found.generated for case, found in result.measurements.items()
                    if cases.base_name(case.data) in cases.FILES)
    return Chart(title + (" (generated data)" if generated else ""),
                 f"{method}. {result.setup.machine}, {result.setup.compiler}", colours)


def has_both(result: Result, codec: str, data: str) -> bool:
    return all(result.speed(Case(stage, codec, data)) for stage in CODING)


def gigabytes(result: Result, case: Case) -> float:
    return result.measurements[case].speed / 1000


def bar_panels(rows: Callable[[str], Mapping[str, Sequence[Bar]]]) -> dict[str, Mapping[str, Sequence[Bar]]]:
    return {f"{stage}, GB/s": rows(stage) for stage in CODING}


def bar_beside(result: Result, series: str, case: Case, reference: str) -> Bar:
    """A speed, noted with its ratio to another codec."""
    speed = gigabytes(result, case)
    ratio = speed / gigabytes(result, case._replace(codec=reference))
    return Bar(series, speed, f"{speed:.2f}" + (f" ({ratio:.2f}×)" if case.codec != reference else ""))


def headline(result: Result) -> Chart | None:
    """Only the coders that do the same job: order-0 entropy coding."""
    colours = {"hufflane's kernel sets": OURS, "zstd's Huffman coder": RIVAL, "other entropy coders": OTHER}
    groups = (tuned_sets(result), ["huff0"], ["rans", "zlib-huffman"])
    series_of = {codec: series for series, group in zip(colours, groups) for codec in group
                 if has_both(result, codec, PROSE)}
    if "huff0" not in series_of:
        return None
    chart = new_chart(result, "A Tale of Two Cities, one thread", "Only hufflane computes checksums", colours)
    return chart.add_bars(bar_panels(lambda stage: {
        codec: [bar_beside(result, series, Case(stage, codec, PROSE), "huff0")]
        for codec, series in series_of.items()}))


def files(result: Result) -> Chart | None:
    colours = {codec: SET_COLOURS.get(codec, RIVAL) for codec in (*tuned_sets(result), "huff0")}
    shown = [file for file in cases.COMPRESSIBLE_FILES
             if all(has_both(result, codec, file) for codec in colours)]
    if not shown:
        return None
    chart = new_chart(result, "Each file beside huff0", "Default options, one thread", colours)
    return chart.add_bars(bar_panels(lambda stage: {
        file: [bar_beside(result, codec, Case(stage, codec, file), "huff0") for codec in colours]
        for file in shown}))


def threads(result: Result) -> Chart | None:
    best, data = result.setup.best_set, cases.at_size(PROSE, THREADED_SIZE)
    codecs = {count: cases.with_threads(best, count) for count in thread_counts(result.setup)}
    if not all(has_both(result, codec, data) for codec in codecs.values()):
        return None
    chart = new_chart(result, "Threads", f"{cases.size_label(THREADED_SIZE)} of prose", {best: OURS})
    return chart.add_bars(bar_panels(lambda stage: {
        f"{count} thread{'s' * (count > 1)}": [bar_beside(result, best, Case(stage, codec, data), codecs[1])]
        for count, codec in codecs.items()}))


class Stop(NamedTuple):
    """A point of a line, but for its speed."""
    x: float
    codec: str
    data: str
    note: str = ""


def speed_plot(result: Result, stage: str, x: Axis, lines: Mapping[str, Sequence[Stop]]) -> Plot:
    points = {series: [Point(stop.x, gigabytes(result, Case(stage, stop.codec, stop.data)), stop.note)
                       for stop in line] for series, line in lines.items()}
    y = Axis.covering("GB/s", [point.y for line in points.values() for point in line])
    return Plot(stage, x, y, points)


def sizes(result: Result) -> Chart | None:
    lines = {codec: [Stop(math.log2(size), codec, cases.at_size(PROSE, size)) for size in SWEEP_SIZES]
             for codec in (*tuned_sets(result), "huff0")
             if all(has_both(result, codec, cases.at_size(PROSE, size)) for size in SWEEP_SIZES)}
    if not lines:
        return None
    x = Axis("bytes a call", {math.log2(size): cases.size_label(size).replace(" ", "").removesuffix("iB")
                              for size in SWEEP_SIZES})
    colours = {codec: SET_COLOURS.get(codec, RIVAL) for codec in lines}
    chart = new_chart(result, "From 1 KiB to 256 MiB", "Prose, one thread", colours)
    return chart.add_plots([speed_plot(result, stage, x, lines) for stage in CODING])


def levels(result: Result) -> Chart | None:
    def line(name: str, numbers: Sequence[int]) -> list[Stop]:
        codecs = {number: f"{name},level={number}" for number in numbers}
        return [Stop(result.measurements[Case("encode", codec, PROSE)].percent, codec, PROSE, str(number))
                for number, codec in codecs.items() if has_both(result, codec, PROSE)]

    lines = {"hufflane": line(result.setup.best_set, range(2, 10)), "libzstd": line("zstd", ZSTD_LEVELS)}
    if not all(lines.values()):
        return None
    percents = [stop.x for stops in lines.values() for stop in stops]
    x = Axis.covering("size, % of the input", percents, from_zero=False)
    chart = new_chart(result, "Levels 2 to 9 on A Tale of Two Cities", "Up and to the left is better",
                      {"hufflane": OURS, "libzstd": RIVAL})
    return chart.add_plots([speed_plot(result, stage, x, lines) for stage in CODING])


CHARTS = (headline, files, sizes, threads, levels)


def draw_all(result: Result, folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    drawn = {folder / f"{draw.__name__}.svg": chart for draw in CHARTS if (chart := draw(result))}
    for path, chart in drawn.items():
        path.write_text(chart.render())
    return list(drawn)
