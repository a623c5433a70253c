"""Settles the epicentres that files leave open, by the other origins, the picks and the stations, or else asks."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from statistics import median

import numpy as np

from quakemag.messages import Message, Phrase
from quakemag.readers.catalogue import Catalogue
from quakemag.readers.merge import stack
from quakemag.readers.origins.placing import OpenPlace
from quakemag.readings import Events, Picks
from quakemag.waveforms.distances import ellipsoid_km
from quakemag.waveforms.io.catalogues import assign_picks
from quakemag.waveforms.io.index import Index
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.origins import Origin, origins_of, write_time
from quakemag.waveforms.responses import Inventory
from quakemag.waveforms.travel_times import LOCAL_KM, USUAL_DEPTH_KM, Path, Place, find_path

_MOST_EVENTS, _MOST_STATIONS = 20, 50
"""One placing holds for a whole file, so a sample of its events and of the stations is enough."""
_SAME_S, _SAME_KM = 5.0, 50.0
"""Another file's origin within this time and distance is the same earthquake."""
_MODEL_ERROR_S = 2.0
"""How far a P time may be from that of a standard crust at the right epicentre."""
_CLEARLY = 3.0
"""A placing is ruled out if it is this many times further from the picks, or from the stations, than the best."""
_LEAST_FAR_KM = 500.0
"""Within this distance a network records earthquakes often enough that nearness alone rules nothing out."""
_SLOWEST_KM_S, _CODA_S, _HORIZON_S = 2.5, 30.0, 8100.0
"""The waves have passed a station by its distance over this speed plus the coda, and the antipode by the last."""


class Epicentres:
    taken = Phrase(
        "{file} does not label its coordinates fully. The origin at {time} was taken to be at latitude "
        "{latitude:.4f}, longitude {longitude:.4f} and depth {depth:g} km, {reason}.",
        "{file} 未完整注明坐标的含义。{time} 的地震已按纬度 {latitude:.4f}、经度 {longitude:.4f}、"
        "深度 {depth:g} km 读取，{reason}。",
    )
    by_range = Phrase("since a latitude cannot exceed 90°", "因为纬度不能超过 90°")
    by_heading = Phrase("as its heading says", "与其表头一致")
    by_origin = Phrase("where another file puts it", "与另一文件给出的位置一致")
    by_picks = Phrase("which fits the picked P times", "与 P 波到时相符")
    by_records = Phrase(
        "the only such place whose waves arrive within the records", "只有此位置的地震波在记录时段内到达"
    )
    by_stations = Phrase("which is near the stations", "此位置靠近台站")
    or_distant = Phrase(
        "{taken} If it was a distant earthquake, give its origin (time, latitude, longitude, depth): {choices}",
        "{taken}如为远震，请给出其基本参数（时刻、纬度、经度、深度）：{choices}",
    )
    impossible = Phrase(
        "{file}: neither column of coordinates can be the latitude in every line.",
        "{file}：两列坐标都不能在所有行中作为纬度。",
    )
    which = Phrase(
        "{file} does not say which coordinate is the latitude, or in which hemisphere, and the stations and arrivals "
        "do not settle it. Give the right one of these as the origin (time, latitude, longitude, depth): {choices}",
        "{file} 未注明哪个坐标是纬度或位于哪个半球，由台站和震相到时也无法判定。"
        "请从下列各项中选出正确的一项作为地震基本参数（时刻、纬度、经度、深度）：{choices}",
    )
    which_of_many = Phrase(
        "{question} For all its {count:,} events, put a header above them, such as “time longitude latitude depth "
        "magnitude”, or for HYPO71 “DATE ORIGIN LAT N LONG E DEPTH”.",
        "{question} 如需使用全部 {count:,} 个地震，请在其上方加上表头，如“time longitude latitude depth magnitude”，"
        "HYPO71 文件则为“DATE ORIGIN LAT N LONG E DEPTH”。",
    )


@dataclass
class Settled:
    """The catalogues with their places fixed, what was taken, and what is still asked, with its possible answers."""

    catalogues: list[Catalogue] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    questions: list[Message] = field(default_factory=list)
    choices: list[Origin] = field(default_factory=list)


def settle_epicentres(catalogues: Sequence[Catalogue], index: Index, inventory: Inventory) -> Settled:
    """Apply one placing to each catalogue that has several. One that cannot be settled keeps only its picks."""
    settled, evidence = Settled(), _Evidence(catalogues, index, inventory)
    for catalogue in catalogues:
        if catalogue.open_place is None:
            settled.catalogues.append(catalogue)
        elif (events := _settle(catalogue.events, catalogue.open_place, evidence, settled)) is not None:
            settled.catalogues.append(replace(catalogue, events=events, open_place=None))
        else:
            settled.catalogues.append(Catalogue(Events.of(0), _loose(catalogue.picks), catalogue.stations))
    return settled


def origin_text(origin: Origin) -> str:
    """The origin as it is typed: ``TIME,LAT,LON,DEPTH``."""
    depth_km = USUAL_DEPTH_KM if math.isnan(origin.depth_km) else origin.depth_km
    return f"{write_time(origin.time_s)},{origin.latitude:.4f},{origin.longitude:.4f},{depth_km:g}"


def _loose(picks: Picks) -> Picks:
    return replace(picks, event=np.full(len(picks), -1, np.intp))


