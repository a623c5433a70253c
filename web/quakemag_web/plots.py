"""The Bokeh figures of the app. Each is built once; after that ``static/plots`` is told only what has changed."""

import base64
from collections.abc import Mapping
from typing import Any

from bokeh import models
from bokeh.model import Model

from quakemag.charts import Chart, Series
from quakemag.charts.figure import Drawing, columns, has_names, structure
from quakemag.messages import Language


class Plots:
    """The figures of a component, by the name of their chart.

    They stand in the ``tags`` of its model. That puts them in the document, yet leaves their layout to the page.
    """

    def __init__(self, component: Model) -> None:
        self._component = component
        self._figures: dict[str, _Figure] = {}
        self._prepared: dict[str, _Figure] = {}

    def prepare(self, charts: Mapping[str, Chart], language: Language) -> None:
        """Build ahead the figures that ``show`` will need. This leaves the document alone, so any thread may do it."""
        self._prepared = {name: _Figure(name, charts[name], language) for name in self._lacking(charts)}

    def _lacking(self, charts: Mapping[str, Chart]) -> list[str]:
        return [name for name, chart in charts.items() if not _fits(self._figures.get(name), chart)]

    def show(self, charts: Mapping[str, Chart], language: Language) -> dict[str, dict[str, Any]]:
        """Bring the figures up to date, and give each one's ``PlotNews``: see ``static/plots/types.d.ts``."""
        if lacking := self._lacking(charts):
            for name in lacking:
                ready, chart = self._prepared.pop(name, None), charts[name]
                self._figures[name] = ready if ready and _fits(ready, chart) else _Figure(name, chart, language)
            self._component.tags = [figure.drawing.plot for figure in self._figures.values()]
        return {name: self._figures[name].update(chart, language) for name, chart in charts.items()}


class _Figure:
    """The page owns the ranges, since it zooms them. New data go to it as news, at a fraction of a patch's cost."""

    def __init__(self, name: str, chart: Chart, language: Language) -> None:
        self.structure = structure(chart)
        plot = models.Plot(
            name=name,
            toolbar_location=None,
            title=None,
            sizing_mode="stretch_both",
            background_fill_color=None,
            border_fill_color=None,
        )
        self.drawing = Drawing(plot, chart, language)
        for index, (series, renderer) in enumerate(zip(chart.series, self.drawing.renderers, strict=True)):
            renderer.data_source.name = f"{name}-{index}"
            # The page places a map's labels.
            renderer.visible = not (chart.is_map and series.kind == "labels")
        self._chart, self._limits = chart, chart.limits()
        self._sent = [_comparable(renderer.data_source.data) for renderer in self.drawing.renderers]

    def update(self, chart: Chart, language: Language) -> dict[str, Any]:
        self.drawing.write(chart, language)
        changes = []
        if chart is not self._chart:
            needs_names = has_names(chart)
            is_alike = needs_names == has_names(self._chart)
            for index, (series, before) in enumerate(zip(chart.series, self._chart.series, strict=True)):
                if (series is not before or not is_alike) and (change := self._change(index, series, needs_names)):
                    changes.append(change)
            self._chart, self._limits = chart, chart.limits()
        return {
            "id": self.drawing.plot.id,
            "limits": [[float(end) for end in limits] for limits in self._limits],
            "zoom": chart.zoom,
            "isMap": chart.is_map,
            "categories": [axis.categories is not None for axis in (chart.x, chart.y)],
            "tappable": [index for index, s in enumerate(chart.series) if s.hover or s.links is not None],
            "linked": [index for index, series in enumerate(chart.series) if series.links is not None],
            "changes": changes,
        }

    def _change(self, index: int, series: Series, needs_names: bool) -> list[object] | None:
        """The series' place, and its columns: None for one that is the same, and numbers as base64."""
        before, now = self._sent[index], _comparable(columns(series, needs_names=needs_names))
        if now == before:
            return None
        self._sent[index] = now
        return [index, {key: None if before.get(key) == cells else _for_page(cells) for key, cells in now.items()}]


def _fits(figure: _Figure | None, chart: Chart) -> bool:
    return figure is not None and figure.structure == structure(chart)


def _comparable(data: Mapping[str, Any]) -> dict[str, bytes | list[str]]:
    return {key: cells if isinstance(cells, list) else cells.tobytes() for key, cells in data.items()}


def _for_page(cells: bytes | list[str]) -> str | list[str]:
    return base64.b64encode(cells).decode() if isinstance(cells, bytes) else cells
