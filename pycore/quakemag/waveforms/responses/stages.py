"""Stages as a file gives them, and the response that they make.

Gains and phases follow the SEED manual's appendix C as evalresp applies it: a filter is scaled to 1 at the frequency of
its stage's gain, a symmetric FIR filter has no delay, and any other is advanced by the correction that was applied.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, TypeVar

import numpy as np

from quakemag.messages import InputError
from quakemag.waveforms.responses.fields import MotionUnit, motion_unit
from quakemag.waveforms.responses.filters import Filter, Fir, Listed, PolesZeros, Ratio, Real
from quakemag.waveforms.responses.response import Response
from quakemag.waveforms.responses.warnings import ResponseFaults, ResponseWarning, ResponseWarnings

GAINS_AGREE = 1.05
GAINS_CONTRADICT = 1.25
"""About 0.1 in magnitude."""
_FIR_SUM_TOLERANCE = 0.02
_FEW_TAPS = 4
"""So few coefficients do not show how a FIR filter is listed."""
_MOST_VOLTS = 1e5
"""Per m/s. A larger gain holds the digitiser's, whatever its unit is called."""

T = TypeVar("T")
Domain = Literal["rad/s", "Hz", "digital"]
Symmetry = Literal["none", "odd", "even"]
Assessed = tuple[Response | None, tuple[ResponseWarning, ...]]

DOMAINS: dict[str, Domain] = {"A": "rad/s", "B": "Hz", "D": "digital"}
SYMMETRIES: dict[str, Symmetry] = {"A": "none", "B": "odd", "C": "even"}


@dataclass
class Stage:
    """Also the stated sensitivity, which has only units and a gain."""

    input_unit: str = ""
    output_unit: str = ""
    gain: float | None = None
    gain_hz: float = 0.0
    domain: Domain = "digital"
    roots: tuple[tuple[complex, ...], tuple[complex, ...]] | None = None
    """Zeros and poles."""
    factor: float = 1.0
    factor_hz: float | None = None
    numerator: Real = field(default_factory=lambda: np.empty(0))
    denominator: Real = field(default_factory=lambda: np.empty(0))
    symmetry: Symmetry = "none"
    listed: Listed | None = None
    polynomial: bool = False
    rate_hz: float = 0.0
    decimation: float = 1.0
    correction_s: float = 0.0


def meaning(codes: Mapping[str, T], text: str) -> T:
    """Of one of SEED's one-letter codes."""
    letter = text.strip()[:1].upper()
    if letter not in codes:
        raise InputError(ResponseFaults.incomplete)
    return codes[letter]


def listed(rows: Real) -> Listed | None:
    """From rows of frequency, amplitude and phase."""
    return Listed(*map(tuple, rows[np.argsort(rows[:, 0])].T.tolist())) if len(rows) else None


def assess(stages: list[Stage], stated: Stage | None, rate_hz: float = math.nan) -> Assessed:
    """Return the response that the stages make, and warnings about it. Senseless stages raise ``InputError``."""
    if not stages and stated is None:
        return None, ()
    stated = stated or Stage()
    unit_name = _input_unit(stages, stated)
    unit = motion_unit(unit_name) or motion_unit(stated.input_unit)
    if unit is None:
        message = ResponseWarnings.not_ground_motion(unit=unit_name) if unit_name else ResponseWarnings.no_unit()
        return None, (ResponseWarning("not-ground-motion", message),)
    if any(stage.polynomial for stage in stages):
        raise InputError(ResponseFaults.polynomial)
    from_centre = [_is_listed_from_centre(stage) for stage in stages]
    stages = [
        replace(stage, numerator=stage.numerator[::-1]) if turn else stage
        for stage, turn in zip(stages, from_centre, strict=True)
    ]
    response, warnings = _checked_gain(stages, stated, unit, rate_hz)
    if any(from_centre):
        warnings.append(ResponseWarning("repaired", ResponseWarnings.fir_reversed(), serious=False))
    if motion_unit(unit_name) is None:
        differ = ResponseWarnings.units_differ(stage=unit_name, sensitivity=stated.input_unit)
        warnings.insert(0, ResponseWarning("unit", differ))
    if _ends_in_volts([*stages, stated]) and abs(response.evaluate(1.0)) < _MOST_VOLTS:
        warnings.append(ResponseWarning("unit", ResponseWarnings.no_digitiser()))
    if response.approximate:
        warnings.append(ResponseWarning("approximate", ResponseWarnings.typed(), serious=False))
    return response, tuple(warnings)


