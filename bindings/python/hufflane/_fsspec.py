"""The fsspec compression "hufflane", for files that end in .hfl."""
from typing import IO, Any

from ._file import FileForText


def _wrap(file: IO[bytes], mode: str = "rb", **options: Any) -> FileForText:
    wrapped = FileForText(file, mode, **options)  # fsspec does not say whether it will add a TextIOWrapper.
    # pandas closes only the outer file, and a remote file is not stored until it is closed.
    wrapped._owns_file = True
    return wrapped


def register() -> None:
    try:
        from fsspec.compression import register_compression
    except ImportError:
        return
    register_compression("hufflane", _wrap, "hfl", force=True)
