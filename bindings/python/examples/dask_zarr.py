"""dask_zarr.py FOLDER: worker processes write a Zarr array with the hufflane codec, and read it back.

Nothing imports hufflane by name. The array's metadata names the codec, and each process finds it through the
installed package's entry point. So for a cluster of many machines, install the package on each, give Client()
the scheduler's address, and choose a store that all of them can reach.
"""
import logging
import sys
from pathlib import Path
from typing import Any

import dask.array
import numcodecs
import numpy
import zarr
from distributed import Client, Nanny, Scheduler, SpecCluster

SHAPE = (2048, 1024)
CHUNKS = (256, 1024)

# LocalCluster would open its HTTP ports to the network, even with no dashboard.
ON_LOOPBACK: dict[str, Any] = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}


def main(folder: str) -> None:
    scheduler = {"cls": Scheduler, "options": {"port": 0, **ON_LOOPBACK}}
    worker = {"cls": Nanny, "options": {"nthreads": 1, "silence_logs": logging.WARNING, **ON_LOOPBACK}}
    cluster = SpecCluster({0: worker, 1: worker}, scheduler, silence_logs=logging.WARNING)
    with cluster, Client(cluster) as client:
        client.wait_for_workers(2)
        steps = dask.array.random.RandomState(1).randint(-20, 21, SHAPE, chunks=CHUNKS)
        sensors = steps.cumsum(axis=1).astype(numpy.int32)

        if zarr.__version__.startswith("2."):
            sensors.to_zarr(folder, compressor=numcodecs.get_codec({"id": "hufflane", "level": 1}))
        else:
            sensors.to_zarr(folder, compressors={"name": "hufflane", "configuration": {"level": 1}})
        if not (dask.array.from_zarr(folder) == sensors).all().compute():
            sys.exit("the array that was read differs from the one that was written")
        workers = len(client.nthreads())

    stored = sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file())
    print(f"{workers} workers wrote and read {sensors.nbytes} bytes, which are stored in {stored}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
