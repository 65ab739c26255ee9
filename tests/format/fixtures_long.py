"""The fixtures of windows, patches and chunks with copies, which came with release 1.2."""
from dataclasses import replace

import catalogue
import programs
from bad_fixtures import bad, of_chunk
from decoder import COPIES, LAST, PATCH, check_of, hash_of
from good_fixtures import good
from programs import generated
from writer import (Part, archive, coded_chunk, fields, indexed_frame, joined, lone_frame, packed,
                    stored_chunk, stream, varint, varint_bytes)

REFERENCE_NAME = "good-level-1-uniform.hfl"
REFERENCE_PATH = catalogue.FOLDER / REFERENCE_NAME
REFERENCE = REFERENCE_PATH.read_bytes()
NOISE = generated("uniform", 1000, 2)
WINDOW_BITS = 10


def number_stream(values, size=1):
    data = b"".join(varint_bytes(value, size) for value in values)
    return varint(len(data)) + stream(data)


def steps_of(distances, reference_size):
    """Each step is from the next of the last four distances, so that all are used."""
    last = [reference_size] * 4 + distances
    for i, distance in enumerate(distances):
        step = distance - last[i + 3 - i % 4]
        yield (2 * step if step >= 0 else -2 * step - 1) * 4 + i % 4


def list_of(copies, reference_size=0, size=1):
    """A copy is its gap, its length and its distance."""
    gaps, lengths, distances = map(list, zip(*copies))
    numbers = gaps, [length - 16 for length in lengths], steps_of(distances, reference_size)
    return varint(len(copies)) + joined(number_stream(values, size) for values in numbers)


def rest_of(rest, payload=None, fields_size=0):
    if payload:
        return Part(payload.bulk + payload.fields) + varint(len(payload.fields)) + hash_field(rest)
    return Part(rest) + varint(fields_size) + hash_field(rest) if rest else Part()


def hash_field(data):
    return Part(fields=hash_of(data).to_bytes(8, "little"))


def content_of(before, copies, rest):
    """`before` is the reference and the frame's content so far. A source out of reach gives zeros."""
    content = bytearray(before)
    for gap, length, distance in copies:
        content += rest[:gap]
        rest = rest[gap:]
        content += content[max(0, len(content) - distance):][:length].ljust(length, b"\0")
    return bytes(content[len(before):]) + rest


def after_noise(copies, rest, *, reference=b"", bits=WINDOW_BITS, listed=None, rest_part=None):
    """The records and the content of a frame of two chunks: noise, and these copies."""
    content = content_of(reference + NOISE, copies, rest)
    body = (listed or list_of(copies, len(reference))) + (rest_part or rest_of(rest))
    records = indexed_frame([stored_chunk(NOISE), coded_chunk(content, body, COPIES)],
                            flags=bits << 2 | PATCH * bool(reference),
                            frame_id=check_of(reference) if reference else None)
    return records, NOISE + content


def good_frame(name, frame, given="-"):
    records, content = frame
    return good(f"1.2-{name}.hfl", archive(records), content, given)


def valid():
    text = generated("prose", 600)
    copies = [(3, 16, 1003), (0, 100, 1019), (90, 300, 300), (7, 200, 200), (0, 400, 1024), (200, 17, 17)]
    yield good_frame("long-stored-rest", after_noise(copies, text))
    payload = fields(0) + varint(len(text)) + packed(text)
    yield good_frame("long-coded-rest", after_noise(copies, text, rest_part=rest_of(text, payload)))
    yield good_frame("long-no-rest", after_noise([(0, 1000, 1000), (0, 30, 500)], b""))
    yield good_frame("long-varints", after_noise(copies, text, listed=list_of(copies, size=9)))
    many = [(i % 2, 16 + i % 7, 900 + i % 99) for i in range(900)]
    yield good_frame("long-many-copies", after_noise(many, text))
    windows = (lone_frame(stored_chunk(b"w"), flags=bits << 2 | LAST) for bits in range(10, 41))
    yield good("1.2-long-windows.hfl", b"".join(windows), b"w" * 31)
    own = [(40, 40, 40)]
    content = content_of(b"", own, text[:50])
    chunk = coded_chunk(content, list_of(own) + rest_of(text[:50]), COPIES)
    yield good("1.2-long-one-chunk.hfl", lone_frame(chunk, flags=WINDOW_BITS << 2 | LAST), content)
    far = len(REFERENCE) + 1000
    patch = after_noise([(0, 500, far), (0, 100, 1600), (9, 300, 700)], text, reference=REFERENCE)
    yield good_frame("patch-both-ends", patch, REFERENCE_NAME)


def by_the_encoder():
    old = generated("log", 70000)
    content = old + old.replace(b"00", b"7") + old[9:]
    versions = programs.compressed(content, "-3", "--long", "--chunk-size=64K", "--layout=lanes")
    yield good("1.2-long-versions.hfl", versions, content)
    for name, content in ("edits", REFERENCE[100:].replace(b"a", b"bc")), ("empty", b""):
        patch = programs.compressed(content, f"--patch-from={REFERENCE_PATH}", "--layout=lanes")
        yield good(f"1.2-patch-{name}.hfl", patch, content, REFERENCE_NAME)


def bad_frame(name, frame, error="corrupt", given="-"):
    return bad(f"1.2-{name}.hfl", archive(frame[0]), error, given)


def invalid():
    text, sound = b"twenty bytes of rest", [(5, 200, 500)]
    for bits in 9, 41:
        yield bad_frame(f"long-window-{bits}", after_noise(sound, text, bits=bits), "newer")
    yield of_chunk("1.2-long-kind-5", stored_chunk(text), "newer", kind=5, flags=WINDOW_BITS << 2 | LAST)
    records, _ = after_noise(sound, text)
    records[1] = replace(records[1], flags=11 << 2)
    yield bad("1.2-long-window-changes.hfl", archive(records), "order")
    for name, copies in (("future", [(5, 200, -300)]), ("overlap", [(5, 200, 199)]),
                         ("before-start", [(5, 16, 1021)]), ("outside-window", sound + [(0, 200, 1025)])):
        yield bad_frame(f"long-{name}", after_noise(copies, text))
    gaps, lengths, steps = (number_stream([value]) for value in (5, 184, 4000))
    for name, listed in (("no-copies", varint(0)), ("too-many-copies", varint(14) + gaps + lengths + steps),
                         ("stream-size", varint(1) + number_stream([5], 10) + lengths + steps),
                         ("stream-left-over", varint(1) + number_stream([5, 5]) + lengths + steps),
                         ("past-chunk", varint(1) + number_stream([21]) + lengths + steps)):
        yield bad_frame(f"long-{name}", after_noise(sound, text, listed=listed))
    for name, part, error in (("rest-fields", rest_of(text, fields_size=1), "corrupt"),
                              ("rest-size", rest_of(text + b"!"), "corrupt"),
                              ("after-rest", rest_of(text) + fields(0), "corrupt"),
                              ("rest-hash", Part(text) + varint(0) + hash_field(b""), "checksum")):
        yield bad_frame(f"long-{name}", after_noise(sound, text, rest_part=part), error)
    for name, distance in ("before-reference", len(REFERENCE) + 1006), ("across-reference-end", 1204):
        yield bad_frame(f"patch-{name}", after_noise([(5, 200, distance)], text, reference=REFERENCE),
                        given=REFERENCE_NAME)
    yield bad_frame("patch-other-reference", after_noise(sound, text, reference=REFERENCE), "reference",
                    "good-level-1-prose.hfl")


def every():
    yield from valid()
    yield from by_the_encoder()
    yield from invalid()
