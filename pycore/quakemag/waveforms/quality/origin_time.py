"""Picks that contradict the origin, and the origin time that they imply."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import median
from typing import NamedTuple

from quakemag.messages import Message, Phrase
from quakemag.stations import find_stations
from quakemag.waveforms.origins import Origin, Pick, write_time
from quakemag.waveforms.travel_times import FIRST_ARRIVALS, Path, travel_times_s

MOST_OFFSET_S = 120
"""Picks further than this from their predicted times are taken to be of another event."""
_SLACK_S, _SLACK_SHARE = 5, 0.1
"""A pick agrees with a time that is within 5 s, plus this share of the travel time for an unusual crust."""
_FEWEST_PICKS = 2
"""A single pick may simply be wrong."""
_AGREEING_SHARE = 2 / 3
"""So many of the picks must contradict the origin time, and so many must fit another before that is offered."""


class OriginTimePhrases:
    late = Phrase(
        "The picks come {offset:.1f} s later than the origin predicts. They imply an origin time of {time}.",
        "震相到时比按发震时刻推算的晚 {offset:.1f} s，由到时推得的发震时刻为 {time}。",
    )
    early = Phrase(
        "The picks come {offset:.1f} s earlier than the origin predicts. They imply an origin time of {time}.",
        "震相到时比按发震时刻推算的早 {offset:.1f} s，由到时推得的发震时刻为 {time}。",
    )
    scattered = Phrase(
        "Most picks contradict the origin, and no other origin time fits them. Check its place and depth.",
        "多数震相到时与地震基本参数矛盾，且改变发震时刻也无法吻合。请检查震中位置和震源深度。",
    )


class OriginOffset(NamedTuple):
    """The picks imply an origin that is ``offset_s`` seconds later than the one given, at ``time_s`` since 1970.

    Both are NaN if the picks contradict the origin, but fit no other time either.
    """

    offset_s: float
    time_s: float

    @property
    def fits(self) -> bool:
        return not math.isnan(self.time_s)

    @property
    def message(self) -> Message:
        if not self.fits:
            return OriginTimePhrases.scattered()
        phrase = OriginTimePhrases.late if self.offset_s > 0 else OriginTimePhrases.early
        return phrase(offset=abs(self.offset_s), time=write_time(self.time_s))


class _Residual(NamedTuple):
    wave: str
    late_s: float
    slack_s: float


def find_origin_offset(
    origin: Origin, picks: Iterable[Pick], paths: Mapping[tuple[str, str], Path], crust_km: float
) -> OriginOffset | None:
    """Return the origin time that the picks imply, if most of them contradict the origin.

    ``paths`` are by network and station. The time is the median of the P picks, or of the S picks if there are none.
    """
    by_code: dict[str, list[Pick]] = defaultdict(list)
    for pick in picks:
        by_code[pick.station.upper()].append(pick)
    residuals = []
    for station, path in paths.items():
        if own := [pick for pick in by_code[station[1].upper()] if find_stations([station], [pick[:2]]) == [0]]:
            residuals += _residuals(own, path, crust_km)
    if len(residuals) < _FEWEST_PICKS or _share_agreeing(residuals, 0) > 1 - _AGREEING_SHARE:
        return None
    offset_s = median([each.late_s for each in residuals if each.wave == "P"] or [each.late_s for each in residuals])
    if _share_agreeing(residuals, offset_s) < _AGREEING_SHARE:
        return OriginOffset(math.nan, math.nan)
    time_s = round(origin.time_s + offset_s, 1)
    return OriginOffset(time_s - origin.time_s, time_s)


def _residuals(picks: Sequence[Pick], path: Path, crust_km: float) -> list[_Residual]:
    """For P and for S at one station, the pick that is nearest to its predicted time."""
    p_s, _, s_s = travel_times_s(path.epicentral_km, path.distance_deg, path.depth_km, crust_km)
    found = []
    for wave, predicted_s in (("P", p_s), ("S", s_s)):
        late_s = [pick.time_s - predicted_s for pick in picks if FIRST_ARRIVALS[wave].fullmatch(pick.phase)]
        if late_s and abs(nearest_s := min(late_s, key=abs)) <= MOST_OFFSET_S:
            found.append(_Residual(wave, nearest_s, _SLACK_S + _SLACK_SHARE * predicted_s))
    return found


def _share_agreeing(residuals: Sequence[_Residual], offset_s: float) -> float:
    return sum(abs(each.late_s - offset_s) <= each.slack_s for each in residuals) / len(residuals)
