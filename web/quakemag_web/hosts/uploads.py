"""Takes in files that ``static/component/transfers.js`` sends in pieces, within limits. None is written to disk."""

import base64
import gc
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from weakref import WeakSet

from quakemag.messages import InputError, Message
from quakemag_web.app import BASEMAP, DROP, App
from quakemag_web.hosts import PageMessage
from quakemag_web.state.session import ChosenFile
from quakemag_web.translations.hosts import Hosting

HELD_UPLOADS = 4
"""Records add up from one upload to the next, so a visit may hold this many times the limit of one, and no more."""


@dataclass
class _Transfer:
    """The files of one choice or drop, which come joined end to end."""

    files: list[tuple[str, int]]
    """The name and size of each."""
    content: bytearray = field(default_factory=bytearray)

    @property
    def size(self) -> int:
        return sum(size for _, size in self.files)


class Uploads:
    """Each message is answered through ``reply`` with whether another piece is wanted."""

    def __init__(self, limit_mb: float, reply: Callable[[PageMessage], None]) -> None:
        self._limit_mb, self._reply = limit_mb, reply
        self._transfer: _Transfer | None = None
        self._held: WeakSet[ChosenFile] = WeakSet()

    def receive(self, message: PageMessage) -> Callable[[App], None] | None:
        """Take the list of files, or the next piece. After the last, returns the action that hands them to the app."""
        try:
            transfer = self._begin(message) if "files" in message else self._add(message["content"])
        except InputError as error:
            self._transfer = None
            return partial(self._refuse, error.message)
        if len(transfer.content) < transfer.size:
            self._reply({"type": "received", "wantsMore": True})
            return None
        self._transfer = None
        return partial(self._deliver, message["picker"], transfer)

    def _begin(self, message: PageMessage) -> _Transfer:
        transfer = _Transfer([(str(name), abs(int(size))) for name, size in message["files"]])
        if transfer.size > self._limit_mb * 1e6:
            raise InputError(Hosting.too_large(size=transfer.size / 1e6, megabytes=self._limit_mb))
        if not self._has_room(transfer.size):
            gc.collect()  # Files that were given up may linger in cycles.
            if not self._has_room(transfer.size):
                raise InputError(Hosting.too_much_held(megabytes=HELD_UPLOADS * self._limit_mb))
        self._transfer = transfer
        return transfer

    def _has_room(self, size: int) -> bool:
        return size + sum(file.size for file in self._held) <= HELD_UPLOADS * self._limit_mb * 1e6

    def _add(self, piece: str) -> _Transfer:
        """An empty piece says that the browser could not read the files."""
        transfer, content = self._transfer, base64.b64decode(piece)
        if transfer is None or not 0 < len(content) <= transfer.size - len(transfer.content):
            raise InputError(Hosting.not_received)
        transfer.content += content
        return transfer

    def _refuse(self, reason: Message, app: App) -> None:
        def complain() -> None:
            raise InputError(reason)

        app.attempt(complain)
        self._reply({"type": "received", "wantsMore": False})

    def _deliver(self, picker: str, transfer: _Transfer, app: App) -> None:
        files, rest = [], memoryview(transfer.content)
        for name, size in transfer.files:
            files.append(ChosenFile.of_bytes(name, bytes(rest[:size])))
            rest = rest[size:]
        self._held.update(files)
        # The base map is common to all visitors, so none may replace it.
        app.receive_files(DROP if picker == BASEMAP else picker, files)
        self._reply({"type": "received", "wantsMore": False})
