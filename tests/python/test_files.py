"""open and HufflaneFile."""
import io
import os
import random
import tarfile
from pathlib import Path

import hufflane
from support import (CORRUPT, CHUNK, CODED, LARGE, SMALL, STARTS, TRAILING_DATA, TRUNCATED, Case, flipped,
                     pieces, program)


def opened(data):
    return hufflane.open(io.BytesIO(data))


class Counting(io.BytesIO):
    total = 0

    def read(self, size):
        data = super().read(size)
        self.total += len(data)
        return data


class Stuttering(io.BytesIO):
    def read(self, size):
        return super().read(min(size, 999))

    def write(self, data):
        return super().write(data[:99999])


class Writing(Case):
    def test_names(self):
        for name in "a.hfl", b"b.hfl", Path("c.hfl"):
            with hufflane.open(filename=name, mode="wb", level=1) as file:
                self.assertEqual(sum(map(file.write, pieces(LARGE, 300000))), len(LARGE))
                self.assertEqual(file.tell(), len(LARGE))
            self.assert_same(Path(os.fsdecode(name)).read_bytes(), CODED)
            with hufflane.open(name) as file:
                self.assert_same(file.read(), LARGE)

    def test_modes(self):
        for mode in "x", "ab":
            with hufflane.open("a", mode, level=3) as file:
                self.assertEqual(file.write(memoryview(SMALL).cast("I")), len(SMALL))
        self.assertEqual(Path("a").read_bytes(), 2 * hufflane.compress(SMALL, 3))
        self.assertRaises(FileExistsError, hufflane.open, "a", "xb")

    def test_bad_arguments_leave_a_file_alone(self):
        Path("a").write_bytes(SMALL)
        for mode, options in (("w+", {}), ("wbt", {}), ("wtt", {}), ("w", {"level": 99}),
                              ("w", {"filter": "unheard-of"}), ("wb", {"encoding": "utf-8"})):
            self.assertRaises(ValueError, hufflane.open, "a", mode, **options)
        self.assertRaises(LookupError, hufflane.open, "a", "wt", encoding="unheard-of")
        self.assertEqual(Path("a").read_bytes(), SMALL)
        self.assertRaises(TypeError, hufflane.open, 1.5)

    def test_a_file_object_stays_open_and_may_take_parts(self):
        target = Stuttering()
        with hufflane.open(target, "w", level=1) as file:
            file.write(LARGE)
        self.assert_same(target.getvalue(), CODED)

    def test_flush(self):
        with hufflane.open("a", "w") as file:
            file.write(b"so far")
            file.flush()
            self.assertEqual(hufflane.HufflaneDecompressor().decompress(Path("a").read_bytes()), b"so far")

    def test_a_full_disk_is_an_error(self):
        file = hufflane.open("/dev/full", "w")
        file.write(SMALL)
        self.assertRaises(OSError, file.close)
        self.assertTrue(file.closed)

    def test_text(self):
        with hufflane.open("a", "wt", encoding="utf-16-le", newline="\r\n") as file:
            file.write("één\ntwee\n")
        self.assertEqual(program("-dc", "a", input=b""), "één\r\ntwee\r\n".encode("utf-16-le"))
        with hufflane.open("a", "rt", encoding="utf-16-le") as file:
            self.assertEqual(file.readline(), "één\n")
            second = file.tell()
            self.assertEqual(list(file), ["twee\n"])
            file.seek(second)
            self.assertEqual(file.read(), "twee\n")

    def test_text_has_one_byte_order_mark(self):
        for encoding in "utf-16", "utf-32", "utf-8-sig":
            for texts in ["caf\xe9\n"], ["one", "two"], ["", "", "late"]:
                for number, text in enumerate(texts):
                    with hufflane.open("a", "at" if number else "wt", encoding=encoding) as file:
                        file.writelines(text)
                self.assertEqual(hufflane.decompress(Path("a").read_bytes()), "".join(texts).encode(encoding))

    def test_the_buffer_of_a_text_file(self):
        with hufflane.open("a", "wt", encoding="ascii") as file:
            self.assertEqual((file.buffer.write(b"one"), file.buffer.write(bytearray(b"three"))), (3, 5))
        self.assertEqual(hufflane.decompress(Path("a").read_bytes()), b"onethree")

    def test_nothing_is_appended_where_no_reader_would_get(self):
        for start in CODED[:-1], CODED[:9000], CODED + bytes(-len(CODED) % 512), SMALL, b"x":
            Path("a").write_bytes(start)
            self.assertRaisesRegex(ValueError, "cannot append", hufflane.open, "a", "ab")
            self.assert_same(Path("a").read_bytes(), start)

    def test_there_is_no_descriptor(self):
        for mode in "wb", "rb", "rt":
            with hufflane.open("a", mode) as file:
                self.assertRaises(io.UnsupportedOperation, file.fileno)

    def test_wrong_direction_and_closed_files(self):
        writer, reader = hufflane.open(io.BytesIO(), "w"), opened(CODED)
        self.assertEqual([(f.readable(), f.writable(), f.seekable()) for f in (writer, reader)],
                         [(False, True, False), (True, False, True)])
        for call in writer.read, lambda: writer.seek(0), lambda: reader.write(b""):
            self.assertRaises(io.UnsupportedOperation, call)
        for file in writer, reader, reader:
            file.close()
        for call in reader.read, reader.tell, writer.flush, lambda: writer.write(b""):
            self.assertRaisesRegex(ValueError, "closed", call)


