"""From bytes to Q, sites and sources."""

import csv
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from quakemag.attenuation import fit_sources, invert, read_spectra
from quakemag.cli import main
from quakemag.messages import InputError
from quakemag.reports.attenuation.records import spectra_csv
from quakemag.waveforms.spectra import SpectraSettings, make_spectra
from quakemag.waveforms.spectra.lag_windows import noise_power, signal_energy
from quakemag.waveforms.spectra.records import PackedRecords
from tests.waveforms.spectra.network import START, Network, miniseed

SMALL = {"events": 4, "stations": 4, "rates_hz": (50,)}


@pytest.fixture(scope="module")
def files():
    return Network(**SMALL).files()


@pytest.fixture(scope="module")
def made(files):
    return make_spectra(*files)


@pytest.mark.parametrize("rate_hz", [20, 62.5, 200])
@pytest.mark.parametrize("at_s", [0.3, 3.1, 9.9])
def test_an_impulse_counts_alike_wherever_it_is(rate_hz, at_s):
    """A step of 1 m in displacement has the spectrum 1/(2πf)."""
    velocity, hz = np.zeros((1, round(10 * rate_hz))), np.array([0.5, 2, 7.9, 81])
    velocity[0, round(at_s * rate_hz)] = rate_hz
    expected = np.where(hz <= 0.4 * rate_hz, 1 / (2 * np.pi * hz), np.nan)
    assert np.sqrt(signal_energy(velocity, rate_hz, 5.12, hz)) == pytest.approx(expected, rel=0.01, nan_ok=True)


@pytest.mark.parametrize("length_s", [2, 30])
def test_white_noise_has_its_known_level(length_s):
    rows, hz = np.random.default_rng(0).normal(0, 3, (400, length_s * 50)), np.array([2.0, 10])
    assert noise_power(rows, 50, 5.12, hz) / 400 == pytest.approx(9 / 50 / (2 * np.pi * hz) ** 2, rel=0.1)


@pytest.mark.parametrize(
    "how",
    [
        {"shape": "pulse", "q0": 500, "radius_deg": 0.5, "rates_hz": (100, 40)},
        {"q0": 100, "eta": 0.7, "radius_deg": 2, "rates_hz": (50,), "before_s": 8},
        {"noise_m_s": 1e-6, "rates_hz": (50,), "seed": 1},
    ],
    ids=["near pulses", "far trains", "noisy"],
)
def test_simulated_q_sites_and_sources_are_recovered(how):
    network = Network(**how)
    result = invert(make_spectra(*network.files()).spectra).overall
    assert result.fit.q0 == pytest.approx(network.q0, rel=0.05)
    assert result.fit.eta == pytest.approx(network.eta, abs=0.025)
    assert result.band_mean(result.lg_site) == pytest.approx(network.lg_site, abs=0.02)
    sources = fit_sources(result)
    assert sources.mw[0] == pytest.approx(network.mw, abs=0.04)
    assert sources.corner_hz[0] == pytest.approx(network.corner_hz, rel=0.08)


