"""What the tests of the Python package share. CTest names the programs and folders in the environment."""
import functools
import importlib.util
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import hufflane

ROOT = Path(__file__).resolve().parents[2]
CHUNK = 1 << 20
EXIT_SKIPPED = 77
# Values of hfl_status. A changed byte may break the structure before it reaches a checksum.
OUTPUT_LIMIT, NOT_HUFFLANE, TRUNCATED, CORRUPT, TRAILING_DATA = [4], [10], [12], [13, 14], [16]


def require(*modules, programs=(), files=()):
    """Ends the run if something is missing: as a failure under HUFFLANE_REQUIRE_BINDINGS, else as skipped."""
    missing = [name for name in modules if importlib.util.find_spec(name) is None]
    missing += [name for name in programs if shutil.which(name) is None]
    missing += [str(path) for path in files if not path.exists()]
    if missing:
        print("missing:", ", ".join(missing), file=sys.stderr)
        sys.exit(1 if os.environ["REQUIRED"] == "1" else EXIT_SKIPPED)


@functools.lru_cache(maxsize=None)
def corpus(name, size):
    return subprocess.run([os.environ["CORPUS_CAT"], name, str(size)], capture_output=True, check=True).stdout


def program(*arguments, input):
    return subprocess.check_output([os.environ["HUFFLANE"], *arguments], input=input)


def run(*command, **options):
    """Returns the standard output. A failure shows all that the command printed."""
    try:
        return subprocess.check_output(command, stderr=subprocess.PIPE, text=True, timeout=900, **options)
    except subprocess.CalledProcessError as error:
        error.add_note(error.stdout + error.stderr)
        raise


def flipped(data, offset):
    return data[:offset] + bytes([data[offset] ^ 0x10]) + data[offset + 1:]


def forged(frames):
    """Frames of about 60 bytes with valid headers, each of which claims 8 MiB of content."""
    frame = bytearray(hufflane.compress(bytes(1000)))
    frame[7:10] = (8 * CHUNK).to_bytes(3, "little")
    check_of = runpy.run_path(ROOT / "tests/format/decoder.py")["check_of"]
    frame[44:48] = check_of(bytes(frame[4:44])).to_bytes(4, "little")
    return bytes(frame) * frames


def pieces(data, size):
    return [data[start:start + size] for start in range(0, len(data), size)]


SMALL = corpus("tale.txt", 5000)
LARGE = corpus("tale.txt", 3 * CHUNK + 12345)
CODED = hufflane.compress(LARGE, 1)
# Where each chunk of CODED starts. The sum counts a header of 48 bytes and the body size that it states.
STARTS = [0]
for _ in range(3):
    STARTS.append(STARTS[-1] + 48 + int.from_bytes(CODED[STARTS[-1] + 10:][:3], "little"))


class Case(unittest.TestCase):
    """Runs each test in an empty folder of its own."""

    def setUp(self):
        folder = self.enterContext(tempfile.TemporaryDirectory(prefix="hufflane-test-"))
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder)

    def assert_same(self, actual, expected):
        """assertEqual would spend minutes on the difference between two large values."""
        self.assertEqual(len(actual), len(expected))
        self.assertTrue(actual == expected, "the contents differ")

    def assert_damage(self, statuses, function, *arguments, **options):
        with self.assertRaises(hufflane.HufflaneError) as caught:
            function(*arguments, **options)
        self.assertIn(caught.exception.status, statuses, caught.exception)
        return caught.exception
