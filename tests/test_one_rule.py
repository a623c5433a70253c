"""The same simulated readings give the same magnitudes in the notebook, a table, a bulletin and `measure`'s output."""

import math
import pickle
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakemag import InputError
from quakemag.event_sheet import SheetSettings, work_out
from quakemag.event_sheet.notebook import NotedEvent, notebook_frame, notebook_readings
from quakemag.exports.quakeml import to_quakeml
from quakemag.frames import to_csv
from quakemag.network import Settings, deviations, station_magnitudes
from quakemag.network.outliers import find_outliers
from quakemag.readers import read
from quakemag.readings import Component
from quakemag.scales import get_scale
from quakemag.units import convert_distance
from quakemag.waveforms import ChannelId, Edit, Measurements, MeasureSettings, Origin, Row, measure, read_archive
from quakemag.waveforms.examples import example_files
from quakemag.waveforms.magnitudes import judge
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.travel_times import Path, Place

DEPTH_KM = 10
SCALES = {  # The components that are read, a period in s, and a distance in km.
    "ml-iaspei": ("NE", 0.5, 100),
    "ml-china-r13": ("NE", 0.5, 100),
    "ml-di-bona": ("NE", 0.5, 100),
    "ms-gb17740": ("NE", 16, 4000),
    "ms-20": ("Z", 20, 4000),
    "mb-iaspei": ("Z", 1, 4000),
}
SPELLINGS = ("{code}", "XX.{code}", "xx.{code}", "XX.{code}.{sensor}.BH{component}")


class Reading(NamedTuple):
    code: str
    sensor: str
    component: str
    amplitude: float
    period_s: float
    distance_km: float
    spelling: str = "XX.{code}"

    @property
    def station(self):
        return self.spelling.format(**self._asdict())


@st.composite
def events(draw):
    scale = get_scale(draw(st.sampled_from(list(SCALES))))
    components, period_s, distance_km = SCALES[scale.id]
    readings = [
        Reading(
            code,
            f"{sensor}0",
            component,
            draw(st.integers(100, 400)),
            period_s * draw(st.sampled_from([1, 1.05])),
            distance_km * (1 + place / 10),
            draw(st.sampled_from(SPELLINGS)),
        )
        for place, code in enumerate(("AAA", "BBB", "CCC", "DDD")[: draw(st.integers(1, 4))])
        for sensor in range(draw(st.integers(1, 3)))
        for component in components
    ]
    return scale, readings


def answer(file, scale=None):
    """The magnitudes of a file's stations by code, and its event's: as it reports them, or computed by a scale."""
    report = read(file)
    assert not report.problems
    result = deviations(station_magnitudes(report.readings, scale), Settings(min_stations=1))
    stations = dict(zip(report.readings.stations.code[result.station], result.magnitude, strict=True))
    assert len(stations) == len(result.used)
    return stations | {"event": result.events.magnitude.item()}


def table(scale, readings):
    header = "event,depth_km,station,type,component,amplitude,unit,period_s,distance_km"
    lines = [
        f"1,{DEPTH_KM},{one.station},{scale.magnitude_type},{one.component},{one.amplitude},{scale.amplitude_unit},"
        f"{one.period_s},{one.distance_km}"
        for one in readings
    ]
    return "table.csv", "\n".join([header, *lines]).encode()


def notebook(scale, readings):
    name = scale.magnitude_type
    options = SheetSettings(
        magnitude_type=name, amplitude_unit=scale.amplitude_unit, scales={name: scale.id}, depth_km=DEPTH_KM
    )
    lines = [f"{one.station} {one.component} {one.amplitude} {one.period_s} {one.distance_km}" for one in readings]
    return work_out(lines, options)


def measured(scale, readings):
    """As if each amplitude had been read on a record. All are ticked in, since simulated ones may be out of range."""
    rows, placed = [], {(one.code, one.sensor) for one in readings if "." in one.spelling}
    for key, one in enumerate(readings):
        distance_deg = convert_distance(one.distance_km, "km", "deg")
        hypocentral_km = math.hypot(one.distance_km, DEPTH_KM)
        rows.append(
            Row(
                key=str(key),
                event=0,
                id=ChannelId(
                    "XX" if (one.code, one.sensor) in placed else "", one.code, one.sensor, f"BH{one.component}"
                ),
                component=Component.of_channel(one.component),
                scale=scale,
                path=Path(
                    Place(distance_deg, 0, 0), one.distance_km, hypocentral_km, distance_deg, 0, DEPTH_KM, *[0] * 4
                ),
                window_s=(0, 60),
                swing=Swing(30, 30 - one.period_s / 4, 1, 30 + one.period_s / 4, -1),
                amplitude=one.amplitude,
                share=1,
                snr=100,
                own_doubts=(),
                remarks=(),
                approximate=False,
                edit=Edit(used=True),
            )
        )
    return Measurements([Origin(1.7e9, 0, 0, DEPTH_KM)], judge(rows), MeasureSettings(), {})


