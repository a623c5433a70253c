import io
import zipfile

import pytest

from quakemag_web.pages import corrections
from tests.calibration.simulate import chain_csv
from tests.calibration.test_level import LEVEL_SHIFT
from tests.exports.test_corrections import STATION0, TWO_STATIONS
from tests.exports.test_installing import DATA
from tests.web.driver import Screen

CHAIN = ("chain.csv", chain_csv(noise=0).encode())


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_example_answers_and_offers_every_target(language):
    screen = Screen("corrections", language).click("example")
    assert screen.text("verdict").startswith(("Yes", "有用"))
    assert screen.fill(target="seisan").has("export-question")
    screen.fill(**{"export-region": "1"})
    for target in ("quakemag", "seiscomp", "seisan", "hypoinverse"):
        screen.fill(target=target).click("download-export")
    assert len(screen.saved) == 4


def test_too_little_data_says_what_is_missing():
    screen = Screen("corrections").upload(("small.csv", b"event,station,ML\n1,A,3.0\n1,B,3.4\n"))
    assert "at least 5 events" in screen.text("no-result")
    assert not screen.has("corrections") and not screen.has("export")


def test_a_curve_is_solved_for_or_taken_from_a_file():
    screen = Screen("corrections").upload(CHAIN).fill(curve="parametric", anchor="3.2", level="zero-sum")
    assert "1.5 lg(R/100) + 0.001 (R − 100) + 3.2" in screen.text("curve-card")
    assert screen.rows("corrections")[0][2] == "−0.40"
    assert screen.fill(anchor="x").has("anchor-error") and not screen.has("export")
    screen.fill(anchor="3.2").click("distance-curve-csv").fill(curve="file")
    assert not screen.has("corrections")
    screen.upload(("curve.csv", screen.saved["distance-curve.csv"]), picker="curve-file")
    assert screen.rows("corrections")[0][2] == "−0.40"
    assert screen.upload(("bad.csv", b"%PDF"), picker="curve-file").has("curve-file-error") and screen.has("curve-card")


def test_a_network_code_is_asked_for():
    screen = Screen("corrections").upload(("two.csv", TWO_STATIONS.encode())).fill(target="seiscomp")
    assert "needs a network code" in screen.text("export-question")
    screen.fill(**{"export-network": "YN"}).click("download-export")
    assert b"YN.MAS.magnitudes.ML.offset = -0.400" in screen.saved["quakemag-seiscomp.cfg"]


def test_a_station_file_is_patched():
    screen = Screen("corrections").upload(CHAIN).fill(target="seisan", level="zero-sum")
    screen.upload(("STATION0.HYP", STATION0), picker="station-file").click("download-export")
    assert "5 + " + "  S0  2425.20N 9835.40E 920  0.10 0.20-0.10 0.40" in screen.text("export-changes")
    assert b"0.20-0.10" in zipfile.ZipFile(io.BytesIO(screen.saved["quakemag-seisan.zip"])).read("STATION0.HYP")


def test_saved_corrections_are_applied_to_a_single_new_event():
    saved = (
        Screen("corrections").upload(CHAIN).fill(level="zero-sum").click("download-export").saved["corrections.json"]
    )
    screen = Screen("corrections").upload(("corrections.json", saved), picker="saved-corrections")
    screen.upload(("new.csv", b"event,station,ML\nq,S0,3.4\nq,NEW,3.0\n"), picker="report")
    assert screen.rows("corrected") == [["q", "2", "3.20", "3.00", "−0.20"]]
    assert "1, from NEW" in screen.text("apply")


def test_the_level_is_chosen_and_its_effect_shown_before_the_download():
    screen = Screen("corrections").upload(("shift.csv", LEVEL_SHIFT.read_bytes()))
    assert screen.text("mean-shift") == "0.000" and "frequency" in screen.charts
    assert screen.text().index("What will change") < screen.text().index("Download corrections.json")
    # −0.30 at three stations: of four in three events, and of three in nine.
    assert screen.fill(level="zero-sum").text("mean-shift") == "−0.281"
    assert screen.fill(level="reference").has("reference-error") and not screen.has("export")
    assert "XX.AAA, XX.BBB" in screen.fill(reference="nope").text("reference-error")
    screen.fill(reference="aaa").click("download-export")
    assert b'"level": "reference AAA"' in screen.saved["corrections.json"]


def test_a_hypoinverse_station_file_gives_the_channels():
    screen = Screen("corrections").upload(("shift.csv", LEVEL_SHIFT.read_bytes()))
    screen.fill(target="hypoinverse", **{"export-type": "ML"})
    assert "assumed" in screen.text("export")
    screen.upload(("all.sta", (DATA / "hypoinverse_stations.sta").read_bytes()), picker="hypoinverse-file")
    assert "no weight: XX.AAA.HHE" in screen.text("export") and not screen.has("channels")


def test_a_large_report_is_solved_on_request(monkeypatch):
    monkeypatch.setattr(corrections, "_MOST_AT_ONCE", 100)
    screen = Screen("corrections").upload(CHAIN)
    assert not screen.has("verdict")
    assert screen.click("solve").has("verdict")
