import io
import json
import math
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import obspy
import pytest
from obspy.geodetics import gps2dist_azimuth

from quakemag import InputError
from quakemag.calibration import Corrections, calibrate
from quakemag.exports.seiscomp import to_seiscomp
from quakemag.network import Settings, deviations, station_magnitudes
from quakemag.readings import Component, SetAside
from quakemag.scales import SCALES, get_scale
from quakemag.steps import finish
from quakemag.waveforms import (
    ChannelId,
    Edit,
    Flag,
    MeasureSettings,
    Origin,
    OriginMissed,
    Sensitivity,
    measure,
    measure_steps,
    parse_origin,
    read_archive,
)
from quakemag.waveforms.distances import ellipsoid_km
from quakemag.waveforms.edits import from_plain, to_plain
from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE, example_files
from quakemag.waveforms.jobs import run_jobs
from quakemag.waveforms.origins import Pick
from quakemag.waveforms.processing.cut import indices
from quakemag.waveforms.processing.orientation import orient
from quakemag.waveforms.processing.peaks import Swings
from quakemag.waveforms.processing.windows import choose_scales, instrument_of, periods_of, rule_of, window_of
from quakemag.waveforms.responses import Channel
from quakemag.waveforms.synthetic import SimulatedStation, to_stationxml
from quakemag.waveforms.travel_times import Place, find_path
from tests.waveforms.tampered import ORIGIN, STATION, TIMES_S, counts, files, network, north_and_east, opened, record


def summary(result):
    return [(row.key, round(row.magnitude, 9), row.flags, row.used) for row in result.rows]


def test_the_example_gives_its_true_magnitude_and_obspy_agrees():
    given = dict(example_files())
    result = measure(*given.items())
    assert result.event_magnitudes[0].magnitude == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.005)
    assert {row.id.station for row in result.rows if row.flags} == {"SIM1"}
    stream = obspy.read(io.BytesIO(given["simulated.mseed"])).select(station="SIM3", channel="HHN")
    stream.remove_response(obspy.read_inventory(io.BytesIO(given["simulated-stations.xml"])), output="VEL")
    stream.simulate(
        paz_simulate={"poles": [-5.49779 + 5.60886j, -5.49779 - 5.60886j], "zeros": [0j], "gain": 1, "sensitivity": 1}
    )
    swing = next(row.swing for row in result.rows if str(row.id) == "XX.SIM3.00.HHN")
    theirs = [stream[0].data[round((time_s + 20) * 100)] * 1e9 for time_s in (swing.first_s, swing.second_s)]
    assert [swing.first, swing.second] == pytest.approx(theirs, rel=0.02)
    assert len(obspy.read_events(io.BytesIO(given["simulated-event.xml"]))) == 1


def test_a_swing_is_half_of_peak_to_trough_across_one_zero():
    # The dip between the first two humps does not cross zero, so they are one half cycle.
    samples = np.interp(np.arange(0, 10, 0.01), range(11), [-1, 0.1, 3, 1, 5, 0.1, -2, -0.1, 1, -0.1, -1])
    swing = Swings.of(samples, 100, 100).largest()
    assert (swing.amplitude, swing.period_s, swing.time_s) == pytest.approx((3.5, 4, 105.05), abs=0.02)


