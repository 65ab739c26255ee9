"""Archives that are damaged, cut short or not ours, and --salvage."""
import gzip
import lzma
import os
import re
from pathlib import Path

from harness import CHUNK, LARGE, SMALL, ProgramTest, compressed, flipped

ARCHIVE = compressed(LARGE)
IN_SECOND_CHUNK = len(ARCHIVE) // 2


class Damage(ProgramTest):
    def offset_of_damage(self, archive, cause, *flags):
        """A file and a pipe get the same verdict, and what they give before it is right."""
        self.write("a.hfl", archive)
        offsets = set()
        for operand, name in ("a.hfl", "a.hfl"), ("-", "standard input"):
            result = self.hufflane("-dc", *flags, operand, input=archive, status=1,
                                   says=rf"^hufflane: {name}: at offset \d+: .*{cause}.*\n$")
            self.assertTrue(LARGE.startswith(result.stdout))
            offsets.add(int(re.search(r"offset (\d+)", result.stderr)[1]))
        self.assertEqual(len(offsets), 1)
        return offsets.pop()

    def test_truncation_at_every_thread_count(self):
        for size in 5, IN_SECOND_CHUNK, len(ARCHIVE) - 30, len(ARCHIVE) - 1:
            for threads in "-T1", "-T2", "-T3", "-T8":
                self.assertEqual(self.offset_of_damage(ARCHIVE[:size], "truncated", threads), size)

    def test_a_flipped_bit_is_placed_in_its_chunk(self):
        offset = self.offset_of_damage(flipped(ARCHIVE, IN_SECOND_CHUNK), "(checksum|corrupt)")
        self.assertTrue(len(ARCHIVE) // 4 < offset <= IN_SECOND_CHUNK)
        self.hufflane("-t", "a.hfl", status=1, says=f"offset {offset}")
        self.hufflane("-qt", "a.hfl", status=1, says=f"offset {offset}")

    def test_trailing_garbage(self):
        zeros = bytes(-len(ARCHIVE) % 512 + 512)
        for garbage in (zeros[1:], zeros + b"\0", b"garbage" * 100, zeros[1:] + b"x", b"x" + zeros[1:],
                        zeros + compressed(b"x")):
            self.assertEqual(self.offset_of_damage(ARCHIVE + garbage, "(trailing|after)"), len(ARCHIVE))

    def test_other_formats_are_named(self):
        others = {"gzip": gzip.compress(SMALL), "xz": lzma.compress(SMALL),
                  "zstd": b"\x28\xb5\x2f\xfd\x20\0\1\0\0"}
        for name, content in others.items():
            self.write("a.other", content)
            for arguments in ["-d", "a.other"], ["-t", "a.other"], ["-l", "a.other"], ["-d"]:
                self.hufflane(*arguments, input=content, status=1, says=f"is in {name} format")

    def test_an_empty_file_is_no_archive(self):
        self.write("a.hfl", b"")
        self.hufflane("-d", "a.hfl", status=1, says="a.hfl: is empty")
        self.assert_files({"a.hfl": b""})


class Padding(ProgramTest):
    def test_zeros_up_to_a_block_are_a_warning(self):
        content = SMALL + bytes(1000)
        archive = compressed(content)
        for block in 512, 10240:
            padded = archive + bytes(-len(archive) % block or block)
            self.write("a.hfl", padded)
            warns = {"input": padded, "says": f"^[^\n]*: warning: ignored {len(padded) - len(archive)} .*\n$"}
            for name in "a.hfl", "-":
                for flags, expected in (("-dc", content), ("-t", b""), ("-dc --verify", content),
                                        ("-dc --salvage", content), ("-d --range=7:", content[7:])):
                    self.assert_same(self.hufflane(*flags.split(), name, **warns).stdout, expected)
                for flags in "-l", "-lv":
                    self.assertIn(b" %d " % len(content), self.hufflane(flags, name, **warns).stdout)
        self.hufflane("-d", "--rm", "a.hfl", says="a.hfl: kept: the zeros")
        self.assert_files({"a": content, "a.hfl": padded})

    def test_more_zeros_than_a_block_are_damage(self):
        for size in 2 * CHUNK, 3 * 10240, 9 * 512:
            self.write("a.hfl", compressed(SMALL).ljust(size, b"\0"))
            for flags in "-t", "-l", "-d --rm", "-d --range=0:1":
                self.hufflane(*flags.split(), "a.hfl", status=1, says="at offset")
            self.assert_same(self.hufflane("-dc", "--salvage", "a.hfl", status=1).stdout, SMALL)

    def test_the_warning_is_for_the_padded_archive_alone(self):
        self.write("padded", compressed(SMALL).ljust(10240, b"\0"))
        self.write("plain", compressed(SMALL))
        self.write("text", SMALL)
        for flags in "-t", "-l", "-d --range=0:1", "-dcf":
            self.hufflane(*flags.split(), "padded", "-", "plain", input=compressed(SMALL),
                          says="^hufflane: padded: warning[^\n]*\n$")
        self.hufflane("-dcf", "padded", "text", says="^hufflane: padded: warning[^\n]*\n$")

    def test_zeros_do_not_mend_a_cut_archive(self):
        for cut in b"", ARCHIVE[:IN_SECOND_CHUNK], ARCHIVE[:-20]:
            self.write("a.hfl", cut + bytes(512 - len(cut) % 512))
            for flags in "-t", "-l", "-d --range=0:1":
                self.hufflane(*flags.split(), "a.hfl", status=1)


class Salvage(ProgramTest):
    def check(self, archive, expected, says):
        self.write("a.hfl", archive)
        self.hufflane("-df", "--salvage", "--rm", "a.hfl", status=1, says=says)
        self.assert_files({"a.hfl": archive, "a": expected})
        piped = self.hufflane("-d", "--salvage", input=archive, status=1, says=says)
        self.assert_same(piped.stdout, expected)
        self.assertEqual(self.hufflane("-t", "--salvage", "a.hfl", status=1, says=says).stdout, b"")

    def test_an_intact_archive_exits_0(self):
        self.assert_same(self.hufflane("-d", "--salvage", input=ARCHIVE).stdout, LARGE)

    def test_a_gap_is_filled_with_zeros(self):
        self.check(flipped(ARCHIVE, IN_SECOND_CHUNK), LARGE[:CHUNK] + bytes(CHUNK) + LARGE[2 * CHUNK:],
                   f"lost range {CHUNK}:{CHUNK}, filled with zeros\n.*recovered {len(LARGE) - CHUNK} bytes")

    def test_a_lost_start(self):
        for archive in ARCHIVE[1000:], b"\x1f\x8b" + bytes(998) + ARCHIVE[1000:]:
            self.check(archive, bytes(CHUNK) + LARGE[CHUNK:], f"lost range 0:{CHUNK}")

    def test_whole_archives_between_two_damaged_ones(self):
        first = bytes(64) + compressed(SMALL)[64:]
        lines = [b"intact %d\n" % number for number in range(5)]
        archive = first + b"".join(map(compressed, lines)) + ARCHIVE[4096:]
        self.check(archive, b"".join(lines) + bytes(CHUNK) + LARGE[CHUNK:],
                   f"at offset 0: .*; skipped {len(first)} bytes; .*\n.*lost range 45:{CHUNK}")

    def test_a_limit_stops_it(self):
        self.hufflane("-t", "--salvage", "--max-output=1M", input=ARCHIVE, status=1, says="limit of 1048576")

    def test_a_lost_end(self):
        self.check(ARCHIVE[:IN_SECOND_CHUNK], LARGE[:CHUNK], f"lost range {CHUNK}:")

    def test_a_lost_index(self):
        self.check(ARCHIVE[:-10], LARGE, f"recovered {len(LARGE)} bytes")

    def test_a_sector_that_cannot_be_read_costs_its_chunk(self):
        self.write("a.hfl", ARCHIVE)
        self.hufflane("-d", "a.hfl", fault="bad-sector", after=IN_SECOND_CHUNK, status=1, says="cannot read")
        for offset, lost in (0, 0), (IN_SECOND_CHUNK // 512 * 512, CHUNK):
            self.hufflane("-df", "--salvage", "a.hfl", fault="bad-sector", after=offset, status=1,
                          says=rf"lost range {lost}:{CHUNK}, filled.*\n.*cannot read \d+ bytes")
            self.assert_file("a", LARGE[:lost] + bytes(CHUNK) + LARGE[lost + CHUNK:])

    def test_a_last_sector_that_cannot_be_read_costs_no_earlier_chunk(self):
        self.write("a.hfl", ARCHIVE)
        self.hufflane("-d", "--salvage", "a.hfl", fault="bad-sector", after=len(ARCHIVE) - 1, status=1,
                      says=r"cannot read \d+ bytes")
        self.assert_same(Path("a").read_bytes()[:3 * CHUNK], LARGE[:3 * CHUNK])

    def test_only_the_whole_content_gets_the_times_of_the_original(self):
        for archive, flag, status, is_whole in ((ARCHIVE, "--salvage", 0, True),
                                                (flipped(ARCHIVE, IN_SECOND_CHUNK), "--salvage", 1, False),
                                                (ARCHIVE, "--range=5:", 0, False)):
            self.write("a.hfl", archive)
            os.chmod("a.hfl", 0o640)
            os.utime("a.hfl", (1000, 1000))
            self.hufflane("-df", flag, "a.hfl", "-o", "a", status=status)
            self.assertEqual((os.stat("a").st_mtime == 1000, os.stat("a").st_mode & 0o777), (is_whole, 0o640))

    def test_recovering_nothing_replaces_nothing(self):
        self.write("a", b"old")
        self.write("a.hfl", SMALL)
        self.hufflane("-df", "--salvage", "a.hfl", status=1, says="recovered 0 bytes")
        self.assert_files({"a": b"old", "a.hfl": SMALL})

    def test_a_failed_write_leaves_no_file(self):
        self.write("a.hfl", flipped(ARCHIVE, IN_SECOND_CHUNK))
        self.hufflane("-d", "--salvage", "a.hfl", fault="write", after=CHUNK, status=1, says="cannot write")
        self.assert_files({"a.hfl": flipped(ARCHIVE, IN_SECOND_CHUNK)})
