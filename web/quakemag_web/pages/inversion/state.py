"""The spectra in use and their inversion, which starts again whenever they or the settings change."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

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
from quakemag.messages import InputError, Message
from quakemag.numbers import parse_number
from quakemag.regions import ALL
from quakemag.reports.attenuation.charts import split_name
from quakemag.steps import Steps, portion
from quakemag_web.pages.inversion.left_out import ExcludedSpectrum, Name, follow_left_out, write_left_out
from quakemag_web.pages.inversion.settings import SettingsForm
from quakemag_web.state.derived import Job, derive
from quakemag_web.state.records import NAME, LazyFile, Records
from quakemag_web.state.session import ChosenFile, Inputs, Session
from quakemag_web.state.upload import Upload
from quakemag_web.translations.inversion import Invert, Limiting, Setup
from quakemag_web.translations.upload import Uploading

if TYPE_CHECKING:
    from quakemag.waveforms import Origin
    from quakemag.waveforms.spectra import RecordSpectra
    from quakemag.waveforms.spectra.ml_comparison import LocalMagnitudes, PathComparison
    from quakemag_web.pages.inversion.chain import Chain

EXAMPLE = "simulated-spectra.csv"
TABLE, RECORDS, SIMULATED = "table", "records", "simulated"
_GROUPS = {TABLE: "inversion-table", RECORDS: f"{NAME}-spectra", SIMULATED: "inversion-simulated"}
"""Where each source keeps the spectra that were left out of it."""
_Fits = dict[str, Mapping[Solver, QFit | None]]
_CONSTANTS = {"unit": "", "density": f"{SourceSettings.density_kg_m3:g}", "radiation": f"{SourceSettings.radiation:g}"}


class InversionState:
    """What the inversion page shows. ``follow`` brings it up to date, and is called before each rendering."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.view = session.inputs("inversion-view", {"region": ALL})
        self.choice = session.inputs("inversion-source", {"source": TABLE, "records": ""})
        self.source_inputs = session.inputs("inversion-sources", _CONSTANTS)
        self.form = SettingsForm(session)
        self.spectra: Spectra | None = None
        self.made: RecordSpectra | None = None
        self._inverting = Job(session, Invert.inverting, invert_steps, keeps_latest=True)
        self._comparing = Job(session, Invert.comparing, _compare_solvers)
        self.upload: Upload[SpectraReport] = Upload(
            session, "spectra", read_spectra_steps, self._table_accepted, belonging=(_GROUPS[TABLE], "inversion-view")
        )

    def choose(self, files: Sequence[ChosenFile]) -> None:
        """Open tables of spectra. Waveforms or responses among the files send them all to the records."""

        def deliver(are_records: bool) -> None:
            (self.session.shared(Records).choose if are_records else self.upload.choose)(files)

        self.session.run(Uploading.reading, _are_records(files), done=deliver, key=self)

    def _table_accepted(self) -> None:
        self.use(TABLE)
        self._kept.reset()
        self.view.reset()
        self.source_inputs["unit"] = ""
        self.form.lift("motion")

    @property
    def sources(self) -> list[str]:
        """The sources of spectra that hold any data."""
        held = {TABLE: self.upload.files, RECORDS: self.session.shared(Records).files}
        names = [name for name, files in held.items() if files]
        return [*names, SIMULATED] if self.choice["source"] == SIMULATED else names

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
        """Take up records that were added on any page, and start inverting if the spectra or settings are new."""
        if self._records_held != self.choice["records"]:
            self.use(RECORDS if self._records_held else self.source)
            self.view.reset()
        chain, report = self.chain, self.upload.result
        self.made = chain.follow() if chain else None
        given = self.made if chain else report
        self.spectra = given.spectra if given else None
        if self.made and any(name and not choice.when for choice, name in self._choices.items()):
            self.leave_out(self.left_out)  # Earlier releases saved only names, which a corrected origin would change.
        if self.spectra is None:
            self._inverting.forget()
        elif settings := self.settings():
            if self._inverting.prepare(self.spectra, settings):
                self.start()
        else:
            self._comparing.cancel()
            if self._inverting.inputs and self._inverting.inputs[0] is not self.spectra:
                self._inverting.forget()

    @property
    def inversion(self) -> Inversion | None:
        """The result if ``is_current``. While another is computed, the last one holds its place on the page."""
        return self._inverting.latest if self.is_current or self.is_running else None

    @property
    def error(self) -> InputError | None:
        return self._inverting.latest_error or self._comparing.error

    @property
    def solvers(self) -> _Fits:
        """Each solver's fit by region, once ``compare`` has run for the inversion."""
        return self._comparing.value or {}

    @property
    def names(self) -> dict[str, list[str]]:
        """Each event's stations, including those whose records gave no spectrum."""
        return derive(self.session, _stations_by_event, self.spectra, self.made) if self.spectra else {}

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
    def _origins(self) -> Sequence["Origin"]:
        return self.made.origins if self.made else ()

    @property
    def _choices(self) -> dict[ExcludedSpectrum, Name | None]:
        return derive(self.session, follow_left_out, self._kept["left_out"], self.names, self._origins)

    @property
    def left_out(self) -> frozenset[Name]:
        """The event and station of each of the present spectra that the user has left out."""
        return frozenset(name for name in self._choices.values() if name)

    @property
    def lapsed(self) -> list[ExcludedSpectrum]:
        """The choices whose spectra the data no longer have. They apply again if those come back."""
        return [choice for choice, name in self._choices.items() if name is None]

    def leave_out(self, spectra: frozenset[Name]) -> None:
        """Leave out these of the present spectra, and put the others back."""
        self._keep_left_out(spectra, self.lapsed)

    def forget_lapsed(self) -> None:
        with self.session.undoable(Limiting.the_left_out):
            self._keep_left_out(self.left_out, [])

    def _keep_left_out(self, spectra: frozenset[Name], lapsed: Sequence[ExcludedSpectrum]) -> None:
        self._kept["left_out"] = write_left_out(
            [*lapsed, *(ExcludedSpectrum.of(name, self._origins) for name in spectra)]
        )

    def settings(self) -> InversionSettings | None:
        """The form's, with the spectra that are left out. ``None`` while a field is refused."""
        if (settings := self.form.read()) is None:
            return None
        motion = settings.motion if self.source == TABLE else None
        return replace(settings, rules=replace(settings.rules, left_out=self.left_out), motion=motion)

    @property
    def is_current(self) -> bool:
        """Whether the result or error is for the data and settings as they stand."""
        return self.settings() is not None and self._inverting.is_current and self.has_current_spectra

    @property
    def has_current_spectra(self) -> bool:
        """False while the files are read again, or their spectra are made again."""
        if (chain := self.chain) is None:
            return self.upload not in self.session.tasks
        return chain.job.is_current and not (self.source == RECORDS and self.session.shared(Records).is_reading)

    @property
    def is_running(self) -> bool:
        """Whether a result for the present data and settings is on its way."""
        return self.settings() is not None and (self._inverting.is_running or not self.has_current_spectra)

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
        return derive(self.session, fit_sources, result, settings), None

    def against_q(
        self, local: "LocalMagnitudes", inversion: Inversion, result: RegionResult
    ) -> "PathComparison | None":
        if (made := self.made) is None:
            return None
        return derive(self.session, type(local).against_q, local, result, inversion.settings, made)

    def start(self) -> None:
        """Run the inversion, or first read the table again if its reading was cancelled."""
        self._comparing.cancel()
        if self.spectra is None:
            self.upload.read_again()
        else:
            self._inverting.start()

    def region(self, inversion: Inversion) -> str:
        return self.view["region"] if self.view["region"] in inversion.regions else ALL

    def trials(self, inversion: Inversion, region: str) -> Sequence[SpreadingTrial]:
        return derive(self.session, vary_spreading, inversion.regions[region], inversion.settings)

    def compare(self, inversion: Inversion, then: Callable[[], None] = lambda: None) -> None:
        """Run the other solvers on each region of the inversion that is shown, and call ``then``."""
        self._comparing.prepare(inversion)
        if self._comparing.value:
            then()
        else:
            self._comparing.start(then)

    @property
    def simulation_notes(self) -> list[Message]:
        if chain := self.chain:
            return list(chain.notes)
        q0, eta = zip(*((model.q0, model.eta) for model in YUNNAN_MODELS.values()), strict=True)
        return [Invert.truth(q0=q0, eta=eta) for name, _ in self.upload.files if name == EXAMPLE]


def _are_records(files: Sequence[ChosenFile]) -> Steps[bool]:
    from quakemag_web.drops.kinds import Kind, kind_of

    ahead: dict[tuple[ChosenFile, int], bytes] = {}
    with suppress(OSError):  # The table's reader names a file that cannot be read.
        for index, file in enumerate(files):
            steps = kind_of(file.name, LazyFile(file, ahead))
            kind = yield from portion(steps, index / len(files), (index + 1) / len(files))
            if kind in (Kind.RECORDS, Kind.RESPONSES):
                return True
    return False


def _stations_by_event(spectra: Spectra, made: "RecordSpectra | None") -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    pairs = [*zip(spectra.event, spectra.station, strict=True), *(made.by_name if made else ())]
    for event, station in dict.fromkeys(pairs):
        names.setdefault(event, []).append(station)
    return names


def _compare_solvers(inversion: Inversion) -> Steps[_Fits]:
    fits: _Fits = {}
    for index, (name, result) in enumerate(inversion.regions.items()):
        start, end = (done / len(inversion.regions) for done in (index, index + 1))
        fits[name] = yield from portion(compare_solvers(result, inversion.settings), start, end)
    return fits
