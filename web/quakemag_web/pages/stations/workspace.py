"""The uploaded report and what is derived from it, each worked out again only when its inputs change."""

import gc
from collections.abc import Mapping
from contextlib import suppress

from quakemag.files import open_texts
from quakemag.messages import InputError, Message, Problem
from quakemag.network import (
    Check,
    Choices,
    Deviations,
    Settings,
    StationMagnitudes,
    check_report,
    deviations,
    station_magnitudes,
)
from quakemag.network.check import checkable_types
from quakemag.network.components import COMBINATIONS
from quakemag.network.discrepancies import Discrepancy
from quakemag.network.examples import simulated_csv
from quakemag.network.known_offsets import bare_units, remedy
from quakemag.network.places import locate_stations
from quakemag.questions import ReadOptions
from quakemag.readers import Report, read_steps
from quakemag.readers.geojson import read_regions
from quakemag.readers.result import Source
from quakemag.readers.table.station_list import read_station_list
from quakemag.readings import Readings, Stations
from quakemag.scales import DurationScale, Scale
from quakemag.steps import Steps
from quakemag_web.pages.stations.form import ABOUT_ONE_REPORT, DEFAULTS, SCALE_FIELDS, read_form, read_scale, use_preset
from quakemag_web.state import handed
from quakemag_web.state.choice_log import ChoiceLog
from quakemag_web.state.derived import derive, derive_as
from quakemag_web.state.following import HandedReadings, ReadingSource, SourcePage, are_other_events, readings_of
from quakemag_web.state.session import Session
from quakemag_web.state.upload import Files, Upload, at_once
from quakemag_web.translations.shell import Undoing
from quakemag_web.translations.stations import ReportSource
from quakemag_web.translations.upload import Uploading

_EXAMPLE = "simulated-yunnan.csv"
_MANY_MAGNITUDES = 300_000
_ON_OTHER_PAGES = {
    "station": ("name",),
    "event": ("id", "type", "station"),
    "corrections": ("reference", "export-network", "export-region", "export-type"),
}
"""The controls of the other pages that name things in the report, by group."""
_BELONGING = (
    "choices",
    "report-source",
    *(f"stations:{name}" for name in (*ABOUT_ONE_REPORT, "ignore_weights")),
    *(f"{group}:{name}" for group, names in _ON_OTHER_PAGES.items() for name in names),
)
"""What an Undo takes back together with the report."""


