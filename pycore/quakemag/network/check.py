"""Checks a report: recomputes its magnitudes from its amplitudes, to find the scale that it follows and its slips."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from quakemag.frames import Frame, Framed, of_each
from quakemag.grouping import Codes, Floats, Mask, Names, group_mean, group_median, group_rows
from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, in_a_row
from quakemag.network.components import own_combination
from quakemag.network.computing import takes, types_with
from quakemag.network.discrepancies import Discrepancy, describe_offset
from quakemag.network.known_offsets import KnownOffset, recognise_slip
from quakemag.network.magnitudes import StationMagnitudes, combine_readings
from quakemag.network.matches import (
    CONVINCING,
    FEWEST_TO_JUDGE,
    OFFSET_TOLERANCE,
    TOLERANCE,
    Match,
    fit_distance,
    try_scales,
    units_to_try,
)
from quakemag.options import as_instance
from quakemag.readings import Motion, Readings, SetAside, canonical_type
from quakemag.scales import SCALES

__all__ = [
    "TOLERANCE",
    "Check",
    "Disagreements",
    "Match",
    "NetworkMatch",
    "check_report",
    "checkable_types",
    "disagreements",
]

Grouping = Literal["network", "file"]

_MOST_READINGS = 15_000
_MOST_ODD_GROUPS = 6
_FEWEST_STATIONS = 3
_FEWEST_FOR_CORRECTION = 5
_WORTH_A_RULE = 0.2
_NEAR = 0.105


class Checking:
    nothing_to_check = Phrase(
        "A check needs station magnitudes together with the amplitudes and distances behind them.",
        "核查需要同时具备单台震级及其振幅和震中距。",
    )
    no_magnitudes = Phrase("The file reports no station magnitudes.", "文件未给出单台震级。")
    no_scale = Phrase(
        "There are amplitudes for {type}, but no scale for that type is known here.",
        "文件中有 {type} 的振幅，但此处没有该类型的震级标度。",
    )
    only_codas = Phrase(
        "The {type} magnitudes come from coda lengths, which are not checked.",
        "{type} 震级由尾波持续时间测定，不在核查之列。",
    )
    no_amplitudes = Phrase("The {type} magnitudes have no amplitudes.", "{type} 震级没有相应的振幅。")
    no_distances = Phrase("The {type} amplitudes have no distances.", "{type} 的振幅没有震中距。")
    no_result = Phrase("No {type} can be computed from the amplitudes. {reason}", "无法由振幅计算 {type}。{reason}")
    not_together = Phrase(
        "No station has both a magnitude and an amplitude for one event.", "没有哪个台站对同一事件既有震级又有振幅。"
    )
    other_type = Phrase(
        "No {type} magnitudes can be checked. These types can: {types}.",
        "没有可核查的 {type} 震级。可核查的类型：{types}。",
    )
    follows = Phrase("{share:.0%} of the {type} magnitudes match {match}.", "{share:.0%} 的 {type} 震级与{match}相符。")
    none_fits = Phrase(
        "No scale reproduces the {type} magnitudes well: none matches more than {share:.0%} of them. They may come "
        "from several agencies, or from a curve or corrections that are not known here.",
        "没有哪个标度能很好地重现 {type} 震级：相符率最高仅为 {share:.0%}。"
        "这些震级可能来自多个机构，或采用了此处没有的量规函数或校正值。",
    )
    mixed = Phrase(
        "{share:.0%} of the {type} magnitudes are reproduced, by more than one rule.",
        "{share:.0%} 的 {type} 震级可以重现，但测定方法不止一种。",
    )
    for_network = Phrase(
        "Network {names} follows {match}: {share:.0%} of {count:,}.",
        "{names} 台网采用{match}：{count:,} 个中有 {share:.0%} 相符。",
    )
    for_file = Phrase(
        "{names} follows {match}: {share:.0%} of {count:,}.", "{names} 采用{match}：{count:,} 个中有 {share:.0%} 相符。"
    )
    for_the_rest = Phrase(
        "The others follow {match}: {share:.0%} of {count:,}.", "其余采用{match}：{count:,} 个中有 {share:.0%} 相符。"
    )
    the_rest = Phrase("Of the {count:,} that do not match: {parts}.", "不相符的 {count:,} 个之中：{parts}。")
    in_odd_network = Phrase("{count:,} are of network {names}", "{count:,} 个属于 {names} 台网")
    steady = Phrase(
        "{count:,} are at stations with a steady offset, as from a station correction",
        "{count:,} 个所在台站有固定差值，可能含台站校正值",
    )
    near = Phrase(
        "{count:,} are within 0.1, as rounded amplitudes and periods can cause",
        "{count:,} 个相差不超过 0.1，可能由振幅和周期的舍入造成",
    )
    unexplained = Phrase("{count:,} are unexplained", "{count:,} 个原因不明")
    offset = Phrase(
        "The {type} magnitudes computed by {match} are {offset:+.2f} from the printed ones, which suggests {slip}.",
        "按{match}计算的 {type} 震级与文件给出的相差 {offset:+.2f}，可能的原因是{slip}。",
    )
    offset_by_any = Phrase(
        "By any scale, the computed {type} magnitudes are about {offset:+.1f} from the printed ones, "
        "which suggests {slip}.",
        "无论按哪个标度，计算的 {type} 震级都与文件给出的相差约 {offset:+.1f}，可能的原因是{slip}。",
    )
    odd_network = Phrase(
        "Network {network} seems to use another method: only {share:.0%} of its {count:,} magnitudes match.",
        "{network} 台网可能采用了其他测定方法：其 {count:,} 个震级中只有 {share:.0%} 相符。",
    )
    runners_up = Phrase("Next come {others}.", "其次为{others}。")
    share = Phrase("“{scale}” with {share:.0%}", "“{scale}”（{share:.0%}）")
    sampled = Phrase(
        "The file is large, so the scales were compared on one event in {step}.",
        "文件较大，各标度的比较每 {step} 个事件取一个。",
    )


@dataclass(frozen=True)
class NetworkMatch:
    """The match for some networks, or some files. With no ``names`` it is for those that no other rule names."""

    by: Grouping
    names: tuple[str, ...]
    match: Match

    @property
    def description(self) -> Message:
        wording = (
            {"network": Checking.for_network, "file": Checking.for_file}[self.by]
            if self.names
            else Checking.for_the_rest
        )
        return wording(names=self.names, match=self.match.name, share=self.match.share, count=self.match.n)


@dataclass(frozen=True)
class Check(Framed):
    """How well the known scales reproduce a report's magnitudes. ``verdict`` says it in a sentence.

    Parameters
    ----------
    magnitude_type : str
        The type that was checked.
    matches : sequence of Match
        Each scale's match on the whole report, the best first.
    notes : sequence of Message
        Remarks on how the check was made.
    rules : sequence of NetworkMatch
        Where networks or files follow different scales, the match for each. The first is for the rest.
    """

    magnitude_type: str
    matches: Sequence[Match]
    notes: Sequence[Message]
    rules: Sequence[NetworkMatch] = ()

    @property
    def share(self) -> float:
        """The share of the reported magnitudes that are reproduced, from 0 to 1."""
        matches = [rule.match for rule in self.rules] or self.matches[:1]
        return sum(match.share * match.n for match in matches) / sum(match.n for match in matches)

    @property
    def is_convincing(self) -> bool:
        return self.share >= CONVINCING

    @property
    def doubt(self) -> Discrepancy | None:
        """The verdict as a discrepancy, if a known offset such as a unit error runs through the file."""
        best = self.matches[0]
        return Discrepancy(self.verdict, self.magnitude_type, best.offset, best.slip) if best.slip else None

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
        return Checking.runners_up(others=others) if others and self.is_convincing and not self.rules else None

    @property
    def named_first(self) -> list[NetworkMatch]:
        return [*self.rules[1:], *self.rules[:1]]

    @property
    def verdict(self) -> Message:
        return in_a_row(self.headline, [rule.description for rule in self.named_first if self.is_convincing])

    @property
    def headline(self) -> Message:
        best, kind = self.matches[0], self.magnitude_type or self.matches[0].scale.family
        if best.slip:
            slip = describe_offset(best.slip, best.offset)
            wording = Checking.offset if best.shifted_share >= 0.5 else Checking.offset_by_any
            return wording(type=kind, match=best.name, offset=best.offset, slip=slip)
        if not self.is_convincing:
            return Checking.none_fits(type=kind, share=self.share)
        if self.rules:
            return Checking.mixed(type=kind, share=self.share)
        return Checking.follows(type=kind, match=best.name, share=best.share)

    def as_columns(self) -> Frame:
        """Return a row for each rule for a part of the file, and then one for each scale on the whole file."""
        matches = [*(rule.match for rule in self.rules), *self.matches]
        columns = of_each(matches, "combination", "assumed_unit", "n", "share", "offset")
        parts = [" ".join(rule.names) or "others" for rule in self.rules] + ["all"] * len(self.matches)
        terms = ["{:.3f} {:+.3f} lg(degrees)".format(*match.fitted) if match.fitted else "" for match in matches]
        return {"scale": [match.scale.id for match in matches], **columns, "applies_to": parts, "fitted_term": terms}


@dataclass(frozen=True, eq=False)
class Disagreements:
    """The rows of ``magnitudes`` whose computed minus printed value is beyond the tolerance, the largest first."""

    magnitudes: StationMagnitudes
    compared: Codes
    row: Codes
    difference: Floats
    rules: Sequence[NetworkMatch] = ()

    def odd_networks(self) -> list[Message]:
        """The networks that mostly disagree where the file as a whole does not, as if by a method of their own."""
        return [Checking.odd_network(network=name, share=share, count=count) for name, share, count in self._odd()]

    def explanation(self) -> Message | None:
        """What is known of the causes, if anything disagrees."""
        rows, odd = self.magnitudes.rows, [name for name, _, _ in self._odd()]
        station, count = rows.station[self.compared], len(rows.stations)
        difference = (self.magnitudes.computed - rows.reported)[self.compared]
        offset = group_median(station, difference, count)
        share = group_mean(station, (np.abs(difference - offset[station]) <= TOLERANCE).astype(np.float64), count)
        is_judged = np.bincount(station, minlength=count) >= _FEWEST_FOR_CORRECTION
        causes: dict[Phrase, Mask] = {
            Checking.in_odd_network: np.isin(rows.stations.network, odd)[rows.station[self.row]],
            Checking.steady: (is_judged & (share >= CONVINCING) & (np.abs(offset) > TOLERANCE))[rows.station[self.row]],
            Checking.near: np.abs(self.difference) <= _NEAR,
            Checking.unexplained: np.ones(len(self.row), dtype=bool),
        }
        counts = np.bincount(np.argmax(list(causes.values()), axis=0), minlength=len(causes)).tolist()
        parts = [cause(count=count, names=odd) for cause, count in zip(causes, counts, strict=True) if count]
        return Checking.the_rest(count=len(self.row), parts=parts) if parts else None

    def _odd(self) -> list[tuple[str, float, int]]:
        if 2 * len(self.row) > len(self.compared):
            return []
        return [group for group in _shares(self, "network") if group[1] < 0.5]

    def slip(self, index: int) -> KnownOffset | None:
        assert self.magnitudes.scale
        return recognise_slip(float(self.difference[index]), self.magnitudes.scale.family, OFFSET_TOLERANCE)


def checkable_types(readings: Readings) -> list[str]:
    """The types that have both printed magnitudes and amplitudes, and scales to try; the commonest first."""
    measured = types_with(readings, readings.amplitude + readings.any_distance_km)
    names = [name for name in _reported_types(readings) if (name or "M") in measured]
    return [name for name in names if any(takes(scale, name) for scale in SCALES.values())]


def why_unchecked(readings: Readings) -> Message:
    """Say what a check needs, and what each of the commonest reported types lacks."""
    causes = [_what_is_missing(readings, name) for name in _reported_types(readings)[:MOST_CAUSES]]
    return in_a_row(Checking.nothing_to_check(), causes or [Checking.no_magnitudes()])


def _reported_types(readings: Readings) -> list[str]:
    """The types that have reported magnitudes, the commonest first."""
    counts = np.bincount(readings.type[~np.isnan(readings.reported)], minlength=len(readings.types))
    return [readings.types[code] for code in np.argsort(-counts, kind="stable") if counts[code]]


def _what_is_missing(readings: Readings, magnitude_type: str) -> Message:
    own, name = _of_type(readings, magnitude_type), magnitude_type or "M"
    if np.isnan(own.amplitude).all():
        return (Checking.no_amplitudes if np.isnan(own.duration_s).all() else Checking.only_codas)(type=name)
    if not (scales := [scale for scale in SCALES.values() if takes(scale, magnitude_type)]):
        return Checking.no_scale(type=name)
    if np.isnan(own.amplitude + own.any_distance_km).all():
        return Checking.no_distances(type=name)
    if units_to_try(own) != (None,):  # Any unit shows what else is missing.
        own = replace(own, motion=np.full_like(own.motion, Motion.DISPLACEMENT))
    problems = combine_readings(own, scales[0]).problems
    return Checking.no_result(type=name, reason=problems[0].reason if problems else Checking.not_together)


def check_report(readings: Readings, magnitude_type: str | None = None) -> Check:
    """Find which scale a report follows, by recomputing its station magnitudes from its amplitudes.

    Parameters
    ----------
    readings : Readings
        With reported station magnitudes, amplitudes and distances.
    magnitude_type : str, optional
        The type to check, such as ``"ML"``. By default, the commonest.

    Returns
    -------
    Check
        A magnitude matches if it is within 0.055 of the reported one.

    Examples
    --------
    Both of these are lg(A/T) + 1.66 lg Δ + 3.3:

    >>> from quakemag.readers import read
    >>> table = b"event,station,Ms,amplitude (um),period,distance (deg)\\n1,A,5.82,10,20,50\\n1,B,6.35,40,10,30\\n"
    >>> check = check_report(read(("day.csv", table)).readings)
    >>> check.magnitude_type, check.share
    ('Ms', 1.0)
    """
    if not (types := checkable_types(as_instance(readings, Readings, "readings"))):
        raise InputError(why_unchecked(readings))
    chosen = types[0] if magnitude_type is None else canonical_type(magnitude_type)
    if chosen not in types:
        others = Checking.other_type(type=chosen, types=[name or "M" for name in types])
        causes = [_what_is_missing(readings, chosen)] if chosen in _reported_types(readings) else []
        raise InputError(in_a_row(others, causes), field="magnitude_type")
    readings = _of_type(readings, chosen)
    step = -(-len(readings) * len(units_to_try(readings)) // _MOST_READINGS)
    readings = readings.take(group_rows(readings.event)[0] % step == 0)
    if not (matches := try_scales(readings, chosen)):
        raise InputError(why_unchecked(readings))
    rules = [] if matches[0].slip else _rules(readings, chosen, matches[0])
    return Check(chosen, matches, [Checking.sampled(step=step)] if step > 1 else [], rules)


def disagreements(
    readings: Readings, magnitude_type: str, match: Match, rules: Sequence[NetworkMatch] = ()
) -> Disagreements:
    """Find the station magnitudes that ``match`` does not reproduce, or that ``rules`` do not if there are any."""
    readings, match = _of_type(readings, magnitude_type), rules[0].match if rules else match
    magnitudes = match.recompute(readings)
    for rule in rules[1:]:
        other = rule.match.recompute(readings)
        is_named = _among(magnitudes.rows, rule.by, rule.names)
        magnitudes = replace(magnitudes, computed=np.where(is_named, other.computed, magnitudes.computed))
    difference = magnitudes.computed - magnitudes.reported
    rows = np.flatnonzero(np.abs(difference) > TOLERANCE)
    rows = rows[np.argsort(-np.abs(difference[rows]), kind="stable")]
    return Disagreements(magnitudes, np.flatnonzero(~np.isnan(difference)), rows, difference[rows], rules)


def _of_type(readings: Readings, magnitude_type: str) -> Readings:
    """A reading that was set aside was still computed by the agency's rule, and so is checked too."""
    is_own = readings.type == list(readings.types).index(magnitude_type)
    own = readings if is_own.all() else readings.take(is_own)
    return replace(own, set_aside=np.broadcast_to(np.int8(SetAside.NO), len(own)))


