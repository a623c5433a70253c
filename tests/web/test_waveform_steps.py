"""Where records give no magnitude, the page says why, and the step that it offers leads to the right one."""

import pytest

from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE
from quakemag.waveforms.io.archive import read_archive
from tests.web.test_waveform_changes import events, moved
from tests.web.test_waveforms import EVENT, RECORDS, STATIONS, Screen, magnitude


def folder(real_file, name):
    root = real_file(f"waveforms/{name}")
    return [
        (str(path.relative_to(root.parent)), path.read_bytes()) for path in sorted(root.rglob("*")) if path.is_file()
    ]


def only(letter):
    """The simulated records of one component."""
    length = 2 ** RECORDS[1][54]
    records = (RECORDS[1][start : start + length] for start in range(0, len(RECORDS[1]), length))
    return RECORDS[0], b"".join(record for record in records if record[17:18] == letter)


@pytest.mark.parametrize(("language", "label"), [("en", "Read ML on the vertical"), ("zh", "在垂直向上量取 ML")])
def test_the_vertical_is_offered_and_does_not_pass_to_the_next_records(language, label):
    screen = Screen("waveforms", language).upload(only(b"Z"), STATIONS, EVENT)
    assert screen.text("next-step-0") == label
    assert magnitude(screen.click("next-step-0")) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.4)
    screen.upload(RECORDS, STATIONS, EVENT)
    assert (screen.text("in-force"), magnitude(screen)) == ("", pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02))


def test_the_vertical_does_not_pass_to_another_event_that_has_horizontals():
    screen = Screen("waveforms").upload(only(b"Z"), STATIONS, EVENT).click("next-step-0")
    screen.upload(moved(1), events(("second", "2024-03-02T06:30:00")))
    assert (screen.text("in-force"), magnitude(screen)) == ("", pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02))


def test_a_worldwide_station_list_does_not_tie_other_records_to_a_seisan_tree(real_file):
    screen = Screen("waveforms").drop(*folder(real_file, "seisan_1996")).click("next-step-0")
    screen.drop(*folder(real_file, "sichuan_2023"))
    assert (len(screen.rows("records-files")), screen.text("in-force")) == (1, "")


def test_sets_that_need_a_step_get_their_magnitudes_one_after_another(real_file):
    """The known magnitudes come from putting the unit, the origin time or the gain right by hand."""
    screen = Screen("waveforms")
    for name, label, known in (
        ("ridgecrest_2019_g", "The samples are in g", 7.03),
        ("chile_2007_late_picks", "Use that origin + The samples are in m/s²", 5.28),
        ("zagreb_2020_nm", "Count readings flagged “gains contradict”", 5.71),
    ):
        screen.drop(*folder(real_file, name))
        assert (screen.text("in-force"), screen.text("next-step-0")) == ("", label)
        assert magnitude(screen.click("next-step-0")) == pytest.approx(known, abs=0.06)


def test_a_unit_given_for_all_channels_does_not_pass_to_stations_that_are_added():
    length = 2 ** RECORDS[1][54]
    records = [RECORDS[1][start : start + length] for start in range(0, len(RECORDS[1]), length)]
    first, rest = (b"".join(each for each in records if (each[8:12] == b"SIM2") is wanted) for wanted in (True, False))
    screen = Screen("waveforms").upload(("first", first), STATIONS, EVENT)
    screen.fill(sample_unit="nm/s").click("use-sample-units").upload(("rest", rest))
    assert "Samples in nm/s (XX.SIM2.00.HH?)" in screen.text("in-force")
    assert magnitude(screen.fill(**{"use-reading": ""})) < EXAMPLE_MAGNITUDE + 0.25  # With the unit, all read 0.7 more.


def test_a_response_under_a_near_name_is_offered():
    misspelt = RECORDS[0], RECORDS[1].replace(b"SIM6 00", b"SIM6A00")
    screen = Screen("waveforms").upload(misspelt, STATIONS, EVENT)
    assert "4 stations" in screen.text("verdicts")
    assert "5 stations" in screen.click("next-step-0").text("verdicts")


def test_latitude_against_longitude_is_asked_with_a_button_for_each():
    screen = Screen("waveforms").upload(RECORDS, ("origin.txt", b"2024-03-01 06:30:00 25.6 80.2 11\n"))
    assert screen.has("next-step-0")
    assert "80.2°, 25.6°" in screen.click("next-step-1").text("in-force")


def test_a_lists_question_is_answered_with_one_press():
    listed = "events.csv", b"event;time;latitude;longitude;depth\nA;01/03/2024 06:30:00;25.6;100.2;11\n"
    assert [each.topic for each in read_archive(listed).questions] == ["date_order"]
    screen = Screen("waveforms").upload(RECORDS, STATIONS, listed)
    assert "events.csv" in screen.text("records-question")
    assert magnitude(screen.click("records-answer-0")) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    assert Screen("waveforms", stored=screen.stored).text("outcome") == screen.text("outcome")
    assert screen.click("in-force-date_order").has("records-question")
    assert screen.click("undo-last").has("magnitude-ML")


def test_a_bad_cell_and_every_unreadable_file_are_named():
    listed = "more.csv", b"event,time,latitude,longitude,depth\nA,2024-03-05T06:30:00,about 25,100.2,11\n"
    junk = [(f"junk{number}.bin", bytes([number, 0, 255, 1]) * 50) for number in range(12)]
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT, listed, *junk)
    said = screen.text("problems")
    assert "about 25" in said
    assert all(name in said for name, _ in junk)
    assert said.count("holds no") == 1


def test_an_option_that_matches_no_channel_is_refused_and_can_be_removed():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT)
    screen.fill(sample_unit_channels="NONE").click("use-sample-units")
    assert "NONE" in screen.text("no-result")
    assert magnitude(screen.click("in-force-sample_units-0")) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)


def test_the_wood_andersons_damping_can_be_set():
    """Near its own period, a more heavily damped pendulum writes less, by at most 0.7/0.8."""
    screen = Screen("waveforms")
    usual = magnitude(screen)
    assert usual - 0.06 < magnitude(screen.fill(wood_anderson_damping="0.8")) < usual
    assert screen.fill(wood_anderson_damping="8").has("wood_anderson_damping-error")
    assert not screen.has("magnitude-ML")


def test_the_button_that_corrects_a_sensitivitys_unit_names_it():
    """The simulated sensors are seismometers that give 5e9 counts for 1 m/s."""
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT)
    screen.fill(sensitivity="5e9", sensitivity_unit="m/s2", sensitivity_channels="*").click("use-sensitivity")
    assert screen.text("next-step-0") == "The sensitivity is in counts per m/s"
    assert magnitude(screen.click("next-step-0")) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.05)
