"""Sends the document's changes to the page, one patch for each view."""

import asyncio
from collections.abc import Callable
from typing import Any

import js
from bokeh.document import Document
from panel.io import pyodide as panel_pyodide
from pyodide.ffi import to_js


def send_changes(document: Document, send: Callable[..., None], *, setter: Any) -> Callable[[], None]:
    """Changes wait for the ``view`` that ends each refresh. Those that ``setter`` made are not sent back.

    Panel sends each change by itself, which costs a pass over all models and lets the page paint half-changed figures.
    The function that is returned sends what is waiting.
    """
    waiting: list[Any] = []

    def flush() -> None:
        events, waiting[:] = waiting[:], []
        if events:
            patch, buffers = panel_pyodide._process_document_events(document, events)
            buffers = js.Map.new(js.Object.entries(to_js(buffers)))
            send(to_js(patch, dict_converter=panel_pyodide._dict_converter), buffers)

    def collect(event: Any) -> None:
        if event.setter == setter:
            return
        waiting.append(event)
        if getattr(event, "attr", None) == "view":
            flush()
        elif len(waiting) == 1:
            # A figure can change while the view stays the same.
            asyncio.get_event_loop().call_soon(flush)

    document.on_change(collect)
    return flush