@pytest.mark.parametrize("scale", SCALES.values(), ids=SCALES)
def test_every_scale_reads_a_sine_of_known_size(scale):
    """A wave of 1 µm on each component. The trace of a local scale's instrument is smaller by its gain."""
    period_s = {"ML": 0.5, "Ms": 20}.get(scale.family, 1)
    degrees = 155 if scale.id == "ms-chen-3" else {"ML": 1, "mb_Lg": 5}.get(scale.family, 25)
    station = SimulatedStation("ONE", 0, degrees, rate_hz=2 if scale.family == "Ms" else 20, period_s=120)
    origin = Origin(ORIGIN.time_s, 0, 0, 10)
    path = find_path(origin, Place(0, degrees))
    start_s, end_s = window_of(rule_of(scale), path)
    times_s = np.arange(path.p_s - 400, end_s + 400, 1 / station.rate_hz)
    edge = np.clip(np.minimum(times_s - start_s, end_s - times_s) / (end_s - start_s) * 2.5, 0, 1)
    velocity = 1e-6 * math.tau / period_s * np.cos(math.tau * times_s / period_s) * np.sin(edge * math.pi / 2) ** 2
    records = [(letter, station.record(letter, origin.time_s + times_s[0], velocity)) for letter in "ZNE"]
    settings = MeasureSettings(scales=[scale.id], origins=[origin])
    rows = measure(*records, ("s.xml", to_stationxml([station])), settings=settings).rows

    gain = {"wood-anderson": 0.93784, "dd-1": 1.0751}[instrument_of(scale)] if scale.family == "ML" else 1
    per_micron = {"um": 1, "nm": 1000, "wa-mm": 2.08, "um/s": math.tau / period_s, "nm/s": 1000 * math.tau / period_s}
    if scale.id in ("ml-kim", "ml-kim-vertical", "ml-stange"):  # A damping of 0.8, and a gain of 2800.
        gain, per_micron["wa-mm"] = 0.85394, 2.8
    amplitude = gain * per_micron[scale.amplitude_unit]
    assert rows
    assert [row.flags for row in rows] == [()] * len(rows)
    assert [row.amplitude for row in rows] == pytest.approx([amplitude] * len(rows), rel=0.02)
    assert not periods_of(scale).excludes(rows[0].period_s)
    combined = amplitude * (math.sqrt(2) if scale.components == "vector-sum" else 1)
    distance = degrees if scale.distance_unit == "deg" else degrees * 111.319
    by_hand = scale.magnitude(combined, period_s=period_s, distance=distance, depth_km=10)
    assert [row.magnitude for row in rows] == pytest.approx([by_hand] * len(rows), abs=0.01)


@pytest.mark.parametrize(
    ("degrees", "depth_km", "province", "ids"),
    [
        (3, 150, "", "ml-iaspei"),
        (3, 10, "Yunnan", "ml-china-r13"),
        (12, 10, "", "ms-bb"),
        (12, 500, "", "mb-gb17740 mb-bb-gb17740"),
        (50, 10, "", "mb-iaspei mb-bb-iaspei ms-20 ms-bb"),
        (50, 200, "", "mb-iaspei mb-bb-iaspei"),
        (50, 10, "Yunnan", "mb-gb17740 mb-bb-gb17740 ms-gb17740 ms-bb-gb17740"),
        (120, 10, "", "ms-20 ms-bb"),
        (120, 300, "", ""),
    ],
)
def test_scales_are_chosen_by_distance_and_depth(degrees, depth_km, province, ids):
    path = find_path(Origin(0, 0, 0, depth_km), Place(0, degrees))
    assert [scale.id for scale in choose_scales(path, province)] == ids.split()


def test_distances_are_obspys():
    for places in np.random.default_rng(0).uniform([-80, -60, -80, -60], [80, 60, 80, 60], (50, 4)):
        assert ellipsoid_km(*places) == pytest.approx(gps2dist_azimuth(*places)[0] / 1000, abs=0.05)
    assert ellipsoid_km(10, 179.9, 10, -179.9) == pytest.approx(21.93, abs=0.01)
    assert ellipsoid_km(10, 20, 10, 20) == 0


def test_travel_times_are_near_those_of_taup():
    from obspy.taup import TauPyModel

    model = TauPyModel("iasp91")
    for depth_km, degrees in [
        (0, 0.3),
        (30, 0.05),
        (10, 4),
        (140, 0.6),
        (140, 4),
        (20, 13),
        (200, 47),
        (600, 83),
        (10, 120),
    ]:
        path = find_path(Origin(0, 0, 0, depth_km), Place(0, degrees))
        for ours_s, phases, within_s in ((path.p_s, ["p", "P", "Pdiff"], 2), (path.s_s, ["s", "S", "Sdiff"], 5)):
            theirs_s = model.get_travel_times(depth_km, degrees, phases)[0].time
            assert ours_s == pytest.approx(theirs_s, abs=within_s if degrees <= 100 else 8)


def test_picks_are_preferred_and_the_crust_is_a_setting():
    picks = [Pick("XX", "A", "Pg", 37), Pick("", "A", "Sg", 64), Pick("XX", "A", "PP", 30), Pick("YY", "A", "P", 31)]
    origin, place = Origin(0, 0, 0, 10, picks=picks), Place(0, 2)
    picked, predicted = find_path(origin, place, ("XX", "A")), find_path(origin, place)
    assert (picked.p_s, picked.s_s, picked.picked, picked.first_s) == (37, 64, "PS", predicted.p_s)
    assert predicted.p_s == pytest.approx(222.64 / 8 + 60 * math.sqrt(1 / 36 - 1 / 64), abs=0.01)
    assert find_path(origin, place, crust_km=60).p_s == pytest.approx(math.hypot(222.64, 10) / 6, abs=0.01)


