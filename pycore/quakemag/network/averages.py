"""Ways to average station magnitudes into an event's magnitude."""

from typing import Literal

import numpy as np

from quakemag.grouping import Codes, Floats, group_mean, group_median, rank_in_group
from quakemag.messages import Phrase

Average = Literal["mean", "median", "trimmed"]


class Averaging:
    mean = Phrase("Mean", "算术平均")
    median = Phrase("Median", "中位数")
    trimmed = Phrase("Trimmed mean (SeisComP)", "截尾平均（SeisComP）")


AVERAGES: dict[Average, Phrase] = {"mean": Averaging.mean, "median": Averaging.median, "trimmed": Averaging.trimmed}


def average_events(event: Codes, magnitudes: Floats, count: int, average: Average = "mean") -> Floats:
    """SeisComP's default cuts an eighth of the weight from each end, but only with more than three stations."""
    if average != "trimmed":
        return {"mean": group_mean, "median": group_median}[average](event, magnitudes, count)
    sizes, rank = np.bincount(event, minlength=count)[event], rank_in_group(event, magnitudes)
    weight = np.where(sizes > 3, np.clip(np.minimum(rank + 1, sizes - rank) - sizes / 8, 0, 1), 1)
    return group_mean(event, weight * magnitudes, count) / group_mean(event, weight, count)
