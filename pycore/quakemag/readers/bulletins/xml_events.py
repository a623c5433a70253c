"""Follows the references between origins, picks, amplitudes and magnitudes, which QuakeML and SeisComP XML share."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakemag.files.xml_records import XmlRecord
from quakemag.messages import Phrase
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins, OriginRules, Paths, path_of
from quakemag.readers.bulletins.xml_extension import completed, extension_of, partial_origin, without_made_up_values
from quakemag.readers.bulletins.xml_verdicts import Averages, is_rejected
from quakemag.readers.collect import BulletinOrigin, BulletinReading, ReportedPick
from quakemag.readers.columns import is_placeholder
from quakemag.readings import Component, Motion, SetAside, canonical_type, family_of
from quakemag.units import DISPLACEMENT_UNITS, KM_PER_DEGREE, UNIT_SYMBOLS, VELOCITY_UNITS

NUMEROUS = ("pick", "arrival", "amplitude", "stationMagnitude")
_TIME = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?):(\d\d?)(?::([\d.]+))?)?\s*(?:Z|([+-]\d\d):?(\d\d)?)?")
_UNITS = {unit: unit for unit in DISPLACEMENT_UNITS + VELOCITY_UNITS} | {"µm": "um", "µm/s": "um/s"}


class XmlNotes:
    no_value = Phrase("The station magnitude has no value.", "该单台震级没有数值。")
    placeholders = Phrase(
        "Station magnitudes in {file} that hold a placeholder, such as −9.9, and were left out: {count:,}.",
        "{file} 中有 {count:,} 个单台震级为占位值（如 −9.9），未予采用。",
    )
    by_convention = Phrase(
        "{file} gives no unit for its {type} amplitudes. They were read as {unit}, as is the convention in SeisComP.",
        "{file} 未注明 {type} 振幅的单位，已依 SeisComP 惯例按 {unit} 读取。",
    )
    doubled = Phrase(
        "SeisComP doubles the vertical amplitude for MLv, to stand for a horizontal one. "
        "The amplitudes in {file} are used as they stand; halving them would lower a magnitude by 0.30.",
        "SeisComP 将 MLv 的垂直向振幅加倍，以代替水平向振幅。{file} 中的振幅按原值使用；若减半，震级将降低 0.30。",
    )


@dataclass(frozen=True)
class XmlDialect:
    magnitude: str
    """The tag of a magnitude's value."""
    amplitude: str
    depth: quantities.Quantity
    depth_units_per_km: float
    usual_units: Mapping[str, str]
    """By type of amplitude, for those that state none."""
    combines_horizontals: bool
    """Whether an ML amplitude stands for both horizontals, whatever channel it names."""


@dataclass(frozen=True)
class Parts:
    """One event's records. Magnitudes of both kinds name their origin in ``originID``, if they have one."""

    event: XmlRecord
    origins: Sequence[XmlRecord]
    magnitudes: Sequence[XmlRecord]
    station_magnitudes: Sequence[XmlRecord]
    amplitudes: Sequence[XmlRecord]
    """Those that belong to this event, whether or not a station magnitude refers to them."""
    amplitude_by_id: Mapping[str, XmlRecord]
    pick_by_id: Mapping[str, XmlRecord]


def by_id(records: Sequence[XmlRecord]) -> dict[str, XmlRecord]:
    return {record.id: record for record in records if record.id}


