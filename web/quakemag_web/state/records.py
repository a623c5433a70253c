"""The records that the user has given, with their responses and origins, for every page that works on seismograms.

Nothing of ``quakemag.waveforms`` is loaded until there is something to read.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from quakemag.files.stored import InMemory, Stored
from quakemag.messages import InputError, Message, first_few
from quakemag.questions import ReadOptions
from quakemag.steps import Steps, portion
from quakemag_web.state import record_sets
from quakemag_web.state.derived import Job
from quakemag_web.state.record_inputs import NAME, RecordInputs, typed_settings
from quakemag_web.state.record_sets import Relation, StoredFiles
from quakemag_web.state.session import ChosenFile, Session
from quakemag_web.state.upload import COLUMN
from quakemag_web.translations.records import Holding
from quakemag_web.translations.shell import Controls

if TYPE_CHECKING:
    from quakemag.waveforms.io.archive import Archive

__all__ = ["MOST_KEPT_BYTES", "NAME", "LazyFile", "Records", "has_records", "typed_settings"]

MOST_KEPT_BYTES = 40_000_000
"""More than this is neither held in memory nor kept with the work: it is read from the user's own files."""
_AHEAD_BYTES = 2**18
_MOST_NAMED = 3


def has_records(session: Session) -> bool:
    return bool(session.files.get(NAME) or session.shared(Records).files)


@dataclass(frozen=True)
class Arrival:
    """What the last choice of files did, and what is needed to do the other thing instead."""

    message: Message
    replaced: StoredFiles = field(default_factory=dict)
    """The held files that it put away."""
    edits: str = ""
    """The saved edits of the readings that went with them."""
    joined: StoredFiles = field(default_factory=dict)
    """The chosen files, if they were added to the held ones but could also be measured alone."""


