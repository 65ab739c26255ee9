"""Builds revisions of the library, and times two of them against each other with hufflane-pair."""
from __future__ import annotations

import ctypes
import itertools
import math
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from . import system
from .cases import Case
from .changes import CONFIDENCE, Change
from .intervals import mean_interval

LIBRARY = "libhufflane.so"


@dataclass(frozen=True)
class Effort:
    rounds: int
    seconds: float  # for each case in each round


QUICK = Effort(8, 0.02)
THOROUGH = Effort(24, 0.1)


def resolve_revision(revision: str) -> str:
    try:
        return system.run("git", "-C", system.ROOT, "rev-parse", "--verify", "--end-of-options",
                          f"{revision}^{{commit}}").strip()
    except system.Failure:
        raise system.Failure(f"{revision} is neither a revision nor a file") from None


def build_revision(revision: str, folder: Path, compiler: str | None) -> Path:
    commit = resolve_revision(revision)
    system.progress(f"Building {commit[:12]}")
    source = folder / "source"
    source.mkdir(parents=True)
    system.run("git", "-C", system.ROOT, "archive", "--output", folder / "source.tar", commit)
    system.run("tar", "-xf", folder / "source.tar", "-C", source)
    system.build(source, folder / "build", ["hufflane_shared"], compiler)
    return folder / "build" / LIBRARY


def tuned_sets(path: Path) -> list[str]:
    """The kernel sets of a library that run here, but for the reference."""
    library = ctypes.CDLL(str(path))
    library.hfl_kernel_name.restype = ctypes.c_char_p
    listed = (library.hfl_kernel_name(ctypes.c_size_t(index)) for index in itertools.count())
    return [name.decode() for name in itertools.takewhile(bool, listed)
            if name != b"reference" and library.hfl_kernel_resolve(name, None) == 0]


def summarize(case: Case, rounds: Sequence[Sequence[str]]) -> Change:
    """Takes the fields after the name in each round's line (bench/compare/pair.c describes them).

    The pairs of one process share its luck with addresses and pages, so they are not independent.
    Each round therefore gives one observation: the median of its pairs.
    """
    for fields in rounds:
        if fields[0] != "ok":
            return Change(case, fields[1])
    if len({tuple(fields[:5]) for fields in rounds}) > 1:
        return Change(case, "the size differs from run to run")
    medians = []
    for fields in rounds:
        logs = [math.log(float(seconds)) for seconds in fields[5:]]
        medians.append(statistics.median(base - new for base, new in zip(logs[::2], logs[1::2])))
    _, _, generated, base_size, new_size = rounds[0][:5]
    speedup = mean_interval(medians, CONFIDENCE)
    return Change(case, "", generated == "1", int(base_size), int(new_size), speedup)


def run_round(command: Sequence[str], cases: Sequence[Case]) -> list[list[str]]:
    """One process, and another for the cases after any that crashes it."""
    lines: list[list[str]] = []
    while len(lines) < len(cases):
        remaining = cases[len(lines):]
        done = subprocess.run([*command, *map(str, remaining)], capture_output=True, text=True,
                              errors="surrogateescape")
        if done.returncode > 0:
            raise system.Failure(f"hufflane-pair failed: {done.stderr.strip()}")
        lines += [line.removeprefix(f"{case}\t").split("\t")
                  for case, line in zip(remaining, done.stdout.split("\n")[:-1])]
        if len(lines) < len(cases):
            lines.append(["failed", f"crashed with signal {-done.returncode}"])
    return lines


def compare_libraries(pair: Path, base: Path, new: Path, cases: Sequence[Case],
                      effort: Effort) -> list[Change]:
    command = [str(pair), str(base), str(new), str(effort.seconds)]
    rounds = [run_round(command, cases) for _ in range(effort.rounds)]
    return [summarize(case, lines) for case, lines in zip(cases, zip(*rounds))]
