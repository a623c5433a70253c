"""Numbers in fixed columns."""

import math
import re

_NUMERAL = frozenset("0123456789.")
_RUN = re.compile(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?", re.ASCII)
_PLACEHOLDER = re.compile(r"[-+]?9(?:\.9+|9+(?:\.9*)?)0*|-9(?:\.0*)?|-1(?:\.0)?")
_FORTRAN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)


def whole(line: str, field: slice) -> str:
    """The text of a field that blanks should set off from its neighbours.

    A number that runs over an edge belongs, whole, to the side that has most of it.
    """
    start, stop = field.start, field.stop
    if line[stop : stop + 1] not in _NUMERAL and line[start - 1 : start] in " ":
        return line[field]
    for run in _RUN.finditer(line, max(start - 12, 0), stop + 12):
        left, right = run.span()
        is_ours = 2 * (min(right, field.stop) - max(left, field.start)) >= right - left
        if left < field.start < right:
            start = left if is_ours else right
        if left < field.stop < right:
            stop = right if is_ours else left
    return line[start:stop]


def is_placeholder(text: str) -> bool:
    """Whether a number that cannot be a value means unknown: −1, or all nines, as in ``-9.`` or ``-999.00``."""
    return _PLACEHOLDER.fullmatch(text.strip()) is not None


def fortran_number(field: str, decimals: int) -> float:
    """Read a field as Fortran does, or return NaN if it is no number.

    Blanks are ignored wherever they stand, an empty field is zero, and without a point the last digits are decimals.
    """
    text = "".join(field.split()) or "0"
    if not _FORTRAN.fullmatch(text):
        return math.nan
    return float(text) if "." in text else float(text) / 10.0**decimals
