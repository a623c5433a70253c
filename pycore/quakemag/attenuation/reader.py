"""Reads spectra from tables: a row for each frequency (long), or a column for each (wide)."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from quakemag.attenuation.columns import frequency_columns, open_spectra_table
from quakemag.attenuation.spectra import GroundMotion, Spectra, number_names
from quakemag.files import File, open_texts
from quakemag.files.encodings import decoding_notes
from quakemag.files.listing import Files, each_file
from quakemag.frames import Frame, Framed
from quakemag.geography import distance_and_azimuth_deg
from quakemag.grouping import Codes, Floats, Mask, Names, group_first, group_mean, group_rows, rank_in_group
from quakemag.messages import InputError, Message, Phrase, Problem
from quakemag.options import as_instance
from quakemag.questions import Layout, Question, ReadOptions
from quakemag.readers.pipeline import ReaderPhrases
from quakemag.readers.table.lengths import depths_km, distances_km
from quakemag.readers.table.rows import settle_one_event
from quakemag.readers.table.station_ids import row_station_ids
from quakemag.readings import MAGNITUDE_LIMITS
from quakemag.steps import Steps, finish, portion
from quakemag.tables import Cells, Table
from quakemag.units import KM_PER_DEGREE

_MOST_FREQUENCIES = 200
_BANDS_PER_DECADE = 20
_COORDINATES = ("latitude", "longitude", "station_latitude", "station_longitude")
_MOTION_WORDS: dict[GroundMotion, str] = {"acceleration": "acc|加速度", "velocity": "vel|速度"}


class SpectraReading:
    no_amplitudes = Phrase("{file} has no amplitude above zero.", "{file} 中没有大于零的振幅。")
    logarithms = Phrase(
        "{file}: many amplitudes are negative. If they are logarithms, give the amplitudes themselves.",
        "{file}：许多振幅为负值。如果它们是对数值，请改为提供振幅本身。",
    )
    missing = Phrase(
        "Amplitudes that are zero or blank, and so missing: {count:,}.", "为零或为空、按缺测处理的振幅：{count:,} 个。"
    )
    unused = Phrase("{file}: columns that are not used: {columns}.", "{file}：未使用的列：{columns}。")
    epicentral = Phrase(
        "{file} gives no hypocentral distance, so it is worked out from the epicentre and depth (0 km if unknown).",
        "{file} 未给出震源距，已由震中位置和震源深度（未知时取 0 km）算出。",
    )
    repeats = Phrase(
        "Spectra that repeat an event and station, each used as a further observation: {count:,}.",
        "事件与台站重复的振幅谱：{count:,} 条，均作为独立观测使用。",
    )
    banded = Phrase(
        "There are {count:,} frequencies, so amplitudes are averaged in {bands} bands to a decade.",
        "共有 {count:,} 个频率，已按每十倍频程 {bands} 个频带对振幅取平均。",
    )
    mixed_motions = Phrase(
        "These files mix displacement, velocity or acceleration. Give one kind at a time.",
        "这些文件混有位移、速度或加速度，请每次只提供一种。",
    )


@dataclass(frozen=True)
class SpectraReport(Framed):
    """What ``read_spectra`` read.

    Parameters
    ----------
    spectra : Spectra
        From all the tables.
    layouts : sequence of Layout
        How each table's columns were understood.
    problems : sequence of Problem
        The lines that were left out, and why.
    notes : sequence of Message
        What was assumed.
    """

    spectra: Spectra
    layouts: Sequence[Layout]
    problems: Sequence[Problem]
    notes: Sequence[Message]

    def as_columns(self) -> Frame:
        return self.spectra.as_columns()


@dataclass(frozen=True)
class _Part:
    """One table. ``rows`` are the arrays of ``Spectra``; ``values`` have a row, frequency, amplitude and ratio each."""

    rows: dict[str, Any]
    values: Floats
    motion: GroundMotion
    layout: Layout
    problems: Sequence[Problem]
    missing: int


def read_spectra(*files: Files, options: ReadOptions | None = None) -> SpectraReport:
    """Read amplitude spectra from tables with a row for each frequency, or with a column for each.

    Parameters
    ----------
    *files : path, (name, bytes), DataFrame, or a list of these
        Each table needs the event, the station, a distance or coordinates, and amplitudes by frequency in Hz.
    options : ReadOptions, optional
        What a file leaves open, such as columns and units. Where one would help, the error is a ``Question``.

    Returns
    -------
    SpectraReport

    Examples
    --------
    >>> table = b"event,station,hypocentral_km,frequency,amplitude\\n1,MAS,40,1,0.8\\n1,MAS,40,2,0.6\\n"
    >>> read_spectra(("spectra.csv", table)).spectra.frequency_hz.tolist()
    [1.0, 2.0]
    """
    return finish(read_spectra_steps(each_file(files), options))


def read_spectra_steps(files: Iterable[File], options: ReadOptions | None = None) -> Steps[SpectraReport]:
    """Run ``read_spectra`` in steps, for a program that shows progress.

    Parameters
    ----------
    files, options
        As for ``read_spectra``, with the files in one list.

    Returns
    -------
    generator
        It yields the share of the work done, from 0 to 1, and returns the ``SpectraReport``.
    """
    options = ReadOptions() if options is None else as_instance(options, ReadOptions, "options")
    parts, notes, passed_over = [], list[Message](), []
    texts = open_texts(files, options.encoding)
    for index, (name, text, encoding) in enumerate(texts):
        notes += decoding_notes(name, text, encoding) if encoding else []
        try:
            steps = _read_table(open_spectra_table(name, text, options), notes)
            parts.append((yield from portion(steps, index / len(texts), (index + 1) / len(texts))))
        except InputError as error:
            if isinstance(error, Question) and error.topic != "columns":
                raise
            passed_over.append(error)
    if not parts:
        raise passed_over[0]
    notes += [ReaderPhrases.left_out(reason=error.message) for error in passed_over]
    if missing := sum(part.missing for part in parts):
        notes.append(SpectraReading.missing(count=missing))
    problems = [problem for part in parts for problem in part.problems]
    return SpectraReport(_assemble(parts, notes), [part.layout for part in parts], problems, notes)


def _read_table(table: Table, notes: list[Message]) -> Steps[_Part]:
    wide = frequency_columns(table)
    layout = _require_columns(table, wide, notes)
    header = table.headers[next(iter(wide["amplitude"].values()))] if wide else table.header("amplitude")
    table.columns.update({f"{name}:{hz}": index for name, columns in wide.items() for hz, index in columns.items()})
    cells = yield from portion(table.load(), 0, 0.8)

    rows = _describe_rows(table, cells, notes)
    if wide:
        frequency = np.array([list(wide["amplitude"])])
    else:
        frequency = cells.numbers("frequency", required=True, within=(0, np.inf))[:, None]

    def grid(field: str) -> Floats:
        names = [f"{field}:{hz}" for hz in wide["amplitude"]] if field in wide else [field]
        lowest = -np.inf if field == "snr" else 0
        essential = field == "amplitude" and not wide
        columns = [cells.numbers(name, essential=essential, within=(lowest, np.inf)) for name in names]
        return np.array(columns).T

    if _mostly_negative(cells):
        raise InputError(SpectraReading.logarithms(file=table.file))
    amplitude, noise, ratio = grid("amplitude"), grid("noise"), grid("snr")
    if re.search(r"(?<![a-z])db", cells.headers.get("snr", "").lower()):
        ratio = 10 ** (ratio / 20)
    ratio = np.where(np.isnan(ratio), amplitude / np.where(noise > 0, noise, np.nan), ratio)
    good, problems = cells.finish()

    if wide:
        row, first = np.cumsum(good) - 1, np.flatnonzero(good)
    else:
        row, first = _spectrum_of_each_row(rows, frequency[:, 0], good)
    wanted = good[:, None] & (frequency > 0)
    given = wanted & (amplitude > 0)
    if not given.any():
        raise InputError(SpectraReading.no_amplitudes(file=table.file))
    amplitude[~given] = np.nan
    values = np.array([column[wanted] for column in np.broadcast_arrays(row[:, None], frequency, amplitude, ratio)])
    motion = next((name for name, words in _MOTION_WORDS.items() if re.match(words, header.lower())), None)
    rows = {name: column[first] for name, column in rows.items()}
    return _Part(rows, values, motion or "displacement", layout, problems, int(wanted.sum() - given.sum()))


def _require_columns(table: Table, wide: Mapping[str, Mapping[float, int]], notes: list[Message]) -> Layout:
    """Ask for any column that is missing. Return the layout without ``wide``, the columns of frequencies."""
    _settle_distance(table)
    # The columns of frequencies would swamp the few that can be assigned.
    layout = _without(table.layout, {index for columns in wide.values() for index in columns.values()})
    needed = [
        *([] if table.named_headers else [["event"]]),
        ["station"],
        *([] if wide else [["frequency"], ["amplitude"]]),
    ]
    if not table.columns.keys() >= set(_COORDINATES):
        needed.insert(1, ["hypocentral_km", "distance_km"])
    try:
        table.require(*needed)
    except Question as question:
        question.layout = layout
        raise
    unused = [header for header, field in zip(layout.headers, layout.fields, strict=True) if not field]
    if wide and (named := [header[:40] for header in unused if not header.startswith("№")]):
        notes.append(SpectraReading.unused(file=table.file, columns=named[:20]))
    return layout


def _spectrum_of_each_row(rows: dict[str, Any], frequency_hz: Floats, good: Mask) -> tuple[Codes, Codes]:
    """Number the spectra of a table with a row for each frequency. Also return each spectrum's first row."""
    # A frequency that comes again for the same path begins another spectrum, such as the other component.
    path = [number_names(rows[name])[1] for name in ("event", "station")]
    path.append(np.unique(rows["hypocentral_km"], return_inverse=True)[1])
    again = rank_in_group(group_rows(*path, np.unique(frequency_hz, return_inverse=True)[1])[0])
    row = np.zeros(len(good), dtype=np.intp)
    row[good], first = group_rows(*(codes[good] for codes in (*path, again)))
    return row, np.flatnonzero(good)[first]


