"""The names of benchmark cases (bench/spec.h has the syntax), and the files that they run on."""
from __future__ import annotations

import csv
from typing import NamedTuple, Sequence

from .system import ROOT

KIB = 1024
MIB = 1024 * KIB
CODING = ("encode", "decode")
TRAINED = "trained"  # hufflane's own, but named like a peer

LEVELS = range(1, 12)
ZSTD_LEVELS = (1, 3, 6, 9)

with open(ROOT / "corpus/MANIFEST.tsv", newline="") as manifest:
    GROUPS = {row["file"]: row["group"] for row in csv.DictReader(manifest, delimiter="\t")}
FILES = tuple(file for file, group in GROUPS.items() if group == "corpus")
WIDE_FILES = tuple(file for file, group in GROUPS.items() if group == "wide")
RECORD_FILES = tuple(file for file, group in GROUPS.items() if group == "records")
PROGRAMS = "programs.tar"
TARS = ("mixed.tar", "headers.tar", PROGRAMS)
ALL_FILES = (*GROUPS, *TARS)
# As corpus/tar.c has them.
MIXED_MEMBERS = ("kafka.log", "ecg.s16", "tale.txt", "weights.bf16", "urls.txt", "masked.fa", "points.las",
                 "census.csv", "citytemp.f64", "pic.bin")
COMPRESSIBLE_FILES = tuple(file for file in FILES if file != "fireworks.jpeg")
PROSE = "tale.txt"
REPETITIVE_FILES = (PROSE, "urls.txt", "kafka.log", "kennedy.xls")
# The files that filters are for, with the bytes in each value.
TYPED_FILES = {"weights.bf16": 2, "weights.f32": 4, "speech.wav": 2, "ecg.s16": 2, "ecoli.fasta": 1,
               "pic.bin": 1}
HISTOGRAM_DATA = (PROSE, "uniform", "runs")
SORTED_FILES = ("dickens", "reymont", "xml", "nci", "osdb", "gsm8k.jsonl")
TEXT_FILES = (*SORTED_FILES, "census.csv")
NUMERIC_FILES = ("vad.safetensors", "vad-f16.ggml", "resnet-int8.tflite", "ad01.h5", "citytemp.f64",
                 "nyc-lon.f64", "era5.i32", "eraint.nc", "mr16.dcm", "flower.ppm", "music24.wav",
                 "music16.wav", "points.las", "part.stl", "times.npy", "mr")
# Prose, and then the repeats that slow some suffix sorters down.
SORTER_DATA = tuple(f"{data},size={4 * MIB}" for data in (
    "dickens", "runs", "prose,period=1", "prose,period=2", "prose,period=19", "fibonacci-string"))
VERSIONS = "headers.tar,versions=3"
PATCH = "headers.tar,versions=2,patch=1"
# The README's kinds of data, and the files of the chart of levels.
KINDS = {"prose": (PROSE, "dickens"), "records": RECORD_FILES, "arrays": NUMERIC_FILES,
         "programs": (PROGRAMS,), "versions": (VERSIONS,)}
CHARTED_FILES = (PROSE, "reymont", "xml", "gsm8k.jsonl", "census.csv")
GZIP = "libdeflate,level=6"
BLOCK_SIZES = (KIB, 4 * KIB, 16 * KIB)
THREADED_SIZES = (8 * MIB, 64 * MIB)


class Case(NamedTuple):
    stage: str
    codec: str
    data: str

    def __str__(self) -> str:
        return "/".join(self)

    @staticmethod
    def parse(name: str) -> Case:
        stage, codec, data = name.split("/", 2)
        return Case(stage, codec, data)


def base_name(part: str) -> str:
    """A codec or data without its settings."""
    return part.split(",")[0]


def at_size(file: str, size: int) -> str:
    """Small sizes are many different pieces of the file, which a branch predictor cannot learn."""
    return f"{file},piece={size}" if size < MIB else f"{file},size={size}"


def at_level(kernel_set: str, level: int) -> str:
    return f"{kernel_set},level={level}" if level != 1 else kernel_set


def level_of(codec: str) -> int:
    """0 if it names none."""
    return int(codec.partition(",level=")[2].partition(",")[0] or 0)


def with_long(codec: str, sets: Sequence[str]) -> str:
    """With the window of plain --long, if the codec can have one. Only a context can be given a reference."""
    if base_name(codec) in sets:
        return f"{codec},api=context,long=27"
    return f"{codec},long=27" if base_name(codec) == "zstd" else codec


def for_kind(codec: str, kind: str, sets: Sequence[str]) -> str:
    return with_long(codec, sets) if kind == "versions" else codec


def zstd_beside(level: int) -> str:
    """The highest of the levels of zstd that is not above ours."""
    return f"zstd,level={max(theirs for theirs in ZSTD_LEVELS if theirs <= level)}"


def blosc_for(file: str, level: int) -> str:
    return f"blosc,width={TYPED_FILES.get(file, 4)},level={level}"


def with_threads(kernel_set: str, threads: int) -> str:
    """hfl_decompress has no option for threads, so these go through contexts."""
    return f"{kernel_set},api=context,threads={threads}"


def size_label(size: int) -> str:
    unit, name = (MIB, "MiB") if size % MIB == 0 else (KIB, "KiB") if size % KIB == 0 else (1, "B")
    return f"{size // unit} {name}"
