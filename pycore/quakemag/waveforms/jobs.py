"""Running many small jobs, here or on any ``concurrent.futures`` executor."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Job = TypeVar("Job")
Result = TypeVar("Result")


def run_jobs(
    function: Callable[[Job], Result],
    jobs: Iterable[Job],
    executor: "Executor | None" = None,
    *,
    in_flight: int | None = None,
) -> Iterator[Result]:
    """The results in order. At most ``in_flight`` jobs exist at once, so memory does not grow with their number.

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
