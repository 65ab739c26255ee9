"""Tables as people save and type them."""
import os
import re

from programs import ProgramTest

WEIGHTS = {"a": 1200, "é": 29, "€": 1234567, "d": 5}


def table(separator, header="", line_end="\n", spell=str):
    rows = [f"{symbol}{separator}{spell(weight)}" for symbol, weight in WEIGHTS.items()]
    return line_end.join([header] * bool(header) + rows) + line_end


class Tables(ProgramTest):
    def assert_reads(self, text, expected, *options, says=None):
        with self.subTest(text=text):
            codes = self.build(text, *options, says=says)["codes"]
            self.assertEqual([(code["symbol"], code["weight"]) for code in codes], list(expected.items()))

    def assert_refused(self, text, says):
        with self.subTest(text=text):
            self.refused(says, "build", "-", stdin=text)

    def test_separators_with_and_without_a_header(self):
        for separator in *"\t,;: |\xa0", "   ", ", ", ": ", " ; ", ":\t", "\t\t", " = ":
            self.assert_reads(table(separator), WEIGHTS)
            self.assert_reads(table(separator, f"Symbol{separator}Weight"), WEIGHTS)

    def test_encodings_and_line_ends(self):
        for line_end in "\n", "\r\n", "\r", "\n\n", " \r\n":
            self.assert_reads(table("\t", line_end=line_end), WEIGHTS)
        text = table(",", line_end="\r\n")
        for encoding in "utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be":
            self.assert_reads(("\ufeff" + text).encode(encoding), WEIGHTS)
        for encoding in "utf-16-le", "utf-16-be", "cp1252":
            self.assert_reads(text.encode(encoding), WEIGHTS)
        self.assert_reads(text.rstrip(), WEIGHTS)
        self.assert_reads(text + "\x1a", WEIGHTS)

    def test_bad_encodings(self):
        self.assert_refused("é 1\n".encode() + b"\xe9 2\n", "line 2: not valid UTF-8")
        self.assert_refused(b"a 1\n\x81 2\n", "line 2: not valid WINDOWS-1252")
        self.assert_refused("a 1\nb 2\n".encode("utf-16")[:-1], "line 2: not valid UTF-16")
        self.assert_refused(b"alpha 1\nbeta 2\n\0 3\n", "line 3: a NUL byte")
        self.assert_refused(b"PK\3\4", "spreadsheet")

    def test_thousands(self):
        for mark in ",", ".", " ", "'", "_", "\xa0", "\u202f":
            for separator in ";", " ":
                self.assert_reads(table(separator, spell=lambda n: f"{n:,}".replace(",", mark)), WEIGHTS)
        self.assert_reads(table(",", spell=lambda n: f'"{n:,}"'), WEIGHTS)
        self.assert_reads("a 1,30,376\nb 2", {"a": 130376, "b": 2})

    def test_decimals(self):
        for text in ("a 0.25\nb .75", "a;0,25\nb;0,75", "a 0,25\nb 0,75", "a: 0,25\nb: 0,75",
                     "a\t0,25\nb\t0,75", 'a,"0,25"\nb,"0,75"', "a 25%\nb 75 %", "a;25,000%\nb;75,0%",
                     "a 2.5e-1\nb +75E-2", "a 1/4\nb 3/4", "a 25%\nb 0.75", "a 0.250\nb 0.750",
                     "a 0.25, b 0.75", "a: 25%; b: 75%\n"):
            self.assert_reads(text, {"a": 0.25, "b": 0.75})
        self.assert_reads("a;1.234,5\nb;2.000", {"a": 1234.5, "b": 2000})

    def test_a_mark_before_three_digits_is_ambiguous_until_something_settles_it(self):
        for mark, other, name in (".", ",", "point"), (",", ".", "comma"):
            text = f"a\t7\nb\t1{mark}234\n"
            self.assert_refused(text, f'line 2: "1\\{mark}234" is ambiguous.*--decimal')
            self.assert_reads(text, {"a": 7, "b": 1.234}, f"--decimal={name}")
            self.assert_reads(text.replace(mark, other), {"a": 7, "b": 1234}, f"--decimal={name}")
            self.assert_reads("symbol\tcount\n" + text, {"a": 7, "b": 1234})
            self.assert_reads(text + f"c\t0{mark}5", {"a": 7, "b": 1.234, "c": 0.5})
        self.assert_refused("a\t0.5\nb\t0,5", "line 2: .* decimal comma, .* line 1 ")
        self.assert_refused("a,7\nb,1,234", "line 2: .* 3 columns")
        self.assert_refused("a 50%\nb 30", "line 2: .* no % sign")
        self.assert_refused("a 5%\nb 0.5\nc 94.5%", "line 2: .* no % sign")
        self.assert_reads("a 5%\nb 0", {"a": 0.05, "b": 0})

    def test_quotes_and_escapes(self):
        spellings = {
            '" "': " ", "' '": " ", r"\s": " ", '""""': '"', r'"\""': '"', "'\"'": '"', '"': '"', "'": "'",
            r"\n": "\n", '"\r\n"': "\n", '"two\nlines"': "two\nlines", r'"\t"': "\t", "\\": "\\", r"\\": "\\",
            '"\\"': "\\", r"\q": r"\q", r"\x41": "A", r"\0": "\0", r"\u00e9": "é", r"\ud83d\ude00": "😀",
            r"\U0001F600": "😀", "“a b”": "a b", '"a,b; c:"': "a,b; c:", "#": "#", "#tag": "#tag", ",": ",",
            "7": "7", "it's": "it's",
        }
        while spellings:
            # One table can hold one spelling of each symbol.
            batch = {symbol: spelling for spelling, symbol in spellings.items()}
            for separator in "\t", ",", " ":
                self.assert_reads("".join(f"{spelling}{separator}3\n" for spelling in batch.values()),
                                  dict.fromkeys(batch, 3))
            for spelling in batch.values():
                del spellings[spelling]
        self.assert_reads(" ,3\nx,2", {" ": 3, "x": 2})
        self.assert_reads("New York\t3\nRoute 66\t2", {"New York": 3, "Route 66": 2})
        self.assert_reads('"It\t3\nsaid"\t2', {'"It': 3, 'said"': 2})

    def test_what_surrounds_the_entries(self):
        plain = {"a": 3, "b": 2}
        for text in ("Letter counts of my book\n\nletter count\na 3\nb 2",
                     "sep=;\nsymbol;count\na;3\n;\nb;2", "# counts, 2024\na,3\n# more\nb,2", ",a,3,\n,b,2,",
                     "a\t3\nb 2", "count,symbol\n3,a\n2,b", "      3 a\n      2 b",
                     ",symbol,count\n0,a,3\n1,b,2", "rank,word,freq,note\n1,a,3\n2,b,2,x",
                     "```\n| symbol | count |\n|---|---|\n| a | 3 |\n| b | 2 |\n```", "x p(x)\na 3\nb 2",
                     "symbol,count\na,3\n\ufeffsymbol,count\nb,2", "code,count\na,3\nb,2",
                     "sep=;\na;3\nb;2"):
            self.assert_reads(text, plain)

    def test_lists(self):
        for text in ("a 5,b 9,c 12", "a:5 b:9 c:12", "a=5 b=9 c=12", "a 5 b 9 c 12", "a,5,b,9,c,12",
                     "a 5;b 9;c 12;", "'a': 5, 'b': 9, 'c': 12,\n", "a 5, b 9,\r\nc 12\r\n",
                     "a 5  b 9\nc 12"):
            self.assert_reads(text, {"a": 5, "b": 9, "c": 12})
        self.assert_reads("a 0,5,b 1 200", {"a": 0.5, "b": 1200})
        self.assert_refused("Weights: a 5, b 9, c 12", "line 1: ")
        self.assert_refused("a 5, b 9,\nc 12, a 1", 'line 2: the symbol "a" is repeated from line 1')

    def test_symbols_that_end_in_a_digit(self):
        for separator in ", ", ",", "; ", ": ", " ", "\t":
            self.assert_reads(f"1{separator}5\ns2{separator}9", {"1": 5, "s2": 9})
        self.assert_reads("s1, 5", {"s1": 5})

    def test_the_space_as_uniq_counts_it(self):
        self.assert_reads("      4  \n      3 a\n      2 b\n", {" ": 4, "a": 3, "b": 2})

    def test_row_numbers_are_symbols_only_where_nothing_else_is(self):
        self.assert_reads("rank,name,count\n1,a,3\n2,b,2", {"a": 3, "b": 2})
        self.assert_reads("id,count\n1,3\n2,2", {"1": 3, "2": 2})
        self.assert_reads(",id,count\n0,7,3\n1,8,2", {"7": 3, "8": 2})

    def test_a_doubtful_line_is_skipped_aloud(self):
        self.assert_reads("Wort;Anzahl\na;3\nb;2", {"a": 3, "b": 2}, says='line 1: skipped "Wort;Anzahl"')
        self.assert_reads("Table 1\nword count\na 3\nb 2", {"a": 3, "b": 2}, says='line 1: skipped "Table 1"')
        self.assert_reads("Counts, 1859\n\na,3\nb,2", {"a": 3, "b": 2}, says='line 1: skipped "Counts, 1859"')
        self.assert_reads("Table 1\na 3\nb 2", {"a": 3, "b": 2}, says='line 1: skipped "Table 1"')
        self.assert_reads("table 4\na 3\nof 2", {"table": 4, "a": 3, "of": 2})
        self.assert_refused("a 3 times\nb 2\nc 1", "line 1: .*not a number")
        self.assert_reads("the 3\n\nof 2\n\nto 1", {"the": 3, "of": 2, "to": 1})
        self.assert_reads("a,3\nb,2\nTotal,5", {"a": 3, "b": 2}, says='line 3: skipped "Total"')
        self.assert_reads("a,3\nb,2\ntotal,4", {"a": 3, "b": 2, "total": 4})

    def test_a_bad_weight_is_refused_on_any_line(self):
        causes = {"-3": "negative", "−0.5": "negative", "NaN": "not finite", "-inf": "not finite",
                  "12x": "not a number", "1,23,4": "not a number", "1/0": "not a number",
                  "n/a": "not a number", "#DIV/0!": "not a number", "": "no weight", "1e9999": "out of range",
                  "1e20": "too large", str(2 ** 64): "out of range"}
        for weight, cause in causes.items():
            self.assert_refused(f"the\t{weight}\nof\t2\n", f"line 1: .*{cause}")
            self.assert_refused(f"a 1\r\n\r\nb {weight}\r\n", f"line 3: .*{cause}")

    def test_other_faults(self):
        self.assert_refused("word\tcount\nthe\tn/a\nof\t2\n", "line 2: .*not a number")
        self.assert_refused('a 1\nb 2\n"\\x61" 3', 'line 3: the symbol "a" is repeated from line 1')
        self.assert_refused("a: 1\nb: 2\nc 3", "line 3: .*another separator")
        self.assert_refused("a 1\nb,2\nc,3", "line 1: .*another separator")
        self.assert_refused("a,1\n,2", "line 2: .*no symbol")
        self.assert_refused("a 0\nb 0.0", "every weight is 0")
        self.assert_refused("symbol code\na 0\nb 1", "codewords and no weights")
        self.assert_refused(f"a {2 ** 63}\nb {2 ** 63}", "line 2: .*too large")
        self.assert_refused(f"a {2 ** 63}\nb {2 ** 62}\nc {2 ** 61}", "total bits pass")
        self.assert_refused("a 1\nb \x1b[2J", re.escape(r'"\x1b[2J"'))
        for empty in "", "\n\n", "symbol,count\n":
            self.assert_refused(empty, "no entries")

    def test_weights_are_exact_or_said_to_be_rounded(self):
        self.assertEqual(self.build(f"a {2 ** 62 + 1}\nb 2")["total_bits"], 2 ** 62 + 3)
        self.assertEqual(self.build("a 1e-300\nb 3e-300")["total_bits"], 4e-300)
        codes = self.build("a 1e-300\nb 0.5\nc 0.25", says="rounded to 17 decimals")["codes"]
        self.assertEqual([code["length"] for code in codes], [2, 1, 2])

    def test_size_limits(self):
        path = self.file("a 1\n")
        os.truncate(path, 1 << 40)
        self.refused("larger than 64 MiB", "build", path)
        self.refused("larger than 64 MiB", "build", "/dev/zero")
