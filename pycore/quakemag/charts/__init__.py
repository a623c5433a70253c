"""Charts as data, which the app draws with Bokeh. Not part of the library's stable interface."""

from quakemag.charts.spec import GRID, HIGH, INK, LOW, MUTED, PALETTE, Axis, Chart, Series

__all__ = ["GRID", "HIGH", "INK", "LOW", "MUTED", "PALETTE", "Axis", "Chart", "Series"]
