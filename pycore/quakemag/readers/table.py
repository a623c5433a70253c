"""Readings from a table: CSV, TSV, a worksheet or pasted cells."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from quakemag.grouping import Codes, Floats, Mask, group_first, group_rows
from quakemag.messages import Message, Phrase
from quakemag.numbers import normalise
from quakemag.readers.result import Question, ReadOptions, Report, Source
from quakemag.readers.table_fields import READING_FIELDS
from quakemag.readers.tables import Cells, Field, Table, open_table, unit_of
from quakemag.readers.tables.cells import Cell
from quakemag.readers.tables.fields import find_header, squeeze
from quakemag.readings import Component, Events, Motion, Readings, Stations, canonical_type
from quakemag.steps import Steps, portion
from quakemag.units import DISPLACEMENT_UNITS, DISTANCE_UNITS, VELOCITY_UNITS, convert_distance

MAGNITUDE_LIMITS = (-6.0, 11.0)

_AMPLITUDES = {"amplitude": Component.UNSTATED, "amplitude_north": Component.NORTH, "amplitude_east": Component.EAST}
_AMPLITUDE_UNITS = DISPLACEMENT_UNITS + VELOCITY_UNITS
_TYPE_IN_HEADER = re.compile(r"(?<![A-Za-z])S?(M[LlSsWwDdc]v?|m[lsbB]|Mb|MB)(_20|_BB|7)?(?![A-Za-z])")
_TYPE_NAMES = {"近震震级": "ML", "地方性震级": "ML", "面波震级": "Ms", "sml": "ML"}
_COMPONENT_WORDS = {
    **dict.fromkeys(("north", "ns", "南北", "南北向", "北南", "北"), "N"),
    **dict.fromkeys(("east", "ew", "东西", "东西向", "东"), "E"),
    **dict.fromkeys(("vertical", "ud", "垂直", "垂直向"), "Z"),
    **dict.fromkeys(("h", "horizontal", "none", "nan"), ""),
}
# A column headed with nothing but a type holds station magnitudes, unless another column claims to.
_TYPE_FIELDS = tuple(
    Field(f"magnitude:{name}", READING_FIELDS[3].label, name.lower()) for name in ("ML", "MLv", "Ms", "mb", "Md", "Mw")
)


class TableReading:
    format = Phrase("Table", "表格")
    which_amplitude_unit = Phrase("{file}: in what unit is “{column}”?", "{file}：“{column}”的单位是什么？")
    which_millimetres = Phrase(
        "{file}: is “{column}” ground motion (mm) or a Wood-Anderson trace (wa-mm)?",
        "{file}：“{column}”是地动位移（mm）还是伍德-安德森记录振幅（wa-mm）？",
    )
    which_distance_unit = Phrase("{file}: is “{column}” in km or in degrees?", "{file}：“{column}”的单位是千米还是度？")
    unused = Phrase(
        "{file}: “{column}” is not used, since its unit is unknown.", "{file}：“{column}”的单位不明，未予使用。"
    )
    unknown_unit = Phrase("{column}: “{text}” is not a known unit.", "{column}：无法识别单位“{text}”。")


def read_table(
    file: str, text: str, encoding: str | None, options: ReadOptions, *, among_others: bool = False
) -> Steps[Report]:
    table = open_table(file, text, READING_FIELDS + _TYPE_FIELDS, options)
    if among_others:
        table = _without_answers_for_others(table)
    _settle_columns(table)
    magnitude_fields = [name for name in table.columns if name.startswith("magnitude")]
    table.require(["event", "time", "date"], ["station"], ["magnitude", *magnitude_fields, *_AMPLITUDES])
    notes = _settle_units(table, has_magnitudes=bool(magnitude_fields))
    if not magnitude_fields:
        table.require(["distance", "distance_km", "distance_deg", "hypocentral_km"])
    cells = yield from portion(table.load(), 0, 0.8)

    reported = {name: cells.numbers(name, within=MAGNITUDE_LIMITS) for name in magnitude_fields}
    # A row stands or falls by its magnitude. Where it has none, it does so by its amplitude, period and distance.
    unreported = np.isnan([np.full(len(cells), np.nan), *reported.values()]).all(axis=0)
    amplitudes = _amplitudes(table, cells, np.asarray(unreported))
    if magnitude_fields:
        measured = np.any([~np.isnan(part["amplitude"]) for part in amplitudes], axis=0)
        cells.refuse(unreported & ~measured, magnitude_fields[0], Cell.blank)
    shared = _distances(table, cells, np.asarray(unreported), required=not magnitude_fields)
    event, make_events = _events(cells)
    station, make_stations = _stations(cells)
    type_codes, types = cells.text("type", tidy=canonical_type)
    good, problems = cells.finish()
    yield 0.9

    # Each row gives one reading for each amplitude column, or else for each magnitude column.
    parts: list[dict[str, Any]] = [{"reported": values} for values in reported.values()]
    for name, part in zip(reported, parts, strict=True):
        named = _type_of(table.header(name))
        part["type"] = type_codes if "type" in cells and len(parts) == 1 else _code(types, named)
    if len(parts) <= 1:
        parts = [(parts or [{"type": type_codes}])[0] | part for part in amplitudes] or parts
    rows = [
        np.flatnonzero(good & ~(np.isnan(part.get("reported", np.nan)) & np.isnan(part.get("amplitude", np.nan))))
        for part in parts
    ]
    columns = {
        name: np.concatenate(
            [np.broadcast_to((shared | part)[name], len(cells))[kept] for part, kept in zip(parts, rows, strict=True)]
        )
        for name in shared | parts[0]
    }
    kept = np.concatenate(rows)
    columns["event"], events = make_events(event[kept], kept)
    columns["station"], stations = make_stations(station[kept], kept)
    readings = Readings.of(
        len(kept), events=events, stations=stations, types=types, files=[file], line=cells.lines[kept], **columns
    )
    return Report(readings, [Source(file, TableReading.format, encoding, table.layout)], problems, notes)


def _code(names: list[str], name: str) -> int:
    if name not in names:
        names.append(name)
    return names.index(name)


def _type_of(header: str) -> str:
    found = _TYPE_IN_HEADER.search(normalise(header))
    return canonical_type(found[1] + (found[2] or "")) if found else _TYPE_NAMES.get(squeeze(header), "")


def _without_answers_for_others(table: Table) -> Table:
    """One set of options serves all files, so an answer about one of them must not overrule what another states."""
    options = table.options
    columns = {
        name: header
        for name, header in options.columns.items()
        if not header or find_header(header, table.headers) is not None
    }
    silent = replace(table, options=ReadOptions())
    amplitudes = _AMPLITUDES.keys() & table.columns.keys()
    if "amplitude_unit" in table.columns or all(_amplitude_unit(silent, name) for name in amplitudes):
        options = replace(options, amplitude_unit=None)
    if "distance" in table.columns and _distance_unit(silent, "distance"):
        options = replace(options, distance_unit=None)
    return replace(table, options=replace(options, columns=columns))


def _settle_columns(table: Table) -> None:
    """Where columns say the same thing twice, keep the one that was assigned by hand or is the most direct."""
    columns, by_hand = table.columns, {name for name, header in table.options.columns.items() if header}
    typed = [name for name in columns if name.startswith("magnitude:")]
    for name in typed:
        if "magnitude" in by_hand or table.options.columns.get("magnitude") == "":
            del columns[name]
        elif "magnitude" in columns and squeeze(table.header("magnitude")) in ("magnitude", "mag", "m", "震级"):
            table.rivals.setdefault("magnitude", [columns["magnitude"]]).append(columns.pop(name))
        elif "magnitude" in columns:
            columns.setdefault("event_magnitude", columns.pop(name))
    for rivals in (
        [["amplitude"], ["amplitude_north", "amplitude_east"]],
        [["distance_km"], ["distance_deg"], ["distance"]],
    ):
        present = sorted((names for names in rivals if columns.keys() & names), key=by_hand.isdisjoint)
        for name in (name for names in present[1:] for name in names):
            columns.pop(name, None)
    # Columns for the same distance in two units are no rivals.
    if len({unit_of(table.headers[index]) for index in table.rivals.get("distance", [])}) > 1:
        del table.rivals["distance"]
    if "amplitude" in columns:
        for name in {"period_north", "period_east"} - by_hand:
            columns.pop(name, None)
    if "type" not in by_hand and "type" in columns:
        cells = [row[columns["type"]] for row in table.sample if len(row) > columns["type"]]
        if not any(normalise(cell)[:1] in ("M", "m") for cell in cells):
            del columns["type"]


def _settle_units(table: Table, *, has_magnitudes: bool) -> list[Message]:
    """Ask for a missing unit where the column is needed. Where the file's magnitudes suffice, say so and go on."""
    options, notes = table.options, []
    for name in _AMPLITUDES.keys() & table.columns.keys():
        unit, values = unit_of(table.header(name)), {"file": table.file, "column": table.header(name)}
        if _amplitude_unit(table, name) or "amplitude_unit" in table.columns:
            continue
        if not has_magnitudes or options.columns.get(name):
            question = TableReading.which_millimetres if unit == "mm" else TableReading.which_amplitude_unit
            raise Question(question(**values), "amplitude_unit", table.layout)
    if "distance" in table.columns and not _distance_unit(table, "distance"):
        values = {"file": table.file, "column": table.header("distance")}
        if not has_magnitudes or options.amplitude_unit:
            raise Question(TableReading.which_distance_unit(**values), "distance_unit", table.layout)
        notes.append(TableReading.unused(**values))
        del table.columns["distance"]
    return notes


