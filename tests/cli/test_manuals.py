"""The manual, the man page and the completions name the same flags as --help. The magic file works."""
import os
import re
import subprocess

from harness import HUFFLANE, ROOT, SMALL, ProgramTest, compressed, needs

COMPLETIONS = ROOT / "cli/hufflane/completions"


def flags_in(text):
    return set(re.findall(r"(?<![\w-])(--[a-z][a-z-]*|-[a-zA-Z](?!\w))", text))


def lines_of(text, pattern):
    return "\n".join(re.findall(pattern, text, re.MULTILINE))


def shell(*command):
    path = os.path.dirname(HUFFLANE) + os.pathsep + os.environ["PATH"]
    result = subprocess.run(command, capture_output=True, text=True, check=True,
                            env={"PATH": path, "HOME": os.getcwd()})
    return result.stdout + result.stderr


class Manuals(ProgramTest):
    def setUp(self):
        super().setUp()
        self.flags = flags_in(lines_of(self.hufflane("--help").stdout.decode(), r"^ +(?:-\w, )?--\S+"))
        self.assertLessEqual({"-d", "--decompress", "--max-output"}, self.flags)

    def test_the_manual(self):
        text = (ROOT / "docs/command-line.md").read_text().split("## Options")[1].split("\n## ")[0]
        self.assertEqual(flags_in(lines_of(text, r"^\| `-[^|]*")), self.flags)

    def test_the_man_page(self):
        text = (ROOT / "cli/hufflane/hufflane.1").read_text().replace("\\-", "-")
        self.assertEqual(flags_in(lines_of(text, r"^\.TP\n\.BR? -.*")), self.flags)

    @needs("groff")
    def test_the_man_page_renders_without_warnings(self):
        self.assertEqual(shell("groff", "-man", "-Tutf8", "-ww", "-z", ROOT / "cli/hufflane/hufflane.1"), "")

    @needs("file")
    def test_the_magic_file(self):
        self.write("full", compressed(SMALL))
        self.write("empty", compressed(b""))
        self.write("other", b"\x89PNG" + bytes(44))
        identify = "file", "-bm", ROOT / "cli/hufflane/hufflane.magic"
        self.assertEqual(shell(*identify, "full", "empty"), 2 * "hufflane compressed data, format 1\n")
        self.assertEqual(shell(*identify, "--mime-type", "full"), "application/x-hufflane\n")
        self.assertNotIn("hufflane", shell(*identify, "other"))

    def test_bash(self):
        def complete(*words):
            script = ('source "$0"; COMP_WORDS=(hufflane "$@"); COMP_CWORD=$#; '
                      '_hufflane hufflane; echo "${COMPREPLY[@]}"')
            return shell("bash", "-c", script, COMPLETIONS / "hufflane.bash", *words)

        self.assertEqual(flags_in(complete("--")), {flag for flag in self.flags if flag.startswith("--")})
        self.assertEqual(complete("--kernel", "=", "sc"), "scalar\n")
        filters = complete("--filter", "=").strip()
        self.assertIn("auto none", filters)
        for name in filters.split():
            self.hufflane("--filter", name)
        self.assertEqual(complete("--filter", "=", "delta8", ":", "3+be+r"), "3+be+row\n")
        steps = complete("--filter", "=", "delta32+").strip().replace("delta32+", "")
        for step in steps.split():
            self.hufflane(f"--filter=delta32:3+{step}{'2' * (step in ('decimal', 'row'))}")
        for other in "_hufflane", "hufflane.fish":
            for names in filters, steps:
                self.assertIn(f"'{names}'", (COMPLETIONS / other).read_text())
        pages = [(ROOT / page).read_text() for page in ("docs/library.md", "cli/hufflane/hufflane.1")]
        for text in self.hufflane("--help").stdout.decode(), *pages:
            words = [*filters.split(), *("+" + step for step in steps.split())]
            self.assertEqual([word for word in words if word not in text], [])

    @needs("zsh")
    def test_zsh(self):
        script = '_arguments() { print -l -- ${@[3,-1]%%\\[*} }; source "$0"'
        self.assertEqual(flags_in(shell("zsh", "-fc", script, COMPLETIONS / "_hufflane")), self.flags)

    @needs("fish")
    def test_fish(self):
        def complete(line):
            script = "source $argv[1]; complete --do-complete $argv[2]"
            offers = shell("fish", "--no-config", "-c", script, COMPLETIONS / "hufflane.fish", line)
            return lines_of(offers, r"^\S+")

        self.assertEqual(flags_in(complete("hufflane -")), self.flags)
        self.assertEqual(complete("hufflane --kernel=sc"), "--kernel=scalar")
        self.assertEqual(complete("hufflane --filter=seq"), "--filter=sequence")
        self.assertEqual(complete("hufflane --filter=delta8:3+mi"), "--filter=delta8:3+mixed")
