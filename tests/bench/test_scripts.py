"""scripts/bench and scripts/compare as a user runs them. No test depends on a speed."""
import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

from benchlib import pairing, serial, system

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
BUILD = Path(os.environ["HUFFLANE_BUILD"])
LIBRARY = BUILD / "libhufflane.so"
PEER, BROKEN_PEER = BUILD / "libexample_peer.so", BUILD / "libbroken_peer.so"
SMALL = "fireworks.jpeg"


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
        self.assertRegex(measured, r"(gcc|clang) [\d.]+, \S+, 2\d{3}-\d\d-\d\dT")
        self.assertIn("(9 passed", self.run_script("compare", saved, saved, "--threshold=100", status=0))

    @unittest.skipUnless(PEER.exists(), "needs zlib")
    def test_a_peer_and_a_file_of_the_user_are_plotted(self):
        data, saved, plot = (self.folder / name for name in ("$<mine>$", "saved.json", "plot.svg"))
        data.write_bytes(Path(__file__).read_bytes())
        table = self.bench("--files", data, "--levels=1,3", "--peer", f"{PEER},level=1", "--peer",
                           f"{PEER},level=9", "--plot", plot, "--save", saved)
        fast, small = (int(size.replace(",", "")) for size in re.findall(r"peer.so level=. +. +(\S+)", table))
        self.assertLess(small, fast)
        self.assertRegex(" ".join(ElementTree.parse(plot).getroot().itertext()),
                         r"(?s)\$<mine>\$.*hufflane.*libexample_peer.so")
        self.bench("--load", saved, saved, "--plot", plot)
        self.assertEqual(plot.read_text().count(json.loads(saved.read_text())["setup"]["commit"]), 6)

    def test_a_peer_is_verified(self):
        for fault in "wrong-byte", "overlong":
            output = self.bench("--files", SMALL, "--peer", BROKEN_PEER, status=1, HUFFLANE_FAULT=fault)
            self.assertIn("FAILED: decode/libbroken_peer.so", output)
        self.assertIn("no-such.so", self.bench("--peer", "no-such.so", status=1))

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

    @unittest.skipUnless(PEER.exists(), "needs zlib")
    def test_two_peers_need_not_share_a_format(self):
        arguments = ("compare", PEER, BROKEN_PEER, "--pair", BUILD / "hufflane-pair", "--files", SMALL,
                     "--threshold=100", "--size-threshold=50")
        self.assertIn("PASSED (2 passed", self.run_script(*arguments, status=0))
        self.assertIn("DOES NOT RESTORE ITS OWN",
                      self.run_script(*arguments, status=1, HUFFLANE_FAULT="wrong-byte"))

    def test_a_call_that_waits_is_timed_by_the_real_clock(self):
        contest = pairing.Contest(BUILD / "hufflane-pair", BROKEN_PEER, BROKEN_PEER)
        with mock.patch.dict(os.environ, HUFFLANE_FAULT="sleep"):
            [line] = contest.run_round([f"encode/default/{SMALL}"], 0)
        self.assertGreaterEqual(min(map(float, line[5:])), 0.002)

    def test_a_revision_is_built_once_for_each_toolchain(self):
        def build(_, folder, *__):
            folder.mkdir()
            (folder / pairing.LIBRARY).touch()

        with mock.patch.multiple(system, BUILDS=self.folder, run=lambda *_: "the same"):
            with mock.patch.object(system, "build", side_effect=build) as built:
                self.assertEqual(pairing.build_revision("HEAD", None), pairing.build_revision("HEAD", None))
                self.assertEqual(built.call_count, 1)
                with mock.patch.dict(os.environ, CFLAGS="-DOTHER"):
                    pairing.build_revision("HEAD", None)
                self.assertEqual(built.call_count, 2)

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
