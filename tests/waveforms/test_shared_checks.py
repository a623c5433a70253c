"""Disagreeing horizontals, tied peaks, the sensor's elevation, and the checks that amplitudes and spectra share."""

import io
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import obspy
import pytest

from quakemag import InputError
from quakemag.frames import to_csv
from quakemag.network import station_magnitudes
from quakemag.readers import read
from quakemag.waveforms import Edit, Flag, MeasureSettings, Origin, measure, read_archive
from quakemag.waveforms.quality.ties import TiePhrases
from quakemag.waveforms.spectra import SpectraSettings, make_spectra
from quakemag.waveforms.spectra.views import view_record
from quakemag.waveforms.synthetic import SimulatedStation, to_miniseed, to_quakeml, to_stationxml
from quakemag.waveforms.travel_times import Place, find_path
from tests.waveforms.tampered import ORIGIN, STATION, TIMES_S, counts, files, record

OTHERS = [SimulatedStation(f"S{number}", 25.3 + 0.3 * number, 100.2) for number in range(2)]
PEAK = np.abs(counts("N")).max()
NOISE = np.random.default_rng(0).normal(size=(2, len(TIMES_S)))


def sources(channels, others=()):
    """A simulated ML 3. ``channels`` has the counts of station ONE by component, and ``others`` are good stations."""
    records = [record(samples, STATION.id(letter)) for letter, samples in channels.items()]
    records += [record(counts(letter, site), site.id(letter)) for site in others for letter in "NE"]
    return [("a", b"".join(records)), ("s.xml", to_stationxml([STATION, *others])), ("e.xml", to_quakeml([ORIGIN]))]


def with_gains(others=(), **gains):
    return sources({letter: gain * counts(letter) for letter, gain in gains.items()}, others)


def flags_at_one(result):
    return {row.id.channel[-1]: row.flags for row in result.rows if row.id.station == "ONE"}


@pytest.mark.parametrize(
    ("gains", "others", "north", "east"),
    [
        ({"Z": 0.6, "N": 15, "E": 1}, [], (Flag.OUTLIER,), ()),
        ({"Z": 0.6, "N": 1, "E": 1 / 15}, [], (), (Flag.DEAD,)),
        ({"N": 15, "E": 1}, OTHERS, (Flag.OUTLIER,), ()),
        ({"N": 1, "E": 1 / 15}, OTHERS, (), (Flag.DEAD,)),
        ({"Z": 0, "N": 1, "E": 1 / 15}, OTHERS, (), (Flag.DEAD,)),
        ({"N": 15, "E": 1}, [], (Flag.OUTLIER,), (Flag.OUTLIER,)),
        ({"Z": 2.6, "N": 15, "E": 1}, [], (Flag.OUTLIER,), (Flag.OUTLIER,)),
        ({"Z": 15, "N": 15, "E": 1}, OTHERS, (Flag.OUTLIER,), (Flag.OUTLIER,)),
        ({"Z": 1, "N": 4, "E": 1}, [], (), ()),
    ],
    ids=[
        *("high by the vertical", "low by the vertical", "high by the network", "low by the network"),
        *("dead vertical", "no witness", "vertical halfway", "witnesses differ", "within the limit"),
    ],
)
def test_which_of_two_horizontals_is_wrong(gains, others, north, east):
    result = measure(*with_gains(others, **gains))
    assert flags_at_one(result) == {"N": north, "E": east}
    if bool(north) is not bool(east):
        assert result.event_magnitudes[0].magnitude == pytest.approx(3, abs=0.01)


def test_the_verdict_on_two_horizontals_survives_an_edit():
    archive = read_archive(*with_gains(Z=0.6, N=15, E=1))
    result = measure(archive)
    for row in result.rows:
        result = result.edited(archive, row.key, Edit(window_s=(22, 30)))
    assert flags_at_one(result) == {"N": (Flag.OUTLIER,), "E": ()}


