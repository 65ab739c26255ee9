"""Compressed files."""
import builtins
import io
import os
import shutil
from threading import RLock
from typing import IO, Any, Literal, TypeAlias, overload

from . import _native
from ._io import is_seekable
from ._options import DEFAULT_LEVEL, Reference, for_decoding, for_encoding
from ._reader import Reader
from ._types import Buffer
from ._writer import Writer

_Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
_File: TypeAlias = _Path | IO[bytes] | io.IOBase
_BinaryMode = Literal["r", "rb", "w", "wb", "x", "xb", "a", "ab"]
_TextMode = Literal["rt", "wt", "xt", "at"]

_BUFFER_SIZE = 1 << 16
_PIECE_SIZE = 1 << 20
# A frame ends with the size of its last record, which like any record starts with these bytes.
_FOOTER_SIZE = 4
_MAGIC = b"\x89HFL"


class HufflaneFile(io.BufferedIOBase):
    """A compressed file in binary mode, by name or on a file object, which it then leaves open.

    Mode "a" adds a frame. The options are those of compress() or decompress(); only writing uses `threads`.
    It has no fileno(), since whoever read or wrote through that would bypass the codec.
    """

    def __init__(self, filename: _File, mode: str = "r", *, level: int = DEFAULT_LEVEL,
                 filter: str | None = None, layout: str | None = None, threads: int = 1,
                 long: bool | int = False, patch_from: Reference | None = None,
                 max_window: int | None = None) -> None:
        self._lock = RLock()
        self._reader: io.BufferedReader | None = None
        self._writer: Writer | None = None
        self._owns_file = False
        if mode not in ("r", "rb", "w", "wb", "x", "xb", "a", "ab"):
            raise ValueError(f"invalid mode: {mode!r}")
        self.mode = "rb" if "r" in mode else "wb"
        # Bad options must fail before an existing file is emptied.
        options = (for_decoding(patch_from, max_window) if "r" in mode
                   else for_encoding(level, filter, layout, threads, long, patch_from))
        encoder = None if "r" in mode else _native.new_encoder(options)

        self._file: Any = filename
        if isinstance(filename, (str, bytes, os.PathLike)):
            if encoder is not None and _is_same_file(filename, patch_from):
                raise ValueError("the archive would replace the version that it is a patch on")
            if "a" in mode:
                _check_end(filename)
            self._file = builtins.open(filename, mode[0] + "b", buffering=-1 if encoder is None else 0)
            self._owns_file = True
        elif not hasattr(filename, "read" if encoder is None else "write"):
            raise TypeError("filename must be a path or a binary file object")
        if encoder is None:
            self._reader = io.BufferedReader(Reader(self._file, options), _BUFFER_SIZE)
        else:
            self._writer = Writer(self._file, encoder)
        self._follows_content = "a" in mode and is_seekable(self._file) and self._file.tell() != 0

    @property
    def name(self) -> Any:
        return self._file.name

    def readable(self) -> bool:
        self._check_open()
        return self._reader is not None

    def writable(self) -> bool:
        return not self.readable()

    def seekable(self) -> bool:
        return self.readable() and self._reading().seekable()

    def tell(self) -> int:
        with self._lock:
            return self._reading().tell() if self.readable() else self._writing().tell()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Move within the content. If the index is there, a place outside it becomes the nearest end."""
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
        return self._writing().write(data)

    def flush(self) -> None:
        """End the chunk, so that all that was written so far can be read back from the file."""
        with self._lock:
            self._check_open()
            if self._writer is not None:
                self._writer.flush()

    def close(self) -> None:
        with self._lock:
            try:
                if self._writer is not None:
                    self._writer.finish()
                if self._reader is not None:
                    self._reader.close()
            except BaseException:
                if self._writer is not None:  # One interrupt does not cost the end of the frame.
                    self._writer.finish()
                raise
            finally:
                self._writer = self._reader = None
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

    def _writing(self) -> Writer:
        if (writer := self._writer) is None:
            self._check_open()
            raise io.UnsupportedOperation("file not open for writing")
        return writer


class FileForText(HufflaneFile):
    """TextIOWrapper writes a byte order mark only to a file that can seek, and stands at 0."""

    def seekable(self) -> bool:
        return self.writable() or super().seekable()

    def tell(self) -> int:
        return super().tell() + self._follows_content


def _is_same_file(name: _Path, other: object) -> bool:
    return isinstance(other, (str, os.PathLike)) and os.path.exists(name) and os.path.samefile(name, other)


def _check_end(name: _Path) -> None:
    """No reader would get to a frame that follows a cut, padding or other data."""
    if not os.path.isfile(name) or not os.access(name, os.R_OK):
        return
    with builtins.open(name, "rb") as file:
        size = file.seek(0, io.SEEK_END)
        file.seek(max(size - _FOOTER_SIZE, 0))
        start = size - int.from_bytes(file.read(), "little")
        if size != 0 and (start < 0 or os.pread(file.fileno(), len(_MAGIC), start) != _MAGIC):
            raise ValueError(f"cannot append to {os.fsdecode(name)!r}, which does not end with a whole frame")


@overload
def open(filename: _File, mode: _BinaryMode = "rb", **options: Any) -> HufflaneFile:
    ...


@overload
def open(filename: _File, mode: _TextMode, *, encoding: str | None = None, errors: str | None = None,
         newline: str | None = None, **options: Any) -> io.TextIOWrapper:
    ...


def open(filename: _File, mode: str = "rb", *, encoding: str | None = None, errors: str | None = None,
         newline: str | None = None, **options: Any) -> HufflaneFile | io.TextIOWrapper:
    """Open a compressed file, by name or on a file object. With a "t" in `mode` it reads or writes text.

    The options, such as level=3, are those of HufflaneFile.
    """
    if "t" not in mode:
        if (encoding, errors, newline) != (None, None, None):
            raise ValueError("encoding, errors and newline are for text mode")
        return HufflaneFile(filename, mode, **options)
    if "b" in mode:
        raise ValueError(f"invalid mode: {mode!r}")
    io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)  # Refuses bad ones before a file is emptied.
    binary: Any = FileForText(filename, mode.replace("t", "", 1), **options)
    text = io.TextIOWrapper(binary, encoding, errors, newline)
    if binary.writable():
        binary.write = binary._writing().write_text
        text.write("")  # The byte order mark, which text that is appended later counts on.
    return text
