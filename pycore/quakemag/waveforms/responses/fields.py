"""Numbers, times, codes and units, as response files write them."""

import math
import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.clock import DAY_S
from quakemag.messages import InputError
from quakemag.waveforms.responses.warnings import ResponseFaults

_FIRST_DAY = date(1970, 1, 1).toordinal()
_CLOCK = r"(?:[T ,.:]+(\d\d?)(?:[:.](\d\d?)(?:[:.](\d\d?(?:\.\d*)?))?)?)?[:,]*"
_CALENDAR = re.compile(rf"(\d{{4,5}})[-/](\d\d?)[-/](\d\d?){_CLOCK} ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?", re.ASCII)
_DAY_OF_YEAR = re.compile(rf"(\d{{4,5}})(?:[,.] ?(\d{{1,3}}){_CLOCK})?,?", re.ASCII)
_OPEN = ("", "no ending time", "(null)", "null", "none", "n/a")
_METRES = {"": 1.0, "C": 1e-2, "M": 1e-3, "U": 1e-6, "N": 1e-9}
_ACCELERATIONS = {"G": 9.80665, "GAL": 1e-2, "MGAL": 1e-5}
_SPELLINGS = (
    (r"\s-\s.*|[\s()]|\*\*|\^", ""),
    ("MICRONS?", "UM"),
    ("NANO", "N"),
    ("MICRO|Μ", "U"),
    ("MILLI", "M"),
    ("CENTI", "C"),
    ("MET(?:ER|RE)S?", "M"),
    ("SEC(?:OND)?S?", "S"),
    ("PER", "/"),
    ("²|SQUARED", "2"),
    (r"[.*·]?S-1$", "/S"),
    (r"[.*·]?S-2$|/S[/*]?S$", "/S2"),
)


class MotionUnit(NamedTuple):
    metres: float
    derivative: int
    """0 for displacement, 1 for velocity, 2 for acceleration."""


@lru_cache(maxsize=256)
def motion_unit(text: str) -> MotionUnit | None:
    """``None`` for what is not ground motion."""
    name = text.upper()
    for pattern, spelling in _SPELLINGS:
        name = re.sub(pattern, spelling, name)
    if name in _ACCELERATIONS:
        return MotionUnit(_ACCELERATIONS[name], 2)
    match = re.fullmatch(r"([CMUN]?)M(/S2?)?", name)
    return MotionUnit(_METRES[match[1]], ("", "/S", "/S2").index(match[2] or "")) if match else None


def number(text: str | None, default: float | None = None) -> float:
    """A finite number. A blank is ``default``, if there is one."""
    text = (text or "").strip()
    if not text and default is not None:
        return default
    try:
        value = float(text)
    except ValueError:
        value = loose_number(text.upper().replace("D", "E").replace("−", "-"))  # Fortran writes 1.0D+03.
    if not math.isfinite(value):
        raise InputError(ResponseFaults.not_a_number(text=text[:40]))
    return value


def loose_number(text: str | None, largest: float = math.inf) -> float:
    """NaN for what is missing, unreadable or out of range."""
    try:
        value = float(text or "")
    except ValueError:
        return math.nan
    return value if math.isfinite(value) and abs(value) <= largest else math.nan


def numbers(texts: Sequence[str]) -> NDArray[np.float64]:
    try:
        values = np.array(list(map(float, texts)))
    except ValueError:
        values = np.array([math.nan])
    return values if np.isfinite(values).all() else np.array([number(text) for text in texts])


def check_count(counted: float, listed: int) -> None:
    if counted != listed:
        raise InputError(ResponseFaults.miscounted(counted=int(counted), listed=listed))


def time_s(text: str | None, default: float) -> float:
    """Seconds since 1970 from ISO 8601, or from SEED's year, day and time. An open end is ``default``."""
    text = (text or "").strip()
    if text.lower() in _OPEN:
        return default
    try:
        if match := _CALENDAR.fullmatch(text):
            year, month, day, hours, minutes, seconds, sign, zone_hours, zone_minutes = match.groups()
            days = date(min(int(year), 9999), int(month), int(day)).toordinal()
            zone_s = int(f"{sign}1") * (int(zone_hours) * 3600 + int(zone_minutes or 0) * 60) if sign else 0
        elif (match := _DAY_OF_YEAR.fullmatch(text)) and int(match[2] or 1) <= 366:
            year, day, hours, minutes, seconds = match.groups()
            days, zone_s = date(min(int(year), 9999), 1, 1).toordinal() + int(day or 1) - 1, 0
        else:
            raise ValueError(text)
    except ValueError as error:
        raise InputError(ResponseFaults.not_a_time(text=text[:40])) from error
    return (days - _FIRST_DAY) * DAY_S + int(hours or 0) * 3600 + int(minutes or 0) * 60 + float(seconds or 0) - zone_s


def code(text: str | None) -> str:
    """A network, station, location or channel code. Programs have several ways to write an empty one."""
    text = (text or "").strip().upper()
    return text if text.strip("-?_") else ""
