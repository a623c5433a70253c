import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakemag import InputError
from quakemag.event_sheet import SheetSettings, work_out
from quakemag.event_sheet.editing import entries_by_line, with_added, with_replaced
from quakemag.event_sheet.notebook import NotedEvent, notebook_frame, notebook_readings
from quakemag.scales import get_scale

SURFACE = SheetSettings(magnitude_type="Ms", distance_unit="deg", depth_km=10)
LOCAL = SheetSettings(scales={"ML": "ml-richter"}, amplitude_unit="wa-mm", depth_km=10)


@pytest.mark.parametrize(
    "text",
    [
        "KMI 10 20 50",
        "KMI, MS, 10, 20, 50",
        "KMI;10,0;20;50",
        "KMI 10,0 20 50",
        "KMI\t\t10\t20\t50\t",
        "昆明，１０，２０，５０",
        "# remark\n\nKMI Ms 10000nm 20 s 5559.5 km",
        "KMI 3.14159µm/s 20 50°",
        "KMI N 8 20 50\nkmi Ms BHE 6 20 50",
        "Distance (km)\tT\tAmp (nm)\tRemark\tStation\n5559.5\t20\t10000\tclear\tKMI",
        "station period amplitude (mm) distance\nKMI 20 0.01 50",
        "station,amplitude,unit,period,distance_km\nKMI,10000,nm,20,5559.5",
        "台站,南北向振幅,东西向振幅,周期,震中距\n昆明,8,6,20,50",
    ],
)
def test_one_reading_however_it_is_written(text):
    sheet = work_out(text, SURFACE)
    assert sheet.problems == []
    assert [row.magnitude for row in sheet.rows] == pytest.approx([6.0193], abs=1e-4)


def test_means_and_deviations_are_by_type():
    sheet = work_out("A 1 100\nB 10 100\nC 100 100\nA Ms 10um 20 50deg", LOCAL)
    mean = sheet.means["ML"]
    assert (mean.magnitude, mean.sd, mean.stations) == pytest.approx((4, 1, 3))
    assert [row.deviation for row in sheet.rows] == pytest.approx([-1, 0, 1, 0])
    assert (sheet.published.magnitude, sheet.published.magnitude_type) == (pytest.approx(4), "ML")


def test_the_largest_a_over_t_counts_and_not_the_largest_amplitude():
    sheet = work_out("A 12 24.5 50\nA 10 20 50\nA 1 20 50", SURFACE)
    assert [row.counts for row in sheet.rows] == [False, True, False]
    assert sheet.means["Ms"].magnitude == pytest.approx(6.0193, abs=1e-4)


def test_a_larger_event_is_published_from_broadband_velocity():
    sheet = work_out(f"A ML 1000 100km\nB Ms(BB) {math.pi} 20 50", SURFACE)
    assert (sheet.published.magnitude, sheet.published.magnitude_type) == (pytest.approx(5.8193, abs=1e-4), "Ms_BB")


def test_an_unsuited_component_is_marked_and_counts_only_for_want_of_another():
    sheet = work_out("A Z 99 20 50\nA 10 20 50\nB N 10 20 50", SURFACE)
    assert [(row.counts, bool(row.warnings)) for row in sheet.rows] == [(False, True), (True, False), (True, True)]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("B 10", "Write the station"),
        ("10 20 50", "Write the station"),
        ("B 1 2 3 4", "Write the station"),
        ("B 10 50", "needs the period"),
        ("B 1O 20 50", "not a number"),
        ("B 1,000 20 50", "could be"),
        ("B -1 20 50", "above zero"),
        ("B\tML\t10\t0.5\t", "enter a number"),
        ("B Md 10 20 50", "not a magnitude type"),
        ("B mB 10 2 50", "not a magnitude type"),
        ("B Ms X 10 20 50", "not a component"),
        ("B 10km 20 50", "not a known unit"),
        ("B 10 20Hz 50", "seconds"),
        ("A 10 20 70", "another distance"),
    ],
)
def test_a_bad_line_is_named_and_the_rest_used(line, reason):
    sheet = work_out(f"A 10 20 50\n\n{line}", SURFACE)
    ((number, message),) = sheet.problems
    assert (number, len(sheet.rows)) == (3, 1)
    assert reason in str(message)


