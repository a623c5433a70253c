"""Responses that are probably a channel's own, although the record and the response name it differently.

Converters lose or invent network and location codes, shorten channel codes, and write N and E for 1 and 2.
"""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from quakemag.messages import Phrase
from quakemag.waveforms.distances import ellipsoid_km
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.fields import code
from quakemag.waveforms.responses.inventory import ANY, Channel, Epoch, Inventory
from quakemag.waveforms.responses.warnings import ResponseWarning

_BROADBAND, _SHORT_PERIOD = set("BHCF"), set("SEDG")
"""SEED's band letters, for sensors whose corner is at 10 s or more, and for the others."""
_SAME_DIRECTION = ({"N", "1"}, {"E", "2"})
_SAME_SITE_KM = 1.0
"""Coordinates with two decimals, as some headers have, can be this far out."""
_SAME_RATE = 0.01
"""A recorder's true rate may be a little off its nominal one."""


class NearNames:
    used = Phrase(
        "No response is named {channel}, so that of {other}, the only one that fits, was used.",
        "没有名为 {channel} 的仪器响应，已采用唯一与之相符的 {other} 的响应。",
    )
    offered = Phrase("It may be one of these: {others}.", "它可能是以下通道之一：{others}。")


class NearName(NamedTuple):
    id: ChannelId
    difference: tuple[bool, bool]
    """Whether the band's letter differs, and whether the network does. A location code tells nothing."""
    is_safe: bool
    """Whether it may be used unasked: the site, the rate and the kind of sensor are the same, and it has no rival."""


def with_near_response(
    inventory: Inventory, channel: Channel, time_s: float, rate_hz: float, recorded: Collection[ChannelId]
) -> Channel:
    """Give a channel that has no response the only one under a near name, or else list the candidates in it.

    ``recorded`` holds the ids of all channels with waveforms. A response that one of them has by name is not lent.
    """
    found = _near_names(inventory, channel, time_s, rate_hz, recorded)
    if not found:
        return channel
    best = [each for each in found if (each.difference, each.is_safe) == (found[0].difference, found[0].is_safe)]
    if len(best) > 1 or not best[0].is_safe:
        candidates = tuple(each.id for each in best)
        offer = ResponseWarning("near-name", NearNames.offered(others=[str(id) for id in candidates]))
        return replace(channel, doubts=(offer,), candidates=candidates)
    other = inventory.find(best[0].id, time_s)
    note = ResponseWarning("near-name", NearNames.used(channel=str(channel.id), other=str(other.id)), serious=False)
    direction = other if math.isnan(channel.dip_deg) else channel
    return replace(
        channel if math.isnan(other.latitude) else other,
        id=channel.id,
        azimuth_deg=direction.azimuth_deg,
        dip_deg=direction.dip_deg,
        response=other.response,
        doubts=(*other.doubts, note),
        file=other.file,
        candidates=(other.id,),
    )


def _near_names(
    inventory: Inventory, channel: Channel, time_s: float, rate_hz: float, recorded: Collection[ChannelId]
) -> list[NearName]:
    """The channels whose responses may be this one's, the likeliest first."""
    wanted = ChannelId(*map(code, channel.id))
    found: dict[ChannelId, NearName] = {}
    for epoch, is_same_site in _epochs_nearby(inventory, channel, wanted.station, recorded):
        if not epoch.start_s <= time_s < epoch.end_s:
            continue
        id = ChannelId(*(own if theirs == ANY else theirs for own, theirs in zip(wanted, epoch.id, strict=True)))
        difference = _difference(wanted, id)
        if difference is not None and not _is_recorded(id, recorded):
            is_alike = _rate_allows(epoch, wanted.channel, rate_hz) and not _is_other_class(wanted.channel, id.channel)
            is_contested = any(
                _is_as_near(each, id, difference) for each in _rivals(inventory, channel, time_s, recorded)
            )
            found[id] = NearName(id, difference, is_same_site and is_alike and not is_contested)
    return sorted(found.values(), key=lambda each: (not each.is_safe, each.difference, each.id))


