#!/usr/bin/env python3
"""A plain decoder that follows docs/format.md section by section, and shares no code with the library.

Usage: decoder.py [REFERENCE] < ARCHIVE > CONTENT
"""
import ctypes
import ctypes.util
import functools
import itertools
import math
import struct
import sys
from collections import deque, namedtuple
from fractions import Fraction
from pathlib import Path

MAGIC = b"\x89HFL"
CODE_MAGIC = b"\x89HFC"
HEADER_SIZE = 48
CHUNK_MAX = 1 << 23
BLOCK_MAX = 1 << 19
INDEX_ENTRIES = 1024
STORED, CODED, CODED_CHECKED, INDEX, COPIES = range(5)
LAST, PATCH = 1, 2
NONE, PAIRS, SPARSE = range(3)
PLANE_WIDTHS = {3: 2, 4: 4, 5: 8, 6: 2, 7: 4, 8: 8, 9: 1, 10: 2, 11: 4}
FLOATS = (6, 7, 8)
DELTAS = (9, 10, 11)
MATCHES, SORTED, SEQUENCE, VALUES = range(16, 20)
MACHINE_CODE, DIVISOR, FIELDS = 21, 22, 28
# The greatest depth at which each transform is allowed. Coders are allowed at any.
DEPTHS = {MACHINE_CODE: 0, FIELDS: 0, DIVISOR: 1, SEQUENCE: 2, VALUES: 2, **dict.fromkeys(PLANE_WIDTHS, 2),
          PAIRS: 4, SPARSE: 4}
PLANES, COLUMNS, MIXED = range(3)

# The features of the format that decoding has met, from which the tests tell what the fixtures cover.
met = set()

xxh3 = ctypes.CDLL(ctypes.util.find_library("xxhash") or "libxxhash.so.0").XXH3_64bits
xxh3.argtypes = ctypes.c_char_p, ctypes.c_size_t
xxh3.restype = ctypes.c_uint64


def hash_of(data):
    return xxh3(bytes(data), len(data))


def check_of(data):
    return hash_of(data) % 2**32


def little(data):
    return int.from_bytes(data, "little")


class Refusal(Exception):
    """The input breaks `rule`, for which the specification names `error`."""

    def __init__(self, rule, error):
        super().__init__(f"{error}: {rule}")
        self.rule, self.error = rule, error


def require(condition, rule, error="corrupt"):
    if not condition:
        raise Refusal(rule, error)


