"""Measures with gcc and clang, then rewrites the page of docs/ that is for this machine's best set."""
from __future__ import annotations

import argparse
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Mapping, Sequence

from .. import cases, charts, system, table, targets
from ..cases import CODING, PROSE, Case
from ..program import Program
from ..results import Result, Setup
from ..suites import SUITES, Narrowing, Plan, data_label
from . import bench, positive, process

SAVED = system.ROOT / "build-bench"
SECTION = re.compile(r"(<!-- figures: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


@dataclass(frozen=True)
class Page:
    """Each kernel set is shown on one page, from a machine that needs it."""
    name: str
    sets: tuple[str, ...]
    is_main: bool  # with the charts, the whole program, and the targets that no machine changes

    def narrow(self, setup: Setup) -> Setup:
        return replace(setup, sets=self.sets)

    def targets(self, setup: Setup) -> list[targets.Target]:
        elsewhere = {name for page in PAGES for name in page.sets} - set(self.sets)
        return [target for target in targets.all_targets(setup) if (self.is_main or target.figure.is_speed)
                and elsewhere.isdisjoint(cases.base_name(case.codec) for case in target.figure.cases)]


PAGES = (Page("performance.md", ("reference", "avx512"), True),
         Page("performance-avx2.md", ("scalar", "avx2"), False))


def page_for(setup: Setup) -> Page:
    for page in PAGES:
        if setup.best_set == page.sets[-1]:
            return page
    raise system.Failure(f"no page is for a machine whose best kernel set is {setup.best_set}")


def plans_of(setup: Setup) -> dict[str, Plan]:
    """The tables that are a suite, or part of one, by the name of their section."""
    narrowings = {"files": Narrowing(files=[PROSE]), "kernels": Narrowing(files=[PROSE, "pic.bin"]),
                  "levels": Narrowing(levels=["1", "2", "3", "6", "9"])}
    return {name: Plan.of(suite, setup, narrowings.get(name, Narrowing())) for name, suite in SUITES.items()}


def measure(docs: Path, seconds: float) -> list[Result]:
    gcc, clang = Program.build("gcc"), Program.build("clang")
    page = page_for(gcc.setup)
    setup = page.narrow(gcc.setup)
    tuned = [name for name in setup.sets if name != "reference"]
    shown = {found[2] for found in SECTION.finditer((docs / page.name).read_text())}
    plans = [plan for name, plan in plans_of(setup).items() if name in shown]
    plans.append(Plan.of(SUITES["files"], setup, Narrowing(sets=tuned, peers=[])))
    if page.is_main:
        plans.append(Plan.of(SUITES["levels"], setup, Narrowing(files=[PROSE])))
    held = page.targets(setup)
    results = [bench.measure(gcc, plans, held, seconds), bench.measure(clang, [], held, seconds)]
    for result, name in zip(results, ("gcc.json", "clang.json")):
        result.save(SAVED / name)
        system.progress(f"Saved {SAVED / name}")
    return results


def corpus_table(result: Result) -> str:
    """A line a file, with the encode and decode ratios of each kernel set."""
    sets = charts.tuned_sets(result)

    def row(file: str) -> list[str]:
        ours, huff0 = ([result.measurements[Case(stage, codec, file)] for stage in CODING]
                       for codec in (sets[0], "huff0"))
        ratios = [" / ".join(f"{result.measurements[Case(stage, name, file)].speed / peer.speed:.2f}"
                             for stage, peer in zip(CODING, huff0)) for name in sets]
        return [data_label(file, ours[0].generated), f"{ours[0].percent:.2f}%", f"{huff0[0].percent:.2f}%",
                *(" / ".join(table.speed(found.speed) for found in pair) for pair in (ours, huff0)), *ratios]

    shown = [file for file in cases.FILES
             if all(charts.has_both(result, name, file) for name in (*sets, "huff0"))]
    return table.render(["file", "size", "huff0 size", f"{sets[0]} MB/s", "huff0 MB/s", *sets],
                        [row(file) for file in shown])


def narrowed(result: Result) -> Result:
    return replace(result, setup=page_for(result.setup).narrow(result.setup))


def sections_of(results: Sequence[Result]) -> dict[str, str]:
    first = narrowed(results[0])
    held = page_for(first.setup).targets(first.setup)
    return {
        **{name: plan.render(first) for name, plan in plans_of(first.setup).items()},
        "machine": f"Measured on {first.setup.machine}, with {first.setup.compiler}.",
        "corpus": corpus_table(first),
        "targets": "\n".join(f"- {targets.summary(held, result)}" for result in results)
                   + f"\n\n{targets.render(held, results)}",
    }


def fill(page: str, sections: Mapping[str, str]) -> str:
    """Replaces what stands between each pair of markers that `sections` has a text for."""
    return SECTION.sub(lambda found: f"{found[1]}{sections[found[2]]}\n{found[3]}" if found[2] in sections
                       else found[0], page)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="*", type=Path, metavar="RESULT",
                        help="saved results to use in place of measuring: the first gives the tables and "
                             "charts, each gives a column of the targets, and the whole-process table stays")
    parser.add_argument("--seconds", type=positive, default=0.12, help="for each case (default: %(default)s)")
    parser.add_argument("--docs", type=Path, default=system.ROOT / "docs", metavar="FOLDER")
    arguments = parser.parse_args()
    results = [Result.load(path) for path in arguments.results] or measure(arguments.docs, arguments.seconds)
    for result in results:
        if result.failed:
            raise system.Failure(f"the docs stay as they are, since {result.failed[0]} failed")

    page = page_for(results[0].setup)
    path = arguments.docs / page.name
    path.write_text(fill(path.read_text(), sections_of(results)))
    drawn = charts.draw_all(narrowed(results[0]), arguments.docs / "charts") if page.is_main else []
    for written in (path, *drawn):
        print(f"Wrote {written}")
    for result in results:
        print(targets.summary(page.targets(result.setup), result))
    if page.is_main and not arguments.results:
        report = process.report(process.build_programs())
        path.write_text(fill(path.read_text(), {"process": report}))
        print(report)
    return True
