"""Small invented files, each with one trap. Expected values are worked out here from the formulae."""

import math
import pickle

import numpy as np
import pytest

from quakemag.messages import InputError
from quakemag.readings import Component
from quakemag.waveforms import MeasureSettings, Sensitivity
from quakemag.waveforms.channel_responses import ChannelResponses, sensitivity_of, with_response
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import Response, detect, read_inventory
from quakemag.waveforms.responses.filters import Fir
from quakemag.waveforms.responses.near_names import with_near_response

ID, NOW = ChannelId("XX", "AAA", "00", "HHZ"), 1.6e9
HZ = np.array([0.2, 1, 5])
POLES = (-4.44 + 4.44j, -4.44 - 4.44j)
PZ = "ZEROS 3\nPOLES 2\n-4.44 4.44\n-4.44 -4.44\nCONSTANT 1e9\n"


def geophone(hz):
    s = 2j * np.pi * hz
    return s**2 / (s - POLES[0]) / (s - POLES[1])


EXPECTED = 1e9 * geophone(HZ) / abs(geophone(5))


def channel_xml(*, unit="M/S", gain=1e9, stated=None, code="HHZ", location="00", times="", hertz=False, more=""):
    scale = 2 * math.pi if hertz else 1
    roots = [("Zero", 0j), ("Zero", 0j), *(("Pole", pole / scale) for pole in POLES)]
    units = f"<InputUnits><Name>{unit}</Name></InputUnits><OutputUnits><Name>COUNTS</Name></OutputUnits>"
    return f"""<Channel code="{code}" locationCode="{location}" {times}>
<Latitude>25</Latitude><Longitude>102</Longitude><Azimuth>0</Azimuth><Dip>-90</Dip><SampleRate>100</SampleRate>
<Response><InstrumentSensitivity><Value>{stated or gain}</Value><Frequency>5</Frequency>{units}</InstrumentSensitivity>
<Stage number="1"><PolesZeros>{units}
<PzTransferFunctionType>LAPLACE ({"HERTZ" if hertz else "RADIANS/SECOND"})</PzTransferFunctionType>
<NormalizationFactor>{1 / abs(geophone(5))}</NormalizationFactor><NormalizationFrequency>5</NormalizationFrequency>
{"".join(f"<{tag}><Real>{root.real}</Real><Imaginary>{root.imag}</Imaginary></{tag}>" for tag, root in roots)}
</PolesZeros><StageGain><Value>{gain}</Value><Frequency>5</Frequency></StageGain></Stage>{more}</Response></Channel>
"""


def station_xml(*channels):
    return (
        '<?xml version="1.0"?>\n<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1"><Network code="XX">'
        f'<Station code="AAA">{"".join(channels)}</Station></Network></FDSNStationXML>'
    )


def read(text, name="a.xml"):
    return read_inventory(name, text.encode())


def find(*channels, id=ID, time_s=NOW):
    return read(station_xml(*channels)).find(id, time_s)


def codes(channel):
    return [(doubt.code, doubt.serious) for doubt in channel.doubts]


@pytest.mark.parametrize(
    ("unit", "metres", "derivative"),
    [
        *((unit, 1, 1) for unit in ("M/S", "m/s", "M/SEC", "meters per second", "m s-1")),
        *((unit, 1, 2) for unit in ("M/S**2", "M/SEC**2", "M/S/S", "m/s^2", "m/s²", "M/(S**2)")),
        ("nm/s", 1e-9, 1),
        ("µm/s", 1e-6, 1),
        ("NM", 1e-9, 0),
        ("cm/s**2", 1e-2, 2),
        ("gal", 1e-2, 2),
    ],
)
def test_units(unit, metres, derivative):
    response = find(channel_xml(unit=unit)).response
    assert response.evaluate(HZ) == pytest.approx(EXPECTED / metres * (2j * np.pi * HZ) ** (derivative - 1))


