"""The HDF5 filter. Importing this module lets h5py read and write datasets that use it."""
from operator import index
from pathlib import Path
from typing import Any

from . import compress

__all__ = ["FILTER_ID", "PLUGIN_PATH", "options"]

FILTER_ID = 51270
"""From the range for private use. It is not registered with The HDF Group."""

PLUGIN_PATH = str(Path(__file__).parent)
"""The folder to name in HDF5_PLUGIN_PATH, for other programs."""

_FILLED_IN_BY_THE_FILTER = (0, 0, 0)
_NAME_SIZE_MAX = 48


def options(level: int = 1, *, filter: str | None = None) -> dict[str, Any]:
    """Keyword arguments for h5py's create_dataset(). `level` and `filter` are those of compress()."""
    compress(b"", level, filter=filter)  # Refuses bad ones.
    name = (filter or "").encode()
    if len(name) > _NAME_SIZE_MAX:
        raise ValueError(f"HDF5 has room for a filter's name of up to {_NAME_SIZE_MAX} bytes")
    words = [int.from_bytes(name[start:start + 4], "little") for start in range(0, len(name), 4)]
    return {"compression": FILTER_ID, "compression_opts": (index(level), *_FILLED_IN_BY_THE_FILTER, *words)}


def _register() -> None:
    if not any(Path(PLUGIN_PATH).glob("libh5hufflane*")):
        raise ImportError("hufflane was built without its HDF5 filter: install HDF5's headers (libhdf5-dev), "
                          "and build the package again")
    try:
        from h5py import h5pl, h5z
    except ImportError:
        return
    # HDF5 1.10 gives up its search at a folder that does not exist, as its default one often does not.
    h5pl.prepend(bytes(Path(PLUGIN_PATH)))
    # This loads the filter. Later, netCDF-C might have replaced the path.
    h5z.filter_avail(FILTER_ID)


_register()
