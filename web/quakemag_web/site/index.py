"""Fills in ``index.html``: the styles, the page script, the security policy, and what is shown until Python runs."""

import base64
import hashlib
import json
from collections.abc import Mapping
from string import Template
from typing import Any
from urllib.parse import quote

from quakemag import __version__
from quakemag.charts.svg import to_svg
from quakemag.messages import LANGUAGES, Language
from quakemag_web.app import App
from quakemag_web.scripts import SCREEN_SCRIPTS, joined, phrases_for_page
from quakemag_web.translations.device import Keeping
from quakemag_web.translations.shell import Loading

_SCRIPTS = (
    "status.js",
    "assets.js",
    "storage.js",
    "shelf.js",
    "tab.js",
    "device.js",
    "offline.js",
    "release.js",
    *SCREEN_SCRIPTS,
    "python.js",
    "main.js",
)
_HOSTED_LINKS = '<link rel="manifest" href="manifest.txt"><link rel="apple-touch-icon" href="icon-192.png">'
# Bokeh and Panel build functions from strings, and Bokeh sets styles, so those two cannot be forbidden.
_POLICY = (
    "default-src 'none'; script-src {scripts} blob: 'unsafe-eval' 'wasm-unsafe-eval'; "
    "style-src 'unsafe-inline'; img-src data: blob: {own}; connect-src {own_or_none}; manifest-src {own_or_none}; "
    "worker-src blob: {own}; form-action 'none'; base-uri 'none'"
)


class IndexPage:
    def __init__(self, manifest: Mapping[str, object], for_maps: Mapping[str, object]) -> None:
        """``for_maps`` lists the assets that are loaded only when a map is drawn."""
        self._settings = {
            "assets": manifest,
            "forMaps": for_maps,
            "phrases": phrases_for_page(vars(Loading) | vars(Keeping)),
            "firstViews": {language: _first_view(language) for language in LANGUAGES},
        }
        self._template = joined(["index.html"])
        self._parts = {
            "version": __version__,
            "icon": quote(joined(["icon.svg"])),
            "styles": joined(["styles/*.css"]),
            "support": joined(["support.js"]),
            "script": joined(_SCRIPTS),
        }
        everything = json.dumps([self._settings, self._template, self._parts])
        self.build = hashlib.sha256(everything.encode()).hexdigest()[:16]
        """Changes whenever anything in the site does."""

    def hosted(self) -> bytes:
        return self._fill(kind="hosted", own="'self'", links=_HOSTED_LINKS, embedded="")

    def single_file(self, files: Mapping[str, bytes]) -> bytes:
        """With every asset inside it, and a policy that allows no connection at all."""
        embedded = "".join(
            f'<script type="application/octet-stream" id="file:{name}">{base64.b64encode(content).decode()}</script>\n'
            for name, content in files.items()
        )
        return self._fill(kind="single", own="", links="", embedded=embedded)

    def _fill(self, *, own: str, **parts: str) -> bytes:
        scripts = " ".join(_policy_hash(self._parts[name]) for name in ("support", "script"))
        settings = json.dumps(self._settings | {"build": self.build}, ensure_ascii=False).replace("<", "\\u003c")
        policy = _POLICY.format(scripts=scripts, own=own, own_or_none=own or "'none'")
        return Template(self._template).substitute(self._parts | parts, settings=settings, policy=policy).encode()


def _first_view(language: Language) -> dict[str, Any]:
    """The worked example as the app will draw it, with its plot as SVG for a wide screen and a narrow one."""
    view, charts = App(language=language).render()
    page = view["regions"]["page"]
    for name, chart in charts.items():
        slot = page.index(">", page.index(f'data-plot="{name}"')) + 1
        drawings = "".join(to_svg(chart, language, width=width, heading=False) for width in (740, 320))
        page = page[:slot] + drawings + page[slot:]
    return {"language": view["language"], "regions": view["regions"] | {"page": page}}


def _policy_hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
