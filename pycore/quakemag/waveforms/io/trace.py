"""A channel's name, and an unbroken run of its samples. Times are seconds since 1970, in UTC."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Span = tuple[float, float]
"""A start and an end, in seconds."""


class ChannelId(NamedTuple):
    """A channel's id, which prints as ``NET.STA.LOC.CHA``.

    Parameters
    ----------
    network, station, location, channel : str
        The SEED codes. One that is not known is empty.
    """

    network: str
    station: str
    location: str
    channel: str

    def __str__(self) -> str:
        return ".".join(self)


@dataclass(frozen=True, eq=False)
class Trace:
    """An unbroken run of one channel's samples.

    Parameters
    ----------
    id : ChannelId
    start_s : float
        The time of the first sample, in seconds since 1970, UTC.
    rate_hz : float
        Samples per second.
    samples : array
        As the file holds them, which is usually in counts.
    file : str
        The name of that file.
    """

    id: ChannelId
    start_s: float
    rate_hz: float
    samples: NDArray[Any]
    file: str = ""

    @property
    def end_s(self) -> float:
        """The time of the last sample."""
        return self.start_s + (len(self.samples) - 1) / self.rate_hz


def are_counts(samples: NDArray[Any]) -> bool:
    """Whether the samples are all whole numbers, as a digitiser's counts are."""
    return samples.dtype.kind != "f" or bool((samples == np.rint(samples)).all())
