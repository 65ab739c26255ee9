"""Nothing is lost when a system call fails, a signal comes or a file changes."""
import os
import re
import resource
import signal
from subprocess import DEVNULL

from harness import (CHUNK, HUFFLANE, LARGE, NOBODY, PIPE, SMALL, TIMEOUT, ProgramTest, compressed, flipped,
                     mode_of, needs_root)

ARCHIVE = compressed(LARGE)
BOTH_WAYS = {"-z": LARGE, "-d": ARCHIVE}


class Failures(ProgramTest):
    def check_both_ways(self, says, *flags, **options):
        """A failed -f --rm leaves the source and the old target."""
        for direction, content in BOTH_WAYS.items():
            for threads in "-T1", "-T3":
                self.write("source", content)
                self.write("target", b"old")
                self.hufflane(direction, threads, *flags, "-f", "--rm", "source", "-o", "target",
                              status=1, says=says, **options)
                self.assert_files({"source": content, "target": b"old"})

    def test_a_read_error_is_not_the_end(self):
        for after in 0, CHUNK:
            self.check_both_ways("source: cannot read: (Input/output|I/O) error", fault="read", after=after)
        for direction, content in BOTH_WAYS.items():
            self.hufflane(direction, input=content, fault="read", after=CHUNK, status=1,
                          says="standard input: cannot read")

    def test_a_file_that_shrinks_is_a_failure(self):
        """The archives are cut between two frames, where what is left is valid."""
        cases = ("-z", 2 * LARGE, CHUNK), ("-d", 3 * ARCHIVE, 2 * len(ARCHIVE)), ("-dcf", LARGE, 2 * CHUNK)
        for flags, content, size in cases:
            for operand, threads in ("a", "-T1"), ("-", "-T1"), ("a", "-T2"):
                self.write("a", content)
                target = "-c" if "c" in flags else "-ob"
                process = self.start_and_stop_midway(flags, threads, operand, target,
                                                     stdin=self.enter(open("a", "rb")), stdout=DEVNULL)
                os.truncate("a", size)
                self.resume(process, 1, "cannot read: it shrank")
                self.assertEqual(os.listdir(), ["a"])

    def test_no_action_takes_an_early_end_for_the_end(self):
        self.write("a", 3 * ARCHIVE)
        for flags in "--analyze", "-b", "-lv", "-t", "-t --salvage", "-t --verify", "--filelist":
            self.hufflane("-T1", *flags.split(), "a", fault="early-end", after=CHUNK, status=1, says="shrank")
        cut = self.hufflane("-cT1", "a", fault="early-end", after=CHUNK, status=1, says="shrank").stdout
        self.hufflane("-t", input=cut, status=1, says="truncated")

    def test_a_full_disk(self):
        for after in 0, CHUNK:
            self.check_both_ways("target: cannot write: No space left", fault="write", after=after)

    def test_an_error_that_appears_only_at_close(self):
        self.check_both_ways("target: cannot close: (Disk q|Q)uota exceeded", fault="close")
        self.hufflane("source", fault="close", status=1, says="cannot close")
        self.hufflane("-c", "source", fault="close", status=1, says="standard output: cannot close")
        self.assertFalse(os.path.exists("source.hfl"))

    def test_a_failed_sync(self):
        self.check_both_ways("target: cannot sync: ", fault="sync-file")

    def test_a_failed_rename(self):
        self.check_both_ways("target: cannot create", fault="rename")

    def test_a_limit_on_file_size(self):
        self.check_both_ways("File too large",
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (CHUNK,) * 2))

    def test_a_limit_on_output(self):
        self.check_both_ways("source: .* limit of 1048576 bytes", "--max-output=1MiB")
        self.assert_same(self.hufflane("-d", f"--max-output={len(LARGE)}", input=ARCHIVE).stdout, LARGE)
        cut = self.hufflane("-d", f"--max-output={len(LARGE) - 1}", input=ARCHIVE, status=1, says="limit")
        self.assertLess(len(cut.stdout), len(LARGE))

    def test_verify_catches_a_wrong_bit_on_the_disk(self):
        self.check_both_ways(r"source: verification with \w+ failed", "--verify", fault="flip", after=CHUNK)

    def test_interrupted_and_partial_calls_are_no_failure(self):
        for direction, result in ("-z", ARCHIVE), ("-d", LARGE):
            self.write("source", BOTH_WAYS[direction])
            self.assert_same(self.hufflane(direction, "-c", "source", fault="stutter").stdout, result)
            piped = self.hufflane(direction, input=BOTH_WAYS[direction], fault="stutter")
            self.assert_same(piped.stdout, result)

    def test_full_standard_output(self):
        self.write("a.hfl", ARCHIVE)
        with open("/dev/full", "wb") as full:
            for flag in "-c", "-dc", "-l", "--help":
                self.hufflane(flag, "a.hfl", stdout=full, status=1, says="standard output: cannot write")

    def test_closed_standard_descriptors(self):
        self.write("a", SMALL)
        self.hufflane("-c", "a", preexec_fn=lambda: os.close(1), status=1, says="output: cannot write")
        self.hufflane("-o", "/dev/stdout", "a", preexec_fn=lambda: os.close(1), status=1, says="/dev/stdout")
        self.hufflane("-o", "b", preexec_fn=lambda: os.close(0), status=1, says="standard input: cannot read")
        self.hufflane("-v", "a", preexec_fn=lambda: os.closerange(0, 3))
        self.assert_files({"a": SMALL, "a.hfl": compressed(SMALL)})

    def test_a_closed_input_under_any_name_replaces_nothing(self):
        def as_nohup_does():
            os.dup2(os.open("/dev/null", os.O_WRONLY), 0)

        self.write("old", b"old")
        os.symlink("/dev/stdin", "link")
        for close in lambda: os.close(0), as_nohup_does:
            for name in "-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0", "link":
                for flags in "-fo old", "-dcf", "-rc", "--analyze":
                    self.hufflane(*flags.split(), name, preexec_fn=close, status=1, says="it is closed")
        for flags in "-fo old", "-rl":
            self.hufflane(*flags.split(), "/dev/stdout", preexec_fn=lambda: os.close(1), status=1,
                          says="/dev/stdout: cannot read: it is closed")
        os.remove("link")
        self.assert_files({"old": b"old"})
        self.hufflane("-f", "/dev/null", "-o", "old", preexec_fn=lambda: os.close(0))
        self.assert_files({"old": compressed(b"")})


