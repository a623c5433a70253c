import csv
import io

import pytest
from lxml import etree
from playwright.sync_api import expect

FIGURE = "Bokeh.documents[0].get_model_by_name('compare')"


@pytest.fixture
def compare(visit):
    visit.open("compare")
    visit.click("#example")
    return visit


def test_the_plot_follows_a_slider_and_shows_values_on_hover(compare):
    page = compare.page
    assert compare.plotted("compare", 10)["y"][:2] == pytest.approx([6.0193, 5.8193], abs=1e-4)
    figure = page.evaluate(f"{FIGURE}.id")
    compare.fill(**{"amplitude-slider": 2})
    assert [row[1:] for row in compare.rows("differences")][:2] == [["7.02", "0.00"], ["6.82", "−0.20"]]
    curve = compare.plotted("compare", 0)
    assert curve["y"][curve["x"].index(50)] == pytest.approx(7.0193, abs=1e-4)
    assert page.evaluate(f"{FIGURE}.id") == figure
    x, y = page.evaluate(f"""() => {{
        const view = Bokeh.index.get_one({FIGURE});
        const {{left, top}} = view.el.getBoundingClientRect();
        return [left + view.frame.x_scale.compute(100), top + view.frame.y_scale.compute(7.519)];
    }}""")
    page.mouse.move(x, y)
    expect(page.locator(".bk-tooltip-content").first).to_contain_text("7.519")


def test_a_link_opens_the_same_view_in_another_browser(compare, new_visit):
    compare.fill(family="ML", show="differences", distance=80)
    compare.fill(own="table", own_table="\n60\t2.8\n100\t3.0\n")
    compare.page.wait_for_url("**own_table=*")
    rows = compare.rows("differences")
    assert rows[-1][1] == "2.90"

    new_visit.start(compare.page.url.removeprefix(compare.url))
    assert new_visit.rows("differences") == rows
    expect(new_visit.page.locator("#own_table")).to_have_value("\n60\t2.8\n100\t3.0\n")
    dots = f"Array.from({FIGURE}.renderers.at(-1).data_source.data.y)"
    assert new_visit.page.evaluate(dots) == compare.page.evaluate(dots)
    assert new_visit.complaints == []


def test_the_plot_downloads_as_png_svg_and_csv(compare):
    name, picture = compare.download("#compare-png")
    assert (name, picture[:8]) == ("compare.png", b"\x89PNG\r\n\x1a\n")
    assert int.from_bytes(picture[16:20]) >= 760
    assert "Moscow–Prague 1962" in etree.fromstring(compare.download("#compare-svg")[1]).itertext()
    rows = csv.DictReader(io.StringIO(compare.download("#compare-csv")[1].decode("utf-8-sig")))
    magnitudes = {float(row["distance_deg"]): float(row["ms-gb17740"]) for row in rows}
    assert magnitudes[50] == pytest.approx(6.0193, abs=1e-4)


def test_a_guided_example_opens_its_view_and_back_returns(visit):
    visit.open("learn")
    visit.click("#lesson-step a >> nth=0")
    expect(visit.page.locator("#magnitude")).to_have_text("7.02")
    assert len(visit.plotted("nomogram", 6)["y"]) == 3
    visit.page.go_back()
    expect(visit.page.locator("#lesson-step")).to_be_visible()
