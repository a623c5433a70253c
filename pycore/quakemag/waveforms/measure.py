"""From waveforms to amplitudes and magnitudes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from quakemag.files.listing import Files
from quakemag.messages import InputError, Phrase, in_a_row
from quakemag.options import as_instance
from quakemag.scales import SCALES, Scale
from quakemag.steps import Steps, finish
from quakemag.waveforms.advice.files import steps_from_files
from quakemag.waveforms.association import (
    Sensor,
    fitting_shift_h,
    match_events,
    shift_advice,
)
from quakemag.waveforms.edits import Edit, Edits, as_edits
from quakemag.waveforms.io.archive import Archive, as_archive, distinct
from quakemag.waveforms.jobs import SensorTask, process_events
from quakemag.waveforms.magnitudes import judge
from quakemag.waveforms.next_steps import NextStep, SettingChange
from quakemag.waveforms.processing.amplitudes import read_sensor
from quakemag.waveforms.processing.simulation import wanted_for
from quakemag.waveforms.processing.windows import choose_scales
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow, Skipped, key_of
from quakemag.waveforms.settings import MeasureSettings

if TYPE_CHECKING:
    from concurrent.futures import Executor

__all__ = ["measure", "measure_steps"]

_MOSTLY_NOISE = 0.7
"""With more than this share of the readings lost in noise, the origin may be in another time zone."""


class MeasurePhrases:
    no_scale = Phrase(
        "No scale holds at {distance:.0f}° for a depth of {depth:.0f} km.",
        "震中距 {distance:.0f}°、震源深度 {depth:.0f} km 时没有适用的震级标度。",
    )
    only_noise = Phrase("The records hold little but noise at this time.", "该时刻的记录中几乎只有噪声。")


def measure(
    *files: Files | Archive,
    settings: MeasureSettings | None = None,
    edits: Edits | None = None,
    executor: "Executor | None" = None,
) -> Measurements:
    """Read amplitudes and periods off seismograms, and give each channel's and each event's magnitude.

    Parameters
    ----------
    *files : path, (name, bytes), ObsPy object, list of these, or one Archive
        Waveforms, responses, station lists and events in any mix, told apart by content. A folder stands for its files.
    settings : MeasureSettings, optional
        Scales, origins and limits. By default the origins come from the files, and the scales go by distance and depth.
    edits : dict of str to Edit, optional
        Changes to single readings, by the ``key`` of their row. Those for rows that are not measured have no effect.
    executor : concurrent.futures.Executor, optional
        Runs the work, as on a pool of processes. The result is the same, and the workers need no access to the files.

    Returns
    -------
    Measurements
        With ``rows`` for the channels, ``event_magnitudes``, ``skipped`` for channels that gave no reading, and
        ``next_steps`` for what is missing.

    Raises
    ------
    InputError
        If there is no waveform, or no origin that fits them. It is ``OriginMissed`` if a shift of 8 hours would fit.
        Also if an option about channels selects none.

    Examples
    --------
    >>> from quakemag.waveforms.examples import example_files  # Simulated, with a true ML of 3.8.
    >>> result = measure(*example_files(), settings=MeasureSettings(scales="ml-iaspei"))
    >>> round(result.event_magnitudes[0].magnitude, 1)
    3.8
    >>> {row.id.station for row in result.rows if Flag.CLIPPED in row.flags}
    {'SIM1'}
    """
    return finish(measure_steps(as_archive(files), settings, edits, executor))


def measure_steps(
    archive: Archive,
    settings: MeasureSettings | None = None,
    edits: Edits | None = None,
    executor: "Executor | None" = None,
) -> Steps[Measurements]:
    """Do what ``measure`` does, in steps between which a program can show progress or stop.

    Parameters
    ----------
    archive : Archive
        From ``read_archive`` or ``open_archive``. Files are opened first, without progress.
    settings, edits, executor
        As for ``measure``.

    Returns
    -------
    generator
        It yields the share of the work done, from 0 to 1, and returns the ``Measurements``.
    """
    settings = as_instance(MeasureSettings() if settings is None else settings, MeasureSettings, "settings")
    archive, edits = as_archive([archive]), as_edits(edits)
    origins, notes = match_events(archive, settings)
    skipped: dict[str, Skipped] = {}
    rows: list[MeasuredRow] = []
    plan = partial(_plan, replace(settings, origins=()), edits)
    for done, found in process_events(archive, origins, settings, plan, executor):
        skipped |= {str(each.message): each for each in found if isinstance(each, Skipped)}
        rows += _judged([_with_settings(each, settings) for each in found if isinstance(each, MeasuredRow)])
        yield done
    if rows:
        settings.check_wood_anderson(row.scale for row in rows)
    unmeasured = sorted(skipped.values(), key=lambda each: (each.channel, str(each.reason)))
    shift_h = fitting_shift_h(archive, origins, settings) if _mostly_noise(rows) else 0
    steps = steps_from_files(archive, origins, settings, rows, unmeasured)
    if shift_h:
        notes.append(in_a_row(MeasurePhrases.only_noise(), [shift_advice(shift_h)]))
        steps = [NextStep(notes[-1], (SettingChange("shift_h", f"{settings.shift_h + shift_h:g}"),))]
    return Measurements(
        origins,
        rows,
        settings,
        edits,
        unmeasured,
        distinct(archive.problems),
        [*archive.notes, *notes],
        settings.shift_h + shift_h if shift_h else None,
        _file_steps=steps,
    )


def _plan(
    settings: MeasureSettings, edits: Edits, event: int, sensors: list[Sensor], skipped: list[Skipped]
) -> tuple[list[MeasuredRow | Skipped], list[SensorTask[MeasuredRow | Skipped]]]:
    """Choose each sensor's scales, and give its task only its own edits."""
    unusable: list[MeasuredRow | Skipped] = [*skipped]
    tasks = []
    for sensor in sensors:
        scales = settings.given_scales or [*map(settings.adapted, choose_scales(sensor.path, settings.province))]
        if not scales:
            reason = MeasurePhrases.no_scale(distance=sensor.path.distance_deg, depth=sensor.path.depth_km)
            unusable.append(Skipped(sensor.id, reason))
            continue
        ids = [channel.id for channel in sensor.channels]
        by_key = {key_of(sensor.origin, id, scale): scale for id in ids for scale in scales}
        own = {key: edits[key] for key in by_key if key in edits}
        times_s = [
            time_s for key, scale in by_key.items() for time_s in wanted_for(sensor, scale, own.get(key, Edit()))
        ]
        tasks.append(
            SensorTask(partial(_read, event, sensor, scales, settings, own), ids, (min(times_s), max(times_s)))
        )
    return unusable, tasks


