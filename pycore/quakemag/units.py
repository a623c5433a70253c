"""Units of distance and amplitude. Every function takes a number or an array, and returns the same."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import InputError, InputKeyError, InputTypeError, Phrase
from quakemag.numbers import write_number
from quakemag.options import OptionFaults

__all__ = [
    "DISPLACEMENT_UNITS",
    "DISTANCE_UNITS",
    "KM_PER_DEGREE",
    "UNIT_SYMBOLS",
    "VELOCITY_UNITS",
    "WOOD_ANDERSON_GAIN",
    "AmplitudeUnit",
    "DistanceUnit",
    "convert_amplitude",
    "convert_distance",
    "convert_motion",
    "hypocentral_km",
    "with_unit",
]

DistanceUnit = Literal["km", "deg"]
AmplitudeUnit = Literal["nm", "um", "mm", "m", "wa-mm", "wa-m", "nm/s", "um/s", "mm/s", "m/s"]
Values = TypeVar("Values", float, NDArray[np.float64])
_Given = TypeVar("_Given")

KM_PER_DEGREE = 111.19
WOOD_ANDERSON_GAIN = 2080.0
"""The static magnification as measured. The nominal 2800 is 0.13 magnitude units higher."""

WOOD_ANDERSON_DAMPING = 0.7
"""The damping as measured, as a share of critical. The nominal value is 0.8."""

DISTANCE_UNITS: tuple[DistanceUnit, ...] = ("km", "deg")
DISPLACEMENT_UNITS: tuple[AmplitudeUnit, ...] = ("nm", "um", "mm", "m", "wa-mm", "wa-m")
TRACE_UNITS: tuple[AmplitudeUnit, ...] = ("wa-mm", "wa-m")
"""Lengths on a Wood-Anderson trace, which hold its gain."""
VELOCITY_UNITS: tuple[AmplitudeUnit, ...] = ("nm/s", "um/s", "mm/s", "m/s")
UNIT_SYMBOLS: Mapping[str, str] = MappingProxyType(
    {unit: unit.replace("um", "µm") for unit in (*DISPLACEMENT_UNITS, *VELOCITY_UNITS, "km", "s")}
    | {"wa-mm": "mm (WA)", "wa-m": "m (WA)", "deg": "°"}
)

_KILOMETRES = {"km": 1.0, "deg": KM_PER_DEGREE}
_NANOMETRES = {"nm": 1.0, "um": 1e3, "mm": 1e6, "m": 1e9}


class Units:
    unknown = Phrase("“{unit}” is not a known unit. Use one of: {units}.", "无法识别单位“{unit}”。可用单位：{units}。")
    mixed_kinds = Phrase(
        "{source} cannot be converted to {target}: one is a displacement and the other a velocity.",
        "{source} 无法换算为 {target}：一个是位移，另一个是速度。",
    )
    bad_period = Phrase("Converting a velocity needs a period above zero.", "速度与位移的换算需要大于零的周期。")
    bad_gain = Phrase("The Wood-Anderson gain must be a number above zero.", "伍德-安德森放大倍数必须是大于零的数。")


def convert_distance(value: Values, from_unit: str, to_unit: str) -> Values:
    """Convert a distance along the Earth's surface, at 111.19 km to the degree.

    Parameters
    ----------
    value : float or array
        The distance, in ``from_unit``.
    from_unit, to_unit : {"km", "deg"}
        The unit given, and the unit wanted.

    Returns
    -------
    float or array
        The distance in ``to_unit``.

    Examples
    --------
    >>> convert_distance(2, "deg", "km")
    222.38
    """
    _require_known((from_unit, to_unit), DISTANCE_UNITS, field="distance")
    value = _numeric(value, "value")
    if from_unit == to_unit:
        return value
    return value * _KILOMETRES[from_unit] / _KILOMETRES[to_unit]


def convert_amplitude(value: Values, from_unit: str, to_unit: str, *, gain: float = WOOD_ANDERSON_GAIN) -> Values:
    """Convert an amplitude between two units of displacement, or between two of velocity.

    Parameters
    ----------
    value : float or array
        The amplitude, in ``from_unit``.
    from_unit, to_unit : {"nm", "um", "mm", "m", "wa-mm", "wa-m", "nm/s", "um/s", "mm/s", "m/s"}
        ``wa-mm`` and ``wa-m`` are lengths on a Wood-Anderson trace. The others are ground motion.
    gain : float
        The static magnification of the Wood-Anderson trace.

    Returns
    -------
    float or array
        The amplitude in ``to_unit``.

    Examples
    --------
    >>> round(convert_amplitude(1, "wa-mm", "nm"), 1)
    480.8
    """
    _require_known((from_unit, to_unit), DISPLACEMENT_UNITS + VELOCITY_UNITS, field="amplitude")
    if exchanges_motion(from_unit, to_unit):
        message = Units.mixed_kinds(source=UNIT_SYMBOLS[from_unit], target=UNIT_SYMBOLS[to_unit])
        raise InputError(message, field="amplitude")
    value = _numeric(value, "value")
    if not 0 < _numeric(gain, "gain") < math.inf:
        raise InputError(Units.bad_gain, field="gain")
    if from_unit == to_unit:
        return value
    nanometres = _NANOMETRES | {unit: _NANOMETRES[unit.removeprefix("wa-")] / gain for unit in TRACE_UNITS}
    return value * nanometres[from_unit.removesuffix("/s")] / nanometres[to_unit.removesuffix("/s")]


def exchanges_motion(from_unit: str, to_unit: str) -> bool:
    """Whether one unit is a velocity and the other a displacement."""
    return (from_unit in VELOCITY_UNITS) != (to_unit in VELOCITY_UNITS)


def convert_motion(
    value: Values, from_unit: str, to_unit: str, *, period_s: Values | float | None, gain: float = WOOD_ANDERSON_GAIN
) -> Values:
    """Convert an amplitude, exchanging velocity and displacement as in a sine wave: V = 2πA/T.

    Parameters
    ----------
    value, from_unit, to_unit, gain
        As in ``convert_amplitude``, but one unit may be a velocity and the other a displacement.
    period_s : float, array or None
        The period in s. It is needed only for that exchange.

    Returns
    -------
    float or array
        The amplitude in ``to_unit``.

    Examples
    --------
    >>> round(convert_motion(10, "um", "um/s", period_s=20), 4)
    3.1416
    """
    if period_s is None or not exchanges_motion(from_unit, to_unit):
        return convert_amplitude(value, from_unit, to_unit, gain=gain)
    value, period_s = _numeric(value, "value"), _numeric(period_s, "period_s")
    if not np.all(np.isfinite(period_s) & np.greater(period_s, 0)):
        raise InputError(Units.bad_period, field="period")
    if from_unit in VELOCITY_UNITS:
        return convert_amplitude(value * period_s / math.tau, from_unit.removesuffix("/s"), to_unit, gain=gain)
    return convert_amplitude(value * math.tau / period_s, from_unit, to_unit.removesuffix("/s"), gain=gain)


def hypocentral_km(
    epicentral_km: Values, depth_km: Values | float, *, station_elevation_km: Values | float = 0.0
) -> Values:
    """Compute R = √(Δ² + (h + elevation)²), the straight line from the focus to the station.

    Parameters
    ----------
    epicentral_km : float or array
        The epicentral distance Δ in km.
    depth_km : float or array
        The focal depth h in km below sea level, negative above it.
    station_elevation_km : float or array
        The station's height in km above sea level.

    Returns
    -------
    float or array
        R in km.

    Examples
    --------
    >>> hypocentral_km(40, 30)
    50.0
    """
    height_km = _numeric(depth_km, "depth_km") + _numeric(station_elevation_km, "station_elevation_km")
    distance_km = np.hypot(_numeric(epicentral_km, "epicentral_km"), height_km)
    return cast("Values", distance_km if np.ndim(distance_km) else float(distance_km))


def with_unit(value: float, unit: str) -> str:
    """Write a value with its unit's symbol.

    Parameters
    ----------
    value : float
        The number, in ``unit``.
    unit : str
        A key of ``UNIT_SYMBOLS``.

    Returns
    -------
    str
        Six figures and the symbol, such as ``50°`` or ``10 µm``.
    """
    if unit not in UNIT_SYMBOLS:
        raise InputKeyError(Units.unknown(unit=unit, units=list(UNIT_SYMBOLS)), field="unit")
    return f"{write_number(_numeric(value, 'value'))}{'' if unit == 'deg' else ' '}{UNIT_SYMBOLS[unit]}"


def _numeric(value: _Given, name: str) -> _Given:
    """Return a number, array or series as it is, and a list as an array. Refuse text and ``None``."""
    if isinstance(value, float | np.ndarray):
        return value
    array = np.asarray(value)
    if value is None or array.dtype.kind in "US":
        raise InputTypeError(OptionFaults.not_a_number(name=name, value=repr(value)), field=name)
    return cast("_Given", array.astype(np.float64)) if isinstance(value, list | tuple) else value


def _require_known(units: tuple[str, ...], known: tuple[str, ...], *, field: str) -> None:
    for unit in units:
        if unit not in known:
            raise InputError(Units.unknown(unit=unit, units=known), field=field)
