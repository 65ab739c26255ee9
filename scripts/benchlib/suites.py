"""The groups of cases that scripts/bench runs, and the table that shows one."""
from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable, Iterator, Sequence

from . import cases, table
from .cases import CODING, KIB, PROSE, TRAINED, Case, base_name, zstd_beside
from .results import Result, Setup

SWEEP_SIZES = tuple(KIB * 4**step for step in range(10))
GENERAL_PEERS = ("huff0", "zlib-huffman", "rans", "libdeflate", "zstd", "lz4", "bzip2", "xz", "memcpy")
KERNEL_STAGES = ("histogram", "code", "table", "pack", "unpack")


@dataclass(frozen=True)
class Row:
    data: str
    codec: str
    reference: str = "huff0"  # the codec that its speed is a ratio to


@dataclass(frozen=True)
class Suite:
    summary: str
    files: Sequence[str]
    rows_of: Callable[[str, Sequence[str], Setup], Iterator[Row]]  # given a file and the kernel sets
    stages: Sequence[str] = CODING
    every_set: bool = False  # or only the best, unless sets are asked for
    reference: str = "huff0"


def file_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    yield from (Row(file, name) for name in reversed(sets))
    yield Row(file, f"{sets[-1]},filter=none")
    yield from (Row(file, peer) for peer in GENERAL_PEERS)


def set_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    yield from (Row(file, name) for name in (*reversed(sets), "huff0"))


def typed_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    yield from (Row(file, name + setting) for name in reversed(sets) for setting in ("", ",filter=none"))
    yield from (Row(file, cases.blosc_for(file, level)) for level in (1, 5))
    yield Row(file, "huff0")


def level_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    for name in reversed(sets):
        yield from (Row(file, cases.at_level(name, level), zstd_beside(level) if level <= 9 else "bzip2")
                    for level in cases.LEVELS)
    yield from (Row(file, zstd_beside(level), zstd_beside(level)) for level in cases.ZSTD_LEVELS)
    yield Row(file, "lz4", zstd_beside(1))
    yield from (Row(file, peer, "bzip2") for peer in ("zstd,level=19", "bzip2", "xz"))


def layout_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    yield from (Row(file, f"{name}{api},layout={layout}") for name in reversed(sets)
                for api in ("", ",api=block") for layout in ("auto", "lanes", "depths"))
    yield Row(file, "huff0")


def record_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    ours = (cases.at_level(name, level) for name in reversed(sets) for level in (2, 3, 10))
    yield from (Row(file, codec, zstd_beside(3)) for codec in (*ours, cases.GZIP, zstd_beside(3), "xz"))


def version_rows(file: str, sets: Sequence[str], setup: Setup) -> Iterator[Row]:
    codecs = [*(cases.at_level(name, level) for name in reversed(sets) for level in (1, 3)), zstd_beside(3)]
    far = [cases.with_long(codec, setup.sets) for codec in codecs]
    yield from (Row(f"{file},versions=3", codec, far[-1]) for codec in (*codecs, *far))
    yield from (Row(f"{file},versions=2,patch=1", codec, far[-1]) for codec in far)


def sorter_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    yield from (Row(file, codec, "divsufsort") for codec in (sets[-1], "divsufsort"))


def block_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    for size in cases.BLOCK_SIZES:
        yield from (Row(cases.at_size(file, size), f"{name},api=block") for name in reversed(sets))
        yield Row(cases.at_size(file, size), "huff0")


def line_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    yield from (Row(f"{file},lines=1", codec) for codec in (TRAINED, f"{sets[-1]},api=block", "huff0"))


def size_rows(file: str, sets: Sequence[str], _: Setup) -> Iterator[Row]:
    for size in SWEEP_SIZES:
        yield from (Row(cases.at_size(file, size), codec) for codec in (*reversed(sets), "huff0", "memcpy"))


def thread_counts(setup: Setup) -> list[int]:
    return sorted({2**step for step in range(setup.cores.bit_length())} | {setup.cores})


def thread_rows(file: str, sets: Sequence[str], setup: Setup) -> Iterator[Row]:
    yield from (Row(cases.at_size(file, size), cases.with_threads(name, count), cases.with_threads(name, 1))
                for size in cases.THREADED_SIZES for name in reversed(sets) for count in thread_counts(setup))


