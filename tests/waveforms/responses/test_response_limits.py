"""Inventories that claim too much, repeat one fault, or bury a sensor. All are invented."""

import pytest

from quakemag.waveforms import read_archive
from quakemag.waveforms.responses import read_inventory, stationxml


def seiscomp(zeros="(0,0)", chain="", depth=0):
    return (
        '<seiscomp><Inventory><sensor publicID="s" response="r"><unit>M/S</unit></sensor>\n'
        f'<responsePAZ publicID="r"><gain>1</gain><zeros>{zeros}</zeros><poles>(-1,0)</poles>'
        "<normalizationFactor>1</normalizationFactor></responsePAZ>"
        '<datalogger publicID="d"><gain>1</gain><decimation sampleRateNumerator="1" sampleRateDenominator="1">'
        f"<analogueFilterChain>{chain}</analogueFilterChain></decimation></datalogger>"
        '<network code="XX"><station code="AAA"><elevation>500</elevation><sensorLocation code="">'
        '<stream code="HHN" sensor="s" datalogger="d"><sampleRateNumerator>1</sampleRateNumerator>'
        f"<sampleRateDenominator>1</sampleRateDenominator><depth>{depth}</depth><gain>1e9</gain></stream>"
        "</sensorLocation></station></network></Inventory></seiscomp>"
    ).encode()


def station_xml(channels):
    return (
        '<FDSNStationXML><Network code="XX"><Station code="AAA"><Elevation>500</Elevation>\n'
        f"{channels}</Station></Network></FDSNStationXML>"
    ).encode()


@pytest.mark.parametrize("zeros", ["999(0,0) " * 100_000, "1002(0,0)", "150(0,0) 51(1,0)"], ids=["many", "long", "sum"])
def test_repeated_roots_are_refused_under_a_stated_limit(zeros):
    archive = read_archive(("a.xml", seiscomp(zeros)))
    assert "a.xml, line 2: A stage claims more than 200 poles or zeros" in str(*archive.problems)
    response, (doubt,) = archive.inventory.epochs[1].assessed
    assert response is None
    assert "more than 200" in str(doubt.message)


def test_repeats_within_the_limit_are_read():
    response, _ = read_inventory("a.xml", seiscomp("2 (0,0) (1,0)")).epochs[1].assessed
    assert response.filters[0].zeros == (0, 0, 1)


def test_an_endless_chain_of_filters_is_refused():
    _, (doubt,) = read_inventory("a.xml", seiscomp(chain="r " * 5000)).epochs[1].assessed
    assert "more than 100 stages" in str(doubt.message)


def test_many_bad_dates_are_one_message_and_one_search_for_a_line(monkeypatch):
    searched, line_of = [], stationxml._line_of
    monkeypatch.setattr(stationxml, "_line_of", lambda text, id: searched.append(id) or line_of(text, id))
    channels = "".join(f'<Channel code="C{number}" startDate="day {number}"/>\n' for number in range(2000))
    assert str(*read_archive(("a.xml", station_xml(channels))).problems) == (
        "a.xml, line 2: XX.AAA..C0 was left out: “day 0” is not a time. "
        "In all, 2,000 channels or stations were left out for this kind of fault."
    )
    assert len(searched) == 1


@pytest.mark.parametrize(
    ("elevation", "depth", "sensor_m"), [(500, 100, 400), (400, 100, 400), ("", 100, 400), (500, 123456, 500)]
)
def test_a_sensors_depth_counts_once(elevation, depth, sensor_m):
    channel = f'<Channel code="HHZ"><Elevation>{elevation}</Elevation><Depth>{depth}</Depth></Channel>'
    assert read_inventory("a.xml", station_xml(channel)).epochs[1].elevation_m == sensor_m


def test_a_seiscomp_streams_depth():
    assert read_inventory("a.xml", seiscomp(depth=100)).epochs[1].elevation_m == 400