def _rules(readings: Readings, magnitude_type: str, best: Match) -> list[NetworkMatch]:
    """Split the report by network or by file, whichever reproduces more. The first rule is for the rest."""
    found = disagreements(readings, magnitude_type, best)
    ways: tuple[Grouping, ...] = ("network", "file")
    splits = (_split(readings, magnitude_type, best, _shares(found, by), by) for by in ways)
    return max(splits, key=lambda rules: sum(rule.match.share * rule.match.n for rule in rules))


def _split(
    readings: Readings, magnitude_type: str, best: Match, shares: list[tuple[str, float, int]], by: Grouping
) -> list[NetworkMatch]:
    """A group that mostly disagrees gets the scale that fits it or, failing that, ``best`` with a fitted term."""
    odd = sorted((group for group in shares if group[1] < CONVINCING), key=lambda group: -group[2])
    alike: dict[object, list[str]] = {}
    fitted = []
    for name, share, count in odd[:_MOST_ODD_GROUPS]:
        own, needed = readings.take(_among(readings, by, (name,))), max(CONVINCING, share + _WORTH_A_RULE) * count
        if not name or len(own) == len(readings) or len(np.unique(own.station)) < _FEWEST_STATIONS:
            continue
        if (known := try_scales(own, magnitude_type)[0]).share * known.n >= needed:
            alike.setdefault((known.scale.id, known.combination, known.assumed_unit), []).append(name)
        elif (match := fit_distance(own, best)) and match.share * match.n >= needed:
            fitted.append(NetworkMatch(by, (name,), match))
    named = [tuple(sorted(names)) for names in alike.values()]
    if not (taken := sum([*named, *(rule.names for rule in fitted)], ())):
        return []
    parts = {(): ~_among(readings, by, taken), **{names: _among(readings, by, names) for names in named}}
    tried = {names: try_scales(readings.take(rows), magnitude_type) for names, rows in parts.items() if rows.any()}
    rules = [*(NetworkMatch(by, names, matches[0]) for names, matches in tried.items() if matches), *fitted]
    return [replace(rules[0], names=()), *rules[1:]] if len(rules) > 1 else []


def _groups(readings: Readings, by: Grouping) -> tuple[Names, Codes]:
    """The names of the networks or files, and each reading's."""
    is_network = by == "network"
    names, code = np.unique(
        readings.stations.network if is_network else np.array(readings.files, dtype=object), return_inverse=True
    )
    return names, code[readings.station if is_network else readings.file]


def _among(readings: Readings, by: Grouping, wanted: tuple[str, ...]) -> Mask:
    names, group = _groups(readings, by)
    return np.array([name in wanted for name in names], dtype=bool)[group]


def _shares(found: Disagreements, by: Grouping) -> list[tuple[str, float, int]]:
    """The name, the share that agrees and the count of each network or file with enough magnitudes to judge."""
    names, group = _groups(found.magnitudes.rows, by)
    compared, wrong = (np.bincount(group[some], minlength=len(names)) for some in (found.compared, found.row))
    judged = np.flatnonzero(compared >= FEWEST_TO_JUDGE)
    return [(names[index], 1 - wrong[index] / compared[index], int(compared[index])) for index in judged]
