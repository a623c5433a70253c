"""The measurement of the records as the options and the user's edits now have it, and which reading is in view."""

import json
from dataclasses import replace
from functools import cached_property

from quakemag.messages import InputError
from quakemag.numbers import parse_number
from quakemag.reports.waveforms.charts import Outlines, outline_steps, section_rows
from quakemag.steps import Steps, portion
from quakemag.waveforms.edits import Edit, from_plain, to_plain
from quakemag.waveforms.io.archive import Archive, read_archive
from quakemag.waveforms.measure import measure_steps
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow
from quakemag.waveforms.settings import MeasureSettings
from quakemag.waveforms.views import TraceView
from quakemag_web.state.records import NAME, Records
from quakemag_web.state.session import Session
from quakemag_web.translations.waveforms import WaveformOptions, Waveforms

OPTIONS = {"scale": "", "province": "", "vertical": "", "use_picks": "1", "min_snr": "2", "crust_km": "35"}
IN_SECTION = 16
"""So many traces are drawn at a time."""


class MeasurementState:
    """``session.shared(Bench)``, for the user's own records."""

    simulated = False
    _group = f"{NAME}-readings"

    def __init__(self, session: Session) -> None:
        self.session = session
        self.options = session.inputs("waveforms", OPTIONS)
        self.kept = session.inputs(self._group, {"edits": "{}", "reading": ""})
        self.outlines: Outlines = {}
        self.error: InputError | None = None
        self._measurements: Measurements | None = None
        self._asked: tuple[object, ...] | None = None
        self._finished = False
        self._view: TraceView | None = None

    @property
    def archive(self) -> Archive | None:
        return self.session.shared(Records).archive

    @property
    def measurements(self) -> Measurements | None:
        """Starts measuring if anything has changed. Meanwhile it gives the last result or error for the same files."""
        archive, asked = self.archive, (*self._state, *(self.options[name] for name in OPTIONS))
        if asked != self._asked:
            if self._asked is None or self._asked[0] is not archive:
                self._measurements, self._view, self.outlines, self.error = None, None, {}, None
            self._asked, self._finished = asked, archive is None
            self.session.tasks.pop(self, None)
            if archive:
                self.session.run(
                    Waveforms.measuring, self._steps(archive), done=self._done, failed=self._fail, key=self
                )
        return None if self.is_cancelled else self._measurements

    @property
    def is_cancelled(self) -> bool:
        return not self._finished and self not in self.session.tasks

    def measure_again(self) -> None:
        self._asked = (self.archive,)

    def chosen(self, measurements: Measurements) -> MeasuredRow:
        """The reading in view. If it has gone with its scale, another of its channel, or else the first in use."""
        key, rows = self.kept["reading"], measurements.rows
        try:
            return measurements.row(key)
        except InputError:
            same = (row for row in rows if row.key.rpartition(" ")[0] == key.rpartition(" ")[0])
            return next(same, None) or first_used([row for row in rows if row.event == rows[0].event])

    def choose(self, key: str) -> None:
        self.kept["reading"] = key

    def section(self, measurements: Measurements, row: MeasuredRow) -> tuple[list[MeasuredRow], int]:
        """The readings of that row's event and type, and where among them the drawn ones start."""
        rows = section_rows(measurements, row.event, row.scale.magnitude_type)
        return rows, rows.index(row) // IN_SECTION * IN_SECTION

    def view(self, measurements: Measurements, archive: Archive, row: MeasuredRow) -> TraceView:
        """The samples are kept for as long as the same stretch of the same channel is in view."""
        last = self._view.row if self._view else None
        if self._view and last and (last.key, last.window_s, last.swing) == (row.key, row.window_s, row.swing):
            self._view = self._view if last is row else replace(self._view, row=row)
        else:
            self._view = measurements.view(archive, row.key)
        return self._view

    def edit(self, key: str, edit: Edit) -> None:
        """Raises ``InputError``, and changes nothing, if the edit leaves no reading."""
        if self._measurements and (archive := self.archive):
            self.choose(self.chosen(self._measurements).key)  # Or a tick could change which is the first in use.
            self._measurements = self._measurements.edited(archive, key, edit)
            self.kept["edits"] = json.dumps(to_plain(self._measurements.edits))
            if not self._finished:
                self.measure_again()

    def undo_all(self) -> None:
        self.kept["edits"] = "{}"
        self.measure_again()

    @property
    def _state(self) -> tuple[object, ...]:
        return self.session.shared(Records).state

    def _typed(self) -> MeasureSettings:
        return self.session.shared(Records).settings()

    def _steps(self, archive: Archive) -> Steps[tuple[Measurements, Outlines]]:
        options = self.options
        settings = replace(
            self._typed(),
            scales=[options["scale"]] if options["scale"] else [],
            province=options["province"],
            vertical=bool(options["vertical"]),
            use_picks=bool(options["use_picks"]),
            min_snr=parse_number(options["min_snr"], WaveformOptions.min_snr, field="min_snr"),
            crust_km=parse_number(options["crust_km"], WaveformOptions.crust_km, field="crust_km"),
        )
        outlines: Outlines = {}
        measurements = yield from portion(measure_steps(archive, settings, self._edits()), 0, 0.85)
        if measurements.rows:
            rows, first = self.section(measurements, self.chosen(measurements))
            drawing = outline_steps(measurements, archive, rows[first : first + IN_SECTION], outlines)
            yield from portion(drawing, 0.85, 1)
        return measurements, outlines

    def _edits(self) -> dict[str, Edit]:
        try:
            return from_plain(json.loads(self.kept["edits"]))
        except (ValueError, RecursionError):
            return {}

    def _done(self, result: tuple[Measurements, Outlines]) -> None:
        (self._measurements, self.outlines), self._view, self.error, self._finished = result, None, None, True

    def _fail(self, error: InputError) -> None:
        self._measurements, self.error, self._finished = None, error, True


class ExampleMeasurementState(MeasurementState):
    simulated = True
    _group = "waveforms-example"

    @cached_property
    def archive(self) -> Archive:
        from quakemag.waveforms.examples import example_files

        return read_archive(*example_files())

    @property
    def _state(self) -> tuple[object, ...]:
        return (self.archive,)

    def _typed(self) -> MeasureSettings:
        return MeasureSettings()


def first_used(rows: list[MeasuredRow]) -> MeasuredRow:
    return next((row for row in rows if row.used), rows[0])
