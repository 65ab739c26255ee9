"""The statistics and verdicts of scripts/compare and scripts/baseline, on fixed data."""
import collections
import math
import random
import unittest
from unittest import mock

from benchlib import changes, intervals, pairing
from benchlib.cases import Case
from benchlib.changes import Change, Thresholds, Verdict
from benchlib.commands import baseline
from benchlib.intervals import Interval
from benchlib.results import Measurement, Result, Setup

CASE = Case("decode", "avx2", "tale.txt")
CONTROL = CASE._replace(codec="huff0")
SETUP = Setup("a machine", 2, "gcc 12.2", ("avx2",), ("huff0",))


class Intervals(unittest.TestCase):
    def test_quantiles_match_the_published_table(self):
        for confidence, freedom, expected in ((0.95, 1, 12.706), (0.95, 4, 2.776), (0.95, 30, 2.042),
                                              (0.99, 2, 9.925), (0.99, 7, 3.499), (0.99, 23, 2.807)):
            self.assertAlmostEqual(intervals.t_quantile(confidence, freedom), expected, places=3)

    def test_interval_of_a_mean(self):
        # The standard error is sqrt(2.5 / 5).
        for found, expected in zip(intervals.mean_interval([1, 2, 3, 4, 5], 0.95), (3, 1.0368, 4.9632)):
            self.assertAlmostEqual(found, expected, places=4)

    def test_interval_of_a_difference(self):
        # The standard error is sqrt(10 / 5 + 2.5 / 5), with 5.88 degrees of freedom: t is 2.4588.
        found = intervals.difference_interval([2, 4, 6, 8, 10], [1, 2, 3, 4, 5], 0.95)
        for end, expected in zip(found, (3, -0.8877, 6.8877)):
            self.assertAlmostEqual(end, expected, places=4)

    def test_constant_samples_have_no_width(self):
        self.assertEqual(intervals.mean_interval([2, 2], 0.99), (2, 2, 2))
        self.assertEqual(intervals.difference_interval([3, 3], [1, 1], 0.99), (2, 2, 2))


def noisy_rounds(generator, speed, spread=0.01):
    """Lines of hufflane-pair from a machine that drifts by 2x, and stalls one call in ten."""
    def seconds(load):
        return load * generator.lognormvariate(0, 0.03) * (10 if generator.random() < 0.1 else 1)

    rounds = []
    for _ in range(pairing.QUICK.rounds):
        luck = generator.lognormvariate(0, spread)
        loads = [generator.uniform(1, 2) for _ in range(20)]
        times = [time for load in loads for time in (seconds(load), seconds(load) * luck / speed)]
        rounds.append(["ok", "1000", "0", "500", "500", *map(str, times)])
    return rounds


class PairedRounds(unittest.TestCase):
    def count_alarms(self, speed):
        generator = random.Random(1)
        return sum(pairing.summarize(CASE, noisy_rounds(generator, speed)).alarms(Thresholds()) == ["slower"]
                   for _ in range(100))

    def test_noise_and_speedups_raise_no_alarm(self):
        self.assertEqual(self.count_alarms(1), 0)
        self.assertEqual(self.count_alarms(1.1), 0)

    def test_a_tenth_slower_is_caught(self):
        self.assertEqual(self.count_alarms(0.9), 100)

    def test_half_the_speed_is_minus_fifty_percent(self):
        line = ["ok", "1000", "1", "500", "400", "1", "2", "3", "6", "1", "90"]
        change = pairing.summarize(CASE, [line, line])
        self.assertAlmostEqual(change.speed_percent.estimate, -50)
        self.assertEqual((change.generated, change.base_size, change.new_size), (True, 500, 400))

    def test_one_bad_round_fails_the_case(self):
        good = ["ok", "1000", "0", "500", "500", "1", "1"]
        self.assertEqual(pairing.summarize(CASE, [good, ["failed", "why"]]).alarms(Thresholds()), ["why"])
        other_size = ["ok", "1000", "0", "500", "499", "1", "1"]
        self.assertIn("differs", pairing.summarize(CASE, [good, other_size]).problem)


