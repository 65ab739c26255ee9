"""compress, decompress, decompress_into and code_lengths."""
import array
import collections
import io
import mmap
import os
import pickle
import sys
import tracemalloc
from unittest import mock

import hufflane
from support import (CORRUPT, CHUNK, CODED, LARGE, NOT_HUFFLANE, OUTPUT_LIMIT, SMALL, STARTS, TRAILING_DATA,
                     TRUNCATED, Case, corpus, flipped, forged, program)


def peak_memory_of(function):
    tracemalloc.start()
    try:
        function()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


class RoundTrips(Case):
    def test_sizes(self):
        for name in "tale.txt", "uniform":
            for size in 0, 1, 2, 100, 32 << 10, 60000, CHUNK - 1, CHUNK, CHUNK + 1:
                content = corpus(name, size)
                self.assert_same(hufflane.decompress(hufflane.compress(content)), content)

    def test_every_level_writes_what_the_program_does(self):
        content = LARGE[:50000]
        for level in range(1, hufflane.LEVEL_MAX + 1):
            coded = hufflane.compress(content, level)
            self.assert_same(coded, program(f"-{level}", input=content))
            self.assert_same(hufflane.decompress(coded), content)

    def test_the_default_level_is_3(self):
        compressor, file = hufflane.HufflaneCompressor(), io.BytesIO()
        with hufflane.open(file, "wb") as writer:
            writer.write(SMALL)
        streamed = compressor.compress(SMALL) + compressor.flush()
        for coded in hufflane.compress(SMALL), streamed, file.getvalue():
            self.assertEqual(coded, hufflane.compress(SMALL, 3))

    def test_padding_is_accepted_as_the_program_does(self):
        padded = CODED + bytes(-len(CODED) % 10240)
        self.assert_same(program("-dq", input=padded), LARGE)
        self.assert_same(hufflane.decompress(padded), LARGE)
        self.assertEqual(hufflane.decompress_into(padded, bytearray(len(LARGE))), len(LARGE))
        self.assert_same(hufflane.open(io.BytesIO(padded)).read(), LARGE)
        self.assertEqual(hufflane.open(io.BytesIO(padded)).seek(0, os.SEEK_END), len(LARGE))
        self.assert_damage(TRAILING_DATA, hufflane.decompress, padded + bytes(1))

    def test_filter(self):
        for name in "planes4", "sequence", "delta24:2+be+row10":
            coded = hufflane.compress(SMALL, 1, filter=name)
            self.assertEqual(coded, program("-1", "--filter", name, input=SMALL))
            self.assertNotEqual(coded, hufflane.compress(SMALL, 1))

    def test_threads_change_nothing(self):
        for threads in 3, 10**30:
            self.assert_same(hufflane.compress(LARGE, 1, threads=threads), CODED)
            self.assert_same(hufflane.compress(bytearray(LARGE), 1, threads=threads), CODED)
        self.assert_same(hufflane.decompress(CODED, threads=3), LARGE)

    def test_several_frames(self):
        coded = hufflane.compress(SMALL) + hufflane.compress(b"") + CODED
        self.assert_same(hufflane.decompress(coded), SMALL + LARGE)

    def test_content_far_larger_than_its_archive(self):
        content = bytes(40 * CHUNK) + SMALL
        self.assert_same(hufflane.decompress(hufflane.compress(content)), content)

    def test_a_result_that_was_cut_to_size_is_ordinary_bytes(self):
        copy = bytes(bytearray(CODED))
        self.assertEqual((type(CODED), hash(CODED), sys.getsizeof(CODED)),
                         (bytes, hash(copy), sys.getsizeof(copy)))
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        coded = hufflane.compress(LARGE)
        self.assertLess(tracemalloc.get_traced_memory()[0], len(coded) + 1000)

    def test_version(self):
        self.assertIn(hufflane.__version__.encode(), program("--version", input=b"").split())


