"""The app's pages. Each is imported on its first visit."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from importlib import import_module

from quakemag.messages import Phrase
from quakemag_web.markup import Markup
from quakemag_web.state.session import Session
from quakemag_web.translations.shell import Pages, Tasks


class Page(ABC):
    """Renders itself from the session, whole, after every action."""

    def __init__(self, session: Session) -> None:
        self.session = session

    @abstractmethod
    def render(self) -> Markup: ...

    def query(self) -> str:
        """What the address holds after ``#page?``."""
        return ""

    def open_query(self, query: str) -> None:  # noqa: B027
        """Take the inputs from a link."""


@dataclass(frozen=True)
class Route:
    id: str
    """In users' links, so it never changes."""
    title: Phrase
    page_class: str
    """As ``module.Class``, within this package."""
    tab: Phrase | None = None
    """The tab's label, where it differs from the title."""

    def make(self, session: Session) -> Page:
        module, name = self.page_class.rsplit(".", 1)
        page: Page = getattr(import_module(f"{__name__}.{module}"), name)(session)
        return page


SECTIONS = {
    Tasks.calculate: (
        Route("calculator", Pages.calculator, "calculator.CalculatorPage", Pages.one_reading),
        Route("sheet", Pages.sheet, "sheet.SheetPage"),
        Route("conversions", Pages.conversions, "conversions.ConversionsPage"),
    ),
    Tasks.compare: (
        Route("compare", Pages.compare, "compare.ComparePage", Pages.formulas),
        Route("nomogram", Pages.nomogram, "nomogram.NomogramPage"),
        Route("learn", Pages.learn, "learn.LearnPage"),
    ),
    Tasks.check: (
        Route("stations", Pages.stations, "stations.StationsPage", Pages.deviations),
        Route("station", Pages.station, "station.StationPage"),
        Route("event", Pages.event, "event.EventPage"),
        Route("check", Pages.check, "check.CheckPage"),
        Route("corrections", Pages.corrections, "corrections.CorrectionsPage"),
        Route("yunnan", Pages.yunnan, "yunnan.YunnanPage"),
    ),
    Tasks.measure: (
        Route("waveforms", Pages.measure, "waveforms.WaveformsPage", Pages.magnitudes),
        Route("inversion", Pages.inversion, "inversion.InversionPage"),
        Route("attenuation", Pages.attenuation, "attenuation.AttenuationPage", Pages.explore),
    ),
}
"""What people come to do, as the masthead offers it, and the pages that are the tabs of each."""

ROUTES = {route.id: route for routes in SECTIONS.values() for route in routes}
ROUTES["device"] = Route("device", Pages.device, "device.DevicePage")
