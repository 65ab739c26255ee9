"""The invalid fixtures. As far as can be, each breaks one rule and keeps all others, hashes included."""
from dataclasses import replace

from catalogue import Fixture
from decoder import BLOCK_MAX, CHUNK_MAX, CODED_CHECKED, PAIRS, SPARSE, Group
from good_fixtures import EXTREME_CODE, EXTREME_CODE_NAME
from programs import generated
from writer import (Matches, Part, archive, bare_block, block_head, coded_chunk, encoded_bits, fields,
                    huffman, index_of, indexed_frame, joined, lanes, length_table, lone_frame, packed, planes,
                    saved_code, segments_chunk, stored_chunk, stream, varint)

# A segment that keeps a payload smaller than its content.
RUN = bytes(500), packed(bytes(500))


def bad(name, data, error="corrupt", given="-"):
    return Fixture(f"{'unsupported' if error == 'newer' else 'bad'}-{name}", data, error, given)


def of_chunk(name, chunk, error="corrupt", **changes):
    return bad(f"{name}.hfl", lone_frame(chunk, **changes), error)


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at:][1:]


def headers():
    noise = generated("uniform", 60)
    stored, coded = stored_chunk(noise), segments_chunk((noise, packed(noise)), RUN)
    frame = lone_frame(stored)
    yield bad("no-bytes.hfl", b"", "truncated")
    yield bad("foreign.hfl", noise, "foreign")
    yield bad("foreign-short.hfl", b"\x89HX", "foreign")
    yield bad("trailing.hfl", frame + noise, "trailing")
    yield bad("trailing-zero.hfl", frame + b"\0", "trailing")
    for name, size in ("magic", 2), ("header", 47), ("body", 60), ("footer", -1):
        yield bad(f"cut-{name}.hfl", frame[:size], "truncated")
    for name, at in ("magic", 1), ("version", 4), ("header-check", 44), ("stored-body", 50):
        yield bad(f"flipped-{name}.hfl", flipped(frame, at), "checksum")
    yield bad("flipped-bulk.hfl", flipped(lone_frame(coded), 50), "checksum")
    for name, value in ("version", 0), ("version", 2), ("kind", 4), ("flags", 3):
        yield of_chunk(f"{name}-{value}", stored, "newer", **{name: value})
    yield of_chunk("footer", stored, footer=113)
    yield of_chunk("empty-chunk", stored_chunk(b""))
    yield of_chunk("stored-size", stored, content_size=59)
    yield of_chunk("stored-fields", stored, fields_size=1)
    yield of_chunk("stored-check", stored, body_check=1)
    yield of_chunk("payload-empty", coded_chunk(noise, Part()))
    yield of_chunk("fields-size", coded, fields_size=len(coded.body) + 1)
    yield of_chunk("payload-not-smaller", segments_chunk((b"aaaaa", packed(b"aaaaa"))))
    yield of_chunk("last-chunk-offset", stored, offset=1)
    yield of_chunk("first-frame-id", stored, "order", id=0)
    yield of_chunk("body-check", coded, "checksum", body_check=0)
    yield of_chunk("bulk-unchecked", coded, "checksum", kind=CODED_CHECKED)
    runs = joined([block_head(1, BLOCK_MAX) + fields(0)] * 16) + stream(b"\0")
    yield of_chunk("chunk-size", segments_chunk((bytes(CHUNK_MAX + 1), fields(0) + runs)))


