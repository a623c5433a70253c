"""Settles which column of a table of readings holds what, and in which unit."""

import re
from dataclasses import replace

from quakemag.messages import Message, Phrase
from quakemag.numbers import normalise
from quakemag.questions import Question, ReadOptions
from quakemag.readers.neighbours import adopt_time_parts
from quakemag.readers.result import ForOneFile
from quakemag.readers.table.dialects import PLAIN, Dialect, adopt_dialect, without_wrapping
from quakemag.readers.table.fields import READING_FIELDS, TIME_PARTS, Labels
from quakemag.readers.table.lengths import Lengths
from quakemag.readings import Component, canonical_type
from quakemag.stations import is_full_id
from quakemag.tables import Field, Table, open_table, unit_of
from quakemag.tables.fields import find_header, is_wood_anderson, squeeze
from quakemag.units import DISPLACEMENT_UNITS, DISTANCE_UNITS, VELOCITY_UNITS

AMPLITUDES = {"amplitude": Component.UNSTATED, "amplitude_north": Component.NORTH, "amplitude_east": Component.EAST}
AMPLITUDE_UNITS = DISPLACEMENT_UNITS + VELOCITY_UNITS
_TYPE_IN_HEADER = re.compile(r"(?<![A-Za-z])S?(M[LlSsWwDdc]v?|m[lsbB]|Mb|MB)(_20|_BB|_Lg|7)?(?![A-Za-z])")
_TYPE_NAMES = {"近震震级": "ML", "地方性震级": "ML", "面波震级": "Ms", "sml": "ML"}
# A column headed with nothing but a type holds station magnitudes, unless another column claims to.
_TYPE_FIELDS = tuple(
    Field(f"magnitude:{name}", Labels.magnitude, squeeze(name))
    for name in ("ML", "MLv", "MLc", "Ms", "Ms_20", "Ms_BB", "mb", "mb_Lg", "mB_BB", "Md", "Mc", "Mw")
)
_BARE_MAGNITUDE = ("magnitude", "mag", "m", "震级")
_TYPE_AT_END = re.compile(r"(?:station|sta|mag|event|eq|network|net)(m[lswbdc])|(m[lswbdc])(?:station|sta)")


_TIME_FIELDS = tuple(
    Field(name, Labels.time, headers)
    for name, headers in zip(
        TIME_PARTS,
        ("year yr yyyy 年", "month mon mo 月", "day dy 日", "hour hr 时", "minute min 分", "second sec 秒"),
        strict=True,
    )
)
ALL_FIELDS = READING_FIELDS + _TYPE_FIELDS + _TIME_FIELDS


class TableColumns:
    which_amplitude_unit = Phrase("{file}: in what unit is “{column}”?", "{file}：“{column}”的单位是什么？")
    which_millimetres = Phrase(
        "{file}: is “{column}” ground motion (mm) or a Wood-Anderson trace (wa-mm)?",
        "{file}：“{column}”是地动位移（mm）还是伍德-安德森记录振幅（wa-mm）？",
    )
    which_distance_unit = Phrase("{file}: is “{column}” in km or in degrees?", "{file}：“{column}”的单位是千米还是度？")
    whose_amplitude = Phrase(
        "{file}: “{column}” is not used, since it could belong to any of several magnitude columns.",
        "{file}：表中有多列震级，无法确定“{column}”属于哪一列，未予使用。",
    )


def open_readings(
    file: str, text: str, options: ReadOptions, *, among_others: bool
) -> tuple[Table, Dialect, list[Message]]:
    """The table with its columns settled, and notes on those left unused. Raises a ``Question`` on what is open."""
    table = open_table(file, without_wrapping(text), ALL_FIELDS, options)
    dialect = adopt_dialect(table)
    if among_others:
        table = _without_answers_for_others(table)
    if dialect is PLAIN:
        adopt_time_parts(table)
        find_station_ids(table)
        _settle_columns(table)
    _settle_time(table)
    magnitudes = magnitude_fields(table)
    needed = [["station"], ["magnitude", *magnitudes, *AMPLITUDES, "duration"]]
    table.require(*([] if table.named_headers or options.columns else [["event"]]), *needed)
    notes = _settle_units(table, has_magnitudes=bool(magnitudes))
    if not magnitudes and table.columns.keys() & AMPLITUDES:
        table.require(["distance", "distance_km", "distance_deg", "hypocentral_km"])
    if len(magnitudes) > 1:
        for name in (name for name in AMPLITUDES if name in table.columns):
            notes.append(TableColumns.whose_amplitude(file=file, column=table.header(name)))
            del table.columns[name]
    return table, dialect, notes


def find_station_ids(table: Table) -> None:
    """Whatever its header, a column of ``NET.STA.LOC.CHA`` names the stations."""
    if "station" not in table.columns and "station" not in table.options.columns:
        for index in unused_columns(table):
            if (cells := table.first_cells(index)) and all(map(is_full_id, cells)):
                table.columns["station"] = index
                return


def unused_columns(table: Table) -> list[int]:
    return [index for index in range(len(table.headers)) if index not in table.columns.values()]


def magnitude_fields(table: Table) -> list[str]:
    return [name for name in table.columns if name.startswith("magnitude")]


