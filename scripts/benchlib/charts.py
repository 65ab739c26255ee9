"""What the charts show: those of the docs, and those of scripts/bench --plot."""
from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from typing import Callable, Mapping, Sequence

from . import cases
from .cases import CODING, LEVELS, Case, at_level, base_name
from .figures import Reader
from .plots import Chart, Panel, Point
from .results import Result, Setup
from .system import Failure

VERBS = {"encode": "compress", "decode": "decompress"}
SIZE_LABEL = "size, % of the input"

Lines = Mapping[str, Mapping[str, str]]  # by series and then by note, a codec


def subtitle(setup: Setup) -> str:
    return f"Up and to the left is better, and the numbers are levels. {setup.processor}, {setup.compiler}"


def points(read: Reader, stage: str, lines: Lines, files: Sequence[str]) -> dict[str, list[Point]]:
    return {series: [Point(read.mean_percent(codec, files), read.mean_speed(stage, codec, files), note)
                     for note, codec in codecs.items()] for series, codecs in lines.items()}


def size_against_speed(read: Reader, title: str, lines: Lines, files: Sequence[str],
                       stages: Sequence[str] = CODING) -> Chart:
    return Chart(title, subtitle(read.setup), [
        [Panel(VERBS[stage], SIZE_LABEL, "MB/s", points(read, stage, lines, files)) for stage in stages]])


def zstd_line(*levels: int) -> dict[str, str]:
    return {str(level): f"zstd,level={level}" for level in levels}


def kinds(read: Reader) -> Chart:
    lines = {"hufflane": {str(level): at_level(read.setup.best_set, level) for level in (1, 2, 3, 10)},
             "zstd": zstd_line(1, 3, 9), "gzip": {"": cases.GZIP}, "xz": {"": "xz"}}

    def panel(stage: str, kind: str) -> Panel:
        suited = {series: {note: cases.for_kind(codec, kind, read.setup.sets) for note, codec in line.items()}
                  for series, line in lines.items()}
        is_top, is_left = stage == CODING[0], kind == next(iter(cases.KINDS))
        return Panel(kind * is_top, "size, %" * (not is_top), f"{VERBS[stage]}, MB/s" * is_left,
                     points(read, stage, suited, cases.KINDS[kind]))

    return Chart("Size against speed on one thread", subtitle(read.setup),
                 [[panel(stage, kind) for kind in cases.KINDS] for stage in CODING], 2.4, shares_y=True)


def levels(read: Reader) -> Chart:
    lines = {"hufflane": {str(level): at_level(read.setup.best_set, level) for level in LEVELS},
             "zstd": zstd_line(*cases.ZSTD_LEVELS, 19), "lz4": {"": "lz4"}, "xz": {"6": "xz"},
             "bzip2": {"9": "bzip2"}}
    return size_against_speed(read, "The levels on five texts and tables", lines, cases.CHARTED_FILES)


def timed_data(result: Result, stages: Sequence[str]) -> dict[str, set[str]]:
    """By codec, the data on which it was timed in all of the stages."""
    found = defaultdict(set)
    for _, codec, data in result.measurements:
        if all(result.speed(Case(stage, codec, data)) for stage in stages):
            found[codec].add(data)
    return found


def coding_stages(*results: Result) -> list[str]:
    stages = [stage for stage in CODING
              if all(any(case.stage == stage for case in result.measurements) for result in results)]
    if not stages:
        raise Failure("there is no encoding or decoding to plot")
    return stages


def common_data(groups: Sequence[set[str]]) -> list[str]:
    common = sorted(set.intersection(*groups)) if groups else []
    if not common:
        raise Failure("a plot needs data on which every codec was timed: name it with --files")
    return common


def describe(files: Sequence[str]) -> str:
    return Path(files[0]).name if len(files) == 1 else f"the mean of {len(files)} inputs"


def of_result(result: Result) -> Chart:
    """A line for each codec, through its levels."""
    stages = coding_stages(result)
    timed = timed_data(result, stages)
    files = common_data(list(timed.values()))
    sets = {base_name(codec) for codec in timed} & set(result.setup.sets)
    lines: dict[str, dict[str, str]] = defaultdict(dict)
    for codec in sorted(timed, key=lambda codec: (base_name(codec) not in sets, cases.level_of(codec))):
        name, *settings = (part for part in codec.split(",") if not part.startswith("level="))
        ours = ["hufflane", *[name] * (len(sets) > 1)]
        level = cases.level_of(codec) or int(name in sets)
        lines[" ".join([*(ours if name in sets else [name]), *settings])][str(level or "")] = codec
    return size_against_speed(Reader(result, takes_stand_ins=True), f"Size against speed: {describe(files)}",
                              lines, files, stages)


def history(results: Sequence[Result]) -> Chart:
    """hufflane's cases that all of the results have, oldest first."""
    results = sorted(results, key=lambda result: result.setup.date)
    stages = coding_stages(*results)
    timed = [timed_data(result, stages) for result in results]
    codecs = sorted((codec for codec in timed[0]
                     if base_name(codec) in results[0].setup.sets and all(codec in one for one in timed)),
                    key=cases.level_of)
    files = common_data([one[codec] for one in timed for codec in codecs])
    readers = [Reader(result, takes_stand_ins=True) for result in results]
    names = [f"{result.setup.commit} {result.setup.date[:10]}" for result in results]

    def panel(title: str, figure: Callable[[Reader, str], float]) -> Panel:
        return Panel(title, "", "change since the first, %", {
            codec.replace(",", " "): [Point(i, 100 * (figure(read, codec) / figure(readers[0], codec) - 1))
                                      for i, read in enumerate(readers)] for codec in codecs}, names)

    def speed_panel(stage: str) -> Panel:
        return panel(f"{VERBS[stage]} speed", lambda read, codec: read.mean_speed(stage, codec, files))

    panels = [*map(speed_panel, stages), panel("size", lambda read, codec: read.mean_percent(codec, files))]
    machines = dict.fromkeys(f"{result.setup.processor}, {result.setup.compiler}" for result in results)
    return Chart(f"History: {describe(files)}", "; ".join(machines), [panels], 4.6)
