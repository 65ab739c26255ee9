"""Whole buffers."""
from operator import index

from . import _native
from ._types import Buffer

DEFAULT_LEVEL = 3
_NO_LIMIT = 2**64 - 1


def compress(data: Buffer, level: int = DEFAULT_LEVEL, *, filter: str | None = None,
             threads: int = 1) -> bytes:
    """Compress any contiguous buffer in C order into one frame.

    Level 1 is the fastest, 2 to 9 also find repeats, and 10 and 11 also sort blocks. The content decides the
    filter unless one is named, such as "none", "float4", "delta16:2+be" or "delta32+row1440".
    """
    return _native.compress(data, level, filter, threads)


def decompress(data: Buffer, *, max_output: int | None = None, threads: int = 1) -> bytes:
    """Decompress all frames of `data`. More than `max_output` bytes of content raise HufflaneError."""
    limit = _NO_LIMIT if max_output is None else min(index(max_output), _NO_LIMIT)
    if limit < 0:
        raise ValueError("max_output must not be negative")
    return _native.decompress(data, limit, threads)


def decompress_into(data: Buffer, out: Buffer, *, threads: int = 1) -> int:
    """Decompress all frames of `data` to the start of `out`, and return the number of bytes written.

    Content that does not fit raises ValueError. After any failure `out` holds anything.
    """
    return _native.decompress_into(data, out, threads)
