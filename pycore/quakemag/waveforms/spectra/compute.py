"""From an archive to spectra, a few sensors at a time, so that memory does not grow with the records."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from quakemag.files import File
from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, in_a_row
from quakemag.steps import Steps, finish
from quakemag.waveforms.association import Sensor, find_sensors, match_events, neighbours_of
from quakemag.waveforms.io.archive import Archive, as_archive
from quakemag.waveforms.jobs import run_jobs
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.processing.orientation import is_seismic, sensor_of
from quakemag.waveforms.responses import Inventory
from quakemag.waveforms.rows import Skipped
from quakemag.waveforms.spectra.analysis import Analysing, analyse, horizontals_of
from quakemag.waveforms.spectra.records import PackedRecords, Reasons, Record
from quakemag.waveforms.spectra.results import RecordSpectra
from quakemag.waveforms.spectra.settings import STUDY_BAND_HZ, SpectraSettings, highest_hz
from quakemag.waveforms.spectra.windows import plan_windows

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SENSORS_IN_A_JOB = 32


class SpectraPhrases:
    nothing = Phrase("None of the {count:,} records gives a spectrum.", "{count:,} 条记录均未能得出振幅谱。")
    cause = Phrase("{sensor}: {message}", "{sensor}：{message}")
    rate_cuts = Phrase(
        "Records sampled at {rate:g} Hz reach only {top:.3g} Hz, short of the band of {low:g}–{high:g} Hz: "
        "{count:,} of {total:,}.",
        "采样率为 {rate:g} Hz 的记录最高只到 {top:.3g} Hz，不能覆盖 {low:g}–{high:g} Hz 频带："
        "{total:,} 条中有 {count:,} 条。",
    )
    piece_cuts = Phrase(
        "Lag windows of {piece:g} s reach down only to {bottom:.3g} Hz, short of the band of {low:g}–{high:g} Hz.",
        "{piece:g} s 的延迟窗最低只到 {bottom:.3g} Hz，不能覆盖 {low:g}–{high:g} Hz 频带。",
    )
    remark = Phrase(
        "{message} Records: {count:,}, at {stations}.", "{message}涉及 {count:,} 条记录，台站：{stations}。"
    )
    more = Phrase("others", "其他台站")
    instead = Phrase("{sensor} was used.", "已采用 {sensor}。")


@dataclass(frozen=True, eq=False)
class _Job:
    event: int
    done: float
    """The share of all the work that is done with it."""
    sensors: Sequence[tuple[Sensor, Archive]]
    unusable: Sequence[Record]
    settings: SpectraSettings


def make_spectra(
    *files: File | Archive, settings: SpectraSettings | None = None, executor: "Executor | None" = None
) -> RecordSpectra:
    """S-wave spectra from any mix of records, responses, stations and origins, or from one archive of them."""
    return finish(make_spectra_steps(as_archive(files), settings, executor))


def make_spectra_steps(
    archive: Archive, settings: SpectraSettings | None = None, executor: "Executor | None" = None
) -> Steps[RecordSpectra]:
    """``make_spectra``, in steps that report progress. Raises ``InputError`` if no record gives a spectrum."""
    settings = settings or SpectraSettings()
    origins, notes = match_events(archive, settings.matching)
    records, waiting = PackedRecords(len(settings.frequency_hz)), list[Record]()
    damage: list[Message] = []
    for done, found, problems in run_jobs(_run, _jobs(archive, origins, settings, executor is not None), executor):
        if waiting and found and found[0].event != waiting[0].event:
            records.extend(_one_for_each_station(waiting))
            waiting = []
        waiting += found
        damage += problems if executor else []
        yield done
    records.extend(_one_for_each_station(waiting))
    problems = list({str(problem): problem for problem in (*archive.problems, *damage)}.values())
    used = records.part(used=True)
    if not used:
        causes = {
            record.reason: SpectraPhrases.cause(sensor=str(record.sensor), message=record.remarks[0])
            for record in records
        }
        raise InputError(
            in_a_row(SpectraPhrases.nothing(count=len(records)), [*causes.values(), *problems][:MOST_CAUSES])
        )
    notes = [*archive.notes, *notes, *_band_notes(used, settings), *_remarks(used)]
    return RecordSpectra(origins, records, settings, problems, notes)


def _jobs(archive: Archive, origins: Sequence[Origin], settings: SpectraSettings, travelling: bool) -> Iterator[_Job]:
    """One that travels to an executor takes only its own records."""
    size = _SENSORS_IN_A_JOB if travelling else 1
    sent = replace(settings, matching=replace(settings.matching, origins=()))
    for event, origin in enumerate(origins):
        skipped: list[Skipped] = []
        sensors = find_sensors(archive, origin, settings.matching, skipped, neighbours=neighbours_of(origin, origins))
        usable = {sensor.id for sensor in sensors if horizontals_of(sensor)}
        unusable = {
            id: _unusable(event, each, Reasons.undescribed)
            for each in skipped
            if is_seismic(each.channel) and (id := sensor_of(each.channel)) not in usable
        }
        sensors = [sensor for sensor in sensors if sensor.id not in unusable]
        yield _Job(event, event / len(origins), (), list(unusable.values()), sent)
        for first in range(0, len(sensors), size):
            work, failed = [], []
            for sensor in sensors[first : first + size]:
                try:
                    work.append((sensor, _part(archive, sensor, settings) if travelling else archive))
                except InputError as error:
                    failed.append(_unusable(event, Skipped(sensor.id, error.message), Reasons.unreadable))
            yield _Job(event, (event + min((first + size) / len(sensors), 1)) / len(origins), work, failed, sent)


def _unusable(event: int, skipped: Skipped, reason: Phrase) -> Record:
    remark = Analysing.in_channel(channel=skipped.channel.channel, message=skipped.reason)
    return Record(event=event, sensor=sensor_of(skipped.channel), reason=reason, remarks=(remark,))


def _part(archive: Archive, sensor: Sensor, settings: SpectraSettings) -> Archive:
    start_s, end_s = (sensor.origin.time_s + each_s for each_s in plan_windows(sensor, settings.piece_s).wanted_s)
    part = archive.part([channel.id for channel in horizontals_of(sensor)], start_s, end_s)
    return replace(part, inventory=Inventory())


def _run(job: _Job) -> tuple[float, list[Record], list[Message]]:
    records, problems = list(job.unusable), []
    for sensor, archive in job.sensors:
        known = len(archive.problems)
        records.append(analyse(job.event, sensor, archive, job.settings))
        problems += archive.problems[known:]
    return job.done, records, problems


def _one_for_each_station(records: Sequence[Record]) -> list[Record]:
    """Two sensors share a path and a site. A seismometer is preferred to an accelerometer, and then the higher rate."""
    best: dict[tuple[int, str], Record] = {}
    for record in sorted((each for each in records if each.reason is None), key=_rank):
        best.setdefault((record.event, record.station), record)
    kept = []
    for record in records:
        if record.reason is None and (other := best[record.event, record.station]) is not record:
            remarks = (SpectraPhrases.instead(sensor=str(other.sensor)),)
            record = replace(record, reason=Reasons.second_sensor, remarks=remarks)
        kept.append(record)
    return kept


def _rank(record: Record) -> tuple[object, ...]:
    return record.sensor.channel[1:2] == "N", -min(record.rate_hz, 100), len(record.remarks), record.sensor


def _band_notes(used: Sequence[Record], settings: SpectraSettings) -> Iterator[Message]:
    low, high = settings.band_hz or STUDY_BAND_HZ
    for rate_hz, count in sorted(Counter(round(record.rate_hz, 2) for record in used).items()):
        if highest_hz(rate_hz) < high * 0.999:
            yield SpectraPhrases.rate_cuts(
                rate=rate_hz, top=highest_hz(rate_hz), low=low, high=high, count=count, total=len(used)
            )
    if settings.lowest_hz > low:
        yield SpectraPhrases.piece_cuts(piece=settings.piece_s, bottom=settings.lowest_hz, low=low, high=high)


def _remarks(used: Sequence[Record]) -> Iterator[Message]:
    """Each remark once, with the stations that it is about."""
    found: dict[str, tuple[Message, list[str]]] = {}
    for record in used:
        for remark in record.remarks:
            found.setdefault(str(remark), (remark, []))[1].append(sys.intern(record.station))
    for remark, stations in found.values():
        names = sorted(set(stations))
        yield SpectraPhrases.remark(
            message=remark, count=len(stations), stations=[*names[:8], *[SpectraPhrases.more] * (len(names) > 8)]
        )
