"""Station ids: the one place where they are parsed, printed and matched.

People and programs write one station as ``MAS``, ``YN.MAS``, ``YN.MAS.00.BHZ``, ``MAS.BHZ`` or ``YN_MAS_00_BHZ``.
The functions that match stations take any such text, or a sequence that begins with the network and the code, such as
a ``StationId`` or a channel's id. Case never matters, and an empty network is an unknown one.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from numbers import Integral
from typing import Any, NamedTuple

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise
from quakemag.options import as_instance

StationLike = str | Sequence[str]

_CHANNEL = re.compile(r"[BCDEFGHLMSUV][HLNP][ZNE123RTUVWH?*]?")
_WITH_UNDERSCORES = re.compile(r"(?:FDSN:)?(\w{0,8}?)_([A-Z0-9-]+)_([A-Z0-9-]*)_([A-Z])_?([A-Z])_?([A-Z0-9])")


class StationFaults:
    not_pairs = Phrase(
        "{name} must be pairs of an event's id and a station's name, not {value}.",
        "{name} 必须是成对的事件编号和台站名，不能是 {value}。",
    )


class StationId(NamedTuple):
    """The SEED codes of a station or of one of its channels. A code that is not known is empty."""

    network: str
    code: str
    location: str = ""
    channel: str = ""

    @property
    def name(self) -> str:
        """``NET.STA``, or the code alone where the network is unknown."""
        return station_name(self.network, self.code)


def station_name(network: str, code: str) -> str:
    """Return ``NET.STA``, or the code alone where the network is empty."""
    return f"{network}.{code}" if network else code


def split_station(text: str, network: str = "") -> StationId:
    """Parse a station's or a channel's id into its codes, in capitals.

    ``network`` is used if the text names none. A dot at the end, as in ``MAS.``, means nothing.
    """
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
    """Whether the text can be nothing but ``NET.STA.LOC.CHA``."""
    return text.count(".") == 3 and bool(_CHANNEL.fullmatch(split_station(text).channel))


def as_station(station: StationLike) -> StationId:
    """Return the station that a name or an id belongs to: its network and code in capitals, with no channel."""
    network, code = (split_station(station) if isinstance(station, str) else station)[:2]
    return StationId(normalise(network).upper(), normalise(code).upper())


def find_stations(
    wanted: Iterable[StationLike], known: Iterable[StationLike], *, one_to_one: bool = True
) -> list[int | None]:
    """Return the index in ``known`` of each wanted station, or ``None``. Of repeats in ``known``, the first is given.

    A station is found by its network and code. Failing that, the code alone decides if one side has no network and
    only one known station fits. With ``one_to_one``, no other station in either list may have that code, so that one
    correction never goes to two stations. Turn it off where several spellings may share an answer, such as a place.

    >>> find_stations(["yn.mas.00.BHZ", "TUS", "DAY"], ["YN.MAS", "YN.TUS", "YN.DAY", "SC.DAY"])
    [0, 1, None]
    """
    by_code: dict[str, dict[str, int]] = defaultdict(dict)
    for index, station in enumerate(map(as_station, known)):
        by_code[station.code].setdefault(station.network, index)
    stations = [as_station(station) for station in wanted]
    wanted_with_code = Counter(station.code for station in set(stations))

    def find(station: StationId) -> int | None:
        by_network = by_code[station.code]
        if station.network in by_network:
            return by_network[station.network]
        if one_to_one and (len(by_network) > 1 or wanted_with_code[station.code] > 1):
            return None
        fitting = [index for network, index in by_network.items() if not network or not station.network]
        return fitting[0] if len(fitting) == 1 else None

    return [find(station) for station in stations]


def unify_stations(stations: Iterable[StationLike]) -> list[StationId]:
    """Return the station that each entry of one list means, so that two spellings of a station compare equal.

    A bare code takes its network from the rest of the list, if the code stands there with exactly one network.

    >>> [station.name for station in unify_stations(["aaa", "XX.AAA.00.BHZ", "BBB", "XX.BBB", "YY.BBB"])]
    ['XX.AAA', 'XX.AAA', 'BBB', 'XX.BBB', 'YY.BBB']
    """
    ids = [as_station(station) for station in stations]
    with_network = [station for station in ids if station.network]
    found = find_stations(ids, with_network, one_to_one=False)
    return [station if index is None else with_network[index] for station, index in zip(ids, found, strict=True)]


def select_stations(stations: Iterable[StationLike], names: Iterable[str]) -> list[bool]:
    """Return whether each station is among those that a user named.

    Unlike a look-up, a selection may be ambiguous: a bare code selects that code in every network, and ``NET.STA``
    also selects a bare ``STA``. A channel's id selects its station. ``*`` and ``?`` are wildcards; a pattern with a
    network selects only stations that are known to be in it.

    >>> select_stations(["YN.MAS", "SC.MAS", "TUS", "GS.LZH"], ["mas", "YN.TUS.00.BHZ"])
    [True, True, True, False]
    """
    written = {name.upper() for name in names}
    named = {as_station(name) for name in written}
    codes = {station.code for station in named}
    patterns = [station for station in named if "*" in station.name or "?" in station.name]

    def is_named(station: StationId) -> bool:
        if station.name in written or station in named or StationId("", station.code) in named:
            return True
        if not station.network and station.code in codes:
            return True
        return any(_fits(station, pattern) for pattern in patterns)

    return [is_named(as_station(station)) for station in stations]


def selects_channel(pattern: str, channel: Sequence[str]) -> bool:
    """Whether a name or a pattern selects a channel, which is given as its network, station, location and code.

    The pattern is a channel's id in any spelling, ``NET.STA``, a station's code or a channel's code. ``*`` and ``?``
    are wildcards, and ``*`` may span dots. An empty pattern selects nothing.

    >>> [selects_channel(pattern, ("YN", "MAS", "00", "BHZ")) for pattern in ("YN.*", "BH?", "MAS.BHZ", "YN.MAS..BHZ")]
    [True, True, True, False]
    """
    pattern, own = normalise(pattern).upper(), StationId(*(code.upper() for code in channel))
    spellings = (".".join(own), f"{own.network}.{own.code}", own.code, own.channel)
    if pattern and any(fnmatchcase(spelling, pattern) for spelling in spellings):
        return True
    named = split_station(pattern)
    # STA.CHA and NET.STA.CHA leave the location open. In the full forms, an empty location is the blank one.
    is_location_open = pattern.count(".") in (1, 2)
    return bool(named.channel) and _fits(own, named) and (is_location_open or bool(named.location) or not own.location)


def _fits(station: StationId, pattern: StationId) -> bool:
    """Whether each code matches the pattern's. A code that the pattern leaves empty matches any."""
    return all(fnmatchcase(code, wanted or "*") for code, wanted in zip(station, pattern, strict=True))


def as_event_station(event: object, station: object, name: str) -> tuple[str, str]:
    """Check an event's id and a station's name, for the option ``name``. The id may be a whole number."""
    event = str(event) if isinstance(event, Integral) else event
    return as_instance(event, str, name), as_instance(station, str, name)


def as_event_stations(value: Any, name: str) -> frozenset[tuple[str, str]]:
    """Check the option ``name``, which is a collection of (event, station) pairs, or one such pair."""
    pairs = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str):
        pairs = [value]
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise InputError(StationFaults.not_pairs(name=name, value=repr(value)), field=name)
    return frozenset(as_event_station(event, station, name) for event, station in pairs)
