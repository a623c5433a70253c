"""The station of each row of a table. Rows of totals are told from stations, and refused."""

import re

import numpy as np

from quakemag.grouping import Codes, group_rows
from quakemag.messages import Phrase
from quakemag.stations import StationId, split_station
from quakemag.tables import Cells
from quakemag.tables.cells import Cell
from quakemag.tables.fields import squeeze

_TOTALS = re.compile(
    r"(?:grand|sub)?totals?|(?:overall|network|event|all)?(?:mean|average|median)|overall|allstations|summary|stdev|stddev"
    r"|[合总小共]计|總計|合計|(?:总|台网)?平均(?:值|数|震级)?|均值|中位数|中值|标准差|全部|全网"
)
_TOTALS_OR_CODES = frozenset({"SUM", "AVG", "AVE", "ALL", "STD", "SD", "MIN", "MAX", "COUNT"})


class StationIds:
    totals = Phrase("“{text}” is a row of totals, and not a station.", "“{text}”是汇总行，不是台站。")


def row_station_ids(cells: Cells) -> tuple[Codes, list[StationId]]:
    """Each row's index into a list of ids. A row of totals is refused, so call this before reading its other cells."""
    code, codes = cells.text("station")
    network, networks = cells.text("network")
    written, first = group_rows(network, code)
    pairs = [(codes[c], networks[n]) for c, n in zip(code[first].tolist(), network[first].tolist(), strict=True)]
    ids = [split_station(*pair) for pair in pairs]
    has_capitals = sum(text.isupper() for text in codes) > len(codes) / 2

    def is_total(text: str, id: StationId, row: int) -> bool:
        """A short word may be a code, unless it is written unlike the others, or stands only in the last row."""
        stands_out = (has_capitals and not text.isupper()) or 0 < row == len(cells) - 1
        is_word = id.code.rstrip(":") in _TOTALS_OR_CODES and stands_out and "latitude" not in cells
        return not id.network and (is_word or bool(_TOTALS.fullmatch(squeeze(text))))

    totals = np.array([is_total(text, id, row) for (text, _), id, row in zip(pairs, ids, first, strict=True)], bool)
    if totals.any():
        cells.refuse(totals[written], "station", StationIds.totals)
    for field in ("network", "event"):
        rows, texts = cells.columns.get(field, (written, []))
        # Only a text that ends in a letter is looked at, since there may be a million ids.
        found = [index for index, text in enumerate(texts) if text[-1:] > "9" and _TOTALS.fullmatch(squeeze(text))]
        if found:
            cells.refuse(np.isin(rows, found), field, StationIds.totals)
    if blank := [index for index, id in enumerate(ids) if not id.code]:
        cells.refuse(np.isin(written, blank), "station", Cell.blank)
    return written, ids
