"""What is known of each channel in each span of time, and which of it applies to a record."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from quakemag.messages import InputError, Message, Problem
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.fields import code
from quakemag.waveforms.responses.filters import Fir
from quakemag.waveforms.responses.response import Response
from quakemag.waveforms.responses.stages import GAINS_AGREE, GAINS_CONTRADICT, Assessed
from quakemag.waveforms.responses.warnings import ResponseFaults, ResponseWarning, ResponseWarnings

ANY = "*"
"""In the name of an epoch, a code that matches every code."""


@dataclass(frozen=True, eq=False)
class Epoch:
    """A channel, or with ``ANY`` a whole station, from ``start_s`` until before ``end_s``. NaN is not known."""

    id: ChannelId
    start_s: float = -math.inf
    end_s: float = math.inf
    latitude: float = math.nan
    longitude: float = math.nan
    elevation_m: float = math.nan
    azimuth_deg: float = math.nan
    dip_deg: float = math.nan
    """Down from the horizontal, so −90 is up."""
    rate_hz: float = math.nan
    file: str = ""
    describe: Callable[[], Assessed] | None = field(default=None, repr=False)
    """Works out the response. It is called on first use, since most of an inventory is never needed."""
    overrides: bool = False
    """The samples are already ground motion, so other responses do not apply."""
    in_header: bool = False
    """It comes from a waveform's own header, and not from a file of responses or stations."""

    @property
    def is_placed(self) -> bool:
        """Whether it has coordinates. Programs write 0, 0 for a place that they do not know."""
        return math.isfinite(self.latitude + self.longitude) and bool(self.latitude or self.longitude)

    @cached_property
    def assessed(self) -> Assessed:
        try:
            with np.errstate(all="ignore"):
                return self.describe() if self.describe else (None, ())
        except (InputError, OverflowError) as error:
            reason = error.message if isinstance(error, InputError) else ResponseFaults.incomplete()
            return None, (ResponseWarning("unreadable", ResponseWarnings.unreadable(file=self.file, reason=reason)),)


@dataclass(frozen=True)
class Channel:
    """A channel at one time. NaN is not known. Where there is no response, ``doubts`` says why, if a file named one."""

    id: ChannelId
    latitude: float = math.nan
    longitude: float = math.nan
    elevation_m: float = math.nan
    azimuth_deg: float = math.nan
    dip_deg: float = math.nan
    response: Response | None = None
    doubts: tuple[ResponseWarning, ...] = ()
    file: str = ""
    """The file that gave the response."""
    candidates: tuple[ChannelId, ...] = ()
    """For a channel with no response of its own: the near name whose response it was given, or those it may have."""


@dataclass(frozen=True, eq=False)
class Inventory:
    epochs: tuple[Epoch, ...] = ()
    problems: tuple[Problem, ...] = ()
    notes: tuple[Message, ...] = ()

    @classmethod
    def join(cls, inventories: Iterable["Inventory"]) -> "Inventory":
        parts = list(inventories)
        return cls(
            tuple(epoch for part in parts for epoch in part.epochs),
            tuple(problem for part in parts for problem in part.problems),
            tuple(note for part in parts for note in part.notes),
        )

    def only(self, stations: Iterable[str]) -> "Inventory":
        """The part that bears on these station codes, small enough to send to another process."""
        wanted = sorted({*map(code, stations), ANY})
        return Inventory(tuple(epoch for station in wanted for epoch in self._by_station.get(station, ())))

    def find(self, id: ChannelId, time_s: float, *, in_counts: bool = False) -> Channel:
        """Return all that is known of a channel at a time. One that no file names has NaN and no response.

        With ``in_counts``, a header that says that the samples are ground motion is not believed.
        """
        wanted = ChannelId(*map(code, id))
        candidates = (*self._by_station.get(wanted.station, ()), *self._by_station.get(ANY, ()))
        station = [epoch for epoch in candidates if not wanted.network or epoch.id.network in (wanted.network, ANY, "")]
        current = tuple(epoch for epoch in station if epoch.start_s <= time_s < epoch.end_s)
        key = (id, current, in_counts)
        if current and key in self._found:
            return self._found[key]
        station.sort(key=lambda epoch: (max(epoch.start_s - time_s, time_s - epoch.end_s, 0), -epoch.start_s))
        channel = self._found[key] = _resolve(id, wanted, station, set(current), in_counts=in_counts)
        return channel

    def stations_like(self, station: str) -> set[str]:
        """Return the codes, of three letters or more, that are this with its last letter changed, added or dropped."""
        found = {other for stem in (station, station[:-1]) for other in self._by_stem.get(stem, ())} - {station}
        return {other for other in found if min(len(other), len(station)) >= 3}

    def of_station(self, station: str) -> list[Epoch]:
        """Return the epochs that name this station code, in any network."""
        return self._by_station.get(station, [])

    @cached_property
    def _by_station(self) -> dict[str, list[Epoch]]:
        index: dict[str, list[Epoch]] = {}
        for epoch in self.epochs:
            index.setdefault(epoch.id.station, []).append(epoch)
        return index

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        """Each station code, under itself and under all but its last letter."""
        index: dict[str, list[str]] = {}
        for station in self._by_station:
            for stem in (station, station[:-1]):
                index.setdefault(stem, []).append(station)
        return index

    @cached_property
    def _found(self) -> dict[tuple[ChannelId, tuple[Epoch, ...], bool], Channel]:
        return {}


