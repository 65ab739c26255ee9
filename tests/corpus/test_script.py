"""scripts/corpus, against a local folder and a server on the loopback interface."""
import functools
import gzip
import hashlib
import http.server
import os
import shutil
import subprocess
import tempfile
import threading
import unittest
import zipfile
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/corpus"
SERVED = bytes(range(256)) * 3 + b"\r\n\n\0"
# The name, content, source and derivation of each file.
FILES = [
    ("plain", SERVED, "served", "-"),
    ("unpacked", SERVED, "served.gz", "gunzip"),
    ("cut", SERVED[6:406], "served", "400 bytes from offset 6"),
    ("halves", b"".join(SERVED[at + 2:at + 4] for at in range(6, 406, 4)), "served",
     "upper two bytes of each value of cut"),
]
WIDE_FILES = [
    ("start", SERVED[:100], "served.zip", "unzip; first 100 bytes"),
    ("lines", SERVED[:-1], "served.gz", "gunzip; first 4 MiB, back to a line end"),
    ("columns", b"1", "served", "its columns as numbers"),
]


class Handler(http.server.SimpleHTTPRequestHandler):
    def log_request(self, *_):
        self.server.requests.append(self.path)

    def log_error(self, *_):
        pass


@unittest.skipUnless(shutil.which("curl"), "needs curl")
class CorpusScript(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.site, self.local, self.target = (self.folder / name for name in ("site", "local", "the data"))
        self.site.mkdir()
        self.local.mkdir()
        (self.site / "served").write_bytes(SERVED)
        (self.site / "served.gz").write_bytes(gzip.compress(SERVED))
        with zipfile.ZipFile(self.site / "served.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("served", SERVED)

        handler = functools.partial(Handler, directory=self.site)
        self.server = http.server.HTTPServer(("127.0.0.1", 0), handler)
        self.server.requests = []
        threading.Thread(target=self.server.serve_forever, args=(0.01,)).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)

        rows = [f"{name}\t{len(content)}\t{hashlib.sha256(content).hexdigest()}\tgenerated\t"
                f"http://127.0.0.1:{self.server.server_port}/{source}\t{derivation}\tnone\t{group}\n"
                for group, files in (("corpus", FILES), ("wide", WIDE_FILES))
                for name, content, source, derivation in files]
        (self.folder / "manifest").write_text("header\n" + "".join(rows))

    def run_script(self, *options):
        return subprocess.run([SCRIPT, "--manifest", self.folder / "manifest", "--to", self.target, *options],
                              env={**os.environ, "HUFFLANE_CORPUS": str(self.local), "no_proxy": "127.0.0.1"},
                              capture_output=True, text=True, timeout=60)

    def assert_target_has(self, *names):
        self.assertEqual({path.name: path.read_bytes() for path in self.target.iterdir()},
                         {name: content for name, content, *_ in FILES + WIDE_FILES if name in names})

    def test_downloads_and_derives_every_file_once(self):
        self.assertEqual(self.run_script("--download").returncode, 0)
        self.assert_target_has("plain", "unpacked", "cut", "halves")
        self.server.requests.clear()
        self.assertEqual(self.run_script("--download").stdout.count("present"), len(FILES))
        self.assertEqual(self.server.requests, [])

    def test_copies_local_files_and_downloads_nothing_unasked(self):
        (self.local / "plain").write_bytes(SERVED)
        (self.local / "cut").write_bytes(b"something else")
        done = self.run_script()
        self.assertEqual(done.returncode, 1)
        self.assertIn("cut: wrong SHA-256", done.stderr)
        self.assertIn("unpacked: not in", done.stderr)
        self.assert_target_has("plain")
        self.assertEqual(self.server.requests, [])

    def test_wide_files_are_downloaded_or_copied_from_the_folder_beside(self):
        done = self.run_script("--download", "--wide")
        self.assertEqual(done.returncode, 1)
        self.assertIn("made by hand", done.stderr)
        (self.folder / "wide").mkdir()
        (self.folder / "wide/columns").write_bytes(b"1")
        self.assertEqual(self.run_script("--wide").returncode, 0)
        self.assert_target_has("plain", "unpacked", "cut", "halves", "start", "lines", "columns")

    def test_keeps_nothing_of_a_wrong_download(self):
        (self.site / "served").write_bytes(SERVED[1:])
        done = self.run_script("--download")
        self.assertEqual(done.returncode, 1)
        self.assertIn("plain: downloaded, but with the wrong SHA-256", done.stderr)
        self.assert_target_has("unpacked")

    def test_goes_on_after_a_failed_download(self):
        (self.site / "served.gz").unlink()
        done = self.run_script("--download")
        self.assertEqual(done.returncode, 1)
        self.assertIn("unpacked: the download failed", done.stderr)
        self.assert_target_has("plain", "cut", "halves")

    def test_refuses_wrong_usage(self):
        self.assertEqual(self.run_script("--to").returncode, 2)
        self.assertEqual(self.run_script("--fetch").returncode, 2)
