"""Tables, targets, charts and the regeneration of the docs, on made-up measurements."""
import json
import math
import re
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

from benchlib import cases, program, sections, system, table, targets, verdicts
from benchlib.cases import Case
from benchlib.commands import bench_docs
from benchlib.figures import Reader
from benchlib.results import Measurement, Result, Setup
from benchlib.suites import GENERAL_PEERS, SUITES, Narrowing, Plan

SETUP = Setup("A <fast> & \x1b machine, 4 cores", 4, "gcc 12.2", ("reference", "scalar", "avx2", "avx512"),
              (*GENERAL_PEERS, "blosc", "divsufsort", "trained"), "1.2.0")


def measurement(coded_size=250_000, speed=1000, generated=False):
    return Measurement(1_000_000, coded_size, generated, (1 / speed, 1e9))


def made_up(lead, generated=False, setup=SETUP):
    """Every case, with hufflane `lead` times as fast as each peer."""
    every = [case for suite in SUITES.values() for case in Plan.of(suite, setup).cases(setup)]
    every += [case for group in (*bench_docs.cases_of(setup), *targets.cases_of(setup)) for case in group]
    return Result(setup, {
        case: measurement(speed=1000 * (lead if codec in setup.sets else 1), generated=generated)
        for case in every if (codec := cases.base_name(case.codec)) in setup.sets + setup.peers})


def target(label, result):
    return next(one for one in targets.all_targets(Reader(result)) if one.label == label)


class Tables(unittest.TestCase):
    def test_a_narrowed_suite_keeps_its_reference(self):
        plan = Plan.of(SUITES["levels"], SETUP, Narrowing(["tale.txt"], ["avx2"], [], ["decode"], ["9"]))
        self.assertEqual(list(map(str, plan.cases(SETUP))),
                         ["decode/avx2,level=9/tale.txt", "decode/zstd,level=9/tale.txt"])

    def test_speed_size_and_ratio(self):
        plan = Plan.of(SUITES["files"], SETUP, Narrowing(["pic.bin"], ["avx2"], [], ["encode"]))
        rows = [[cell.strip() for cell in line.split("|")[1:-1]]
                for line in plan.render(made_up(3)).splitlines()]
        self.assertEqual(rows[2], ["pic.bin", "avx2", "250,000", "25.00%", "3,000", "3.00×"])
        self.assertEqual(rows[-1], ["", "huff0", "250,000", "25.00%", "1,000", "1.00×"])

    def test_one_failed_repetition_voids_its_case(self):
        def entry(name, **more):
            return {"run_name": f"{name}/iterations:1/repeats:2/real_time", "run_type": "iteration",
                    "real_time": 2000, "size": 10.0, "coded_size": 5.0, "generated": 0.0, **more}

        found = program.parse_report(json.dumps({"benchmarks": [
            entry("encode/a/x"), entry("encode/a/x", error_occurred=True), entry("encode/b//some/path")]}))
        self.assertEqual(list(found), [Case("encode", "b", "/some/path")])
        self.assertAlmostEqual(found[Case("encode", "b", "/some/path")].speed, 5)

    def test_the_name_of_a_run_tells_its_clock(self):
        for ending, seconds in ("", 1), ("/real_time", 2), ("/manual_time", 2):
            run = {"run_name": f"encode/a/x/repeats:2{ending}", "cpu_time": 1e9, "real_time": 2e9}
            self.assertEqual(program.seconds_of(run), seconds)

    def test_a_result_survives_its_file(self):
        result = made_up(2)
        result.failed.append(Case("encode", "a", "x"))
        with tempfile.TemporaryDirectory() as folder:
            result.save(Path(folder, "saved"))
            self.assertEqual(Result.load(Path(folder, "saved")), result)


