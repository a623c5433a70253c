"""Corrections as a Hypoinverse XMC file in the Y2000 layout, and the commands that load it.

Columns: station 1–5, network 7–8, location 9–10, channel 11–13, correction 17–21 (F5.2).

The user's station file is in the twelve-letter layout: station 1–5, network 7–8, channel 11–13, coordinates 16–38,
amplitude correction 62–66, its weight 67, location 81–82.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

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
_DEFAULT_LET, _WHOLE_LET = "LET 4 0 0 0 0", "LET 5 2 3 2 2"
"""How many letters must match: of the station, network and channel, and of the location in phase and station files."""
_DEFAULT_LETTERS = 4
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
    whole_codes = Phrase(
        "Load {xmc} only through {commands}, which sets {let}. Under a shorter LET its lines would also correct, and "
        "switch on, other channels of {stations}. LET also matches phases to stations, so give your own again "
        "afterwards; the default is {default}.",
        "请只通过 {commands} 载入 {xmc}，该文件会设置 {let}。若 LET 匹配的字符较少，这些行还会校正并启用 {stations} "
        "的其他通道。LET 也用于震相与台站的匹配，因此之后请重新给出您自己的 LET；默认值为 {default}。",
    )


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
        lines, shared = _patch(patch, entries, None if channels == CHANNELS else streams, notes)
        files, changes = {_STATION_FILE: patch.content}, patch.changes
    else:
        notes += [
            Hypoinverse.assumed(channels=[".".join(filter(None, pair)) for pair in streams]),
            earlier_note(corrections),
        ]
        lines = [_line(entry.code, entry.network, *stream, entry.correction) for entry in entries for stream in streams]
        shared = _sharing_letters((entry.code, entry.correction) for entry in entries)
    if shared:
        names = {"xmc": _FILE, "commands": _COMMANDS, "let": _WHOLE_LET, "default": _DEFAULT_LET}
        notes.append(Hypoinverse.whole_codes(stations=first_few(shared, 20), **names))
    load = [f"XMC '{_FILE}' T 0"]
    if shared:
        load = [_WHOLE_LET, *load, f"* Now give your own LET again. The default is {_DEFAULT_LET}."]
    commands = [
        *remarks(corrections, notes, "* ", region),
        *(f"* {line}" for line in changed_lines(changes)),
        "* Run this after the 200 and STA commands. T keeps the stations that the file does not list.",
        *load,
    ]
    return Export({_FILE: text_file(lines), _COMMANDS: text_file(commands), **files}, notes, changes)


def _line(code: str, network: str, location: str, channel: str, correction: float) -> str:
    return f"{code:<5} {network:<2}{location:<2}{channel:<3}   {correction:z5.2f}"


def _patch(
    patch: Patch, entries: Sequence[StationCorrection], streams: Sequence[tuple[str, str]] | None, notes: list[Message]
) -> tuple[list[str], list[str]]:
    """Correct the station file, and return the XMC lines, which leave out channels whose weight they would change.

    Also return the stations in which, under the default LET, a line would reach a channel that it is not meant for.
    """
    found = _station_lines(patch)
    owners = _owners(found, entries)
    lines, off, partial = {}, [], []
    totals: dict[int, float] = {}
    for index, match in found.items():
        code, network, channel, location = (text.strip() for text in (*match.groups(), patch.lines[index][_LOCATION]))
        if streams and not {("", channel), (location, channel)} & set(streams):
            continue
        name = ".".join(filter(None, (network, code, location.strip("-"), channel)))
        entry, weight = owners.get(index), patch.lines[index][_WEIGHT]
        earlier = patch.number(index, _CORRECTION, needed=entry is not None)
        correction = entry.correction if entry else None
        if weight in _NO_WEIGHT_CODES or earlier > _NO_WEIGHT:
            off += [name] if entry else []
        elif (total := patch.correct(index, _CORRECTION, name, earlier, correction, _LIMIT)) is None:
            continue
        elif weight.isdigit():
            partial.append(name)
        else:
            lines[name] = _line(code, network, location, channel, total)
            totals[index] = round(total, 2)
    matched = {entry.station for entry in owners.values()}
    absent = [entry.station for entry in entries if entry.station not in matched]
    notes += patch.notes(absent=absent, matched=bool(lines or off or partial))
    notes += _patch_notes(patch, off, partial)
    shared = _sharing_letters((match[1].strip(), totals.get(index)) for index, match in found.items())
    return [line for name, line in lines.items() if name not in {*off, *partial}], shared


def _sharing_letters(channels: Iterable[tuple[str, float | None]]) -> list[str]:
    """Name the stations that the default LET takes for one, but whose channels must not all get one XMC line.

    Each channel is given by its station's code and its correction, which is ``None`` if it must get no line.
    """
    listed = list(channels)
    corrections: dict[str, set[float | None]] = defaultdict(set)
    for code, correction in listed:
        corrections[code[:_DEFAULT_LETTERS]].add(correction)
    return list(dict.fromkeys(code for code, _ in listed if len(corrections[code[:_DEFAULT_LETTERS]]) > 1))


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
    """Say which channels have no weight or a part of it, which lines were not read, and how to use the files."""
    if off:
        yield Hypoinverse.switched_off(channels=off)
    if partial:
        yield Hypoinverse.part_weight(xmc=_FILE, sta=_STATION_FILE, channels=partial)
    unread = [at for at, line in enumerate(patch.lines, 1) if line.strip(" \t\x1a") and not _STATION_LINE.match(line)]
    if unread:
        yield Hypoinverse.unread(file=patch.name, lines=first_few(unread, 20))
    yield (Hypoinverse.patched_is_whole if partial else Hypoinverse.either)(xmc=_FILE, sta=_STATION_FILE)


def _streams(channels: str) -> Sequence[tuple[str, str]]:
    names = dict.fromkeys(re.findall(r"[^\s,，、]+", channels.upper()))
    if not names or not all(re.fullmatch(r"([A-Z0-9-]{2}\.)?[A-Z0-9]{3}", name) for name in names):
        raise InputError(Hypoinverse.bad_channels, field="channels")
    return [(name[:-4], name[-3:]) for name in names]
