"""Saved work of earlier releases opens whole, with its choices on the same readings.

The files in ``saved_by_0_2`` were saved by release 0.2 from simulated data, and are never edited:

- ``report.zip``: a table of two events, with two readings unticked, a station excluded and a filter of networks;
- ``notebook.zip``: two notebook events handed to the deviations page, with one reading of each unticked there;
- ``measured.zip``: three stations of the simulated waveforms, with a window moved and a channel unticked, handed to
  the deviations page, where a station is unticked.
"""

from pathlib import Path

import pytest

from quakemag_web.state.saved import read_work
from tests.web.driver import Screen
from tests.web.test_drops import RELEASED

SAVED = Path(__file__).with_name("saved_by_0_2")
# The count of stations and the mean of each event, by hand from the readings that are left, and the unticked ones.
EXPECTED = {
    "report": ([["3", "3.40"], ["2", "2.10"]], ["XX.C ML", "XX.B ML"]),  # (3.0 + 3.2 + 4.0) / 3; (2.0 + 2.2) / 2
    "notebook": ([["2", "3.50"], ["2", "4.50"]], ["SIMC ML", "SIMB ML"]),  # On Richter's scale, 3 and 4; 4 and 5.
    "measured": ([["2", "3.67"]], ["XX.SIM4 ML"]),  # As release 0.2 showed it.
}


def opened(path):
    return Screen("device").upload(("work.zip", path.read_bytes()), picker="work")


def outcome(screen):
    screen.open("stations")
    assert not screen.has("lapsed-choices")
    return [row[1:3] for row in screen.rows("events")], [row[1] for row in screen.rows("ticks")]


@pytest.mark.parametrize("path", [RELEASED / "work.zip", *sorted(SAVED.glob("*.zip"))], ids=lambda path: path.stem)
def test_every_file_and_setting_is_still_there_after_all_pages_were_seen(path):
    saved, screen = read_work(None, path.read_bytes()), opened(path)
    for page in ("sheet", "waveforms", "inversion", "stations", "event", "corrections"):
        screen.open(page)
    session = screen.reloaded().app.session
    assert {upload: list(files) for upload, files in session.files.items()} == saved.files
    for group in ("stations", "corrections", "inversion", "calculator"):
        assert session.values.get(group, {}) == saved.values.get(group, {})


@pytest.mark.parametrize("name", EXPECTED)
def test_the_choices_are_on_the_same_readings(name):
    screen = opened(SAVED / f"{name}.zip")
    assert outcome(screen) == outcome(screen.reloaded()) == EXPECTED[name]


def test_the_edits_of_waveforms_are_on_the_same_channels():
    screen = opened(SAVED / "measured.zip").open("waveforms")
    assert (screen.value("window_start"), screen.text("amplitude")) == ("14.0", "3,628\xa0nm")
    assert "SIM2.00.HHN" in str(screen.charts["trace"].title)
    boxes = screen.root.xpath("//*[@id='readings-table']//input")
    rows = screen.rows("readings-table")
    assert [row[0][:14] for row, box in zip(rows, boxes, strict=True) if not box.checked] == ["XX.SIM3.00.HHE"]


@pytest.mark.parametrize(("name", "page"), [("notebook", "sheet"), ("measured", "waveforms")])
def test_a_saved_copy_says_that_it_is_one_and_keeps_its_choices_when_it_starts_to_follow(name, page):
    screen = opened(SAVED / f"{name}.zip")
    assert "a copy" in screen.open("stations").text("reading-source")
    assert outcome(screen.open(page).click("to-deviations")) == EXPECTED[name]
    assert "follow every change" in screen.text("reading-source")
