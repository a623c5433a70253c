"""Runs inside Pyodide during the build. What it leaves in memory is what the browser starts from.

A browser that cannot restore that memory runs this itself.
"""

import gc
import importlib
import importlib.metadata
import importlib.util
import json
import sys
import types
from typing import NoReturn

_LAPACK = "numpy.linalg._umath_linalg"
_MODULES = """
    numpy numpy.ma numpy.typing bokeh.models panel.io panel.reactive panel.custom
    importlib.readers random
"""


def preload() -> str:
    """Import what every start needs, and give the files that were loaded, as JSON."""
    gc.disable()
    _skip_unused_imports()
    for name in _MODULES.split():
        importlib.import_module(name)
    vars(sys.modules["numpy.linalg"])["_umath_linalg"] = sys.modules[_LAPACK]
    importlib.import_module("quakemag_web.runtime.boot").warm_up()
    # Panel only checks whether a value is a mock; the real module is left to whoever asks for it.
    del sys.modules["unittest"], sys.modules["unittest.mock"]
    sys.path.remove("/lib/python312.zip")
    sys.path_importer_cache.clear()
    gc.collect()
    gc.freeze()
    gc.enable()
    specs = [module.__spec__ for module in sys.modules.values() if isinstance(module, types.ModuleType)]
    return json.dumps([spec.origin for spec in specs if spec and spec.has_location])


def _skip_unused_imports() -> None:
    # Panel's __init__ imports every pane, widget and template, and the app uses none of them.
    spec = importlib.util.find_spec("panel")
    if spec is None:
        raise ModuleNotFoundError("panel")
    sys.modules["panel"] = panel = importlib.util.module_from_spec(spec)
    vars(panel)["__version__"] = importlib.metadata.version("panel")
    _stand_in("panel.pane", panel=_left_out)
    # panel.custom imports these three for components that have children or are widgets.
    _stand_in("panel.pane.base", PaneBase=None)
    _stand_in("panel.widgets.base", WidgetBase=None)
    _stand_in("panel.layout.base", Panel=type("Panel", (), {"_batch_update": False}))
    _stand_in("panel.theme", Design=type("Design", (), {}))
    _stand_in("panel.theme.native", Native=lambda theme: None)
    _stand_in("panel.io.pyodide", serve=_left_out)  # runtime/link.py does its job, and needs no pandas.
    for name in ("jinja2", "jinja2.environment", "jinja2.loaders"):
        _stand_in(name, Environment=_Templates, FileSystemLoader=_Templates, Template=_Templates)
    _stand_in("yaml", load=_left_out, safe_load=_left_out)  # For Bokeh's files of settings and themes.
    _stand_in("unittest", mock=_stand_in("unittest.mock", Mock=type("Mock", (), {})))
    _stand_in(_LAPACK, __getattr__=_from_lapack)  # Two megabytes that the calculator never calls.
    _stand_in("numpy._core._add_newdocs")
    _stand_in("numpy._core._add_newdocs_scalars")


class _Templates:
    """Stands in for Jinja. Importing Bokeh and Panel loads templates for whole pages, and none is rendered."""

    def __init__(self, *_: object, **__: object) -> None:
        self.filters: dict[str, object] = {}

    def get_template(self, _: str) -> "_Templates":
        return self

    from_string = get_template


def _from_lapack(name: str) -> object:
    if name.startswith("__"):
        raise AttributeError(name)
    stand_in = sys.modules.pop(_LAPACK)
    try:
        real = importlib.import_module(_LAPACK)
    finally:
        sys.modules.setdefault(_LAPACK, stand_in)
    vars(stand_in).update(vars(real))
    return getattr(real, name)


def _stand_in(name: str, **members: object) -> types.ModuleType:
    sys.modules[name] = module = types.ModuleType(name)
    vars(module).update(members)
    return module


def _left_out(*_: object, **__: object) -> NoReturn:
    raise NotImplementedError("This is left out of the bundle: see site/preload.py.")
