"""hufflane --analyze."""
import collections
import json
import math
import os

from programs import ProgramTest, corpus

MIB = 1 << 20


class Analyze(ProgramTest):
    program = os.environ["HUFFLANE"]

    def analyze(self, content, *options):
        return json.loads(self.output("--analyze", "--json", *options, stdin=content))

    def test_figures_of_the_published_counts(self):
        content = corpus("tale-counts", "779940", "1")
        found = self.analyze(content)
        counts = collections.Counter(content)
        entropy = -sum(count / len(content) * math.log2(count / len(content)) for count in counts.values())
        self.assertAlmostEqual(found["entropy"], entropy)
        self.assertEqual(found["size"], 779940)
        self.assertEqual((found["huffman_bits"], found["huffman_size"]), (3417282, 427161))
        self.assertEqual({entry["byte"]: entry["count"] for entry in found["bytes"]}, counts)
        self.assertEqual(max(entry["limited_length"] for entry in found["bytes"]), 11)
        limited_bits = sum(entry["count"] * entry["limited_length"] for entry in found["bytes"])
        self.assertEqual(found["limited_size"], math.ceil(limited_bits / 8))

    def test_the_size_is_that_of_the_archive(self):
        for content in b"", b"a", corpus("prose", "50000", "1") + corpus("runs", str(2 * MIB), "1"):
            for options in [], ["-2", "--filter=pairs", "-T2"], ["--chunk-size=100K", "--rsyncable"]:
                archive = self.output("-c", *options, stdin=content)
                self.assertEqual(self.analyze(content, *options)["compressed_size"], len(archive))

    def test_filters_follow_the_content(self):
        found = self.analyze(bytes(MIB) + corpus("bfloat16", str(2 * MIB), "1"))
        self.assertEqual(found["filter"], "float2")
        self.assertEqual([share["size"] for share in found["filters"]], [2 * MIB, MIB])

    def test_sorting_and_the_filters_of_higher_levels_are_named(self):
        prose = corpus("prose", "200000", "1")
        self.assertEqual(self.analyze(prose, "-10")["filter"], "sorted")
        self.assertEqual(self.analyze(prose, "-9")["suggested_level"], 10)
        for name in "sequence", "delta24:3+be+row100+colour+order3+columns", "delta64+decimal2+mixed":
            found = self.analyze(bytes(90000), f"--filter={name}")
            self.assertEqual([(share["name"], share["size"]) for share in found["filters"]], [(name, 90000)])

    def test_a_higher_level_pays_on_logs_and_not_on_noise(self):
        log = corpus("log", "300000", "1")
        found = self.analyze(log)
        self.assertEqual(found["suggested_level"], 3)
        self.assertEqual([trial["level"] for trial in found["higher_levels"]], [3, 9, 10, 11])
        for trial in found["higher_levels"]:
            self.assertEqual(trial["estimated_size"], len(self.output("-c", f"-{trial['level']}", stdin=log)))
        self.assertEqual(self.analyze(corpus("uniform", "300000", "1"))["suggested_level"], 1)
        self.assertEqual([trial["level"] for trial in self.analyze(b"a", "-9")["higher_levels"]], [10, 11])
        self.assertEqual(self.analyze(b"a", "-11")["higher_levels"], [])

    def test_the_sample_is_bounded_and_spread(self):
        noise = corpus("uniform", str(8 * MIB), "1")
        found = self.analyze(noise + noise[:1000] * (8 * MIB // 1000))
        self.assertEqual(found["sample_size"], 4 * MIB)
        self.assertAlmostEqual(found["higher_levels"][0]["estimated_size"] / found["size"], 0.5, delta=0.02)

    def test_the_report(self):
        report = self.output("--analyze", self.file(b"a" * 4000 + b" \x1b" * 2000, name="a\x1bb")).decode()
        self.assertIn(r"a\x1bb: 8000 bytes, 3 distinct", report)
        self.assertRegex(report, r"one optimal Huffman code +1500 +18\.8% +1\.500\n")
        self.assertRegex(report, r"61 a +4000 +50\.0% +1  █{40}\n +1B +2000 +25\.0% +2  █{20}\n +20 space ")
        self.assertIn("A higher level would pay: -3", report)
        self.assertIn(b"empty", self.output("--analyze"))
