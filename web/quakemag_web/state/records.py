"""The records that the user has given, with their responses and origins, for every page that works on seismograms.

Nothing of ``quakemag.waveforms`` is loaded until there is something to read.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from quakemag.files.stored import InMemory, Stored
from quakemag.messages import InputError
from quakemag.steps import Steps, portion
from quakemag_web.state.session import ChosenFile, Session
from quakemag_web.translations.records import Holding
from quakemag_web.translations.shell import Controls

if TYPE_CHECKING:
    from quakemag.waveforms.io.archive import Archive
    from quakemag.waveforms.settings import MeasureSettings

NAME = "records"
MOST_KEPT_BYTES = 40_000_000
"""More than this is neither held in memory nor kept with the work: it is read from the user's own files."""
ORIGIN_FIELDS = ("time", "latitude", "longitude", "depth")
DEFAULTS = {**dict.fromkeys(ORIGIN_FIELDS, ""), "shift": "0", "sensitivities": "", "not_kept": ""}
_AHEAD_BYTES = 2**18


def has_records(session: Session) -> bool:
    return bool(session.files.get(NAME) or session.shared(Records).files)


class Records:
    """``session.shared(Records)``. Each change of the files gives a new ``archive``, once they have been read."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.inputs = session.inputs(NAME, DEFAULTS)
        self.files: dict[str, Stored] = {name: InMemory(content) for name, content in session.files.get(NAME, ())}
        self.error: InputError | None = None
        self._archive: Archive | None = None
        self._asked = False
        self._waiting: Sequence[ChosenFile] = ()
        """Those that are being added. A further choice starts the reading again, and must not lose them."""
        self._ahead: dict[tuple[ChosenFile, int], bytes] = {}

    @property
    def archive(self) -> "Archive | None":
        """The first call after a reload starts to read the files that were kept."""
        if self.files and not self._asked:
            self.read_again()
        return self._archive

    @property
    def size(self) -> int:
        return sum(content.size for content in self.files.values())

    @property
    def is_reading(self) -> bool:
        return self in self.session.tasks

    @property
    def state(self) -> tuple[object, ...]:
        """Equal for as long as the archive and all that was typed about it stay the same."""
        return self.archive, *(self.inputs[name] for name in (*ORIGIN_FIELDS, "shift", "sensitivities"))

    def settings(self) -> "MeasureSettings":
        """With the typed origin, the shift of its time and the typed sensitivities. May raise ``InputError``."""
        from quakemag.waveforms.origins import typed_origin
        from quakemag.waveforms.settings import MeasureSettings, Sensitivity

        inputs = self.inputs
        return MeasureSettings(
            origins=[typed_origin(*(inputs[name] for name in ORIGIN_FIELDS))] if inputs["time"] else [],
            shift_h={"-8": -8, "8": 8}.get(inputs["shift"], 0),
            sensitivities=[Sensitivity.parse(line) for line in inputs["sensitivities"].splitlines()],
        )

    def choose(self, chosen: Sequence[ChosenFile]) -> None:
        """Add files. One takes the place of another of its name, unless that holds other records."""
        archive, files = self._archive, dict(self.files)
        recorded = {*(archive.files if archive else ())}
        recorded |= {name.partition("/")[0] for name in recorded}
        waiting = [*(self._waiting if self.is_reading else ()), *chosen]
        self._start(self._with_added(files, waiting, recorded), waiting)

    def remove(self, name: str) -> None:
        if files := {other: content for other, content in self.files.items() if other != name}:
            self._start(_open(files))
        else:
            self.clear()

    def clear(self) -> None:
        """The files, and all that was typed about them."""
        self.session.tasks.pop(self, None)
        self.session.files.pop(NAME, None)
        self.files, self._archive, self.error, self._ahead = {}, None, None, {}
        for group, values in self.session.values.items():
            if group.partition("-")[0] == NAME:
                values.clear()

    def read_again(self) -> None:
        self._start(_open(self.files))

    def _start(self, steps: "Steps[tuple[dict[str, Stored], Archive]]", waiting: Sequence[ChosenFile] = ()) -> None:
        self._asked, self._waiting, self.error = True, waiting, None
        self.session.run(Holding.reading, steps, done=self._done, failed=self._failed, key=self)

    def _with_added(
        self, files: dict[str, Stored], chosen: Sequence[ChosenFile], recorded: set[str]
    ) -> "Steps[tuple[dict[str, Stored], Archive]]":
        from quakemag.files.archives import is_junk

        for file in chosen:
            if not is_junk(file.name):
                content = _Chosen(file, self._ahead)
                files[_free_name(file.name, content, files) if file.name in recorded else file.name] = content
        return (yield from _open(files))

    def _done(self, result: "tuple[dict[str, Stored], Archive]") -> None:
        (self.files, self._archive), self._waiting = result, ()
        held = [(name, content.whole()) for name, content in self.files.items() if isinstance(content, InMemory)]
        whole = len(held) == len(self.files)
        self.session.files.pop(NAME, None)
        self.session.files |= {NAME: held} if whole else {}
        self.inputs["not_kept"] = "" if whole else str(len(self.files))

    def _failed(self, error: InputError) -> None:
        self.error = error


def _open(files: dict[str, Stored]) -> "Steps[tuple[dict[str, Stored], Archive]]":
    if sum(content.size for content in files.values()) <= MOST_KEPT_BYTES:
        yield from portion(_hold(files), 0, 0.1)
    from quakemag.waveforms.io.archive import open_archive

    return files, (yield from portion(open_archive(list(files.items())), 0.1, 1))


def _hold(files: dict[str, Stored]) -> Steps[None]:
    for index, (name, content) in enumerate(files.items()):
        try:
            files[name] = InMemory(content.whole())
        except OSError:
            raise InputError(Controls.unreadable(file=name)) from None
        yield index / len(files)


def _free_name(name: str, content: Stored, files: dict[str, Stored]) -> str:
    """The name itself if the file is there already, or else with a number: every event's file may be data.mseed."""
    for free in _numbered(name, len(files) + 1):
        try:
            if free not in files or _looks(files[free]) == _looks(content):
                break
        except OSError:
            break
    return free


def _numbered(name: str, count: int) -> Iterable[str]:
    return (f"{name} ({number + 1})" if number else name for number in range(count))


def _looks(content: Stored) -> tuple[int, bytes]:
    return content.size, content.read(0, 4096)


class _Chosen(Stored):
    """A file of the browser's. Each call to it is slow, so small reads are served from the last larger one."""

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
