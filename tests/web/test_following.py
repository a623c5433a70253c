"""Readings that are handed to the report pages follow the page that made them."""

import pytest
from lxml import html

from quakemag.waveforms.examples import example_files
from quakemag_web.state import records
from tests.web.driver import Screen
from tests.web.test_undo import FIRST


def event_magnitude(screen):
    return screen.open("stations").rows("events")[0][2]


@pytest.fixture
def notebook():
    """On Richter's scale, 1 mm at 100 km is 3."""
    screen = Screen("sheet").fill(readings="A 1 100\nB 10 100", scale_ML="ml-richter", amplitude_unit="wa-mm")
    return screen.click("to-deviations")


def test_the_deviations_follow_the_notebook_also_after_a_reload(notebook):
    assert event_magnitude(notebook) == "3.50"
    assert event_magnitude(notebook.open("sheet").fill(readings="A 1 100\nB 100 100")) == "4.00"
    assert event_magnitude(notebook.open("sheet").fill(readings="A 10 100\nB 100 100").reloaded()) == "4.50"


def test_an_assumed_depth_is_marked_until_it_is_given_in_the_notebook(notebook):
    assert "Depth 12 km for 1 of 1 events (assumed)" in notebook.items("filters")
    assert "Depth" not in notebook.click("filters-depth").fill(depth=8).open("stations").text("filters")


def test_a_source_with_no_readings_leaves_no_outdated_table(notebook):
    notebook.open("sheet").click("clear").open("stations")
    assert "has none now" in notebook.text("reading-source") and not notebook.has("events")
    assert event_magnitude(notebook.open("sheet").click("undo")) == "3.50"


def test_a_file_ends_the_following_and_undo_resumes_it(notebook):
    assert not notebook.upload(FIRST).has("reading-source")
    assert event_magnitude(notebook.open("sheet").fill(readings="A 1 100\nB 100 100")) == "3.40"
    assert event_magnitude(notebook.click("undo-step-0")) == "4.00"


def test_a_report_that_was_replaced_by_handed_readings_comes_back(notebook):
    notebook.upload(FIRST).open("sheet").click("to-deviations")
    assert event_magnitude(notebook.click("undo-last")) == "3.40"


def test_filters_go_when_the_source_has_turned_to_other_events(notebook):
    notebook.fill(stations="A B").open("sheet").fill(name="renamed")
    assert "Only stations A, B" in notebook.open("stations").items("filters")
    notebook.open("sheet").click("delete-event").fill(name="other", readings="C 1 100\nD 100 100")
    assert event_magnitude(notebook) == "4.00"


def test_the_deviations_follow_an_edited_trace():
    screen = Screen("waveforms").drop(*example_files()).click("to-deviations")
    before = event_magnitude(screen)
    edited = screen.open("waveforms").fill(window_start=14).text("magnitude-ML")
    assert event_magnitude(screen.reloaded()) == event_magnitude(screen) == edited != before


def test_readings_outlast_waveforms_that_were_too_large_to_keep(monkeypatch):
    monkeypatch.setattr(records, "MOST_KEPT_BYTES", 1000)
    screen = Screen("waveforms").drop(*example_files())
    measured = screen.text("magnitude-ML")
    again = screen.click("to-deviations").reloaded()
    assert event_magnitude(again) == measured
    assert "too large to keep" in again.text("reading-source")


def test_what_was_typed_and_unticked_in_measuring_stands_beside_the_deviations_and_is_printed():
    origin = {"origin_latitude": 25.6, "origin_longitude": 100.2, "origin_depth": 11}
    screen = Screen("waveforms").drop(*example_files()).fill(origin_time="2024-03-01 06:30:00.1", **origin)
    screen.click("use-origin").fill(**{"use-2": ""}).click("to-deviations")
    unticked, typed = screen.items("filters")
    assert unticked == "Readings excluded by hand when they were measured: 1" and "06:30:00.1" in typed
    paper = html.fromstring(screen.click("download-report").saved["deviations.html"].decode())
    assert [part.text_content() for part in paper.body[2:4]] == [unticked, typed]
    assert typed not in screen.click("filters-records-origin").items("filters")
    assert typed in screen.click("undo-last").items("filters")
