"""Data that arrives in pieces."""
from threading import Lock

from . import _native
from ._types import Buffer


class HufflaneCompressor:
    """Compresses one frame piece by piece, with the arguments of compress()."""

    def __init__(self, level: int = 1, *, filter: str | None = None, threads: int = 1) -> None:
        self._encoder: _native.Encoder | None = _native.new_encoder(level, filter, threads)
        self._lock = Lock()

    def compress(self, data: Buffer) -> bytes:
        """Take `data`, and return the output that is ready, which may be none."""
        return self._encode(data, _native.CONTINUE)[0]

    def flush(self, *, finish: bool = True) -> bytes:
        """Return the rest of the frame. With finish=False, end only the chunk, and let more data follow."""
        return self._encode(b"", _native.FINISH if finish else _native.FLUSH)[0]

    def _encode(self, data: Buffer, step: int) -> tuple[bytes, int]:
        with self._lock:
            encoder = self._encoder
            if encoder is None:
                raise ValueError("the compressor has finished its frame")
            if step == _native.FINISH:
                self._encoder = None
            return _native.encode(encoder, data, step)


class HufflaneDecompressor:
    """Decompresses one frame piece by piece.

    `eof` is true once the whole frame is out, and `unused_data` then holds what followed it.
    `needs_input` is false while decompress(b"") may give more.
    """

    def __init__(self) -> None:
        self.eof = False
        self.needs_input = True
        self.unused_data = b""
        self._decoder: _native.Decoder | None = _native.new_decoder()
        self._waiting = memoryview(b"")
        self._lock = Lock()

    def decompress(self, data: Buffer, max_length: int = -1) -> bytes:
        """Take `data`, and return the content that is ready: at most `max_length` bytes, unless negative."""
        with self._lock:
            if self._decoder is None:
                raise EOFError("the frame has already ended")
            given = memoryview(data)  # type: ignore[arg-type]
            if not given.nbytes:
                given = self._waiting
            elif self._waiting:
                given = memoryview(bytes(self._waiting) + given.tobytes("A"))
            content, taken, self.eof = _native.decode_frame(self._decoder, given, max_length)
            if taken == given.nbytes:
                self._waiting = memoryview(b"")
            elif isinstance(given.obj, bytes) and given.format == "B" and given.ndim == 1:
                self._waiting = given[taken:]
            else:  # The caller may change this buffer before the next call.
                self._waiting = memoryview(given.tobytes("A"))[taken:]
            self.needs_input = not self.eof and not self._waiting and len(content) != max_length
            if self.eof:
                self.unused_data = bytes(self._waiting)
                self._decoder, self._waiting = None, memoryview(b"")
            return content
