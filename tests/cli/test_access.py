"""Modes, owners, times and ACLs: the output lets nobody in."""
import os
import random
import struct
import subprocess
from pathlib import Path

from harness import HUFFLANE, LARGE, NOBODY, SMALL, ProgramTest, mode_of, needs, needs_root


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

    def test_the_output_is_private_and_has_another_name_until_complete(self):
        self.write("a", LARGE)
        self.start_and_stop_midway("a", fault="no-link", umask=0)
        (temporary,) = set(os.listdir()) - {"a"}
        self.assertNotEqual(temporary, "a.hfl")
        self.assertEqual(mode_of(temporary), 0o600)

    @needs_root
    def test_the_owner_is_carried_over(self):
        os.chown("a", NOBODY, NOBODY)
        os.chmod("a", 0o6750)
        self.hufflane("a")
        result = os.stat("a.hfl")
        self.assertEqual((result.st_uid, result.st_gid, mode_of("a.hfl")), (NOBODY, NOBODY, 0o6750))

    @needs_root
    @needs("setpriv")
    def test_a_root_that_may_not_change_the_files_of_others(self):
        os.chown("a", NOBODY, NOBODY)
        os.chmod("a", 0o640)
        os.utime("a", (1000, 1000))
        subprocess.run(["setpriv", "--bounding-set=-fowner", "--inh-caps=-fowner", HUFFLANE, "a"], check=True)
        result = os.stat("a.hfl")
        self.assertEqual((result.st_uid, mode_of("a.hfl"), result.st_mtime), (NOBODY, 0o640, 1000))

    @needs_root
    def test_another_user_in_a_drop_box_grants_no_new_access(self):
        os.chmod(".", 0o733)
        os.chmod("a", 0o6774)
        self.as_nobody("a")
        self.assertEqual((os.stat("a.hfl").st_uid, mode_of("a.hfl")), (NOBODY, 0o744))

    def test_redirected_files_and_named_fifos_limit_the_mode_too(self):
        for mode, expected in (0o600, 0o600), (0o750, 0o640), (0o666, 0o644):
            os.chmod("a", mode)
            with open("a", "rb") as source:
                self.hufflane("-f", "-o", "b", stdin=source)
            self.assertEqual(mode_of("b"), expected)
        os.mkfifo("fifo", 0o600)
        self.start(["sh", "-c", "cat a > fifo"])
        self.hufflane("fifo")
        self.assertEqual(mode_of("fifo.hfl"), 0o600)
        self.hufflane("/dev/stdin", "-o", "piped")
        self.assertEqual(mode_of("piped"), 0o644)

    def test_mirrored_folders_are_no_more_open_than_their_models(self):
        self.write("open/closed/b", SMALL)
        os.chmod("open", 0o777)
        os.chmod("open/closed", 0o710)
        self.hufflane("-r", "open", "--output-dir-mirror=out")
        self.assertEqual(list(map(mode_of, ["out", "out/open", "out/open/closed"])), [0o755, 0o755, 0o710])


def extended_of(name):
    return {key: os.getxattr(name, key) for key in os.listxattr(name) if key != "security.selinux"}


class ExtendedAttributes(ProgramTest):
    given = {"user.origin": b"camera\0\xff", "user.empty": b"", "user.long": bytes(range(256)) * 4}

    def setUp(self):
        super().setUp()
        self.write("a", SMALL)
        try:
            for key, value in self.given.items():
                os.setxattr("a", key, value)
        except OSError:
            self.skipTest("this file system has no extended attributes")

    def check_both_ways(self, run, expected):
        for arguments, result in (["a"], "a.hfl"), (["-d", "a.hfl"], "a"):
            run("--rm", *arguments)
            self.assertEqual((os.listdir(), extended_of(result)), ([result], expected))

    def test_they_go_to_the_archive_and_back(self):
        self.check_both_ways(self.hufflane, self.given)
        self.check_both_ways(lambda *arguments: self.hufflane(*arguments, fault="no-rename"), self.given)

    @needs_root
    def test_a_file_that_its_owner_may_not_write(self):
        for name in ".", "a":
            os.chown(name, NOBODY, NOBODY)
        os.chmod("a", 0o400)
        self.check_both_ways(self.as_nobody, self.given)

    @needs_root
    def test_capabilities_outlast_the_change_of_owner(self):
        may_bind_low_ports = struct.pack("<5I", 0x02000001, 1 << 10, 0, 0, 0)
        os.chown("a", NOBODY, NOBODY)
        try:
            os.setxattr("a", "security.capability", may_bind_low_ports)
        except OSError:
            self.skipTest("capabilities cannot be set here")
        self.check_both_ways(self.hufflane, extended_of("a"))

    def test_the_source_stays_if_the_output_cannot_take_them(self):
        self.hufflane("a", fault="no-xattr")
        self.hufflane("-f", "--rm", "a", fault="no-xattr", says="a: kept: .*extended attributes")
        self.assertEqual((sorted(os.listdir()), extended_of("a")), (["a", "a.hfl"], self.given))

    def test_a_part_of_the_content_gets_none(self):
        self.hufflane("a")
        self.hufflane("-d", "--range=1:", "a.hfl", "-o", "part")
        self.assertEqual((extended_of("a.hfl"), extended_of("part")), (self.given, {}))


