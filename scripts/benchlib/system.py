"""The checkout, the machine, and the tools that build on it."""
from __future__ import annotations

import importlib.util
import os
import platform
import re
import subprocess
import sys
from pathlib import Path
from typing import Mapping, Sequence

ROOT = Path(__file__).resolve().parents[2]
BUILDS = ROOT / "build-bench"
SYSTEM_PYTHON = "/usr/bin/python3"


class Failure(Exception):
    """Something to tell the user in a sentence."""


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run(*command: str | Path, env: Mapping[str, str] | None = None) -> str:
    """The output of a command that has to succeed."""
    done = subprocess.run(command, capture_output=True, text=True, errors="replace",
                          env={**os.environ, **(env or {})})
    if done.returncode != 0:
        raise Failure(f"{Path(command[0]).name} failed:\n{done.stdout[-4000:]}{done.stderr[-4000:]}".rstrip())
    return done.stdout


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    facts = dict(re.findall(r"(.+?)\t+: (.*)", cpuinfo.read_text() if cpuinfo.exists() else ""))
    # A virtual machine often hides the generation of its processor from the name.
    family = f" (family {facts['cpu family']})" if "cpu family" in facts else ""
    if facts.get("vendor_id") == "AuthenticAMD":
        family_25 = " (Zen 4)" if "avx512f" in facts.get("flags", "") else " (Zen 3)"
        family = {"25": family_25, "26": " (Zen 5)"}.get(facts.get("cpu family", ""), family)
    return f"{facts.get('model name', platform.machine())}{family}, {os.cpu_count()} cores"


def describe_commit() -> str:
    """Of the checkout, with "-dirty" if it has changes."""
    try:
        return run("git", "-C", ROOT, "describe", "--always", "--dirty", "--abbrev=10", "--exclude=*").strip()
    except (Failure, OSError):
        return "unknown"


def install(*groups: str) -> None:
    if subprocess.run([ROOT / "scripts/install-packages", *groups]).returncode != 0:
        progress("Going on without those packages")


def require_module(name: str) -> None:
    """A distribution's packages serve only its own Python, so this may start the script again with that."""
    if importlib.util.find_spec(name) is not None:
        return
    install("science")
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    importlib.invalidate_caches()
    if importlib.util.find_spec(name) is None:
        raise Failure(f"this needs the Python package {name}")


def build(source: Path, folder: Path, targets: Sequence[str], compiler: str | None = None) -> None:
    """An optimized build of `targets`."""
    install("build", *(["clang"] if compiler == "clang" else []))
    run("cmake", "-S", source, "-B", folder, "-DCMAKE_BUILD_TYPE=Release", "-DHUFFLANE_BUILD_TESTS=OFF",
        "-DHUFFLANE_BUILD_BINDINGS=OFF", env={"CC": compiler} if compiler else None)
    run("cmake", "--build", folder, "--parallel", str(cores()), "--target", *targets)


def build_for_benchmarks(compiler: str, *targets: str) -> Path:
    install("bench")
    install("peers", "process")  # apart, since they are optional
    folder = BUILDS / Path(compiler).name
    progress(f"Building with {compiler}")
    build(ROOT, folder, targets, compiler)
    return folder
