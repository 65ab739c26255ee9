"""Tables, targets, charts and the regeneration of the docs, on made-up measurements."""
import json
import re
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

from benchlib import charts, program, system, targets
from benchlib.cases import Case
from benchlib.commands import bench_docs
from benchlib.results import Measurement, Result, Setup
from benchlib.suites import GENERAL_PEERS, SUITES, Narrowing, Plan

SETUP = Setup("A <fast> & \x1b machine", 4, "gcc 12.2", ("reference", "scalar", "avx2", "avx512"),
              (*GENERAL_PEERS, "blosc", "trained"))
TARGETS = targets.all_targets(SETUP)


def made_up(lead, generated=False):
    """Every case, with hufflane `lead` times as fast as each peer."""
    cases = [case for suite in SUITES.values() for case in Plan.of(suite, SETUP).cases(SETUP)]
    cases += targets.cases_of(TARGETS, True) + targets.cases_of(TARGETS, False)
    return Result(SETUP, {
        case: Measurement(1_000_000, 250_000, generated,
                          (0.001 / (lead if case.codec.split(",")[0] in SETUP.sets else 1), 1.0))
        for case in cases})


def target(label):
    return next(one for one in TARGETS if one.label == label)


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

    def test_a_result_survives_its_file(self):
        result = made_up(2)
        result.failed.append(Case("encode", "a", "x"))
        with tempfile.TemporaryDirectory() as folder:
            result.save(Path(folder, "saved"))
            self.assertEqual(Result.load(Path(folder, "saved")), result)


class Targets(unittest.TestCase):
    def test_a_speed_must_reach_its_bound(self):
        prose = target("avx512, tale.txt: decode / huff0")
        self.assertTrue(prose.is_missed(made_up(3.49)))
        self.assertFalse(prose.is_missed(made_up(3.51)))

    def test_a_size_must_stay_within_its_bound(self):
        self.assertTrue(target("pic.bin: size").is_missed(made_up(1)))
        self.assertFalse(target("ecoli.fasta: size").is_missed(made_up(1)))

    def test_one_slow_file_shows_in_the_mean_and_the_minimum(self):
        result = made_up(2)
        result.measurements[Case("encode", "avx2", "ecg.s16")] = Measurement(1_000_000, 1, False, (0.512,))
        self.assertAlmostEqual(target("avx2, geometric mean: encode / huff0").value(result), 1)
        self.assertAlmostEqual(target("avx2, slowest file: encode / huff0").value(result), 1 / 512)

    def test_stand_ins_and_missing_cases_meet_nothing(self):
        self.assertIsNone(target("tale.txt: bytes").value(made_up(9, generated=True)))
        summary = targets.summary(TARGETS, Result(SETUP))
        self.assertIn(f"0 met, 0 missed, {len(TARGETS)} not measured", summary)


class Docs(unittest.TestCase):
    page = (system.ROOT / "docs/performance.md").read_text()

    def test_every_section_is_replaced_and_nothing_else(self):
        old, new = (bench_docs.sections_of([made_up(lead)]) for lead in (2, 3))
        filled = bench_docs.fill(bench_docs.fill(self.page, old), new)
        self.assertEqual(filled, bench_docs.fill(self.page, new))
        self.assertEqual(bench_docs.SECTION.sub("", filled), bench_docs.SECTION.sub("", self.page))
        for text in new.values():
            self.assertIn(text, filled)

    def test_each_set_and_each_target_has_a_page(self):
        labels = {one.label for page in bench_docs.PAGES for one in page.targets(page.narrow(SETUP))}
        self.assertEqual(labels, {one.label for one in TARGETS})
        self.assertNotIn("avx2", "".join(bench_docs.sections_of([made_up(2)]).values()))
        without_avx512 = replace(made_up(2), setup=replace(SETUP, sets=SETUP.sets[:-1]))
        sections = bench_docs.sections_of([without_avx512])
        self.assertNotIn("avx512", "".join(sections.values()))
        page = (system.ROOT / "docs" / bench_docs.page_for(without_avx512.setup).name).read_text()
        self.assertIn(sections["corpus"], bench_docs.fill(page, sections))
        with self.assertRaisesRegex(system.Failure, "neon"):
            bench_docs.page_for(replace(SETUP, sets=("reference", "scalar", "neon")))

    def test_the_charts_are_valid_and_are_those_of_the_page(self):
        with tempfile.TemporaryDirectory() as folder:
            drawn = charts.draw_all(made_up(2, generated=True), Path(folder))
            self.assertEqual({path.name for path in drawn}, set(re.findall(r"charts/(\w+\.svg)", self.page)))
            for path in drawn:
                text = "".join(ElementTree.parse(path).getroot().itertext())
                self.assertIn("A <fast> & ? machine", text)
                self.assertIn("generated data", text)
            self.assertEqual(charts.draw_all(Result(SETUP), Path(folder)), [])