class Reading(Case):
    def test_every_way_to_read(self):
        file, room = opened(CODED), bytearray(2 * CHUNK)
        self.assertEqual(file.peek()[:1], LARGE[:1])
        parts = [file.read(0), file.read(10), file.readline(), file.read1(), next(file)]
        self.assertEqual(file.readinto(room), len(room))
        self.assert_same(b"".join([*parts, room, *file.readlines()]), LARGE)
        self.assertEqual((file.read(), file.tell()), (b"", len(LARGE)))

    def test_a_source_that_gives_little_at_a_time(self):
        file = hufflane.open(Stuttering(CODED + hufflane.compress(b"") + hufflane.compress(SMALL)))
        self.assert_same(file.read(), LARGE + SMALL)
        file.seek(CHUNK)
        self.assert_same(file.read(), LARGE[CHUNK:] + SMALL)

    def test_a_pipe_gives_what_has_arrived(self):
        ends = os.pipe()
        with open(ends[0], "rb") as source, open(ends[1], "wb") as sink, hufflane.open(source) as reader:
            with hufflane.open(sink, "w") as writer:
                writer.write(b"a line\n")
                writer.flush()
                self.assertEqual(reader.readline(), b"a line\n")
            self.assertRaises(io.UnsupportedOperation, reader.seek, 0)
            sink.close()
            self.assertEqual(reader.read(), b"")

    def test_what_comes_before_damage_is_read(self):
        for data, status, intact in ((flipped(CODED, STARTS[2] + 9000), CORRUPT, 2 * CHUNK),
                                     (CODED[:STARTS[1] + 5], TRUNCATED, CHUNK), (b"", TRUNCATED, 0),
                                     (CODED + SMALL, TRAILING_DATA, len(LARGE))):
            file = opened(data)
            self.assert_same(file.read(intact), LARGE[:intact])
            for _ in range(2):
                self.assert_damage(status, file.read, 1)
            self.assert_damage(status, opened(data).read)


class Seeking(Case):
    def test_anywhere_in_an_archive_that_follows_other_data(self):
        content, source = SMALL + LARGE, io.BytesIO(b"prefix" + hufflane.compress(SMALL) + CODED)
        source.seek(len(b"prefix"))
        file, generator = hufflane.open(source), random.Random(1)
        for _ in range(200):
            offset, size = generator.randrange(len(content)), 4**generator.randrange(11)
            whence = generator.randrange(3)
            self.assertEqual(file.seek(offset - (0, file.tell(), len(content))[whence], whence), offset)
            self.assert_same(file.read(size), content[offset:offset + size])

    def test_the_ends(self):
        file = opened(CODED)
        self.assertEqual((file.seek(2**40), file.read(1)), (len(LARGE), b""))
        self.assertEqual((file.seek(-2**40, os.SEEK_END), file.read(3)), (0, LARGE[:3]))
        self.assertEqual(opened(hufflane.compress(b"")).seek(0, os.SEEK_END), 0)

    def test_it_reads_one_chunk_once(self):
        source = Counting(CODED * 10)
        file = hufflane.open(source)
        file.seek(7 * len(LARGE) + CHUNK)
        self.assert_same(b"".join(file.read(4096) for _ in range(200)), LARGE[CHUNK:][:200 * 4096])
        self.assertLess(source.total, STARTS[2] - STARTS[1] + 10000)

    def test_small_reads_near_the_end_of_a_chunk_decode_it_once(self):
        for end in CHUNK, 3 * CHUNK, len(LARGE):
            source = Counting(CODED)
            file = hufflane.open(source)
            for offset in end - 1, *range(end - 100, end - 5000, -100):
                file.seek(offset)
                self.assertEqual(file.read(1), LARGE[offset:offset + 1])
            self.assertLess(source.total, 1.2 * STARTS[1])

    def test_damage_affects_only_its_chunk(self):
        file = opened(flipped(CODED, STARTS[1] + 9000))
        for offset in CHUNK - 10, 2 * CHUNK:
            file.seek(offset)
            self.assertEqual(file.read(10), LARGE[offset:][:10])
        file.seek(CHUNK - 10)
        self.assertEqual(self.assert_damage(CORRUPT, file.read, 11).offset, STARTS[1])

    def test_in_a_truncated_file(self):
        source = Counting(CODED[:STARTS[3] + 5])
        file = hufflane.open(source)
        for offset in range(0, 3 * CHUNK - 10, 100000):
            self.assertEqual((file.seek(offset), file.read(10)), (offset, LARGE[offset:][:10]))
        self.assertLess(source.total, 1.1 * len(CODED))
        self.assert_damage(TRUNCATED, file.seek, 0, os.SEEK_END)
        file.seek(3 * CHUNK + 1)
        self.assert_damage(TRUNCATED, file.read, 1)
        self.assertEqual((file.seek(7), file.read(10)), (7, LARGE[7:17]))

    def test_an_error_of_the_source_comes_through(self):
        source = Counting(CODED)
        file = hufflane.open(source)
        file.seek(CHUNK)
        source.total = None
        self.assertRaises(TypeError, file.read, 1)
        source.seek(0)
        self.assertRaises(TypeError, hufflane.open(source).seek, 0, os.SEEK_END)

    def test_tarfile(self):
        Path("small").write_bytes(SMALL)
        Path("large").write_bytes(LARGE)
        with hufflane.open("a", "w") as file, tarfile.open(fileobj=file, mode="w") as tar:
            tar.add("large")
            tar.add("small")
        with hufflane.open("a") as file, tarfile.open(fileobj=file) as tar:
            self.assertEqual(tar.extractfile("small").read(), SMALL)
            self.assert_same(tar.extractfile("large").read(), LARGE)
