"""The measurement of the records as the options and the user's edits now have it, and which reading is in view."""

import json
from dataclasses import dataclass, replace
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
from quakemag.waveforms.views import TraceView
from quakemag_web.state.derived import Job, derive, derive_as
from quakemag_web.state.records import NAME, Records, typed_settings
from quakemag_web.state.session import Session
from quakemag_web.translations.waveforms import WaveformOptions, Waveforms

OPTIONS = {"scale": "", "province": "", "vertical": "", "use_picks": "1", "min_snr": "2", "crust_km": "35"}
IN_SECTION = 16
"""The number of traces that the record section draws at a time."""


@dataclass(eq=False)
class _Measured:
    """One run of the measurement. Edits replace its ``measurements``, and drawing adds to its ``outlines``."""

    measurements: Measurements
    outlines: Outlines


class MeasurementState:
    """The measurement of the user's own records, which pages share as ``session.shared(MeasurementState)``."""

    simulated = False
    _group = f"{NAME}-readings"

    def __init__(self, session: Session) -> None:
        self.session = session
        self.options = session.inputs("waveforms", OPTIONS)
        self.kept = session.inputs(self._group, {"edits": "{}", "reading": ""})
        self.job = Job(session, Waveforms.measuring, self._measure, keeps_latest=True)

    @property
    def archive(self) -> Archive | None:
        return self.session.shared(Records).archive

    @property
    def measurements(self) -> Measurements | None:
        """Starts measuring if an input has changed. Until that ends, it gives the last result for the same files."""
        if (archive := self.archive) is None:
            self.job.forget()
            return None
        self.job.follow(archive, self._typed, {name: self.options[name] for name in OPTIONS}, self.kept["edits"])
        return self.job.latest.measurements if self.job.latest and not self.job.is_stopped else None

    @property
    def outlines(self) -> Outlines:
        return self.job.latest.outlines if self.job.latest else {}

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
        """The reading's trace. Its samples are kept for as long as the same stretch of the channel is in view."""
        inputs = self.job.latest, row.key, row.window_s, row.swing
        view = derive_as(self.session, TraceView, inputs, lambda: measurements.view(archive, row.key))
        return view if view.row is row else derive(self.session, replace, view, row=row)

    def edit(self, key: str, edit: Edit) -> None:
        """Apply an edit to one reading. Raises ``InputError``, and changes nothing, if that leaves no reading."""
        measured, inputs = self.job.latest, self.job.inputs
        if measured and inputs and (archive := self.archive):
            self.choose(self.chosen(measured.measurements).key)  # Or a tick could change which is the first in use.
            measured.measurements = measured.measurements.edited(archive, key, edit)
            self.kept["edits"] = json.dumps(to_plain(measured.measurements.edits))
            if self.job.is_current:  # The result already has the edit, so the other readings need no measuring.
                self.job.inputs = (*inputs[:-1], self.kept["edits"])

    def undo_all(self) -> None:
        self.kept["edits"] = "{}"

    @property
    def _typed(self) -> dict[str, str]:
        return self.session.shared(Records).typed

    def _measure(
        self, archive: Archive, typed: dict[str, str], options: dict[str, str], edits: str
    ) -> Steps[_Measured]:
        settings = replace(
            typed_settings(typed),
            scales=[options["scale"]] if options["scale"] else [],
            province=options["province"],
            vertical=bool(options["vertical"]),
            use_picks=bool(options["use_picks"]),
            min_snr=parse_number(options["min_snr"], WaveformOptions.min_snr, field="min_snr"),
            crust_km=parse_number(options["crust_km"], WaveformOptions.crust_km, field="crust_km"),
        )
        outlines: Outlines = {}
        measurements = yield from portion(measure_steps(archive, settings, _read_edits(edits)), 0, 0.85)
        if measurements.rows:
            rows, first = self.section(measurements, self.chosen(measurements))
            drawing = outline_steps(measurements, archive, rows[first : first + IN_SECTION], outlines)
            yield from portion(drawing, 0.85, 1)
        return _Measured(measurements, outlines)


class ExampleMeasurementState(MeasurementState):
    simulated = True
    _group = "waveforms-example"

    @cached_property
    def archive(self) -> Archive:
        from quakemag.waveforms.examples import example_files

        return read_archive(*example_files())

    @property
    def _typed(self) -> dict[str, str]:
        return {}


def _read_edits(text: str) -> dict[str, Edit]:
    try:
        return from_plain(json.loads(text))
    except (ValueError, RecursionError):
        return {}


def first_used(rows: list[MeasuredRow]) -> MeasuredRow:
    return next((row for row in rows if row.used), rows[0])
