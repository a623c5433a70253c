"""The amplitudes of a table of readings, with their units, periods and components."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes, Floats, Mask
from quakemag.messages import Message, Phrase
from quakemag.readers.placeholders import NOT_POSITIVE
from quakemag.readers.table.columns import AMPLITUDE_UNITS, AMPLITUDES, amplitude_unit_of, on_trace
from quakemag.readers.table.lengths import positive_numbers
from quakemag.readings import Component, Motion
from quakemag.scales import SCALES, AmplitudeKind
from quakemag.stations import StationId
from quakemag.tables import Cells, Table, unit_of
from quakemag.tables.cells import Cell
from quakemag.tables.fields import gain_of, is_peak_to_peak, is_wood_anderson, squeeze
from quakemag.units import TRACE_UNITS, WOOD_ANDERSON_GAIN

_COMPONENT_WORDS = {
    **dict.fromkeys(("north", "ns", "南北", "南北向", "北南", "北"), "N"),
    **dict.fromkeys(("east", "ew", "东西", "东西向", "东"), "E"),
    **dict.fromkeys(("vertical", "ud", "垂直", "垂直向"), "Z"),
    # HN and EN are accelerometers, with no component.
    **dict.fromkeys(("h", "horizontal", "none", "nan", "mean", "average", "hn", "en"), ""),
}
_THROUGH_WOOD_ANDERSON = {
    id for id, scale in SCALES.items() if scale.amplitude_kind is AmplitudeKind.WOOD_ANDERSON_GROUND
}


class TableAmplitudes:
    halved = Phrase("{file}: “{column}” is peak to peak, and was halved.", "{file}：“{column}”为峰-峰值，已除以 2。")
    unknown_unit = Phrase("{column}: “{text}” is not a known unit.", "{column}：无法识别单位“{text}”。")


def row_components(cells: Cells, station: Codes, ids: list[StationId]) -> NDArray[np.int8]:
    """From their own column, or else from the channel in the station's id."""
    if "component" in cells:
        codes, channels = cells.text("component", tidy=lambda text: _COMPONENT_WORDS.get(squeeze(text), text))
    else:
        codes, channels = station, [id.channel if len(id.channel) == 3 else "" for id in ids]
    if not any(channels):
        return np.broadcast_to(np.int8(0), len(cells))
    return np.array([Component.of_channel(channel) for channel in channels], dtype=np.int8)[codes]


def row_amplitudes(
    table: Table, cells: Cells, notes: list[Message], *, essential: Mask, alone: bool, simulated: Mask | bool
) -> list[dict[str, Any]]:
    """Columns of ``Readings``, for each column of amplitudes.

    ``alone`` says that the table measures nothing else, and ``simulated`` marks the rows that are Wood-Anderson.
    """
    fields = [name for name in AMPLITUDES if name in cells]
    if "scale" in cells:
        codes, scales = cells.text("scale")
        simulated = simulated | np.array([id in _THROUGH_WOOD_ANDERSON for id in scales])[codes]
    parts = []
    for name in fields:
        header, span = table.header(name), table.options.amplitude_span
        amplitude = positive_numbers(cells, name, essential=essential, required=alone and len(fields) == 1)
        if "amplitude:trough" in cells:
            amplitude = (amplitude + abs(cells.numbers("amplitude:trough", essential=essential))) / 2
        elif span == "peak-to-peak" or (span is None and is_peak_to_peak(header)):
            notes.append(TableAmplitudes.halved(file=table.file, column=header))
            amplitude = amplitude / 2
        motion, factor, gain = _motions(table, cells, name, ~np.isnan(amplitude), essential)
        motion = np.where(
            (simulated | is_wood_anderson(header)) & (motion == Motion.DISPLACEMENT), Motion.WOOD_ANDERSON, motion
        ).astype(np.int8)
        amplitude = amplitude if np.ndim(factor) == 0 and factor == 1 else amplitude * factor
        part = {
            "amplitude": amplitude,
            "motion": motion,
            "trace_gain": gain,
            "period_s": _periods_s(cells, name, essential),
        }
        parts.append(part | ({"component": AMPLITUDES[name]} if AMPLITUDES[name] else {}))
    if alone and len(parts) > 1:
        cells.refuse(np.asarray(np.isnan([part["amplitude"] for part in parts]).all(axis=0)), fields[0], Cell.blank)
    return parts


def _periods_s(cells: Cells, amplitude_field: str, essential: Mask) -> Floats:
    if "period:frequency" in cells:
        return 1 / cells.numbers("period:frequency", positive=True, essential=False)
    if "period:half" in cells:
        return 2 * cells.numbers("period:half", positive=True, essential=False)
    field = amplitude_field.replace("amplitude", "period")
    field = field if field in cells else "period"
    period_s = positive_numbers(cells, field, essential=essential, placeholders=(0.0, *NOT_POSITIVE))
    return period_s / 1000 if cells.units.get(field) == "ms" else period_s


def _motions(table: Table, cells: Cells, field: str, given: Mask, essential: Mask) -> tuple[Any, Any, Any]:
    """What the amplitudes measure, the factor to nm or nm/s, and a trace's gain: for the column, or for each row."""
    gain = table.options.wood_anderson_gain or gain_of(table.header(field)) or WOOD_ANDERSON_GAIN
    if unit := amplitude_unit_of(table, field):
        return *Motion.of_unit(unit, gain), gain if unit in TRACE_UNITS else np.nan
    codes, texts = cells.text("amplitude_unit")
    known = []
    for text in texts:
        unit = on_trace(unit_of(text), table.header(field))
        motion, factor = Motion.of_unit(unit, gain) if unit and unit in AMPLITUDE_UNITS else (Motion.UNKNOWN, 1.0)
        motion = Motion.WOOD_ANDERSON if motion and is_wood_anderson(text) else motion
        known.append((motion, factor, gain if unit in TRACE_UNITS else np.nan))
    motions, factors, gains = np.array(known)[codes].T
    if "amplitude_unit" in cells:
        unknown = (motions == Motion.UNKNOWN) & given
        cells.refuse(unknown, "amplitude_unit", TableAmplitudes.unknown_unit, essential=essential)
    return motions, factors, gains
