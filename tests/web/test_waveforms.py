"""The waveforms page, from files to a magnitude that follows the user's edits."""

import csv
import io
import math
import subprocess
import sys
from functools import partial
from urllib.parse import quote

import numpy as np
import pytest

from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE, example_files
from quakemag_web.pages.waveforms import event_traces, state
from quakemag_web.state import records
from quakemag_web.state.session import ChosenFile
from tests.web import driver

RECORDS, STATIONS, EVENT = example_files()
ORIGIN = {"origin_time": "2024-03-01 06:30:00", "origin_latitude": 25.6, "origin_longitude": 100.2, "origin_depth": 11}


class Screen(driver.Screen):
    def upload(self, *files, picker="records"):
        """As a browser gives them: they can be read in slices, whose sizes are noted."""
        self.slices = []

        def read(content, start=0, stop=None):
            self.slices.append(len(content[start:stop]))
            return content[start:stop]

        self.app.receive_files(picker, [ChosenFile(name, len(data), partial(read, data)) for name, data in files])
        return self.settle()


def value(screen, name):
    return float(screen.text(name).replace(",", "").replace("−", "-").split()[0])


def magnitude(screen):
    return value(screen, "magnitude-ML")


def key_of(screen, channel):
    return next(key for key in screen.root.xpath("//*[@id='channel']/option/@value") if channel in key)


def saved_rows(screen):
    text = screen.click("download-readings").saved["readings.csv"].decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def real_set(real_file, folder):
    return [(path.name, path.read_bytes()) for path in sorted(real_file(f"waveforms/{folder}").iterdir())]


@pytest.fixture
def screen():
    return Screen("waveforms").upload(RECORDS, STATIONS, EVENT)


@pytest.mark.parametrize(("language", "label"), [("en", "Simulated example"), ("zh", "模拟示例")])
def test_it_opens_on_a_labelled_example_that_gives_its_true_magnitude(language, label):
    screen = Screen("waveforms", language)
    assert label in screen.text("result")
    assert magnitude(screen) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    assert set(screen.charts) == {"section", "trace"}
    assert not screen.stored


def test_files_are_added_one_by_one_and_each_lack_is_named():
    screen = Screen("waveforms").upload(RECORDS)
    assert "hold no origin" in screen.text("no-result")
    assert screen.root.get_element_by_id("origin-needed").get("open") is not None
    assert "no coordinates" in screen.upload(EVENT).text("skipped")
    screen.upload(STATIONS, ("notes.txt", b"Dear all,\n"))
    assert magnitude(screen) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    assert "Simulated example" not in screen.text("result")
    assert "notes.txt" in screen.text("problems")
    assert not screen.click("records-remove", "notes.txt").has("problems")
    assert "Simulated example" in screen.click("records-clear").text("result")
    assert not screen.stored["files"]


def test_a_file_of_the_same_name_replaces_a_table_but_not_other_records():
    half = len(RECORDS[1]) // 2 // 4096 * 4096
    screen = Screen("waveforms").upload(("data", RECORDS[1][:half]), ("meta", b"nothing"), EVENT)
    screen.upload(("data", RECORDS[1][half:]), ("meta", STATIONS[1])).upload(("data", RECORDS[1][:half]))
    assert [row[0] for row in screen.rows("records-files")] == ["data", "meta", EVENT[0], "data (2)"]
    assert magnitude(screen) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)


def test_files_that_are_still_being_read_are_not_lost_to_the_next_choice():
    screen = Screen("waveforms")
    screen.app.receive_files("records", [ChosenFile(RECORDS[0], len(RECORDS[1]), lambda: RECORDS[1])])
    assert len(screen.upload(STATIONS, EVENT).rows("records-files")) == 3


def test_a_link_can_lead_to_a_reading_of_the_example(screen):
    key = key_of(Screen("waveforms"), "SIM6")
    assert "Simulated example" in screen.open(f"waveforms?example={quote(key)}").text("result")
    assert "SIM6" in str(screen.charts["trace"].title)


def test_the_example_is_one_click_away_and_costs_no_files(screen):
    assert "Simulated example" in screen.click("example").text("result")
    assert "Simulated example" not in screen.click("example").text("result")


def test_a_typed_origin_is_refused_beside_its_field_and_beijing_time_is_offered():
    screen = Screen("waveforms").upload(RECORDS, STATIONS)
    screen.fill(**ORIGIN | {"origin_time": "2024-03-01 14:30:00", "origin_latitude": 125.6}).click("use-origin")
    assert "between" in screen.text("origin_latitude-error")
    screen.fill(origin_latitude=25.6).click("use-origin")
    assert "Beijing time" in screen.text("no-result")
    assert magnitude(screen.click("accept-shift")) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    assert "2024-03-01 06:30:00.0 UTC" in screen.text("origin")


