"""The hosts whose Python is not in the browser. Files and the base map travel as messages of the component."""

import asyncio
import base64
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial

from bokeh.document import Document

from quakemag.charts import basemap
from quakemag.charts.cache import default_cache
from quakemag_web.app import App
from quakemag_web.hosts import Host, PageMessage
from quakemag_web.hosts.uploads import Uploads
from quakemag_web.translations.hosts import Hosting

_ACTIONS = ThreadPoolExecutor(thread_name_prefix="quakemag-action")
_LONG_JOBS = ThreadPoolExecutor(1, thread_name_prefix="quakemag-job")
"""All visitors' jobs take turns, a slice each. More threads would only compete with sliders for the interpreter."""


def host_for(document: Document | None, upload_limit_mb: float) -> Host:
    """The server's host for the document of a session, and the notebook's for any other."""
    if document is not None and document.session_context is not None:
        return ServerHost(document, upload_limit_mb)
    return NotebookHost(upload_limit_mb)


class _RemoteHost(Host):
    is_site = False

    def __init__(self, upload_limit_mb: float) -> None:
        super().__init__()
        self._uploads = Uploads(upload_limit_mb, self.outbox.append)

    def save(self, name: str, content: bytes, media_type: str) -> None:
        self.outbox.append({"type": "download", "name": name, "content": _as_text(content), "mediaType": media_type})

    def receive(self, message: PageMessage) -> Callable[[App], None] | None:
        if message["type"] == "upload":
            return self._uploads.receive(message)
        if message["type"] == "basemap":
            content = b""
            with suppress(OSError):  # Only building the site makes it, and maps work without.
                content = (default_cache() / basemap.FILE).read_bytes()
            self.outbox.append({"type": "basemap", "content": _as_text(content)})
        return None


class NotebookHost(_RemoteHost):
    """One user's kernel. Long jobs run in slices on its event loop."""

    def __init__(self, upload_limit_mb: float) -> None:
        super().__init__(upload_limit_mb)
        self.privacy = Hosting.in_notebook(megabytes=upload_limit_mb)


class ServerHost(_RemoteHost):
    """One visitor's session. The app works on threads, which leaves the server's event loop to all visitors."""

    is_shared = True

    def __init__(self, document: Document, upload_limit_mb: float) -> None:
        super().__init__(upload_limit_mb)
        self.privacy = Hosting.on_server(megabytes=upload_limit_mb)
        self._document = document
        self._loop = _running_loop()

    def run(self, work: Callable[[], None], then: Callable[[], None], *, is_long: bool = False) -> None:
        def finish(done: Future[None]) -> None:
            then()
            done.result()  # Raises what the work did, for the server's log.

        def hand_back(done: Future[None]) -> None:
            # Bokeh's current document is global, and Panel swaps its list of held events without a lock. So a callback
            # that is added from this thread can be lost, and the page would wait for its answer for ever.
            if self._loop is None:
                self.in_document(partial(finish, done))
            elif not self._loop.is_closed():
                self._loop.call_soon_threadsafe(self.in_document, partial(finish, done))

        self._loop = self._loop or _running_loop()
        (_LONG_JOBS if is_long else _ACTIONS).submit(work).add_done_callback(hand_back)

    def in_document(self, change: Callable[[], None]) -> None:
        """Once the session has ended nothing is called, and so its long job goes no further."""
        context = self._document.session_context
        if context is not None and not context.destroyed:
            self._document.add_next_tick_callback(change)


def _running_loop() -> asyncio.AbstractEventLoop | None:
    """This thread's event loop. Scripts run on the server's, but Panel can be set to give them threads with none."""
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


def _as_text(content: bytes) -> str:
    return base64.b64encode(content).decode()
