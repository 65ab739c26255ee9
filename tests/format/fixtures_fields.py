"""The fixtures of fields, which came with release 1.2, valid and invalid."""
import itertools
from dataclasses import dataclass

import bad_fixtures
import good_fixtures
import programs
from decoder import FIELDS, MATCHES, SORTED, SPARSE, bucket
from fixtures_1_1 import chunk_of
from programs import generated
from writer import Part, fields, packed, packed_values, varint, varint_bytes

END = b"\x1f"
TEXT, FIXED, NUMBERS, DICTIONARY, MIXED, NESTED = range(6)
SUMMED = 8
EVERY_TRAIT = 2**23 - 1


@dataclass(frozen=True)
class Told:
    """Some of a segment of fields. These are joined with +."""
    description: bytes = b""
    extras: bytes = b""
    streams: Part = Part()

    def __add__(self, other):
        return Told(self.description + other.description, self.extras + other.extras,
                    self.streams + other.streams)


def told(*values):
    return Told(bytes(values))


def sizes(*values):
    return Told(b"".join(map(varint_bytes, values)))


def signed(value):
    return sizes(2 * value if value >= 0 else -2 * value - 1)


def stream(data, *packings):
    return Told(streams=packed(bytes(data), packings))


def ended(strings):
    return b"".join(string + END for string in strings)


def integers(values, form=2, floor=0, base=0, negatives=128, favourites=(), surplus=b""):
    buckets = [(favourite, 0) for favourite in favourites]
    buckets += [bucket(number - negatives, form & 7, floor) for number in range(256 - len(favourites))]
    tokens, bits, used, before = [], 0, 0, base
    for value in values:
        residual, before = value - before, value if form & SUMMED else base
        tokens.append(next(t for t, (start, width) in enumerate(buckets) if 0 <= residual - start < 2**width))
        start, width = buckets[tokens[-1]]
        bits, used = bits | residual - start << used, used + width
    extras = packed_values([bits], used, filling=127).fields + surplus
    return (told(form, floor) + signed(base) + told(negatives, len(favourites))
            + sum(map(signed, favourites), Told())
            + sizes(len(extras)) + Told(extras=extras) + stream(tokens))


def ids(codes, reach=0):
    return told(reach) + integers(codes, 4, negatives=0)


def text(values, *packings):
    return told(TEXT) + sizes(len(ended(values))) + stream(ended(values), *packings)


def pattern(spelt, hidden=0, family=0, traits=EVERY_TRAIT):
    return told(len(spelt), *spelt, hidden, family) + sizes(traits)


def numbers(patterns, coded, families=None):
    return sum(patterns, told(NUMBERS, len(patterns))) + (stream(families) if families else Told()) + coded


def dictionary(entries, coded_ids, column=None, size=None):
    size = sum(map(len, entries)) if size is None else size
    return told(DICTIONARY) + sizes(len(entries), size) + coded_ids + (column or text(entries))


def templates(strings, links, coded_ids, columns):
    """Each column is the number of its values, and itself."""
    return (sizes(len(links), len(ended(strings))) + stream(links) + stream(ended(strings)) + coded_ids
            + told(len(columns)) + sum((sizes(count) + column for count, column in columns), Told()))


def table(size, count, body):
    return sizes(size, count) + told(*END) + body


def segment(tables):
    return (fields(FIELDS) + varint(len(tables.extras)) + varint(len(tables.description))
            + Part(tables.extras, tables.description) + tables.streams)


def lines(values, column, count=None):
    """The content and the table of one column, with a line for each value."""
    content = b"".join(b"value: " + value + b"\n" for value in values)
    body = templates([b"value: ", b"\n"], [0, 255], ids([1] * len(values)), [(count or len(values), column)])
    return content, table(len(content), len(values), body)


def chunk(tables):
    contents, parts = zip(*tables)
    return chunk_of([(b"".join(contents), segment(sum(parts, Told())))])


def good(name, *tables):
    return good_fixtures.of_chunk(f"1.2-fields-{name}", chunk(tables))


def bad(name, *tables, error="corrupt"):
    return bad_fixtures.of_chunk(f"1.2-fields-{name}", chunk(tables), error)


