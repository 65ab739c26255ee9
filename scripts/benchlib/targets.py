"""The speeds and sizes that hufflane sets itself, and the check of a result against them."""
from __future__ import annotations

import statistics
from dataclasses import dataclass
from typing import Callable, Iterator, Sequence

from . import cases, table
from .cases import CODING, COMPRESSIBLE_FILES, FILES, MIB, PROSE, TRAINED, Case, base_name
from .results import Measurement, Result, Setup
from .suites import THREADED_SIZE

TYPED_PERCENT = {"weights.bf16": 66.8, "weights.f32": 83.5, "speech.wav": 64.0, "ecg.s16": 44.0,
                 "ecoli.fasta": 26.3, "pic.bin": 16.0}
# Ratios to huff0 for avx512, encode and decode.
AVX512_SPEED = {PROSE: (3.5, 3.5), "urls.txt": (3.5, 3.5), "kafka.log": (3.5, 3.5), "ecoli.fasta": (3, 6),
                "pic.bin": (3, 6)}
AVX512_SPEED_ELSEWHERE = (2.5, 4)


@dataclass(frozen=True)
class Figure:
    """A number worked out from the measurements of `cases`, which `compute` gets in that order."""
    cases: Sequence[Case]
    compute: Callable[[Sequence[Measurement]], float]
    pattern: str
    is_speed: bool


@dataclass(frozen=True)
class Target:
    """A speed has to reach its bound, and a size to stay within it."""
    label: str
    figure: Figure
    bound: float

    def value(self, result: Result) -> float | None:
        """None if a case was not run. The bounds are for the real files, so stand-ins do not count."""
        found = [result.measurements.get(case) for case in self.figure.cases]
        usable = [one for case, one in zip(self.figure.cases, found)
                  if one and (one.seconds or not self.figure.is_speed)
                  and not (one.generated and base_name(case.data) in FILES)]
        return self.figure.compute(usable) if len(usable) == len(found) else None

    def is_missed(self, result: Result) -> bool:
        value = self.value(result)
        return value is not None and (value < self.bound if self.figure.is_speed else value > self.bound)


def speed_ratios(pairs: Sequence[tuple[Case, Case]],
                 combine: Callable[[Sequence[float]], float] = min) -> Figure:
    return Figure([case for pair in pairs for case in pair],
                  lambda found: combine([a.speed / b.speed for a, b in zip(found[::2], found[1::2])]),
                  "{:.2f}×", True)


def versus(stage: str, codec: str, data: str, reference: str = "huff0") -> Figure:
    return speed_ratios([(Case(stage, codec, data), Case(stage, reference, data))])


def largest_size_ratio(codecs: Sequence[str], reference: str, files: Sequence[str]) -> Figure:
    return Figure([Case("encode", name, file) for file in files for codec in codecs
                   for name in (codec, reference)],
                  lambda found: max(a.coded_size / b.coded_size for a, b in zip(found[::2], found[1::2])),
                  "{:.4f}×", False)


def coded_bytes(codec: str, data: str) -> Figure:
    return Figure([Case("encode", codec, data)], lambda found: found[0].coded_size, "{:,.0f}", False)


def percent(codec: str, data: str) -> Figure:
    return Figure([Case("encode", codec, data)], lambda found: found[0].percent, "{:.2f}%", False)


def entropy_targets(best: str) -> Iterator[Target]:
    yield Target(f"{PROSE}: bytes", coded_bytes(best, PROSE), 455_500)
    for file in COMPRESSIBLE_FILES:
        for stage, bound in zip(CODING, AVX512_SPEED.get(file, AVX512_SPEED_ELSEWHERE)):
            yield Target(f"avx512, {file}: {stage} / huff0", versus(stage, "avx512", file), bound)
    for name, bound in (("avx2", 1.6), ("scalar", 1.1)):
        for stage in CODING:
            pairs = [(Case(stage, name, file), Case(stage, "huff0", file)) for file in COMPRESSIBLE_FILES]
            yield Target(f"{name}, {PROSE}: {stage} / huff0", versus(stage, name, PROSE), 0.9)
            yield Target(f"{name}, geometric mean: {stage} / huff0",
                         speed_ratios(pairs, statistics.geometric_mean), bound)
            if name == "avx2":
                yield Target(f"{name}, slowest file: {stage} / huff0", speed_ratios(pairs), 1)
    for name, on_prose in (("avx512", 3), ("avx2", 1.3)):
        for data in cases.HISTOGRAM_DATA:
            yield Target(f"{name}, {data}: histogram / HIST_count", versus("histogram", name, data),
                         on_prose if data == PROSE else 1)


