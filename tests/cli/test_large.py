"""Sizes past 4 GiB, through pipes and sparse files."""
import json
import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from harness import CHUNK, HUFFLANE, PIPE, SMALL, TIMEOUT, ProgramTest, generated

FOUR_GIB = 1 << 32
NOISE = generated("uniform", 4099) * 256
REPEATS = (FOUR_GIB + 4 * CHUNK) // len(NOISE)
STRIP = 16384


def pieces_of(stream, size):
    with stream:
        yield from iter(lambda: stream.read(size), b"")


def feed(destination):
    with destination:
        for _ in range(REPEATS):
            destination.write(NOISE)


def relay(source, destination):
    """Also saves the archive, with holes below 4 GiB wherever it holds nothing but stored content."""
    with open("a.hfl", "wb") as archive, destination:
        for piece in pieces_of(source, CHUNK):
            destination.write(piece)
            for start in range(0, len(piece), STRIP):
                strip = piece[start:start + STRIP]
                if archive.tell() < FOUR_GIB and NOISE.startswith(strip, NOISE.find(strip[:16])):
                    archive.seek(len(strip), os.SEEK_CUR)
                else:
                    archive.write(strip)


class Large(ProgramTest):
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
