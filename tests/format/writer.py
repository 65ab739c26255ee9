"""Writes the parts of the format exactly as it is told to, whether they are valid or not."""
import functools
import heapq
import itertools
import re
import struct
from collections import Counter
from dataclasses import dataclass, replace
from typing import Optional

import decoder
from decoder import check_of, hash_of, little


@dataclass(frozen=True)
class Part:
    """A piece of a payload. Pieces are joined with +."""
    bulk: bytes = b""
    fields: bytes = b""

    def __add__(self, other):
        return Part(self.bulk + other.bulk, self.fields + other.fields)


def joined(parts):
    return sum(parts, Part())


def fields(*values):
    return Part(fields=bytes(values))


def varint_bytes(value, size=1):
    """Takes at least `size` bytes."""
    if value < 128 and size <= 1:
        return bytes([value])
    return bytes([value & 127 | 128]) + varint_bytes(value >> 7, size - 1)


def varint(value, size=1):
    return Part(fields=varint_bytes(value, size))


def packed_values(values, width, filling=0):
    number = sum(value << i * width for i, value in enumerate(values)) | filling << len(values) * width
    size = (len(values) * width + 7) // 8
    return Part(fields=(number % 256**size).to_bytes(size, "little"))


def mask(members):
    return packed_values([m in members for m in range(16)], 1)


def bytes_of(bits, filling):
    return bytes(int(bits[i:i + 8].ljust(8, filling), 2) for i in range(0, len(bits), 8))


# Blocks

def huffman_lengths(data):
    """No weight is under 1/200 of the data, which keeps codewords within 11 bits."""
    trees = sorted((max(count, len(data) / 200), [value]) for value, count in Counter(data).items())
    lengths = Counter()
    while len(trees) > 1:
        (weight, values), (other_weight, others) = heapq.heappop(trees), heapq.heappop(trees)
        lengths.update(values + others)
        heapq.heappush(trees, (weight + other_weight, values + others))
    return dict(lengths)


def table_group(lengths, shortest=None, width=None, filling=0):
    """`lengths` has those of one group, by member."""
    shortest = min(lengths.values()) if shortest is None else shortest
    excesses = [lengths[member] - shortest for member in sorted(lengths)]
    width = max(excesses).bit_length() if width is None else width
    head = shortest | width << 4
    members = fields(head | 128) if len(lengths) == 16 else fields(head) + mask(lengths)
    return members + packed_values(excesses, width, filling)


