"""Each fault is made in the north component of a sound simulated record. The east one must not suffer for it."""

import io
import math
from dataclasses import replace

import hypothesis
import numpy as np
import obspy
import pytest
from hypothesis import strategies as st

from quakemag.readings import SetAside
from quakemag.waveforms import ChannelId, Flag, MeasureSettings, Origin, Sensitivity, Trace, measure
from quakemag.waveforms.processing.cut import Cut
from quakemag.waveforms.quality.checks import check_counts
from quakemag.waveforms.synthetic import SimulatedStation, to_stationxml
from tests.waveforms.tampered import ORIGIN, STATION, TIMES_S, counts, files, network, north_and_east, record

SOUND = counts("N")
PEAK = np.abs(SOUND).max()
NOISE = np.random.default_rng(0).normal(size=len(SOUND))


def at(start_s, end_s=math.inf):
    return (start_s <= TIMES_S) & (end_s > TIMES_S)


@pytest.mark.parametrize(
    ("made", "flag"),
    [
        ({"north": np.clip(SOUND, -0.6 * PEAK, 0.6 * PEAK)}, Flag.CLIPPED),
        ({"north": np.minimum(SOUND, 0.5 * SOUND.max())}, Flag.CLIPPED),
        ({"north": np.clip(SOUND, -0.4 * PEAK, 0.4 * PEAK) + 20 * NOISE}, Flag.CLIPPED),
        ({"north": 0.25 * PEAK * np.tanh(SOUND / (0.25 * PEAK))}, Flag.CLIPPED),
        ({"north": SOUND + 0.99 * 2**23 - PEAK}, Flag.CLIPPED),
        ({"north": np.full_like(SOUND, 1234)}, Flag.DEAD),
        ({"north": np.zeros_like(SOUND)}, Flag.DEAD),
        ({"north": SOUND / 60}, Flag.DEAD),
        ({"north": 30 * NOISE}, Flag.DEAD),
        ({"spans": [(-20, 30), (30.2, 100)]}, Flag.GAP),
        ({"spans": [(-20, 14), (20, 100)]}, Flag.GAP),
        ({"north": np.where(at(17, 19), 0, SOUND)}, Flag.GAP),
        ({"north": np.where(at(17, 19), 0, SOUND + 5 * PEAK)}, Flag.GAP),
        ({"north": SOUND * at(-20, 25)}, Flag.GAP),
        ({"north": (SOUND + 9 * PEAK) * at(14)}, Flag.GAP),
        ({"spans": [(-20, 24)]}, Flag.RECORD_ENDS),
        ({"north": SOUND + np.roll(SOUND * at(15), 1200), "spans": [(-20, 30)]}, Flag.RECORD_ENDS),
        ({"spans": [(15, 100)]}, Flag.RECORD_STARTS),
        ({"north": SOUND + 0.6 * PEAK * NOISE}, Flag.LOW_SNR),
        ({"north": SOUND + 300 * PEAK * at(30, 30.005) / 10}, Flag.SPIKE),
        ({"north": SOUND + 6 * PEAK * at(33)}, Flag.SPIKE),
        ({"north": SOUND + 60 * PEAK * at(16.5, 16.505)}, Flag.SPIKE),
        ({"north": SOUND + 60 * PEAK * at(16.5)}, Flag.SPIKE),
        ({"north": SOUND + 8 * np.roll(SOUND * at(15), 1500)}, Flag.OTHER_EVENT),
    ],
)
def test_a_fault_is_flagged_and_set_aside(made, flag):
    north, east = north_and_east(files(**made))
    assert flag in north.flags
    assert north.set_aside is SetAside.FLAGGED
    assert all(doubt.text("zh") != doubt.text("en") for doubt in north.doubts)
    assert east.used
    assert east.magnitude == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize(
    "made",
    [
        {},
        {"north": SOUND + 40 * PEAK + TIMES_S * PEAK / 20},
        {"north": SOUND + PEAK * np.sin(TIMES_S / 20)},
        {"north": -SOUND},
        {"north": SOUND + 3 * PEAK * at(70, 70.005)},
        {"spans": [(-20, 45), (50, 100)]},
        {"spans": [(-20, 2), (4, 100)]},
        {"spans": [(9, 38)]},
        {"spans": [(25, 100), (-20, 30)]},
    ],
    ids=["as it is", "offset", "drift", "reversed", "late spike", "late gap", "early gap", "short", "overlap"],
)
def test_what_does_no_harm_raises_no_flag(made):
    north, _ = north_and_east(files(**made))
    assert north.flags == ()
    assert north.magnitude == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize("amplitude", [5, 300, 40_000, 3e6])
