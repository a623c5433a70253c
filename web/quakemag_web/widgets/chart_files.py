"""Buttons that download a chart as a picture, and its numbers as a table."""

from collections.abc import Callable

from quakemag.charts import Chart
from quakemag.charts.sheet import chart_sheet
from quakemag.charts.svg import to_svg
from quakemag.exports.sheet import Sheet, to_csv_file
from quakemag_web.markup import Markup, h
from quakemag_web.session import Session
from quakemag_web.translations.chart_files import ChartFiles
from quakemag_web.widgets.controls import button


def chart_downloads(session: Session, name: str, chart: Chart, *, sheet: Callable[[], Sheet] | None = None) -> Markup:
    """Saves ``name``.png, .svg or .csv, by buttons with ids ``name``-png and so on. ``sheet`` replaces the numbers."""

    def picture(suffix: str) -> None:
        session.save(f"{name}.{suffix}", to_svg(chart, session.language).encode(), "image/svg+xml")

    def numbers() -> None:
        session.save(f"{name}.csv", to_csv_file(sheet() if sheet else chart_sheet(chart, session.language)), "text/csv")

    return h(
        "div.chart-files",
        h("span.hint", ChartFiles.download),
        button(f"{name}-png", "PNG", lambda: picture("png"), style="quiet"),
        button(f"{name}-svg", "SVG", lambda: picture("svg"), style="quiet"),
        button(f"{name}-csv", "CSV", numbers, style="quiet"),
        role="group",
        aria_label=ChartFiles.download_chart(title=chart.title),
    )
