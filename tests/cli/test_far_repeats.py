"""--long, --patch-from and --memory, and the manual's recipes for backups."""
import json
import os
import re
import resource
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import (CHUNK, HUFFLANE, SMALL, TIMEOUT, ProgramTest, compressed, flipped, generated, needs,
                     recipes_under)

NOISE = generated("uniform", 3 * CHUNK)
OLD, OTHER = NOISE[:2 * CHUNK], NOISE[2 * CHUNK:]
NEW = OLD[:CHUNK] + b"an edit" + OLD[CHUNK + 100:]
TWICE = OLD + bytes(CHUNK) + OLD[5:] + bytes(CHUNK) + SMALL


class Long(ProgramTest):
    def setUp(self):
        super().setUp()
        self.archive = self.hufflane("--long", input=TWICE).stdout
        self.write("a.hfl", self.archive)

    def test_a_second_copy_costs_next_to_nothing(self):
        self.write("a", TWICE)
        self.assertLess(len(self.archive), 1.01 * len(OLD))
        self.assertLess(len(self.hufflane("-3c", "--long", "a").stdout), 1.01 * len(OLD))
        for flags in "-T1 --long=27", "-T3 --long=128M", "--verify --long=100M":
            self.assert_same(self.hufflane("-c", *flags.split(), "a").stdout, self.archive)
        self.assertGreater(len(self.hufflane("-c", "--long=20", "a").stdout), 1.9 * len(OLD))
        findings = json.loads(self.hufflane("--analyze", "--json", "--long", "a").stdout)
        self.assertEqual(findings["compressed_size"], len(self.archive))

    def test_every_way_to_restore(self):
        for flags in "-T1", "-T3", "--verify", "--no-sparse", "--salvage":
            self.hufflane("-df", flags, "a.hfl")
            self.assert_file("a", TWICE)
            self.assert_same(self.hufflane("-d", flags, input=2 * self.archive).stdout, 2 * TWICE)
        self.hufflane("-dfo", "a", input=compressed(SMALL) + 2 * self.archive)
        self.assert_file("a", SMALL + 2 * TWICE)
        for name in "a.hfl", "-":
            part = self.hufflane("-d", "--range=4000K:1M", name, input=self.archive).stdout
            self.assert_same(part, TWICE[4000 * 1024:][:CHUNK])

    def test_a_large_window_needs_leave(self):
        self.write("b", TWICE)
        self.hufflane("--long=1500M", "--verify", "--rm", "b")
        for flags in "-d --rm", "-dc", "-t", "-d --salvage", "-d --range=0:1", "-d --long", "-d --memory=1G":
            refused = self.hufflane(*flags.split(), "b.hfl", status=1, says="window of 2.0 GiB.*--memory=2G")
            self.assertEqual((refused.stdout, sorted(os.listdir())), (b"", ["a.hfl", "b.hfl"]))
        for flag in "--memory=2G", "--long=31", "--long=1500M":
            self.assert_same(self.hufflane("-dc", "--verify", flag, "b.hfl").stdout, TWICE)
        self.hufflane("-t", "--memory=64M", "a.hfl", status=1, says="--memory=128M")
        for flags in "-l b.hfl", "-lv b.hfl", "-l":
            listing = self.hufflane(*flags.split(), input=Path("b.hfl").read_bytes()).stdout
            self.assertIn(b" window 2.0 GiB\n", listing)

    @unittest.skipIf(os.environ.get("SANITIZERS"), "sanitizers need a vast address space")
    def test_a_file_is_restored_without_its_window_in_memory(self):
        with open("b", "wb") as file:
            for start in range(0, 100 * CHUNK, CHUNK):
                file.seek(start)
                file.write(SMALL)
        self.hufflane("--long", "--rm", "b")
        with open("c", "wb") as redirected:
            for flags, result in ("-d", "b"), ("-dc", "c"):
                self.hufflane(flags, "b.hfl", stdout=redirected,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (64 * CHUNK,) * 2))
                self.assertEqual(os.path.getsize(result), 99 * CHUNK + len(SMALL))

    def test_a_redirected_file_is_read_back_from_where_we_began(self):
        for mode, before in ("wb", b""), ("ab", b"old"), ("r+b", b""):
            self.write("a", b"old")
            with open("a", mode, buffering=0) as redirected:
                redirected.write(b"start")
                self.hufflane("-dc", "a.hfl", "a.hfl", stdout=redirected)
            self.assert_file("a", before + b"start" + 2 * TWICE)

    def test_salvage_lists_what_was_copied_from_a_loss(self):
        result = self.hufflane("-d", "--salvage", input=flipped(self.archive, 1000), status=1)
        expected = bytearray(TWICE)
        for start, size in re.findall(r"lost range (\d+):(\d+), filled", result.stderr):
            expected[int(start):int(start) + int(size)] = bytes(int(size))
        self.assert_same(result.stdout, expected)
        self.assertEqual((expected.count(OLD[:CHUNK][-99:]), expected.count(OLD[CHUNK:])), (0, 2))


