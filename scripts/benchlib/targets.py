"""The speeds and sizes that hufflane sets itself. Where two bounds apply to one figure, only the stricter is
listed. Each target reads all of its figures anew, which is how its cases become known."""
from __future__ import annotations

from statistics import geometric_mean as mean
from typing import Iterator

from . import cases
from .cases import (ALL_FILES, CODING, COMPRESSIBLE_FILES, FILES, LEVELS, MIB, NUMERIC_FILES, PROSE,
                    RECORD_FILES, SORTED_FILES, TEXT_FILES, TRAINED, WIDE_FILES, Case, at_level, zstd_beside)
from .figures import Reader
from .filters import forced_filters
from .results import Result, Setup
from .verdicts import PERCENT, Target, at_least, at_most, least, most

Targets = Iterator[Target]
BYTES, SIZE_RATIO = "{:,.0f}", "{:.4f}×"

# Without vectors, the layout to choose is the single bitstream.
SCALAR = "scalar,layout=lanes"

# Ratios to huff0 at level 1: for encoding and then decoding, over the wide corpus as (mean, slowest file).
WIDE_SPEED = {"avx512": ((4.2, 2.5), (5.5, 3.8)), "avx2": ((1.9, 1.15), (2.1, 1.35)),
              SCALAR: ((1.25, 0.9), (1.4, 1.0))}
AVX512_SPEED = {PROSE: (5.0, 4.2), "urls.txt": (3.5, 3.5), "kafka.log": (3.5, 3.5), "ecoli.fasta": (3, 6),
                "pic.bin": (3, 8.7)}
AVX512_SPEED_ELSEWHERE = (2.5, 4)
PROSE_SPEED = {"avx2": (0.9, 1.8), SCALAR: (0.9, 0.9)}
# Decoding, as ratios to zstd for matches and to bzip2 for sorted chunks.
MATCH_DECODING = {"avx512": 2.3, "avx2": 1.6, "scalar": 1.0}
SORTED_DECODING = {"avx512": 6, "avx2": 5, "scalar": 3}

PERCENT_AT_1 = {"weights.bf16": 66.8, "weights.f32": 83.5, "speech.wav": 64.0, "ecg.s16": 44.0,
                "ecoli.fasta": 26.3, "pic.bin": 16.0}
PERCENT_AT_3 = {"eraint.nc": 28, "flower.ppm": 33, "mr": 26, "mr16.dcm": 32.5, "music24.wav": 72.5,
                "citytemp.f64": 11.5, "times.npy": 0.6, "points.las": 24, "masked.fa": 25.2,
                "music16.wav": 65}
WIDE_PERCENT = {1: 39.5, 3: 25, 11: 22}


def entropy_targets(read: Reader) -> Targets:
    for name, bounds in WIDE_SPEED.items():
        for stage, (on_average, on_any) in zip(CODING, bounds):
            label = f"{stage} / huff0"
            yield at_least(f"{name}, wide, mean: {label}",
                           mean(read.leads(stage, name, "huff0", WIDE_FILES).values()), on_average)
            yield at_least(f"{name}, wide, slowest: {label}", read.leads(stage, name, "huff0", WIDE_FILES),
                           on_any)
        speeds = [read.speed("decode", name, f"ecoli.fasta,wrap={bases}") for bases in (60, 70, 80)]
        yield at_most(f"{name}, lines of 60, 70 and 80 bases: decode, fastest / slowest",
                      most(speeds) / least(speeds), 1.15)
    for file in COMPRESSIBLE_FILES:
        for stage, bound in zip(CODING, AVX512_SPEED.get(file, AVX512_SPEED_ELSEWHERE)):
            yield at_least(f"avx512, {file}: {stage} / huff0", read.lead(stage, "avx512", "huff0", file),
                           bound)
    for name, on_average in (("avx2", 1.6), (SCALAR, 1.1)):
        for stage, on_prose in zip(CODING, PROSE_SPEED[name]):
            label = f"{stage} / huff0"
            yield at_least(f"{name}, {PROSE}: {label}", read.lead(stage, name, "huff0", PROSE), on_prose)
            yield at_least(f"{name}, small files, mean: {label}",
                           mean(read.leads(stage, name, "huff0", COMPRESSIBLE_FILES).values()), on_average)
            if name == "avx2":
                yield at_least(f"{name}, small files, slowest: {label}",
                               read.leads(stage, name, "huff0", COMPRESSIBLE_FILES), 1)
    for name, bound in (("avx512", 1.5), ("avx2", 1.1)):
        yield at_least(f"{name}, programs: encode / huff0",
                       read.lead("encode", name, "huff0", cases.PROGRAMS), bound)
    for name, on_prose in (("avx512", 3), ("avx2", 1.3)):
        for data in cases.HISTOGRAM_DATA:
            yield at_least(f"{name}, {data}: histogram / HIST_count",
                           read.lead("histogram", name, "huff0", data), on_prose if data == PROSE else 1)


