"""Which spectra are inverted. The defaults are the rules of the Yunnan study, but for the signal-to-noise limit."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from quakemag.attenuation.spectra import Spectra, number_names
from quakemag.grouping import Floats, Mask, group_rows
from quakemag.messages import InputError, Message, Phrase, Text
from quakemag.numbers import normalise, parse_number
from quakemag.options import as_count, as_limit, as_numbers
from quakemag.stations import as_event_stations, find_stations

RuleName = Literal["empty", "left_out", "magnitudes", "max_depth", "min_snr", "min_counts"]


class SelectionPhrases:
    empty = Phrase("No amplitude at any frequency", "所有频率均无振幅")
    magnitude = Phrase("Magnitude outside {low:g}–{high:g}", "震级不在 {low:g}–{high:g} 范围内")
    small = Phrase("Magnitude below {low:g}", "震级小于 {low:g}")
    large = Phrase("Magnitude above {high:g}", "震级大于 {high:g}")
    depth = Phrase("Deeper than {depth:g} km", "震源深度大于 {depth:g} km")
    noisy = Phrase("Signal-to-noise ratio not above {ratio:.4g}", "信噪比不大于 {ratio:.4g}")
    by_hand = Phrase("Left out by you", "手动排除")
    by_hand_count = Phrase("Spectra that you chose ({count:,})", "手动选择的振幅谱（{count:,} 条）")
    ratio = Phrase(
        "{name}: write a ratio, such as 1.5, or decibels, such as 1.5 dB.",
        "{name}：请输入比值（如 1.5）或分贝数（如 1.5 dB）。",
    )
    counts = Phrase(
        "Fewer than {stations} stations for the event, or {events} events for the station",
        "事件的台站数少于 {stations}，或台站的事件数少于 {events}",
    )
    skipped = Phrase("Rules skipped because their column is absent: {rules}.", "因缺少相应的列而跳过的规则：{rules}。")
    unknown = Phrase(
        "Spectra kept although their {rule} is not given: {count:,}.", "未给出{rule}但仍予保留的振幅谱：{count:,} 条。"
    )
    magnitude_rule = Phrase("magnitude", "震级")
    depth_rule = Phrase("depth", "震源深度")
    noise_rule = Phrase("signal-to-noise ratio", "信噪比")
    nothing_left = Phrase(
        "No spectrum is left to invert. This rule removed the most, {count:,} of {total:,}: {reason}.",
        "没有可用于反演的振幅谱。排除最多的规则（{total:,} 条中的 {count:,} 条）：{reason}。",
    )
    at_least_one = Phrase("The minimum counts must be 1 or more.", "最少台站数和最少事件数不能小于 1。")
    reversed_range = Phrase("The magnitude range must give its lower end first.", "震级范围须先给出下限。")


@dataclass(frozen=True, kw_only=True)
class Rules:
    """Which spectra are inverted. A rule that is ``None`` is not applied.

    Parameters
    ----------
    magnitude_range : (float, float) or None
        Of the events, the lower end first. Both are included, and either may be infinite.
    max_depth_km : float or None
        Of the events.
    min_signal_to_noise : float or None
        A ratio that each amplitude must exceed. The Yunnan study prints 1.5 dB, which is a ratio of 1.19.
    min_stations, min_events : int
        The fewest stations for an event, and the fewest events for a station.
    left_out : collection of (str, str)
        The event id and the station of each spectrum to exclude.
    """

    magnitude_range: tuple[float, float] | None = (3.0, 4.5)
    max_depth_km: float | None = 30.0
    min_signal_to_noise: float | None = 1.5
    min_stations: int = 3
    min_events: int = 3
    left_out: frozenset[tuple[str, str]] = frozenset()

    def __post_init__(self) -> None:
        if self.magnitude_range is not None:
            vars(self)["magnitude_range"] = as_numbers(self.magnitude_range, 2, "magnitude_range", each=as_limit)
        for name in ("max_depth_km", "min_signal_to_noise"):
            if getattr(self, name) is not None:
                vars(self)[name] = as_limit(getattr(self, name), name)
        vars(self).update(
            min_stations=as_count(self.min_stations, "min_stations"),
            min_events=as_count(self.min_events, "min_events"),
            left_out=as_event_stations(self.left_out, "left_out"),
        )
        if min(self.min_stations, self.min_events) < 1:
            raise InputError(SelectionPhrases.at_least_one)
        if self.magnitude_range and not self.magnitude_range[0] <= self.magnitude_range[1]:
            raise InputError(SelectionPhrases.reversed_range, field="magnitude_range")


def parse_signal_to_noise(text: str, name: Text = SelectionPhrases.noise_rule) -> float:
    """A ratio of amplitudes, from ``1.5`` or from decibels, as in ``1.5 dB``."""
    number, in_decibels = re.subn(r"(?:db|分贝)$", "", normalise(text), flags=re.IGNORECASE)
    try:
        value = parse_number(number, name)
    except InputError:
        value = math.nan
    if not (abs(value) < 1000 if in_decibels else not math.isnan(value)):
        raise InputError(SelectionPhrases.ratio(name=name))
    return 10 ** (value / 20) if in_decibels else value


@dataclass(frozen=True, eq=False)
class Selection:
    spectra: Spectra
    excluded: Sequence[tuple[Message, int, int]]
    """Each rule, with the spectra and the amplitudes that it removed. With those kept, they add up to all."""
    notes: Sequence[Message]


def select(spectra: Spectra, rules: Rules) -> Selection:
    """Apply the rules to the spectra. If none is left, the ``InputError`` has the rule to blame as its ``field``."""
    keep, given = np.ones(len(spectra), dtype=bool), ~np.isnan(spectra.amplitude)
    excluded: dict[RuleName, tuple[Message, int, int]] = {}
    notes, skipped = [], []

    def exclude(rule: RuleName, reason: Message, unwanted: Mask) -> None:
        before = int(keep.sum()), int(given.sum())
        given[unwanted] = False
        keep[:] = given.any(axis=1)
        excluded[rule] = reason, before[0] - int(keep.sum()), before[1] - int(given.sum())

    if not given.any(axis=1).all():
        exclude("empty", SelectionPhrases.empty(), ~given)
    if rules.left_out:
        exclude("left_out", SelectionPhrases.by_hand(), _left_out(spectra, list(rules.left_out)))
    for limit in _limits(spectra, rules):
        if limit.values is None:
            skipped.append(limit.quantity)
            continue
        exclude(limit.rule, limit.reason, limit.is_beyond(limit.values))
        if count := int((keep & np.isnan(limit.values).reshape(len(keep), -1).all(axis=1)).sum()):
            notes.append(SelectionPhrases.unknown(rule=limit.quantity, count=count))
    exclude("min_counts", _too_few(rules), ~_enough(spectra, keep, rules))
    if not keep.any():
        raise _nothing_left(spectra, rules, excluded)
    if skipped:
        notes.append(SelectionPhrases.skipped(rules=skipped))
    selected = replace(spectra, amplitude=np.where(given, spectra.amplitude, np.nan)).take(keep)
    return Selection(selected, list(excluded.values()), notes)


def active_rules(spectra: Spectra, rules: Rules) -> dict[RuleName, Message]:
    """What each rule that can act on these spectra excludes, in words."""
    active = {limit.rule: limit.reason for limit in _limits(spectra, rules) if limit.values is not None}
    if max(rules.min_stations, rules.min_events) > 1:
        active["min_counts"] = _too_few(rules)
    if rules.left_out:
        active["left_out"] = SelectionPhrases.by_hand_count(count=len(rules.left_out))
    return active


class _Limit(NamedTuple):
    """A rule on one quantity. ``values`` is ``None`` where the spectra do not give it."""

    rule: RuleName
    quantity: Phrase
    values: Floats | None
    reason: Message
    is_beyond: Callable[[Floats], Mask]


def _limits(spectra: Spectra, rules: Rules) -> Iterator[_Limit]:
    depth_km, ratio = rules.max_depth_km, rules.min_signal_to_noise
    if rules.magnitude_range is not None:
        low, high = rules.magnitude_range
        if high == math.inf:
            reason = SelectionPhrases.small(low=low, high=high)
        elif low == -math.inf:
            reason = SelectionPhrases.large(low=low, high=high)
        else:
            reason = SelectionPhrases.magnitude(low=low, high=high)
        quantity = SelectionPhrases.magnitude_rule
        yield _Limit("magnitudes", quantity, spectra.magnitude, reason, lambda each: (each < low) | (each > high))
    if depth_km is not None:
        reason = SelectionPhrases.depth(depth=depth_km)
        yield _Limit("max_depth", SelectionPhrases.depth_rule, spectra.depth_km, reason, lambda km: km > depth_km)
    if ratio is not None:
        reason, quantity = SelectionPhrases.noisy(ratio=ratio), SelectionPhrases.noise_rule
        minimum = ratio * (1 + 1e-12)  # A ratio at the limit fails, however it was rounded.
        yield _Limit("min_snr", quantity, spectra.signal_to_noise, reason, lambda each: each <= minimum)


def _too_few(rules: Rules) -> Message:
    return SelectionPhrases.counts(stations=rules.min_stations, events=rules.min_events)


def _nothing_left(spectra: Spectra, rules: Rules, excluded: Mapping[RuleName, tuple[Message, int, int]]) -> InputError:
    """Blame the rule that removed the most.

    The minimum counts come last, and take whatever the other rules have left too thin. So they are blamed only if they
    would leave nothing by themselves.
    """
    removed = {rule: count for rule, (_, count, _) in excluded.items()}
    if _enough(spectra, np.ones(len(spectra), dtype=bool), rules).any():
        del removed["min_counts"]
    rule = max(removed, key=removed.__getitem__)
    said = SelectionPhrases.nothing_left(count=removed[rule], total=len(spectra), reason=excluded[rule][0])
    return InputError(said, field=rule)


def _left_out(spectra: Spectra, pairs: Sequence[tuple[str, str]]) -> Mask:
    """Mark the spectra of these events and stations."""
    names, station = number_names(spectra.station)
    found = find_stations((name for _, name in pairs), names, one_to_one=False)
    unwanted = {(event, index) for (event, _), index in zip(pairs, found, strict=True)}
    return np.array([pair in unwanted for pair in zip(spectra.event, station.tolist(), strict=True)])


def _enough(spectra: Spectra, keep: Mask, rules: Rules) -> Mask:
    """Dropping a station can leave an event short, and the other way round, so the rule is repeated until it holds."""
    event, station = number_names(spectra.event)[1], number_names(spectra.station)[1]
    pair, first = group_rows(event, station)
    event, station, alive = event[first], station[first], np.bincount(pair, keep) > 0
    while True:
        enough = (np.bincount(event, alive)[event] >= rules.min_stations) & (
            np.bincount(station, alive)[station] >= rules.min_events
        )
        if not (alive & ~enough).any():
            return np.asarray(alive[pair])
        alive = alive & enough
