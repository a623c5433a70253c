"""K-NET, the advice for formats that are not read, and files that must be named, on ObsPy's own samples."""

import re
import struct
from pathlib import Path

import numpy as np
import obspy
import pytest
from hypothesis import given, settings

from quakemag.waveforms import MeasureSettings, measure, read_archive
from quakemag.waveforms.io.crc import crc32c
from tests.waveforms.io.test_damage import damaged, read
from tests.waveforms.io.writing import mseed3, sac

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
OBSPY = Path(obspy.__file__).parent / "io"
KNET = OBSPY / "nied/tests/data/test.knet"


def wood_anderson_nm(trace, derivative):
    """The largest half swing that ObsPy simulates from ground motion in SI units."""
    paz = {"poles": [-5.49779 + 5.60886j, -5.49779 - 5.60886j], "zeros": [0j] * (2 - derivative), "gain": 1}
    trace.data = trace.data.astype(float)
    data = trace.detrend().simulate(paz_simulate=paz | {"sensitivity": 1e9}).data
    halves = np.split(data, np.flatnonzero(np.diff(data > 0)) + 1)
    peaks = np.array([np.abs(half).max() for half in halves])
    return (peaks[1:] + peaks[:-1]).max() / 2


def test_knet_gives_a_magnitude_once_the_origin_has_its_seconds():
    archive, (trace,) = read_archive(KNET), obspy.read(KNET)
    (ours,) = archive.traces(trace.id)
    assert (ours.start_s, ours.samples.tolist()) == (trace.stats.starttime.timestamp, trace.data.tolist())
    assert archive.catalogue is None
    origin = str(*archive.problems).rpartition(" ")[2]
    assert origin == "1996-08-10T18:12:SSZ,38.92,140.63,7"
    (row,) = measure(archive, settings=MeasureSettings(origins=[origin.replace("SS", "20")])).rows
    trace.data = trace.data * trace.stats.calib
    assert row.amplitude == pytest.approx(wood_anderson_nm(trace, 2), rel=0.04)


def test_knet_with_seconds_needs_nothing_else_and_is_checked_against_its_peak():
    content = KNET.read_bytes().replace(b"03:12:00", b"03:12:20")
    archive = read_archive(("a", content))
    assert (str(archive.catalogue.events.time[0]), archive.problems) == ("1996-08-10T18:12:20.000", [])
    for text, is_doubted in ((content, False), (content.replace(b"2000(gal)", b"3920(gal)"), True)):
        _, doubts = read_archive(("a", text)).inventory.epochs[0].assessed
        assert any(doubt.serious for doubt in doubts) == is_doubted


@settings(max_examples=150)
@given(damaged([KNET.read_bytes()[:900]]))
def test_damaged_knet_is_never_a_crash_and_never_silence(content):
    archive, traces = read(content)
    assert traces or archive.problems
    assert all(message.text("zh") for message in archive.problems)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("gse2/tests/data/loc_RJOB20050831023349.z", "counts"),
        ("gse2/tests/data/boa___00_07a.gse", "counts"),
        ("gse2/tests/data/acc.gse", "counts"),
        ("ascii/tests/data/slist.ascii", "counts"),
        ("ascii/tests/data/tspair_2_traces.ascii", "counts"),
        ("kinemetrics/tests/data/BI008_MEMA-04823.evt", "m/s2"),
        ("kinemetrics/tests/data/BX456_MOLA-02351.evt", "m/s2"),
    ],
)
def test_the_advice_to_convert_works_as_it_is_written(name, unit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    advice = str(*read_archive(OBSPY / name).problems)
    assert unit in advice.lower()
    exec(re.search(r': ((?:s = )?obspy\.read.*"out\.mseed"\))', advice)[1], {"obspy": obspy, "FILE": OBSPY / name})
    archive, original = read_archive(tmp_path), obspy.read(OBSPY / name)[0]
    expected = original.data * (original.stats.calib if unit == "m/s2" else 1)
    traces = [trace for id in archive.channels() for trace in archive.traces(id)]
    assert any(len(trace.samples) == len(expected) and np.allclose(trace.samples, expected, atol=0) for trace in traces)
    assert not archive.problems


@pytest.mark.parametrize("rate", [1e300, float("nan"), 1e-30])
def test_miniseed_3_with_an_impossible_rate_is_named(rate):
    record = bytearray(mseed3([1, 2, 3])[0])
    record[16:24], record[28:32] = struct.pack("<d", rate), bytes(4)
    record[28:32] = struct.pack("<I", crc32c([bytes(record)])[0])
    with pytest.raises(ValueError, match=r"odd\.ms3: records of XX\.STA\.00\.HHZ state an impossible sampling rate"):
        measure(("odd.ms3", bytes(record)))


@pytest.mark.parametrize(
    "mangle",
    [
        lambda content: content.replace(b"\0", b" "),
        lambda content: content.replace(b"\n", b"\r\n")[:-1].decode("latin-1").encode(),
        lambda content: re.sub(rb"(\d{6})[DRQM] ", rb"\1? ", content),
        lambda content: content[: re.search(rb"\d{6}[DRQM] ", content).start()],
    ],
    ids=["zeros as blanks", "as text", "no record marks", "only headers"],
)
def test_a_mangled_seed_volume_is_named(mangle):
    content = mangle((OBSPY / "mseed/tests/data/fullseed.mseed").read_bytes())
    with pytest.raises(ValueError, match=r"event\.seed is damaged or cut short"):
        measure(("event.seed", content))


def test_a_buried_sac_sensor_is_below_its_station():
    archive = read_archive(("a", sac([1, 2], stla=5.0, stlo=6.0, stel=300.0, stdp=120.0)))
    assert archive.inventory.epochs[0].elevation_m == 180


def test_a_location_code_within_a_sac_stations_name():
    archive = read_archive(("a", sac([1, 2], kstnm="AGE  01", khole="")))
    assert [id[1:3] for id in archive.channels()] == [("AGE", "01")]
