"""`Workbench` in other people's layouts, under `panel serve`: the example dashboard, and two in one page."""

import itertools

import pytest
from playwright.sync_api import expect

from quakemag.network.examples import simulated_csv
from tests.browser.driver import ServedVisit
from tests.browser.remote import until
from tests.browser.servers import ROOT, panel_serve

STYLE = "(element, name) => getComputedStyle(element)[name]"


@pytest.fixture(scope="module")
def server():
    scripts = ROOT / "examples/dashboard.py", ROOT / "tests/browser/apps/two.py"
    with panel_serve(*scripts, "--check-unused-sessions=200", "--unused-session-lifetime=4000") as url:
        yield url


@pytest.fixture
def tab(browser, server):
    with browser.new_context(viewport={"width": 1500, "height": 900}) as context:
        visit = ServedVisit(context, server)
        yield visit
        assert visit.complaints == []


def test_two_instances_keep_apart_and_keep_their_styles_to_themselves(tab):
    page = tab.start("two").page
    first, second = page.locator(".first"), page.locator(".second")
    expect(second.locator("#magnitude")).to_have_text("8.02")
    expect(first.locator("#summary h2")).to_have_text("day.csv")
    first.locator("#masthead nav a[href='#calculator']").click()
    first.locator("[name=amplitude]").first.fill("100")
    expect(first.locator("#magnitude")).to_have_text("7.02")
    second.locator("#masthead a[href='#compare']").click()
    expect(second.locator("#page-compare h1")).to_have_text("同一读数，不同公式")
    page.get_by_role("button", name="Rearrange").click()
    expect(page.get_by_text("Rearranged")).to_be_visible()
    expect(second.locator("#plot-compare canvas").first).to_be_visible()
    expect(first.locator("#plot-calculator canvas").first).to_be_visible()
    expect(first.locator("#magnitude")).to_have_text("7.02")
    assert page.url == f"{tab.url}two"

    title = second.locator("h1")
    shown = [title.evaluate(STYLE, name) for name in ("color", "fontSize", "letterSpacing")]
    assert shown == ["rgb(27, 39, 51)", "24px", "normal"]
    assert page.get_by_text("Not ours").evaluate(STYLE, "backgroundColor") == "rgba(0, 0, 0, 0)"
    # The narrow one is laid out as on a phone, although the window is wide.
    assert first.locator("h1").evaluate(STYLE, "fontSize") == "20px"
    assert first.locator(".root").evaluate("root => root.scrollWidth") == 400


def test_a_closed_session_is_freed(tab):
    def sessions():
        page.get_by_role("button", name="Count visits").click()
        return int(page.get_by_text(f"count {next(counts)}:").inner_text().split()[-1])

    page, counts = tab.start("two").page, itertools.count(1)
    other = ServedVisit(page.context, tab.url).start("dashboard")
    other.upload(("simulated.csv", simulated_csv(events=60)))
    other.wait_for("#plot-map canvas")
    assert sessions() >= 3
    other.page.close()
    until(lambda: sessions() == 2, "the other sessions to be freed", 60)


def test_the_dashboard_and_the_app_follow_each_other(tab):
    page = tab.start("dashboard").page
    widget = page.locator(".bk-spin-wrapper input")
    widget.fill("100")
    widget.press("Enter")
    expect(page.locator("#magnitude")).to_have_text("7.02")
    tab.fill(amplitude=1000)
    expect(widget).to_have_value("1000")
    expect(page.locator(".bk-panel-models-markup-HTML", has_text="8.02")).to_be_visible()

    tab.upload(("a.csv", b"no,readings\n1,2\n"))
    expect(page.locator("#page-stations")).to_contain_text("no column was recognised")
    expect(page.locator("select.bk-input")).to_have_value("stations")
    tab.upload(("simulated.csv", simulated_csv(events=300)))
    expect(page.locator("#plot-map canvas").first).to_be_visible()
    expect(page.locator(".markdown li", has_text="YN.MAS")).to_contain_text("reads high")
    page.get_by_role("button", name="zh", exact=True).click()
    expect(page.locator(".markdown li", has_text="YN.MAS")).to_contain_text("偏高")
    expect(page.locator("#footer")).to_contain_text("服务器")