@pytest.mark.parametrize(
    ("channels", "sides"),
    [
        ({"BH1": (100, 0), "BH2": (190, 0), "BHZ": (0, -90)}, "ENZ"),
        ({"BH1": (math.nan, math.nan), "BH2": (math.nan, math.nan)}, "NE"),
        ({"BH1": (0, -90), "BH2": (0, 0), "BH3": (90, 0)}, "ZNE"),
        (dict.fromkeys(("BH1", "BH2", "BH3"), (math.nan, math.nan)), "---"),
        ({"BHZ": (0, 0), "BHN": (0, 90), "BHE": (90, 90)}, "ZNE"),
        ({"BHN": (0, 0), "BHE": (90, 0), "BHR": (30, 0), "BHT": (120, 0)}, "NE--"),
        ({"HHU": (90, -35), "HHV": (330, -35), "HHW": (210, -35)}, "---"),
        (dict.fromkeys(("EW", "NS", "UD"), (math.nan, math.nan)), "ENZ"),
        ({"BHE": (90, 0)}, "E"),
    ],
)
def test_components_go_by_orientation(channels, sides):
    given = [Channel(ChannelId("", "A", "", code), azimuth_deg=az, dip_deg=dip) for code, (az, dip) in channels.items()]
    letters = {Component.NORTH: "N", Component.EAST: "E", Component.VERTICAL: "Z", None: "-"}
    assert "".join(letters[orient(given).get(channel.id)] for channel in given) == sides


@pytest.mark.parametrize(
    "time",
    [
        "2023-05-22T17:14:19.9",
        "2023-05-22 17:14:19.900Z",
        "2023-05-23T01:14:19.9+08:00",
        "2023/5/22 12:14:19.9 -0500",
        "20230522T171419.9",
        "２０２３年5月23日 1：14：19.9+08",
    ],
)
def test_a_typed_time_is_utc_unless_it_says_otherwise(time):
    origin = parse_origin(f"{time}, −31.5，103.4,10")
    assert (origin.name, origin.latitude) == ("2023-05-22T17:14:19.900Z", -31.5)


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("2023-02-30T00:00:00,1,2,3", "time"),
        ("2023-02-03,1,2,3", "time"),
        ("2023-02-03T00:00,103,31,3", "latitude"),
        ("2023-02-03T00:00,1,2,10000", "depth"),
        ("2023-02-03T00:00,1,2", None),
    ],
)
def test_a_bad_origin_names_its_field(text, field):
    with pytest.raises(InputError) as error:
        parse_origin(text)
    assert error.value.field == field


def test_what_is_missing_is_said():
    records, stations, events = files()
    with pytest.raises(InputError, match="No seismograms"):
        measure(stations, events)
    with pytest.raises(InputError, match=r"no origin.*2023-11-14T22:13:00") as error:
        measure(records, stations)
    assert error.value.field == "origin"
    with pytest.raises(InputError, match="No record holds") as error:
        measure(records, stations, settings=MeasureSettings(origins=[replace(ORIGIN, time_s=ORIGIN.time_s - 600)]))
    assert not isinstance(error.value, OriginMissed)
    with pytest.raises(InputError, match="both give ML"):
        MeasureSettings(scales=["ml-iaspei", "ml-richter"])


def test_eight_hours_are_offered_where_the_origin_finds_only_noise():
    noise = np.random.default_rng(0).normal(0, 100, len(TIMES_S))
    later = [(letter, record(noise, STATION.id(letter), later_s=8 * 3600)) for letter in "NE"]
    typed = MeasureSettings(origins=[replace(ORIGIN, time_s=ORIGIN.time_s + 8 * 3600)])
    result = measure(*files(), *later, settings=typed)
    assert (result.offered_shift_h, result.event_magnitudes[0].stations) == (-8, 0)
    shifted = measure(*files(), *later, settings=replace(typed, shift_h=-8))
    assert shifted.offered_shift_h is None
    assert shifted.event_magnitudes[0].magnitude == pytest.approx(3, abs=0.01)


def test_a_typed_sensitivity_stands_in_for_a_response():
    given = [files()[0], files()[2], ("stations.csv", b"station,latitude,longitude\nONE,25.5,100\n")]
    assert measure(*given).rows == []
    for row in north_and_east(given, sensitivities=[Sensitivity.parse("1,nm/s")]):
        assert (row.approximate, row.used, row.magnitude) == (True, True, pytest.approx(3, abs=0.01))


