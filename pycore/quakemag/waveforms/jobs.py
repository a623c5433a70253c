"""The one loop over events and sensors, in this process or on any ``concurrent.futures`` executor.

Waveforms are decoded a few sensors at a time, so that memory does not grow with the archive.
"""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar

from quakemag.messages import InputError, Message
from quakemag.options import OptionFaults
from quakemag.waveforms.association import Sensor, find_sensors, neighbours_of
from quakemag.waveforms.io.archive import Archive, distinct
from quakemag.waveforms.io.trace import ChannelId, Span
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.renaming import renamed
from quakemag.waveforms.rows import Skipped
from quakemag.waveforms.settings import MeasureSettings

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Job = TypeVar("Job")
Result = TypeVar("Result")

_SENSORS_IN_A_JOB = 16
"""On an executor each job has a cost of its own, which so many sensors share."""


@dataclass(frozen=True, eq=False)
class SensorTask(Generic[Result]):
    """The work on one sensor for one event. ``run`` must pickle, and may read only these channels in this span."""

    run: Callable[[Archive], list[Result]]
    channels: Sequence[ChannelId]
    span_s: Span
    """Seconds after the origin."""


Planner = Callable[[int, list[Sensor], list[Skipped]], tuple[list[Result], list[SensorTask[Result]]]]
"""From an event's index, its sensors and its unusable channels: the results that need no waveform, and the tasks."""


@dataclass(frozen=True, eq=False)
class _Batch(Generic[Result]):
    ready: list[Result]
    work: list[tuple[Callable[[Archive], list[Result]], Archive]]
    done: float
    ends_event: bool


def process_events(
    archive: Archive,
    origins: Sequence[Origin],
    settings: MeasureSettings,
    plan: Planner[Result],
    executor: "Executor | None",
) -> Iterator[tuple[float, list[Result]]]:
    """Yield the share of the work done after each job, with all of an event's results if the job was its last.

    Damage that shows on decoding joins ``archive.problems``, whichever process finds it.
    """
    if executor is not None and not hasattr(executor, "submit"):
        message = OptionFaults.wrong_type(name="executor", wanted="Executor", given=type(executor).__name__)
        raise InputError(message, field="executor")
    waiting: list[Result] = []
    archive = renamed(archive, settings.renames)
    batches = _batches(archive, origins, settings, plan, remote=executor is not None)
    for done, ends_event, results, damage in run_jobs(_run, batches, executor):
        if damage and executor is not None:
            archive.problems[:] = distinct([*archive.problems, *damage])
        waiting += results
        yield done, waiting if ends_event else []
        if ends_event:
            waiting = []


def _batches(
    archive: Archive, origins: Sequence[Origin], settings: MeasureSettings, plan: Planner[Result], *, remote: bool
) -> Iterator[_Batch[Result]]:
    """A batch for an executor carries its own waveforms. One for this process reads the archive itself."""
    size = _SENSORS_IN_A_JOB if remote else 1
    for event, origin in enumerate(origins):
        skipped: list[Skipped] = []
        sensors = find_sensors(archive, origin, settings, skipped, neighbours=neighbours_of(origin, origins))
        ready, tasks = plan(event, sensors, skipped)
        count = max(len(tasks), 1)
        for first in range(0, count, size):
            work = []
            for task in tasks[first : first + size]:
                start_s, end_s = (origin.time_s + time_s for time_s in task.span_s)
                try:
                    own = archive.part(task.channels, start_s, end_s, responses=False) if remote else archive
                    work.append((task.run, own))
                except InputError:  # It is too long to send, so it is done here.
                    work.append((partial(_given, task.run(archive)), archive.part([], responses=False)))
            after = min(first + size, count)
            yield _Batch([] if first else ready, work, (event + after / count) / len(origins), after == count)


def _given(results: list[Result], _: Archive) -> list[Result]:
    return results


def _run(batch: _Batch[Result]) -> tuple[float, bool, list[Result], list[Message]]:
    results, damage = list(batch.ready), []
    for run, archive in batch.work:
        known = len(archive.problems)
        results += run(archive)
        damage += archive.problems[known:]
    return batch.done, batch.ends_event, results, damage


def run_jobs(
    function: Callable[[Job], Result],
    jobs: Iterable[Job],
    executor: "Executor | None" = None,
    *,
    in_flight: int | None = None,
) -> Iterator[Result]:
    """Yield the results in order. At most ``in_flight`` jobs exist at once, however many there are.

    That is four for each core here unless it is given. Closing the iterator cancels what has not begun.
    """
    if executor is None:
        yield from map(function, jobs)
        return
    most = in_flight or 4 * (os.cpu_count() or 1)
    waiting: deque[Future[Result]] = deque()
    try:
        for job in jobs:
            waiting.append(executor.submit(function, job))
            if len(waiting) >= most:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()
