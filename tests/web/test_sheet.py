import csv
import io
import math

import pytest

from quakemag.readers import read
from tests.calibration.simulate import BIASES, chain_csv, true_curve
from tests.calibration.test_saved import VERSION_1
from tests.web.driver import Screen


@pytest.fixture
def screen():
    readings = "A 1 100\nB 10 100\nB Z 2 100\nC 100 100"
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


def test_a_stations_median_stands_under_each_of_its_readings(screen):
    rows = screen.fill(readings="A 1 100\nXX.B.00.BHN 10 100\nB E 1000 100").rows("rows-ML")
    assert [row[0] for row in rows] == ["A!", "XX.B N!station 5.00", "B E!station 5.00"]
    assert [row[-2:] for row in rows] == [["3.00", "−1.00"], ["4.00", "+1.00"], ["6.00", "+1.00"]]
    assert screen.rows("notebook-events")[0][1] == "2"


def test_it_says_what_the_published_magnitude_lacks(screen):
    assert "needs the focal depth" in screen.fill(depth="").text("rule")
    assert "Add a reading of mb" in screen.fill(depth=300).text("rule")
    assert screen.text("published") == "—"
    assert screen.fill(mw=5.25001).text("published") == "5.3"


def test_bad_input_is_explained(screen):
    assert "Line 2 is left out" in screen.fill(readings="A 1 100\nB <x> 100").text("row-notes")
    assert "0 km ≤ Δ ≤ 600 km" in screen.fill(readings="A 1 700").text("magnitudes")
    assert "header" in screen.fill(readings="station period").text("readings-error")
    assert "inside the Earth" in screen.fill(depth=12000).text("depth-error")


@pytest.mark.parametrize("action", ["clear", "example"])
def test_replacing_the_readings_can_be_undone(screen, action):
    assert "C 100 100" not in screen.click(action).text("readings")
    assert screen.click("undo").text("mean-ML") == "4.00"


@pytest.fixture
def blank():
    """On Richter's scale, where 1 mm at 100 km is 3."""
    return Screen("sheet").click("new-event").fill(scale_ML="ml-richter", row_amplitude_unit="wa-mm")


def add(screen, station, amplitude, distance=100, **others):
    return screen.fill(row_station=station, row_amplitude=amplitude, row_distance=distance, **others).click(
        "add-reading"
    )


def test_the_magnitude_follows_what_is_typed_and_replaces_the_example():
    screen = Screen("sheet").fill(scale_ML="ml-richter", row_amplitude_unit="wa-mm", row_station="A", row_distance=100)
    assert screen.text("live-reading") == "—" and not screen.root.find_class("field-error")
    assert [screen.fill(row_amplitude=typed).text("live-event") for typed in ("1", "10")] == ["3.00", "4.00"]
    screen.click("add-reading").fill(row_station="B", row_amplitude=1, row_distance=100)
    assert [screen.text(name) for name in ("live-reading", "live-event", "published")] == ["3.00", "3.50", "3.5"]
    assert screen.text("readings") == "A ML 10wa-mm - 100km\n"


def test_a_refused_reading_stays_with_its_error_beside_the_field(blank):
    assert blank.click("add-reading").has("row_station-error")
    assert "not a number" in add(blank, "A", "1O").text("row_amplitude-error")
    assert "needs the period" in add(blank, "A", 1, row_type="Ms").text("row_period-error")
    add(blank, "A", 1, row_period=20)
    assert "another distance" in add(blank, "A", 1, 300, row_period=20).text("row_distance-error")
    assert blank.value("row_distance") == "300" and len(blank.rows("rows-Ms")) == 1


def test_after_north_the_form_is_ready_for_east():
    screen = add(
        Screen("sheet").fill(row_type="Ms", row_distance_unit="deg"), "KMI", 8, 50, row_component="N", row_period=20
    )
    assert (screen.value("row_station"), screen.value("row_amplitude")) == ("KMI", "")
    assert screen.fill(row_amplitude=6).click("add-reading").text("mean-Ms") == "6.02"
    assert screen.value("row_station") == ""
    screen.click("edit-2-0").fill(row_distance=100).click("add-reading")
    assert screen.text("mean-Ms") == "6.52"  # 1.66 lg 2 more, for both components.


def test_editing_deleting_and_undoing(blank):
    add(add(blank, "A", 1), "B", 100)
    assert blank.click("edit-2-0").value("row_amplitude") == "100"
    assert blank.fill(row_amplitude=10).text("mean-ML") == "3.50"
    assert blank.click("cancel-edit").text("mean-ML") == "4.00"
    assert blank.click("edit-2-0").fill(row_amplitude=10).click("add-reading").text("mean-ML") == "3.50"
    assert blank.click("edit-1-0").click("delete-reading").text("mean-ML") == "4.00"
    assert [blank.click(step).text("mean-ML") for step in ("undo", "undo", "undo", "redo")] == [
        "3.50",
        "4.00",
        "3.00",
        "4.00",
    ]
    assert not blank.click("delete-event").has("mean-ML")
    assert blank.click("undo").text("mean-ML") == "4.00"


def test_events_stations_and_a_half_typed_reading_outlast_a_reload(blank):
    add(blank, "kmi", 1).fill(name="first", row_station="DAY", row_amplitude=100, row_distance=100).click("new-event")
    blank.click("station-0").fill(row_amplitude=10, scale_ML="ml-hutton-boore")
    screen = Screen("sheet", stored=blank.stored)
    assert screen.rows("notebook-events") == [["Event 2", "0", "—"], ["first", "2", "!ML 4.00"]]
    assert (screen.text("station-chips"), screen.value("row_station"), screen.value("row_amplitude")) == (
        "KMIDAY",
        "KMI",
        "10",
    )
    assert screen.click("event-0").value("scale_ML") == "ml-richter"
    assert screen.click("station-1").value("row_distance") == "100"
    assert screen.fill(row_station="DAYS").value("row_distance") == ""