@pytest.mark.parametrize("frequency_hz", [0.02, 0.05, 0.3, 1, 2, 2.5, 3.3, 5, 10, 12.5, 25])
@pytest.mark.parametrize("phase", [0, 0.1 * math.pi, 1])
def test_a_steady_sine_is_not_clipped(amplitude, frequency_hz, phase):
    samples = np.rint(amplitude * np.sin(math.tau * frequency_hz * TIMES_S + phase)).astype(np.int32)
    assert check_counts(Cut(Trace(STATION.id("N"), 0, 100, samples), 0), (0, 120)) == []


@pytest.mark.parametrize("end_s", [20, 100])
@pytest.mark.parametrize("frequency_hz", [1, 2, 5, 10])
def test_a_burst_out_of_perfect_rest_is_sound(frequency_hz, end_s):
    burst = PEAK * np.sin(math.tau * frequency_hz * TIMES_S) * at(16, end_s)
    assert north_and_east(files(north=burst))[0].flags == ()


def test_band_limited_noise_is_not_clipped():
    random, flagged = np.random.default_rng(1), 0
    for _ in range(400):
        spectrum = np.fft.rfft(random.normal(size=3000))
        spectrum[round(10 ** random.uniform(1, 3.1)) :] = 0
        samples = np.fft.irfft(spectrum)
        samples = np.rint(samples / samples.std() * 10 ** random.uniform(1, 6)).astype(np.int32)
        flagged += bool(check_counts(Cut(Trace(STATION.id("N"), 0, 100, samples), 0), (0, 30)))
    assert flagged == 0


def test_two_records_that_disagree_are_flagged():
    assert north_and_east([*files(), ("again", record(2 * SOUND, STATION.id("N")))])[0].flags == (Flag.OVERLAP,)


def test_noise_alone_is_flagged_even_with_no_record_before_p():
    north, _ = north_and_east(files(north=PEAK / 3 * NOISE, spans=[(9, 100)]))
    assert Flag.LOW_SNR in north.flags


def test_a_catalogued_event_in_the_window_is_flagged_unless_it_is_much_smaller():
    def flags(magnitude):
        other = Origin(ORIGIN.time_s + 12, 25, 100, 10, "two", magnitude, "ML")
        return north_and_east(files(origins=[ORIGIN, other]))[0].flags

    assert (flags(3.2), flags(1.5)) == ((Flag.OTHER_EVENT,), ())


def test_a_record_that_ends_once_the_waves_have_faded_counts():
    north, _ = north_and_east(files(spans=[(-20, 32)]))
    assert (north.flags, north.magnitude) == ((), pytest.approx(3, abs=0.01))


@pytest.mark.parametrize(("time_s", "flags"), [(16.3, ()), (25, (Flag.SPIKE,))])
def test_a_lone_smooth_pulse_is_sound_only_if_it_comes_with_s(time_s, flags):
    pulse = np.gradient(np.exp(-(((TIMES_S - time_s) / 0.02) ** 2)))
    north, _ = north_and_east(files(north=6 * PEAK * pulse + NOISE))
    assert north.flags == flags


def test_a_pair_stands_or_falls_together():
    north, east = north_and_east(files(spans=[(-20, 24)]), scales=["ml-china-r13"])
    assert (north.flags, east.flags) == ((Flag.RECORD_ENDS,), (Flag.PARTNER,))
    assert north.magnitude == east.magnitude
    (alone,) = measure(*files(spans=[]), settings=MeasureSettings(scales=["ml-china-r13"])).rows
    assert alone.flags == (Flag.UNPAIRED,)


def test_a_station_with_a_wrong_gain_stands_out():
    sources = network()
    sites = [SimulatedStation(f"S{number}", 25.3 + 0.1 * number, 100) for number in range(5)]
    sources[-2] = "s.xml", to_stationxml([replace(sites[0], counts_per_m_s=1e6), *sites[1:]])
    result = measure(*sources)
    assert {(row.id.station, row.flags) for row in result.rows if row.flags} == {("S0", (Flag.OUTLIER,))}
    assert result.event_magnitudes[0].magnitude == pytest.approx(3, abs=0.01)