def length_table(lengths, **form):
    groups = sorted({value // 16 for value in lengths})
    members = ({v % 16: length for v, length in lengths.items() if v // 16 == group} for group in groups)
    return mask(groups) + joined(table_group(group, **form) for group in members)


def encoded_bits(data, lengths):
    return "".join(map(decoder.codewords(lengths).get, data))


def true_spans(data, lengths, stride):
    return [sum(map(lengths.get, data[i:i + stride])) for i in range(0, len(data) - stride, stride)]


def lanes(stride, spans, width=None):
    if not spans:
        return varint(stride)
    shortest = min(spans)
    width = (max(spans) - shortest).bit_length() if width is None else width
    excesses = packed_values([span - shortest for span in spans], width)
    return varint(stride) + varint(shortest) + fields(width) + excesses


def block_head(block_type, size=None):
    return fields(block_type) if size is None else fields(block_type | 128) + varint(size)


def huffman(data, *, lengths=None, table=None, stride=None, marks=None, bits=None, filling="0", sized=False):
    """`table`, `marks` and `bits` stand in for what the data and the lengths would give."""
    lengths, stride = lengths or huffman_lengths(data), stride or len(data)
    bits = bits or encoded_bits(data, lengths)
    return (block_head(2, len(data) if sized else None) + (table or length_table(lengths)) + varint(len(bits))
            + (marks or lanes(stride, true_spans(data, lengths, stride))) + Part(bytes_of(bits, filling)))


def stream(data):
    """One block, of the type that is smallest."""
    if not data:
        return Part()
    if len(set(data)) == 1:
        return block_head(1) + fields(data[0])
    blocks = block_head(0) + Part(bytes(data)), huffman(data, stride=len(data) // 5 + 1)
    return min(blocks, key=lambda block: len(block.bulk + block.fields))


def bare_block(part):
    return part.bulk + part.fields + len(part.fields).to_bytes(2, "little")


# Segments

def packed(data, packings=(), byte_map=None, surplus=b""):
    """`packings` has the id for each depth. `surplus` is escapes that nothing asks for."""
    if not packings:
        return fields(decoder.NONE) + stream(data)
    if packings[0] in (decoder.MATCHES, decoder.SORTED):
        return matched(data) if packings[0] == decoder.MATCHES else sort(data).part()
    whole, rest = data[:len(data) // 64 * 64], data[len(data) // 64 * 64:]
    width = 4 if packings[0] == decoder.PAIRS else 1
    if byte_map is None:
        counts = Counter(whole)
        size = 1 if width == 1 else 15 if len(counts) > 16 else 16
        byte_map = bytes(sorted(range(256), key=lambda value: -counts[value])[:size])
    escapes = bytes(value for value in whole if value not in byte_map) + surplus
    indexes = [byte_map.index(value) if value in byte_map else len(byte_map) for value in whole]
    groups = packed_values(indexes, width).fields
    return (fields(packings[0]) + varint(len(escapes)) + fields(*byte_map)
            + packed(groups, packings[1:]) + packed(escapes + rest, packings[1:]))


def without_sign(difference, width):
    modulus = 256**width
    difference %= modulus
    return 2 * difference if 2 * difference < modulus else 2 * (modulus - difference) - 1


def rotated_left(value, width):
    return sum(divmod(2 * value, 256**width))


def dealt(residuals, width, number, stored, packings):
    """Deals the bytes of the residuals into `number` planes."""
    data = b"".join(value.to_bytes(width, "little") for value in residuals)
    rows = [data[k::number] for k in range(number)]
    return (joined(Part(row) for k, row in enumerate(rows) if stored >> k & 1)
            + joined(packed(row, packings) for k, row in enumerate(rows) if not stored >> k & 1))


def planes(data, number, *, channels=1, head=None, stored=0, packings=()):
    width, is_delta = decoder.PLANE_WIDTHS[number], number in decoder.DELTAS
    stride = channels * width if is_delta else 0
    head = stride if head is None else head
    end = len(data) - (len(data) - head) % width
    residuals = decoder.numbers(data[head:end], width)
    if number in decoder.FLOATS:
        residuals = [rotated_left(value, width) for value in residuals]
    elif is_delta:
        residuals = [without_sign(value - little(data[head + i * width - stride:][:width]), width)
                     for i, value in enumerate(residuals)]
    return (fields(number, *[channels] * is_delta, head, stored) + Part(data[:head] + data[end:])
            + dealt(residuals, width, width, stored, packings))


def flags_of(steps):
    return (steps.order | steps.big_endian << 2 | (steps.digits is not None) << 3 | steps.colour << 4
            | steps.rotated << 5 | steps.layout << 6)


def residuals_of(data, steps):
    def less_earlier(distance):
        return [value - (x[i - distance] if i >= distance else 0) for i, value in enumerate(x)]

    width, channels, is_decimal = steps.width, steps.channels, steps.digits is not None
    x = decoder.numbers(data[::-1], width)[::-1] if steps.big_endian else decoder.numbers(data, width)
    if is_decimal and any(x):
        x = [decoder.partner(value, width, steps.digits) for value in x]
    if steps.rotated:
        x = [rotated_left(value, width) for value in x]
    if steps.row:
        x = less_earlier(steps.row * channels)
    if steps.colour and any(x):
        x = [value - x[i + {0: 1, 2: -1}[i % channels]] if i % channels in (0, 2) else value
             for i, value in enumerate(x)]
    for _ in range(steps.order):
        x = less_earlier(channels)
    return [without_sign(value, width) for value in x] if steps.order or steps.row or is_decimal else x


def values(data, steps, *, head=0, stored=0, packings=()):
    """Steps that do not go together can be written for data of zeros."""
    stride = max(steps.channels, 1) * steps.width
    number = {decoder.COLUMNS: stride, decoder.MIXED: 1}.get(steps.layout, steps.width)
    end = len(data) - (len(data) - head) % stride
    return (fields(decoder.VALUES, steps.width, steps.channels, flags_of(steps)) + varint(steps.row)
            + fields(*[steps.digits] * (steps.digits is not None), head)
            + packed_values([stored], number) + Part(data[:head] + data[end:])
            + dealt(residuals_of(data[head:end], steps), steps.width, number, stored, packings))


def sequence(lines, cases, letters, line_end=0, packings=()):
    """`lines` and `cases` are the numbers of their pairs, one after another."""
    streams = b"".join(map(varint_bytes, lines)), b"".join(map(varint_bytes, cases)), letters
    return fields(decoder.SEQUENCE, line_end) + joined(varint(len(s)) + packed(s, packings) for s in streams)


# Matches

class Matches:
    """Collects sequences into groups, and the content that they stand for."""

    def __init__(self):
        self.content, self.offsets, self.groups = bytearray(), [1] * 16, Part()
        self.group = decoder.Group(*(bytearray() for _ in range(8)))

    def literals(self, data):
        self.group.literals.extend(data)
        self.content += data

    def sequence(self, literals, length, offset=None, *, recent=None):
        """Give an offset, or the class of a recent one, or neither for the token's own bit."""
        in_token = offset is None and recent is None
        self.group.tokens.append(min(len(literals), 3) | in_token << 2 | min(length - 2, 31) << 3)
        self.extend(self.group.literal_extras, len(literals) - 3)
        self.extend(self.group.match_extras, length - 33)
        if offset is not None:
            self.new_offset(offset)
        elif recent is not None:
            self.group.classes.append(recent)
        self.offsets.append(offset or self.offsets[-1 - (recent or 0)])
        self.literals(literals)
        back = self.offsets[-1]
        for _ in range(length):
            self.content.append(self.content[-back] if back <= len(self.content) else 0)

    def extend(self, extras, extension):
        if extension >= 0:
            extras.append(min(extension, 255))
        if extension >= 255:
            self.group.long_extras.extend(varint_bytes(extension - 255))

    def new_offset(self, offset):
        if offset <= 28672:
            self.group.classes.append(16 + (offset - 1) // 256)
        else:
            self.group.classes.append(128 + (offset - 28673) // 65536)
            self.group.high.append((offset - 28673) // 256 % 256)
        self.group.low.append((offset - 1) % 256)

    def end_group(self):
        for data in self.group:
            self.groups += varint(len(data)) + stream(data)
            data.clear()

    def chunk(self, missing=0, kind=decoder.CODED_CHECKED):
        """The chunk's size leaves out the last `missing` bytes."""
        self.end_group()
        return coded_chunk(self.content[:len(self.content) - missing], fields(1) + self.groups, kind)

    def segment(self):
        self.end_group()
        return bytes(self.content), fields(decoder.MATCHES) + self.groups


def matched(data):
    """Takes every run of 4 bytes or more as a match."""
    matches, done = Matches(), 0
    for run in re.finditer(rb"(.)\1{3,}", data, re.DOTALL):
        matches.sequence(data[done:run.start() + 1], len(run[0]) - 1, 1)
        done = run.end()
    matches.literals(data[done:])
    return matches.segment()[1]


# Sorted streams

@dataclass(frozen=True)
class Sorted:
    stride: int
    entries: list
    front: int
    tokens: bytes
    far_ranks: bytes
    lengths: bytes
    bits: int

    def token_streams(self):
        def deal(i, number):
            streams[number].append(self.tokens[i])
            return self.tokens[i] % 64

        streams = [bytearray() for _ in range(2**self.bits)]
        decoder.deal_tokens(len(self.tokens), min(self.bits, 5), deal)
        return streams

    def part(self, streams=None):
        """`streams` stands in for those of the tokens."""
        return (fields(decoder.SORTED) + varint(self.stride) + packed_values(self.entries, 24)
                + varint(len(self.tokens)) + varint(len(self.lengths)) + fields(self.front, self.bits)
                + joined(varint(len(data)) + stream(data) for data in streams or self.token_streams())
                + stream(self.far_ranks) + stream(self.lengths))


def sorted_column(column, stride, entries, bits=0, front=None):
    front = column[0] ^ 1 if front is None else front
    order = [(front + i) % 256 for i in range(256)]
    tokens, far_ranks, lengths = bytearray(), bytearray(), b""
    for byte, run in itertools.groupby(column):
        rank, length = order.index(byte), len(list(run))
        decoder.promote(order, rank, tokens[-1] if tokens else None)
        tokens.append(4 * (min(rank, 16) - 1) + min(length, 4) - 1)
        far_ranks.extend([rank - 16] * (rank >= 16))
        lengths += varint_bytes(length - 4) if length >= 4 else b""
    return Sorted(stride, entries, front, bytes(tokens), bytes(far_ranks), lengths, bits)


def sort(data, stride=None, **form):
    view = functools.cmp_to_key(lambda a, b: -1 if data[a:] < data[b:] else 1)
    positions = sorted(range(len(data) + 1), key=view)
    rows = {position: row for row, position in enumerate(positions)}
    stride = stride or len(data)
    column = bytes(data[position - 1] for position in positions if position)
    return sorted_column(column, stride, [rows[position] for position in range(0, len(data), stride)], **form)


# Records and frames

@dataclass(frozen=True)
class Record:
    kind: int
    content_size: int
    body: bytes
    hash: int
    fields_size: int = 0
    body_check: int = 0
    version: int = 1
    flags: int = 0
    offset: int = 0
    id: int = 0
    distance: int = 0
    footer: Optional[int] = None

    def header(self):
        sizes = (size.to_bytes(3, "little") for size in (self.content_size, len(self.body), self.fields_size))
        checked = struct.pack("<3B3s3s3s2Q3I", self.version, self.kind, self.flags, *sizes, self.offset,
                              self.hash, self.id, self.distance, self.body_check)
        return decoder.MAGIC + checked + check_of(checked).to_bytes(4, "little")

    def __bytes__(self):
        record = self.header() + self.body
        if self.flags & 1 or self.kind == decoder.INDEX:
            return record + (self.footer or len(record) + 4).to_bytes(4, "little")
        return record


def stored_chunk(content):
    return Record(decoder.STORED, len(content), content, hash_of(content))


def coded_chunk(content, payload, kind=decoder.CODED):
    body = payload.bulk + payload.fields
    checked = payload.fields if kind == decoder.CODED else body
    return Record(kind, len(content), body, hash_of(content), len(payload.fields), check_of(checked))


def segments_chunk(*segments, kind=decoder.CODED):
    """Each segment is its content, and its id and body."""
    payload = fields(0) + joined(varint(len(content)) + body for content, body in segments)
    return coded_chunk(b"".join(content for content, _ in segments), payload, kind)


def lone_frame(chunk, **changes):
    return bytes(replace(chunk, **{"flags": 1, "id": chunk.hash % 2**32, **changes}))


def index_of(chunks):
    headers = [chunk.header() for chunk in chunks]
    body = b"".join(header[7:13] + header[44:] for header in headers)
    return Record(decoder.INDEX, 0, body, hash_of(body))


def indexed_frame(chunks, interval=decoder.INDEX_ENTRIES, flags=0, frame_id=None):
    """Returns the records, in their places."""
    records, size = [], 0

    def place(record):
        nonlocal size
        offset = records[-1].offset + records[-1].content_size if records else 0
        first = records[0] if records else record
        records.append(replace(record, offset=offset, distance=size, flags=record.flags | flags,
                               id=frame_id or first.hash % 2**32))
        size += len(bytes(record))
        return records[-1]

    for start in range(0, len(chunks) + 1, interval):
        index = index_of([place(chunk) for chunk in chunks[start:start + interval]])
        place(replace(index, flags=int(start + interval > len(chunks))))
    return records


def archive(records):
    return b"".join(map(bytes, records))


def saved_code(table, version=1):
    data = decoder.CODE_MAGIC + bytes([version]) + table.fields
    return data + hash_of(data).to_bytes(8, "little")
