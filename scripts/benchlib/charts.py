"""The charts of the docs."""
from __future__ import annotations

import math
from typing import Mapping

from . import table
from .cases import CODING, LEVELS, PROSE, TEXT_FILES, ZSTD_LEVELS, at_level
from .figures import Reader
from .svg import Axis, Bar, Chart, Plot, Point

OURS, RIVAL, OTHER = "#0b5cad", "#d9730d", "#9aa4af"


def new_chart(read: Reader, title: str, method: str, colours: Mapping[str, str]) -> Chart:
    return Chart(title, f"{method}. {read.setup.machine}, {read.setup.compiler}", colours)


def headline(read: Reader) -> Chart:
    """Only the coders that do the same job: order-0 entropy coding."""
    colours = {"hufflane's kernel sets": OURS, "zstd's Huffman coder": RIVAL, "other entropy coders": OTHER}
    groups = (read.setup.tuned_sets, ["huff0"], ["rans", "zlib-huffman"])

    def bar(series: str, stage: str, codec: str) -> Bar:
        speed = read.speed(stage, codec, PROSE) / 1000
        lead = f" ({table.ratio(read.lead(stage, codec, 'huff0', PROSE))})" if codec != "huff0" else ""
        return Bar(series, speed, f"{speed:.2f}{lead}")

    chart = new_chart(read, "A Tale of Two Cities, one thread", "Only hufflane computes checksums", colours)
    return chart.add_bars({f"{stage}, GB/s": {codec: [bar(series, stage, codec)]
                                              for series, group in zip(colours, groups) for codec in group}
                           for stage in CODING})


def levels(read: Reader) -> Chart:
    colours = {"hufflane": OURS, "zstd": RIVAL, "lz4": "#1a7f37", "xz -6": "#8250df", "bzip2 -9": "#59636e"}
    codecs = ({str(level): at_level(read.setup.best_set, level) for level in LEVELS},
              {str(level): f"zstd,level={level}" for level in ZSTD_LEVELS}, {"": "lz4"}, {"": "xz"},
              {"": "bzip2"})
    x = Axis("size, % of the input", {math.log10(size): str(size) for size in (15, 20, 25, 30, 40, 60)})

    def plot(stage: str, speeds: tuple[int, ...]) -> Plot:
        return Plot(stage, x, Axis("MB/s", {math.log10(speed): f"{speed:,}" for speed in speeds}), {
            series: [Point(math.log10(read.percent(codec, *TEXT_FILES)),
                           math.log10(read.speed(stage, codec, *TEXT_FILES)), note)
                     for note, codec in line.items()] for series, line in zip(colours, codecs)})

    chart = new_chart(read, "The levels on seven texts and tables together", "Up and to the left is better",
                      colours)
    return chart.add_plots([plot("encode", (1, 10, 100, 1000, 10000)),
                            plot("decode", (10, 100, 1000, 10000))])


def draw_all(read: Reader) -> dict[str, str]:
    return {f"{draw.__name__}.svg": draw(read).render() for draw in (headline, levels)}