def _is_listed_from_centre(stage: Stage) -> bool:
    """Whether a stage lists half of a symmetric FIR filter starting with its largest tap, which should come last."""
    taps = stage.numerator
    if stage.domain != "digital" or len(stage.denominator) or len(taps) <= _FEW_TAPS:
        return False
    if np.abs(taps).argmax() != 0 or abs(taps[-1]) > abs(taps[0]) / 2:
        return False
    if stage.symmetry != "none":
        return True
    # With no symmetry stated, only the gain tells a half from a whole filter that begins with its largest tap.
    total = float(taps.sum())
    is_whole, *are_halves = (abs(gain - 1) <= _FIR_SUM_TOLERANCE for gain in (total, 2 * total, 2 * total - taps[0]))
    return any(are_halves) and not is_whole


def _input_unit(stages: list[Stage], stated: Stage) -> str:
    """The first stage's, or else the sensitivity's, or else the first that any stage names."""
    return next((stage.input_unit for stage in (*stages[:1], stated, *stages) if stage.input_unit), "")


def _ends_in_volts(stages: list[Stage]) -> bool:
    outputs = {stage.output_unit.upper().split(" ")[0].rstrip("S") for stage in stages} - {""}
    return bool(outputs) and outputs <= {"V", "VOLT", "MV"}


def _checked_gain(
    stages: list[Stage], stated: Stage, unit: MotionUnit, rate_hz: float
) -> tuple[Response, list[ResponseWarning]]:
    """The stages' response, scaled to the stated sensitivity where their gains are incomplete or contradict it."""
    response, nominal = _multiply(stages, stated, unit, rate_hz)
    complete = bool(stages) and all(stage.gain for stage in stages if stage.gain is not None or stage is stages[0])
    warnings = []
    if stated.gain:
        ratio = _over_sensitivity(response, nominal, stated, motion_unit(stated.input_unit) or unit, rate_hz)
        apart = max(ratio, 1 / ratio)
        if apart > GAINS_CONTRADICT or not complete:
            response = replace(response, gain=response.gain / ratio)
        if apart > GAINS_CONTRADICT and complete:
            warnings.append(ResponseWarning("gains", ResponseWarnings.gains_contradict(ratio=ratio)))
        elif apart > GAINS_AGREE and complete:
            warnings.append(ResponseWarning("gains", ResponseWarnings.gains_differ(ratio=ratio), serious=False))
    if not ((stated.gain or complete) and math.isfinite(response.gain) and response.gain):
        raise InputError(ResponseFaults.no_gain)
    return response, warnings


def _multiply(stages: list[Stage], stated: Stage, unit: MotionUnit, rate_hz: float) -> tuple[Response, float]:
    """The response, and the plain product of the stages' gains in SI units."""
    reference_hz = stated.gain_hz if stated.gain else next((s.gain_hz for s in reversed(stages) if s.gain_hz), 0.0)
    gain = nominal = 1 / unit.metres
    filters = []
    for stage, input_hz in zip(stages, _input_rates(stages, rate_hz), strict=True):
        gain *= stage.gain or 1
        nominal *= stage.gain or 1
        part, factor = _filter(stage, input_hz)
        if part is None:
            continue
        filters.append(part)
        as_given = stage.gain_hz == reference_hz and stage.factor_hz in (None, reference_hz) and factor
        if not (as_given or isinstance(part, Listed)):
            at_hz = stage.gain_hz if stage.gain else stage.factor_hz or reference_hz
            sizes = (_size(part, hz) for hz in (at_hz, stage.factor_hz or 0.0, reference_hz))
            factor = next((1 / size for size in sizes if 0 < size < math.inf), factor)
        gain *= factor
    return Response(gain, tuple(filters), unit.derivative), abs(nominal)