def _amplitude_unit(table: Table, field: str) -> str | None:
    unit = unit_of(table.header(field))
    # Without periods the amplitudes are for ML, whose millimetres are usually those of a trace.
    if unit == "mm" and not any(name.startswith("period") for name in table.columns):
        unit = None
    return table.options.amplitude_unit or (unit if unit in _AMPLITUDE_UNITS else None)


def _distance_unit(table: Table, field: str) -> str | None:
    unit = unit_of(table.header(field))
    if unit in (*DISTANCE_UNITS, "m"):
        return (field == "distance" and table.options.distance_unit) or unit
    return table.options.distance_unit if field == "distance" else "deg" if field == "distance_deg" else "km"


def _amplitudes(table: Table, cells: Cells, essential: Mask) -> list[dict[str, Any]]:
    fields = [name for name in _AMPLITUDES if name in cells]
    only = not any(name.startswith("magnitude") for name in cells.columns)
    codes, channels = cells.text("component", tidy=lambda text: _COMPONENT_WORDS.get(squeeze(text), text))
    stated = np.array([Component.of_channel(channel) for channel in channels], dtype=np.int8)[codes]
    parts = []
    for name in fields:
        amplitude = cells.numbers(name, positive=True, essential=essential, required=only and len(fields) == 1)
        motion, factor = _motions(table, cells, name, ~np.isnan(amplitude), essential)
        period_field = name.replace("amplitude", "period")
        period_field = period_field if period_field in cells else "period"
        period_s = cells.numbers(period_field, positive=True, essential=essential)
        if period_field in cells and unit_of(table.header(period_field)) == "ms":
            period_s = period_s / 1000
        component = _AMPLITUDES[name] or stated
        parts.append({"amplitude": amplitude * factor, "motion": motion, "period_s": period_s, "component": component})
    if only and len(parts) > 1:
        cells.refuse(np.asarray(np.isnan([part["amplitude"] for part in parts]).all(axis=0)), fields[0], Cell.blank)
    return parts