def _read(
    event: int, sensor: Sensor, scales: Sequence[Scale], settings: MeasureSettings, edits: Edits, archive: Archive
) -> list[MeasuredRow | Skipped]:
    found: list[MeasuredRow | Skipped] = []
    for scale in scales:
        try:
            found += read_sensor(event, sensor, scale, archive.traces, settings, edits)
        except InputError as error:
            found.append(Skipped(sensor.id, error.message))
    return found


def _with_settings(row: MeasuredRow, settings: MeasureSettings) -> MeasuredRow:
    """Give a row its accepted flags, and the original of its scale in place of another process's copy."""
    own = next((scale for scale in settings.given_scales if scale.id == row.scale.id), None) or SCALES[row.scale.id]
    if own is not row.scale and not settings.given_scales and settings.adapted(own) is not own:
        own = row.scale
    return replace(row, scale=own, accepted=settings.accepted_for(row.id))


def _judged(rows: Sequence[MeasuredRow]) -> list[MeasuredRow]:
    """Give one event's rows their magnitudes, type by type, and keep their order."""
    types = {row.scale.magnitude_type for row in rows}
    judged = {
        row.key: row for name in types for row in judge([row for row in rows if row.scale.magnitude_type == name])
    }
    return [judged[row.key] for row in rows]


def _mostly_noise(rows: Sequence[MeasuredRow]) -> bool:
    return sum(Flag.LOW_SNR in row.flags for row in rows) > _MOSTLY_NOISE * len(rows)
