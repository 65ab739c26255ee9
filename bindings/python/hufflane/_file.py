"""Compressed files."""
import builtins
import io
import os
import shutil
from threading import RLock
from typing import IO, Any, Literal, TypeAlias, overload

from . import _native
from ._reader import Reader
from ._streams import HufflaneCompressor
from ._types import Buffer

_File: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes] | IO[bytes] | io.IOBase
_BinaryMode = Literal["r", "rb", "w", "wb", "x", "xb", "a", "ab"]
_TextMode = Literal["rt", "wt", "xt", "at"]

_BUFFER_SIZE = 1 << 16
_PIECE_SIZE = 1 << 20


class HufflaneFile(io.BufferedIOBase):
    """A compressed file in binary mode, by name or on a file object, which it then leaves open.

    Mode "a" adds a frame. `level`, `filter` and `threads` are for writing, and are those of compress().
    """

    def __init__(self, file: _File, mode: str = "r", *, level: int = 1, filter: str | None = None,
                 threads: int = 1) -> None:
        self._lock = RLock()
        self._reader: io.BufferedReader | None = None
        self._compressor: HufflaneCompressor | None = None
        self._owns_file = False
        self._written = 0
        if mode not in ("r", "rb", "w", "wb", "x", "xb", "a", "ab"):
            raise ValueError(f"invalid mode: {mode!r}")
        self.mode = "rb" if "r" in mode else "wb"
        # Bad options must fail before an existing file is emptied.
        compressor = None if "r" in mode else HufflaneCompressor(level, filter=filter, threads=threads)

        self._file: Any = file
        if isinstance(file, (str, bytes, os.PathLike)):
            self._file = builtins.open(file, mode[0] + "b")
            self._owns_file = True
        elif not hasattr(file, "read" if compressor is None else "write"):
            raise TypeError("file must be a path or a binary file object")
        self._compressor = compressor
        if compressor is None:
            self._reader = io.BufferedReader(Reader(self._file), _BUFFER_SIZE)

    @property
    def name(self) -> Any:
        return self._file.name

    def fileno(self) -> int:
        self._check_open()
        return int(self._file.fileno())

    def readable(self) -> bool:
        self._check_open()
        return self._reader is not None

    def writable(self) -> bool:
        return not self.readable()

    def seekable(self) -> bool:
        return self.readable() and self._reading().seekable()

    def tell(self) -> int:
        with self._lock:
            return self._reading().tell() if self.readable() else self._written

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move within the content by way of the index. A place outside it becomes the nearest end."""
        with self._lock:
            return self._reading().seek(offset, whence)

    def read(self, size: int | None = -1) -> bytes:
        with self._lock:
            reader = self._reading()
            if size is not None and size >= 0:
                return reader.read(size)
            content = io.BytesIO()  # Joining pieces would take twice the memory.
            shutil.copyfileobj(reader, content, _PIECE_SIZE)
            return content.getvalue()

    def read1(self, size: int = -1) -> bytes:
        with self._lock:
            return self._reading().read1(size)

    def readinto(self, buffer: Buffer) -> int:
        with self._lock:
            return self._reading().readinto(buffer)  # type: ignore[arg-type]

    def readline(self, size: int | None = -1) -> bytes:
        with self._lock:
            return self._reading().readline(size)

    def peek(self, size: int = 0) -> bytes:
        with self._lock:
            return self._reading().peek(size)

    def write(self, data: Buffer) -> int:
        with self._lock:
            size = self._encode(data, _native.CONTINUE)
            self._written += size
            return size

    def flush(self) -> None:
        """End the chunk, so that all that was written so far can be read back from the file."""
        with self._lock:
            self._check_open()
            if self._compressor is not None:
                self._encode(b"", _native.FLUSH)
                if hasattr(self._file, "flush"):
                    self._file.flush()

    def close(self) -> None:
        with self._lock:
            if self.closed:
                return
            try:
                if self._compressor is not None:
                    self._encode(b"", _native.FINISH)
                if self._reader is not None:
                    self._reader.close()
            finally:
                self._compressor = self._reader = None
                super().close()
                if self._owns_file:
                    self._file.close()

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")

    def _reading(self) -> io.BufferedReader:
        if self._reader is None:
            self._check_open()
            raise io.UnsupportedOperation("file not open for reading")
        return self._reader

    def _encode(self, data: Buffer, step: int) -> int:
        if self._compressor is None:
            self._check_open()
            raise io.UnsupportedOperation("file not open for writing")
        coded, size = self._compressor._encode(data, step)
        while coded:  # A raw file may take only a part, and some file objects return no count.
            taken = self._file.write(coded)
            coded = coded[taken:] if taken is not None else b""
        return size


@overload
def open(file: _File, mode: _BinaryMode = "rb", *, level: int = 1, filter: str | None = None,
         threads: int = 1) -> HufflaneFile:
    ...


@overload
def open(file: _File, mode: _TextMode, *, level: int = 1, filter: str | None = None, threads: int = 1,
         encoding: str | None = None, errors: str | None = None,
         newline: str | None = None) -> io.TextIOWrapper:
    ...


def open(file: _File, mode: str = "rb", *, level: int = 1, filter: str | None = None, threads: int = 1,
         encoding: str | None = None, errors: str | None = None,
         newline: str | None = None) -> HufflaneFile | io.TextIOWrapper:
    """Open a compressed file, by name or on a file object. With a "t" in `mode` it reads or writes text."""
    if "t" not in mode:
        if (encoding, errors, newline) != (None, None, None):
            raise ValueError("encoding, errors and newline are for text mode")
        return HufflaneFile(file, mode, level=level, filter=filter, threads=threads)
    if "b" in mode:
        raise ValueError(f"invalid mode: {mode!r}")
    io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)  # Refuses bad ones before a file is emptied.
    binary: Any = HufflaneFile(file, mode.replace("t", "", 1), level=level, filter=filter, threads=threads)
    return io.TextIOWrapper(binary, encoding, errors, newline)
