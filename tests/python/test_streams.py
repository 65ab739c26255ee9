"""The compressor and the decompressor, and their use by several threads."""
import collections
import io
import sys
import sysconfig
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

import hufflane
from hufflane import HufflaneCompressor, HufflaneDecompressor
from support import CORRUPT, CHUNK, CODED, LARGE, SMALL, STARTS, Case, flipped, pieces


class Compressor(Case):
    def test_pieces_give_the_bytes_of_compress(self):
        for size, threads in (999, 1), (CHUNK + 1, 1), (len(LARGE), 2):
            compressor = HufflaneCompressor(1, threads=threads)
            start = b"".join(map(compressor.compress, pieces(LARGE, size)))
            self.assert_same(start + compressor.flush(), CODED)

    def test_options(self):
        compressor = HufflaneCompressor(3, filter="none")
        self.assertEqual(compressor.compress(SMALL) + compressor.flush(),
                         hufflane.compress(SMALL, 3, filter="none"))
        self.assertRaises(ValueError, HufflaneCompressor, filter="unheard-of")

    def test_a_flush_makes_all_input_decodable(self):
        compressor, decompressor = HufflaneCompressor(), HufflaneDecompressor()
        for piece in pieces(SMALL, 2000):
            coded = compressor.compress(piece) + compressor.flush(finish=False)
            self.assertEqual(decompressor.decompress(coded), piece)
        self.assertFalse(decompressor.eof)
        self.assertEqual(decompressor.decompress(compressor.flush()), b"")
        self.assertTrue(decompressor.eof)

    def test_nothing_follows_the_end(self):
        compressor = HufflaneCompressor()
        self.assertEqual(compressor.flush(), hufflane.compress(b""))
        self.assertRaises(ValueError, compressor.flush)
        self.assertRaises(ValueError, compressor.compress, b"x")


class Decompressor(Case):
    def test_pieces(self):
        zeros = bytes(9 * CHUNK)
        for content, size in (SMALL, 1), (LARGE, 9999), (LARGE, len(LARGE)), (zeros, CHUNK):
            decompressor, parts = HufflaneDecompressor(), []
            for piece in pieces(hufflane.compress(content), size):
                self.assertEqual((decompressor.eof, decompressor.needs_input), (False, True))
                parts.append(decompressor.decompress(piece))
            self.assertEqual((decompressor.eof, decompressor.needs_input), (True, False))
            self.assert_same(b"".join(parts), content)

    def test_it_stops_at_the_end_of_the_frame(self):
        for rest in b"", b"x", hufflane.compress(SMALL):
            decompressor = HufflaneDecompressor()
            self.assert_same(decompressor.decompress(CODED + rest), LARGE)
            self.assertEqual(decompressor.unused_data, rest)
            self.assertRaises(EOFError, decompressor.decompress, b"")

    def test_max_length(self):
        for max_length in 7777, CHUNK, len(LARGE):
            decompressor, parts = HufflaneDecompressor(), []
            waiting = collections.deque(pieces(CODED + b"rest", 700000))
            while not decompressor.eof:
                data = waiting.popleft() if decompressor.needs_input else b""
                parts.append(decompressor.decompress(data, max_length))
            self.assertLessEqual(max(map(len, parts)), max_length)
            self.assert_same(b"".join(parts), LARGE)
            self.assertEqual(decompressor.unused_data, b"rest")

    def test_input_that_waits_is_kept_safe(self):
        decompressor, data = HufflaneDecompressor(), bytearray(CODED[:-1000])
        self.assertEqual(decompressor.decompress(data, 0), b"")
        self.assertFalse(decompressor.needs_input)
        data.clear()
        self.assert_same(decompressor.decompress(CODED[-1000:]), LARGE)

    def test_damage_repeats(self):
        decompressor = HufflaneDecompressor()
        for data in flipped(CODED, STARTS[2] + 9000), b"", CODED:
            self.assertEqual(self.assert_damage(CORRUPT, decompressor.decompress, data).offset, STARTS[2])


class Threads(Case):
    RECORDS = [bytes([number]) * 100000 for number in range(100)]

    def setUp(self):
        super().setUp()
        self.pool = self.enterContext(ThreadPoolExecutor(4))

    def assert_records(self, records):
        self.assert_same(b"".join(sorted(records)), b"".join(self.RECORDS))

    def test_a_shared_compressor(self):
        compressor = HufflaneCompressor(1)
        parts = list(self.pool.map(compressor.compress, self.RECORDS))
        parts.sort(key=lambda part: int.from_bytes(part[16:24], "little"))  # by the header's content offset
        self.assert_records(pieces(hufflane.decompress(b"".join(parts) + compressor.flush()), 100000))

    def test_a_shared_decompressor(self):
        decompressor = HufflaneDecompressor()
        decompressor.decompress(hufflane.compress(b"".join(self.RECORDS)), 0)
        self.assert_records(self.pool.map(lambda _: decompressor.decompress(b"", 100000), self.RECORDS))

    def test_a_shared_file(self):
        with hufflane.open("a", "wb") as file:
            list(self.pool.map(file.write, self.RECORDS))
        with hufflane.open("a") as file:
            self.assert_records(self.pool.map(lambda _: file.read(100000), self.RECORDS))
            file.seek(0)
            self.assert_records(self.pool.map(lambda _: file.read(100000), self.RECORDS))

    @unittest.skipUnless(sysconfig.get_config_var("Py_GIL_DISABLED"), "this Python always has a GIL")
    def test_the_import_leaves_the_gil_off(self):
        self.assertFalse(sys._is_gil_enabled())

    def test_the_gil_is_released(self):
        """With switching all but off, another thread runs only if the call lets go of the interpreter."""
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        out = bytearray(len(LARGE))
        for call in (lambda: hufflane.compress(LARGE), lambda: hufflane.decompress(CODED),
                     lambda: hufflane.decompress_into(CODED, out),
                     lambda: HufflaneCompressor(1).compress(LARGE),
                     lambda: HufflaneDecompressor().decompress(CODED),
                     lambda: hufflane.open(io.BytesIO(CODED)).read()):
            gate, ran = threading.Event(), threading.Event()
            other = threading.Thread(target=lambda: gate.wait() and ran.set())
            other.start()
            gate.set()
            released = any(call() and ran.is_set() for _ in range(2000))
            other.join()
            self.assertTrue(released)
