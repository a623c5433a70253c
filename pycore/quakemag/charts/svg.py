"""Draws a chart as self-contained SVG, for downloads and printed reports."""

import itertools
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from html import escape

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.charts.basemap import LAKE, LAND, RIVER
from quakemag.charts.map_layout import GROUND, SEA, SHORE, MapLayout
from quakemag.charts.spec import GRID, INK, Axis, Chart, Limits, Series
from quakemag.charts.ticks import text_width, ticks
from quakemag.messages import Language, translate

_FONT_PX = 12
_LINE_PX = 20
_LABEL_GAP_PX = 5
_FAR_PX = 100_000
_MAP_LEFT_PX = 64
_Ticks = list[tuple[float, str]]


def to_svg(chart: Chart, language: Language = "en", *, width: int = 760, heading: bool = True) -> str:
    """``heading`` puts the title and the legend above the plot."""
    head, top = _heading(chart, language, width) if heading else ([], 0)
    height = top + chart.height
    bottom = height - (26 if chart.is_map else 46 if chart.x.visible else 10)
    layout = MapLayout.of(chart, width - 16 - _MAP_LEFT_PX, bottom - top - 10) if chart.is_map else None
    x_limits, y_limits = (layout.x, layout.y) if layout else chart.limits()
    y_ticks = ticks(chart.y, y_limits, max(2, chart.height // 50)) if chart.y.visible else []
    left = _MAP_LEFT_PX if layout else 36 + max((text_width(label) for _, label in y_ticks), default=-20)
    x = _Ruler(chart.x, x_limits, left, width - 16)
    y = _Ruler(chart.y, y_limits, bottom, top + 10)
    x_ticks = ticks(chart.x, x_limits, max(2, width // (110 if chart.x.dates else 80))) if chart.x.visible else []
    frame = f'x="{x.start:.0f}" y="{y.end:.0f}" width="{x.end - x.start:.0f}" height="{y.start - y.end:.0f}"'
    clip = f"clip{zlib.crc32(frame.encode()):x}"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="system-ui, sans-serif" font-size="{_FONT_PX}" fill="{INK}" role="img">',
        f"<title>{escape(translate(chart.title, language))}</title>",
        f'<rect width="100%" height="100%" fill="#fff"/><clipPath id="{clip}"><rect {frame}/></clipPath>',
        *head,
    ]
    grid = f'stroke="{INK}" opacity="0.12"' if layout else f'stroke="{GRID}"'
    if layout:
        parts += [f'<g clip-path="url(#{clip})">', *_base_map(layout, x, y), "</g>"]
    parts += _grid(x, y, x_ticks, y_ticks, grid)
    if chart.x.visible and not layout:
        parts.append(
            _text((x.start + x.end) / 2, height - 8, translate(chart.x.label, language), 'text-anchor="middle"')
        )
    if chart.y.visible and not layout:
        upright = 'text-anchor="middle" transform="rotate(-90)"'
        parts.append(_text(-(y.start + y.end) / 2, 16, translate(chart.y.label, language), upright))
    drawn = _map_series(chart, layout) if layout else chart.series
    marks = itertools.chain.from_iterable(_marks(series, x, y) for series in drawn)
    return "".join([*parts, f'<g clip-path="url(#{clip})">', *marks, "</g></svg>"])


@dataclass(frozen=True)
class _Ruler:
    """Turns an axis's values into pixels."""

    axis: Axis
    limits: Limits
    start: float
    end: float

    def __call__(self, values: ArrayLike) -> NDArray[np.float64]:
        with np.errstate(all="ignore"):
            low, high = np.log10(self.limits) if self.axis.log else self.limits
            share = ((np.log10(values) if self.axis.log else np.asarray(values)) - low) / (high - low)
        pixels = np.clip(self.start + share * (self.end - self.start), -_FAR_PX, _FAR_PX)
        return np.where(np.isfinite(share), pixels, np.nan)


def _grid(x: _Ruler, y: _Ruler, x_ticks: _Ticks, y_ticks: _Ticks, grid: str) -> Iterator[str]:
    """Draw each tick's label, and its line in the style ``grid`` unless the axis is of categories."""
    for value, label in x_ticks:
        at = float(x(value))
        if x.axis.categories is None:
            yield f'<path d="M{at:.1f} {y.start}V{y.end}" {grid}/>'
        yield _text(at, y.start + 18, label, 'text-anchor="middle"')
    for value, label in y_ticks:
        at = float(y(value))
        if y.axis.categories is None:
            yield f'<path d="M{x.start:.1f} {at:.1f}H{x.end}" {grid}/>'
        yield _text(x.start - 6, at + 4, label, 'text-anchor="end"')


def _heading(chart: Chart, language: Language, width: int) -> tuple[list[str], int]:
    parts = [_text(12, 22, translate(chart.title, language), 'font-size="15" font-weight="600"')]
    left, baseline = float(width), 24
    for series in chart.legend:
        label = translate(series.label or "", language)
        if left + 26 + text_width(label) > width:
            left, baseline = 12, baseline + _LINE_PX
        if series.kind in ("line", "segments"):
            parts.append(f'<path d="M{left:.0f} {baseline - 4}h20" {_stroke(series, series.colour)}/>')
        else:
            box = f'x="{left + 9:.0f}" y="{baseline - 10}" width="11" height="11" rx="{6 * (series.kind == "points")}"'
            parts.append(f'<rect {box} fill="{series.colour}"/>')
        parts.append(_text(left + 26, baseline, label))
        left += 44 + text_width(label)
    return parts, baseline + 8


def _base_map(layout: MapLayout, x: _Ruler, y: _Ruler) -> Iterator[str]:
    """The land covers the inner half of its shore, and so the seam along the date line."""

    def path(kind: int) -> str:
        lines = (zip(x(points[:, 0]).tolist(), y(points[:, 1]).tolist(), strict=True) for points in outlines[kind])
        return "".join("M" + " ".join(f"{left:.1f} {top:.1f}" for left, top in line) for line in lines)

    if outlines := layout.outlines():
        land, shore = path(LAND), f'stroke="{SHORE}" stroke-linejoin="round"'
        yield f'<path d="M{x.start} {y(90):.1f}H{x.end}V{y(-90):.1f}H{x.start}" fill="{SEA}"/>'
        yield f'<path d="{land}" fill="{GROUND}" fill-rule="evenodd" {shore} stroke-width="2" paint-order="stroke"/>'
        yield f'<path d="{path(RIVER)}" fill="none" {shore}/><path d="{path(LAKE)}" fill="{SEA}" {shore}/>'


def _map_series(chart: Chart, layout: MapLayout) -> list[Series]:
    """With the labels moved apart, and a scale bar."""
    drawn = list(chart.series)
    for index, offsets in layout.label_offsets(chart).items():
        place, (across, up) = drawn[index].coordinates(), layout.degrees_per_pixel
        x, y = place["x"] + (offsets[:, 0] - _LABEL_GAP_PX) * across, place["y"] - offsets[:, 1] * up
        drawn[index] = replace(drawn[index], x=x, y=y)
    return drawn + layout.scale_bar()


def _marks(series: Series, x: _Ruler, y: _Ruler) -> Iterator[str]:
    pixels = np.column_stack([(x if key[0] == "x" else y)(values) for key, values in series.coordinates().items()])
    drawable = np.asarray(np.isfinite(pixels).all(axis=1))
    yield f'<g opacity="{series.opacity}">'
    if series.kind == "line":
        moves = np.where(np.concatenate([[False], drawable[:-1]])[: len(drawable)], "L", "M")[drawable]
        path = "".join(f"{move}{left:.1f} {top:.1f}" for move, (left, top) in zip(moves, pixels[drawable], strict=True))
        yield f'<path d="{path}" {_stroke(series, series.colour)}/>'
    else:
        for index in np.flatnonzero(drawable).tolist():
            yield _mark(series, index, *pixels[index].tolist())
    yield "</g>"


def _mark(series: Series, index: int, x: float, y: float, x2: float = 0, y2: float = 0) -> str:
    colour = series.colour if series.colours is None else series.colours[index]
    if series.kind == "points":
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{series.size / 2}" fill="{colour}"/>'
    if series.kind == "segments":
        return f'<path d="M{x2:.1f} {y2:.1f}L{x:.1f} {y:.1f}" {_stroke(series, colour)}/>'
    if series.kind == "boxes":
        return f'<path d="M{x2:.1f} {y2:.1f}H{x:.1f}V{y:.1f}H{x2:.1f}Z" fill="{colour}"/>'
    name = "" if series.names is None else str(series.names[index])
    return _text(x + _LABEL_GAP_PX, y + series.size / 3, name, f'fill="{colour}" font-size="{series.size}"')


def _stroke(series: Series, colour: str) -> str:
    dashes = ' stroke-dasharray="6 5"' if series.dashed else ""
    return f'fill="none" stroke="{colour}" stroke-width="{series.size}"{dashes}'


def _text(x: float, y: float, text: str, attributes: str = "") -> str:
    printable = "".join(filter(str.isprintable, text))
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(printable)}</text>'
