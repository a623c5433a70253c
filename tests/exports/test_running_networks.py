"""An export must not switch a dead channel on, or stop a magnitude from being computed."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from quakemag import InputError
from quakemag.calibration import Corrections, StationCorrection, read_corrections
from quakemag.cli import main
from quakemag.exports.hypoinverse import to_hypoinverse
from quakemag.exports.seiscomp import to_seiscomp
from quakemag.regions import Regions

DATA = Path(__file__).parent / "data"
STATIONS = (DATA / "dead_channels.sta").read_text().splitlines()
REGIONAL = Corrections(
    stations=[StationCorrection(network="XX", code="AAA", region="a", correction=0.2)], magnitude_type="ML"
)


def hypoinverse(stations, more=b"", **options):
    corrections = read_corrections(("c.csv", (DATA / "dead_channels.csv").read_bytes() + more))[0].typed("ML")
    return to_hypoinverse(corrections, station_file=("net.sta", "\n".join(stations).encode()), **options).files


def reached(files, stations):
    """The station lines that the XMC lines match, under the last LET before XMC, or else the default."""
    commands = files["quakemag.hyp"].decode().partition("\nXMC")[0].splitlines()
    let = ["LET 4 0 0 0 0", *(line for line in commands if line.startswith("LET"))][-1]
    station, network, channel, _, location = map(int, let.split()[1:])
    return {
        index: float(line[16:21])
        for line in files["quakemag.xmc"].decode().splitlines()
        if line
        for index, own in enumerate(stations)
        if (line[:station], line[6:][:network], line[10:][:channel], line[8:][:location])
        == (own[:station], own[6:][:network], own[10:][:channel], own[80:][:location])
    }


def test_no_line_reaches_a_channel_of_reduced_weight():
    """Each station has one, but for EEE."""
    stations = [*STATIONS, STATIONS[0].replace("AAA", "EEE")]
    files = hypoinverse(stations, b"XX.EEE,0.2\n")
    assert reached(files, stations) == {8: 0.2}
    assert "* CCC   XX00HHE    0.15" in files["quakemag.hyp"].decode().splitlines()
    assert [float(line[61:66]) for line in files["quakemag.sta"].splitlines()[::2]] == [0.30, -0.25, 0.15, 0.50, 0.2]
    patched = files["quakemag.sta"].decode().splitlines()
    assert [patched[index] for index in (1, 3, 5)] == [STATIONS[index] for index in (1, 3, 5)]
    assert patched[7][61:67] == " 0.205"


def test_let_is_left_alone_where_it_does_not_matter():
    files = hypoinverse(STATIONS[::2])
    assert b"LET" not in files["quakemag.hyp"]
    assert reached(files, STATIONS[::2]) == {0: 0.30, 1: -0.25, 2: 0.15, 3: 0.50}


@pytest.mark.parametrize("channels", ["HHE", "HHE HHN"])
def test_the_commands_never_change_how_phases_are_matched(channels):
    files = hypoinverse(STATIONS, channels=channels)
    commands = [line[:3] for line in files["quakemag.hyp"].decode().splitlines() if not line.startswith("*")]
    assert commands == ["XMC"] and not reached(files, STATIONS)


@pytest.mark.parametrize("other", ["AAA   YY", "AAA   XX"])
def test_a_dead_namesake_is_not_switched_on(other):
    stations = [STATIONS[0], STATIONS[0].replace("AAA   XX", other).replace(" 0.00  0.00 0", " 5.00  0.00 0")]
    assert not reached(hypoinverse(stations), stations)


def test_stations_that_the_default_let_confuses_are_named():
    table = read_corrections(("c.csv", b"station,correction\nXX.ABCD1,0.1\nXX.ABCD2,0.2\nXX.EEE,0.3\n"))[0]
    assert "stations of ABCD1, ABCD2 apart" in " ".join(map(str, to_hypoinverse(table.typed("ML")).notes))


def test_a_region_across_the_date_line_is_wrapped(tmp_path):
    saved = str(tmp_path / "saved.json")
    arguments = [str(DATA / "kermadec.csv"), "--regions", str(DATA / "kermadec.geojson")]
    assert main(["calibrate", *arguments, "--save", saved]) == 0
    assert main(["export", saved, "--to", "seiscomp", "--out", str(tmp_path)]) == 0
    points = (tmp_path / "quakemag-regions.bna").read_text().splitlines()[1:]
    assert [float(point.split(",")[0]) for point in points] == [175, -175, -175, 175, 175]


@pytest.mark.parametrize(
    ("outline", "reason"),
    [([(175, 0), (-175, 0), (-175, 9)], "other way round"), ([(25, 100), (26, 100), (26, 101)], "not a polygon in")],
)
def test_an_outline_that_seiscomp_would_misread_is_refused(outline, reason):
    with pytest.raises(InputError, match=reason):
        to_seiscomp(replace(REGIONAL, regions=Regions({"a": [[outline]]})))


@pytest.mark.parametrize(
    ("settings", "rise"), [({}, math.log10(2800 / 2080)), ({"trace_gain": "2080"}, 0), ({"trace_gain": "2800"}, 0)]
)
def test_a_scale_of_another_gain_is_exported_as_it_was_computed(settings, rise):
    """Stange's ML = lg A + 1.11 lg R + 0.00095 R + 0.69 is lg A + 3.005 at 100 km, for a trace at a gain of 2800."""
    stations = [StationCorrection(network="XX", code="AAA", correction=0.2)]
    corrections = Corrections(stations=stations, magnitude_type="ML", scale="ml-stange", settings=settings)
    lines = to_seiscomp(corrections, as_type="MLc").files["quakemag-seiscomp.cfg"].decode().splitlines()
    (constant,) = (float(line.split("=")[1]) for line in lines if "parametric.c1 =" in line)
    assert constant == pytest.approx(3.005 + rise, abs=1e-3)


def test_a_region_file_that_is_not_written_is_not_loaded():
    lines = to_seiscomp(REGIONAL).files["quakemag-seiscomp.cfg"].decode().splitlines()
    assert [line[0] for line in lines if "regionFile =" in line] == ["#"]