def scale_targets(read: Reader) -> Targets:
    best = read.setup.best_set
    for stage in CODING:
        for size in cases.BLOCK_SIZES:
            yield at_least(f"bare blocks of {cases.size_label(size)}: {stage} / huff0",
                           read.lead(stage, f"{best},api=block", "huff0", cases.at_size(PROSE, size)),
                           1.5 if (stage, size) == ("decode", cases.KIB) else 1.2)
        for size in cases.THREADED_SIZES:
            yield at_least(f"two threads, {cases.size_label(size)}: {stage} / one thread",
                           read.lead(stage, cases.with_threads(best, 2), cases.with_threads(best, 1),
                                     cases.at_size(PROSE, size)), 1.7)
        yield at_least(f"256 MiB: {stage} / in cache",
                       read.speed(stage, best, cases.at_size(PROSE, 256 * MIB))
                       / read.speed(stage, best, PROSE), 0.5)
    yield at_most("urls.txt by lines, trained code: size", read.percent(TRAINED, "urls.txt,lines=1"), 72,
                  PERCENT)


def filter_targets(read: Reader) -> Targets:
    best = read.setup.best_set
    for level, bounds in ((1, PERCENT_AT_1), (3, PERCENT_AT_3)):
        for file, bound in bounds.items():
            yield at_most(f"level {level}, {file}: size", read.percent(at_level(best, level), file), bound,
                          PERCENT)
    for stage in CODING:
        yield at_least(f"level 3, those ten, slowest: {stage} / zstd -3",
                       read.leads(stage, at_level(best, 3), zstd_beside(3), list(PERCENT_AT_3)), 2)
        yield at_least(f"level 1, {PROSE}: {stage} / filter=none",
                       read.lead(stage, best, f"{best},filter=none", PROSE), 0.9)
    yield at_most("level 1, typed files behind 1 to 3 bytes: change in size",
                  {f"{file} behind {shift}":
                   abs(read.percent(best, f"{file},shift={shift}") - read.percent(best, file))
                   for file in PERCENT_AT_1 for shift in (1, 2, 3)}, 0.5, "{:.2f} points")
    yield at_most("level 1, small files: size / filter=none",
                  read.size_ratios(best, f"{best},filter=none", FILES), 1.001, SIZE_RATIO)
    for level in (1, 3):
        auto = at_level(best, level)
        yield at_most(f"level {level}, numeric files: size / the best forced filter",
                      {f"{file}, {name}": read.bytes(auto, file) / read.bytes(f"{auto},filter={name}", file)
                       for file in NUMERIC_FILES for name in forced_filters(file, level)},
                      1.03, SIZE_RATIO)
    for file in ("ecoli.fasta", "weights.bf16"):
        yield at_least(f"level 9, {file}: encode", read.speed("encode", at_level(best, 9), file), 500,
                       "{:,.0f} MB/s")


