"""Reads figures from a result. The targets, the charts and the docs are all written as such readings, so
that a dry run of them tells which cases to measure."""
from __future__ import annotations

import math
from statistics import geometric_mean
from typing import Callable, Sequence

from .cases import ALL_FILES, Case, base_name
from .results import Measurement, Result

UNKNOWN = math.nan


class Reader:
    """A figure is UNKNOWN if one of its cases was not run, or ran on a stand-in for a real file."""

    def __init__(self, result: Result, takes_stand_ins: bool = False) -> None:
        self._takes_stand_ins = takes_stand_ins
        self.setup = result.setup
        self._measurements = result.measurements
        # The cases that were asked for: for their time, and for their size.
        self.timed: set[Case] = set()
        self.sized: set[Case] = set()

    def forget(self) -> None:
        self.timed, self.sized = set(), set()

    def has(self, case: Case) -> bool:
        found = self._measurements.get(case)
        if found is None:
            return False
        return self._takes_stand_ins or not (found.generated and base_name(case.data) in ALL_FILES)

    def _read(self, case: Case, timed: bool, take: Callable[[Measurement], float]) -> float:
        (self.timed if timed else self.sized).add(case)
        if not timed and not self.has(case):  # Either direction tells the sizes.
            case = case._replace(stage="decode")
        known = self.has(case) and (self._measurements[case].seconds or not timed)
        return take(self._measurements[case]) if known else UNKNOWN

    def speed(self, stage: str, codec: str, *data: str) -> float:
        """In MB/s, of all the data together."""
        cases = [Case(stage, codec, one) for one in data]
        size = sum(self._read(case, True, lambda found: found.size) for case in cases)
        return size / sum(self._read(case, True, lambda found: min(found.seconds)) for case in cases) / 1e6

    def mean_speed(self, stage: str, codec: str, files: Sequence[str]) -> float:
        return geometric_mean([self.speed(stage, codec, file) for file in files])

    def lead(self, stage: str, codec: str, reference: str, *data: str) -> float:
        return self.speed(stage, codec, *data) / self.speed(stage, reference, *data)

    def leads(self, stage: str, codec: str, reference: str, files: Sequence[str]) -> dict[str, float]:
        return {file: self.lead(stage, codec, reference, file) for file in files}

    def bytes(self, codec: str, *data: str) -> float:
        return sum(self._read(Case("encode", codec, one), False, lambda found: found.coded_size)
                   for one in data)

    def percent(self, codec: str, *data: str) -> float:
        size = sum(self._read(Case("encode", codec, one), False, lambda found: found.size) for one in data)
        return 100 * self.bytes(codec, *data) / size

    def mean_percent(self, codec: str, files: Sequence[str]) -> float:
        return geometric_mean([self.percent(codec, file) for file in files])

    def size_ratios(self, codec: str, reference: str, files: Sequence[str]) -> dict[str, float]:
        return {file: self.bytes(codec, file) / self.bytes(reference, file) for file in files}
