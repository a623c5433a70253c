"""Reads a distance curve from a table of distances and lg A₀."""

from dataclasses import replace

import numpy as np

from quakemag.calibration.curve import Curve
from quakemag.files import File, open_texts
from quakemag.files.listing import only_file
from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import normalise
from quakemag.questions import ReadOptions
from quakemag.readers.table.fields import Labels
from quakemag.scales import DistanceKind, get_scale
from quakemag.steps import finish
from quakemag.tables import Field, open_table, unit_of
from quakemag.tables.table import Table, Tables
from quakemag.units import convert_distance


class CurveFile:
    value = Phrase("lg A₀", "lg A₀")
    columns = Phrase(
        "{file}: a curve needs two columns, distance in km and lg A₀. Its columns are: {headers}.",
        "{file}：量规函数需要两列，即距离（km）和 lg A₀。现有的列：{headers}。",
    )
    distances = Phrase(
        "{file}: a curve needs two or more distances, each given once.",
        "{file}：量规函数至少需要两个距离，且不能重复。",
    )
    other_sign = Phrase(
        "{file}: the column is headed “{header}”, but its values show it to hold {holds}, and it was read as that.",
        "{file}：该列的表头为“{header}”，但其数值表明它是 {holds}，已按此读取。",
    )
    hypocentral = Phrase(
        "{file}: the distances were taken as hypocentral, in km. If they are not, head the column “epicentral km”.",
        "{file}：距离已按震源距（km）读取。如为震中距，请将该列的表头写为“震中距 km”。",
    )
    level = Phrase(
        "{file}: the curve lies {offset:.1f} from Hutton and Boore's. It must be for Wood-Anderson mm; if it is not, "
        "the station corrections still hold, but the magnitudes do not.",
        "{file}：该量规函数与 Hutton 和 Boore 的相差 {offset:.1f}。它应对应伍德-安德森记录振幅（mm）；"
        "否则台站校正值仍然有效，但震级不正确。",
    )


_CLEAR_CHANGE = 0.3
"""A curve that changes by less from end to end is told by its sign, which is negative for Wood-Anderson mm."""

_FIELDS = (
    Field("hypocentral_km", Labels.hypocentral_km, "hypocentraldistance hypodistance hypocentral hypodist rhyp 震源距"),
    Field("epicentral_km", Labels.distance_km, "epicentraldistance epidistance epicentral epidist repi delta δ 震中距"),
    Field("distance", Labels.distance, "distance dist r km 距离"),
    Field("log_a0", CurveFile.value, "loga0 lga0 log10a0 minusloga0 量规函数"),
)


def read_curve(file: File) -> tuple[Curve, list[Message]]:
    """Read a calibration function from a table of distances and lg A₀.

    The values may be lg A₀ or −lg A₀ under either heading: lg A₀ is the one that falls with distance.

    Parameters
    ----------
    file : path, (name, bytes) or DataFrame
        Distances are hypocentral and in km, unless the header says epicentral or degrees. A₀ is in Wood-Anderson mm.

    Returns
    -------
    curve : Curve
    notes : list of Message
        What was assumed.

    Examples
    --------
    >>> curve, notes = read_curve(("curve.csv", b"hypocentral km,-logA0\\n10,1.7\\n100,3.0\\n"))
    >>> curve.log_a0.tolist(), notes
    ([-1.7, -3.0], [])
    """
    table, distance = _open_curve(file)
    name = table.file
    cells = finish(table.load())
    distance_km = cells.numbers(distance, required=True, within=(0, 20_000))
    values = cells.numbers("log_a0", required=True, within=(-20, 20))
    if faults := [problem for problem in cells.finish()[1] if problem.reason.phrase != Tables.comment]:
        raise InputError(faults[0].message)
    distance_km, order = np.unique(distance_km, return_index=True)
    if len(order) < max(2, len(values)):
        raise InputError(CurveFile.distances(file=name))
    if unit_of(table.header(distance)) == "deg":
        distance_km = convert_distance(distance_km, "deg", "km")

    values, header = values[order], table.header("log_a0")
    rises = bool(values[-1] > values[0] if abs(values[-1] - values[0]) > _CLEAR_CHANGE else values.mean() > 0)
    kind = DistanceKind.EPICENTRAL if distance == "epicentral_km" else DistanceKind.HYPOCENTRAL
    curve = Curve(distance_km, -values if rises else values, kind)
    notes = [CurveFile.hypocentral(file=name)] if distance == "distance" else []
    if "a0" in normalise(header).lower() and normalise(header).lower().startswith(("-", "minus")) != rises:
        notes.append(CurveFile.other_sign(file=name, header=header, holds="−lg A₀" if rises else "lg A₀"))
    standard = get_scale("ml-hutton-boore").magnitudes_or_nan(1, distance=distance_km, depth_km=0)
    if (offset := abs(float(np.nanmedian(standard + curve.log_a0)))) > 1:
        notes.append(CurveFile.level(file=name, offset=offset))
    return curve, notes


def _open_curve(file: File) -> tuple[Table, str]:
    """Find the two columns. Also return the field that holds the distance."""
    name, text, _ = open_texts([only_file(file)])[0]
    table = open_table(name, text, _FIELDS, ReadOptions())
    distance = next((field.name for field in _FIELDS[:3] if field.name in table.columns), "distance")
    columns = {field: table.columns[field] for field in (distance, "log_a0") if field in table.columns}
    if len(table.headers) == 2:
        columns.setdefault(distance, 1 - columns.get("log_a0", 1))
        columns.setdefault("log_a0", 1 - columns[distance])
    if len(columns) < 2 or "log_a0" in table.rivals:
        raise InputError(CurveFile.columns(file=name, headers=table.named_headers))
    table = replace(table, columns=columns, rivals={})
    table.require()
    return table, distance
