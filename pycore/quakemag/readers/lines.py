"""Goes through the lines of a bulletin or an observation report."""

import math
from collections.abc import Callable

import numpy as np

from quakemag.messages import InputError
from quakemag.readers.collect import Collector
from quakemag.steps import Steps

LONGEST_LINE = 400
"""No format has fields beyond this column, and a pattern could take long over a line that never ends."""
_CHARACTERS_PER_STEP = 300_000
_HEAD_CHARACTERS = 60_000
"""Enough to pass the stations and the model with which a location program's printout begins."""


def first_lines(text: str) -> list[str]:
    """The lines by which a format is told: those at the start of the text that are not blank."""
    return [line[:LONGEST_LINE].expandtabs() for line in text[:_HEAD_CHARACTERS].split("\n") if line.strip()]


def seconds_after(minute: np.datetime64 | None, seconds: float) -> np.datetime64 | None:
    """The time so many seconds after a minute, which may be more than 60. ``None`` if either is not known."""
    return None if minute is None or math.isnan(seconds) else minute + np.timedelta64(round(seconds * 1000), "ms")


def take_lines(text: str, take: Callable[[str, int], None], found: Collector) -> Steps[None]:
    """Pass each line that is not blank to ``take``, with its number. An ``InputError`` makes the line a problem."""
    start, first = 0, 1
    while start < len(text):
        end = text.find("\n", start + _CHARACTERS_PER_STEP) + 1 or len(text)
        for number, line in enumerate(text[start:end].split("\n"), first):
            line = line[:LONGEST_LINE]
            try:
                if line and not line.isspace():
                    take(line.expandtabs(), number)
            except InputError as error:
                found.problem(number, error.message)
        start, first = end, number
        yield start / len(text)
