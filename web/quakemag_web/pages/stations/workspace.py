"""The uploaded report and what is derived from it, each worked out again only when its inputs change."""

import gc
import json
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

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
from quakemag_web.pages.stations import handed
from quakemag_web.pages.stations.caches import latest
from quakemag_web.pages.stations.choosing import ChoiceLog
from quakemag_web.pages.stations.form import DEFAULTS, read_form, read_scale, use_preset
from quakemag_web.state.session import Session
from quakemag_web.state.upload import COLUMN, Files, Upload, at_once
from quakemag_web.translations.upload import Uploading

SETTLED = "settled-from"
"""Among the tables' state: the answers as they were before a warning's remedy replaced them."""
_EXAMPLE = "simulated-yunnan.csv"
_MANY_MAGNITUDES = 300_000


class Workspace:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.inputs = session.inputs("stations", DEFAULTS)
        self.tables = session.inputs("tables", {})
        self.errors: dict[str, Message] = {}
        self._settings = Settings()
        self.log = ChoiceLog(session.inputs("choices", {"steps": ""}), self.inputs)
        self.no_remedy: Discrepancy | None = None
        """One for which no unit or gain turned out to help."""
        self._was_example = self.is_example
        self._last_files = session.files.get("report", ())
        self.regions = Upload(
            session, "regions-file", at_once(read_regions), lambda: self.inputs.__setitem__("regions", "own")
        )
        self.station_list = Upload(session, "station-list", _read_station_list)
        self.upload: Upload[Report] = Upload(session, "report", _read_report, self._start_afresh)

    @property
    def is_example(self) -> bool:
        return [name for name, _ in self.session.files.get("report", ())] == [_EXAMPLE]

    @property
    def is_simulated(self) -> bool:
        return self.is_example or any(handed.is_simulated(content) for _, content in self.upload.files)

    def open_example(self) -> None:
        self.upload.open([(_EXAMPLE, simulated_csv())])

    def hand_over(self, name: str, readings: Readings, *, simulated: bool = False) -> None:
        """Make these the report. Handing over again under the same name keeps the user's choices."""
        self.upload.open([(name, handed.pack(readings, simulated=simulated))])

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
        """With the user's choices applied."""
        return _chosen(self.log.choices, report.readings)

    def magnitudes(self, report: Report) -> StationMagnitudes:
        scale, _ = read_scale(self.inputs)
        return _magnitudes(self.readings(report), scale, self.inputs["components"], self.inputs["type"])

    def settings(self) -> Settings:
        """As the form stands. ``errors`` then says why any of its fields is refused."""
        self._settings, errors = read_form(self.inputs, self._settings, self.regions.result)
        self.errors = errors | read_scale(self.inputs)[1]
        return self._settings

    def deviations(self, report: Report) -> Deviations:
        settings = self.settings()
        return _deviations(self.magnitudes(report), settings)

    def settle(self, report: Report, doubt: Discrepancy) -> None:
        """Read the files again with the unit and gain that take the doubt's slip away."""
        upload, slip = self.upload, doubt.slip
        assert slip
        columns = {key.removeprefix(COLUMN): text for key, text in upload.answers.items() if key.startswith(COLUMN)}
        options = replace(ReadOptions.of_answers(upload.answers, columns), amplitude_unit=BARE_UNIT)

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
        """``None`` where there is nothing to check."""
        if magnitude_type is None:
            magnitude_type = _commonest_checkable(report.readings)
        return _check(report.readings, magnitude_type)

    def stations(self, report: Report) -> Stations:
        """With all the coordinates that are known."""
        return _locate(report.readings, self.station_list.result[0] if self.station_list.result else None)


def _read_report(files: Files, options: ReadOptions) -> Steps[Report]:
    if len(files) == 1 and handed.is_packed(files[0][1]):
        return handed.unpack(*files[0])
    return (yield from read_steps(files, options))


def _identity(file: tuple[str, bytes]) -> object:
    return file[0] if handed.is_packed(file[1]) else tuple(file)


def _read_station_list(files: Files, options: ReadOptions) -> Steps[tuple[Stations, list[Problem]]]:
    name, text, _ = open_texts(files, options.encoding)[0]
    return read_station_list(name, text, options)


@latest
def _magnitudes(
    readings: Readings, scale: Scale | DurationScale | None, components: str, magnitude_type: str
) -> StationMagnitudes:
    combination = next((name for name in COMBINATIONS if name == components), None)
    return station_magnitudes(readings, scale, combination=combination, magnitude_type=magnitude_type or None)


@latest
def _deviations(magnitudes: StationMagnitudes, settings: Settings) -> Deviations:
    if len(magnitudes) > _MANY_MAGNITUDES:
        gc.collect()  # The last page's handlers hold the last result, in cycles that only this would free in time.
    return deviations(magnitudes, settings)


@lru_cache(maxsize=1)
def _commonest_checkable(readings: Readings) -> str | None:
    return next(iter(checkable_types(readings)), None)


@lru_cache(maxsize=2)
def _check(readings: Readings, magnitude_type: str | None) -> Check | None:
    try:
        return check_report(readings, magnitude_type)
    except InputError:
        return None


_chosen = lru_cache(maxsize=1)(Choices.apply)
_locate = lru_cache(maxsize=1)(locate_stations)