SUITES = {
    "files": Suite("every kernel set and peer on the small files", cases.FILES, file_rows, every_set=True),
    "wide": Suite("every kernel set on the wide corpus and the tars", (*cases.WIDE_FILES, *cases.TARS),
                  set_rows,
                  every_set=True),
    "kernels": Suite("the steps of a block of lanes, one by one", cases.FILES, set_rows, KERNEL_STAGES, True),
    "histograms": Suite("prose, flat data and long runs", cases.HISTOGRAM_DATA, set_rows, ("histogram",),
                        True, "HIST_count"),
    "typed": Suite("filters, beside Blosc", tuple(cases.TYPED_FILES), typed_rows),
    "levels": Suite("every level, beside zstd, lz4, bzip2 and xz", cases.REPETITIVE_FILES, level_rows,
                    reference="the nearest level of zstd that is no higher, and from level 10 to bzip2"),
    "layouts": Suite("both layouts, in frames and in bare blocks", cases.FILES, layout_rows, every_set=True),
    "records": Suite("logs, tables, dumps and reads", cases.RECORD_FILES, record_rows, reference="zstd -3"),
    "versions": Suite("generated versions, with --long and --patch-from", ("headers.tar",), version_rows,
                      reference="zstd -3 --long"),
    "sorter": Suite("suffix sorting alone", cases.SORTER_DATA, sorter_rows, ("sort",),
                    reference="libdivsufsort"),
    "blocks": Suite("bare blocks of 1, 4 and 16 KiB", (PROSE,), block_rows),
    "lines": Suite("lines coded one by one, with a trained code", ("urls.txt",), line_rows),
    "sizes": Suite("1 KiB to 256 MiB a call", (PROSE,), size_rows),
    "threads": Suite("one thread to one a core, on 8 and 64 MiB", (PROSE,), thread_rows,
                     reference="one thread"),
}


@dataclass(frozen=True)
class Narrowing:
    """What the user asked for in place of a suite's own choice; None leaves that alone."""
    files: Sequence[str] | None = None
    sets: Sequence[str] | None = None
    peers: Sequence[str] | None = None
    stages: Sequence[str] | None = None
    levels: Sequence[str] | None = None
    own_peers: Sequence[str] = ()  # these join every suite

    def keeps(self, row: Row, setup: Setup) -> bool:
        if base_name(row.codec) in setup.sets:
            return self.levels is None or str(cases.level_of(row.codec) or 1) in self.levels
        return self.peers is None or base_name(row.codec) in (*self.peers, TRAINED)


@dataclass(frozen=True)
class Plan:
    suite: Suite
    rows: Sequence[Row]
    own_peers: Sequence[str]

    @staticmethod
    def of(suite: Suite, setup: Setup, narrowing: Narrowing = Narrowing()) -> Plan:
        sets = [name for name in setup.sets if name in narrowing.sets] if narrowing.sets else (
            setup.sets if suite.every_set else [setup.best_set])
        rows = [row for file in narrowing.files or suite.files for row in suite.rows_of(file, sets, setup)]
        wanted = [row for row in rows if narrowing.keeps(row, setup)]
        last_on_data = {row.data: row for row in wanted if base_name(row.codec) in setup.sets}
        own = [replace(row, codec=peer) for row in last_on_data.values() for peer in narrowing.own_peers
               if "patch=" not in row.data]
        references = {(row.data, row.reference) for row in wanted}
        kept = [row for row in rows if row in wanted or (row.data, row.codec) in references]
        order = list(dict.fromkeys(row.data for row in kept))
        stages = [stage for stage in suite.stages if stage in (narrowing.stages or suite.stages)]
        return Plan(replace(suite, stages=stages), sorted(kept + own, key=lambda row: order.index(row.data)),
                    narrowing.own_peers)

    def cases(self, setup: Setup) -> list[Case]:
        """Peers have no stages inside a block but the histogram, and those of the user only code."""
        return [Case(stage, row.codec, row.data) for row in self.rows for stage in self.suite.stages
                if stage in CODING or row.codec in setup.sets
                or (stage in ("histogram", "sort") and row.codec not in self.own_peers)]

    def render(self, result: Result) -> str:
        header = ["data", "codec", "bytes", "size"]
        for stage in self.suite.stages:
            header += [f"{stage} MB/s", "ratio"]
        lines = [header] + [line for row in self.rows if (line := self._line(row, result))]
        filled = [i for i in range(len(header)) if i < 2 or any(line[i] for line in lines[1:])]
        lines = [[line[i] for i in filled] for line in lines]
        for above, line in reversed(list(zip(lines, lines[1:]))):
            line[0] = "" if line[0] == above[0] else line[0]
        return table.render(lines[0], lines[1:], text_columns=2)

    def _line(self, row: Row, result: Result) -> list[str]:
        own = [Case(stage, row.codec, row.data) for stage in self.suite.stages]
        found = next((result.measurements[case] for case in own if case in result.measurements), None)
        if found is None:
            return []
        line = [data_label(row.data, found.generated), row.codec.replace(",", " ")]
        line += [f"{found.coded_size:,}", f"{found.percent:.2f}%"] if found.coded_size else ["", ""]
        for case in own:
            speed, reference = result.speed(case), result.speed(case._replace(codec=row.reference))
            line += [table.speed(speed) if speed else "",
                     table.ratio(speed / reference) if speed and reference else ""]
        return line


def data_label(data: str, generated: bool) -> str:
    name, *settings = data.split(",")
    for setting in settings:
        key, _, value = setting.partition("=")
        name += f", {cases.size_label(int(value))}" if key in ("size", "piece") else f", {setting}"
    return name + (" (generated)" if generated else "")
