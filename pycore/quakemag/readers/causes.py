"""An error's message, followed by its causes."""

from collections.abc import Iterable

from quakemag.messages import Message, Phrase

MOST_CAUSES = 3


class Causes:
    and_then = Phrase("{first} {second}", "{first}{second}")


def in_a_row(first: Message, others: Iterable[Message]) -> Message:
    for other in others:
        first = Causes.and_then(first=first, second=other)
    return first
