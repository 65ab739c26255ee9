"""Whole buffers."""
from operator import index

from . import _native
from ._options import DEFAULT_LEVEL, NO_LIMIT, Reference, for_decoding, for_encoding
from ._types import Buffer


def compress(data: Buffer, level: int = DEFAULT_LEVEL, *, filter: str | None = None,
             layout: str | None = None, threads: int = 1, long: bool | int = False,
             patch_from: Reference | None = None) -> bytes:
    """Compress any contiguous buffer in C order into one frame.

    Level 1 is the fastest, 2 to 9 also find repeats, and 10 and 11 also sort blocks. The content decides the
    filter unless one is named, such as "none", "float4", "delta16:2+be" or "delta32+row1440".
    `long` finds repeats far apart: within 128 MiB if true, or within a size or a power of two up to 40.
    `patch_from` is an older version, as a buffer or a path, which decompressing then needs too.
    """
    return _native.compress(data, for_encoding(level, filter, layout, threads, long, patch_from))


def decompress(data: Buffer, *, max_output: int | None = None, threads: int = 1,
               patch_from: Reference | None = None, max_window: int | None = None) -> bytes:
    """Decompress all frames of `data`. More than `max_output` bytes of content raise HufflaneError.

    So does a frame whose `long` was above `max_window`, which is 128 MiB by default.
    """
    limit = NO_LIMIT if max_output is None else min(index(max_output), NO_LIMIT)
    if limit < 0:
        raise ValueError("max_output must not be negative")
    return _native.decompress(data, for_decoding(patch_from, max_window, threads, limit))


def decompress_into(data: Buffer, out: Buffer, *, threads: int = 1, patch_from: Reference | None = None,
                    max_window: int | None = None) -> int:
    """Decompress all frames of `data` to the start of `out`, and return the number of bytes written.

    Content that does not fit raises ValueError. After any failure `out` holds anything.
    """
    return _native.decompress_into(data, out, for_decoding(patch_from, max_window, threads))