def test_a_second_event_is_not_averaged_in():
    sheet = work_out("event station amplitude distance\nx A 1 100\ny B 10 100", LOCAL)
    assert sheet.means["ML"].stations == 1
    assert "another event" in str(sheet.problems[0][1])


@pytest.mark.parametrize("text", ["station amplitude rhyp\nA 1 100", "A 1 100\n" * 501])
def test_what_cannot_be_a_sheet_is_refused(text):
    with pytest.raises(InputError):
        work_out(text)


@given(st.lists(st.lists(st.sampled_from(["A", "Ms", "N", "E", "1", "20", "1e308", "", ",", "\t", "km"])), max_size=6))
def test_every_line_is_used_or_explained(words):
    lines = [" ".join(line) for line in words]
    sheet = work_out("\n".join(["Z 1 1 1", *lines]))
    accounted = {number for row in sheet.rows for number in row.lines} | {number for number, _ in sheet.problems}
    assert accounted == {1} | {number for number, line in enumerate(lines, 2) if line.strip()}


@pytest.mark.parametrize("text", ["A 1 S-P=10", "A ML 1 0.4 s−p=10s", "A,1,sp 10", "station amplitude S-P\nA 1 10"])
def test_s_minus_p_gives_the_distance(text):
    """Ten seconds behind P at 6 km/s, S at 3.5 km/s has come 84 km."""
    (row,) = work_out(text, LOCAL).rows
    assert row.distance == pytest.approx(math.sqrt(84**2 - 10**2))


def test_s_minus_p_is_doubted_or_refused_outside_its_range():
    sheet = work_out("A 1 S-P=1\nB 1 S-P=40\nC 1 S-P=400\nD 1 0.4s", LOCAL)
    assert ["less than the depth" in str(sheet.rows[0].warnings[-1]), "Pn" in str(sheet.rows[1].warnings[-1])] == [
        True
    ] * 2
    assert [line for line, _ in sheet.problems] == [3, 4]


@pytest.mark.parametrize(
    ("lines", "mended"),
    [
        ("C 1100 100", ["C ML 1100nm - 100km"]),
        ("C N 1 100\nC E 0.001 100", ["C ML E 0.001mm - 100km"]),
        ("C 1 0.9", ["C ML 1um - 0.9deg"]),
        ("C 12 100", [None]),
        ("C 3 100", []),
    ],
)
def test_only_the_reading_that_slipped_is_flagged(lines, mended):
    slips = work_out(f"A 1 100\nB 1.2 100\n{lines}", SheetSettings(depth_km=10)).slips
    assert [slip.mended and slip.mended.text for slip in slips] == mended


def test_of_two_stations_either_may_have_slipped():
    assert [slip.mended.amplitude_unit for slip in work_out("A 1 100\nB 1000 100").slips] == ["mm", "nm"]


def test_a_correction_goes_only_to_its_own_station_and_type():
    settings = replace(LOCAL, corrections={"ML": {"XX.A": 0.1, "XX.B": 0.2, "YY.B": 0.3, "C": 0.4}})
    lines = ["a 1 100", "ZZ.A 1 100", "B 1 100", "YY.B 1 100", "XX.C 1 100", "C Ms 10um 20 50deg", "XX.A.00.BHZ 1 100"]
    magnitudes = [work_out(line, settings).rows[0].magnitude for line in lines]
    assert magnitudes == pytest.approx([3.1, 3, 3, 3.3, 3.4, 6.0193, 3.1], abs=1e-4)
    # Beside ZZ.A and YY.B the bare codes are those stations, and C's correction cannot go to two.
    sheet = work_out([*lines[:5], "YY.C 1 100"], settings)
    assert [row.magnitude for row in sheet.rows] == pytest.approx([3, 3, 3.3, 3.3, 3, 3], abs=1e-4)
    assert settings.correction_for("ml", "xx.a.00.BHZ") == 0.1


