"""Real files against their known answers, and against ObsPy and libmseed."""

import csv
import io
import subprocess
import sys
from itertools import groupby
from pathlib import Path

import numpy as np
import obspy
import pymseed
import pytest

from quakemag.waveforms.io.archive import read_archive

pytestmark = pytest.mark.filterwarnings("ignore")
OBSPY = Path(obspy.__file__).parent


def traces_of(archive):
    return [trace for id in archive.channels() for trace in archive.traces(id)]


def assert_same(ours, stream):
    """ObsPy rounds SAC's spacing to a microsecond, and keeps the error of its single-precision start."""
    theirs = obspy.Stream([trace for trace in stream if len(trace) and trace.data.dtype.kind != "S"]).merge(-1)
    theirs = sorted(theirs, key=lambda trace: (trace.id.split("."), trace.stats.starttime))
    assert [str(trace.id) for trace in ours] == [trace.id.replace("?", "") for trace in theirs]
    for one, other in zip(ours, theirs, strict=True):
        assert one.start_s == pytest.approx(other.stats.starttime.timestamp, abs=1e-4, rel=0)
        assert one.rate_hz == pytest.approx(other.stats.sampling_rate, rel=1e-5)
        assert np.array_equal(one.samples, other.data)


def test_the_known_answers(real_file):
    table = real_file("waveforms/expected/samples.csv")
    files = groupby(csv.DictReader(table.read_text().splitlines()), key=lambda row: row["file"])
    files = {file: list(rows) for file, rows in files}
    assert len(files) > 40
    for file, rows in files.items():
        archive, rows = read_archive(real_file(f"waveforms/{file}")), [row for row in rows if row["first"] != "text"]
        ids = {str(id): id for id in archive.channels()}
        for row in rows:
            start_s, rate_hz = obspy.UTCDateTime(row["start"]).timestamp, float(row["rate_hz"])
            span = start_s - 0.1 / rate_hz, start_s + (int(row["samples"]) - 0.9) / rate_hz
            (trace,) = archive.traces(ids[row["channel"]], *span)
            values = trace.samples.astype(np.float64)
            assert (trace.start_s, trace.rate_hz) == pytest.approx((start_s, rate_hz), abs=1e-5, rel=0), file
            expected = [float(row[name]) for name in ("first", "last", "min", "max", "sum")]
            assert [values[0], values[-1], values.min(), values.max(), values.sum()] == pytest.approx(expected, 1e-8), (
                file
            )
        assert sum(len(trace.samples) for trace in traces_of(archive)) == sum(int(row["samples"]) for row in rows), file
        assert bool(archive.problems) == ("broken" in file), file


def test_all_that_obspy_tests_itself_on():
    compared = 0
    for folder, formats in (("mseed", ["MSEED"]), ("sac", ["SAC", "SACXY"])):
        for path in sorted(path for path in (OBSPY / "io" / folder).rglob("data/**/*") if path.is_file()):
            ours = traces_of(read_archive(path))
            for format in formats:
                try:
                    stream = obspy.read(path, format)
                except Exception:
                    continue
                assert_same(ours, stream)
                compared += 1
    assert compared > 90


@pytest.mark.parametrize("name", ["testdata-3channel-signal.mseed3", "reference-sinusoid-FDSN-All.mseed3"])
def test_version_3_against_libmseed(real_file, name):
    path = real_file(f"waveforms/formats/mseed/{name}")
    with pymseed.MS3TraceList(path, unpack_data=True) as listed:
        theirs = [segment.np_datasamples.tolist() for trace in listed for segment in trace]
    assert [trace.samples.tolist() for trace in traces_of(read_archive(path))] == theirs


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("encoding", ["STEIM1", "STEIM2", "INT32"])
def test_what_libmseed_writes(version, encoding):
    random = np.random.default_rng(5)
    samples = (random.normal(size=200_000) * 2 ** (13 + 12 * np.sin(np.arange(200_000) / 999))).astype(np.int32)
    listed = pymseed.MS3TraceList()
    listed.add_data("FDSN:YN_KMI__B_H_Z", samples, "i", 40.0, starttime_str="2024-02-29T23:59:00.123456Z")
    records = listed.generate(max_record_length=512, encoding=pymseed.DataEncoding[encoding], format_version=version)
    (trace,) = traces_of(read_archive(("a", b"".join(records))))
    assert np.array_equal(trace.samples, samples)
    assert trace.start_s == pytest.approx(obspy.UTCDateTime("2024-02-29T23:59:00.123456").timestamp, abs=1e-6, rel=0)


