"""Compares the working tree ten times with itself, and ten times with a planted 10% slowdown.

Exits 1 unless at most one of the first and at least nine of the second raise an alarm.
"""
from __future__ import annotations

import argparse
import os
import shutil
import tempfile
from pathlib import Path
from typing import Sequence

from .. import pairing, system
from ..cases import CODING, Case
from ..changes import Change, Thresholds
from . import names

RUNS = 10


def report(title: str, changes: Sequence[Change]) -> bool:
    """Prints one run, and tells whether it raised an alarm."""
    for change in changes:
        if change.problem:
            raise system.Failure(f"{change.case}: {change.problem}")
    alarms = sum(bool(change.alarms(Thresholds())) for change in changes)
    speeds = [change.speed_percent.estimate for change in changes if change.speed_percent]
    print(f"{title}: {alarms} of {len(changes)} cases raise an alarm; "
          f"speed {min(speeds):+.1f}% to {max(speeds):+.1f}%", flush=True)
    return alarms > 0


def demonstrate(build: Path, folder: Path, files: Sequence[str]) -> bool:
    base = build / pairing.LIBRARY
    # A copy is loaded at addresses of its own, as a second build would be.
    copy = Path(shutil.copy(base, folder / "copy.so"))
    os.environ["HUFFLANE_SLOWED"] = str(copy)
    cases = [Case(stage, name, file) for name in pairing.tuned_sets(base)
             for file in files for stage in CODING]

    def count_alarms(title: str, new: Path) -> int:
        runs = (pairing.compare_libraries(build / "hufflane-pair", base, new, cases, pairing.QUICK)
                for _ in range(RUNS))
        return sum(report(f"{title}, run {number}", changes) for number, changes in enumerate(runs, 1))

    false_alarms = count_alarms("unchanged", copy)
    caught = count_alarms("10% slower", build / "libhufflane_slowed.so")
    print(f"Alarms: {false_alarms} of {RUNS} runs unchanged, {caught} of {RUNS} runs 10% slower")
    return false_alarms <= 1 and caught >= RUNS - 1


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--files", type=names, default=["tale.txt", "pic.bin", "ecg.s16"],
                        help="default: %(default)s")
    parser.add_argument("--build", type=Path, metavar="FOLDER", help="an existing build to use")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="hufflane-compare-") as name:
        folder = Path(name)
        if not arguments.build:
            system.build(system.ROOT, folder, ["hufflane_shared", "hufflane-pair", "hufflane_slowed"])
        return demonstrate((arguments.build or folder).resolve(), folder, arguments.files)