class Records(RecordInputs):
    """The files that pages share as ``session.shared(Records)``. A change takes effect once it has been read."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.arrival: Arrival | None = None
        self.files: StoredFiles = {}
        self._archive: Archive | None = None
        self._reading = Job(session, Holding.reading, self._read)
        self._ahead: dict[tuple[ChosenFile, int], bytes] = {}
        self._read_from: tuple[object, ...] = ()
        self._take_from_session()
        session.after_undo.append(self._follow_session)

    @property
    def archive(self) -> "Archive | None":
        """The index of the files, once they are read. After a reload, the first call starts reading the kept ones."""
        if self.files and self._reading.inputs is None:
            self.read_again()
        return self._archive

    @property
    def size(self) -> int:
        return _size(self.files)

    @property
    def is_reading(self) -> bool:
        return self._reading.is_running

    @property
    def error(self) -> InputError | None:
        """Why the last change of the files was refused."""
        return self._reading.error

    @property
    def namesakes(self) -> list[str]:
        """The files, other than waveforms, that a later and different file of the same name takes precedence over."""
        waveforms = record_sets.waveform_files(self._archive)
        names = record_sets.in_precedence(name for name in self.files if name not in waveforms)
        newest = {record_sets.base_name(name): name for name in reversed(names)}
        return [name for name in names if newest[record_sets.base_name(name)] != name]

    def choose(self, chosen: Sequence[ChosenFile]) -> None:
        """Add files. Waveforms that repeat the held ones, or have nothing to do with them, take their place."""
        # This starts the reading again, and must not lose the files that were still being added.
        waiting = self._reading.inputs[1] if self._reading.inputs and self.is_reading else []
        self._start(dict(self.files), [*waiting, *chosen])

    def bring_back(self) -> None:
        """Hold the files that the last choice replaced as well, with the edits of their readings."""
        from quakemag.waveforms.saved_edits import read_edits, write_edits

        if arrival := self.arrival:
            files = dict(arrival.replaced)
            record_sets.add_files(files, self.files.items())
            if earlier := read_edits(arrival.edits):
                self.readings["edits"] = write_edits([*earlier, *read_edits(self.readings["edits"])])
            self._start(files, [])

    def keep_only_new(self) -> None:
        """Start again with only the files that the last choice added."""
        if arrival := self.arrival:
            self.clear()
            self._start(dict(arrival.joined), [])

    def remove(self, *names: str) -> None:
        if files := {name: content for name, content in self.files.items() if name not in names}:
            self._start(files, [])
        else:
            self.clear()

    def clear(self) -> None:
        """Forget the files, and all that was typed about them."""
        with self.session.undoable(Holding.earlier, NAME):
            self.session.files.pop(NAME, None)
            self.session.unsaved.pop(NAME, None)
            self._forget_all()
        self._take_from_session()

    def answer(self, topic: str, answer: str) -> None:
        """Read the files again with an answer to a ``Question``. An empty one leaves it to the files."""
        self.answers[topic] = answer
        self.read_again()

    def read_again(self) -> None:
        self._start(dict(self.files), [])

    @property
    def _in_session(self) -> tuple[object, ...]:
        return self.session.files.get(NAME), self.session.unsaved.get(NAME), dict(self.answers.changed)

    def _follow_session(self) -> None:
        """Take up the session's files again if an Undo has changed them."""
        if self._in_session != self._read_from:
            self._take_from_session()

    def _take_from_session(self) -> None:
        kept = {name: InMemory(content) for name, content in self.session.files.get(NAME, ())}
        self.files = dict(self.session.unsaved.get(NAME, kept))
        self._archive, self.arrival, self._read_from = None, None, self._in_session
        self._reading.forget()
        self._ahead.clear()

    def _start(self, files: StoredFiles, added: list[ChosenFile]) -> None:
        self.arrival = None
        self._reading.forget()
        self._reading.follow(files, added)

    def _read(self, files: StoredFiles, added: list[ChosenFile]) -> Steps[None]:
        """Index ``files`` with those that are ``added``. Nothing changes unless that succeeds."""
        from quakemag.files.archives import is_junk

        chosen: StoredFiles = {}
        record_sets.add_files(
            chosen, ((file.name, LazyFile(file, self._ahead)) for file in added if not is_junk(file.name))
        )
        if not (chosen and files):
            yield from self._read_alone(files | chosen)
            return
        held = self._archive or (yield from portion(self._open(files), 0, 0.2))
        all_fit = _size(files) + _size(chosen) <= MOST_KEPT_BYTES
        new = yield from portion(_open(chosen, ReadOptions(), holds=all_fit), 0.2, 0.5)
        relation = record_sets.relate(new, held) if new.files and held.files else Relation.SAME_TIME
        stay, relation = record_sets.staying_files(files, held, chosen, new, relation)
        replaced = {name: content for name, content in files.items() if name not in stay}
        record_sets.add_files(stay, chosen.items(), record_sets.unreadable_files(held))
        stay = record_sets.with_newest_first(stay, chosen, held, new)
        is_read = all_fit and not self.answers.changed and list(stay.items()) == list(chosen.items())
        archive = new if is_read else (yield from portion(self._open(stay, relation), 0.5, 1))
        if relation is Relation.SAME_TIME and not replaced:
            self._note_joined(chosen, new, held)
            self._accept_more(stay, archive)
            return
        edits = self.readings["edits"]
        with self.session.undoable(Holding.earlier, NAME):
            said = self._forget_for(relation, new, held, archive)
            self._accept(stay, archive)
        self.arrival = Arrival(said(), replaced, edits) if said else None

    def _note_joined(self, chosen: StoredFiles, new: "Archive", held: "Archive") -> None:
        """Prepare for files of the held ones' time. If they add channels and have an origin, offer them alone."""
        if new.files and held.files:
            self._join(new, held)
            if new.catalogue and not set(new.channels()) <= set(held.channels()):
                self.arrival = Arrival(Holding.joined(), joined=chosen)

    def _read_alone(self, files: StoredFiles) -> Steps[None]:
        """Index these files, which are the first, or the held ones again with perhaps some removed."""
        archive = yield from self._open(files)
        if removed := [name for name in self.files if name not in files]:
            with self.session.undoable(Holding.removed(names=first_few(removed, _MOST_NAMED))):
                self._accept(files, archive)
        else:
            if self._archive:  # What was typed for the held files is not for those that are brought back.
                self._limit_rules(self._archive, archive)
            self._accept_more(files, archive)

    def _open(self, files: StoredFiles, relation: Relation = Relation.SAME_TIME) -> "Steps[Archive]":
        answers = {} if relation in (Relation.REPEAT, Relation.UNRELATED) else self.answers.changed
        columns = {key.removeprefix(COLUMN): text for key, text in answers.items() if key.startswith(COLUMN) and text}
        return _open(files, ReadOptions.of_answers(answers, columns), holds=_size(files) <= MOST_KEPT_BYTES)

    def _accept_more(self, files: StoredFiles, archive: "Archive") -> None:
        """Take files that replace none. What was typed for waveforms that have gone since does not pass to others."""
        earlier = record_sets.read_spans(self.inputs["spans"])
        if earlier and archive.files and not record_sets.are_near(record_sets.stretches(archive), earlier):
            with self.session.undoable(Holding.earlier, NAME):
                self._forget_all()
                self._accept(files, archive)
        else:
            self._accept(files, archive)

    def _accept(self, files: StoredFiles, archive: "Archive") -> None:
        self.files, self._archive = files, archive
        held = [(name, content.whole()) for name, content in files.items() if isinstance(content, InMemory)]
        if len(held) == len(files) and _size(files) <= MOST_KEPT_BYTES:
            self.session.unsaved.pop(NAME, None)
            if held != self.session.files.get(NAME):  # Or they would be written to the device again.
                self.session.files[NAME] = held
        else:
            self.session.files.pop(NAME, None)
            self.session.unsaved[NAME] = dict(files)
        self.inputs["not_kept"] = str(len(files)) if NAME in self.session.unsaved else ""
        if archive.files:
            self.inputs["spans"] = record_sets.write_spans(record_sets.stretches(archive))
        if not any(archive.channels(*span) for span in self.added_spans):
            self.inputs.reset("added_spans")
        self._read_from = self._in_session