def _settle(events: Events, place: OpenPlace, evidence: "_Evidence", settled: Settled) -> Events | None:
    """The events at their true places, or ``None``. Either way ``settled`` is told."""
    possible = [placing.apply(events) for placing in place.placings if placing.fits(events)]
    if not possible:
        settled.questions.append(Epicentres.impossible(file=place.file))
        return None
    if len(place.placings) == 1:
        return possible[0]
    samples = [evidence.sample(each) for each in possible]
    left, reason = evidence.narrow(samples)
    if len(left) > 1 and place.presumed and left[0] == 0:
        left, reason = [0], Epicentres.by_heading
    first = samples[left[0]][0]
    if len(left) == 1:
        values = {"latitude": first.latitude, "longitude": first.longitude, "depth": first.depth_km}
        note = Epicentres.taken(file=place.file, time=write_time(first.time_s), reason=reason, **values)
        if reason is Epicentres.by_stations:  # Nearness makes a place likely, and proves nothing.
            others = [sample[0] for number, sample in enumerate(samples) if number != left[0]]
            note = Epicentres.or_distant(taken=note, choices=" | ".join(map(origin_text, others)))
        settled.notes.append(note)
        return possible[left[0]]
    choices = [samples[number][0] for number in left]
    question = Epicentres.which(file=place.file, choices=" | ".join(map(origin_text, choices)))
    many = Epicentres.which_of_many(question=question, count=len(events))
    settled.questions.append(many if len(events) > 1 else question)
    settled.choices += choices
    return None


class _Evidence:
    """What the other files know. Each ``_by`` method says which of the placings, given as their origins, it allows."""

    def __init__(self, catalogues: Sequence[Catalogue], index: Index, inventory: Inventory) -> None:
        self._catalogues, self._index, self._inventory = catalogues, index, inventory

    def sample(self, events: Events) -> list[Origin]:
        """Some of the events, those with records first, each with the picks of all files that follow it."""
        picks = assign_picks(_loose(stack(Picks, [each.picks for each in self._catalogues])), events)
        origins = origins_of(Catalogue(events, picks.take(picks.event >= 0), self._catalogues[0].stations))
        start_s, end_s = self._index.span_s or (0, 0)
        origins.sort(key=lambda origin: not start_s - _HORIZON_S < origin.time_s < end_s)
        return origins[:_MOST_EVENTS]

    def narrow(self, placings: Sequence[Sequence[Origin]]) -> tuple[list[int], Phrase]:
        """The numbers of the placings that remain, and the last reason by which one was ruled out."""
        tests: list[tuple[Callable[[list[Sequence[Origin]]], list[bool]], Phrase]] = [
            (self._by_origin, Epicentres.by_origin),
            (self._by_picks, Epicentres.by_picks),
            (self._by_records, Epicentres.by_records),
            (self._by_stations, Epicentres.by_stations),
        ]
        left, reason = list(range(len(placings))), Epicentres.by_range
        for test, phrase in tests:
            if len(left) == 1:
                break
            allowed = test([placings[number] for number in left])
            if any(allowed) and not all(allowed):
                left, reason = [number for number, fits in zip(left, allowed, strict=True) if fits], phrase
        return left, reason

    def _by_origin(self, placings: list[Sequence[Origin]]) -> list[bool]:
        known = [
            origin
            for catalogue in self._catalogues
            if catalogue.open_place is None
            for origin in origins_of(replace(catalogue, picks=Picks.of(0)))
        ]
        return [
            any(
                abs(one.time_s - other.time_s) < _SAME_S
                and ellipsoid_km(one.latitude, one.longitude, other.latitude, other.longitude) < _SAME_KM
                for one in origins
                for other in known
            )
            for origins in placings
        ]

    def _by_picks(self, placings: list[Sequence[Origin]]) -> list[bool]:
        misfits_s = [self._misfit_s(origins) for origins in placings]
        return [misfit_s <= _CLEARLY * max(min(misfits_s), _MODEL_ERROR_S) for misfit_s in misfits_s]

    def _misfit_s(self, origins: Sequence[Origin]) -> float:
        """The median difference between picked and predicted P, which is infinite if there are no picks."""
        misfits_s = [
            abs(pick.time_s - path.p_s)
            for origin in origins
            for pick in [pick for pick in origin.picks if pick.phase in ("P", "Pg", "Pn")][:_MOST_STATIONS]
            if (path := self._path(origin, ChannelId(pick.network, pick.station, "", "")))
        ]
        return median(misfits_s) if misfits_s else math.inf

    def _by_records(self, placings: list[Sequence[Origin]]) -> list[bool]:
        return [any(map(self._is_recorded, origins)) for origins in placings]

    def _is_recorded(self, origin: Origin) -> bool:
        for id, path in self._paths(origin):
            last_s = path.hypocentral_km / _SLOWEST_KM_S + _CODA_S
            if any(self._index.spans(id, origin.time_s + path.p_s, origin.time_s + last_s)):
                return True
        return False

    def _by_stations(self, placings: list[Sequence[Origin]]) -> list[bool]:
        nearest_km = [
            median(min((path.epicentral_km for _, path in self._paths(each)), default=math.inf) for each in origins)
            for origins in placings
        ]
        best_km = min(nearest_km)
        return [best_km > LOCAL_KM or km < max(_CLEARLY * best_km, _LEAST_FAR_KM) for km in nearest_km]

    def _paths(self, origin: Origin) -> list[tuple[ChannelId, Path]]:
        """One channel of each placed station that has a record after the origin; or failing any, at any time."""
        ids = self._index.channels(origin.time_s, origin.time_s + _HORIZON_S)
        by_station = list({id[:2]: id for id in ids or self._index.channels(-math.inf, math.inf)}.values())
        spread = by_station[:: len(by_station) // _MOST_STATIONS + 1]
        return [(id, path) for id in spread if (path := self._path(origin, id))]

    def _path(self, origin: Origin, id: ChannelId) -> Path | None:
        channel = self._inventory.find(id, origin.time_s)
        if math.isnan(channel.latitude + channel.longitude):
            return None
        return find_path(origin, Place(channel.latitude, channel.longitude))
