"""Station readings as columns: what every reader gives, and every analysis takes. What is unknown is NaN or empty."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from quakemag.frames import Frame, Framed, attributes
from quakemag.grouping import Codes, Floats, Mask, Names, take_rows
from quakemag.messages import InputError, Phrase, Problem
from quakemag.options import as_count, as_instance, as_number, one_of
from quakemag.stations import find_stations, station_name
from quakemag.units import TRACE_UNITS, VELOCITY_UNITS, WOOD_ANDERSON_GAIN, convert_amplitude

__all__ = [
    "Component",
    "Events",
    "Motion",
    "Problem",
    "Readings",
    "SetAside",
    "Stations",
    "canonical_type",
    "family_of",
]

MAGNITUDE_LIMITS = (-6.0, 11.0)
COMPONENT_LETTERS = ("", "N", "E", "Z")
"""By ``Component``."""

_TYPES = {name.lower(): name for name in ("ML", "MLv", "MLc", "MLr", "Ms", "Ms7", "Ms_20", "Ms_BB", "Mw", "Md", "Mc")}
_BODY_WAVE_TYPES = {"MB": "mb", "Mb": "mb"}
_TYPES |= dict.fromkeys(("mb_lg", "mblg", "mb(lg)", "mlg"), "mb_Lg")


class ColumnFaults:
    misfit = Phrase(
        "{name} must be one value or {count:,} of them, of type {kind}.",
        "{name} 必须是 1 个或 {count:,} 个 {kind} 类型的值。",
    )


class Motion(IntEnum):
    """What an amplitude measures, and so its unit in ``Readings.amplitude``.

    ``UNKNOWN`` is the number as it stood in a file that gave no unit. ``DISPLACEMENT`` is ground displacement in nm,
    and ``VELOCITY`` ground velocity in nm/s. ``WOOD_ANDERSON`` is displacement in nm through a Wood-Anderson response,
    with the gain taken out.
    """

    UNKNOWN = 0
    DISPLACEMENT = 1
    WOOD_ANDERSON = 2
    VELOCITY = 3

    @classmethod
    def of_unit(cls, unit: str, gain: float = WOOD_ANDERSON_GAIN) -> tuple["Motion", float]:
        """Tell what an amplitude in some unit measures.

        Parameters
        ----------
        unit : str
            A unit of displacement such as ``"um"``, of velocity such as ``"nm/s"``, or of a trace: ``"wa-mm"``.
        gain : float
            The Wood-Anderson magnification of a trace.

        Returns
        -------
        tuple of Motion and float
            What is measured, and the factor that takes the amplitude to nm or nm/s.
        """
        if unit in VELOCITY_UNITS:
            return cls.VELOCITY, convert_amplitude(1.0, unit, "nm/s")
        if unit in TRACE_UNITS:
            return cls.WOOD_ANDERSON, convert_amplitude(1.0, unit, "nm", gain=as_number(gain, "gain"))
        return cls.DISPLACEMENT, convert_amplitude(1.0, unit, "nm")


class Component(IntEnum):
    """The direction of a reading. ``UNSTATED`` also stands for horizontals that are already combined."""

    UNSTATED = 0
    NORTH = 1
    EAST = 2
    VERTICAL = 3

    @classmethod
    @lru_cache(maxsize=1024)
    def of_channel(cls, channel: str) -> "Component":
        """Return the component of a ``channel`` code such as ``BHN``. Horizontals 1 and 2 count as north and east."""
        letter = as_instance(channel, str, "channel").strip()[-1:].upper()
        return cls({"N": 1, "1": 1, "E": 2, "2": 2, "Z": 3}.get(letter, 0))


class Verdicts:
    zero_weight = Phrase("weight 0", "权重为 0")
    rejected = Phrase("rejected by the agency", "已被机构弃用")
    failed_check = Phrase("failed the quality check", "未通过质量检查")
    by_analyst = Phrase("set aside by the analyst", "已被分析人员弃用")
    not_existing = Phrase("event marked as not existing", "事件已标记为不存在")
    by_user = Phrase("left out by you", "已由用户剔除")
    flagged = Phrase("flagged as doubtful", "已标记为可疑")


class SetAside(IntEnum):
    """Why a reading is not used. ``NO`` is zero, so an array of these is true where a reading is set aside.

    ``FLAGGED`` is for a reading that has a quality flag, or that a table marks in its own words.
    """

    NO = 0
    ZERO_WEIGHT = 1
    REJECTED = 2
    FAILED_CHECK = 3
    BY_ANALYST = 4
    NOT_EXISTING = 5
    FLAGGED = 6
    BY_USER = 7

    @property
    def reason(self) -> Phrase | None:
        return getattr(Verdicts, self.name.lower(), None)


@lru_cache(maxsize=1024)
def canonical_type(name: str) -> str:
    """Give each magnitude type one spelling.

    Parameters
    ----------
    name : str
        A type as a file writes it.

    Returns
    -------
    str
        ``ML`` for ``Ml`` and ``ml``, and so on. ``mb`` and ``mB`` stay apart, and an unknown type stays as it is.
    """
    as_instance(name, str, "magnitude_type")
    return _BODY_WAVE_TYPES.get(name) or _TYPES.get(name.lower(), name)


@lru_cache(maxsize=1024)
def family_of(magnitude_type: str) -> str | None:
    """Name the family of scales that could have given a magnitude.

    Parameters
    ----------
    magnitude_type : str
        Such as ``MLv`` or ``Ms_20``.

    Returns
    -------
    str or None
        ``ML``, ``Ms``, ``mb`` or ``mb_Lg``; ``None`` for a type that is not from an amplitude.
    """
    if canonical_type(magnitude_type) == "mb_Lg":
        return "mb_Lg"
    return {"ml": "ML", "ms": "Ms", "mb": "mb"}.get(magnitude_type[:2].lower())


_BLANKS: dict[object, tuple[Any, Any]] = {
    Floats: (np.nan, np.float64),
    Codes: (0, np.intp),
    Names: ("", object),
    NDArray[np.int8]: (0, np.int8),
    NDArray[np.datetime64]: ("NaT", "datetime64[ms]"),
}
_OPTIONAL: Any = None
"""The default of a column that may be left out, and is then blank."""


@dataclass(frozen=True, eq=False)
class _Columns(Framed):
    def __post_init__(self) -> None:
        for column in fields(self):
            if getattr(self, column.name) is _OPTIONAL:
                object.__setattr__(self, column.name, np.broadcast_to(np.array(*_BLANKS[column.type]), len(self)))

    @classmethod
    def of(cls, count: int, /, **given: Any) -> Self:
        """Build a table from some of its columns.

        Parameters
        ----------
        count : int
            The number of rows.
        **given
            Columns by name, as sequences or as one value for all rows. A column that is not given is blank.

        Returns
        -------
        Self
        """
        count, kinds = as_count(count, "count"), {column.name: column.type for column in fields(cls)}
        for name in given:
            one_of(name, kinds, "column")
        for name in (name for name, kind in kinds.items() if kind in _BLANKS):
            blank, dtype = _BLANKS[kinds[name]]
            try:
                given[name] = np.broadcast_to(np.asarray(given.get(name, blank), dtype=dtype), count)
            except (TypeError, ValueError):
                raise InputError(
                    ColumnFaults.misfit(name=name, count=count, kind=np.dtype(dtype)), field=name
                ) from None
        return cls(**given)

    def columns(self) -> dict[str, NDArray[Any]]:
        """Return the columns by name, as they are held: with indices and codes in place of names."""
        return {column.name: getattr(self, column.name) for column in fields(self) if column.type in _BLANKS}

    def take(self, rows: Codes | Mask) -> Self:
        """Return a table of only these ``rows``, given as indices or as a mask."""
        return replace(self, **{name: take_rows(values, rows) for name, values in self.columns().items()})

    def __len__(self) -> int:
        return len(next(iter(self.columns().values())))

    def as_columns(self) -> Frame:
        return self.columns()


@dataclass(frozen=True, eq=False)
class Events(_Columns):
    """Earthquakes, as columns. ``Events.of`` builds them from lists.

    Parameters
    ----------
    id : array of str
        The file's name for each event.
    time : array of datetime64
        Origin times as the file gives them: Beijing time in Chinese reports, and UTC in the international formats.
    latitude, longitude, depth_km : array of float
        The hypocentre, in degrees north, degrees east and km.
    magnitude, magnitude_type : array of float, array of str
        The catalogue's magnitude for the event, and its type.
    region : array of str
        The region that the file names.
    depth_assumed : array of int, optional
        1 where ``depth_km`` was assumed, or was fixed and not located, and otherwise 0.
    key : array of str, optional
        An identity that stays the same when the event is renamed or revised. Empty where ``id`` is all there is.
    """

    id: Names
    time: NDArray[np.datetime64]
    latitude: Floats
    longitude: Floats
    depth_km: Floats
    magnitude: Floats
    magnitude_type: Names
    region: Names
    depth_assumed: NDArray[np.int8] = _OPTIONAL
    key: Names = _OPTIONAL

    def as_columns(self) -> Frame:
        """Return the columns by name. ``key`` is for programs only, and is not among them."""
        shown = {name: values for name, values in self.columns().items() if name != "key"}
        return shown | {"depth_assumed": self.depth_assumed.astype(bool)}


@dataclass(frozen=True, eq=False)
class Stations(_Columns):
    """Stations, as columns. ``Stations.of`` builds them from lists.

    Parameters
    ----------
    network, code : array of str
        The network's code, empty if it is unknown, and the station's.
    latitude, longitude, elevation_m : array of float
        In degrees north, degrees east, and metres above sea level.
    """

    network: Names
    code: Names
    latitude: Floats
    longitude: Floats
    elevation_m: Floats

    @cached_property
    def name(self) -> Names:
        """``NET.STA``, or the code alone where the network is unknown."""
        return np.array(list(map(station_name, self.network, self.code)), dtype=object)

    def find(self, others: "Stations") -> list[int | None]:
        """Return the row here of each of ``others``, or ``None``. A bare code matches where that is unambiguous."""
        return find_stations(station_ids(as_instance(others, Stations, "others")), station_ids(self), one_to_one=False)


def station_ids(stations: Stations) -> list[tuple[str, str]]:
    """Return each station's network and code, as the functions of ``quakemag.stations`` take them."""
    return list(zip(stations.network.tolist(), stations.code.tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Picks(_Columns):
    """Arrival times. ``event`` is an index into the events that they come with."""

    event: Codes
    network: Names
    station: Names
    phase: Names
    """As the file spells it, such as ``P``, ``Pg`` or ``Sn``."""
    time: NDArray[np.datetime64]


class FileKind(NamedTuple):
    """A file's format and the unit that its amplitudes were read in. Files of one kind share a mistake of unit."""

    format: str = ""
    unit: str = ""
    fixes_unit: bool = False


@dataclass(frozen=True, eq=False)
class Readings(_Columns):
    """One row for each amplitude or reported station magnitude. ``read`` gives them, and ``Readings.of`` builds them.

    Parameters
    ----------
    events, stations : Events, Stations
        What ``event`` and ``station`` index.
    types, files : sequence of str
        The magnitude types and file names that ``type`` and ``file`` index. An empty type is not stated.
    event, station, type, file : array of int
        Each reading's indices into those.
    line : array of int
        The line of the file, from 1.
    reported : array of float
        The station magnitude that the file gives.
    amplitude : array of float
        Zero to peak, in nm or nm/s as ``motion`` says.
    motion, component, set_aside : array of int
        Each reading's ``Motion``, ``Component`` and ``SetAside``.
    period_s, duration_s : array of float
        The amplitude's period and the coda's length, in seconds.
    distance_km, hypocentral_km : array of float
        The epicentral distance, and the hypocentral one where the file gives it.
    azimuth_deg : array of float
        From the event to the station, clockwise from north.
    event_magnitude : array of float
        The file's own magnitude for the event, of this reading's type.
    trace_gain : array of float
        The Wood-Anderson gain that was taken out of a trace amplitude. NaN stands for 2080.
    key : array of str, optional
        An identity within the event and type that stays the same when the reading is revised. Empty in a file's.
    file_kinds : sequence of FileKind
        One for each of ``files``, or none if they are not known.
    """

    events: Events
    stations: Stations
    types: Sequence[str]
    files: Sequence[str]
    event: Codes
    station: Codes
    type: Codes
    file: Codes
    line: Codes
    reported: Floats
    amplitude: Floats
    motion: NDArray[np.int8]
    component: NDArray[np.int8]
    period_s: Floats
    distance_km: Floats
    hypocentral_km: Floats
    azimuth_deg: Floats
    set_aside: NDArray[np.int8] = _OPTIONAL
    duration_s: Floats = _OPTIONAL
    event_magnitude: Floats = _OPTIONAL
    trace_gain: Floats = _OPTIONAL
    key: Names = _OPTIONAL
    file_kinds: Sequence[FileKind] = ()

    def __post_init__(self) -> None:
        as_instance(self.events, Events, "events")
        as_instance(self.stations, Stations, "stations")
        super().__post_init__()
        for name in ("types", "files"):
            if isinstance(getattr(self, name), str):
                object.__setattr__(self, name, [getattr(self, name)])

    @property
    def any_distance_km(self) -> Floats:
        """The epicentral distance, or the hypocentral one where the file gives only that."""
        return np.where(np.isnan(self.distance_km), self.hypocentral_km, self.distance_km)

    def as_columns(self) -> Frame:
        """Return the columns by name, with names in place of the indices and codes."""

        def named(names: Sequence[str], codes: NDArray[Any]) -> Names:
            return np.array(names, dtype=object).take(codes)

        events, stations = self.events.take(self.event), self.stations.take(self.station)
        return {
            "event": events.id,
            "network": stations.network,
            "station": stations.code,
            "type": named(self.types, self.type),
            **attributes(self, "reported", "amplitude"),
            "unit": named(("", "nm", "nm", "nm/s"), self.motion),
            "motion": named([motion.name.lower() for motion in Motion], self.motion),
            "component": named(COMPONENT_LETTERS, self.component),
            **attributes(
                self, "period_s", "duration_s", "distance_km", "hypocentral_km", "azimuth_deg", "event_magnitude"
            ),
            "set_aside": named([str(code.reason or "") for code in SetAside], self.set_aside),
            "origin_time": events.time,
            **attributes(events, "latitude", "longitude", "depth_km"),
            "file": named(self.files, self.file),
            "line": self.line,
            "depth_assumed": events.depth_assumed.astype(bool),
        }
