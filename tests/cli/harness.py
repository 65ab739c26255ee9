"""What the tests of the hufflane program share. CTest names the programs in the environment."""
import functools
import os
import re
import shutil
import signal
import stat
import subprocess
import tempfile
import unittest
from pathlib import Path

HUFFLANE = os.environ["HUFFLANE"]
FAULTY = os.environ["HUFFLANE_FAULTY"]
CORPUS_CAT = os.environ["CORPUS_CAT"]
ROOT = Path(__file__).resolve().parents[2]
CHUNK = 1 << 20
TIMEOUT = 120
PIPE = subprocess.PIPE
NOBODY = 65534

# A sanitizer's report must not pass for the program's own exit status 1.
for sanitizer in "ASAN_OPTIONS", "UBSAN_OPTIONS":
    os.environ[sanitizer] = os.environ.get(sanitizer, "") + ":exitcode=99"
os.environ.pop("HUFFLANE_KERNEL", None)
# The fastest level, whose chunks have the size CHUNK.
os.environ["HUFFLANE_LEVEL"] = "1"
os.umask(0o022)


@functools.lru_cache(maxsize=None)
def generated(kind, size):
    return subprocess.check_output([CORPUS_CAT, kind, str(size), "1"])


@functools.lru_cache(maxsize=None)
def compressed(content):
    return subprocess.check_output([HUFFLANE], input=content)


def flipped(data, offset):
    return data[:offset] + bytes([data[offset] ^ 0x10]) + data[offset + 1:]


def mode_of(name):
    return stat.S_IMODE(os.stat(name).st_mode)


def recipes_under(heading):
    """The blocks of shell code in a section of the manual."""
    section = (ROOT / "docs/command-line.md").read_text().split(f"# {heading}\n")[1].split("\n#")[0]
    return re.findall(r"(?:^    .*\n)+", section, re.MULTILINE)


needs_root = unittest.skipUnless(os.geteuid() == 0, "only root can act as another user")


def needs(tool):
    return unittest.skipUnless(shutil.which(tool), f"{tool} is not installed")


SMALL = generated("prose", 5000)
LARGE = generated("prose", 3 * CHUNK + 12345)


class ProgramTest(unittest.TestCase):
    """Runs each test in an empty folder of its own."""

    parent_folder = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="hufflane-test-", dir=self.parent_folder)
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def write(self, name, content):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content)

    def hufflane(self, *arguments, status=0, says=None, fault=None, after=0, env=None, **options):
        """Checks the exit status, and that standard error has `says` or, on plain success, nothing."""
        if "stdin" not in options:
            options.setdefault("input", b"")
        options.setdefault("stdout", PIPE)
        env = {**os.environ, **(env or {}), "FAULT": fault or "", "FAULT_AFTER": str(after)}
        result = subprocess.run([FAULTY if fault else HUFFLANE, *arguments], stderr=PIPE, env=env,
                                timeout=TIMEOUT, **options)
        result.stderr = result.stderr.decode()
        self.assertEqual(result.returncode, status, f"{arguments}: {result.stderr}")
        if says:
            self.assertRegex(result.stderr, says)
        else:
            self.assertEqual(result.stderr != "", status > 0, result.stderr)
        return result

    def as_nobody(self, *arguments, **options):
        """Runs a copy of the program, since the build folder may be closed to other users."""
        with tempfile.TemporaryDirectory(prefix="hufflane-test-") as folder:
            os.chmod(folder, 0o755)
            program = shutil.copy(FAULTY if options.get("fault") else HUFFLANE, folder)
            return self.hufflane(*arguments, executable=program, user=NOBODY, group=NOBODY, extra_groups=[],
                                 **options)

    def start(self, command, **options):
        process = self.enter(subprocess.Popen(command, **options))
        self.addCleanup(process.kill)
        return process

    def enter(self, context):
        self.addCleanup(context.__exit__, None, None, None)
        return context.__enter__()

    def start_and_stop_midway(self, *arguments, fault="", **options):
        """Returns the process, stopped with part of its output written."""
        process = self.start([FAULTY, *arguments], stderr=PIPE,
                             env={**os.environ, "FAULT": "stop," + fault, "FAULT_AFTER": "1000"}, **options)
        self.assertTrue(os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1]))
        return process

    def resume(self, process, status, says):
        process.send_signal(signal.SIGCONT)
        errors = process.communicate(timeout=TIMEOUT)[1].decode()
        self.assertRegex(errors, says)
        self.assertEqual(process.returncode, status, errors)

    def assert_same(self, actual, expected):
        self.assertEqual(len(actual), len(expected))
        self.assertTrue(actual == expected, "the bytes differ")

    def assert_file(self, name, content):
        self.assert_same(Path(name).read_bytes(), content)

    def assert_files(self, expected):
        """The folder holds these files and nothing else, not even a temporary file."""
        found = [os.path.relpath(os.path.join(folder, name))
                 for folder, _, names in os.walk(".") for name in names]
        self.assertEqual(sorted(found), sorted(expected))
        for name, content in expected.items():
            self.assert_file(name, content)
