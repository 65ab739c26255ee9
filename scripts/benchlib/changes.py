"""What changed between two builds, and whether that is a regression."""
from __future__ import annotations

import enum
import math
from dataclasses import dataclass
from typing import Any, Sequence

from . import table
from .cases import TRAINED, Case, base_name
from .intervals import Interval, difference_interval
from .results import Result
from .suites import data_label

CONFIDENCE = 0.99


class Verdict(enum.Enum):
    """The values are exit statuses."""
    PASSED = 0
    FAILED = 1
    INCONCLUSIVE = 3


@dataclass(frozen=True)
class Thresholds:
    slowdown_percent: float = 3
    growth_percent: float = 0.1


@dataclass(frozen=True)
class Change:
    case: Case
    problem: str = ""  # why there are no figures
    generated: bool = False
    base_size: int = 0
    new_size: int = 0
    log_speedup: Interval | None = None  # of log(new speed / base speed)
    is_timed: bool = True  # or else only the sizes count

    @property
    def speed_percent(self) -> Interval | None:
        return Interval(*(100 * math.expm1(end) for end in self.log_speedup)) if self.log_speedup else None

    def alarms(self, thresholds: Thresholds) -> list[str]:
        """A slowdown counts when the whole of its interval is past the threshold."""
        speed = self.speed_percent
        slower = speed is not None and speed.high < -thresholds.slowdown_percent
        larger = 100 * (self.new_size - self.base_size) > thresholds.growth_percent * self.base_size
        raised = ((self.problem, bool(self.problem)), ("slower", slower), ("larger", larger))
        return [alarm for alarm, applies in raised if applies]

    def verdict(self, thresholds: Thresholds) -> Verdict:
        """A case passes only if its interval rules out a slowdown past the threshold."""
        if self.alarms(thresholds):
            return Verdict.FAILED
        speed = self.speed_percent
        is_cleared = speed is not None and speed.low >= -thresholds.slowdown_percent
        return Verdict.PASSED if is_cleared or not self.is_timed else Verdict.INCONCLUSIVE


def verdict_of(changes: Sequence[Change], thresholds: Thresholds) -> Verdict:
    found = {change.verdict(thresholds) for change in changes}
    return next((worst for worst in (Verdict.FAILED, Verdict.INCONCLUSIVE) if worst in found), Verdict.PASSED)


def summary(changes: Sequence[Change], thresholds: Thresholds) -> str:
    found = [change.verdict(thresholds) for change in changes]
    counts = ", ".join(f"{found.count(verdict)} {verdict.name.lower()}" for verdict in Verdict)
    return f"{verdict_of(changes, thresholds).name} ({counts})"


def between_results(base: Result, new: Result) -> list[Change]:
    """For hufflane's own cases in two saved runs."""
    own = [case for case in base.measurements
           if base_name(case.codec) in (*base.setup.sets, TRAINED) and case not in new.failed]
    return ([_between_results(case, base, new) for case in own]
            + [Change(case, "failed") for case in new.failed]
            + [Change(case, "failed in the base") for case in base.failed if case not in new.failed])


def _between_results(case: Case, base: Result, new: Result) -> Change:
    before, after = base.measurements[case], new.measurements.get(case)
    if after is None or (before.seconds and not after.seconds):
        return Change(case, "vanished")
    if (before.size, before.generated) != (after.size, after.generated):
        return Change(case, "the inputs differ")
    speedup = None
    if min(len(before.seconds), len(after.seconds)) >= 2:
        # The runs were apart in time. huff0 did not change, so it shows how far the machine did.
        control = case._replace(codec="huff0")
        then, now = base.speed(control), new.speed(control)
        drift = now / then if then and now else 1
        speedup = difference_interval([math.log(time) for time in before.seconds],
                                      [math.log(time * drift) for time in after.seconds], CONFIDENCE)
    return Change(case, "", after.generated, before.coded_size, after.coded_size, speedup,
                  bool(before.seconds))


def speed_cells(speed: Interval | None) -> list[str]:
    return [f"{speed.estimate:+.1f}%", f"{speed.low:+.1f}% to {speed.high:+.1f}%"] if speed else ["", ""]


def size_cells(change: Change) -> list[str]:
    if change.base_size == 0:
        return ["", ""]
    growth = change.new_size - change.base_size
    return [f"{change.new_size:,}", f"{growth:+,} ({growth / change.base_size:+.3%})" if growth else "0"]


def render(changes: Sequence[Change], thresholds: Thresholds) -> str:
    def row(change: Change) -> list[str]:
        return [change.case.codec.replace(",", " "), data_label(change.case.data, change.generated),
                change.case.stage, *speed_cells(change.speed_percent), *size_cells(change),
                ", ".join(change.alarms(thresholds)).upper() or change.verdict(thresholds).name.lower()]

    header = ["set", "data", "stage", "speed", f"{CONFIDENCE:.0%} interval", "bytes", "change", "verdict"]
    return table.render(header, [row(change) for change in changes], text_columns=3)


def to_json(changes: Sequence[Change], thresholds: Thresholds) -> dict[str, Any]:
    verdict = verdict_of(changes, thresholds)
    return {
        "verdict": verdict.name.lower(),
        "exit_status": verdict.value,
        "passed": verdict == Verdict.PASSED,
        "confidence": CONFIDENCE,
        "slowdown_threshold_percent": thresholds.slowdown_percent,
        "growth_threshold_percent": thresholds.growth_percent,
        "cases": [{
            **change.case._asdict(),
            "generated": change.generated,
            "speed_change_percent": change.speed_percent._asdict() if change.speed_percent else None,
            "base_size": change.base_size,
            "new_size": change.new_size,
            "verdict": change.verdict(thresholds).name.lower(),
            "alarms": change.alarms(thresholds),
        } for change in changes],
    }
