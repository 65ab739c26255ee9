"""The keyword arguments that buffers, streams and files share."""
import mmap
import os
from operator import index
from pathlib import Path
from typing import NamedTuple, TypeAlias

from . import _native
from ._types import Buffer

Reference: TypeAlias = Buffer | str | os.PathLike[str]

DEFAULT_LEVEL = 3
NO_LIMIT = 2**64 - 1
_EXPONENT_MAX = 40


class Options(NamedTuple):
    """The fields of hfl_options, in the order in which to_options() in native/arguments.c takes them."""

    level: int
    threads: int
    filter: str | None
    layout: str | None
    window: int
    max_window: int
    max_output: int
    reference: Buffer | None  # It never changes.


def _window(name: str, size: int) -> int:
    """As for the program and for zstd, a small number is a power of two."""
    if not 0 < index(size) <= 1 << _EXPONENT_MAX:
        raise ValueError(f"{name} must be from 1 to 2**{_EXPONENT_MAX}")
    return 1 << index(size) if size <= _EXPONENT_MAX else index(size)


def _reference(patch_from: Reference | None) -> Buffer | None:
    if isinstance(patch_from, (str, os.PathLike)):
        return Path(patch_from).read_bytes()
    if isinstance(patch_from, mmap.mmap) and (view := memoryview(patch_from)).readonly:
        return view  # This keeps the mapping open.
    return None if patch_from is None else _native.frozen(patch_from)


def for_encoding(level: int, filter: str | None, layout: str | None, threads: int, long: bool | int,
                 patch_from: Reference | None) -> Options:
    if layout not in (None, "auto", "lanes", "depths"):
        raise ValueError('layout must be "auto", "lanes" or "depths"')
    window = _native.WINDOW_DEFAULT if long is True else _window("long", long) if long else 0
    return Options(level, threads, filter, layout, window, 0, 0, _reference(patch_from))


def for_decoding(patch_from: Reference | None, max_window: int | None, threads: int = 1,
                 max_output: int = NO_LIMIT) -> Options:
    limit = 0 if max_window is None else _window("max_window", max_window)
    return Options(1, threads, None, None, 0, limit, max_output, _reference(patch_from))