@pytest.mark.parametrize(
    "file", ["sichuan_2023/SC.202305230113.0001.seed", "valais_2019/data.mseed", "germany_q/example_data.mseed"]
)
def test_real_events_against_obspy(real_file, file):
    path = real_file(f"waveforms/{file}")
    assert_same(traces_of(read_archive(path)), obspy.read(path))


def test_a_full_volume_gives_its_responses_once_and_what_is_whole_of_its_records(real_file):
    volume = real_file("waveforms/sichuan_2023/SC.202305230113.0001.seed").read_bytes()
    whole, joined, cut = (read_archive(("a", content)) for content in (volume, volume * 2, volume[:-50_000]))
    assert len(whole.inventory.epochs) == len(joined.inventory.epochs) == len(cut.inventory.epochs)
    assert all(whole.inventory.find(id, whole.span_s[0]).response for id in whole.channels())
    assert [len(trace.samples) for trace in traces_of(joined)] == [20_000] * 15
    assert (whole.problems, joined.problems) == ([], [])
    assert 12 <= len(traces_of(cut)) < 15
    assert f"{-50_000 % 4096:,} bytes" in str(*cut.problems)


@pytest.mark.parametrize("folder", ["antilles_2010", "tohoku_2011"])
def test_obspys_objects_give_what_their_files_give(real_file, folder):
    paths = sorted(real_file(f"waveforms/{folder}").iterdir())
    objects = [
        obspy.read(path)
        if path.suffix != ".xml"
        else (obspy.read_inventory if b"FDSNStationXML" in path.read_bytes()[:999] else obspy.read_events)(path)
        for path in paths
    ]
    given, filed = read_archive(*objects), read_archive(*paths)
    assert_same(traces_of(given), [trace for each in objects if isinstance(each, obspy.Stream) for trace in each])
    assert (given.problems, given.catalogue.events.time.tolist()) == ([], filed.catalogue.events.time.tolist())
    assert len(given.catalogue.picks) == len(filed.catalogue.picks)
    for id in filed.channels():
        one, other = (archive.inventory.find(id, filed.span_s[0]) for archive in (given, filed))
        assert (one.latitude, one.dip_deg) == (other.latitude, other.dip_deg)
        assert one.response.evaluate([0.05, 2.0]) == pytest.approx(other.response.evaluate([0.05, 2.0]))


def test_a_stream_keeps_its_gaps_and_long_codes_and_is_left_as_it_was():
    data = np.ma.masked_array(np.arange(10, dtype=np.int64), [0, 0, 0, 1, 1, 0, 0, 0, 0, 0])
    stream = obspy.Stream([obspy.Trace(data, {"station": name, "channel": "BHZ"}) for name in ("KMI", "LONGNAME")])
    found = [(trace.id.station, trace.start_s, trace.samples.tolist()) for trace in traces_of(read_archive(stream))]
    assert found == [(name, *part) for name in ("KMI", "LONGNAME") for part in ((0, [0, 1, 2]), (5, [5, 6, 7, 8, 9]))]
    assert (stream[0].data.dtype, "processing" in stream[0].stats) == (np.int64, False)


def test_obspys_alphanumeric_sac():
    written = io.BytesIO()
    stream = obspy.read()[:1]
    stream.write(written, format="SACXY")
    (trace,) = traces_of(read_archive(("a", written.getvalue())))
    assert trace.samples == pytest.approx(stream[0].data, rel=1e-6)


def test_neither_obspy_nor_pandas_is_imported():
    script = "import sys, quakemag.waveforms.io.archive; sys.exit('obspy' in sys.modules or 'pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
