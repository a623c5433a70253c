"""The worker's entry point. Panel is already imported: see ``site/preload.py``."""

import gc
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from quakemag_web.link import Link


def start(*arguments: Any) -> "Link":
    # Importing makes many objects and frees none, so collecting would only cost time.
    gc.disable()
    from quakemag_web.link import Link

    gc.freeze()
    gc.enable()
    return Link(*arguments)
