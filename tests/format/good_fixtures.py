"""The valid fixtures. Their hashes are of the content that went in, never of what a decoder made of them."""
import itertools

import programs
from catalogue import Fixture, digest
from decoder import BLOCK_MAX, CHUNK_MAX, CODED, CODED_CHECKED, DELTAS, PAIRS, PLANE_WIDTHS, SPARSE
from programs import generated
from writer import (Matches, Part, archive, bare_block, block_head, bytes_of, coded_chunk, encoded_bits,
                    fields, huffman, huffman_lengths, indexed_frame, joined, lanes, length_table, lone_frame,
                    mask, packed, planes, saved_code, segments_chunk, stored_chunk, stream, table_group,
                    true_spans, varint)

# A complete code for all bytes, with the shortest codeword that there can be and the longest.
EXTREME_CODE = dict(enumerate([1, 2] + [9] * 50 + [10] * 108 + [11] * 96))
EXTREME_CODE_NAME = "good-extreme.code"


def good(name, data, content, given="-"):
    return Fixture(f"good-{name}", data, digest(content), given)


def of_chunk(name, chunk):
    return Fixture(f"good-{name}.hfl", lone_frame(chunk), f"{chunk.hash:016x}", "-")


def of_blocks(name, blocks):
    """Each block is its content and its part."""
    content = b"".join(content for content, _ in blocks)
    return good(f"{name}.block", bare_block(joined(part for _, part in blocks)), content, len(content))


def by_the_encoder():
    for kind in programs.KINDS:
        content = generated(kind, 6001)
        yield good(f"level-1-{kind}.hfl", programs.compressed(content), content)
    for level, kind in (2, "urls"), (3, "log"), (6, "records"), (9, "prose"):
        content = generated(kind, 10000)
        yield good(f"level-{level}-{kind}.hfl", programs.compressed(content, f"-{level}"), content)
    content = b"".join(bytes([value]) * 700000 + generated("dna", 500, value) for value in range(4))
    yield good("full-chunks.hfl", programs.compressed(content), content)
    for size in 0, 1, 4096:
        content = generated("prose", size)
        yield good(f"prose-{size}.block", programs.bare_block_of(content), content, size)
    samples = generated("urls", 20000)
    yield good("urls.code", programs.saved_code_of(samples), b"")
    records = {"urls": generated("urls", 300, 2), "untrained": bytes(range(256)), "empty": b""}
    for name, content in records.items():
        yield good(f"{name}.record", programs.record_of(content, samples), content, "good-urls.code")


def frames():
    noise, prose = generated("uniform", 1026), generated("prose", 600)
    coded = [segments_chunk((prose, packed(prose)), kind=kind) for kind in (CODED, CODED_CHECKED)]
    empty = archive(indexed_frame([]))
    mixed = archive(indexed_frame([coded[0], stored_chunk(noise), coded[1]]))
    yield good("empty.hfl", empty, b"")
    yield of_chunk("one-byte", stored_chunk(b"x"))
    yield good("chunk-kinds.hfl", mixed, prose + noise + prose)
    yield good("concatenated.hfl", empty + lone_frame(coded[1]) + empty + empty + mixed + mixed + empty,
               prose + 2 * (prose + noise + prose))
    for count in 1, 1024, 1026:
        chunks = [stored_chunk(noise[i:i + 1]) for i in range(count)]
        yield good(f"index-of-{count}.hfl", archive(indexed_frame(chunks)), noise[:count])


def blocks():
    def block_of(content, **form):
        return content, huffman(content, sized=True, **form)

    noise = generated("uniform", 40)
    yield good("example.block", bytes.fromhex("4C9C 02 4000 211E00A4 0E040700 0B00"), b"abacabad", 8)
    yield good("largest.block", bare_block(stream(b"z" * BLOCK_MAX)), b"z" * BLOCK_MAX, BLOCK_MAX)
    yield of_blocks("block-types", [
        (noise, block_head(0, 40) + Part(noise)), (b"r", block_head(1, 1) + fields(*b"r")),
        block_of(b"a", lengths={97: 1, 255: 1}), block_of(generated("prose", 300)),
        block_of(bytes(range(256)), lengths=dict.fromkeys(range(256), 8))])
    symbols = bytes(value & 3 for value in generated("geometric", 128 * 9))
    yield of_blocks("every-lane-count",
                    [block_of(symbols[:9 * count - count % 9], stride=9) for count in range(2, 129)])
    yield of_blocks("long-lanes", [block_of(generated("geometric", 150 * count - 7, count), stride=150)
                                   for count in (4, 8, 16, 33, 64, 128)])
    yield of_blocks("one-byte-lanes", [block_of(symbols[:128], stride=1)])
    ladders = [{23 * i: min(i + 1, longest) for i in range(longest + 1)} for longest in range(1, 12)]
    yield of_blocks("every-length",
                    [block_of(bytes(ladder) * 20, lengths=ladder, stride=16) for ladder in ladders])


def unusual_blocks():
    """Valid forms that the encoder has no reason to write."""
    text = generated("prose", 2000)
    lengths = huffman_lengths(text)
    spans = true_spans(text, lengths, 63)
    wrong_spans = [[0] * 31, [spans[0] + 1] + spans[1:], spans[:-1] + [spans[-1] - 1], spans[::-1],
                   [0] * 30 + [len(encoded_bits(text, lengths))]]
    mismarked = [huffman(text, marks=lanes(63, wrong), sized=True) for wrong in wrong_spans]
    yield of_blocks("wrong-marks", [(text, block) for block in mismarked])
    yield of_chunk("wrong-marks", segments_chunk((text, fields(0) + mismarked[1])))
    table = length_table(lengths, shortest=1, width=4, filling=15)
    yield of_blocks("wide-fields", [(text, huffman(text, table=table, marks=lanes(63, spans, 23)))])
    table = mask({0, 6}) + fields(0x4F) + mask(()) + table_group({1: 1, 2: 1})
    yield of_blocks("empty-group", [(b"abba", huffman(b"abba", table=table))])
    padded = joined(fields(0x81) + varint(100, size) + fields(size) for size in (2, 3, 4))
    yield of_chunk("long-varints", coded_chunk(b"\2" * 100 + b"\3" * 100 + b"\4" * 100,
                                               fields(0) + varint(300, 4) + fields(0) + padded))


