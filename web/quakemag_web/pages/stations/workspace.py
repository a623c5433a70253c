"""The uploaded report and what is derived from it, each worked out again only when its inputs change."""

import gc
import json
from collections.abc import Mapping
from dataclasses import replace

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
from quakemag.network.known_offsets import BARE_UNIT, remedy
from quakemag.network.places import locate_stations
from quakemag.questions import ReadOptions
from quakemag.readers import Report, read_steps
from quakemag.readers.geojson import read_regions
from quakemag.readers.table.station_list import read_station_list
from quakemag.readings import Readings, Stations
from quakemag.scales import DurationScale, Scale
from quakemag.steps import Steps
from quakemag_web.pages.stations.form import DEFAULTS, SCALE_FIELDS, read_form, read_scale, use_preset
from quakemag_web.state import handed
from quakemag_web.state.choice_log import ChoiceLog
from quakemag_web.state.derived import derive, derive_as
from quakemag_web.state.following import SourcePage, readings_of
from quakemag_web.state.session import Session
from quakemag_web.state.upload import Files, Upload, at_once
from quakemag_web.translations.upload import Uploading

SETTLED = "settled-from"
"""The key in ``Workspace.tables`` that holds the upload's answers from before a remedy, so that it can be undone."""
_EXAMPLE = "simulated-yunnan.csv"
_MANY_MAGNITUDES = 300_000


class Workspace:
    """The report, its side files and its settings, which pages share as ``session.shared(Workspace)``."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.inputs = session.inputs("stations", DEFAULTS)
        self.tables = session.inputs("tables", {})
        self.errors: dict[str, Message] = {}
        self._settings = Settings()
        self.log = ChoiceLog(session, self.inputs)
        self.no_remedy: Discrepancy | None = None
        """The discrepancy for which ``settle`` last found no unit or gain that helps."""
        self._was_example = self.is_example
        self._last_files = session.files.get("report", ())
        self.regions = Upload(
            session, "regions-file", at_once(read_regions), lambda: self.inputs.__setitem__("regions", "own")
        )
        self.station_list = Upload(session, "station-list", _read_station_list)
        self.upload: Upload[Report] = Upload(
            session, "report", _read_report, self._start_afresh, belonging=("choices", "stations")
        )

    @property
    def is_example(self) -> bool:
        return [name for name, _ in self.session.files.get("report", ())] == [_EXAMPLE]

    @property
    def is_simulated(self) -> bool:
        return self.is_example or any(handed.is_simulated(content) for _, content in self.upload.files)

    def open_example(self) -> None:
        self.upload.open([(_EXAMPLE, simulated_csv())])

    def hand_over(self, name: str, readings: Readings, *, simulated: bool = False) -> None:
        """Use readings from another page as the report. Under the same name again, the user's choices stay."""
        self.upload.open([(name, handed.pack(readings, simulated=simulated))])

    def follow(self, page: SourcePage, *, example: bool = False) -> None:
        """Use another page's readings as the report. With ``example``, those of its simulated records."""
        if found := readings_of(self.session, page, example=example):
            self.hand_over(found.name, found.readings, simulated=found.simulated)

    @property
    def report(self) -> Report | None:
        return self.upload.result

    def _start_afresh(self) -> None:
        """Drop the choices that made sense only for the previous file. The example brings the study's settings."""
        files, last_files = self.upload.files, self._last_files
        self._last_files, self.no_remedy = files, None
        if self._was_example:
            self.inputs.reset()
        for name in ("type", "scale", "components", "outlier_exceptions"):
            self.inputs[name] = ""
        if not {_identity(file) for file in last_files} <= {_identity(file) for file in files}:
            self.inputs["ignore_weights"] = ""
            self.log.reset()
        self.tables.reset()
        self._was_example = self.is_example
        if self.is_example:
            use_preset(self.inputs)

    def readings(self, report: Report) -> Readings:
        """The report's readings with the user's choices applied."""
        return derive(self.session, Choices.apply, self.log.choices, report.readings)

    def magnitudes(self, report: Report) -> StationMagnitudes:
        scale, _ = self._scale()
        combination = next((name for name in COMBINATIONS if name == self.inputs["components"]), None)
        readings, kind = self.readings(report), self.inputs["type"] or None
        return derive(self.session, station_magnitudes, readings, scale, combination=combination, magnitude_type=kind)

    def settings(self) -> Settings:
        """The settings in the form. This also sets ``errors`` to the reason for each field that is refused."""
        self._settings, errors = read_form(self.inputs, self._settings, self.regions.result)
        self.errors = errors | self._scale()[1]
        return self._settings

    def _scale(self) -> tuple[Scale | DurationScale | None, dict[str, Message]]:
        return derive(self.session, read_scale, self.inputs["scale"], [self.inputs[name] for name in SCALE_FIELDS])

    def deviations(self, report: Report) -> Deviations:
        settings = self.settings()
        return derive(self.session, _deviations, self.magnitudes(report), settings)

    def settle(self, report: Report, doubt: Discrepancy) -> None:
        """Read the files again with the unit and gain that remove this discrepancy, if there are any."""
        upload, slip = self.upload, doubt.slip
        assert slip
        options = replace(upload.options, amplitude_unit=BARE_UNIT)

        def apply(answers: Mapping[str, str]) -> None:
            self.no_remedy = None if answers else doubt
            if answers:
                self.tables[SETTLED] = json.dumps({name: upload.answers.get(name, "") for name in answers})
                upload.answer(**answers)

        self.session.run(
            Uploading.reading,
            _read_report(upload.files, options),
            done=lambda bare: apply(remedy(slip, doubt.offset, doubt.magnitude_type, report.readings, bare.readings)),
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


def _read_report(files: Files, options: ReadOptions) -> Steps[Report]:
    if len(files) == 1 and handed.is_packed(files[0][1]):
        return handed.unpack(*files[0])
    return (yield from read_steps(files, options))


def _identity(file: tuple[str, bytes]) -> object:
    return file[0] if handed.is_packed(file[1]) else tuple(file)


def _read_station_list(files: Files, options: ReadOptions) -> Steps[tuple[Stations, list[Problem]]]:
    name, text, _ = open_texts(files, options.encoding)[0]
    return read_station_list(name, text, options)


def _deviations(magnitudes: StationMagnitudes, settings: Settings) -> Deviations:
    if len(magnitudes) > _MANY_MAGNITUDES:
        gc.collect()  # The last page's handlers hold the last result, in cycles that only this would free in time.
    return deviations(magnitudes, settings)