@pytest.mark.parametrize("unit", ["PA", "RAD/S", "M/M", "COUNTS", "V", "furlong"])
def test_what_is_not_ground_motion_has_no_response_even_with_a_typed_sensitivity(unit):
    channel = find(channel_xml(unit=unit))
    assert sensitivity_of(channel, MeasureSettings(sensitivities=1e9)) is None
    assert (channel.response, codes(channel), channel.latitude) == (None, [("not-ground-motion", True)], 25)


def test_an_accelerometers_code_on_a_response_that_is_flat_in_velocity():
    text = station_xml(channel_xml(code="HNZ")).replace("4.44", "0.0444")
    assert codes(read(text).find(ID._replace(channel="HNZ"), NOW)) == [("unit", True)]


def test_poles_in_hertz():
    assert find(channel_xml(hertz=True)).response.evaluate(HZ) == pytest.approx(EXPECTED)


@pytest.mark.parametrize(
    ("ratio", "used", "doubts"), [(1.04, 1.04, []), (0.9, 0.9, [("gains", False)]), (4e5, 1, [("gains", True)])]
)
def test_gains_against_the_sensitivity(ratio, used, doubts):
    channel = find(channel_xml(gain=1e9 * ratio, stated=1e9))
    assert channel.response.evaluate(HZ) == pytest.approx(EXPECTED * used)
    assert codes(channel) == doubts


@pytest.mark.parametrize(("symmetry", "listed"), [("ODD", 5), ("NONE", 9), ("NONE", 5), ("ODD", 9)])
def test_a_symmetric_filter_listed_by_half_or_whole_and_labelled_rightly_or_not(symmetry, listed):
    taps = np.array([1, 2, 3, 4, 5, 4, 3, 2, 1]) / 25
    stage = (
        f'<Stage number="2"><FIR><Symmetry>{symmetry}</Symmetry>'
        + "".join(f"<NumeratorCoefficient>{tap}</NumeratorCoefficient>" for tap in taps[:listed])
        + "</FIR><Decimation><InputSampleRate>200</InputSampleRate><Factor>2</Factor></Decimation>"
        "<StageGain><Value>1</Value><Frequency>0</Frequency></StageGain></Stage>"
    )
    triangle = (np.sinc(5 * HZ / 200) / np.sinc(HZ / 200)) ** 2
    assert find(channel_xml(more=stage, stated=0.95e9)).response.evaluate(HZ) == pytest.approx(EXPECTED * triangle)


def test_long_filters_are_interpolated_closely():
    random, hz = np.random.default_rng(1), np.fft.rfftfreq(60_000, 0.01)
    taps = [np.sinc(np.arange(-n, n + 1) / 2.2) * np.hanning(2 * n + 1) / 2.2 for n in (20, 150)]
    taps[1] = taps[1] + random.normal(0, 1e-3, 301)
    stages = list(zip(taps, (400.0, 200.0), (0.05, 0.7), strict=True))
    response = Response(1, tuple(Fir(each.tobytes(), rate_hz, advance_s) for each, rate_hz, advance_s in stages))
    exact = [
        np.exp(-2j * np.pi * np.outer(hz[::97], np.arange(len(each)) / rate_hz - advance_s)) @ each
        for each, rate_hz, advance_s in stages
    ]
    assert np.abs(response.evaluate(hz)[::97] - exact[0] * exact[1]).max() < 3e-5


def test_the_epoch_is_chosen_by_time_and_a_tie_is_reported():
    old = channel_xml(gain=16e9, times='startDate="2001-01-01T00:00:00" endDate="2020-09-13T20:26:40+08:00"')
    new = channel_xml(times='startDate="2020-09-13T12:26:40Z"')
    for time_s, gain in ((NOW - 1, 16), (NOW, 1)):
        channel = find(old, new, time_s=time_s)
        assert (channel.response.evaluate(HZ), channel.doubts) == (pytest.approx(gain * EXPECTED), ())
    tie = find(old.replace("2020", "2030"), new)
    assert (tie.response.evaluate(HZ), codes(tie)) == (pytest.approx(EXPECTED), [("epochs", True)])
    assert "factor of 16" in tie.doubts[0].message.text()
    assert find(new, new).doubts == ()
    early = find(new, time_s=NOW - 1)
    assert (early.response, codes(early), early.latitude) == (None, [("no-epoch", True)], 25)


