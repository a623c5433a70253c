import io
import math

import numpy as np
import obspy
import pytest
from obspy.io.quakeml.core import _validate

from quakemag.exports.quakeml import measurements_to_quakeml, to_quakeml
from quakemag.network import station_magnitudes
from quakemag.readers import read
from quakemag.readings import Component, Events, Motion, Readings, Stations
from quakemag.scales import get_scale
from quakemag.waveforms import MeasureSettings, measure
from quakemag.waveforms.examples import example_files
from tests.waveforms.tampered import files


def by_obspy(content):
    assert _validate(io.BytesIO(content), verbose=True)
    return obspy.read_events(io.BytesIO(content))


def magnitudes(readings, scale=None):
    found = station_magnitudes(readings, scale)
    rows, values = found.rows, found.computed if scale else found.reported
    return {
        (
            rows.event[at],
            rows.stations.name[rows.station[at]],
            rows.types[rows.type[at]],
            bool(rows.set_aside[at]),
        ): value
        for at, value in enumerate(values)
        if not math.isnan(value)
    }


@pytest.mark.parametrize("id", ["ml-iaspei", "ml-china-r13", "ml-richter", "mlv-seiscomp"])
def test_measurements_read_back_in_obspy_and_here(id):
    result = measure(*example_files(), settings=MeasureSettings(scales=[id]))
    content = measurements_to_quakeml(result)
    (event,) = by_obspy(content)
    magnitude, origin = event.preferred_magnitude(), event.preferred_origin()
    assert (origin.time.timestamp, origin.depth) == (result.origins[0].time_s, 11_000)
    assert magnitude.mag == pytest.approx(result.event_magnitudes[0].magnitude)
    for row, share in zip(result.rows, magnitude.station_magnitude_contributions, strict=True):
        station = share.station_magnitude_id.get_referred_object()
        amplitude = station.amplitude_id.get_referred_object()
        assert (amplitude.waveform_id.get_seed_string(), bool(share.weight)) == (str(row.id), row.used)
        assert station.mag == pytest.approx(row.magnitude)
        assert amplitude.generic_amplitude == pytest.approx(
            row.swing.amplitude * (2e-9 if id == "mlv-seiscomp" else 1e-9)
        )
        assert amplitude.pick_id.get_referred_object().time - origin.time == pytest.approx(row.time_s, abs=0.001)
        window = amplitude.time_window
        assert window.reference - window.begin - origin.time == pytest.approx(row.window_s[0], abs=0.002)
    back = read(("back.xml", content)).readings
    for scale in (None, get_scale(id)):
        assert magnitudes(back, scale) == pytest.approx(magnitudes(result.readings, scale), abs=1e-6)


def test_a_dead_channel_leaves_a_valid_file():
    (event,) = by_obspy(measurements_to_quakeml(measure(*files(north=np.zeros(12_000)))))
    assert len(event.station_magnitudes) == 1


def test_distant_readings_read_back(real_file):
    for province in ("", "Yunnan"):
        result = measure(real_file("waveforms/tohoku_2011"), settings=MeasureSettings(province=province))
        content = measurements_to_quakeml(result)
        assert {each.magnitude_type for each in by_obspy(content)[0].magnitudes} == set(result.types)
        back = read(("back.xml", content)).readings
        assert magnitudes(back) == pytest.approx(magnitudes(result.readings), abs=1e-6)
        assert back.amplitude == pytest.approx(result.readings.amplitude)


def test_any_readings_are_valid_however_little_they_know():
    events = Events.of(
        3,
        id=["丽江 <1>", "丽江 <1>", ""],
        time=["2024-03-01T14:30", "2024-03-01T15:00", "NaT"],
        latitude=[25, math.nan, math.nan],
        longitude=[100, math.nan, math.nan],
        region=["云南 & \x01", "", ""],
    )
    readings = Readings.of(
        6,
        events=events,
        stations=Stations.of(2, code=["KMI", 'A"B']),
        types=["Ms", "Md"],
        files=[""],
        event=[0, 0, 0, 1, 1, 2],
        station=[0, 0, 1, 0, 1, 0],
        type=[0, 0, 0, 0, 1, 0],
        reported=[5.5, 5.5, math.nan, 4, 2.5, 3],
        amplitude=[2e4, 1e4, 5e3, math.nan, math.nan, 7],
        motion=[Motion.DISPLACEMENT] * 5 + [Motion.UNKNOWN],
        component=[Component.NORTH, Component.EAST, 0, 0, 0, 0],
        period_s=12,
        distance_km=900,
        duration_s=[math.nan] * 4 + [40, math.nan],
    )
    content = to_quakeml(readings, utc_offset_h=8)
    found = by_obspy(content)
    assert found[0].origins[0].time == obspy.UTCDateTime("2024-03-01T06:30")
    assert [[each.mag for each in event.magnitudes] for event in found] == [[5.5], [4, 2.5], [3]]
    back = read(("back.xml", content)).readings
    assert magnitudes(back) == magnitudes(readings)
    assert list(magnitudes(back, get_scale("ms-gb17740")).values()) == pytest.approx(
        [math.log10(amplitude / 12) + 1.66 * math.log10(900 / 111.19) + 3.5 for amplitude in (math.hypot(20, 10), 5)]
    )
    assert [each.generic_amplitude for each in found[0].amplitudes] == pytest.approx([2e-5, 1e-5, 5e-6])