def packings():
    def segment(content, *ids, **form):
        return content, packed(content, ids, **form)

    noise = generated("uniform", 1500)
    skewed = bytes(value if value < 40 else 0 for value in noise)
    nests = [ids for depth in (1, 2) for ids in itertools.product((PAIRS, SPARSE), repeat=depth)]
    contents = skewed, skewed[:63], skewed[:64], bytes(640)
    yield of_chunk("packings", segments_chunk(*(segment(data, *ids) for ids in nests for data in contents)))
    nibbles = bytes(value & 15 for value in noise)
    mapped_escape = fields(SPARSE, 1, 0) + packed(b"\1" + bytes(7)) + packed(b"\0")
    yield of_chunk("packing-edges", segments_chunk(
        segment(nibbles, PAIRS), segment(nibbles[:128], SPARSE, byte_map=b"\xff"), (bytes(64), mapped_escape),
        segment(nibbles[:128], PAIRS, byte_map=bytes(range(100, 115)))))
    runs = joined(block_head(1, BLOCK_MAX) + fields(value) for value in range(16))
    yield of_chunk("largest-segment", segments_chunk(
        (b"".join(bytes([value]) * BLOCK_MAX for value in range(16)), fields(0) + runs)))
    values = b"\1\2" * (BLOCK_MAX // 2)
    yield of_chunk("largest-filtered", segments_chunk(
        segment(bytes(BLOCK_MAX - 1) + b"\1", SPARSE, SPARSE), (values, planes(values, 3))))


def filters():
    def segment(content, number, **form):
        return content, planes(content, number, **form)

    # Noise keeps every plane and every carry busy, and the run makes the payload smaller than the content.
    noise, run = generated("uniform", 700), (bytes(9000), packed(bytes(9000)))
    for number, width in PLANE_WIDTHS.items():
        first = width if number in DELTAS else 0
        yield of_chunk(f"filter-{number}", segments_chunk(
            segment(noise, number, head=first + 1, stored=0x55 % 2**width),
            segment(bytes(value & 0x81 for value in noise), number, packings=(PAIRS,)),
            segment(noise[:255 + width], number, head=255, stored=2**width - 1),
            *(segment(noise[:first + width + tail], number) for tail in range(width)), run))
    for number in DELTAS:
        width = PLANE_WIDTHS[number]
        yield of_chunk(f"filter-{number}-channels", segments_chunk(
            *(segment(noise[:3 * channels * width + 140], number, channels=channels, stored=1)
              for channels in range(1, 33)), run))


def every_offset_class():
    """The content repeats with a prime period, so that an offset with a wrong bit gives other bytes."""
    noise = generated("uniform", 2048)
    matches = Matches()
    matches.sequence(noise[:1021], CHUNK_MAX - 9000, 1021)
    near = [1 + 256 * i + noise[i] for i in range(112)]
    far = [28673 + 65536 * i + 256 * (255 - 2 * i) + noise[i] for i in range(128)]
    for i, offset in enumerate(near + far + [1, 28672, 28673]):
        matches.sequence(noise[-1 - i:][:1], 6, offset)
    for recent in range(16):
        matches.end_group()
        matches.sequence(noise[recent:recent + 1], 7, recent=recent)
    matches.sequence(b"", CHUNK_MAX - 2 - len(matches.content), 1019)
    matches.sequence(b"", 2, CHUNK_MAX - 2)
    return matches.chunk()


def every_length():
    noise = generated("uniform", 600)
    matches = Matches()
    matches.sequence(b"first", 9, recent=15)
    for literals, length in itertools.product(range(4), range(2, 34)):
        offset = 1 + (7 * length + literals) % len(matches.content)
        matches.sequence(noise[length:length + literals], length, offset)
        matches.sequence(noise[literals:2 * literals], length)
    for extension in 0, 1, 254, 255, 256, 255 + 128:
        matches.sequence(noise[:3] + generated("dna", extension), 33 + extension, 40)
    for offset in range(1, 70):
        matches.sequence(noise[offset:offset + 2], 150, offset)
    matches.literals(b"last")
    return matches.chunk()


def full_groups():
    matches = Matches()
    matches.literals(b"a" * 131072)
    matches.end_group()
    for _ in range(32768):
        matches.sequence(b"bbbb", 34, 28673)
    return matches.chunk(kind=CODED)


def trained():
    yield good("extreme.code", saved_code(length_table(EXTREME_CODE)), b"")
    for filling in range(8):
        content = b"\xff\x23\x9b\1" + bytes(8 - filling)
        yield good(f"filling-{filling}.record", bytes_of(encoded_bits(content, EXTREME_CODE), "1"), content,
                   EXTREME_CODE_NAME)


def every():
    for family in by_the_encoder, frames, blocks, unusual_blocks, packings, filters, trained:
        yield from family()
    yield of_chunk("matches-offsets", every_offset_class())
    yield of_chunk("matches-lengths", every_length())
    yield of_chunk("matches-full-groups", full_groups())
