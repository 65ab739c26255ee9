"""The fixtures of the forms that came with release 1.1, valid and invalid. All have "1.1" in their names."""
import itertools
import struct
from dataclasses import replace

import bad_fixtures
import good_fixtures
import programs
from decoder import (BLOCK_MAX, CODED_CHECKED, COLUMNS, MATCHES, MIXED, PAIRS, PLANES, SEQUENCE, SORTED,
                     SPARSE, VALUES, Steps)
from programs import generated
from writer import (Matches, Part, fields, packed, planes, segments_chunk, sequence, sort, sorted_column,
                    values)

WIDTHS = 1, 2, 3, 4, 8
DIGITS_MAX = {4: 10, 8: 18}


def chunk_of(segments):
    """A run keeps the payload smaller than the content."""
    run = bytes(sum(len(part.bulk + part.fields) for _, part in segments) + 500)
    return segments_chunk(*segments, (run, packed(run)), kind=CODED_CHECKED)


def good(name, *segments):
    return good_fixtures.of_chunk(f"1.1-{name}", chunk_of(segments))


def bad(name, content, part, error="corrupt", before=()):
    return bad_fixtures.of_chunk(f"1.1-{name}", chunk_of([*before, (content, part)]), error)


def by_the_encoder():
    cases = [("level-1-dna", "dna", "-1"), ("level-10-prose", "prose", "-10"),
             ("image", "bitmap", "--filter=delta8:3+row100+colour")]
    for name, kind, option in cases:
        content = generated(kind, 12001)
        yield good_fixtures.good(f"1.1-{name}.hfl", programs.compressed(content, option), content)


# Values

def every_steps(width):
    """Each valid combination of flags, with rows and without."""
    both = False, True
    for order, big_endian, decimal, colour, rotated, layout, row in itertools.product(
            range(4), both, both, both, both, (PLANES, COLUMNS, MIXED), (0, 2)):
        if not ((big_endian and width == 1) or (decimal and width < 4) or (layout == MIXED and width == 3)
                or (colour and (order == 0 or width == 8))
                or (rotated and (width % 2 or order or row or decimal))):
            yield Steps(width, 2 + (order + layout) % 3, order, big_endian, colour, rotated, layout, row,
                        order + layout if decimal else None)


def decimals(width, digits):
    """Decimals as the parser reads them, integers at the ends of the range, and floats that are neither."""
    form, limit = ("<f", 2**21) if width == 4 else ("<d", 2**50)
    integers = 0, 1, -1, 3, 123456, limit // 3, limit - 1, limit, -limit, -limit - 1
    others = "-0", "inf", "-inf", "nan", "1e38", "1e-39", "2e-308", "3.141592653589793"
    parsed = [struct.pack(form, float(text)) for text in (*(f"{n}e-{digits}" for n in integers), *others)]
    neighbours = [bytes([data[0] ^ 1]) + data[1:] for data in parsed]
    return b"".join(parsed + neighbours + [n.to_bytes(width, "little", signed=True) for n in integers])


