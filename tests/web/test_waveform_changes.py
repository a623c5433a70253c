"""The waveforms page after a second set of files, a corrected origin or an Undo: it shows nothing stale."""

import json

import pytest

from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state import records
from quakemag_web.state.saved import Work
from tests.web.test_waveforms import (
    EVENT,
    ORIGIN,
    RECORDS,
    STATIONS,
    Screen,
    key_of,
    magnitude,
    real_set,
    saved_rows,
    value,
)

SICHUAN = {"origin_time": "2023-05-22 17:14:19.9", "origin_latitude": 31.31, "origin_longitude": 103.43}
ANTILLES_ML = 3.83


def events(*times):
    rows = "".join(f"{name},{time},25.6,100.2,11\n" for name, time in times)
    return "events.csv", f"event,time,latitude,longitude,depth\n{rows}".encode()


def moved(days, station=b"SIM", minutes=0):
    """The simulated records at a later time, by the day of the year and the minute in each miniSEED header."""
    content = bytearray(RECORDS[1])
    length = 2 ** content[54]
    for start in range(0, len(content), length):
        day = int.from_bytes(content[start + 22 : start + 24], "big")
        assert day == 61
        content[start + 22 : start + 24] = (day + days).to_bytes(2, "big")
        content[start + 25] += minutes
        content[start + 8 : start + 11] = station
    return RECORDS[0], bytes(content)


def typed():
    return Screen("waveforms").upload(RECORDS, STATIONS).fill(**ORIGIN).click("use-origin")


def edit(screen):
    """Move SIM2's window off its largest peak, and untick one channel of SIM3."""
    screen.fill(channel=key_of(screen, "SIM3.00.HHE")).fill(**{"use-reading": ""})
    return screen.fill(channel=key_of(screen, "SIM2.00.HHN"), window_start=14)


def readings(screen):
    return {(row["station"], row["channel"]): row for row in saved_rows(screen)}


def file_names(screen):
    return [row[0] for row in screen.rows("records-files")]


def test_an_origin_typed_for_sichuan_does_not_hide_the_antilles(real_file):
    screen = Screen("waveforms").upload(*real_set(real_file, "sichuan_2023")).fill(**SICHUAN).click("use-origin")
    sichuan = magnitude(screen.fill(province="Sichuan"))
    screen.drop(*real_set(real_file, "antilles_2010"))
    assert magnitude(screen) == pytest.approx(ANTILLES_ML, abs=0.02)
    assert screen.text("origin").startswith("2010")
    assert screen.text("in-force") == ""
    assert magnitude(screen.click("undo-last")) == sichuan == pytest.approx(1.98, abs=0.03)


@pytest.mark.parametrize("is_reloaded", [False, True])
def test_another_event_of_the_same_stations_is_shown_next(is_reloaded):
    screen = typed().fill(sensitivity="5e8", sensitivity_channels="*").click("use-sensitivity")
    screen = Screen("calculator", stored=screen.stored) if is_reloaded else screen
    screen.drop(moved(1), STATIONS, events(("first", "2024-03-01T06:30:00"), ("second", "2024-03-02T06:30:00")))
    assert screen.text("origin").startswith("2024-03-02")
    assert magnitude(screen) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    assert "was removed" in screen.text("records-arrival")
    assert screen.fill(event=0).text("origin").startswith("2024-03-01")


def test_new_records_with_no_origin_ask_for_one_and_show_no_earlier_magnitude():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT).upload(moved(1))
    assert "No origin fits" in screen.text("no-result")
    assert (screen.has("magnitude-ML"), screen.has("download-readings"), screen.has("origin-needed")) == (
        False,
        False,
        True,
    )
    assert Screen("waveforms", stored=screen.stored).click("earlier-events").text("origin").startswith("2024-03-01")
    screen.fill(**ORIGIN | {"origin_time": "2024-03-02 06:30:00"}).click("use-origin")
    assert magnitude(screen) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)


def test_a_typed_origin_does_not_hide_an_aftershock_minutes_later():
    screen = typed().upload(moved(0, minutes=5))
    assert "No origin fits" in screen.upload(EVENT).text("no-result")
    assert screen.upload(events(("after", "2024-03-01T06:35:00"))).text("origin").startswith("2024-03-01 06:35")


def test_a_shift_stays_for_another_event_of_its_list():
    in_beijing = events(("first", "2024-03-01T14:30:00"), ("second", "2024-03-02T14:30:00"))
    screen = Screen("waveforms").upload(RECORDS, STATIONS, in_beijing).click("accept-shift").upload(moved(1))
    assert screen.text("origin").startswith("2024-03-02 06:30")


def test_unrelated_records_replace_the_held_ones_unless_both_are_wanted():
    screen = edit(typed()).upload(moved(9, b"NEW"))
    assert (len(file_names(screen)), screen.text("in-force")) == (1, "")
    assert len(file_names(screen.click("records-keep-both"))) == 3