def scale_targets(best: str) -> Iterator[Target]:
    for stage in CODING:
        for size in cases.BLOCK_SIZES:
            yield Target(f"bare blocks of {cases.size_label(size)}: {stage} / huff0",
                         versus(stage, f"{best},api=block", cases.at_size(PROSE, size)), 1.2)
        yield Target(f"two threads: {stage} / one thread",
                     versus(stage, cases.with_threads(best, 2), cases.at_size(PROSE, THREADED_SIZE),
                            cases.with_threads(best, 1)), 1.7)
        large = Case(stage, best, cases.at_size(PROSE, 256 * MIB))
        yield Target(f"256 MiB: {stage} / in cache", speed_ratios([(large, Case(stage, best, PROSE))]), 0.5)
    yield Target("urls.txt by lines, trained code: size", percent(TRAINED, "urls.txt,lines=1"), 72)


def filter_targets(best: str) -> Iterator[Target]:
    for file, bound in TYPED_PERCENT.items():
        yield Target(f"{file}: size", percent(best, file), bound)
    shifted = [Case("encode", best, file + setting) for file in TYPED_PERCENT for shift in (1, 2, 3)
               for setting in ("", f",shift={shift}")]
    yield Target("those six behind 1 to 3 bytes: largest change", Figure(
        shifted, lambda found: max(abs(a.percent - b.percent) for a, b in zip(found[::2], found[1::2])),
        "{:.2f} points", False), 0.5)
    yield Target("any file: size / filter=none", largest_size_ratio([best], f"{best},filter=none", FILES),
                 1.001)
    for stage in CODING:
        yield Target(f"{PROSE}: {stage} / filter=none",
                     versus(stage, best, PROSE, f"{best},filter=none"), 0.9)


def level_targets(best: str) -> Iterator[Target]:
    for level in (3, 9):
        ours, zstd = f"{best},level={level}", f"zstd,level={level}"
        for file in cases.REPETITIVE_FILES:
            label = f"level {level}, {file}:"
            yield Target(f"{label} size / zstd -{level}", largest_size_ratio([ours], zstd, [file]),
                         1.05 if level == 3 else 1)
            if level == 3:
                yield Target(f"{label} encode / zstd -3", versus("encode", ours, file, zstd), 0.8)
            else:
                yield Target(f"{label} encode", Figure([Case("encode", ours, file)],
                                                       lambda found: found[0].speed, "{:.1f} MB/s", True), 5)
            yield Target(f"{label} decode / zstd -{level}", versus("decode", ours, file, zstd),
                         1 if file == "kafka.log" else 1.5)
    yield Target(f"level 9, {PROSE}: bytes", coded_bytes(f"{best},level=9", PROSE), 270_000)
    levels = [f"{best},level={level}" for level in range(2, 10)]
    yield Target("any level, any file: size / level 1", largest_size_ratio(levels, best, FILES), 1.001)


def all_targets(setup: Setup) -> list[Target]:
    """Where two bounds apply to one figure, only the stricter is listed."""
    groups = (entropy_targets, scale_targets, filter_targets, level_targets)
    return [target for group in groups for target in group(setup.best_set)]


def cases_of(targets: Sequence[Target], is_speed: bool) -> list[Case]:
    return [case for target in targets if target.figure.is_speed == is_speed for case in target.figure.cases]


def render(targets: Sequence[Target], results: Sequence[Result]) -> str:
    """One column a result."""
    def cell(target: Target, result: Result) -> str:
        value = target.value(result)
        if value is None:
            return "not measured"
        return ("MISSED " if target.is_missed(result) else "") + target.figure.pattern.format(value)

    def bound(target: Target) -> str:
        return ("≥ " if target.figure.is_speed else "≤ ") + target.figure.pattern.format(target.bound)

    rows = [[target.label, bound(target), *(cell(target, result) for result in results)]
            for target in targets]
    return table.render(["figure", "target", *(result.setup.compiler for result in results)], rows)


def summary(targets: Sequence[Target], result: Result) -> str:
    missed = sum(target.is_missed(result) for target in targets)
    unmeasured = sum(target.value(result) is None for target in targets)
    return (f"{result.setup.compiler}: {len(targets) - missed - unmeasured} met, {missed} missed"
            + (f", {unmeasured} not measured (they need the real corpus, a peer or a kernel set)"
               if unmeasured else ""))