def _motions(table: Table, cells: Cells, field: str, given: Mask, essential: Mask) -> tuple[Any, Any]:
    """What the amplitudes measure and the factor to nm or nm/s: one for the column, or one for each row."""
    if unit := _amplitude_unit(table, field):
        return Motion.of_unit(unit)
    codes, texts = cells.text("amplitude_unit")
    units = [unit_of(text) for text in texts]
    known = [Motion.of_unit(unit) if unit in _AMPLITUDE_UNITS else (Motion.UNKNOWN, 1.0) for unit in units]
    motions, factors = np.array(known)[codes].T
    if "amplitude_unit" in cells:
        cells.refuse(
            (motions == Motion.UNKNOWN) & given, "amplitude_unit", TableReading.unknown_unit, essential=essential
        )
    return motions, factors


def _distances(table: Table, cells: Cells, essential: Mask, *, required: bool) -> dict[str, Any]:
    found: dict[str, Any] = {"azimuth_deg": cells.numbers("azimuth", essential=False, within=(-180, 360)) % 360}
    for field in ("distance", "distance_km", "distance_deg", "hypocentral_km"):
        if field in cells:
            unit = _distance_unit(table, field) or "km"
            to_km = 1e-3 if unit == "m" else convert_distance(1.0, unit, "km")
            limits = (0, convert_distance(180.0, "deg", "km") / to_km)
            name = "hypocentral_km" if field == "hypocentral_km" else "distance_km"
            values = cells.numbers(
                field, positive=True, essential=essential, required=required and len(found) == 1, within=limits
            )
            found[name] = values * to_km
    return found