def test_a_missing_response_or_event_file_keeps_what_was_typed():
    screen = Screen("waveforms").upload(RECORDS).fill(**ORIGIN).click("use-origin").upload(STATIONS)
    edited = magnitude(edit(screen))
    assert magnitude(screen.upload(EVENT)) == magnitude(screen.upload(RECORDS, STATIONS, EVENT)) == edited
    assert screen.has("in-force-origin")
    assert len(file_names(screen)) == 3


def test_what_was_typed_for_records_too_large_to_keep_does_not_pass_to_others(monkeypatch):
    monkeypatch.setattr(records, "MOST_KEPT_BYTES", 1000)
    again = Screen("waveforms", stored=typed().stored)
    again.upload(moved(1), STATIONS, events(("second", "2024-03-02T06:30:00")))
    assert magnitude(again) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)


@pytest.mark.parametrize(("time", "later_s"), [("06:30:00.1", 0.1), ("06:29:55", -5)])
def test_edits_follow_a_corrected_origin_and_stay_on_their_samples(time, later_s):
    screen = edit(typed())
    before = readings(screen)
    after = readings(screen.fill(origin_time=f"2024-03-01 {time}").click("use-origin"))
    assert after["SIM2", "HHN"]["time"] == before["SIM2", "HHN"]["time"]
    assert float(after["SIM2", "HHN"]["amplitude"]) == pytest.approx(
        float(before["SIM2", "HHN"]["amplitude"]), rel=0.01
    )
    assert float(screen.value("window_start")) == pytest.approx(14 - later_s)
    assert "SIM2.00.HHN" in str(screen.charts["trace"].title)
    screen.fill(origin_time=ORIGIN["origin_time"]).click("use-origin")
    assert readings(screen) == before


def test_edits_follow_an_origin_that_was_a_minute_early(real_file):
    screen = Screen("waveforms").upload(*real_set(real_file, "sichuan_2023"))
    screen.fill(**SICHUAN | {"origin_time": "2023-05-22 17:13:19.9"}).click("use-origin")
    screen.fill(window_end=100, window_start=60)
    channel, time_s = str(screen.charts["trace"].title), value(screen, "swing-time")
    screen.fill(origin_time=SICHUAN["origin_time"]).click("use-origin")
    assert str(screen.charts["trace"].title) == channel
    assert (float(screen.value("window_start")), float(screen.value("window_end"))) == (0, 40)
    assert value(screen, "swing-time") == pytest.approx(time_s - 60, abs=0.011)


def test_an_unticked_channel_stays_out_when_the_origin_comes_from_a_file_instead():
    screen = edit(typed())
    edited = magnitude(screen)
    assert magnitude(screen.upload(events(("named", "2024-03-01T06:30:00.3"))).click("in-force-origin")) == edited
    assert "(2)" in screen.text("undo-all")


def test_an_edit_that_no_longer_applies_is_named_and_not_counted():
    screen = edit(typed())
    edited = magnitude(screen)
    screen.fill(province="Yunnan")
    assert "XX.SIM3.00.HHE" in screen.text("unapplied-edits")
    assert not screen.has("undo-all")
    assert magnitude(screen.click("in-force-province")) == edited
    screen.fill(province="Yunnan").click("discard-edits").fill(province="")
    assert magnitude(screen) == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)


@pytest.mark.parametrize("name", ["2024-03-01T06:30:00.000Z", "named"])
def test_edits_saved_by_an_earlier_release_apply_and_then_follow(name):
    edits = {
        f"{name} XX.SIM2.00.HHN ml-iaspei": {"window_s": [14, 30]},
        f"{name} XX.SIM3.00.HHE ml-iaspei": {"used": False},
    }
    values = {"records-readings": {"edits": json.dumps(edits)}}
    files = [RECORDS, STATIONS]
    if name == "named":
        files.append(events((name, "2024-03-01T06:30:00")))
    else:
        values["records"] = {key.removeprefix("origin_"): str(text) for key, text in ORIGIN.items()}
    work = Work(None, values, {"records": files})
    screen = Screen("waveforms", stored={"inputs": work.inputs_part(), "files": b"".join(work.files_part())})
    before = readings(screen)
    assert before["SIM2", "HHN"]["time"] > "2024-03-01T06:30:14"
    screen.fill(**ORIGIN | {"origin_time": "2024-03-01 06:30:00.5"}).click("use-origin")
    assert readings(screen)["SIM2", "HHN"]["time"] == before["SIM2", "HHN"]["time"]
    assert "(2)" in screen.text("undo-all")


def test_a_half_typed_window_does_not_stay_in_force():
    screen = Screen("waveforms")
    figures = screen.text("figures")
    assert screen.fill(window_start="14").text("figures") != figures
    assert (screen.fill(window_start="14x").text("figures"), screen.value("window_start")) == (figures, "14x")


def test_handed_readings_follow_later_edits():
    def handed():
        screen.open("stations")
        return screen.app.session.shared(Workspace).report.readings.events.magnitude[0]

    screen = typed().click("to-deviations")
    assert handed() == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    edited = magnitude(edit(screen.open("waveforms")))
    assert edited < EXAMPLE_MAGNITUDE - 0.025
    assert handed() == pytest.approx(edited, abs=0.006)


