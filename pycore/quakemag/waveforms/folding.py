"""Folds like messages into one with a count."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from quakemag.messages import Message, Phrase
from quakemag.waveforms.io.archive import distinct

_MOST_ALIKE = 2


class Folding:
    and_alike = Phrase("{first} ({count:,} more like this.)", "{first}（另有 {count:,} 条类似信息。）")
    and_in_files = Phrase(
        "{first} ({count:,} more like this: {files}.)", "{first}（另有 {count:,} 条类似信息：{files}。）"
    )


def fold_messages(messages: Iterable[Message]) -> list[Message]:
    """Fold messages that differ only in their names and numbers into the first of them, with a count of the rest.

    Up to ``_MOST_ALIKE`` of a kind are all kept. Files that could not be read are all named, in one message.
    """
    kinds: dict[object, list[Message]] = defaultdict(list)
    for message in distinct(messages):
        kinds[_kind_of(message)].append(message)
    return [folded for alike in kinds.values() for folded in _fold(alike)]


def _kind_of(value: object) -> object:
    """The phrases that a message is made of, without its names and numbers."""
    if isinstance(value, Message):
        return value.phrase, *map(_kind_of, value.values.values())
    return value if isinstance(value, Phrase) else None


def _fold(alike: Sequence[Message]) -> Sequence[Message]:
    first = alike[0]
    if len(alike) <= _MOST_ALIKE:
        return alike
    files = list(dict.fromkeys(str(each.values["file"]) for each in alike if "file" in each.values))
    if len(files) > 1:
        return [Folding.and_in_files(first=first, count=len(alike) - 1, files=files[1:])]
    return [Folding.and_alike(first=first, count=len(alike) - 1)]
