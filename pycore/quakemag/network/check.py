"""Checks a report: recomputes its magnitudes from its amplitudes, to find the scale that it follows and its slips."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakemag.grouping import Codes, Floats
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.components import COMBINATIONS, Combination, own_combination
from quakemag.network.magnitudes import StationMagnitudes, station_magnitudes
from quakemag.network.slips import Slip, recognise_slip
from quakemag.readings import Component, Motion, Readings, canonical_type, family_of
from quakemag.scales import SCALES, Scale
from quakemag.units import DISPLACEMENT_UNITS, UNIT_SYMBOLS

__all__ = ["TOLERANCE", "Check", "Disagreements", "Match", "check_report", "checkable_types", "disagreements"]

TOLERANCE = 0.055
"""Half of the 0.1 that magnitudes are printed to, and a little for rounded amplitudes."""

_MOST_READINGS = 15_000
_FEWEST_TO_JUDGE = 10
_SETTLED = 0.9
_CONVINCING = 0.8
_OFFSET_TOLERANCE = 0.03


class Checking:
    nothing_to_check = Phrase(
        "A check needs station magnitudes together with the amplitudes and distances behind them, and there are none.",
        "核查需要同时具备单台震级及其振幅和震中距，而文件中没有这样的读数。",
    )
    follows = Phrase("{share:.0%} of the {type} magnitudes match {match}.", "{share:.0%} 的 {type} 震级与{match}相符。")
    closest = Phrase(
        "No scale reproduces the {type} magnitudes well. The closest is {match}, with {share:.0%}.",
        "没有哪个标度能很好地重现 {type} 震级。最接近的是{match}，相符率 {share:.0%}。",
    )
    offset = Phrase(
        "The {type} magnitudes computed by {match} are {offset:+.2f} from the printed ones, which suggests {slip}.",
        "按{match}计算的 {type} 震级与文件给出的相差 {offset:+.2f}，可能的原因是{slip}。",
    )
    odd_network = Phrase(
        "Network {network} seems to use another method: only {share:.0%} of its {count:,} magnitudes match.",
        "{network} 台网可能采用了其他测定方法：其 {count:,} 个震级中只有 {share:.0%} 相符。",
    )
    runners_up = Phrase("Next come {others}.", "其次为{others}。")
    share = Phrase("“{scale}” with {share:.0%}", "“{scale}”（{share:.0%}）")
    scale = Phrase("“{scale}”", "“{scale}”")
    combined = Phrase("“{scale}” ({components})", "“{scale}”（{components}）")
    assuming = Phrase("{match}, if the amplitudes are in {unit}", "{match}（假定振幅单位为 {unit}）")
    sampled = Phrase(
        "The file is large, so the scales were compared on one event in {step}.",
        "文件较大，各标度的比较每 {step} 个事件取一个。",
    )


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

    @property
    def slip(self) -> Slip | None:
        """A mistake that runs through the whole file."""
        if self.shifted_share < 0.5 or self.share > self.shifted_share / 2:
            return None
        slip = recognise_slip(self.offset, self.scale.family, _OFFSET_TOLERANCE)
        # Among a dozen scales, one is often a small step from a few readings by chance.
        is_sure = self.n >= _FEWEST_TO_JUDGE and self.shifted_share >= _CONVINCING
        return slip if slip and (slip.size > 1 or is_sure) else None

    @property
    def name(self) -> Message:
        name = Checking.scale(scale=self.scale.name)
        if self.combination:
            name = Checking.combined(scale=self.scale.name, components=COMBINATIONS[self.combination])
        return Checking.assuming(match=name, unit=UNIT_SYMBOLS[self.assumed_unit]) if self.assumed_unit else name


@dataclass(frozen=True)
class Check:
    """``matches`` has the best first."""

    magnitude_type: str
    matches: Sequence[Match]
    notes: Sequence[Message]

    @property
    def is_convincing(self) -> bool:
        return self.matches[0].share >= _CONVINCING

    @property
    def by_scale(self) -> list[Match]:
        """One match for each scale: the best one, and the others with the components combined as they prescribe."""
        best: dict[str, Match] = {}
        for match in self.matches:
            if match is self.matches[0] or match.combination in (None, own_combination(match.scale)):
                best.setdefault(match.scale.id, match)
        return list(best.values())

    @property
    def by_combination(self) -> list[Match]:
        """The best scale, with each way of combining components."""
        best = self.matches[0]
        return [
            m for m in self.matches if m.combination and (m.scale, m.assumed_unit) == (best.scale, best.assumed_unit)
        ]

    @property
    def runners_up(self) -> Message | None:
        others = [Checking.share(share=match.share, scale=match.scale.name) for match in self.by_scale[1:3]]
        return Checking.runners_up(others=others) if others and self.is_convincing else None

    @property
    def verdict(self) -> Message:
        best, kind = self.matches[0], self.magnitude_type or self.matches[0].scale.family
        if best.slip:
            return Checking.offset(type=kind, match=best.name, offset=best.offset, slip=best.slip.description)
        return (Checking.follows if self.is_convincing else Checking.closest)(
            type=kind, match=best.name, share=best.share
        )


@dataclass(frozen=True, eq=False)
class Disagreements:
    """The rows of ``magnitudes`` whose computed minus printed value is beyond the tolerance, the largest first."""

    magnitudes: StationMagnitudes
    compared: Codes
    row: Codes
    difference: Floats

    def odd_networks(self) -> list[Message]:
        """The networks that mostly disagree where the file as a whole does not, as if by a method of their own."""
        rows = self.magnitudes.rows
        names, network = np.unique(rows.stations.network, return_inverse=True)
        compared, wrong = (
            np.bincount(network[rows.station[some]], minlength=len(names)) for some in (self.compared, self.row)
        )
        if 2 * len(self.row) > len(self.compared):
            return []
        return [
            Checking.odd_network(
                network=names[index], share=1 - wrong[index] / compared[index], count=int(compared[index])
            )
            for index in np.flatnonzero((compared >= _FEWEST_TO_JUDGE) & (2 * wrong > compared))
        ]

    def slip(self, index: int) -> Slip | None:
        assert self.magnitudes.scale
        return recognise_slip(float(self.difference[index]), self.magnitudes.scale.family, _OFFSET_TOLERANCE)


def checkable_types(readings: Readings) -> list[str]:
    """The types that have both printed magnitudes and amplitudes, and scales to try; the commonest first."""
    count = len(readings.types)
    printed = np.bincount(readings.type[~np.isnan(readings.reported)], minlength=count)
    measured = np.bincount(readings.type[~np.isnan(readings.amplitude + readings.any_distance_km)], minlength=count)
    names = [readings.types[code] for code in np.argsort(-printed, kind="stable") if printed[code] and measured[code]]
    return [name for name in names if not name or family_of(name)]


def check_report(readings: Readings, magnitude_type: str | None = None) -> Check:
    """Try every suitable scale on one type of magnitude, by default the commonest."""
    types = checkable_types(readings)
    chosen = next(iter(types), None) if magnitude_type is None else canonical_type(magnitude_type)
    if chosen is None or chosen not in types:
        raise InputError(Checking.nothing_to_check)
    readings = _of_type(readings, chosen)
    units = DISPLACEMENT_UNITS if (readings.motion[~np.isnan(readings.amplitude)] == Motion.UNKNOWN).all() else (None,)
    step = -(-len(readings) * len(units) // _MOST_READINGS)
    readings = readings.take(np.unique(readings.event, return_inverse=True)[1] % step == 0)
    paired = all((readings.component == side).any() for side in (Component.NORTH, Component.EAST))

    scales = [scale for scale in SCALES.values() if not chosen or scale.family == family_of(chosen)]
    trials = [(scale, own_combination(scale) if paired else None, unit) for scale in scales for unit in units]
    matches = [match for trial in trials if (match := _match(readings, *trial))]
    # Where one scale already explains nearly everything, only its other ways of combining are of interest.
    ranked = _ranked(matches, chosen)
    retried = ranked[:1] if ranked and ranked[0].share >= _SETTLED else ranked
    retried = [match for match in retried if match.assumed_unit == ranked[0].assumed_unit]
    others = [(m.scale, way, m.assumed_unit) for m in retried if paired for way in COMBINATIONS if way != m.combination]
    matches += [match for trial in others if (match := _match(readings, *trial))]
    if not matches:
        raise InputError(Checking.nothing_to_check)
    return Check(chosen, _ranked(matches, chosen), [Checking.sampled(step=step)] if step > 1 else [])


def disagreements(readings: Readings, magnitude_type: str, match: Match) -> Disagreements:
    magnitudes = _recompute(_of_type(readings, magnitude_type), match.scale, match.combination, match.assumed_unit)
    difference = magnitudes.computed - magnitudes.reported
    rows = np.flatnonzero(np.abs(difference) > TOLERANCE)
    rows = rows[np.argsort(-np.abs(difference[rows]), kind="stable")]
    return Disagreements(magnitudes, np.flatnonzero(~np.isnan(difference)), rows, difference[rows])


def _of_type(readings: Readings, magnitude_type: str) -> Readings:
    return readings.take(readings.type == list(readings.types).index(magnitude_type))


def _recompute(
    readings: Readings, scale: Scale, combination: Combination | None, unit: str | None
) -> StationMagnitudes:
    if unit:
        motion, factor = Motion.of_unit(unit)
        readings = replace(
            readings, amplitude=readings.amplitude * factor, motion=np.full_like(readings.motion, motion)
        )
    return station_magnitudes(readings, scale, combination=combination)


def _match(readings: Readings, scale: Scale, combination: Combination | None, unit: str | None) -> Match | None:
    magnitudes = _recompute(readings, scale, combination, unit)
    difference = magnitudes.computed - magnitudes.reported
    difference = difference[~np.isnan(difference)]
    if not difference.size:
        return None
    offset = float(np.median(difference))
    share, shifted = (float((np.abs(difference - level) <= TOLERANCE).mean()) for level in (0, offset))
    return Match(scale, combination, unit, len(difference), share, offset, shifted, float(np.abs(difference).mean()))


def _ranked(matches: Sequence[Match], magnitude_type: str) -> list[Match]:
    """By how many readings each explains. A plain match beats one that needs a slip, and a usual way an unusual one."""

    def merit(match: Match) -> tuple[float, bool, float, bool]:
        slip = match.slip
        explained = match.n * (0.75 * match.shifted_share if slip else match.share)
        usual = match.combination in (None, own_combination(match.scale))
        misfit = abs(abs(match.offset) - slip.size) if slip else match.misfit
        # Some scales differ only in their units and names, and then the type decides.
        return -explained, not usual, round(misfit, 6), match.scale.magnitude_type != magnitude_type

    return sorted(matches, key=merit)
