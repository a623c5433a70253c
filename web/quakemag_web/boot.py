"""The worker's entry point. Panel is already imported: see ``site/preload.py``."""

import gc
from typing import TYPE_CHECKING, Any

from panel.io.state import state

if TYPE_CHECKING:
    from quakemag_web.link import Link


def start(*arguments: Any) -> "Link":
    # Panel would update its busy indicator around each request. The page has its own.
    vars(state).update(dict.fromkeys(("_add_busy_event", "_remove_busy_event"), lambda *_: None))
    # Importing makes many objects and frees none, so collecting would only cost time.
    gc.disable()
    from quakemag_web.link import Link

    gc.freeze()
    gc.enable()
    return Link(*arguments)
