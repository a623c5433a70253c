"""Readings from a table: CSV, TSV, a worksheet or pasted cells."""

from dataclasses import replace
from typing import Any

import numpy as np

from quakemag.grouping import Codes, Floats, Mask, take_rows
from quakemag.messages import Message, Phrase, Problem
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins.quantities import measured_for
from quakemag.readers.placeholders import NEGATIVE_NINES, NEVER_MAGNITUDES, without_placeholders
from quakemag.readers.result import Report, Source
from quakemag.readers.table.amplitudes import row_amplitudes, row_components
from quakemag.readers.table.columns import (
    AMPLITUDES,
    amplitude_unit_of,
    distance_unit_of,
    magnitude_fields,
    open_readings,
    type_of,
)
from quakemag.readers.table.dialects import ISC, PLAIN, Dialect, isc_amplitudes
from quakemag.readers.table.lengths import depths_km, distances_km, positive_numbers
from quakemag.readers.table.rows import row_events, row_places, row_stations, settle_one_event, settle_places
from quakemag.readers.table.station_ids import row_station_ids
from quakemag.readers.table.verdicts import row_ticks, row_verdicts
from quakemag.readings import MAGNITUDE_LIMITS, FileKind, Motion, Readings, canonical_type
from quakemag.steps import Steps, portion
from quakemag.tables import Cells, Table
from quakemag.tables.cells import Cell
from quakemag.tables.fields import squeeze
from quakemag.tables.table import Pieces, Tables

_DURATION_TYPES = ("Md", "Mc")
_FEWEST_ALIKE = 6
"""So many stations, each with the magnitude of the one before it, are no coincidence."""

Part = dict[str, Any]
"""Some of the columns of ``Readings``, each with a value for every row of the table or one for all."""


class TableReading:
    cut_short = Phrase("{file} seems to have been cut short in its last row.", "{file} 似乎在最后一行被截断。")
    events_own = Phrase(
        "{file}: “{column}” is the same at all stations of an event, so it was taken as the event's magnitude.",
        "{file}：同一事件各台站的“{column}”均相同，已作为事件震级读取。",
    )
    all_alike = Phrase(
        "{file}: “{column}” is the same at all stations of an event. If it is the event's magnitude, no station can "
        "deviate from it.",
        "{file}：同一事件各台站的“{column}”均相同。如果它是事件震级，则无法得出台站偏差。",
    )
    computed = Phrase(
        "{file}: where a type has no reported magnitudes, those of “{column}” are used.",
        "{file}：没有报告震级的类型，已改用“{column}”列的震级。",
    )


def read_table(
    file: str,
    text: str,
    encoding: str | None,
    options: ReadOptions,
    *,
    among_others: bool = False,
    pieces: Pieces | None = None,
) -> Steps[Report]:
    """If the whole comes in ``pieces``, ``text`` is only the first of them."""
    table, dialect, notes = open_readings(file, text, options, among_others=among_others)
    table = replace(table, pieces=pieces or table.pieces)
    magnitudes = magnitude_fields(table)
    cells = yield from portion(table.load(), 0, 0.8)
    if dialect is ISC and "amplitude" in cells:
        cells = isc_amplitudes(cells, notes)

    written, ids = row_station_ids(cells)
    component = row_components(cells, written, ids)
    type_codes, types, simulated = _types(cells, dialect.magnitude_type)
    settle_one_event(table, cells, notes, (written, component, type_codes), certain=dialect.one_event)
    event, make_events = row_events(cells, notes)
    settle_places(cells, event, written)
    station, make_stations = row_stations(cells, written, ids, notes)
    reported = {name: _magnitudes(cells, name) for name in magnitudes}
    if _is_the_events(list(reported.values()), event, station) and not options.columns.get("magnitude"):
        header = table.header(magnitudes[0])
        if cells.columns.keys() & AMPLITUDES and "event_magnitude" not in options.columns:
            assigned = {**options.columns, "magnitude": "", "event_magnitude": header}
            options = replace(options, columns=assigned)
            again = read_table(file, text, encoding, options, among_others=among_others, pieces=pieces)
            report = yield from portion(again, 0.8, 1)
            return replace(report, notes=[TableReading.events_own(file=file, column=header), *report.notes])
        notes.append(TableReading.all_alike(file=file, column=header))
    if "computed" in cells and len(reported) == 1:
        reported[magnitudes[0]] = _or_computed(cells, reported[magnitudes[0]], type_codes, notes)

    # A row stands or falls by its magnitude. Where it has none, it does so by its amplitude, period and distance.
    unreported = np.ones(len(cells), dtype=bool)
    for values in reported.values():
        unreported &= np.isnan(values)
    alone = not magnitudes and "duration" not in cells
    amplitudes = row_amplitudes(table, cells, notes, essential=unreported, alone=alone, simulated=simulated)
    cells.release(*AMPLITUDES)
    parts = _parts(table, cells, reported, amplitudes, type_codes, types)
    measured = _measured_rows(cells, parts, None if alone else (magnitudes or ["duration"])[0])
    shared = _distances(table, cells, notes, unreported, required=alone)
    shared |= {"component": component, "set_aside": row_verdicts(cells, notes), "line": cells.lines}
    distance_km = shared.get("distance_km", shared.get("hypocentral_km"))
    depth_km = depths_km(cells, notes, needed=not magnitudes, distance_km=distance_km)
    own_magnitude, own_type, own_types = _event_magnitudes(cells)
    described = row_places(cells) | {
        "depth_km": depth_km,
        "magnitude": own_magnitude,
        "depth_assumed": row_ticks(cells, "depth_assumed"),
    }
    good, problems = cells.finish()
    cells.release()
    if _is_cut_short(table, problems):
        notes.append(TableReading.cut_short(file=file))
    yield 0.9

    if "event_magnitude" in cells:
        _add_event_magnitudes(parts, types, own_magnitude, own_type, own_types, by_type=_is_by_type(cells))
    rows = [good & some for some in measured]
    columns = _stack([shared | {"event": event, "station": station} | part for part in parts], rows)
    kept = np.concatenate([np.flatnonzero(some) for some in rows])
    del shared, parts, amplitudes, reported, written, event, station, distance_km
    columns["event"], events = make_events(columns["event"], kept, described, (own_type, own_types))
    columns["station"], stations = make_stations(columns["station"], kept)
    columns |= {"files": [file], "file_kinds": [_kind(table, dialect)]}
    readings = Readings.of(len(kept), events=events, stations=stations, types=types, **columns)
    source = Source(file, dialect.name, encoding, table.layout)
    readings, blanked = without_placeholders(readings)
    return Report(readings, [source], problems, [*notes, *blanked])