def assert_all_give(expected, scale, readings):
    sheet = notebook(scale, readings)
    found = {row.station_id.code: row.station_magnitude for row in sheet.rows}
    assert found | {"event": sheet.means[scale.magnitude_type].magnitude} == pytest.approx(expected, abs=1e-4)

    time = np.datetime64("2024-01-01")
    noted = [NotedEvent(name="1", sheet=sheet, time=time, latitude=0, longitude=0, depth_km=DEPTH_KM)]
    bulletin = "bulletin.xml", to_quakeml(notebook_readings(noted, "notebook"))
    for file in (bulletin, ("notebook.csv", to_csv(notebook_frame(noted)).encode())):
        assert answer(file) == pytest.approx(expected, abs=1e-3)
        assert answer(file, scale) == pytest.approx(expected, abs=1e-3)

    output = "measure.csv", to_csv(measured(scale, readings).as_columns()).encode()
    assert answer(output, scale) == pytest.approx(expected, abs=1e-4)
    as_printed, (event,) = answer(output), measured(scale, readings).event_magnitudes
    assert (event.magnitude, event.stations) == pytest.approx((as_printed["event"], len(expected) - 1), abs=1e-4)
    # The one intended difference: finished magnitudes of several sensors count by their median, for Ms too.
    if scale.family != "Ms" or all(one.sensor == "00" for one in readings):
        assert as_printed == pytest.approx(expected, abs=1e-4)


@settings(max_examples=40, deadline=None)
@given(events())
def test_every_way_in_gives_the_tables_magnitudes(event):
    assert_all_give(answer(table(*event), event[0].id), *event)


def test_iaspei_ml_by_hand():
    """ML = lg A + 1.11 lg R + 0.00189 R − 2.09 on each horizontal. The median of two is their mean."""
    amplitudes = [("AAA", "N", 1000), ("AAA", "E", 400), ("BBB", "N", 300), ("BBB", "E", 900)]
    readings = [Reading(code, "00", component, nm, 0.5, 100) for code, component, nm in amplitudes]
    scale, expected = get_scale("ml-iaspei"), {"AAA": 3.12337, "BBB": 3.03802, "event": 3.08069}  # R = 100.499 km.
    assert answer(table(scale, readings), scale) == pytest.approx(expected, abs=1e-4)
    assert_all_give(expected, scale, readings)


def test_ms_20_by_hand():
    """Ms = lg(A/T) + 1.66 lg Δ + 0.3, which at 100° and 20 s is 5.62 for 2,000 nm and 6.62 for 20,000."""
    scale = get_scale("ms-20")
    readings = [Reading("AAA", sensor, "Z", nm, 20, 11119) for sensor, nm in (("00", 2000), ("10", 20000))]
    assert_all_give({"AAA": 6.62, "event": 6.62}, scale, readings)
    assert measured(scale, readings).event_magnitudes[0].magnitude == pytest.approx(6.12)


@pytest.mark.parametrize(("fewest", "marked"), [(2, [2, 3, 4]), (3, [2]), (4, [])])
def test_an_outlier_is_far_from_the_median_or_from_the_only_other_station(fewest, marked):
    event, magnitudes = np.array([0, 0, 0, 1, 1, 2]), np.array([2.1, 3.1, 4.2, 3.0, 4.5, 9.0])
    is_outlier, _ = find_outliers(event, magnitudes, limit=1, fewest_stations=fewest)
    assert np.flatnonzero(is_outlier).tolist() == marked


@pytest.fixture(scope="module")
def readings():
    amplitudes = [Reading(code, "00", side, 100, 0.5, 100) for code in ("AAA", "BBB") for side in "NE"]
    return read(table(get_scale("ml-iaspei"), amplitudes)).readings


@pytest.fixture(scope="module")
def archive():
    return read_archive(*example_files())


@pytest.mark.parametrize(
    ("call", "field", "hint"),
    [
        (
            lambda readings: station_magnitudes(readings, "ml-iaspei", combination="vector_sum"),
            "combination",
            "vector-sum",
        ),
        (lambda readings: station_magnitudes(readings, "iaspei"), "scale", "ml-iaspei"),
        (lambda readings: station_magnitudes(readings, magnitude_type="local"), "magnitude_type", "ML"),
        (lambda readings: station_magnitudes("day.csv"), "readings", "Readings"),
        (lambda readings: deviations(readings), "magnitudes", "StationMagnitudes"),
        (lambda readings: deviations(station_magnitudes(readings, "ml-iaspei"), {}), "settings", "Settings"),
        (lambda readings: work_out("A 1 100", Settings()), "settings", "SheetSettings"),
        (lambda readings: work_out(b"A 1 100"), "text", "string"),
    ],
)
def test_an_option_that_is_not_understood_is_refused(readings, call, field, hint):
    with pytest.raises(InputError, match=hint) as raised:
        call(readings)
    assert raised.value.field == field


def test_measurements_refuse_what_is_no_archive_key_or_edit(archive):
    result = measure(archive)
    key = result.rows[0].key
    for field, given_ in {
        "archive": ("records", key, Edit()),
        "key": (archive, 0, Edit()),
        "edit": (archive, key, {}),
    }.items():
        with pytest.raises(InputError) as raised:
            result.edited(*given_)
        assert raised.value.field == field


def test_results_survive_pickling(readings, archive):
    magnitudes, measurements = station_magnitudes(readings, "ml-china-r13"), measure(archive)
    key = measurements.rows[0].key
    measurements.view(archive, key)  # It keeps the sensors that it looked up.
    sheet = work_out("A N 1 100\nA E 2 100\nB 1000 100\nC x 100\nD mb 1 1 50deg", SheetSettings(depth_km=10))
    for result in (magnitudes, deviations(magnitudes), deviations(magnitudes).events, sheet, measurements):
        assert to_csv(pickle.loads(pickle.dumps(result)).as_columns()) == to_csv(result.as_columns())
    copy = pickle.loads(pickle.dumps(measurements)).edited(archive, key, Edit(used=False))
    assert copy.event_magnitudes == measurements.edited(archive, key, Edit(used=False)).event_magnitudes
