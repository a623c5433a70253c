"""The worker's entry point. It is in the snapshot, with all that it imports: see ``site/preload.py``."""

import importlib
import sys
from collections.abc import Callable
from typing import Any

from panel.io.state import state

from quakemag.messages import LANGUAGES, InputError, Phrase
from quakemag_web.app import ROUTE
from quakemag_web.hosts import Host
from quakemag_web.runtime.link import Link, document_of
from quakemag_web.workbench import Workbench


class Booting:
    incomplete = Phrase(
        "This needs a part of the app that has not arrived yet. Check the connection, and try again or reload.",
        "此功能所需的部分程序尚未下载完成。请检查网络连接后重试，或刷新页面。",
    )


def warm_up() -> None:
    """Answer once, since Bokeh works out each class's properties on first use, and tables are read when needed."""
    # Panel would update its busy indicator around each request. The page has its own.
    vars(state).update(dict.fromkeys(("_add_busy_event", "_remove_busy_event"), lambda *_: None))
    for language in LANGUAGES:
        bench = Workbench(host=Host(), language=language)
        document = document_of(bench)
        request = {"serial": 1, "events": [[ROUTE, ""]]}
        bench.screen.receive({"type": "request", "from": document.roots[0].id, "request": request})
        document.to_json()
    state._views.clear()


def import_later(install: Callable[[], bool]) -> None:
    """The first import of a module that is not in the snapshot calls ``install``, which puts all the others on disk."""

    class Finder:
        def find_spec(self, *_: object) -> None:
            if not install():
                raise InputError(Booting.incomplete)
            sys.meta_path = [finder for finder in sys.meta_path if finder is not self]
            importlib.invalidate_caches()
            sys.path_importer_cache.clear()

    sys.meta_path.insert(0, Finder())


def start(*arguments: Any) -> Link:
    return Link(*arguments)
