"""A second set of simulated records is neither hidden by the first, nor changed by what was typed for it."""

import pytest

from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE
from tests.web.test_waveform_changes import edit, events, file_names, moved, readings, typed
from tests.web.test_waveforms import EVENT, RECORDS, STATIONS, Screen, key_of, magnitude, saved_rows

TRUE = pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
LENGTH = 2 ** RECORDS[1][54]
BLOCKS = [RECORDS[1][start : start + LENGTH] for start in range(0, len(RECORDS[1]), LENGTH)]
OTHER_SENSORS = "other.mseed", b"".join(each[:15] + b"EH" + each[17:] for each in BLOCKS)


def sim2_and_the_rest():
    return [
        (name, b"".join(each for each in BLOCKS if (each[8:12] == b"SIM2") is wanted))
        for name, wanted in (("sim2", True), ("rest", False))
    ]


def test_a_whole_set_of_other_sensors_at_the_same_stations_is_shown_alone():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT).fill(accept_flag="clipped").click("use-accepted")
    screen.upload(OTHER_SENSORS, (STATIONS[0], STATIONS[1].replace(b'code="HH', b'code="EH')), EVENT)
    assert {channel[:2] for _, channel in readings(screen)} == {"EH"}
    assert (screen.text("in-force"), magnitude(screen)) == ("", TRUE)
    assert {channel[:2] for _, channel in readings(screen.click("records-keep-both"))} == {"EH", "HH"}


def test_bare_waveforms_of_other_sensors_are_added():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT).upload(OTHER_SENSORS)
    assert (len(file_names(screen)), magnitude(screen)) == (4, TRUE)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_set_that_was_joined_says_so_and_can_be_measured_alone(language):
    sim2, rest = sim2_and_the_rest()
    screen = Screen("waveforms", language).upload(rest, STATIONS, EVENT).upload(sim2, STATIONS, EVENT)
    assert magnitude(screen) == TRUE
    assert [row[0].split(".")[1] for row in screen.click("records-only-new").rows("readings-table")] == ["SIM2"] * 2
    assert magnitude(screen.click("undo-last")) == TRUE


def test_stations_of_the_same_codes_elsewhere_do_not_lend_their_places():
    listed = "".join(f"SIM{number},-30,20\n" for number in range(1, 7))
    elsewhere = "stations.csv", f"station,latitude,longitude\n{listed}".encode()
    screen = Screen("waveforms").upload(moved(1), elsewhere).upload(RECORDS, STATIONS, EVENT)
    assert (len(file_names(screen)), magnitude(screen)) == (3, TRUE)


def test_a_flag_accepted_for_one_event_is_not_accepted_for_the_next():
    both = events(("first", "2024-03-01T06:30:00"), ("second", "2024-03-02T06:30:00"))
    screen = Screen("waveforms").upload(RECORDS, STATIONS, both).fill(accept_flag="clipped").click("use-accepted")
    assert (screen.upload(moved(1)).text("in-force"), magnitude(screen)) == ("", TRUE)
    assert "was removed" in screen.text("records-arrival")


def test_a_depth_typed_for_one_event_is_not_given_for_the_next():
    screen = typed().upload(moved(1))
    screen.fill(origin_time="2024-03-02 06:30:00", origin_latitude=25.6, origin_longitude=100.2).click("use-origin")
    assert "Depth 10 km (assumed)" in screen.text("in-force")
    assert "assumed" not in screen.fill(origin_depth="").fill(origin_depth=10).click("use-origin").text("in-force")


def test_files_that_are_brought_back_have_their_edits_and_not_the_later_unit():
    screen = edit(Screen("waveforms").upload(RECORDS, STATIONS, EVENT))
    edited = magnitude(screen)
    screen.upload(moved(9, b"NEW")).fill(sample_unit="nm/s").click("use-sample-units").click("records-keep-both")
    assert magnitude(screen) == edited


def test_a_refused_window_names_the_one_in_force_and_keeps_an_untick():
    screen = Screen("waveforms")
    screen.fill(channel=key_of(screen, "SIM2.00.HHN"))
    usual = screen.value("window_start")
    assert f"is {usual} to" in screen.fill(window_start="7").fill(window_start="7x").text("window_start-error")
    unticked = magnitude(screen.fill(window_start="14").fill(**{"use-reading": ""}))
    assert "is 14.0 to" in screen.fill(window_start="1x").text("window_start-error")
    assert (magnitude(screen), screen.root.get_element_by_id("use-reading").checked) == (unticked, False)


def test_the_file_that_overlaps_another_goes_with_one_press():
    """The stray file holds another station's samples under SIM2's name."""
    stray = "stray", b"".join(each[:8] + b"SIM2" + each[12:] for each in BLOCKS if each[8:12] == b"SIM3")
    screen = Screen("waveforms").upload(RECORDS, stray, STATIONS, EVENT)
    assert screen.text("remove-overlap-1") == "Remove stray"
    assert (magnitude(screen.click("remove-overlap-1")), screen.has("overlaps")) == (TRUE, False)


def test_the_column_that_a_list_leaves_open_is_chosen_with_one_press():
    listed = "events.csv", b"event,time,lat,lat,longitude,depth\nA,2024-03-01T06:30:00,5.6,25.6,100.2,11\n"
    screen = Screen("waveforms").upload(RECORDS, STATIONS, listed)
    assert magnitude(screen.click("records-answer-1")) == TRUE
    assert Screen("waveforms", stored=screen.stored).text("outcome") == screen.text("outcome")
    assert screen.click("in-force-column-latitude").has("records-question")


def test_a_station_lists_unknown_column_is_chosen_with_one_press():
    listed = "stations.csv", b"owner,kennung,latitude,longitude\nus,SIM2,25.9,100.2\n"
    screen = Screen("waveforms").upload(RECORDS, listed, EVENT).fill(sensitivity="5e9").click("use-sensitivity")
    assert "kennung" in screen.text("records-answer-1")
    (distance_km,) = {float(row["distance_km"]) for row in saved_rows(screen.click("records-answer-1"))}
    assert distance_km == pytest.approx(0.3 * 111, rel=0.01)


def test_a_corrected_list_of_events_counts_whatever_its_name():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, events(("a", "2024-03-01T06:30:00")))
    screen.upload(("corrected.csv", events(("a", "2024-03-01T06:30:01"))[1]))
    assert screen.text("origin").startswith("2024-03-01 06:30:01")
    assert Screen("waveforms", stored=screen.stored).text("origin") == screen.text("origin")
    assert screen.upload(events(("a", "2024-03-01T06:30:02"))).text("origin").startswith("2024-03-01 06:30:02")
