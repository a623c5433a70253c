"""Draws charts with Bokeh. A figure is built once and then only its data and ranges change."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from bokeh.document import Document
from bokeh.models import ColumnDataSource, CustomJSHover, FixedTicker, HoverTool, Range1d
from bokeh.plotting import figure

from quakemag.charts import GRID, INK, Axis, Chart, Series
from quakemag.messages import Language, translate

_FONT = "system-ui, sans-serif"
_MATHS_DELIMITER = re.compile(r"(?<=\$)(?=\$)|(?<=\\)(?=[(\[])")


class Plots:
    """The figures of a document, by the name of their chart."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._figures: dict[str, _Figure] = {}

    def show(self, charts: Mapping[str, Chart], language: Language) -> dict[str, str]:
        """Bring the figures up to date, and give the id of each one."""
        for name, chart in charts.items():
            shown = self._figures.get(name)
            if shown and shown.structure == _structure(chart):
                shown.update(chart, language)
                continue
            if shown:
                self._document.remove_root(shown.plot)
            self._figures[name] = _Figure(name, chart, language, self._document)
        return {name: self._figures[name].plot.id for name in charts}


def _structure(chart: Chart) -> object:
    """What cannot change without building the figure again."""
    axes = [(axis.log, axis.dates, axis.categories is None, axis.visible) for axis in (chart.x, chart.y)]
    looks = [(s.kind, s.colour, s.dashed, s.size, s.opacity, s.hover, s.colours is None) for s in chart.series]
    return axes, looks


class _Figure:
    def __init__(self, name: str, chart: Chart, language: Language, document: Document) -> None:
        self.structure = _structure(chart)
        self.plot: Any = figure(
            name=name,
            x_axis_type=_axis_type(chart.x),
            y_axis_type=_axis_type(chart.y),
            x_range=Range1d(),
            y_range=Range1d(),
            tools=[],
            toolbar_location=None,
            sizing_mode="stretch_both",
            background_fill_color=None,
            border_fill_color=None,
            outline_line_color=None,
            min_border_right=16,
        )
        self._sources = [ColumnDataSource(name=f"{name}-{index}") for index in range(len(chart.series))]
        self._shown: list[object] = [None] * len(chart.series)
        renderers = [_draw(self.plot, *pair) for pair in zip(chart.series, self._sources, strict=True)]
        self._renderers = renderers
        self._hover: Any = HoverTool(
            renderers=[renderer for renderer, series in zip(renderers, chart.series, strict=True) if series.hover],
            line_policy="nearest",
            formatters={"@x": _formatter(chart.x), "@y": _formatter(chart.y)},
        )
        self.plot.add_tools(self._hover)
        _style(self.plot, chart)
        self.update(chart, language)
        document.add_root(self.plot)

    def update(self, chart: Chart, language: Language) -> None:
        for index, series in enumerate(chart.series):
            if series is not self._shown[index]:
                _set_data(self._sources[index], series)
                self._shown[index] = series
            self._renderers[index].name = translate(series.label or series.tip or "", language)
        plot, (x_limits, y_limits) = self.plot, chart.limits()
        rows = []
        for field, axis, shown, span, (start, end) in (
            ("x", chart.x, plot.xaxis[0], plot.x_range, x_limits),
            ("y", chart.y, plot.yaxis[0], plot.y_range, y_limits),
        ):
            label = translate(axis.label, language)
            span.update(start=start, end=end)
            shown.axis_label = _plain(label)
            if axis.categories is None:
                rows.append((label, f"@{field}{{custom}}"))
            else:
                shown.ticker.ticks = list(range(len(axis.categories)))
                shown.major_label_overrides = dict(enumerate(map(_plain, axis.categories)))
        has_names = any(series.names is not None for series in chart.series)
        self._hover.tooltips = [("", "$name @name" if has_names else "$name"), *rows]


def _set_data(source: Any, series: Series) -> None:
    data: dict[str, Any] = {key: np.array(values, dtype=float) for key, values in series.coordinates().items()}
    data["name"] = [""] * len(data["x"]) if series.names is None else [str(name) for name in series.names]
    if series.colours is not None:
        data["colour"] = list(series.colours)
    before = source.data
    if not before or any(
        not np.array_equal(before[key], values, equal_nan=True) if key[0] in "xy" else before[key] != values
        for key, values in data.items()
    ):
        source.data = data


def _draw(plot: Any, series: Series, source: ColumnDataSource) -> Any:
    common = {"source": source, "color": series.colour if series.colours is None else "colour", "alpha": series.opacity}
    stroke = {"line_width": series.size, "line_dash": "dashed" if series.dashed else "solid"}
    match series.kind:
        case "line":
            return plot.line("x", "y", **common, **stroke)
        case "segments":
            return plot.segment("x", "y", "x2", "y2", **common, **stroke)
        case "points":
            return plot.scatter("x", "y", size=series.size, **common, line_color="white")
        case "boxes":
            return plot.quad(left="x2", right="x", bottom="y2", top="y", **common, line_color=None)
        case "area":
            return plot.patch("x", "y", **common, line_width=0)
        case "labels":
            font = {"text_font": _FONT, "text_font_size": f"{series.size}px"}
            return plot.text("x", "y", text="name", x_offset=5, text_baseline="middle", **common, **font)


def _style(plot: Any, chart: Chart) -> None:
    plot.grid.grid_line_color = GRID
    for shown, grid, axis in ((plot.xaxis[0], plot.xgrid[0], chart.x), (plot.yaxis[0], plot.ygrid[0], chart.y)):
        grid.visible = axis.visible and axis.categories is None
        shown.update(
            visible=axis.visible,
            axis_label_text_font=_FONT,
            axis_label_text_font_style="normal",
            axis_label_text_color=INK,
            major_label_text_font=_FONT,
            major_label_text_font_size="12px",
            major_label_text_color=INK,
            axis_line_color=GRID,
            major_tick_line_color=GRID,
            minor_tick_line_color=None,
        )
        if axis.categories is not None:
            shown.ticker = FixedTicker()
        elif axis.log:
            shown.formatter.min_exponent = 4


def _axis_type(axis: Axis) -> Any:
    return "log" if axis.log else "datetime" if axis.dates else "linear"


def _formatter(axis: Axis) -> CustomJSHover:
    date, number = "new Date(value).toISOString().slice(0, 10)", "String(Number(value.toPrecision(4)))"
    return CustomJSHover(code=f"return {date if axis.dates else number}")


def _plain(text: str) -> str:
    """Bokeh takes some character pairs for the start of a formula; text from a file must stay text."""
    return _MATHS_DELIMITER.sub("\u200b", text)
