"""Any simulated readings pass both forms of the schema, and read back as they were."""

import io
import math
from pathlib import Path

import numpy as np
import obspy
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from quakemag.exports.quakeml import to_quakeml
from quakemag.network import station_magnitudes
from quakemag.questions import Question
from quakemag.readers import read
from quakemag.readings import Component, Events, Motion, Readings, SetAside, Stations

DATA = Path(__file__).parent / "data"
SCHEMAS = Path(obspy.__file__).parent / "io" / "quakeml" / "data"
XSD = etree.XMLSchema(etree.parse(SCHEMAS / "QuakeML-1.2.xsd"))
RELAX_NG = etree.RelaxNG(etree.parse(SCHEMAS / "QuakeML-1.2.rng"))
TYPES = ["ML", "MLv", "Ms", "mb", "mb_Lg", "Md", "MN", "M", "", "震级", "ML" + "x" * 40, "ML" + "x" * 41]
AWKWARD = ["丽江 6.0", "smi:_ab/x", "smi:a.b/x", "Ísafjörður", 'a"<&>', "LONGSTATION1", "LONGSTATION2", "LONGST~1"]
LETTERS = st.characters(exclude_categories=["C", "Z"])
NAMES = st.sampled_from(AWKWARD) | st.text(LETTERS, min_size=1, max_size=12)


def valid(content):
    """Also check that ids are distinct, and that every reference points at something."""
    document = etree.parse(io.BytesIO(content))
    XSD.assertValid(document)
    RELAX_NG.assertValid(document)
    ids = document.xpath("//@publicID")
    references = [each.text for each in document.iter() if each.tag.endswith("ID") and each.text]
    assert len(ids) == len(set(ids)) and {each for each in references if "/scale/" not in each} <= set(ids)
    return content


def maybe(low, high):
    return st.just(math.nan) | st.floats(low, high).map(lambda value: float(f"{value:.5g}"))


@st.composite
def reports(draw, names=NAMES):
    def column(values, count):
        return draw(st.lists(values, min_size=count, max_size=count))

    ids = draw(st.lists(names, min_size=1, max_size=2, unique=True))
    codes = draw(st.lists(st.tuples(st.just("") | names, names), min_size=1, max_size=3, unique=True))
    depth_km = np.array(column(maybe(0, 40), len(ids)))
    events = Events.of(
        len(ids),
        id=ids,
        time=column(st.sampled_from(["2024-03-01T14:30:01.25", "1899-12-31T23:59", "NaT"]), len(ids)),
        latitude=column(maybe(-90, 90), len(ids)),
        longitude=100,
        depth_km=depth_km,
        depth_assumed=column(st.booleans(), len(ids)) & ~np.isnan(depth_km),
        region=column(st.just("") | names, len(ids)),
    )
    network, code = zip(*codes, strict=True)
    stations = Stations.of(len(codes), network=network, code=code, elevation_m=column(maybe(0, 4000), len(codes)))
    count = draw(st.integers(1, 8))
    event, station = (np.array(column(st.integers(0, len(each) - 1), count)) for each in (ids, codes))
    types = draw(st.lists(st.sampled_from(TYPES), min_size=1, max_size=3, unique=True))
    reported, amplitude = np.array(column(maybe(1, 8), count)), np.array(column(maybe(0.01, 1e7), count))
    duration_s = np.array(column(maybe(5, 300), count))
    reported[np.isnan(amplitude) & np.isnan(duration_s) & np.isnan(reported)] = 3.0
    distance_km = np.reshape(column(maybe(1, 900), 12), (2, 2, 3))
    return Readings.of(
        count,
        events=events,
        stations=stations,
        types=types,
        files=["simulated"],
        event=event,
        station=station,
        type=column(st.integers(0, len(types) - 1), count),
        reported=reported,
        amplitude=amplitude,
        duration_s=duration_s,
        motion=np.where(np.isnan(amplitude), 0, column(st.sampled_from(Motion), count)),
        component=column(st.sampled_from(Component), count),
        period_s=np.where(np.isnan(amplitude), np.nan, column(maybe(0.1, 20), count)),
        distance_km=distance_km[0, event, station],
        hypocentral_km=distance_km[1, event, station],
        set_aside=column(st.just(SetAside.NO) | st.sampled_from(SetAside), count),
        trace_gain=column(st.sampled_from([math.nan, 2800]), count),
    )


def spelt(value):
    return f"{value:.7g}" if isinstance(value, float) else str(value)


def listing(readings, measure, *names):
    """The readings that have this measure, as sorted rows of text."""
    columns = readings.as_columns()
    shared = ["event", "network", "station", "type", "component", "set_aside", "distance_km", "hypocentral_km"]
    shared += ["origin_time", "latitude", "depth_km", "depth_assumed"]
    rows = np.flatnonzero(~np.isnan(columns[measure]))
    return sorted([spelt(columns[name][row]) for name in (*shared, measure, *names)] for row in rows)


def magnitudes(readings, scale):
    try:
        columns = station_magnitudes(readings, scale).as_columns()
    except Question:
        return {}
    keys = zip(*(columns[name] for name in ("event", "network", "station", "type", "set_aside")), strict=True)
    return dict(zip(keys, columns["computed" if scale else "reported"], strict=True))


