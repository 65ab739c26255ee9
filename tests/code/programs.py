"""Runs the programs that CTest names in the environment."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Optional, Union

ROOT = Path(__file__).resolve().parents[2]
Text = Union[str, bytes]

# A sanitizer's report must not pass for the program's own exit status 1.
for sanitizer in "ASAN_OPTIONS", "UBSAN_OPTIONS":
    os.environ[sanitizer] = os.environ.get(sanitizer, "") + ":exitcode=99"
os.environ["HUFFLANE_LEVEL"] = "1"


def as_bytes(text: Text) -> bytes:
    return text.encode() if isinstance(text, str) else text


def corpus(*arguments: str) -> bytes:
    return subprocess.check_output([os.environ["CORPUS_CAT"], *arguments], stderr=subprocess.DEVNULL)


class ProgramTest(unittest.TestCase):
    program = os.environ["HUFFLANE_CODE"]

    def file(self, content: Text, name: str = "table") -> str:
        folder = tempfile.TemporaryDirectory(prefix="hufflane-test-")
        self.addCleanup(folder.cleanup)
        path = Path(folder.name, name)
        path.write_bytes(as_bytes(content))
        return str(path)

    def output(self, *arguments: str, stdin: Text = b"", status: int = 0,
               says: Optional[str] = None) -> bytes:
        """Checks the exit status, and that standard error has `says` or else nothing."""
        result = subprocess.run([self.program, *arguments], input=as_bytes(stdin), capture_output=True,
                                timeout=120)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertRegex(result.stderr.decode(), says or r"\A\Z")
        return result.stdout

    def refused(self, says: str, *arguments: str, stdin: Text = b"", status: int = 1) -> None:
        self.assertEqual(self.output(*arguments, stdin=stdin, status=status, says=says), b"")

    def build(self, table: Text, *options: str, says: Optional[str] = None) -> Any:
        return json.loads(self.output("build", "--json", *options, "-", stdin=table, says=says))
