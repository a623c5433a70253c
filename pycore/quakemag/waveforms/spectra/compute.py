"""From waveforms to S-wave spectra."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from quakemag.files.listing import Files
from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, in_a_row
from quakemag.options import as_instance
from quakemag.steps import Steps, finish
from quakemag.waveforms.association import Sensor, match_events
from quakemag.waveforms.io.archive import Archive, as_archive, distinct
from quakemag.waveforms.jobs import SensorTask, process_events
from quakemag.waveforms.processing.orientation import is_seismic, sensor_of
from quakemag.waveforms.quality.bandwidth import RATE_TOLERANCE
from quakemag.waveforms.rows import Skipped
from quakemag.waveforms.spectra.analysis import RecordPhrases, analyse, horizontals_of
from quakemag.waveforms.spectra.records import PackedRecords, Reasons, Record
from quakemag.waveforms.spectra.results import RecordSpectra
from quakemag.waveforms.spectra.settings import STUDY_BAND_HZ, SpectraSettings, highest_hz
from quakemag.waveforms.spectra.windows import plan_windows

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_NAMED = 8
"""Stations in one note."""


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


def make_spectra(
    *files: Files | Archive, settings: SpectraSettings | None = None, executor: "Executor | None" = None
) -> RecordSpectra:
    """Make the S-wave displacement spectrum, and that of the noise, for each event at each station within 1,000 km.

    Parameters
    ----------
    *files : path, (name, bytes), ObsPy object, list of these, or one Archive
        Waveforms, responses, station lists and events in any mix, told apart by content. A folder stands for its files.
    settings : SpectraSettings, optional
        The band, the windows, and any origins or sensitivities that the files lack.
    executor : concurrent.futures.Executor, optional
        Runs the work, as on a pool of processes. The result is the same, and the workers need no access to the files.

    Returns
    -------
    RecordSpectra
        With ``spectra`` in m·s for ``quakemag.attenuation.invert``, and the records ``left_out``, each with its reason.

    Raises
    ------
    InputError
        If no origin fits the waveforms, or none of them gives a spectrum.

    Examples
    --------
    >>> from quakemag.waveforms.examples import example_files  # Simulated. The nearest station clips.
    >>> made = make_spectra(*example_files(), settings=SpectraSettings(band_hz=(1, 10)))
    >>> len(made.used), [(record.sensor.station, str(record.reason)) for record in made.left_out]
    (5, [('SIM1', 'clipped')])
    """
    return finish(make_spectra_steps(as_archive(files), settings, executor))


def make_spectra_steps(
    archive: Archive, settings: SpectraSettings | None = None, executor: "Executor | None" = None
) -> Steps[RecordSpectra]:
    """Do what ``make_spectra`` does, in steps between which a program can show progress or stop.

    Parameters
    ----------
    archive : Archive
        From ``read_archive`` or ``open_archive``. Files are opened first, without progress.
    settings, executor
        As for ``make_spectra``.

    Returns
    -------
    generator
        It yields the share of the work done, from 0 to 1, and returns the ``RecordSpectra``.
    """
    settings = as_instance(SpectraSettings() if settings is None else settings, SpectraSettings, "settings")
    archive = as_archive([archive])
    origins, notes = match_events(archive, settings.matching)
    records = PackedRecords(len(settings.frequency_hz))
    plan = partial(_plan, replace(settings, matching=replace(settings.matching, origins=())))
    for done, found in process_events(archive, origins, settings.matching, plan, executor):
        records.extend(_one_for_each_station(found))
        yield done
    problems = distinct(archive.problems)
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


def _plan(
    settings: SpectraSettings, event: int, sensors: list[Sensor], skipped: list[Skipped]
) -> tuple[list[Record], list[SensorTask[Record]]]:
    """A sensor whose horizontals were all skipped gets a record that says why. Each other gets a task."""
    usable = {sensor.id for sensor in sensors if horizontals_of(sensor)}
    unusable = {}
    for each in skipped:
        if is_seismic(each.channel) and (id := sensor_of(each.channel)) not in usable:
            remark = RecordPhrases.in_channel(channel=each.channel.channel, message=each.reason)
            unusable[id] = Record(event=event, sensor=id, reason=Reasons.undescribed, remarks=(remark,))
    tasks = [
        SensorTask(
            partial(_analyse, event, sensor, settings),
            [channel.id for channel in sensor.channels],
            plan_windows(sensor, settings.piece_s).wanted_s,
        )
        for sensor in sensors
        if sensor.id not in unusable
    ]
    return list(unusable.values()), tasks


def _analyse(event: int, sensor: Sensor, settings: SpectraSettings, archive: Archive) -> list[Record]:
    return [analyse(event, sensor, archive, settings)]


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
        if highest_hz(rate_hz) < high * RATE_TOLERANCE:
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
        shown = [*names[:_MOST_NAMED], SpectraPhrases.more] if len(names) > _MOST_NAMED else names
        yield SpectraPhrases.remark(message=remark, count=len(stations), stations=shown)
