import pytest

from tests.web.driver import Screen


@pytest.fixture
def screen():
    readings = "A 1 100\nB 10 100\nB 2 100\nC 100 100"
    return Screen("sheet").fill(readings=readings, scale_ML="ml-richter", amplitude_unit="wa-mm")


def test_it_opens_on_a_labelled_example_with_no_warning():
    screen = Screen("sheet")
    assert "invented" in screen.text("result")
    assert screen.text("published") != "—"
    assert not screen.root.find_class("warning")


def test_magnitudes_mean_and_deviations(screen):
    assert (screen.text("published"), screen.text("mean-ML")) == ("4.0", "4.00")
    rows = [row[-2:] for row in screen.rows("rows-ML")]
    assert rows == [["3.00", "−1.00"], ["4.00", "0.00"], ["3.30", "not counted"], ["5.00", "+1.00"]]
    saved = screen.click("download-event-sheet").saved["event-sheet.csv"].decode()
    assert "100.000000,5.000000,true,1.000000" in saved


def test_it_says_what_the_published_magnitude_lacks(screen):
    assert "needs the focal depth" in screen.fill(depth="").text("rule")
    assert "Add a reading of mb" in screen.fill(depth=300).text("rule")
    assert screen.text("published") == "—"
    assert screen.fill(mw=5.25001).text("published") == "5.3"


def test_bad_input_is_explained(screen):
    assert "Line 2 is left out" in screen.fill(readings="A 1 100\nB <x> 100").text("result")
    assert "0 km ≤ Δ ≤ 600 km" in screen.fill(readings="A 1 700").text("magnitudes")
    assert "header" in screen.fill(readings="station period").text("readings-error")
    assert "inside the Earth" in screen.fill(depth=12000).text("depth-error")


@pytest.mark.parametrize("action", ["clear", "example"])
def test_replacing_the_readings_can_be_undone(screen, action):
    assert "C 100 100" not in screen.click(action).text("readings")
    assert screen.click("undo").text("mean-ML") == "4.00"
