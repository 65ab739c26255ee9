"""Measures the whole hufflane process on prose in the page cache, with the output discarded: speed beside
zstd and lz4, peak memory, and the bytes read for a small range. Needs Linux, and room in TMPDIR for about
twenty times the size."""
from __future__ import annotations

import argparse
import json
import math
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Sequence, Union

from .. import system, table
from . import positive

Command = Sequence[Union[str, Path]]
Row = list[str]

GNU_TIME = "/usr/bin/time"
MEGABYTES = 500
RUNS = 7
THREADS = "-T2"
MIB = 1 << 20
MEMORY_LIMIT = 32 * MIB
MEMORY_NOISE = MIB
RANGE_LENGTH = 4096


def write_output(command: Command, path: Path) -> Path:
    with path.open("wb") as output:
        subprocess.run(command, stdout=output, check=True)
    return path


def seconds_for(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


class Sample:
    """Prose and its archive, checked by a round trip."""

    def __init__(self, build: Path, folder: Path, size: int) -> None:
        system.progress(f"Preparing {size:,} bytes")
        self.size = size
        self.hufflane = build / "hufflane"
        self.text = write_output([build / "corpus-cat", "tale.txt", str(size)], folder / f"prose-{size}")
        self.archive = write_output(self.command("--compress", self.text), self.text.with_suffix(".hfl"))
        with subprocess.Popen(self.command("-d", self.archive), stdout=subprocess.PIPE) as restored:
            subprocess.run(["cmp", "-", self.text], stdin=restored.stdout, check=True)

    def command(self, *arguments: str | Path) -> Command:
        return [self.hufflane, "-qc", THREADS, *arguments]

    def peak_memory(self, direction: str, piped: bool) -> int:
        """GNU time does the measuring, because a child of this script would inherit the script's peak."""
        source = self.text if direction == "--compress" else self.archive
        script = 'cat "$0" | "$@"' if piped else '"$@" "$0"'
        done = subprocess.run(["sh", "-c", script, source, GNU_TIME, "-f", "%M", *self.command(direction)],
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
        return int(done.stderr) * 1024


def speed_rows(sample: Sample, runs: int) -> list[Row]:
    zstd, lz4 = (write_output([tool, "-1qc", sample.text], sample.text.with_suffix("." + tool))
                 for tool in ("zstd", "lz4"))
    commands: dict[str, Command] = {
        "compress": sample.command("--compress", sample.text),
        "zstd -1 -T2": ["zstd", "-1qc", THREADS, sample.text],
        "decompress": sample.command("-d", sample.archive), "zstd -d": ["zstd", "-dqc", zstd],
        "lz4 -d": ["lz4", "-dqc", lz4]}
    best = dict.fromkeys(commands, math.inf)
    for _ in range(runs):
        for name, command in commands.items():
            best[name] = min(best[name], seconds_for(command))

    def row(ours: str, peer: str, target: int) -> Row:
        speeds = " and ".join(table.speed(sample.size / best[name] / 1e6) for name in (ours, peer))
        ratio = best[peer] / best[ours]
        return [f"{ours} against {peer}", f"{table.ratio(ratio)} ({speeds} MB/s)", f"≥ {target}×",
                verdict(ratio >= target)]

    return [row("compress", "zstd -1 -T2", 8), row("decompress", "zstd -d", 4),
            row("decompress", "lz4 -d", 4)]


def memory_row(sample: Sample, tenfold: Sample, direction: str, piped: bool) -> Row:
    peak, tenfold_peak = sample.peak_memory(direction, piped), tenfold.peak_memory(direction, piped)
    return [f"peak memory, {direction[2:]} a {'pipe' if piped else 'file'}",
            f"{peak / MIB:.1f} MiB; {tenfold_peak / MIB:.1f} MiB at 10× the size", "≤ 32 MiB, the same",
            verdict(max(peak, tenfold_peak) <= MEMORY_LIMIT and tenfold_peak <= peak + MEMORY_NOISE)]


def bytes_read_by(command: Command) -> int:
    """Linux adds what a child has read to its parent's count."""
    def count() -> int:
        return int(re.findall(r"rchar: (\d+)", Path("/proc/self/io").read_text())[0])

    before = count()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return count() - before


def range_row(sample: Sample) -> Row:
    """The range straddles two chunks, which is the worst case. Listing reads the index and nothing else."""
    offset = max(0, sample.size // 2 // MIB * MIB - RANGE_LENGTH // 2)
    index = bytes_read_by(sample.command("-l", sample.archive))
    total = bytes_read_by(sample.command("-d", f"--range={offset}:{RANGE_LENGTH}", sample.archive))
    (listing,) = json.loads(system.run(*sample.command("-l", "--json", sample.archive)))
    chunks = (total - index) / (listing["compressed_size"] / listing["chunks"])
    return ["4 KiB from the middle", f"{total:,} bytes read: {chunks:.1f} chunks and the index",
            "≤ 2 chunks and the index", verdict(round(chunks, 1) <= 2)]


def measure(build: Path, folder: Path, megabytes: float, runs: int, speed_only: bool) -> list[Row]:
    sample = Sample(build, folder, math.ceil(megabytes * 1e6))
    rows = speed_rows(sample, runs)
    if not speed_only:
        tenfold = Sample(build, folder, 10 * sample.size)
        rows += [memory_row(sample, tenfold, direction, piped)
                 for direction in ("--compress", "--decompress") for piped in (False, True)]
        rows.append(range_row(sample))
    return rows


def describe_prose(build: Path) -> str:
    """corpus-cat says on standard error when it stands generated data in for the real file."""
    notice = subprocess.run([build / "corpus-cat", "tale.txt", "0"], capture_output=True).stderr
    return "generated prose, repeated" if notice else "tale.txt, repeated"


def build_programs() -> Path:
    system.install("build", "process")
    folder = system.ROOT / "build-bench/process"
    system.progress("Building")
    system.build(system.ROOT, folder, ["hufflane", "corpus-cat"])
    return folder


def report(build: Path, megabytes: float = MEGABYTES, runs: int = RUNS, speed_only: bool = False) -> str:
    """The method and the table, as Markdown. `build` holds hufflane and corpus-cat."""
    if not all(map(shutil.which, ("zstd", "lz4", GNU_TIME))):
        raise system.Failure("this needs the programs zstd, lz4 and GNU time")
    try:
        with tempfile.TemporaryDirectory(prefix="hufflane-bench-") as folder:
            rows = measure(build, Path(folder), megabytes, runs, speed_only)
    except subprocess.CalledProcessError as failure:
        raise system.Failure(str(failure)) from failure
    return (f"{megabytes:g} MB of {describe_prose(build)}, two threads, best of {runs} interleaved runs, "
            f"on {system.describe_machine()}.\n\n"
            + table.render(["", "measured", "target", ""], rows, text_columns=4))


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=positive, default=MEGABYTES, help="default: %(default)s")
    parser.add_argument("--runs", type=positive, default=RUNS, help="the best counts (default: %(default)s)")
    parser.add_argument("--speed-only", action="store_true", help="leave out memory and the range")
    parser.add_argument("--build", type=Path, help="use hufflane and corpus-cat from this build folder")
    arguments = parser.parse_args()
    build = arguments.build.resolve() if arguments.build else build_programs()
    print(report(build, arguments.megabytes, math.ceil(arguments.runs), arguments.speed_only))
    return True
