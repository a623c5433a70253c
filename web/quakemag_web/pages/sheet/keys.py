"""Keys for the notebook's events and lines. They outlast renaming and editing, and are never given out twice."""

import os
from collections import deque
from collections.abc import Mapping, Sequence

from quakemag.event_sheet.lines import MAX_LINES

_WORDS_IN_A_READING = 3
"""Station, amplitude and distance. A shorter line is what remains of one while it is deleted key by key."""


def new_key() -> str:
    """A random key. A count would go back with Undo, and then give a new event the key of one that had choices."""
    return os.urandom(5).hex()


def event_key(values: Mapping[str, str]) -> str:
    """The first event, and those of work saved by earlier releases, have no key of their own, and go by number."""
    return values.get("key") or values.get("number", "1")


def line_keys(values: Mapping[str, str]) -> list[str]:
    """A key for each line of an event's ``readings``. Lines that were never edited go by number."""
    keys, count = values.get("line_keys", "").split(), len(values["readings"].splitlines())
    return keys if len(keys) == count else [str(number) for number in range(1, count + 1)]


def carried_keys(old_text: str, old_keys: Sequence[str], text: str, cut: Mapping[str, str]) -> list[str]:
    """The keys of the lines of ``text``, which takes the place of ``old_text``.

    A line keeps the key of the same line, wherever that stood, or else of one that differs from it in one word, as a
    line does while it is corrected. ``cut`` holds the key of each line that was taken out and may be pasted again.
    """
    old, new = old_text.splitlines(), text.splitlines()
    source = _same_lines(old, new)
    keys = [old_keys[source[after]] if after in source else "" for after in range(len(new))]
    in_use = set(old_keys)
    free = {line: key for line, key in cut.items() if key not in in_use}
    keys = [key or free.pop(line, "") for key, line in zip(keys, new, strict=True)]

    gone = sorted(set(range(len(old))) - set(source.values()))
    added = [after for after, key in enumerate(keys) if not key]
    for after, before in _corrected_lines({at: old[at] for at in gone}, {at: new[at] for at in added}).items():
        keys[after] = old_keys[before]
    return [key or new_key() for key in keys]


def cut_lines(old_text: str, old_keys: Sequence[str], keys: Sequence[str]) -> dict[str, str]:
    """The old key of each whole line of ``old_text`` whose key is not among the new ``keys``."""
    kept, lines = set(keys), zip(old_text.splitlines(), old_keys, strict=True)
    return {line: key for line, key in lines if key not in kept and len(_words(line)) >= _WORDS_IN_A_READING}


def _same_lines(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """The old place of each new line that is unchanged. Those around the change come first, since lines may repeat."""
    start, old_end, new_end = 0, len(old), len(new)
    while start < min(old_end, new_end) and old[start] == new[start]:
        start += 1
    source = {place: place for place in range(start)}
    while start < min(old_end, new_end) and old[old_end - 1] == new[new_end - 1]:
        old_end, new_end = old_end - 1, new_end - 1
        source[new_end] = old_end
    places: dict[str, deque[int]] = {}
    for before in range(start, old_end):
        places.setdefault(old[before], deque()).append(before)
    for after in range(start, new_end):
        if alike := places.get(new[after]):
            source[after] = alike.popleft()
    return source


def _corrected_lines(gone: Mapping[int, str], added: Mapping[int, str]) -> dict[int, int]:
    """The old place of each added line that is a correction of one that is gone. Both are given by their places.

    Where several lines change at once, they must keep their first word too: a pasted table is mostly new readings.
    """
    if max(len(gone), len(added)) > MAX_LINES:
        return {}
    compared = 0 if len(gone) == len(added) == 1 else 1
    by_start: dict[tuple[str, ...], list[int]] = {}
    for before, line in gone.items():
        by_start.setdefault(tuple(_words(line)[:compared]), []).append(before)
    source = {}
    for after, line in added.items():
        candidates = by_start.get(tuple(_words(line)[:compared]), [])
        if alike := [(abs(before - after), before) for before in candidates if _is_corrected(gone[before], line)]:
            source[after] = min(alike)[1]
            candidates.remove(source[after])
    return source


def _words(line: str) -> list[str]:
    return line.replace(",", " ").replace(";", " ").split()


def _is_corrected(old: str, new: str) -> bool:
    """Whether one word at most was changed, put in, taken out, split in two or joined to the next."""
    before, after = _words(old), _words(new)
    if not before or not after:
        return False
    if "".join(before) == "".join(after):
        return True
    for end in (0, -1):
        while before and after and before[end] == after[end]:
            del before[end], after[end]
    return max(len(before), len(after)) <= 1
