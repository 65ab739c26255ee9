"""Tables as people save and type them."""
import collections
import json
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
        for encoding in "utf-16-le", "utf-16-be":
            self.assert_reads(text.encode(encoding), WEIGHTS)
        self.assert_reads(text.encode("cp1252"), WEIGHTS, says="taken for Windows-1252; --encoding")
        self.assert_reads(text.rstrip(), WEIGHTS)
        self.assert_reads(text + "\x1a", WEIGHTS)

    def test_named_encodings(self):
        for encoding, symbol in ("CP1251", "ж"), ("EUC-KR", "한"), ("CP1252", "é"), ("UTF-16LE", "é"):
            text = f"3 a\n2 {symbol}".encode(encoding)
            self.assert_reads(text, {"a": 3, symbol: 2}, f"--encoding={encoding}")
        self.assert_reads("ж 3\nя 2".encode("cp1251"), {"æ": 3, "ÿ": 2}, says="taken for Windows-1252")
        self.refused('does not know the encoding "runes"', "build", "--encoding=runes", "-", stdin="a 1")
        self.refused("line 2: not valid UTF-8", "build", "--encoding=UTF-8", "-", stdin=b"a 1\n\xe9 2")

    def test_bad_encodings(self):
        self.assert_refused("é 1\n".encode() + b"\xe9 2\n", "line 2: not valid UTF-8")
        self.assert_refused(b"a 1\n\x81 2\n", "line 2: not valid WINDOWS-1252.*--encoding")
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
        self.assert_refused("a,7\nb,1,234", "line 2: .* too many columns")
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
        self.assert_reads("table 4\na 3\nof 2", {"table": 4, "a": 3, "of": 2})
        self.assert_refused("a 3 times\nb 2\nc 1", "line 1: .*not a number")
        self.assert_reads("the 3\n\nof 2\n\nto 1", {"the": 3, "of": 2, "to": 1})
        self.assert_reads("a,3\nb,2\nTotal,5", {"a": 3, "b": 2}, says='line 3: skipped "Total"')
        self.assert_reads("a,3\nb,2\ntotal,4", {"a": 3, "b": 2, "total": 4})

    def test_a_line_with_a_number_is_no_title_unless_something_says_so(self):
        for title in "Table 1", "Counts 1859\n", "Exercise 3: build a code", "New York 5", "2", "\\ n 16":
            self.assert_refused(f"{title}\na 3\nb 2", "line 1: .*--skip")
            self.assert_reads(f"{title}\na 3\nb 2", {"a": 3, "b": 2}, "--skip=1")
        self.assert_reads("Table 1\na 3", {"Table": 1, "a": 3}, "--columns=1,2")
        self.assert_refused("\\ n 16\n’ ’ 130\n‘A’ 48\n‘B’ 8", "line 1: .*too many columns")
        self.assert_refused("a 5\nsymbol count\nb 2", "line 2: ")

    def test_a_title_with_a_known_word_is_no_header(self):
        for text in ("Letter counts of my book\na: 3\nb: 2", "Huffman code example\na 3\nb 2",
                     "The letter frequencies\na = 3\nb = 2", "Frequencies:\n- a: 3\n- b: 2"):
            self.assert_reads(text, {"a": 3, "b": 2}, says="line 1: skipped")

    def test_ranks(self):
        words = {"the": 50, "of": 20, "and": 20, "to": 10}
        for separator in "\t", " ", ",", " | ":
            for ranks in "1234", "0123", "1224", ["1.", "2.", "3.", "4."]:
                rows = [separator.join([rank, word, str(words[word])]) for rank, word in zip(ranks, words)]
                self.assert_reads("\n".join(rows), words)
        self.assert_reads("1 50 the\n2 20 of", {"the": 50, "of": 20})
        self.assert_reads("1\t65\t500\n2\t66\t300", {"65": 500, "66": 300})
        self.assert_refused("1 the 50\n2 of x\n3 and 10", 'line 2: "x" is not a number')

    def test_no_column_of_numbers_is_ignored_unless_something_says_so(self):
        for text in "the 50 0.5\nof 20 0.2", "7\tthe\t50\n3\tof\t20", "a,5,3\nb,2,1", "5 9 12\n13 16 45":
            self.assert_refused(text, "line 1: .*too many columns.*--columns")
        self.assert_refused("letter freq code letter freq code\na 5 0 c 9 10", "line 2: .*--columns")

    def test_columns_by_name_or_number(self):
        text = "Wort;Art;Anzahl;2020\nder;x;5;7\nund;y;3;1"
        self.assert_reads(text, {"der": 5, "und": 3}, "--columns=wort,Anzahl")
        self.assert_reads(text, {"x": 7, "y": 1}, "--columns=2,2020")
        self.assert_reads("2 1 x 9\n1 2 y 4", {"x": 2, "y": 1}, "--columns=3,1")
        self.assert_reads("| letter | count | freq |\n| a | 5 | 2 |", {"a": 2}, "--columns=1,3")
        self.assert_reads("a 5 100\nb 2 101", {"1": 5, "2": 2}, "--columns=0,2")
        self.assert_reads("Wort der und\nAnzahl 5 3\nRest 1 2", {"der": 1, "und": 2}, "--columns=Wort,Rest")
        self.refused("line 1: .*lack a column", "build", "--columns=Wort,Zahl", "-", stdin=text)

    def test_two_readings_are_refused_until_an_option_chooses(self):
        for text, columns, expected in [
            ("1,200\n3,400", "1,2", {"1": 200, "3": 400}),
            ("1 200\n3 400", "0,1", {"1": 1200, "2": 3400}),
            ("      5 1\n      3 2", "2,1", {"1": 5, "2": 3}),
            ("5 9", "1,2", {"5": 9}),
            ("5 9", "0,1", {"1": 5, "2": 9}),
        ]:
            self.assert_refused(text, "line 1: .*more than one way.*--columns")
            self.assert_reads(text, expected, f"--columns={columns}")
        self.assert_refused("0.75 1\n0.25 2", "line 1: .*--columns")
        self.assert_reads("0.75 1\n0.25 2", {"1": 0.75, "2": 0.25}, "--columns=2,1")
        self.assert_reads("65,120\n66,290", {"65": 120, "66": 290})
        self.assert_reads("12,5\n7,3", {"12": 5, "7": 3}, says="--decimal=comma")
        self.assert_reads("12,5\n7,3", {"1": 12.5, "2": 7.3}, "--decimal=comma")
        self.assert_refused("1 5\n2 x\n3 7", 'line 2: "x" is not a number')

    def test_weights_alone_are_numbered(self):
        for text in "5\n9\n12", "5, 9, 12", "5 9 12", "5,9,12", "[5, 9, 12]", "weight\n5\n9\n12":
            self.assert_reads(text, {"1": 5, "2": 9, "3": 12})
        self.assert_reads("0,5\n0,25", {"1": 0.5, "2": 0.25})

    def test_a_line_of_weights_that_may_be_numbered_pairs_is_refused(self):
        for text in "0 5 1 7 2 9", "1,5,2,7,3,9,4,1":
            self.assert_refused(text, "--columns=0,1")
        self.assert_reads("1 5 2 7 3 9", dict(zip("123456", (1, 5, 2, 7, 3, 9))), "--columns=0,1")
        self.assert_reads("1 1 2 3 5 8", dict(zip("123456", (1, 1, 2, 3, 5, 8))))

    def test_literals_of_json_and_python(self):
        counts = collections.Counter("{\"a\": [1, 2]} and 'b', #/\\ é😀\xa0\n\t100")
        for text in (json.dumps(counts), json.dumps(counts, indent=2), repr(dict(counts)),
                     json.dumps(counts, separators=",:", ensure_ascii=False).replace("/", "\\/"),
                     f"# letters\nfreq = {dict(counts)}", repr(list(counts.items()))):
            self.assert_reads(text, counts)
        self.assert_reads(repr(counts), dict(counts.most_common()))
        self.assert_reads("{1: 1.234, 2: 2.500}", {"1": 1.234, "2": 2.5})
        self.assert_reads("{ 5\n} 3", {"{": 5, "}": 3})
        for text in '{"a": {"x": 1}, "b": 2}', '{"a": 5, "b": null}', '[{"a": 5}, {"b": "x"}]':
            self.assert_refused(text, "line 1: ")

    def test_a_key_named_total_is_a_symbol(self):
        for name in "total", "Sum":
            counts = {"a": 3, "b": 2, name: 5}
            for text in json.dumps(counts), json.dumps(counts, indent=1), repr(counts):
                self.assert_reads(text, counts)

    def test_rows_across(self):
        for text in ("e, f, g\n5, 3, 2", "e f g\n5 3 2", "Letter\te\tf\tg\nFrequency\t5\t3\t2",
                     "Zeichen;e;f;g\nAnzahl;5;3;2", "x e f g\nP(x) 5 3 2",
                     "| | e | f | g |\n|-|-|-|-|\n| freq | 5 | 3 | 2 |",
                     "  e f g\nFrequency (in thousands) 5 3 2\nFixed-length codeword 00 01 10"):
            self.assert_reads(text, {"e": 5, "f": 3, "g": 2})
        self.assert_reads("1 2 3\n0.5 0.3 0.2", {"1": 0.5, "2": 0.3, "3": 0.2})
        for text in "a b c d\n5 3 2", "a b c\n5 3 2 1", "a b c\nx 3 2", "Symbol a b c d\nCount 5 3 2":
            self.assert_refused(text, r"line \d: ")

    def test_as_course_notes_print_them(self):
        for text in ("- a: 5\n- b: 2", "* a 5\n* b 2", "• a = 5\n• b = 2", "1) a - 5\n2) b - 2",
                     "a — 5\nb — 2", "a–5\nb–2", "a -> 5\nb -> 2", "a: 5, b: 2.", "a: 5,\nb: 2.",
                     "a = 5 , and b = 2", "a 5 and b 2", "a | 5\n--|--\nb | 2", "a 5\n* * *\nb 2\n___",
                     "| **Letter** | **Count** |\n|:-|-:|\n| `a` | 5 |\n| `b` | 2 |",
                     "char frequency code\na 5 0\nchar freq code\nb 2 1",
                     "Symbol Frequency Huffman code\na 5 0\nb 2 1"):
            self.assert_reads(text, {"a": 5, "b": 2})
        self.assert_reads("the 5, and 3, of 1", {"the": 5, "and": 3, "of": 1})
        self.assert_reads("- 5\n* 3\n+ 2", {"-": 5, "*": 3, "+": 2})
        self.assert_reads("| Letter | Count | Letter | Count |\n|---|---|---|---|\n| a | 5 | c | 9 |\n"
                          "| b | 2 | | |", {"a": 5, "c": 9, "b": 2})
        self.assert_refused("symbol count\na 5\nsymbol length\nb 1", "line 3: ")

    def test_notations_of_lists(self):
        for text in ("(a, 5), (b, 2)", "('a', 5)\n('b', 2)", "{{'a', 5}, {'b', 2}}", "a (5), b (2)",
                     "a (5)\nb (2)", "a: 5,\nand b: 2", "- a: 5, and\n- b: 2.", "- **a**: 5\n- **b**: 2",
                     "| $a$ | $5$ |\n| $b$ | $2$ |", "Symbols: a, b\nWeights: 5, 2",
                     "chars = ['a', 'b']\nfreq = [5, 2]"):
            self.assert_reads(text, {"a": 5, "b": 2})
        for text in "p = (5, 9, 12)", "Frequencies: 5, 9, 12", "5, 9, and 12.", "| n |\n|5|\n|9|\n|12|":
            self.assert_reads(text, {"1": 5, "2": 9, "3": 12})
        self.assert_reads("| \\| | 5 |\n| a | 2 |\n| b | 1 |", {"|": 5, "a": 2, "b": 1})
        self.assert_reads("32:5 101:9,116:2", {"32": 5, "101": 9, "116": 2})

    def test_names_of_several_words(self):
        self.assert_reads("Symbol Relative frequency Huffman code\na 5 0\nb 2 10", {"a": 5, "b": 2})
        self.assert_reads("City name  Count  Code\nNew York   5      0\nRome       2      10",
                          {"New York": 5, "Rome": 2})
        self.assert_refused("Item name Count Code\na 5 0\nb 2 10", "line 2: ")
        for title, separator in ("Frequency table", " "), ("Letter frequencies", ","):
            self.assert_reads(f"{title}\n1{separator}5\n2{separator}3", {"1": 5, "2": 3}, says="skipped")

    def test_halves_side_by_side(self):
        for names in "Letter\tCount\t", "Value\tNumber of occurrences\t", "Character\tFreq. (%)\t":
            self.assert_reads(f"{names * 2}\na\t5\t#\t9\nb\t2", {"a": 5, "#": 9, "b": 2})
        self.assert_reads("Letter,Count,,Letter,Frequency\nE,6,,E,75\nT,2,,T,25", {"E": 6, "T": 2})

    def test_no_reading_survives_by_losing_a_cell(self):
        for text in ("Letter a b c\nFreq 5 3 2\nLetter d e f\nFreq 1 7 9", "Symbol a b\nCount 7 5 3",
                     "Symbol\ta\tb\tSum\nWeight\t0.4\t0.6\t= 1", "Symbol\na\nb\nFrequency\n5\n3",
                     "Letter;Count\nx_0;\nx_1;9\nx_2;4", "char count\nthe x\nof 3\nto 2",
                     "a: 5 (50%)\nb: 3 (30%)", '{"a": [5, "0"], "b": [3, "1"]}', "a\t5\n#\t3\t4",
                     "32 -> 7\n101 -> 1O\n116 -> 9"):
            self.assert_refused(text, r"line \d: .*--columns")

    def test_quotes_belong_to_the_words_of_a_word_list(self):
        self.assert_reads("c 50\nla 20\n'c' 3\n'' 1", {"c": 50, "la": 20, "'c'": 3, "''": 1})
        self.assert_reads("      5 'a'\n      3 \"b c\"", {"'a'": 5, '"b c"': 3})
        self.assert_reads("'a' 5\n'b' 3\nEOF 1", {"a": 5, "b": 3, "EOF": 1})
        self.assert_reads('"a",5\nb,3\nc,1', {"a": 5, "b": 3, "c": 1})

    def test_code_lengths(self):
        for text in ("Symbol Length\nA 2\nB 1\nC 3\nD 3\nE 0", "Symbol Code length\nA 2\nB 1\nC 3\nD 3\nE 0",
                     "symbol,bits\nA,2\nB,1\nC,3\nD,3\nE,0", "Symbol A B C D E\nLength 2 1 3 3 0",
                     "length\n2\n1\n3\n3\n0", "lengths = [2, 1, 3, 3, 0]",
                     "Code lengths:\nA 2\nB 1\nC 3\nD 3\nE 0",
                     "Symbol Length Symbol Length\nA 2 B 1\nC 3 D 3\nE 0"):
            codes = self.build(text)["codes"]
            self.assertEqual([code["code"] for code in codes], ["10", "0", "110", "111", ""], text)
        self.assert_reads("word,length,count\nthe,3,50\nof,2,20", {"the": 50, "of": 20})
        self.assert_reads("length,count\n3,50\n2,20", {"3": 50, "2": 20})
        self.assert_refused("symbol length\na 1\nb 1\nc 1", "no prefix code has these lengths")
        self.assert_refused("symbol length\na 1\nb 1.5", 'line 3: the length "1.5"')

    def test_saved_output_is_a_table(self):
        weights = {symbol: weight for weight, symbol in enumerate(["a", "total", "5", "#", "(", "e"], 2)}
        text = json.dumps(weights)
        for options in [], ["--tree"], ["--steps"], ["--steps", "--tree", "--max-length=3"]:
            saved = self.output("build", *options, "-", stdin=text)
            self.assert_reads(saved, weights)
            self.assert_reads(saved + b"g 9 1 0\n", {**weights, "g": 9})
        weights = {"**a**": 5, "`b`": 4, "c:": 3, "d;": 2}
        self.assert_reads(self.output("build", "-", stdin=json.dumps(weights)), weights)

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
        self.assert_refused("Weights: 5, x, 9", 'line 1: "x" is not a number')
        self.assert_refused("a 0\nb 0.0", "every weight is 0")
        self.assert_refused("symbol code\na 0\nb 1", "codewords and no weights")
        self.assert_refused(f"a {2 ** 63}\nb {2 ** 63}", "line 2: .*too large")
        self.assert_refused(f"a {2 ** 63}\nb {2 ** 62}\nc {2 ** 61}", "total bits pass")
        self.assert_refused("a 1\nb \x1b[2J", re.escape(r'"\x1b[2J"'))
        for empty in "", "\n\n", "symbol,count\n":
            self.assert_refused(empty, "no entries: no line has a number")

    def test_weights_are_exact_or_said_to_be_rounded(self):
        self.assertEqual(self.build(f"a {2 ** 62 + 1}\nb 2")["total_bits"], 2 ** 62 + 3)
        self.assertEqual(self.build("a 1e-300\nb 3e-300")["total_bits"], 4e-300)
        codes = self.build("a 1e-300\nb 0.5\nc 0.25", says="rounded to 17 decimals")["codes"]
        self.assertEqual([code["length"] for code in codes], [2, 1, 2])

    def test_one_long_line(self):
        symbols = [f"“s{number}" for number in range(20000)]
        for text in " ".join(symbols) + "\n" + "5 " * len(symbols), " 5, ".join(symbols) + " 5":
            self.assertEqual([code["symbol"] for code in self.build(text)["codes"]], symbols)

    def test_size_limits(self):
        path = self.file("a 1\n")
        os.truncate(path, 1 << 40)
        self.refused("larger than 64 MiB", "build", path)
        self.refused("larger than 64 MiB", "build", "/dev/zero")
