"""Choices stay with their readings, and nothing is assumed in silence. On Richter's scale, 1 mm at 100 km is ML 3."""

import csv
import io
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from quakemag.readers import read
from quakemag.waveforms import read_archive
from quakemag.waveforms.examples import example_files
from quakemag.waveforms.origins import origins_of, write_time
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.results import read_session
from tests.web.driver import Screen
from tests.web.test_event import REPORT

LINES = "A 1 100\nB 1 100\nC 100 100\n"
OLD_WORK = Path(__file__).parent / "data" / "notebook-choices-0.2.0.zip"
"""Saved by release 0.2: an event of LINES without C, and "night" without B's second reading, which is 2 too high."""


def notebook(lines=LINES):
    return Screen("sheet").click("new-event").fill(scale_ML="ml-richter", amplitude_unit="wa-mm", readings=lines)


@pytest.fixture
def unticked():
    """On the notebook page, after C was unticked on the event page."""
    screen = notebook().click("to-deviations").open("event")
    assert screen.text("event-magnitude") == "3.67"
    return screen.fill(**{"use-2": ""}).open("sheet")


def magnitude(screen, address="event"):
    return screen.open(address).text("event-magnitude")


@pytest.mark.parametrize(
    "change",
    [
        {"name": "night"},
        {"time": "2024-06-01T07:30:05"},
        {"readings": "C 100 100\n# a remark\nB 1 100\nA 1 100"},
        {"readings": "A 1 100\nB 1 100\nC 1000 100"},
        {"readings": "A 1 100\nB 1 100\nYN.D 100 100"},
    ],
)
def test_an_unticked_reading_stays_out_when_it_or_its_event_is_revised(unticked, change):
    assert magnitude(unticked.fill(**change)) == "3.00" and not unticked.has("lapsed-choices")
    assert magnitude(Screen("event", stored=unticked.stored)) == "3.00"


def test_a_reading_that_is_wholly_rewritten_in_the_form_is_the_same_reading(unticked):
    unticked.click("edit-3-0").fill(row_station="D", row_amplitude=50).click("add-reading")
    assert magnitude(unticked) == "3.00"
    assert unticked.click("tick-back-0").text("event-magnitude") == f"{3 + math.log10(50) / 3:.2f}"


def test_a_reading_moved_to_another_station_takes_none_of_that_stations_with_it(unticked):
    unticked.fill(readings="A 1 100\nB 10 100\nC 100 100").fill(readings="A 1 100\nB 10 100\nB 100 100")
    assert magnitude(unticked) == "3.50"


def test_a_deleted_events_choices_never_pass_to_a_new_one(unticked):
    unticked.click("delete-event").fill(readings="A 1 100\nB 1 100\nC 10 100")
    assert magnitude(unticked) == "3.33"
    assert "1 (1/C/ML)" in unticked.text("lapsed-choices") and "Your choices: 0" in unticked.text("choices")
    assert magnitude(unticked.open("sheet").click("undo").click("undo")) == "3.00"


def test_a_deleted_readings_choice_never_passes_to_a_new_one_and_can_be_forgotten(unticked):
    unticked.click("edit-3-0").click("delete-reading").fill(row_station="C", row_amplitude=10, row_distance=100)
    assert magnitude(unticked) == "3.33"  # Still in the form, where it counts.
    assert not unticked.click("forget-lapsed").has("lapsed-choices")


def test_one_of_a_stations_readings_stays_out_when_another_is_put_before_it():
    screen = notebook("A 1 100\nB 1 100\nB 100 100").click("to-deviations").open("event?id=1&station=B")
    screen.fill(**{"use-reading-2": ""}).open("sheet").fill(readings="A 1 100\nB 1.0 100\nB 1 100\nB 100 100")
    assert magnitude(screen) == "3.00"


def used(screen):
    """Whether each of the notebook's readings counts in the report, in the order of the lines."""
    workspace = screen.open("event").app.session.shared(Workspace)
    return (workspace.readings(workspace.report).set_aside == 0).tolist()


def without_second_reading_of_b(lines):
    screen = notebook(lines).click("to-deviations").open("event?id=1&station=B")
    return screen.fill(**{"use-reading-2": ""}).open("sheet")