class Arguments(Case):
    def test_any_contiguous_buffer(self):
        mapped = self.enterContext(mmap.mmap(-1, len(SMALL)))
        mapped.write(SMALL)
        for data in bytearray(SMALL), array.array("d", SMALL), memoryview(SMALL).cast("H", (50, 50)), mapped:
            self.assertEqual(hufflane.compress(data), hufflane.compress(SMALL))

    def test_the_input_is_not_copied_whole(self):
        data = bytearray(LARGE)
        self.assertLess(peak_memory_of(lambda: hufflane.compress(data)), 1.1 * len(data))
        self.assertLess(peak_memory_of(lambda: hufflane.decompress_into(memoryview(CODED), data)), 10000)

    def test_refusals_release_the_buffer(self):
        data = bytearray(SMALL)
        for options in ({"level": 0}, {"level": hufflane.LEVEL_MAX + 1}, {"level": 2**32 + 1}, {"threads": 0},
                        {"filter": "unheard-of"}, {"filter": "none\0"}):
            self.assertRaises(ValueError, hufflane.compress, data, **options)
        for options in {"level": 1.0}, {"threads": None}, {"filter": 3}:
            self.assertRaises(TypeError, hufflane.compress, data, **options)
        self.assertRaises(BufferError, hufflane.decompress_into, data, SMALL)
        data.clear()

    def test_other_refusals(self):
        self.assertRaises(TypeError, hufflane.compress, "text")
        self.assertRaises(BufferError, hufflane.compress, memoryview(SMALL)[::2])
        self.assertRaises(ValueError, hufflane.decompress, CODED, max_output=-1)
        with mock.patch.dict(os.environ, HUFFLANE_KERNEL="unheard-of"):
            self.assertRaisesRegex(ValueError, "kernel", hufflane.decompress, CODED)

    def test_into(self):
        out = bytearray(len(LARGE) + 5)
        self.assertEqual(hufflane.decompress_into(CODED, out), len(LARGE))
        self.assert_same(out, LARGE + bytes(5))
        self.assertRaisesRegex(ValueError, "too small", hufflane.decompress_into, CODED, memoryview(out)[6:])
        out[:len(CODED)] = CODED
        within = memoryview(out)[:len(CODED)]
        self.assertRaisesRegex(ValueError, "overlap", hufflane.decompress_into, within, out)


class Damage(Case):
    def test_cause_and_offset(self):
        for data, status, offset in ((flipped(CODED, STARTS[2] + 20), CORRUPT, STARTS[2]),
                                     (flipped(CODED, STARTS[1] + 9000), CORRUPT, STARTS[1]),
                                     (CODED[:-1], TRUNCATED, len(CODED) - 1), (b"", TRUNCATED, 0),
                                     (CODED + SMALL, TRAILING_DATA, len(CODED)), (SMALL, NOT_HUFFLANE, 0)):
            for error in (self.assert_damage(status, hufflane.decompress, data),
                          self.assert_damage(status, hufflane.decompress, data, threads=2),
                          self.assert_damage(status, hufflane.decompress_into, data, bytearray(len(LARGE)))):
                self.assertEqual(error.offset, offset)

    def test_the_error_can_cross_to_another_process(self):
        error = pickle.loads(pickle.dumps(self.assert_damage(NOT_HUFFLANE, hufflane.decompress, SMALL)))
        self.assertEqual((error.cause, error.offset), ("not in hufflane format", 0))
        self.assertEqual(str(error), "not in hufflane format (at byte 0)")

    def test_every_flip_and_cut(self):
        coded = hufflane.compress(SMALL[:600])
        for offset in range(len(coded)):
            self.assertRaises(hufflane.HufflaneError, hufflane.decompress, flipped(coded, offset))
            self.assert_damage(TRUNCATED, hufflane.decompress, coded[:offset])

    def test_max_output(self):
        for content in b"x", LARGE, bytes(20 * CHUNK):
            coded = hufflane.compress(content)
            for limit in len(content), 2**70:
                self.assert_same(hufflane.decompress(coded, max_output=limit), content)
            for limit in 0, len(content) // 2, len(content) - 1:
                self.assert_damage(OUTPUT_LIMIT, hufflane.decompress, coded, max_output=limit)
        self.assertEqual(hufflane.decompress(hufflane.compress(b""), max_output=0), b"")

    def test_a_forged_size_is_not_allocated(self):
        data = forged(10000)
        self.assert_damage(OUTPUT_LIMIT, hufflane.decompress, data, max_output=CHUNK)  # The claim is read.
        peak = peak_memory_of(lambda: self.assertRaises(hufflane.HufflaneError, hufflane.decompress, data))
        self.assertLess(peak, 16 * CHUNK + 32 * len(data))


class CodeLengths(Case):
    def test_optimal(self):
        self.assertEqual(hufflane.code_lengths([45, 13, 12, 16, 9, 5, 0]), [1, 3, 3, 3, 4, 4, 0])
        self.assertEqual(hufflane.code_lengths([45, 13, 12, 16, 9, 5], max_length=3), [2, 3, 3, 2, 3, 3])
        self.assertEqual(hufflane.code_lengths(collections.Counter("aaaabbc")), {"a": 1, "b": 2, "c": 2})

    def test_edges(self):
        self.assertEqual(hufflane.code_lengths([]), [])
        self.assertEqual(hufflane.code_lengths([2**64 - 1], max_length=1000), [1])
        self.assertEqual(hufflane.code_lengths(b"\1" * 8), [3] * 8)

    def test_refusals(self):
        self.assertRaises(ValueError, hufflane.code_lengths, [1, 1, 1], max_length=1)
        self.assertRaises(ValueError, hufflane.code_lengths, [1, 1], max_length=0)
        self.assertRaises(OverflowError, hufflane.code_lengths, [2**63, 2**63])
        self.assertRaises(OverflowError, hufflane.code_lengths, [1, -1])
        self.assertRaises(TypeError, hufflane.code_lengths, [0.5, 0.5])
