"""Measures every target, prints the verdicts, and rewrites the figures and charts of the README and docs/."""
from __future__ import annotations

import argparse
import re
from pathlib import Path
from typing import Mapping

from .. import charts, sections, serial, system, targets, verdicts
from ..cases import Case, base_name
from ..figures import Reader
from ..program import Program
from ..results import Result, Setup
from . import bench, positive, process

SAVED = system.ROOT / "build-bench/docs.json"
SECTION = re.compile(r"(<!-- figures: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def cases_of(setup: Setup) -> tuple[list[Case], list[Case]]:
    read = Reader(Result(setup))
    sections.write_all(read)
    charts.draw_all(read)
    return list(read.timed), list(read.sized)


def measure(program: Program, seconds: float) -> Result:
    result = program.measure(*cases_of(program.setup), seconds)
    SAVED.parent.mkdir(exist_ok=True)
    result.save(SAVED)
    system.progress(f"Saved {SAVED}")
    return result


def require_complete(result: Result) -> None:
    """The docs never get a gap, or a figure from generated data."""
    if result.failed:
        raise system.Failure(f"the docs stay as they are, since {result.failed[0]} failed")
    read = Reader(result)
    for case in (case for group in cases_of(result.setup) for case in group):
        is_foreign_set = base_name(case.codec) in set(targets.WIDE_SPEED) - set(result.setup.sets)
        if not is_foreign_set and not read.has(case):
            raise system.Failure(f"the docs stay as they are: {case} needs its peer and the real data")


def fill(page: str, texts: Mapping[str, str]) -> str:
    """Replaces what stands between each pair of markers that `texts` has a text for."""
    return SECTION.sub(lambda found: f"{found[1]}{texts[found[2]]}\n{found[3]}" if found[2] in texts
                       else found[0],
                       page)


def rewrite(root: Path, texts: Mapping[str, str]) -> None:
    for path in (root / "README.md", *root.glob("docs/*.md")):
        if (page := fill(path.read_text(), texts)) != path.read_text():
            path.write_text(page)
            system.progress(f"Wrote {path}")


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("result", nargs="?", type=Path, metavar="RESULT",
                        help="a saved result to use in place of measuring; the tables of bench-process stay")
    parser.add_argument("--seconds", type=positive, default=bench.DEFAULT_SECONDS,
                        help="for each case (default: %(default)s)")
    parser.add_argument("--build", type=Path, metavar="FOLDER",
                        help="use the programs that are built there")
    arguments = parser.parse_args()
    if arguments.result:
        result = Result.load(arguments.result)
    else:
        build = arguments.build or system.build_for_benchmarks("gcc", "hufflane-bench", *process.PROGRAMS)
        result = measure(Program(build / "hufflane-bench"), arguments.seconds)

    read = Reader(result)
    held = list(targets.all_targets(read))
    print(f"{verdicts.render(held)}\n\n{verdicts.summary(held)}")
    require_complete(result)
    rewrite(system.ROOT, sections.write_all(read))
    for name, drawing in charts.draw_all(read).items():
        (system.ROOT / "docs/charts" / name).write_text(drawing)
    if not arguments.result:
        speeds, limits = process.measure(build.resolve())
        rewrite(system.ROOT, {"process": speeds, "serial": serial.measure(build.resolve())})
        print(f"\n{speeds}\n\n{verdicts.render(limits)}")
    return True
