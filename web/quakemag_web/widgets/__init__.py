"""The parts that pages are made of. A control is drawn from its value and registers what a change to it does."""

from quakemag.numbers import number
from quakemag.reports.columns import Column
from quakemag_web.widgets.chart import Tap, chart
from quakemag_web.widgets.controls import Relay, button, checkbox, segmented, select, tick_box
from quakemag_web.widgets.files import csv_button, dropzone, read_files
from quakemag_web.widgets.layout import card, fold, heading, note, stats
from quakemag_web.widgets.quantity import Slider, number_field
from quakemag_web.widgets.table import table

__all__ = [
    "Column",
    "Relay",
    "Slider",
    "Tap",
    "button",
    "card",
    "chart",
    "checkbox",
    "csv_button",
    "dropzone",
    "fold",
    "heading",
    "note",
    "number",
    "number_field",
    "read_files",
    "segmented",
    "select",
    "stats",
    "table",
    "tick_box",
]
