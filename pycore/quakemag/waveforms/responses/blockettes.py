"""The stages of one channel, gathered from SEED's blockettes, whether these come from a volume or a RESP file."""

import math
from dataclasses import astuple

import numpy as np

from quakemag.messages import InputError
from quakemag.waveforms.responses.filters import Real
from quakemag.waveforms.responses.stages import Assessed, Stage, assess, listed
from quakemag.waveforms.responses.warnings import ResponseFaults

POLES_ZEROS, COEFFICIENTS, LIST, GENERIC, DECIMATION, GAIN, REFERENCE, FIR, POLYNOMIAL = (
    53,
    54,
    55,
    56,
    57,
    58,
    60,
    61,
    62,
)
DICTIONARY = {
    41: FIR,
    42: POLYNOMIAL,
    43: POLES_ZEROS,
    44: COEFFICIENTS,
    45: LIST,
    46: GENERIC,
    47: DECIMATION,
    48: GAIN,
}
"""Blockettes that stations share by reference, and the blockette that each stands for."""


def roots(rows: Real) -> tuple[complex, ...]:
    return tuple(complex(real, imaginary) for real, imaginary in rows[:, :2].tolist())


class Stages:
    def __init__(self) -> None:
        self.numbered: dict[int, list[Stage]] = {}
        self.kinds: dict[int, int] = {}

    def add(self, number: int, kind: int, part: Stage) -> None:
        """``part`` holds what one blockette says. It is not changed, so it may be shared."""
        stages = self.numbered.setdefault(number, [Stage()])
        stage = stages[-1]
        if kind == GAIN:
            stages[0].gain, stages[0].gain_hz = part.gain, part.gain_hz
        elif kind == DECIMATION:
            stage.rate_hz, stage.decimation, stage.correction_s = part.rate_hz, part.decimation, part.correction_s
        elif self.kinds.get(number) == kind and kind in (COEFFICIENTS, FIR):  # A long filter runs on.
            stage.numerator = np.concatenate([stage.numerator, part.numerator])
            stage.denominator = np.concatenate([stage.denominator, part.denominator])
        elif stage.listed and part.listed:
            stage.listed = listed(np.hstack([astuple(stage.listed), astuple(part.listed)]).T)
        else:
            if number in self.kinds:
                stages.append(stage := Stage())
            kept = {name: getattr(stage, name) for name in ("gain", "gain_hz", "rate_hz", "decimation", "correction_s")}
            vars(stage).update(vars(part) | kept)
            self.kinds[number] = kind

    def assess(self, rate_hz: float = math.nan, unit: str = "") -> Assessed:
        """``unit`` is the channel's own, which serves where the stages give none."""
        if list(self.numbered) == [0] and self.kinds.get(0) == POLES_ZEROS:  # Some number their only stage 0.
            self.numbered = {1: self.numbered[0]}
        stated = self.numbered.pop(0, [None])[0]
        if stated and stated.polynomial:
            return assess([stated], None)
        stages = [stage for number in sorted(self.numbered) for stage in self.numbered[number]]
        lacks_gain = any(group[0].gain is None for group in self.numbered.values())
        if lacks_gain and not stated and not any(stage.polynomial for stage in stages):
            raise InputError(ResponseFaults.incomplete)
        if (first := stages[0] if stages else stated) and not first.input_unit:
            first.input_unit = unit
        if math.isnan(rate_hz):
            rate_hz = next((s.rate_hz / max(s.decimation, 1) for s in reversed(stages) if s.rate_hz > 0), math.nan)
        return assess(stages, stated, rate_hz)
