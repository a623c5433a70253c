"""Spectra and local magnitudes from records, the user's or simulated. It is loaded only when there are some."""

from dataclasses import replace

from quakemag.messages import InputError, Message
from quakemag.numbers import parse_number
from quakemag.steps import Steps, portion
from quakemag.waveforms.io.archive import Archive, open_archive
from quakemag.waveforms.measure import measure_steps
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.settings import MeasureSettings
from quakemag.waveforms.spectra import Record, RecordSpectra, SpectraSettings, make_spectra_steps
from quakemag.waveforms.spectra.ml_comparison import LocalMagnitudes
from quakemag.waveforms.spectra.views import RecordView, view_record
from quakemag_web.state.records import Records
from quakemag_web.state.session import Session
from quakemag_web.translations.inversion import FromRecords

OPTIONS = {"piece_s": "5.12", "energy_share": "90", "crust_km": "35"}


class Chain:
    """``session.shared(Chain)``. Asking for a result starts the work if anything has changed."""

    notes: tuple[Message, ...] = ()

    def __init__(self, session: Session) -> None:
        self.session = session
        self.options = session.inputs("spectra-options", OPTIONS)
        self.error: InputError | None = None
        self._made: RecordSpectra | None = None
        self._asked: tuple[object, ...] | None = None
        self._finished = False
        self._view: tuple[object, RecordView | None] | None = None
        self._local: tuple[Measurements, LocalMagnitudes | None] | None = None

    @property
    def archive(self) -> Archive | None:
        return self.session.shared(Records).archive

    @property
    def made(self) -> RecordSpectra | None:
        """While an option is changed, the last result for the same files."""
        asked = (*self._state, *(self.options[name] for name in OPTIONS))
        if asked != self._asked:
            if self._asked is None or self._asked[0] is not asked[0]:
                self._made = None
            self._asked, self._finished, self.error = asked, asked[0] is None, None
            self.session.tasks.pop(self, None)
            if not self._finished:
                self.session.run(FromRecords.making, self._steps(), done=self._done, failed=self._failed, key=self)
        return None if self.is_cancelled else self._made

    @property
    def is_cancelled(self) -> bool:
        return not self._finished and self not in self.session.tasks

    def start_again(self) -> None:
        self._asked = None

    @property
    def measurements(self) -> Measurements | None:
        """Those of the waveforms page, with its scale and the user's edits."""
        from quakemag_web.pages.waveforms.state import MeasurementState

        return self.session.shared(MeasurementState).measurements

    @property
    def local(self) -> LocalMagnitudes | None:
        if (measurements := self.measurements) is None:
            return None
        if self._local is None or self._local[0] is not measurements:
            self._local = measurements, LocalMagnitudes.of(measurements)
        return self._local[1]

    def view(self, made: RecordSpectra, record: Record) -> RecordView | None:
        key = made, record.event, record.sensor
        if self._view is None or self._view[0] != key:
            try:
                self._view = key, view_record(made, archive, record) if (archive := self.archive) else None
            except InputError:
                self._view = key, None
        return self._view[1]

    @property
    def _state(self) -> tuple[object, ...]:
        return self.session.shared(Records).state

    def _steps(self) -> Steps[RecordSpectra]:
        archive = self.archive
        assert archive is not None
        return (yield from make_spectra_steps(archive, self._settings(self.session.shared(Records).settings())))

    def _settings(self, typed: MeasureSettings) -> SpectraSettings:
        piece_s, percent, crust_km = (
            parse_number(self.options[name], getattr(FromRecords, name), field=name) for name in OPTIONS
        )
        return SpectraSettings(piece_s=piece_s, energy_share=percent / 100, matching=replace(typed, crust_km=crust_km))

    def _done(self, made: RecordSpectra) -> None:
        self._made, self._finished = made, True

    def _failed(self, error: InputError) -> None:
        self._made, self.error, self._finished = None, error, True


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
    def _state(self) -> tuple[object, ...]:
        return (self.network,)

    def _steps(self) -> Steps[RecordSpectra]:
        settings = self._settings(MeasureSettings())
        if self._archive is None:
            files = []
            for file in self.network.files():
                files.append(file)
                yield 0.25 * len(files) / (self.network.event_count + 2)
            archive = yield from portion(open_archive(files), 0.25, 0.3)
            self._measurements = yield from portion(measure_steps(archive), 0.3, 0.65)
            self._archive = archive
        return (yield from portion(make_spectra_steps(self._archive, settings), 0.65, 1))