def good_values():
    def segment(content, steps, **form):
        return content, values(content, steps, **form)

    def all_stored(steps):
        return 2**(steps.width, steps.width * steps.channels, 1)[steps.layout] - 1

    def content_for(steps, size):
        content = noise if steps.digits is None else decimals(steps.width, steps.digits)[steps.width:]
        return content[:size][::-1] if steps.big_endian else content[:size]

    noise = generated("uniform", 20000)
    yield good("values-example", (bytes.fromhex("000A 000B 0017 0017"), Part(
        bytes.fromhex("14 02 04 01"), bytes.fromhex("13 02 01 05 02 00 01 00 01 00"))))
    for width in WIDTHS:
        yield good(f"values-{width}-flags", *(
            segment(content_for(steps, 5 * width * steps.channels), steps, stored=all_stored(steps))
            for steps in every_steps(width)))
        records = [Steps(width, channels, order=channels % 4, layout=channels % 2)
                   for channels in range(1, 128 // width + 1)]
        yield good(f"values-{width}-channels", *(
            segment(noise[:4 * width * steps.channels], steps, head=1, stored=all_stored(steps) - 1)
            for steps in records))
    yield good("values-decimals", *(segment(decimals(width, digits), Steps(width, digits=digits))
                                    for width, most in DIGITS_MAX.items() for digits in range(most + 1)))
    yield good("values-long", segment(noise, Steps(1, 3, order=3, colour=True, row=3001), head=255, stored=1),
               segment(noise, Steps(3, 42, order=2, big_endian=True, layout=COLUMNS, row=1), stored=2**125),
               segment(decimals(8, 2) * 60, Steps(8, order=1, row=46, digits=2), packings=[SPARSE]))
    yield good("values-edges", segment(noise[:99], Steps(2, row=BLOCK_MAX)), segment(noise[:1], Steps(1)),
               segment(noise[:383], Steps(8, 16, order=3, layout=COLUMNS), head=255),
               segment(b"\1\2" * (BLOCK_MAX // 2), Steps(2, order=1), head=2, packings=[SPARSE, SPARSE]))


def bad_values():
    zeros = bytes(1290)
    cases = {
        "width-5": Steps(5), "width-16": Steps(16), "channels-0": Steps(2, 0), "stride-129": Steps(3, 43),
        "row": Steps(1, row=BLOCK_MAX + 1), "byte-order": Steps(1, big_endian=True),
        "decimal-width": Steps(3, digits=0), "digits-11": Steps(4, digits=11),
        "digits-19": Steps(8, digits=19),
        "colour-order": Steps(1, 3, colour=True), "colour-width": Steps(8, 3, 1, colour=True),
        "colours-1": Steps(1, 1, 1, colour=True), "colours-5": Steps(1, 5, 1, colour=True),
        "rotated-1": Steps(1, rotated=True), "rotated-3": Steps(3, rotated=True),
        "rotated-order": Steps(2, order=1, rotated=True), "rotated-row": Steps(2, row=1, rotated=True),
        "rotated-decimal": Steps(4, digits=1, rotated=True), "mixed-3": Steps(3, layout=MIXED)}
    for name, steps in cases.items():
        yield bad(f"values-{name}", zeros, values(zeros, steps))
    yield bad("values-width-0", zeros, fields(VALUES, 0, 1, 0, 0, 0))
    yield bad("values-layout", zeros, values(zeros, Steps(2, layout=3)), "newer")
    yield bad("values-head", zeros[:100], values(zeros[:100], Steps(2, 4), head=93))
    yield bad("values-stored", zeros, values(zeros, Steps(3, 3, layout=COLUMNS), stored=2**9))
    yield bad("values-size", bytes(BLOCK_MAX + 2), values(bytes(BLOCK_MAX + 2), Steps(2)))


# Sequence text

def good_sequences():
    def wrapped(length, count, end):
        text = b"".join(bases[i * length:(i + 1) * length] + end for i in range(count))
        letters = bases[:length * count] + b"AC"
        return text + b"AC", sequence([length, count], [], letters, len(end) - 1, [PAIRS])

    bases = bytes(b"ACGT"[byte % 4] for byte in generated("uniform", 1000))
    yield good("sequence-lines", *(wrapped(length, 5, end) for end in (b"\n", b"\r\n")
                                   for length in (1, 31, 32, 33, 60, 64, 65, 96, 97, 128, 129, 200)))
    yield good("sequence-edges", (b"x", sequence([], [], b"x")), (b"\n" * 300, sequence([0, 300], [], b"")),
               (b"acGT\nAc\nNn\n@\0\xff" + bases,
                sequence([4, 1, 2**28 - 1, 0, 2, 2], [0, 2, 0, 0, 3, 1, 1, 4], b"ACGTACNN` \xdf" + bases)),
               (b"a\n\r\nb\r\r\n", sequence([2, 2], [], b"a\nb\r", 1)),
               (b"ABCDEFGh", sequence([], [7, 1], b"ABCDEFGH")),
               (b"aaaaaaa\n" * (BLOCK_MAX // 8), sequence([7, BLOCK_MAX // 8], [0, 7 * BLOCK_MAX // 8],
                                                          b"A" * (7 * BLOCK_MAX // 8))))


def bad_sequences():
    text, letters = b"AAAAAAA\n" * 4, b"A" * 28
    yield bad("sequence-line-end", text, sequence([7, 4], [], letters, 2), "newer")
    cases = {
        "lines-limit": ([7, 4, 0, 0, 0, 0, 200, 0], [], letters), "cases-limit": ([7, 4], [0] * 10, letters),
        "letters-limit": ([], [], b"A" * 33), "lines-odd": ([7, 4, 0], [], letters),
        "cases-odd": ([7, 4], [1], letters), "cases-kept": ([7, 4], [29, 0], letters),
        "cases-changed": ([7, 4], [28, 1], letters), "lines-long": ([7, 4, 0, 1], [], letters),
        "lines-overflow": ([2**16 - 1, 2**16], [], letters), "letters-short": ([7, 4], [], letters[1:]),
        "letters-left": ([7, 4], [], letters + b"A"), "short": ([7, 3], [], letters)}
    for name, streams in cases.items():
        yield bad(f"sequence-{name}", text, sequence(*streams))
    yield bad("sequence-size", bytes(BLOCK_MAX + 1), sequence([], [], bytes(BLOCK_MAX + 1)))


# Matches and sorted streams, as segments and within others

def repeated(literals, size):
    matches = Matches()
    matches.sequence(literals, size - len(literals), len(literals))
    return matches.segment()


def good_nesting():
    skewed = bytes(byte if byte < 40 else 0 for byte in generated("uniform", 700))
    nests = [(*outer, coder) for outer in ((), (PAIRS,), (SPARSE, PAIRS)) for coder in (MATCHES, SORTED)]
    yield good("nesting", *((skewed, packed(skewed, nest)) for nest in nests), *(
        segment for coder in (MATCHES, SORTED) for segment in (
            (b"x", packed(b"x", [coder])), (skewed, planes(skewed, 3, packings=[coder])),
            (skewed, values(skewed, Steps(4, order=1, layout=MIXED), packings=[coder])),
            (b"AAAAAaaaaa\n", sequence([10, 1], [5, 5], b"A" * 10, packings=[coder])))))
    fresh = Matches()
    fresh.sequence(b"ab", 50, recent=0)
    yield good("matches-segments", repeated(b"period", BLOCK_MAX + 1), fresh.segment())


def bad_nesting():
    zeros = bytes(128)
    for name, number in ("matches", MATCHES), ("sorted", SORTED):
        yield bad(f"{name}-empty", zeros, fields(SPARSE, 0, 0) + packed(zeros[:16]) + fields(number))
    for name, inner in ("sequence", sequence([], [], zeros[:16])), ("values", values(zeros[:16], Steps(2))):
        yield bad(f"packing-{name}", zeros, fields(SPARSE, 0, 0) + inner + packed(b""))
    for number in 15, VALUES + 1:
        yield bad(f"filter-{number}", zeros, fields(number), "newer")
        yield bad(f"packing-{number}", zeros, fields(SEQUENCE, 0, 0, number), "newer")
    matches = Matches()
    matches.sequence(b"\0", 99, 2)
    yield bad("matches-before-segment", *matches.segment(), before=[(zeros, packed(zeros))])


def good_sorted():
    def segment(content, **form):
        return content, sort(content, **form).part()

    prose, noise = generated("prose", 3000), generated("uniform", 3000)
    yield good("sorted-example", (b"banana", Part(bytes.fromhex("00 35 08 01"),
                                                  bytes.fromhex("11 06 040000 04 00 60 00 04 00"))))
    yield good("sorted-entry-points", *(segment(prose[:3 * count - count % 3], stride=3)
                                        for count in (*range(2, 35), 63, 64, 65, 127, 128, 129, 255, 256)),
               segment(prose[:256], stride=1), segment(prose, stride=2999))
    yield good("sorted-bits", *(segment(prose, stride=200, bits=bits) for bits in range(6)))
    # Each copy of a stretch lengthens its runs, and each alphabet has its own range of ranks.
    varied = b"".join(bytes(alphabet + byte % alphabet for byte in noise[alphabet:][:900 // copies]) * copies
                      for copies in range(1, 6) for alphabet in (2, 4, 8, 16, 32, 64, 128))
    yield good("sorted-rounds", segment(varied + generated("uniform", 11000, 2), stride=1000, bits=5),
               segment(noise[:300] * 5, bits=5))
    # Every suffix of a run is a prefix of the one before, so the column needs no sorting.
    size = BLOCK_MAX + 1
    run = sorted_column(b"z" * size, 2**14, list(range(size, 0, -2**14)))
    yield good("sorted-edges", (b"z" * size, run.part()), segment(b"\0", front=1), segment(b"ab" * 300),
               segment(bytes(range(256))), segment(bytes(range(256))[::-1]),
               (b"a" * 5, replace(sort(b"a" * 5), lengths=b"\x81\x80\x80\0").part()))


def bad_sorted():
    def changed(name, content, **changes):
        return bad(f"sorted-{name}", content, replace(sort(content, stride=4), **changes).part())

    text, long = b"banana", b"a" * 10
    banana = sort(text, bits=1)
    first, second = sort(text, stride=4).entries
    yield changed("stride-0", text, stride=0)
    yield changed("stride-long", text, stride=7, entries=[first])
    yield bad("sorted-entry-points-257", bytes(257), sort(bytes(257), stride=1).part())
    yield changed("row-0", text, entries=[first, 0])
    yield changed("row-long", text, entries=[first, 7])
    yield changed("first-row", text, entries=[first - 1, second])
    yield changed("later-row", text, entries=[first, second + 1])
    yield changed("no-runs", text, tokens=b"")
    yield bad("sorted-lengths-size", b"aaaa", replace(sort(b"aaaa"), lengths=b"\x80\x80\x80\0").part())
    yield changed("bits", text, bits=6)
    for name, streams in ("short", [banana.tokens[1:], b""]), ("long", [banana.tokens, b"\0"]), (
            "misplaced", [b"", banana.tokens]):
        yield bad(f"sorted-tokens-{name}", text, banana.part(streams))
    yield changed("token-64", b"a" * 4, tokens=b"\x43", far_ranks=b"\0")
    yield changed("far-rank", b"a" * 4, tokens=b"\x3f", far_ranks=b"\xf0", front=ord("a"))
    for name, lengths in {"none": b"", "cut": b"\x86", "left": b"\6\0", "short": b"\5", "long": b"\7",
                          "largest": b"\xff\xff\xff\x7f", "of-5-bytes": b"\x86\x80\x80\x80\0"}.items():
        yield changed(f"length-{name}", long, lengths=lengths)
    yield bad("sorted-early-end", b"aaa", sorted_column(b"aaa", 3, [1]).part())
    yield bad("sorted-loops", b"aaa", sorted_column(b"aaa", 1, [1, 2, 2]).part())


def every():
    for family in (by_the_encoder, good_values, bad_values, good_sequences, bad_sequences, good_nesting,
                   bad_nesting, good_sorted, bad_sorted):
        yield from family()
