"""Columns of time and place whose headers say more than a name, or say it only beside their neighbours'."""

import re

import numpy as np

from quakemag.grouping import Floats
from quakemag.readers.table.fields import TIME_PARTS
from quakemag.tables import Cells, Table
from quakemag.tables.fields import squeeze

_YEAR, _MONTH, _DAY, _HOUR, _MINUTE, _SECOND = TIME_PARTS
_WORDS = {
    _YEAR: "years? yr yyyy y 年",
    _MONTH: "months? mon? mth mm m 月",
    _DAY: "days? dy dd d 日",
    _HOUR: "hours? hrs? hh h 时 時",
    _MINUTE: "minutes? mins? mi mn mm m 分",
    _SECOND: "seconds?s? secs? sc s+ 秒",
}
_RUNS = (TIME_PARTS[:3], (_DAY, _MONTH, _YEAR), (_MONTH, _DAY, _YEAR), TIME_PARTS[3:])
_SOUTH_OR_WEST = re.compile(
    r"[(\[（_ °] *(?:°|deg\w*)? *(?:s|w|south|west) *[)\]）]?$|^[南西][纬经緯經]", re.IGNORECASE
)


def adopt_time_parts(table: Table) -> None:
    """Three columns in a row, such as ``yyyy mm dd`` or ``h m s``, are a date or a time of day."""
    names = [squeeze(header.partition(" (№")[0]) for header in table.headers]
    by_hand = {index for name, index in table.columns.items() if table.options.columns.get(name)}
    for run in _RUNS:
        for start in range(len(names) - 2):
            found = dict(zip(run, range(start, start + 3), strict=True))
            if by_hand.isdisjoint(found.values()) and all(
                re.fullmatch(_WORDS[part].replace(" ", "|"), names[index]) for part, index in found.items()
            ):
                _take(table, found)
                break


def _take(table: Table, found: dict[str, int]) -> None:
    """A field that had one of these columns passes to its rival, if it has one."""
    for name, index in list(table.columns.items()):
        left = [other for other in table.rivals.pop(name, [index]) if other not in found.values()]
        if not left or name in found:
            del table.columns[name]
        elif index not in left:
            table.columns[name] = left[0]
        if len(left) > 1 and name not in found:
            table.rivals[name] = left
    table.columns.update(found)


def north_or_east(cells: Cells, field: str, *, required: bool = False) -> Floats:
    """Latitudes or longitudes. Under a header such as ``Lon (W)`` they count the other way, unless they have signs."""
    within = (-90, 90) if field.endswith("latitude") else (-180, 360)
    degrees = cells.numbers(field, required=required, essential=required, within=within)
    is_reversed = _SOUTH_OR_WEST.search(cells.headers.get(field, "")) and not np.any(degrees < 0)
    return -degrees if is_reversed else degrees
