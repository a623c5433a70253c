"""All that differs between the static site, a Panel server and a notebook.

``runtime/link.py`` has the static site's host, and ``remote.py`` the two whose Python is not in the browser.
"""

from collections.abc import Callable

from quakemag.messages import Text
from quakemag_web.translations.hosts import Hosting


class Host:
    """Where Python runs. This base has no page: it does all work at once, and drops what is saved or stored."""

    privacy: Text = Hosting.on_device
    """Says where the user's files go."""
    is_site = True
    """Whether this is the built site, which keeps work on the device, opens offline and has ``licences.txt``."""

    def save(self, name: str, content: bytes, media_type: str) -> None:
        """Hand the user a file."""

    def store(self, part: str, /, *pieces: bytes) -> None:
        """Keep a part of the work for the next visit: see ``state.persistence.Store``."""

    def run(self, work: Callable[[], None], then: Callable[[], None], *, is_long: bool = False) -> None:
        """Call ``work``, which may be on another thread, and afterwards ``then``, which may change the document.

        ``is_long`` marks a slice of a long job, which must give way to what users do meanwhile.
        """
        work()
        then()
