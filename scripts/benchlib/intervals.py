"""Confidence intervals for a mean and for a difference of means, from Student's t."""
from __future__ import annotations

import math
import statistics
from typing import NamedTuple, Sequence


class Interval(NamedTuple):
    estimate: float
    low: float
    high: float

    @staticmethod
    def around(estimate: float, margin: float) -> Interval:
        return Interval(estimate, estimate - margin, estimate + margin)


def t_quantile(confidence: float, freedom: float) -> float:
    """The t for which P(|T| < t) is `confidence`."""
    from scipy.special import stdtrit  # scipy.stats takes a second to import.

    return float(stdtrit(freedom, (1 + confidence) / 2))


def mean_interval(values: Sequence[float], confidence: float) -> Interval:
    """Needs two values or more."""
    error = statistics.stdev(values) / math.sqrt(len(values))
    return Interval.around(statistics.fmean(values), t_quantile(confidence, len(values) - 1) * error)


def difference_interval(first: Sequence[float], second: Sequence[float], confidence: float) -> Interval:
    """Welch's interval for mean(first) - mean(second)."""
    samples = (first, second)
    shares = [statistics.variance(sample) / len(sample) for sample in samples]
    estimate = statistics.fmean(first) - statistics.fmean(second)
    if sum(shares) == 0:
        return Interval.around(estimate, 0)
    freedom = sum(shares) ** 2 / sum(share**2 / (len(sample) - 1) for share, sample in zip(shares, samples))
    return Interval.around(estimate, t_quantile(confidence, freedom) * math.sqrt(sum(shares)))
