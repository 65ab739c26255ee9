"""The content of a compressed file, as a raw stream."""
import io
from typing import IO, Any

from . import _native

_INPUT_SIZE = 1 << 20


class Reader(io.RawIOBase):
    """Reads in order until the first seek, so that pipes and the intact start of a damaged file can be read.

    From the first seek on it reads through the index. The archive starts where `file` stands at first.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._position = 0
        self._origin = file.tell() if self.seekable() else 0

        # On a pipe, read() would wait for its whole size while content is ready.
        self._read_some = getattr(file, "read1", file.read) if not self.seekable() else file.read
        self._decoder: _native.Decoder | None = _native.new_decoder()
        self._input = memoryview(b"")
        self._step = _native.CONTINUE
        self._is_drained = True

        self._archive: _native.Archive | None = None
        self._size = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return hasattr(self._file, "seekable") and self._file.seekable()

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Any) -> int:
        with memoryview(buffer) as view, view.cast("B") as room:
            if self._archive is None:
                size = self._read_in_order(room)
            else:
                with room[:self._size - self._position] as wanted:
                    size = _native.read_range(self._archive, self._read_at, self._position, wanted)
        self._position += size
        return size

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise ValueError(f"invalid whence: {whence}")
        if whence == io.SEEK_CUR:
            offset += self._position
        if whence != io.SEEK_END and offset == self._position:
            return offset
        if self._archive is None:
            self._open_index()
        self._position = max(0, min(offset + (self._size if whence == io.SEEK_END else 0), self._size))
        return self._position

    def close(self) -> None:
        self._decoder = self._archive = None
        super().close()

    def _read_in_order(self, room: memoryview) -> int:
        while room and self._decoder is not None:
            if self._is_drained:
                self._input = memoryview(self._read_some(_INPUT_SIZE))
                self._step = _native.CONTINUE if self._input else _native.FINISH
                self._is_drained = False
            taken, written, done = _native.decode_into(self._decoder, self._input, room, self._step)
            self._input, self._is_drained = self._input[taken:], done
            if done and self._step == _native.FINISH:
                self._decoder = None
            if written:
                return written
        return 0

    def _open_index(self) -> None:
        position = self._file.tell()
        try:
            self._file.seek(0, io.SEEK_END)
            self._archive, self._size = _native.open_archive(self._read_at, self._file.tell() - self._origin)
        finally:  # If there is no index, reading in order can go on.
            self._file.seek(position)
        self._decoder = None

    def _read_at(self, offset: int, size: int) -> bytes:
        self._file.seek(self._origin + offset)
        return self._file.read(size)