def nested(values, column, longest=None):
    body = templates([b"", b""], [0, 255], ids([1] * len(values)), [(len(values), column)])
    return told(NESTED) + sizes(max(map(len, values)) if longest is None else longest) + body


def deep(values, depth):
    return text(values) if depth == 1 else nested(values, deep(values, depth - 1))


def side_by_side(count, size):
    """A table of one record with so many columns."""
    content = b"x" * count + b"-" * (size - count)
    body = templates([b""] * count + [content[count:]], [*range(count), 255], ids([0]),
                     [(1, text([b"x"]))] * count)
    return content, table(size, 1, body)


def weighing(surplus):
    """A table of so much more than its greatest weight. It has 4 pieces and 20 bytes of streams."""
    content, _ = lines([b"x"], Told())
    weight = 1024 + 3 * len(content)
    return lines([b"x"], nested([b"x"], text([b"x"]), weight + surplus - 4 * 24 - 20))


PLAIN = b"plain", sizes(5, 0) + stream(b"plain")
WORDS = [b"north", b"", b"south-east", b"\xff\x00\n", b"west" * 20] * 30


def good_integers():
    for form in range(16):
        precision = form & 7
        limit = 2**min(100 >> precision, 50)
        values = [sign * (limit >> shift) + shift for shift in range(0, 52, 3) for sign in (1, -1)] * 3
        coded = integers(values, form, floor=8 if precision > 4 else precision, base=-form, negatives=120,
                         favourites=values[:form % 3])
        spelt = [b"%+017d" % value for value in values]
        yield lines(spelt, numbers([pattern(b"+" + b"0" * 16, traits=EVERY_TRAIT - 2**22),
                                    pattern(b"-" + b"0" * 16)], coded))


def good_numbers():
    patterns = [pattern(b"0.0", 1, traits=1 << 13 | 1 << 18 | 1 << 21),
                pattern(b"-0.00", traits=1 << 14 | 1 << 17 | 1 << 22), pattern(b"none", family=63),
                pattern(b"2024-99-99 99:99:99.999 or later", family=1), pattern(b"", 16, 2),
                pattern(b"last 00")]
    cases = [(250, 0, b"2.5"), (-75, 64, b"-0.75"), (7, 255, b"none"), (5, 2, b""), (1234, 3, b"last 34"),
             (250, 1, b"2000-00-00 00:00:00.250 or later"), (251, 0, b"last 51"),
             (10**16, 1, b"2999-99-99 99:99:99.999 or later"), (-2**63, 0, b"last 99"),
             (2**56, 0, b"last 99")]
    values, families, spelt = zip(*cases * 20)
    return lines(spelt, numbers(patterns, integers(values, 0, favourites=[-2**63]), families))


def good_columns():
    entries = WORDS[:5]
    yield lines(WORDS, text(WORDS, MATCHES))
    yield lines(WORDS, text(WORDS, SORTED))
    yield lines([b"a" + END, b"\n\n"] * 50, told(FIXED) + sizes(2) + stream((b"a" + END + b"\n\n") * 50))
    yield lines(WORDS, dictionary(entries, ids([0] * 5 + [5, 257, 258, 5, 260] * 29, 255)))
    yield lines([entries[i // 30] for i in range(150)], dictionary(entries, ids(
        [1] * 30 + [*itertools.chain(*([2 + i] + [1] * 29 for i in range(1, 5)))], 1)))
    choices = [200 * (i % 7 == 0) for i in range(150)]
    others = [word for i, word in enumerate(WORDS) if i % 7 == 0]
    usual = [word for i, word in enumerate(WORDS) if i % 7 != 0]
    yield lines(WORDS, told(MIXED) + sizes(len(others)) + stream(choices, SPARSE) + text(usual)
                + text(others))
    yield lines(WORDS, deep(WORDS, 8))


def good_templates():
    """Three templates, of which one is empty and one takes a column twice."""
    body = templates([b"<", b"|", b"|", b">", b"", b"", b"."], [1, 0, 1, 255, 255, 0, 255],
                     ids([0, 0, 0] + [1, 2, 3] * 49),
                     [(100, text([b"a", b"b"] * 50)), (100, text([b"1", b"2"] * 50))])
    return b"<1|a|2>b." * 50, table(450, 150, body)


