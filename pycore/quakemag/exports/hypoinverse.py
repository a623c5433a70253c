"""Corrections as a Hypoinverse XMC file in the Y2000 layout, and the commands that load it.

Columns: station 1–5, network 7–8, location 9–10, channel 11–13, correction 17–21 (F5.2).

The user's station file is in the twelve-letter layout: station 1–5, network 7–8, channel 11–13, coordinates 16–38,
amplitude correction 62–66, its weight 67, location 81–82.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from quakemag.calibration.corrections import Corrections, StationCorrection
from quakemag.exports.common import (
    Export,
    band_notes,
    basis_notes,
    changed_lines,
    earlier_note,
    fitting,
    in_region,
    remarks,
    target_type,
    text_file,
    with_network,
)
from quakemag.exports.patching import Patch
from quakemag.files import File
from quakemag.messages import InputError, Message, Phrase, first_few
from quakemag.stations import find_stations

__all__ = ["CHANNELS", "to_hypoinverse"]

CHANNELS = "HHE HHN BHE BHN"

_TARGET = "Hypoinverse"
_FILE = "quakemag.xmc"
_LIMIT = 2.4
"""Hypoinverse takes a larger correction as a sign to give the station no weight."""
_NO_WEIGHT = 2.45
_STATION_FILE = "quakemag.sta"
_STATION_LINE = re.compile(r"(\S.{4}).(..)..(...)..[ \d]\d[ \d.]{8}[NS ][ \d]{2}\d[ \d.]{8}[EW ]", re.IGNORECASE)
_CORRECTION, _WEIGHT, _LOCATION = 61, slice(66, 67), slice(80, 82)
_NO_WEIGHT_CODES = ("0", "*")
_COMMANDS = "quakemag.hyp"
_WHOLE_LET = "LET 5 2 3 2 2"
"""How many letters must match: of the station, network and channel, and of the location in phase files and in others.

LET also matches phases to stations, and cannot be restored once changed, so the export never sets it.
"""
_DEFAULT_LETTERS = 4
"""By default a line matches this much of the station's code, and nothing else."""
_MOST_NAMED = 20
_BUILT_IN_CURVES = {"ml-bakun-joyner": 2, "ml-richter": 5}


class Hypoinverse:
    bad_channels = Phrase(
        "Give channels of three letters or digits, such as HHE HHN, with any location code first: 00.HHE.",
        "通道代码应为三个字母或数字，如 HHE HHN；如有位置代码请写在前面，如 00.HHE。",
    )
    choose_curve = Phrase(
        "Choose curve {number} with the fourth argument of MAG.",
        "请用 MAG 命令的第四个参数选择第 {number} 号量规函数。",
    )
    own_curve = Phrase(
        "Hypoinverse has only built-in curves, and these corrections were found with another. "
        "For corrections that hold there, use the scale ml-bakun-joyner or ml-richter.",
        "Hypoinverse 只有内置的量规函数，而这些校正值是用其他量规函数求得的。"
        "如需在其中适用，请改用 ml-bakun-joyner 或 ml-richter 标度。",
    )
    assumed = Phrase(
        "Without your station file, every station is assumed to have the channels {channels}, at full weight. "
        "Hypoinverse switches a listed channel back on, and under its default LET every other channel of that station "
        "too. If any has no weight, export with your station file. A blank location code does not match 00.",
        "未提供台站文件，因此假定每个台站都有 {channels} 通道且为全权重。"
        "Hypoinverse 会重新启用列出的通道；在默认的 LET 设置下，该台的其他通道也会被启用。"
        "如有权重为零的通道，请提供台站文件后再导出。空白的位置代码与 00 不匹配。",
    )
    not_stations = Phrase(
        "{file} has no station lines in Hypoinverse's twelve-letter layout.",
        "{file} 中没有 Hypoinverse 十二字符格式的台站行。",
    )
    unread = Phrase(
        "These lines of {file} are not station lines, and were left as they are: {lines}.",
        "{file} 中以下各行不是台站行，保持原样：{lines}。",
    )
    switched_off = Phrase("Left as they are, with no weight: {channels}.", "以下通道权重为零，保持原样：{channels}。")
    part_weight = Phrase(
        "{xmc} would give these channels full weight, so they are corrected only in {sta}: {channels}.",
        "{xmc} 会使以下通道变为全权重，因此仅在 {sta} 中校正：{channels}。",
    )
    either = Phrase(
        "Either use {sta} in place of your station file, or load {xmc} after it. Both hold the same corrections.",
        "可用 {sta} 代替您的台站文件，或在台站文件之后载入 {xmc}。两者的校正值相同。",
    )
    patched_is_whole = Phrase(
        "Use {sta} in place of your station file, since {xmc} cannot hold all the corrections.",
        "请用 {sta} 代替您的台站文件，因为 {xmc} 无法包含全部校正值。",
    )
    withheld = Phrase(
        "{xmc} has no lines for {stations}: under Hypoinverse's default LET they would give full weight to channels "
        "that have less. If your own commands have {let}, you may add the lines listed in {commands}.",
        "{xmc} 未包含 {stations} 的校正行：在 Hypoinverse 默认的 LET 设置下，这些行会使降权或停用的通道变为全权重。"
        "如您的命令中已有 {let}，可将 {commands} 中列出的各行加入该文件。",
    )
    whole_codes = Phrase(
        "Load {xmc} only if your LET tells the channels and stations of {stations} apart, as {let} does. By default "
        "only four letters of the station's code are matched, and they would all get one correction.",
        "仅当您的 LET 设置能区分 {stations} 的各通道和台站（如 {let}）时，才可载入 {xmc}。"
        "默认只匹配台站代码的前四个字符，它们会得到同一个校正值。",
    )


