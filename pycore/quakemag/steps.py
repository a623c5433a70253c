"""Long computations as generators, so that a browser can show progress and cancel between steps."""

from collections.abc import Generator
from typing import TypeVar

T = TypeVar("T")

Steps = Generator[float, None, T]
"""Yields the share of the work done, from 0 to 1, and returns the result."""


def finish(steps: Steps[T]) -> T:
    """Run to the end and return the result."""
    while True:
        try:
            next(steps)
        except StopIteration as done:
            result: T = done.value
            return result


def portion(steps: Steps[T], start: float, end: float) -> Steps[T]:
    """The same steps, reported as the part of a longer job between ``start`` and ``end``."""
    while True:
        try:
            yield start + (end - start) * next(steps)
        except StopIteration as done:
            result: T = done.value
            return result