def test_a_typed_sensitivity_gives_an_approximate_magnitude(screen):
    true = magnitude(screen)
    assert screen.fill(sensitivity="-1").click("use-sensitivity").has("sensitivity-error")
    screen.fill(sensitivity="5e9", sensitivity_channels="*").click("use-sensitivity")
    assert magnitude(screen) == pytest.approx(true, abs=0.05)
    assert "approximate" in screen.text("verdicts")
    before = magnitude(screen)
    assert magnitude(screen.fill(sensitivity="5e8").click("use-sensitivity")) == pytest.approx(before + 1, abs=0.011)
    assert magnitude(screen.click("forget-sensitivity-0")) == true


def test_the_magnitude_follows_the_window_and_the_edit_is_kept(screen):
    screen.fill(channel=key_of(screen, "SIM2.00.HHN"))
    assert "SIM2.00.HHN" in str(screen.charts["trace"].title)
    own, amplitude, event = value(screen, "own-magnitude"), value(screen, "amplitude"), magnitude(screen)
    screen.fill(window_start=14)
    assert value(screen, "swing-time") >= 14
    lower = math.log10(value(screen, "amplitude") / amplitude)
    assert lower < -0.2
    assert value(screen, "own-magnitude") == pytest.approx(own + lower, abs=0.015)
    assert magnitude(screen) == pytest.approx(
        event + lower / 2 / 5, abs=0.015
    )  # One of two channels, at five stations.
    again = Screen("waveforms", stored=screen.stored)
    assert (again.text("figures"), again.value("window_start")) == (screen.text("figures"), "14.0")
    assert magnitude(again.click("undo-edit")) == event
    assert float(again.value("window_start")) < 14


def test_an_impossible_window_is_refused_and_stays_as_typed(screen):
    figures = screen.text("figures")
    for typed, said in (("500", "must end after"), ("x", "not a number")):
        assert said in screen.fill(window_start=typed).text("window_start-error")
        assert (screen.value("window_start"), screen.text("figures")) == (typed, figures)


def test_a_tap_reads_the_swing_under_it_and_the_keyboard_steps_on(screen):
    event = magnitude(screen)
    screen.zoom("trace", (24, 26)).tap("trace", 25, 0)
    tapped = value(screen, "swing-time")
    assert tapped == pytest.approx(25, abs=0.4)
    assert magnitude(screen) < event
    assert tapped < value(screen.click("later-swing"), "swing-time") < tapped + 0.6
    assert value(screen.click("earlier-swing"), "swing-time") == tapped
    assert magnitude(screen.click("undo-all")) == event


def test_a_flagged_reading_counts_only_when_ticked_in(screen):
    event = magnitude(screen)
    assert "clipped" in screen.rows("readings-table")[0][0]
    assert "6 stations" in screen.fill(**{"use-0": "1"}).text("verdicts")
    assert magnitude(screen.fill(**{"use-0": ""})) == event
    assert not screen.has("undo-all")


def test_traces_stand_by_distance_a_page_at_a_time_and_a_tap_opens_one(monkeypatch):
    for module in (state, sys.modules["quakemag_web.pages.waveforms.section"]):
        monkeypatch.setattr(module, "IN_SECTION", 8)
    screen = Screen("waveforms")
    assert [name[:4] for name in screen.charts["section"].y.categories[::2]] == ["SIM1", "SIM2", "SIM3", "SIM4"]
    assert "SIM4" in str(screen.tap("section", 30, 6.2).charts["trace"].title)
    assert [name[:4] for name in screen.click("section-further").charts["section"].y.categories[::2]] == [
        "SIM5",
        "SIM6",
    ]


@pytest.mark.parametrize("visible", [None, (0, 40), (11, 14)])
def test_no_zoom_hides_the_measured_peak(screen, visible):
    screen.fill(channel=key_of(screen, "SIM2.00.HHN"))
    assert "SIM2.00.HHN" in str(screen.charts["trace"].title)
    drawn = screen.zoom("trace", visible).charts["trace"].series
    line, peaks = (next(each for each in drawn if each.kind == kind) for kind in ("line", "points"))
    assert np.abs(line.y).max() == pytest.approx(np.abs(peaks.y).max(), rel=0.02)


