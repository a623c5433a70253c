"""The one rule for a station's magnitude from its readings, and for an event's from its stations."""

from typing import Literal, NamedTuple

import numpy as np

from quakemag.grouping import Codes, Floats, group_max, group_mean, group_median, group_sd, rank_in_group
from quakemag.messages import Phrase
from quakemag.scales import Scale

Average = Literal["mean", "median", "trimmed"]
Repeats = Literal["median", "largest"]


class Averaging:
    mean = Phrase("Mean", "算术平均")
    median = Phrase("Median", "中位数")
    trimmed = Phrase("Trimmed mean (SeisComP)", "截尾平均（SeisComP）")


AVERAGES: dict[Average, Phrase] = {"mean": Averaging.mean, "median": Averaging.median, "trimmed": Averaging.trimmed}


class EventAverages(NamedTuple):
    """Each event's magnitude, and the sample standard deviation and the number of its station magnitudes."""

    magnitude: Floats
    sd: Floats
    stations: Codes


def own_repeats(scale: Scale) -> Repeats:
    """How a station's repeated amplitudes count. Ms is defined on the largest A/T of the surface waves."""
    return "largest" if scale.family == "Ms" else "median"


def average_stations(station: Codes, magnitudes: Floats, count: int, repeats: Repeats = "median") -> Floats:
    """The magnitudes of ``count`` stations, from those of their readings. NaN is passed over.

    Amplitudes take ``own_repeats``. Finished magnitudes, as printed in a report or measured on a whole record, take
    the median: each is already its record's largest.
    """
    return (group_max if repeats == "largest" else group_median)(station, magnitudes, count)


def average_events(event: Codes, magnitudes: Floats, count: int, average: Average = "mean") -> Floats:
    """The magnitudes of ``count`` events, from those of their stations.

    ``trimmed`` is SeisComP's default: with more than three stations, an eighth of the weight is cut from each end.
    """
    if average != "trimmed":
        return {"mean": group_mean, "median": group_median}[average](event, magnitudes, count)
    sizes, rank = np.bincount(event, minlength=count)[event], rank_in_group(event, magnitudes)
    weight = np.where(sizes > 3, np.clip(np.minimum(rank + 1, sizes - rank) - sizes / 8, 0, 1), 1)
    return group_mean(event, weight * magnitudes, count) / group_mean(event, weight, count)


def summarise_events(event: Codes, magnitudes: Floats, count: int, average: Average = "mean") -> EventAverages:
    """``average_events``, with the scatter and number of stations. A station whose magnitude is NaN is passed over."""
    known = ~np.isnan(magnitudes)
    event, magnitudes = event[known], magnitudes[known]
    averages = average_events(event, magnitudes, count, average)
    return EventAverages(averages, group_sd(event, magnitudes, count), np.bincount(event, minlength=count))
