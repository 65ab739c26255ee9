"""The fixtures of blocks with codewords by depth, valid and invalid. They came with release 1.2."""
from collections import namedtuple

import decoder
import programs
from bad_fixtures import bad
from good_fixtures import good
from programs import generated
from writer import Part, bare_block, block_head, fields, huffman_lengths, joined, length_table, varint

Stage = namedtuple("Stage", "bits depth escapes")

# One codeword of each length from 1 to 10, and two of 11.
LADDER = {value: min(value + 1, 11) for value in range(12)}


def stages(data, lengths, depths):
    depths = [*depths, 0]
    for leaves, depth in zip(decoder.stages(lengths, depths), depths):
        codewords = {value: word for word, value in leaves.items()}
        words = [codewords.get(value) or codewords[None] for value in data]
        tiles = ("".join(words[place][bit:bit + 1] for bit in range(8) for place in places)
                 for places in decoder.tiles(len(data)))
        data = bytes(value for value in data if value not in codewords)
        yield Stage("".join(tile + "0" * (-len(tile) % 8) for tile in tiles), depth, len(data))


def stage_part(stage):
    tiles = bytes(int(stage.bits[i:i + 8][::-1], 2) for i in range(0, len(stage.bits), 8))
    escapes = varint(stage.escapes) if stage.depth else Part()
    return Part(tiles) + varint(len(tiles)) + fields(stage.depth) + escapes


def block(lengths, listed, size=None):
    return block_head(3, size) + length_table(lengths) + joined(map(stage_part, listed))


def good_blocks(name, *cases):
    """Each case is a block: its bytes, the lengths of its code, and the depths of its escapes."""
    parts = [block(lengths, stages(data, lengths, depths), len(data) if len(cases) > 1 else None)
             for data, lengths, depths in cases]
    content = b"".join(data for data, _, _ in cases)
    return good(f"1.2-depths-{name}.block", bare_block(joined(parts)), content, len(content))


def valid():
    yield good_blocks("example", (b"abacabad", {97: 1, 98: 2, 99: 3, 100: 3}, [1]))
    yield good_blocks("two-bytes", (b"ab", {97: 1, 98: 1}, []))
    rungs = bytes(range(12)) * 50
    yield good_blocks("escape-depths", *((rungs, LADDER, [depth, 3] if depth < 3 else [depth])
                                         for depth in range(1, 9)))
    yield good_blocks("stage-counts", *((rungs[:70], LADDER, [1] * count) for count in range(3, 11)))
    yield good_blocks("empty-stage", (bytes([0, 1, 2]) * 9, LADDER, [4]))
    yield good_blocks("all-escaped", (bytes([9, 10, 11]) * 3000, LADDER, [2, 5]))
    yield good_blocks("all-values", (bytes(range(256)) * 3, dict.fromkeys(range(256), 8), []))
    prose = generated("prose", 8192 + 1024 + 77)
    lengths = huffman_lengths(prose)
    yield good_blocks("tiles", *((prose[:size], lengths, [3]) for size in (511, 512, 513, len(prose))))
    content = generated("geometric", 70001)
    yield good("1.2-depths-level-1.hfl", programs.compressed(content, "--layout=depths"), content)


def invalid():
    data = bytes([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0]) * 40
    head, tail = stages(data, LADDER, [4])

    def of(name, *listed):
        return bad(f"1.2-depths-{name}.block", bare_block(block(LADDER, listed)), "corrupt", len(data))

    yield of("too-deep", head._replace(depth=0))
    yield of("escape-long", head, tail._replace(depth=7), Stage("", 0, 0))
    yield of("stages-12", *[Stage("", 1, 0)] * 11, Stage("", 0, 0))
    yield of("no-last-stage", head)
    yield of("count-long", head._replace(escapes=len(data) + 1), tail)
    yield of("bits-short", head._replace(bits=head.bits[:-8]), tail)
    yield of("bits-none", head._replace(bits=""), tail)
    yield of("bits-left", head, tail._replace(bits=tail.bits + "0" * 8))
    yield of("padding", head._replace(bits=head.bits[:-1] + "1"), tail)
    for name, other in ("few", data.replace(b"\4", b"\0", 1)), ("many", data.replace(b"\0", b"\4", 1)):
        other_head, other_tail = stages(other, LADDER, [4])
        yield of(f"escapes-{name}", head._replace(escapes=other_head.escapes), other_tail)


def every():
    yield from valid()
    yield from invalid()
