"""Which channels are one sensor's, and which way each points."""

import math
from collections.abc import Sequence

from quakemag.readings import Component
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import Channel

_WORDS = {"NORTH": "N", "EAST": "E", "VERT": "Z", "VERTICAL": "Z", "UP": "Z", "NS": "N", "EW": "E", "UD": "Z"}
_WORDS |= {"N-S": "N", "E-W": "E", "U-D": "Z"}
_SEISMIC = "HLNPGXYZ _"
"""The middle letter of a SEED code: seismometers, accelerometers, geophones, gravimeters and derived channels."""
_PREFERRED = "NE12XYRT"


def _split(code: str) -> tuple[str, str]:
    """What a sensor's codes share, and the letter of this one's direction."""
    name = code.upper()
    if (word := name.rstrip("12")) in _WORDS:
        return name[len(word) :], _WORDS[word]
    return code[:-1], name[-1:]


def sensor_of(id: ChannelId) -> ChannelId:
    """The name that a sensor's components share, such as ``YN.KMI.00.BH?``."""
    return id._replace(channel=f"{_split(id.channel)[0]}?")


def is_seismic(id: ChannelId) -> bool:
    """False for a SEED code of pressure, temperature, mass position, a log and the like."""
    shared = _split(id.channel)[0].upper()
    return len(shared) != 2 or shared[1] in _SEISMIC


def orient(channels: Sequence[Channel]) -> dict[ChannelId, Component]:
    """One vertical and two horizontals at most, of one sensor. The horizontal nearer to north stands for it.

    Z, N and E go by their letter, since files disagree on how a dip is counted. Others go by their dip, or without
    one count as horizontal, unless they are three numbers, whose order varies.
    """
    letters = {channel.id: _split(channel.id.channel)[1] for channel in channels}
    usually_horizontal = set() if "3" in letters.values() else set(_PREFERRED)
    verticals, horizontals = [], []
    for channel in channels:
        letter, dip_deg = letters[channel.id], abs(channel.dip_deg)
        if letter == "Z" or (letter not in ("N", "E") and dip_deg > 70):
            verticals.append(channel)
        elif letter in ("N", "E") or dip_deg < 20 or (math.isnan(dip_deg) and letter in usually_horizontal):
            horizontals.append(channel)
    verticals.sort(key=lambda channel: letters[channel.id] != "Z")
    horizontals.sort(key=lambda channel: f"{_PREFERRED}{letters[channel.id]}".index(letters[channel.id]))
    horizontals = sorted(horizontals[:2], key=lambda channel: -_northness(channel, letters[channel.id]))
    sides = (Component.NORTH, Component.EAST)
    if len(horizontals) == 1 and _northness(horizontals[0], letters[horizontals[0].id]) < 0.7:
        sides = sides[::-1]
    found = {channel.id: side for channel, side in zip(horizontals, sides, strict=False)}
    return found | {channel.id: Component.VERTICAL for channel in verticals[:1]}


def _northness(channel: Channel, letter: str) -> float:
    if letter in ("N", "E") or math.isnan(channel.azimuth_deg):
        return float(letter in "N1YR")
    return abs(math.cos(math.radians(channel.azimuth_deg)))
