"""The Python decoder, on the fixtures and on what the encoder writes today."""
import ast
import contextlib
import inspect
import itertools
import re
import subprocess
import sys
import unittest

import catalogue
import decoder
import generate
import programs


def content_of(fixture):
    suffix = fixture.name.rpartition(".")[2]
    if suffix == "hfl":
        reference = (catalogue.FOLDER / fixture.given).read_bytes() if fixture.given != "-" else b""
        return decoder.decode_archive(fixture.data, reference)
    if suffix == "block":
        return decoder.decode_bare_block(fixture.data, int(fixture.given))
    if suffix == "record":
        code = decoder.load_code((catalogue.FOLDER / fixture.given).read_bytes())
        return decoder.decode_record(fixture.data, code)
    decoder.load_code(fixture.data)
    return b""


def valid_flags():
    """The features of all the widths and flags of values that the decoder accepts."""
    decoder.met.clear()
    for width, flags, row in itertools.product(range(10), range(256), range(2)):
        with contextlib.suppress(decoder.Refusal):
            decoder.read_steps(decoder.Cursor(bytes([width, 3, flags, row, 0])))
    return {feature for feature in decoder.met if "flags" in feature}


def every_feature():
    def each(pattern, values):
        return {pattern.format(value) for value in values}

    return set().union(
        *(each(f"kind {kind}, {{}}", ["last", "not last"]) for kind in range(5)),
        each("window of {} bits", range(10, 41)),
        each("copy from {}", ["the reference", "earlier", "its chunk", "both"]),
        each("step from distance {}", range(4)),
        each("{} rest", ["no", "stored", "coded"]),
        each("index of {}", ["0 alone", "0 after content", "1 after content", "1024 after content"]),
        each("later {}", ["frame", "segment", "group", "round"]),
        each("model {}", range(2)),
        each("varint of {}", range(1, 5)),
        each("filter {} at depth 0", [*range(12), *range(16, 20), 21, 22, 28]),
        each("filter {} at depth 1", [0, 2, 16, 17, 19, 22]),
        each("filter {} at depth 2", [0, 10, 16, 18, 19]),
        each("column of kind {}", range(6)),
        each("column at depth {}", range(1, 9)),
        each("integers of form {}", range(16)),
        each("{} id", ["new", "recent", "far"]),
        each("{} pattern that fits", ["a", "no"]),
        {"favourites", "no favourites", "plain table", "table of records", "later table"},
        each("machine code {}", range(5)),
        each("x86 {}", ["near call", "far call", "near reference", "far reference"]),
        each("AArch64 {}", ["call", "page"]),
        each("multiples of width {}", [2, 4, 8]),
        *(each(f"filter {number} with {{}} channels", range(1, 33)) for number in (9, 10, 11)),
        each("tail of {}", range(8)),
        *(each(f"filter {{}} at depth {depth}", range(3 if depth < 5 else 1)) for depth in (3, 4, 5)),
        *(each(f"filter {{}} at depth {depth}", [16, 17]) for depth in (3, 4, 5)),
        *(each(f"packing {packing} {{}} escapes", ["with", "without"]) for packing in (1, 2)),
        *(each(f"width {width}, {{}} channels", range(1, 128 // width + 1)) for width in (1, 2, 3, 4, 8)),
        *(each(f"width {width}, digits {{}}", range(most + 1)) for width, most in ((4, 10), (8, 18))),
        *(each(f"{{}} of width {width}", ["integer to decimal", "decimal to integer", "no partner"])
          for width in (4, 8)),
        valid_flags(),
        each("line end {}", range(2)),
        each("entry points {}", [*range(1, 35), 128, 256]),
        each("token streams of {} bits", range(6)),
        each("token stream {} used", range(32)),
        each("run token {}", range(64)),
        each("rank {}", range(1, 256)),
        each("token {}", range(256)),
        each("class {}", [*range(256), "in the token"]),
        each("{} extension", ["short literal", "long literal", "short match", "long match"]),
        *(each(f"block type {block_type} {{}} a size", ["with", "without"]) for block_type in range(4)),
        each("stages {}", range(1, 12)),
        each("stage of depth {}", range(1, 9)),
        each("escape at depth {}", range(9)),
        {"full tile", "tile of groups", "tile under a group", "empty stage", "no empty stage"},
        each("longest codeword {}", range(1, 12)),
        each("group of {}", range(17)),
        each("group of width {}", range(5)),
        each("lanes {}", range(1, 129)),
        each("filling of {}", range(8)),
        {"stored planes", "no stored planes", "wrong mark", "padded varint", "ones after packed values"})


def every_rule():
    calls = (node for node in ast.walk(ast.parse(inspect.getsource(decoder))) if isinstance(node, ast.Call))
    return [call.args[1].value for call in calls if getattr(call.func, "id", None) == "require"]


class Fixtures(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.fixtures, cls.results, cls.features, cls.rules = catalogue.listed(), {}, {}, set()
        for fixture in cls.fixtures:
            decoder.met.clear()
            try:
                cls.results[fixture.name] = catalogue.digest(content_of(fixture))
                cls.features[fixture.name] = set(decoder.met)
            except decoder.Refusal as refusal:
                cls.results[fixture.name] = refusal.error
                cls.rules.add(refusal.rule)

    def test_results_are_as_listed(self):
        for fixture in self.fixtures:
            with self.subTest(fixture.name):
                self.assertEqual(self.results[fixture.name], fixture.result)

    def test_every_file_is_listed_once(self):
        names = [path.name for path in catalogue.FOLDER.iterdir() if path != catalogue.LIST]
        self.assertCountEqual(names, [fixture.name for fixture in self.fixtures])

    def test_the_generator_describes_each(self):
        self.assertCountEqual([fixture.name for fixture in generate.described()], self.results)

    def test_names_tell_the_result(self):
        for name, _, result, _ in self.fixtures:
            prefix = "good" if len(result) == 16 else "unsupported" if result == "newer" else "bad"
            self.assertEqual(name.partition("-")[0], prefix, name)

    def test_good_ones_have_every_feature(self):
        self.assertEqual(every_feature().difference(*self.features.values()), set())

    def test_names_tell_the_release(self):
        for name, features in self.features.items():
            if any(re.match("filter 2[0-9] ", feature) for feature in features):
                self.assertIn("1.2", name)
            elif "1.2" not in name:
                is_new = any(re.match("filter 1[6-9] ", feature) for feature in features)
                self.assertEqual(name.startswith("good-1.1-"), is_new, name)

    def test_bad_ones_break_every_rule(self):
        self.assertCountEqual(every_rule(), self.rules)


class FreshOutput(unittest.TestCase):
    def check_archive(self, content, *options):
        with self.subTest(options=options, start=content[:16]):
            decoder.met.clear()
            self.assertTrue(decoder.decode_archive(programs.compressed(content, *options)) == content)
            if any(re.match("model 1|filter (1[678]|28) ", feature) for feature in decoder.met):
                self.assertNotIn("kind 1, last", decoder.met, "another bulk could give this content")

    def test_kinds_and_levels(self):
        for kind in programs.KINDS:
            for level in "-1", "-3", "-9", "-11":
                self.check_archive(programs.generated(kind, 20003, 5), level)

    def test_filters(self):
        for name in programs.FILTERS:
            self.check_archive(programs.generated("bitmap", 20003, 5), f"--filter={name}")
            self.check_archive(programs.generated("records", 10003, 5), f"--filter={name}", "-3")

    def test_chunks_that_change_kind(self):
        content = b"".join(programs.generated(kind, 75001, 5) for kind in programs.KINDS)
        self.check_archive(content)
        self.check_archive(content, "-2")

    def test_a_sorted_stream_of_many_rounds(self):
        self.check_archive(programs.generated("prose", 400003, 5), "-10")

    def test_versions_and_a_patch(self):
        old = programs.generated("log", 70000, 5)
        content = old + old.replace(b"00", b"7") + old[9:]
        self.check_archive(content, "--long", "--chunk-size=64K")
        self.assertIn("copy from earlier", decoder.met)
        reference = catalogue.FOLDER / "good-level-1-uniform.hfl"
        content = reference.read_bytes()[100:].replace(b"a", b"bc")
        patch = programs.compressed(content, f"--patch-from={reference}")
        self.assertEqual(programs.run(sys.executable, decoder.__file__, reference, data=patch), content)

    def test_bare_blocks(self):
        for size in 0, 1, 100, 1000, 50000:
            content = programs.generated("urls", size, 5)
            self.assertEqual(decoder.decode_bare_block(programs.bare_block_of(content), size), content)

    def test_records(self):
        samples = programs.generated("log", 5000, 5)
        lengths = decoder.load_code(programs.saved_code_of(samples))
        for content in b"", samples[:99], bytes(range(256)):
            self.assertEqual(decoder.decode_record(programs.record_of(content, samples), lengths), content)

    def test_as_a_program(self):
        archive = programs.compressed(b"content")
        for data, expected in (archive, (0, b"content")), (archive[:-1], (1, b"")):
            result = subprocess.run([sys.executable, decoder.__file__], input=data, capture_output=True)
            self.assertEqual((result.returncode, result.stdout), expected)
