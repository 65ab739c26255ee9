"""fsspec, and through it pandas and Dask."""
from pathlib import Path

import hufflane
from support import CHUNK, CODED, LARGE, Case, require

require("fsspec", "pandas", "dask")
import dask.bag  # noqa: E402
import dask.dataframe  # noqa: E402
import fsspec  # noqa: E402
import pandas  # noqa: E402

TABLE = pandas.DataFrame({"number": range(5000), "word": ["één", "twee"] * 2500})
CSV = TABLE.to_csv(index=False).encode()


class Fsspec(Case):
    def test_by_extension_and_by_name(self):
        for name, compression in ("a.hfl", "infer"), ("b", "hufflane"):
            with fsspec.open(name, "wb", compression=compression) as file:
                file.write(LARGE)
            self.assert_same(hufflane.decompress(Path(name).read_bytes()), LARGE)
            Path(name).write_bytes(CODED)
            with fsspec.open(name, compression=compression) as file:
                file.seek(2 * CHUNK)
                self.assert_same(file.read(), LARGE[2 * CHUNK:])

    def test_text_has_its_byte_order_mark(self):
        with fsspec.open("a.hfl", "wt", compression="infer", encoding="utf-16") as file:
            file.write("één")
        self.assertEqual(hufflane.decompress(Path("a.hfl").read_bytes()), "één".encode("utf-16"))

    def test_pandas_on_an_open_file(self):
        for opener in hufflane.open, lambda *arguments: fsspec.open(*arguments, compression="infer"):
            with opener("a.csv.hfl", "wb") as file:
                TABLE.to_csv(file, index=False)
            self.assert_same(hufflane.decompress(Path("a.csv.hfl").read_bytes()), CSV)
            with opener("a.csv.hfl", "rb") as file:
                pandas.testing.assert_frame_equal(pandas.read_csv(file), TABLE)

    def test_pandas_on_a_url(self):
        TABLE.to_csv("memory://a.csv.hfl", index=False, storage_options={"compression": "infer"})
        self.assert_same(hufflane.decompress(fsspec.filesystem("memory").cat("a.csv.hfl")), CSV)
        read = pandas.read_csv("memory://a.csv.hfl", storage_options={"compression": "infer"})
        pandas.testing.assert_frame_equal(read, TABLE)

    def test_closing_reaches_the_file_underneath(self):
        opened = fsspec.open("a.hfl", "wb", compression="infer")
        opened.open().close()
        self.assertEqual(Path("a.hfl").read_bytes(), hufflane.compress(b""))

    def test_dask(self):
        self.enterContext(dask.config.set(scheduler="threads"))
        parts = dask.dataframe.from_pandas(TABLE, npartitions=3)
        names = parts.to_csv("part-*.csv.hfl", compression="hufflane", index=False)
        self.assertTrue(CSV.startswith(hufflane.decompress(Path(names[0]).read_bytes())))
        read = dask.dataframe.read_csv("part-*.csv.hfl", blocksize=None).compute()
        pandas.testing.assert_frame_equal(read.reset_index(drop=True), TABLE)
        self.assertEqual(dask.bag.read_text(names, encoding="utf-8").count().compute(), len(TABLE) + 3)
