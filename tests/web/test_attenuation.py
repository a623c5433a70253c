import csv
import io
import math

import pytest
from lxml import html

from tests.attenuation.simulate import simulate, wide_csv
from tests.web.driver import Screen

SPECTRA, SITES, _ = simulate(events=14, stations=10, frequencies=6)
FILE = wide_csv(SPECTRA)


def test_the_bias_is_the_ratio_of_the_two_absorptions():
    screen = Screen("attenuation").fill(against="1", q0=100, eta=0.5, frequency=4, distance=300)
    ratio = math.exp(-math.pi * 4 * 300 / 3.5 * (1 / 200 - 1 / (251.3 * 4**0.4147)))
    assert screen.text("bias") == f"−{-math.log10(ratio):.2f}"
    assert "to 45 km, is level to 75 km" in screen.fill(thickness=30).text("answer")
    assert Screen(screen.view["address"]).text("answer") == screen.text("answer")


def test_the_finding_is_counted_from_the_published_table():
    assert [row[1:] for row in Screen("attenuation").rows("finding")] == [
        ["102.6", "62% (10 of 16)", "50% (8 of 16)"],
        ["216.9", "50% (5 of 10)", "57% (4 of 7)"],
        ["251.3", "45% (9 of 20)", "45% (9 of 20)"],
    ]


def test_an_impossible_value_is_refused_beside_its_field():
    screen = Screen("attenuation", "zh").fill(q0=-5, through="nowhere")
    assert screen.has("q0-error") and not screen.has("bias")
    assert screen.fill(q0=1, eta=-1, frequency=100, distance=2000, through="own").has("bias")
    assert screen.click("example").value("q0") == "400"


def test_the_example_is_labelled_and_has_a_result_for_each_region():
    screen = Screen("inversion").click("example")
    assert "Simulated data" in screen.text("summary")
    assert [row[3:] for row in screen.rows("fits")] == [["79", "47"], ["32", "20"], ["26", "16"], ["21", "11"]]
    assert float(screen.fill(region="2").text("q0")) == pytest.approx(102.6, rel=0.05)
    assert "Simulated data" not in screen.upload(FILE).text("summary")


def test_settings_take_effect_and_a_refused_one_leaves_no_result():
    screen = Screen("inversion").upload(FILE)
    assert (screen.text("q0"), screen.text("eta")) == ("251.3", "0.415")
    assert screen.fill(vs=7).text("q0") in ("125.6", "125.7")
    assert screen.fill(r1=500).has("r2-error") and screen.has("unfinished") and not screen.has("q0")
    assert "Fewer than 99 stations" in screen.click("reset").fill(min_stations=99).text("no-result")
    assert "at least two usable frequencies" in screen.click("reset").fill(band_low=19).text("result")


def test_a_cancelled_run_says_so_and_can_be_run_again():
    screen = Screen("inversion").upload(FILE)
    screen.app.handle("vs", "7")
    screen.app.render()
    screen.app.handle("cancel", "")
    assert not screen.settle().has("q0") and screen.has("unfinished") and not screen.has("download-report")
    assert screen.click("run").text("q0") != "251.3" and not screen.has("unfinished")


def test_the_page_rebuilds_itself_from_inputs_and_files():
    screen = Screen("calculator")
    screen.app.session.files["spectra"] = [FILE]
    screen.app.session.values["inversion"] = {"vs": "1.75", "solver": "?", "regions": "own"}
    assert screen.open("inversion").settle().text("q0") == "502.6"


def test_unresolved_spectra_give_reasons_and_no_number():
    screen = Screen("inversion").upload(("a.csv", b"event,station,distance,1,2\n1,A,10,3,4\n2,B,90,1,2\n"))
    screen.fill(min_stations=1, min_events=1).click("download-report")
    assert "stations share too few events" in screen.rows("frequencies")[0][-1] and not screen.has("q0")


def test_sites_are_set_against_a_loaded_report_and_everything_downloads():
    rows = [f"{event},S{n:02},{3 + math.log10(SITES[n].prod()) / 6}" for event in range(3) for n in range(10)]
    screen = Screen("stations").upload(("report.csv", "\n".join(["event,station,ML", *rows]).encode()))
    screen.open("inversion").upload(FILE).fill(min_stations=1, min_events=1)
    assert "Stations with both: 10; correlation: 1.00" in screen.text("deviation-card")
    screen.click("download-report")
    assert [row[1] for row in screen.rows("solvers")] == ["251.3"] * 3
    report = html.fromstring(screen.saved["attenuation.html"])
    assert len(report.xpath("//h2")) == 10 and len(report.xpath("//svg")) == 5 and "251.3" in report.text_content()
    for name in screen.root.xpath("//*[@id='downloads']//button/@id")[1:]:
        screen.click(name)
    assert len(screen.saved) == 11
    for row in csv.DictReader(io.StringIO(screen.saved["q-deviations.csv"].decode("utf-8-sig"))):
        assert float(row["lg_site"]) == pytest.approx(float(row["mean_deviation"]), abs=1e-5)