def acl_of(name):
    return subprocess.check_output(["getfacl", "-cnE", name], text=True).split()


def access_of(names, user, groups):
    """Asks the system what this user may do with each file, as bits of a mode."""
    script = 'for f; do for t in r w x; do [ -$t "$f" ] && printf 1 || printf 0; done; echo; done'
    answers = subprocess.check_output(["sh", "-c", script, "sh", *names], user=user, group=user,
                                      extra_groups=groups)
    return [int(answer, 2) for answer in answers.split()]


@needs("setfacl")
class Acls(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a", SMALL)
        os.mkdir("folder")
        if subprocess.run(["setfacl", "-m", "u:4001:r", "a"], stderr=subprocess.DEVNULL).returncode:
            self.skipTest("this file system has no ACLs")
        self.set_acl("a", "u::rw,g::r,o::r")

    def set_acl(self, name, entries, *flags):
        subprocess.run(["setfacl", *flags, "--set", entries, name], check=True)

    def test_piped_output_is_like_any_new_file_in_its_folder(self):
        for entries in "u::rwx,g::rw,o::-", "u::rw,g::-,o::-,u:4001:rwx", "u::rwx,g::rx,o::r,g:4002:rw,m::rx":
            self.set_acl("folder", entries, "-d")
            self.hufflane("-fo", "folder/b", umask=0o027)
            self.write("folder/plain", b"")
            self.assertEqual(acl_of("folder/b"), acl_of("folder/plain"))
            os.remove("folder/plain")

    def test_the_acl_of_the_source(self):
        cases = {"g::-,o::-,u:4001:rw": 0o600, "g::rw,o::-,u:4001:rw,m::r": 0o640,
                 "g::r,o::r,u:4001:rw": 0o644, "g::r,o::r,u:4001:-": 0o600, "g::r,o::r,g:4002:-": 0o640}
        for entries, mode in cases.items():
            self.set_acl("a", "u::rw," + entries)
            self.hufflane("-f", "a")
            self.assertEqual((mode_of("a.hfl"), len(acl_of("a.hfl"))), (mode, 3), entries)

    def test_a_source_whose_acl_would_be_lost_stays(self):
        self.set_acl("a", "u::rw,g::r,o::r,u:4001:rw")
        self.hufflane("--rm", "a", says="a: kept: .*its ACL")
        self.assertIn("user:4001:rw-", acl_of("a"))

    def test_a_default_acl_adds_nobody_and_limits_everybody(self):
        self.set_acl("folder", "u::rwx,g::rx,o::-,u:4001:rwx", "-d")
        self.hufflane("a", "-o", "folder/b")
        self.assertEqual(acl_of("folder/b"), ["user::rw-", "group::r--", "other::---"])

    def test_a_shared_folder_stays_shared(self):
        self.set_acl("folder", "u::rwx,g::rx,o::-,u:4001:r,g:4002:rw", "-d")
        self.write("folder/b", SMALL)
        before = acl_of("folder/b")
        self.hufflane("--rm", "folder/b")
        self.hufflane("-d", "folder/b.hfl")
        self.assertEqual(acl_of("folder/b"), [entry.replace("r-x", "r--") for entry in before])

    @needs_root
    def test_random_acls_give_nobody_more_than_both_source_and_folder(self):
        chance = random.Random(1)

        def random_acl():
            named = [name for name in ("u:4001", "g:4002", "g:4003", "m:") if chance.random() < 0.5]
            return ",".join(["u::rwx"] + [f"{name}:{chance.choice([0, 4, 5, 6, 7, 7])}"
                                          for name in ["g:", "o:", *named]])

        os.chmod(".", 0o755)
        folders = [f"folder/{number}" for number in range(30)]
        for folder in folders:
            self.write(f"{folder}/source", b"")
            os.chown(f"{folder}/source", 0, chance.choice([0, 4004]))
            self.set_acl(f"{folder}/source", random_acl())
            self.set_acl(folder, random_acl(), "-d")
        self.hufflane("-r", "folder")
        for folder in folders:
            Path(folder, "new").touch(0o777)
        names = [f"{folder}/{name}" for folder in folders for name in ("source", "new", "source.hfl")]
        anyone_has_access = False
        for user in 4001, 4005:
            for groups in [], [0], [4002], [4004], [4002, 4003], [0, 4003], [4002, 4004]:
                access = access_of(names, user, groups)
                for folder, source, new, output in zip(folders, access[::3], access[1::3], access[2::3]):
                    self.assertEqual(output & ~(source & new), 0, (folder, user, groups))
                    anyone_has_access |= output != 0
        self.assertTrue(anyone_has_access)
