import csv
import io

import pytest
from playwright.sync_api import expect

from tests.browser.driver import shown_number
from tests.network.by_hand import yellowstone_table

SMALL = "event,station,ML\n1,A,3.0\n1,B,3.4\n1,C,x\n2,A,2.0\n2,B,2.6\n"


@pytest.fixture
def stations(visit):
    visit.open("stations")
    return visit


def test_an_upload_gives_a_table_a_chart_and_a_download(stations):
    stations.upload(("small.csv", SMALL.encode()))
    assert [row[:5] for row in stations.rows("deviations")] == [
        ["A *", "2", "−0.25", "0.07", "+0.25"],
        ["B *", "2", "+0.25", "0.07", "−0.25"],
    ]
    assert stations.plotted("deviations", 2)["x"] == pytest.approx([0.25, -0.25])
    name, content = stations.download("#download-deviations")
    assert name == "deviations.csv"
    assert content.startswith(b"\xef\xbb\xbfstation,region,n,mean_deviation,sd,correction,enough_samples")
    assert b"\r\nA,all,2,-0.250000,0.070711,0.250000,false" in content


def test_a_dropped_file_is_read_and_a_wrong_one_changes_nothing(stations):
    page = stations.page
    script = "text => { const data = new DataTransfer(); data.items.add(new File([text], 'd.csv')); return data }"
    page.dispatch_event("h1", "drop", {"dataTransfer": page.evaluate_handle(script, SMALL.replace("B", "<i>B"))})
    expect(page.locator("#deviations")).to_contain_text("<I>B")
    stations.upload(("empty.csv", b""))
    expect(page.locator("#report-error")).to_contain_text("empty.csv is empty")
    expect(page.locator("#deviations")).to_contain_text("<I>B")


def test_yellowstone_equals_an_independent_calculation(stations, real_file):
    path = real_file("yellowstone/amplitudes.csv")
    expected = yellowstone_table(path)
    stations.upload(path)
    shown = {row[0]: [shown_number(cell) for cell in row[1:4]] for row in stations.rows("deviations")}
    saved = list(csv.DictReader(io.StringIO(stations.download("#download-deviations")[1].decode("utf-8-sig"))))
    assert len(shown) == len(saved) == len(expected) == 20
    for row in saved:
        assert shown[row["station"]] == pytest.approx(expected[row["station"]], abs=0.00501)
        assert [float(row[name]) for name in ("n", "mean_deviation", "sd")] == pytest.approx(
            expected[row["station"]], abs=1e-6
        )
