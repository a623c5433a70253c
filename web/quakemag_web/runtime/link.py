"""Links the Panel document in the worker to the page: patches, uploads, downloads and long tasks."""

import asyncio
import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import js
from panel.io import pyodide as panel_pyodide
from panel.io.state import state
from pyodide.ffi import JsException, to_js

from quakemag.messages import Language
from quakemag_web.app import App
from quakemag_web.runtime.patches import send_changes
from quakemag_web.screen import Screen
from quakemag_web.state.session import ChosenFile

_FROM_PAGE: Any = "page"
_REST_S = 0.2
"""The work is stored once a slider has rested so long, since storing would hold up the painting of its moves."""


class Link:
    def __init__(self, language: Language, page: Any, kept: Any) -> None:
        """``page`` has the functions that send to the page, and ``kept`` the work that the device holds."""
        panel_pyodide.init_doc()
        assert state.curdoc is not None
        self._document = state.curdoc
        self._send_patch = page.patch
        self._app = App(
            language=language,
            save=lambda name, content, kind: page.download(name, to_js(content), kind),
            store=lambda part, *pieces: page.store(part, _joined(pieces)),
        )
        self._app.restore(
            *(getattr(kept, part).to_bytes() if hasattr(kept, part) else None for part in ("inputs", "files"))
        )
        self._screen = Screen(self._app, self._document)
        self._screen.is_first_answer = True
        self._driver: asyncio.Future[None] | None = None
        self._keeping: asyncio.Handle | None = None

    async def document_json(self) -> str:
        """The document as it starts. From here on, every change to it is sent as a patch."""
        self._document.unhold()
        documents, _, _ = await panel_pyodide.write_doc(self._document)
        self._flush = send_changes(self._document, self._send_patch, setter=_FROM_PAGE)
        (document,) = json.loads(documents).values()
        return json.dumps(document)

    def apply_patch(self, patch: str) -> None:
        """A bare request, in place of a patch, is answered with a bare view."""
        message = json.loads(patch)
        if "request" in message:
            view = self._screen.answer(message["request"], keeps=False)
            self._flush()
            self._send_patch(json.dumps(view, ensure_ascii=False))
            if self._keeping:
                self._keeping.cancel()
            self._keeping = asyncio.get_event_loop().call_later(_REST_S, self._app.keep)
        else:
            self._document.apply_json_patch(message, setter=_FROM_PAGE)
        if self._screen.is_first_answer:
            self._screen.is_first_answer = False
            asyncio.get_event_loop().call_later(0.01, self._screen.refresh)
        self._drive_task()

    def upload(self, name: str, files: Iterable[tuple[str, int, Any]]) -> None:
        self._app.receive_files(name, [ChosenFile(file, size, _reader(read)) for file, size, read in files])
        self._screen.refresh()
        self._drive_task()

    def _drive_task(self) -> None:
        if self._app.session.task and (self._driver is None or self._driver.done()):
            self._driver = asyncio.ensure_future(self._run_task())

    async def _run_task(self) -> None:
        while self._app.session.task:
            self._app.advance_task()
            self._screen.refresh(progress_only=self._app.session.task is not None)
            # A timer, unlike sleep(0), lets the worker take a waiting message such as Cancel.
            await asyncio.sleep(0.004)


def _joined(pieces: Sequence[bytes]) -> Any:
    """In JavaScript's memory, which is given back afterwards as Python's never is."""
    content, start = js.Uint8Array.new(sum(map(len, pieces))), 0
    for piece in filter(None, pieces):
        content.subarray(start, start + len(piece)).assign(piece)
        start += len(piece)
    return content


def _reader(read_buffer: Any) -> Callable[..., bytes]:
    def read(start: int = 0, stop: int | None = None) -> bytes:
        try:
            content: bytes = read_buffer(start, stop).to_bytes()
        except JsException as error:
            raise OSError(error.message) from error
        return content

    return read
