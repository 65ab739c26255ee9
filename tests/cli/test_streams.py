"""Pipes, threads, concatenation, and work beside other programs."""
import functools
import os
import resource
import subprocess
import unittest

from harness import (CHUNK, CORPUS_CAT, HUFFLANE, LARGE, SMALL, TIMEOUT, ProgramTest,
                     compressed, flipped, generated, needs, recipes_under)

ARCHIVE = compressed(LARGE)
THREADS = "-T0", "-T1", "-T2", "-T7"


class Streams(ProgramTest):
    def test_files_and_pipes_give_the_same_bytes_at_every_thread_count(self):
        self.write("a", LARGE)
        self.write("a.hfl", ARCHIVE)
        for threads in THREADS:
            self.assert_same(self.hufflane(threads, "-c", "a").stdout, ARCHIVE)
            self.assert_same(self.hufflane(threads, "--verify", input=LARGE).stdout, ARCHIVE)
            self.assert_same(self.hufflane(threads, "-dc", "a.hfl").stdout, LARGE)
            self.assert_same(self.hufflane(threads, "-d", input=ARCHIVE).stdout, LARGE)

    @unittest.skipIf(os.environ.get("SANITIZERS"), "sanitizers need a vast address space")
    def test_threads_give_way_to_a_limit_on_memory(self):
        """Threads get their stacks and buffers only as chunks arrive, so the archive needs many."""
        self.write("many.hfl", 16 * ARCHIVE)
        for kind in resource.RLIMIT_AS, resource.RLIMIT_DATA:
            limited = {"preexec_fn": functools.partial(resource.setrlimit, kind, (100 * CHUNK,) * 2)}
            self.assert_same(self.hufflane("-T256", input=LARGE, **limited).stdout, ARCHIVE)
            self.assert_same(self.hufflane("-dT256", input=ARCHIVE, **limited).stdout, LARGE)
            for threads in "-T16", "-T24", "-T256":
                self.hufflane("-t", threads, "many.hfl", **limited)

    def test_real_data(self):
        for name in "tale.txt", "weights.bf16", "speech.wav", "fireworks.jpeg":
            content = subprocess.check_output([CORPUS_CAT, name], stderr=subprocess.DEVNULL)
            self.assert_same(self.hufflane("-d", input=compressed(content)).stdout, content)

    def test_every_frame_is_decoded(self):
        parts = b"", SMALL, b"", b"", LARGE, b"x", b""
        joined = b"".join(map(compressed, parts))
        self.write("a.hfl", joined)
        for threads in THREADS:
            self.assert_same(self.hufflane(threads, "-dc", "a.hfl").stdout, b"".join(parts))
            self.assert_same(self.hufflane(threads, "-d", input=joined).stdout, b"".join(parts))

    def test_redirected_input_is_read_from_where_it_stands_to_its_end(self):
        self.write("a", b"header" + SMALL)
        with open("a", "rb", buffering=0) as source:
            source.read(len("header"))
            self.assert_same(self.hufflane(stdin=source).stdout, compressed(SMALL))
            self.assertEqual(source.read(), b"")

    def test_pipes_that_were_left_non_blocking(self):
        def unblock():
            os.set_blocking(0, False)
            os.set_blocking(1, False)

        self.assert_same(self.hufflane("-d", input=ARCHIVE, preexec_fn=unblock).stdout, LARGE)

    def test_force_passes_other_data_through(self):
        others = {"empty": b"", "short": b"ab", "text": LARGE, "gzip": b"\x1f\x8b\x08\0\0\0\0",
                  "png": b"\x89PNG" + bytes(44)}
        for name, content in {**others, "a.hfl": compressed(SMALL)}.items():
            self.write(name, content)
        self.assert_same(self.hufflane("-dcf", *others, "a.hfl").stdout, b"".join(others.values()) + SMALL)
        for content in others.values():
            self.assert_same(self.hufflane("-dcf", input=content).stdout, content)

    def test_force_hides_no_damage_and_copies_to_no_file(self):
        for damaged in ARCHIVE[:100], ARCHIVE[:3], flipped(ARCHIVE, 0), flipped(ARCHIVE, 3):
            self.assertEqual(self.hufflane("-dcf", input=damaged, status=1, says="offset").stdout, b"")
        self.write("text.hfl", SMALL)
        self.hufflane("-df", "--rm", "text.hfl", status=1, says="not .*hufflane")
        self.hufflane("-tf", "text.hfl", status=1, says="not .*hufflane")
        self.assert_files({"text.hfl": SMALL})


class OtherPrograms(ProgramTest):
    def test_tar_both_ways(self):
        self.write("tree/a", LARGE)
        self.write("tree/b", SMALL)
        for program in HUFFLANE, f"{HUFFLANE} -2 -T2 --filter=none --verify":
            for arguments in ["--remove-files", "-cf", "t.hfl", "tree"], ["-xf", "t.hfl"]:
                subprocess.run(["tar", "-I", program, *arguments], check=True, timeout=TIMEOUT)
                self.assertEqual(os.path.exists("tree"), "-xf" in arguments)
            self.hufflane("-t", "t.hfl")
            os.remove("t.hfl")
            self.assert_files({"tree/a": LARGE, "tree/b": SMALL})

    @needs("bsdtar")
    def test_bsdtar_both_ways(self):
        self.write("tree/a", SMALL)
        for program, arguments in (HUFFLANE, ["-cf", "t.hfl", "tree"]), (f"{HUFFLANE} -d", ["-xOf", "t.hfl"]):
            output = subprocess.check_output(["bsdtar", "--use-compress-program", program, *arguments],
                                             timeout=TIMEOUT)
        self.hufflane("-t", "t.hfl")
        self.assert_same(output, SMALL)


@needs("parallel")
class Shards(ProgramTest):
    """Runs the recipe of the manual, with small shards."""

    block = 1_500_000
    content = generated("float32", 4 * CHUNK)

    def run_recipe(self, content, second_shard="true"):
        """`second_shard` is shell code that runs before the program does."""
        (recipe,) = recipes_under("More than one machine")
        self.write("big", content)
        wrapper = f'#!/bin/sh\n[ "$PARALLEL_SEQ" != 2 ] || {second_shard}\nexec "{HUFFLANE}" "$@"\n'
        self.write("bin/hufflane", wrapper.encode())
        os.chmod("bin/hufflane", 0o755)
        environment = {**os.environ, "PARALLEL_HOME": os.getcwd(),
                       "PATH": os.path.abspath("bin") + os.pathsep + os.environ["PATH"]}
        return subprocess.run(["sh", "-c", recipe.replace("1G", str(self.block))], env=environment,
                              stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT).returncode

    def test_they_are_one_seekable_archive(self):
        self.assertEqual(self.run_recipe(self.content), 0)
        self.assertRegex(self.hufflane("-l", "big.hfl").stdout, rb" 4  big.hfl\n")
        self.assert_same(self.hufflane("-dc", "big.hfl").stdout, self.content)
        self.assert_same(self.hufflane("-d", f"--range={self.block - 50}:100", "big.hfl").stdout,
                         self.content[self.block - 50:self.block + 50])

    def test_a_shard_that_fails_or_falls_short_leaves_no_archive(self):
        for mishap in "exit 1", "{ cat > /dev/null; exit 0; }", "head -c 10 > /dev/null":
            self.assertNotEqual(self.run_recipe(self.content, mishap), 0)
            self.assertFalse(os.path.exists("big.hfl"))

    def test_empty_input(self):
        self.assertEqual(self.run_recipe(b""), 0)
        self.assertEqual(self.hufflane("-dc", "big.hfl").stdout, b"")
