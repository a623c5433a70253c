"""An archive gives the same traces however its files are packed, and reads them only when asked. Needs only NumPy."""

import gzip
import io
import pickle
import random
import tarfile
import tracemalloc
import zipfile

import pytest

from quakemag import InputError
from quakemag.files import limits
from quakemag.waveforms.io import index, scan
from quakemag.waveforms.io.archive import open_archive, read_archive
from quakemag.waveforms.io.trace import ChannelId
from tests.waveforms.io.writing import START_S, mseed2, sac

_random = random.Random(3)
SAMPLES = [_random.randrange(-(10**6), 10**6) for _ in range(30_000)]
Z, N = ChannelId("XX", "STA", "00", "HHZ"), ChannelId("XX", "STA", "00", "HHN")
EVENT = b"time,latitude,longitude,depth,mag\n2023-05-22T17:13:00Z,31.3,103.4,10,2.0\n"
FILES = {
    "z.mseed": b"".join(mseed2(SAMPLES, encoding=3)),
    "deep/n": sac(SAMPLES[:500], kcmpnm="HHN"),
    "stations.csv": b"station,latitude,longitude\nSTA,31,103\n",
    "event.csv": EVENT,
}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


def folder(path, files):
    for name, content in files.items():
        (path / name).parent.mkdir(parents=True, exist_ok=True)
        (path / name).write_bytes(content)
    return path


def check(archive):
    assert archive.channels() == [N, Z]
    for first, last in ((29_000, 29_999), (0, 10), (14_000, 21_000), (0, 29_999)):
        (trace,) = archive.traces(Z, START_S + first / 100, START_S + last / 100)
        assert trace.samples.tolist() == SAMPLES[first : last + 1]
        assert trace.start_s == pytest.approx(START_S + first / 100, abs=1e-6)
    assert archive.traces(N)[0].samples.tolist() == SAMPLES[:500]
    assert archive.inventory.find(Z, START_S).latitude == 31


PACKINGS = {
    "plain": lambda: FILES.items(),
    "zip": lambda: [("a", zipped(FILES))],
    "stored zip": lambda: [("a", zipped(FILES, zipfile.ZIP_STORED))],
    "tar": lambda: [("a", tarred(FILES))],
    "tar.gz": lambda: [("a", gzip.compress(tarred(FILES)))],
    "joined gzips": lambda: [
        (name, gzip.compress(data[:30]) + gzip.compress(data[30:])) for name, data in FILES.items()
    ],
    "zip in a zip": lambda: [("a", zipped({"b.zip": zipped(FILES)}))],
    "twice": lambda: [*FILES.items(), ("a", zipped(FILES))],
}


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("large", [False, True], ids=["small", "as if large"])
def test_any_packing(packing, large, monkeypatch):
    if large:  # Nothing is kept, so every range is inflated and parsed again.
        monkeypatch.setattr(scan, "_LEAST_SPAN_BYTES", 10_000)
        monkeypatch.setattr(scan, "_CACHE_BYTES", 0)
        monkeypatch.setattr(index, "_MOST_KEPT_RECORDS", 0)
        monkeypatch.setattr(index, "_PIECE_BYTES", 8192)
    archive = read_archive(*PACKINGS[packing]())
    check(archive)
    assert (archive.problems, len(archive.catalogue.events)) == ([], 1)


def test_a_folder_stands_for_its_files_but_not_its_junk(tmp_path):
    archive = read_archive(folder(tmp_path / "event", {**FILES, ".DS_Store": b"\0\1", "__MACOSX/z.mseed": b"\0\1"}))
    check(archive)
    assert (sorted(archive.files), archive.problems) == (["event/deep/n", "event/z.mseed"], [])


def test_what_is_there_is_known_without_decoding():
    archive = read_archive(*FILES.items(), ("later", b"".join(mseed2(SAMPLES[:101], after_s=1000))))
    assert [(a - START_S, round(b - START_S, 3)) for a, b in archive.spans(Z)] == [(0, 299.99), (1000, 1001)]
    assert (archive.span_s, archive.rate_hz(N)) == ((START_S, START_S + 1001), 100)
    assert (archive.channels(START_S + 10, START_S + 20), archive.channels(START_S + 400, START_S + 900)) == ([Z], [])
    assert archive.traces(Z, START_S + 400, START_S + 900) == archive.traces(Z._replace(station="NO")) == []


