"""All that differs between the static site, a Panel server and a notebook.

``runtime/link.py`` has the static site's host, and ``remote.py`` the two whose Python is not in the browser.
The page's side of a host is ``pageHost``, which ``static/untyped-page.d.ts`` describes.
"""

import asyncio
from collections.abc import Callable
from typing import Any

from quakemag.messages import Text
from quakemag_web.translations.hosts import Hosting

PageMessage = dict[str, Any]
"""What goes between Python and the page as JSON. Its ``type`` says what else it holds."""

_PAUSE_S = 0.004
"""Between the slices of a long job. A timer, unlike a bare turn of the loop, lets in a message such as Cancel."""


class Host:
    """Where Python runs. This base works on the caller's thread, and drops what is saved or stored."""

    privacy: Text = Hosting.on_device
    """Says where the user's files go."""
    is_site = True
    """Whether this is the built site, which keeps work on the device, opens offline and has ``licences.txt``."""
    is_shared = False
    """Whether other visitors wait while this one's code runs, so that code must leave long jobs to ``run``."""

    def __init__(self) -> None:
        self.outbox: list[PageMessage] = []
        """Messages that follow the next view to the page."""

    def save(self, name: str, content: bytes, media_type: str) -> None:
        """Hand the user a file."""

    def store(self, part: str, /, *pieces: bytes) -> None:
        """Keep a part of the work for the next visit: see ``state.persistence.Store``."""

    def receive(self, message: PageMessage) -> "Callable[[Any], None] | None":
        """Take a message from the page's side of this host. Returns what is then to be done with the ``App``."""
        return None

    def run(self, work: Callable[[], None], then: Callable[[], None], *, is_long: bool = False) -> None:
        """Call ``work``, which may be on another thread, and afterwards ``then``, which may change the document.

        ``is_long`` marks a slice of a long job, which gives way to what users do meanwhile.
        """
        if is_long:
            asyncio.get_event_loop().call_later(_PAUSE_S, self.run, work, then)
        else:
            work()
            then()

    def in_document(self, change: Callable[[], None]) -> None:
        """Call ``change`` as soon as it may change the document."""
        change()