def test_location_codes():
    both = channel_xml(), channel_xml(location="10", gain=2e9)
    assert find(*both, id=ID._replace(location="10")).response.evaluate(HZ) == pytest.approx(2 * EXPECTED)
    assert find(*both, id=ID._replace(location="")).response is None
    assert find(both[1]).response is None
    unlocated = read(station_xml(channel_xml(location="--")))
    assert codes(with_near_response(unlocated, unlocated.find(ID, NOW), NOW, 100, [ID])) == [("near-name", False)]
    assert find(*both, id=ID._replace(network="YY")).response is None
    assert find(*both, id=ID._replace(network="")).response.evaluate(HZ) == pytest.approx(EXPECTED)


def test_a_typed_sensitivity_is_marked_and_gives_way_to_a_real_response():
    inventory, settings = read(station_xml(channel_xml())), MeasureSettings(sensitivities="2,nm/s")
    inventory = pickle.loads(pickle.dumps(inventory.only(["AAA"])))
    own = with_response(inventory.find(ID, NOW), Component.VERTICAL, settings)
    assert (own.response.evaluate(HZ), own.remarks) == (pytest.approx(EXPECTED), [])
    other = with_response(inventory.find(ID._replace(channel="HHE"), NOW), Component.EAST, settings)
    assert (other.response.evaluate(HZ), other.remarks) == (pytest.approx([2e9] * 3), [ChannelResponses.typed()])
    with pytest.raises(InputError, match="above zero"):
        Sensitivity(0)


@pytest.mark.parametrize(
    "name",
    [
        "SAC_PZs_XX_AAA_HHZ_00",
        "SAC_PZs_XX_AAA_HHZ_00_2001.001.00.00.00.0000_2599.365.23.59.59.99999",
        "pz/SACPZ.XX.AAA.00.HHZ",
        "xx.aaa.hhz.pz",
        "AAA.HHZ.sacpz",
        "AAA.pz",
    ],
)
def test_unnamed_poles_and_zeros_are_matched_by_file_name(name):
    inventory = read(PZ, name)
    assert inventory.find(ID, NOW).response.evaluate(HZ) == pytest.approx(1e9 * geophone(HZ))
    assert inventory.find(ID._replace(station="BBB"), NOW).response is None
    assert (inventory.find(ID._replace(channel="HHE"), NOW).response is None) == ("HHZ" in name.upper())


def test_poles_and_zeros_in_nanometres():
    small = PZ.replace("1e9", "1")
    assert codes(read(small, "AAA.pz").find(ID, NOW)) == [("unit", True)]
    channel = read(f"* STATION (KSTNM): AAA\n* INPUT UNIT : NM\n* DIP : 0\n* CHANNEL: HHZ\n{small}").find(ID, NOW)
    assert (channel.response.evaluate(HZ), channel.dip_deg) == (pytest.approx(1e9 * geophone(HZ)), -90)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (PZ.replace("-4.44 -4.44\n", ""), "counts 2 values but lists 1"),
        (PZ.replace("ZEROS 3", "ZEROS 3000000000"), "counts 3000000000"),
        (PZ.replace("CONSTANT 1e9\n", ""), "cut short"),
        (PZ.replace("4.44 4.44", "4.44 four"), "“four” is not a number"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><FDSNStationXML>&b;</FDSNStationXML>', "defines XML entities"),
        ("station,latitude\nAAA,25\n", "is not StationXML"),
    ],
)
def test_one_clear_error(text, said):
    with pytest.raises(InputError, match=said):
        read(text, "AAA.pz")