def test_a_reading_stays_out_when_the_form_gives_its_station_another_distance():
    screen = without_second_reading_of_b("A 1 100\nB 1 100\nB 100 100")
    screen.click("edit-2-0").fill(row_distance=90).click("add-reading")
    assert used(screen) == [True, True, False] and not screen.has("lapsed-choices")


def test_deleting_a_repeated_line_that_was_unticked_leaves_its_twin_in():
    screen = without_second_reading_of_b("B 1 100\nB 5 100\nB 5 100")
    assert used(screen.click("edit-2-0").click("delete-reading")) == [True, True]


@pytest.mark.parametrize(("line", "left"), [("edit-2-0", [False]), ("edit-2-1", [True])])
def test_two_readings_on_one_line_keep_their_own_choices_when_one_is_deleted(line, left):
    screen = without_second_reading_of_b("station A_N A_E distance\nB 1 100 100")
    assert used(screen) == [True, False]
    assert used(screen.open("sheet").click(line).click("delete-reading")) == left


def test_a_line_that_is_cut_and_pasted_is_the_same_reading(unticked):
    for text in ("A 1 100\nB 1 100\n", "\nA 1 100\nB 1 100\n", "C 100 100\nA 1 100\nB 1 100\n"):
        unticked.fill(readings=text)
    assert used(unticked) == [False, True, True]


def test_a_line_that_is_deleted_and_typed_anew_key_by_key_is_another_reading(unticked):
    for line in ("C 100", "C", "", "C", "C 10", "C 10 100"):
        unticked.fill(readings=f"A 1 100\nB 1 100\n{line}")
    assert used(unticked) == [True, True, True]


def test_reading_the_results_from_code_does_not_add_a_reading_that_is_being_typed(unticked):
    unticked.fill(row_station="D", row_amplitude_unit="wa-mm", row_amplitude=1, row_distance=10)
    assert len(read_session(unticked.app.session)["readings"]) == 3
    assert unticked.settle().value("row_distance") == "10"


def test_the_event_page_stays_on_an_event_that_is_renamed():
    screen = notebook().click("new-event").fill(readings="A 10 100").click("to-deviations")
    assert magnitude(screen, "event?id=2") == "4.00"
    assert magnitude(screen.open("sheet").fill(name="small")) == "4.00"


def test_work_of_the_last_release_has_its_choices_on_the_same_readings_even_after_a_renaming():
    screen = Screen("device").upload((OLD_WORK.name, OLD_WORK.read_bytes()), picker="work")
    assert [magnitude(screen, f"event?id={id}") for id in ("1", "night")] == ["3.00", "4.00"]
    screen.open("sheet").fill(name="dawn", readings="B 1000 100\nA 10 100\nB 10 100\nC 10 100")
    assert not screen.text("form-assumed")
    assert "12 km (assumed)" in screen.click("event-0").fill(name="dusk").text("form-assumed")
    screen.click("to-deviations")
    assert [magnitude(screen, f"event?id={id}") for id in ("dusk", "dawn")] == ["3.00", "4.00"]


@pytest.mark.parametrize(("moved_s", "shown"), [(0.1, "2.13"), (600, "2.30")])
def test_a_choice_follows_a_revised_origin_but_not_to_another_earthquake(moved_s, shown):
    def hand_over(seconds):
        times = np.datetime64("2024-01-01", "ms") + np.array([seconds * 1000, 86_400_000]).astype("timedelta64[ms]")
        events = replace(REPORT.events, id=times.astype(str).astype(object), time=times)
        screen.app.session.shared(Workspace).hand_over("measured", replace(REPORT, events=events))
        return screen.settle()

    screen = Screen("event")
    assert hand_over(0).fill(**{"use-3": ""}).text("event-magnitude") == "2.13"
    assert hand_over(moved_s).text("event-magnitude") == shown
    assert screen.has("lapsed-choices") == (shown == "2.30")


