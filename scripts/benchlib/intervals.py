"""Confidence intervals for a mean and for a difference of means, from Student's t."""
from __future__ import annotations

import functools
import math
import statistics
from typing import NamedTuple, Sequence

INTEGRATION_STEPS = 400


class Interval(NamedTuple):
    estimate: float
    low: float
    high: float

    @staticmethod
    def around(estimate: float, margin: float) -> Interval:
        return Interval(estimate, estimate - margin, estimate + margin)


@functools.lru_cache(maxsize=None)
def t_quantile(confidence: float, freedom: int) -> float:
    """The t for which P(|T| < t) is `confidence`.

    With t = sqrt(freedom) * tan(angle), the density of the angle is proportional to cos^(freedom - 1).
    """
    def area(angle: float) -> float:
        step = angle / INTEGRATION_STEPS
        return step * sum(math.cos((i + 0.5) * step) ** (freedom - 1) for i in range(INTEGRATION_STEPS))

    low, high = 0.0, math.pi / 2
    wanted = confidence * area(high)
    while high - low > 1e-9:
        middle = (low + high) / 2
        low, high = (middle, high) if area(middle) < wanted else (low, middle)
    return math.sqrt(freedom) * math.tan(low)


def mean_interval(values: Sequence[float], confidence: float) -> Interval:
    """Needs two values or more."""
    error = statistics.stdev(values) / math.sqrt(len(values))
    return Interval.around(statistics.fmean(values), t_quantile(confidence, len(values) - 1) * error)


def difference_interval(first: Sequence[float], second: Sequence[float], confidence: float) -> Interval:
    """Welch's interval for mean(first) - mean(second), with the degrees of freedom rounded down."""
    samples = (first, second)
    shares = [statistics.variance(sample) / len(sample) for sample in samples]
    estimate = statistics.fmean(first) - statistics.fmean(second)
    if sum(shares) == 0:
        return Interval.around(estimate, 0)
    freedom = sum(shares) ** 2 / sum(share**2 / (len(sample) - 1) for share, sample in zip(shares, samples))
    return Interval.around(estimate, t_quantile(confidence, int(freedom + 1e-9)) * math.sqrt(sum(shares)))