@pytest.mark.parametrize(
    ("ids", "stations"),
    [("XX.A A", ["XX.A"]), ("xx.a.00.BHN XX.A..BHE", ["XX.A"]), ("XX.A A YY.A", ["XX.A", "A", "YY.A"])],
)
def test_spellings_of_a_station_are_one_unless_they_are_ambiguous(ids, stations):
    sheet = work_out([f"{id} 1 100" for id in ids.split()], LOCAL)
    assert list(dict.fromkeys(row.station_id.name for row in sheet.rows)) == stations
    assert sheet.means["ML"].stations == len(stations)


def test_a_channels_id_gives_its_component_and_is_exported_as_its_station():
    sheet = work_out("network station amplitude distance\nXX XX.AAA.00.BHZ 1 100", LOCAL)
    assert (sheet.rows[0].component, sheet.rows[0].is_suited) == ("Z", False)
    events = [NotedEvent(name="1", sheet=sheet, time=np.datetime64("NaT"))]
    stations = notebook_readings(events, "notebook").stations
    assert (list(stations.network), list(stations.code), notebook_frame(events)["station"]) == (
        ["XX"],
        ["AAA"],
        ["XX.AAA"],
    )


def test_a_new_distance_goes_to_every_spelling_of_the_station():
    text = "A 1 100\nXX.A.00.BHN 2 100\nB 1 100"
    first = entries_by_line(text, LOCAL)[1][0]
    edited = with_replaced(text, first, replace(first, distance=50), LOCAL)
    assert [row.distance for row in work_out(edited, LOCAL).rows] == [50, 50, 100]


@pytest.mark.parametrize(
    "options",
    [
        {"magnitude_type": "Md"},
        {"amplitude_unit": "microns"},
        {"distance_unit": "degrees"},
        {"scales": "ml-iaspei"},
        {"scales": {"local": "ml-iaspei"}},
        {"scales": {"ML": "ms-20"}},
        {"depth_km": "10"},
        {"mw": math.inf},
        {"s_minus_p_km_s": 0},
        {"corrections": {"KMI": 0.2}},
        {"corrections": {"ML": {"KMI": "0.2"}}},
    ],
)
def test_a_setting_that_is_not_understood_is_refused(options):
    with pytest.raises(InputError) as raised:
        SheetSettings(**options)
    assert [raised.value.field] == list(options)


@pytest.mark.parametrize("scales", [{"scales": {"ml": get_scale("ml-richter")}}, {"own_scales": {"ML": "ml-richter"}}])
def test_a_scale_is_given_as_itself_or_by_its_id(scales):
    sheet = work_out("A 1wa-mm 100", SheetSettings(**scales, mw=math.nan))
    assert sheet.means["ML"].magnitude == pytest.approx(3)


def test_editing_under_a_header_leaves_the_other_lines_alone():
    text = "distance\tstation\tAN\tAE\n# clear night\n100\tKun Ming\t1\t3\n100\tB\t2\t2\n"
    north = entries_by_line(text, LOCAL)[3][0]
    edited = with_replaced(text, north, replace(north, amplitude=1e-5), LOCAL)
    assert edited.splitlines()[:2] + edited.splitlines()[4:] == text.splitlines()[:2] + text.splitlines()[3:]
    sheet = work_out(with_added(edited, replace(north, station="C", component="")), LOCAL)
    assert [(row.station, row.amplitude) for row in sheet.rows] == [
        ("Kun Ming", 1e-5),
        ("Kun Ming", 3),
        ("B", 2),
        ("B", 2),
        ("C", 1),
    ]


@pytest.mark.parametrize("line", ["A MLv Z 1wa-mm 100", "A mb_Lg Z 1 1 300", "A Ms N 8 50deg\nA Ms E 6 50deg"])
def test_every_type_gives_a_magnitude(line):
    sheet = work_out(line, SheetSettings(scales={"Ms": "ms-gutenberg"}, depth_km=10))
    assert sheet.problems == [] and len(sheet.rows) == 1 and math.isfinite(sheet.rows[0].magnitude)
