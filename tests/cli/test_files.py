"""Names, folders, links, special files and attributes."""
import os
import re
import stat
import subprocess

from harness import CHUNK, LARGE, PIPE, SMALL, TIMEOUT, ProgramTest, compressed

ARCHIVE = compressed(SMALL)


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
        self.hufflane("--rm", name, status=1, says="File ?name too long")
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

    def test_another_suffix(self):
        self.write("tree/a", SMALL)
        self.write("tree/old.hfl", ARCHIVE)
        self.hufflane("-rS", ".z", "--rm", "tree")
        self.hufflane("-r", "--suffix=.z", "tree")
        self.assert_files({"tree/a.z": ARCHIVE, "tree/old.hfl": ARCHIVE})
        self.hufflane("-S.z", "tree/a.z", status=1, says="already ends in .z")
        self.hufflane("-dS_x", "tree/a.z", status=1, says="does not end in _x")
        self.hufflane("-rdS.z", "--rm", "tree")
        self.assert_files({"tree/a": SMALL, "tree/old": SMALL})

    def test_two_suffixes_do_not_share_an_output(self):
        self.write("a.z", ARCHIVE)
        self.write("a.hfl", compressed(b"other"))
        self.hufflane("-dfS.z", "--rm", "a.z", "a.hfl", status=1, says="a.hfl: not written")
        self.assert_files({"a": SMALL, "a.hfl": compressed(b"other")})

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


class Selection(ProgramTest):
    def test_lists_as_people_save_them(self):
        names = ["a", "b c", "-", "dir/é"]
        for name in names:
            self.write(name, name.encode())
        expected = b"".join(compressed(name.encode()) for name in names)
        for start, separator, end in (("", "\n", "\n"), ("", "\n", ""), ("\ufeff", "\r\n", "\r\n"),
                                      ("", "\r", ""), ("\n", "\n \n", ""), ("", "\0", "\0"), ("", "\0", "")):
            text = (start + separator.join(names) + end).encode()
            self.write("list", text)
            for source in "list", "-":
                self.assert_same(self.hufflane("-c", "--filelist", source, input=text).stdout, expected)

    def test_only_nul_ends_a_name_in_a_list_that_has_one(self):
        self.write("two\nlines\r", SMALL)
        self.hufflane("--rm", "--filelist=-", input=b"two\nlines\r\0")
        self.assert_files({"two\nlines\r.hfl": ARCHIVE})

    def test_lists_keep_their_place_among_the_operands(self):
        for name in "a", "b", "tree/c":
            self.write(name, name.encode())
        self.write("list", b"missing\nb\n")
        result = self.hufflane("-rc", "--filelist=list", "a", "--filelist=none", "--filelist=-",
                               input=b"tree", status=1, says="missing: cannot open.*\n.*none: cannot open")
        self.assertEqual(self.hufflane("-d", input=result.stdout).stdout, b"batree/c")

    def test_a_space_belongs_to_the_name(self):
        self.write("a", SMALL)
        self.hufflane("--rm", "--filelist=-", input=b"a \n", status=1, says="ends in a space: No such file")
        self.assert_files({"a": SMALL})

    def test_an_empty_list_does_not_mean_standard_input(self):
        self.assertEqual(self.hufflane("--filelist=/dev/null", input=SMALL).stdout, b"")

    def test_utf16_is_not_taken_for_names_of_one_letter(self):
        self.write("a", SMALL)
        for encoding in "utf-16", "utf-16-le", "utf-16-be", "utf-32-le":
            self.hufflane("-r", "--rm", "--filelist=-", input="a.b\r\n".encode(encoding), status=1,
                          says="UTF-16")
        self.assert_files({"a": SMALL})

    def test_an_endless_list(self):
        self.hufflane("--filelist=/dev/zero", status=1, says="larger than 256 MiB")

    def test_compressed_files_can_be_left_alone(self):
        skipped = dict.fromkeys(["logs/old.log.gz", "logs/PHOTO.JPG", "b.tar.zst", "c.hfl"], b"")
        taken = "logs/new.log", "logs/.gz", "logs.gz/gz"
        for name in *skipped, *taken:
            self.write(name, b"")
        self.hufflane("-r", "--rm", "--exclude-compressed", "logs", "logs.gz", "c.hfl", "--filelist=-",
                      input=b"b.tar.zst")
        self.assert_files({**skipped, **{name + ".hfl": compressed(b"") for name in taken}})
        self.hufflane("-v", "--exclude-compressed", "b.tar.zst", says="b.tar.zst: skipped")
        self.hufflane("-d", "--exclude-compressed", "logs/new.log.hfl")
        self.assert_file("logs/new.log", b"")


