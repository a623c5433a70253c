"""Corrections from a table, such as the CSV of deviations."""

from collections import Counter

import numpy as np

from quakemag import yunnan
from quakemag.calibration.corrections import Corrections, StationCorrection
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.averages import AVERAGES
from quakemag.network.components import COMBINATIONS
from quakemag.questions import ReadOptions
from quakemag.readers import READING_FIELDS
from quakemag.readers.table.columns import find_station_ids
from quakemag.readers.table.station_ids import StationIds, row_station_ids
from quakemag.regions import ALL
from quakemag.stations import StationId
from quakemag.steps import finish
from quakemag.tables import Cells, Field, open_table
from quakemag.tables.table import Tables


class SavedTable:
    correction = Phrase("Correction", "台站校正值")
    columns = Phrase(
        "{file} is not a set of corrections: a table needs a “station” and a “correction” column. It has: {headers}.",
        "{file} 不是校正值文件：表格须有一列“station”和一列“correction”。现有的列：{headers}。",
    )
    no_header = Phrase(
        "{file} is not a set of corrections: a table needs a header such as “station,correction” above its rows.",
        "{file} 不是校正值文件：表格的数据行之前须有“station,correction”这样的表头。",
    )
    channels = Phrase(
        "{file}: stations whose channels have different corrections, of which the mean is used: {stations}.",
        "{file}：以下台站各通道的校正值不同，已取其平均值：{stations}。",
    )
    left_out = Phrase(
        "{file}: rows left out because they have too few samples or no correction: {count:,}.",
        "{file}：有 {count:,} 行因样本不足或没有校正值而未使用。",
    )
    none_left = Phrase("{file} has no correction that rests on enough samples.", "{file} 中没有样本数足够的校正值。")
    curve_missing = Phrase(
        "The corrections in {file} hold only with a curve that it does not carry. Use the corrections file (JSON).",
        "{file} 中的校正值须与量规函数配合使用，而表格不含该函数。请使用校正值文件（JSON）。",
    )
    unknown_origin = Phrase(
        "{file} does not say which scale or curve its corrections were found with. They hold only for that one.",
        "{file} 未注明校正值是用哪个震级标度或量规函数求得的。校正值仅对该标度有效。",
    )


_FIELDS = (
    *(field for field in READING_FIELDS if field.name in ("station", "network", "region")),
    Field("correction", SavedTable.correction, "correction stationcorrection 台站校正值 校正值"),
    *(Field(name, SavedTable.correction, "") for name in ("n", "enough_samples", "settings")),
)


def read_corrections_table(file: str, text: str) -> tuple[Corrections, list[Message]]:
    """Read corrections from a table. A bad row is an error, since its station would silently go uncorrected."""
    cells = _load(file, text)

    def texts(field: str) -> list[str]:
        codes, names = cells.text(field)
        return [names[code].removeprefix("'") for code in codes]

    station, ids = row_station_ids(cells)
    region, enough = texts("region"), texts("enough_samples")
    correction, n = cells.numbers("correction", within=(-10, 10)), np.nan_to_num(cells.numbers("n", within=(0, 1e9)))
    good, problems = cells.finish()
    if faults := [problem for problem in problems if problem.reason.phrase not in (Tables.comment, StationIds.totals)]:
        raise InputError(faults[0].message)
    usable = [
        row
        for row in np.flatnonzero(good & ~np.isnan(correction)).tolist()
        if enough[row].lower() not in ("false", "0", "no")
    ]
    # A station's channels are one station. The same name twice stays twice, for ``Corrections`` to refuse.
    rows_of: dict[tuple[str, str, str, int], list[int]] = {}
    seen = Counter[tuple[StationId, str]]()
    for row in usable:
        id, where = ids[station[row]], region[row] or ALL
        rows_of.setdefault((id.network, id.code, where, seen[id, where]), []).append(row)
        seen[id, where] += 1
    entries = [
        StationCorrection(
            network=network, code=code, region=where, correction=float(correction[rows].mean()), n=int(n[rows].max())
        )
        for (network, code, where, _), rows in rows_of.items()
    ]
    if not entries:
        raise InputError(SavedTable.none_left(file=file))
    corrections = _with_settings(entries, max(texts("settings"), key=len))
    if "curve" in corrections.settings:
        raise InputError(SavedTable.curve_missing(file=file))
    notes = [] if corrections.settings else [SavedTable.unknown_origin(file=file)]
    notes += [problem.message for problem in problems if problem.reason.phrase == StationIds.totals]
    if left_out := int(good.sum()) - len(usable):
        notes.append(SavedTable.left_out(file=file, count=left_out))
    if differing := [ids[station[rows[0]]].name for rows in rows_of.values() if np.ptp(correction[rows])]:
        notes.append(SavedTable.channels(file=file, stations=differing[:20]))
    return corrections, notes


def _load(file: str, text: str) -> Cells:
    table = open_table(file, text, _FIELDS, ReadOptions())
    find_station_ids(table)
    if not table.named_headers:
        raise InputError(SavedTable.no_header(file=file))
    if table.rivals or not {"station", "correction"} <= table.columns.keys():
        raise InputError(SavedTable.columns(file=file, headers=table.named_headers))
    table.require()
    return finish(table.load())


def _with_settings(entries: list[StationCorrection], written: str) -> Corrections:
    """Complete the corrections from the ``settings`` cell of a CSV that quakemag wrote."""
    settings = {name: value for name, _, value in (part.partition("=") for part in written.split("; ")) if value}
    return Corrections(
        stations=entries,
        method="joint" if settings.get("method") == "joint" else "mean-deviation",
        magnitude_type=settings.get("magnitude_type", ""),
        scale=settings.get("scale"),
        components=next((name for name in COMBINATIONS if name == settings.get("components")), None),
        average=next((name for name in AVERAGES if name == settings.get("average")), "mean"),
        regions=yunnan.regions() if settings.get("regions", "").startswith("yunnan ") else None,
        settings=settings,
    )
