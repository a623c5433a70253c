"""The spectra in use and their inversion, which starts again whenever they or the settings change."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from quakemag.attenuation import (
    YUNNAN_MODELS,
    Inversion,
    InversionSettings,
    QFit,
    RegionResult,
    Sources,
    SourceSettings,
    Spectra,
    SpectraReport,
    SpreadingTrial,
    fit_sources,
    invert_steps,
    read_spectra_steps,
    vary_spreading,
)
from quakemag.attenuation.checks import compare_solvers
from quakemag.attenuation.results import Solver
from quakemag.charts.spec import Limits
from quakemag.messages import InputError, Message
from quakemag.numbers import parse_number
from quakemag.regions import ALL
from quakemag.reports.attenuation.charts import split_name
from quakemag.steps import Steps, T, portion
from quakemag_web.pages.inversion.settings import SettingsForm
from quakemag_web.state.records import NAME, Records
from quakemag_web.state.session import Inputs, Session
from quakemag_web.state.upload import Upload
from quakemag_web.translations.inversion import Invert, Setup

if TYPE_CHECKING:
    from quakemag.waveforms.spectra import RecordSpectra
    from quakemag.waveforms.spectra.ml_comparison import LocalMagnitudes, PathComparison
    from quakemag_web.pages.inversion.chain import Chain

EXAMPLE = "simulated-spectra.csv"
TABLE, RECORDS, SIMULATED = "table", "records", "simulated"
_GROUPS = {TABLE: "inversion-table", RECORDS: f"{NAME}-spectra", SIMULATED: "inversion-simulated"}
"""Where each source keeps the spectra that were left out of it."""
_CONSTANTS = {"unit": "", "density": f"{SourceSettings.density_kg_m3:g}", "radiation": f"{SourceSettings.radiation:g}"}


class InversionState:
    """``inversion`` is the last that finished for the present spectra, and ``error`` is why a later one did not."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.view = session.inputs("inversion-view", {"region": ALL})
        self.choice = session.inputs("inversion-source", {"source": TABLE, "records": ""})
        self.source_inputs = session.inputs("inversion-sources", _CONSTANTS)
        self.form = SettingsForm(session, self.start)
        self.spectra: Spectra | None = None
        self.made: RecordSpectra | None = None
        self.names: dict[str, list[str]] = {}
        """Each event's stations, with those whose records gave no spectrum."""
        self.zoom: tuple[str, Limits | None] = "", None
        self.inversion: Inversion | None = None
        self.error: InputError | None = None
        self.solvers: dict[str, Mapping[Solver, QFit | None]] = {}
        self._trials: dict[str, Sequence[SpreadingTrial]] = {}
        self._remembered: dict[str, tuple[tuple[object, ...], Any]] = {}
        self._settled: InversionSettings | None = None
        self.upload: Upload[SpectraReport] = Upload(session, "spectra", read_spectra_steps, self._table_accepted)

    def _table_accepted(self) -> None:
        self.use(TABLE)
        self._kept.reset()
        self.view.reset()
        self.source_inputs["unit"] = ""

    @property
    def sources(self) -> list[str]:
        """Those that there is something in."""
        held = {TABLE: self.upload.files, RECORDS: self.session.shared(Records).files}
        return [name for name, files in held.items() if files] + [SIMULATED] * (self.choice["source"] == SIMULATED)

    @property
    def source(self) -> str:
        return self.choice["source"] if self.choice["source"] in self.sources else next(iter(self.sources), TABLE)

    def use(self, source: str) -> None:
        self.choice["source"], self.choice["records"] = source, self._records_held

    @property
    def _records_held(self) -> str:
        records = self.session.shared(Records)
        return f"{len(records.files)}:{records.size}" if records.files else ""

    @property
    def chain(self) -> "Chain | None":
        if self.source == TABLE:
            return None
        from quakemag_web.pages.inversion.chain import Chain, ExampleChain

        return self.session.shared(ExampleChain if self.source == SIMULATED else Chain)

    @property
    def local(self) -> "LocalMagnitudes | None":
        chain = self.chain
        return chain.local if chain and self.made else None

    def follow(self) -> None:
        """Take up the newest data: records that were added here or on another page, or spectra that are now ready."""
        if self._records_held != self.choice["records"]:
            self.use(RECORDS if self._records_held else self.source)
        chain, report = self.chain, self.upload.result
        self.made = chain.made if chain else None
        given = self.made if chain else report
        spectra = given.spectra if given else None
        if spectra is self.spectra:
            return
        self.spectra, self.names, self._remembered = spectra, {}, {}
        self.inversion = self.error = self._settled = None
        self.session.tasks.pop(self, None)
        if spectra is not None:
            pairs = [*zip(spectra.event, spectra.station, strict=True), *(self.made.by_name if self.made else ())]
            for event, station in dict.fromkeys(pairs):
                self.names.setdefault(event, []).append(station)
            self.start()

    @property
    def chosen(self) -> tuple[str, str]:
        """The event and station of the spectrum in view."""
        event, station = self.view["spectrum_event"], self.view["spectrum_station"]
        event = event if event in self.names else next(iter(self.names))
        return event, station if station in self.names[event] else self.names[event][0]

    def open(self, event: str, station: str) -> None:
        self.view["spectrum_event"] = self.view["event"] = event
        self.view["spectrum_station"] = self.view["station"] = station

    def open_named(self, name: str) -> None:
        self.open(*split_name(name))

    def open_event(self, event: str) -> None:
        self.open(event, self.chosen[1])

    def open_station(self, station: str) -> None:
        events = (self.chosen[0], *self.names)
        self.open(next((event for event in events if station in self.names[event]), events[0]), station)

    @property
    def _kept(self) -> Inputs:
        return self.session.inputs(_GROUPS[self.source], {"left_out": "[]"})

    @property
    def left_out(self) -> frozenset[tuple[str, str]]:
        try:
            return frozenset((str(event), str(station)) for event, station in json.loads(self._kept["left_out"]))
        except (ValueError, TypeError, RecursionError):
            return frozenset()

    def leave_out(self, spectra: frozenset[tuple[str, str]]) -> None:
        """These, and no others."""
        self._kept["left_out"] = json.dumps(sorted(spectra))
        self.start()

    def _settings(self) -> InversionSettings | None:
        if (settings := self.form.read()) is None:
            return None
        motion = settings.motion if self.source == TABLE else None
        return replace(settings, rules=replace(settings.rules, left_out=self.left_out), motion=motion)

    @property
    def is_current(self) -> bool:
        """Whether the result or error is for the settings as they stand."""
        settings = self._settings()
        return settings is not None and settings == self._settled

    def fitted_sources(self, result: RegionResult) -> tuple[Sources | None, InputError | None]:
        inputs = self.source_inputs
        try:
            settings = SourceSettings(
                density_kg_m3=parse_number(inputs["density"], Setup.density, field="density"),
                radiation=parse_number(inputs["radiation"], Setup.radiation, field="radiation"),
                unit=(inputs["unit"] or None) if self.source == TABLE else "m",
            )
        except InputError as error:
            return None, error
        return self.remembered("sources", (result, settings), lambda: fit_sources(result, settings)), None

    def against_q(
        self, local: "LocalMagnitudes", inversion: Inversion, result: RegionResult
    ) -> "PathComparison | None":
        if (made := self.made) is None:
            return None
        return self.remembered("paths", (local, result), lambda: local.against_q(result, inversion.settings, made))

    def remembered(self, name: str, basis: tuple[object, ...], work_out: Callable[[], T]) -> T:
        """Worked out again only when its basis changes, since every tap renders the whole page."""
        if name not in self._remembered or self._remembered[name][0] != basis:
            self._remembered[name] = basis, work_out()
        found: T = self._remembered[name][1]
        return found

    def start(self) -> None:
        settings = self._settings()
        if self.spectra is None and self.source == TABLE:
            self.upload.read_again()
        if self.spectra is None or settings is None:
            return

        def done(inversion: Inversion) -> None:
            self.inversion, self.error, self._settled = inversion, None, settings
            self.solvers, self._trials = {}, {}

        def failed(error: InputError) -> None:
            self.inversion, self.error, self._settled = None, error, settings

        steps = invert_steps(self.spectra, settings)
        self.session.run(Invert.inverting, steps, done=done, failed=failed, key=self)

    def region(self, inversion: Inversion) -> str:
        return self.view["region"] if self.view["region"] in inversion.regions else ALL

    def trials(self, inversion: Inversion, region: str) -> Sequence[SpreadingTrial]:
        if region not in self._trials:
            self._trials[region] = vary_spreading(inversion.regions[region], inversion.settings)
        return self._trials[region]

    def compare(self, inversion: Inversion, then: Callable[[], None] = lambda: None) -> None:
        """Run the other solvers on each region."""

        def steps() -> Steps[None]:
            for index, (name, result) in enumerate(inversion.regions.items()):
                if name not in self.solvers:
                    start, end = (done / len(inversion.regions) for done in (index, index + 1))
                    self.solvers[name] = yield from portion(compare_solvers(result, inversion.settings), start, end)

        def failed(error: InputError) -> None:
            self.error = error

        self.session.run(Invert.comparing, steps(), done=lambda _: then(), failed=failed, key=self)

    @property
    def simulation_notes(self) -> list[Message]:
        if chain := self.chain:
            return list(chain.notes)
        q0, eta = zip(*((model.q0, model.eta) for model in YUNNAN_MODELS.values()), strict=True)
        return [Invert.truth(q0=q0, eta=eta) for name, _ in self.upload.files if name == EXAMPLE]
