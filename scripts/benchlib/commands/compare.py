"""Compares the speed and output size of two revisions, two peers, or two results of scripts/bench --save.

Exits 1 on a significant slowdown, a growth in size, a wrong result, or a case that failed or vanished.
Otherwise it exits 3 if a slowdown could be neither shown nor ruled out.
"""
from __future__ import annotations

import argparse
import json
from pathlib import Path

from .. import changes, pairing, system
from ..cases import CODING, FILES, Case
from ..changes import Change, Thresholds, Verdict
from ..results import Result
from . import names, non_negative


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", metavar="BASE",
                        help="a revision, a built libhufflane.so or peer, or a saved result")
    parser.add_argument("new", metavar="NEW", nargs="?", help="the same; default: the working tree")
    effort = parser.add_mutually_exclusive_group()
    effort.add_argument("--quick", dest="effort", action="store_const", const=pairing.QUICK,
                        default=pairing.QUICK, help="the default")
    effort.add_argument("--thorough", dest="effort", action="store_const", const=pairing.THOROUGH,
                        help="more rounds, for narrower intervals")
    parser.add_argument("--budget", type=non_negative, metavar="SECONDS",
                        help=f"for measuring inconclusive cases further (default: {pairing.QUICK.budget}, "
                             f"or {pairing.THOROUGH.budget} with --thorough)")
    parser.add_argument("--files", type=names, default=FILES, help="corpus files, generated kinds or paths")
    parser.add_argument("--sets", type=names, help="default: the base's that run here, but the reference")
    parser.add_argument("--level", type=int, help="default: 1, and for peers their own")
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


def library_of(name: str, compiler: str | None) -> Path:
    return Path(name).resolve() if Path(name).is_file() else pairing.build_revision(name, compiler)


def compare_builds(arguments: argparse.Namespace, thresholds: Thresholds) -> list[Change]:
    base = library_of(arguments.base, arguments.cc)
    new = arguments.new and library_of(arguments.new, arguments.cc)
    pair = arguments.pair
    if needed := ["hufflane-pair"] * (not pair) + ["hufflane_shared"] * (not new):
        tree = pairing.build_tree(needed, arguments.cc)
        pair, new = pair or tree / "hufflane-pair", new or tree / pairing.LIBRARY

    level = "" if arguments.level is None else f",level={arguments.level}"
    cases = [Case(stage, name + level, file)
             for name in arguments.sets or pairing.tuned_sets(base) or [pairing.DEFAULT_SET]
             for file in arguments.files for stage in CODING]
    effort = arguments.effort
    if arguments.budget is not None:
        effort = effort._replace(budget=arguments.budget)
    system.progress(f"Timing {len(cases)} cases in {effort.rounds} rounds or more")
    contest = pairing.Contest(pair.resolve(), base, new)
    return pairing.compare_libraries(contest.run_round, cases, effort, thresholds)


def main() -> Verdict:
    arguments = parse_arguments()
    thresholds = Thresholds(arguments.threshold, arguments.size_threshold)
    if is_saved_result(arguments.base) != is_saved_result(arguments.new):
        raise system.Failure("a saved result can only be compared with another saved result")
    system.require_module("scipy")
    if is_saved_result(arguments.base):
        found = changes.between_results(Result.load(Path(arguments.base)), Result.load(Path(arguments.new)))
    else:
        found = compare_builds(arguments, thresholds)
    if not found:
        raise system.Failure("there is no case of hufflane to compare")

    print(f"{changes.render(found, thresholds)}\n\n{changes.summary(found, thresholds)}")
    if arguments.json:
        arguments.json.write_text(json.dumps(changes.to_json(found, thresholds), indent=1) + "\n")
    return changes.verdict_of(found, thresholds)
