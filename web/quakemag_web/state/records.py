"""The records that the user has given, with their responses and origins, for every page that works on seismograms.

Nothing of ``quakemag.waveforms`` is loaded until there is something to read.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from quakemag.files.stored import InMemory, Stored
from quakemag.messages import InputError
from quakemag.steps import Steps, portion
from quakemag_web.state.derived import Job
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


def typed_settings(typed: Mapping[str, str]) -> "MeasureSettings":
    """Settings with the origin, shift of time and sensitivities of ``Records.typed``. May raise ``InputError``."""
    from quakemag.waveforms.origins import typed_origin
    from quakemag.waveforms.settings import MeasureSettings, Sensitivity

    typed = {**DEFAULTS, **typed}
    return MeasureSettings(
        origins=[typed_origin(*(typed[name] for name in ORIGIN_FIELDS))] if typed["time"] else [],
        shift_h={"-8": -8, "8": 8}.get(typed["shift"], 0),
        sensitivities=[Sensitivity.parse(line) for line in typed["sensitivities"].splitlines()],
    )


class Records:
    """The files that pages share as ``session.shared(Records)``. A change takes effect once it has been read."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.inputs = session.inputs(NAME, DEFAULTS)
        self.files: dict[str, Stored] = {name: InMemory(content) for name, content in session.files.get(NAME, ())}
        self._archive: Archive | None = None
        self._reading = Job(session, Holding.reading, self._read)
        self._ahead: dict[tuple[ChosenFile, int], bytes] = {}

    @property
    def archive(self) -> "Archive | None":
        """The index of the files, once they are read. After a reload, the first call starts reading the kept ones."""
        if self.files and self._reading.inputs is None:
            self.read_again()
        return self._archive

    @property
    def size(self) -> int:
        return sum(content.size for content in self.files.values())

    @property
    def is_reading(self) -> bool:
        return self._reading.is_running

    @property
    def error(self) -> InputError | None:
        """Why the last change of the files was refused."""
        return self._reading.error

    @property
    def typed(self) -> dict[str, str]:
        """What the user has typed about the records, for ``typed_settings``."""
        return {name: self.inputs[name] for name in (*ORIGIN_FIELDS, "shift", "sensitivities")}

    def choose(self, chosen: Sequence[ChosenFile]) -> None:
        """Add files. One takes the place of another of its name, unless that holds other records."""
        # This starts the reading again, and must not lose the files that were still being added.
        waiting = self._reading.inputs[1] if self._reading.inputs and self.is_reading else []
        self._start(dict(self.files), [*waiting, *chosen])

    def remove(self, name: str) -> None:
        if files := {other: content for other, content in self.files.items() if other != name}:
            self._start(files, [])
        else:
            self.clear()

    def clear(self) -> None:
        """Forget the files, and all that was typed about them."""
        self._reading.forget()
        self.session.files.pop(NAME, None)
        self.files, self._archive, self._ahead = {}, None, {}
        for group, values in self.session.values.items():
            if group.partition("-")[0] == NAME:
                values.clear()

    def read_again(self) -> None:
        self._start(self.files, [])

    def _start(self, files: dict[str, Stored], added: list[ChosenFile]) -> None:
        self._reading.forget()
        self._reading.follow(files, added)

    def _read(self, files: dict[str, Stored], added: list[ChosenFile]) -> Steps[None]:
        """Add to ``files`` and index them. Only if that succeeds do they replace the ones that are held."""
        from quakemag.files.archives import is_junk

        recorded = {*(self._archive.files if self._archive else ())}
        recorded |= {name.partition("/")[0] for name in recorded}
        for file in added:
            if not is_junk(file.name):
                content = LazyFile(file, self._ahead)
                files[_free_name(file.name, content, files) if file.name in recorded else file.name] = content
        self.files, self._archive = files, (yield from _open(files))
        held = [(name, content.whole()) for name, content in self.files.items() if isinstance(content, InMemory)]
        whole = len(held) == len(self.files)
        self.session.files.pop(NAME, None)
        self.session.files |= {NAME: held} if whole else {}
        self.inputs["not_kept"] = "" if whole else str(len(self.files))


def _open(files: dict[str, Stored]) -> "Steps[Archive]":
    if sum(content.size for content in files.values()) <= MOST_KEPT_BYTES:
        yield from portion(_hold(files), 0, 0.1)
    from quakemag.waveforms.io.archive import open_archive

    return (yield from portion(open_archive(list(files.items())), 0.1, 1))


def _hold(files: dict[str, Stored]) -> Steps[None]:
    for index, (name, content) in enumerate(files.items()):
        try:
            files[name] = InMemory(content.whole())
        except OSError:
            raise InputError(Controls.unreadable(file=name)) from None
        yield index / len(files)


def _free_name(name: str, content: Stored, files: dict[str, Stored]) -> str:
    """The name, numbered if a different file already has it, since every event's file may be called data.mseed."""
    for number in range(len(files) + 1):
        free = f"{name} ({number + 1})" if number else name
        try:
            if free not in files or _looks(files[free]) == _looks(content):
                break
        except OSError:
            break
    return free


def _looks(content: Stored) -> tuple[int, bytes]:
    return content.size, content.read(0, 4096)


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