def test_germany(real_file, tmp_path, capsys):
    """The known answers come from whole pieces of a window, which weigh its middle more, so they differ a little."""
    assert main(["spectra", str(real_file("waveforms/germany_q")), "--format", "csv"]) == 0
    written, said = capsys.readouterr()
    assert "24 read = 24 used + 0 left out" in said and "20 Hz reach only 8 Hz, short of the band of 1–20 Hz" in said
    (tmp_path / "spectra.csv").write_text(written)
    assert main(["q", str(tmp_path / "spectra.csv"), "--magnitudes=none", "--band=0.5,6.4", "--format=json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["q0"] == pytest.approx(174.2, rel=0.1) and found["eta"] == pytest.approx(0.518, abs=0.05)
    known = csv.DictReader(real_file("waveforms/expected/germany_sources.csv").read_text().splitlines())
    assert [row["mw"] for row in found["sources"]] == pytest.approx([float(row["mw"]) for row in known], abs=0.1)


def test_real_faults(real_file):
    with pytest.raises(InputError, match=r"None of the 6 records.*24-bit"):
        make_spectra(real_file("waveforms/hawaii_2019_clipped"))
    both = make_spectra(real_file("waveforms/washington_2017")).records
    assert [(each.sensor.channel, str(each.reason)) for each in both] == [("BH?", "dead channel"), ("EN?", "None")]


def test_each_record_is_used_or_left_out_with_its_reason():
    network = Network(**SMALL | {"stations": 5})
    clipped, dead, gapped, late, lone = (network.traces[key] for key in ((0, 0), (0, 1), (1, 0), (1, 1), (2, 0)))
    limit = np.ptp(clipped[0].data) // 8
    clipped[0].data = clipped[0].data.clip(5000 - limit, 5000 + limit)
    dead[1].data[:] = 5000
    peak = gapped[0].stats.starttime + np.abs(gapped[0].data - 5000).argmax() / 50
    gapped[0:1] = gapped[0].slice(endtime=peak - 0.5), gapped[0].slice(peak + 0.5)
    for trace in late:
        trace.trim(START + 7200 + network.distance_km(1, 1) / 6)
    del lone[1]
    second = [trace.copy() for trace in network.traces[3, 0]]
    for trace in second:
        trace.stats.location = "10"
    files = [file for file in network.files() if file[0] != "XX.S4.pz"]
    made = make_spectra(*files, ("second.mseed", miniseed(second)), ("bad.mseed", b"000001D " + bytes(range(256))))
    assert {str(reason): count for reason, count in made.reasons} == {
        "no response, coordinates or direction": 4,
        "clipped": 1,
        "dead channel": 1,
        "gap": 1,
        "no record before P": 1,
        "another sensor of the station was used": 1,
    }
    assert (len(made.records), len(made.used), len(made.spectra)) == (21, 12, 12)
    assert any("bad.mseed" in problem.text() for problem in made.problems)
    assert any("only one horizontal" in note.text() for note in made.notes)


def test_an_event_that_overlaps_another_is_left_out(files):
    name, events = files[-2]
    twin = events.splitlines()[1].replace(b"E0", b"twin").replace(str(START).encode(), str(START + 4).encode())
    made = make_spectra(*files[:-2], (name, events + twin), files[-1])
    assert [(str(reason), count) for reason, count in made.reasons] == [("another event", 8)]


def test_the_band_is_cut_to_what_the_records_support(files):
    made = make_spectra(*files, settings=SpectraSettings(band_hz=(0.2, 30), piece_s=2.56))
    assert made.spectra.frequency_hz[[0, -1]] == pytest.approx([0.794, 19.953])
    said = " ".join(note.text() for note in made.notes)
    assert "reach only 20 Hz" in said and "down only to 0.781 Hz" in said
    with pytest.raises(InputError, match="too few for any frequency"):
        make_spectra(*files, settings=SpectraSettings(band_hz=(25, 30)))
    with pytest.raises(InputError, match="holds none"):
        SpectraSettings(band_hz=(0.1, 0.3))


def assert_same(one, other):
    assert list(map(one.name_of, one.used)) == list(map(other.name_of, other.used))
    np.testing.assert_allclose(one.spectra.amplitude, other.spectra.amplitude, rtol=1e-6)


def test_a_file_for_each_channel(made):
    assert_same(made, make_spectra(*Network(**SMALL).files(each_channel=True)))


def test_the_table_reads_back_to_the_same_q(made):
    """Even where the amplitudes are far too small for six decimals."""
    tiny = PackedRecords(len(made.settings.frequency_hz))
    tiny.extend(replace(each, amplitude=each.amplitude * 1e-9, noise=each.noise * 1e-9) for each in made.records)
    report = read_spectra(("spectra.csv", "".join(spectra_csv(replace(made, records=tiny))).encode()))
    assert (report.problems, report.notes) == ([], [])
    assert invert(report.spectra).overall.fit.q0 == pytest.approx(invert(made.spectra).overall.fit.q0, rel=1e-6)


def test_threads(files, made):
    with ThreadPoolExecutor(2) as executor:
        assert_same(made, make_spectra(*files, executor=executor))


def test_a_local_dask_cluster(files, made):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert_same(made, make_spectra(*files, executor=client.get_executor()))


def test_the_command_on_a_folder_with_two_processes(files, made, tmp_path, capsys):
    for name, content in files:
        (tmp_path / name).write_bytes(content)
    assert main(["spectra", str(tmp_path), "--jobs", "2", "--format", "csv"]) == 0
    assert capsys.readouterr().out == "".join(spectra_csv(made))
    assert main(["spectra", str(tmp_path), "--records", "--format", "json"]) == 0
    assert len(json.loads(capsys.readouterr().out)) == 16
    assert main(["spectra", str(tmp_path), "--energy", "5"]) == 2
    assert "between 50 and 99%" in capsys.readouterr().err
