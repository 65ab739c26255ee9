"""Data that arrives in pieces."""
from operator import index
from threading import RLock

from . import _native
from ._errors import HufflaneError
from ._options import DEFAULT_LEVEL, Reference, for_decoding, for_encoding
from ._types import Buffer


class HufflaneCompressor:
    """Compresses one frame piece by piece, with the arguments of compress()."""

    def __init__(self, level: int = DEFAULT_LEVEL, *, filter: str | None = None, layout: str | None = None,
                 threads: int = 1, long: bool | int = False, patch_from: Reference | None = None) -> None:
        self._encoder = _native.new_encoder(for_encoding(level, filter, layout, threads, long, patch_from))
        self._coded: list[bytes] = []  # The output of an interrupted call waits here for the next.
        self._lock = RLock()

    def compress(self, data: Buffer) -> bytes:
        """Take `data`, and return the output that is ready, which may be none."""
        return self._encode(data, _native.CONTINUE)

    def flush(self, *, finish: bool = True) -> bytes:
        """Return the rest of the frame. With finish=False, end only the chunk, and let more data follow."""
        return self._encode(b"", _native.FINISH if finish else _native.FLUSH)

    def _encode(self, data: Buffer, step: int) -> bytes:
        coded: list[bytes] = []
        try:
            with self._lock:
                _native.encode(self._encoder, data, step, self._coded)
                joined = b"".join(self._coded)
                coded, self._coded = self._coded, []
        except BaseException:  # An interrupt may come as the lock is released.
            self._coded[:0] = coded
            raise
        return joined


class HufflaneDecompressor:
    """Decompresses one frame piece by piece, with the arguments of decompress().

    `eof` is true once the whole frame is out, and `unused_data` then holds what followed it.
    `needs_input` is false while decompress(b"") may give more.
    """

    def __init__(self, *, patch_from: Reference | None = None, max_window: int | None = None) -> None:
        self.eof = False
        self.needs_input = True
        self.unused_data = b""
        self._decoder: _native.Decoder | None = _native.new_decoder(for_decoding(patch_from, max_window))
        self._waiting = memoryview(b"")
        self._was_interrupted = False
        self._lock = RLock()

    def decompress(self, data: Buffer, max_length: int = -1) -> bytes:
        """Take `data`, and return the content that is ready: at most `max_length` bytes, unless negative."""
        # The caller may change any buffer but bytes, during the call or before the next.
        fresh = data if isinstance(data, bytes) else bytes(memoryview(data))  # type: ignore[arg-type]
        max_length = index(max_length)
        try:
            with self._lock:
                return self._decode(fresh, max_length)
        except (HufflaneError, EOFError):
            raise
        except BaseException:
            self._was_interrupted = True
            raise

    def _decode(self, fresh: bytes, max_length: int) -> bytes:
        if self._was_interrupted:
            raise ValueError("an interrupted call has lost content")
        if self._decoder is None:
            raise EOFError("the frame has already ended")
        given = memoryview(bytes(self._waiting) + fresh) if fresh else self._waiting
        content, taken, self.eof = _native.decode_frame(self._decoder, given, max_length)
        self._waiting = given[taken:] or memoryview(b"")
        self.needs_input = not self.eof and not self._waiting and len(content) != max_length
        if self.eof:
            self.unused_data = bytes(self._waiting)
            self._decoder, self._waiting = None, memoryview(b"")
        return content
