"""Measures the figures and charts of the README and docs/, and rewrites them."""
from __future__ import annotations

import argparse
import re
from pathlib import Path
from typing import Callable, Mapping, Sequence

from .. import charts, plots, sections, serial, system
from ..cases import Case
from ..figures import Reader
from ..program import Program
from ..results import Result, Setup
from . import positive, process

SAVED = system.BUILDS / "docs.json"
SECTION = re.compile(r"(<!-- figures: (\S+) -->\n)(.*?)(<!-- end -->)", re.DOTALL)
CHARTS = {"kinds.svg": charts.kinds, "levels.svg": charts.levels}
# These run whole programs, so a saved result does not hold them.
PROGRAM_SECTIONS: dict[str, Callable[[Path], str]] = {"process": process.measure_speeds,
                                                      "serial": serial.measure}
READERS: dict[str, Callable[[Reader], object]] = {**sections.SECTIONS, **CHARTS}


def cases_of(setup: Setup, names: Sequence[str] = tuple(READERS)) -> tuple[list[Case], list[Case]]:
    read = Reader(Result(setup))
    for name in names:
        READERS[name](read)
    return list(read.timed), list(read.sized)


def is_complete(result: Result, name: str) -> bool:
    """The docs never get a gap, or a figure from generated data."""
    read = Reader(result)
    timed, sized = cases_of(result.setup, [name])
    for case in (*timed, *sized):
        if not read.has(case) or (case in timed and not result.speed(case)):
            system.progress(f"{name} stays as it is: {case} has failed, or lacks its peer or the real data")
            return False
    return True


def fill(page: str, texts: Mapping[str, str]) -> str:
    """Replaces what stands between each pair of markers that `texts` has a text for."""
    def replacement(found: re.Match[str]) -> str:
        start, name, old, end = found.groups()
        if name not in texts:
            return found[0]
        text = sections.keep_other_sets(texts[name], old) if name == "sets" else texts[name]
        return f"{start}{text}\n{end}"

    return SECTION.sub(replacement, page)


def rewrite(root: Path, texts: Mapping[str, str]) -> None:
    for path in (root / "README.md", *root.glob("docs/*.md")):
        if (page := fill(path.read_text(), texts)) != path.read_text():
            path.write_text(page)
            system.progress(f"Wrote {path}")


def write(root: Path, result: Result, names: Sequence[str]) -> bool:
    """Tells whether the result was enough for all of them."""
    read = Reader(result)
    complete = [name for name in names if is_complete(result, name)]
    rewrite(root, {name: sections.SECTIONS[name](read) for name in complete if name not in CHARTS})
    for name in CHARTS.keys() & complete:
        plots.save(CHARTS[name](read), root / "docs/charts" / name)
    return complete == list(names)


def parse_arguments() -> argparse.Namespace:
    known = [*READERS, *PROGRAM_SECTIONS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=known, metavar="PART",
                        help=f"{', '.join(known)} (default: all). Those named together share one run")
    parser.add_argument("--load", type=Path, metavar="FILE", help="a saved run to use in place of measuring")
    parser.add_argument("--save", type=Path, default=SAVED, metavar="FILE", help="default: %(default)s")
    parser.add_argument("--seconds", type=positive, default=0.03,
                        help="for each case (default: %(default)s)")
    parser.add_argument("--build", type=Path, metavar="FOLDER", help="use the programs that are built there")
    arguments = parser.parse_args()
    for name in arguments.parts:
        if name not in known:
            parser.error(f"unknown part {name!r}: choose from {', '.join(known)}")
    return arguments


def main() -> bool:
    arguments = parse_arguments()
    names = [name for name in arguments.parts if name in READERS]
    if CHARTS.keys() & names:
        system.require_module("matplotlib")
    if arguments.load:
        return write(system.ROOT, Result.load(arguments.load), names)

    build = arguments.build or system.build_for_benchmarks("gcc", "hufflane-bench", *process.PROGRAMS)
    is_whole = True
    if names:
        program = Program(build / "hufflane-bench")
        result = program.measure(*cases_of(program.setup, names), arguments.seconds)
        arguments.save.parent.mkdir(exist_ok=True)
        result.save(arguments.save)
        is_whole = write(system.ROOT, result, names)
    for name in PROGRAM_SECTIONS.keys() & arguments.parts:
        rewrite(system.ROOT, {name: PROGRAM_SECTIONS[name](build.resolve())})
    return is_whole
