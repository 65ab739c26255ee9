"""Compares the speed and output size of two revisions, or of two results of scripts/bench --save.

Exits 1 on a significant slowdown, a growth in size, a wrong result, or a case that failed or vanished.
"""
from __future__ import annotations

import argparse
import json
import tempfile
from pathlib import Path

from .. import changes, pairing, system
from ..cases import CODING, FILES, LEVELS, Case, at_level
from ..changes import Change, Thresholds
from ..results import Result
from . import names, non_negative


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", metavar="BASE", help="a revision, a built libhufflane.so or a saved result")
    parser.add_argument("new", metavar="NEW", nargs="?", help="the same; default: the working tree")
    effort = parser.add_mutually_exclusive_group()
    effort.add_argument("--quick", dest="effort", action="store_const", const=pairing.QUICK,
                        default=pairing.QUICK, help="under two minutes (the default)")
    effort.add_argument("--thorough", dest="effort", action="store_const", const=pairing.THOROUGH,
                        help="more rounds, for narrower intervals")
    parser.add_argument("--files", type=names, default=FILES, help="corpus files, generated kinds or paths")
    parser.add_argument("--sets", type=names, help="default: all that run here, but the reference")
    parser.add_argument("--level", type=int, choices=LEVELS, default=1, metavar="1..11")
    parser.add_argument("--threshold", type=non_negative, default=Thresholds.slowdown_percent,
                        metavar="PERCENT", help="the slowdown allowed (default: %(default)s)")
    parser.add_argument("--size-threshold", type=non_negative, default=Thresholds.growth_percent,
                        metavar="PERCENT", help="the growth allowed (default: %(default)s)")
    parser.add_argument("--cc", help="the compiler for both builds")
    parser.add_argument("--pair", type=Path, metavar="PROGRAM",
                        help="a hufflane-pair to run, in place of building one")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also write the comparison there")
    return parser.parse_args()


def is_saved_result(name: str | None) -> bool:
    if name is None or not Path(name).is_file():
        return False
    with open(name, "rb") as file:
        return file.read(4) != b"\x7fELF"


def library_of(name: str, folder: Path, compiler: str | None) -> Path:
    return Path(name).resolve() if Path(name).is_file() else pairing.build_revision(name, folder, compiler)


def compare_builds(arguments: argparse.Namespace, folder: Path) -> list[Change]:
    tree = folder / "tree"
    base = library_of(arguments.base, folder / "base", arguments.cc)
    new = library_of(arguments.new, folder / "new", arguments.cc) if arguments.new else tree / pairing.LIBRARY
    needed = ([] if arguments.pair else ["hufflane-pair"]) + ([] if arguments.new else ["hufflane_shared"])
    if needed:
        system.progress("Building the working tree")
        system.build(system.ROOT, tree, needed, arguments.cc)

    sets = arguments.sets or pairing.tuned_sets(base)
    cases = [Case(stage, at_level(name, arguments.level), file)
             for name in sets for file in arguments.files for stage in CODING]
    system.progress(f"Timing {len(cases)} cases in {arguments.effort.rounds} rounds")
    pair = (arguments.pair or tree / "hufflane-pair").resolve()
    return pairing.compare_libraries(pair, base, new, cases, arguments.effort)


def main() -> bool:
    arguments = parse_arguments()
    if is_saved_result(arguments.base) != is_saved_result(arguments.new):
        raise system.Failure("a saved result can only be compared with another saved result")
    if is_saved_result(arguments.base):
        found = changes.between_results(Result.load(Path(arguments.base)), Result.load(Path(arguments.new)))
    else:
        with tempfile.TemporaryDirectory(prefix="hufflane-compare-") as folder:
            found = compare_builds(arguments, Path(folder))
    if not found:
        raise system.Failure("there is no case of hufflane to compare")

    thresholds = Thresholds(arguments.threshold, arguments.size_threshold)
    alarms = sum(bool(change.alarms(thresholds)) for change in found)
    print(f"{changes.render(found, thresholds)}\n\n{alarms} of {len(found)} cases raise an alarm")
    if arguments.json:
        arguments.json.write_text(json.dumps(changes.to_json(found, thresholds), indent=1) + "\n")
    return alarms == 0
