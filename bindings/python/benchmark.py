#!/usr/bin/python3
"""Times the package that CMake has built: beside the C library, on two threads, and in Zarr beside Blosc.

It prints the tables of docs/python.md. All candidates of a row take turns.
"""
import argparse
import ctypes
import importlib
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
MIB = 1 << 20
ARRAYS = {"weights.f32": "<f4", "ecg.s16": "<i2", "era5.i32": "<i4", "citytemp.f64": "<f8"}
BUFFERS = ["dickens", "ecoli.fasta", "weights.f32", "era5.i32"]
LEVELS = [1, 2, 3]
BLOSC_LEVELS = [1, 5]  # its fastest, and the default
BLOSC_BLOCK_SIZES = [0, *(MIB >> shift for shift in range(6))]  # 0 lets Blosc choose

Task = Callable[[], object]
Clock = Callable[[], float]
hufflane: Any


def time_twice(task: Task, clock: Clock) -> float:
    """The second call finds the caches as a loop of such calls would."""
    task()
    start = clock()
    task()
    return clock() - start


def turns(tasks: Sequence[Task], seconds: float, clock: Clock) -> Iterator[list[float]]:
    deadline = time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        yield [time_twice(task, clock) for task in tasks]


def best_times(tasks: Sequence[Task], seconds: float) -> list[float]:
    return [min(times) for times in zip(*turns(tasks, seconds, time.thread_time))]


def time_ratio(first: Task, second: Task, seconds: float) -> float:
    """The median over the turns, since the speed of a shared core changes more than the tasks differ."""
    return median(one / other for one, other in turns([first, second], seconds, time.perf_counter))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|" + "---|" * len(cells))


def c_tasks(library: ctypes.CDLL, content: bytes) -> list[Task]:
    """The C library at its best: contexts and buffers are made once. ctypes adds about a microsecond."""
    tasks: list[Task] = []
    coded = hufflane.compress(content, 1)
    for verb, source, expected in ("encode", content, coded), ("decode", coded, content):
        context, size = ctypes.c_void_p(), ctypes.c_size_t()
        room = ctypes.create_string_buffer(2 * len(content))
        library[f"hfl_{verb}r_create"](ctypes.byref(context), None)
        task = partial(library[f"hfl_{verb}"], context, room, ctypes.c_size_t(len(room)), ctypes.byref(size),
                       source, ctypes.c_size_t(len(source)))
        if task() != 0 or room.raw[:size.value] != expected:
            sys.exit(f"hfl_{verb} and the package disagree")
        tasks.append(task)
    return tasks


def python_tasks(content: bytes) -> list[Task]:
    coded = hufflane.compress(content, 1)
    return [partial(hufflane.compress, content, 1), partial(hufflane.decompress, coded),
            partial(hufflane.compress, bytearray(content), 1)]


def on_threads(tasks: Sequence[Task]) -> None:
    """Each thread is pinned to a core, since a run ends before the scheduler would have spread them."""
    def repeat(task: Task, core: int) -> None:
        os.sched_setaffinity(0, {core})
        for _ in range(100):
            task()

    threads = [threading.Thread(target=repeat, args=pair) for pair in zip(tasks, os.sched_getaffinity(0))]
    if len(threads) < len(tasks):
        sys.exit("timing two threads takes two cores")
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


def compare_with_c(library: ctypes.CDLL, buffers: dict[str, bytes], seconds: float) -> None:
    print_header("share of C, gain of two threads", "compress", "decompress", "compress a `bytearray`")
    for name, content in buffers.items():
        cells = []
        encode, decode = c_tasks(library, content)
        for task, c_task in zip(python_tasks(content), (encode, decode, encode)):
            share = time_ratio(c_task, task, seconds / 4)
            gain = 2 * time_ratio(partial(on_threads, [task]), partial(on_threads, [task, task]), seconds)
            cells.append(f"{share:.0%}, {gain:.2f}")
        print_row(name, *cells)


def measure_in_zarr(values: Any, codecs: list[Any], seconds: float) -> list[tuple[float, float, float]]:
    """For each codec: the size in percent, and the speeds of writing and reading in GB/s."""
    import zarr

    chunk = min(len(values), MIB // values.itemsize)
    arrays = [zarr.array(values, chunks=chunk, compressor=codec) for codec in codecs]
    writes = best_times([partial(array.__setitem__, ..., values) for array in arrays], 2 * seconds)
    reads = best_times([partial(array.__getitem__, ...) for array in arrays], seconds)
    if any(array[...].tobytes() != values.tobytes() for array in arrays):
        sys.exit("an array came back changed")
    sizes = [sum(len(item) for key, item in array.store.items() if key != ".zarray") for array in arrays]
    return [(100 * size / values.nbytes, values.nbytes / write / 1e9, values.nbytes / read / 1e9)
            for size, write, read in zip(sizes, writes, reads)]


def compare_with_blosc(read: Callable[[str], bytes], seconds: float) -> None:
    import numcodecs
    import numpy

    numcodecs.blosc.use_threads = False
    ours = [hufflane.numcodecs.Hufflane(level) for level in LEVELS]
    bloscs = [numcodecs.Blosc("zstd", level, numcodecs.Blosc.SHUFFLE, block_size)
              for level in BLOSC_LEVELS for block_size in BLOSC_BLOCK_SIZES]
    print_header("size in %, write and read in GB/s", *(f"level {level}" for level in LEVELS),
                 *(f"Blosc {level}" for level in BLOSC_LEVELS))
    for name, dtype in ARRAYS.items():
        results = measure_in_zarr(numpy.frombuffer(read(name), dtype), ours + bloscs, seconds)
        cells = results[:len(ours)]
        for start in range(len(ours), len(results), len(BLOSC_BLOCK_SIZES)):
            sizes, writes, reads = zip(*results[start:start + len(BLOSC_BLOCK_SIZES)])
            cells.append((min(sizes), max(writes), max(reads)))
        print_row(name, *("{:.1f}, {:.2f}, {:.1f}".format(*cell) for cell in cells))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="CMake's folder")
    parser.add_argument("--only", choices=["buffers", "zarr"], help="one of the tables")
    parser.add_argument("--seconds", type=float, default=1, help="scales the time spent on each figure")
    options = parser.parse_args()

    def read(name: str) -> bytes:
        result = subprocess.run([options.build / "corpus-cat", name], capture_output=True)
        if result.stderr:  # It has put generated data in the file's place.
            sys.exit(f"{name} is missing: run scripts/corpus --wide")
        return result.stdout

    global hufflane
    sys.path[0] = str(options.build / "python")
    hufflane = importlib.import_module("hufflane")
    if options.only != "zarr":
        buffers = {name: read(name)[:MIB] for name in BUFFERS}
        compare_with_c(ctypes.CDLL(str(options.build / "libhufflane.so")), buffers, options.seconds)
    if options.only != "buffers":
        compare_with_blosc(read, options.seconds)


if __name__ == "__main__":
    main()
