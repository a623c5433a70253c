"""Depths, heights and distances in a table. A unit is judged for the whole column, never for one cell."""

import numpy as np

from quakemag.grouping import Floats, Mask
from quakemag.messages import Message, Phrase
from quakemag.questions import Question
from quakemag.readers.placeholders import NEGATIVE_NINES, NOT_POSITIVE
from quakemag.tables import Cells
from quakemag.tables.cells import Cell
from quakemag.units import KM_PER_DEGREE

_KILOMETRES = {"m": 1e-3, "km": 1.0, "deg": KM_PER_DEGREE}
_FARTHEST_KM = 180 * KM_PER_DEGREE
_DEEPEST_KM = 800
_DEEP_KM, _NEAR_KM = 300, 100
"""Depths beyond the first, where most stations are within the second, may well be the metres of a mine or a well."""
_PLACEHOLDERS = (999, 9999, 99999, 999.9, 999.99, 9999.9)
_STRAY_SHARE = 0.05


class Lengths:
    metres = Phrase(
        "{file}: the values of “{column}” are too great to be km, so the whole column was taken as metres.",
        "{file}：“{column}”的数值过大，不可能以 km 为单位，整列已按米读取。",
    )
    which_unit = Phrase(
        "{file}: is “{column}” in km or in metres? Its values run from {least:g} to {most:g}.",
        "{file}：“{column}”的单位是千米还是米？其数值在 {least:g} 至 {most:g} 之间。",
    )
    unused = Phrase(
        "{file}: “{column}” is not used, since its unit is unknown.", "{file}：“{column}”的单位不明，未予使用。"
    )
    low_stations = Phrase(
        "{file}: “{column}” was taken as metres, though no value is above 9. If it is in km, add “(km)” to its header.",
        "{file}：“{column}”已按米读取，但其数值均不超过 9。如单位为千米，请在表头后加上“(km)”。",
    )


def depths_km(cells: Cells, notes: list[Message], *, needed: bool, distance_km: Floats | None = None) -> Floats:
    """Where the unit is in doubt, it is asked for if the depths are ``needed``, and they are left out if not."""
    unit = cells.options.depth_unit or cells.units.get("depth_km")
    if "depth_km" in cells and unit not in ("km", "m"):
        unit, values = _km_or_metres(cells, "depth_km", _DEEPEST_KM, notes), _known(cells, "depth_km")
        if unit == "km" and distance_km is not None and (values > _DEEP_KM).sum() > len(values) / 2:
            unit = None if (distance_km < _NEAR_KM).mean() > 0.5 else unit
        if unit is None:
            return _in_doubt(cells, "depth_km", notes, needed=needed)
    factor = _KILOMETRES[unit or "km"]
    limits = (-9 / factor, 1000 / factor)
    impossible = [value for value in NEGATIVE_NINES if value < limits[0]]
    return _scaled(cells.numbers("depth_km", essential=False, within=limits, placeholders=impossible), factor)


def positive_numbers(
    cells: Cells,
    field: str,
    *,
    essential: Mask | bool,
    required: bool = False,
    within: tuple[float, float] = (-np.inf, np.inf),
    placeholders: tuple[float, ...] = NOT_POSITIVE,
) -> Floats:
    """Read a column whose values are above zero. Where a row can do without one, a placeholder is a blank."""
    values = cells.numbers(field, positive=True, essential=essential, within=within, placeholders=placeholders)
    if field in cells and np.isnan(values).any():
        distinct, codes = cells.distinct_numbers(field), cells.columns[field][0]
        cells.refuse(np.isnan(distinct)[codes] & required, field, Cell.blank)
        cells.refuse(np.isin(distinct, placeholders)[codes] & (essential | required), field, Cell.not_positive)
    return values


def distances_km(
    cells: Cells, field: str, unit: str | None, notes: list[Message], *, essential: Mask | bool, required: bool
) -> Floats:
    """``unit`` is the one that was stated or answered. Without one it is km, unless the values say otherwise."""
    if unit not in _KILOMETRES:
        unit = _km_or_metres(cells, field, _FARTHEST_KM, notes) or cells.options.distance_unit
    if unit is None:
        return _in_doubt(cells, field, notes, needed=required)
    factor = _KILOMETRES[unit]
    limits = (0, _FARTHEST_KM / factor)
    return _scaled(positive_numbers(cells, field, essential=essential, required=required, within=limits), factor)


def elevations_m(cells: Cells, notes: list[Message]) -> Floats:
    unit = cells.units.get("elevation_m")
    if "elevation_m" in cells and unit is None:
        values = _known(cells, "elevation_m")
        if (abs(values) < 9).all() and (values % 1).any():
            notes.append(Lengths.low_stations(file=cells.layout.file, column=cells.headers["elevation_m"]))
    factor = 1e3 if unit == "km" else 1
    return _scaled(cells.numbers("elevation_m", essential=False, within=(-12_000 / factor, 9000 / factor)), factor)


def _km_or_metres(cells: Cells, field: str, most_km: float, notes: list[Message]) -> str | None:
    """Metres if most values are impossible as km, and km if next to none are."""
    values = _known(cells, field)
    share = (values > most_km).sum() / max(len(values), 1)
    if share > 0.5:
        notes.append(Lengths.metres(file=cells.layout.file, column=cells.headers[field]))
        return "m"
    return "km" if share <= _STRAY_SHARE else None


def _known(cells: Cells, field: str) -> Floats:
    values = cells.distinct_numbers(field)
    return np.asarray(values[np.isfinite(values) & ~np.isin(abs(values), _PLACEHOLDERS)])


def _in_doubt(cells: Cells, field: str, notes: list[Message], *, needed: bool) -> Floats:
    values, names = _known(cells, field), {"file": cells.layout.file, "column": cells.headers[field]}
    if needed:
        message = Lengths.which_unit(**names, least=float(values.min()), most=float(values.max()))
        raise Question(message, "depth_unit" if field == "depth_km" else "distance_unit", cells.layout)
    notes.append(Lengths.unused(**names))
    return np.broadcast_to(np.nan, len(cells))


def _scaled(values: Floats, factor: float) -> Floats:
    return values if factor == 1 else values * factor
