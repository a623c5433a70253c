"""The least browser versions are those that MDN's data give for what the app uses."""

import json
import re
from functools import reduce

import pytest

from quakemag_web.scripts import STATIC, joined
from quakemag_web.translations.shell import Loading
from tests import check_scripts

BROWSERS = ("chrome", "edge", "firefox", "safari", "safari_ios")
# Each check in support.js, and its place in the data.
CHECKED = {
    "JavaScript 2022": "javascript.classes.private_class_methods",
    "JavaScript modules": "html.elements.script.type.module",
    "Array.at": "javascript.builtins.Array.at",
    "Object.hasOwn": "javascript.builtins.Object.hasOwn",
    "String.replaceAll": "javascript.builtins.String.replaceAll",
    "BigInt64Array": "javascript.builtins.BigInt64Array",
    "WebAssembly": "webassembly.reference-types",
    "Worker": "api.Worker",
    "DecompressionStream": "api.DecompressionStream",
    "ResizeObserver": "api.ResizeObserver",
    "inert": "api.HTMLElement.inert",
    "MathML": "mathml.elements.mfrac",
}
ALSO_USED = (
    "api.AbortController",
    "api.BroadcastChannel",
    "api.CSSStyleSheet.replaceSync",
    "api.Element.replaceChildren",
    "api.EventTarget.addEventListener.options_parameter.options_signal_parameter",
    "api.ShadowRoot.adoptedStyleSheets",
    "css.selectors.focus-visible",
    "css.selectors.is",
    "javascript.operators.import",
)
# A page only looks plainer without these, or they stand beside their -webkit- forms.
OPTIONAL_STYLES = {"accent-color", "print-color-adjust", "resize", "scrollbar-width", "user-select", "zoom"}


@pytest.fixture(scope="module")
def since():
    """Gives the first version of each browser that has a feature without a prefix or a flag."""
    check_scripts.install()
    data = json.loads((check_scripts.MODULES / "@mdn/browser-compat-data/data.json").read_bytes())

    def first(entries):
        entries = entries if isinstance(entries, list) else [entries]
        plain = [each["version_added"] for each in entries if not each.keys() & {"prefix", "flags", "alternative_name"}]
        return min((float(added.lstrip("≤")) for added in plain if added not in (False, "preview")), default=1e9)

    def versions(feature):
        support = reduce(dict.__getitem__, feature.split("."), data)["__compat"]["support"]
        return [first(support[browser]) for browser in BROWSERS]

    versions.properties = set(data["css"]["properties"])
    return versions


@pytest.fixture(scope="module")
def least(since):
    return [max(versions) for versions in zip(*map(since, CHECKED.values()), strict=True)]


def test_the_message_and_the_manual_name_the_versions_that_pass_the_checks(least):
    assert set(re.findall(r'^    "?([\w. ]+?)"?: "', joined(["support.js"]), re.MULTILINE)) == set(CHECKED)
    chrome, edge, firefox, safari, ios = (f"{version:g}" for version in least)
    manual = (STATIC.parents[2] / "docs/browsers.md").read_text(encoding="utf-8")
    assert chrome == edge
    for text in (Loading.least_versions.en, Loading.least_versions.zh, manual):
        for words in (f"Edge {edge}", f"Firefox {firefox}", f"Safari {safari}", f"iOS {ios}"):
            assert words in text


def test_nothing_else_needs_a_later_version(since, least):
    styles = set(re.findall(r"[{;]\s*([a-z-]+):", joined(["styles/*.css"]))) & since.properties
    assert len(styles) > 50
    used = [*ALSO_USED, *(f"css.properties.{name}" for name in styles - OPTIONAL_STYLES)]
    assert [name for name in used if any(first > ours for first, ours in zip(since(name), least, strict=True))] == []


def test_no_rule_is_lost_with_a_has_selector_beside_it():
    """Firefox before 121 drops a whole list of selectors for one `:has()`, except inside `:is()`."""
    lists = re.findall(r"^\s*([^{}\n]*:has\([^{}\n]*)\{", joined(["styles/*.css"]), re.MULTILINE)
    assert len(lists) > 5
    assert [each for each in lists if "," in re.sub(r"\(.*\)", "", each)] == []
