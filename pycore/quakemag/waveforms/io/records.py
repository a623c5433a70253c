"""The headers of miniSEED records of either version, as one table; and the runs of plain samples of other formats."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.files.stored import Stored
from quakemag.waveforms.io.trace import ChannelId

RECORD = np.dtype(
    [
        *[(name, np.intp) for name in ("offset", "length", "channel", "count", "data_offset", "encoding")],
        ("start_s", np.float64),
        ("rate_hz", np.float64),
        ("big_endian", np.bool_),
    ],
    align=True,
)
"""``data_offset`` counts from the record's start, and the byte order is that of its data."""
Records = NDArray[np.void]
Bytes = NDArray[np.uint8]
_UNPRINTABLE = bytes([*range(32), *range(127, 256)])
UNSTATED = -1
"""The encoding of a record that names none."""


@dataclass(frozen=True)
class SampleRun:
    """Samples that stand one after another in a file from ``offset``, as numbers of one NumPy type, such as ``>i4``."""

    id: ChannelId
    start_s: float
    rate_hz: float
    count: int
    content: Stored
    offset: int
    sample_type: str


class Scan(NamedTuple):
    """The whole records of a block in their order, and the channels that they refer to."""

    records: Records
    channels: list[ChannelId]


def rows(content: Bytes, starts: NDArray[np.intp], width: int) -> Bytes:
    """A copy of ``width`` bytes from each start."""
    if not len(starts):
        return np.zeros((0, width), np.uint8)
    windows: Bytes = np.ndarray((len(content) - width + 1, width), np.uint8, content.data, 0, (1, 1))
    return windows[starts]


def day_start_s(year: Any, day: Any) -> Any:
    """Of a day of the year, for numbers or for arrays of 64-bit integers."""
    before = year - 1
    return (before * 365 + before // 4 - before // 100 + before // 400 + day - 719_163) * 86_400


def code(raw: bytes) -> str:
    """Codes are ASCII, padded with blanks or ended by a zero byte."""
    return raw.partition(b"\0")[0].translate(None, _UNPRINTABLE).decode().strip()


def touching(records: Records) -> NDArray[np.bool_]:
    """For each record but the first, whether it starts within half a sample of where the one before it ends."""
    start_s, rate_hz = records["start_s"], records["rate_hz"]
    slip = (start_s[1:] - start_s[:-1]) * rate_hz[:-1] - records["count"][:-1]
    touches: NDArray[np.bool_] = (np.abs(slip) <= 0.5) & same_rate(rate_hz[1:], rate_hz[:-1])
    return touches


def same_rate(one_hz: Any, other_hz: Any) -> Any:
    return abs(one_hz - other_hz) < 1e-4 * other_hz
