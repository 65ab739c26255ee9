"""Interrupts, files that take little or fail, and buffers that change during a call."""
import contextlib
import io
import os
import random
import signal
import sys
import threading
import time
from pathlib import Path

import hufflane
from support import CHUNK, CODED, LARGE, SMALL, Case, corpus, pieces

PACKAGE = os.path.dirname(hufflane.__file__)


@contextlib.contextmanager
def interrupt_at(number):
    """Raises KeyboardInterrupt at that one of the package's calls, and of its returns from C code.

    These are the places where a signal's handler can run. The list that it gives is empty until then.
    """
    raised, places = [], iter(range(sys.maxsize))

    def profile(frame, event, _):
        if event in ("call", "c_return") and frame.f_code.co_filename.startswith(PACKAGE):
            if frame.f_code.co_name != "close" and next(places) == number:
                raised.append(number)
                raise KeyboardInterrupt

    with contextlib.suppress(KeyboardInterrupt):
        sys.setprofile(profile)
        try:
            yield raised
        finally:
            sys.setprofile(None)


class Halving(io.BytesIO):
    def write(self, data):
        return super().write(data[:max(len(data) // 2, 1000)])


class Failing(io.BytesIO):
    """Its first write takes a part, and raises."""

    def __init__(self, error, is_seekable=True):
        self.errors, self.seekable = [error], lambda: is_seekable

    def write(self, data):
        if self.errors:
            super().write(data[:100])
            raise self.errors.pop()
        return super().write(data)


class Interrupts(Case):
    def at_every_place(self, scenario):
        for number in range(sys.maxsize):
            if not scenario(interrupt_at(number)):
                break
        self.assertGreater(number, 3)

    def test_a_file_keeps_all_that_it_accepted(self):
        for mode, records in ("wb", pieces(LARGE[:20000], 5000)), ("wt", pieces(LARGE[:20000].hex(), 5000)):
            def scenario(interrupt):
                target, accepted = Halving(), 0
                file = hufflane.open(target, mode, level=1)
                with interrupt as raised, file:
                    for number, record in enumerate(records):
                        accepted += file.write(record)
                        if number == 2:
                            file.flush()
                content = hufflane.decompress(target.getvalue())
                whole = records[0][:0].join(records)
                self.assertGreaterEqual(len(content), accepted)
                self.assertTrue(whole.startswith(content.decode() if mode == "wt" else content))
                return raised
            self.at_every_place(scenario)

    def test_a_compressor_keeps_its_output(self):
        def scenario(interrupt):
            compressor, parts = hufflane.HufflaneCompressor(1), []
            with interrupt as raised:
                for piece in pieces(SMALL, 2000):
                    parts += [compressor.compress(piece)]
                    parts += [compressor.flush(finish=False)]
            self.assertTrue(SMALL.startswith(hufflane.decompress(b"".join(parts) + compressor.flush())))
            return raised
        self.at_every_place(scenario)

    def test_reading_goes_on_from_where_tell_says(self):
        content = LARGE[:150000]
        coded = hufflane.compress(content, 1)

        def scenario(interrupt):
            file = hufflane.open(io.BytesIO(coded))
            with interrupt as raised:
                file.read(70000), file.read(10), file.seek(5), file.read(10)
            position = file.tell()
            self.assert_same(file.read(), content[position:])
            return raised
        self.at_every_place(scenario)

    def test_a_decompressor_that_has_lost_content_says_so(self):
        coded = hufflane.compress(SMALL)

        def scenario(interrupt):
            decompressor, start = hufflane.HufflaneDecompressor(), b""
            decompressor.decompress(coded, 0)
            with interrupt as raised:
                start = decompressor.decompress(b"", 10)
            try:
                self.assertEqual(start + decompressor.decompress(b""), SMALL)
            except ValueError as error:
                self.assertIn("interrupted", str(error))
            return raised
        self.at_every_place(scenario)

    def test_within_the_write_of_the_file_underneath(self):
        target = Failing(KeyboardInterrupt())
        with self.assertRaises(KeyboardInterrupt), hufflane.open(target, "w", level=1) as file:
            file.write(LARGE)
        self.assert_same(target.getvalue(), CODED)

    def test_a_signal_while_a_pipe_is_full(self):
        handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGALRM, handler)
        source, sink = map(open, os.pipe(), ("rb", "wb"))
        arrived = []
        reader = threading.Thread(target=lambda: arrived.append(source.read()))
        with source:
            with sink, hufflane.open(sink, "w", level=1) as file:
                signal.setitimer(signal.ITIMER_REAL, 0.2)
                self.assertRaises(KeyboardInterrupt, file.write, LARGE)
                reader.start()
            reader.join()
        self.assert_same(arrived[0], CODED)


class Failures(Case):
    def test_after_a_failed_write_every_call_but_close_raises(self):
        for target, error in ((Failing(OSError("no space")), OSError),
                              (Failing(KeyboardInterrupt(), is_seekable=False), KeyboardInterrupt)):
            file = hufflane.open(target, "w", level=1)
            self.assertRaises(error, file.write, LARGE)
            for call in lambda: file.write(b""), file.flush, file.tell:
                self.assertRaisesRegex(OSError, "earlier write", call)
            file.close()
            self.assertEqual(target.getvalue(), CODED[:100])

    def test_a_bad_argument_is_no_failure(self):
        with hufflane.open("a", "w") as file:
            self.assertRaises(TypeError, file.write, "text")
            file.write(SMALL)
        self.assertEqual(hufflane.decompress(Path("a").read_bytes()), SMALL)

    def test_a_non_blocking_pipe_is_waited_for(self):
        for buffering in 0, -1:
            ends = os.pipe()
            for end in ends:
                os.set_blocking(end, False)
            arrived = []
            with open(ends[0], "rb", buffering=0) as source:
                reader = threading.Timer(0.05, lambda: arrived.append(hufflane.open(source).read()))
                reader.start()
                with open(ends[1], "wb", buffering) as sink, hufflane.open(sink, "w", level=1) as file:
                    file.write(LARGE)
                reader.join()
            self.assert_same(arrived[0], LARGE)

    def test_a_file_that_takes_nothing(self):
        class Full(io.RawIOBase):
            def write(self, data):
                return None

        with hufflane.open(Full(), "w", level=1) as file:
            self.assertRaisesRegex(OSError, "not ready", file.write, LARGE)


class ChangingBuffers(Case):
    @contextlib.contextmanager
    def changing(self, states):
        live, stop = bytearray(states[0]), threading.Event()

        def change():
            while not stop.is_set():
                memoryview(live)[:] = random.choice(states)
                time.sleep(0.0001)

        thread = threading.Thread(target=change)
        thread.start()
        try:
            yield live
        finally:
            stop.set()
            thread.join()

    def test_what_is_written_decodes(self):
        def streamed(data, level, threads):
            compressor = hufflane.HufflaneCompressor(level, threads=threads)
            return compressor.compress(data) + compressor.flush()

        for level, size in (1, 2 * CHUNK), (3, 20000), (3, 300000), (10, 100000):
            with self.changing([LARGE[:size], corpus("uniform", size), bytes(size)]) as live:
                for call in hufflane.compress, streamed:
                    for data, threads in [(live, 1), (live, 2), (memoryview(live).toreadonly(), 1)] * 2:
                        self.assertEqual(len(hufflane.decompress(call(data, level, threads=threads))), size)

    def test_a_large_archive_that_may_change_is_read_by_copies(self):
        content = corpus("uniform", CHUNK) * 17
        coded, out = bytearray(hufflane.compress(content, 1)), bytearray(len(content))
        self.assertEqual(hufflane.decompress_into(coded, out), len(content))
        self.assert_same(out, content)
        self.assertRaisesRegex(ValueError, "too small", hufflane.decompress_into, coded, memoryview(out)[1:])
