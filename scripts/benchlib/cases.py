"""The names of benchmark cases (bench/spec.h has the syntax), and the files that they run on."""
from __future__ import annotations

import csv
from typing import NamedTuple

from .system import ROOT

KIB = 1024
MIB = 1024 * KIB
CODING = ("encode", "decode")
TRAINED = "trained"  # hufflane's own, but named like a peer

with open(ROOT / "corpus/MANIFEST.tsv", newline="") as manifest:
    FILES = tuple(row["file"] for row in csv.DictReader(manifest, delimiter="\t") if row["group"] == "corpus")
COMPRESSIBLE_FILES = tuple(file for file in FILES if file != "fireworks.jpeg")
PROSE = "tale.txt"
REPETITIVE_FILES = (PROSE, "urls.txt", "kafka.log", "kennedy.xls")
# The files that filters are for, with the bytes in each value.
TYPED_FILES = {"weights.bf16": 2, "weights.f32": 4, "speech.wav": 2, "ecg.s16": 2, "ecoli.fasta": 1,
               "pic.bin": 1}
HISTOGRAM_DATA = (PROSE, "uniform", "runs")
BLOCK_SIZES = (KIB, 4 * KIB, 16 * KIB)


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


def with_threads(kernel_set: str, threads: int) -> str:
    """hfl_decompress has no option for threads, so these go through contexts."""
    return f"{kernel_set},api=context,threads={threads}"


def size_label(size: int) -> str:
    unit, name = (MIB, "MiB") if size % MIB == 0 else (KIB, "KiB") if size % KIB == 0 else (1, "B")
    return f"{size // unit} {name}"
