"""NumPy, numcodecs and Zarr."""
import functools
import json
import pickle
from pathlib import Path

import hufflane
from support import CORRUPT, CHUNK, Case, corpus, flipped, require

require("numpy", "numcodecs", "zarr")
import numcodecs  # noqa: E402
import numpy  # noqa: E402
import zarr  # noqa: E402

Hufflane = hufflane.numcodecs.Hufflane
WEIGHTS = numpy.frombuffer(corpus("weights.f32", CHUNK), "<f4").reshape(512, 512)
ARRAYS = [WEIGHTS, WEIGHTS.T, WEIGHTS.astype(">f8"), numpy.arange(6000).astype("M8[s]").reshape(60, 100),
          numpy.ones((50, 60), [("Offset", "i2"), ("b", "f8")]), numpy.array([["ab", "c"], ["", "d"]])]
IS_ZARR_2 = zarr.__version__.startswith("2.")
format_2 = zarr.array if IS_ZARR_2 else functools.partial(zarr.array, zarr_format=2)


class NumPy(Case):
    def test_arrays_of_any_type(self):
        for values in *map(numpy.ascontiguousarray, ARRAYS), numpy.zeros((0, 3)), numpy.array(1.5):
            coded, out = hufflane.compress(values), numpy.empty_like(values)
            self.assert_same(hufflane.decompress(coded), values.tobytes())
            self.assertEqual(hufflane.decompress_into(coded, out), values.nbytes)
            numpy.testing.assert_array_equal(out, values)

    def test_column_order_is_refused(self):
        with hufflane.open("a", "wb") as file:
            for call in (hufflane.compress, hufflane.HufflaneCompressor().compress, file.write,
                         lambda out: hufflane.decompress_into(hufflane.compress(WEIGHTS), out)):
                self.assertRaisesRegex(ValueError, "column order", call, WEIGHTS.T.copy("F"))

    def test_fromfile_never_gives_the_archive(self):
        Path("a").write_bytes(hufflane.compress(WEIGHTS))
        with hufflane.open("a") as file:
            self.assertRaises(OSError, numpy.fromfile, file, "f4")

    def test_refusals(self):
        self.assertRaisesRegex(ValueError, "contiguous", hufflane.compress, WEIGHTS[:, ::2])
        self.assertRaisesRegex(ValueError, "read-only", hufflane.decompress_into, b"", WEIGHTS)
        for dtype in object, [("a", "i4"), ("b", object)], [("a", "M8[s]"), ("b", object)]:
            self.assertRaises(TypeError, hufflane.compress, numpy.zeros(3, dtype))
            self.assertRaises(TypeError, hufflane.decompress_into, b"", numpy.zeros(3, dtype))

    def test_save_and_load(self):
        with hufflane.open("a.npy.hfl", "wb") as file:
            numpy.save(file, WEIGHTS)
        with hufflane.open("a.npy.hfl") as file:
            numpy.testing.assert_array_equal(numpy.load(file), WEIGHTS)

    def test_code_lengths(self):
        self.assertEqual(hufflane.code_lengths(numpy.bincount([0, 0, 1, 3])), [1, 2, 0, 2])


class Codec(Case):
    def test_configuration(self):
        codec = Hufflane(numpy.int64(3), "float4")
        config = json.loads(json.dumps(codec.get_config()))
        self.assertEqual(config, {"id": "hufflane", "level": 3, "filter": "float4"})
        self.assertEqual(numcodecs.get_codec(config), codec)
        self.assertEqual(pickle.loads(pickle.dumps(codec)), codec)
        self.assert_same(codec.encode(WEIGHTS), hufflane.compress(WEIGHTS, 3, filter="float4"))

    def test_the_output_must_have_the_exact_size(self):
        coded = Hufflane().encode(bytes(100))
        self.assertEqual(Hufflane().decode(coded, bytearray(b"x" * 100)), bytes(100))
        for size in 99, 101:
            self.assertRaises(ValueError, Hufflane().decode, coded, bytearray(size))


class Zarr(Case):
    def test_types_orders_and_slices(self):
        for values in ARRAYS:
            for order, chunks in ("C", (32, 512)), ("F", (512, 32)), ("C", (100, 37)):
                stored = format_2(values, chunks=chunks, order=order, compressor=Hufflane())
                numpy.testing.assert_array_equal(stored[:], values)
                numpy.testing.assert_array_equal(stored[1::3, 1:], values[1::3, 1:])

    def test_after_a_filter(self):
        words = numpy.array(["one", "two", "three"] * 100, object)
        stored = format_2(words, dtype=str, compressor=Hufflane(3))
        self.assertEqual(list(stored[:]), list(words))

    def test_a_chunk_is_a_frame_and_its_damage_is_an_error(self):
        stored = format_2(WEIGHTS, chunks=(256, 512), store="a.zarr", compressor=Hufflane())
        chunk = Path("a.zarr/1.0")
        self.assert_same(chunk.read_bytes(), hufflane.compress(WEIGHTS[256:], 1))
        chunk.write_bytes(flipped(chunk.read_bytes(), 9000))
        for selection in slice(None), 300:
            self.assert_damage(CORRUPT, stored.__getitem__, selection)
        numpy.testing.assert_array_equal(stored[:256], WEIGHTS[:256])