class EventReader:
    def __init__(self, out: Bulletin, dialect: XmlDialect) -> None:
        self.out = out
        self.dialect = dialect
        self._noted: set[tuple[Phrase, str]] = set()

    def add(self, parts: Parts) -> None:
        known = extension_of(parts.event)
        event_id = known.get("name") or parts.event.id
        origins = by_id(parts.origins)
        record, rule = _choose_origin(replace(parts, station_magnitudes=()) if self.out.wants_picks else parts, origins)
        origin = without_made_up_values(self._origin(record)) if record else BulletinOrigin()
        if known.get("located") == "false" and not parts.event["preferredOriginID"]:
            origin = partial_origin(
                self.out, parts.event, origin.id, self._time(known.get("time", ""), parts.event.line)
            )
        if len(parts.origins) > 1:
            self.out.chose(event_id, origin, rule)
        magnitude, exists = self._event_magnitude(parts, origin), parts.event["type"] != "not existing"
        if self.out.wants_picks:
            self.out.add_event(event_id, origin, {}, [], self._picks(parts, record), magnitude=magnitude, exists=exists)
            return
        chosen = _one_origin_per_type(parts, origin.id)
        self.out.left_out[Bulletins.other_origins] += len(parts.station_magnitudes) - len(chosen)
        paths: Paths = {}
        for owner in (record, *map(origins.get, dict.fromkeys(each["originID"] for each in chosen))):
            if owner:
                self._add_paths(paths, owner, parts)
        averages = Averages(parts.magnitudes, parts.event["preferredMagnitudeID"], origins, origin.id, chosen)
        entries = [self._station_magnitude(each, parts, paths, averages) for each in chosen]
        used = {each["amplitudeID"] for each in parts.station_magnitudes} - {""}
        lone = [each for each in parts.amplitudes if each.id not in used]
        entries += [self._lone_amplitude(each, parts, paths, averages) for each in lone]
        magnitudes = {
            extension_of(each).get("type", name): self._value(each) for name, each in averages.by_type.items() if each
        }
        self.out.add_event(event_id, origin, magnitudes, _in_order(entries), magnitude=magnitude, exists=exists)

    def _value(self, magnitude: XmlRecord) -> float:
        return self._number(magnitude, self.dialect.magnitude, quantities.MAGNITUDE)

    def _number(self, record: XmlRecord, tag: str, quantity: quantities.Quantity) -> float:
        text = record[tag] if record.tag == "arrival" else record.value(tag)
        return math.nan if text in ("", "NaN") else self.out.number(text, quantity, record.line)

    def _picks(self, parts: Parts, origin: XmlRecord | None) -> list[ReportedPick]:
        """One for each station and phase: the origin's own, and else the event's."""
        origins = [origin, *reversed(parts.origins)] if origin else []
        arrivals = [arrival for each in origins for arrival in each.all("arrival")]
        named = [(parts.pick_by_id.get(arrival["pickID"]), arrival["phase"]) for arrival in arrivals]
        picks: dict[tuple[str, str, str], ReportedPick] = {}
        for pick, phase in [*named, *((pick, "") for pick in parts.event.all("pick"))]:
            if pick and not is_rejected(pick):
                key = *_station_of(pick), phase or pick["phaseHint"]
                if key not in picks and not quantities.measured_for(key[2])[0]:
                    picks[key] = ReportedPick(*key, self._time(pick.value("time"), pick.line))
        return list(picks.values())

    def _time(self, text: str, line: int) -> np.datetime64 | None:
        time = None
        if match := _TIME.fullmatch(text):
            time = self.out.time(match.groups("")[:6], line)
            if time is not None and match[7]:
                time -= np.timedelta64(int(match[7]) * 60 + int(match[7][0] + (match[8] or "0")), "m")
        elif text:
            self.out.bad_field(text, quantities.BulletinFields.time, line)
        return time

    def _origin(self, record: XmlRecord) -> BulletinOrigin:
        return BulletinOrigin(
            record.id,
            self._time(record.value("time"), record.line),
            self._number(record, "latitude", quantities.LATITUDE),
            self._number(record, "longitude", quantities.LONGITUDE),
            self._number(record, "depth", self.dialect.depth) / self.dialect.depth_units_per_km,
            depth_assumed=record["depthType"] == "operator assigned",
        )

    def _event_magnitude(self, parts: Parts, origin: BulletinOrigin) -> tuple[float, str]:
        if not parts.magnitudes:
            return math.nan, ""
        preferred = parts.event["preferredMagnitudeID"]
        best = max(parts.magnitudes, key=lambda each: (each.id == preferred, each["originID"] == origin.id))
        return self._value(best), extension_of(best).get("type", best["type"])

    def _add_paths(self, paths: Paths, origin: XmlRecord, parts: Parts) -> None:
        """A station's distance is only in its arrival, which names a pick, which names the station."""
        for arrival in origin.all("arrival"):
            station = _station_of(parts.pick_by_id.get(arrival["pickID"]))
            if station[1] and station not in paths:
                distance_km = self._number(arrival, "distance", quantities.DISTANCE_DEG) * KM_PER_DEGREE
                if not math.isnan(distance_km):
                    paths[station] = distance_km, self._number(arrival, "azimuth", quantities.AZIMUTH_DEG)

    def _station_magnitude(
        self, record: XmlRecord, parts: Parts, paths: Paths, averages: Averages
    ) -> BulletinReading | None:
        amplitude = parts.amplitude_by_id.get(record["amplitudeID"])
        name = record["type"] or averages.type_of(record) or (_type_of(amplitude) if amplitude else "")
        stream, text = _stream_of(record, amplitude, parts), record.value(self.dialect.magnitude)
        reported = self.out.number(text, quantities.MAGNITUDE, record.line) if stream[1] else 0
        if math.isnan(reported):
            if is_placeholder(text):
                self.out.left_out[XmlNotes.placeholders] += 1
            else:
                self.out.skip(record.line, None if text else XmlNotes.no_value)
            return None
        verdict = averages.verdict(name, record, amplitude)
        entry = self._entry(record.line, stream, name, reported, amplitude, paths, verdict)
        known = extension_of(amplitude) or extension_of(record)
        return completed(self.out, entry, known) if known else entry

    def _lone_amplitude(
        self, record: XmlRecord, parts: Parts, paths: Paths, averages: Averages
    ) -> BulletinReading | None:
        name, known = _type_of(record), extension_of(record)
        if known:
            name = record["magnitudeHint"]
        elif _is_duration(record):
            name = name if canonical_type(name) in ("Md", "Mc") else "Md"
        elif not family_of(name):
            self.out.left_out[Bulletins.unused] += 1
            return None
        stream, verdict = _stream_of(record, record, parts), averages.verdict(name, None, record)
        entry = self._entry(record.line, stream, name, math.nan, record, paths, verdict)
        if not entry.is_measured:
            return None
        return completed(self.out, entry, known) if known else entry

    def _entry(
        self,
        line: int,
        stream: tuple[str, str, str],
        name: str,
        reported: float,
        amplitude: XmlRecord | None,
        paths: Paths,
        verdict: SetAside,
    ) -> BulletinReading:
        network, station, channel = stream
        is_combined = (
            len(channel) == 2 or name == "MLv" or (self.dialect.combines_horizontals and family_of(name) == "ML")
        )
        component = Component.UNSTATED if is_combined else Component.of_channel(channel)
        path = path_of(paths, network, station)
        value = period_s = duration_s = math.nan
        unit = ""
        if amplitude and _is_duration(amplitude):
            duration_s = self._number(amplitude, self.dialect.amplitude, quantities.DURATION_S)
        elif amplitude and (value := self._number(amplitude, self.dialect.amplitude, quantities.AMPLITUDE)) >= 0:
            unit, period_s = self._unit(amplitude, name), self._number(amplitude, "period", quantities.PERIOD_S)
        measure = value, Motion.UNKNOWN, component, period_s, *path, unit
        return BulletinReading(line, network, station, name, reported, *measure, verdict, duration_s)

    def _unit(self, amplitude: XmlRecord, name: str) -> str:
        """Empty if it is unknown."""
        kind, unit = amplitude["type"] or name, amplitude["unit"]
        if kind == "MLv":
            self._note(XmlNotes.doubled, kind)
        if unit == "mm" and family_of(name) == "ML":  # Not in the standard: SeisComP writes it for the trace.
            return "wa-mm"
        if not unit and (usual := self.dialect.usual_units.get(kind)):
            if not self.out.options.amplitude_unit:
                self._note(XmlNotes.by_convention, kind, unit=UNIT_SYMBOLS[usual])
            return usual
        return _UNITS.get(unit, "")

    def _note(self, phrase: Phrase, kind: str, **values: object) -> None:
        if (phrase, kind) not in self._noted:
            self._noted.add((phrase, kind))
            self.out.notes.append(phrase(file=self.out.file, type=kind, **values))


