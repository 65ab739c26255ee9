"""What the index is for: -l and --range."""
import json
import os
import re

from harness import CHUNK, LARGE, SMALL, ProgramTest, compressed, flipped

ARCHIVE = compressed(LARGE)
JOINED = ARCHIVE + compressed(b"") + compressed(SMALL)
CONTENT = LARGE + SMALL


class IndexTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("a.hfl", JOINED)

    def bytes_read(self, *arguments):
        calls = self.hufflane(*arguments, fault="trace", says="read").stderr
        return sum(map(int, re.findall(r"read=(\d+)", calls)))


class Ranges(IndexTest):
    def extract(self, text, **options):
        from_file = self.hufflane("-d", "--range", text, "a.hfl", **options).stdout
        return from_file, self.hufflane("-d", "--range", text, input=JOINED, **options).stdout

    def test_ranges_across_chunks_and_frames(self):
        end = len(CONTENT)
        cases = {f"{offset}:{length}": CONTENT[offset:offset + length] for offset, length in
                 [(0, 0), (0, 1), (CHUNK - 1, 2), (CHUNK, CHUNK), (len(LARGE) - 5, 10),
                  (end - 1, 1), (end, 0), (0, end)]}
        cases.update({"2M:4KiB": CONTENT[2 * CHUNK:2 * CHUNK + 4096], "3m:": CONTENT[3 * CHUNK:],
                      f"{end}:": b""})
        for text, expected in cases.items():
            for result in self.extract(text):
                self.assert_same(result, expected)
        self.assert_files({"a.hfl": JOINED})

    def test_a_range_past_the_end_is_an_error(self):
        end = len(CONTENT)
        for text in f"{end}:1", f"{end - 1}:2", f"{end + 1}:0", f"{end + 1}:":
            self.assertEqual(self.extract(text, status=1, says="range")[0], b"")

    def test_a_range_to_a_file(self):
        self.hufflane("-d", "--range=10:20", "a.hfl", "-o", "part")
        self.assert_files({"a.hfl": JOINED, "part": CONTENT[10:30]})

    def test_only_the_chunks_needed_are_read(self):
        chunk_in_archive = len(ARCHIVE) // 3
        self.assertLess(self.bytes_read("-d", f"--range={CHUNK + 5000}:4K", "a.hfl"), 1.1 * chunk_in_archive)
        self.assertLess(self.bytes_read("-d", f"--range={CHUNK - 2000}:4K", "a.hfl"), 2.1 * chunk_in_archive)

    def test_damage_matters_only_inside_the_range(self):
        self.write("a.hfl", flipped(JOINED, 1000))
        self.assert_same(self.hufflane("-d", "--range=1M:9", "a.hfl").stdout, CONTENT[CHUNK:CHUNK + 9])
        self.assertEqual(self.hufflane("-d", "--range=0:9", "a.hfl", status=1, says="offset").stdout, b"")


class Listing(IndexTest):
    def test_the_table_has_a_total(self):
        self.write("empty.hfl", compressed(b""))
        empty, total = len(compressed(b"")), len(compressed(b"") + JOINED)
        table = self.hufflane("-l", "a.hfl", "empty.hfl").stdout.decode()
        self.assertEqual([line.split() for line in table.splitlines()], [
            "compressed uncompressed ratio chunks frames name".split(),
            f"{len(JOINED)} {len(CONTENT)} {len(JOINED) / len(CONTENT):.1%} 5 3 a.hfl".split(),
            f"{empty} 0 - 0 1 empty.hfl".split(),
            f"{total} {len(CONTENT)} {total / len(CONTENT):.1%} 5 4 (total)".split()])

    def test_listing_reads_little(self):
        self.assertLess(self.bytes_read("-l", "a.hfl"), len(JOINED) // 100)

    def test_json_for_a_file_and_a_pipe(self):
        from_file, from_pipe = json.loads(self.hufflane("-l", "--json", "a.hfl", "-", input=JOINED).stdout)
        self.assertEqual(from_pipe, {**from_file, "name": "standard input", "frames": None})
        self.assertAlmostEqual(from_file.pop("ratio"), len(JOINED) / len(CONTENT), places=5)
        self.assertEqual(from_file, {"name": "a.hfl", "compressed_size": len(JOINED),
                                     "uncompressed_size": len(CONTENT), "chunks": 5, "frames": 3})

    def test_the_filters_account_for_all_content(self):
        (entry,) = json.loads(self.hufflane("-lv", "--json", "a.hfl").stdout)
        self.assertEqual(sum(share["uncompressed_size"] for share in entry["filters"]), len(CONTENT))
        self.assertAlmostEqual(sum(share["compressed_size"] for share in entry["filters"]), len(JOINED),
                               delta=1000)

    def test_json_stays_valid_with_odd_names_and_bad_files(self):
        name = 'é"\\\n\033'
        self.write(name + os.fsdecode(b"\xff"), compressed(b""))
        self.write("cut.hfl", JOINED[:-1])
        result = self.hufflane("-l", "--json", "cut.hfl", name.encode() + b"\xff", "missing",
                               status=1, says="cut.hfl")
        (entry,) = json.loads(result.stdout.decode())
        self.assertEqual((entry["name"], entry["ratio"]), (name + r"\xff", None))
        self.assertEqual(json.loads(self.hufflane("-l", "--json", "missing", status=1).stdout), [])