@pytest.mark.parametrize("options", [{}, {"province": "Yunnan"}, {"scale": "ml-richter"}])
def test_the_calculator_gives_the_same_magnitude(screen, options):
    own = value(screen.fill(**options), "own-magnitude")
    screen.open(screen.root.get_element_by_id("to-calculator").get("href")[1:])
    assert value(screen, "magnitude") == pytest.approx(own, abs=0.011)


def test_students_see_every_instrument(screen):
    assert len(screen.fill(instruments="1").charts["instruments"].y.categories) == 8
    assert b"Displacement" in screen.click("instruments-svg").saved["instruments.svg"]
    assert len(set(screen.root.xpath("//*[@id='sights']//dd/text()"))) == 8
    assert str(screen.fill(kind="counts").charts["trace"].y.label) == "Counts"


def test_a_bad_option_is_refused_beside_its_field(screen):
    assert screen.fill(crust_km="1").has("crust_km-error")
    assert screen.fill(crust_km="40").has("magnitude-ML")


def test_the_readings_go_out_and_on(screen):
    rows = saved_rows(screen)
    assert (len(rows), sum(bool(row["flags"]) for row in rows)) == (12, 2)
    assert screen.click("download-quakeml").saved["readings.xml"].count(b"<amplitude ") == 12
    assert screen.click("to-deviations").view["page"] == "stations"
    assert "measured from waveforms" in screen.text()


def test_another_page_can_show_a_stations_traces(screen):
    from quakemag_web.markup import rendering

    def traces(time, code):
        with rendering("en") as shown:
            event_traces(screen.app.session, "", np.datetime64(time), "XX", code)
        return [str(chart.title)[:14] for chart in shown.charts.values()]

    assert sorted(traces("2024-03-01T06:30:01", "SIM3")) == ["XX.SIM3.00.HHE", "XX.SIM3.00.HHN"]
    assert traces("2024-03-01T07:30", "SIM3") == traces("2024-03-01T06:30", "NONE") == []
    assert "SIM5" in str(screen.open(f"waveforms?reading={quote(key_of(screen, 'SIM5'))}").charts["trace"].title)


def test_measuring_can_be_cancelled_and_taken_up_again(screen):
    screen.app.handle("min_snr", "3")
    screen.app.render()
    screen.app.handle("cancel", "")
    assert not screen.settle().has("magnitude-ML")
    assert screen.click("measure").has("magnitude-ML")


def test_large_files_are_read_in_slices_and_said_not_to_be_kept(monkeypatch):
    monkeypatch.setattr(records, "MOST_KEPT_BYTES", 1000)
    screen = Screen("waveforms").upload(STATIONS, EVENT, ("large", RECORDS[1] + bytes(5_000_000)))
    edited = magnitude(screen.fill(**{"use-0": "1"}))
    assert max(screen.slices) < 3_000_000
    assert "too large to keep" in screen.text("records-not-kept")
    again = Screen("waveforms", stored=screen.stored)
    assert "Choose them again" in again.text("records-not-kept")
    assert magnitude(again.upload(RECORDS, STATIONS, EVENT)) == edited


def test_none_of_this_loads_before_the_page_is_opened():
    script = """
import sys
from quakemag_web.pages import ROUTES
from tests.web.driver import Screen
screen = Screen()
for route in ROUTES.keys() - {"waveforms"}:
    screen.open(route)
screen.open("stations").click("example").open("event")
print([name for name in sys.modules if "waveforms" in name])
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"


def test_the_sichuan_volume_with_its_origin_in_beijing_time(real_file):
    screen = Screen("waveforms", "zh").upload(*real_set(real_file, "sichuan_2023"))
    screen.fill(origin_time="2023-05-23 01:14:19.9", origin_latitude=31.31, origin_longitude=103.43)
    screen.click("use-origin").click("accept-shift").fill(province="Sichuan")
    assert magnitude(screen) == pytest.approx(1.98, abs=0.03)


def test_many_events_and_types(real_file):
    screen = Screen("waveforms").upload(*real_set(real_file, "germany_q"))
    assert magnitude(screen.fill(event=2)) == pytest.approx(5.45, abs=0.05)
    screen.click("records-clear").upload(*real_set(real_file, "tohoku_2011")).fill(province="Yunnan", type="Ms")
    own = value(screen, "own-magnitude")
    screen.open(screen.root.get_element_by_id("to-calculator").get("href")[1:])
    assert value(screen, "magnitude") == pytest.approx(own, abs=0.011)