def _magnitudes(cells: Cells, field: str, *, essential: bool = True) -> Floats:
    """An impossible value is refused, unless it is a placeholder: those are judged once the readings are whole."""
    values = cells.numbers(field, essential=essential)
    impossible = (values < MAGNITUDE_LIMITS[0]) | (values > MAGNITUDE_LIMITS[1])
    if not impossible.any():
        return values
    impossible &= ~np.isin(values, NEVER_MAGNITUDES)
    cells.refuse(impossible, field, Cell.impossible, essential=essential)
    return np.where(impossible, np.nan, values)


def _kind(table: Table, dialect: Dialect) -> FileKind:
    """Plain tables are of one kind if they have the same headers."""
    units = [amplitude_unit_of(table, name) or "" for name in AMPLITUDES if name in table.columns]
    format = ",".join(table.headers) if dialect is PLAIN else dialect.name.en
    fixes_unit = dialect is ISC and not table.options.amplitude_unit
    return FileKind(format, units[0] if units else "", fixes_unit)


def _types(cells: Cells, unstated: str) -> tuple[Codes, list[str], Mask | bool]:
    """Each row's type, and which rows name their amplitude as a Wood-Anderson one, as ``IAML`` does."""
    codes, names = cells.text("type")
    meanings = [measured_for(name) for name in names]
    own = [kind or canonical_type(name) or unstated for name, (kind, _) in zip(names, meanings, strict=True)]
    types = list(dict.fromkeys(own))
    if "type" not in cells:
        return codes, types, False
    simulated = np.array([motion is Motion.WOOD_ANDERSON for _, motion in meanings])[codes]
    return np.array([types.index(name) for name in own], dtype=np.intp)[codes], types, simulated


def _parts(
    table: Table, cells: Cells, reported: dict[str, Floats], amplitudes: list[Part], type_codes: Codes, types: list[str]
) -> list[Part]:
    """Each row gives a reading for each amplitude column, or else for each magnitude column, and one for a duration."""

    def code(name: str) -> int:
        if name not in types:
            types.append(name)
        return types.index(name)

    parts: list[Part] = []
    for field, values in reported.items():
        named = code(type_of(table.header(field)) or ("" if "type" in cells else types[0]))
        by_row = (
            np.where(np.array([bool(name) for name in types])[type_codes], type_codes, named)
            if "type" in cells
            else named
        )
        parts.append({"reported": values, "type": by_row if len(reported) == 1 else named})
    if len(parts) <= 1:
        parts = [(parts or [{"type": type_codes}])[0] | part for part in amplitudes] or parts
    if "duration" in cells:
        duration_s = positive_numbers(cells, "duration", essential=not parts, within=(0, 1e5))
        own = [part for part in parts if np.ndim(part["type"]) == 0 and types[part["type"]] in _DURATION_TYPES]
        if "type" in cells or own:
            parts = parts or [{"type": type_codes}]
            (own or parts)[0]["duration_s"] = duration_s
        else:
            parts.append({"type": code("Md"), "duration_s": duration_s})
    return parts


