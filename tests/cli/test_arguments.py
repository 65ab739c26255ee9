"""Flags, alone and combined, and the exit status of wrong usage."""
import json
import os
import re
import subprocess

from harness import HUFFLANE, LARGE, SMALL, ProgramTest, compressed, generated


class Usage(ProgramTest):
    def test_help_and_version_go_to_standard_output(self):
        for flag in "-h", "--help":
            text = self.hufflane(flag, "missing").stdout.decode()
            self.assertTrue(text.startswith("Usage: hufflane"))
        for flag in "-V", "--version":
            self.assertRegex(self.hufflane(flag).stdout, rb"^hufflane \d+\.\d+\.\d+\n$")

    def test_wrong_usage_exits_2_and_touches_nothing(self):
        self.write("a", SMALL)
        cases = {
            "--nonsense: unknown": ["--nonsense"],
            "-x: unknown": ["-kx"],
            "needs an argument": ["-o"],
            "no argument": ["--rm=yes"],
            "file name": ["--output=", "--patch-from="],
            "at least 64K": ["--chunk-size=0", "--chunk-size=65535", "--chunk-size=1Mx"],
            "milliseconds": ["--flush-timeout=-1", "--flush-timeout=1s"],
            "needs a suffix": ["--suffix=", "-S a/b", "-S \033"],
            "need a folder": ["--output-dir-flat="],
            "an output folder": ["--output-dir-flat=b " + flags
                                 for flags in ("-c", "-oc", "-t", "-d --range=0:1")],
            "one of --output-dir": ["--output-dir-flat=b --output-dir-mirror=b"],
            "threads": ["-Tx", "-T-1", "-T2x", "-px"],
            "nonsense: unknown filter": ["--filter=nonsense"],
            "nonsense: unknown kernel": ["--kernel=nonsense"],
            "one of -c and -o": ["-c -o b"],
            "one input": ["-o b a", "-r -o b", "--filelist=a -o b"],
            "only one of a file": ["--filelist=- -", "--patch-from=- -", "--patch-from=- --filelist=-"],
            "up to 1T": ["--long=", "--long=0", "--long=2T", "--long=-1", "--memory=1x"],
            "-o works only": ["-t -o b"],
            "choose one": ["-t -l", "-d --range=0:1 --salvage", "-d --salvage --verify"],
            "-e needs": ["-e3", "-b -ex", "-b -e0", "-b5 -e4"],
            "--layout needs": ["--layout=", "--layout=wide"],
            "bash, zsh or fish": ["--completion=csh"],
            "--json needs": ["--json"],
            "need -d": ["--range=0:1", "--salvage"],
            "size": ["--max-output=0", "--max-output=1X", "--max-output=99999999T"],
            "OFFSET:LENGTH": ["-d --range=" + text for text in
                              ("", "5", ":5", "-1:5", "1:-5", "1:2:3", "a:b", f"{2**64}:1", f"{2**64-1}:2")],
        }
        for message, command_lines in cases.items():
            for flags in command_lines:
                result = self.hufflane("--rm", "a", *flags.split(), status=2, says=message)
                self.assertEqual(result.stdout, b"")
        self.hufflane("-b", status=2, says="needs a file")
        self.assert_files({"a": SMALL})

    def test_an_unknown_option_is_escaped(self):
        self.hufflane("--\033[2J", status=2, says=re.escape(r"--\x1b[2J"))


