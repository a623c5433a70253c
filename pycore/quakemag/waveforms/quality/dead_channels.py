"""Dead channels: counts that hardly move, or a vertical that reads far below its sensor's horizontals."""

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import Phrase
from quakemag.readings import Component
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.simulation import Records, Simulated, simulate
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.noise import noise_of

_DEAD_COUNTS = 3
"""A digitiser with no sensor on it still flickers by this many counts."""
_WEAK_VERTICAL_RATIO = 20
"""Wider than the limit between horizontals, since on soft ground those can be several times the vertical."""
_CLEAR_SNR = 5
"""The horizontals must be this far above their noise, or the ratio would only compare noise."""


class DeadChannelPhrases:
    still = Phrase(
        "The record hardly moves: it spans {span:g} counts.", "记录几乎没有变化：幅度仅为 {span:g} 个计数值。"
    )
    weak_vertical = Phrase(
        "It reads {ratio:.0f} times less than either horizontal of the same sensor.",
        "读数不足同一仪器任一水平分向的 1/{ratio:.0f}。",
    )


def find_dead(samples: NDArray[np.float64], *, in_counts: bool) -> list[QualityFlag]:
    """Flag samples that hardly move. Those that are not counts must not move at all."""
    span = float(np.ptp(samples))
    is_dead = span <= (_DEAD_COUNTS if in_counts else 0)
    return [QualityFlag(Flag.DEAD, DeadChannelPhrases.still(span=span))] if is_dead else []


def find_weak_vertical(trace: Simulated, records: Records) -> list[QualityFlag]:
    """Flag a vertical that reads far below both horizontals of its sensor, which are simulated for the comparison."""
    if trace.channel.component is not Component.VERTICAL:
        return []
    window_s = windows.window_of(windows.rule_of(trace.scale), trace.sensor.path)
    own, ratios = trace.half_range(window_s), []
    for channel in trace.sensor.channels:
        if channel is trace.channel:
            continue
        other = None if channel.flags else simulate(trace.sensor, channel, trace.scale, Edit(), records)
        if other is None:
            return []
        size = other.half_range(window_s)
        if not (size > _WEAK_VERTICAL_RATIO * own > 0 and size > _CLEAR_SNR * noise_of(other, [])):
            return []
        ratios.append(size / own)
    return [QualityFlag(Flag.DEAD, DeadChannelPhrases.weak_vertical(ratio=min(ratios)))] if len(ratios) == 2 else []
