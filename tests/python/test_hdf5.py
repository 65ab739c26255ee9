"""The HDF5 plug-in, through h5py and through HDF5's own programs."""
import os
import subprocess
import sys
from pathlib import Path

import hufflane
from support import CHUNK, Case, corpus, flipped, forged, require, run

PLUGIN_FOLDER = os.environ["PLUGIN_FOLDER"]
require("h5py", programs=["h5dump", "h5repack"], files=[Path(PLUGIN_FOLDER, "libh5hufflane.so")])
import h5py  # noqa: E402
import numpy  # noqa: E402

ID = hufflane.hdf5.FILTER_ID
SAMPLES = numpy.frombuffer(corpus("ecg.s16", 480000), "<i2").reshape(-1, 12)
ROWS = 6000
# From 1.14, HDF5 drops the messages of a filter.
SHOWS_CAUSES = h5py.version.hdf5_version_tuple < (1, 14)


def write(values=SAMPLES, **options):
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("x", data=values, **{"chunks": (ROWS, 12), **hufflane.hdf5.options(), **options})


def read(name="a.h5", rows=slice(None)):
    with h5py.File(name) as file:
        return file["x"][rows]


def first_chunk(name="a.h5"):
    with h5py.File(name) as file:
        skipped_filters, chunk = file["x"].id.read_direct_chunk((0,) * file["x"].ndim)
    assert skipped_filters == 0
    return chunk


def replace_first_chunk(chunk):
    with h5py.File("a.h5", "r+") as file:
        file["x"].id.write_direct_chunk((0, 0), chunk)