@pytest.mark.parametrize(
    ("before_s", "after_s", "events_left_out"),
    [
        ((0, 60), (0.1, 60), [0]),  # Corrected, with an aftershock close behind.
        ((0, 60), (60, 7200), []),  # Gone, and the aftershock is no correction of it.
        ((0, 20), (20, -5), [1]),  # Corrected, and listed in another order.
    ],
)
def test_a_choice_never_passes_to_the_next_event_of_a_swarm(before_s, after_s, events_left_out):
    def hand_over(seconds):
        times = np.datetime64("2024-01-01", "ms") + (np.array(seconds) * 1000).astype("timedelta64[ms]")
        rows = "".join(f"{time},{time},{station},3\n" for time in times for station in "ABC")
        readings = read(("swarm.csv", f"event,time,station,ML\n{rows}".encode())).readings
        workspace.hand_over("measured", readings)
        return screen.settle()

    screen = Screen("event")
    workspace = screen.app.session.shared(Workspace)
    hand_over(before_s).fill(**{"use-2": ""})
    assert hand_over(after_s).has("lapsed-choices") == (not events_left_out)
    chosen = workspace.readings(workspace.report)
    assert chosen.event[chosen.set_aside > 0].tolist() == events_left_out


def example_without_origin():
    """The simulated files but for their event, so that a typed origin is named by its time; and that event's origin."""
    files = example_files()
    (origin,) = origins_of(read_archive(files).catalogue)
    return [(name, content) for name, content in files if name != "simulated-event.xml"], origin


def type_origin(screen, origin, later_s):
    place = {"origin_latitude": origin.latitude, "origin_longitude": origin.longitude, "origin_depth": 10}
    return screen.fill(origin_time=write_time(origin.time_s + later_s), **place).click("use-origin")


def test_a_measured_reading_stays_out_when_the_typed_origin_is_corrected():
    files, origin = example_without_origin()
    screen = type_origin(Screen("waveforms").upload(*files), origin, 0).click("to-deviations").open("event")
    event, station = screen.value("event-id"), screen.fill(**{"use-1": ""}).text("open-1")
    type_origin(screen.open("waveforms"), origin, 0.1)
    assert screen.open("event").value("event-id") != event
    assert [row[0] for row in screen.rows("event-stations") if "by you" in row[0]] == [f"{station}left out by you"]


def test_a_choice_stays_on_its_line_when_the_report_is_read_with_another_column():
    rows = "".join(f"1,first,{station},{value}\n" for station, value in (("A", 3), ("B", 3), ("C", 5)))
    screen = Screen("event").upload(("day.csv", f"event,label,station,ML\n{rows}".encode())).fill(**{"use-2": ""})
    screen.app.session.shared(Workspace).upload.answer(**{"column:event": "label"})
    assert (screen.settle().value("event-id"), screen.text("event-magnitude")) == ("first", "3.00")


def exported(screen, button, file):
    return list(csv.DictReader(io.StringIO(screen.click(button).saved[file].decode("utf-8-sig"))))


def test_the_event_page_shows_the_filters_that_change_its_magnitude():
    screen = notebook("A 1 100\nB 1 100\nC 100 100").click("to-deviations").fill(stations="A B")
    assert magnitude(screen) == "3.00" and "A" in screen.text("filters")
    assert screen.click("filters-stations").text("event-magnitude") == "3.67"


def test_a_depth_that_nobody_gave_is_shown_and_exported_as_assumed():
    screen = notebook().fill(time="2024-06-01T07:30:05", latitude=25, longitude=100)
    assert "Depth 12 km (assumed)" in screen.text("form-assumed") and screen.value("depth") == ""
    for assumed in ("true", "false"):
        for button, file in (("download-notebook", "notebook.csv"), ("download-event-sheet", "event-sheet.csv")):
            assert {(float(row["depth_km"]), row["depth_assumed"]) for row in exported(screen, button, file)} == {
                (12, assumed)
            }
        quakeml = screen.click("download-quakeml").saved["notebook.xml"]
        assert read(("notebook.xml", quakeml)).readings.events.depth_assumed.tolist() == [assumed == "true"]
        assert ("12 km (assumed)" in screen.click("to-deviations").open("event").text()) == (assumed == "true")
        screen.open("sheet").fill(depth=12)