def valid():
    for kind, level in ("log", "-3"), ("urls", "-10"):
        content = generated(kind, 30001)
        archive = programs.compressed(content, level, "--filter=fields")
        yield good_fixtures.good(f"1.2-fields-{kind}.hfl", archive, content)
    yield good("integers", *good_integers())
    yield good("numbers", good_numbers())
    yield good("columns", *good_columns())
    yield good("tables", PLAIN, good_templates())
    yield good("limits", side_by_side(16, 255), side_by_side(17, 256), weighing(0))


def invalid():
    two = [b"a", b"b"]
    content, whole = lines(two, text(two))
    digits, one = [b"1", b"2"], [pattern(b"0")]

    def of_templates(strings, links, codes=(1, 1)):
        return content, table(len(content), 2, templates(strings, links, ids(codes), [(2, text(two))]))

    yield bad("kind-6", lines(two, told(6)), error="newer")
    yield bad("form-16", lines(digits, numbers(one, integers([1, 2], 16))), error="newer")
    yield bad("empty-table", (b"", sizes(0, 0)), (content, whole))
    yield bad("long-table", (content[1:], whole))
    yield bad("large-table", (bytes(2**22 + 1), sizes(2**22 + 1, 0) + Told(
        streams=fields(0) + sum([fields(129) + varint(2**19) + fields(0)] * 8, Part()) + fields(1, 0))))
    for name, change in ("short", 1), ("long", -1):
        yield bad(f"{name}-records", (bytes(len(content) + change), sizes(len(content) + change)
                                      + Told(whole.description[1:], whole.extras, whole.streams)))
    yield bad("description-left", (content, whole + told(0)))
    yield bad("extras-left", (content, whole + Told(extras=b"\0")))
    yield bad("long-stream", lines([b"x"], dictionary([b"x", b"y" * 8], ids([0]))))
    yield bad("weight", PLAIN, weighing(1))
    yield bad("columns", PLAIN, side_by_side(17, 255))
    yield bad("depth", lines(two, deep(two, 9)))
    yield bad("no-values", lines(two, told(MIXED) + sizes(0) + stream([0, 0]) + text(two) + text([])))
    yield bad("values-left", lines(two, text(two * 2), 4))
    yield bad("values-run-out", lines(two, text(two[:1]), 1))
    yield bad("text-left", lines(two, text(two * 2)))
    yield bad("text-runs-out", lines(two, text(two[:1])))
    yield bad("width-0", lines([b"", b""], told(FIXED) + sizes(0) + stream(b"")))
    yield bad("choices", lines(two, told(MIXED) + sizes(1) + stream([1, 1]) + text(two[:1]) + text(two[1:])))
    yield bad("longest", lines(two, nested(two, text(two), 0)))
    yield bad("entry-id", lines(two, dictionary(two, ids([0, 3]))))
    for size in 1, 3:
        yield bad(f"entries-size-{size}", lines(two, dictionary(two, ids([0, 0]), size=size)))
    yield bad("template-id", of_templates([b"value: ", b"\n"], [0, 255], [0, 0]))
    yield bad("link", of_templates([b"value: ", b"", b"\n"], [0, 1, 255]))
    yield bad("open-template", of_templates([b"value: ", b"\n", b""], [0, 255, 0]))
    yield bad("pieces-left", of_templates([b"value: ", b"\n", b""], [0, 255]))
    yield bad("bits-left", lines(digits, numbers(one, integers([1, 2], surplus=b"\0"))))
    yield bad("bits-run-out", lines(digits, numbers(one, told(0, 1, 0, 0, 0, 0) + stream([0, 1]))))
    long_base = told(7, 0, *[128] * 10, 0, 0, 0, 0) + stream([1, 2])
    yield bad("signed-varint", lines(digits, numbers(one, long_base)))
    for count in 0, 65:
        yield bad(f"patterns-{count}", lines(digits * 500, numbers(one * count, integers([1, 2] * 500))))
    odd = {"size": pattern(b"x" * 33), "hidden": pattern(b"0", 16), "family": pattern(b"0", 0, 64)}
    for name, last in odd.items():
        yield bad(f"pattern-{name}", lines(digits, numbers([*one, last], integers([1, 2]))))


def every():
    return itertools.chain(valid(), invalid())
