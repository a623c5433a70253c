from tests.web.driver import Screen

SMALL = ("small.csv", b"event,station,ML\n1,A,3.0\n1,B,3.4\n1,C,x\n2,A,2.0\n2,B,2.6\n")


def test_the_example_is_labelled_as_simulated():
    screen = Screen("stations").click("example")
    assert "Simulated data" in screen.text("summary")
    assert len(screen.rows("deviations")) == 12
    assert "Simulated data" not in screen.upload(SMALL).text("summary")


def test_bad_rows_are_listed_and_the_rest_used():
    screen = Screen("stations").upload(SMALL)
    assert screen.rows("report-problems") == [["4", "ML: “x” is not a number.", "small.csv"]]
    assert [row[0] for row in screen.rows("events")] == ["1", "2"]


def test_a_wrong_file_leaves_the_result_in_place():
    screen = Screen("stations").upload(SMALL)
    before = screen.rows("deviations")
    assert "a PDF document" in screen.upload(("report.csv", b"%PDF-1.4")).text("report-error")
    assert screen.rows("deviations") == before


def test_unknown_columns_are_assigned_by_hand():
    screen = Screen("stations").upload(("odd.csv", b"x,y,z\n1,A,3.0\n1,B,3.4\n"))
    assert not screen.has("deviations")
    screen.fill(**{"report-column-0-0": "event", "report-column-0-1": "station", "report-column-0-2": "magnitude"})
    assert [row[2] for row in screen.rows("deviations")] == ["−0.20", "+0.20"]


def test_missing_units_are_asked_for():
    screen = Screen("stations").upload(
        ("a.csv", b"event,station,amplitude,period,distance\n1,A,10,20,50\n1,B,100,20,50\n")
    )
    screen.fill(**{"report-amplitude_unit": "um", "report-distance_unit": "deg"})
    assert screen.rows("events")[0][2] == "6.52"


def test_the_table_sorts_both_ways():
    screen = Screen("stations").click("example").click("deviations-sort", 2)
    assert screen.rows("deviations")[0][0] == "SIM.S07"
    assert screen.click("deviations-sort", 2).rows("deviations")[0][0] == "SIM.S03"


def test_a_refused_option_keeps_the_table_and_too_strict_a_one_says_why():
    screen = Screen("stations").upload(SMALL).fill(min_stations=0)
    assert screen.has("min_stations-error") and screen.has("deviations")
    assert "fewer than 9 stations" in screen.fill(min_stations=9).text("no-result")