def _in_order(entries: Sequence[BulletinReading | None]) -> list[BulletinReading]:
    """Readings that quakemag wrote keep their order, since north and east amplitudes are paired by it."""
    found = list(filter(None, entries))
    return sorted(found, key=lambda entry: entry.line) if found and found[-1].is_listed else found


def _station_of(record: XmlRecord | None) -> tuple[str, str]:
    codes = record.attributes("waveformID") if record else {}
    return codes.get("networkCode", "").strip(), codes.get("stationCode", "").strip()


def _stream_of(record: XmlRecord, amplitude: XmlRecord | None, parts: Parts) -> tuple[str, str, str]:
    """Network, station and channel: from the record itself, or else its amplitude, or else that one's pick."""
    network = station = channel = ""
    for source in (record, amplitude, None):
        source = source or (amplitude and parts.pick_by_id.get(amplitude["pickID"]))
        if source and (codes := source.attributes("waveformID")) and (code := codes.get("stationCode", "").strip()):
            if not station:
                network, station = codes.get("networkCode", "").strip(), code
            if channel := codes.get("channelCode", "").strip():
                break
    return network, station, channel


def _is_duration(amplitude: XmlRecord) -> bool:
    return amplitude["unit"] == "s" or amplitude["category"] == "duration"


def _type_of(amplitude: XmlRecord) -> str:
    named = quantities.measured_for(amplitude["type"])[0]
    return named if named in ("MLHF", "mb_Lg") else amplitude["magnitudeHint"] or named or amplitude["type"]


