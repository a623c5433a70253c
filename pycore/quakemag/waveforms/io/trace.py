"""A channel's name, and an unbroken run of its samples. Times are seconds since 1970, in UTC."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import NDArray


class ChannelId(NamedTuple):
    """A code that is not known is empty."""

    network: str
    station: str
    location: str
    channel: str

    def __str__(self) -> str:
        return ".".join(self)


@dataclass(frozen=True, eq=False)
class Trace:
    id: ChannelId
    start_s: float
    rate_hz: float
    samples: NDArray[Any]
    """As the file holds them, which is usually in counts."""
    file: str = ""

    @property
    def end_s(self) -> float:
        """The time of the last sample."""
        return self.start_s + (len(self.samples) - 1) / self.rate_hz
