"""The progress line, and compressed data on a terminal."""
import fcntl
import os
import pty
import select
import struct
import termios
import time
import tty

from harness import CHUNK, HUFFLANE, LARGE, PIPE, SMALL, TIMEOUT, ProgramTest, compressed

COLUMNS = 60
ERASE = "\033[K"


class Terminal(ProgramTest):
    def setUp(self):
        super().setUp()
        self.screen, self.terminal = pty.openpty()
        self.addCleanup(os.close, self.screen)
        self.addCleanup(os.close, self.terminal)
        tty.setraw(self.terminal)
        fcntl.ioctl(self.terminal, termios.TIOCSWINSZ, struct.pack("HHHH", 24, COLUMNS, 0, 0))

    def shown(self):
        end = b"end of the test"
        os.write(self.terminal, end)
        text = b""
        while not text.endswith(end) and select.select([self.screen], [], [], TIMEOUT)[0]:
            text += os.read(self.screen, 4096)
        return text[:-len(end)]

    def run_slowly(self, *arguments, stderr):
        """Keeps the program waiting on a full pipe until a progress line is due."""
        process = self.start([HUFFLANE, *arguments], stdout=PIPE, stderr=stderr)
        process.stdout.read(1)
        time.sleep(0.2)
        messages = process.communicate(timeout=TIMEOUT)[1]
        self.assertEqual(process.returncode, 0)
        return messages

    def test_compressed_data_needs_force(self):
        self.hufflane(input=b"x", stdout=self.terminal, status=1, says="not written to a terminal")
        self.hufflane("-o", os.ttyname(self.terminal), status=1, says="not written to a terminal")
        for flag in "-d", "-t", "-l":
            self.hufflane(flag, stdin=self.terminal, status=1, says="not read from a terminal")
        self.assertEqual(self.shown(), b"")
        self.hufflane("-f", input=b"x", stdout=self.terminal)
        self.assertEqual(self.shown(), compressed(b"x"))

    def test_content_needs_no_force(self):
        self.hufflane("-d", input=compressed(SMALL[:500]), stdout=self.terminal)
        self.assertEqual(self.shown(), SMALL[:500])

    def test_progress_fits_the_line_and_is_erased(self):
        name = "long" * 30 + "\033name"
        self.write(name, LARGE)
        self.run_slowly("-c", name, stderr=self.terminal)
        *lines, last = self.shown().decode().split("\r")[1:]
        self.assertEqual(last, ERASE)
        self.assertRegex(lines[0], r"\\x1bname  [\d.]+% of 3\.0 MiB  [\d.]+ MB/s  \d+:\d\d left")
        self.assertLess(max(map(len, lines)) - len(ERASE), COLUMNS)

    def test_no_progress_when_redirected_or_quiet(self):
        self.write("a", LARGE)
        self.assertEqual(self.run_slowly("-c", "a", stderr=PIPE), b"")
        for flag in "-q", "--no-progress":
            self.run_slowly(flag, "-c", "a", stderr=self.terminal)
        self.assertEqual(self.shown(), b"")

    def test_decompressing_into_a_pipe_shows_progress_only_when_verbose(self):
        self.write("a.hfl", compressed(bytes(4 * CHUNK)))
        self.run_slowly("-dc", "a.hfl", stderr=self.terminal)
        self.assertEqual(self.shown(), b"")
        self.run_slowly("-dcv", "a.hfl", stderr=self.terminal)
        self.assertIn(b" left", self.shown())