def test_events_are_matched_to_their_records_by_time():
    given = network(events=3, stations=2)
    result = measure(*(file for file in given if not file[0].startswith(("1.", "2.S0"))))
    assert [(result.origins[each.event].name[-2:], each.stations) for each in result.event_magnitudes] == [
        ("e0", 2),
        ("e2", 1),
    ]
    assert [str(note) for note in result.notes] == ["Events with no records: 1 of 3."]
    assert result.skipped == []


@pytest.mark.parametrize("id", ["ml-iaspei", "ml-china-r13", "ml-richter", "ml-di-bona"])
def test_the_readings_give_the_same_magnitudes_as_reported_and_as_computed(id):
    result = measure(*example_files(), settings=MeasureSettings(scales=[id]))
    for scale in (None, get_scale(id)):
        found = deviations(station_magnitudes(result.readings, scale), Settings())
        assert found.events.magnitude.tolist() == pytest.approx([result.event_magnitudes[0].magnitude])
        assert len(found.stations.station) == 5


def test_a_gain_that_is_off_comes_out_as_the_stations_correction():
    given = network(events=3, stations=4)
    sites = [SimulatedStation(f"S{number}", 25.3 + 0.1 * number, 100) for number in range(4)]
    given[-2] = "s.xml", to_stationxml([replace(sites[0], counts_per_m_s=1e9 / 10**0.4), *sites[1:]])
    magnitudes = station_magnitudes(measure(*given).readings)
    calibration = calibrate(deviations(magnitudes, Settings(min_samples=3)))
    assert calibration.correction == pytest.approx([-0.3, 0.1, 0.1, 0.1], abs=0.005)
    assert [each.station for each in Corrections.of(calibration).stations] == [f"XX.S{n}" for n in range(4)]
    assert to_seiscomp(Corrections.of(calibration)).files


def test_a_moved_window_or_another_swing_changes_only_that_reading():
    archive, result = opened(network(stations=2))
    key, asked = result.rows[0].key, []
    object.__setattr__(archive, "traces", lambda id, *span, read=archive.traces: asked.append(id) or read(id, *span))
    moved = result.edited(archive, key, Edit(window_s=(30, 60)))
    assert asked == [result.rows[0].id]
    assert moved.row(key).magnitude < 2.5
    assert 30 <= moved.row(key).time_s <= 60
    assert [row.amplitude for row in moved.rows[1:]] == [row.amplitude for row in result.rows[1:]]

    beside = result.edited(archive, key, Edit(swing_s=result.view(archive, key).swing_beside(1)))
    assert beside.row(key).swing.first_s == pytest.approx(result.row(key).swing.second_s)
    assert result.view(archive, key).swing_beside(10_000) is None

    tapped_s = result.view(archive, key).swing_near(14)
    tapped = result.edited(archive, key, Edit(swing_s=tapped_s))
    assert tapped.row(key).time_s == pytest.approx(14, abs=0.3)
    assert tapped.event_magnitudes[0].magnitude < result.event_magnitudes[0].magnitude
    assert summary(tapped.edited(archive, key, Edit())) == summary(result)
    with pytest.raises(InputError, match="no record in that window"):
        result.edited(archive, key, Edit(window_s=(500, 600)))


def test_a_small_swing_that_was_chosen_neither_makes_nor_mends_a_dead_channel():
    for north, flags in ((counts("N"), ()), (counts("N") / 30, (Flag.DEAD,))):
        archive, result = opened(files(north=north))
        for row in result.rows:
            assert [each.flags for each in result.edited(archive, row.key, Edit((33, 60))).rows] == [(), flags]


def test_ticks_overrule_flags_and_edits_survive_saving():
    archive, result = opened(files(spans=[(-20, 24)]))
    east, north = (row.key for row in result.rows)
    edited = result.edited(archive, north, Edit(used=True)).edited(archive, east, Edit((12, 20), used=False))
    assert edited.row(north).flags == (Flag.RECORD_ENDS,)
    assert edited.readings.set_aside.tolist() == [SetAside.BY_USER, SetAside.NO]
    assert edited.event_magnitudes[0].magnitude == edited.row(north).magnitude
    saved = json.dumps(to_plain(edited.edits))
    assert summary(measure(archive, edits=from_plain(json.loads(saved)))) == summary(edited)
    for broken in ([], {north: {"window_s": [3]}}, {north: {"window_s": [3, 1]}}, {north: {"swing_s": "x"}}):
        with pytest.raises(InputError):
            from_plain(broken)


