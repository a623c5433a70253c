"""What a visit holds: the user's inputs and files, and the services that pages use."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, TypeVar

from quakemag.messages import InputError, Language, Text
from quakemag.steps import Steps
from quakemag_web.hosts import Host
from quakemag_web.state.saved import Work
from quakemag_web.state.undo import ALL_WORK, Holdings, UndoHistory, UndoStep
from quakemag_web.translations.shell import Undoing

T = TypeVar("T")
Save = Callable[[str, bytes, str], None]
"""Hands the user a file: its name, content and media type."""


class Inputs:
    """A group of controls' values, each kept as the text that the user typed or chose."""

    def __init__(self, defaults: Mapping[str, str], changed: dict[str, str], group: str = "") -> None:
        self.defaults = defaults
        self.changed = changed
        self.group = group

    def __getitem__(self, name: str) -> str:
        return self.changed.get(name, self.defaults.get(name, ""))

    def __setitem__(self, name: str, value: str) -> None:
        if value == self.defaults.get(name):
            self.changed.pop(name, None)
        else:
            self.changed[name] = value

    def reset(self, *names: str) -> None:
        """Return the named controls to their defaults, or with no names all of them."""
        for name in names or list(self.changed):
            self.changed.pop(name, None)


@dataclass(frozen=True)
class ChosenFile:
    """A file that the user picked or dropped, not yet read."""

    name: str
    size: int
    read: Callable[..., bytes]
    """All of it, or given a start and a stop that slice. It can be called at any later time, and may raise OSError."""

    @classmethod
    def of_bytes(cls, name: str, content: bytes) -> "ChosenFile":
        return cls(name, len(content), lambda start=0, stop=None: content[start:stop])


@dataclass
class Task:
    label: Text
    steps: Steps[None]
    share: float = 0.0


class Session(Holdings):
    """``values`` and ``files`` are all that a page needs to rebuild itself; whatever else it holds is derived."""

    def __init__(self, language: Language, save: Save, forget: Callable[[], None] = lambda: None) -> None:
        """``forget`` clears all the work that the device keeps. In a browser, it also ends the worker."""
        super().__init__()
        self.language, self.save, self._forget = language, save, forget
        self.host = Host()
        self.chosen_language: Language | None = None
        self.next_page: str | None = None
        """Set by a handler, to show another page."""
        self.tasks: dict[object, Task] = {}
        self.history = UndoHistory(self)
        self.after_undo: list[Callable[[], None]] = []
        """Called after each Undo and Redo, for whatever holds a copy of ``values``, ``files`` or ``unsaved``."""
        self._shared: dict[object, Any] = {}

    @property
    def work(self) -> Work:
        return Work(self.chosen_language, self.values, self.files)

    @property
    def has_unsaved_in_memory(self) -> bool:
        """A server has received the files, whereas the site reads them from the device's disk."""
        return not self.host.is_site

    def replace(self, work: Work, *, keep: object = None) -> None:
        """Start again from saved work. Everything derived is dropped, pages included, except ``keep``."""
        with self.undoable(Undoing.earlier_work, ALL_WORK):
            self.values = {group: dict(names) for group, names in work.values.items()}
            self.files, self.unsaved = dict(work.files), {}
        self.tasks, self.after_undo = {}, []
        self.chosen_language, self.language = work.language, work.language or self.language
        self._shared = {make: made for make, made in self._shared.items() if made is keep}

    def forget(self) -> None:
        """Clear all work for good: here, in what Undo holds, and on the device. Follow it with ``replace``."""
        self._forget()
        self.values, self.files, self.unsaved = {}, {}, {}
        self.history.clear()

    def undoable(self, what: Text, *whole: str, with_defaults: bool = False) -> AbstractContextManager[None]:
        """A block whose changes to ``values``, ``files`` and ``unsaved`` can be undone.

        ``what`` names the work that is lost, to follow the words "Undo brings back". ``whole`` names the groups and
        uploads that belong to the replaced data: they go back as they were, whatever was added to them since. A name
        also stands for those that start with it and a hyphen, and ``group:name`` is one control of a group.
        A block that replaces only defaults is a step only ``with_defaults``.
        """
        return self.history.step(what, whole, with_defaults=with_defaults)

    def reverse(self, step: UndoStep) -> None:
        """Undo or redo a step of ``history``."""
        self.history.reverse(step)
        for follow in list(self.after_undo):
            follow()

    @property
    def task(self) -> Task | None:
        """The long job that is under way. Others wait behind it."""
        return next(iter(self.tasks.values()), None)

    def shared(self, make: Callable[["Session"], T]) -> T:
        """The one object that ``make`` gives for this visit, such as a page, or the data that pages share."""
        if make not in self._shared:
            self._shared[make] = make(self)
        made: T = self._shared[make]
        return made

    def inputs(self, group: str, defaults: Mapping[str, str]) -> Inputs:
        """The named group. Pages that name the same one share its values."""
        return Inputs(defaults, self.values.setdefault(group, {}), group)

    def run(
        self,
        label: Text,
        steps: Steps[T],
        *,
        done: Callable[[T], None] = lambda _: None,
        failed: Callable[[InputError], None] | None = None,
        key: object = None,
    ) -> None:
        """Start a long job, with a progress bar and a Cancel button. It replaces one with the same key or label.

        This is for an action, such as reading a file. A result that follows its inputs is a ``derived.Job``.
        Without ``failed``, an ``InputError`` is shown as the app's notice.
        """

        def job() -> Steps[None]:
            try:
                done((yield from steps))
            except InputError as error:
                if failed is None:
                    raise
                failed(error)

        self.tasks[key or label] = Task(label, job())
