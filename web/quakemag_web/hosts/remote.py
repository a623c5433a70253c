"""The hosts whose Python is not in the browser. Files and the base map travel as messages of the component."""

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

    def run(self, work: Callable[[], None], then: Callable[[], None], *, is_long: bool = False) -> None:
        def finish(done: Future[None]) -> None:
            then()
            done.result()  # Raises what the work did, for the server's log.

        future = (_LONG_JOBS if is_long else _ACTIONS).submit(work)
        future.add_done_callback(lambda done: self.in_document(partial(finish, done)))

    def in_document(self, change: Callable[[], None]) -> None:
        """Once the session has ended nothing is called, and so its long job goes no further."""
        context = self._document.session_context
        if context is not None and not context.destroyed:
            self._document.add_next_tick_callback(change)


def _as_text(content: bytes) -> str:
    return base64.b64encode(content).decode()
