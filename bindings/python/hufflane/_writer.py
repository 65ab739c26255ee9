"""One frame on its way to a file. _io.py tells how interrupts are kept from losing any of it."""
import io
import select
from collections.abc import Callable
from functools import partial
from threading import RLock
from typing import Any

from . import _native
from ._io import call_and_keep, is_seekable, wait_for
from ._types import Buffer


class Writer:
    """After an interrupt the next call takes up what was left. After a failure of the file none does."""

    def __init__(self, file: Any, encoder: "_native.Encoder") -> None:
        self._file = file
        self._encoder = encoder
        self._lock = RLock()
        self._is_seekable = is_seekable(file)
        # Of an interrupted write to a buffered pipe, nothing tells how much has gone out.
        self._target = file.raw if type(file) is io.BufferedWriter and not self._is_seekable else file
        self._has_failed = False

        self._waiting: list[bytes] = []  # content that the encoder has not seen
        self._coded: list[bytes] = []
        self._counts: list[int | None] = []  # what each write has taken of _coded[0]

    @property
    def write_text(self) -> Callable[[Buffer], int]:
        """A write() for TextIOWrapper, which forgets its text first. This keeps it before bytecode runs."""
        return partial(_native.keep_then_write, self._waiting, self.write)

    def tell(self) -> int:
        with self._lock:
            self._check_sound()
            return _native.encoder_state(self._encoder)[0] + sum(map(len, self._waiting))

    def write(self, data: Buffer, step: int = _native.CONTINUE) -> int:
        with self._lock:
            self._check_sound()
            while self._waiting:
                try:
                    _native.encode(self._encoder, self._waiting[0], _native.CONTINUE, self._coded)
                finally:
                    del self._waiting[0]
            size = _native.encode(self._encoder, data, step, self._coded)
            if self._coded:
                self._send()
            return size

    def flush(self) -> None:
        with self._lock:
            self.write(b"", _native.FLUSH)
            try:
                if hasattr(self._target, "flush"):
                    self._target.flush()
            except Exception:
                self._has_failed = True
                raise

    def finish(self) -> None:
        """Ends the frame, unless a write has failed. It may be called again."""
        with self._lock:
            if not self._has_failed:
                if not _native.encoder_state(self._encoder)[1]:
                    self.write(b"", _native.FINISH)
                self._send()

    def _check_sound(self) -> None:
        if self._has_failed:
            raise OSError("an earlier write has failed, so the archive is incomplete")

    def _send(self) -> None:
        while self._coded:
            sent = sum(filter(None, self._counts))
            # From a raw file None means that it took nothing. Other file objects may just return no count.
            is_uncounted = None in self._counts and not isinstance(self._target, io.RawIOBase)
            if sent >= len(self._coded[0]) or is_uncounted:
                self._coded, self._counts = self._coded[1:], []
            else:
                self._send_some(self._coded[0][sent:])

    def _send_some(self, coded: bytes) -> None:
        known = len(self._counts)
        start = self._file.tell() if self._is_seekable else None
        try:
            if known and not self._counts[-1]:
                wait_for(self._target, select.POLLOUT)
            if self._target is not self._file:
                self._file.flush()
            call_and_keep(self._counts, self._target.write, coded)
        except BlockingIOError as error:
            self._counts.append(getattr(error, "characters_written", 0))
        except BaseException as error:
            if len(self._counts) == known:
                self._account_for(error, start)
            raise

    def _account_for(self, error: BaseException, start: int | None) -> None:
        """Notes how much a write that raised `error` has taken, or else that the archive is lost."""
        self._has_failed = True
        if isinstance(error, Exception):
            return
        if start is not None and (taken := self._file.tell() - start):
            self._counts.append(taken)
        self._has_failed = start is None and not isinstance(self._target, io.RawIOBase)
