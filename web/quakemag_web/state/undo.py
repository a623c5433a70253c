"""Undo for every action that replaces or clears the user's work.

A step holds only what its action changed, so undoing it leaves later work elsewhere as it is. Undoing makes the
opposite step, which Redo takes, so that an Undo loses nothing either.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from quakemag.messages import Text

ALL_WORK = "*"
"""Among the names of what belongs to a step, this stands for every group and upload."""
MOST_STEPS = 20
MOST_BYTES = 64_000_000
"""Older steps are dropped once all hold more than this, which a phone can spare. The newest is kept at any size."""

_Place = tuple[str, str, str]
"""Where one thing is kept: the field of ``Holdings``, the group or upload, and for a value its name."""


def files_of(upload: str) -> str:
    """Among the names of what belongs to a step, the one for this upload's files, and for nothing else."""
    return f"{upload}:"


@dataclass(eq=False)
class Holdings:
    """All that the user gave. The files of an upload are replaced together, and are never changed in place."""

    values: dict[str, dict[str, str]] = field(default_factory=dict)
    """The text of each control that is not at its default, by group and name."""
    files: dict[str, Sequence[tuple[str, bytes]]] = field(default_factory=dict)
    """The name and content of each file, by upload."""
    unsaved: dict[str, Any] = field(default_factory=dict)
    """Files that are too large to be saved, as a ``Stored`` by upload and name. They last until a reload."""

    @property
    def has_unsaved_in_memory(self) -> bool:
        """Whether the files of ``unsaved`` take up memory, and are not just references to files on a disk."""
        return True

    def by_place(self) -> dict[_Place, Any]:
        found: dict[_Place, Any] = {
            ("values", group, name): text for group, names in self.values.items() for name, text in names.items()
        }
        found |= {("files", upload, ""): files for upload, files in self.files.items()}
        return found | {("unsaved", upload, ""): files for upload, files in self.unsaved.items()}

    def put(self, place: _Place, content: Any) -> None:
        """Set one thing, or with ``None`` remove it. A group stays the same object, since pages refer to it."""
        part, group, name = place
        holder, key = (self.values.setdefault(group, {}), name) if part == "values" else (getattr(self, part), group)
        if content is None:
            holder.pop(key, None)
        else:
            holder[key] = content


@dataclass(frozen=True, eq=False)
class UndoStep:
    """What one action replaced. ``what`` names it, to follow the words "Undo brings back"."""

    what: Text
    before: Mapping[_Place, Any]
    """``None`` where there was nothing."""
    whole: tuple[str, ...]
    """The groups and uploads that go back whole, with what was added to them since."""

    def covers(self, place: _Place) -> bool:
        return place in self.before or _is_within(place, self.whole)

    def overlaps(self, other: "UndoStep") -> bool:
        return any(map(self.covers, other.before)) or any(map(other.covers, self.before))


class UndoHistory:
    """The steps that can be undone, oldest first, and those that have been."""

    def __init__(self, holdings: Holdings) -> None:
        self._holdings = holdings
        self._steps: list[UndoStep] = []
        self._undone: list[UndoStep] = []
        self._open: list[str] | None = None
        self.announced: UndoStep | None = None
        """The step that the last action made, for the status bar."""

    @contextmanager
    def step(self, what: Text, whole: Iterable[str], *, with_defaults: bool) -> Iterator[None]:
        """Record what the block changes. A block inside another joins it.

        One that replaces only defaults loses none of the user's work, and is a step only ``with_defaults``.
        """
        if self._open is not None:
            self._open += whole
            yield
            return
        before, self._open = self._holdings.by_place(), list(whole)
        try:
            yield
        finally:
            names, self._open = tuple(self._open), None
            self._record(what, before, names, with_defaults)

    @property
    def undoable(self) -> list[UndoStep]:
        """The steps that no later one builds on, newest first."""
        return _independent(self._steps)

    @property
    def redoable(self) -> list[UndoStep]:
        return _independent(self._undone)

    def reverse(self, step: UndoStep) -> None:
        """Undo a step of ``undoable``, or redo one of ``redoable``."""
        source, target = (self._steps, self._undone) if step in self._steps else (self._undone, self._steps)
        if step not in source:
            return
        now = self._holdings.by_place()
        places = [*step.before, *filter(step.covers, now)]
        for place in places:
            self._holdings.put(place, step.before.get(place))
        source.remove(step)
        self._add(target, UndoStep(step.what, {place: now.get(place) for place in places}, step.whole))

    def clear(self) -> None:
        self._steps, self._undone, self.announced = [], [], None

    def _record(self, what: Text, before: dict[_Place, Any], whole: tuple[str, ...], with_defaults: bool) -> None:
        after = self._holdings.by_place()
        changed = {place: before.get(place) for place in before | after if before.get(place) != after.get(place)}
        has_lost_work = any(changed.values())
        if has_lost_work or (with_defaults and changed):
            belonging = {place: old for place, old in before.items() if _is_within(place, whole)}
            step = UndoStep(what, changed | belonging, whole)
            self._undone = [undone for undone in self._undone if not undone.overlaps(step)]
            self._add(self._steps, step)

    def _add(self, steps: list[UndoStep], step: UndoStep) -> None:
        steps.append(step)
        self.announced = step
        while len(self._steps) + len(self._undone) > MOST_STEPS or self._bytes_held() > MOST_BYTES:
            older = [kept for kept in (self._steps, self._undone) if kept and kept[0] is not step]
            if not older:
                break
            del older[0][0]

    def _bytes_held(self) -> int:
        """The size of what only the steps keep in memory."""
        held = self._sizes(item for step in (*self._steps, *self._undone) for item in step.before.items())
        in_use = self._sizes(self._holdings.by_place().items())
        return sum(size for identity, size in held.items() if identity not in in_use)

    def _sizes(self, things: Iterable[tuple[_Place, Any]]) -> dict[int, int]:
        """The length of each text and file in memory, by its identity, so that one which is shared counts once."""
        sizes = {}
        for (part, _, _), content in things:
            if content is None:
                continue
            if part == "values":
                sizes[id(content)] = len(content)
            elif part == "files":
                sizes |= {id(data): len(data) for _, data in content}
            elif self._holdings.has_unsaved_in_memory:
                sizes |= {id(file): file.size for file in content.values()}
        return sizes


def _is_within(place: _Place, names: Iterable[str]) -> bool:
    """Whether any of the names stands for this place, as ``Session.undoable`` describes them."""
    _, group, control = place
    return any(name in (ALL_WORK, group, f"{group}:{control}") or group.startswith(f"{name}-") for name in names)


def _independent(steps: Sequence[UndoStep]) -> list[UndoStep]:
    free = [step for index, step in enumerate(steps) if not any(map(step.overlaps, steps[index + 1 :]))]
    return free[::-1]
