"""Every page, with its example loaded and its folds open, on a phone and for assistive technology."""

import pytest

from quakemag_web.pages import ROUTES
from quakemag_web.site import DownloadSources
from quakemag_web.site.archives import read_members
from quakemag_web.site.fetch import fetch
from quakemag_web.site.pins import Pin

AXE = Pin(
    "axe-core",
    "4.14.1",
    "axe-core-4.14.1.tgz",
    "e6b0ce02b84d892e2e33e403485e7f3d6c29e2be6df65daf44d89ba564139745",
    "npm",
    "axe-core@4.14.1",
)
SHARING_A_REPORT = ("station", "event", "check", "corrections", "yunnan")
# What Bokeh draws inside a plot is not our markup.
SERIOUS_VIOLATIONS = """async () => (await axe.run({exclude: [".plot", "#plot-holder"]}, {preload: false})).violations
    .filter(({impact}) => ["serious", "critical"].includes(impact))
    .map(({id, nodes}) => `${id}: ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`)"""


@pytest.fixture(scope="module")
def axe(running):
    archive = fetch([AXE], DownloadSources(), lambda _: None)[AXE.file]
    (script,) = read_members(archive, "package/axe.min.js".__eq__).values()
    running.page.evaluate(f"() => {{ {script.decode()} }}")


@pytest.mark.parametrize(("language", "scheme"), [("en", "light"), ("zh-Hans", "dark")])
def test_every_page_fits_a_phone_and_has_no_serious_violation(visit, axe, language, scheme):
    page, faults = visit.page, {}
    page.set_viewport_size({"width": 360, "height": 740})
    page.emulate_media(color_scheme=scheme)
    if page.get_attribute("html", "lang") != language:
        visit.click("a.language")
    for name in ROUTES:
        visit.open(name)
        if language == "en" and name not in SHARING_A_REPORT and page.locator("#example").count():
            visit.click("#example")
        page.evaluate("document.querySelectorAll('details').forEach(fold => { fold.open = true })")
        faults[name] = page.evaluate(SERIOUS_VIOLATIONS) + ["scrolls sideways"] * visit.scrolls_sideways()
    assert {name: found for name, found in faults.items() if found} == {}
