"""Tables and charts as the inversion page shows them."""

from collections.abc import Callable

from quakemag.charts import Chart
from quakemag.messages import Text
from quakemag.reports.document import Grid
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.inversion.state import InversionState
from quakemag_web.widgets import Column, Tap, chart, table
from quakemag_web.widgets.chart_files import chart_downloads

SPECTRUM_CARD = "spectrum-card"
MOST_CHOICES = 1000


def grid(name: str, label: Text, cells: Grid) -> Markup:
    columns = [Column(*pair) for pair in zip(cells.headers, zip(*cells.rows, strict=True), strict=True)]
    return h("div.figures", table(name, label, columns))


def figure(
    state: InversionState, name: str, drawing: Chart, *caption: Text | None, opens: Callable[[str], None] | None = None
) -> Child:
    """A tap on a named mark passes its name to ``opens``, and brings the spectrum into view."""

    def tapped(tap: Tap) -> None:
        if opens and tap.series is not None and tap.mark is not None and tap.series < len(drawing.series):
            for mark in (drawing.series[tap.series].names or ())[tap.mark : tap.mark + 1]:
                opens(mark)

    text = [(part, " ") for part in caption if part]
    shown = chart(
        name, drawing, caption=text, tapped=tapped if opens else None, reveal=SPECTRUM_CARD if opens else None
    )
    return shown, chart_downloads(state.session, name, drawing) if state.is_current else None