def test_a_slip_of_unit_is_flagged_and_mended_in_one_press(screen):
    screen.fill(readings="A 1um 100\nB 1.2um 100\nC 900um 100")
    assert "C: +2.9 from the other stations. Is the amplitude in nm, not µm?" in screen.text("row-notes")
    assert screen.click("mend-3-0").text("readings") == "A 1um 100\nB 1.2um 100\nC ML 900nm - 100km\n"
    screen.fill(row_station="D", row_amplitude_unit="nm", row_amplitude=1.1, row_distance=100).click("mend-4-0")
    assert not screen.text("row-notes") and screen.value("row_amplitude-unit") == "um"


def test_saved_and_typed_corrections_are_applied(blank):
    add(add(blank, "A", 1), "B", 1).upload(("c.csv", b"station,correction\nXX.A,0.4\n"), picker="notebook-corrections")
    assert (blank.text("mean-ML"), blank.text("corrected-count")) == ("3.20", "Stations corrected: 1 of 2.")
    assert blank.fill(**{"correction-0": "-0,2", "correction-1": "0.1"}).text("mean-ML") == "2.95"
    assert blank.fill(**{"correction-1": "30"}).has("correction-1-error")


def test_corrections_bring_their_own_curve_and_ask_for_the_region(blank):
    add(blank.fill(depth=0), "LOW", 1, 150).upload(("c.json", VERSION_1.read_bytes()), picker="notebook-corrections")
    assert blank.text("mean-ML") == "3.25" and "by region" in blank.text("result")
    assert blank.fill(region="1").text("mean-ML") == "3.45"
    assert blank.fill(latitude=30, longitude=99).text("mean-ML") == "3.25"
    assert blank.fill(latitude=25).text("mean-ML") == "3.45"


def test_the_corrections_page_hands_its_corrections_over():
    screen = Screen("corrections").upload(("chain.csv", chain_csv(noise=0).encode()))
    screen.fill(curve="parametric", level="reference").fill(reference="S3").click("to-notebook")
    add(screen.fill(depth=0, row_amplitude_unit="wa-mm"), "S0", 1, 30)
    assert screen.text("mean-ML") == f"{true_curve(30) - BIASES[0]:.2f}"


def test_the_notebook_feeds_the_deviation_table_uncorrected(blank):
    add(add(add(blank, "A", 1), "B", 10).click("new-event"), "a", 10)
    blank.fill(**{"correction-0": "0.5"}, row_station="B", row_amplitude=100, row_distance=100).click("to-deviations")
    assert blank.view["page"] == "stations"
    blank.open("corrections")
    assert "From 4 ML station magnitudes of 2 events" in blank.text("answer")
    assert "−0.50" in blank.open("station?name=A").text()


@pytest.mark.parametrize("button", ["download-notebook", "download-quakeml"])
def test_exports_are_read_back(blank, button):
    blank.fill(name="night", time="2024-06-01T07:30:05", zone=8, latitude=25, longitude=100, depth=10)
    add(add(add(blank, "YN.A", 1), "YN.A.00.BHZ", 0.5), "YN.B", 10).fill(**{"correction-0": "0.2"}).click("new-event")
    add(blank, "YN.B", 100).click(button)
    report = read(*blank.saved.items())
    readings, counted = report.readings, report.readings.reported > 0
    assert readings.reported[counted] == pytest.approx([3.2, 4, 5], abs=0.005)
    assert readings.amplitude[counted] == pytest.approx([1e6 / 2080 * mm for mm in (1, 10, 100)], rel=1e-4)
    assert list(readings.stations.name) == ["YN.A", "YN.B"] and len(readings.events) == 2
    assert str(readings.events.time[0]) == "2024-05-31T23:30:05.000" and readings.distance_km[0] == pytest.approx(
        100, abs=0.1
    )


def test_nothing_is_exported_with_a_line_missing(screen):
    screen.fill(readings="A 1 100\nB x 100").click("download-notebook")
    assert not screen.saved and "Mend this first" in screen.text()


def test_a_table_of_several_events_is_split(blank):
    blank.fill(name="one", time="2024-06-01T07:30:05", zone=8, depth=7)
    add(add(blank, "A", 1).click("new-event"), "B", 10).click("download-notebook")
    pasted = "\n".join(map("\t".join, csv.reader(io.StringIO(blank.saved["notebook.csv"].decode("utf-8-sig")))))
    screen = Screen("sheet").fill(scale_ML="ml-richter", readings=pasted).click("split")
    assert screen.rows("notebook-events") == [["2", "1", "ML 4.00"], ["one", "1", "ML 3.00"]]
    screen.click("event-0")
    assert (screen.value("time"), screen.value("zone"), float(screen.value("depth"))) == ("2024-05-31T23:30:05", "0", 7)
    assert add(screen, "C", 10, row_amplitude_unit="wa-mm").text("mean-ML") == "3.50"


def test_s_minus_p_stands_for_the_distance(blank):
    add(blank.fill(depth=0, speed=10), "A", 1, 10, row_distance_unit="s-p")
    assert blank.text("mean-ML") == "3.00"
    assert blank.fill(depth=60).rows("rows-ML")[0][1] == f"{math.sqrt(100**2 - 60**2):.1f}"
