"""Names, folders, links, special files and attributes."""
import os
import re
import shutil
import stat
import subprocess
import unittest

from harness import CHUNK, HUFFLANE, LARGE, PIPE, SMALL, TIMEOUT, ProgramTest, compressed

ARCHIVE = compressed(SMALL)
NOBODY = 65534


def mode_of(name):
    return stat.S_IMODE(os.stat(name).st_mode)


class Names(ProgramTest):
    def test_round_trip_keeps_the_source(self):
        for content in b"", b"x", LARGE, bytes(2 * CHUNK), bytes(CHUNK) + SMALL:
            self.write("a", content)
            self.hufflane("-f", "a")
            self.assert_files({"a": content, "a.hfl": compressed(content)})
            os.remove("a")
            self.hufflane("-d", "a.hfl")
            self.assert_files({"a": content, "a.hfl": compressed(content)})

    def test_odd_names(self):
        longest = "n" * (os.pathconf(".", "PC_NAME_MAX") - len(".hfl"))
        for name in "two words", "new\nline", os.fsdecode(b"\xff\xfe"), "%s%n", ".hfl", "中文", longest:
            self.write(name, SMALL)
            self.hufflane("--rm", name)
            self.assert_files({name + ".hfl": ARCHIVE})
            self.hufflane("-d", "--rm", name + ".hfl")
            self.assert_files({name: SMALL})
            os.remove(name)

    def test_a_name_with_no_room_for_the_suffix(self):
        name = "n" * os.pathconf(".", "PC_NAME_MAX")
        self.write(name, SMALL)
        self.hufflane("--rm", name, status=1, says="File name too long")
        self.hufflane("--rm", name, "-o", "short")
        self.hufflane("-d", "--rm", "short", "-o", name)
        self.assert_files({name: SMALL})

    def test_the_longest_path(self):
        folder = "/".join(["d" * 203] * 20)
        name = folder + "/" + "n" * (os.pathconf(".", "PC_PATH_MAX") - len(folder) - len("/.hfl") - 1)
        self.addCleanup(subprocess.run, ["rm", "-r", "d" * 203])
        self.write(name, SMALL)
        self.hufflane(name)
        self.assert_file(name + ".hfl", ARCHIVE)

    def test_names_in_messages_are_escaped(self):
        name = "é\033[2J\n\\\u202e".encode() + b"\xff"
        self.hufflane(name, status=1, says=re.escape(r"hufflane: é\x1b[2J\n\\\xe2\x80\xae\xff: cannot open"))

    def test_suffixes(self):
        files = {"a.hfl": ARCHIVE, "b": ARCHIVE, "c/.hfl": ARCHIVE}
        for name, content in files.items():
            self.write(name, content)
        self.hufflane("a.hfl", status=1, says="already ends in .hfl")
        self.hufflane("-df", "b", status=1, says="b: does not end in .hfl")
        self.hufflane("-df", "c/.hfl", status=1, says="does not end in .hfl")
        self.hufflane("-f", "a.hfl")
        self.assert_files({**files, "a.hfl.hfl": compressed(ARCHIVE)})

    def test_goes_on_after_a_bad_file(self):
        self.write("a", SMALL)
        self.write("folder/b", SMALL)
        self.hufflane("--rm", "missing", "folder", "a", status=1,
                      says="missing: cannot open.*\n.*folder: is a dir")
        self.write("cut.hfl", ARCHIVE[:-1])
        self.hufflane("-d", "--rm", "cut.hfl", "a.hfl", status=1, says="cut.hfl: ")
        self.assert_files({"a": SMALL, "folder/b": SMALL, "cut.hfl": ARCHIVE[:-1]})

    def test_recursion_takes_regular_files_and_follows_no_link(self):
        self.write("outside/x", SMALL)
        self.write("tree/a", SMALL)
        self.write("tree/deep/er/.b", b"")
        self.write("tree/old.hfl", ARCHIVE)
        os.symlink("../outside", "tree/link")
        os.mkfifo("tree/fifo")
        self.hufflane("-r", "--rm", "tree/", says="tree/fifo: skipped.*\n.*tree/link: skipped")
        os.remove("tree/fifo")
        self.write("tree/plain", SMALL)
        untouched = {"outside/x": SMALL, "tree/plain": SMALL}
        self.assert_files({**untouched, "tree/a.hfl": ARCHIVE, "tree/deep/er/.b.hfl": compressed(b""),
                           "tree/old.hfl": ARCHIVE})
        self.hufflane("-rt", "tree")
        self.hufflane("-rd", "--rm", "tree")
        self.assert_files({**untouched, "tree/a": SMALL, "tree/deep/er/.b": b"", "tree/old": SMALL})


