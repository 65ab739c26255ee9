"""A very fast Huffman codec that checks every byte, with an interface like that of the lzma module."""
from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _fsspec, _native
from ._buffers import compress, decompress, decompress_into
from ._codes import code_lengths
from ._errors import HufflaneError
from ._file import HufflaneFile, open
from ._streams import HufflaneCompressor, HufflaneDecompressor

__all__ = ["LEVEL_MAX", "HufflaneCompressor", "HufflaneDecompressor", "HufflaneError", "HufflaneFile",
           "code_lengths", "compress", "decompress", "decompress_into", "open"]
__version__ = _native.VERSION
LEVEL_MAX = _native.LEVEL_MAX

if _TYPE_CHECKING:
    from . import hdf5 as hdf5, numcodecs as numcodecs, zarr as zarr  # noqa: F401
else:
    def __getattr__(name: str) -> object:
        """The modules that import large packages are loaded on first use."""
        if name in ("hdf5", "numcodecs", "zarr"):
            return _import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

_fsspec.register()
