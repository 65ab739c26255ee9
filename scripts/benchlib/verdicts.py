"""A figure held against its bound, and the table of such verdicts."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Collection, Mapping, Sequence, Union

from . import table
from .figures import UNKNOWN

RATIO, PERCENT = "{:.2f}×", "{:.2f}%"

# One figure, or several by name, of which the worst counts.
Figures = Union[float, Mapping[str, float]]


@dataclass(frozen=True)
class Target:
    label: str
    value: float
    worst: str  # which of several figures `value` is
    bound: float
    is_floor: bool
    pattern: str

    @property
    def is_measured(self) -> bool:
        return not math.isnan(self.value)

    @property
    def is_missed(self) -> bool:
        return self.value < self.bound if self.is_floor else self.value > self.bound


def least(values: Collection[float]) -> float:
    return UNKNOWN if any(map(math.isnan, values)) else min(values)


def most(values: Collection[float]) -> float:
    return -least([-value for value in values])


def held(label: str, figures: Figures, bound: float, is_floor: bool, pattern: str) -> Target:
    named = figures if isinstance(figures, Mapping) else {"": figures}
    value = (least if is_floor else most)(named.values())
    worst = next((name for name, figure in named.items() if figure == value), "")
    return Target(label, value, worst, bound, is_floor, pattern)


def at_least(label: str, figures: Figures, bound: float, pattern: str = RATIO) -> Target:
    return held(label, figures, bound, True, pattern)


def at_most(label: str, figures: Figures, bound: float, pattern: str = RATIO) -> Target:
    return held(label, figures, bound, False, pattern)


def render(targets: Sequence[Target]) -> str:
    def row(target: Target) -> list[str]:
        measured = "MISSED " * target.is_missed + target.pattern.format(target.value)
        return [target.label, target.worst,
                ("≥ " if target.is_floor else "≤ ") + target.pattern.format(target.bound),
                measured if target.is_measured else "not measured"]

    return table.render(["figure", "worst case", "target", "measured"], list(map(row, targets)),
                        text_columns=2)


def summary(targets: Sequence[Target]) -> str:
    missed = sum(target.is_missed for target in targets)
    unmeasured = sum(not target.is_measured for target in targets)
    return (f"{len(targets) - missed - unmeasured} met, {missed} missed"
            + f", {unmeasured} not measured for want of the real corpus, a peer or a set" * bool(unmeasured))
