"""Builds and drives hufflane-bench."""
from __future__ import annotations

import json
import subprocess
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timezone
from pathlib import Path
from typing import Any, Iterable, Sequence

from . import system
from .cases import Case, base_name
from .results import Measurement, Result, Setup

STRETCHES = 5


def best_of_stretches(seconds: Sequence[float]) -> tuple[float, ...]:
    count = min(STRETCHES, len(seconds))
    return tuple(min(seconds[i * len(seconds) // count:(i + 1) * len(seconds) // count])
                 for i in range(count))


def seconds_of(run: dict[str, Any]) -> float:
    """The name of a run ends in "real_time" or "manual_time" unless the thread's CPU clock counts."""
    return float(run["real_time" if run["run_name"].endswith("_time") else "cpu_time"]) * 1e-9


def parse_report(report: str) -> dict[Case, Measurement]:
    """Reads Google Benchmark's JSON. A case of which any repetition failed is left out."""
    repetitions: dict[Case, list[dict[str, Any]]] = defaultdict(list)
    for entry in json.loads(report)["benchmarks"]:
        if entry["run_type"] == "iteration":
            repetitions[Case.parse(entry["run_name"].rsplit("/iterations:", 1)[0])].append(entry)
    return {case: Measurement(int(runs[0]["size"]), int(runs[0]["coded_size"]), bool(runs[0]["generated"]),
                              best_of_stretches(list(map(seconds_of, runs))))
            for case, runs in repetitions.items() if not any(run.get("error_occurred") for run in runs)}


def parse_sizes(report: str) -> dict[Case, Measurement]:
    rows = (line.rsplit("\t", 3) for line in report.splitlines())
    return {Case.parse(name): Measurement(int(size), int(coded_size), generated == "1")
            for name, size, coded_size, generated in rows}


class Program:
    def __init__(self, path: Path, peers: Sequence[Path] = ()) -> None:
        """`peers` are shared libraries, which go by the names of their files."""
        self.path = path.resolve()
        self._command = [str(self.path), *(f"--peer={peer.absolute()}" for peer in peers)]
        facts: dict[str, list[str]] = defaultdict(list)
        for line in system.run(*self._command, "--describe").splitlines():
            key, value = line.split("\t")
            facts[key].append(value)
        self.setup = Setup(system.describe_machine(), system.cores(), facts["compiler"][0],
                           tuple(facts["set"]), (*facts["peer"], *(peer.name for peer in peers)),
                           facts["release"][0], system.describe_commit(),
                           datetime.now(timezone.utc).isoformat(timespec="seconds"))

    @staticmethod
    def build(compiler: str, peers: Sequence[Path] = ()) -> Program:
        return Program(system.build_for_benchmarks(compiler, "hufflane-bench") / "hufflane-bench", peers)

    def measure(self, timed: Iterable[Case], sized: Iterable[Case], seconds: float) -> Result:
        """Times all of `timed` in one interleaved run. Leaves out codecs that this build lacks."""
        codecs = self.setup.sets + self.setup.peers
        to_time = sorted(case for case in set(timed) if base_name(case.codec) in codecs)
        to_size = sorted(case for case in set(sized) - set(to_time) if base_name(case.codec) in codecs)
        result = Result(self.setup)
        if to_time:
            system.progress(f"Timing {len(to_time)} cases")
            report = self._output(["--benchmark_format=json", "--benchmark_enable_random_interleaving=true",
                                   str(seconds)], to_time)
            result.measurements.update(parse_report(report) if report else {})
        if to_size:
            system.progress(f"Taking {len(to_size)} sizes")
            result.measurements.update(self._sizes(to_size))
        result.failed = [case for case in to_time + to_size if case not in result.measurements]
        return result

    def _sizes(self, cases: list[Case]) -> dict[Case, Measurement]:
        """No time is taken, so every core may work, each on data of its own."""
        by_data = defaultdict(list)
        for case in cases:
            by_data[case.data].append(case)
        with ThreadPoolExecutor(system.cores()) as pool:
            return parse_sizes("".join(pool.map(lambda some: self._output(["--sizes"], some),
                                                by_data.values())))

    def _output(self, options: list[str], cases: list[Case]) -> str:
        done = subprocess.run([*self._command, *options, *map(str, cases)], stdout=subprocess.PIPE,
                              text=True, errors="surrogateescape")
        # Status 1 means that some cases failed, and the output has the others.
        if done.returncode < 0:
            raise system.Failure(f"a codec has crashed hufflane-bench, with signal {-done.returncode}")
        if done.returncode not in (0, 1):
            raise system.Failure(f"hufflane-bench ended with status {done.returncode}")
        return done.stdout
