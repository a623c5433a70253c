"""A frame is a table of results, as named columns. It can be written as CSV, or handed to pandas."""

import csv
import html
import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Frame = Mapping[str, Sequence[Any] | NDArray[Any]]
"""Columns of equal length, by header. A missing number is NaN."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_ROWS_SHOWN = 30


class Framed:
    """A result that is a table: pandas can have it, and a notebook shows it."""

    def as_columns(self) -> Frame:
        """Give the table without pandas.

        Returns
        -------
        mapping
            Columns of equal length, by name. A missing number is NaN.
        """
        raise NotImplementedError

    def to_pandas(self) -> Any:
        """Give the table to pandas.

        Returns
        -------
        pandas.DataFrame
            With its own copy of the columns.
        """
        try:
            import pandas  # type: ignore[import-untyped, unused-ignore]
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("This needs pandas: pip install pandas", name=error.name) from error
        return pandas.DataFrame(dict(self.as_columns()))

    def _repr_html_(self) -> str:
        def row(cells: Iterable[object], tag: str) -> str:
            texts = (f"{cell:z.5g}" if isinstance(cell, float) else write_cell(cell) for cell in cells)
            return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

        frame = self.as_columns()
        count = len(next(iter(frame.values())))
        body = "".join(row(cells, "td") for cells in rows_of({k: v[:_ROWS_SHOWN] for k, v in frame.items()}))
        more = f"<p>… {count:,} × {len(frame)}</p>" if count > _ROWS_SHOWN else ""
        return f"<table><thead>{row(frame, 'th')}</thead><tbody>{body}</tbody></table>{more}"


def attributes(result: object, *names: str) -> dict[str, Any]:
    """A frame of a result's columns of these names."""
    return {name: getattr(result, name) for name in names}


def of_each(rows: Sequence[object], *names: str) -> dict[str, Any]:
    """A frame with a row for each object, and its attributes of these names."""
    return {name: [getattr(row, name) for row in rows] for name in names}


def with_settings(frame: Frame, settings: Mapping[str, str]) -> Frame:
    """Adds a last column whose first cell says what produced the table. Comment lines would trip other programs."""
    length = len(next(iter(frame.values())))
    text = "; ".join(f"{name}={value}" for name, value in settings.items())
    return {**frame, "settings": [text, *[""] * length][:length]}


def rows_of(frame: Frame) -> Iterator[tuple[Any, ...]]:
    """Rows of plain Python values, with ``None`` for what is missing."""
    columns = (values.tolist() if isinstance(values, np.ndarray) else values for values in frame.values())
    for row in zip(*columns, strict=True):
        yield tuple(None if isinstance(value, float) and math.isnan(value) else value for value in row)


def write_cell(value: object) -> str:
    """Numbers have six decimals, or six figures if they are smaller than 0.001."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return f"{value:.5e}" if 1e-12 < abs(value) < 1e-3 else f"{value:z.6f}"
    return "" if value is None else str(value)


def to_csv(frame: Frame) -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe before it; negative numbers do not."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    for row in (tuple(frame), *rows_of(frame)):
        writer.writerow(
            f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else write_cell(value)
            for value in row
        )
    return buffer.getvalue()


def to_csv_file(frame: Frame) -> bytes:
    """With a byte-order mark, without which Excel takes UTF-8 for the system's code page."""
    return to_csv(frame).replace("\n", "\r\n").encode("utf-8-sig")
