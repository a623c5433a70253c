import math

import pytest
from playwright.sync_api import expect


@pytest.fixture
def calculator(visit):
    visit.open("calculator")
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
