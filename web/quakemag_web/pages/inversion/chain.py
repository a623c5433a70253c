"""Spectra and local magnitudes from records, the user's or simulated. It is loaded only when there are some."""

from dataclasses import replace

from quakemag.messages import InputError, Message
from quakemag.numbers import parse_number
from quakemag.steps import Steps, portion
from quakemag.waveforms.io.archive import Archive, open_archive
from quakemag.waveforms.measure import measure_steps
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.spectra import Record, RecordSpectra, SpectraSettings, make_spectra_steps
from quakemag.waveforms.spectra.ml_comparison import LocalMagnitudes
from quakemag.waveforms.spectra.views import RecordView, view_record
from quakemag_web.state.derived import Job, derive, derive_as
from quakemag_web.state.records import Records, typed_settings
from quakemag_web.state.session import Session
from quakemag_web.translations.inversion import FromRecords

OPTIONS = {"piece_s": "5.12", "energy_share": "90", "crust_km": "35"}


class Chain:
    """The way from the user's records to spectra, which is shared as ``session.shared(Chain)``."""

    notes: tuple[Message, ...] = ()

    def __init__(self, session: Session) -> None:
        self.session = session
        self.options = session.inputs("spectra-options", OPTIONS)
        self.job = Job(session, FromRecords.making, self._make, keeps_latest=True)

    @property
    def archive(self) -> Archive | None:
        return self.session.shared(Records).archive

    def follow(self) -> RecordSpectra | None:
        """Start making spectra if an input has changed. Until that ends, return the last for the same files."""
        source, typed = self._given
        if source is None:
            self.job.forget()
        else:
            self.job.follow(source, typed, [self.options[name] for name in OPTIONS])
        return None if self.job.is_stopped else self.job.latest

    @property
    def measurements(self) -> Measurements | None:
        """The measurements of the waveforms page, with its scale and the user's edits."""
        from quakemag_web.pages.waveforms.state import MeasurementState

        return self.session.shared(MeasurementState).measurements

    @property
    def local(self) -> LocalMagnitudes | None:
        if (measurements := self.measurements) is None:
            return None
        return derive(self.session, LocalMagnitudes.of, measurements)

    def view(self, made: RecordSpectra, record: Record) -> RecordView | None:
        if (archive := self.archive) is None:
            return None
        inputs = made, record.event, record.sensor
        try:
            return derive_as(self.session, view_record, inputs, lambda: view_record(made, archive, record))
        except InputError:
            return None

    @property
    def _given(self) -> tuple[object, dict[str, str]]:
        """What the spectra are made from, and what the user has typed about it."""
        return self.archive, self.session.shared(Records).typed

    def _make(self, _: object, typed: dict[str, str], options: list[str]) -> Steps[RecordSpectra]:
        assert self.archive is not None
        return (yield from make_spectra_steps(self.archive, _settings(typed, options)))


class ExampleChain(Chain):
    def __init__(self, session: Session) -> None:
        from quakemag.waveforms.spectra.examples import EXAMPLE_Q, EXAMPLE_STRESS_DROP_MPA, SimulatedNetwork

        super().__init__(session)
        self.network = SimulatedNetwork()
        self.notes = (FromRecords.truth(q0=EXAMPLE_Q.q0, eta=EXAMPLE_Q.eta, stress=EXAMPLE_STRESS_DROP_MPA),)
        self._archive: Archive | None = None
        self._measurements: Measurements | None = None

    @property
    def archive(self) -> Archive | None:
        return self._archive

    @property
    def measurements(self) -> Measurements | None:
        return self._measurements

    @property
    def _given(self) -> tuple[object, dict[str, str]]:
        return self.network, {}

    def _make(self, _: object, typed: dict[str, str], options: list[str]) -> Steps[RecordSpectra]:
        settings = _settings(typed, options)
        if self._archive is None:
            files = []
            for file in self.network.files():
                files.append(file)
                yield 0.25 * len(files) / (self.network.event_count + 2)
            archive = yield from portion(open_archive(files), 0.25, 0.3)
            self._measurements = yield from portion(measure_steps(archive), 0.3, 0.65)
            self._archive = archive
        return (yield from portion(make_spectra_steps(self._archive, settings), 0.65, 1))


def _settings(typed: dict[str, str], options: list[str]) -> SpectraSettings:
    matching = typed_settings(typed)
    piece_s, percent, crust_km = (
        parse_number(text, getattr(FromRecords, name), field=name) for name, text in zip(OPTIONS, options, strict=True)
    )
    return SpectraSettings(piece_s=piece_s, energy_share=percent / 100, matching=replace(matching, crust_km=crust_km))
