"""Draws charts with Bokeh. A figure is built once and then only its data and ranges change."""

import re
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from bokeh import models
from bokeh.core.property.vectorization import value
from bokeh.document import Document
from bokeh.models.renderers.glyph_renderer import GlyphRenderer

from quakemag.charts import GRID, INK, Axis, Chart, Series
from quakemag.charts.ticks import ticks
from quakemag.messages import Language, translate

_FONT = "system-ui, sans-serif"
_MOST_LOG_TICKS = 6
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
    """Made of Bokeh's models directly: ``bokeh.plotting`` would make three glyphs for each series."""

    def __init__(self, name: str, chart: Chart, language: Language, document: Document) -> None:
        self.structure = _structure(chart)
        self._sources = [models.ColumnDataSource(name=f"{name}-{index}") for index in range(len(chart.series))]
        self._shown: list[object] = [None] * len(chart.series)
        self._renderers: list[Any] = [
            GlyphRenderer(data_source=source, glyph=_glyph(series))
            for series, source in zip(chart.series, self._sources, strict=True)
        ]
        self._hover: Any = models.HoverTool(
            renderers=[shown for shown, series in zip(self._renderers, chart.series, strict=True) if series.hover],
            line_policy="nearest",
            formatters={"@x": _formatter(chart.x), "@y": _formatter(chart.y)},
        )
        x_axis, y_axis = self._axes = _axis(chart.x), _axis(chart.y)
        self.plot: Any = models.Plot(
            name=name,
            x_range=models.Range1d(),
            y_range=models.Range1d(),
            x_scale=models.LogScale() if chart.x.log else models.LinearScale(),
            y_scale=models.LogScale() if chart.y.log else models.LinearScale(),
            below=[x_axis],
            left=[y_axis],
            center=[_grid(chart.x, x_axis, 0), _grid(chart.y, y_axis, 1)],
            renderers=self._renderers,
            toolbar=models.Toolbar(tools=[self._hover]),
            toolbar_location=None,
            title=None,
            sizing_mode="stretch_both",
            background_fill_color=None,
            border_fill_color=None,
            outline_line_color=None,
            min_border_right=16,
        )
        self.update(chart, language)
        document.add_root(self.plot)

    def update(self, chart: Chart, language: Language) -> None:
        has_names = any(series.hover and series.names is not None for series in chart.series)
        for index, series in enumerate(chart.series):
            if (series, has_names) != self._shown[index]:
                _set_data(self._sources[index], series, needs_names=has_names)
                self._shown[index] = series, has_names
            _change(self._renderers[index], name=translate(series.label or series.tip or "", language))
        plot, (x_limits, y_limits) = self.plot, chart.limits()
        rows = []
        for field, axis, shown, span, (start, end) in (
            ("x", chart.x, self._axes[0], plot.x_range, x_limits),
            ("y", chart.y, self._axes[1], plot.y_range, y_limits),
        ):
            label = translate(axis.label, language)
            _change(span, start=start, end=end)
            _change(shown, axis_label=_plain(label))
            if axis.categories is None:
                rows.append((label, f"@{field}{{custom}}"))
            if _has_own_ticks(axis):
                labels = {at: _plain(text) for at, text in ticks(axis, (start, end), _MOST_LOG_TICKS)}
                _change(shown.ticker, ticks=list(labels))
                _change(shown, major_label_overrides=labels)
        _change(self._hover, tooltips=[("", "$name @name" if has_names else "$name"), *rows])


def _change(model: Any, **properties: object) -> None:
    """Bokeh would validate a value before it noticed that it is the same."""
    for name, wanted in properties.items():
        if getattr(model, name) != wanted:
            setattr(model, name, wanted)


def _set_data(source: Any, series: Series, *, needs_names: bool) -> None:
    """Only columns that differ are sent. Text is sent item by item, and so only where it is shown."""
    data: dict[str, Any] = {key: np.array(values, dtype=float) for key, values in series.coordinates().items()}
    if series.names is not None:
        data["name"] = [str(name) for name in series.names]
    elif series.kind == "labels" or (needs_names and series.hover):
        data["name"] = [""] * len(data["x"])
    if series.colours is not None:
        data["colour"] = list(series.colours)
    before = source.data
    if before.keys() != data.keys():
        source.data = data
    elif changed := {key: values for key, values in data.items() if not _same(before[key], values)}:
        before.update(changed)


def _same(before: Any, now: Any) -> bool:
    return bool(before == now) if isinstance(now, list) else before.tobytes() == now.tobytes()


def _glyph(series: Series) -> Any:
    colour: Any = series.colour if series.colours is None else "colour"
    fill: dict[str, Any] = {"fill_color": colour, "fill_alpha": series.opacity, "line_alpha": series.opacity}
    stroke: dict[str, Any] = {"line_color": colour, "line_alpha": series.opacity, "line_width": series.size}
    stroke["line_dash"] = "dashed" if series.dashed else "solid"
    match series.kind:
        case "line":
            return models.Line(x="x", y="y", **stroke)
        case "segments":
            return models.Segment(x0="x", y0="y", x1="x2", y1="y2", **stroke)
        case "points":
            return models.Scatter(x="x", y="y", size=series.size, line_color="white", **fill)
        case "boxes":
            return models.Quad(left="x2", right="x", bottom="y2", top="y", line_color=None, **fill)
        case "labels":
            text: dict[str, Any] = {"text_font": value(_FONT), "text_font_size": f"{series.size}px"}
            text |= {"text_color": colour, "text_alpha": series.opacity, "text_baseline": "middle"}
            return models.Text(x="x", y="y", text="name", x_offset=5, **text)


def _axis(axis: Axis) -> Any:
    kind: Any = models.LogAxis if axis.log else models.DatetimeAxis if axis.dates else models.LinearAxis
    shown = kind(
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
    if _has_own_ticks(axis):
        shown.ticker = models.FixedTicker()
    return shown


def _has_own_ticks(axis: Axis) -> bool:
    """Bokeh spaces the ticks of a short logarithmic axis evenly by value, which leaves its low end bare."""
    return axis.log or axis.categories is not None


def _grid(axis: Axis, shown: Any, dimension: Literal[0, 1]) -> Any:
    visible = axis.visible and axis.categories is None
    return models.Grid(axis=shown, dimension=dimension, grid_line_color=GRID, visible=visible)


def _formatter(axis: Axis) -> Any:
    date, number = "new Date(value).toISOString().slice(0, 10)", "String(Number(value.toPrecision(4)))"
    return models.CustomJSHover(code=f"return {date if axis.dates else number}")


def _plain(text: str) -> str:
    """Bokeh takes some character pairs for the start of a formula; text from a file must stay text."""
    return _MATHS_DELIMITER.sub("\u200b", text)