class InPlace(ProgramTest):
    """The output cannot be a temporary file that is renamed."""

    warning = "^hufflane: a.hfl: warning: .*old target is not protected.*\n$"

    def setUp(self):
        super().setUp()
        self.write("a", LARGE)

    def test_without_rename_a_new_file_needs_no_force(self):
        os.chmod("a", 0o640)
        os.utime("a", (1000, 1000))
        calls = self.hufflane("--rm", "--verify", "a", fault="no-rename,trace", says="remove").stderr.split()
        self.assertEqual(calls[-5:], ["sync-file", "close", "sync-file", "sync-folder", "remove"])
        self.assert_files({"a.hfl": ARCHIVE})
        self.assertEqual((mode_of("a.hfl"), os.stat("a.hfl").st_mtime), (0o640, 1000))

    def test_an_unnamed_file_that_cannot_be_linked_is_copied(self):
        self.hufflane("--rm", "--verify", "a", fault="refuse-link")
        self.assert_files({"a.hfl": ARCHIVE})

    def test_without_rename_overwriting_needs_force_and_warns(self):
        self.write("a.hfl", LARGE)
        self.hufflane("a", fault="no-rename", status=1, says="already exists")
        self.hufflane("-f", "--max-output=1M", "a", fault="no-rename", status=1, says="limit")
        self.assert_files({"a": LARGE, "a.hfl": LARGE})
        self.hufflane("-f", "a", fault="no-rename", says=self.warning)
        self.assert_files({"a": LARGE, "a.hfl": ARCHIVE})

    def test_without_rename_a_link_is_not_followed(self):
        self.write("other", b"precious")
        os.symlink("other", "a.hfl")
        self.hufflane("-f", "a", fault="no-rename", status=1, says="a.hfl: cannot create")
        self.assert_file("other", b"precious")

    def test_a_failed_copy_leaves_no_file(self):
        midway = len(ARCHIVE) + CHUNK
        for fault, message in ("write", "cannot write"), ("flip", "verification failed"):
            self.hufflane("--rm", "--verify", "a", fault="no-rename," + fault, after=midway, status=1,
                          says=message)
            self.assert_files({"a": LARGE})

    def prepare_a_closed_folder(self, owner, mode):
        os.chmod(".", 0o755)
        self.write("a.hfl", b"old" * CHUNK)
        os.chown("a.hfl", owner, owner)
        os.chmod("a.hfl", mode)

    @needs_root
    def test_only_the_target_is_writable(self):
        self.prepare_a_closed_folder(0, 0o666)
        self.as_nobody("a", status=1, says="already exists")
        self.as_nobody("a", "-o", "b", status=1, says="b: cannot create: Permission denied")
        self.as_nobody("-dfo", "a.hfl", input=flipped(ARCHIVE, 100), status=1, says="offset 0")
        self.as_nobody("-df", "--salvage", "a", "-o", "a.hfl", status=1, says="recovered 0")
        self.assert_files({"a": LARGE, "a.hfl": b"old" * CHUNK})
        self.as_nobody("-f", "--verify", "a", says=self.warning)
        self.assert_files({"a": LARGE, "a.hfl": ARCHIVE})
        self.as_nobody("-qdfo", "a.hfl", input=compressed(b""))
        self.assert_files({"a": LARGE, "a.hfl": b""})

    @needs_root
    def test_a_private_source_goes_only_into_a_target_that_can_be_private(self):
        os.chown("a", NOBODY, NOBODY)
        os.chmod("a", 0o600)
        self.prepare_a_closed_folder(0, 0o666)
        self.as_nobody("-f", "a", status=1, says="more people can read it")
        self.assert_file("a.hfl", b"old" * CHUNK)
        for owner, mode, final_mode in (0, 0o622, 0o622), (NOBODY, 0o666, 0o600):
            self.prepare_a_closed_folder(owner, mode)
            self.as_nobody("-f", "a", says=self.warning)
            self.assert_file("a.hfl", ARCHIVE)
            self.assertEqual(mode_of("a.hfl"), final_mode)


