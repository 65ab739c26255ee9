"""The commands of hufflane-code, on the examples of published courses."""
import collections
import os
import pty
import re
import shutil
import subprocess
import unittest
import xml.etree.ElementTree as ElementTree

from programs import ROOT, ProgramTest, corpus

LETTERS = "E 120\nD 42\nL 42\nU 37\nC 32\nM 24\nK 7\nZ 2\n"
LETTER_CODE = "E 0, D 101, L 110, U 100, C 1110, M 11111, K 111101, Z 111100"
SEVEN_CODE = "a 00, b 010, c 011, d 10, e 1100, f 1101, g 111"
TALE_TABLE = (ROOT / "corpus/tale-frequencies.tsv").read_text()
TALE = corpus("tale.txt")


def fibonacci_table(count):
    weights = [1, 1]
    while len(weights) < count:
        weights.append(weights[-1] + weights[-2])
    return "".join(f"s{index} {weight}\n" for index, weight in enumerate(weights))


class Build(ProgramTest):
    def test_published_examples(self):
        examples = {
            "a 120, b 29, c 534, d 34, e 2549, f 321, g 45": (5663, 1.5591960352422907),
            "a 0.23, e 0.35, i 0.16, o 0.15, u 0.11": (2.26, 2.26),
            "a 5%, b 12.5%, c 17.5%, d 5%, e 10%, f 20%, g 30%": (2.6, 2.6),
            LETTERS: (785, 2.565359477124183),
            "A 0.08, B 0.10, C 0.12, D 0.15, E 0.20, F 0.35": (2.45, 2.45),
            "A 0.10, B 0.25, C 0.05, D 0.15, E 0.30, F 0.07, G 0.08": (2.57, 2.57),
            "a 0.1, b 0.2, c 0.13, d 0.09, e 0.4, f 0.08": (2.37, 2.37),
        }
        for table, expected in examples.items():
            code = self.build(table)
            self.assertEqual((code["total_bits"], code["average_length"]), expected)
        self.assertAlmostEqual(code["saving"], 0.21)

    def test_the_published_table_of_the_tale(self):
        code = self.build(TALE_TABLE)
        self.assertEqual(len(code["codes"]), 56)
        self.assertEqual((code["total_weight"], code["total_bits"]), (779940, 3417282))
        code = self.build("\n".join(re.findall(r"(?m)^[A-Z]\t.*", TALE_TABLE)))
        self.assertEqual((code["total_weight"], code["total_bits"]), (599643, 2513697))

    @unittest.skipUnless(b"It was the best of times" in TALE, "needs the real tale.txt")
    def test_the_text_of_the_tale(self):
        self.assertEqual(self.build(TALE, "--count=bytes")["total_bits"], 3625473)
        without_returns = self.build(TALE.replace(b"\r", b""), "--count=bytes")
        self.assertEqual((without_returns["total_bits"] + 7) // 8, 438560)
        words = self.build(TALE, "--count=words")
        self.assertEqual((len(words["codes"]), (words["total_bits"] + 7) // 8), (11278, 237968))

    def test_counting(self):
        text = corpus("prose", "200000", "1").decode("ascii") + "x" * 70000
        for unit, tokens in ("bytes", text), ("words", re.findall("[A-Za-z]+|[^A-Za-z]+", text)):
            codes = self.build(text, f"--count={unit}")["codes"]
            expected = sorted(collections.Counter(tokens).items(), key=lambda item: (-item[1], item[0]))
            self.assertEqual([(code["symbol"], code["weight"]) for code in codes], expected)
            self.refused("empty", "build", f"--count={unit}", "-")

    def test_the_listing_with_steps_and_tree(self):
        listing = self.output("build", "--steps", "--tree", "-", stdin="a 5\n' ' 2\n漢 1\nz 0")
        self.assertEqual(listing.decode(), """\
symbol  weight  length  codeword
a            5       1  0
" "          2       2  10
漢           1       2  11
z            0       0  -

total bits      11
average length  1.3750 bits a symbol
entropy         1.2988 bits a symbol
saving          31.2% over a fixed-length code of 2 bits

Each step merges the two lightest:
#1 = 漢 (1) + " " (2) = 3
#2 = #1 (3) + a (5) = 8

(8)
├─0─ a (5)  0
└─1─ (3)
     ├─0─ " " (2)  10
     └─1─ 漢 (1)  11
""")

    def test_each_step_is_greedy(self):
        for table in TALE_TABLE, "".join(f"s{i} {1 + i * i % 7}\n" for i in range(100)):
            code = self.build(table, "--steps")
            waiting = {entry["symbol"]: entry["weight"] for entry in code["codes"]}
            for step in code["steps"]:
                lightest = sorted(waiting.values())[:2]
                self.assertEqual([waiting.pop(part) for part in step["merges"]], lightest)
                waiting[step["step"]] = step["weight"]
            self.assertEqual(list(waiting.values()), [code["total_weight"]])

    def test_codewords_as_merged(self):
        for table, limit in (TALE_TABLE, 99), (LETTERS, 4), ("".join(f"s{i} 1\n" for i in range(11)), 99):
            options = "--steps", f"--max-length={limit}"
            code = self.build(table, "--as-merged", *options)
            self.assertEqual(code["steps"], self.build(table, *options)["steps"])
            paths = {len(code["steps"]): ""}
            for step in reversed(code["steps"]):
                paths.update(zip(step["merges"], (paths[step["step"]] + bit for bit in "01")))
            for entry in code["codes"]:
                self.assertEqual(entry["code"], paths[entry["symbol"]])
        self.assertEqual(self.output("encode", "--as-merged", "-", "abc", stdin="a 5, b 2, c 1"), b"10100\n")

    def test_length_limit(self):
        code = self.build(LETTERS, "--max-length=4", "--steps")
        self.assertEqual((code["longest"], code["total_bits"]), (4, 807))
        self.assertEqual(sum(step["weight"] for step in code["steps"]), 807)
        listing = self.output("build", "--max-length=4", "--steps", "-", stdin=LETTERS)
        self.assertIn(b"Under the length limit", listing)
        self.refused("8 symbols need at least 3 bits", "build", "--max-length=2", "-", stdin=LETTERS)

    def test_codewords_longer_than_64_bits(self):
        codes = self.build(fibonacci_table(80))["codes"]
        self.assertEqual([code["code"] for code in codes[:3]], ["1" * 78 + "0", "1" * 79, "1" * 77 + "0"])

    def test_one_symbol(self):
        self.assertEqual(self.build("a 5")["codes"], [{"symbol": "a", "weight": 5, "length": 1, "code": "0"}])
        listing = self.output("build", "--steps", "--tree", "-", stdin="a 5")
        self.assertIn("(5)\n└─0─ a (5)  0\n", listing.decode())

    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_graphviz_shows_awkward_symbols_as_they_are(self):
        symbols = [r'"\""', r"\\", r"\\N", "&lt;", "<b>", r"\n", r"\xff", "é", "}"]
        graph = self.output("build", "--dot", "-", stdin="".join(f"{symbol}\t5\n" for symbol in symbols))
        picture = ElementTree.fromstring(subprocess.check_output(["dot", "-Tsvg"], input=graph))
        self.assertLessEqual(set(symbols), {text.text for text in picture.findall(".//{*}text")})
        self.assertEqual(graph.count(b" -> "), 2 * len(symbols) - 2)


class Translate(ProgramTest):
    def test_given_codes(self):
        for code, text, bits in [
            (LETTER_CODE, "DEED", "10100101"),
            (LETTER_CODE, "MUCK", "111111001110111101"),
            (SEVEN_CODE, "egfcba", "1100111110101101000"),
            ("a 100, b 111, c 101, d 1101, e 0, f 1100", "adeafdad", "10011010100110011011001101"),
            ("a 000, b 001, c 010, d 011, e 100, f 101", "bed", "001100011"),
            ("a = 0, b = 10, and c = 11", "abc", "01011"),
            ("a = 0 , b = 10 , c = 11", "abc", "01011"),
            ('{"a": "0", "b": "10", "c": "11"}', "abc", "01011"),
            ("symbol length\na 2\nb 1\nc 2", "abc", "10011"),
            ("a 0\nb " + "1" * 500, "ba", "1" * 500 + "0"),
            ("a 00\nab 01\nabc 10\nb 11", "ababcba", "01101100"),
        ]:
            self.assertEqual(self.output("encode", "-", text, stdin=code).decode(), bits + "\n")
            self.assertEqual(self.output("decode", "--code=-", bits, stdin=code).decode(), text)

    def test_faults_name_their_place(self):
        table = self.file(SEVEN_CODE)
        self.refused('bit 16, after 7 symbols: .*unfinished codeword "1"', "decode", table,
                     "1010100010100101")
        self.refused('line 2, column 3: expected 0 or 1, found "2"', "decode", table, stdin="00\n0 2")
        self.refused('bit 3, after 1 symbol: no codeword starts with "11"', "decode", "-", "001100",
                     stdin="a 00\nb 10")
        self.refused('line 2, column 2: .*no symbol for "è"', "encode", "-", "é\néè", stdin="é 2\n\\n 1")
        self.refused('column 2: .*no symbol for "z"', "encode", "-", "az", stdin="a 2\nb 3\nz 0")
        self.refused('line 2: the codeword "012" .* 0 and 1', "encode", "-", "a", stdin="a 00\nb 012\nc 1")

    def test_check(self):
        self.assertEqual(self.output("check", "-", stdin=LETTER_CODE), b"prefix-free and complete\n")
        self.assertIn(b"not complete", self.output("check", "-", stdin="a 0\nb 10"))
        clashing = self.file("e 0\nb 1\nc 01\na 10\nd 10\nf 11")
        for command in "check", "encode", "decode":
            self.refused('line 3: not prefix-free: .*"01" of "c" starts with .*"0" of "e" on line 1',
                         command, clashing)

    def test_weights_or_codewords(self):
        table = "a 10\nb 11"
        self.refused("may be weights or codewords", "encode", "-", "ab", stdin=table)
        self.assertEqual(self.output("encode", "--code", "-", "ab", stdin=table), b"1011\n")
        self.assertEqual(self.output("encode", "--weights", "-", "ab", stdin=table), b"01\n")
        self.assertEqual(self.output("encode", "-", "ab", stdin="symbol code\n" + table), b"1011\n")

    def test_a_faulty_code_does_not_pass_for_weights_in_silence(self):
        self.output("encode", "-", "ab", stdin="a 1\nb 10", says="taken as weights.*not prefix-free")
        self.assertEqual(self.output("encode", "-", "ab", stdin="a 1\nb 1"), b"01\n")

    def test_no_code_is_built_from_codewords(self):
        for code in LETTER_CODE, SEVEN_CODE:
            self.refused("line 1: .*look like codewords.*--weights", "build", "-", stdin=code)
        self.assertEqual(self.build("a 0, b 10, c 11", "--weights")["total_bits"], 21)
        self.assertEqual(self.build("a 0, b 1, c 1")["total_bits"], 2)

    def test_a_column_of_code_lengths_is_not_the_code(self):
        table = "letter,code length,code\na,1,1\nb,2,01"
        self.assertEqual(self.output("encode", "-", "ab", stdin=table), b"101\n")

    def test_a_dash_is_standard_input(self):
        table = self.file("a 0\n- 1")
        self.assertEqual(self.output("encode", table, "-", stdin="a-"), b"01\n")
        self.assertEqual(self.output("decode", table, "-", stdin="01\n"), b"a-")

    def test_a_final_line_break_needs_no_codeword(self):
        self.assertEqual(self.output("encode", self.file(LETTER_CODE), stdin="DEED\n"), b"10100101\n")

    def test_any_file_round_trips_and_its_listing_is_a_code(self):
        content = corpus("prose", "3000", "1") + bytes(range(256)) + "“#\xa0'total bits".encode()
        path = self.file(content)
        for count in "--count=bytes", "--count=words":
            bits = self.output("encode", count, path, stdin=content)
            self.assertEqual(len(bits) - 1, self.build(content, count)["total_bits"])
            listing = self.file(self.output("build", "--steps", "--tree", count, path))
            self.assertEqual(self.output("decode", listing, stdin=bits), content)

    def test_a_terminal_gets_no_control_characters(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        subprocess.run([self.program, "decode", self.file("\\x1b 0\né 1"), "01"], stdout=terminal, check=True)
        self.assertTrue(os.read(screen, 100).decode().startswith("\\x1bé"))


class Judge(ProgramTest):
    WEIGHTS = "a 0.1, b 0.2, c 0.13, d 0.09, e 0.4, f 0.08"
    FIXED = "a 000, b 001, c 010, d 011, e 100, f 101"

    def test_weights_from_one_table_or_two(self):
        expected = b"""\
prefix-free, but not complete: a codeword could be added

                this code    optimal
total bits              3       2.37
average length     3.0000     2.3700

not optimal: it takes 0.63 bits more, or 26.6%
"""
        weights, code = self.file(self.WEIGHTS), self.file(self.FIXED)
        rows = "".join(f"{entry} {index:03b}\n" for index, entry in enumerate(self.WEIGHTS.split(", ")))
        across = ("letter a b c d e f\nprobability 0.1 0.2 0.13 0.09 0.4 0.08\n"
                  "codeword 000 001 010 011 100 101")
        for arguments in ([weights, code], [f"--weights={weights}", code], [weights, f"--code={code}"],
                          [f"--code={code}", f"--weights={weights}"], [self.file(rows)],
                          [self.file("symbol weight code\n" + rows)], [self.file(across)]):
            self.assertEqual(self.output("check", *arguments), expected, arguments)

    def test_any_code_of_the_least_cost_is_optimal(self):
        self.assertRegex(self.output("check", self.file(LETTERS), "-", stdin=LETTER_CODE),
                         rb"bits +785 +785\n.*2.5654 +2.5654\n\noptimal\n$")
        limited = self.output("build", "--max-length=4", "--tree", "-", stdin=LETTERS)
        self.assertRegex(self.output("check", "-", stdin=limited), rb"(?s)807 +785.*\nnot optimal")
        self.assertIn(b"\noptimal", self.output("check", "--max-length=4", "-", stdin=limited))
        self.refused("longer than --max-length=3", "check", "--max-length=3", "-", stdin=limited)

    def test_the_verdict_is_exact(self):
        table = f"a {2 ** 60 + 1} 10\nb {2 ** 60} 0\nc 1 11"
        self.assertIn(b"not optimal: it takes 1 bits more", self.output("check", "-", stdin=table))
        self.refused("total bits pass", "check", "-", stdin=f"a {2 ** 62} 0000\nb 1 1")

    def test_symbols_that_one_side_lacks(self):
        code = self.file("a 0, b 10, c 11")
        self.refused('"d" has weight, but no codeword', "check", "-", code, stdin="a 1, d 2")
        self.refused('"b" has weight, but no codeword', "check", "-", stdin="a 1 0\nb 2 -")
        verdict = self.output("check", "--count=bytes", "-", code, stdin="aab", says="no weight for 1 of")
        self.assertRegex(verdict, rb"total bits +4 +3\n")

    def test_a_given_code_is_drawn(self):
        tree = "()\n├─0─ ()\n│    └─1─ a  01\n└─1─ b  1\n"
        for command in "check", "build":
            self.assertTrue(self.output(command, "--tree", "-", stdin="a 01, b 1").decode().endswith(tree))
            edges = re.findall(rb"n\d* -> n\d*", self.output(command, "--dot", "-", stdin="a 01, b 1"))
            self.assertEqual(edges, [b"n -> n0", b"n0 -> n01", b"n -> n1"])
        self.assertIn("└─1─ b (2)  1", self.output("check", "--tree", "-", stdin="a 5 01\nb 2 1").decode())
        saved = self.output("build", "--tree", "--code=-", stdin="a 01, b 1")
        self.assertEqual(self.output("encode", "-", "ab", stdin=saved), b"011\n")
        self.refused("too long to draw", "check", "--tree", "-", stdin="a 0\nb " + "1" * 500)


class Usage(ProgramTest):
    def test_wrong_usage(self):
        for line in ("", "grow t", "build", "build t u", "build --wat t", "build -x t", "build t --count",
                     "build --count=lines t", "build --max-length=0 t", "build --max-length=3x t", "encode -",
                     "build --dot --json t", "encode --tree t a", "build --steps --code=t",
                     "encode --code=t --weights=u", "build --decimal=dot t", "build --columns=1 t",
                     "build --columns=1,0 t", "build --skip=x t", "build --encoding= t", "check - -",
                     "check t u v", "check --steps t", "check --as-merged t", "check --count=bytes t"):
            self.refused("--help", *line.split(), status=2)

    def test_files_that_cannot_be_used(self):
        self.refused("missing: cannot open", "build", "missing")
        self.refused("cannot read", "build", ".")
        with open("/dev/full", "wb") as full:
            result = subprocess.run([self.program, "build", self.file(LETTERS)], stdout=full,
                                    stderr=subprocess.PIPE)
        self.assertEqual(result.returncode, 1)

    def test_version(self):
        self.assertRegex(self.output("--version"), rb"^hufflane-code \d+\.\d+\.\d+\n$")
