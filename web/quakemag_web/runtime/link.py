"""The static site's host: links the Panel document in the worker to the page, and passes files straight across."""

import asyncio
import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import js
from bokeh.document import Document
from pyodide.ffi import JsException, to_js

from quakemag.messages import Language
from quakemag_web.hosts import Host
from quakemag_web.runtime.patches import send_changes
from quakemag_web.state.session import ChosenFile
from quakemag_web.workbench import Workbench

_FROM_PAGE: Any = "page"
_REST_S = 0.2
"""The work is stored once a slider has rested so long, since storing would hold up the painting of its moves."""


class SiteHost(Host):
    def __init__(self, page: Any) -> None:
        super().__init__()
        self._page = page

    def save(self, name: str, content: bytes, media_type: str) -> None:
        self._page.download(name, to_js(content), media_type)

    def store(self, part: str, /, *pieces: bytes) -> None:
        self._page.store(part, _joined(pieces))


def document_of(bench: Workbench) -> Document:
    document = Document()
    root = bench.get_root(document)
    # The page has the app's styles, and Panel would fetch its own from a CDN.
    root.update(stylesheets=[])
    document.add_root(root)
    return document


class Link:
    def __init__(self, language: Language, page: Any, kept: Any) -> None:
        """``page`` has the functions that send to the page, and ``kept`` the work that the device holds."""
        bench = Workbench(host=SiteHost(page), language=language, fills_window=True)
        self._screen = bench.screen
        self._screen.app.restore(
            *(getattr(kept, part).to_bytes() if hasattr(kept, part) else None for part in ("inputs", "files"))
        )
        self._screen.is_first_answer = True
        self._document = document_of(bench)
        self._send_patch = page.patch
        self._keeping: asyncio.Handle | None = None

    def document_json(self) -> str:
        """The document as it starts. From here on, every change to it is sent as a patch."""
        self._flush = send_changes(self._document, self._send_patch, setter=_FROM_PAGE)
        return json.dumps(self._document.to_json(deferred=False))

    def apply_patch(self, patch: str) -> None:
        """A bare request, in place of a patch, is answered with a bare view."""
        message = json.loads(patch)
        if "request" in message:
            answer = self._screen.answer_move(message["request"])
            self._flush()
            self._send_patch(json.dumps(answer, ensure_ascii=False))
            if self._keeping:
                self._keeping.cancel()
            self._keeping = asyncio.get_event_loop().call_later(_REST_S, self._screen.app.keep)
        else:
            self._document.apply_json_patch(message, setter=_FROM_PAGE)
        if self._screen.is_first_answer:
            self._screen.is_first_answer = False
            asyncio.get_event_loop().call_later(0.01, self._screen.submit)

    def upload(self, name: str, files: Iterable[tuple[str, int, Any]]) -> None:
        chosen = [ChosenFile(file, size, _reader(read)) for file, size, read in files]
        self._screen.submit(lambda app: app.receive_files(name, chosen))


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
