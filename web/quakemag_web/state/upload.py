"""Files that a page reads, with the questions that they raise. A file that fails never replaces a good result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Generic, TypeVar

from quakemag.messages import InputError, first_few
from quakemag.questions import Question, ReadOptions
from quakemag.steps import Steps
from quakemag_web.state.session import ChosenFile, Session
from quakemag_web.state.undo import files_of
from quakemag_web.translations.shell import Undoing
from quakemag_web.translations.upload import Uploading
from quakemag_web.widgets import read_files

T = TypeVar("T")
Files = Sequence[tuple[str, bytes]]

_MOST_NAMES = 3
COLUMN = "column:"
"""Among the answers, this and a field's name is the key of that field's header."""
ONE_FILE = "file:"
"""Among the answers, ``file:<option>:<name of a file>`` is the key of an answer for that file alone."""


def at_once(read: Callable[[tuple[str, bytes]], T]) -> Callable[[Files, ReadOptions], Steps[T]]:
    """Make an ``Upload``'s reader for one small file with no options: a curve, regions or saved corrections."""

    def steps(files: Files, _: ReadOptions) -> Steps[T]:
        yield 0
        return read(files[0])

    return steps


class Upload(Generic[T]):
    """``result`` is from the last files that could be read; ``error`` is from the last attempt, if it failed."""

    def __init__(
        self,
        session: Session,
        name: str,
        read: Callable[[Files, ReadOptions], Steps[T]],
        accepted: Callable[[], None] = lambda: None,
        *,
        removed: Callable[[], None] = lambda: None,
        belonging: Sequence[str] = (),
    ) -> None:
        """The files that the session holds are read at once.

        ``accepted`` is called when new files have been read, and ``removed`` when the user has removed them. Both can
        be undone, with all that they change. ``belonging`` names the inputs that refer to things in the files, and so
        go back with them: see ``Session.undoable``.
        """
        self.session, self.name = session, name
        self.result: T | None = None
        self.error: InputError | None = None
        self._read, self._accepted, self._removed = read, accepted, removed
        self._kept_answers = session.inputs(f"{name}-answers", {})
        self.answers = dict(self._kept_answers.changed)
        """The user's answers about the files of the last attempt, by the name of the option."""
        self.replaced: Files = ()
        """The files that were held before. It is set only while ``accepted`` runs."""
        self._whole = (files_of(name), f"{name}-answers", *belonging)
        self._files = self.files
        self._taken_up = self._given
        session.after_undo.append(self._follow_undo)
        if self._files:
            self.read_again()

    @property
    def _given(self) -> tuple[Files, dict[str, str]]:
        return self.files, dict(self._kept_answers.changed)

    def _follow_undo(self) -> None:
        files, answers = self._taken_up
        # An equal copy counts as other files, since ``read_again`` tells new files from those held by their identity.
        if self.files is not files or self._kept_answers.changed != answers:
            self._take_up()

    def _take_up(self) -> None:
        """Drop the result and any attempt under way, and read what the session holds."""
        self.session.tasks.pop(self, None)
        self._taken_up = self._given
        self._files, self.answers = self._given
        self.result, self.error = None, None
        if self._files:
            self.read_again()

    def replacing(self) -> AbstractContextManager[None]:
        """A block that replaces or removes the files, and that can be undone."""
        names = first_few([name for name, _ in self.files], _MOST_NAMES)
        return self.session.undoable(Undoing.files(files=names) if names else Undoing.settings, *self._whole)

    @property
    def files(self) -> Files:
        return self.session.files.get(self.name, ())

    @property
    def question(self) -> Question | None:
        return self.error if isinstance(self.error, Question) else None

    @property
    def options(self) -> ReadOptions:
        """The present answers as the readers take them. Raises ``InputError`` if one is refused."""
        columns = {key.removeprefix(COLUMN): header for key, header in self.answers.items() if key.startswith(COLUMN)}
        return ReadOptions.of_answers(self.answers, columns)

    @property
    def by_file(self) -> dict[str, dict[str, str]]:
        """The answers that are for one file alone, by the file's name and then the option's."""
        found: dict[str, dict[str, str]] = {}
        for key, answer in self.answers.items():
            if key.startswith(ONE_FILE) and answer:
                option, _, file = key.removeprefix(ONE_FILE).partition(":")
                found.setdefault(file, {})[option] = answer
        return found

    def choose(self, files: Sequence[ChosenFile]) -> None:
        try:
            if files:
                self.open(read_files(files))
        except InputError as error:
            self._failed(error)

    def open(self, files: Files) -> None:
        self._files, self.answers = _named_apart(files), {}
        self.read_again()

    def answer(self, **answers: str) -> None:
        """Read the files again with these answers for all of them, in place of any for single files."""
        overruled = tuple(f"{ONE_FILE}{option}:" for option, answer in answers.items() if answer)
        self.answers = {key: answer for key, answer in self.answers.items() if not key.startswith(overruled)} | answers
        self.read_again()

    def answer_for(self, files: Iterable[str], answers: Mapping[str, str]) -> None:
        """Read the files again, with these answers for the named ones alone. A blank answer is taken back."""
        self.answers |= {f"{ONE_FILE}{option}:{file}": answer for file in files for option, answer in answers.items()}
        self.read_again()

    def hold(self, files: Files, result: T) -> None:
        """Take files whose result is known already. An attempt to read others goes on."""
        is_idle = self._files is self.files or not self._files
        self.session.files[self.name], self.result = files, result
        self._taken_up = self._given
        if is_idle:
            self.session.tasks.pop(self, None)
            self._files = files

    def remove(self) -> None:
        with self.replacing():
            self.session.files.pop(self.name, None)
            self._kept_answers.reset()
            self._removed()
        self._take_up()

    def read_again(self) -> None:
        """Read the files of the last attempt with the present answers."""
        files, answers = self._files, dict(self.answers)
        try:
            options = self.options
        except InputError as error:
            self._failed(error)
            return

        def done(result: T) -> None:
            if files is self.files:
                is_taken_back = any(old and not answers.get(key) for key, old in self._kept_answers.changed.items())
                with self.session.undoable(Undoing.answers) if is_taken_back else nullcontext():
                    keep(result)
                return
            with self.replacing():
                self.replaced = self.files
                keep(result)
                self._accepted()
                self.replaced = ()

        def keep(result: T) -> None:
            self.result, self.error, self.session.files[self.name] = result, None, files
            self._kept_answers.reset()
            self._kept_answers.changed.update(answers)
            self._taken_up = self._given

        self.session.run(Uploading.reading, self._read(files, options), done=done, failed=self._failed, key=self)

    def _failed(self, error: InputError) -> None:
        self.error = error
        if self.question is None:
            self._files, self.answers = self.files, dict(self._kept_answers.changed)


def _named_apart(files: Files) -> Files:
    """Number the files that share a name, as those of different folders may. One that is given twice counts once."""
    named: dict[str, bytes] = {}
    for name, content in files:
        free, number = name, 1
        while named.get(free, content) != content:
            number += 1
            free = f"{name} ({number})"
        named[free] = content
    return list(named.items())
