"""Wrong gains, which show only when one channel is compared with others: of its sensor, its site or the network."""

import math
from collections.abc import Iterator

import numpy as np

from quakemag.grouping import Codes, Floats
from quakemag.messages import Phrase
from quakemag.network.averages import average_stations
from quakemag.network.outliers import find_outliers
from quakemag.waveforms.processing.windows import depth_of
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
_FEWEST_WITNESSES = 2
"""So many stations must have a magnitude before they can show which of two horizontals is wrong."""
_HORIZONTAL_OVER_VERTICAL = 1.5
"""The usual ratio of the amplitudes, which is about 1 on rock and 2 to 3 on soft ground."""
_DECISIVE_SHARE = 0.4
"""An expected amplitude takes a horizontal's side if it is within this share of the way to the other, in lg."""
_TOO_LARGE = {Flag.SPIKE, Flag.GAIN_MISMATCH, Flag.RESPONSE, Flag.OTHER_EVENT, Flag.GAP, Flag.OUT_OF_BAND}
"""The flags of a reading that may be far too large, and so cannot show another to be too small."""


class Gains:
    weak = Phrase(
        "It reads {ratio:.0f} times less than {other}, on the same sensor.",
        "读数仅为同一仪器 {other} 的 1/{ratio:.0f}。",
    )
    strong = Phrase(
        "It reads {ratio:.0f} times more than {other}, on the same sensor, which suggests a wrong gain.",
        "读数为同一仪器 {other} 的 {ratio:.0f} 倍，增益可能有误。",
    )
    undecided = Phrase(
        "It differs from {other}, on the same sensor, by a factor of {ratio:.0f}. One of them is wrong, and neither "
        "the vertical nor the other stations settle which.",
        "与同一仪器 {other} 的读数相差 {ratio:.0f} 倍。其中之一有误，但由垂直分向和其他台站均无法判定是哪一个。",
    )
    outlier = Phrase(
        "It is {offset:+.1f} from the other stations, which suggests a wrong gain.",
        "与其他台站相差 {offset:+.1f}，增益可能有误。",
    )
    other_sensor = Phrase(
        "It is {offset:+.1f} from the station's other sensor, so one of them has a wrong gain or has clipped.",
        "与同台另一仪器相差 {offset:+.1f}，其中之一增益有误或已限幅。",
    )


def disagree(one: float, other: float) -> bool:
    """Whether the amplitudes of a sensor's two horizontals are so far apart that one must be faulty."""
    return one * WEAK_RATIO < other or other * WEAK_RATIO < one


def blame_horizontals(
    weak: tuple[str, float], strong: tuple[str, float], *, vertical: float, network: float = math.nan, is_silent: bool
) -> tuple[list[QualityFlag], list[QualityFlag]]:
    """Return the flags of two horizontals that disagree, each given as its channel code and amplitude.

    ``vertical`` is the sensor's vertical amplitude, and ``network`` the horizontal one that other stations imply. NaN
    is unknown. Both channels are flagged if neither takes a side, or if they take different sides. ``is_silent`` says
    that only the strong channel shows the earthquake above its noise, which settles it whatever their gains.
    """
    (weak_code, low), (strong_code, high) = weak, strong
    ratio = high / max(low, high * 1e-12)
    expected = [each for each in (vertical * _HORIZONTAL_OVER_VERTICAL, network) if each > 0]
    towards_weak = [math.log(high / each) / math.log(ratio) for each in expected]
    favours_strong = any(share < _DECISIVE_SHARE for share in towards_weak)
    favours_weak = any(share > 1 - _DECISIVE_SHARE for share in towards_weak)
    if is_silent or (favours_strong and not favours_weak):
        return [QualityFlag(Flag.DEAD, Gains.weak(ratio=ratio, other=strong_code))], []
    if favours_weak and not favours_strong:
        return [], [QualityFlag(Flag.OUTLIER, Gains.strong(ratio=ratio, other=weak_code))]
    return (
        [QualityFlag(Flag.OUTLIER, Gains.undecided(ratio=ratio, other=strong_code))],
        [QualityFlag(Flag.OUTLIER, Gains.undecided(ratio=ratio, other=weak_code))],
    )


def usual_amplitude(row: MeasuredRow) -> float:
    """The row's amplitude, or the largest in the usual window if the user chose a smaller one."""
    return row.amplitude / row.share


def network_magnitude(station: Codes, magnitudes: Floats) -> float:
    """The median of the stations, from each channel's station and magnitude. NaN if they are too few to rely on."""
    stations, station = np.unique(station, return_inverse=True)
    if len(stations) < _FEWEST_WITNESSES:
        return math.nan
    return float(np.median(average_stations(station, magnitudes, len(stations))))


def check_horizontals(
    weak: MeasuredRow, strong: MeasuredRow, magnitude: float
) -> tuple[list[QualityFlag], list[QualityFlag]]:
    """Return the flags of two horizontals that disagree. ``magnitude`` is the event's by other sensors, or NaN."""
    weak_flags, strong_flags = ({doubt.flag for doubt in row.own_doubts} for row in (weak, strong))
    if Flag.DEAD in weak_flags or (strong_flags - strong.accepted) & _TOO_LARGE:
        return [], []
    low, high = usual_amplitude(weak), usual_amplitude(strong)
    own = strong.scale.magnitudes_or_nan(
        high, period_s=strong.period_s, distance=strong.distance, depth_km=depth_of(strong.scale, strong.path)
    )
    return blame_horizontals(
        (weak.id.channel, low),
        (strong.id.channel, high),
        vertical=strong.vertical_amplitude,
        network=high * 10 ** (magnitude - float(own)),
        is_silent=Flag.LOW_SNR in weak_flags - strong_flags,
    )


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
