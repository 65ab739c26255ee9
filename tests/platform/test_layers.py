"""The rules of docs/architecture.md for includes: only downwards, and never in a circle."""
import graphlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SEARCHED = "", "core", "core/include", "cli", "cli/hufflane", "cli/hufflane-code", "bindings/python"

# Lowest first. The folders of one entry are one layer.
LIBRARY = [("core/include",), ("core/base",), ("core/kernels", "simd"), ("core/code",), ("core/block",),
           ("core/model",), ("core/frame",)]
USERS = "cli", "bindings"


def includes():
    """Pairs of a source file and a header of the project that it includes, as paths from the root."""
    for folder in ("core", "simd", "corpus", *USERS):
        for source in sorted((ROOT / folder).rglob("*.[ch]")):
            for name in re.findall(r'^#include "(.+)"', source.read_text(), re.MULTILINE):
                places = [source.parent, *(ROOT / searched for searched in SEARCHED)]
                header = next(place / name for place in places if (place / name).exists())
                yield source.relative_to(ROOT), header.resolve().relative_to(ROOT)


def layer_of(path):
    numbers = (number for number, folders in enumerate(LIBRARY) if any(map(path.is_relative_to, folders)))
    return next(numbers, None)


def is_allowed(source, header):
    if layer_of(source) is None:
        return header.parts[0] == source.parts[0] or layer_of(header) == 0
    return layer_of(header) is not None and layer_of(header) <= layer_of(source)


def circle_in(pairs):
    """A source file and the header of its name count as one."""
    sorter = graphlib.TopologicalSorter()
    for source, header in pairs:
        if source.with_suffix("") != header.with_suffix(""):
            sorter.add(str(source.with_suffix("")), str(header.with_suffix("")))
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


class Includes(unittest.TestCase):
    def test_a_layer_includes_only_those_below_it(self):
        self.assertEqual([pair for pair in includes() if not is_allowed(*pair)], [])

    def test_none_goes_in_a_circle(self):
        self.assertIsNone(circle_in(includes()))

    def test_faults_would_be_found(self):
        for source, header in [("core/block/encode.c", "core/model/chunk.h"),
                               ("simd/cpu.c", "cli/common/json.h"),
                               ("cli/hufflane/main.c", "core/frame/record.h")]:
            self.assertFalse(is_allowed(Path(source), Path(header)))
        self.assertIsNotNone(circle_in([(Path("a.c"), Path("b.h")), (Path("b.c"), Path("a.h"))]))


if __name__ == "__main__":
    unittest.main()
