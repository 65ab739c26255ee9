"""Measures hufflane beside its peers in one interleaved run, and verifies every result."""
from __future__ import annotations

import argparse
from pathlib import Path

from .. import charts, plots, system, targets, verdicts
from ..cases import CODING, LEVELS, base_name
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
    parser.add_argument("suites", nargs="*", metavar="SUITE", help="default: files, or levels with --plot")
    parser.add_argument("--files", type=names, help="corpus files, generated kinds or paths, with commas")
    parser.add_argument("--sets", type=names, help="kernel sets; leaves out the peers that are not asked for")
    parser.add_argument("--peers", type=names, help="peers, beside the one that ratios are to")
    parser.add_argument("--peer", action="append", default=[], metavar="FILE.so[,level=N]",
                        help="a coder of your own, as bench/hufflane_peer.h describes; may be repeated")
    parser.add_argument("--stages", type=names, help=", ".join(CODING + KERNEL_STAGES))
    parser.add_argument("--levels", type=names, help="levels of hufflane, for the suite 'levels'")
    parser.add_argument("--only", default="", metavar="TEXT", help="the targets whose line has this text")
    parser.add_argument("--seconds", type=positive, default=DEFAULT_SECONDS,
                        help="for each case (default: %(default)s)")
    parser.add_argument("--cc", default="gcc", help="the compiler (default: %(default)s)")
    parser.add_argument("--program", type=Path, help="a hufflane-bench to run, in place of building one")
    parser.add_argument("--save", type=Path, metavar="FILE", help="write the result as JSON")
    parser.add_argument("--load", type=Path, nargs="+", metavar="FILE",
                        help="show saved results, measuring nothing")
    parser.add_argument("--plot", type=Path, metavar="FILE",
                        help="draw size against speed, or the history of several results, as .svg or .png")
    arguments = parser.parse_args()
    if arguments.plot and arguments.plot.suffix not in (".svg", ".png", ".pdf"):
        parser.error("--plot needs a name that ends in .svg, .png or .pdf")
    if len(arguments.load or ()) > 1 and not arguments.plot:
        parser.error("several results need --plot; scripts/compare compares two")
    arguments.suites = arguments.suites or ["levels" if arguments.plot else "files"]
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
    return Narrowing(arguments.files, arguments.sets, peers, arguments.stages, arguments.levels,
                     [Path(peer).name for peer in arguments.peer])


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


def peer_libraries(arguments: argparse.Namespace) -> list[Path]:
    paths = list(dict.fromkeys(Path(base_name(peer)) for peer in arguments.peer))
    if len({path.name for path in paths}) < len(paths):
        raise Failure("--peer: a peer goes by the name of its file, so these must differ")
    return paths


def measure(arguments: argparse.Namespace) -> Result:
    peers = peer_libraries(arguments)
    program = Program(arguments.program, peers) if arguments.program else Program.build(arguments.cc, peers)
    has_targets = "targets" in arguments.suites
    timed, sized = targets.cases_of(program.setup, arguments.only) if has_targets else ([], [])
    timed += [case for plan in chosen_plans(arguments, program.setup) for case in plan.cases(program.setup)]
    return program.measure(timed, sized, arguments.seconds)


def main() -> bool:
    arguments = parse_arguments()
    if arguments.plot:
        system.require_module("matplotlib")
    if arguments.load and arguments.plot:
        saved = list(map(Result.load, arguments.load))
        plots.save(charts.history(saved) if len(saved) > 1 else charts.of_result(saved[0]), arguments.plot)
        return True
    result = Result.load(arguments.load[0]) if arguments.load else measure(arguments)
    plans, held = chosen_plans(arguments, result.setup), chosen_targets(arguments, result)

    print(result.setup)
    for plan in plans:
        print(f"\n{plan.suite.summary}; ratios to {plan.suite.reference}\n\n{plan.render(result)}")
    if held:
        print(f"\n{verdicts.render(held)}\n\n{verdicts.summary(held)}")
    for case in result.failed:
        progress(f"FAILED: {case}")
    if arguments.save:
        result.save(arguments.save)
    if arguments.plot:
        plots.save(charts.of_result(result), arguments.plot)
    return not result.failed and not any(target.is_missed for target in held)