def _over_sensitivity(response: Response, nominal: float, stated: Stage, unit: MotionUnit, rate_hz: float) -> float:
    """Compared at the sensitivity's frequency; by the gains alone, where the channel cannot record that frequency."""
    sensitivity = abs(stated.gain or 1) / unit.metres
    ratio = 0.0
    if stated.gain_hz > 0 and not stated.gain_hz > 0.45 * rate_hz:
        size = abs(response.gain) * math.prod(_size(part, stated.gain_hz) for part in response.filters)
        ratio = size * (2 * math.pi * stated.gain_hz) ** (response.derivative - unit.derivative) / sensitivity
    if not 0 < ratio < math.inf:
        ratio = nominal / sensitivity
    if not 0 < ratio < math.inf:
        raise InputError(ResponseFaults.no_gain)
    return ratio


@lru_cache(maxsize=1024)
def _size(part: Filter, frequency_hz: float) -> float:
    with np.errstate(all="ignore"):
        if isinstance(part, Fir):
            taps = part.taps
            return float(abs(taps @ np.exp(-2j * np.pi * frequency_hz / part.rate_hz * np.arange(len(taps)))))
        return float(abs(part.at(np.array([frequency_hz]))[0]))


def _input_rates(stages: list[Stage], rate_hz: float) -> list[float]:
    """A rate that is not given follows from the decimation after it."""
    rates = []
    for stage in reversed(stages):
        rate_hz = stage.rate_hz if stage.rate_hz > 0 else rate_hz * max(stage.decimation, 1)
        rates.append(rate_hz)
    return rates[::-1]


def _filter(stage: Stage, rate_hz: float) -> tuple[Filter | None, float]:
    """The stage's filter, in rad/s if it is analogue, and the factor that the file gives it."""
    if stage.listed:
        return stage.listed, 1.0
    digital = stage.domain == "digital"
    if digital and not rate_hz > 0:
        return None, 1.0
    to_radians = 2 * np.pi if stage.domain == "Hz" else 1.0
    if stage.roots is not None:
        zeros, poles = (tuple(root * to_radians for root in roots) for roots in stage.roots)
        factor = stage.factor * to_radians ** float(np.clip(len(poles) - len(zeros), -300, 300))
        return PolesZeros(zeros, poles, rate_hz if digital else None), factor
    if not stage.numerator.any():
        return None, 1.0
    if digital and not len(stage.denominator):
        return _fir(stage.numerator.tobytes(), stage.symmetry, rate_hz, stage.correction_s), 1.0
    numerator, denominator = (
        tuple((terms * to_radians ** -np.arange(len(terms), dtype=float)).tolist()) or (1.0,)
        for terms in (stage.numerator, stage.denominator)
    )
    return Ratio(numerator, denominator, rate_hz if digital else None), 1.0


@lru_cache(maxsize=256)
def _fir(packed: bytes, symmetry: Symmetry, rate_hz: float, correction_s: float) -> Fir:
    taps = np.frombuffer(packed)
    wholes = {"none": taps, "odd": np.concatenate([taps, taps[-2::-1]]), "even": np.concatenate([taps, taps[::-1]])}
    unity = [name for name, whole in wholes.items() if abs(whole.sum() - 1) <= _FIR_SUM_TOLERANCE]
    if unity and symmetry not in unity and len(taps) > _FEW_TAPS:
        half_listed = np.abs(taps).argmax() == len(taps) - 1
        if half_listed if symmetry == "none" else unity[0] == "none" and np.array_equal(taps, taps[::-1]):
            return _fir(wholes[unity[0]].tobytes(), "none", rate_hz, correction_s)
    taps = wholes[symmetry]
    total = float(taps.sum())
    if symmetry == "none" and "none" not in unity and abs(total) > 1e-3 * np.abs(taps).max():
        taps = taps / total
    symmetric = np.array_equal(taps, taps[::-1])
    return Fir(taps.tobytes(), rate_hz, (len(taps) - 1) / 2 / rate_hz if symmetric else correction_s)