class Patches(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("old", OLD)
        self.write("new", NEW)
        self.patch = self.hufflane("-c", "--patch-from=old", "new").stdout

    def test_there_and_back(self):
        self.assertLess(len(self.patch), 1000)
        self.hufflane("--patch-from", "old", "--verify", "--rm", "new")
        self.assert_files({"old": OLD, "new.hfl": self.patch})
        for flags, expected in ("-dc --salvage", NEW), ("-t", b""), ("-d --range=1M:9", NEW[CHUNK:][:9]):
            self.assert_same(self.hufflane("--patch-from=old", *flags.split(), "new.hfl").stdout, expected)
        self.hufflane("-d", "--patch-from=old", "--verify", "--rm", "new.hfl")
        self.assert_files({"old": OLD, "new": NEW})

    def test_the_reference_may_be_a_pipe_or_empty(self):
        self.assert_same(self.hufflane("-c", "--patch-from=-", "new", input=OLD).stdout, self.patch)
        self.write("empty", b"")
        archive = self.hufflane("-c", "--patch-from=empty", "new").stdout
        self.assert_same(self.hufflane("-d", "--patch-from=empty", input=archive).stdout, NEW)

    def test_a_missing_or_different_reference_gives_no_byte(self):
        self.write("a.hfl", self.patch)
        self.write("other", flipped(OLD, CHUNK + 50))
        for given in [], ["--patch-from=other"], ["--patch-from=/dev/null"]:
            for flags in "-d --rm", "-dc", "-dcf", "-t", "-d --salvage", "-d --range=0:1":
                refused = self.hufflane(*flags.split(), *given, "a.hfl", status=1,
                                        says="^hufflane: a.hfl: .*reference.*--patch-from.*\n$")
                self.assertEqual(refused.stdout, b"")
        self.hufflane("--rm", "--patch-from=missing", "new", status=1, says="missing: cannot open")
        self.assertEqual(sorted(os.listdir()), ["a.hfl", "new", "old", "other"])

    def test_the_listing_needs_no_reference(self):
        self.write("a.hfl", self.patch)
        self.write("plain.hfl", compressed(SMALL))
        for flags in "-l", "-lv":
            listing = self.hufflane(flags, "--json", "a.hfl", "plain.hfl", "-", input=self.patch)
            entries = json.loads(listing.stdout)
            file, plain, pipe = ((entry.get("window"), entry.get("reference")) for entry in entries)
            self.assertEqual((file[0], plain, pipe), (128 * CHUNK, (None, None), file))
        self.assertIn(f" needs reference {file[1]} ", self.hufflane("-l", "a.hfl").stdout.decode())
        self.hufflane("-t", "a.hfl", status=1, says=file[1])

    def test_the_reference_is_never_removed_or_overwritten(self):
        os.symlink("old", "link")
        self.write("old.hfl", self.patch)
        for flags in "-f new -o old", "-f new -o link", "-df old.hfl":
            self.hufflane("--rm", "--patch-from=link", *flags.split(), status=1, says="as the reference")
        with open("old", "ab") as appended:
            self.hufflane("-c", "--patch-from=old", "new", stdout=appended, status=1, says="the reference")
        self.hufflane("-f", "--rm", "--patch-from=link", "old", "link", "new",
                      says="old: kept.*\n.*link: kept")
        self.assertFalse(os.path.exists("new"))
        self.assert_file("link", OLD)

    def test_a_reference_that_changes_meanwhile_is_a_failure(self):
        self.write("new", OTHER + OTHER[::-1] + NEW)
        for change, says in (lambda: os.utime("old", (0, 0)), "old: it changed"), \
                            (lambda: os.truncate("old", 0), "--patch-from: it shrank"):
            process = self.start_and_stop_midway("-T1", "--rm", "--patch-from=old", "new", fault="no-link")
            change()
            self.resume(process, 1, says)
            self.assertEqual(sorted(os.listdir()), ["new", "old"])


class Recipes(ProgramTest):
    def run_recipe(self, recipe):
        path = os.path.dirname(HUFFLANE) + os.pathsep + os.environ["PATH"]
        result = subprocess.run(["sh", "-c", recipe], env={**os.environ, "PATH": path}, capture_output=True,
                                stdin=subprocess.DEVNULL, timeout=TIMEOUT)
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_nightly_backups(self):
        weekly, nightly, restore = recipes_under("Nightly backups")
        os.mkdir("backups")
        self.write("data/big", OLD)
        self.run_recipe(weekly)
        self.write("data/big", NEW)
        self.write("data/added", SMALL)
        self.run_recipe(nightly)
        self.assertLess(os.path.getsize("backups/monday.tar.hfl"), 2 * len(SMALL))
        shutil.rmtree("data")
        os.remove("base.tar")
        self.run_recipe(restore)
        self.assert_file("data/big", NEW)
        self.assert_file("data/added", SMALL)

    @needs("par2")
    def test_repairing_bit_rot(self):
        protect, repair = recipes_under("Repairing bit rot")
        archive = compressed(OTHER[:200_000])
        self.write("data.hfl", archive)
        self.run_recipe(protect)
        self.write("data.hfl", flipped(archive[:50_000] + bytes(4096) + archive[54_096:], 0))
        self.run_recipe(repair)
        self.assert_file("data.hfl", archive)
