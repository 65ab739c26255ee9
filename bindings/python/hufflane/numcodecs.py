"""The numcodecs codec "hufflane", for Zarr's format 2.

numcodecs finds it through the package's entry point.
"""
from operator import index
from typing import Any

from numcodecs import register_codec
from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray

from . import compress, decompress, decompress_into
from ._types import Buffer

__all__ = ["Hufflane"]


class Hufflane(Codec):  # type: ignore[misc]  # numcodecs is not typed.
    """Stores each chunk as one frame. `level` and `filter` are those of hufflane.compress()."""

    codec_id = "hufflane"

    def __init__(self, level: int = 1, filter: str | None = None) -> None:
        # The options are checked only by encode(): an array may name a filter that a later version added,
        # and still hold chunks that this one can read.
        self.level = index(level)
        self.filter = filter

    def encode(self, buf: Buffer) -> bytes:
        # Like every codec, it takes the order of memory, which the array's metadata records.
        return compress(ensure_contiguous_ndarray(buf), self.level, filter=self.filter)

    def decode(self, buf: Buffer, out: Buffer | None = None) -> Any:
        if out is None:
            return decompress(buf)
        room = ensure_contiguous_ndarray(out)
        size = decompress_into(buf, room)
        if size != room.nbytes:
            raise ValueError(f"the chunk holds {size} bytes where {room.nbytes} were expected")
        return out


register_codec(Hufflane)
