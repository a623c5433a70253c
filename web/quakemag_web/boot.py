"""The worker's entry point: prepares Pyodide for Panel, then imports it."""

import gc
from typing import TYPE_CHECKING, Any

import pyodide.ffi

if TYPE_CHECKING:
    from quakemag_web.link import Link


def start(*arguments: Any) -> "Link":
    # Panel 1.9 compares values with jsnull, which Pyodide 0.27 lacks.
    pyodide.ffi.jsnull = object()
    # Importing makes many objects and frees none, so collecting would only cost time.
    gc.disable()
    from quakemag_web.link import Link

    gc.freeze()
    gc.enable()
    return Link(*arguments)