class H5py(Case):
    def test_a_chunk_is_a_frame_at_the_level_given(self):
        text = numpy.frombuffer(corpus("tale.txt", ROWS * 12), "u1").reshape(-1, 12)
        for level in 1, 3, hufflane.LEVEL_MAX:
            write(text, **hufflane.hdf5.options(level=level))
            self.assert_same(first_chunk(), hufflane.compress(text, level))
            numpy.testing.assert_array_equal(read(), text)

    def test_without_parameters(self):
        write(compression_opts=None)
        self.assert_same(first_chunk(), hufflane.compress(SAMPLES[:ROWS], 1))

    def test_beside_other_filters(self):
        for options in {"shuffle": True}, {"fletcher32": True}, {"scaleoffset": 0}:
            write(**options)
            self.assertLess(len(first_chunk()), SAMPLES[:ROWS].nbytes * 0.9)
            numpy.testing.assert_array_equal(read(), SAMPLES)

    def test_types(self):
        noise = numpy.frombuffer(corpus("uniform", 3 * CHUNK), "u8")
        mixed = numpy.array([(1, b"one")] * 500, [("a", ">i2"), ("b", h5py.string_dtype())])
        words = numpy.array([b"one", b"three"] * 250, h5py.string_dtype())
        for values in noise, mixed, words, numpy.ones(500, "i1, (2, 3)f8"):
            for chunks in (3,), values.shape:
                write(values[:chunks[0] * 100], chunks=chunks)
                numpy.testing.assert_array_equal(read(), values[:chunks[0] * 100])

    def test_bad_levels(self):
        for level in 0, hufflane.LEVEL_MAX + 1:
            self.assertRaises(ValueError, hufflane.hdf5.options, level)
        cause = "hufflane: the level" if SHOWS_CAUSES else "."
        self.assertRaisesRegex(ValueError, cause, write, compression_opts=(99,))

    def test_a_named_filter(self):
        for name in "none", "delta16:12+order2+columns":
            write(**hufflane.hdf5.options(2, filter=name))
            self.assert_same(first_chunk(), hufflane.compress(SAMPLES[:ROWS], 2, filter=name))
        self.assertRaises(ValueError, hufflane.hdf5.options, filter="unheard-of")
        self.assertRaises(ValueError, write, compression_opts=(1, 0, 0, 0, ord("?")))

    def test_small_chunks_are_no_larger_than_with_shuffle_and_gzip(self):
        walk = 280 + numpy.random.default_rng(1).normal(0, 0.01, 1024).cumsum()
        weights = numpy.frombuffer(corpus("weights.f32", 4096), "<f4")
        kinds = walk.astype("f4"), walk.astype(">f4"), numpy.arange(1024), weights, SAMPLES
        for values, size in *((kind, 2048) for kind in kinds), (walk.round(3), 512):
            chunks = (size // values[0].nbytes, *values.shape[1:])
            write(values, chunks=chunks, shuffle=True, compression="gzip", compression_opts=4)
            theirs = len(first_chunk())
            write(values, chunks=chunks)
            self.assertLessEqual(len(first_chunk()), theirs)
            numpy.testing.assert_array_equal(read(), values)

    def test_copying_strings(self):
        script = ("import h5py, hufflane.hdf5\n"
                  "words = [b'a%d' % i for i in range(2000)]\n"
                  "for size in 3, *range(777, 1500, 111):\n"
                  "    with h5py.File('a.h5', 'w') as file:\n"
                  "        x = file.create_dataset('x', data=words, chunks=size, **hufflane.hdf5.options())\n"
                  "        x[:], file.copy('x', 'y')\n"
                  "        print(list(file['y']) == words)")
        self.assertEqual(set(run(sys.executable, "-B", "-c", script).split()), {"True"})

    def test_a_size_that_is_left_over_from_another_dataset(self):
        words = numpy.array([b"one", b"three"] * 250, h5py.string_dtype())
        write(words, chunks=(100,), compression_opts=(1, 12345))
        self.assertEqual(len(hufflane.decompress(first_chunk())), 100 * 16)
        numpy.testing.assert_array_equal(read(), words)

    def test_damage_is_an_error(self):
        for options in {}, {"shuffle": True}:
            write(**options)
            good = first_chunk()
            for chunk, cause in ((flipped(good, 9000), "corrupt"), (flipped(good, 8), "checksum"),
                                 (good[:-1], "truncated"), (bytes(len(good)), "format"),
                                 (good + good, "size"), (forged(100), "size"),
                                 (hufflane.compress(SAMPLES[:ROWS - 1]), "size")):
                write(**options)
                replace_first_chunk(chunk)
                self.assertRaisesRegex(OSError, f"hufflane: .*{cause}" if SHOWS_CAUSES else ".", read)
                numpy.testing.assert_array_equal(read(rows=slice(ROWS, None)), SAMPLES[ROWS:])

    def test_the_import_is_enough_to_read(self):
        write()
        script = "import hufflane.hdf5, h5py; print(h5py.File('a.h5')['x'][:].sum())"
        self.assertEqual(int(run(sys.executable, "-B", "-c", script)), SAMPLES.sum())


class Programs(Case):
    @staticmethod
    def tool(*command, folder=PLUGIN_FOLDER):
        return run(*command, env={**os.environ, "HDF5_PLUGIN_PATH": folder})

    def test_h5dump(self):
        write()
        self.assertIn("COMMENT hufflane", self.tool("h5dump", "-pH", "a.h5"))
        for folder in PLUGIN_FOLDER, hufflane.hdf5.PLUGIN_PATH:
            self.tool("h5dump", "-d", "x", "-b", "LE", "-o", "raw", "a.h5", folder=folder)
            self.assert_same(Path("raw").read_bytes(), SAMPLES.tobytes())
        replace_first_chunk(flipped(first_chunk(), 9000))
        self.assertRaises(subprocess.CalledProcessError, self.tool, "h5dump", "a.h5")

    def test_h5repack(self):
        write(compression="gzip", compression_opts=1)
        self.tool("h5repack", "-f", f"UD={ID},0,1,2", "a.h5", "ours.h5")
        self.assert_same(first_chunk("ours.h5"), hufflane.compress(SAMPLES[:ROWS], 2))
        self.tool("h5repack", "-l", "x:CHUNK=1000x12", "ours.h5", "rechunked.h5")
        self.assert_same(first_chunk("rechunked.h5"), hufflane.compress(SAMPLES[:1000], 2))
        self.tool("h5repack", "-f", "NONE", "rechunked.h5", "plain.h5")
        self.assert_same(first_chunk("plain.h5"), SAMPLES[:1000].tobytes())
        numpy.testing.assert_array_equal(read("plain.h5"), SAMPLES)