def test_everything_in_force_stands_beside_the_headline_and_goes_with_one_press():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT)
    plain = magnitude(screen)
    screen.fill(origin_time="2024-03-01 14:30:00", origin_latitude=25.6, origin_longitude=100.2, shift="-8")
    screen.click("use-origin").fill(min_snr=3, crust_km=40, vertical="1", use_picks="", wood_anderson_damping=0.8)
    screen.fill(accept_flag="clipped").click("use-accepted").fill(**{"use-reading": ""})
    assert "Depth 10 km (assumed)" in screen.text("in-force")
    for name in (
        "edits",
        "min_snr",
        "crust_km",
        "vertical",
        "use_picks",
        "wood_anderson_damping",
        "accepted-0",
        "origin",
        "shift",
    ):
        screen.click(f"in-force-{name}")
    assert (screen.text("in-force"), magnitude(screen)) == ("", plain)


@pytest.mark.parametrize("most_bytes", [records.MOST_KEPT_BYTES, 1000])
@pytest.mark.parametrize(
    "press", [("records-clear",), ("records-remove", STATIONS[0]), ("undo-all",), ("undo-edit",), ("in-force-origin",)]
)
def test_whatever_clears_records_or_edits_can_be_undone(monkeypatch, press, most_bytes):
    monkeypatch.setattr(records, "MOST_KEPT_BYTES", most_bytes)
    screen = edit(typed())
    before = screen.text("outcome")
    assert screen.click(*press).text("outcome") != before
    assert screen.click("undo-last").text("outcome") == before


def test_two_files_of_one_name_are_both_kept_and_the_later_counts():
    first, second = events(("first", "2024-03-01T06:30:00")), events(("second", "2024-03-02T06:30:00"))
    screen = Screen("waveforms").upload(RECORDS, moved(1), STATIONS, first, second)
    assert len(screen.root.xpath("//*[@id='event']/option")) == 2
    screen.upload(events(("first", "2024-03-01T06:30:00.4")))
    assert screen.text("origin").startswith("2024-03-01 06:30:00.4")
    assert "events.csv" in screen.text("records-namesakes")
    assert len(file_names(screen.click("records-remove-earlier"))) == 4


def test_a_typed_origin_in_beijing_time_keeps_the_files_picks(real_file):
    def picked_s(screen):
        """The times of the arrivals that are drawn solid."""
        drawn = [series for series in screen.charts["section"].series if series.kind == "segments"]
        return [float(time_s) for series in drawn[:-1] if not series.dashed for time_s in series.x]

    screen = Screen("waveforms").upload(*real_set(real_file, "norway_2021"))
    own = picked_s(screen)
    assert len(own) >= 8
    screen.fill(origin_time="2021-02-23 13:14:11.3", origin_latitude=63.74, origin_longitude=4.57, origin_depth=40)
    assert picked_s(screen.fill(shift="-8").click("use-origin")) == pytest.approx(own, abs=0.01)
    assert screen.has("in-force-origin")


def test_no_older_result_is_shown_or_offered_while_measuring_again():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT).fill(instruments="1")
    screen.app.handle("province", "Yunnan")
    page = screen.app.render()[0]["regions"]["page"]
    assert 'id="magnitude-ML"' not in page
    assert not [name for name in screen.app.controls if name.startswith(("download-", "to-")) or name.endswith("-csv")]
    assert "inert" in page
    screen.app.handle("cancel", "")
    assert not any(map(screen.settle().has, ("magnitude-ML", "exports", "traces", "readings")))


def test_units_names_and_flags_of_channels_can_be_typed():
    screen = Screen("waveforms").upload(RECORDS, STATIONS, EVENT)
    assert "6 stations" in screen.fill(accept_flag="clipped").click("use-accepted").text("verdicts")
    assert screen.fill(rename_old="SIM2", rename_new="").click("use-renames").has("rename_old-error")
    assert "XX.GONE" in screen.fill(rename_new="GONE").click("use-renames").text("skipped")
    screen.click("in-force-renames-0").fill(channel=key_of(screen, "SIM2.00.HHN"))
    # The simulated sensor gives 5e9 counts for 1 m/s, so counts taken as nm/s are 5 times too large.
    own = value(screen, "amplitude")
    screen.fill(sample_unit="nm/s", sample_unit_channels="SIM2").click("use-sample-units")
    assert value(screen, "amplitude") == pytest.approx(5 * own, rel=0.1)


def test_a_depth_that_nobody_gave_is_marked_in_the_exports():
    def marks(screen):
        is_marked = b"operator assigned" in screen.click("download-quakeml").saved["readings.xml"]
        return is_marked, {row["depth_assumed"].lower() for row in saved_rows(screen)}

    screen = Screen("waveforms").upload(RECORDS, STATIONS)
    screen.fill(**{name: text for name, text in ORIGIN.items() if name != "origin_depth"}).click("use-origin")
    assert marks(screen) == (True, {"true"})
    assert screen.items("in-force").count("Depth 10 km (assumed)") == 1
    assert marks(screen.fill(origin_depth=11).click("use-origin")) == (False, {"false"})