def frames():
    def frame_with(position, **changes):
        return archive(replace(r, **changes) if i == position else r for i, r in enumerate(records))

    records = first, second, third, index = indexed_frame([stored_chunk(c) for c in (b"one", b"two", b"six")])
    sibling = indexed_frame([stored_chunk(c) for c in (b"one", b"ten", b"six")])
    yield bad("chunk-dropped.hfl", archive([first, third, index]), "order")
    yield bad("chunk-repeated.hfl", archive([first, first, second, third, index]), "order")
    yield bad("chunks-swapped.hfl", archive([first, third, second, index]), "order")
    yield bad("chunk-of-a-sibling.hfl", archive([first, sibling[1], third, index]), "order")
    yield bad("start-lost.hfl", archive(records[1:]), "order")
    yield bad("index-lost.hfl", archive(records[:3]), "truncated")
    yield bad("frame-interrupted.hfl", bytes(first) + lone_frame(stored_chunk(b"new")), "truncated")
    yield bad("frame-with-garbage.hfl", bytes(first) + bytes(48) + archive(records[1:]))
    for name in "offset", "distance", "id":
        yield bad(f"chunk-{name}.hfl", frame_with(1, **{name: 4}), "order")
    yield bad("offset-limit.hfl", frame_with(1, offset=2**63))
    short = index_of([first, second])
    yield bad("index-short.hfl", frame_with(3, body=short.body, hash=short.hash), "order")
    yield bad("index-body.hfl", frame_with(3, body=flipped(index.body, 0)), "checksum")
    yield bad("index-size.hfl", frame_with(3, body=index.body + b"\0"))
    yield bad("index-early.hfl", frame_with(3, flags=0))
    yield of_chunk("index-content", index_of([]), content_size=1)
    yield of_chunk("index-fields", index_of([]), fields_size=1)
    yield of_chunk("index-check", index_of([]), body_check=1)
    yield bad("index-last-full.hfl", lone_frame(index_of([first] * 1024))[:48])
    late = indexed_frame([stored_chunk(b"x")] * 1025, interval=2000)
    yield bad("index-late.hfl", archive(late[:-1]), "order")


def payloads():
    def of_payload(name, payload, error="corrupt"):
        return of_chunk(name, coded_chunk(RUN[0], payload), error)

    run = varint(500) + RUN[1]
    yield of_payload("model", fields(2) + run, "newer")
    yield of_payload("filter", fields(0) + varint(500) + fields(12) + stream(RUN[0]), "newer")
    yield of_payload("block-type", fields(0) + varint(500) + fields(0, 4, 0), "newer")
    yield of_payload("no-fields", Part(bulk=b"\0"))
    yield of_payload("fields-left", fields(0) + run + fields(0))
    yield of_payload("bulk-left", fields(0) + run + Part(b"\0"))
    yield of_payload("varint", fields(0) + varint(500, 5) + RUN[1])
    yield of_payload("segment-empty", fields(0, 0, 0) + run)
    yield of_payload("segment-long", fields(0) + varint(501) + RUN[1])


def segments():
    def of_segment(name, content, body, error="corrupt"):
        return of_chunk(name, segments_chunk((content, body), RUN), error)

    zeros, one = bytes(128), b"\1" + bytes(127)
    large = bytes(BLOCK_MAX + 64)
    yield of_segment("segment-filtered-size", large, packed(large, [SPARSE]))
    yield of_segment("packing-depth", zeros, packed(zeros, [SPARSE] * 3))
    for name, number, error in ("packing-planes", 3, "corrupt"), ("packing", 12, "newer"):
        yield of_segment(name, zeros, fields(SPARSE, 0, 0, number) + stream(bytes(16)) + packed(b""), error)
    yield of_segment("map-repeats", zeros, packed(zeros, [PAIRS], byte_map=bytes(range(15)) + b"\1"))
    for name, packing in ("pairs", PAIRS), ("sparse", SPARSE):
        byte_map = bytes(range(15 if packing == PAIRS else 1))
        yield of_segment(f"{name}-escapes-left", zeros, packed(zeros, [packing], byte_map, surplus=b"\0"))
    yield of_segment("escapes-lacking", one, fields(SPARSE, 1, 0) + packed(b"\3" + bytes(15)) + packed(b"\1"))
    yield of_segment("escapes-count", zeros, packed(zeros, [SPARSE], surplus=bytes(129)))
    yield of_segment("channels-0", zeros, planes(zeros, 9, channels=0))
    yield of_segment("channels-33", zeros, planes(zeros, 9, channels=33))
    yield of_segment("head-short", zeros, planes(zeros, 10, channels=2, head=3))
    yield of_segment("head-long", zeros, planes(zeros, 4, head=125))
    yield of_segment("stored-plane", zeros, planes(zeros, 3, stored=4))