def size_targets(read: Reader) -> Targets:
    def size(level: int, *data: str) -> float:
        return read.bytes(at_level(read.setup.best_set, level), *data)

    for level, bound in ((1, 455_500), (9, 270_000), (10, 219_000)):
        yield at_most(f"level {level}, {PROSE}: bytes", size(level, PROSE), bound, BYTES)
    for level, percent in WIDE_PERCENT.items():
        yield at_most(f"level {level}, wide, mean: size",
                      read.mean_percent(at_level(read.setup.best_set, level), WIDE_FILES), percent, PERCENT)
    yield at_most("any level, any file: size / a lower level",
                  {f"{file}, {level} and {lower}": size(level, file) / size(lower, file)
                   for file in ALL_FILES for level in LEVELS for lower in range(1, level)}, 1.01, SIZE_RATIO)
    yield at_most("any level, small files: size / level 1",
                  {f"{file} at {level}": size(level, file) / size(1, file)
                   for file in FILES for level in LEVELS[1:]}, 1.001, SIZE_RATIO)
    yield at_most("level 11, any file: size / a lower level",
                  {f"{file}, {lower}": size(11, file) / size(lower, file)
                   for file in ALL_FILES for lower in range(1, 11)}, 1.001, SIZE_RATIO)
    for level in (3, 9):
        yield at_most(f"level {level}, mixed.tar: size / its members apart",
                      size(level, "mixed.tar") / size(level, *cases.MIXED_MEMBERS), 1.02, SIZE_RATIO)


def lead_at_no_larger_size(read: Reader, zstd: str) -> float:
    """For our fastest level that is no larger than `zstd`; 0 if there is none."""
    limit = read.bytes(zstd, *TEXT_FILES)
    codecs = [at_level(read.setup.best_set, level) for level in range(2, 10)]
    return most([read.lead("encode", codec, zstd, *TEXT_FILES) * (read.bytes(codec, *TEXT_FILES) <= limit)
                 for codec in codecs])


def match_targets(read: Reader) -> Targets:
    texts = (*TEXT_FILES, "headers.tar")
    for level, zstd_level in ((2, 1), (3, 3)):
        label, zstd = f"level {level}, texts and headers", zstd_beside(zstd_level)
        yield at_most(f"{label}: size / zstd -{zstd_level}",
                      read.size_ratios(at_level(read.setup.best_set, level), zstd, texts), 1, SIZE_RATIO)
        for name, bound in (("avx512", 1.2), ("avx2", 1)):
            yield at_least(f"{name}, {label}, slowest: encode / zstd -{zstd_level}",
                           read.leads("encode", at_level(name, level), zstd, texts), bound)
    for level in (6, 9):
        yield at_least(f"seven texts, a level no larger than zstd -{level}: encode / zstd -{level}",
                       lead_at_no_larger_size(read, zstd_beside(level)), 1.2)
    yield at_least("any level, any file: encode / the next level up",
                   {f"{file} at {level}": read.lead("encode", at_level(read.setup.best_set, level),
                                                    at_level(read.setup.best_set, level + 1), file)
                    for file in ALL_FILES for level in LEVELS[:-1]}, 1)
    for name, bound in MATCH_DECODING.items():
        levels = range(2, 10) if name == read.setup.best_set else (2, 3, 6, 9)
        yield at_least(f"{name}, seven texts, levels 2 to 9: decode / zstd",
                       {f"level {level}":
                        read.lead("decode", at_level(name, level), zstd_beside(level), *TEXT_FILES)
                        for level in levels}, bound)
    for level in (3, 9):
        ours, zstd = at_level(read.setup.best_set, level), zstd_beside(level)
        for file in cases.REPETITIVE_FILES:
            label = f"level {level}, {file}:"
            yield at_most(f"{label} size / zstd -{level}", read.bytes(ours, file) / read.bytes(zstd, file),
                          1.05 if level == 3 else 1, SIZE_RATIO)
            if level == 3:
                yield at_least(f"{label} encode / zstd -3", read.lead("encode", ours, zstd, file), 0.8)
            else:
                yield at_least(f"{label} encode", read.speed("encode", ours, file), 5, "{:.1f} MB/s")
            yield at_least(f"{label} decode / zstd -{level}", read.lead("decode", ours, zstd, file),
                           1 if file == "kafka.log" else 1.5)


