"""Wrong gains, which show only when one channel is compared with others: of its sensor, its site or the network."""

from collections.abc import Iterator

import numpy as np

from quakemag.grouping import Codes, Floats
from quakemag.messages import Phrase
from quakemag.network.averages import average_stations
from quakemag.network.outliers import find_outliers
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.rows import MeasuredRow

WEAK_RATIO = 10
"""How many times smaller than its neighbour a component may read. Sound ones differ by up to about three times."""
OUTLIER_LIMIT = 1.5
"""Magnitude units from the median of the stations. Sites alone reach about 1."""
SITE_LIMIT = 1.0
"""Magnitude units between two sensors of one station, of which one may be down a borehole."""
FEWEST_STATIONS = 4
"""An outlier is left out unasked, so three other stations must speak against it."""
_TOO_LARGE = {Flag.SPIKE, Flag.GAIN_MISMATCH, Flag.RESPONSE, Flag.OTHER_EVENT, Flag.GAP, Flag.OUT_OF_BAND}
"""The flags of a reading that may be far too large, and so cannot show another to be too small."""


class Gains:
    weak = Phrase(
        "It reads {ratio:.0f} times less than {other}, on the same sensor.",
        "读数仅为同一仪器 {other} 的 1/{ratio:.0f}。",
    )
    outlier = Phrase(
        "It is {offset:+.1f} from the other stations, which suggests a wrong gain.",
        "与其他台站相差 {offset:+.1f}，增益可能有误。",
    )
    other_sensor = Phrase(
        "It is {offset:+.1f} from the station's other sensor, so one of them has a wrong gain or has clipped.",
        "与同台另一仪器相差 {offset:+.1f}，其中之一增益有误或已限幅。",
    )


def weak(amplitude: float, other: float) -> bool:
    """Whether a component reads so far below another of its sensor that it must be faulty."""
    return amplitude * WEAK_RATIO < other


def check_partner(row: MeasuredRow, other: MeasuredRow) -> list[QualityFlag]:
    """Flag a horizontal as dead if its largest swing is weak beside that of the sensor's other horizontal."""
    amplitude, others = row.amplitude / row.share, other.amplitude / other.share
    is_dead = any(doubt.flag is Flag.DEAD for doubt in row.own_doubts)
    if is_dead or not weak(amplitude, others) or any(doubt.flag in _TOO_LARGE for doubt in other.own_doubts):
        return []
    return [QualityFlag(Flag.DEAD, Gains.weak(ratio=others / amplitude, other=other.id.channel))]


def check_gains(station: Codes, sensor: Codes, magnitudes: Floats) -> Iterator[tuple[int, QualityFlag]]:
    """Yield the index and flag of each outlier among one event's sound channels.

    A channel is compared with the other stations if there are enough, and otherwise with its station's other sensors.
    """
    stations, station = np.unique(station, return_inverse=True)
    if len(stations) >= FEWEST_STATIONS:
        is_outlier, usual = find_outliers(
            np.zeros_like(stations),
            average_stations(station, magnitudes, len(stations)),
            limit=OUTLIER_LIMIT,
            fewest_stations=FEWEST_STATIONS,
            readings=(station, magnitudes),
        )
        for index in np.flatnonzero(is_outlier).tolist():
            yield index, QualityFlag(Flag.OUTLIER, Gains.outlier(offset=magnitudes[index] - usual[index]))
        return
    for index, magnitude in enumerate(magnitudes):
        offsets = magnitude - magnitudes[(station == station[index]) & (sensor != sensor[index])]
        if abs(offset := min(offsets, key=abs, default=0)) > SITE_LIMIT:
            yield index, QualityFlag(Flag.OUTLIER, Gains.other_sensor(offset=offset))