def test_spectra_blame_the_same_horizontal_on_any_executor():
    with ThreadPoolExecutor(1) as executor:
        (left_out,) = make_spectra(*with_gains(OTHERS, Z=0.6, N=15, E=1), executor=executor).left_out
    assert (left_out.reason, left_out.remarks[0].text()[:4]) == (Flag.OUTLIER.label, "HHN:")


@pytest.mark.parametrize(
    ("change", "flag"),
    [
        (lambda samples, _: samples + 50 * PEAK * (TIMES_S > 16.2), Flag.SPIKE),
        (lambda samples, _: samples + 1000 * PEAK * (TIMES_S > 12), Flag.SPIKE),
        (lambda samples, _: samples.clip(-PEAK / 4, PEAK / 4), Flag.CLIPPED),
        (lambda _, noise: 30 * noise, Flag.LOW_SNR),
        (
            lambda samples, noise: np.roll(samples * (TIMES_S > 15), 1500) + PEAK / 100 * noise + samples / 9,
            Flag.OTHER_EVENT,
        ),
    ],
    ids=["step with S", "step before S", "clipped", "noise alone", "late waves"],
)
def test_a_fault_of_both_horizontals_excludes_amplitudes_and_spectra_alike(change, flag):
    given = sources({letter: change(counts(letter), noise) for letter, noise in zip("NE", NOISE, strict=True)}, OTHERS)
    assert all(flag in flags for flags in flags_at_one(measure(*given)).values())
    assert [(each.sensor.station, each.reason) for each in make_spectra(*given).left_out] == [("ONE", flag.label)]


def test_spectra_take_accepted_flags_and_renamed_channels():
    archive = read_archive(*files(north=counts("N").clip(-PEAK / 2, PEAK / 2)))
    with pytest.raises(InputError, match="cut off"):
        make_spectra(archive)
    with pytest.raises(InputError, match="cut off"):
        make_spectra(archive, settings=SpectraSettings(matching=MeasureSettings(accepted="HHE=clipped")))
    assert len(make_spectra(archive, settings=SpectraSettings(matching=MeasureSettings(accepted="clipped"))).used) == 1

    misnamed = [(letter, record(counts(letter), STATION.id(letter)._replace(station="UNO"))) for letter in "NE"]
    archive = read_archive(*misnamed, *files()[1:])
    made = make_spectra(archive, settings=SpectraSettings(matching=MeasureSettings(renames="XX.UNO.*=XX.ONE.*")))
    np.testing.assert_allclose(made.spectra.amplitude, make_spectra(*files()).spectra.amplitude)
    assert len(view_record(made, archive, made.used[0]).horizontals) == 2


def test_spectra_refuse_ground_motion_as_counts_until_its_unit_is_given():
    header = {
        "network": "XX",
        "station": "ONE",
        "location": "00",
        "sampling_rate": 100,
        "starttime": ORIGIN.time_s - 20,
    }
    written = io.BytesIO()
    stream = obspy.Stream([obspy.Trace(counts(letter) / 1e9, header | {"channel": f"HH{letter}"}) for letter in "NE"])
    stream.write(written, "MSEED")
    given = [("velocity.mseed", written.getvalue()), *files()[1:]]
    with pytest.raises(InputError, match="ground motion already"):
        make_spectra(*given)
    made = make_spectra(*given, settings=SpectraSettings(matching=MeasureSettings(sample_units="m/s")))
    np.testing.assert_allclose(made.spectra.amplitude, make_spectra(*files()).spectra.amplitude, rtol=0.03)


def test_the_jump_at_dre_and_the_dead_pred_give_no_spectra(real_file):
    folder = real_file("waveforms/friuli_2019")
    records = [file for name in ("DRE", "PRED", "CLUD") for file in (folder / "mseeds/1315").glob(f"*.{name}.*")]
    made = make_spectra(*records, folder / "stas_xml", folder / "event_qml")
    reasons = {each.sensor.station: each.reason for each in made.records}
    assert reasons == {"DRE": Flag.SPIKE.label, "PRED": Flag.LOW_SNR.label, "CLUD": None}


def ties(row):
    return [remark.text() for remark in row.remarks if remark.phrase is TiePhrases.tied]