def _mostly_negative(cells: Cells) -> bool:
    fields = [field for field in cells.columns if field.startswith("amplitude")]
    texts = [text for field in fields for text in cells.columns[field][1][:1000]]
    return sum(text.lstrip()[:1] in ("-", "−") and len(text) > 1 for text in texts) > max(len(texts) / 10, 5)


def _settle_distance(table: Table) -> None:
    """A bare “distance” is hypocentral, and gives way to an epicentral one that was assigned by hand."""
    by_hand = table.options.columns
    if "hypocentral_km" in table.columns and "distance_km" in table.columns:
        del table.columns["hypocentral_km" if by_hand.get("distance_km") else "distance_km"]


def _without(layout: Layout, columns: set[int]) -> Layout:
    def rest(row: Sequence[Any]) -> list[Any]:
        return [cell for index, cell in enumerate(row) if index not in columns]

    return replace(
        layout, headers=rest(layout.headers), sample=list(map(rest, layout.sample)), fields=rest(layout.fields)
    )


def _describe_rows(table: Table, cells: Cells, notes: list[Message]) -> dict[str, Any]:
    def names(field: str, **how: Any) -> Names:
        codes, texts = cells.text(field, **how)
        return np.array(texts, dtype=object)[codes]

    def number(field: str, low: float, high: float, **how: Any) -> Floats:
        return cells.numbers(field, within=(low, high), **how)

    written, ids = row_station_ids(cells)
    settle_one_event(
        table, cells, notes, (written, cells.text("frequency")[0]) if "event" not in cells else (), certain=False
    )
    rows: dict[str, Any] = {"event": names("event", required=True)}
    rows["station"] = np.array([id.name for id in ids], dtype=object)[written]
    if "region" in cells:
        rows["region"] = names("region")
    rows["depth_km"] = depths_km(cells, notes, needed="hypocentral_km" not in cells)
    rows["magnitude"] = number("magnitude", *MAGNITUDE_LIMITS, essential=False)
    field = next((name for name in ("hypocentral_km", "distance_km") if name in cells), None)
    places = [
        number(name, *((-90, 90) if "latitude" in name else (-180, 360)), required=not field, essential=not field)
        for name in _COORDINATES
    ]
    rows["latitude"], rows["longitude"] = places[:2]
    if field:
        unit = cells.options.distance_unit or cells.units.get(field)
        distance_km = distances_km(cells, field, unit, notes, essential=True, required=True)
    else:
        distance_km = np.maximum(distance_and_azimuth_deg(*places)[0] * KM_PER_DEGREE, 1e-3)
    if field != "hypocentral_km":
        notes.append(SpectraReading.epicentral(file=cells.layout.file))
        distance_km = np.hypot(distance_km, np.nan_to_num(rows["depth_km"]))
    return rows | {"hypocentral_km": distance_km}