def _rivals(
    inventory: Inventory, channel: Channel, time_s: float, recorded: Collection[ChannelId]
) -> Iterator[ChannelId]:
    """Yield the station's other recorded channels of which the files say nothing, and which may borrow too."""
    for id in recorded:
        if id.station == channel.id.station and id.network == channel.id.network and id != channel.id:
            other = inventory.find(id, time_s)
            if not (other.response or other.doubts):
                yield ChannelId(*map(code, id))


def _is_as_near(rival: ChannelId, named: ChannelId, difference: tuple[bool, bool]) -> bool:
    """Whether the name ``rival`` differs from ``named`` by no more than ``difference``."""
    its = _difference(rival, named)
    return its is not None and its <= difference


def _is_other_class(ours: str, theirs: str) -> bool:
    """Whether one channel code is a broadband seismometer's and the other a short-period one's, as HHZ and EHZ are."""
    bands = {ours[0], theirs[0]}
    return len(ours) == 3 and ours[1] != "N" and bool(bands & _BROADBAND and bands & _SHORT_PERIOD)


def _rate_allows(epoch: Epoch, channel: str, rate_hz: float) -> bool:
    """The sampling rates must agree if both are known. If they are not, the letters of the band must."""
    if epoch.rate_hz > 0 and rate_hz > 0:
        return math.isclose(epoch.rate_hz, rate_hz, rel_tol=_SAME_RATE)
    return len(channel) == 1 or epoch.id.channel[0] in (channel[0], ANY)


def _is_recorded(id: ChannelId, recorded: Collection[ChannelId]) -> bool:
    return id in recorded or id._replace(network="") in recorded


def _epochs_nearby(
    inventory: Inventory, channel: Channel, station: str, recorded: Collection[ChannelId]
) -> Iterator[tuple[Epoch, bool]]:
    """Yield the responses of this station code, each with whether it is taken to be of the same site.

    If the code has no responses, those of unrecorded stations whose code differs by one letter are yielded instead.
    Codes that end in different digits are an array's stations, however near they stand.
    """
    own = [epoch for epoch in inventory.of_station(station) if epoch.describe and not epoch.in_header]
    for epoch in own:
        yield epoch, epoch.id.network == code(channel.id.network) or not _apart_km(channel, epoch) > _SAME_SITE_KM
    for other in () if own else sorted(inventory.stations_like(station)):
        epochs = [epoch for epoch in inventory.of_station(other) if epoch.describe and not epoch.in_header]
        if epochs and not any(code(id.station) == other for id in recorded):
            for epoch in epochs:
                if not (apart_km := _apart_km(channel, epoch)) > _SAME_SITE_KM:
                    yield epoch, not (math.isnan(apart_km) or (station[-1].isdigit() and other[-1].isdigit()))


def _apart_km(channel: Channel, epoch: Epoch) -> float:
    """NaN unless both are placed."""
    places = channel.latitude, channel.longitude, epoch.latitude, epoch.longitude
    return ellipsoid_km(*places) if epoch.is_placed and not math.isnan(sum(places)) else math.nan


def _difference(recorded: ChannelId, named: ChannelId) -> tuple[bool, bool] | None:
    """Whether two names differ in band and in network, or ``None`` if their channel codes cannot be one channel's."""
    ours, theirs = recorded.channel, named.channel
    if not ours or not theirs:
        return None
    if ours[-1] != theirs[-1] and {ours[-1], theirs[-1]} not in _SAME_DIRECTION:
        return None
    are_whole = len(ours) == len(theirs) == 3
    # A seismometer is never an accelerometer. In SEISAN's codes, such as "S Z", the first letter tells which it is.
    if are_whole and (ours[1] != theirs[1] or (ours[1] == " " and ours[0] != theirs[0])):
        return None
    has_band = are_whole or len(ours) == 2
    return has_band and ours[0] != theirs[0], recorded.network not in ("", named.network)
