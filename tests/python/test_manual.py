"""The examples of docs/python.md run."""
import os
import re
import sys
from pathlib import Path

from support import ROOT, Case, require, run

require("dask", "h5py", "pandas", "zarr", files=[Path(os.environ["PLUGIN_FOLDER"], "libh5hufflane.so")])


class Manual(Case):
    def test_examples(self):
        page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
        for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
            run(sys.executable, "-B", "-c", example)
        self.assertEqual(sorted(os.listdir()), ["grid.h5", "grid.zarr", "notes.txt.hfl", "part-0.csv.hfl",
                                                "part-1.csv.hfl", "table.csv.hfl"])
