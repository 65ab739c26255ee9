from collections.abc import Callable
from typing import NewType

from ._types import Buffer

Encoder = NewType("Encoder", object)
Decoder = NewType("Decoder", object)
Archive = NewType("Archive", object)
_ReadAt = Callable[[int, int], bytes]

VERSION: str
LEVEL_MAX: int
CONTINUE: int
FLUSH: int
FINISH: int

def compress(data: Buffer, level: int, filter: str | None, threads: int, /) -> bytes: ...
def decompress(data: Buffer, max_output: int, threads: int, /) -> bytes: ...
def decompress_into(data: Buffer, out: Buffer, threads: int, /) -> int: ...
def new_encoder(level: int, filter: str | None, threads: int, /) -> Encoder: ...
def new_decoder() -> Decoder: ...
def encode(encoder: Encoder, data: Buffer, step: int, /) -> tuple[bytes, int]:
    """Returns the output, and the size of `data` in bytes."""
def decode_frame(decoder: Decoder, data: Buffer, max_length: int, /) -> tuple[bytes, int, bool]:
    """Returns content, the bytes taken, and whether the frame has ended."""
def decode_into(decoder: Decoder, data: Buffer, out: Buffer, step: int, /) -> tuple[int, int, bool]:
    """Returns the bytes taken, the bytes written, and whether the step is done.

    Damage is raised by the first call that has no content left to write before it.
    """
def open_archive(read_at: _ReadAt, size: int, /) -> tuple[Archive, int]:
    """Returns the archive and the size of its content. `read_at` takes an offset and a size."""
def read_range(archive: Archive, read_at: _ReadAt, offset: int, out: Buffer, /) -> int:
    """Returns the bytes written, which are fewer than fit if damage follows them."""
def code_lengths(weights: Buffer, max_length: int, /) -> bytes:
    """`weights` holds aligned 64-bit integers."""