def test_the_depth_of_the_event_before_is_assumed_and_one_press_removes_it():
    screen = notebook().fill(depth=7).click("new-event").fill(readings="A 1 S-P=10")
    assert "Depth 7 km (assumed)" in screen.text("assumed") and "8.4 km for each second" in screen.text("assumed")
    assert screen.rows("rows-ML")[0][1] == f"{math.sqrt(84**2 - 7**2):.1f}"
    assert "Depth 0 km for distances from S−P" in screen.click("assumed-depth").text("assumed")
    assert screen.rows("rows-ML")[0][1] == "84.0"


def test_default_units_and_scale_are_named_only_where_a_reading_uses_them():
    screen = Screen("sheet").fill(readings="A 1 100")
    assert all(said in screen.text("assumed") for said in ("are in µm", "are in km", "Scale: "))
    assert screen.fill(readings="A 1um 100km", scale_ML="ml-iaspei", depth=5).text("assumed") == ""


def test_an_assumed_depth_stays_so_when_the_exported_table_is_pasted_back():
    screen = notebook().click("new-event").fill(depth=7, readings="A 1 100").click("download-notebook")
    pasted = "\n".join(map("\t".join, csv.reader(io.StringIO(screen.saved["notebook.csv"].decode("utf-8-sig")))))
    screen = Screen("sheet").fill(readings=pasted).click("split")
    assert screen.value("depth").startswith("7") and "12 km (assumed)" in screen.click("event-0").text("assumed")


@pytest.mark.parametrize("press", ["new-event", "example", "clear", "delete-event", "download-notebook"])
def test_a_half_typed_reading_stays_in_the_form(press):
    screen = notebook().fill(row_station="D", row_amplitude=5).click(press)
    assert (screen.value("row_station"), screen.value("row_amplitude")) == ("D", "5")


def test_what_the_form_offered_by_itself_does_not_go_to_a_new_event():
    screen = notebook().fill(row_station="D", row_amplitude=5, row_distance=80, row_component="N").click("add-reading")
    assert screen.value("row_station") == "D" and screen.click("new-event").value("row_station") == ""
    assert screen.click("event-0").fill(row_station="A").click("new-event").value("row_distance") == ""


def test_a_half_typed_reading_that_an_edit_replaces_comes_back_with_undo():
    screen = notebook().fill(row_station="D", row_amplitude=5).click("edit-1-0")
    assert screen.value("row_station") == "A"
    assert screen.click("undo-last").value("row_station") == "D"
    assert "Editing" not in screen.text("last-step")


@pytest.mark.parametrize("page", ["sheet", "calculator"])
def test_ground_motion_becomes_a_trace_by_the_scales_own_gain(page):
    """Kim (1998) read traces of gain 2800, and 10 mm at 100 km is 3.88. So 1000 nm is lg(10 / 2.8) less."""
    screen = Screen(page)
    if page == "sheet":
        shown = screen.fill(scale_ML="ml-kim", readings="A 1000nm 100", depth=0).text("mean-ML")
    else:
        shown = screen.fill(scale="ml-kim", amplitude_unit="nm", amplitude=1000, distance=100).text("magnitude")
        assert "gain=2080" in Screen(screen.fill(gain=2080).view["address"]).view["address"]
    assert shown == f"{3.88 - math.log10(10 / 2.8):.2f}"


def test_a_refused_correction_is_not_applied_and_the_result_says_so():
    screen = notebook("").fill(row_station="A", row_amplitude_unit="wa-mm", row_amplitude=1, row_distance=100)
    assert screen.click("add-reading").fill(**{"correction-0": "1"}).text("mean-ML") == "4.00"
    assert screen.fill(**{"correction-0": "1x"}).text("mean-ML") == "3.00" and "not applied" in screen.text("result")


@pytest.mark.parametrize(
    ("page", "field"),
    [
        ("calculator", "amplitude"),
        ("compare", "amplitude"),
        ("nomogram", "amplitude"),
        ("conversions", "magnitude"),
        ("attenuation", "q0"),
    ],
)
def test_an_example_can_be_undone(page, field):
    screen = Screen(page).fill(**{field: "4.25"})
    assert screen.click("example").value(field) != "4.25"
    assert screen.click("undo-last").value(field) == "4.25"
