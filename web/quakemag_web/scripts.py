"""Joins the scripts and styles of ``static/``, for the static site's page and for the Panel component."""

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from quakemag.messages import LANGUAGES, Phrase
from quakemag_web.translations.hosts import Transfer

STATIC = Path(__file__).with_name("static")
SCREEN_SCRIPTS = ("drops/*.js", "files.js", "plots/*.js", "typing.js", "places.js", "screen.js")
"""What every host runs. They take ``scope``, ``root``, ``byId`` and ``pageHost`` from the scripts around them."""

_PIXELS_PER_REM = 16
_COMPONENT = """
const STYLES = {styles};
const PHRASES = {phrases};
const morphdom = ((module, exports) => {{ {morphdom}; return module.exports; }})({{}}, {{}});

function screenScripts(scope, root, byId, pageHost) {{
{screen}
return {{ Screen, listenForFiles, saveFile }};
}}

{component}
export {{ render }};
"""


def joined(patterns: Iterable[str]) -> str:
    """The text of the files that match, pattern by pattern and then by name."""
    return "\n".join(path.read_text(encoding="utf-8") for pattern in patterns for path in sorted(STATIC.glob(pattern)))


def phrases_for_page(catalogue: Mapping[str, object]) -> dict[str, dict[str, str]]:
    """The templates of the phrases among a catalogue's members, by language and name."""
    found = {name: each for name, each in catalogue.items() if isinstance(each, Phrase)}
    return {language: {name: getattr(each, language) for name, each in found.items()} for language in LANGUAGES}


def component_module() -> str:
    """The component's JavaScript. The screen's scripts stand in a function, so that each instance has its own."""
    return _COMPONENT.format(
        styles=json.dumps(_component_styles()),
        phrases=json.dumps(phrases_for_page(vars(Transfer))),
        morphdom=joined(["vendor/morphdom.js"]),
        screen=joined(SCREEN_SCRIPTS),
        component=joined(["component/*.js"]),
    )


def _component_styles() -> str:
    """The site's styles for a shadow root, where one element is root and body, and the page's font size has no say."""
    styles = re.sub(r":root\b|(?<![\w.-])body(?= \{)", ".root", joined(["styles/*.css", "component/*.css"]))
    return re.sub(r"([\d.]+)rem\b", lambda size: f"{float(size[1]) * _PIXELS_PER_REM:g}px", styles)
