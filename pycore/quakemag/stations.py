"""Stations as people and programs name them: ``MAS``, ``YN.MAS``, ``YN.MAS.00.BHZ`` and the like."""

import re
from typing import NamedTuple

from quakemag.numbers import normalise

_CHANNEL = re.compile(r"[BCDEFGHLMSUV][HLNP][ZNE123RTUVWH?*]?")
_WITH_UNDERSCORES = re.compile(r"(?:FDSN:)?(\w{0,8}?)_([A-Z0-9-]+)_([A-Z0-9-]*)_([A-Z])_?([A-Z])_?([A-Z0-9])")


class StationId(NamedTuple):
    network: str
    code: str
    location: str = ""
    channel: str = ""

    @property
    def name(self) -> str:
        """``NET.STA``, or the code alone where the network is unknown."""
        return f"{self.network}.{self.code}" if self.network else self.code


def split_station(text: str, network: str = "") -> StationId:
    """In capitals. ``network`` is for a name that holds none. A dot at the end, as in ``MAS.``, means nothing."""
    text, network = normalise(text).upper().removeprefix("'"), normalise(network).upper().strip(".")
    if found := _WITH_UNDERSCORES.fullmatch(text):
        text = "{}.{}.{}.{}{}{}".format(*found.groups())
    parts = [part.strip() for part in text.rstrip(". ").split(".")]
    if len(parts) == 1 or (len(parts) == 2 and " " in text):
        return StationId(network, text.rstrip(". "))
    # A network's code has two characters at most, so a longer one before a channel is the station's.
    ends_in_channel = len(parts[-1]) == 3 and _CHANNEL.fullmatch(parts[-1])
    if ends_in_channel and len(parts[0]) > 2 and (len(parts) == 2 or (len(parts) == 3 and len(parts[1]) <= 2)):
        parts.insert(0, "")
    if len(parts) == 3 and _CHANNEL.fullmatch(parts[2]):
        parts.insert(2, "")
    own, code, location, channel = [*parts, "", ""][:4]
    if not code:
        return StationId(network, own, "", parts[-1])
    return StationId(own or network, code, location.strip("-"), channel.partition(" ")[0])


def is_full_id(text: str) -> bool:
    """Whether it can be nothing but ``NET.STA.LOC.CHA``."""
    return text.count(".") == 3 and bool(_CHANNEL.fullmatch(split_station(text).channel))
