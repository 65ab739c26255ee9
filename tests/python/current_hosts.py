"""Zarr 3, xarray, netCDF4 and HDF5 2, which Debian lacks. `.ci/run conda` runs this."""
import json
import os
import pickle
import re
import sys
from pathlib import Path

import h5py
import hufflane
import numpy
import xarray
import zarr
from support import CHUNK, CORRUPT, ROOT, Case, corpus, flipped, run

HufflaneCodec = hufflane.zarr.HufflaneCodec
WEIGHTS = numpy.frombuffer(corpus("weights.f32", CHUNK), "<f4").reshape(512, 512)


class Format3(Case):
    def assert_read_with_no_import(self, name, expected):
        script = f"import zarr; print(zarr.open_array({name!r})[:].tobytes()[-99:].hex())"
        self.assertEqual(run(sys.executable, "-c", script).strip(), expected.tobytes()[-99:].hex())

    def test_a_chunk_is_a_frame_and_its_damage_is_an_error(self):
        codec = HufflaneCodec(2, "float4")
        stored = zarr.create_array("a", data=WEIGHTS, chunks=(256, 512), compressors=codec)
        self.assertEqual(json.loads(Path("a/zarr.json").read_text())["codecs"][-1],
                         {"name": "hufflane", "configuration": {"level": 2, "filter": "float4"}})
        chunk = Path("a/c/1/0")
        self.assert_same(chunk.read_bytes(), hufflane.compress(WEIGHTS[256:], 2, filter="float4"))
        chunk.write_bytes(flipped(chunk.read_bytes(), 9000))
        self.assert_damage(CORRUPT, stored.__getitem__, 300)
        numpy.testing.assert_array_equal(stored[:256], WEIGHTS[:256])

    def test_configuration(self):
        self.assertEqual(HufflaneCodec.from_dict({"name": "hufflane"}), HufflaneCodec(level=1))
        self.assertEqual(pickle.loads(pickle.dumps(HufflaneCodec(3))), HufflaneCodec(3))
        self.assertRaises(ValueError, zarr.create_array, {}, data=WEIGHTS, compressors=HufflaneCodec(99))

    def test_types_and_orders(self):
        words = numpy.array([["one", "three"]] * 200, numpy.dtypes.StringDType())
        for values in WEIGHTS.T, WEIGHTS.astype(">f8"), WEIGHTS > 0, words, WEIGHTS.view("M8[s]")[:0]:
            for order in "CF":
                stored = zarr.create_array({}, data=values, chunks=(100, 37), compressors=HufflaneCodec(),
                                           config={"order": order})
                numpy.testing.assert_array_equal(stored[:], values)

    def test_sharding(self):
        stored = zarr.create_array("a", data=WEIGHTS, chunks=(64, 64), shards=(256, 512),
                                   compressors={"name": "hufflane"})
        self.assertIn(hufflane.compress(WEIGHTS[:64, :64].copy(), 1), Path("a/c/0/0").read_bytes())
        numpy.testing.assert_array_equal(stored[70:300:7, 5], WEIGHTS[70:300:7, 5])
        self.assert_read_with_no_import("a", WEIGHTS)

    def test_xarray_in_both_formats(self):
        dataset = xarray.Dataset({"w": (("y", "x"), WEIGHTS)})
        for version, codec, chunk in (3, HufflaneCodec(), "c/0/0"), (2, hufflane.numcodecs.Hufflane(), "0.0"):
            dataset.to_zarr(f"{version}", zarr_format=version, consolidated=False,
                            encoding={"w": {"compressors": [codec], "chunks": WEIGHTS.shape}})
            self.assert_same(Path(f"{version}/w", chunk).read_bytes(), hufflane.compress(WEIGHTS, 1))
            xarray.testing.assert_equal(xarray.open_zarr(f"{version}", consolidated=False), dataset)
            self.assert_read_with_no_import(f"{version}/w", WEIGHTS)

    def test_the_manual(self):
        page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
        for example in re.findall(r"```python.*\n(import [^`]*zarr\n[^`]*)```", page):
            run(sys.executable, "-c", example)
        self.assertEqual(sorted(os.listdir()), ["dataset.zarr", "grid.zarr", "sharded.zarr"])

    def test_the_dask_example(self):
        report = run(sys.executable, ROOT / "bindings/python/examples/dask_zarr.py", "a")
        self.assertIn("2 workers wrote and read 8388608 bytes", report)
        self.assertEqual(len(hufflane.decompress(Path("a/c/0/0").read_bytes())), CHUNK)


class Hdf5(Case):
    def test_netcdf4_reads_and_leaves_the_filter_in_place(self):
        for imports in "hufflane.hdf5, netCDF4", "netCDF4, hufflane.hdf5":
            script = (f"import {imports}, h5py\n"
                      "with h5py.File('a.h5', 'w') as file:\n"
                      "    file.create_dataset('x', data=[7] * 999, **hufflane.hdf5.options())\n"
                      "print(netCDF4.Dataset('a.h5')['x'][:].sum())")
            self.assertEqual(run(sys.executable, "-c", script).strip(), "6993")

    def test_the_size_of_a_chunk_above_4_gib_is_recorded(self):
        with h5py.File("a.h5", "w", libver="latest") as file:
            size = (5 << 30) + 7
            dataset = file.create_dataset("x", (size,), "u1", chunks=(size,), **hufflane.hdf5.options())
            self.assertEqual(dataset.id.get_create_plist().get_filter(0)[2][1:3], (size % 2**32, 1))
