"""scripts/bench and scripts/compare as a user runs them. No test depends on a speed."""
import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from benchlib import serial

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
BUILD = Path(os.environ["HUFFLANE_BUILD"])
LIBRARY = BUILD / "libhufflane.so"


class ScriptTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_script(self, name, *arguments, status, **environment):
        done = subprocess.run([sys.executable, "-B", SCRIPTS / name, *arguments], capture_output=True,
                              text=True, env={**os.environ, **environment}, timeout=300)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        return done.stdout + done.stderr


@unittest.skipUnless((BUILD / "hufflane-bench").exists(), "needs Google Benchmark")
class Bench(ScriptTest):
    def bench(self, *arguments, status=0, **environment):
        return self.run_script("bench", "--program", BUILD / "hufflane-bench", "--seconds", "0.001",
                               "--sets", "scalar", *arguments, status=status, **environment)

    def test_a_saved_result_shows_the_same_table_and_compares_clean(self):
        saved = self.folder / "result.json"
        selection = ("files", "kernels", "--files", "fireworks.jpeg")
        measured = self.bench(*selection, "--save", saved, HUFFLANE_CORPUS=os.devnull)
        self.assertRegex(measured, r"\| fireworks.jpeg \(generated\) \| scalar +\| 123,\d+ \| 100\.0")
        self.assertIn(self.bench(*selection, "--load", saved), measured)
        self.assertIn("0 of 9 cases", self.run_script("compare", saved, saved, status=0))

    def test_a_file_of_the_user(self):
        path = self.folder / "my file"
        path.write_bytes(b"abc" * 1000)
        self.assertRegex(self.bench("--files", path, "--peers", "memcpy"), r"memcpy +\| 3,000 \| 100.00%")

    def test_a_case_that_fails_is_named_and_the_others_run(self):
        output = self.bench("--files", "no-such-file,fireworks.jpeg", status=1)
        self.assertIn("FAILED: encode/scalar/no-such-file", output)
        self.assertIn("| fireworks.jpeg", output)

    def test_wrong_usage(self):
        self.assertIn("unknown suite", self.bench("everything", status=2))
        self.assertIn("'mmx' is not available", self.bench("--sets", "mmx", status=1))
        self.assertIn("nothing to measure", self.bench("targets", "--only", "no such line", status=1))
        self.assertIn("not a result", self.bench("--load", __file__, status=1))


@unittest.skipUnless((BUILD / serial.PROGRAM).exists(), "needs a linker with --wrap")
class SerialSteps(unittest.TestCase):
    def test_each_route_has_its_shares(self):
        rows = serial.measure(BUILD, 3 << 20).splitlines()[2:]
        self.assertEqual([len(re.findall(r"\d% .*?\d% .*?\d×", row)) for row in rows], [2, 2, 2])

    def test_the_longer_step_sets_the_bound(self):
        self.assertEqual(serial.cells(0.01, 0.25), ["1.00%", "25.00%", "4.0×"])


class Compare(ScriptTest):
    def alarms(self, fault, status, files="fireworks.jpeg"):
        """The alarms of each case, with no slowdown large enough to count."""
        report = self.folder / "report.json"
        self.run_script("compare", LIBRARY, BUILD / "libhufflane_broken.so",
                        "--pair", BUILD / "hufflane-pair", "--sets", "scalar", "--files", files,
                        "--threshold", "100", "--size-threshold", "0", "--json", report,
                        status=status, HUFFLANE_ORIGINAL=str(LIBRARY), HUFFLANE_FAULT=fault)
        saved = json.loads(report.read_text())
        self.assertEqual(saved["passed"], status == 0)
        return [case["alarms"] for case in saved["cases"]]

    def test_an_equal_build_passes(self):
        self.assertEqual(self.alarms("none", 0), [[], []])

    def test_growth(self):
        self.assertEqual(self.alarms("growth", 1), [["larger"]] * 2)

    def test_a_wrong_byte(self):
        self.assertEqual(self.alarms("wrong-byte", 1),
                         [["the new build does not restore the base's output"]] * 2)

    def test_a_kernel_set_that_vanished(self):
        self.assertEqual(self.alarms("refusal", 1), [["the new build cannot encode it"]] * 2)

    def test_a_crash_fails_only_its_own_cases(self):
        self.assertEqual(self.alarms("crash", 1, "fireworks.jpeg,runs"),
                         [["crashed with signal 9"]] * 2 + [[]] * 2)

    def test_wrong_usage(self):
        self.assertIn("neither a revision nor a file", self.run_script("compare", "no-such-thing", status=1))
        self.assertIn("another saved result", self.run_script("compare", __file__, status=1))
        self.run_script("compare", "HEAD", "--threshold", "-1", status=2)
