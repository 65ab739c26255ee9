"""The fixtures of machine code, of a common divisor, and of nested transforms: release 1.2."""
import random
import struct

import bad_fixtures
import good_fixtures
from decoder import DIVISOR, MACHINE_CODE, MATCHES, SORTED, SPARSE, Steps, moved, numbers
from fixtures_1_1 import chunk_of
from writer import fields, packed, planes, sequence, values


def good(name, *segments):
    return good_fixtures.of_chunk(f"1.2-{name}", chunk_of(segments))


def bad(name, content, part, error="corrupt"):
    return bad_fixtures.of_chunk(f"1.2-{name}", chunk_of([(content, part)]), error)


def machine_code(code, kind, inner=packed):
    return fields(MACHINE_CODE, kind) + inner(moved(code, kind, 1))


def divisor_head(width, head, divisor, remainder):
    return fields(DIVISOR, width, head, *(divisor + (remainder << 8 * width)).to_bytes(2 * width, "little"))


def divided(data, width, divisor, remainder=0, head=0, inner=packed):
    bits, shift = 8 * width, (divisor & -divisor).bit_length() - 1
    end = len(data) - (len(data) - head) % width
    quotients = b""
    for number in numbers(data[head:end], width):
        number = (number - remainder) * pow(divisor >> shift, -1, 2**bits) % 2**bits
        number ^= 2**shift - 1 if number >> bits - 1 else 0
        quotients += sum(divmod(number << bits - shift, 2**bits)).to_bytes(width, "little")
    return divisor_head(width, head, divisor, remainder) + inner(data[:head] + quotients + data[end:])


def x86(pick):
    """Each pattern with extreme distances and with patterns for distances, and a call at the end."""
    distances = 0, 5, -5, 2**24 - 1, -2**24, 2**24, -2**24 - 1, 0x00E8E8E8, 0x058B058B
    starts = b"\xE8", b"\x8D\x05", b"\x80\x3D", b"\x8F\x0D", b"\xFF\x15", b"\x90\x05", b"\x8B\x45", b"\xE9"
    return b"".join(start + struct.pack("<i", distance) + pick.randbytes(pick.randrange(3))
                    for start in starts for distance in distances) + b"\0\0\0\0\0\xE8\1\0\0\0"


def aarch64(pick):
    """Instructions that wrap round and their neighbours, on the first page and on the second."""
    words = 0x94000000, 0x97FFFFFF, 0x14000001, 0x90000001, 0xF0FFFFFF, 0xB0000020, 0x10000020, 0x91000000
    some = struct.pack("<8I", *words) + pick.randbytes(32)
    return some + bytes(4096) + some + b"\1\0\x94"


def multiples(width, divisor, remainder):
    """Quotients of both signs, and then values that are no multiples."""
    top = 2**(8 * width - 1)
    whole = [quotient * divisor + remainder for quotient in range(-20, 20)]
    others = 0, 1, -1, top, top - 1
    return b"".join((value % (2 * top)).to_bytes(width, "little") for value in (*whole, *others))


def every():
    pick = random.Random(1)
    code = x86(pick)
    yield good("machine-code-x86", (code, machine_code(code, 0)), (code[:-1], machine_code(code[:-1], 0)),
               (code[:1], machine_code(code[:1], 0)))
    arm = aarch64(pick)
    yield good("machine-code-aarch64", (b"ab", machine_code(b"ab", 4)),
               *((bytes(head) + arm, machine_code(bytes(head) + arm, 1 + head)) for head in range(4)))
    yield good("divisor", *((data, divided(data, width, divisor, remainder, head))
                            for width in (2, 4, 8)
                            for divisor, remainder, head in ((1, 0, 0), (7, 3, 1), (1000, 999, width - 1),
                                                             (256**width // 2, 5, 0), (256**width - 1, 0, 0))
                            for data in [bytes(head) + multiples(width, divisor, remainder) + b"x"]))
    data = multiples(2, 60, 0) * 3
    under_divisor = (lambda inner: values(inner, Steps(2, order=1), packings=(SPARSE, SPARSE)),
                     lambda inner: planes(inner, 10), lambda inner: packed(inner, (MATCHES,)),
                     lambda inner: sequence([], [], inner))
    under_code = (*(lambda inner, how=how: packed(inner, how)
                    for how in ((MATCHES,), (SORTED,), (SPARSE, SPARSE))),
                  under_divisor[0], lambda inner: divided(inner, 2, 60, inner=under_divisor[0]))
    yield good("nested", *((data, divided(data, 2, 60, inner=inner)) for inner in under_divisor),
               *((data, machine_code(data, 0, inner)) for inner in under_code))

    zeros = bytes(128)
    yield bad("machine-code-kind", zeros, fields(MACHINE_CODE, 5) + packed(zeros), "newer")
    yield bad("machine-code-twice", zeros, machine_code(zeros, 0, lambda inner: machine_code(inner, 0)))
    yield bad("divisor-twice", zeros, divided(zeros, 2, 3, inner=lambda inner: divided(inner, 2, 3)))
    yield bad("divisor-under-sequence", zeros, fields(18, 0, 8) + divided(zeros[:8], 2, 3))
    yield bad("divisor-width", zeros, divisor_head(3, 0, 1, 0) + packed(zeros))
    yield bad("divisor-head", zeros, divisor_head(2, 2, 1, 0) + packed(zeros))
    yield bad("divisor-short", zeros[:8], divisor_head(8, 1, 1, 0) + packed(zeros[:8]))
    yield bad("divisor-zero", zeros, divisor_head(4, 0, 0, 0) + packed(zeros))