class Targets(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a", SMALL)

    def test_overwriting_needs_force(self):
        self.write("a.hfl", b"old")
        self.hufflane("--rm", "a", status=1, says="a.hfl: already exists")
        self.assert_files({"a": SMALL, "a.hfl": b"old"})
        self.hufflane("-f", "a")
        self.assert_files({"a": SMALL, "a.hfl": ARCHIVE})

    def test_a_link_as_target_is_replaced_and_not_followed(self):
        os.symlink("other", "a.hfl")
        self.hufflane("a", status=1, says="already exists")
        self.write("other", b"precious")
        self.hufflane("-f", "a")
        self.assert_files({"a": SMALL, "a.hfl": ARCHIVE, "other": b"precious"})

    def test_the_output_is_never_the_input(self):
        os.link("a", "hard")
        os.symlink("a", "soft")
        refused = {"status": 1, "says": "same file as the input"}
        for source, target in ("a", "a"), ("a", "./a"), ("a", "hard"), ("a", "soft"), ("soft", "a"):
            self.hufflane("-f", "--rm", source, "-o", target, **refused)
        with open("a", "ab") as appended, open("a", "rb") as source:
            self.hufflane("-cf", "a", stdout=appended, **refused)
            self.hufflane("-f", "-o", "a", stdin=source, **refused)
        self.assert_files({"a": SMALL, "hard": SMALL, "soft": SMALL})

    def test_targets_that_cannot_be_files(self):
        os.mkdir("folder")
        self.hufflane("-f", "--rm", "a", "-o", "folder", status=1, says="folder: is a directory")
        self.hufflane("-f", "--rm", "a", "-o", "missing/b", status=1, says="missing/b: cannot create")
        self.assert_files({"a": SMALL})

    def test_a_link_to_redirected_standard_output_is_written_through(self):
        os.symlink("/proc/self/fd/1", "stdout")
        with open("b", "wb") as redirected:
            self.hufflane("-f", "a", "-o", "stdout", stdout=redirected)
        self.assertTrue(os.path.islink("stdout"))
        self.assert_file("b", ARCHIVE)

    def test_a_fifo_as_output_stays_as_it_is(self):
        os.mkfifo("fifo", 0o600)
        reader = self.start(["cat", "fifo"], stdout=PIPE)
        self.hufflane("-f", "--rm", "a", "-o", "fifo", says="a: kept")
        self.assert_same(reader.communicate(timeout=TIMEOUT)[0], ARCHIVE)
        self.assertEqual(os.stat("fifo").st_mode, stat.S_IFIFO | 0o600)
        self.assert_file("a", SMALL)

    def test_a_fifo_as_input_is_not_removed(self):
        os.mkfifo("fifo")
        self.start(["sh", "-c", "cat a > fifo"])
        self.hufflane("-f", "--rm", "fifo", says="fifo: kept")
        self.assertTrue(stat.S_ISFIFO(os.stat("fifo").st_mode))
        self.assert_file("fifo.hfl", ARCHIVE)

    def test_a_device_stays_as_it_is(self):
        """Root could harm the real /dev/null, and gets a private one."""
        device = "/dev/null"
        if os.geteuid() == 0:
            device = "null"
            try:
                os.mknod(device, stat.S_IFCHR | 0o606, os.stat("/dev/null").st_rdev)
                open(device, "wb").close()
            except PermissionError:
                self.skipTest("devices cannot be made here")
        before = os.stat(device)
        self.hufflane("a", "-o", device)
        self.hufflane("-f", "--rm", "a", "-o", device, says="a: kept")
        self.hufflane("-f", "--rm", device, "-o", "empty.hfl", says="null: kept")
        self.assertEqual(os.stat(device)[:2], before[:2])
        self.assert_file("a", SMALL)
        self.assert_file("empty.hfl", compressed(b""))

    def test_a_file_that_claims_to_be_empty(self):
        archive = self.hufflane("-c", "/proc/version").stdout
        self.assert_file("/proc/version", self.hufflane("-d", input=archive).stdout)

    def test_runs_of_zeros_become_holes(self):
        with open("probe", "wb") as probe:
            probe.truncate(CHUNK)
        if os.stat("probe").st_blocks > 8:
            self.skipTest("this file system has no holes")
        content = bytes(4 * CHUNK) + b"x" + bytes(4 * CHUNK - 1)
        self.hufflane("-d", "-o", "image", input=compressed(content))
        self.assert_file("image", content)
        self.assertLess(os.stat("image").st_blocks * 512, 3 * CHUNK)


class Attributes(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a", SMALL)

    def test_mode_and_times_go_both_ways_whatever_the_umask(self):
        times = (1_500_000_000_123_456_789, 1_000_000_000_987_654_321)
        os.chmod("a", 0o451)
        os.utime("a", ns=times)
        for arguments, result in (["a"], "a.hfl"), (["-d", "a.hfl"], "a"):
            self.hufflane("--rm", *arguments, umask=0o077)
            self.assertEqual((mode_of(result), os.stat(result).st_atime_ns, os.stat(result).st_mtime_ns),
                             (0o451, *times))

    def test_piped_input_obeys_the_umask(self):
        for umask, mode in (0o077, 0o600), (0o027, 0o640), (0o002, 0o664):
            self.hufflane("-f", "-o", "b", input=SMALL, umask=umask)
            self.assertEqual(mode_of("b"), mode)

    def test_the_output_is_private_and_unnamed_until_complete(self):
        self.write("a", LARGE)
        self.start_and_stop_midway("a", umask=0)
        (temporary,) = set(os.listdir()) - {"a"}
        self.assertNotEqual(temporary, "a.hfl")
        self.assertEqual(mode_of(temporary), 0o600)

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_the_owner_is_carried_over(self):
        os.chown("a", NOBODY, NOBODY)
        os.chmod("a", 0o6750)
        self.hufflane("a")
        result = os.stat("a.hfl")
        self.assertEqual((result.st_uid, result.st_gid, mode_of("a.hfl")), (NOBODY, NOBODY, 0o6750))

    @unittest.skipUnless(os.geteuid() == 0, "only root can act as another user")
    def test_another_user_in_a_drop_box_grants_no_new_access(self):
        shutil.copy(HUFFLANE, "program")
        os.chmod(".", 0o733)
        os.chmod("a", 0o6774)
        self.hufflane("a", executable="./program", user=NOBODY, group=NOBODY, extra_groups=[])
        self.assertEqual((os.stat("a.hfl").st_uid, mode_of("a.hfl")), (NOBODY, 0o744))
