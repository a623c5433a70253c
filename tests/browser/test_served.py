"""The main paths on a Panel server, started as `quakemag panel` does."""

import pytest
from playwright.sync_api import expect

from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE, example_files
from quakemag_web.pages import ROUTES
from tests.browser.driver import ServedVisit, shown_number
from tests.browser.remote import until
from tests.browser.servers import quakemag_panel

SMALL = ("小.csv", b"event,station,ML\n1,A,3.0\n1,B,3.4\n")
LIMIT_MB = 21
# WebDriver's selectors stop at a shadow root, so the other engines are driven by script.
IN_APP = """(selector) => {
    const inside = (node) => [...(node.shadowRoot ?? node).children].flatMap((child) => [child, ...inside(child)]);
    return inside(document.body).find((node) => node.matches(selector));
}"""


@pytest.fixture(scope="module")
def server():
    with quakemag_panel(f"--upload-limit={LIMIT_MB}") as url:
        yield url


@pytest.fixture
def tab(browser, server):
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        visit = ServedVisit(context, server).start()
        yield visit
        assert visit.complaints == []


def test_the_calculator_answers_plots_and_keeps_its_link(tab):
    tab.fill(amplitude=100)
    assert tab.text("#magnitude") == "7.02"
    assert tab.plotted("calculator", 2)["y"] == pytest.approx([7.02], abs=0.005)
    tab.click("a.language")
    expect(tab.page).to_have_url(f"{tab.url}workbench?lang=zh#calculator?amplitude=100&v=1")
    tab.page.reload()
    expect(tab.page.locator("#magnitude")).to_have_text("7.02")
    expect(tab.page).to_have_title("震级计算 · quakemag")
    expect(tab.page.locator("#footer")).to_contain_text(f"服务器（每次最多 {LIMIT_MB} MB）")
    tab.resize(360, 740)
    until(lambda: not tab.scrolls_sideways(), "the page to fit a phone", 10)


def test_every_page_shows_its_example_and_none_says_that_files_stay_on_the_device(tab):
    tab.open("stations")
    tab.click("#example")
    for route in ROUTES:
        tab.open(route)
        if route == "inversion":
            tab.click("#example")
        expect(tab.page.locator("#status .error")).to_have_count(0)
        assert "this device" not in tab.text(".root").lower()
        for plot in tab.page.locator(".plot:visible").all():
            expect(plot.locator("canvas").first).to_be_visible()


def test_a_report_gives_a_table_a_download_and_saved_work_that_no_other_visitor_sees(tab):
    tab.open("stations")
    tab.upload(SMALL)
    assert [row[2] for row in tab.rows("deviations")] == ["−0.20", "+0.20"]
    name, content = tab.download("#download-deviations")
    assert name == "deviations.csv"
    assert b"B,all,1,0.200000" in content
    tab.open("device")
    work = tab.download("#save-work")

    other = ServedVisit(tab.page.context, tab.url).start("?lang=en#device")
    expect(other.page.locator("#work-card")).to_contain_text("No files")
    other.upload(work)
    other.open("stations")
    assert [row[2] for row in other.rows("deviations")] == ["−0.20", "+0.20"]


def test_records_give_a_magnitude_and_a_tap_on_the_trace_changes_it(tab):
    tab.open("waveforms")
    tab.upload(*example_files(), picker="#records")
    tab.wait_for("#records-clear")
    measured = shown_number(tab.text("#magnitude-ML"))
    assert measured == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    plot = tab.page.locator("#plot-trace")
    expect(plot.locator("canvas").first).to_be_visible()
    box = plot.bounding_box()
    plot.click(position={"x": 0.85 * box["width"], "y": 0.45 * box["height"]})
    tab.wait_for("#undo-all")
    tab.settle()
    assert shown_number(tab.text("#magnitude-ML")) < measured


def test_too_much_is_refused_and_a_long_read_holds_up_nobody_and_can_be_cancelled(tab, tmp_path):
    other = ServedVisit(tab.page.context, tab.url).start()
    tab.open("stations")
    tab.upload(SMALL)
    long = tmp_path / "long.csv"
    long.write_bytes(bytes(LIMIT_MB * 1_000_000 + 1))
    tab.page.set_input_files("#report", long)
    expect(tab.page.locator("#status")).to_contain_text(f"at most {LIMIT_MB} MB")

    long.write_bytes(b"event,station,ML\n" + b'"1","A",3\n' * 2_000_000)
    tab.page.set_input_files("#report", long)
    tab.wait_for("#task progress:not([value='0.000'])")
    other.fill(amplitude=100)
    assert other.text("#magnitude") == "7.02"
    tab.click("#cancel")
    expect(tab.page.locator("#summary h2")).to_have_text(SMALL[0])


@pytest.fixture(params=["firefox", "webkit"])
def engine_visit(request, other_engine, server):
    with other_engine(request.param, server) as visit:
        yield visit


def test_the_other_engines_calculate_plot_and_upload(engine_visit, server):
    def found(selector, then):
        return until(lambda: engine_visit.evaluate(f"({IN_APP})({selector!r})?.{then}"), selector)

    engine_visit.ask("Navigate", url=f"{server}workbench?lang=en")
    found(".root[data-state=ready]", "id === ''")
    assert found("#magnitude", "textContent") == "6.02"
    assert found("#plot-calculator > div", "offsetWidth") > 300
    engine_visit.evaluate("location.hash = 'stations'")
    found("#report", "name")
    engine_visit.evaluate(f"""(text) => {{
        const [picker, chosen] = [({IN_APP})("#report"), new DataTransfer()];
        chosen.items.add(new File([text], "day.csv"));
        picker.files = chosen.files;
        picker.dispatchEvent(new Event("change", {{bubbles: true}}));
    }}""", SMALL[1].decode())  # fmt: skip
    assert "+0.20" in found("#deviations", "textContent")
