"""Buttons that download a chart as a picture, and its numbers as a table."""

from collections.abc import Callable

from quakemag.charts import Chart
from quakemag.charts.frame import chart_frame
from quakemag.charts.svg import to_svg
from quakemag.frames import Frame, to_csv_file
from quakemag_web.markup import Markup, h
from quakemag_web.state.session import Session
from quakemag_web.translations.chart_files import ChartFiles
from quakemag_web.widgets.controls import button


def chart_downloads(session: Session, name: str, chart: Chart, *, frame: Callable[[], Frame] | None = None) -> Markup:
    """Saves ``name``.png, .svg or .csv, by buttons with ids ``name``-png and so on. ``frame`` replaces the numbers."""

    def picture(suffix: str) -> None:
        session.save(f"{name}.{suffix}", to_svg(chart, session.language).encode(), "image/svg+xml")

    def numbers() -> None:
        session.save(f"{name}.csv", to_csv_file(frame() if frame else chart_frame(chart, session.language)), "text/csv")

    return h(
        "div.chart-files",
        h("span.hint", ChartFiles.download),
        button(f"{name}-png", "PNG", lambda: picture("png"), style="quiet"),
        button(f"{name}-svg", "SVG", lambda: picture("svg"), style="quiet"),
        button(f"{name}-csv", "CSV", numbers, style="quiet"),
        role="group",
        aria_label=ChartFiles.download_chart(title=chart.title),
    )
