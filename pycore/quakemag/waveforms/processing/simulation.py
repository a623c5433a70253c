"""One channel as a scale's instrument would have written it. Times are seconds after the origin."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.readings import Motion
from quakemag.scales import Instrument, Range, Rule, Scale
from quakemag.waveforms.association import Sensor, SensorChannel
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.io.trace import ChannelId, Trace
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.cut import Cut, Span, cut, indices
from quakemag.waveforms.processing.ground_motion import GroundMotion
from quakemag.waveforms.processing.peaks import Swing, Swings

Records = Callable[[ChannelId, float, float], Sequence[Trace]]
"""Gives a channel's traces between two times since 1970."""

_FADED_RATIO, _LAST_S = 3, 5
"""A coda that has fallen to a third of the amplitude in a waveform's last seconds will not exceed it later."""


@dataclass(frozen=True, eq=False)
class Simulated:
    """One channel's trace on the instrument of a scale, in nm or nm/s, with the window in which it is read."""

    sensor: Sensor
    channel: SensorChannel
    scale: Scale
    edit: Edit
    cut: Cut
    window_s: Span
    motion: GroundMotion
    samples: NDArray[Any]
    rate_hz: float

    @cached_property
    def swings(self) -> Swings:
        """Every swing of the trace whose period the scale allows."""
        return self._allowed(Swings.of(self.samples, self.cut.start_s, self.rate_hz))

    @property
    def candidates(self) -> Swings:
        if self.edit.swing_s is None or not len(self.swings):
            around = indices(self.cut.start_s, self.rate_hz, self.window_s)
            return self._allowed(Swings.of(self.samples, self.cut.start_s, self.rate_hz, around)).within(*self.window_s)
        return self.swings.take(self.swings.nearest(np.array([self.edit.swing_s])))

    def _allowed(self, swings: Swings) -> Swings:
        periods_s = windows.periods_of(self.scale)
        return swings if periods_s == Range() else swings.take(~periods_s.excludes(swings.period_s))

    def gain(self, period_s: Floats | float) -> Floats:
        """What a swing is divided by. ML takes the trace as it is written."""
        instrument = windows.instrument_of(self.scale)
        if windows.rule_of(self.scale) is Rule.LARGEST_S or instrument is Instrument.VELOCITY:
            return np.ones_like(period_s)
        return windows.seismograph_of(self.scale).gain(period_s)

    def amplitude_of(self, swing: Swing) -> float:
        """The swing's amplitude in the scale's own unit."""
        nanometres_per_unit = Motion.of_unit(self.scale.amplitude_unit, self.scale.wood_anderson_gain)[1]
        return swing.amplitude / float(self.gain(swing.period_s)) / nanometres_per_unit

    def half_range(self, span: Span) -> float:
        samples = self.samples[indices(self.cut.start_s, self.rate_hz, span)]
        return float(samples.max() - samples.min()) / 2 if len(samples) else math.nan

    def has_faded(self, swing: Swing) -> bool:
        """Whether a waveform that lacks the end of ML's window holds the S and Lg waves, and shows them dying away."""
        end_s = self.cut.end_s
        if windows.rule_of(self.scale) is not Rule.LARGEST_S or self.edit.window_s or end_s >= self.window_s[1]:
            return False
        has_lg = end_s >= windows.last_lg_s(self.sensor.path) + _LAST_S
        return has_lg and self.half_range((end_s - _LAST_S, end_s)) < swing.amplitude / _FADED_RATIO


def simulate(sensor: Sensor, channel: SensorChannel, scale: Scale, edit: Edit, records: Records) -> Simulated | None:
    """Remove the response and apply the scale's instrument. ``None`` if the channel has no waveform in the window."""
    rule, time_s = windows.rule_of(scale), sensor.origin.time_s
    wanted = wanted_for(sensor, scale, edit)
    window_s = edit.window_s or windows.window_of(rule, sensor.path)
    needed = edit.window_s or windows.needed_of(rule, sensor.path)
    piece = cut(records(channel.id, time_s + wanted[0], time_s + wanted[1]), time_s, wanted, needed)
    if piece is None:
        return None
    processing = windows.PROCESSING[rule]
    motion = GroundMotion.of(
        piece, channel.response, low_hz=processing.low_hz, taper_s=processing.taper_s, spare=needed
    )
    samples, rate_hz = motion.written_by(windows.seismograph_of(scale))
    window_s = window_s[0], min(window_s[1], max(needed[1], piece.end_s - processing.taper_s))
    return Simulated(sensor, channel, scale, edit, piece, window_s, motion, samples, rate_hz)


def wanted_for(sensor: Sensor, scale: Scale, edit: Edit) -> Span:
    """The span of the waveform that ``simulate`` needs."""
    edited = (edit.window_s, None if edit.swing_s is None else (edit.swing_s, edit.swing_s))
    return windows.wanted_of(windows.rule_of(scale), sensor.path, *filter(None, edited))
