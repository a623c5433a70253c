"""Goes through the lines of a bulletin or an observation report."""

from collections.abc import Callable

from quakemag.messages import InputError
from quakemag.readers.collect import Collector
from quakemag.steps import Steps

LONGEST_LINE = 400
"""No format has fields beyond this column, and a pattern could take long over a line that never ends."""
_CHARACTERS_PER_STEP = 300_000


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
