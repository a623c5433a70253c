"""A small file beside the report: a curve, a station file or saved corrections."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from quakemag.messages import InputError, Message, Text
from quakemag_web.markup import Markup, h, join
from quakemag_web.session import ChosenFile, Session
from quakemag_web.translations.corrections import Solving
from quakemag_web.widgets import button, dropzone, note, read_files

T = TypeVar("T")


class SideFile(Generic[T]):
    """A file that cannot be read never replaces one that could."""

    def __init__(self, session: Session, name: str, read: Callable[[tuple[str, bytes]], T]) -> None:
        self.session, self.name, self._read = session, name, read
        self._error: Message | None = None
        self._kept: tuple[tuple[str, bytes], T] | None = None

    @property
    def file(self) -> tuple[str, bytes] | None:
        return next(iter(self.session.files.get(self.name, ())), None)

    @property
    def content(self) -> T | None:
        if (file := self.file) is None:
            return None
        if self._kept is None or self._kept[0] is not file:
            self._take(lambda: file)
        return self._kept[1] if self._kept else None

    def picker(self, label: Text, hint: Text) -> Markup:
        file = self.file
        return join(
            dropzone(
                self.name,
                label,
                self._choose,
                h("p.hint.source-name", file[0] if file else hint),
                button(f"{self.name}-remove", Solving.remove, self._remove) if file else None,
            ),
            h("div", note(self._error, "error"), id=f"{self.name}-error") if self._error else None,
        )

    def _choose(self, files: Sequence[ChosenFile]) -> None:
        if files:
            self._take(lambda: read_files(files[:1])[0])

    def _take(self, get: Callable[[], tuple[str, bytes]]) -> None:
        try:
            file = get()
            self._kept, self._error = (file, self._read(file)), None
            self.session.files[self.name] = [file]
        except InputError as error:
            self._error = error.message

    def _remove(self) -> None:
        self.session.files.pop(self.name, None)
        self._kept = self._error = None