class Spellings(ProgramTest):
    def test_long_forms_and_flags_after_operands(self):
        self.write("a", SMALL)
        self.hufflane("a", "--compress", "--keep", "--force", "--quiet", "--threads=2", "--output", "b.hfl")
        for flags in ["--decompress", "--stdout"], ["--uncompress", "--to-stdout"], ["-dc"], ["-do-"]:
            self.assert_same(self.hufflane("b.hfl", *flags).stdout, SMALL)

    def test_flags_of_other_programs_change_nothing(self):
        for flags in "-n", "-1n", "--no-name", "--no-progress", "-p 3", "-p1", "--processes=2", "-0", "-k0":
            self.assert_same(self.hufflane(*flags.split(), input=SMALL).stdout, compressed(SMALL))

    def test_two_dashes_end_the_flags(self):
        self.write("-d", SMALL)
        self.hufflane("--", "-d")
        self.assert_files({"-d": SMALL, "-d.hfl": compressed(SMALL)})

    def test_one_dash_is_standard_input_among_files(self):
        self.write("a", SMALL)
        joined = self.hufflane("-c", "a", "-", input=b"x").stdout
        self.assert_same(joined, compressed(SMALL) + compressed(b"x"))

    def test_the_last_of_two_opposites_wins(self):
        self.write("a", SMALL)
        self.hufflane("-dz", "--rm", "-k", "a")
        self.assert_files({"a": SMALL, "a.hfl": compressed(SMALL)})
        self.hufflane("-zdf", "-k", "--rm", "a.hfl")
        self.assert_files({"a": SMALL})

    def test_decompress_does_not_override_test(self):
        self.write("a.hfl", compressed(SMALL))
        for flags in "-td", "-dt":
            self.assertEqual(self.hufflane(flags, "a.hfl").stdout, b"")
        self.assert_files({"a.hfl": compressed(SMALL)})

    def test_verbose_gives_a_line_for_each_file(self):
        self.write("a", SMALL)
        self.hufflane("-v", "a", says=r"^a: 4\.9 KiB -> \d\.\d KiB \(\d\d\.\d%\), .* MB/s\n$")
        self.hufflane("-tv", "a.hfl", says=r"^a\.hfl: .*, OK\n$")


