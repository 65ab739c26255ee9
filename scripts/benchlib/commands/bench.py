"""Measures hufflane beside its peers in one interleaved run, and verifies every result."""
from __future__ import annotations

import argparse
from pathlib import Path

from .. import targets, verdicts
from ..cases import CODING, LEVELS
from ..figures import Reader
from ..program import Program
from ..results import Result, Setup
from ..suites import KERNEL_STAGES, SUITES, Narrowing, Plan
from ..system import Failure, progress
from . import names, positive

DEFAULT_SECONDS = 0.05


def parse_arguments() -> argparse.Namespace:
    suites = {**{name: suite.summary for name, suite in SUITES.items()},
              "targets": "every speed and size target against its measurement; exits 1 on a miss",
              "all": "all of these"}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="suites:\n" + "\n".join(f"  {name:12}{summary}" for name, summary in suites.items()))
    parser.add_argument("suites", nargs="*", default=["files"], metavar="SUITE", help="default: files")
    parser.add_argument("--files", type=names, help="corpus files, generated kinds or paths, with commas")
    parser.add_argument("--sets", type=names, help="kernel sets; leaves out the peers that are not asked for")
    parser.add_argument("--peers", type=names, help="peers, beside the one that ratios are to")
    parser.add_argument("--stages", type=names, help=", ".join(CODING + KERNEL_STAGES))
    parser.add_argument("--levels", type=names, help="levels of hufflane, for the suite 'levels'")
    parser.add_argument("--only", default="", metavar="TEXT", help="the targets whose line has this text")
    parser.add_argument("--seconds", type=positive, default=DEFAULT_SECONDS,
                        help="for each case (default: %(default)s)")
    parser.add_argument("--cc", default="gcc", help="the compiler (default: %(default)s)")
    parser.add_argument("--program", type=Path, help="a hufflane-bench to run, in place of building one")
    parser.add_argument("--save", type=Path, metavar="FILE", help="write the result as JSON")
    parser.add_argument("--load", type=Path, metavar="FILE", help="show a saved result, measuring nothing")
    arguments = parser.parse_args()
    for name in arguments.suites:
        if name not in suites:
            parser.error(f"unknown suite {name!r}: choose from {', '.join(suites)}")
    if "all" in arguments.suites:
        arguments.suites = [*SUITES, "targets"]
    return arguments


def narrowing_of(arguments: argparse.Namespace, setup: Setup) -> Narrowing:
    for option, known in (("sets", setup.sets), ("peers", setup.peers), ("stages", CODING + KERNEL_STAGES),
                          ("levels", tuple(map(str, LEVELS)))):
        for name in getattr(arguments, option) or ():
            if name not in known:
                raise Failure(f"--{option}: {name!r} is not available: choose from {', '.join(known)}")
    peers = arguments.peers or ([] if arguments.sets else None)
    return Narrowing(arguments.files, arguments.sets, peers, arguments.stages, arguments.levels)


def chosen_targets(arguments: argparse.Namespace, result: Result) -> list[verdicts.Target]:
    wanted = targets.all_targets(Reader(result)) if "targets" in arguments.suites else ()
    return [target for target in wanted if arguments.only in target.label]


def chosen_plans(arguments: argparse.Namespace, setup: Setup) -> list[Plan]:
    narrowing = narrowing_of(arguments, setup)
    plans = [Plan.of(SUITES[name], setup, narrowing) for name in arguments.suites if name in SUITES]
    plans = [plan for plan in plans if plan.cases(setup)]
    if not plans and not chosen_targets(arguments, Result(setup)):
        raise Failure("these options leave nothing to measure")
    return plans


def measure(arguments: argparse.Namespace) -> Result:
    program = Program(arguments.program) if arguments.program else Program.build(arguments.cc)
    timed, sized = targets.cases_of(program.setup, arguments.only) if "targets" in arguments.suites else ([],
                                                                                                          [])
    timed += [case for plan in chosen_plans(arguments, program.setup) for case in plan.cases(program.setup)]
    return program.measure(timed, sized, arguments.seconds)


def main() -> bool:
    arguments = parse_arguments()
    result = Result.load(arguments.load) if arguments.load else measure(arguments)
    plans, held = chosen_plans(arguments, result.setup), chosen_targets(arguments, result)

    print(f"{result.setup.machine}, {result.setup.compiler}")
    for plan in plans:
        print(f"\n{plan.suite.summary}; ratios to {plan.suite.reference}\n\n{plan.render(result)}")
    if held:
        print(f"\n{verdicts.render(held)}\n\n{verdicts.summary(held)}")
    for case in result.failed:
        progress(f"FAILED: {case}")
    if arguments.save:
        result.save(arguments.save)
    return not result.failed and not any(target.is_missed for target in held)
