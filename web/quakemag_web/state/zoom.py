"""The span of time that a chart of traces is zoomed to."""

from quakemag.charts.spec import Limits
from quakemag_web.state.derived import derive_as
from quakemag_web.state.session import Session


class Zoom:
    visible: Limits | None = None

    def viewed(self, visible: Limits | None) -> None:
        self.visible = visible


def zoom_of(session: Session, chart: str, subject: str) -> Zoom:
    """The named chart's zoom, which lasts for as long as the chart shows the same subject."""
    return derive_as(session, (Zoom, chart), (subject,), Zoom)
