"""Keys for the notebook's events and lines. They outlast renaming and editing, and are never given out twice."""

import os
from collections.abc import Callable, Mapping, Sequence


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


def carried_keys(old_text: str, old_keys: Sequence[str], text: str, *, edited: int | None = None) -> list[str]:
    """The keys of the lines of ``text``, which takes the place of ``old_text``.

    A line keeps the key of the same line, wherever that stood, or else of one that differs from it in one word, as a
    line does while it is corrected. ``edited`` is the number of a line that is the same reading whatever it now says.
    """
    old, new = dict(enumerate(old_text.splitlines())), dict(enumerate(text.splitlines()))
    keys = [""] * len(new)

    def carry(before: int, after: int) -> None:
        keys[after] = old_keys[before]
        del old[before], new[after]

    def pair(is_same: Callable[[str, str], bool]) -> None:
        for after, line in list(new.items()):
            alike = [before for before, old_line in old.items() if is_same(old_line, line)]
            if alike:
                carry(min(alike, key=lambda before: abs(before - after)), after)

    if edited is not None and edited - 1 in old and edited - 1 in new:
        carry(edited - 1, edited - 1)
    for place in [place for place in new if old.get(place) == new[place]]:
        carry(place, place)
    pair(str.__eq__)
    pair(_is_corrected if len(old) == len(new) == 1 else _is_same_reading)
    return [key or new_key() for key in keys]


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


def _is_same_reading(old: str, new: str) -> bool:
    """Where several lines change at once, they must keep their station too: a pasted table is mostly new readings."""
    return _words(old)[:1] == _words(new)[:1] and _is_corrected(old, new)
