"""Has CMake build the package's binaries, so that the library's sources and flags are stated only there."""
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

ROOT = Path(__file__).resolve().parent
HAS_STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")


def version() -> str:
    header = (ROOT / "core/include/hufflane.h").read_text(encoding="utf-8")
    return ".".join(re.findall(r"#define HFL_VERSION_[A-Z]+ (\d+)", header))


class BuildWithCMake(build_ext):  # type: ignore[misc]  # setuptools is not typed.
    def build_extensions(self) -> None:
        build = Path(self.build_temp)
        # pip may build one checkout in many environments, and CMake would remember the tools of the first.
        (build / "CMakeCache.txt").unlink(missing_ok=True)
        unwanted = ["BUILD_PROGRAMS", "BUILD_TESTS", "BUILD_BENCH", "INSTALL"]
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        for arguments in (
                ["-S", str(ROOT), "-B", str(build), f"-DHUFFLANE_PYTHON={sys.executable}",
                 *(f"-DHUFFLANE_{option}=OFF" for option in unwanted)],
                ["--build", str(build), "--target", "hufflane_python", "--parallel", jobs]):
            if subprocess.call(["cmake", *arguments]) != 0:
                raise CompileError("CMake failed. The package needs a C compiler, and the headers of Python, "
                                   "SIMDe and xxHash (python3-dev, libsimde-dev, libxxhash-dev).")
        for extension in self.extensions:
            target = Path(self.get_ext_fullpath(extension.name))
            built = build / "python/hufflane" / ("libh5hufflane.so" if extension.optional else target.name)
            if built.exists() or not extension.optional:
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(built, target)


setup(
    version=version(),
    license="MIT",
    # The HDF5 plug-in is not a Python module. Calling it one makes setuptools install it beside the other.
    ext_modules=[Extension("hufflane._native", [], py_limited_api=HAS_STABLE_ABI),
                 Extension("hufflane.libh5hufflane", [], py_limited_api=HAS_STABLE_ABI, optional=True)],
    cmdclass={"build_ext": BuildWithCMake},
    options={"bdist_wheel": {"py_limited_api": "cp311"} if HAS_STABLE_ABI else {},
             "build": {"build_base": "build-python"}},
    setup_requires=[] if shutil.which("cmake") else ["cmake"],
)