class Removal(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a", LARGE)

    def test_the_source_goes_last(self):
        for fault, for_its_link in ("trace", ["sync-file"]), ("trace,no-link", []):
            self.write("a", LARGE)
            calls = self.hufflane("-f", "--rm", "a", fault=fault, says="remove").stderr.split()
            self.assertEqual([call for call in calls if not call.startswith("read")],
                             ["sync-file", "close", "rename", *for_its_link, "sync-folder", "remove"])
            self.assert_files({"a.hfl": ARCHIVE})

    def test_late_failures_keep_both_files(self):
        for fault, message in ("sync-folder", "cannot sync its folder"), ("remove", "a: cannot remove"):
            self.hufflane("-f", "--rm", "a", fault=fault, status=1, says=message)
            self.assert_files({"a": LARGE, "a.hfl": ARCHIVE})

    @needs_root
    def test_a_folder_that_cannot_be_listed_is_synced_with_its_file_system(self):
        os.chmod(".", 0o733)
        self.as_nobody("--rm", "a", fault="sync-all", status=1, says="cannot sync its folder")
        self.assert_files({"a": LARGE, "a.hfl": ARCHIVE})
        self.as_nobody("-f", "--rm", "a", fault="trace,no-link", says="rename\nsync-all\nremove")
        self.as_nobody("-d", "--rm", "a.hfl", "--output-dir-flat=new")
        self.assert_files({"new/a": LARGE})

    def test_a_source_that_ends_early_is_kept(self):
        self.hufflane("--rm", "-T1", "a", fault="early-end", after=CHUNK, status=1, says="a: .* shrank")
        self.assert_files({"a": LARGE})
        with open("hole", "wb") as like_a_file_in_sys:
            like_a_file_in_sys.truncate(4096)
        self.hufflane("--rm", "hole", fault="early-end", status=1, says="hole: kept")

    def test_only_a_whole_result_in_a_file_removes_the_source(self):
        self.write("a.hfl", ARCHIVE)
        for flags in "-c", "-t", "-dc", "-d -o -", "-d --range=0:9 -fo a", "-df --salvage":
            self.hufflane("--rm", *flags.split(), "a.hfl", says="a.hfl: kept")
        self.hufflane("--rm", "-l", "a.hfl")
        self.hufflane("--rm", "-qt", "a.hfl")
        self.assert_files({"a": LARGE, "a.hfl": ARCHIVE})

    def test_a_partial_decode_removes_and_replaces_nothing(self):
        for damaged in ARCHIVE[:-1], flipped(ARCHIVE, len(ARCHIVE) - 2000), ARCHIVE + b"garbage":
            self.write("a.hfl", damaged)
            self.hufflane("-df", "--rm", "a.hfl", status=1)
            self.assert_files({"a": LARGE, "a.hfl": damaged})

    def test_a_link_is_removed_only_with_force(self):
        os.symlink("a", "link")
        self.hufflane("--rm", "link", says="link: kept: it is a symbolic link")
        with open("a", "rb") as source:
            self.hufflane("--rm", "-f", "link", stdin=source, says="link: kept")  # as /dev/stdin would be
        self.hufflane("--rm", "-f", "link")
        self.assert_files({"a": LARGE, "link.hfl": ARCHIVE})

    def test_a_source_that_changed_meanwhile_is_kept(self):
        def overwrite(mode):
            with open("a", mode) as source:
                source.write(b"news")

        def replace():
            self.write("b", LARGE)
            os.utime("b", (0, 0))
            os.replace("b", "a")

        for change in replace, lambda: overwrite("r+b"), lambda: overwrite("ab"):
            os.utime("a", (0, 0))
            process = self.start_and_stop_midway("-f", "--rm", "a")
            change()
            self.resume(process, 1, "a: kept: it changed")
            self.assertTrue(os.path.exists("a"))

    def test_a_change_is_a_warning_without_rm(self):
        for seconds, (operand, name) in enumerate([("a", "a"), ("-", "standard input")]):
            process = self.start_and_stop_midway(operand, "-fo", "b", stdin=self.enter(open("a", "rb")))
            os.utime("a", (seconds, seconds))
            self.resume(process, 0, name + ": warning: it changed")

    def test_a_target_that_appeared_meanwhile_is_kept(self):
        process = self.start_and_stop_midway("--rm", "a")
        self.write("a.hfl", b"another's")
        self.resume(process, 1, "a.hfl: already exists")
        self.assert_files({"a": LARGE, "a.hfl": b"another's"})

    def test_verify_uses_another_kernel_set(self):
        self.hufflane("-v", "--verify", "--rm", "--kernel=scalar", "a",
                      says=r"verified with (?!scalar)\w+\n")
        self.assert_files({"a.hfl": ARCHIVE})
        used = re.search(r"(\w+)\S* .*selected", self.hufflane("--kernels").stdout.decode())[1]
        self.hufflane("-dv", "--verify", "--rm", "a.hfl", says=f"verified with (?!{used})")
        self.assert_files({"a": LARGE})
        self.assert_same(self.hufflane("-v", "--verify", input=LARGE, says="verified with").stdout, ARCHIVE)
        self.assert_same(self.hufflane("-c", "--verify", "-", "a").stdout, compressed(b"") + ARCHIVE)


class Signals(ProgramTest):
    def interrupt(self, number, disposition, *arguments):
        process = self.start_and_stop_midway(*arguments, fault="no-link",
                                             preexec_fn=lambda: signal.signal(number, disposition))
        process.send_signal(number)
        process.send_signal(signal.SIGCONT)
        return process.wait(TIMEOUT)

    def test_a_signal_leaves_no_partial_file(self):
        for direction, content in BOTH_WAYS.items():
            self.write("source", content)
            self.write("folder/target", b"old")
            for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1:
                arguments = direction, "-T2", "-f", "--rm", "source", "-o", "folder/target"
                self.assertEqual(self.interrupt(number, signal.SIG_DFL, *arguments), -number)
                self.assert_files({"source": content, "folder/target": b"old"})

    def test_not_even_kill_leaves_an_unnamed_file(self):
        try:
            os.close(os.open(".", os.O_TMPFILE | os.O_RDWR))
        except OSError:
            self.skipTest("this file system has no unnamed files")
        self.write("a", LARGE)
        process = self.start_and_stop_midway("--rm", "a")
        process.kill()
        process.wait(TIMEOUT)
        self.assert_files({"a": LARGE})

    def test_nohup_is_respected(self):
        self.write("a", LARGE)
        self.assertEqual(self.interrupt(signal.SIGHUP, signal.SIG_IGN, "a"), 0)
        self.assert_files({"a": LARGE, "a.hfl": ARCHIVE})

    def test_a_reader_that_leaves_ends_it_quietly(self):
        self.write("a.hfl", ARCHIVE)
        for threads in "-T1", "-T4":
            process = self.start([HUFFLANE, "-dc", threads, "a.hfl"], stdout=PIPE, stderr=PIPE)
            process.stdout.read(CHUNK + 1)
            process.stdout.close()
            self.assertEqual((process.wait(TIMEOUT), process.stderr.read()), (-signal.SIGPIPE, b""))
