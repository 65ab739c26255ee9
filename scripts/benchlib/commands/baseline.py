"""Holds compressed sizes and instruction counts, on generated data, to bench/baseline.tsv."""
from __future__ import annotations

import argparse
import re
import tempfile
from pathlib import Path

from .. import system, table
from ..cases import CODING, Case
from ..program import Program, parse_sizes

BASELINE = system.ROOT / "bench/baseline.tsv"
TOLERANCE_PERCENT = {"bytes": 0.1, "instructions": 3}
KINDS = ("tale-counts", "geometric", "fibonacci", "uniform", "prose", "urls", "log", "records", "bitmap",
         "dna", "float32", "bfloat16", "audio", "channels")
COUNTED_KINDS = ("prose", "bitmap", "float32", "channels")
# Valgrind has no AVX-512.
COUNTED_SETS = ("scalar", "avx2")

Figures = dict[tuple[str, str], int]  # by unit and case


def measure_sizes(program: Program) -> Figures:
    """Every kernel set writes the same bytes, so the one that runs everywhere stands for all."""
    cases = [Case("encode", f"scalar,level={level}", kind) for level in (1, 3, 9) for kind in KINDS]
    sizes = parse_sizes(system.run(program.path, "--sizes", *map(str, cases)))
    return {("bytes", str(case)): found.coded_size for case, found in sizes.items()}


def count_instructions(program: Program) -> Figures:
    """With --sizes, each case makes one call to hfl_compress and then one to hfl_decompress."""
    sets = [name for name in COUNTED_SETS if name in program.setup.sets]
    subjects = [(name, kind) for name in sets for kind in COUNTED_KINDS]
    subjects += [(f"{name},level=3", kind) for name in sets for kind in ("prose", "log")]
    with tempfile.TemporaryDirectory() as folder:
        system.run("valgrind", "--tool=callgrind", f"--callgrind-out-file={folder}/part",
                   "--zero-before=hfl_compress", "--dump-after=hfl_compress",
                   "--zero-before=hfl_decompress", "--dump-after=hfl_decompress",
                   program.path, "--sizes", *(str(Case("encode", *subject)) for subject in subjects))
        calls = [Case(stage, *subject) for subject in subjects for stage in CODING]
        return {("instructions", str(case)): read_dump(Path(folder, f"part.{number}"))
                for number, case in enumerate(calls, 1)}


def read_dump(path: Path) -> int:
    total = re.search(r"^summary: (\d+)$", path.read_text(), re.MULTILINE)
    if total is None:
        raise system.Failure(f"callgrind wrote no summary in {path.name}")
    return int(total[1])


def save(path: Path, compiler: str, figures: Figures) -> None:
    lines = [f"# Generated data. Written by scripts/baseline --update with {compiler}"]
    lines += [f"{unit}\t{case}\t{value}" for (unit, case), value in figures.items()]
    path.write_text("\n".join(lines) + "\n")


def load(path: Path) -> tuple[str, Figures]:
    comment, *lines = path.read_text().splitlines()
    rows = (line.split("\t") for line in lines)
    return comment.rpartition(" with ")[2], {(unit, case): int(value) for unit, case, value in rows}


def deviations(stored: Figures, measured: Figures) -> list[list[str]]:
    """A table row for each figure outside its tolerance. The last cell is 'better' if that is no failure."""
    rows = []
    for key, value in measured.items():
        unit, case = key
        if key not in stored:
            rows.append([case, unit, "", f"{value:,}", "", "NOT STORED"])
        elif abs(change := 100 * (value / stored[key] - 1)) > TOLERANCE_PERCENT[unit]:
            rows.append([case, unit, f"{stored[key]:,}", f"{value:,}", f"{change:+.2f}%",
                         "WORSE" if change > 0 else "better"])
    return rows


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="store what is measured now")
    parser.add_argument("--program", type=Path, help="a hufflane-bench to run, in place of building one")
    arguments = parser.parse_args()
    system.install("baseline")
    program = Program(arguments.program) if arguments.program else Program.build("gcc")
    measured = measure_sizes(program)
    if arguments.update:
        save(BASELINE, program.setup.compiler, measured | count_instructions(program))
        return True

    compiler, stored = load(BASELINE)
    if compiler == program.setup.compiler and "avx2" in program.setup.sets:
        measured |= count_instructions(program)
    else:
        print(f"Instruction counts are left out: they are stored for {compiler} on x86-64 with AVX2")
    rows = deviations(stored, measured)
    print(f"{len(measured) - len(rows)} of {len(measured)} figures are within their tolerance")
    if rows:
        print(table.render(["case", "unit", "stored", "measured", "change", ""], rows, text_columns=2))
        print("If that is intended, run scripts/baseline --update and commit the result.")
    return all(row[-1] == "better" for row in rows)
