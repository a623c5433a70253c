"""The uploaded report and what is derived from it, each worked out again only when its inputs change."""

from functools import lru_cache

from quakemag.messages import InputError, Message, Phrase
from quakemag.network import Deviations, Settings, StationMagnitudes, deviations, station_magnitudes
from quakemag.numbers import parse_number
from quakemag.readers import Report, read_steps
from quakemag.readings import Readings
from quakemag.scales import get_scale
from quakemag_web.session import Session
from quakemag_web.translations.stations import Options
from quakemag_web.upload import Upload

_DEFAULTS = {"min_stations": str(Settings.min_stations), "min_samples": str(Settings.min_samples)}


class Workspace:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.inputs = session.inputs("stations", _DEFAULTS)
        self.tables = session.inputs("tables", {})
        self.upload: Upload[Report] = Upload(session, "report", read_steps, self._forget_choices)
        self.errors: dict[str, Message] = {}
        self._settings = Settings()

    def _forget_choices(self) -> None:
        """Those that made sense only for the previous file."""
        self.inputs["type"] = self.inputs["scale"] = ""
        self.tables.reset()

    def magnitudes(self, report: Report) -> StationMagnitudes:
        return _magnitudes(report.readings, self.inputs["scale"])

    def deviations(self, report: Report) -> Deviations:
        self.read_settings()
        return _deviations(self.magnitudes(report), self._settings)

    def read_settings(self) -> None:
        """Take the options from their fields. While one is refused, the last good settings hold."""
        self.errors = {}
        counts = {name: self._count(name, getattr(Options, name)) for name in ("min_stations", "min_samples")}
        if not self.errors:
            self._settings = Settings(magnitude_type=self.inputs["type"] or None, **counts)  # type: ignore[arg-type]

    def _count(self, name: str, label: Phrase) -> int:
        try:
            value = parse_number(self.inputs[name], label)
            if value < 1 or not value.is_integer():
                raise InputError(Options.whole_number(name=label))
        except InputError as error:
            self.errors[name] = error.message
            return 1
        return int(min(value, 1e9))


@lru_cache(maxsize=1)
def _magnitudes(readings: Readings, scale: str) -> StationMagnitudes:
    return station_magnitudes(readings, get_scale(scale) if scale else None)


_deviations = lru_cache(maxsize=1)(deviations)
