"""Runs the built programs, from the folder in HUFFLANE_BUILD or else from build/."""
import os
import subprocess
from pathlib import Path

BUILD = Path(os.environ.get("HUFFLANE_BUILD", Path(__file__).resolve().parents[2] / "build"))
KINDS = ("tale-counts geometric fibonacci uniform runs prose urls log dna float32 bfloat16 audio "
         "channels records bitmap").split()
FILTERS = ("none pairs sparse planes2 planes4 planes8 float2 float4 float8 delta8 delta16:2 delta32:32 "
           "sequence planes3 float4+be delta24:2+be+order3 delta64+decimal1+mixed planes4+be+decimal3+row7 "
           "delta8:3+row100+colour delta16:64+columns divisor machine-code fields").split()


def run(program, *arguments, data=b""):
    return subprocess.check_output([BUILD / program, *map(str, arguments)], input=data)


def generated(kind, size, seed=1):
    return run("corpus-cat", kind, size, seed)


def compressed(content, *options):
    return run("hufflane", "-1", *options, data=content)


def bare_block_of(content):
    return run("tests/format-encode", "block", data=content)


def saved_code_of(samples):
    return run("tests/format-encode", "code", data=samples)


def record_of(content, samples):
    return run("tests/format-encode", "record", len(samples), data=samples + content)
