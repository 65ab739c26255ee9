#!/usr/bin/env python3
"""A plain decoder that follows docs/format.md section by section, and shares no code with the library.

Usage: decoder.py < ARCHIVE > CONTENT
"""
import ctypes
import ctypes.util
import itertools
import struct
import sys
from collections import deque, namedtuple

MAGIC = b"\x89HFL"
CODE_MAGIC = b"\x89HFC"
HEADER_SIZE = 48
CHUNK_MAX = 1 << 23
BLOCK_MAX = 1 << 19
INDEX_ENTRIES = 1024
STORED, CODED, CODED_CHECKED, INDEX = range(4)
NONE, PAIRS, SPARSE = range(3)
PLANE_WIDTHS = {3: 2, 4: 4, 5: 8, 6: 2, 7: 4, 8: 8, 9: 1, 10: 2, 11: 4}
FLOATS = (6, 7, 8)
DELTAS = (9, 10, 11)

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

    def varint(self):
        value = 0
        for shift in itertools.count(0, 7):
            require(shift < 28, "a varint has at most 4 bytes")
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


def huffman_block(fields, bulk, size):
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


def block(fields, bulk, left):
    head = fields.byte()
    block_type, has_size = head & 127, head >> 7
    require(block_type <= 2, "a block type is known", "newer")
    size = fields.varint() if has_size else left
    require(1 <= size <= min(left, BLOCK_MAX), "a block's size is in range")
    met.add(f"block type {block_type} {'with' if has_size else 'without'} a size")
    if block_type == 0:
        return bulk.take(size)
    if block_type == 1:
        return fields.take(1) * size
    return huffman_block(fields, bulk, size)


def stream(fields, bulk, size):
    content = bytearray()
    while len(content) < size:
        content += block(fields, bulk, size - len(content))
    return bytes(content)


# Segments

def filter_id(fields):
    number = fields.byte()
    require(number <= 11, "a filter id is known", "newer")
    return number


def packed_stream(fields, bulk, size, depth):
    return packed_body(fields, bulk, size, depth, filter_id(fields))


def packed_body(fields, bulk, size, depth, packing):
    require(packing <= (SPARSE if depth < 2 else NONE), "a packing is allowed at its depth")
    met.add(f"packing {packing} at depth {depth}")
    if packing == NONE:
        return stream(fields, bulk, size)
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


def planes(fields, bulk, size, number):
    width, stride = PLANE_WIDTHS[number], 0
    if number in DELTAS:
        channels = fields.byte()
        require(1 <= channels <= 32, "there are 1 to 32 channels")
        met.add(f"filter {number} with {channels} channels")
        stride = channels * width
    head, stored = fields.take(2)
    require(stride <= head <= size - width, "a head covers the stride and leaves a value")
    require(stored >> width == 0, "stored planes exist")
    count, tail = divmod(size - head, width)
    met.update({f"tail of {tail}", "stored planes" if stored else "no stored planes"})
    content, last_bytes = bytearray(bulk.take(head)), bulk.take(tail)
    rows = {k: bulk.take(count) for k in range(width) if stored >> k & 1}
    rows.update({k: packed_stream(fields, bulk, count, 0) for k in range(width) if k not in rows})
    for column in zip(*(rows[k] for k in range(width))):
        value = little(column)
        if number in FLOATS:
            value = (value >> 1) + ((value & 1) << 8 * width - 1)
        elif number in DELTAS:
            value = little(content[-stride:][:width]) + (-(value + 1) // 2 if value & 1 else value // 2)
        content += (value % 256**width).to_bytes(width, "little")
    return bytes(content) + last_bytes


def segments(fields, bulk, chunk_size):
    content = bytearray()
    while len(content) < chunk_size:
        size = fields.varint()
        require(1 <= size <= chunk_size - len(content), "a segment fits its chunk")
        number = filter_id(fields)
        require(number == NONE or size <= BLOCK_MAX, "a filtered segment has at most 512 KiB")
        met.update({f"filter {number}", "later segment" if content else "first segment"})
        if number in PLANE_WIDTHS:
            content += planes(fields, bulk, size, number)
        else:
            content += packed_body(fields, bulk, size, 0, number)
    return bytes(content)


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


# Archives, frames and records

Header = namedtuple("Header", "version kind flags content_size body_size fields_size offset hash id distance "
                              "body_check check")


def keeps_limits(header):
    if header.kind == INDEX:
        sizes = range(0, 10 * INDEX_ENTRIES, 10) if header.flags else [10 * INDEX_ENTRIES]
        zeros = header.content_size, header.fields_size, header.body_check
        return header.body_size in sizes and not any(zeros)
    if not 1 <= header.content_size <= CHUNK_MAX or (header.flags and header.offset):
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
    require(version == 1 and kind <= INDEX and flags <= 1, "version, kind and flags are known", "newer")
    require(keeps_limits(header) and header.offset < 2**63, "a header keeps to the limits")
    met.add(f"kind {kind}, {'last' if flags else 'not last'}")
    return header


def read_body(archive, header):
    footer_size = 4 if header.flags or header.kind == INDEX else 0
    body, footer = archive.take(header.body_size), archive.take(footer_size)
    require(not footer or little(footer) == HEADER_SIZE + len(body) + 4, "a footer holds the record's size")
    if header.kind in (CODED, CODED_CHECKED):
        checked = body[len(body) - header.fields_size:] if header.kind == CODED else body
        require(check_of(checked) == header.body_check, "the body check is right", "checksum")
        body = read_sections(modelled, body, header.fields_size, header.content_size)
    require(hash_of(body) == header.hash, "the hash is right", "checksum")
    return body


def read_frame(archive):
    start, content, entries = archive.position, bytearray(), b""
    header = read_header(archive, "trailing" if start else "foreign")
    frame_id = header.hash % 2**32
    while True:
        distance = archive.position - HEADER_SIZE - start
        require((header.offset, header.distance, header.id) == (len(content), distance % 2**32, frame_id),
                "a record is in its place", "order")
        if header.kind == INDEX:
            require((header.body_size, header.hash) == (len(entries), hash_of(entries)),
                    "an index lists the chunks that were read", "order")
            met.add(f"index of {len(entries) // 10} {'after content' if content else 'alone'}")
            read_body(archive, header)
            entries = b""
        else:
            require(len(entries) < 10 * INDEX_ENTRIES, "an index follows 1024 chunks", "order")
            content += read_body(archive, header)
            entry = header.content_size | header.body_size << 24 | header.check << 48
            entries += entry.to_bytes(10, "little")
        if header.flags:
            return bytes(content)
        header = read_header(archive, "corrupt")
        require(header.offset or header.id == frame_id, "a frame ends before the next starts", "truncated")


def decode_archive(data):
    archive = Cursor(data, "truncated")
    frames = [read_frame(archive)]
    while archive.left():
        met.add("later frame")
        frames.append(read_frame(archive))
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
        sys.stdout.buffer.write(decode_archive(sys.stdin.buffer.read()))
    except Refusal as refusal:
        sys.exit(f"decoder.py: {refusal}")
