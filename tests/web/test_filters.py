"""Filters and assumed values stand beside each headline that they affect, and do not outlive their report."""

import pytest
from lxml import html

from tests.cli.test_agency_files import FAULTS
from tests.web.driver import Screen
from tests.web.test_drops import REGIONS, held

HEADER = "event,origin time,network,station,ML\n"
JANUARY = (
    "january.csv",
    (
        HEADER
        + "".join(f"1,2024-01-05 10:00,YN,Y{n},3.{n}\n" for n in range(2))
        + "".join(f"1,2024-01-05 10:00,SC,S{n},3.{n}\n" for n in range(5))
    ).encode(),
)
MARCH = ("march.csv", f"{HEADER}2,2024-03-05 10:00,GS,A,4.0\n2,2024-03-05 10:00,GS,B,4.4\n".encode())
AMPLITUDES = ("a.csv", b"event,station,type,amplitude (nm),hypocentral_km\n1,A,ML,480,100\n1,B,ML,4800,100\n")


@pytest.fixture
def screen():
    return Screen("stations").upload(JANUARY).fill(networks="YN", day_high="2024-01-31")


def test_another_report_clears_the_filters_that_named_things_and_keeps_the_method(screen):
    screen.fill(average="median").upload(MARCH)
    assert screen.rows("events")[0][:3] == ["2", "2", "4.20"]
    assert screen.items("filters") == ["Event magnitude by: Median"]


@pytest.mark.parametrize("page", ["stations", "station", "corrections"])
def test_each_filter_is_shown_where_it_acts_and_one_press_removes_it(screen, page):
    assert screen.open(page).items("filters") == ["Only network YN", "Dates ≤ 2024-01-31"]
    assert screen.click("filters-networks").items("filters") == ["Dates ≤ 2024-01-31"]
    assert screen.open("stations").rows("events")[0][1] == "7"


def test_a_page_shows_only_what_affects_it(screen):
    screen.open("station?name=YN.Y0").fill(**{"leave-station-out": "1"})
    assert screen.open("yunnan").items("filters") == ["Stations excluded: YN.Y0"]
    assert screen.open("check").items("filters") == []


def test_an_empty_result_names_the_rule_that_removed_the_most_and_can_be_mended_there(screen):
    said = screen.fill(day_high="2023-12-31").text("no-result")
    assert "The most, 5 of 7, were excluded by this rule: Not of network YN." in said
    assert "The rest: Date outside the range, or unknown (2)." in said
    assert screen.click("filters-days").has("deviations")


def test_a_refused_field_leaves_no_earlier_value_in_force(screen):
    assert screen.fill(min_stations=7).has("no-result")
    assert screen.fill(min_stations="7x").has("deviations")
    assert "Not applied, as it cannot be read: Fewest stations for an event" in screen.items("filters")


def test_a_scale_that_nobody_chose_is_marked_and_leads_to_its_field():
    screen = Screen("station").upload(("a.csv", AMPLITUDES[1].replace(b"(nm)", b"(WA mm)")))
    (said,) = screen.items("filters")
    assert "IASPEI" in said and said.endswith("(assumed)")
    assert screen.click("filters-scale").root.get_element_by_id("options").get("open") is not None
    assert "assumed" not in screen.fill(scale="ml-iaspei").text("filters")


def test_a_unit_that_the_reader_assumed_is_marked():
    table = b"event,station,ML,depth\n1,A,3.0,12000\n1,B,3.2,12000\n"
    assert Screen("stations").upload(("d.csv", table)).items("filters") == ["d.csv: “depth” in metres (assumed)"]


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", ["Filters and assumed values", "Only network YN", "Dates ≤ 2024-01-31", "Text encoding: UTF-8"]),
        ("zh", ["筛选条件与假定值", "仅 YN 台网", "日期 ≤ 2024-01-31", "文本编码：UTF-8"]),
    ],
)
def test_the_printed_report_starts_with_them_in_words(language, expected):
    screen = Screen("stations", language).upload(JANUARY).fill(networks="YN", day_high="2024-01-31")
    paper = screen.fill(**{"report-encoding": "utf-8"}).click("download-report").saved["deviations.html"]
    assert [part.text_content() for part in html.fromstring(paper.decode()).body[1:5]] == expected


def test_regions_that_come_with_a_report_are_used_until_they_are_removed():
    screen = Screen("stations").click("example").drop(MARCH, ("regions.json", REGIONS))
    assert screen.items("filters") == ["By region: 1, 2, 3"]
    assert "changed" not in screen.click("regions-file-remove").text("options")
    assert screen.click("undo-last").items("filters") == ["By region: 1, 2, 3"]


def test_two_files_of_one_name_are_both_read_and_one_file_twice_is_read_once():
    screen = Screen("stations").upload(("day.csv", JANUARY[1]), ("day.csv", MARCH[1]), ("day.csv", JANUARY[1]))
    assert held(screen) == {"report": ["day.csv", "day.csv (2)"]}
    assert [row[:2] for row in screen.rows("events")] == [["1", "7"], ["2", "2"]]


def test_the_remedy_for_one_files_unit_leaves_the_other_file_as_it_is():
    wrong = ("trace.xml", (FAULTS / "quakeml_trace_metres_no_station_magnitudes.xml").read_bytes())
    screen = Screen("stations").upload(AMPLITUDES, wrong)
    assert "trace.xml" in screen.text("doubt-0") and "a.csv" not in screen.text("doubt-0")
    before = [row[2] for row in screen.rows("events")]
    screen = screen.click("doubt-0-settle").reloaded()
    # IASPEI ML of 480 nm at 100 km is lg 480 + 1.11 × 2 + 0.189 − 2.09 = 3.00, and the other station's is 4.00.
    assert (before, [row[2] for row in screen.rows("events")]) == (["3.50", "5.62"], ["3.50", "2.30"])
    assert "trace.xml: Amplitude unit: m on a Wood-Anderson trace" in screen.items("filters")
    assert screen.click("filters-file-0").rows("events")[1][2] == "5.62"
    assert screen.click("undo-last").rows("events")[1][2] == "2.30"


def test_a_gamma_that_cannot_be_read_is_said_not_to_be_applied():
    table = b"event,station,type,amplitude (nm),period,distance_km\n1,A,mb_Lg,480,1,300\n1,B,mb_Lg,900,1,400\n"
    screen = Screen("stations").upload(("lg.csv", table)).fill(scale="mb-lg", gamma="0.002")
    assert "γ = 0.002 per km" in screen.text("filters")
    said = screen.fill(gamma="0.002x").text("filters")
    assert "Not applied" in said and "0.002" not in said
