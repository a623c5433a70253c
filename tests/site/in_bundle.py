"""Runs inside the built bundle, for test_bundle.py. Python there ignores `assert`, except in pytest's modules."""

import importlib
import json
import os
import pkgutil
import random
import sys
import types
from unittest import mock

KEPT = """
    base64 bz2 csv datetime decimal defusedxml.ElementTree difflib fractions gzip hashlib json openpyxl statistics
    tarfile tomllib unicodedata xml.dom.minidom xml.etree.ElementTree zipfile
    numpy.fft numpy.linalg numpy.ma numpy.polynomial numpy.random
"""


def import_everything():
    names = KEPT.split()
    for package in map(importlib.import_module, ("quakemag", "quakemag_web")):
        found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
        names += [module.name for module in found if not module.name.endswith("__main__")]
    for name in names:
        importlib.import_module(name)
    return names


async def use_the_app():
    """Import every module, then open every page with its example, through Panel and Bokeh."""
    import numpy as np

    from quakemag_web.pages import ROUTES
    from quakemag_web.runtime import boot

    modules = import_everything()
    page = types.SimpleNamespace(**dict.fromkeys(("patch", "download", "store"), lambda *_: None))
    link = boot.start("en", page, None)
    link.document_json()
    link.apply_patch(json.dumps({"request": {"serial": 0, "events": []}}))  # The first plot waits for this.
    screen, (component,), faults = link._screen, link._document.roots, {}
    for serial, route in enumerate(ROUTES):
        for event in (["#", f"#{route}"], ["example", ""]):
            request = {"serial": serial, "events": [event]}
            screen.receive({"type": "request", "from": component.id, "request": request})
            screen.act_now(lambda _: None)  # Finishes the long jobs.
            if screen.app.notice:
                faults[route] = str(screen.app.notice)
    encodings = {"gb18030": "d5f0bcb6", "big5": "be5fafc5", "shift_jis": "906b8b89", "utf-16-le": "0797a77e"}
    found = {
        "modules": modules,
        "faults": faults,
        "figures": len(component.tags),
        "decoded": [bytes.fromhex(content).decode(encoding) for encoding, content in encodings.items()],
        "solved": np.linalg.solve([[2, 1], [1, 3]], [4, 7]).tolist(),
        "spectrum": np.fft.rfft([1, 0, -1, 0]).real.tolist(),
        "seeded": np.random.default_rng(1).random(),
        "unseeded": [random.random(), np.random.default_rng().random()],
    }
    print(json.dumps(found))
    return 0


def run_tests(*arguments):
    import numpy as np

    sys.path += ["/tools", "/project"]
    sys.dont_write_bytecode = True
    np.__path__.append("/tools/for_numpy")
    import pytest

    # Tests that draw their inputs at random are left to the run outside.
    hypothesis = sys.modules["hypothesis"] = mock.MagicMock()
    hypothesis.given = lambda *_, **__: pytest.mark.skip
    hypothesis.settings.return_value = hypothesis.example.return_value = lambda test: test
    os.chdir("/project")
    plugins = [f"-pno:{name}" for name in ("cacheprovider", "faulthandler", "debugging", "doctest", "junitxml")]
    return int(pytest.main(["-q", "--capture=sys", "--import-mode=importlib", "--tb=short", *plugins, *arguments]))