def test_a_weak_vertical_is_set_against_the_horizontals():
    def flags(share):
        records = [
            (letter, record(counts(letter) * (share if letter == "Z" else 1), STATION.id(letter))) for letter in "ZNE"
        ]
        return [row.flags for row in measure(*records, *files()[1:], settings=MeasureSettings(vertical=True)).rows]

    assert (flags(1 / 5), flags(1 / 80)) == ([()], [(Flag.DEAD,)])


def test_two_sensors_of_a_lone_station_must_agree():
    def flags(sensitivity):
        second = [(letter, record(counts(letter), STATION.id(letter)._replace(location="10"))) for letter in "NE"]
        settings = MeasureSettings(sensitivities=[Sensitivity(sensitivity, channels="*.10.*")])
        return [row.flags for row in measure(*files(), *second, settings=settings).rows]

    assert (flags(3e9), flags(3e10)) == ([()] * 4, [(Flag.OUTLIER,)] * 4)


def test_a_scale_outside_its_range_is_flagged():
    rows = measure(*files(), settings=MeasureSettings(scales=["mb-iaspei"])).rows
    assert [Flag.OUT_OF_RANGE in row.flags for row in rows] == [True]


def test_a_vertical_alone_counts_only_if_it_is_asked_for():
    sources = [("z", record(counts("Z"), STATION.id("Z"))), *files()[1:]]
    assert [row.flags for row in measure(*sources).rows] == [(Flag.COMPONENT,)]
    assert [row.flags for row in measure(*sources, settings=MeasureSettings(vertical=True)).rows] == [()]


def test_ground_motion_given_as_counts_is_flagged_until_its_unit_is_typed():
    header = {"network": "XX", "station": "ONE", "location": "00", "channel": "HHN", "sampling_rate": 100}
    trace, written = obspy.Trace(SOUND / 1e9, header | {"starttime": ORIGIN.time_s - 20}), io.BytesIO()
    trace.write(written, "MSEED")
    sources = [*files(spans=[]), ("velocity.mseed", written.getvalue())]
    assert Flag.NOT_COUNTS in north_and_east(sources)[0].flags
    north, east = north_and_east(sources, sensitivities=[Sensitivity(1, "m/s", "HHN")])
    assert (north.flags, north.approximate, east.approximate) == ((), True, False)
    assert north.magnitude == pytest.approx(3, abs=0.01)


def test_channels_that_cannot_be_measured_are_named_and_the_others_go_on():
    ids = [ChannelId("XX", *name.split(".")) for name in ("ONE.00.HDF", "ONE.10.EHN", "TWO.00.HHN")]
    result = measure(*files(), *((str(id), record(SOUND, id)) for id in ids), ("junk", b"\x00\xff" * 300))
    assert [(skipped.channel, skipped.reason.key) for skipped in result.skipped] == list(
        zip(ids, ("Association.not_seismic", "ChannelResponses.no_response", "Association.no_coordinates"), strict=True)
    )
    assert [row.used for row in result.rows] == [True, True]
    assert "junk" in str(result.problems[0])


@pytest.mark.filterwarnings("error")
@hypothesis.settings(max_examples=60)
@hypothesis.given(
    rate_hz=st.sampled_from([0.001, 0.1, 1, 19.99, 100, 1000]),
    count=st.sampled_from([1, 2, 17, 300, 6000]),
    start_s=st.floats(-30, 40),
    size=st.sampled_from([0, 1e-300, 1e-9, 1, 1e9, 1e38, 1e300]),
    odd=st.sampled_from([0, math.nan, math.inf, 1e30]),
    scale=st.sampled_from(["ml-iaspei", "ml-china-r13", "ms-gb17740", "mb-iaspei", "ms-bb", "mb-lg"]),
)
def test_no_record_however_odd_passes_as_sound_or_stops_the_run(rate_hz, count, start_s, size, odd, scale):
    samples = NOISE[:count] * size
    samples[count // 2] = odd
    header = {"network": "XX", "station": "ONE", "location": "00", "sampling_rate": rate_hz}
    header["starttime"] = ORIGIN.time_s + start_s
    stream = obspy.Stream([obspy.Trace(samples, header | {"channel": f"HH{letter}"}) for letter in "ZNE"])
    unplaced = ("other", record(SOUND, ChannelId("XX", "TWO", "", "HHZ")))
    result = measure(stream, unplaced, *files()[1:], settings=MeasureSettings(scales=[scale], min_snr=4))
    assert not any(row.used for row in result.rows)
    assert len(result.readings) == len(result.rows)
