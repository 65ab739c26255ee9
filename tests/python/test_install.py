"""Installs the package with pip in four ways, outside the checkout and with no network, and uses it there."""
import os
import shutil
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path
from unittest import mock

import hufflane
from support import ROOT, Case, require, run

require("pip", "build", "setuptools", "wheel", "mypy", "h5py", "zarr", "distributed",
        programs=["git", "ccache", "nm"], files=[Path(os.environ["PLUGIN_FOLDER"], "libh5hufflane.so")])

ROUND_TRIP = """
import hufflane, importlib.metadata, sys
assert hufflane.__file__.startswith(sys.prefix), hufflane.__file__
assert hufflane.decompress(hufflane.compress(bytes(range(200)) * 999, 3)) == bytes(range(200)) * 999
print(importlib.metadata.version("hufflane"))
"""


class Installation(Case):
    @classmethod
    def setUpClass(cls):
        cls.top = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="hufflane-pip-"))).resolve()
        cls.checkout = cls.top / "checkout"
        ignore = shutil.ignore_patterns(".git", "build*", "dist", "data", "*.egg-info", "*.so", "__pycache__")
        shutil.copytree(ROOT, cls.checkout, ignore=ignore)
        cls.enterClassContext(mock.patch.dict(
            os.environ, PIP_NO_INDEX="1", PIP_NO_CACHE_DIR="1", PIP_DISABLE_PIP_VERSION_CHECK="1",
            # Each way builds the library anew. With relative paths in the cache, only the first compiles it.
            TMPDIR=str(cls.top), CMAKE_C_COMPILER_LAUNCHER="ccache", CCACHE_BASEDIR=str(cls.top),
            CCACHE_DIR=str(cls.top / "ccache")))
        del os.environ["PYTHONPATH"]
        if shutil.which("ninja"):  # With every file in the cache, make itself would take most of the time.
            os.environ["CMAKE_GENERATOR"] = "Ninja"

        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", cls.top / "dist", cls.checkout)
        [cls.sdist] = cls.top.glob("dist/*.tar.gz")
        [cls.wheel] = cls.top.glob("dist/*.whl")
        cls.python = cls.install(cls.wheel, "--system-site-packages")

    @classmethod
    def install(cls, source, *venv_options):
        """Returns the Python of a new environment. The system's pip and setuptools do the work."""
        venv = Path(tempfile.mkdtemp(dir=cls.top))
        run(sys.executable, "-m", "venv", "--without-pip", *venv_options, venv)
        run(sys.executable, "-m", "pip", "--python", venv / "bin/python", "install", "--no-build-isolation",
            source)
        return venv / "bin/python"

    def assert_installs(self, source, *venv_options):
        python = self.install(source, *venv_options)
        self.assertEqual(run(python, "-c", ROUND_TRIP).strip(), hufflane.__version__)

    def test_from_a_checkout(self):
        self.assert_installs(self.checkout, "--system-site-packages")

    def test_from_a_git_url(self):
        for arguments in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Test"]:
            run("git", "-C", self.checkout, "-c", "user.name=test", "-c", "user.email=", *arguments)
        self.assert_installs(f"git+{self.checkout.as_uri()}", "--system-site-packages")

    def test_from_an_sdist(self):
        with tarfile.open(self.sdist) as archive:
            self.assertEqual([name for name in archive.getnames() if "/tests/" in name or ".so" in name], [])
        self.assert_installs(self.sdist, "--system-site-packages")

    def test_from_a_wheel_with_no_other_package(self):
        self.assert_installs(self.wheel)

    def test_the_wheel_is_for_the_stable_abi_and_keeps_the_library_to_itself(self):
        self.assertIn("-cp311-abi3-", self.wheel.name)
        with zipfile.ZipFile(self.wheel) as archive:
            archive.extractall()
        for name, exported in (("_native", ["PyInit__native"]),
                               ("libh5hufflane", ["H5PLget_plugin_info", "H5PLget_plugin_type"])):
            path = f"hufflane/{name}.abi3.so"
            self.assertEqual(run("nm", "-D", "--defined-only", path).split()[2::3], exported)
            self.assertNotRegex(run("nm", "-D", "--undefined-only", path), "hfl_|H5")

    def test_it_is_typed(self):
        Path("user.py").write_text("import hufflane, numpy\n"
                                   "reveal_type(hufflane.compress(numpy.zeros(3)))\n"
                                   "reveal_type(hufflane.open('a', 'rt').read())\n"
                                   "reveal_type(hufflane.code_lengths({'a': 1}))\n"
                                   "hufflane.compress('text')  # type: ignore[arg-type]\n")
        report = run(self.python, "-m", "mypy", "--strict", "user.py").replace("builtins.", "")
        self.assertEqual(report.split('"')[1::2], ["bytes", "str", "dict[str, int]"])

    def test_h5py_finds_the_plugin(self):
        script = ("import h5py, hufflane\n"
                  "file = h5py.File('a.h5', 'w')\n"
                  "x = file.create_dataset('x', data=[7] * 999, **hufflane.hdf5.options())\n"
                  "print(x.id.read_direct_chunk([0])[1][1:4].decode(), x[:].sum())")
        self.assertEqual(run(self.python, "-c", script).split(), ["HFL", "6993"])

    def test_a_dask_cluster_writes_what_zarr_opens_with_no_import(self):
        report = run(self.python, ROOT / "bindings/python/examples/dask_zarr.py", "a.zarr")
        self.assertIn("2 workers wrote and read 8388608 bytes", report)
        first = hufflane.decompress(Path("a.zarr/0.0").read_bytes())
        script = "import zarr; print(zarr.open('a.zarr')[0, :99].tobytes().hex())"
        self.assertEqual(run(self.python, "-c", script).strip(), first[:4 * 99].hex())
