"""One row's record again, in each form that can be drawn. Times are seconds after the origin."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.scales import Instrument
from quakemag.waveforms.processing.instruments import DISPLACEMENT, SEISMOGRAPHS
from quakemag.waveforms.processing.simulation import Simulated
from quakemag.waveforms.processing.windows import instrument_of
from quakemag.waveforms.rows import MeasuredRow

__all__ = ["KINDS", "TraceView", "Waveform"]

COUNTS, GROUND = "counts", "displacement"
KINDS = (
    COUNTS,
    GROUND,
    Instrument.VELOCITY.value,
    *(each.value for each in SEISMOGRAPHS if each != Instrument.VELOCITY),
)
_WRITERS = {GROUND: DISPLACEMENT} | {each.value: seismograph for each, seismograph in SEISMOGRAPHS.items()}


class Waveform(NamedTuple):
    start_s: float
    rate_hz: float
    samples: NDArray[Any]
    unit: str
    """``counts``, ``nm`` or ``nm/s``. The instruments have their magnification taken out."""

    @property
    def end_s(self) -> float:
        return self.start_s + (len(self.samples) - 1) / self.rate_hz


@dataclass(frozen=True, eq=False)
class TraceView:
    row: MeasuredRow
    _simulated: Simulated
    _last: dict[str, Waveform] = field(default_factory=dict)
    kinds = KINDS

    @property
    def measured_kind(self) -> str:
        """The kind of trace on which the amplitude was read."""
        return instrument_of(self.row.scale).value

    def curve(self, kind: str | None = None) -> Waveform:
        """Return the waveform as ``kind``, which is one of ``kinds``. By default it is ``measured_kind``."""
        trace, kind = self._simulated, kind or self.measured_kind
        unit = "nm/s" if kind == Instrument.VELOCITY else "nm"
        if kind == self.measured_kind:
            return Waveform(trace.cut.start_s, trace.rate_hz, trace.samples, unit)
        if kind == COUNTS:
            return Waveform(
                trace.cut.start_s, trace.cut.trace.rate_hz, trace.cut.trace.samples.astype(np.float64), COUNTS
            )
        if kind not in self._last:
            if kind not in _WRITERS:
                raise ValueError(f"{kind!r} is not one of {KINDS}")
            samples, rate_hz = trace.motion.written_by(_WRITERS[kind])
            self._last.clear()
            self._last[kind] = Waveform(trace.cut.start_s, rate_hz, samples, unit)
        return self._last[kind]

    def swing_beside(self, step: int) -> float | None:
        """Return ``Edit.swing_s`` for the peak ``step`` places after the one that was read, if there is one."""
        swings = self._simulated.swings
        if self.row.swing is None or not len(swings):
            return None
        index = int(swings.nearest(np.array([self.row.time_s]))[0]) + step
        return swings[index].time_s if 0 <= index < len(swings) else None

    def swing_near(self, time_s: float, reach_s: float = 0) -> float | None:
        """Return ``Edit.swing_s`` for the largest peak within ``reach_s`` of ``time_s``, or else for the nearest."""
        swings = self._simulated.swings
        if not len(swings):
            return None
        away_s = np.minimum(np.abs(swings.first_s - time_s), np.abs(swings.second_s - time_s))
        swing = swings.take(away_s <= max(reach_s, away_s.min())).largest()
        return swing.time_s if swing else None