class MoreRounds(unittest.TestCase):
    def compare(self, speeds, spread, budget):
        """Returns the verdict and the number of rounds for each speed. A round takes one second."""
        generator, cases = random.Random(1), {CASE._replace(data=str(speed)): speed for speed in speeds}
        rounds = collections.Counter()

        def run_round(some, _):
            rounds.update([*some, "all"])
            return [noisy_rounds(generator, cases[case], spread)[0] for case in some]

        with mock.patch("time.monotonic", lambda: rounds["all"]):
            effort = pairing.Effort(8, 0, budget)
            found = pairing.compare_libraries(run_round, list(cases), effort, Thresholds())
        return [(change.verdict(Thresholds()), rounds[change.case]) for change in found]

    def test_only_undecided_cases_are_measured_further(self):
        equal, halved, marginal = self.compare([1, 0.5, 0.97], 0.05, 200)
        self.assertEqual((equal[0], halved, marginal),
                         (Verdict.PASSED, (Verdict.FAILED, 8), (Verdict.INCONCLUSIVE, 209)))
        self.assertIn(equal[1], (16, 32, 64))

    def test_noise_never_passes_a_slow_build(self):
        self.assertEqual(self.compare([0.7], 0.6, 0), [(Verdict.INCONCLUSIVE, 8)])


class Verdicts(unittest.TestCase):
    def test_a_case_passes_only_if_a_slowdown_is_ruled_out(self):
        found = [Change(CASE, log_speedup=Interval(*map(math.log, speeds)))
                 for speeds in ((1, 0.975, 1.5), (0.7, 0.41, 1.2), (0.9, 0.8, 0.96))]
        for count, (verdict, status) in enumerate([("passed", 0), ("inconclusive", 3), ("failed", 1)], 1):
            report = changes.to_json(found[:count], Thresholds())
            self.assertEqual((report["verdict"], report["exit_status"], report["passed"]),
                             (verdict, status, status == 0))
            self.assertEqual(report["cases"][-1]["verdict"], verdict)

    def test_a_single_timing_is_inconclusive(self):
        for seconds, verdict in ((1.0,), Verdict.INCONCLUSIVE), ((), Verdict.PASSED):
            result = Result(SETUP, {CASE: Measurement(1000, 500, False, seconds)})
            [change] = changes.between_results(result, result)
            self.assertEqual(change.verdict(Thresholds()), verdict)

    def test_a_slowdown_needs_its_whole_interval_past_the_threshold(self):
        for speeds, expected in (((0.9, 0.8, 0.96), ["slower"]), ((0.9, 0.8, 0.98), []),
                                 ((0.98, 0.979, 0.981), [])):
            change = Change(CASE, log_speedup=Interval(*map(math.log, speeds)))
            self.assertEqual(change.alarms(Thresholds(slowdown_percent=3)), expected)

    def test_growth_is_exact(self):
        for new_size, threshold, expected in ((100_100, 0.1, []), (100_101, 0.1, ["larger"]),
                                              (100_000, 0, []), (100_001, 0, ["larger"]), (50_000, 0, [])):
            change = Change(CASE, base_size=100_000, new_size=new_size)
            self.assertEqual(change.alarms(Thresholds(growth_percent=threshold)), expected)


def timed(scale, generated=False):
    return Measurement(1000, 500, generated, tuple(scale * time for time in (1.0, 1.01, 1.005, 1.02, 1.0)))


class SavedResults(unittest.TestCase):
    def alarms(self, measurements, failed=()):
        base = Result(SETUP, {CASE: timed(1), CONTROL: timed(3)})
        found = changes.between_results(base, Result(SETUP, measurements, list(failed)))
        return [alarm for change in found for alarm in change.alarms(Thresholds())]

    def test_a_slower_build_is_told_from_a_slower_machine(self):
        self.assertEqual(self.alarms({CASE: timed(1.2), CONTROL: timed(3)}), ["slower"])
        self.assertEqual(self.alarms({CASE: timed(1.2), CONTROL: timed(3.6)}), [])
        self.assertEqual(self.alarms({CASE: timed(1.2)}), ["slower"])

    def test_a_case_may_not_vanish_or_fail(self):
        self.assertEqual(self.alarms({CONTROL: timed(3)}), ["vanished"])
        self.assertEqual(self.alarms({CASE: Measurement(1000, 500, False)}), ["vanished"])
        self.assertEqual(self.alarms({}, failed=[CASE]), ["failed"])

    def test_a_stand_in_is_not_compared_with_the_real_file(self):
        self.assertEqual(self.alarms({CASE: timed(1, generated=True)}), ["the inputs differ"])


class Baseline(unittest.TestCase):
    def test_each_unit_has_its_tolerance(self):
        for unit, value, expected in (("bytes", 10_009, []), ("bytes", 10_011, ["WORSE"]),
                                      ("bytes", 9_980, ["better"]), ("instructions", 10_290, []),
                                      ("instructions", 10_310, ["WORSE"])):
            rows = baseline.deviations({(unit, "case"): 10_000}, {(unit, "case"): value})
            self.assertEqual([row[-1] for row in rows], expected)

    def test_a_new_case_must_be_stored(self):
        self.assertEqual(baseline.deviations({}, {("bytes", "case"): 1})[0][-1], "NOT STORED")
