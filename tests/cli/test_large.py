"""Sizes past 4 GiB, through pipes and sparse files."""
import json
import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from harness import CHUNK, HUFFLANE, PIPE, SMALL, TIMEOUT, ProgramTest, generated

FOUR_GIB = 1 << 32
NOISE = generated("uniform", 4099) * 256
REPEATS = (FOUR_GIB + 4 * CHUNK) // len(NOISE)
HEADER_SIZE, FOOTER_SIZE = 48, 4


def pieces_of(stream, size):
    with stream:
        yield from iter(lambda: stream.read(size), b"")


def feed(destination):
    with destination:
        for _ in range(REPEATS):
            destination.write(NOISE)


def relay(source, destination):
    """Also saves the archive, with a hole for each chunk's body below 4 GiB. See docs/format.md."""
    with open("a.hfl", "wb") as archive, destination:
        for header in pieces_of(source, HEADER_SIZE):
            is_index = header[5] == 3
            rest = source.read(int.from_bytes(header[10:13], "little") + FOOTER_SIZE * is_index)
            destination.writelines((header, rest))
            archive.write(header)
            if is_index or archive.tell() >= FOUR_GIB:
                archive.write(rest)
            else:
                archive.seek(len(rest), os.SEEK_CUR)


class LargeFile(ProgramTest):
    # Reading a hole on a disk fills the page cache with zeros. In a tmpfs it takes no memory.
    parent_folder = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None

    def test_a_sparse_file(self):
        offset = FOUR_GIB + 12345
        with open("a", "wb") as source:
            source.seek(offset)
            source.write(SMALL)
        self.hufflane("--rm", "a")
        (entry,) = json.loads(self.hufflane("-l", "--json", "a.hfl").stdout)
        self.assertEqual(entry["uncompressed_size"], offset + len(SMALL))
        self.assert_same(self.hufflane("-d", f"--range={offset}:", "a.hfl").stdout, SMALL)
        self.hufflane("-d", "a.hfl")
        with open("a", "rb") as restored:
            restored.seek(offset - 10)
            self.assert_same(restored.read(), bytes(10) + SMALL)


class LargeArchive(ProgramTest):
    def test_an_archive_past_4_gib(self):
        """All of it is decoded as it passes, and enough of it is stored for seeking near its end."""
        compressor = self.start([HUFFLANE], stdin=PIPE, stdout=PIPE)
        decompressor = self.start([HUFFLANE, "-d"], stdin=PIPE, stdout=PIPE)
        with ThreadPoolExecutor() as pool:
            helpers = [pool.submit(feed, compressor.stdin),
                       pool.submit(relay, compressor.stdout, decompressor.stdin)]
            restored = Counter(piece == NOISE for piece in pieces_of(decompressor.stdout, len(NOISE)))
        self.assertEqual([helper.exception() for helper in helpers], [None, None])
        self.assertEqual((compressor.wait(TIMEOUT), decompressor.wait(TIMEOUT)), (0, 0))
        self.assertEqual(restored, {True: REPEATS})

        (entry,) = json.loads(self.hufflane("-l", "--json", "a.hfl").stdout)
        self.assertGreater(entry["compressed_size"], FOUR_GIB)
        self.assertEqual(entry["uncompressed_size"], REPEATS * len(NOISE))
        tail = self.hufflane("-d", f"--range={(REPEATS - 2) * len(NOISE)}:", "a.hfl").stdout
        self.assert_same(tail, 2 * NOISE)
