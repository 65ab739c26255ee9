from collections.abc import Callable
from typing import NewType

from ._options import Options
from ._types import Buffer

Encoder = NewType("Encoder", object)
Decoder = NewType("Decoder", object)
Archive = NewType("Archive", object)
_ReadAt = Callable[[int, int], bytes]

VERSION: str
LEVEL_MAX: int
WINDOW_DEFAULT: int
CONTINUE: int
FLUSH: int
FINISH: int

def frozen(data: Buffer, /) -> Buffer:
    """Returns `data`, or a copy if it could change."""
def compress(data: Buffer, options: Options, /) -> bytes: ...
def decompress(data: Buffer, options: Options, /) -> bytes: ...
def decompress_into(data: Buffer, out: Buffer, options: Options, /) -> int: ...
def new_encoder(options: Options, /) -> Encoder: ...
def new_decoder(options: Options, /) -> Decoder: ...
def encode(encoder: Encoder, data: Buffer, step: int, coded: list[bytes], /) -> int:
    """Appends any output to `coded`, and returns the size of `data` in bytes."""
def encoder_state(encoder: Encoder, /) -> tuple[int, bool]:
    """Returns the bytes taken so far, and whether the frame has ended."""
def keep_then_write(waiting: list[bytes], write: Callable[[Buffer], int], data: Buffer, /) -> int:
    """Like write(data), but bytes are appended to `waiting`, where write(b"") then finds them."""
def decode_frame(decoder: Decoder, data: Buffer, max_length: int, /) -> tuple[bytes, int, bool]:
    """Returns content, the bytes taken, and whether the frame has ended. `data` must not change."""
def decode_into(decoder: Decoder, data: Buffer, out: Buffer, step: int, /) -> tuple[int, int, bool]:
    """Returns the bytes taken, the bytes written, and whether the step is done.

    Damage is raised by the first call that has no content left to write before it.
    """
def open_archive(read_at: _ReadAt, size: int, options: Options, /) -> tuple[Archive, int]:
    """Returns the archive and the size of its content. `read_at` takes an offset and a size."""
def read_range(archive: Archive, read_at: _ReadAt, offset: int, out: Buffer, /) -> int:
    """Returns the bytes written, which all come from one chunk."""
def code_lengths(weights: Buffer, max_length: int, /) -> bytes:
    """`weights` holds aligned 64-bit integers."""
