"""The long window, patches and the reader's limit, through every call that takes them; and the layout."""
import gc
import io
import mmap
from pathlib import Path

import hufflane
from support import CHUNK, LARGE, Case, corpus, program

OLD = corpus("uniform", 700000) + bytes(CHUNK)
NEW = OLD[:5000] + b"an edit" + OLD[5000:]


def streamed(data, **options):
    compressor = hufflane.HufflaneCompressor(1, **options)
    return compressor.compress(data) + compressor.flush()


def written(data, **options):
    target = io.BytesIO()
    with hufflane.open(target, "wb", level=1, **options) as file:
        file.write(data)
    return target.getvalue()


def into(coded, **options):
    out = bytearray(4 * CHUNK)
    return out[:hufflane.decompress_into(coded, out, **options)]


def sought(coded, **options):
    file = hufflane.open(io.BytesIO(coded), **options)
    file.seek(CHUNK + 5)
    rest = file.read()
    file.seek(0)
    return file.read(CHUNK + 5) + rest


WRITERS = [lambda data, **options: hufflane.compress(data, 1, **options),
           lambda data, **options: hufflane.compress(bytearray(data), 1, **options), streamed, written]
READERS = [hufflane.decompress, into, sought,
           lambda coded, **options: hufflane.HufflaneDecompressor(**options).decompress(coded),
           lambda coded, **options: hufflane.open(io.BytesIO(coded), **options).read()]


class Versions(Case):
    def assert_written_alike(self, content, **options):
        coded, *others = (write(content, threads=count, **options) for write in WRITERS for count in (1, 2))
        self.assertTrue(all(other == coded for other in others))
        return coded

    def test_long(self):
        coded = self.assert_written_alike(OLD + NEW, long=True)
        self.assertLess(len(coded), 0.6 * len(hufflane.compress(OLD + NEW, 1)))
        for size in 27, 128 << 20:
            self.assert_same(hufflane.compress(OLD + NEW, 1, long=size), coded)
        for read in READERS:
            self.assert_same(read(coded), OLD + NEW)

    def test_a_window_above_the_limit_names_the_option(self):
        for long, less, enough in (28, None, 28), (22, 21, 4 << 20):
            coded = hufflane.compress(OLD + NEW, 1, long=long)
            for read in READERS:
                self.assertRaisesRegex(hufflane.HufflaneError, "max_window", read, coded, max_window=less)
                self.assert_same(read(coded, max_window=enough), OLD + NEW)

    def test_a_patch(self):
        patch = self.assert_written_alike(NEW, patch_from=OLD)
        self.assertLess(len(patch), 1000)
        for read in READERS:
            self.assert_same(read(patch, patch_from=OLD), NEW)
            self.assertRaisesRegex(hufflane.HufflaneError, "is a patch: .*patch_from", read, patch)
            self.assertRaisesRegex(hufflane.HufflaneError, "patch_from is not", read, patch, patch_from=NEW)

    def test_a_reference_is_a_path_a_mapping_or_a_buffer(self):
        Path("old").write_bytes(OLD)
        with open("old", "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
            for reference in "old", Path("old"), mapped, memoryview(OLD).cast("I"):
                self.assertEqual(streamed(NEW, patch_from=reference), streamed(NEW, patch_from=OLD))
            compressor = hufflane.HufflaneCompressor(patch_from=mapped)
            self.assertRaises(BufferError, mapped.close)
            del compressor
        self.assertRaisesRegex(ValueError, "replace", hufflane.open, "./old", "wb", patch_from="old")
        self.assert_same(Path("old").read_bytes(), OLD)

    def test_a_reference_may_change_once_it_is_given(self):
        reference = bytearray(OLD)
        compressor = hufflane.HufflaneCompressor(patch_from=reference)
        decompressor = hufflane.HufflaneDecompressor(patch_from=reference)
        reference.clear()
        gc.collect()
        self.assert_same(decompressor.decompress(compressor.compress(NEW) + compressor.flush()), NEW)

    def test_layout(self):
        for layout in "lanes", "depths":
            coded = self.assert_written_alike(LARGE[:99999], layout=layout)
            self.assert_same(coded, program("-1", f"--layout={layout}", input=LARGE[:99999]))

    def test_bad_options(self):
        for name, value in ("long", -1), ("long", 2**40 + 1), ("layout", "rows"):
            self.assertRaisesRegex(ValueError, name, hufflane.compress, b"", **{name: value})
        self.assertRaisesRegex(ValueError, "max_window", hufflane.decompress, b"", max_window=0)
        self.assertRaises(TypeError, hufflane.compress, b"", patch_from=3)