class Workspace:
    """The report, its side files and its settings, which pages share as ``session.shared(Workspace)``."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.inputs = session.inputs("stations", DEFAULTS)
        self.tables = session.inputs("tables", {})
        self.errors: dict[str, Message] = {}
        self.log = ChoiceLog(session, self.inputs, lambda: report.readings if (report := self.report) else None)
        self.no_remedy: Discrepancy | None = None
        """The discrepancy for which ``settle`` last found no unit or gain that helps."""
        self.regions = Upload(
            session, "regions-file", at_once(read_regions), self._use_own_regions, removed=self._drop_own_regions
        )
        self.station_list = Upload(session, "station-list", _read_station_list)
        self.upload: Upload[Report] = Upload(session, "report", self._read, self._take_files, belonging=_BELONGING)
        self.source = ReadingSource(session)
        self._is_form_wanted = False

    @property
    def report(self) -> Report | None:
        """The report that the pages show: that of the files, or the present readings of the page that is followed."""
        if self.source.page is None or self.source.is_lost:
            return self.upload.result
        try:
            found = self.source.readings()
        except InputError:
            return None
        if found is None:
            return None
        report = derive(self.session, _as_report, found)
        if self.upload.result is not report:
            self._clear_filters_of_other_events(report)
            self.upload.hold(_packed(found), report)
        return report

    @property
    def is_example(self) -> bool:
        return _is_example(self.upload.files)

    @property
    def is_handed_over(self) -> bool:
        """Whether the readings were made by another page, and so have no file to read in another way."""
        return _is_packed(self.upload.files)

    @property
    def is_simulated(self) -> bool:
        return self.is_example or any(handed.is_simulated(content) for _, content in self.upload.files)

    def open_example(self) -> None:
        self.upload.open([(_EXAMPLE, simulated_csv())])

    def hand_over(self, name: str, readings: Readings, *, simulated: bool = False) -> None:
        """Use a copy of some readings as the report. Under the same name again, the user's choices stay."""
        self.upload.open(_packed(HandedReadings(name, readings, simulated)))

    def follow(self, page: SourcePage, *, example: bool = False) -> None:
        """Use another page's readings as the report from now on. With ``example``, those of its simulated records.

        A copy of them is kept as the report's file, for a reload that loses waveforms which were too large to keep.
        """
        if (self.source.page, self.source.is_example) == (page, example):
            return
        found, replaced = readings_of(self.session, page, example=example), self.upload.files
        with self.upload.replacing():
            self.upload.remove()
            if found:
                self.upload.hold(_packed(found), derive(self.session, _as_report, found))
            self._start_afresh(replaced)
            self.source.choose(page, example=example)

    def show_form(self) -> None:
        """Turn to the form of the method and filters, and unfold it."""
        self.session.next_page, self._is_form_wanted = "stations", True

    def take_form_request(self) -> bool:
        """Whether ``show_form`` has been called since this last was."""
        is_wanted, self._is_form_wanted = self._is_form_wanted, False
        return is_wanted

    def _use_own_regions(self) -> None:
        self.inputs["regions"] = "own"

    def _drop_own_regions(self) -> None:
        if self.inputs["regions"] == "own":
            self.inputs.reset("regions")

    def _read(self, files: Files, options: ReadOptions) -> Steps[Report]:
        return (yield from _read_report(files, options, self.upload.by_file))

    def _take_files(self) -> None:
        self.source.choose(None)
        self._start_afresh(self.upload.replaced)

    def _start_afresh(self, replaced: Files) -> None:
        """Clear what made sense only for the ``replaced`` files. The example brings the study's settings."""
        self.no_remedy = None
        if _is_example(replaced):
            has_own_regions = self.inputs["regions"] == "own"
            self.inputs.reset()
            if has_own_regions:
                self._use_own_regions()
        self.inputs.reset(*ABOUT_ONE_REPORT)
        if self.inputs["regions"] == "column":
            self.inputs.reset("regions")
        if not set(map(_identity, replaced)) <= set(map(_identity, self.upload.files)):
            self.inputs.reset("ignore_weights")
            self.log.reset()
            self._clear_other_pages()
        self.tables.reset()
        if self.is_example:
            use_preset(self.inputs)

    def _clear_other_pages(self) -> None:
        for group, names in _ON_OTHER_PAGES.items():
            self.session.inputs(group, {}).reset(*names)
        corrections = self.session.inputs("corrections", {})
        if corrections["level"] == "reference":
            corrections.reset("level")

    def _clear_filters_of_other_events(self, report: Report) -> None:
        """When the page that is followed has turned to wholly other events, the filters named things in the old."""
        if not any(self.inputs[name] for name in ABOUT_ONE_REPORT) or not self.is_handed_over:
            return
        with suppress(InputError):
            before = self.upload.result or handed.unpack(*self.upload.files[0])
            if are_other_events(before.readings.events, report.readings.events):
                with self.session.undoable(Undoing.settings):
                    self.inputs.reset(*ABOUT_ONE_REPORT)

    def readings(self, report: Report) -> Readings:
        """The report's readings with the user's choices applied."""
        return derive(self.session, Choices.apply, self.log.choices, report.readings)

    def magnitudes(self, report: Report) -> StationMagnitudes:
        combination = next((name for name in COMBINATIONS if name == self.inputs["components"]), None)
        readings, kind = self.readings(report), self.inputs["type"] or None
        return derive(
            self.session, station_magnitudes, readings, self.scale, combination=combination, magnitude_type=kind
        )

    def settings(self) -> Settings:
        """The settings in the form. This also sets ``errors`` to the reason for each field that is refused."""
        settings, errors = read_form(self.inputs, self.regions.result)
        self.errors = errors | self._scale()[1]
        return settings

    @property
    def scale(self) -> Scale | DurationScale | None:
        """The scale that the user chose to compute the station magnitudes by, if any."""
        return self._scale()[0]

    def _scale(self) -> tuple[Scale | DurationScale | None, dict[str, Message]]:
        return derive(self.session, read_scale, self.inputs["scale"], [self.inputs[name] for name in SCALE_FIELDS])

    def deviations(self, report: Report) -> Deviations:
        settings = self.settings()
        return derive(self.session, _deviations, self.magnitudes(report), settings)

    def settle(self, report: Report, doubt: Discrepancy) -> None:
        """Read the files that this discrepancy is about again, in the unit and gain that remove it, if any do."""
        upload, slip = self.upload, doubt.slip
        assert slip
        files = doubt.files or report.readings.files

        def apply(answers: Mapping[str, str]) -> None:
            self.no_remedy = None if answers else doubt
            if answers:
                upload.answer_for(files, answers)

        self.session.run(
            Uploading.reading,
            _read_report(upload.files, upload.options, bare_units(files)),
            done=lambda bare: apply(
                remedy(slip, doubt.offset, doubt.magnitude_type, report.readings, bare.readings, doubt.files)
            ),
            failed=lambda _: apply({}),
            key=self,
        )

    def check(self, report: Report, magnitude_type: str | None = None) -> Check | None:
        """The check of one magnitude type, by default the commonest. ``None`` if there is nothing to check."""
        commonest = next(iter(derive(self.session, checkable_types, report.readings)), None)
        inputs = report.readings, commonest if magnitude_type is None else magnitude_type
        try:
            # The commonest type's is on the deviations page, so checking another must not replace it.
            return derive_as(
                self.session, (check_report, inputs[1] == commonest), inputs, lambda: check_report(*inputs)
            )
        except InputError:
            return None

    def stations(self, report: Report) -> Stations:
        """The report's stations, with all coordinates that are known, those of the station list included."""
        listed = self.station_list.result[0] if self.station_list.result else None
        return derive(self.session, locate_stations, report.readings, listed)


def _read_report(files: Files, options: ReadOptions, by_file: Mapping[str, Mapping[str, str]]) -> Steps[Report]:
    if _is_packed(files):
        return handed.unpack(*files[0])
    return (yield from read_steps(files, options, by_file))


def _as_report(found: HandedReadings) -> Report:
    return Report(found.readings, [Source(found.name, ReportSource.handed_over, None)])


def _packed(found: HandedReadings) -> Files:
    return [(found.name, handed.pack(found.readings, simulated=found.simulated))]


def _is_packed(files: Files) -> bool:
    return len(files) == 1 and handed.is_packed(files[0][1])


def _is_example(files: Files) -> bool:
    return [name for name, _ in files] == [_EXAMPLE]


def _identity(file: tuple[str, bytes]) -> object:
    return file[0] if handed.is_packed(file[1]) else tuple(file)


def _read_station_list(files: Files, options: ReadOptions) -> Steps[tuple[Stations, list[Problem]]]:
    name, text, _ = open_texts(files, options.encoding)[0]
    return read_station_list(name, text, options)


def _deviations(magnitudes: StationMagnitudes, settings: Settings) -> Deviations:
    if len(magnitudes) > _MANY_MAGNITUDES:
        gc.collect()  # The last page's handlers hold the last result, in cycles that only this would free in time.
    return deviations(magnitudes, settings)