def matches():
    def valid():
        model = Matches()
        model.sequence(b"literals", 30000, 8)
        model.sequence(b"more", 400, 28680)
        return model

    model = Matches()
    model.sequence(b"literals", 400, 9)
    yield of_chunk("match-offset", model.chunk())
    model = Matches()
    model.sequence(b"", 400)
    yield of_chunk("match-first", model.chunk())
    yield of_chunk("match-length", valid().chunk(missing=1))
    model = valid()
    model.literals(b"last")
    yield of_chunk("match-last-literals", model.chunk(missing=1))
    model = valid()
    model.end_group()
    model.end_group()
    model.literals(b"last")
    yield of_chunk("match-empty-group", model.chunk())
    model = Matches()
    model.literals(bytes(131073))
    yield of_chunk("match-literals-limit", model.chunk())
    model = valid()
    model.end_group()
    for _ in range(32769):
        model.sequence(b"", 2)
    yield of_chunk("match-tokens-limit", model.chunk())
    for name in Group._fields:
        short, long = valid(), valid()
        getattr(short.group, name).pop()
        getattr(long.group, name).append(0)
        yield of_chunk(f"match-{name}-short".replace("_", "-"), short.chunk())
        yield of_chunk(f"match-{name}-long".replace("_", "-"), long.chunk())


def blocks():
    def of_block(name, part, size=None, error="corrupt"):
        return bad(f"{name}.block", bare_block(part), error, size or len(text))

    def of_huffman(name, **form):
        return of_block(name, huffman(text, **{"lengths": lengths, **form}))

    text, lengths = b"abacabad" * 20 + b"a", {97: 1, 98: 2, 99: 3, 100: 3}
    bits = encoded_bits(text, lengths)
    yield bad("not-empty.block", b"\0\0", given=0)
    yield bad("one-byte.block", b"\0", given=1)
    yield bad("fields-size.block", b"\1a\3\0", given=1)
    yield of_block("type", fields(127, 0), error="newer")
    yield of_block("size-0", block_head(0, 0) + stream(text))
    yield of_block("size-long", block_head(1, len(text) + 1) + fields(0))
    yield of_block("stored-short", block_head(0) + Part(text[1:]))
    yield of_block("bulk-left", stream(text) + Part(b"\0"))
    yield of_block("fields-left", stream(text) + fields(0))
    yield of_chunk("block-size", segments_chunk((bytes(BLOCK_MAX + 1), packed(bytes(BLOCK_MAX + 1)))))
    yield of_huffman("table-shortest", table=length_table(lengths, shortest=0))
    yield of_huffman("table-width", table=length_table(lengths, width=5))
    yield of_huffman("table-empty", table=length_table({}))
    yield of_huffman("table-incomplete", lengths={**lengths, 100: 4})
    yield of_huffman("table-overfull", table=length_table({**lengths, 101: 11}))
    yield of_huffman("table-length-12", lengths={97 + i: min(i + 1, 12) for i in range(13)})
    yield of_block("table-one-codeword", huffman(b"aaaa", lengths={97: 1}), 4)
    yield of_block("bits-limit", huffman(b"\2\2", lengths=EXTREME_CODE), 2)
    yield of_huffman("bits-short", bits=bits[:-1])
    yield of_huffman("bits-long", bits=bits + "0")
    yield of_huffman("bits-within-codeword", bits=bits[:-1] + "1")
    yield of_huffman("bits-filling", filling="1")
    yield of_huffman("stride-0", marks=varint(0))
    yield of_huffman("stride-long", stride=len(text) + 1)
    yield of_block("lanes-129", huffman(text[:129], stride=1), 129)
    yield of_huffman("spans-width", marks=lanes(80, [140, 140], width=24))
    yield of_huffman("spans-long", marks=lanes(80, [140, 142]))


def trained():
    table = length_table(EXTREME_CODE)
    code = saved_code(table)
    yield bad("magic.code", flipped(code, 3), "foreign")
    yield bad("version-0.code", saved_code(table, 0))
    yield bad("version-2.code", saved_code(fields(), 2), "newer")
    yield bad("cut-magic.code", code[:2], "truncated")
    yield bad("cut-table.code", code[:20], "truncated")
    yield bad("cut-checksum.code", code[:-1], "truncated")
    yield bad("checksum.code", flipped(code, -1), "checksum")
    yield bad("trailing.code", code + b"\0", "trailing")
    yield bad("incomplete.code", saved_code(length_table({**EXTREME_CODE, 2: 10})))
    yield bad("lacks-bytes.code", saved_code(length_table(dict.fromkeys(range(128), 7))))
    yield bad("filling-zero.record", bytes([0b00001110]), given=EXTREME_CODE_NAME)
    yield bad("filling-long.record", bytes([0, 255]), given=EXTREME_CODE_NAME)


def every():
    for family in headers, frames, payloads, segments, matches, blocks, trained:
        yield from family()