def _in_unit(cells: Cells, field: str, factors: dict[str | None, float], within: tuple[float, float]) -> Floats:
    factor = factors.get(unit_of(cells.headers.get(field, "")), 1)
    return cells.numbers(field, essential=False, within=(within[0] / factor, within[1] / factor)) * factor


def _events(cells: Cells) -> tuple[Codes, Callable[[Codes, Codes], tuple[Codes, Events]]]:
    """Each row's event, and a function that makes the table of the events that some rows keep."""
    times = cells.dates("date", "time", required="event" not in cells)
    if "event" in cells:
        event, ids = cells.text("event", required=True)
    else:
        distinct, event = np.unique(times, return_inverse=True)
        ids = [str(time).removesuffix(".000") for time in distinct]
    numbers = {
        "latitude": cells.numbers("latitude", essential=False, within=(-90, 90)),
        "longitude": cells.numbers("longitude", essential=False, within=(-180, 360)),
        "depth_km": _in_unit(cells, "depth_km", {"m": 1e-3}, (-9, 1000)),
        "magnitude": cells.numbers("event_magnitude", essential=False, within=MAGNITUDE_LIMITS),
    }
    region, regions = cells.text("region")

    def make(codes: Codes, rows: Codes) -> tuple[Codes, Events]:
        group, first = group_rows(codes)
        return group, Events.of(
            len(first),
            id=np.array(ids, dtype=object)[codes[first]],
            time=times[rows[first]],
            region=np.array(regions, dtype=object)[region[rows[first]]],
            **{name: group_first(group, values[rows], len(first)) for name, values in numbers.items()},
        )

    return event, make


def _stations(cells: Cells) -> tuple[Codes, Callable[[Codes, Codes], tuple[Codes, Stations]]]:
    """Like ``_events``. A station written ``NET.STA`` is split, and codes are compared in capitals."""
    code, codes = cells.text("station", required=True, tidy=str.upper)
    network, networks = cells.text("network", tidy=str.upper)
    written, first = group_rows(network, code)
    pairs: dict[tuple[str, str], int] = {}
    merged = []
    for network_name, name in zip(np.take(networks, network[first]), np.take(codes, code[first]), strict=True):
        prefix, dot, rest = str(name).partition(".")
        pair = (prefix, rest) if dot and rest and network_name in ("", prefix) else (str(network_name), str(name))
        merged.append(pairs.setdefault(pair, len(pairs)))
    numbers = {
        "latitude": cells.numbers("station_latitude", essential=False, within=(-90, 90)),
        "longitude": cells.numbers("station_longitude", essential=False, within=(-180, 360)),
        "elevation_m": _in_unit(cells, "elevation_m", {"km": 1e3}, (-12_000, 9000)),
    }

    def make(stations: Codes, rows: Codes) -> tuple[Codes, Stations]:
        group, first = group_rows(stations)
        network_names, names = np.array(list(pairs), dtype=object)[stations[first]].T
        located = {name: group_first(group, values[rows], len(first)) for name, values in numbers.items()}
        return group, Stations.of(len(first), network=network_names, code=names, **located)

    return np.array(merged, dtype=np.intp)[written], make
