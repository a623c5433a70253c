"""An export must not switch a dead channel on, or stop a magnitude from being computed."""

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


def hypoinverse(stations):
    corrections = read_corrections(DATA / "dead_channels.csv")[0].typed("ML")
    return to_hypoinverse(corrections, station_file=("net.sta", "\n".join(stations).encode())).files


def reached(files, stations):
    """The station lines that the XMC lines match, under the last LET before XMC, or else the default."""
    commands = files["quakemag.hyp"].decode().partition("\nXMC")[0].splitlines()
    let = ["LET 4 0 0 0 0", *(line for line in commands if line.startswith("LET"))][-1]
    station, network, channel, _, location = map(int, let.split()[1:])
    return {
        index: float(line[16:21])
        for line in files["quakemag.xmc"].decode().splitlines()
        for index, own in enumerate(stations)
        if (line[:station], line[6:][:network], line[10:][:channel], line[8:][:location])
        == (own[:station], own[6:][:network], own[10:][:channel], own[80:][:location])
    }


def test_only_channels_of_full_weight_are_reached():
    files = hypoinverse(STATIONS)
    assert reached(files, STATIONS) == {0: 0.30, 2: -0.25, 4: 0.15, 6: 0.50}
    patched = files["quakemag.sta"].decode().splitlines()
    assert [patched[index] for index in (1, 3, 5)] == [STATIONS[index] for index in (1, 3, 5)]
    assert patched[7][61:67] == " 0.205"


def test_let_is_left_alone_where_it_does_not_matter():
    assert b"LET" not in hypoinverse(STATIONS[::2])["quakemag.hyp"]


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


def test_a_region_file_that_is_not_written_is_not_loaded():
    lines = to_seiscomp(REGIONAL).files["quakemag-seiscomp.cfg"].decode().splitlines()
    assert [line[0] for line in lines if "regionFile =" in line] == ["#"]
