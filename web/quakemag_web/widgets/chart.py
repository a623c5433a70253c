"""A chart's place in the page, with its legend, and what a tap or a zoom on it does."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from quakemag.charts import Chart, Series
from quakemag.charts.spec import Limits
from quakemag.messages import Language, translate
from quakemag_web.markup import Child, Markup, current, h
from quakemag_web.translations.shell import Plotting

_TOOLS = (
    ("in", Plotting.zoom_in, "M3 8h10M8 3v10"),
    ("out", Plotting.zoom_out, "M3 8h10"),
    ("reset", Plotting.reset, "M3.3 9.7A5 5 0 1 0 4 5M3.5 2v3.5H7"),
)


@dataclass(frozen=True)
class Tap:
    """Where, in the axes' units, and on what: the nearest mark within reach, among series that hover or have links.

    ``series`` is its place in the chart's series, and ``mark`` its place in that series. Both are None on a bare spot.
    """

    x: float
    y: float
    series: int | None = None
    mark: int | None = None


def chart(
    name: str,
    drawing: Chart,
    *,
    caption: Child = None,
    tapped: Callable[[Tap], None] | None = None,
    viewed: Callable[[Limits | None], None] | None = None,
    subject: str = "",
    reveal: str | None = None,
) -> Markup:
    """The legend is HTML, so that it wraps on a phone and covers no data.

    ``tapped`` takes the taps that open no link. ``viewed`` takes the x range after a zoom or pan, and None once all is
    shown again. A zoom outlasts changes of the data, until ``subject`` changes or the data leave the view.
    ``reveal`` is the id of an element that is scrolled to after a tap on a mark.
    """
    shown = current()
    shown.charts[name] = drawing

    def tap(value: str) -> None:
        at = Tap(**json.loads(value))
        shown.followed = _link(drawing, at)
        if tapped and not shown.followed:
            tapped(at)

    def view(value: str) -> None:
        if viewed:
            span = json.loads(value)
            viewed((span[0], span[1]) if span else None)

    shown.handlers |= {f"{name}:tap": tap, f"{name}:view": view}
    has_links = any(series.links is not None for series in drawing.series)
    legend = [h("li", _key(series), series.label) for series in drawing.legend]
    height = f"min({drawing.height}px, 110vw)" if drawing.is_map else f"{drawing.height}px"
    plot = h(
        "div.plot",
        id=f"plot-{name}",
        data_plot=name,
        data_tap="anywhere" if tapped else "links" if has_links else None,
        data_view=viewed is not None,
        data_reveal=reveal,
        data_subject=subject or None,
    )
    return h(
        "figure.chart",
        h(
            "div.chart-head",
            _tools(translate(drawing.title, shown.language), shown.language),
            h("ul.legend", legend) if legend else None,
        ),
        h("div", plot, role="img", aria_label=drawing.title, style=f"height:{height}"),
        h("figcaption", caption) if caption else None,
    )


def _key(series: Series) -> Markup:
    """The sample of a series' mark in the legend."""
    dashed = ".dashed" if series.dashed else ""
    return h(f"span.key.{series.kind}{dashed}", style=f"color:{series.colour}")


@lru_cache(maxsize=64)
def _tools(title: str, language: Language) -> Markup:
    """``static/plots/gestures.js`` acts on these, and on keys pressed while one has the focus."""
    buttons = [
        h(
            "button",
            h("svg", h("path", d=icon), viewBox="0 0 16 16", aria_hidden="true"),
            type="button",
            data_zoom=way,
            aria_label=label,
            title=label,
        )
        for way, label, icon in _TOOLS
    ]
    hints = h("span.zoom-hint", h("span.by-mouse", Plotting.by_mouse), h("span.by-touch", Plotting.by_touch))
    return h("div.zoom", buttons, hints, role="group", aria_label=Plotting.tools(title=title))


def _link(drawing: Chart, tap: Tap) -> str | None:
    """The chart may have changed since the tap."""
    if tap.series is None or tap.mark is None or tap.series >= len(drawing.series):
        return None
    links = drawing.series[tap.series].links
    return links[tap.mark] if links is not None and tap.mark < len(links) else None
