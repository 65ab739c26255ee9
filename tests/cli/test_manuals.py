"""The manuals, man pages and completions of both programs agree with --help. The magic file works."""
import os
import re
import subprocess

from harness import HUFFLANE, ROOT, SMALL, TIMEOUT, ProgramTest, compressed, needs

PROGRAMS = {"hufflane": HUFFLANE, "hufflane-code": os.environ["HUFFLANE_CODE"]}


def flags_in(text):
    return set(re.findall(r"(?<![\w-])(--[a-z][a-z-]*|-[a-zA-Z](?!\w))", text))


def lines_of(text, pattern):
    return "\n".join(re.findall(pattern, text, re.MULTILINE))


def shell(*command):
    result = subprocess.run(command, capture_output=True, text=True, check=True, timeout=TIMEOUT,
                            env={**os.environ, "HOME": os.getcwd()})
    return result.stdout + result.stderr


def flags_of(name):
    return flags_in(lines_of(shell(PROGRAMS[name], "--help"), r"^(?:  -\w, | {6})--\S+"))


def filters_and_steps():
    names, steps = re.search(r"(?s)--filter=.*?:(.*?);(.*?)--", shell(HUFFLANE, "--help")).groups()
    return names.replace(",", "").split(), re.findall(r"\+\w+", steps)


class Manuals(ProgramTest):
    def test_the_help_fits_a_terminal(self):
        for name, known in ("hufflane", {"-d", "--max-output"}), ("hufflane-code", {"-h", "--max-length"}):
            self.assertLessEqual(known, flags_of(name))
            self.assertLessEqual(max(map(len, shell(PROGRAMS[name], "--help").splitlines())), 80)

    def test_the_manuals(self):
        text = (ROOT / "docs/command-line.md").read_text().split("## Options")[1].split("\n## ")[0]
        self.assertEqual(flags_in(lines_of(text, r"^\| `-[^|]*")), flags_of("hufflane"))
        self.assertLessEqual(flags_of("hufflane-code"), flags_in((ROOT / "docs/codes.md").read_text()))

    def test_the_man_pages(self):
        for name in PROGRAMS:
            text = (ROOT / f"cli/{name}/{name}.1").read_text().replace("\\-", "-")
            self.assertEqual(flags_in(lines_of(text, r"^\.TP\n\.B[IR]? -.*")), flags_of(name))

    @needs("groff")
    def test_the_man_pages_render_without_warnings(self):
        for name in PROGRAMS:
            self.assertEqual(shell("groff", "-man", "-Tutf8", "-ww", "-z", ROOT / f"cli/{name}/{name}.1"), "")

    def test_every_filter_works_and_is_explained(self):
        filters, steps = filters_and_steps()
        self.assertLessEqual({"auto", "delta32", "+be"}, {*filters, *steps})
        for name in *filters, *("delta32:3" + step.replace("N", "2") for step in steps):
            archive = self.hufflane("--filter", name, input=SMALL).stdout
            self.assert_same(self.hufflane("-d", input=archive).stdout, SMALL)
        for page in "docs/library.md", "cli/hufflane/hufflane.1":
            text = (ROOT / page).read_text().replace("\\-", "-")
            self.assertEqual([word for word in filters + steps if word.rstrip("N") not in text], [], page)

    @needs("file")
    def test_the_magic_file(self):
        self.write("full", compressed(SMALL))
        self.write("empty", compressed(b""))
        self.write("other", b"\x89PNG" + bytes(44))
        identify = "file", "-bm", ROOT / "cli/hufflane/hufflane.magic"
        self.assertEqual(shell(*identify, "full", "empty"), 2 * "hufflane compressed data, format 1\n")
        self.assertEqual(shell(*identify, "--mime-type", "full"), "application/x-hufflane\n")
        self.assertNotIn("hufflane", shell(*identify, "other"))


class Completions(ProgramTest):
    def check(self, shell_name, complete):
        """`complete` gives what a shell offers at the end of a line."""
        def offers(line):
            return {re.split(r"[=+]", offer.rstrip("="))[-1] for offer in complete(line)}

        for name, program in PROGRAMS.items():
            self.write("_" + name, shell(program, "--completion", shell_name).encode())
            self.assertEqual(offers(name + " --"), {flag for flag in flags_of(name) if flag.startswith("--")})
        self.assertEqual(offers("hufflane --filter="), set(filters_and_steps()[0]))
        for line, word in {"hufflane --kernel=sc": "scalar", "hufflane -d --layout=l": "lanes",
                           "hufflane --filter=delta8:3+be+ro": "row", "hufflane-code enc": "encode",
                           "hufflane-code build --count=w": "words"}.items():
            self.assertEqual(offers(line), {word}, line)

    def test_bash(self):
        def complete(line):
            name, *words = re.findall(r"[=:]|[^ =:]+", line)
            script = ('source "_$0"; COMP_WORDS=("$0" "$@"); COMP_CWORD=$#; "_${0/-/_}"; '
                      'echo "${COMPREPLY[@]}"')
            return shell("bash", "-c", script, name, *words).split()

        self.check("bash", complete)

    @needs("zsh")
    def test_zsh(self):
        """Completion needs a terminal, so this only has zsh read the script."""
        for name, program in PROGRAMS.items():
            script = '_arguments() { print -rl -- $@[3,-1] }\n' + shell(program, "--completion=zsh")
            specifications = shell("zsh", "-fc", script)
            self.assertEqual(flags_in(lines_of(specifications, r"^-[\w-]+(?=[-+=]*\[)")), flags_of(name))
            self.assertRegex(specifications, r"\n--completion=\[.*\]:completion:\(bash zsh fish \)\n")

    @needs("fish")
    def test_fish(self):
        def complete(line):
            script = "source _$argv[1]; complete --do-complete $argv[2]"
            offers = shell("fish", "--no-config", "-c", script, line.split()[0], line)
            return lines_of(offers, r"^\S+").split()

        self.check("fish", complete)