def sorting_targets(read: Reader) -> Targets:
    best = read.setup.best_set
    for peer in ("bzip2", "xz"):
        yield at_most(f"level 10, six texts: size / {peer}",
                      read.size_ratios(at_level(best, 10), peer, SORTED_FILES), 0.96, SIZE_RATIO)
    label, ours = "encode / bzip2", at_level(best, 10)
    yield at_least(f"level 10, any file, slowest: {label}", read.leads("encode", ours, "bzip2", ALL_FILES), 1)
    yield at_least(f"level 10, all files, mean: {label}",
                   mean(read.leads("encode", ours, "bzip2", ALL_FILES).values()), 1.8)
    for name, bound in SORTED_DECODING.items():
        yield at_least(f"{name}, level 10, six texts, slowest: decode / bzip2",
                       read.leads("decode", at_level(name, 10), "bzip2", SORTED_FILES), bound)
    prose, *repeats = cases.SORTER_DATA
    yield at_least("runs, short periods, Fibonacci string: sort / prose",
                   {data: read.speed("sort", best, data) / read.speed("sort", best, prose)
                    for data in repeats}, 1)


def record_targets(read: Reader) -> Targets:
    for level, percent in ((3, 9.0), (10, 7.8)):
        yield at_most(f"level {level}, records, mean: size",
                      read.mean_percent(at_level(read.setup.best_set, level), RECORD_FILES), percent, PERCENT)
    for name, bounds in (("avx512", (1, 1)), ("avx2", (0.85, 1))):
        for stage, on_average in zip(CODING, bounds):
            contest = stage, at_level(name, 3), zstd_beside(3), RECORD_FILES
            yield at_least(f"{name}, level 3, records, mean: {stage} / zstd -3",
                           mean(read.leads(*contest).values()), on_average)
            yield at_least(f"{name}, level 3, records, slowest: {stage} / zstd -3", read.leads(*contest), 0.5)


def version_targets(read: Reader) -> Targets:
    plain = at_level(read.setup.best_set, 3)
    ours, zstd = (cases.with_long(codec, read.setup.sets) for codec in (plain, zstd_beside(3)))
    for label, data, size_bound in (("--long", cases.VERSIONS, 0.9), ("--patch-from", cases.PATCH, 1)):
        yield at_most(f"versions, {label}: size / zstd", read.bytes(ours, data) / read.bytes(zstd, data),
                      size_bound, SIZE_RATIO)
        for stage, bound in zip(CODING, (1.3, 1.5)):
            yield at_least(f"versions, {label}: {stage} / zstd", read.lead(stage, ours, zstd, data), bound)
    yield at_most("wide, --long: size / without it", read.size_ratios(ours, plain, WIDE_FILES), 1.001,
                  SIZE_RATIO)
    for stage in CODING:
        yield at_least(f"versions, --long, two threads: {stage} / one thread",
                       read.lead(stage, f"{ours},threads=2", ours, cases.VERSIONS), 1.5)


def all_targets(read: Reader) -> Targets:
    for group in (entropy_targets, scale_targets, filter_targets, size_targets, match_targets,
                  sorting_targets, record_targets, version_targets):
        yield from group(read)


def cases_of(setup: Setup, only: str = "") -> tuple[list[Case], list[Case]]:
    """The cases to time and those to size, for the targets that have `only` in their label."""
    read = Reader(Result(setup))
    timed: list[Case] = []
    sized: list[Case] = []
    for target in all_targets(read):
        if only in target.label:
            timed += read.timed
            sized += read.sized
        read.forget()
    return timed, sized
