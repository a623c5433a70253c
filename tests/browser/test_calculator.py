import math

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Visit


@pytest.fixture
def calculator(visit):
    visit.open("calculator")
    visit.fill(scale="ms-gb17740")
    visit.click("#example")
    return visit


def test_sliders_give_the_magnitude_and_move_the_plot(calculator):
    page = calculator.page
    calculator.fill(**{"amplitude-slider": 2, "period-slider": 10, "distance-slider": 100})
    expect(page.locator("#magnitude")).to_have_text("7.82")  # lg(100/10) + 1.66 × 2 + 3.5
    expect(page.locator("#amplitude")).to_have_value("100")
    before = calculator.plotted("calculator", 0)

    calculator.fill(**{"amplitude-slider": 1, "period-slider": 20, "distance-slider": 50})
    expect(page.locator("#magnitude")).to_have_text("6.02")
    after = calculator.plotted("calculator", 0)
    at = after["x"].index(50)
    assert after["y"][at] == pytest.approx(6.0193, abs=1e-4)
    assert before["y"][at] - after["y"][at] == pytest.approx(math.log10(20))


def test_typing_moves_the_slider_and_keeps_the_caret(calculator):
    field = calculator.page.locator("#amplitude")
    field.fill("")
    field.press_sequentially("1000")
    expect(calculator.page.locator("#magnitude")).to_have_text("8.02")
    expect(field).to_be_focused()
    expect(field).to_have_value("1000")
    expect(calculator.page.locator("#amplitude-slider")).to_have_value("3")


def test_the_keyboard_moves_a_slider(calculator):
    slider = calculator.page.locator("#amplitude-slider")
    for _ in range(30):
        slider.press("ArrowRight")
    expect(calculator.page.locator("#amplitude")).to_have_value("20")
    expect(calculator.page.locator("#magnitude")).to_have_text("6.32")


def test_a_refused_value_is_explained_beside_its_field(calculator):
    calculator.fill(distance="33", period="-4")
    expect(calculator.page.locator("#period-field .field-error")).to_contain_text("above zero")
    expect(calculator.page.locator("#magnitude")).to_have_text("—")
    expect(calculator.page.locator("#distance")).to_have_value("33")
    calculator.fill(period="20", distance="50")
    assert calculator.plotted("calculator", 2)["x"] == [50]


def test_the_language_changes_in_place(calculator):
    page = calculator.page
    calculator.fill(amplitude="100")
    calculator.click("text=中文")
    expect(page.locator("#working h2")).to_have_text("计算过程")
    expect(page.locator("#magnitude")).to_have_text("7.02")
    page.wait_for_url("**/?lang=zh#calculator*")
    calculator.click("text=English")
    expect(page.locator("#working h2")).to_have_text("Working")


def test_the_address_opens_the_same_view_again(calculator):
    page = calculator.page
    calculator.fill(scale="ml-hutton-boore", amplitude="10", distance="60", depth="80")
    expect(page.locator("#magnitude")).to_have_text("4.00")
    page.locator("#depth").blur()
    page.wait_for_url("**depth=80*")
    link = page.url.partition("#")[2]

    calculator.open("calculator?scale=ms-20&amplitude=")
    expect(page.locator("#status")).to_contain_text("damaged")
    expect(page.locator("#magnitude")).to_have_text("6.02")

    calculator.open(link)
    expect(page.locator("#magnitude")).to_have_text("4.00")
    expect(page.locator("#scale")).to_have_value("ml-hutton-boore")
    expect(page.locator("#amplitude-unit")).to_have_value("wa-mm")
    assert page.locator("#working mfrac").first.bounding_box()["height"] > 25
    assert calculator.plotted("calculator", 2)["y"] == pytest.approx([4])


def test_the_event_sheet_follows_what_is_pasted_and_typed(visit):
    visit.open("sheet")
    visit.fill(scale_ML="ml-richter", amplitude_unit="wa-mm", readings="\nA\t1\t100\nB\t10\t100")
    area = visit.page.locator("#readings")
    area.press("Control+End")
    area.press_sequentially("\nC 100 100")
    visit.settle()
    expect(area).to_have_value("\nA\t1\t100\nB\t10\t100\nC 100 100")
    expect(visit.page.locator("#published")).to_have_text("4.0")
    assert [row[-1] for row in visit.rows("rows-ML")] == ["−1.00", "0.00", "+1.00"]
    visit.click("#clear")
    expect(area).to_have_value("")


def test_dragging_builds_no_backlog(calculator):
    before = calculator.page.evaluate("quakemagScreen.serial")
    calculator.page.locator("#distance-slider").evaluate("""slider => {
        for (let distance = 10; distance <= 100; distance++) {
            slider.value = distance;
            slider.dispatchEvent(new Event("input", {bubbles: true}));
        }
    }""")
    expect(calculator.page.locator("#magnitude")).to_have_text("6.52")  # lg 0.5 + 1.66 × 2 + 3.5
    assert calculator.page.evaluate("quakemagScreen.serial") - before == 2


def test_a_phone_keypad_can_give_a_negative_depth(browser, site_url):
    with browser.new_context(has_touch=True, viewport={"width": 360, "height": 740}) as context:
        phone = Visit(context, site_url).start()
        phone.fill(scale="ml-iaspei", depth="1.5")
        expect(phone.page.locator("#depth")).to_have_attribute("inputmode", "decimal")
        phone.page.get_by_role("button", name="change the sign").first.tap()
        phone.settle()
        expect(phone.page.locator("#depth")).to_have_value("-1.5")
        expect(phone.page.locator("#working")).to_contain_text("−1.5")
