"""An input pipe that stays open and gives nothing: failures end the program, and --flush-timeout writes."""
import os
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import (CHUNK, FAULTY, HUFFLANE, LARGE, PIPE, SMALL, TIMEOUT, ProgramTest, compressed, flipped,
                     mode_of)

ARCHIVE = compressed(LARGE)
THIRD_CHUNK = len(ARCHIVE) * 3 // 4


class SlowPipe(ProgramTest):
    def start_with(self, content, *arguments, fault="", after=0, stdout=subprocess.DEVNULL):
        """The pipe stays open after `content`."""
        process = self.start([FAULTY if fault else HUFFLANE, *arguments], stdin=PIPE, stdout=stdout,
                             stderr=PIPE, bufsize=0,
                             env={**os.environ, "FAULT": fault, "FAULT_AFTER": str(after)})
        try:
            process.stdin.write(content)
        except BrokenPipeError:
            pass
        return process


class Failures(SlowPipe):
    def check(self, content, flags, says, status=1, **options):
        for threads in "-T1", "-T4":
            process = self.start_with(content, threads, *flags.split(), **options)
            self.assertEqual(process.wait(TIMEOUT), status)
            self.assertRegex(process.stderr.read().decode(), says)

    def test_a_full_disk(self):
        self.check(LARGE[:CHUNK + 5], "-o a", "cannot write", fault="write")
        self.check(ARCHIVE[:THIRD_CHUNK], "-d --verify -o a", "cannot write", fault="write", after=CHUNK)
        self.check(b"line\n", "--flush-timeout=1", "cannot write", fault="write")
        self.assert_files({})

    def test_damage(self):
        self.check(flipped(ARCHIVE, len(ARCHIVE) // 2)[:THIRD_CHUNK], "-t", "at offset")

    def test_a_limit(self):
        self.check(ARCHIVE[:THIRD_CHUNK], "-d --max-output=1M", "limit")

    def test_a_few_bytes_that_start_no_archive(self):
        self.check(b"text\n", "-dfo a", "not .*hufflane")
        self.check(b"\x1f\x8b\x08", "-l", "gzip format")

    def test_an_output_that_cannot_be_opened(self):
        for direction in "-z", "-d":
            self.check(b"", direction + " -o missing/a", "cannot create")

    def test_no_input_follows_a_failed_standard_output(self):
        self.write("a", SMALL)
        self.check(b"", "-c a -", "^[^\n]*cannot write.*\n$", fault="write")

    def test_a_reader_that_leaves(self):
        for ignores_signal, status, says in (False, -signal.SIGPIPE, b"^$"), (True, 1, b"Broken pipe"):
            process = self.start([HUFFLANE], stdin=PIPE, stdout=PIPE, stderr=PIPE,
                                 restore_signals=not ignores_signal)
            process.stdout.close()
            self.assertEqual(process.wait(TIMEOUT), status)
            self.assertRegex(process.stderr.read(), says)

    def test_a_complete_range_ends_it_too(self):
        self.check(ARCHIVE[:THIRD_CHUNK], "-d --range=1M:10", "^$", status=0)


class Flushing(SlowPipe):
    def salvaged(self, name):
        return subprocess.run([HUFFLANE, "-dc", "--salvage", name], capture_output=True).stdout

    def await_content(self, name, content):
        deadline = time.monotonic() + TIMEOUT
        while self.salvaged(name) != content:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def test_each_line_passes_through_both_directions(self):
        for flags in ["-T1"], ["-T3", "-5", "--rsyncable"], ["--verify"]:
            packer = self.start_with(b"", "--flush-timeout=10", *flags, stdout=PIPE)
            unpacker = self.start([HUFFLANE, "-d"], stdin=packer.stdout, stdout=PIPE, bufsize=0)
            for line in b"one\n", b"two\n", bytes(100):
                packer.stdin.write(line)
                self.assertTrue(select.select([unpacker.stdout], [], [], TIMEOUT)[0])
                self.assertEqual(unpacker.stdout.read(1000), line)
            packer.stdin.close()
            self.assertEqual((packer.wait(TIMEOUT), unpacker.wait(TIMEOUT)), (0, 0))

    def test_a_steady_trickle_does_not_put_the_flush_off(self):
        process = self.start_with(b"", "--flush-timeout=100", stdout=PIPE)
        deadline = time.monotonic() + TIMEOUT
        while not select.select([process.stdout], [], [], 0.002)[0]:
            self.assertLess(time.monotonic(), deadline)
            process.stdin.write(b"x")

    @unittest.skipIf("thread" in os.environ.get("SANITIZERS", ""),
                     "TSan holds back a signal that comes just before a blocking read")
    def test_a_file_can_be_read_meanwhile_and_outlives_a_signal(self):
        for fault in "", "no-rename":
            process = self.start_with(LARGE, "--flush-timeout=10", "-o", "a.hfl", fault=fault)
            self.await_content("a.hfl", LARGE)
            process.terminate()
            self.assertEqual(process.wait(TIMEOUT), -signal.SIGTERM)
            self.assertEqual((os.listdir(), mode_of("a.hfl")), (["a.hfl"], 0o644))
            self.assert_same(self.salvaged("a.hfl"), LARGE)
            os.remove("a.hfl")

    def test_without_a_pause_nothing_changes(self):
        self.write("a", LARGE)
        self.assert_same(self.hufflane("--flush-timeout=1", "-c", "a").stdout, ARCHIVE)
        for timeout in "0", "1000000":
            self.hufflane("--flush-timeout", timeout, "-fo", "b", input=LARGE)
            self.assert_same(Path("b").read_bytes(), ARCHIVE)
        self.assert_same(self.hufflane("-d", "--flush-timeout=1", input=ARCHIVE).stdout, LARGE)
