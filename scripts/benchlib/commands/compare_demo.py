"""Shows the three verdicts of scripts/compare, on the machine as it is and then with every core kept busy.

The working tree is compared with itself, with a planted 10% slowdown, and with one that changes from run to
run around the threshold. Exits 1 if the first fails or the second passes, or if a verdict never shows.
"""
from __future__ import annotations

import argparse
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from .. import changes, pairing, system
from ..cases import CODING, Case
from ..changes import Thresholds, Verdict
from . import names, non_negative

SLOWED = "libhufflane_slowed.so"


class Trial(NamedTuple):
    title: str
    slowdown: str  # the least and the most, in percent
    expected: Verdict
    wrong: Verdict | None


TRIALS = (Trial("unchanged", "0 0", Verdict.PASSED, Verdict.FAILED),
          Trial("10% slower", "10 10", Verdict.FAILED, Verdict.PASSED),
          Trial("0 to 6% slower", "0 6", Verdict.INCONCLUSIVE, None))


@contextlib.contextmanager
def busy(processes: int) -> Iterator[None]:
    """Each process sweeps memory, so that it competes for the caches too."""
    script = "memory = bytearray(1 << 25)\nwhile True: memory.reverse()"
    with contextlib.ExitStack() as stack:
        for _ in range(processes):
            stack.callback(stack.enter_context(subprocess.Popen([sys.executable, "-c", script])).kill)
        yield


def run_trial(build: Path, trial: Trial, title: str, cases: Sequence[Case], budget: float) -> Verdict:
    os.environ["HUFFLANE_SLOWDOWN"] = trial.slowdown
    contest = pairing.Contest(build / "hufflane-pair", build / pairing.LIBRARY, build / SLOWED)
    effort = pairing.QUICK._replace(budget=budget)
    found = pairing.compare_libraries(contest.run_round, cases, effort, Thresholds())
    for change in found:
        if change.problem:
            raise system.Failure(f"{change.case}: {change.problem}")
    speeds = [change.speed_percent for change in found if change.speed_percent]
    span = f"{min(speed.low for speed in speeds):+.1f}% to {max(speed.high for speed in speeds):+.1f}%"
    print(f"{title}, {trial.title}: {changes.summary(found, Thresholds())}; speed {span}", flush=True)
    return changes.verdict_of(found, Thresholds())


def demonstrate(build: Path, files: Sequence[str], budget: float) -> bool:
    cases = [Case(stage, pairing.DEFAULT_SET, file) for file in files for stage in CODING]
    outcomes = []
    for title, processes in ("as it is", 0), ("under load", 2 * system.cores()):
        with busy(processes):
            outcomes += [(trial, run_trial(build, trial, title, cases, budget)) for trial in TRIALS]
    return (all(verdict != trial.wrong for trial, verdict in outcomes)
            and all((trial, trial.expected) in outcomes for trial in TRIALS))


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--files", type=names, default=["tale.txt", "ecg.s16"], help="default: %(default)s")
    parser.add_argument("--budget", type=non_negative, default=5, metavar="SECONDS",
                        help="for each comparison (default: %(default)s)")
    parser.add_argument("--build", type=Path, metavar="FOLDER", help="an existing build to use")
    arguments = parser.parse_args()
    system.require_module("scipy")
    targets = ["hufflane_shared", "hufflane-pair", "hufflane_slowed"]
    build = arguments.build or pairing.build_tree(targets, None)
    with tempfile.TemporaryDirectory(prefix="hufflane-compare-") as folder:
        # A copy is loaded at addresses of its own, as a second build would be.
        os.environ["HUFFLANE_SLOWED"] = shutil.copy(build / pairing.LIBRARY, f"{folder}/copy.so")
        return demonstrate(build.resolve(), arguments.files, arguments.budget)
