"""The measurement of the records as the options and the user's edits now have it, and which reading is in view."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from quakemag.messages import InputError
from quakemag.numbers import parse_number
from quakemag.reports.waveforms.charts import Outlines, outline_steps, section_rows
from quakemag.steps import Steps, portion
from quakemag.waveforms.association import match_events
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.io.archive import Archive, read_archive
from quakemag.waveforms.measure import measure_steps
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow
from quakemag.waveforms.saved_edits import EventAnchor, SavedEdit, follow_origins, read_edits, split_key, write_edits
from quakemag.waveforms.settings import MeasureSettings
from quakemag.waveforms.views import TraceView
from quakemag_web.state.derived import Job, derive, derive_as
from quakemag_web.state.record_inputs import MEASURE_OPTIONS, READINGS
from quakemag_web.state.record_sets import Span
from quakemag_web.state.records import NAME, Records, typed_settings
from quakemag_web.state.session import Session
from quakemag_web.translations.waveforms import WaveformOptions, Waveforms

NUMBER_OPTIONS = ("min_snr", "crust_km", "wood_anderson_gain", "wood_anderson_damping")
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
        self.options = session.inputs("waveforms", MEASURE_OPTIONS)
        self.kept = session.inputs(self._group, READINGS)
        self.job = Job(session, Waveforms.measuring, self._measure, keeps_latest=True)

    @property
    def archive(self) -> Archive | None:
        return self.session.shared(Records).archive

    @property
    def measurements(self) -> Measurements | None:
        """The result for the present inputs, or ``None`` until there is one. It starts measuring if they are new."""
        if (archive := self.archive) is None:
            self.job.forget()
            return None
        options = {name: self.options[name] for name in MEASURE_OPTIONS}
        self.job.follow(archive, self._typed, options, self.kept["edits"])
        return self.job.value.measurements if self.job.value else None

    @property
    def outdated(self) -> Measurements | None:
        """While the same files are measured again, the last result. It only holds the page's shape meanwhile."""
        return self.job.latest.measurements if self.job.latest and self.job.is_running else None

    @property
    def outlines(self) -> Outlines:
        return self.job.latest.outlines if self.job.latest else {}

    @property
    def added_spans(self) -> list[Span]:
        """When the waveforms lie that were added for another event, until the user turns to a reading."""
        return [] if self.kept["reading"] else self.session.shared(Records).added_spans

    def rows_added(self, measurements: Measurements) -> list[MeasuredRow]:
        """The readings whose windows reach into ``added_spans``."""
        spans = self.added_spans

        def is_added(row: MeasuredRow) -> bool:
            start_s, end_s = (measurements.origins[row.event].time_s + time_s for time_s in row.window_s)
            return any(start_s <= last_s and first_s <= end_s for first_s, last_s in spans)

        return list(filter(is_added, measurements.rows)) if spans else []

    def hides(self, measurements: Measurements) -> bool:
        """Whether every reading is of earlier events, which must not pass for that of the waveforms added last."""
        return bool(measurements.rows and self.added_spans and not self.rows_added(measurements))

    def chosen(self, measurements: Measurements) -> MeasuredRow:
        """The reading in view. It follows a corrected origin, and its channel to another scale.

        Until one is chosen, it is the first in use of the event that was added last, or else of the first event.
        """
        try:
            return measurements.row(self.kept["reading"])
        except InputError:
            name, channel, scale = split_key(self.kept["reading"])
        try:
            origin = EventAnchor(name, float(self.kept["reading_origin_s"] or "nan")).find(measurements.origins)
        except ValueError:
            origin = None
        rows = [row for row in measurements.rows if measurements.origins[row.event] is origin]
        if same := [row for row in rows if str(row.id) == channel]:
            return next((row for row in same if row.scale.id == scale), same[0])
        rows = rows or self.rows_added(measurements) or list(measurements.rows)
        return first_used([row for row in rows if row.event == rows[0].event])

    def choose(self, key: str) -> None:
        origins = self.job.latest.measurements.origins if self.job.latest else ()
        times_s = [str(origin.time_s) for origin in origins if origin.name == split_key(key)[0]]
        self.kept["reading"], self.kept["reading_origin_s"] = key, times_s[0] if times_s else ""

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
        measured = self.job.value
        if measured and (archive := self.archive):
            before = measured.measurements
            after = before.edited(archive, key, edit)
            self.choose(self.chosen(before).key)  # Or a tick could change which is the first in use.
            measured.measurements = after
            self._keep_edits(after, self.unapplied_edits(before))

    def applied_edits(self, measurements: Measurements) -> int:
        """The number of readings that have an edit."""
        return sum(row.edit != Edit() for row in measurements.rows)

    def unapplied_edits(self, measurements: Measurements) -> list[SavedEdit]:
        """The saved edits whose reading is not measured now. They apply again if it comes back."""
        saved = read_edits(self.kept["edits"])
        moved = follow_origins(saved, measurements.origins)
        edited = {row.key for row in measurements.rows if row.edit != Edit()} if saved else set()
        return [each for each in saved if each not in moved or moved[each].key not in edited]

    def discard(self, edits: Collection[SavedEdit]) -> None:
        keys = {each.key for each in edits}
        with self.session.undoable(Waveforms.the_edits):
            self.kept["edits"] = write_edits([each for each in read_edits(self.kept["edits"]) if each.key not in keys])

    def undo_all(self) -> None:
        with self.session.undoable(Waveforms.the_edits):
            self.kept["edits"] = "{}"

    def _keep_edits(self, measurements: Measurements, unapplied: list[SavedEdit]) -> None:
        """Save the edits that the current result has, each with its origin's time. Nothing needs measuring again."""
        origins = measurements.origins
        applied = [
            SavedEdit.of(row.key, row.edit, EventAnchor.of(origins[row.event], origins))
            for row in measurements.rows
            if row.edit != Edit()
        ]
        self.kept["edits"] = write_edits([*unapplied, *applied])
        if inputs := self.job.inputs:
            self.job.inputs = (*inputs[:-1], self.kept["edits"])

    @property
    def _typed(self) -> dict[str, str]:
        return self.session.shared(Records).typed

    def _measure(
        self, archive: Archive, typed: dict[str, str], options: dict[str, str], edits_text: str
    ) -> Steps[_Measured]:
        settings, saved = _settings(typed, options), read_edits(edits_text)
        origins = match_events(archive, settings)[0] if saved else []
        edits = {moved.key: moved.edit for moved in follow_origins(saved, origins).values()}
        outlines: Outlines = {}
        measurements = yield from portion(measure_steps(archive, settings, edits), 0, 0.85)
        if any(math.isnan(each.event.time_s) and each.key in edits for each in saved):
            # An earlier release saved them without their origin's time, which they need to follow a correction.
            self._keep_edits(measurements, self.unapplied_edits(measurements))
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
    def added_spans(self) -> list[Span]:
        return []

    @property
    def _typed(self) -> dict[str, str]:
        return {}


def _settings(typed: dict[str, str], options: dict[str, str]) -> MeasureSettings:
    numbers = {
        name: parse_number(options[name], getattr(WaveformOptions, name), field=name)
        for name in NUMBER_OPTIONS
        if options[name].strip() or MEASURE_OPTIONS[name]
    }
    return replace(
        typed_settings(typed),
        scales=[options["scale"]] if options["scale"] else [],
        province=options["province"],
        vertical=bool(options["vertical"]),
        use_picks=bool(options["use_picks"]),
        **numbers,  # type: ignore[arg-type]
    )


def first_used(rows: list[MeasuredRow]) -> MeasuredRow:
    return next((row for row in rows if row.used), rows[0])
