"""An export changes only what it must in a running network."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from quakemag.calibration import read_corrections
from quakemag.cli import main
from quakemag.exports.hypoinverse import to_hypoinverse
from quakemag.exports.seisan import to_seisan
from quakemag.messages import InputError
from quakemag.readers import read
from tests.exports.test_corrections import lines

DATA = Path(__file__).parent / "data"
DEFAULT_CURVE = (0, 60, 100, 400), (1.3, 2.8, 3.0, 4.5)
STATIONS = (DATA / "hypoinverse_stations.sta").read_bytes()
EARLIER = (DATA / "STATION0_earlier.HYP").read_bytes()


def corrections(name, **changes):
    return replace(read_corrections(DATA / name)[0].typed("ML"), **changes)


def said(export):
    return " ".join(map(str, export.notes))


def run(*arguments):
    assert main(list(map(str, arguments))) == 0


def xmc(export):
    return {(line[:5].strip(), line[8:10], line[10:13]): float(line[16:21]) for line in lines(export)}


def hypoinverse(content=STATIONS, **changes):
    return to_hypoinverse(corrections("hypoinverse_corrections.csv", **changes), station_file=("all.sta", content))


@pytest.mark.parametrize(
    "way", ["", "--solve parametric", "--gain 2080", "--scale mlv-seiscomp", "--scale mlv-seiscomp --solve nodes"]
)
def test_mlv_is_written_as_mlv_and_makes_its_stations_agree(tmp_path, way):
    """As SeisComP works it out, from the amplitudes as it wrote them."""
    run("calibrate", DATA / "scml_mlv.xml", *way.split(), "--save", tmp_path / "saved.json")
    run("export", tmp_path / "saved.json", "--to", "seiscomp", "--out", tmp_path)
    text = (tmp_path / "quakemag-seiscomp.cfg").read_text(encoding="utf-8")
    assert "MLc" not in text and "converted" not in text
    table = np.loadtxt(re.search(r'global.magnitudes.MLv.logA0 = "(.*)"', text)[1].split(","), delimiter=":")
    offsets = dict(re.findall(r"XX\.(\w+)\.magnitudes\.MLv\.offset = (.*)", text))
    written_mm = re.findall(r"<amplitude><value>(.*?)<", (DATA / "scml_mlv.xml").read_text())
    readings = read(DATA / "scml_mlv.xml").readings
    magnitudes = np.log10(np.array(written_mm, dtype=float)) - np.interp(readings.distance_km, *table.T, left=np.nan)
    magnitudes += [float(offsets[code]) for code in readings.stations.code[readings.station]]
    by_default = np.log10(np.array(written_mm, dtype=float)) + np.interp(readings.distance_km, *DEFAULT_CURVE)
    assert magnitudes.mean() == pytest.approx((by_default if "scale" in way else readings.reported).mean(), abs=0.005)
    if way != "--scale mlv-seiscomp":  # The file was made with another curve than the default one.
        assert np.ptp(magnitudes.reshape(-1, 4), axis=1).mean() < 0.06


def test_seisan_s_averaging_is_left_alone(tmp_path, capsys):
    for average, is_noted in (("mean", True), ("median", False)):
        run(
            "calibrate",
            DATA / "nordic_median.nor",
            "--min-samples",
            1,
            "--average",
            average,
            "--save",
            tmp_path / "c.json",
        )
        capsys.readouterr()
        run(
            "export",
            tmp_path / "c.json",
            "--to",
            "seisan",
            "--station-file",
            DATA / "STATION0_median.HYP",
            "--out",
            tmp_path,
            "--force",
        )
        assert re.findall(r".*\(116\).*", (tmp_path / "STATION0.HYP").read_text()) == ["RESET TEST(116)=1.0"]
        printed = capsys.readouterr().err
        assert ("another average" in printed) == is_noted
        assert "+   EEE 6042.00N" in printed


@pytest.mark.parametrize(
    ("scale", "value", "done"), [(None, " 0.40", "were added"), ("ml-iaspei", " 0.10", "replaced")]
)
def test_seisan_adds_to_or_replaces_an_earlier_correction(scale, value, done):
    export = to_seisan(corrections("residual_corrections.csv", scale=scale), station_file=("STATION0.HYP", EARLIER))
    assert {line[2:5]: line[38:43] for line in lines(export) if len(line) > 38} == {"AAA": value, "BBB": "-0.10"}
    assert done in said(export) and "AAA (+0.30)" in said(export)
    assert [change.after for change in export.changes] == [
        line for line in lines(export) if line not in EARLIER.decode().split("\n")
    ]
    assert all(lines(export)[change.number - 1] == change.after for change in export.changes)


def test_a_curve_that_the_file_already_has_is_not_written_again():
    own = b"RESET TEST(75)=1.0\nRESET TEST(76)=1.11\nRESET TEST(77)=.00189\nRESET TEST(78)=-2.09\n" + EARLIER
    export = to_seisan(corrections("residual_corrections.csv", scale="ml-iaspei"), station_file=("S", own))
    assert [change.after[:5] for change in export.changes] == ["  AAA", "  BBB"]


def test_an_earlier_correction_that_cannot_be_read_is_not_taken_for_zero():
    with pytest.raises(InputError, match=r"line 3: columns 39–43.*O\.30"):
        to_seisan(corrections("residual_corrections.csv"), station_file=("S", EARLIER.replace(b"0.30", b"O.30")))


def test_hypoinverse_takes_its_channels_from_the_station_file():
    export = hypoinverse()
    # AAA's HHE has no weight, so the line of its HHZ is only offered, in a comment.
    assert b"\n* AAA   XX--HHZ    0.30\n" in export.files["quakemag.hyp"] and ("AAA", "--", "HHZ") not in xmc(export)
    corrected = xmc(export) | {("AAA", "--", "HHZ"): 0.30}
    assert corrected == {
        ("AAA", "--", "HHZ"): 0.30,
        ("BBB", "--", "HHZ"): -0.25,
        ("BBB", "--", "HHE"): 0.05,
        **{
            (code, "00", channel): value
            for code, value in (("CCCCC", 0.15), ("DDD", -0.4))
            for channel in ("HHZ", "HHE")
        },
    }
    assert "no weight: XX.AAA.HHE" in said(export)
    for old, new in zip(STATIONS.decode().split("\n"), export.files["quakemag.sta"].decode().split("\n"), strict=True):
        assert (old[:61], old[66:]) == (new[:61], new[66:])
        assert not old or float(new[61:66]) == corrected.get((old[:5].strip(), old[80:82], old[10:13]), 0)
    assert xmc(hypoinverse(scale="ml-richter"))["BBB", "--", "HHE"] == -0.25


@pytest.mark.parametrize(("field", "patched"), [(b" 5.30 ", " 5.30 "), (b" 0.305", " 0.055"), (b"-2.30 ", "-2.30 ")])
def test_no_weight_is_changed_by_the_xmc_file(field, patched):
    """A correction of 5 more means no weight, 5 is a weight of 0.5, and a sum beyond ±2.4 cannot be written."""
    export = hypoinverse(STATIONS.replace(b" 0.30 ", field))
    assert ("BBB", "--", "HHE") not in xmc(export) and "XX.BBB.HHE" in said(export)
    assert export.files["quakemag.sta"].decode().splitlines()[3][61:67] == patched


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_station_file_saved_on_windows_is_read_whole(encoding):
    assert xmc(hypoinverse(STATIONS.decode().replace("\n", "\r\n").encode(encoding))) == xmc(hypoinverse())


def test_no_break_spaces_are_spaces():
    assert hypoinverse(STATIONS.replace(b" ", "\xa0".encode())).files == hypoinverse().files


def test_the_station_file_gives_the_network_and_channels_can_be_chosen():
    bare = read_corrections(("t.csv", b"station,correction\nDDD,0.2\nYY.EEE,0.1\n"))[0].typed("ML")
    export = to_hypoinverse(bare, station_file=("all.sta", STATIONS), channels="HHE")
    assert lines(export) == ["DDD   XX00HHE    0.20"] and "not written: YY.EEE" in said(export)
    with pytest.raises(InputError, match="twelve-letter"):
        hypoinverse(EARLIER)


def test_without_a_station_file_the_assumptions_are_said():
    assert "assumed to have the channels HHE, HHN, BHE, BHN" in said(
        to_hypoinverse(corrections("hypoinverse_corrections.csv"))
    )