class Coding(ProgramTest):
    def test_levels(self):
        log = generated("log", 100_000)
        archives = {flag: self.hufflane(flag, input=log).stdout
                    for flag in ["--fast", "--best"] + [f"-{level}" for level in range(1, 12)]}
        for archive in set(archives.values()):
            self.assert_same(self.hufflane("-d", input=archive).stdout, log)
        self.assert_same(archives["-1"], compressed(log))
        self.assert_same(archives["--fast"], archives["-1"])
        self.assert_same(archives["--best"], archives["-9"])
        self.assertLess(len(archives["-2"]), len(archives["-1"]) / 2)
        self.assertLess(len(archives["-9"]), len(archives["-2"]))

    def test_the_default_level_and_the_environment(self):
        log = generated("log", 100_000)
        self.write("log", log)
        unset = {name: value for name, value in os.environ.items() if name != "HUFFLANE_LEVEL"}
        archives = {level: self.hufflane(f"-{level}", input=log).stdout for level in (1, 3, 9)}
        self.assertEqual(len(set(archives.values())), 3)
        self.assert_same(subprocess.check_output([HUFFLANE], input=log, env=unset), archives[3])
        for value, flags, level in ("", [], 3), ("9", [], 9), ("9", ["-3"], 3), ("9", ["-0"], 1):
            given = {"env": {"HUFFLANE_LEVEL": value}}
            self.assert_same(self.hufflane("-c", *flags, "log", **given).stdout, archives[level])
            findings = self.hufflane("--analyze", "--json", *flags, **given).stdout
            self.assertEqual(json.loads(findings)["level"], level)
        self.assertIn(b"level 1,", self.hufflane("-b", "--kernel=scalar", "log", **given).stdout)

    def test_a_wrong_level_in_the_environment_stops_compression_only(self):
        self.write("a", SMALL)
        for value in "0", "12", "-3", "3 ", "fast", "4294967299":
            wrong = {"env": {"HUFFLANE_LEVEL": value}}
            self.hufflane("--rm", "a", status=2, says="HUFFLANE_LEVEL needs a level from 1 to 11", **wrong)
            self.assert_same(self.hufflane("-d", input=compressed(SMALL), **wrong).stdout, SMALL)
        self.assert_files({"a": SMALL})

    def test_digits_side_by_side_are_one_level(self):
        def level_of(flags, **options):
            return json.loads(self.hufflane("--analyze", "--json", *flags.split(), **options).stdout)["level"]

        cases = {"-0": 1, "-10": 10, "-k11f": 11, "-03": 3, "-1 -0": 1, "-1 -9": 9, "-1k9": 9, "-9T12": 9,
                 "-T1 -2": 2, "-1T1": 1, "-19 -3": 3, "-11 --best": 9, "-q19": 11}
        self.assertEqual({flags: level_of(flags) for flags in cases}, cases)
        for flags in "-12", "-19", "-k22f", "-100", "-" + "4294967297" * 3:
            self.assertEqual(level_of(flags, says="^hufflane: warning: the highest level is -11.*\n$"), 11)
        self.assert_same(self.hufflane("-19", "-d", input=compressed(SMALL)).stdout, SMALL)

    def test_the_chunk_size(self):
        for flags, chunks in ("--chunk-size=64K", 49), ("-2 --chunk-size 1000000", 4), ("--chunk-size=1G", 4):
            self.write("a.hfl", self.hufflane(*flags.split(), input=LARGE).stdout)
            self.assertEqual(json.loads(self.hufflane("-l", "--json", "a.hfl").stdout)[0]["chunks"], chunks)
            self.assert_same(self.hufflane("-dc", *flags.split(), "a.hfl").stdout, LARGE)

    def test_rsyncable_chunks_recover_from_an_insertion(self):
        def unchanged_share(*flags):
            old, new = (self.hufflane("--chunk-size=128K", *flags, input=content).stdout
                        for content in (LARGE, b"one more line\n" + LARGE))
            self.assert_same(self.hufflane("-d", input=old).stdout, LARGE)
            places = range(0, len(new), len(new) // 50)
            return sum(new[place:place + 200] in old for place in places) / len(places)

        self.assertGreater(unchanged_share("--rsyncable"), 0.7)
        self.assertLess(unchanged_share(), 0.4)

    def test_the_filter_is_chosen_shown_and_overridden(self):
        samples = generated("channels", 200_000)
        plain = self.hufflane("--filter=none", input=samples).stdout
        self.assert_same(self.hufflane("--filter=auto", input=samples).stdout, compressed(samples))
        self.assertLess(len(compressed(samples)), len(plain))
        self.assertRegex(self.hufflane("-lv", input=plain).stdout, rb" 200000 .* filter none\n")
        self.assertRegex(self.hufflane("-lv", input=compressed(samples)).stdout, rb" filter delta")

    def test_a_forced_filter_is_listed_under_its_name(self):
        for name, kind in (("sequence", "dna"), ("planes3", "channels"), ("float4+be", "float32"),
                           ("delta64+decimal2", "records"),
                           ("delta16:2+row90+colour+order2+columns", "channels")):
            archive = self.hufflane("--filter", name, input=generated(kind, 100_000)).stdout
            self.assertIn(f" filter {name}\n".encode(), self.hufflane("-lv", input=archive).stdout)

    def test_fields_are_chosen_from_level_3_forced_and_reported(self):
        log = generated("log", 400_000)
        for flags, is_split in ("-3", True), ("-2", False), ("-1 --filter=fields", True):
            archive = self.hufflane(*flags.split(), input=log).stdout
            self.assert_same(self.hufflane("-d", input=archive).stdout, log)
            self.assertEqual(b" filter fields\n" in self.hufflane("-lv", input=archive).stdout, is_split)
        findings = self.hufflane("--analyze", "--json", "--filter=fields", input=log[:20_000]).stdout
        self.assertEqual(json.loads(findings)["filter"], "fields")

    def test_the_layout(self):
        content = LARGE[:200_000]
        archives = {name: self.hufflane("--layout", name, input=content).stdout
                    for name in ("auto", "lanes", "depths")}
        self.assertNotEqual(archives["lanes"], archives["depths"])
        self.assert_same(archives["auto"], compressed(content))
        for archive in archives.values():
            self.assert_same(self.hufflane("-d", "--layout=lanes", input=archive).stdout, content)

    def test_analyze_predicts_the_size(self):
        self.write("a", SMALL)
        findings = json.loads(self.hufflane("--analyze", "--json", "a").stdout)
        self.assertIn(len(compressed(SMALL)), findings.values())
        self.assert_files({"a": SMALL})


class Kernels(ProgramTest):
    def listed(self, word, *flags, **options):
        lines = self.hufflane("--kernels", *flags, **options).stdout.decode().splitlines()
        return [line.split()[0] for line in lines if word in line]

    def test_the_fastest_is_selected_unless_one_is_forced(self):
        self.assertEqual(self.listed("selected"), self.listed("available")[-1:])
        forced = {"HUFFLANE_KERNEL": "reference"}
        self.assertEqual(self.listed("selected", env=forced), ["reference"])
        self.assertEqual(self.listed("selected", "--kernel=scalar", env=forced), ["scalar"])

    def test_every_set_writes_and_reads_the_same_bytes(self):
        content = LARGE[:300_000]
        for name in self.listed("available"):
            self.assert_same(self.hufflane("--kernel", name, input=content).stdout, compressed(content))
            self.assert_same(self.hufflane("-d", "--kernel", name, input=compressed(content)).stdout, content)

    def test_a_wrong_name_in_the_environment_is_an_error(self):
        wrong = {"env": {"HUFFLANE_KERNEL": "mmx"}, "status": 2, "says": "mmx: .*HUFFLANE_KERNEL"}
        self.assertEqual(self.hufflane(input=SMALL, **wrong).stdout, b"")
        self.assertIn("scalar", self.listed("available", **wrong))

    def test_benchmark_measures_every_set_and_writes_no_file(self):
        self.write("a", SMALL)
        row = rf"([\w-]+) +{len(compressed(SMALL))} +[\d.]+% +[\d.]+ MB/s +[\d.]+ MB/s"
        self.assertEqual(re.findall(row, self.hufflane("-b", "a").stdout.decode()), self.listed("available"))
        one_set = self.hufflane("-b", "--kernel=scalar", "missing", "a", status=1, says="missing: ")
        self.assertEqual(re.findall(row, one_set.stdout.decode()), ["scalar"])
        self.assert_files({"a": SMALL})

    def test_benchmark_as_json_over_a_range_of_levels(self):
        self.write("a", SMALL)
        self.write("empty", b"")
        self.assertEqual(self.hufflane("-b", "--json", "missing", status=1).stdout, b"")
        found = json.loads(self.hufflane("-b2", "-e3", "--json", "--kernel=scalar", "a").stdout)
        results = found.pop("results")
        self.assertEqual(found, {"file": "a", "size": len(SMALL), "threads": 1})
        for level, result in zip([2, 3], results):
            size = len(self.hufflane(f"-{level}", input=SMALL).stdout)
            for direction in "compress", "decompress":
                self.assertGreater(result.pop(direction + "_bytes_per_second"), 0)
            self.assertEqual(result, {"level": level, "kernel": "scalar", "compressed_size": size,
                                      "ratio": size / len(SMALL)})
        self.assertEqual(len(results), 2)
        last = self.hufflane("-b11", "-e19", "--json", "--kernel=scalar", "empty", says="highest level")
        self.assertEqual([(row["level"], row["ratio"]) for row in json.loads(last.stdout)["results"]],
                         [(11, None)])

    def test_benchmark_takes_the_highest_levels_and_small_chunks(self):
        for flags, content in ("-10", SMALL), ("--chunk-size=64K", generated("uniform", 500_000)):
            self.write("a", content)
            size = len(self.hufflane(flags, input=content).stdout)
            self.assertRegex(self.hufflane("-b", flags, "--kernel=scalar", "a").stdout, b"scalar +%d " % size)
