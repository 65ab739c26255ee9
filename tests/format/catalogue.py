"""The list of the fixtures, fixtures/expected.tsv."""
from collections import namedtuple
from pathlib import Path

import decoder

FOLDER = Path(__file__).resolve().parent / "fixtures"
LIST = FOLDER / "expected.tsv"

# `result` is the hash of the content, or an error. `given` is what a caller keeps beside the bytes: the size
# of a bare block's content, or the name of a record's code or of a patch's reference.
Fixture = namedtuple("Fixture", "name data result given")


def digest(content):
    return f"{decoder.hash_of(content):016x}"


def listed():
    rows = (line.split("\t") for line in LIST.read_text().splitlines()[1:])
    return [Fixture(name, (FOLDER / name).read_bytes(), result, given) for name, given, result in rows]


def add(fixture):
    with open(FOLDER / fixture.name, "xb") as file:
        file.write(fixture.data)
    with open(LIST, "a") as file:
        print(fixture.name, fixture.given, fixture.result, sep="\t", file=file)
