"""The user's own verdicts on readings. They are written into the readings, so that all that follows obeys them."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes, Mask
from quakemag.messages import InputError, Phrase
from quakemag.network.settings import as_codes
from quakemag.options import as_count, as_flag, as_instance
from quakemag.readings import Readings, SetAside, Stations, canonical_type, station_ids
from quakemag.stations import as_event_station, find_stations, select_stations

__all__ = ["Choices", "Tick"]


class ChoiceFaults:
    reading = Phrase("Readings are numbered from 1, and 0 means all of them.", "读数从 1 开始编号，0 表示全部读数。")


class _TickFields(NamedTuple):
    event: str
    station: str
    type: str
    used: bool
    reading: int = 0


class Tick(_TickFields):
    """The user's verdict on one station magnitude. It has no effect on a report that lacks that magnitude.

    Parameters
    ----------
    event : str
        The event's id.
    station : str
        As ``STA``, ``NET.STA`` or a channel's id.
    type : str
        The magnitude type, such as ``"ML"``.
    used : bool
        ``False`` excludes the magnitude, and ``True`` uses it although the file rejects it.
    reading : int
        Which of the readings behind the magnitude, counted from 1; 0 means all of them.
    """

    __slots__ = ()

    def __new__(cls, event: str, station: str, type: str, used: bool, reading: int = 0) -> Self:
        if (reading := as_count(reading, "reading")) < 0:
            raise InputError(ChoiceFaults.reading, field="reading")
        event, station = as_event_station(event, station, "ticks")
        return super().__new__(cls, event, station, as_instance(type, str, "type"), as_flag(used, "used"), reading)

    def rows(self, readings: Readings) -> Codes:
        """Return the rows of ``readings`` that the tick is about, if any."""
        rows = np.flatnonzero((readings.events.id == self.event)[readings.event])
        is_station = readings.stations.name == self.station
        if rows.size and not is_station.any():
            (index,) = find_stations([self.station], station_ids(readings.stations))
            is_station = np.arange(len(readings.stations)) == index
        is_type = np.array([name in (self.type, canonical_type(self.type)) for name in readings.types], dtype=bool)
        own: Codes = rows[is_station[readings.station[rows]] & is_type[readings.type[rows]]]
        return own[self.reading - 1 : self.reading] if self.reading else own

    def __str__(self) -> str:
        return f"{self.event}/{self.station}/{self.type}" + (f"#{self.reading}" if self.reading else "")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The user's verdicts on which readings count. Each parameter overrules the file and the parameters before it.

    Parameters
    ----------
    ignore_weights : bool
        Use the readings that the file rejects or gives no weight.
    ticks : Tick or sequence of Tick
        Verdicts on single station magnitudes. A later one overrules an earlier one.
    stations_left_out : str or sequence of str
        Stations to exclude, as ``STA``, ``NET.STA``, a channel's id or a pattern with ``*``.

    Examples
    --------
    >>> from quakemag.readers import read
    >>> readings = read(("day.csv", b"event,station,ML\\n1,BAS,3.0\\n1,MAS,3.4\\n")).readings
    >>> Choices(stations_left_out="MAS").apply(readings).as_columns()["set_aside"].astype(bool).tolist()
    [False, True]
    """

    ignore_weights: bool = False
    ticks: tuple[Tick, ...] = ()
    stations_left_out: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        is_several = isinstance(self.ticks, Iterable) and not isinstance(self.ticks, Tick)
        vars(self).update(
            ignore_weights=as_flag(self.ignore_weights, "ignore_weights"),
            ticks=tuple(as_instance(tick, Tick, "ticks") for tick in (self.ticks if is_several else [self.ticks])),
            stations_left_out=as_codes(self.stations_left_out, "stations_left_out"),
        )

    def apply(self, readings: Readings) -> Readings:
        """Return ``readings`` with ``set_aside`` as chosen. These choices replace any that were applied before."""
        given = file_verdicts(as_instance(readings, Readings, "readings"))
        if self == Choices() and not isinstance(readings, _Chosen):
            return readings
        set_aside = np.zeros_like(given) if self.ignore_weights else given.copy()
        for tick in self.ticks:
            set_aside[tick.rows(readings)] = SetAside.NO if tick.used else SetAside.BY_USER
        set_aside[named_stations(readings.stations, self.stations_left_out)[readings.station]] = SetAside.BY_USER
        kept = {column.name: getattr(readings, column.name) for column in fields(Readings)}
        return _Chosen(**kept | {"set_aside": set_aside}, given=given, choices=self)

    def ticked(self, tick: Tick) -> "Choices":
        """Return these choices with one more ``tick``, in place of the ticks that it overrules."""
        as_instance(tick, Tick, "tick")
        others = (old for old in self.ticks if old[:3] != tick[:3] or tick.reading not in (0, old.reading))
        return replace(self, ticks=(*others, tick))

    def describe(self) -> dict[str, str]:
        """Return the choices as text by name, to go with an export."""
        described = {
            "ignore_weights": "true" if self.ignore_weights else "",
            "stations_left_out": " ".join(self.stations_left_out),
            "left_out": " ".join(str(tick) for tick in self.ticks if not tick.used),
            "put_back": " ".join(str(tick) for tick in self.ticks if tick.used),
        }
        return {name: text for name, text in described.items() if text}


@dataclass(frozen=True, eq=False, kw_only=True)
class _Chosen(Readings):
    given: NDArray[np.int8]
    choices: Choices


def choices_of(readings: Readings) -> Choices:
    """Return the choices that were applied to the readings."""
    return readings.choices if isinstance(readings, _Chosen) else Choices()


def file_verdicts(readings: Readings) -> NDArray[np.int8]:
    """``set_aside`` as it was read, whatever has been chosen since."""
    return readings.given if isinstance(readings, _Chosen) else readings.set_aside


def named_stations(stations: Stations, names: Iterable[str]) -> Mask:
    """Mark the stations that a user's names select, by the rule of ``select_stations``."""
    return np.array(select_stations(station_ids(stations), names), dtype=bool)