def _assemble(parts: Sequence[_Part], notes: list[Message]) -> Spectra:
    if len({part.motion for part in parts}) > 1:
        raise InputError(SpectraReading.mixed_motions)
    sizes = [len(part.rows["event"]) for part in parts]
    rows: dict[str, Any] = {
        name: np.concatenate([part.rows.get(name, np.full_like(part.rows["event"], "")) for part in parts])
        for name in {name for part in parts for name in part.rows}
    }
    row, hz, amplitude, ratio = np.concatenate([part.values for part in parts], axis=1)
    row = row.astype(np.intp) + np.repeat(np.cumsum(sizes) - sizes, [part.values.shape[1] for part in parts])
    frequency_hz, column = np.unique(hz, return_inverse=True)
    if len(frequency_hz) > _MOST_FREQUENCIES:
        notes.append(SpectraReading.banded(count=len(frequency_hz), bands=_BANDS_PER_DECADE))
        bands, column = np.unique(np.round(np.log10(hz) * _BANDS_PER_DECADE), return_inverse=True)
        frequency_hz = np.exp(group_mean(column, np.log(hz), len(bands)))

    def grid(values: Floats) -> Floats:
        known, shape = ~np.isnan(values), (sum(sizes), len(frequency_hz))
        cell, logarithms = (row * shape[1] + column)[known], np.log(np.maximum(values[known], 1e-300))
        return np.exp(group_mean(cell, logarithms, shape[0] * shape[1])).reshape(shape)

    # What belongs to an event need be given on only one of its rows.
    events, event = number_names(rows["event"])
    for name in ("magnitude", "depth_km", "latitude", "longitude"):
        filled = np.where(np.isnan(rows[name]), group_first(event, rows[name], len(events))[event], rows[name])
        rows[name] = None if np.isnan(filled).all() else filled
    if repeats := len(event) - len(group_rows(event, number_names(rows["station"])[1])[1]):
        notes.append(SpectraReading.repeats(count=repeats))
    ratios = None if np.isnan(ratio).all() else grid(ratio)
    return Spectra(
        frequency_hz=frequency_hz, amplitude=grid(amplitude), signal_to_noise=ratios, motion=parts[0].motion, **rows
    )
