"""The content of a compressed file, as a raw stream."""
import io
import select
from typing import IO, Any

from . import _native
from ._errors import HufflaneError
from ._io import call_and_keep, is_seekable, wait_for
from ._options import Options

_INPUT_SIZE = 1 << 20


class _Stream:
    """Decodes an archive in order, from where `file` stands."""

    def __init__(self, file: IO[bytes], options: Options) -> None:
        self.position: int | None = 0  # None once an interrupt has dropped content
        self._file = file
        # On a pipe, read() would wait for its whole size while content is ready.
        self._read_some = file.read if is_seekable(file) else getattr(file, "read1", file.read)
        self._decoder: _native.Decoder | None = _native.new_decoder(options)
        self._arrived: list[bytes | None] = []  # the piece of input in hand, if any
        self._used = 0

    def readinto(self, room: memoryview) -> int:
        while room and self._decoder is not None:
            piece, position = self._input(), self.position
            assert position is not None
            step = _native.CONTINUE if piece else _native.FINISH
            self.position = None
            try:
                taken, written, done = _native.decode_into(self._decoder, piece[self._used:], room, step)
            except HufflaneError:
                self.position = position
                raise
            self._used += taken
            if done:
                self._arrived, self._used = [], 0
            if done and step == _native.FINISH:
                self._decoder = None
            self.position = position + written
            if written:
                return written
        return 0

    def _input(self) -> memoryview:
        while not self._arrived or self._arrived[-1] is None:
            if self._arrived:
                wait_for(self._file, select.POLLIN)
            call_and_keep(self._arrived, self._read_some, _INPUT_SIZE)
        return memoryview(self._arrived[-1])


class Reader(io.RawIOBase):
    """Reads in order until the first seek, so that pipes can be read, and from then on through the index.

    Without an index, as in a truncated file, it decodes its way to each position. The archive starts where
    `file` stands at first.
    """

    def __init__(self, file: IO[bytes], options: Options) -> None:
        self._file = file
        self._options = options
        self._position = 0
        self._origin = file.tell() if self.seekable() else 0
        self._stream: _Stream | None = _Stream(file, options)
        self._archive: _native.Archive | None = None
        self._size = 0
        self._lacks_index = False

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return is_seekable(self._file)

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
        if whence == io.SEEK_END:
            self._open_index()
            offset += self._size
        elif offset != self._position and not self._lacks_index:
            try:
                self._open_index()
            except HufflaneError:
                self._lacks_index = True
        self._position = max(0, offset if self._archive is None else min(offset, self._size))
        return self._position

    def close(self) -> None:
        self._stream = self._archive = None
        super().close()

    def _read_in_order(self, room: memoryview) -> int:
        stream = self._stream
        if stream is None or stream.position is None or stream.position > self._position:
            if not self.seekable():
                raise OSError("an interrupted read has lost content, and the file cannot seek")
            self._stream = None
            self._file.seek(self._origin)
            self._stream = stream = _Stream(self._file, self._options)
        while stream.position is not None and (gap := self._position - stream.position):
            if not stream.readinto(memoryview(bytearray(min(gap, _INPUT_SIZE)))):
                return 0
        return stream.readinto(room)

    def _open_index(self) -> None:
        if self._archive is not None:
            return
        position = self._file.tell()
        stream, self._stream = self._stream, None
        try:
            self._file.seek(0, io.SEEK_END)
            size = self._file.tell() - self._origin
            self._archive, self._size = _native.open_archive(self._read_at, size, self._options)
        except HufflaneError:  # Reading in order can go on.
            self._file.seek(position)
            self._stream = stream
            raise

    def _read_at(self, offset: int, size: int) -> bytes:
        self._file.seek(self._origin + offset)
        return self._file.read(size)
