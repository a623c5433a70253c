"""What a visit holds: the user's inputs and files, and the services that pages use."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from quakemag.messages import InputError, Language, Text
from quakemag.steps import Steps
from quakemag_web.state.saved import Work

T = TypeVar("T")
Save = Callable[[str, bytes, str], None]
"""Hands the user a file: its name, content and media type."""


class Inputs:
    """A group of controls' values, each kept as the text that the user typed or chose."""

    def __init__(self, defaults: Mapping[str, str], changed: dict[str, str]) -> None:
        self.defaults = defaults
        self.changed = changed

    def __getitem__(self, name: str) -> str:
        return self.changed.get(name, self.defaults.get(name, ""))

    def __setitem__(self, name: str, value: str) -> None:
        if value == self.defaults.get(name):
            self.changed.pop(name, None)
        else:
            self.changed[name] = value

    def reset(self) -> None:
        self.changed.clear()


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


@dataclass
class Session:
    """``values`` and ``files`` are all that a page needs to rebuild itself; whatever else it holds is derived."""

    language: Language
    save: Save
    forget: Callable[[], None] = lambda: None
    """Clears all the work that the device keeps. In a browser, this also ends the worker."""
    chosen_language: Language | None = None
    next_page: str | None = None
    """Set by a handler, to show another page."""
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    files: dict[str, Sequence[tuple[str, bytes]]] = field(default_factory=dict)
    tasks: dict[object, Task] = field(default_factory=dict)
    _shared: dict[object, Any] = field(default_factory=dict)

    @property
    def work(self) -> Work:
        return Work(self.chosen_language, self.values, self.files)

    def replace(self, work: Work, *, keep: object = None) -> None:
        """Start again from saved work. Everything derived is dropped, pages included, except ``keep``."""
        self.values = {group: dict(names) for group, names in work.values.items()}
        self.files, self.tasks = dict(work.files), {}
        self.chosen_language, self.language = work.language, work.language or self.language
        self._shared = {make: made for make, made in self._shared.items() if made is keep}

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
        return Inputs(defaults, self.values.setdefault(group, {}))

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
