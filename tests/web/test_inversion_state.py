"""The inversion page never shows an answer to other inputs, and says what its answer rests on. Data are simulated."""

import csv
import json

import pytest

from quakemag.cli import main
from quakemag.waveforms.examples import example_files
from quakemag_web.pages.inversion.state import InversionState
from tests.web.driver import Screen, chosen
from tests.web.test_attenuation import FILE
from tests.web.test_identities import example_without_origin, type_origin


def spectra(magnitudes, name="spectra.csv"):
    """Every event at each of four stations, with amplitudes that fall with distance."""
    rows = [
        f"E{event},S{station},{magnitude},{km},{hz},{0.99 ** (km * hz**0.5) / km}"
        for event, magnitude in enumerate(magnitudes)
        for station in range(4)
        for km in [40 + 37 * ((event + 1) * (station + 2) % 7)]
        for hz in (2, 4, 8)
    ]
    return name, "\n".join(["event,station,magnitude,hypocentral_km,frequency_hz,amplitude", *rows]).encode()


# The range of magnitudes removes the large event, and the minimum counts then take the other two.
FEW_IN_RANGE = spectra([3.5, 3.5, 5.0])


def test_an_empty_result_blames_the_rule_that_left_too_few_and_one_press_lifts_it():
    screen = Screen("inversion").upload(FEW_IN_RANGE)
    assert "4 of 12: Magnitude outside 3–4.5" in screen.text("no-result")
    assert screen.click("any-magnitude").has("q0") and "Magnitude" not in screen.text("conditions")
    assert screen.click("undo-last").has("no-result")


def test_the_counts_are_blamed_when_they_leave_nothing_by_themselves():
    screen = Screen("inversion").upload(spectra([3.5, 3.5, 3.5, 5.0])).fill(min_stations=5)
    assert "12 of 16: Fewer than 5 stations" in screen.text("no-result")
    assert screen.click("lift-rule").has("q0")


def test_the_command_blames_the_same_rule_and_names_its_option(tmp_path, capsys):
    (tmp_path / "few.csv").write_bytes(FEW_IN_RANGE[1])
    assert main(["q", str(tmp_path / "few.csv")]) == 2
    assert "Magnitude outside 3–4.5. Use --magnitudes" in capsys.readouterr().err


def test_real_records_of_small_events_blame_the_range_of_magnitudes(real_file):
    files = [path for path in real_file("waveforms/friuli_2019").rglob("*") if path.is_file()]
    screen = Screen("inversion").upload(*((path.name, path.read_bytes()) for path in files), picker="spectra")
    assert "Magnitude outside 3–4.5" in screen.text("no-result")
    assert screen.click("any-magnitude").has("q0")


def test_filters_and_assumed_values_stand_beside_the_headline_and_atop_the_report():
    screen = Screen("inversion").upload(spectra([3.5] * 4 + [5.0])).click("leave-out")
    said = ["Excluded: Magnitude outside 3–4.5", "Spectra that you chose (1)", "S-wave velocity 3.5 km/s (assumed)"]
    report = screen.click("download-report").saved["attenuation.html"].decode()
    assert all(each in screen.text("conditions") and each in report.partition("<table")[0] for each in said)
    assert "Deeper" not in screen.text("conditions")  # The table has no depths.
    assert "velocity" not in screen.fill(vs=3.6).text("conditions")
    assert "15 / 20" in screen.text("summary")
    assert "20 / 20" in screen.click("conditions-left_out").click("conditions-magnitudes").text("summary")


def test_a_new_table_clears_what_named_the_old_one_and_undo_brings_both_back():
    screen = Screen("inversion").upload(spectra([3.5] * 4)).click("leave-out").fill(motion="velocity")
    assert "20 / 20" in screen.upload(spectra([3.5] * 5, "next.csv")).text("summary")
    assert not screen.has("conditions-motion")
    assert "15 / 16" in screen.click("undo-last").text("summary") and screen.has("conditions-motion")


def test_a_choice_of_a_spectrum_that_is_gone_is_said_to_be_so_and_not_counted():
    screen = Screen("inversion").upload(spectra([3.5] * 4))
    screen.app.session.values["inversion-table"]["left_out"] = '[["gone", "S0"]]'
    assert screen.settle().has("lapsed-choices") and not screen.has("conditions-left_out")
    assert screen.click("leave-out").has("lapsed-choices")
    assert not screen.click("forget-lapsed").has("lapsed-choices") and screen.has("conditions-left_out")
    assert screen.click("undo-last").has("lapsed-choices")


@pytest.mark.parametrize("is_from_last_release", [False, True])
def test_a_spectrum_stays_out_when_the_typed_origin_is_corrected(is_from_last_release):
    files, origin = example_without_origin()
    screen = type_origin(Screen("inversion").upload(*files, picker="spectra"), origin, 0)
    state = screen.app.session.shared(InversionState)
    event, station = state.chosen
    if is_from_last_release:
        screen.app.session.values["records-spectra"]["left_out"] = json.dumps([[event, station]])
        screen.settle()
    else:
        screen.click("leave-out")
    type_origin(screen, origin, 0.1)
    corrected = state.made.origins[0].name
    assert corrected != event and state.left_out == {(corrected, station)} and not screen.has("lapsed-choices")
    assert screen.reloaded().has("conditions-left_out")


@pytest.mark.parametrize(("example", "field"), [("example", "vs"), ("chain-example", "crust_km")])
def test_while_a_job_runs_again_the_old_result_is_marked_and_cannot_be_saved(example, field):
    screen = Screen("inversion").click(example)
    screen.app.handle(field, "7")
    page = screen.app.render()[0]["regions"]["page"]
    assert "Out of date" in page and "data-outdated" in page
    assert {"download-report", "download-q-fit"}.isdisjoint(screen.app.controls)
    screen.app.handle("cancel", "")
    assert not screen.settle().has("q0") and not screen.has("download-report")


def test_a_refused_number_leaves_no_earlier_one_in_force():
    screen = Screen("inversion").upload(FILE).fill(vs="7").fill(vs="7x")
    assert screen.has("vs-error") and not screen.has("q0") and not screen.has("download-report")


def test_resetting_the_settings_can_be_undone():
    screen = Screen("inversion").upload(FILE).fill(vs=7)
    assert [screen.click(name).value("vs") for name in ("reset", "undo-last")] == ["3.5", "7"]


def test_records_given_to_the_picker_of_spectra_become_the_records():
    screen = Screen("inversion").upload(FILE)
    screen.app.receive_files("spectra", chosen(example_files()))
    assert "Your records" in screen.settle().text("summary")
    assert screen.app.session.files["spectra"][0][0] == FILE[0]


def test_the_spectra_say_whether_their_depth_was_assumed():
    def marks(screen):
        (content,) = screen.click("download-spectra").saved.values()
        return {row["depth_assumed"].lower() for row in csv.DictReader(content.decode("utf-8-sig").splitlines())}

    assert marks(Screen("inversion").upload(*example_files(), picker="spectra")) == {"false"}
    screen = Screen("inversion").upload(*example_without_origin()[0], picker="spectra")
    screen.fill(origin_time="2024-03-01 06:30:00", origin_latitude=25.6, origin_longitude=100.2).click("use-origin")
    assert marks(screen) == {"true"}
