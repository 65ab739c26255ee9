"""The HDF5 filter. Importing this module lets h5py read and write datasets that use it."""
from operator import index
from pathlib import Path
from typing import Any

from ._native import LEVEL_MAX

__all__ = ["FILTER_ID", "PLUGIN_PATH", "options"]

FILTER_ID = 51270
"""From the range for private use. It is not registered with The HDF Group."""

PLUGIN_PATH = str(Path(__file__).parent)
"""The folder to name in HDF5_PLUGIN_PATH, for other programs."""


def options(level: int = 1) -> dict[str, Any]:
    """Keyword arguments for h5py's create_dataset()."""
    if not 1 <= index(level) <= LEVEL_MAX:
        raise ValueError(f"level must be from 1 to {LEVEL_MAX}")
    return {"compression": FILTER_ID, "compression_opts": (level,)}


def _register() -> None:
    if not any(Path(PLUGIN_PATH).glob("libh5hufflane*")):
        raise ImportError("hufflane was built without its HDF5 filter: install HDF5's headers (libhdf5-dev), "
                          "and build the package again")
    try:
        from h5py import h5pl
    except ImportError:
        return
    # HDF5 1.10 gives up its search at a folder that does not exist, as its default one often does not.
    h5pl.prepend(bytes(Path(PLUGIN_PATH)))


_register()
