"""The codec "hufflane" for Zarr's format 3. Zarr finds it through the package's entry point."""
import asyncio
from dataclasses import dataclass
from operator import index
from typing import Any, Self

from zarr.abc.codec import BytesBytesCodec
from zarr.registry import register_codec

from . import compress, decompress

__all__ = ["HufflaneCodec"]

_NAME = "hufflane"


@dataclass(frozen=True)
class HufflaneCodec(BytesBytesCodec):  # type: ignore[misc]  # Zarr 2, which mypy may find, is not typed.
    """Stores each chunk as one frame. `level` and `filter` are those of hufflane.compress().

    They are checked only when a chunk is written, for the reason given in numcodecs.py.
    """

    is_fixed_size = False

    level: int = 1
    filter: str | None = None

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        if data["name"] != _NAME:
            raise ValueError(f"expected the codec {_NAME!r}, not {data['name']!r}")
        return cls(**data.get("configuration", {}))

    def to_dict(self) -> dict[str, Any]:
        named_filter = {} if self.filter is None else {"filter": self.filter}
        return {"name": _NAME, "configuration": {"level": index(self.level), **named_filter}}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: Any) -> int:
        raise NotImplementedError("the size of a frame depends on its content")

    def _encode_sync(self, chunk: Any, spec: Any) -> Any:
        coded = compress(chunk.as_numpy_array(), self.level, filter=self.filter)
        return spec.prototype.buffer.from_bytes(coded)

    def _decode_sync(self, chunk: Any, spec: Any) -> Any:
        return spec.prototype.buffer.from_bytes(decompress(chunk.as_numpy_array()))

    async def _encode_single(self, chunk: Any, spec: Any) -> Any:
        return await asyncio.to_thread(self._encode_sync, chunk, spec)

    async def _decode_single(self, chunk: Any, spec: Any) -> Any:
        return await asyncio.to_thread(self._decode_sync, chunk, spec)


register_codec(_NAME, HufflaneCodec)
