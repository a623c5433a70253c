"""Sends the document's changes to the page, one patch for each view."""

import json
from collections.abc import Callable
from typing import Any

from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import DocumentPatchedEvent, MessageSentEvent


def send_changes(document: Document, send: Callable[[str], None], *, setter: Any) -> Callable[[], None]:
    """Changes wait for the message with the view that they belong to. Those that ``setter`` made are not sent back.

    Panel sends each change by itself, which costs a pass over all models and lets the page paint half-changed figures.
    The function that is returned sends what is waiting.
    """
    waiting: list[DocumentPatchedEvent] = []

    def flush() -> None:
        events, waiting[:] = waiting[:], []
        if events:
            serializer = Serializer(references=document.models.synced_references, deferred=False)
            patch = {"events": serializer.encode(events)}
            document.models.flush_synced(lambda model: not serializer.has_ref(model))
            send(json.dumps(patch, ensure_ascii=False))

    def collect(event: Any) -> None:
        if isinstance(event, MessageSentEvent):
            waiting.append(event)
            flush()
        elif isinstance(event, DocumentPatchedEvent) and event.setter != setter:
            waiting.append(event)

    document.on_change(collect)
    return flush