@pytest.mark.parametrize(("height", "period_s", "is_tied"), [(0.96, 2, True), (0.8, 2, False), (0.96, 0.9, False)])
def test_a_tie_is_remarked_only_if_it_changes_the_magnitude(height, period_s, is_tied):
    """Two P wavelets. The WWSSN-SP has gains of 1 at 1 s, 1.148 at 0.9 s and 0.182 at 2 s, so mb differs by 0.44."""
    station, origin = SimulatedStation("FAR", 0, 50, rate_hz=20), Origin(ORIGIN.time_s, 0, 0, 10)
    times_s = np.arange(-300, 400, 0.05)

    def wavelet(centre_s, period_s, trace_m):
        displacement = trace_m / {1: 1, 0.9: 1.148, 2: 0.182}[period_s] * np.exp(-(((times_s - centre_s) / 10) ** 2))
        return displacement * math.tau / period_s * np.sin(math.tau * times_s / period_s)

    velocity = wavelet(25, 1, 1e-6) + wavelet(70, period_s, height * 1e-6)
    start_s = origin.time_s + find_path(origin, Place(0, 50)).p_s + times_s[0]
    given = ("z", station.record("Z", start_s, velocity)), ("s.xml", to_stationxml([station]))
    (row,) = measure(*given, settings=MeasureSettings(scales="mb-iaspei", origins=[origin])).rows
    assert (bool(ties(row)), row.flags) == (is_tied, ())


def test_the_tie_at_bob(real_file):
    archive = read_archive(real_file("waveforms/tohoku_2011"))
    result = measure(archive, settings=MeasureSettings(scales="mb-iaspei"))
    (row,) = filter(ties, result.rows)
    assert row.id.station == "BOB"
    assert "mb 7.93" in ties(row)[0] and "gives 7.4" in ties(row)[0]
    assert not ties(result.edited(archive, row.key, Edit(swing_s=row.time_s)).row(row.key))


@pytest.mark.parametrize(
    ("elevation_m", "hypocentral_km", "added"), [(1500, 2.693, 0.313), (-500, 1.118, -0.114), (123456, 1.414, 0)]
)
def test_r_runs_to_the_sensor(elevation_m, hypocentral_km, added):
    """The focus is 1 km from the station and 1 km below sea level. ML gains 1.11 lg(R/√2) + 0.00189 (R − √2)."""
    station, origin = SimulatedStation("TOP", 0, 1 / 111.319), Origin(ORIGIN.time_s, 0, 0, 1)
    samples = np.rint(np.roll(counts("N"), -1580))
    records = [(letter, to_miniseed(station.id(letter), origin.time_s - 20, 100, samples)) for letter in "NE"]

    def measured(elevation_m, scale):
        described = to_stationxml([station]).replace(b"<Elevation>0<", b"<Elevation>%d<" % elevation_m)
        return measure(*records, ("s.xml", described), settings=MeasureSettings(origins=[origin], scales=scale))

    result = measured(elevation_m, "ml-iaspei")
    row = result.rows[0]
    assert row.path.hypocentral_km == pytest.approx(hypocentral_km, abs=0.001)
    assert row.magnitude - measured(0, "ml-iaspei").rows[0].magnitude == pytest.approx(added, abs=0.002)
    assert measured(elevation_m, "ml-richter").rows[0].magnitude == pytest.approx(
        measured(0, "ml-richter").rows[0].magnitude, abs=0.002
    )
    assert_reads_back(result, "ml-iaspei")


@pytest.mark.parametrize(
    ("scale", "constants"),
    [("ml-stange", {}), ("ml-hutton-boore", {"wood_anderson_gain": 2800, "wood_anderson_damping": 0.8})],
)
def test_a_trace_of_another_gain_reads_back(scale, constants):
    assert_reads_back(measure(*files(), settings=MeasureSettings(scales=scale, **constants)), scale)


def assert_reads_back(result, scale):
    table = read(("measured.csv", to_csv(result.as_columns()).encode())).readings
    assert station_magnitudes(table, scale).computed == pytest.approx([result.event_magnitudes[0].magnitude], abs=1e-4)