def _settle_time(table: Table) -> None:
    """Columns for the year, month and day stand for a date, and those for the hour and minute for a time."""
    columns = table.columns
    has_day = "date" not in columns and all(name in columns for name in TIME_PARTS[:3])
    has_clock = "time" not in columns and all(name in columns for name in TIME_PARTS[3:5])
    has_clock = has_clock and (has_day or "date" in columns)
    for name, is_used in zip(TIME_PARTS, [has_day] * 3 + [has_clock] * 3, strict=True):
        if not is_used or table.options.columns.get("time") == "":
            columns.pop(name, None)


def type_of(header: str) -> str:
    found = _TYPE_IN_HEADER.search(normalise(header))
    if found:
        return canonical_type(found[1] + (found[2] or ""))
    joined = _TYPE_AT_END.fullmatch(squeeze(header))
    return canonical_type(joined[1] or joined[2]) if joined else _TYPE_NAMES.get(squeeze(header), "")


def _without_answers_for_others(table: Table) -> Table:
    """One set of options serves all files, so an answer about one of them must not overrule what another states."""
    options = table.options
    columns = {
        name: header
        for name, header in options.columns.items()
        if not header or find_header(header, table.headers) is not None
    }
    silent = replace(table, options=ReadOptions())
    amplitudes = AMPLITUDES.keys() & table.columns.keys()
    states_unit = "amplitude_unit" in table.columns or all(amplitude_unit_of(silent, name) for name in amplitudes)
    if states_unit and not isinstance(options, ForOneFile):
        options = replace(options, amplitude_unit=None)
    if "distance" in table.columns and distance_unit_of(silent, "distance"):
        options = replace(options, distance_unit=None)
    if "depth_km" in table.columns and table.unit("depth_km"):
        options = replace(options, depth_unit=None)
    return replace(table, options=replace(options, columns=columns))


def _settle_magnitudes(table: Table, by_hand: set[str]) -> None:
    """Of several columns of magnitudes, tell the station's from the event's."""
    columns = table.columns
    typed = [name for name in columns if name.startswith("magnitude:")]
    for name in typed:
        if "magnitude" in by_hand or table.options.columns.get("magnitude") == "":
            del columns[name]
        elif "magnitude" in columns and squeeze(table.header("magnitude")) in _BARE_MAGNITUDE:
            table.rivals.setdefault("magnitude", [columns["magnitude"]]).append(columns.pop(name))
        elif "magnitude" in columns:
            columns.setdefault("event_magnitude", columns.pop(name))
    # Beside a column that is plainly the station's, a bare “magnitude” is the event's.
    if (
        "magnitude" in columns
        and "magnitude" not in table.rivals
        and "event_magnitude" not in {*columns, *table.options.columns}
    ):
        bare = [index for index in unused_columns(table) if squeeze(table.headers[index]) in _BARE_MAGNITUDE]
        if bare and "magnitude" not in by_hand:
            columns["event_magnitude"] = bare[0]


def _settle_columns(table: Table) -> None:
    """Where columns say the same thing twice, keep the one that was assigned by hand or is the most direct."""
    columns, by_hand = table.columns, {name for name, header in table.options.columns.items() if header}
    _settle_magnitudes(table, by_hand)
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
        cells = table.first_cells(columns["type"])
        if cells and not any(re.match("I?[AV]?[Mm]", normalise(cell)) for cell in cells):
            del columns["type"]


def _settle_units(table: Table, *, has_magnitudes: bool) -> list[Message]:
    """Ask for a missing unit where the column is needed. Where the file's magnitudes suffice, say so and go on."""
    options, notes = table.options, []
    for name in AMPLITUDES.keys() & table.columns.keys():
        unit, values = table.unit(name), {"file": table.file, "column": table.header(name)}
        if amplitude_unit_of(table, name) or "amplitude_unit" in table.columns:
            continue
        if not has_magnitudes or options.columns.get(name):
            question = TableColumns.which_millimetres if unit == "mm" else TableColumns.which_amplitude_unit
            raise Question(question(**values), "amplitude_unit", table.layout)
    if "distance" in table.columns and not distance_unit_of(table, "distance"):
        values = {"file": table.file, "column": table.header("distance")}
        if not has_magnitudes or options.amplitude_unit:
            raise Question(TableColumns.which_distance_unit(**values), "distance_unit", table.layout)
        notes.append(Lengths.unused(**values))
        del table.columns["distance"]
    return notes


def on_trace(unit: str | None, header: str) -> str | None:
    """Under a header that names a Wood-Anderson trace, mm and m are lengths on that trace."""
    return f"wa-{unit}" if unit in ("mm", "m") and is_wood_anderson(header) else unit


def amplitude_unit_of(table: Table, field: str) -> str | None:
    unit = on_trace(table.unit(field), table.header(field))
    # Without periods the amplitudes are for ML, whose millimetres are usually those of a trace.
    if unit == "mm" and not any(name.startswith("period") for name in table.columns):
        unit = None
    return table.options.amplitude_unit or (unit if unit in AMPLITUDE_UNITS else None)


def distance_unit_of(table: Table, field: str) -> str | None:
    """``None`` where neither the table nor the user states it."""
    unit = table.unit(field)
    if unit in (*DISTANCE_UNITS, "m"):
        return (field == "distance" and table.options.distance_unit) or unit
    return table.options.distance_unit if field == "distance" else "deg" if field == "distance_deg" else None