def ready(response: Response | None, warnings: tuple[ResponseWarning, ...]) -> Assessed:
    """For ``Epoch.describe``, where nothing is left to work out."""
    return response, warnings


def _resolve(
    id: ChannelId, wanted: ChannelId, station: list[Epoch], current: set[Epoch], *, in_counts: bool
) -> Channel:
    """``station`` holds the epochs of the channel's station, nearest in time first."""
    own = _own_epochs(wanted, station)
    now = [epoch for epoch in own if epoch in current]
    chosen, warnings = _choose([epoch for epoch in own if not (in_counts and epoch.overrides)], current)
    response = chosen.assessed[0] if chosen else None
    if chosen and response and not chosen.overrides:
        warnings += _against_code(wanted.channel, response)

    now = [chosen, *now] if chosen else now
    nearby = (*now, *(epoch for epoch in station if epoch in current), *own, *station)
    place = next((epoch for epoch in nearby if epoch.is_placed), Epoch(id))
    return Channel(
        id,
        place.latitude,
        place.longitude,
        place.elevation_m,
        _first_known(epoch.azimuth_deg for epoch in now),
        _first_known(epoch.dip_deg for epoch in now),
        response,
        tuple(warnings),
        chosen.file if chosen else "",
    )


def _own_epochs(wanted: ChannelId, station: list[Epoch]) -> list[Epoch]:
    """The station's epochs that name the channel, the most exact first."""
    same_code = [epoch for epoch in station if epoch.id.channel in (wanted.channel, ANY)]
    return sorted((epoch for epoch in same_code if epoch.id.location in (wanted.location, ANY)), key=_vagueness)


def _first_known(values: Iterable[float]) -> float:
    return next(filter(math.isfinite, values), math.nan)


def _vagueness(epoch: Epoch) -> int:
    return sum(part == ANY for part in epoch.id)


def _choose(own: list[Epoch], current: set[Epoch]) -> tuple[Epoch | None, list[ResponseWarning]]:
    """Return the current epoch with the fullest response, and of equals the first; and any warnings about it."""
    now = [epoch for epoch in own if epoch in current]
    now = [epoch for epoch in now if epoch.overrides] or now
    usable = [(epoch, response) for epoch in now if (response := epoch.assessed[0])]
    refusals = [warning for epoch in now if not epoch.assessed[0] for warning in epoch.assessed[1]]
    if all(response.approximate for _, response in usable):
        for warning in refusals:
            if warning.code == "not-ground-motion" and warning.message.phrase is not ResponseWarnings.no_unit:
                return None, [warning]
    if not usable:
        return None, refusals[:1] or _at_other_times(own, current)
    usable.sort(key=lambda pair: -min(len(pair[1].filters), 2))
    chosen, response = usable[0]
    return chosen, [*chosen.assessed[1], *_ties(chosen, response, usable[1:])]


def _at_other_times(own: list[Epoch], current: set[Epoch]) -> list[ResponseWarning]:
    files = sorted({epoch.file for epoch in own if epoch.describe and epoch not in current})
    return [ResponseWarning("no-epoch", ResponseWarnings.no_epoch(files=files))] if files else []


def _ties(chosen: Epoch, response: Response, others: list[tuple[Epoch, Response]]) -> Iterator[ResponseWarning]:
    """Warn of each other response for the same time that is as credible and has another gain."""
    for epoch, other in others:
        if other == response or other.approximate > response.approximate or _vagueness(epoch) > _vagueness(chosen) + 1:
            continue
        at_hz = min([1.0, *(rate_hz / 10 for rate_hz in (chosen.rate_hz, epoch.rate_hz) if rate_hz > 0)])
        sizes = sorted(float(abs(each.evaluate(at_hz))) for each in (response, other))
        ratio = sizes[1] / sizes[0] if sizes[0] else math.inf
        if ratio > GAINS_AGREE:
            message = ResponseWarnings.tie(ratio=ratio, files=sorted({chosen.file, epoch.file}))
            yield ResponseWarning("epochs", message, serious=ratio > GAINS_CONTRADICT)


def _against_code(channel: str, response: Response) -> list[ResponseWarning]:
    """Judged by the response's slope, since any sensor may be described in any unit."""
    sensor = channel[1] if len(channel) == 3 else ""
    if (sensor, response.derivative) not in (("N", 0), ("N", 1), ("H", 2)):
        return []
    analogue = Response(1, tuple(part for part in response.filters if not isinstance(part, Fir)), response.derivative)
    low, high = np.abs(analogue.evaluate([0.5, 5.0]))
    slope = math.log10(high / low) if low and high else math.nan
    if sensor == "N" and abs(slope) < 0.2:
        return [ResponseWarning("unit", ResponseWarnings.not_accelerometer())]
    return (
        [ResponseWarning("unit", ResponseWarnings.not_seismometer())] if sensor == "H" and abs(slope - 1) < 0.2 else []
    )
