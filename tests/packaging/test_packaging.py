"""Uses hufflane as its users do, from outside the checkout. CTest names the build in the environment.

The .deb is unpacked into a temporary folder. With HUFFLANE_TEST_SYSTEM_INSTALL=1 it is also installed on this
machine, and removed again.
"""
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ["BUILD_DIR"])
VERSION, CC, CMAKE, CPACK = (os.environ[name] for name in ("VERSION", "CC", "CMAKE", "CPACK"))
SONAME = "libhufflane.so." + VERSION.split(".")[0]
PROGRAMS = "hufflane", "hufflane-code"
STRICT = "-Wall", "-Wextra", "-Wpedantic", "-Werror"


def run(*command, cwd=None, **environment):
    result = subprocess.run(command, cwd=cwd, env={**os.environ, **environment}, text=True,
                            capture_output=True)
    if result.returncode != 0:
        raise AssertionError(f"{command} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def needs(*tools):
    return unittest.skipUnless(all(map(shutil.which, tools)), "needs " + ", ".join(tools))


def only(paths):
    (path,) = paths
    return path


class UserTest(unittest.TestCase):
    """Works in a temporary folder that holds a copy of the users' projects."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="hufflane-test-")
        cls.addClassCleanup(folder.cleanup)
        cls.addClassCleanup(os.chdir, os.getcwd())
        cls.folder = shutil.copytree(HERE, Path(folder.name) / "user")
        os.chdir(cls.folder)

    def check_caller(self, program, shared, **environment):
        self.assertEqual(run(program, **environment), VERSION + "\n")
        self.assertEqual(SONAME in run("readelf", "--dynamic", program), shared)

    def check_pkg_config(self, compiler, static=False, **environment):
        query = "pkg-config", *["--static"] * static, "hufflane"
        self.assertEqual(run(*query, "--modversion", **environment), VERSION + "\n")
        flags = shlex.split(run(*query, "--cflags", "--libs", **environment))
        run(*compiler, *STRICT, *["-static"] * static, "round_trip.c", *flags, "-o", "caller")
        self.check_caller("./caller", not static, **environment)

    def check_programs(self, folder):
        run(folder / "hufflane", "-f", "round_trip.c")
        restored = run(folder / "hufflane", "-dc", "round_trip.c.hfl")
        self.assertEqual(restored, Path("round_trip.c").read_text())
        Path("table").write_text("a 2\nb 1\nc 1\n")
        code = json.loads(run(folder / "hufflane-code", "build", "--json", "table"))
        self.assertEqual(code["total_bits"], 6)


def library_paths(prefix):
    folder = only(prefix.rglob(SONAME)).parent
    return {"PKG_CONFIG_PATH": str(folder / "pkgconfig"), "LD_LIBRARY_PATH": str(folder)}


class Installed(UserTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run(CMAKE, "--install", BUILD, "--prefix", cls.folder / "first place")
        cls.prefix = (cls.folder / "first place").rename(cls.folder / "moved")

    def test_programs_with_their_manuals_and_completions(self):
        self.check_programs(self.prefix / "bin")
        for name in PROGRAMS:
            for path in (f"man/man1/{name}.1", f"bash-completion/completions/{name}",
                         f"zsh/site-functions/_{name}", f"fish/vendor_completions.d/{name}.fish"):
                self.assertIn(name, (self.prefix / "share" / path).read_text())

    @needs("file")
    def test_the_magic_file(self):
        run(self.prefix / "bin/hufflane", "round_trip.c", "-o", "unnamed")
        found = run("file", "--magic-file", self.prefix / "share/hufflane/hufflane.magic", "unnamed")
        self.assertIn("hufflane compressed data", found)

    def test_the_exported_symbols_are_those_listed_and_declared(self):
        library = only(self.prefix.rglob(SONAME))
        symbols = run("nm", "--dynamic", "--defined-only", library)
        exported = sorted(line.split()[-1] for line in symbols.splitlines())
        self.assertEqual(exported, Path("exported-symbols.txt").read_text().split())
        headers = "".join(header.read_text() for header in self.prefix.glob("include/*"))
        self.assertEqual(exported, sorted(re.findall(r"^HFL_API [^(]*\b(hfl_\w+)\(", headers, re.MULTILINE)))

    def test_find_package(self):
        run(CMAKE, "-S", "find_package", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run(CMAKE, "--build", "build")
        self.check_caller("build/with_shared", True)
        self.check_caller("build/with_static", False)

    @needs("pkg-config")
    def test_pkg_config_shared_and_static(self):
        for static in False, True:
            self.check_pkg_config([CC, "-std=c99"], static, **library_paths(self.prefix))

    @needs("pkg-config", "c++")
    def test_a_cpp_caller(self):
        self.check_pkg_config(["c++", "-std=c++11", "-x", "c++"], **library_paths(self.prefix))


@needs("dpkg-deb", "dpkg-shlibdeps", "file", "pkg-config")
class Debian(UserTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run(CPACK, "--config", BUILD / "CPackConfig.cmake", "-B", cls.folder / "packages")
        cls.package = only(cls.folder.glob(f"packages/hufflane_{VERSION}_*.deb"))

    def test_unpacked(self):
        self.assertIn("libc6", run("dpkg-deb", "--field", self.package, "Depends"))
        run("dpkg-deb", "--extract", self.package, "root")
        prefix = self.folder / "root/usr"
        self.check_programs(prefix / "bin")
        self.check_pkg_config([CC], **library_paths(prefix))
        for path in "man/man1/hufflane.1.gz", "zsh/vendor-completions/_hufflane", "doc/hufflane/copyright":
            self.assertTrue((prefix / "share" / path).is_file(), path)

    @unittest.skipUnless(os.environ.get("HUFFLANE_TEST_SYSTEM_INSTALL") == "1", "not asked for")
    def test_installed(self):
        dpkg = ["dpkg"] if os.geteuid() == 0 else ["sudo", "dpkg"]
        self.addCleanup(run, *dpkg, "--purge", "hufflane")
        run(*dpkg, "--install", self.package)
        self.check_programs(Path("/usr/bin"))
        self.check_pkg_config([CC])


@needs("git")
class Subproject(UserTest):
    def repository_from_source_archive(self):
        run(CPACK, "--config", BUILD / "CPackSourceConfig.cmake", "-B", self.folder / "packages")
        run("tar", "-xf", f"packages/hufflane-{VERSION}.tar.gz")
        source = self.folder / f"hufflane-{VERSION}"
        for pattern in ".git", "build*", "corpus/data", "**/CMakeCache.txt":
            self.assertEqual(list(source.glob(pattern)), [])
        for command in "init", "add --all", "commit --message=release", "tag release":
            run("git", "-c", "user.name=test", "-c", "user.email=", *command.split(), cwd=source,
                GIT_CONFIG_GLOBAL=os.devnull)
        return source

    def test_fetch_content_builds_only_the_product_and_leaves_the_parent_alone(self):
        run(CMAKE, "-S", "fetch_content", "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
            "-DCMAKE_BUILD_TYPE=", "-DCMAKE_C_FLAGS=-DPARENT",
            f"-DREPOSITORY={self.repository_from_source_archive().as_uri()}")
        run(CMAKE, "--build", "build", "--target", "round_trip")
        self.check_caller("build/round_trip", False)

        commands = json.loads(Path("build/compile_commands.json").read_text())
        parent = only(entry["command"] for entry in commands if entry["file"].endswith("user/round_trip.c"))
        self.assertEqual([flag for flag in shlex.split(parent) if re.match("-[DOWfms]", flag)], ["-DPARENT"])
        folders = set(re.findall(r"hufflane-src/(\w+)/", " ".join(entry["file"] for entry in commands)))
        self.assertEqual(folders, {"cli", "core", "simd"})
        run(CMAKE, "--install", "build", "--prefix", "nothing")
        self.assertFalse(Path("nothing").exists())


class OtherReleases(UserTest):
    """Stand-ins for what Ubuntu 22.04 ships, and for releases to come."""

    def test_a_peer_of_another_version_is_left_out_with_a_note(self):
        Path("htscodecs").mkdir()
        Path("htscodecs/rANS_static4x16.h").write_text("")
        found = [f"-DBENCH_{peer}_{part}={self.folder}" for peer in ("HUFF0", "RANS")
                 for part in ("DIR", "LIBRARY")]
        for version, fits in (10408, False), (10507, True), (10508, False):
            Path("zstd.h").write_text(f"#define ZSTD_VERSION_NUMBER {version}\n")
            notes = run("sh", "-c", '"$@" 2>&1', "sh", CMAKE, "-S", HERE.parents[1], "-B", "build", *found,
                        "-DHUFFLANE_BUILD_TESTS=OFF", "-DHUFFLANE_BUILD_BINDINGS=OFF")
            compiled = Path("build/compile_commands.json").read_text()
            for peer, expected in ("huff0", fits), ("rans", False):
                self.assertEqual(f"peers/{peer}.c" in compiled, expected)
                self.assertEqual(f"leaves out {peer}: it needs" in notes, not expected)

    def test_a_package_that_is_not_offered_does_not_stop_the_others(self):
        tools = {"dpkg-query": "exit 1", "sudo": 'exec "$@"', "apt-get": 'echo "$@" >>requests',
                 "apt-cache": '[ "$2" != clang ] || echo "  Candidate: 1:14.0"'}
        Path("bin").mkdir()
        for name, script in tools.items():
            Path("bin", name).write_text(f"#!/bin/sh\n{script}\n")
            Path("bin", name).chmod(0o755)
        run(HERE.parents[1] / "scripts/install-packages", "sanitizers",
            PATH=f"{self.folder}/bin:{os.environ['PATH']}")
        self.assertRegex(Path("requests").read_text(), r"\ninstall [-a-z ]*recommends clang\n$")