def test_a_saved_window_that_misses_the_record_does_not_lose_the_reading():
    archive, result = opened(files())
    again = measure(archive, edits={result.rows[0].key: Edit(window_s=(500, 600))})
    assert summary(again) == summary(result)


def test_a_pair_shares_its_tick():
    archive = read_archive(*files(spans=[(-20, 24)]))
    result = measure(archive, settings=MeasureSettings(scales=["ml-china-r13"]))
    assert [row.used for row in result.edited(archive, result.rows[0].key, Edit(used=True)).rows] == [True, True]


def test_the_surface_wave_pair_keeps_to_an_eighth_of_the_period():
    """East leads north by a quarter of a period in a large train, and keeps step with it in a later, smaller one."""
    station, times_s = SimulatedStation("ONE", 0, 40, rate_hz=2, period_s=120), np.arange(0, 2400, 0.5)

    def train(middle_s, microns, lead):
        wave = np.cos(math.tau * (times_s / 20 + lead)) * np.exp(-(((times_s - middle_s) / 90) ** 2))
        return microns * 1e-6 * math.tau / 20 * wave

    north, east = train(1200, 30, 0) + train(1600, 8, 0), train(1200, 30, 0.25) + train(1600, 6, 0)
    records = [
        (letter, station.record(letter, ORIGIN.time_s, motion))
        for letter, motion in zip("NE", (north, east), strict=True)
    ]
    archive = read_archive(*records, ("s.xml", to_stationxml([station])))
    result = measure(
        archive, settings=MeasureSettings(scales=["ms-gb17740"], origins=[Origin(ORIGIN.time_s, 0, 0, 10)])
    )
    by_hand = math.log10(10 / 20) + 1.66 * math.log10(40) + 3.5
    assert [(row.flags, row.magnitude) for row in result.rows] == [((), pytest.approx(by_hand, abs=0.01))] * 2
    tapped = result.edited(archive, result.rows[0].key, Edit(swing_s=1200))
    assert [row.flags for row in tapped.rows] == [(Flag.UNPAIRED,)] * 2
    assert [row.time_s for row in tapped.rows] == pytest.approx([1200, 1200], abs=11)


def test_progress_rises_to_one():
    shares = list(measure_steps(read_archive(*network(events=2, stations=3))))
    assert shares == pytest.approx([step / 6 for step in range(1, 7)])


def test_little_work_is_in_flight():
    made = []
    with ThreadPoolExecutor(2) as pool:
        results = run_jobs(abs, (made.append(number) or -number for number in range(100)), pool, in_flight=5)
        assert all(result == done and len(made) <= done + 5 for done, result in enumerate(results))


def test_memory_keeps_readings_and_not_samples(tmp_path):
    def peak(events):
        (folder := tmp_path / str(events)).mkdir()
        for name, content in network(events=events, stations=2):
            (folder / name).write_bytes(content)
        archive = read_archive(folder)
        tracemalloc.start()
        finish(measure_steps(archive))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(1)
    a_record = counts("N").size * 4
    assert (peak(22) - peak(2)) / (20 * 4) < a_record / 10


@pytest.mark.filterwarnings("ignore")
def test_a_dask_cluster_gives_the_same_result():
    from distributed import Client

    given = network(events=3, stations=3)
    name, content = given[0]
    archive = read_archive((name, content[:5000]), *given[1:])
    with Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None) as client:
        result = measure(archive, executor=client.get_executor(pure=False))
    assert summary(result) == summary(measure(archive))
    assert len(result.rows) == 17
    assert name in str(result.problems[0])
    assert {id(row.scale) for row in result.rows} == {id(get_scale("ml-iaspei"))}


def test_swings_around_a_window_are_those_of_the_whole_trace():
    samples = np.random.default_rng(3).normal(size=400).astype(np.float32)
    samples[::7] = 0
    whole = Swings.of(samples, 5, 10)
    for start_s in np.arange(3, 47, 0.35).tolist():
        window_s = start_s, start_s + 1.5
        near = Swings.of(samples, 5, 10, indices(5, 10, window_s))
        assert len(near) < 20
        assert list(near.within(*window_s)) == list(whole.within(*window_s))