class Targets(unittest.TestCase):
    def test_a_speed_must_reach_its_bound(self):
        self.assertTrue(target("avx512, tale.txt: decode / huff0", made_up(4.19)).is_missed)
        self.assertFalse(target("avx512, tale.txt: decode / huff0", made_up(4.21)).is_missed)

    def test_a_size_must_stay_within_its_bound(self):
        self.assertTrue(target("level 1, pic.bin: size", made_up(1)).is_missed)
        self.assertFalse(target("level 1, ecoli.fasta: size", made_up(1)).is_missed)

    def test_one_slow_file_shows_in_the_mean_and_the_minimum(self):
        result = made_up(2)
        result.measurements[Case("encode", "avx2", "osdb")] = measurement(speed=2000 / 2**25)
        self.assertAlmostEqual(target("avx2, wide, mean: encode / huff0", result).value, 1)
        self.assertEqual(target("avx2, wide, slowest: encode / huff0", result).worst, "osdb")

    def test_a_level_is_held_to_every_lower_one(self):
        result = made_up(2)
        result.measurements[Case("encode", "avx512,level=4", "headers.tar")] = measurement(200_000)
        found = target("any level, any file: size / a lower level", result)
        self.assertEqual((found.value, found.worst), (1.25, "headers.tar, 5 and 4"))

    def test_a_larger_level_does_not_count_against_zstd(self):
        label = "seven texts, a level no larger than zstd -6: encode / zstd -6"
        result = made_up(2)
        for coded_size, lead in ((250_001, 2), (250_000, 9)):
            result.measurements |= {Case("encode", "avx512,level=2", file): measurement(coded_size, 9000)
                                    for file in cases.TEXT_FILES}
            self.assertAlmostEqual(target(label, result).value, lead)

    def test_the_cases_of_a_target_are_enough_for_it(self):
        whole = made_up(2)
        for label in ("slowest", "fastest / slowest", "level 11", "zstd -6", "--long", "sort /"):
            chosen = {case: whole.measurements[case] for group in targets.cases_of(SETUP, label)
                      for case in group}
            self.assertLess(len(chosen), len(whole.measurements) * 0.6)
            measured = {one.is_measured for one in targets.all_targets(Reader(Result(SETUP, chosen)))
                        if label in one.label}
            self.assertEqual(measured, {True}, label)

    def test_stand_ins_and_missing_cases_meet_nothing(self):
        self.assertFalse(target("level 1, tale.txt: bytes", made_up(9, generated=True)).is_measured)
        self.assertFalse(verdicts.at_least("", {"a": 2, "b": math.nan, "c": 3}, 1).is_measured)
        held = list(targets.all_targets(Reader(Result(SETUP))))
        self.assertIn(f"0 met, 0 missed, {len(held)} not measured", verdicts.summary(held))


def texts_of(result):
    return {name: write(Reader(result)) for name, write in sections.SECTIONS.items()}


class Docs(unittest.TestCase):
    pages = "".join(path.read_text() for path in (system.ROOT / "README.md", *system.ROOT.glob("docs/*.md")))

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        (self.root / "docs/charts").mkdir(parents=True)
        (self.root / "README.md").write_text("<!-- figures: sets -->\n<!-- end -->\n")

    def test_every_section_is_replaced_and_nothing_else(self):
        old, new = (texts_of(made_up(lead)) for lead in (2, 3))
        filled = bench_docs.fill(bench_docs.fill(self.pages, old), new)
        self.assertEqual(filled, bench_docs.fill(self.pages, new))
        self.assertEqual(bench_docs.SECTION.sub("", filled), bench_docs.SECTION.sub("", self.pages))
        self.assertLessEqual({found[2] for found in bench_docs.SECTION.finditer(filled)},
                             {*new, *bench_docs.PROGRAM_SECTIONS})
        self.assertNotRegex("".join(new.values()), r"\bnan\b")

    def test_a_loss_is_named(self):
        result = made_up(2)
        result.measurements[Case("encode", "xz", "part.stl")] = measurement(200_000)
        result.measurements[Case("decode", "scalar", "nci")] = measurement(speed=999)
        result.measurements[Case("encode", "avx512,level=3", "programs.tar")] = measurement(speed=500)
        losses = sections.losses(Reader(result))
        for loss in "`xz -6` on part.stl (25%)", "`scalar`** decodes 1 of", "encodes programs (0.50×)":
            self.assertIn(loss, losses)
        self.assertNotIn("avx2", losses)

    def test_a_set_that_cannot_run_keeps_its_figures_until_the_next_release(self):
        def rows_after(lead, setup):
            self.assertTrue(bench_docs.write(self.root, made_up(lead, setup=setup), ["sets"]))
            text = bench_docs.SECTION.search((self.root / "README.md").read_text())[3]
            return [(name, processor[:5], tale) for name, _, processor, tale, *_ in table.parse(text)[1:]]

        other = replace(SETUP, machine="Other, 2 cores", sets=SETUP.sets[:-1])
        others = [("avx2", "Other", "3.00"), ("scalar", "Other", "3.00")]
        rows_after(2, SETUP)
        self.assertEqual(rows_after(3, other), [("avx512", "A <fa", "2.00"), *others])
        self.assertEqual(rows_after(3, replace(other, release="1.3.0")), others)

    def test_only_a_complete_result_reaches_the_docs(self):
        for result in made_up(2, generated=True), made_up(2, setup=replace(SETUP, peers=("xz",))):
            self.assertFalse(bench_docs.write(self.root, result, ["sets", "kinds.svg"]))
            self.assertNotIn("|", (self.root / "README.md").read_text())
            self.assertEqual(list(self.root.glob("docs/charts/*")), [])

    def test_the_charts_are_valid_and_are_those_of_the_pages(self):
        self.assertEqual(set(bench_docs.CHARTS), set(re.findall(r"charts/(\w+\.svg)", self.pages)))
        self.assertTrue(bench_docs.write(self.root, made_up(2), list(bench_docs.CHARTS)))
        for name in bench_docs.CHARTS:
            drawing = ElementTree.parse(self.root / "docs/charts" / name).getroot()
            self.assertIn("A <fast> & ? machine", "".join(drawing.itertext()))
