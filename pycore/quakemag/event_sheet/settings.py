"""What a sheet's lines leave unsaid: types, units, scales, the depth and the station corrections."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from quakemag.event_sheet import lines
from quakemag.event_sheet.entries import S_MINUS_P
from quakemag.messages import InputError, Phrase
from quakemag.options import as_instance, as_number, one_of
from quakemag.scales import SCALES, Scale
from quakemag.scales.catalogue import as_scale
from quakemag.stations import StationLike, find_stations
from quakemag.units import DISPLACEMENT_UNITS, DISTANCE_UNITS, TRACE_UNITS, VELOCITY_UNITS

S_MINUS_P_KM_S = 8.4
"""vP vS / (vP − vS), for Pg at 6.0 and Sg at 3.5 km/s."""
USUAL_SCALES = {
    "ML": "ml-china-r13",
    "Ms": "ms-gb17740",
    "Ms_BB": "ms-bb-gb17740",
    "Ms_20": "ms-20",
    "mb": "mb-gb17740",
    "mB_BB": "mb-bb-gb17740",
    "MLv": "mlv-seiscomp",
    "mb_Lg": "mb-lg",
}


class SheetOptions:
    speed = Phrase("The distance for each second of S−P must be above zero.", "每秒 S−P 对应的距离必须大于零。")


@dataclass(frozen=True, kw_only=True)
class SheetSettings:
    """The settings of ``work_out``. One that is not understood raises ``InputError``.

    Parameters
    ----------
    magnitude_type : {"ML", "Ms", "Ms_BB", "Ms_20", "mb", "mB_BB", "MLv", "mb_Lg"}
        Of lines that state none.
    amplitude_unit : {"nm", "um", "mm", "m", "wa-mm", "wa-m", "nm/s", "um/s", "mm/s", "m/s"}
        Of lines that state none. The velocity types take a length per second.
    distance_unit : {"km", "deg", "s-p"}
        Of lines that state none. Distances are epicentral, and ``s-p`` is a time in seconds.
    scales : mapping
        By magnitude type, a scale of that type or its id. The defaults are those of GB 17740-2017, with R13 for ML.
    depth_km, mw : float, optional
        The focal depth in km, and the moment magnitude, which is published if it is given.
    s_minus_p_km_s : float
        The hypocentral distance in km for each second of S−P.
    corrections : mapping
        By magnitude type and then by station id, what is added to the station's magnitudes.
    own_scales : mapping
        By magnitude type, the scale that the corrections hold with. It takes the place of that in ``scales``.
    """

    magnitude_type: str = "ML"
    amplitude_unit: str = "um"
    distance_unit: str = "km"
    scales: Mapping[str, Scale | str] = field(default_factory=dict)
    depth_km: float | None = None
    mw: float | None = None
    s_minus_p_km_s: float = S_MINUS_P_KM_S
    corrections: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    own_scales: Mapping[str, Scale | str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "magnitude_type", _as_type(self.magnitude_type, "magnitude_type"))
        for name in ("scales", "own_scales", "corrections"):
            object.__setattr__(
                self, name, {_as_type(key, name): each for key, each in _items(getattr(self, name), name)}
            )
        one_of(self.amplitude_unit, (*DISPLACEMENT_UNITS, *VELOCITY_UNITS), "amplitude_unit")
        one_of(self.distance_unit, (*DISTANCE_UNITS, S_MINUS_P), "distance_unit")
        _check_optional(self.depth_km, "depth_km")
        _check_optional(self.mw, "mw")
        if as_number(self.s_minus_p_km_s, "s_minus_p_km_s") <= 0:
            raise InputError(SheetOptions.speed, field="s_minus_p_km_s")
        for name, given in self.scales.items():
            if (scale := as_scale(given)).magnitude_type != name:
                one_of(scale.id, (id for id in SCALES if SCALES[id].magnitude_type == name), "scales")
        for given in self.own_scales.values():
            as_scale(given)
        for by_station in self.corrections.values():
            for _, correction in _items(by_station, "corrections"):
                _check_optional(correction, "corrections")

    def scale_for(self, magnitude_type: str) -> Scale:
        """Return the scale that readings of this ``magnitude_type`` go by."""
        name = _as_type(magnitude_type, "magnitude_type")
        return as_scale(self.own_scales.get(name) or self.scales.get(name, USUAL_SCALES[name]))

    def correction_for(self, magnitude_type: str, station: str) -> float:
        """Return what is added to a ``magnitude_type`` at the ``station`` with this id, or NaN if nothing is."""
        name = _as_type(magnitude_type, "magnitude_type")
        return corrections_of(self, name, [as_instance(station, str, "station")])[0]

    def unit_for(self, magnitude_type: str) -> str:
        """Return the unit of an amplitude of this ``magnitude_type`` that states none."""
        is_length = self.amplitude_unit not in (*TRACE_UNITS, *VELOCITY_UNITS)
        wants_velocity = self.scale_for(magnitude_type).amplitude_unit in VELOCITY_UNITS
        return f"{self.amplitude_unit}/s" if is_length and wants_velocity else self.amplitude_unit


def corrections_of(settings: SheetSettings, magnitude_type: str, stations: Sequence[StationLike]) -> list[float]:
    """The correction of each of a sheet's stations, or NaN. One correction never goes to two stations."""
    known = settings.corrections.get(magnitude_type, {})
    values = np.array(list(known.values()), dtype=np.float64).tolist()
    return [math.nan if index is None else values[index] for index in find_stations(stations, known)]


def _as_type(text: object, name: str) -> str:
    return one_of(lines.known_type(as_instance(text, str, name)) or text, USUAL_SCALES, name)


def _items(mapping: Any, name: str) -> Iterator[tuple[str, Any]]:
    as_instance(mapping, Mapping, name)  # type: ignore[type-abstract]
    return ((as_instance(key, str, name), value) for key, value in mapping.items())


def _check_optional(value: object, name: str) -> None:
    """``None`` and NaN both stand for a number that is not known."""
    if value is not None and not (isinstance(value, float) and math.isnan(value)):
        as_number(value, name)