class _Channel(NamedTuple):
    """A channel as Hypoinverse holds it. ``correction`` is ``None`` if it is to get no XMC line."""

    code: str
    network: str
    location: str
    channel: str
    correction: float | None = None
    has_full_weight: bool = True

    @property
    def letters(self) -> str:
        """All that the default LET matches."""
        return self.code[:_DEFAULT_LETTERS]

    @property
    def id(self) -> tuple[str, str, str, str]:
        """Hypoinverse takes a location of ``--`` for a blank one."""
        return self.code, self.network, self.location.strip("-"), self.channel

    @property
    def line(self) -> str:
        return f"{self.code:<5} {self.network:<2}{self.location:<2}{self.channel:<3}   {self.correction:z5.2f}"


def to_hypoinverse(
    corrections: Corrections,
    *,
    network: str | None = None,
    region: str | None = None,
    channels: str = CHANNELS,
    station_file: File | None = None,
) -> Export:
    """One line for each station and each of ``channels``, such as ``"HHE HHN"`` or ``"00.BHE 00.BHN"``.

    With ``station_file``, its channels are taken instead, or those of them that ``channels`` names if that is changed,
    and a patched copy of it is given too.
    """
    target_type(corrections, _TARGET, ("ML", "MLv", "MLc"))
    entries = in_region(corrections, region, _TARGET)
    entries = entries if station_file and not network else with_network(entries, network, _TARGET)
    entries, notes = fitting(entries, [entry.station for entry in entries], r"(\w{1,2}\.)?\w{1,5}", _LIMIT, _TARGET)
    if corrections.scale in _BUILT_IN_CURVES:
        notes.append(Hypoinverse.choose_curve(number=_BUILT_IN_CURVES[corrections.scale]))
    else:
        notes += (
            [Hypoinverse.own_curve()] if corrections.scale or corrections.curve else basis_notes(corrections, _TARGET)
        )
    notes += band_notes(corrections, _TARGET)
    streams, files, changes = _streams(channels), {}, None
    if station_file:
        patch = Patch(station_file, corrections)
        known = _patch(patch, entries, None if channels == CHANNELS else streams, notes)
        files, changes = {_STATION_FILE: patch.content}, patch.changes
    else:
        notes += [
            Hypoinverse.assumed(channels=[".".join(filter(None, pair)) for pair in streams]),
            earlier_note(corrections),
        ]
        known = [_Channel(each.code, each.network, *stream, each.correction) for each in entries for stream in streams]
    safe, withheld = _safe_and_withheld(known)
    notes += _line_notes(known, safe, withheld)
    if station_file:
        is_whole = not withheld and all(each.has_full_weight or each.correction is None for each in known)
        notes.append((Hypoinverse.either if is_whole else Hypoinverse.patched_is_whole)(xmc=_FILE, sta=_STATION_FILE))
    commands = [*remarks(corrections, notes, "* ", region), *(f"* {line}" for line in changed_lines(changes))]
    if withheld:
        commands += [f"* Lines for {_FILE} that are safe only under {_WHOLE_LET}:"]
        commands += [f"* {line}" for line in _lines(withheld)]
    commands += [
        "* Run this after the 200 and STA commands. T keeps the stations that the file does not list.",
        f"XMC '{_FILE}' T 0",
    ]
    return Export({_FILE: text_file(_lines(safe)), _COMMANDS: text_file(commands), **files}, notes, changes)


def _lines(channels: Sequence[_Channel]) -> list[str]:
    """Write one XMC line for each channel. Of a channel that is listed twice, the later counts."""
    return list({each.id: each.line for each in channels}.values())


def _safe_and_withheld(known: Sequence[_Channel]) -> tuple[list[_Channel], list[_Channel]]:
    """Part the corrected channels of full weight by whether, under the default LET, their line would change a weight.

    An XMC line gives full weight to every channel that it matches.
    """
    reduced = [each for each in known if not each.has_full_weight]
    letters, ids = {each.letters for each in reduced}, {each.id for each in reduced}
    corrected = [each for each in known if each.correction is not None and each.id not in ids]
    safe = [each for each in corrected if each.letters not in letters]
    return safe, [each for each in corrected if each.letters in letters]


