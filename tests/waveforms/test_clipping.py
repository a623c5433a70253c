"""The check for clipping, on the simulations of ``benchmarks/clipping.py`` and on real records."""

import numpy as np
import obspy
import pytest
from scipy import signal

from benchmarks.clipping import (
    FILTERS,
    Case,
    clipped_copy,
    clipped_record,
    decimate,
    earthquake,
    good_record,
    is_flagged,
    real_earthquakes,
    short_burst,
)
from quakemag.waveforms import Flag, MeasureSettings, measure, read_archive
from quakemag.waveforms.quality.compression import compression


def flagged(samples):
    return is_flagged(Case(np.asarray(samples, dtype=float), "", "", 0))


def test_clipping_is_found_where_a_period_has_enough_samples():
    random = np.random.default_rng(11)
    cases = [clipped_record(random) for _ in range(300)]
    assert np.mean([is_flagged(case) for case in cases if case.samples_per_period > 32]) >= 0.98
    assert np.mean([is_flagged(case) for case in cases]) >= 0.93


@pytest.mark.parametrize("simulate", [good_record, short_burst])
def test_good_records_are_seldom_flagged(simulate):
    random = np.random.default_rng(12)
    assert np.mean([is_flagged(simulate(random)) for _ in range(600)]) < 0.005


@pytest.mark.parametrize("filter", FILTERS)
@pytest.mark.parametrize("kept", [0.003, 0.02, 0.15, 0.5])
@pytest.mark.parametrize("samples_per_period", [40, 400])
def test_a_wave_that_is_cut_before_the_decimation_filter(samples_per_period, kept, filter):
    motion = earthquake(np.random.default_rng(13), np.arange(24_000) / (4 * samples_per_period))
    assert flagged(np.rint(1e5 * decimate(motion.clip(-kept, kept) / kept, filter, 3)))
    assert not flagged(np.rint(1e5 * decimate(motion, filter, 3)))


@pytest.mark.parametrize(("limit", "is_clipped"), [(6.86e6, True), (np.inf, False)])
def test_noisy_plateaus_of_seconds_below_full_scale(limit, is_clipped):
    times_s = np.arange(8000) / 100
    wave = 1.2e7 * np.sin(2 * np.pi * times_s / 10) * np.exp(-(((times_s - 42) / 20) ** 2))
    assert flagged(np.rint(wave.clip(-limit, limit) + np.random.default_rng(14).normal(0, 300, 8000))) is is_clipped


@pytest.mark.parametrize("trend", [0, 1e-12])
def test_noise_of_a_count_or_two_that_was_scaled_is_not_clipped(trend):
    random = np.random.default_rng(15)
    for _ in range(20):
        samples = np.rint(random.normal(0, 0.6, 1000)) / 6e8 + trend * np.arange(1000)
        assert not flagged(samples.astype(np.float32))


def test_compression_tells_a_saturated_gaussian_process_from_a_linear_one():
    random = np.random.default_rng(16)
    waves = signal.lfilter([1], [1, -1.1, 0.8], random.normal(size=(50, 500)))
    waves /= waves.std()
    assert max(compression(wave - wave.mean()) for wave in waves) < 5
    for saturated in (np.tanh(waves), np.minimum(waves, 0.5), np.maximum(waves, -0.5)):
        assert min(compression(wave - wave.mean()) for wave in saturated) > 10


@pytest.mark.parametrize("samples_per_period", [5, 8, 12, 20])
def test_pulses_spikes_and_sines_are_not_clipped(samples_per_period):
    """A sine with a whole number of samples in its period repeats the same few levels, as a limit would."""
    random = np.random.default_rng(17)
    cycles = (np.arange(-600, 1400) + 0.3) / samples_per_period
    since, sine = np.maximum(cycles, 0), np.sin(2 * np.pi * cycles + 0.4)
    shapes = {
        "Ricker wavelet": (1 - 2 * (np.pi * cycles) ** 2) * np.exp(-((np.pi * cycles) ** 2)),
        "Brune pulse": np.gradient(since * np.exp(-2 * np.pi * since)),
        "damped sine": np.sin(2 * np.pi * since) * np.exp(-2 * since),
        "spike": random.normal(size=2000) + 20 * (np.arange(2000) == 600),
        "steady sine": sine,
        "burst of a sine": sine * ((cycles > 0) & (cycles < 20.5)),
    }
    for name, shape in shapes.items():
        for noise in (1e-4, 1e-2):
            assert not flagged(np.rint(1e5 * random.normal(shape / np.abs(shape).max(), noise))), (name, noise)
    assert flagged(np.rint(1e5 * random.normal(shapes["burst of a sine"].clip(-0.6, 0.6), 1e-4)))


def test_clipped_copies_of_real_earthquakes_are_mostly_found(real_file):
    """The tests for plateaus alone find under half, since these earthquakes have few samples in a period."""
    random = np.random.default_rng(18)
    records = real_earthquakes(real_file("waveforms/california_picks"))
    assert np.mean([is_flagged(clipped_copy(samples, random)) for samples in records]) > 0.6


def test_the_plateaus_at_samos(real_file):
    """The labels are model-labelled, from plots of all thirty channels."""
    archive = read_archive(real_file("waveforms/samos_2020_clipped"))
    rows = [row for each in (False, True) for row in measure(archive, settings=MeasureSettings(vertical=each)).rows]
    clipped = {(station, letter) for station in ("APE", "SERG", "ANKY", "SIVA") for letter in "ZNE"}
    assert len(rows) == 30
    assert {(row.id.station, row.id.channel[-1]) for row in rows if Flag.CLIPPED in row.flags} == clipped | {
        ("NPS", "E"),
        ("NPS", "Z"),
    }


def test_the_californian_records_that_are_saturated(real_file):
    """Their peaks stay at 1,400–2,050 counts for seconds, or under +150 on BSR EHE (model-labelled, from plots)."""
    traces = [trace for file in real_file("waveforms/california_picks").iterdir() for trace in obspy.read(file)]
    saturated = ["NC.BSR..EHE", "NC.BSR..EHN", "NC.BSR..EHZ", "NC.MLC..EHZ", "NC.PHP..EHZ", "NN.MGN..EHZ"]
    assert sorted(trace.id for trace in traces if flagged(trace.data)) == saturated
