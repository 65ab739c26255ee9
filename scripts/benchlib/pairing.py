"""Builds revisions of the library, and times two libraries against each other with hufflane-pair."""
from __future__ import annotations

import ctypes
import hashlib
import itertools
import math
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple, Sequence

from . import system
from .cases import Case
from .changes import CONFIDENCE, Change, Thresholds, Verdict
from .intervals import mean_interval

LIBRARY = "libhufflane.so"
DEFAULT_SET = "default"


class Effort(NamedTuple):
    rounds: int  # before the first verdict
    seconds: float  # for each case in each round
    budget: float  # the seconds for more rounds, on cases that are inconclusive


QUICK = Effort(8, 0.02, 60)
THOROUGH = Effort(24, 0.1, 300)

Round = Callable[[Sequence[Case], float], list[list[str]]]


def resolve_revision(revision: str) -> str:
    try:
        return system.run("git", "-C", system.ROOT, "rev-parse", "--verify", "--end-of-options",
                          f"{revision}^{{commit}}").strip()
    except system.Failure:
        raise system.Failure(f"{revision} is neither a revision nor a file") from None


def toolchain_key(compiler: str | None) -> str:
    """Differs if the same source could give another library."""
    command = (compiler or os.environ.get("CC") or "cc").split()
    if compiler == "clang":
        system.install("clang")
    facts = [command, system.run(*command, "--version"), os.environ.get("CFLAGS"), os.environ.get("LDFLAGS")]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:8]


def build_revision(revision: str, compiler: str | None) -> Path:
    """The library is kept, and gets its name only when it is whole."""
    commit = resolve_revision(revision)
    kept = system.BUILDS / "revisions" / f"{commit}-{toolchain_key(compiler)}.so"
    if not kept.exists():
        system.progress(f"Building {commit[:12]}")
        kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=kept.parent) as name:
            folder = Path(name)
            tar = folder / "source.tar"
            system.run("git", "-C", system.ROOT, "archive", "--prefix=source/", "--output", tar, commit)
            system.run("tar", "-xf", tar, "-C", folder)
            system.build(folder / "source", folder / "build", ["hufflane_shared"], compiler)
            (folder / "build" / LIBRARY).resolve().rename(kept)
    return kept


def build_tree(targets: Sequence[str], compiler: str | None) -> Path:
    folder = system.BUILDS / f"tree-{toolchain_key(compiler)}"
    system.progress("Building the working tree")
    system.build(system.ROOT, folder, targets, compiler)
    return folder


def tuned_sets(path: Path) -> list[str]:
    """The kernel sets of a library that run here, but for the reference. A peer has none."""
    library = ctypes.CDLL(str(path))
    if hasattr(library, "hufflane_peer_encode") or not hasattr(library, "hfl_kernel_name"):
        return []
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


class Contest(NamedTuple):
    pair: Path
    base: Path
    new: Path

    def run_round(self, cases: Sequence[Case], seconds: float) -> list[list[str]]:
        """One round: one process, and another for the cases after any that crashes it."""
        lines: list[list[str]] = []
        while len(lines) < len(cases):
            remaining = cases[len(lines):]
            done = subprocess.run([*map(str, (*self, seconds, *remaining))], capture_output=True, text=True,
                                  errors="surrogateescape")
            if done.returncode > 0:
                raise system.Failure(f"hufflane-pair failed: {done.stderr.strip()}")
            # A peer may print lines of its own.
            reports = [line.split("\t") for line in done.stdout.split("\n")[:-1]]
            lines += [fields for name, *fields in reports if name in map(str, remaining)]
            if len(lines) < len(cases):
                lines.append(["failed", f"crashed with signal {-done.returncode}"])
        return lines


def compare_libraries(run_round: Round, cases: Sequence[Case], effort: Effort,
                      thresholds: Thresholds) -> list[Change]:
    """Goes on with the inconclusive cases until the budget is spent.

    Every look at an interval is another chance of a wrong verdict, so the rounds double between looks.
    """
    rounds: dict[Case, list[list[str]]] = {case: [] for case in cases}
    found: dict[Case, Change] = {}
    undecided, deadline = list(rounds), math.inf
    while undecided and time.monotonic() < deadline:
        for _ in range(max(effort.rounds, len(rounds[undecided[0]]))):
            for case, line in zip(undecided, run_round(undecided, effort.seconds)):
                rounds[case].append(line)
            if time.monotonic() > deadline:
                break
        found |= {case: summarize(case, rounds[case]) for case in undecided}
        undecided = [case for case in undecided if found[case].verdict(thresholds) == Verdict.INCONCLUSIVE]
        deadline = min(deadline, time.monotonic() + effort.budget)
    return list(found.values())