def _origin_of_preferred_magnitude(parts: Parts) -> str:
    """The id of the origin that it names, or else of that of the station magnitudes that it lists. It may be empty."""
    if not (magnitude := by_id(parts.magnitudes).get(parts.event["preferredMagnitudeID"])):
        return ""
    if magnitude["originID"]:
        return magnitude["originID"]
    listed = magnitude.pairs("stationMagnitudeContribution", "stationMagnitudeID", "weight")
    return next((each["originID"] for each in parts.station_magnitudes if each.id in listed), "")


def _choose_origin(parts: Parts, origins: Mapping[str, XmlRecord]) -> tuple[XmlRecord | None, Phrase]:
    """The preferred one, unless all station magnitudes belong to others, as they do when it is a centroid.

    Next comes the origin of the preferred magnitude, and then the last.
    """
    preferred = origins.get(parts.event["preferredOriginID"])
    owners = [each["originID"] for each in parts.station_magnitudes]
    known = list(dict.fromkeys(origins[owner] for owner in owners if owner in origins))
    for origin, rule in (
        (preferred, OriginRules.preferred),
        (origins.get(_origin_of_preferred_magnitude(parts)), OriginRules.of_magnitude),
    ):
        if origin and (not known or "" in owners or origin in known):
            return origin, rule
    if known:
        accepted = [origin for origin in known if not is_rejected(origin)] or known
        return accepted[-1], OriginRules.of_readings
    located = [origin for origin in parts.origins if origin.children] or parts.origins
    return located[-1] if located else None, OriginRules.last


def _one_origin_per_type(parts: Parts, origin_id: str) -> list[XmlRecord]:
    """Return the station magnitudes of the chosen origin, or of none.

    A type that it lacks comes from the origin of the preferred magnitude, or else from the last origin that has it.
    """
    rank = {_origin_of_preferred_magnitude(parts): 1, origin_id: 2}
    owners: dict[str, str] = {}
    keys = [(canonical_type(each["type"]), each["originID"] or origin_id) for each in parts.station_magnitudes]
    for name, owner in keys:
        if name not in owners or rank.get(owner, 0) >= rank.get(owners[name], 0):
            owners[name] = owner
    return [each for each, (name, owner) in zip(parts.station_magnitudes, keys, strict=True) if owners[name] == owner]
