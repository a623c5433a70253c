"""The numbers behind a chart, as a table with one row for each mark."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.charts.spec import Axis, Chart, Series
from quakemag.frames import Frame
from quakemag.messages import Language, translate


def chart_frame(chart: Chart, language: Language = "en") -> Frame:
    """Columns are headed by their axis. Labels, gaps in lines, and unnamed marks that do not hover are left out."""
    drawn = list(filter(_holds_data, chart.series))
    axes = {"x": chart.x, "y": chart.y}
    keys = ["x", "y", *(key for key in ("x2", "y2") if any(getattr(s, key) is not None for s in drawn))]
    columns: dict[str, list[Any]] = {key: [] for key in ("series", "name", *keys)}
    for series in drawn:
        coordinates = series.coordinates()
        rows = np.flatnonzero(np.isfinite(coordinates["x"]) & np.isfinite(coordinates["y"]))
        columns["series"] += [translate(series.label or series.tip or "", language)] * len(rows)
        columns["name"] += ["" if series.names is None else str(series.names[row]) for row in rows.tolist()]
        for key in keys:
            columns[key] += _cells(axes[key[0]], coordinates[key][rows]) if key in coordinates else [None] * len(rows)
    if not any(columns["name"]):
        del columns["name"]
    labels = {key: translate(axes[key[0]].label, language) for key in keys}
    return {f"{key}: {labels[key]}" if labels.get(key) else key: cells for key, cells in columns.items()}


def _holds_data(series: Series) -> bool:
    return series.kind != "labels" and bool(series.hover or series.label or series.tip)


def _cells(axis: Axis, values: NDArray[np.float64]) -> list[Any]:
    numbers: list[float] = values.tolist()
    if axis.categories is not None:
        names = dict(enumerate(axis.categories))
        return [names.get(round(value)) if np.isfinite(value) else None for value in numbers]
    if axis.compass == "EW":
        return [value - 360 if value > 180 else value + 360 if value < -180 else value for value in numbers]
    if axis.dates:
        return [str(np.datetime64(round(value / 1000), "s")) if np.isfinite(value) else None for value in numbers]
    return numbers
