"""Measures the whole hufflane process on prose in the page cache: speed beside zstd, lz4 and cp, peak memory,
the bytes read for a small range, and the share of the steps that threads take in turn. Needs Linux, and room
in TMPDIR for five times the size."""
from __future__ import annotations

import argparse
import contextlib
import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence, Union

from .. import serial, system, table, verdicts
from ..cases import MIB
from ..verdicts import Target, at_least, at_most
from . import positive

Command = Sequence[Union[str, Path]]

PROGRAMS = ("hufflane", "corpus-cat", serial.PROGRAM)
GNU_TIME = "/usr/bin/time"
MEGABYTES = 500
RUNS = 5
RANGE_LENGTH = 4096
MEBIBYTES = "{:.1f} MiB"


def write_output(command: Command, path: Path) -> Path:
    with path.open("wb") as output:
        subprocess.run(command, stdout=output, check=True)
    return path


def seconds_for(command: Command, cores: int) -> float:
    """A program may keep helper threads whatever it is told, so each is held to its number of cores."""
    allowed = sorted(os.sched_getaffinity(0))[-cores:]
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True,
                   preexec_fn=lambda: os.sched_setaffinity(0, allowed))
    return time.perf_counter() - start


class Sample:
    """Prose and its archive, checked by a round trip."""

    def __init__(self, build: Path, folder: Path, size: int, level: int = 1) -> None:
        system.progress(f"Preparing {size:,} bytes")
        self.level = level
        self.size = size
        self.hufflane = build / "hufflane"
        self.text = write_output([build / "corpus-cat", "tale.txt", str(size)], folder
                                 / f"prose-{level}-{size}")
        self.archive = write_output(self.command("--compress", self.text), self.text.with_suffix(".hfl"))
        with subprocess.Popen(self.command("-d", self.archive), stdout=subprocess.PIPE) as restored:
            subprocess.run(["cmp", "-", self.text], stdin=restored.stdout, check=True)

    def command(self, *arguments: str | Path, threads: int = 2) -> Command:
        output = [] if "-o" in arguments else ["-c"]
        return [self.hufflane, "-q", *output, f"-{self.level}", f"-T{threads}", *arguments]

    def peak_mebibytes(self, direction: str, piped: bool = False) -> float:
        """GNU time does the measuring, because a child of this script would inherit the script's peak."""
        source = self.text if direction == "--compress" else self.archive
        script = 'cat "$0" | "$@"' if piped else '"$@" "$0"'
        done = subprocess.run(["sh", "-c", script, source, GNU_TIME, "-f", "%M", *self.command(direction)],
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
        return int(done.stderr) / 1024


class Contest(NamedTuple):
    task: str
    cores: int
    ours: Command
    peer: str
    theirs: Command
    bound: float | None = None


def contests(sample: Sample, copy: Path) -> list[Contest]:
    text, archive = sample.text, sample.archive
    zstd, lz4 = (write_output([tool, "-1qc", text], text.with_suffix("." + tool)) for tool in ("zstd", "lz4"))
    decompress, cp = sample.command("-d", archive, threads=1), ("cp", "--reflink=never", text, copy)
    return [Contest("compress", 1, sample.command(text, threads=1), "zstd -1",
                    ("zstd", "-1qc", "--single-thread", text)),
            Contest("compress", 2, sample.command(text), "zstd -1 -T2", ("zstd", "-1qc", "-T2", text), 8),
            Contest("decompress", 1, decompress, "zstd -d", ("zstd", "-dqc", zstd), 4),
            Contest("decompress", 1, decompress, "lz4 -d", ("lz4", "-dqc", lz4), 4),
            Contest("compress, file to file", 1, sample.command(text, "-o", copy, threads=1), "cp", cp),
            Contest("decompress, file to file", 1, sample.command("-d", archive, "-o", copy, threads=1), "cp",
                    cp)]


def race(sample: Sample, runs: int) -> tuple[str, list[Target]]:
    copy = sample.text.with_suffix(".copy")
    held = contests(sample, copy)
    best = {(tuple(command), one.cores): math.inf for one in held for command in (one.ours, one.theirs)}
    for _ in range(runs):
        for entrant in best:
            best[entrant] = min(best[entrant], seconds_for(*entrant))
            copy.unlink(missing_ok=True)
    rows, targets = [], []
    for one in held:
        ours, theirs = (sample.size / best[tuple(command), one.cores] / 1e6
                        for command in (one.ours, one.theirs))
        rows.append([one.task, one.peer, str(one.cores), table.speed(ours), table.speed(theirs),
                     table.ratio(ours / theirs)])
        if one.bound:
            targets.append(at_least(f"{one.task} / {one.peer}", ours / theirs, one.bound))
    return table.render(["task", "peer", "cores", "hufflane MB/s", "peer MB/s", "ratio"], rows, 2), targets


def memory_targets(sample: Sample, tenth: Sample, sorted_sample: Sample) -> Iterator[Target]:
    for direction, for_sorting in (("--compress", 80), ("--decompress", 64)):
        for piped in (False, True):
            label = f"{direction[2:]} a {'pipe' if piped else 'file'} on two threads"
            peak = sample.peak_mebibytes(direction, piped)
            yield at_most(f"{label}: peak memory", peak, 32, MEBIBYTES)
            yield at_most(f"{label}: more than for a tenth of it",
                          peak - tenth.peak_mebibytes(direction, piped), 1,
                          MEBIBYTES)
        yield at_most(f"level 10, {direction[2:]}: peak memory for each of two threads",
                      sorted_sample.peak_mebibytes(direction) / 2, for_sorting, MEBIBYTES)


def bytes_read_by(command: Command) -> int:
    """Linux adds what a child has read to its parent's count."""
    def count() -> int:
        return int(re.findall(r"rchar: (\d+)", Path("/proc/self/io").read_text())[0])

    before = count()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return count() - before


def range_target(sample: Sample) -> Target:
    """The range straddles two chunks, which is the worst case. Listing reads the index and nothing else."""
    offset = max(0, sample.size // 2 // MIB * MIB - RANGE_LENGTH // 2)
    index = bytes_read_by(sample.command("-l", sample.archive))
    total = bytes_read_by(sample.command("-d", f"--range={offset}:{RANGE_LENGTH}", sample.archive))
    (listing,) = json.loads(system.run(*sample.command("-l", "--json", sample.archive)))
    chunks = (total - index) / (listing["compressed_size"] / listing["chunks"])
    return at_most("4 KiB from the middle: chunks read beside the index", round(chunks, 1), 2, "{:.1f}")


def describe_prose(build: Path) -> str:
    """corpus-cat says on standard error when it stands generated data in for the real file."""
    notice = subprocess.run([build / "corpus-cat", "tale.txt", "0"], capture_output=True).stderr
    return "generated prose, repeated" if notice else "tale.txt, repeated"


@contextlib.contextmanager
def workspace() -> Iterator[Path]:
    if not all(map(shutil.which, ("zstd", "lz4", GNU_TIME))):
        raise system.Failure("this needs the programs zstd, lz4 and GNU time")
    try:
        with tempfile.TemporaryDirectory(prefix="hufflane-bench-") as name:
            yield Path(name)
    except subprocess.CalledProcessError as failure:
        raise system.Failure(str(failure)) from failure


def method(build: Path, megabytes: float, runs: int) -> str:
    return f"{megabytes:g} MB of {describe_prose(build)}; the best of {runs} interleaved runs:\n\n"


def measure_speeds(build: Path, megabytes: int = 200, runs: int = 3) -> str:
    """The table of speeds with its method, as Markdown. `build` holds the PROGRAMS."""
    with workspace() as folder:
        return method(build, megabytes, runs) + race(Sample(build, folder, megabytes * 10**6), runs)[0]


def measure(build: Path, megabytes: float, runs: int) -> tuple[str, list[Target]]:
    """The same, and the targets."""
    size = math.ceil(megabytes * 1e6)
    with workspace() as folder:
        sample = Sample(build, folder, size)
        speeds, targets = race(sample, runs)
        targets += memory_targets(sample, Sample(build, folder, size // 10),
                                  Sample(build, folder, size // 10, 10))
        targets.append(range_target(sample))
    return method(build, megabytes, runs) + speeds, targets


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=positive, default=MEGABYTES, help="default: %(default)s")
    parser.add_argument("--runs", type=positive, default=RUNS, help="the best counts (default: %(default)s)")
    parser.add_argument("--build", type=Path, help="use the programs in this build folder")
    arguments = parser.parse_args()
    build = arguments.build or system.build_for_benchmarks("gcc", *PROGRAMS)
    speeds, targets = measure(build.resolve(), arguments.megabytes, math.ceil(arguments.runs))
    shares = serial.measure(build.resolve(), min(serial.SIZE, math.ceil(arguments.megabytes * 1e6)))
    print(system.describe_machine(), speeds, shares, verdicts.render(targets), sep="\n\n")
    return not any(target.is_missed for target in targets)