def _line_notes(known: Sequence[_Channel], safe: Sequence[_Channel], withheld: Sequence[_Channel]) -> Iterator[Message]:
    """Name the stations that get no lines, and those whose lines the default LET would confuse with each other."""
    if withheld:
        stations = first_few(list(dict.fromkeys(each.code for each in withheld)), _MOST_NAMED)
        yield Hypoinverse.withheld(xmc=_FILE, stations=stations, let=_WHOLE_LET, commands=_COMMANDS)
    corrections: dict[str, set[float | None]] = defaultdict(set)
    for each in known:
        corrections[each.letters].add(each.correction)
    if confused := list(dict.fromkeys(each.code for each in safe if len(corrections[each.letters]) > 1)):
        yield Hypoinverse.whole_codes(xmc=_FILE, stations=first_few(confused, _MOST_NAMED), let=_WHOLE_LET)


def _patch(
    patch: Patch, entries: Sequence[StationCorrection], streams: Sequence[tuple[str, str]] | None, notes: list[Message]
) -> list[_Channel]:
    """Correct the station file, and return all its channels. ``streams`` narrows those that are corrected."""
    found = _station_lines(patch)
    owners = _owners(found, entries)
    known, off, partial = [], [], []
    for index, match in found.items():
        code, network, channel, location = (text.strip() for text in (*match.groups(), patch.lines[index][_LOCATION]))
        is_wanted = not streams or ("", channel) in streams or (location, channel) in streams
        name = ".".join(filter(None, (network, code, location.strip("-"), channel)))
        entry, weight = owners.get(index) if is_wanted else None, patch.lines[index][_WEIGHT]
        earlier = patch.number(index, _CORRECTION, needed=entry is not None)
        is_off = weight in _NO_WEIGHT_CODES or earlier > _NO_WEIGHT
        total = None
        if is_off and entry:
            off.append(name)
        elif is_wanted and not is_off:
            total = patch.correct(index, _CORRECTION, name, earlier, entry.correction if entry else None, _LIMIT)
        if total is not None and weight.isdigit():
            partial.append(name)
        has_full_weight = not (is_off or weight.isdigit())
        known.append(
            _Channel(code, network, location, channel, None if total is None else round(total, 2), has_full_weight)
        )
    notes += patch.notes(absent=_absent(entries, owners), matched=bool(off) or _any_corrected(known))
    notes += _patch_notes(patch, off, partial)
    return known


def _absent(entries: Sequence[StationCorrection], owners: dict[int, StationCorrection]) -> list[str]:
    """Name the corrected stations that the station file lacks."""
    matched = {entry.station for entry in owners.values()}
    return [entry.station for entry in entries if entry.station not in matched]


def _any_corrected(channels: Sequence[_Channel]) -> bool:
    return any(each.correction is not None for each in channels)


def _station_lines(patch: Patch) -> dict[int, re.Match[str]]:
    """Return the station, network and channel of each station line, by the line's index."""
    found = {index: match for index, line in enumerate(patch.lines) if (match := _STATION_LINE.match(line))}
    if not found:
        raise InputError(Hypoinverse.not_stations(file=patch.name), field="station_file")
    return found


def _owners(found: dict[int, re.Match[str]], entries: Sequence[StationCorrection]) -> dict[int, StationCorrection]:
    """Return the correction of each station line that has one, by the line's index."""
    listed = [(match[2].strip(), match[1].strip()) for match in found.values()]
    places = find_stations(listed, [(entry.network, entry.code) for entry in entries])
    return {index: entries[place] for index, place in zip(found, places, strict=True) if place is not None}


def _patch_notes(patch: Patch, off: Sequence[str], partial: Sequence[str]) -> Iterator[Message]:
    """Say which channels have no weight or a part of it, and which lines were not read."""
    if off:
        yield Hypoinverse.switched_off(channels=off)
    if partial:
        yield Hypoinverse.part_weight(xmc=_FILE, sta=_STATION_FILE, channels=partial)
    unread = [at for at, line in enumerate(patch.lines, 1) if line.strip(" \t\x1a") and not _STATION_LINE.match(line)]
    if unread:
        yield Hypoinverse.unread(file=patch.name, lines=first_few(unread, _MOST_NAMED))


def _streams(channels: str) -> Sequence[tuple[str, str]]:
    names = dict.fromkeys(re.findall(r"[^\s,，、]+", channels.upper()))
    if not names or not all(re.fullmatch(r"([A-Z0-9-]{2}\.)?[A-Z0-9]{3}", name) for name in names):
        raise InputError(Hypoinverse.bad_channels, field="channels")
    return [(name[:-4], name[-3:]) for name in names]
