"""From an archive to magnitudes, one sensor at a time, so that memory does not grow with the records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from quakemag.files import File
from quakemag.messages import InputError, Message, Phrase, in_a_row
from quakemag.scales import SCALES, Scale
from quakemag.steps import Steps, finish
from quakemag.waveforms.association import (
    Sensor,
    find_sensors,
    fitting_shift_h,
    match_events,
    neighbours_of,
    shift_advice,
)
from quakemag.waveforms.edits import Edit, Edits
from quakemag.waveforms.io.archive import Archive, as_archive
from quakemag.waveforms.jobs import run_jobs
from quakemag.waveforms.magnitudes import judge
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.processing.amplitudes import read_sensor
from quakemag.waveforms.processing.simulation import wanted_for
from quakemag.waveforms.processing.windows import choose_scales
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.responses import Inventory
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow, Skipped, key_of
from quakemag.waveforms.settings import MeasureSettings

if TYPE_CHECKING:
    from concurrent.futures import Executor

__all__ = ["measure", "measure_steps"]

_SENSORS_IN_A_JOB = 16
"""For an executor, where each job has a cost of its own."""


class Measuring:
    no_scale = Phrase(
        "No scale holds at {distance:.0f}° for a depth of {depth:.0f} km.",
        "震中距 {distance:.0f}°、震源深度 {depth:.0f} km 时没有适用的震级标度。",
    )
    only_noise = Phrase("The records hold little but noise at this time.", "该时刻的记录中几乎只有噪声。")


@dataclass(frozen=True, eq=False)
class _Job:
    event: int
    done: float
    """The share of all the work that is done with it."""
    sensors: Sequence[tuple[Sensor, Sequence[Scale], Archive]]
    settings: MeasureSettings
    edits: Edits


def measure(
    *files: File | Archive,
    settings: MeasureSettings | None = None,
    edits: Edits | None = None,
    executor: "Executor | None" = None,
) -> Measurements:
    """Magnitudes from any mix of records, responses, stations and origins, or from one archive of them."""
    return finish(measure_steps(as_archive(files), settings, edits, executor))


def measure_steps(
    archive: Archive,
    settings: MeasureSettings | None = None,
    edits: Edits | None = None,
    executor: "Executor | None" = None,
) -> Steps[Measurements]:
    """``measure``, in steps that report progress. With no records, or no origin that fits them, ``InputError``."""
    settings, edits = settings or MeasureSettings(), dict(edits or {})
    origins, notes = match_events(archive, settings)
    skipped: dict[str, Skipped] = {}
    problems: list[Message] = []
    rows: list[MeasuredRow] = []
    waiting: list[MeasuredRow] = []
    scales = {**SCALES, **{scale.id: scale for scale in settings.given_scales}}
    jobs = _jobs(archive, origins, settings, edits, skipped, travelling=executor is not None)
    for event, done, found, damage in run_jobs(_run, jobs, executor):
        if waiting and waiting[0].event != event:
            rows += _judged(waiting)
            waiting = []
        for each in found:
            if isinstance(each, Skipped):
                skipped.setdefault(str(each.message), each)
            else:
                # Another process sends back a copy of the scale, and one is enough.
                own = scales[each.scale.id]
                waiting.append(each if own is each.scale else replace(each, scale=own))
        problems += damage if executor else []
        yield done
    rows += _judged(waiting)
    shift_h = fitting_shift_h(archive, origins, settings) if _mostly_noise(rows) else 0
    if shift_h:
        notes.append(in_a_row(Measuring.only_noise(), [shift_advice(shift_h)]))
    return Measurements(
        origins,
        rows,
        settings,
        edits,
        sorted(skipped.values(), key=lambda each: (each.channel, str(each.reason))),
        list({str(problem): problem for problem in (*archive.problems, *problems)}.values()),
        [*archive.notes, *notes],
        settings.shift_h + shift_h if shift_h else None,
    )


def _jobs(
    archive: Archive,
    origins: Sequence[Origin],
    settings: MeasureSettings,
    edits: Edits,
    skipped: dict[str, Skipped],
    *,
    travelling: bool,
) -> Iterator[_Job]:
    """One that travels to an executor takes only its own records and edits."""
    size, sent = (_SENSORS_IN_A_JOB, replace(settings, origins=())) if travelling else (1, settings)
    for event, origin in enumerate(origins):
        unusable: list[Skipped] = []
        sensors = find_sensors(archive, origin, settings, unusable, neighbours=neighbours_of(origin, origins))
        for first in range(0, len(sensors), size):
            work, own_edits = [], dict[str, Edit]()
            for sensor in sensors[first : first + size]:
                if not (scales := settings.given_scales or choose_scales(sensor.path, settings.province)):
                    reason = Measuring.no_scale(distance=sensor.path.distance_deg, depth=sensor.path.depth_km)
                    unusable.append(Skipped(sensor.id, reason))
                keys = (key_of(origin, channel.id, scale) for channel in sensor.channels for scale in scales)
                own_edits |= {key: edits[key] for key in keys if key in edits} if edits else {}
                try:
                    work.append((sensor, scales, _part(archive, sensor, scales, edits) if travelling else archive))
                except InputError as error:
                    unusable.append(Skipped(sensor.id, error.message))
            done = (event + min(first + size, len(sensors)) / len(sensors)) / len(origins)
            yield _Job(event, done, work, sent, own_edits)
        skipped |= {str(each.message): each for each in unusable}


def _part(archive: Archive, sensor: Sensor, scales: Sequence[Scale], edits: Edits) -> Archive:
    keys = ((key_of(sensor.origin, channel.id, scale), scale) for channel in sensor.channels for scale in scales)
    times_s = [time_s for key, scale in keys for time_s in wanted_for(sensor, scale, edits.get(key, Edit()))] or [0]
    ids = [channel.id for channel in sensor.channels]
    part = archive.part(ids, sensor.origin.time_s + min(times_s), sensor.origin.time_s + max(times_s))
    return replace(part, inventory=Inventory())


def _run(job: _Job) -> tuple[int, float, list[MeasuredRow | Skipped], list[Message]]:
    found: list[MeasuredRow | Skipped] = []
    problems = []
    for sensor, scales, archive in job.sensors:
        known = len(archive.problems)
        for scale in scales:
            try:
                found += read_sensor(job.event, sensor, scale, archive.traces, job.settings, job.edits)
            except InputError as error:
                found.append(Skipped(sensor.id, error.message))
        problems += archive.problems[known:]
    return job.event, job.done, found, problems


def _judged(rows: Sequence[MeasuredRow]) -> list[MeasuredRow]:
    """One event's, in the same order."""
    types = {row.scale.magnitude_type for row in rows}
    judged = {
        row.key: row for name in types for row in judge([row for row in rows if row.scale.magnitude_type == name])
    }
    return [judged[row.key] for row in rows]


def _mostly_noise(rows: Sequence[MeasuredRow]) -> bool:
    return sum(Flag.LOW_SNR in row.flags for row in rows) > 0.7 * len(rows)
