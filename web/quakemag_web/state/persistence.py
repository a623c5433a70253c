"""Passes the user's work to the device's storage whenever it changes."""

from typing import Protocol

from quakemag_web.state.saved import Work

EVERYTHING = "everything"
"""The part that stands for all work on the device, other tabs' too. It can only be removed."""


class Store(Protocol):
    def __call__(self, part: str, /, *pieces: bytes) -> None:
        """Keeps a part of the work, which is these pieces joined, under its name. An empty one is removed."""


class Autosave:
    """Stores the parts of the work that have changed since they were last stored."""

    def __init__(self, store: Store, work: Work) -> None:
        """``work`` is what the storage is taken to hold, so that nothing is overwritten before the user acts."""
        self._store, self._inputs, self._files = store, work.inputs_part(), dict(work.files)

    def keep(self, work: Work) -> None:
        inputs, files_changed = work.inputs_part(), work.files != self._files
        if files_changed:
            self._files = dict(work.files)
            self._store("files", *(work.files_part() if work.files else ()))
        if inputs != self._inputs or files_changed:
            self._inputs = inputs
            self._store("inputs", inputs if work.files or inputs != Work().inputs_part() else b"")
