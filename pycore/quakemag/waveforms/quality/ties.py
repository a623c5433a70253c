"""Nearly tied peaks: a slight change in the processing would choose another, whose period gives another magnitude."""

import numpy as np

from quakemag.messages import Message, Phrase
from quakemag.scales import Components, Rule
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.processing.simulation import Simulated

_TIE_SHARE = 0.1
"""Peaks whose heights on the trace differ by less than this share are tied. Analysts differ by about as much."""
_MAGNITUDE_GAP = 0.2
"""A smaller difference is within the usual scatter of stations."""


class TiePhrases:
    tied = Phrase(
        "Two peaks nearly tie. This one, with a period of {period:.2g} s, gives {type} {magnitude:.2f}; the one at "
        "{time:.1f} s, with {other_period:.2g} s, gives {other:.2f}.",
        "有两个波峰几乎等高：所量取的周期为 {period:.2g} s，得 {type} {magnitude:.2f}；{time:.1f} s 处的周期为 "
        "{other_period:.2g} s，得 {other:.2f}。",
    )


def find_tie(trace: Simulated, swing: Swing) -> list[Message]:
    """Return a remark if a peak of nearly the same height gives quite another magnitude, unless the user chose.

    ML takes no period, and a vector sum is chosen by A/T, so in those a tie changes nothing.
    """
    scale, path = trace.scale, trace.sensor.path
    if windows.rule_of(scale) is Rule.LARGEST_S or scale.components is Components.VECTOR_SUM:
        return []
    candidates = trace.candidates
    tied = candidates.take(np.abs(candidates.amplitude - swing.amplitude) < _TIE_SHARE * swing.amplitude)
    swings = [swing, *(tied[index] for index in range(len(tied)))]
    magnitudes = scale.magnitudes_or_nan(
        [trace.amplitude_of(each) for each in swings],
        period_s=[each.period_s for each in swings],
        distance=windows.distance_of(scale, path),
        depth_km=windows.depth_of(scale, path),
    )
    rivals = np.flatnonzero(np.abs(magnitudes - magnitudes[0]) > _MAGNITUDE_GAP).tolist()
    if not rivals:
        return []
    other = max(rivals, key=lambda index: swings[index].amplitude)
    return [
        TiePhrases.tied(
            type=scale.magnitude_type,
            period=swing.period_s,
            magnitude=float(magnitudes[0]),
            time=swings[other].time_s,
            other_period=swings[other].period_s,
            other=float(magnitudes[other]),
        )
    ]
