"""When P and S reach a station, by picks or a model, with the path's geometry. Times are seconds after the origin."""

import math
import re
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from quakemag.geography import distance_and_azimuth_deg
from quakemag.stations import find_stations
from quakemag.units import KM_PER_DEGREE, hypocentral_km
from quakemag.waveforms.distances import ellipsoid_km
from quakemag.waveforms.origins import Origin

CRUST_KM = 35.0
LOCAL_KM = 1000.0
"""As far as the local magnitudes, and the crustal model, reach."""
USUAL_DEPTH_KM = 10.0
"""Stands in where a catalogue gives no depth."""

_SPEEDS_KM_S = {"P": (6.0, 8.0), "S": (3.5, 4.6)}
"""In the crust, and in the mantle below it."""
FIRST_ARRIVALS = {
    "P": re.compile(r"[ie]?P(?:[gnb*1]|dif+|KP(?:df)?)?", re.IGNORECASE),
    "S": re.compile(r"[ie]?(?:S[gnb*1]?|Lg)", re.IGNORECASE),
}
_WITHOUT_PP_S = 30
"""Near a deep focus there is no PP, and the P train is taken to last this long."""
_PICK_SLACK_S, _PICK_SLACK_SHARE, _MOST_PICK_SLACK_S = 5, 0.35, 90
"""A pick further from the prediction than 5 s plus this share of it, or than 90 s, is of another phase or event."""
_LOWEST_M, _HIGHEST_M = -12_000, 9000
"""An elevation beyond these stands for one that is not known."""


class Place(NamedTuple):
    latitude: float
    longitude: float
    elevation_m: float = math.nan
    """Of the sensor above sea level, and so less any depth of burial."""

    @property
    def elevation_km(self) -> float:
        """The elevation, or sea level where it is unknown or impossible."""
        return self.elevation_m / 1000 if _LOWEST_M <= self.elevation_m <= _HIGHEST_M else 0.0


@dataclass(frozen=True, slots=True)
class Path:
    place: Place
    """Where the sensor stands."""
    epicentral_km: float
    """On the WGS84 ellipsoid."""
    hypocentral_km: float
    """From the focus to the sensor, at its elevation if that is known."""
    distance_deg: float
    """On a sphere, as the tables of distant magnitudes take it."""
    azimuth_deg: float
    depth_km: float
    p_s: float
    s_s: float
    pp_s: float
    first_s: float
    """The earlier of the picked and the predicted P: what comes before it is noise."""
    picked: str = ""
    """Which of ``P`` and ``S`` are picks rather than predictions."""


def find_path(
    origin: Origin,
    place: Place,
    station: tuple[str, str] | None = None,
    *,
    crust_km: float = CRUST_KM,
) -> Path:
    """Return the distances and arrival times from an origin to a place.

    The origin's picks at ``station``, a network and a code, are preferred to predicted times.
    """
    latitude, longitude, _ = place
    distance_deg, azimuth_deg = map(
        float, distance_and_azimuth_deg(origin.latitude, origin.longitude, latitude, longitude)
    )
    epicentral_km = ellipsoid_km(origin.latitude, origin.longitude, latitude, longitude)
    depth_km = USUAL_DEPTH_KM if math.isnan(origin.depth_km) else origin.depth_km
    p_s, pp_s, s_s = travel_times_s(epicentral_km, distance_deg, depth_km, crust_km)
    picks = {wave: _pick_s(origin, station, wave, model_s) for wave, model_s in (("P", p_s), ("S", s_s)) if station}
    picked = {wave: time_s for wave, time_s in picks.items() if time_s is not None}
    return Path(
        place,
        epicentral_km,
        hypocentral_km(epicentral_km, depth_km, station_elevation_km=place.elevation_km),
        distance_deg,
        azimuth_deg,
        depth_km,
        p_s=picked.get("P", p_s),
        s_s=picked.get("S", s_s),
        pp_s=pp_s,
        first_s=min(p_s, picked.get("P", p_s)),
        picked="".join(picked),
    )


def travel_times_s(
    epicentral_km: float, distance_deg: float, depth_km: float, crust_km: float = CRUST_KM
) -> tuple[float, float, float]:
    """The first P, PP and the first S: through a crust over a mantle nearby, and by iasp91 beyond."""
    depth_km = max(depth_km, 0)
    p_s, pp_s, s_s = _from_table(distance_deg, depth_km)
    if epicentral_km <= (LOCAL_KM if depth_km <= crust_km else 2 * KM_PER_DEGREE):
        p_s, s_s = (_through_crust(epicentral_km, depth_km, crust_km, *_SPEEDS_KM_S[wave]) for wave in "PS")
    return p_s, max(pp_s, p_s), s_s


def _through_crust(distance_km: float, depth_km: float, crust_km: float, crust: float, mantle: float) -> float:
    straight_km = math.hypot(distance_km, depth_km)
    if depth_km > crust_km:
        return straight_km * (crust_km / crust + (depth_km - crust_km) / mantle) / depth_km
    legs_km, slowness = 2 * crust_km - depth_km, math.sqrt(crust**-2 - mantle**-2)
    has_head_wave = distance_km >= legs_km / (mantle * slowness)
    return min(straight_km / crust, distance_km / mantle + legs_km * slowness if has_head_wave else math.inf)


def _from_table(distance_deg: float, depth_km: float) -> list[float]:
    """Linear in distance and depth. Past 100° the last slope goes on, as it does for the diffracted waves."""
    depths_km, distances_deg, times_s = _table()
    (row, down), (column, along) = _place(depths_km, depth_km), _place(distances_deg, distance_deg)
    near, far = (
        [
            above * (1 - down) + below * down
            for above, below in zip(times_s[depths_km[row], node], times_s[depths_km[row + 1], node], strict=True)
        ]
        for node in distances_deg[column : column + 2]
    )
    return [near_s + (far_s - near_s) * along for near_s, far_s in zip(near, far, strict=True)]


def _place(nodes: list[float], value: float) -> tuple[int, float]:
    index = min(max(bisect_left(nodes, value) - 1, 0), len(nodes) - 2)
    return index, (value - nodes[index]) / (nodes[index + 1] - nodes[index])


@cache
def _table() -> tuple[list[float], list[float], dict[tuple[float, float], tuple[float, float, float]]]:
    """The depths, the distances, and at each pair of them the times of P, PP and S."""
    from importlib.resources import files

    text = (files("quakemag.waveforms") / "data" / "travel_times_iasp91.csv").read_text(encoding="utf-8")
    times_s = {
        (float(depth), float(distance)): (float(p), float(pp) if pp else float(p) + _WITHOUT_PP_S, float(s or "nan"))
        for depth, distance, p, pp, s in (line.split(",") for line in text.splitlines() if line[:1].isdigit())
    }
    return sorted({depth for depth, _ in times_s}), sorted({distance for _, distance in times_s}), times_s


def _pick_s(origin: Origin, station: tuple[str, str], wave: str, predicted_s: float) -> float | None:
    """The earliest pick of this wave at the station that lies near the prediction."""
    code, slack_s = station[1].upper(), min(_PICK_SLACK_S + _PICK_SLACK_SHARE * predicted_s, _MOST_PICK_SLACK_S)
    return min(
        (
            pick.time_s
            for pick in origin.picks
            if pick.station.upper() == code and FIRST_ARRIVALS[wave].fullmatch(pick.phase)
            if abs(pick.time_s - predicted_s) <= slack_s and find_stations([station], [pick[:2]]) == [0]
        ),
        default=None,
    )