def _size(files: StoredFiles) -> int:
    return sum(content.size for content in files.values())


def _open(files: StoredFiles, options: ReadOptions, *, holds: bool) -> "Steps[Archive]":
    """Index the files. With ``holds``, each is first replaced in ``files`` by a copy in memory."""
    if holds:
        yield from portion(_hold(files), 0, 0.1)
    from quakemag.waveforms.io.archive import open_archive

    return (
        yield from portion(
            open_archive([(name, files[name]) for name in record_sets.in_precedence(files)], options), 0.1, 1
        )
    )


def _hold(files: StoredFiles) -> Steps[None]:
    for index, (name, content) in enumerate(files.items()):
        try:
            files[name] = InMemory(content.whole())
        except OSError:
            raise InputError(Controls.unreadable(file=name)) from None
        yield index / len(files)


class LazyFile(Stored):
    """A chosen file, read on demand. Each read is slow, so the last block is kept in ``ahead``, which files share."""

    __slots__ = ("_ahead", "_file")

    def __init__(self, file: ChosenFile, ahead: dict[tuple[ChosenFile, int], bytes]) -> None:
        self._file, self._ahead, self.size = file, ahead, file.size

    def whole(self) -> bytes:
        return self._file.read()

    def read(self, start: int, count: int) -> bytes:
        stop = min(start + count, self.size)
        for (file, first), content in self._ahead.items():
            if file is self._file and first <= start and stop <= first + len(content):
                return content[start - first : stop - first]
        if stop <= start:
            return b""
        content = self._file.read(start, max(stop, min(start + _AHEAD_BYTES, self.size)))
        self._ahead.clear()
        self._ahead[self._file, start] = content
        return content[: stop - start]
