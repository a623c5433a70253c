"""How well each scale reproduces printed station magnitudes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import Message, Phrase
from quakemag.network.components import COMBINATIONS, Combination, own_combination
from quakemag.network.computing import takes
from quakemag.network.known_offsets import KnownOffset, recognise_slip
from quakemag.network.magnitudes import StationMagnitudes, combine_readings, in_reported_median
from quakemag.readings import Component, Motion, Readings
from quakemag.scales import SCALES, Components, Scale
from quakemag.units import DISPLACEMENT_UNITS, UNIT_SYMBOLS, convert_distance

TOLERANCE = 0.055
"""Half of the 0.1 that magnitudes are printed to, and a little for rounded amplitudes."""

FEWEST_TO_JUDGE = 10
CONVINCING = 0.8
OFFSET_TOLERANCE = 0.03
_SETTLED = 0.9
_GROSS = 2.0
_FEWEST_TO_FIT = 30
_LEAST_SPREAD_LG = 0.1


class Matching:
    scale = Phrase("“{scale}”", "“{scale}”")
    combined = Phrase("“{scale}” ({components})", "“{scale}”（{components}）")
    fitted = Phrase(
        "{match} plus a distance term of its own, fitted here as {a:.2f} {b:+.2f} lg Δ°",
        "{match}，另加自有的距离项（拟合为 {a:.2f} {b:+.2f} lg Δ°）",
    )
    assuming = Phrase("{match}, if the amplitudes are in {unit}", "{match}（假定振幅单位为 {unit}）")


@dataclass(frozen=True)
class Match:
    """How well one scale and way of combining components reproduces the printed magnitudes.

    ``combination`` is ``None`` where the file has no pairs to combine. ``assumed_unit`` is set where it gives no unit.
    ``offset`` is the median of computed minus printed, and ``shifted_share`` the share that match once it is removed.
    """

    scale: Scale
    combination: Combination | None
    assumed_unit: str | None
    n: int
    share: float
    offset: float
    shifted_share: float
    misfit: float
    """The mean size of the differences."""
    fitted: tuple[float, float] | None = None
    """a and b of a term a + b lg Δ, with Δ in degrees, that was fitted to these magnitudes and added to the scale."""

    @property
    def slip(self) -> KnownOffset | None:
        """A mistake that runs through the whole file."""
        # Station corrections can hide a small slip, but not one of orders of magnitude.
        if (self.shifted_share < 0.5 and abs(self.offset) < _GROSS) or self.share > self.shifted_share / 2:
            return None
        slip = recognise_slip(self.offset, self.scale.family, OFFSET_TOLERANCE)
        # Among a dozen scales, one is often a small step from a few readings by chance.
        is_sure = self.n >= FEWEST_TO_JUDGE and self.shifted_share >= CONVINCING
        return slip if slip and (slip.size > 1 or is_sure) else None

    def recompute(self, readings: Readings) -> StationMagnitudes:
        return _recompute(readings, self.scale, self.combination, self.assumed_unit, self.fitted)

    @property
    def name(self) -> Message:
        name = Matching.scale(scale=self.scale.name)
        if self.combination:
            name = Matching.combined(scale=self.scale.name, components=COMBINATIONS[self.combination])
        if self.fitted:
            name = Matching.fitted(match=name, a=self.fitted[0], b=self.fitted[1])
        return Matching.assuming(match=name, unit=UNIT_SYMBOLS[self.assumed_unit]) if self.assumed_unit else name


def units_to_try(readings: Readings) -> Sequence[str | None]:
    return DISPLACEMENT_UNITS if (readings.motion[~np.isnan(readings.amplitude)] == Motion.UNKNOWN).all() else (None,)


def try_scales(readings: Readings, magnitude_type: str) -> list[Match]:
    """Every suitable scale on readings of one type, the best first."""
    paired = all((readings.component == side).any() for side in (Component.NORTH, Component.EAST))
    scales, units = [scale for scale in SCALES.values() if takes(scale, magnitude_type)], units_to_try(readings)
    trials = [(scale, own_combination(scale) if paired else None, unit) for scale in scales for unit in units]
    matches = [match for trial in trials if (match := _match(readings, *trial))]
    # Where one scale already explains nearly everything, only its other ways of combining are of interest.
    ranked = _ranked(matches, magnitude_type)
    retried = ranked[:1] if ranked and ranked[0].share >= _SETTLED else ranked
    retried = [match for match in retried if match.assumed_unit == ranked[0].assumed_unit]
    others = [(m.scale, way, m.assumed_unit) for m in retried if paired for way in COMBINATIONS if way != m.combination]
    return _ranked(matches + [match for trial in others if (match := _match(readings, *trial))], magnitude_type)


def fit_distance(readings: Readings, like: Match) -> Match | None:
    """The scale of ``like``, with the best way of combining and a fitted term, if there is enough to fit one to."""
    matches = []
    for way in COMBINATIONS if like.combination else (None,):
        magnitudes = _recompute(readings, like.scale, way, like.assumed_unit)
        lacking, lg_distance = magnitudes.reported - magnitudes.computed, _lg_degrees(magnitudes)
        known = np.abs(lacking + 0 * lg_distance) < 1
        if known.sum() >= _FEWEST_TO_FIT and lg_distance[known].std() > _LEAST_SPREAD_LG:
            b, a = np.polyfit(lg_distance[known], lacking[known], 1).tolist()
            matches.append(_match(readings, like.scale, way, like.assumed_unit, (a, b)))
    return max(filter(None, matches), key=lambda match: match.share, default=None)


def _recompute(
    readings: Readings,
    scale: Scale,
    combination: Combination | None,
    unit: str | None,
    fitted: tuple[float, float] | None = None,
) -> StationMagnitudes:
    if unit:
        motion, factor = Motion.of_unit(unit)
        readings = replace(
            readings, amplitude=readings.amplitude * factor, motion=np.full_like(readings.motion, motion)
        )
    is_vertical = readings.component == Component.VERTICAL
    if combination in (None, "separate") and scale.components is Components.HORIZONTAL and is_vertical.any():
        # A vertical that is in the reported median belongs in ours too.
        is_vertical &= in_reported_median(readings)
        readings = replace(readings, component=np.where(is_vertical, np.int8(Component.UNSTATED), readings.component))
    found = combine_readings(readings, scale, combination)
    return replace(found, computed=found.computed + fitted[0] + fitted[1] * _lg_degrees(found)) if fitted else found


def _lg_degrees(magnitudes: StationMagnitudes) -> Floats:
    distance_deg = convert_distance(magnitudes.rows.any_distance_km, "km", "deg")
    return np.log10(np.where(distance_deg > 0, distance_deg, np.nan))


def _match(
    readings: Readings,
    scale: Scale,
    combination: Combination | None,
    unit: str | None,
    fitted: tuple[float, float] | None = None,
) -> Match | None:
    magnitudes = _recompute(readings, scale, combination, unit, fitted)
    difference = magnitudes.computed - magnitudes.reported
    difference = difference[~np.isnan(difference)]
    if not difference.size:
        return None
    offset = float(np.median(difference))
    share, shifted = (float((np.abs(difference - level) <= TOLERANCE).mean()) for level in (0, offset))
    misfit = float(np.abs(difference).mean())
    return Match(scale, combination, unit, len(difference), share, offset, shifted, misfit, fitted)


def _ranked(matches: Sequence[Match], magnitude_type: str) -> list[Match]:
    """By how many readings each explains. A plain match beats one that needs a slip, and a usual way an unusual one."""

    def merit(match: Match) -> tuple[float, bool, float, bool]:
        slip = match.slip
        explained = match.n * (0.75 * match.shifted_share if slip else match.share)
        usual = match.combination in (None, own_combination(match.scale))
        misfit = round(abs(abs(match.offset) - slip.size), 2) if slip else match.misfit
        # Some scales hardly differ at these distances, and then the type decides, or else their order.
        return -explained, not usual, round(misfit, 3), match.scale.magnitude_type != magnitude_type

    return sorted(matches, key=merit)