def test_a_part_travels_without_its_files(tmp_path):
    archive = read_archive(folder(tmp_path, FILES))
    whole, small = (pickle.dumps(archive.part(ids)) for ids in ([Z, N], [N]))
    (tmp_path / "z.mseed").unlink()
    check(pickle.loads(whole))
    assert len(small) < len(whole) / 10
    assert archive.traces(Z) == []
    assert "z.mseed cannot be read" in str(*archive.problems)


def test_a_file_that_changes_is_not_misread(tmp_path):
    archive = read_archive(folder(tmp_path, FILES))
    (tmp_path / "z.mseed").write_bytes(b"".join(mseed2(SAMPLES[::-1], "XX.OTHER..HHZ", encoding=3)))
    assert archive.traces(Z) == []
    assert "has changed" in str(*archive.problems)


def test_each_bad_file_is_named_and_costs_only_itself():
    spoiled = bytearray(zipped({"spoiled": FILES["z.mseed"]}, zipfile.ZIP_STORED))
    spoiled[5000] ^= 1
    deep = b"x"
    for _ in range(6):
        deep = gzip.compress(deep)
    bad = {"empty": b"", "photo": b"\x89PNG\r\n", "notes": b"Dear all,\n", "x.rar": b"Rar!\x1a\7", "deep": deep}
    bad |= {"spoiled.zip": bytes(spoiled), "stub": FILES["z.mseed"][:300], "x.gse": b"WID2 2005/08/31"}
    archive = read_archive(*bad.items(), *FILES.items())
    check(archive)
    assert sorted(str(problem).split()[0].partition("/")[0] for problem in archive.problems) == sorted(bad)


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: gzip.compress(tarred(files))])
def test_a_cut_archive_gives_its_whole_records(pack):
    content = pack({"z.mseed": FILES["z.mseed"]})
    archive = read_archive(("a", content[: len(content) // 2]))
    samples = archive.traces(Z)[0].samples.tolist()
    assert len(samples) > 10_000
    assert samples == SAMPLES[: len(samples)]
    assert "cut short" in str(archive.notes[0])


def test_the_limits_for_reports_do_not_cap_records_but_swelling_is_stopped(monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    monkeypatch.setattr(limits, "MOST_FILES", 1)
    archive = read_archive(("a", zipped(FILES)), ("swollen", gzip.compress(bytes(2**22))), *FILES.items())
    check(archive)
    assert "swollen is too large" in str(*archive.problems)


def test_samples_are_not_held(tmp_path):
    files = {f"{n}": b"".join(mseed2(SAMPLES[:5000], f"XX.S{n}..HHZ", encoding=5, length=4096)) * 20 for n in range(8)}
    read_archive(folder(tmp_path, files))
    tracemalloc.start()
    archive = read_archive(tmp_path)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert len(archive.channels()) == 8
    assert held < sum(map(len, files.values())) / 20


def test_too_much_at_once_is_refused(monkeypatch):
    monkeypatch.setattr(index, "MOST_SAMPLES", 1000)
    archive = read_archive(*FILES.items())
    assert len(archive.traces(Z, START_S, START_S + 5)[0].samples) == 501
    with pytest.raises(InputError, match="at most 1,000 "):
        archive.traces(Z)


def test_one_event_in_two_files_stands_once_but_two_in_one_file_stay_apart():
    pair = EVENT + b"2023-05-22T17:13:02Z,31.3,103.4,10,1.0\n"
    other = EVENT.replace(b":00Z,31.3", b":00.5Z,31.4") + b"2023-05-22T17:13:00Z,-20,170,10,5\n"
    events = read_archive(("a", pair), ("b", other)).catalogue.events
    assert events.latitude.tolist() == [31.3, 31.3, -20]


def test_progress_rises_to_the_end():
    shares = list(open_archive([("a", zipped(FILES)), ("b", gzip.compress(tarred(FILES))), *FILES.items()]))
    assert shares == pytest.approx(sorted(shares))
    assert (shares[0] >= 0, shares[-1]) == (True, 1)