class OutputFolders(ProgramTest):
    sources = {"in/a": SMALL, "in/deep/a": b"second", "in/deep/er/b": b""}

    def setUp(self):
        super().setUp()
        for name, content in self.sources.items():
            self.write(name, content)

    def test_flat_never_overwrites_an_output_of_the_same_run(self):
        outputs = {"new/out/a.hfl": ARCHIVE, "new/out/b.hfl": compressed(b"")}
        clash = {"status": 1, "says": "^hufflane: in/deep/a: not written: .* same name\n$"}
        for flags in "-r", "-rf":
            self.hufflane(flags, "in", "--output-dir-flat=new/out", **clash)
            self.assert_files({**self.sources, **outputs})
        self.hufflane("-rf", "--rm", "in", "--output-dir-flat", "new/out/", **clash)
        self.assert_files({"in/deep/a": b"second", **outputs})

    def test_a_mirror_there_and_back(self):
        self.hufflane("-r", "--rm", "in", "--output-dir-mirror=out")
        self.assert_files({f"out/{name}.hfl": compressed(content) for name, content in self.sources.items()})
        self.hufflane("-rd", "--rm", ".", "--output-dir-mirror=..", cwd="out")
        self.assert_files(self.sources)

    def test_a_mirror_stays_inside_its_folder(self):
        whole_path = os.path.abspath("in/a")
        self.hufflane("--output-dir-mirror=../../out", "../a", whole_path, "./er//b", "er/../../deep/a",
                      cwd="in/deep")
        self.assert_files({**self.sources, "out/a.hfl": ARCHIVE, f"out{whole_path}.hfl": ARCHIVE,
                           "out/er/b.hfl": compressed(b""), "out/deep/a.hfl": compressed(b"second")})
        self.hufflane("-f", "--output-dir-mirror=../../two", "../a", "a", cwd="in/deep", status=1,
                      says="same name")
        self.assert_file("two/a.hfl", ARCHIVE)

    def test_new_folders_are_synced_before_the_source_goes(self):
        calls = self.hufflane("--rm", "in/a", "--output-dir-mirror=out", fault="trace", says="remove").stderr
        self.assertEqual(calls.partition("remove")[0].count("sync-folder"), 3)

    def test_a_folder_that_cannot_be_made(self):
        self.hufflane("--rm", "in/a", "--output-dir-flat=in/deep/a/out", status=1, says="Not a directory")
        self.assert_files(self.sources)

    def test_standard_input_still_goes_to_standard_output(self):
        self.assert_same(self.hufflane("--output-dir-flat=out", input=SMALL).stdout, ARCHIVE)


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

    def test_any_inherited_descriptor_is_written_where_it_stands(self):
        with open("b", "wb", buffering=0) as file:
            number = file.fileno()
            os.symlink(f"/dev/fd/{number}", "first")
            os.symlink("first", "second")
            for name in f"/dev/fd/{number}", f"/proc/self/fd/{number}", "second":
                self.hufflane("--rm", "a", "-o", name, pass_fds=[number], says="a: kept")
                file.write(b"+")
        self.assert_file("b", 3 * (ARCHIVE + b"+"))
        self.assertTrue(os.path.islink("second"))

    def test_a_descriptor_that_is_not_open_for_writing(self):
        self.write("b", b"precious")
        with open("b", "rb") as file:
            self.hufflane("-fo", f"/dev/fd/{file.fileno()}", "a", pass_fds=[file.fileno()], status=1)
        for number in range(3, 8):
            self.hufflane("-f", "--rm", "a", "-o", f"/dev/fd/{number}", status=1)
        self.assert_files({"a": SMALL, "b": b"precious"})

    def test_a_plain_link_to_an_open_file_is_no_descriptor(self):
        os.symlink("b", "a.hfl")
        with open("b", "wb") as file:
            self.hufflane("-f", "a", stdout=file)
        self.assert_files({"a": SMALL, "a.hfl": ARCHIVE, "b": b""})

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

    def test_files_in_proc_and_sys_are_read_whole_and_raise_no_warning(self):
        names = ("/proc/version", "/proc/cmdline", "/proc/sys/kernel/ostype", "/sys/class/net/lo/address",
                 "/sys/devices/system/cpu/online")
        for name in filter(os.path.exists, names):
            self.hufflane("-f", name, "-o", "b.hfl")
            content = self.hufflane("-dc", "b.hfl").stdout
            self.assert_file(name, content)
            self.hufflane("-vc", name, says=rf"^{name}: ({len(content)} B|\S+ KiB) -> (?!.*warning)")


class Holes(ProgramTest):
    """The image has a little data every 64 KiB, across the edge of a block, and ends in a hole."""

    image = (bytes(4094) + b"data" + bytes(65536 - 4098)) * 40 + bytes(CHUNK + 1)

    def setUp(self):
        super().setUp()
        with open("probe", "wb") as probe:
            probe.truncate(CHUNK)
        if os.stat("probe").st_blocks > 8 or os.statvfs(".").f_frsize > 4096:
            self.skipTest("this file system has no small holes")
        self.write("a.hfl", compressed(self.image))

    def check(self, content, is_sparse):
        self.assert_file("a", content)
        self.assertEqual(os.stat("a").st_blocks * 512 < len(content) / 6, is_sparse)

    def test_each_block_of_zeros_becomes_a_hole(self):
        for flags, start in ([], 0), (["--verify"], 0), (["--salvage"], 0), (["--range=1001:"], 1001):
            self.hufflane("-df", *flags, "a.hfl", "-o", "a")
            self.check(self.image[start:], True)
        self.hufflane("-df", "a.hfl", fault="no-rename", says="in place")
        self.check(self.image, True)

    def test_they_can_be_declined(self):
        self.hufflane("-d", "--no-sparse", "a.hfl")
        self.check(self.image, False)

    def test_redirected_output_gets_them_only_at_the_end_of_its_file(self):
        with open("a", "wb", buffering=0) as new:
            self.hufflane("-dc", "a.hfl", "a.hfl", stdout=new)
            new.write(b"end")
        self.check(2 * self.image + b"end", True)
        old = b"x" * len(self.image)
        for mode, expected in ("r+b", self.image), ("ab", old + self.image):
            self.write("a", old)
            with open("a", mode) as redirected:
                self.hufflane("-dc", "a.hfl", stdout=redirected)
            self.assert_file("a", expected)

    def test_a_failure_keeps_the_zeros_before_it(self):
        with open("a", "wb") as new:
            self.hufflane("-d", input=compressed(self.image)[:-1], stdout=new, status=1)
        self.check(self.image, True)
