"""Fills in ``index.html``: the styles, the page script, and what is shown until Python runs."""

import json
from collections.abc import Mapping
from pathlib import Path
from string import Template
from urllib.parse import quote

from quakemag import __version__
from quakemag.messages import LANGUAGES, Phrase
from quakemag_web.app import App
from quakemag_web.translations.shell import Loading

_SCRIPTS = ("loading.js", "files.js", "screen.js", "main.js")


def index_html(static: Path, manifest: Mapping[str, object]) -> str:
    def read(path: Path) -> str:
        return path.read_text(encoding="utf-8")

    phrases = {name: phrase for name, phrase in vars(Loading).items() if isinstance(phrase, Phrase)}
    settings = {
        "assets": manifest,
        "phrases": {language: {name: getattr(p, language) for name, p in phrases.items()} for language in LANGUAGES},
        "frames": {language: App(language=language).frame() for language in LANGUAGES},
    }
    return Template(read(static / "index.html")).substitute(
        version=__version__,
        icon=quote(read(static / "icon.svg")),
        styles="\n".join(read(path) for path in sorted((static / "styles").glob("*.css"))),
        settings=json.dumps(settings, ensure_ascii=False).replace("<", "\\u003c"),
        script="\n".join(read(static / name) for name in _SCRIPTS),
    )