def _measured_rows(cells: Cells, parts: list[Part], blamed: str | None) -> list[Mask]:
    """For each part, the rows that hold a value. A row with none at all is refused as blank in the ``blamed`` field."""
    measured = []
    for part in parts:
        measured.append(np.zeros(len(cells), dtype=bool))
        for name in part.keys() & {"reported", "amplitude", "duration_s"}:
            measured[-1] |= ~np.isnan(part[name])
    if blamed:
        cells.refuse(~np.logical_or.reduce(measured), blamed, Cell.blank)
    return measured


def _stack(parts: list[Part], rows: list[Mask]) -> Part:
    """The given rows of each part, one part after another."""
    columns = {}
    for name in {name for part in parts for name in part}:
        blank = 0 if name == "motion" else np.nan
        whole = [np.broadcast_to(part.get(name, blank), len(rows[0])) for part in parts]
        pieces = [values if some.all() else take_rows(values, some) for values, some in zip(whole, rows, strict=True)]
        columns[name] = np.concatenate(pieces) if len(pieces) > 1 else pieces[0]
    return columns


def _is_cut_short(table: Table, problems: list[Problem]) -> bool:
    """Whether the last row lacks both some cells and its line end."""
    return any(last.reason.phrase is Tables.cell_count and last.line == table.unended_line() for last in problems[-1:])


def _is_the_events(columns: list[Floats], event: Codes, station: Codes) -> bool:
    """Whether there is one column of magnitudes, in which an event's stations never differ."""
    if len(columns) != 1:
        return False
    magnitudes = columns[0]
    pairs = (event[1:] == event[:-1]) & (station[1:] != station[:-1])
    return int(pairs.sum()) >= _FEWEST_ALIKE and not (pairs & (magnitudes[1:] != magnitudes[:-1])).any()


def _or_computed(cells: Cells, reported: Floats, type_codes: Codes, notes: list[Message]) -> Floats:
    computed = cells.numbers("computed", essential=False, within=MAGNITUDE_LIMITS)
    stands_in = ~np.isin(type_codes, type_codes[~np.isnan(reported)]) & ~np.isnan(computed)
    if stands_in.any():
        notes.append(TableReading.computed(file=cells.layout.file, column=cells.headers["computed"]))
    return np.where(stands_in, computed, reported)


def _event_magnitudes(cells: Cells) -> tuple[Floats, Codes, list[str]]:
    """With each row's index into a list of their types."""
    codes, types = cells.text("event_magnitude:type", tidy=canonical_type)
    named = type_of(cells.headers.get("event_magnitude", ""))
    magnitudes = _magnitudes(cells, "event_magnitude", essential=False)
    return magnitudes, codes, [name or named for name in types]


def _add_event_magnitudes(
    parts: list[Part], types: list[str], magnitudes: Floats, own_type: Codes, own_types: list[str], *, by_type: bool
) -> None:
    """Give each reading its row's event magnitude, where the types of the two agree."""
    # One column with no type of its own cannot be the magnitude of several types.
    for_any = by_type or len(np.unique(np.hstack([part["type"] for part in parts]))) == 1
    agree = np.array([[own == name or not name or (not own and for_any) for name in types] for own in own_types])
    for part in parts:
        part["event_magnitude"] = np.where(agree[own_type, part["type"]], magnitudes, np.nan)


def _is_by_type(cells: Cells) -> bool:
    return squeeze(cells.headers["event_magnitude"]) == "fileeventmagnitude"


def _distances(table: Table, cells: Cells, notes: list[Message], essential: Mask, *, required: bool) -> Part:
    found: Part = {}
    for field in ("distance", "distance_km", "distance_deg", "hypocentral_km"):
        if field in cells:
            unit, name = (
                distance_unit_of(table, field),
                "hypocentral_km" if field == "hypocentral_km" else "distance_km",
            )
            found[name] = distances_km(cells, field, unit, notes, essential=essential, required=required and not found)
            cells.release(field)
    if "hypocentral_km:vertical" in cells and "distance_km" in found:
        found["hypocentral_km"] = np.hypot(
            found["distance_km"], cells.numbers("hypocentral_km:vertical", essential=False)
        )
    if "azimuth" in cells:
        blanks = [value for value in NEGATIVE_NINES if value < -180]
        found["azimuth_deg"] = cells.numbers("azimuth", essential=False, within=(-180, 360), placeholders=blanks) % 360
    return found