@settings(max_examples=100, deadline=None, suppress_health_check=list(HealthCheck))
@given(reports())
def test_readings_come_back_the_same(readings):
    back = read(("back.xml", valid(to_quakeml(readings))))
    assert not back.problems
    for measure in (["reported"], ["amplitude", "motion", "period_s"], ["duration_s"]):
        assert listing(back.readings, *measure) == listing(readings, *measure)
    for scale in (None, "ml-iaspei", "mlv-seiscomp", "ms-gb17740"):
        assert magnitudes(back.readings, scale) == pytest.approx(magnitudes(readings, scale), abs=1e-6, nan_ok=True)


@settings(max_examples=30, deadline=None, suppress_health_check=list(HealthCheck))
@given(reports(st.text(st.characters(), max_size=12) | st.from_regex(r"(smi|quakeml):.{1,4}/.{1,4}", fullmatch=True)))
def test_even_names_that_xml_cannot_hold_leave_a_valid_file(readings):
    assert len(obspy.read_events(io.BytesIO(valid(to_quakeml(readings))))) == len(readings.events)


def test_both_dd1_amplitudes_come_back():
    """The mean of 1 and 3 µm, with R1 = 3.0 at 50 km: lg 2 + 3.0."""
    back = read(("back.xml", valid(to_quakeml(read(DATA / "dd1.csv"))))).readings
    assert back.motion.tolist() == [Motion.DISPLACEMENT] * 2
    assert station_magnitudes(back, "ml-china-r1").computed == pytest.approx([3.30], abs=0.005)


def test_other_programs_see_the_name_the_averages_and_no_location():
    table = "event,station,channel,ML\n丽江,LONGSTATION,N,3.0\n丽江,LONGSTATION,E,3.4\n"
    table += "丽江,LONGSTATION,Z,2.0\n丽江,B,N,3.6\n"
    (event,) = obspy.read_events(io.BytesIO(valid(to_quakeml(read(("day.csv", table.encode()))))))
    assert [(each.type, each.text) for each in event.event_descriptions] == [("earthquake name", "丽江")]
    assert {each.waveform_id.station_code for each in event.station_magnitudes} == {"LONGST~1", "B"}
    magnitude = event.preferred_magnitude()
    assert (magnitude.mag, magnitude.station_count) == (3.4, 2)
    assert magnitude.mag_errors.uncertainty == pytest.approx(0.4 / math.sqrt(2))
    assert [each.weight for each in magnitude.station_magnitude_contributions] == [0.5, 0.5, 0, 1]
    assert event.preferred_origin() is None and event.origins[0].evaluation_status == "rejected"


@pytest.mark.parametrize(
    ("header", "known"), [("note", "x"), ("time", "2024-01-01T01:00"), ("event_lat,event_lon", "25,100")]
)
def test_a_stand_in_origin_invents_nothing_even_after_obspy_has_rewritten_it(header, known):
    table = f"event,station,ML,weight,{header}\n1,A,3.0,1,{known}\n1,B,3.2,1,{known}\n1,C,4.0,0,{known}\n"
    readings = read(("day.csv", table.encode())).readings
    obspy.read_events(io.BytesIO(valid(to_quakeml(readings)))).write(rewritten := io.BytesIO(), "QUAKEML")
    back = read(("back.xml", rewritten.getvalue())).readings
    for name in ("time", "latitude", "longitude"):
        np.testing.assert_array_equal(getattr(back.events, name), getattr(readings.events, name))
    assert (back.set_aside > 0).tolist() == [False, False, True]


def test_each_reading_keeps_its_own_distance():
    table = "event,time,lat,lon,station,ML,distance_km\n"
    table += "".join(f"1,2024-01-01T01:00,25,100,{row}\n" for row in ("A,3.0,50", "A,3.1,55", "B,3.2,70"))
    back = read(("back.xml", valid(to_quakeml(read(("day.csv", table.encode())))))).readings
    assert back.distance_km == pytest.approx([50, 55, 70])


def test_an_assumed_depth_is_marked():
    table = b"event,time,lat,lon,depth_km,depth_assumed,station,ML\n"
    table += b"1,2024-01-01T01:00,25,100,10,true,A,3\n2,2024-01-02T01:00,25,100,12,false,A,3\n"
    content = valid(to_quakeml(read(("day.csv", table))))
    events = obspy.read_events(io.BytesIO(content))
    assert [event.origins[0].depth_type for event in events] == ["operator assigned", None]
    assert read(("back.xml", content)).readings.events.depth_assumed.tolist() == [1, 0]


@pytest.mark.parametrize("name", ["china/yunnan_2018.dat", "scml/geonet_2016.xml", "other/quakemigrate.amps"])
def test_real_reports_come_back_the_same(name, real_file):
    readings = read(real_file(name)).readings
    back = read(("back.xml", valid(to_quakeml(readings)))).readings
    for scale in (None, "ml-china-r1", "mlv-seiscomp"):
        assert magnitudes(back, scale) == pytest.approx(magnitudes(readings, scale), abs=1e-6, nan_ok=True)
