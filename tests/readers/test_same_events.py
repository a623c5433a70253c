"""``read`` and ``measure`` agree on which origins are one earthquake, and on which of them counts."""

import numpy as np
import pytest

from quakemag.readers import read
from quakemag.waveforms import measure, read_archive
from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE, example_files

START = np.datetime64("2020-01-02T03:04:05.670")
ID = "smi:x/us6000abcd"


def quakeml(id=ID, later_s=0, latitude=25.0, longitude=100.0, depth_m=8000, magnitude=3.0, start=START):
    """An invented event."""
    time = start + np.timedelta64(later_s, "s")
    text = f"""<quakeml><event publicID="{id}"><origin publicID="o"><time><value>{time}</value></time>
    <latitude><value>{latitude}</value></latitude><longitude><value>{longitude}</value></longitude>
    <depth><value>{depth_m}</value></depth></origin><magnitude><mag><value>{magnitude}</value></mag></magnitude>
    <stationMagnitude><mag><value>3</value></mag><type>ML</type><waveformID stationCode="AAA"/></stationMagnitude>
    </event></quakeml>"""
    return f"{later_s}.xml", text.encode()


def both_ways(*files):
    return read(files).readings.events, read_archive(files).catalogue.events


@pytest.mark.parametrize(
    ("second", "count"),
    [
        ({"later_s": 6}, 1),
        ({"later_s": 59, "latitude": 26.0}, 1),
        ({"later_s": 61}, 2),
        ({"later_s": 6, "latitude": 27.0}, 2),
        ({"id": "other", "later_s": 4, "latitude": 25.3}, 1),
        ({"id": "other", "later_s": 6}, 2),
        ({"id": "other", "later_s": 1, "latitude": 25.6}, 2),
    ],
)
def test_the_same_events_and_the_first_files_origin(second, count):
    files = [quakeml(), quakeml(**second)]
    times = [START, START + np.timedelta64(second["later_s"], "s")]
    for order in (1, -1):
        for events in both_ways(*files[::order]):
            assert list(events.time) == times[::order][:count]


@pytest.mark.parametrize(("id", "count"), [("smi:local/quake", 1), ("7", 2)])
def test_only_an_id_that_is_meant_to_be_unique_outweighs_six_seconds(id, count):
    assert [len(events) for events in both_ways(quakeml(id), quakeml(id, 6))] == [count, count]


def test_a_later_file_fills_a_missing_depth():
    for events in both_ways(quakeml(depth_m=""), quakeml(later_s=6, latitude=25.1)):
        assert (events.latitude.tolist(), events.depth_km.tolist()) == ([25], [8])


def test_records_cannot_part_two_events_at_one_time_and_place():
    in_reports, in_records = both_ways(quakeml(), quakeml("other", 1, magnitude=4.5))
    assert (len(in_reports), len(in_records)) == (2, 1)


def test_origins_at_midnight_are_one_for_records():
    midnight = np.datetime64("2020-01-02T00:00:00")
    files = quakeml(start=midnight), quakeml("other", latitude=25.01, start=midnight)
    assert len(read_archive(files).catalogue.events) == 1


def test_a_revised_origin_leaves_one_event_with_its_magnitude():
    files = example_files()
    events = read_archive(files).catalogue.events
    revised = quakeml(events.id[0], 6, events.latitude[0], events.longitude[0], start=events.time[0])
    (alone,), (with_revision,) = (measure(read_archive(given)).event_magnitudes for given in (files, [*files, revised]))
    assert with_revision == alone
    assert with_revision.magnitude == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.2)