class Cursor:
    def __init__(self, data, shortage="corrupt"):
        self.data, self.position, self.shortage = data, 0, shortage

    def left(self):
        return len(self.data) - self.position

    def take(self, size):
        require(size <= self.left(), "nothing is read past the end", self.shortage)
        self.position += size
        return self.data[self.position - size:self.position]

    def byte(self):
        return self.take(1)[0]

    def varint(self, bytes_max=4):
        value = 0
        for shift in itertools.count(0, 7):
            require(shift < 7 * bytes_max, "a varint is not too long")
            byte = self.byte()
            value |= (byte & 127) << shift
            if byte < 128:
                met.add("padded varint" if shift and not byte else f"varint of {shift // 7 + 1}")
                return value

    def packed_values(self, count, width):
        number = little(self.take((count * width + 7) // 8))
        if number >> count * width:
            met.add("ones after packed values")
        return [number >> i * width & (1 << width) - 1 for i in range(count)]


# Streams and blocks. Bits are kept as strings of "0" and "1".

def length_table(fields):
    lengths = {}
    groups = little(fields.take(2))
    for group in (g for g in range(16) if groups >> g & 1):
        head = fields.byte()
        shortest, width = head & 15, head >> 4 & 7
        require(shortest >= 1 and width <= 4, "a group's shortest and width are in range")
        members = 0xFFFF if head & 128 else little(fields.take(2))
        values = [16 * group + m for m in range(16) if members >> m & 1]
        for value, excess in zip(values, fields.packed_values(len(values), width)):
            lengths[value] = shortest + excess
        met.update({f"group of width {width}", f"group of {len(values)}"})
    require(all(length <= 11 for length in lengths.values()), "a length is at most 11")
    require(sum(2048 >> length for length in lengths.values()) == 2048, "a code is complete")
    met.add(f"longest codeword {max(lengths.values())}")
    return lengths


def codewords(lengths):
    words, number, before = {}, -1, 0
    for length, value in sorted((length, value) for value, length in lengths.items()):
        number = (number + 1) << (length - before)
        words[value], before = f"{number:0{length}b}", length
    return words


def bits_of(data):
    return "".join(f"{byte:08b}" for byte in data)


def read_codewords(bits, lengths):
    """Returns the values of all whole codewords, and the bits after them."""
    values = {word: value for value, word in codewords(lengths).items()}
    content, word = bytearray(), ""
    for bit in bits:
        word += bit
        if word in values:
            content.append(values[word])
            word = ""
    return bytes(content), word


def lane_spans(fields, size, bits):
    stride = fields.varint()
    require(1 <= stride <= size <= 128 * stride, "a stride makes 1 to 128 lanes")
    lanes = (size + stride - 1) // stride
    met.add(f"lanes {lanes}")
    if lanes == 1:
        return stride, []
    shortest, width = fields.varint(), fields.byte()
    require(width <= 23, "spans are at most 23 bits wide")
    spans = [shortest + excess for excess in fields.packed_values(lanes - 1, width)]
    require(sum(spans) <= bits, "spans stay within the bitstream")
    return stride, spans


def lanes_block(fields, bulk, size):
    lengths = length_table(fields)
    bits = fields.varint()
    require(bits <= 8 * size, "a bitstream has at most 8 bits a byte")
    stride, spans = lane_spans(fields, size, bits)
    bitstream = bits_of(bulk.take((bits + 7) // 8))
    content, rest = read_codewords(bitstream[:bits], lengths)
    require(len(content) == size and not rest, "the codewords take exactly the bits")
    require("1" not in bitstream[bits:], "a bitstream ends in zeros")
    for lane, span in enumerate(spans):
        if span != sum(map(lengths.get, content[lane * stride:(lane + 1) * stride])):
            met.add("wrong mark")
    return content


def stages(lengths, escape_depths):
    """The leaves of each stage, by codeword. The escape is None."""
    leaves = sorted(lengths.items(), key=lambda leaf: (-leaf[1], leaf[0]))
    for depth in escape_depths:
        require(depth < leaves[0][1], "an escape is shorter than the longest codeword")
        space = itertools.accumulate(2048 >> length for _, length in leaves)
        later = list(space).index(2048 >> depth) + 1 if depth else 0
        own = sorted(leaves[later:] + [(None, depth)] * (depth > 0), key=lambda leaf: -leaf[1])
        require(own[0][1] <= 8, "a stage is at most 8 deep")
        met.update({f"stage of depth {own[0][1]}", f"escape at depth {depth}"})
        starts = itertools.accumulate([0] + [256 >> length for _, length in own])
        yield {f"{start:08b}"[:length]: value for start, (value, length) in zip(starts, own)}
        leaves = [(value, length - depth) for value, length in leaves[:later]]


def tiles(count):
    """For each tile, its places in the order in which they take bits."""
    start = 0
    while start < count:
        size = min((count - start) // 512 * 512, 8192) or count - start
        met.add("full tile" if size == 8192 else "tile of groups" if size >= 512 else "tile under a group")
        turns = (group + 64 * row + column
                 for group in range(0, size, 512) for column in range(64) for row in range(8))
        yield [start + place for place in turns if place < size]
        start += size


def stage_leaves(data, leaves, count):
    bits, used = "".join(f"{byte:08b}"[::-1] for byte in data), 0
    words = [""] * count
    for places in tiles(count):
        while places:
            require(used + len(places) <= len(bits), "a stage has the bits that it needs")
            for place, bit in zip(places, bits[used:used + len(places)]):
                words[place] += bit
            used += len(places)
            places = [place for place in places if words[place] not in leaves]
        require("1" not in bits[used:used + -used % 8], "a tile ends in zeros")
        used += -used % 8
    require(used == len(bits), "a stage has no bytes left")
    return [leaves[word] for word in words]


def depths_block(fields, bulk, size):
    lengths = length_table(fields)
    datas, depths, counts = [], [], [size]
    while not depths or depths[-1]:
        datas.append(bulk.take(fields.varint()))
        depths.append(fields.byte())
        if depths[-1]:
            counts.append(fields.varint())
            require(counts[-1] <= counts[-2], "a stage has no more symbols than the one before")
    met.update({f"stages {len(depths)}", "empty stage" if 0 in counts else "no empty stage"})
    content = b""
    for data, leaves, count in reversed(list(zip(datas, stages(lengths, depths), counts))):
        values, escaped = stage_leaves(data, leaves, count), iter(content)
        require(values.count(None) == len(content), "escapes take all of the next stage")
        content = bytes(next(escaped) if value is None else value for value in values)
    return content


def block(fields, bulk, left):
    head = fields.byte()
    block_type, has_size = head & 127, head >> 7
    require(block_type <= 3, "a block type is known", "newer")
    size = fields.varint() if has_size else left
    require(1 <= size <= min(left, BLOCK_MAX), "a block's size is in range")
    met.add(f"block type {block_type} {'with' if has_size else 'without'} a size")
    if block_type == 0:
        return bulk.take(size)
    if block_type == 1:
        return fields.take(1) * size
    return (lanes_block if block_type == 2 else depths_block)(fields, bulk, size)


def stream(fields, bulk, size):
    content = bytearray()
    while len(content) < size:
        content += block(fields, bulk, size - len(content))
    return bytes(content)


# Segments

def packed_stream(fields, bulk, size, depth):
    number = fields.byte()
    require(number in (NONE, MATCHES, SORTED, *DEPTHS), "a filter id is known", "newer")
    require(depth <= DEPTHS.get(number, depth), "a transform is allowed at its depth")
    require(number in (NONE, MATCHES, SORTED, MACHINE_CODE, FIELDS) or size <= BLOCK_MAX,
            "a filtered segment has at most 512 KiB")
    met.add(f"filter {number} at depth {depth}")
    if number == NONE:
        return stream(fields, bulk, size)
    if number in (MATCHES, SORTED):
        require(size >= 1, "matches and sorted streams are not empty")
        return (matches if number == MATCHES else sorted_stream)(fields, bulk, size)
    if number in (PAIRS, SPARSE):
        return unpacked(fields, bulk, size, max(depth, 3), number)
    if number in PLANE_WIDTHS:
        return planes(fields, bulk, size, number)
    transforms = {SEQUENCE: sequence_text, VALUES: general_values,
                  MACHINE_CODE: machine_code, DIVISOR: multiples, FIELDS: fields_text}
    return transforms[number](fields, bulk, size)


def unpacked(fields, bulk, size, depth, packing):
    rest = size % 64
    count = fields.varint()
    require(count <= size - rest, "escapes are no more than the packed bytes")
    met.add(f"packing {packing} {'with' if count else 'without'} escapes")
    width = 4 if packing == PAIRS else 1
    byte_map = fields.take(1 if packing == SPARSE else 15 if count else 16)
    require(len(set(byte_map)) == len(byte_map), "the bytes of a map differ")
    groups = packed_stream(fields, bulk, (size - rest) * width // 8, depth + 1)
    escapes = packed_stream(fields, bulk, count + rest, depth + 1)
    indexes = [group >> shift & (1 << width) - 1 for group in groups for shift in range(0, 8, width)]
    require(indexes.count(len(byte_map)) == count, "the groups ask for every escape")
    unused = iter(escapes)
    return bytes(byte_map[i] if i < len(byte_map) else next(unused) for i in indexes) + escapes[count:]


def interleaved_planes(fields, bulk, number, count, stored):
    require(stored >> number == 0, "stored planes exist")
    met.add("stored planes" if stored else "no stored planes")
    rows = {k: bulk.take(count) for k in range(number) if stored >> k & 1}
    rows.update({k: packed_stream(fields, bulk, count, 3) for k in range(number) if k not in rows})
    return bytes(itertools.chain(*zip(*(rows[k] for k in range(number)))))


def numbers(data, width):
    return [little(data[at:at + width]) for at in range(0, len(data), width)]


def with_sign(number):
    return -(number + 1) // 2 if number & 1 else number // 2


def rotated_right(number, width):
    return (number >> 1) + ((number & 1) << 8 * width - 1)


def planes(fields, bulk, size, number):
    width, stride = PLANE_WIDTHS[number], 0
    if number in DELTAS:
        channels = fields.byte()
        require(1 <= channels <= 32, "there are 1 to 32 channels")
        met.add(f"filter {number} with {channels} channels")
        stride = channels * width
    head, stored = fields.take(2)
    require(stride <= head <= size - width, "a head covers the stride and leaves a value")
    count, tail = divmod(size - head, width)
    met.add(f"tail of {tail}")
    content, last_bytes = bytearray(bulk.take(head)), bulk.take(tail)
    for value in numbers(interleaved_planes(fields, bulk, width, count, stored), width):
        if number in FLOATS:
            value = rotated_right(value, width)
        elif number in DELTAS:
            value = little(content[-stride:][:width]) + with_sign(value)
        content += (value % 256**width).to_bytes(width, "little")
    return bytes(content) + last_bytes


# `digits` is None unless the values are decimals.
Steps = namedtuple("Steps", "width channels order big_endian colour rotated layout row digits",
                   defaults=(1, 0, False, False, False, PLANES, 0, None))


def read_steps(fields):
    width, channels, flags = fields.take(3)
    order, layout = flags & 3, flags >> 6
    big_endian, decimal, colour, rotated = (bool(flags >> bit & 1) for bit in range(2, 6))
    require(layout <= MIXED, "a layout is known", "newer")
    row = fields.varint()
    digits = fields.byte() if decimal else None
    require(width in (1, 2, 3, 4, 8), "a width is 1 to 4, or 8")
    require(1 <= channels * width <= 128, "a record has 1 to 128 bytes")
    require(row <= BLOCK_MAX, "a row has at most 524,288 records")
    require(not big_endian or width > 1, "single bytes have no byte order")
    require(not decimal or digits <= {4: 10, 8: 18}.get(width, -1), "decimals suit their width")
    require(not colour or (order and 2 <= channels <= 4 and width < 8), "colours suit the other steps")
    require(not rotated or not (width % 2 or order or row or decimal), "rotation suits the other steps")
    require(layout != MIXED or width != 3, "values of 3 bytes are not mixed")
    met.add(f"width {width}, flags {flags}, {'rows' if row else 'no rows'}")
    met.update({f"width {width}, digits {digits}", f"width {width}, {channels} channels"})
    return Steps(width, channels, order, big_endian, colour, rotated, layout, row, digits)


def partner(pattern, width, digits):
    """Python's division rounds correctly, and a double is wide enough to round it again to a float."""
    def nearest(n):
        return little(struct.pack(form, n / 10**digits))

    form, limit = ("<f", 2**21) if width == 4 else ("<d", 2**50)
    data = pattern.to_bytes(width, "little")
    integer, (real,) = int.from_bytes(data, "little", signed=True), struct.unpack(form, data)
    if -limit <= integer < limit:
        met.add(f"integer to decimal of width {width}")
        return nearest(integer)
    n = round(Fraction(real) * 10**digits) if math.isfinite(real) else limit
    is_decimal = -limit <= n < limit and nearest(n) == pattern
    met.add(f"{'decimal to integer' if is_decimal else 'no partner'} of width {width}")
    return n % 256**width if is_decimal else pattern


def undo_steps(x, steps):
    def add_earlier(distance):
        for i in range(distance, len(x)):
            x[i] += x[i - distance]

    width, channels = steps.width, steps.channels
    if steps.order or steps.row or steps.digits is not None:
        x = list(map(with_sign, x))
    for _ in range(steps.order):
        add_earlier(channels)
    if steps.colour:
        x = [v + x[i - i % channels + 1] if i % channels in (0, 2) else v for i, v in enumerate(x)]
    if steps.row:
        add_earlier(steps.row * channels)
    x = [value % 256**width for value in x]
    if steps.rotated:
        x = [rotated_right(value, width) for value in x]
    if steps.digits is not None:
        x = [partner(value, width, steps.digits) for value in x]
    return b"".join(value.to_bytes(width, "big" if steps.big_endian else "little") for value in x)


def general_values(fields, bulk, size):
    steps = read_steps(fields)
    stride = steps.channels * steps.width
    number = (steps.width, stride, 1)[steps.layout]
    head, stored = fields.byte(), little(fields.take((number + 7) // 8))
    require(head + stride <= size, "a head leaves a record")
    first_bytes, last_bytes = bulk.take(head), bulk.take((size - head) % stride)
    residuals = interleaved_planes(fields, bulk, number, (size - head - len(last_bytes)) // number, stored)
    return first_bytes + undo_steps(numbers(residuals, steps.width), steps) + last_bytes


def sequence_stream(fields, bulk, limit):
    size = fields.varint()
    require(size <= limit, "a stream of sequence text is within its limit")
    return Cursor(packed_stream(fields, bulk, size, 3))


def sequence_text(fields, bulk, size):
    number = fields.byte()
    require(number <= 1, "a line end is known", "newer")
    met.add(f"line end {number}")
    line_end = (b"\n", b"\r\n")[number]
    lines, cases, upper = (sequence_stream(fields, bulk, limit) for limit in (size // 4, size // 4, size))
    cased = bytearray()
    while cases.left():
        cased += upper.take(cases.varint())
        cased += bytes(byte ^ 32 for byte in upper.take(cases.varint()))
    letters, content = Cursor(cased + upper.take(upper.left())), bytearray()
    while lines.left():
        length, count = lines.varint(), lines.varint()
        require(count * (length + len(line_end)) <= size - len(content), "lines fit their segment")
        for _ in range(count):
            content += letters.take(length) + line_end
    require(len(content) + letters.left() == size, "sequence text fills its segment")
    return bytes(content + letters.take(letters.left()))


def moved_x86(code, sign):
    code, at = bytearray(code), 0
    while at + 6 <= len(code):
        refers = (code[at] >> 4 == 8 or code[at] == 0xFF) and code[at + 1] & 0xC7 == 5
        if not refers and code[at] != 0xE8:
            at += 1
            continue
        at += 6 if refers else 5
        is_near = code[at - 1] in (0, 255)
        met.add(f"x86 {'near' if is_near else 'far'} {'reference' if refers else 'call'}")
        if is_near:
            number = (little(code[at - 4:at]) + sign * at + 2**24) % 2**25 - 2**24
            code[at - 4:at] = number.to_bytes(4, "little", signed=True)
    return bytes(code)


def moved_aarch64(code, sign):
    code = bytearray(code)
    for at in range(0, len(code) - 3, 4):
        word = little(code[at:at + 4])
        if word >> 26 == 0x25:
            met.add("AArch64 call")
            word = word >> 26 << 26 | (word + sign * (at // 4)) % 2**26
        elif word >> 24 & 0x9F == 0x90:
            met.add("AArch64 page")
            pages = (4 * (word >> 5) + (word >> 29 & 3) + sign * (at // 4096)) % 2**21
            word = word & 0x9F00001F | pages % 4 << 29 | pages // 4 << 5
        code[at:at + 4] = word.to_bytes(4, "little")
    return bytes(code)


def moved(code, kind, sign):
    return moved_x86(code, sign) if kind == 0 else code[:kind - 1] + moved_aarch64(code[kind - 1:], sign)


def machine_code(fields, bulk, size):
    kind = fields.byte()
    require(kind <= 4, "a kind of machine code is known", "newer")
    met.add(f"machine code {kind}")
    return moved(packed_stream(fields, bulk, size, 1), kind, -1)


def multiples(fields, bulk, size):
    width, head = fields.byte(), fields.byte()
    require(width in (2, 4, 8), "multiples have a width of 2, 4 or 8")
    require(head < width and head + width <= size, "a head of multiples is short and leaves a value")
    divisor, remainder = little(fields.take(width)), little(fields.take(width))
    require(divisor > 0, "a divisor is not 0")
    met.add(f"multiples of width {width}")
    data, bits = packed_stream(fields, bulk, size, 2), 8 * width
    shift = (divisor & -divisor).bit_length() - 1
    end = size - (size - head) % width
    content = bytearray(data[:head])
    for number in numbers(data[head:end], width):
        number = sum(divmod(number << shift, 2**bits))
        number ^= 2**shift - 1 if number >> bits - 1 else 0
        content += ((number * (divisor >> shift) + remainder) % 2**bits).to_bytes(width, "little")
    return bytes(content) + data[end:]


def segments(fields, bulk, chunk_size):
    content = bytearray()
    while len(content) < chunk_size:
        size = fields.varint()
        require(1 <= size <= chunk_size - len(content), "a segment fits its chunk")
        met.add("later segment" if content else "first segment")
        content += packed_stream(fields, bulk, size, 0)
    return bytes(content)


# Fields

Pattern = namedtuple("Pattern", "text places hidden family traits")


def signed_varint(cursor):
    value = 0
    for shift in itertools.count(0, 7):
        require(shift < 70, "a signed varint has at most 10 bytes")
        byte = cursor.byte()
        value |= (byte & 127) << shift
        if byte < 128:
            return with_sign(value % 2**64)


def bucket(number, precision, floor):
    """Its least integer and its extra bits."""
    rank = number if number >= 0 else -1 - number
    doublings = max(rank >> precision, 1) - 1
    lead, bits = rank - (doublings << precision), min(floor + doublings, 56)
    return (lead if number >= 0 else -1 - lead) << bits, bits


def printed(integer, family, patterns):
    negative = integer >= 2**63
    digits = b"%016d" % min(2**64 - integer if negative else integer, 10**16 - 1)
    traits = (1 << 16 - len(digits.lstrip(b"0")) | 1 << 17 + min(16 - len(digits.rstrip(b"0")), 3)
              | 1 << 21 + negative)
    fitting = [each for each in patterns if each.family == family % 64 and each.traits & traits == traits]
    met.add("a pattern that fits" if fitting else "no pattern that fits")
    pattern = fitting[0] if fitting else patterns[-1]
    text = bytearray(pattern.text)
    for place, digit in zip(reversed(pattern.places), reversed(digits[:16 - pattern.hidden])):
        text[place] = digit
    return bytes(text)


class Table:
    """Each kind of column is a method that returns its `count` values."""

    def __init__(self, description, extras, next_stream, size):
        self.description, self.extras, self.next_stream = description, extras, next_stream
        self.end = description.take(1)
        self.columns_left, self.weight_left = min(16 + size // 256, 512), min(1024 + 3 * size, 6 << 20)

    def weighed(self, count, weight=1):
        self.weight_left -= count * weight
        require(self.weight_left >= 0, "a table keeps to its weight")
        return count

    def stream(self, size):
        return self.next_stream(self.weighed(size))

    def cut(self, text, count):
        *parts, rest = bytes(text).split(self.end)
        require(len(parts) == count and not rest, "a text has an end byte after each of its parts")
        return parts

    def integers(self, count):
        form, floor = self.description.take(2)
        require(form < 16, "the form of integers is known", "newer")
        base, negatives = signed_varint(self.description), self.description.byte()
        tokens = [(signed_varint(self.description), 0) for _ in range(self.description.byte())]
        met.update({f"integers of form {form}", "favourites" if tokens else "no favourites"})
        tokens += [bucket(number - negatives, form & 7, floor) for number in range(256)]
        extras, used, integers = self.extras.take(self.weighed(self.description.varint())), 0, []
        for start, bits in (tokens[token] for token in self.stream(count)):
            extra = little(extras[used // 8:used // 8 + 8]) >> used % 8 & (1 << bits) - 1
            integers.append((base + start + extra) % 2**64)
            base, used = integers[-1] if form & 8 else base, used + bits
        require((used + 7) // 8 == len(extras), "the extra bits fill their bytes")
        return integers

    def look_up(self, count):
        """Reads ids, and returns a function from what they number to what they stand for."""
        reach, new, ids = self.description.byte(), itertools.count(), [0] * 255
        for code in self.integers(count):
            met.add("new id" if code == 0 else "recent id" if code <= reach else "far id")
            ids.append(next(new) if code == 0 else ids[-code] if code <= reach else code - reach - 1)

        def among(entries):
            require(max(ids[255:]) < len(entries), "an id has an entry or a template")
            return [entries[number] for number in ids[255:]]
        return among

    def column(self, count, depth):
        kinds = self.text, self.fixed, self.numbers, self.dictionary, self.mixed, self.nested
        kind = self.description.byte()
        self.columns_left -= 1
        require(kind < len(kinds), "the kind of a column is known", "newer")
        require(count >= 1, "a column has a value")
        require(depth <= 8, "a column is at most 8 deep")
        require(self.columns_left >= 0, "a table keeps to its number of columns")
        met.update({f"column of kind {kind}", f"column at depth {depth}"})
        return kinds[kind](count, depth)

    def text(self, count, _):
        return self.cut(self.stream(self.description.varint()), count)

    def fixed(self, count, _):
        width = self.description.varint()
        require(width >= 1, "fixed values are not empty")
        text = self.stream(count * width)
        return [text[i:i + width] for i in range(0, len(text), width)]

    def pattern(self):
        text = self.description.take(self.description.byte())
        places = [i for i, byte in enumerate(text) if byte in b"0123456789"][-16:]
        pattern = Pattern(text, places, *self.description.take(2), self.description.varint())
        require(len(text) <= 32 and len(places) + pattern.hidden <= 16 and pattern.family < 64,
                "a pattern keeps its limits")
        return pattern

    def numbers(self, count, _):
        pattern_count = self.weighed(self.description.byte(), 64)
        require(1 <= pattern_count <= 64, "numbers have 1 to 64 patterns")
        patterns = [self.pattern() for _ in range(pattern_count)]
        families = self.stream(count) if any(each.family for each in patterns) else itertools.repeat(0)
        return [printed(integer, family, patterns) for integer, family in zip(self.integers(count), families)]

    def dictionary(self, count, depth):
        entry_count = self.weighed(self.description.varint(), 8)
        size, among = self.weighed(self.description.varint()), self.look_up(count)
        entries = self.column(entry_count, depth + 1)
        require(sum(map(len, entries)) == size, "entries have their size")
        return among(entries)

    def mixed(self, count, depth):
        others = self.description.varint()
        choices = self.stream(count)
        require(count - choices.count(0) == others, "the choices ask for the other values")
        parts = [iter(self.column(part, depth + 1)) for part in (count - others, others)]
        return [next(parts[choice != 0]) for choice in choices]

    def nested(self, count, depth):
        longest = self.weighed(self.description.varint())
        records = self.records(count, depth)
        require(max(map(len, records)) <= longest, "no value is longer than the longest")
        return records

    def records(self, count, depth):
        piece_count, size = self.weighed(self.description.varint(), 24), self.description.varint()
        links = self.stream(piece_count)
        pieces = zip(self.cut(self.stream(size), piece_count), links)
        among = self.look_up(count)
        columns = [deque(self.column(self.description.varint(), depth + 1))
                   for _ in range(self.description.byte())]
        require(links[-1:] == b"\xff" and all(link < len(columns) or link == 255 for link in links),
                "links name columns, and end the last template")
        templates = [[]]
        for text, link in pieces:
            templates[-1].append((text, link))
            templates += [[]] if link == 255 else []
        records = []
        for template in among(templates[:-1]):
            records.append(b"")
            for text, link in template:
                require(link == 255 or columns[link], "a slot has a value")
                records[-1] += text + (b"" if link == 255 else columns[link].popleft())
        require(not any(columns), "the values of a column are used up")
        return records


def fields_text(fields, bulk, size):
    def next_stream(stream_size):
        require(stream_size <= size, "a stream of fields is no longer than their segment")
        return packed_stream(fields, bulk, stream_size, 1)

    extras = Cursor(bulk.take(fields.varint()))
    description, content = Cursor(fields.take(fields.varint())), b""
    while len(content) < size:
        table_size, count = description.varint(), description.varint()
        require(1 <= table_size <= min(size - len(content), 1 << 22), "a table fits its segment")
        met.update({"later table" if content else "first table",
                    "table of records" if count else "plain table"})
        text = (b"".join(Table(description, extras, next_stream, table_size).records(count, 0)) if count
                else next_stream(table_size))
        require(len(text) == table_size, "records fill their table")
        content += text
    require(not description.left() and not extras.left(), "the description and the extra bits are used up")
    return content


# Matches

Group = namedtuple("Group", "literals tokens literal_extras match_extras long_extras classes low high")


def group_stream(fields, bulk, limit):
    size = fields.varint()
    require(size <= limit, "a group's stream is within its limit")
    return Cursor(stream(fields, bulk, size))


def extension(group, extras, name):
    byte = extras.byte()
    met.add(f"{'long' if byte == 255 else 'short'} {name} extension")
    return byte + group.long_extras.varint() if byte == 255 else byte


def match_offset(group, token, recent):
    offset_class = 0 if token & 4 else group.classes.byte()
    met.add("class in the token" if token & 4 else f"class {offset_class}")
    if offset_class < 16:
        return recent[offset_class]
    if offset_class < 128:
        return 1 + (offset_class - 16) * 256 + group.low.byte()
    return 28673 + (offset_class - 128) * 65536 + group.high.byte() * 256 + group.low.byte()


def append_sequence(content, chunk_size, group, recent):
    token = group.tokens.byte()
    met.add(f"token {token}")
    literals, length = token & 3, 2 + (token >> 3)
    if literals == 3:
        literals += extension(group, group.literal_extras, "literal")
    if token >> 3 == 31:
        length += extension(group, group.match_extras, "match")
    offset = match_offset(group, token, recent)
    recent.appendleft(offset)
    content += group.literals.take(literals)
    require(offset <= len(content), "an offset stays in its chunk")
    require(length <= chunk_size - len(content), "a match fits its chunk")
    # A match that overlaps itself repeats its first `offset` bytes.
    start = len(content) - offset
    content += (content[start:start + length] * (length // offset + 1))[:length]


def matches(fields, bulk, chunk_size):
    content, recent = bytearray(), deque([1] * 16, maxlen=16)
    while len(content) < chunk_size:
        met.add("later group" if content else "first group")
        group = Group(*(group_stream(fields, bulk, limit) for limit in [131072] + 7 * [32768]))
        require(group.literals.left() or group.tokens.left(), "a group produces something")
        while group.tokens.left():
            append_sequence(content, chunk_size, group, recent)
        content += group.literals.take(group.literals.left())
        require(len(content) <= chunk_size, "the last literals fit their chunk")
        require(not any(cursor.left() for cursor in group), "a group's streams are used up")
    return bytes(content)


# Sorted streams

RANK_WEIGHTS = 0, 50, 80, 100, 116, 130, 140, 150, 158, 166, 173, 180, 185, 190, 195, 250
LENGTH_WEIGHTS = 0, 150, 220, 255


def deal_tokens(count, bits, token_from):
    """Returns the tokens, which `token_from` gives for their number and that of their stream."""
    tokens, sums = [0] * count, {}
    for i in sorted(range(count), key=lambda i: (i // 16384, i % 2048)):
        ranks, lengths = sums.get(i // 2048, (512, 512))
        token = tokens[i] = token_from(i, (4 * (ranks // 256) + lengths // 512) >> 5 - bits)
        sums[i // 2048] = (ranks - ranks // 8 + RANK_WEIGHTS[token // 4],
                           lengths - lengths // 8 + LENGTH_WEIGHTS[token % 4])
    return tokens


def run_tokens(fields, bulk, count):
    bits = fields.byte()
    require(bits <= 5, "there are at most 32 token streams")
    met.update({f"token streams of {bits} bits", "later round" if count > 16384 else "one round"})
    streams, left = [], count
    for number in range(2**bits):
        size = fields.varint()
        require(size <= left, "token streams hold no more than the runs")
        streams.append(Cursor(stream(fields, bulk, size)))
        met.add(f"token stream {number} {'used' if size else 'empty'}")
        left -= size
    require(left == 0, "token streams hold all the runs")
    require(all(token < 64 for cursor in streams for token in cursor.data), "a run's token is below 64")
    return deal_tokens(count, bits, lambda _, number: streams[number].byte())


def promote(order, rank, token_before):
    order.insert(0, order.pop(rank))
    if token_before is not None and token_before % 4 != 3:
        far = 24 if token_before >= 60 else 1 + token_before // 4
        order.insert(1 + far // (2 * (1 + token_before % 4)), order.pop(1))


def last_column(fields, bulk, size):
    count, lengths_size, front = fields.varint(), fields.varint(), fields.byte()
    require(1 <= count <= size - lengths_size, "runs and lengths are no more than the bytes")
    tokens = run_tokens(fields, bulk, count)
    far_ranks = Cursor(stream(fields, bulk, sum(token >= 60 for token in tokens)))
    require(all(rank < 240 for rank in far_ranks.data), "a far rank is in the list")
    lengths = Cursor(stream(fields, bulk, lengths_size))
    order, column = [(front + i) % 256 for i in range(256)], bytearray()
    for before, token in zip([None] + tokens, tokens):
        rank = 1 + token // 4 + (far_ranks.byte() if token >= 60 else 0)
        length = 1 + token % 4 + (lengths.varint() if token % 4 == 3 else 0)
        require(length <= size - len(column), "a run fits its column")
        met.update({f"run token {token}", f"rank {rank}"})
        promote(order, rank, before)
        column += bytes(order[:1]) * length
    require(len(column) == size and not lengths.left(), "the runs fill the column and use up the lengths")
    return column


def sorted_stream(fields, bulk, size):
    stride = fields.varint()
    require(stride <= size <= 256 * stride, "a stride makes 1 to 256 entry points")
    entries = numbers(fields.take(3 * ((size + stride - 1) // stride)), 3)
    require(all(1 <= row <= size for row in entries), "an entry point is a row")
    met.add(f"entry points {len(entries)}")
    column = last_column(fields, bulk, size)
    leads_to = [0] * size
    for row, place in enumerate(sorted(range(size), key=column.__getitem__), 1):
        leads_to[place] = row
    content, row = bytearray(size), 0
    for position in reversed(range(size)):
        require(row != entries[0], "no chain ends early")
        place = row - (row > entries[0])
        content[position], row = column[place], leads_to[place]
        require(position % stride or row == entries[position // stride], "chains meet their entry points")
    return bytes(content)


# Payloads

def modelled(fields, bulk, size):
    model = fields.byte()
    require(model <= 1, "a model is known", "newer")
    met.add(f"model {model}")
    return (segments, matches)[model](fields, bulk, size)


def read_sections(reader, data, fields_size, size):
    bulk, fields = Cursor(data[:len(data) - fields_size]), Cursor(data[len(data) - fields_size:])
    content = reader(fields, bulk, size)
    require(not bulk.left() and not fields.left(), "both sections are used up")
    return content


# Copies

Copy = namedtuple("Copy", "gap length distance")


def long_varints(fields, bulk, count):
    size = fields.varint()
    require(size <= 9 * count, "a stream of copies is not too long")
    data = Cursor(stream(fields, bulk, size))
    values = [data.varint(9) for _ in range(count)]
    require(not data.left(), "a stream of copies is used up")
    return values


def copy_list(fields, bulk, size, reference_size):
    count = fields.varint()
    require(1 <= count <= size // 16, "the number of copies is in range")
    gaps, lengths, steps = (long_varints(fields, bulk, count) for _ in range(3))
    distances = [reference_size] * 4
    for number in steps:
        distances.append(distances[-1 - number % 4] + with_sign(number // 4))
        met.add(f"step from distance {number % 4}")
    copies = [Copy(gap, 16 + length, distance) for gap, length, distance in zip(gaps, lengths, distances[4:])]
    require(sum(copy.gap + copy.length for copy in copies) <= size, "copies lie within their chunk")
    return copies


def rest_of(fields, bulk, size):
    body = bulk.take(bulk.left())
    fields_size = fields.varint() if size else 0
    rest_hash = little(fields.take(8)) if size else hash_of(b"")
    is_stored = len(body) == size
    require(fields_size == 0 if is_stored else 1 <= len(body) < size and fields_size <= len(body),
            "the rest keeps to the limits")
    require(not fields.left(), "the hash of the rest ends the fields")
    met.add(f"{'no' if not size else 'stored' if is_stored else 'coded'} rest")
    rest = body if is_stored else read_sections(modelled, body, fields_size, size)
    require(hash_of(rest) == rest_hash, "the hash of the rest is right", "checksum")
    return rest


def with_copies(earlier, window, reference, fields, bulk, size):
    """`earlier` is the content of the frame so far."""
    copies = copy_list(fields, bulk, size, len(reference))
    rest = Cursor(rest_of(fields, bulk, size - sum(copy.length for copy in copies)))
    content = bytearray()
    for gap, length, distance in copies:
        content += rest.take(gap)
        start = len(earlier) + len(content) - distance
        if start < 0:
            require(length <= -start <= len(reference), "a source lies within the reference")
            content += reference[len(reference) + start:][:length]
            met.add("copy from the reference")
        else:
            require(length <= distance <= window, "a source lies before its copy and within the window")
            head = earlier[start:start + length]
            within = max(0, start - len(earlier))
            content += head + content[within:within + length - len(head)]
            met.add(f"copy from {'its chunk' if not head else 'earlier' if len(head) == length else 'both'}")
    return content + rest.take(rest.left())


# Archives, frames and records

Header = namedtuple("Header", "version kind flags content_size body_size fields_size offset hash id distance "
                              "body_check check")


def keeps_limits(header):
    if header.kind == INDEX:
        sizes = range(0, 10 * INDEX_ENTRIES, 10) if header.flags & LAST else [10 * INDEX_ENTRIES]
        zeros = header.content_size, header.fields_size, header.body_check
        return header.body_size in sizes and not any(zeros)
    if not 1 <= header.content_size <= CHUNK_MAX or (header.flags & LAST and header.offset):
        return False
    if header.kind == STORED:
        return header.body_size == header.content_size and header.fields_size == header.body_check == 0
    return 1 <= header.body_size < header.content_size and header.fields_size <= header.body_size


def read_header(archive, foreign):
    """`foreign` is the error for bytes that are no record."""
    data = archive.take(min(HEADER_SIZE, archive.left()))
    has_magic = MAGIC.startswith(data[:4])
    require(len(data) == HEADER_SIZE, "a header is whole", "truncated" if has_magic else foreign)
    has_check = check_of(data[4:44]) == little(data[44:])
    require(has_magic and has_check, "a header is intact", "checksum" if has_magic or has_check else foreign)
    version, kind, flags, *sizes = struct.unpack("<4x3B3s3s3s", data[:16])
    header = Header(version, kind, flags, *map(little, sizes), *struct.unpack("<2Q4I", data[16:]))
    is_known = kind <= COPIES if 10 <= flags >> 2 <= 40 else kind <= INDEX and flags <= LAST
    require(version == 1 and is_known, "version, kind and flags are known", "newer")
    require(keeps_limits(header) and header.offset < 2**63, "a header keeps to the limits")
    met.add(f"kind {kind}, {'last' if flags & LAST else 'not last'}")
    if flags >> 2:
        met.add(f"window of {flags >> 2} bits")
    return header


def read_body(archive, header, earlier, reference):
    footer_size = 4 if header.flags & LAST or header.kind == INDEX else 0
    body, footer = archive.take(header.body_size), archive.take(footer_size)
    require(not footer or little(footer) == HEADER_SIZE + len(body) + 4, "a footer holds the record's size")
    if header.kind in (CODED, CODED_CHECKED, COPIES):
        checked = body[len(body) - header.fields_size:] if header.kind == CODED else body
        require(check_of(checked) == header.body_check, "the body check is right", "checksum")
        copying = functools.partial(with_copies, earlier, 1 << (header.flags >> 2), reference)
        reader = copying if header.kind == COPIES else modelled
        body = read_sections(reader, body, header.fields_size, header.content_size)
    require(hash_of(body) == header.hash, "the hash is right", "checksum")
    return body


def read_frame(archive, reference):
    start, content, entries = archive.position, bytearray(), b""
    header = read_header(archive, "trailing" if start else "foreign")
    terms = header.flags & ~LAST
    frame_id = header.id if terms & PATCH else header.hash % 2**32
    has_reference = not terms & PATCH or check_of(reference) == frame_id
    reference = reference if terms & PATCH else b""
    while True:
        distance = archive.position - HEADER_SIZE - start
        require((header.offset, header.distance, header.id) == (len(content), distance % 2**32, frame_id),
                "a record is in its place", "order")
        require(header.flags & ~LAST == terms, "a frame's records agree on window and patch", "order")
        require(has_reference, "a patch has its reference", "reference")
        if header.kind == INDEX:
            require((header.body_size, header.hash) == (len(entries), hash_of(entries)),
                    "an index lists the chunks that were read", "order")
            met.add(f"index of {len(entries) // 10} {'after content' if content else 'alone'}")
            read_body(archive, header, content, reference)
            entries = b""
        else:
            require(len(entries) < 10 * INDEX_ENTRIES, "an index follows 1024 chunks", "order")
            content += read_body(archive, header, content, reference)
            entry = header.content_size | header.body_size << 24 | header.check << 48
            entries += entry.to_bytes(10, "little")
        if header.flags & LAST:
            return bytes(content)
        header = read_header(archive, "corrupt")
        require(header.offset or header.id == frame_id, "a frame ends before the next starts", "truncated")


def decode_archive(data, reference=b""):
    archive = Cursor(data, "truncated")
    frames = [read_frame(archive, reference)]
    while archive.left():
        met.add("later frame")
        frames.append(read_frame(archive, reference))
    return b"".join(frames)


# Bare blocks and trained codes

def decode_bare_block(data, size):
    if size == 0:
        require(not data, "an empty bare block has no bytes")
        return b""
    fields_size = little(data[-2:])
    require(fields_size + 2 <= len(data), "a bare block holds its fields")
    return read_sections(stream, data[:-2], fields_size, size)


def load_code(data):
    """Returns the length of the codeword of each byte value."""
    require(CODE_MAGIC.startswith(data[:4]), "a saved code has its magic", "foreign")
    saved = Cursor(data, "truncated")
    saved.take(4)
    version = saved.byte()
    require(version == 1, "a saved code has version 1", "newer" if version else "corrupt")
    lengths = length_table(saved)
    require(len(lengths) == 256, "a saved code has every byte")
    require(little(saved.take(8)) == hash_of(data[:saved.position - 8]), "a saved code is intact", "checksum")
    require(not saved.left(), "nothing follows a saved code", "trailing")
    return lengths


def decode_record(data, lengths):
    content, filling = read_codewords(bits_of(data), lengths)
    require(len(filling) < 8 and "0" not in filling, "a record is filled with up to 7 ones")
    met.add(f"filling of {len(filling)}")
    return content


if __name__ == "__main__":
    try:
        given = Path(sys.argv[1]).read_bytes() if sys.argv[1:] else b""
        sys.stdout.buffer.write(decode_archive(sys.stdin.buffer.read(), given))
    except Refusal as refusal:
        sys.exit(f"decoder.py: {refusal}")