def test_damage_costs_only_its_channel():
    text = station_xml(channel_xml(), channel_xml(code="HHN").replace("-4.44<", "x<"), channel_xml(code="HHE"))
    inventory = read(text[:-200])
    assert inventory.find(ID, NOW).response.evaluate(HZ) == pytest.approx(EXPECTED)
    assert codes(inventory.find(ID._replace(channel="HHN"), NOW)) == [("unreadable", True)]
    assert inventory.find(ID._replace(channel="HHE"), NOW).response is None
    assert [(problem.line, problem.reason.key) for problem in inventory.problems] == [(24, "ResponseFaults.ends_early")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_prefixes_comments_and_encodings(encoding):
    text = station_xml(f"<!-- 昆明 {channel_xml(gain=5)} -->", "<Site><Name>昆明 & 大理</Name></Site>", channel_xml())
    content = text.replace("<", "<s:").replace("<s:/", "</s:").replace("<s:?", "<?").replace("<s:!", "<!")
    assert detect(content.encode(encoding))
    channel = read_inventory("a", content.encode(encoding)).find(ID, NOW)
    assert (channel.response.evaluate(HZ), channel.doubts) == (pytest.approx(EXPECTED), ())


@pytest.mark.parametrize(
    ("comments", "zeros", "expected"),
    [
        ("* INPUT UNIT : M\n* SENSITIVITY : 1.0e+09 (M/S)\n", 3, []),
        ("* INPUT UNIT : M\n* SENSITIVITY : 1.0e+09 (M/S)\n", 2, [("repaired", False)]),
        ("* INPUT UNIT : M/S\n* SENSITIVITY : 1.0e+09 (M/S)\n", 3, [("repaired", False)]),
        ("* INPUT UNIT : M/S\n", 2, []),
    ],
)
def test_the_stated_sensitivity_shows_how_many_zeros_there_should_be(comments, zeros, expected):
    channel = read(comments + PZ.replace("ZEROS 3", f"ZEROS {zeros}"), "AAA.HHZ.pz").find(ID, NOW)
    assert (channel.response.evaluate(HZ), codes(channel)) == (pytest.approx(1e9 * geophone(HZ)), expected)


def test_a_missing_zero_that_nothing_confirms_is_a_warning():
    assert codes(read(PZ.replace("ZEROS 3", "ZEROS 2"), "AAA.HHZ.pz").find(ID, NOW)) == [("unit", True)]
    for zeros, expected in ((2, [("unit", True)]), (3, [])):
        assert codes(read(PZ.replace("ZEROS 3", f"ZEROS {zeros}"), "AAA.pz").find(ID, NOW)) == expected
    accelerometer = read("ZEROS 2\nPOLES 0\nCONSTANT 4e5\n", "AAA.HNZ.pz")
    assert codes(accelerometer.find(ID._replace(channel="HNZ"), NOW)) == []


@pytest.mark.parametrize(("count", "symmetry"), [(41, "ODD"), (40, "EVEN"), (41, "NONE"), (40, "NONE")])
def test_half_a_fir_filter_that_is_listed_from_its_centre_is_turned_round(count, symmetry):
    lags = np.arange(count) - (count - 1) / 2
    taps = np.sinc(lags / 6) * np.hanning(count)
    taps /= taps.sum()
    listed = "".join(f"<NumeratorCoefficient>{tap}</NumeratorCoefficient>" for tap in taps[count // 2 :])
    stage = (
        f'<Stage number="2"><FIR><Symmetry>{symmetry}</Symmetry>{listed}</FIR><Decimation><InputSampleRate>500'
        "</InputSampleRate><Factor>5</Factor><Correction>0</Correction></Decimation>"
        "<StageGain><Value>1</Value><Frequency>0</Frequency></StageGain></Stage>"
    )
    channel, hz = find(channel_xml(more=stage)), np.array([1, 10, 30])
    expected = 1e9 * geophone(hz) / abs(geophone(5)) * (np.cos(2 * np.pi * np.outer(hz, lags) / 500) @ taps)
    assert (channel.response.evaluate(hz), codes(channel)) == (pytest.approx(expected, rel=0.01), [("repaired", False)])
