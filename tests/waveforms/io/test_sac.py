"""SAC files give their samples, and their headers the station, origin, picks and unit. Needs only NumPy."""

import math

import numpy as np
import pytest

from quakemag.waveforms.io.archive import read_archive
from tests.waveforms.io.writing import START_S, sac

COUNTS = [float(n * n % 997 - 500) for n in range(303)]
MOTION = [100 * math.sin(n * n) for n in range(303)]
EVENT = {"o": -5.0, "evla": 31.31, "evlo": 103.43, "evdp": 10.0, "mag": 2.5, "imagtyp": 54}
PZ = b"* NETWORK : XX\n* STATION : STA\n* LOCATION : 00\n* CHANNEL : HHZ\nZEROS 1\nPOLES 0\nCONSTANT 5e8\n"


def read(*contents):
    return read_archive(*((f"{n}.sac", content) for n, content in enumerate(contents)))


def only_trace(archive, *span):
    (id,) = archive.channels()
    (trace,) = archive.traces(id, *span)
    return trace


def channel(archive):
    return archive.inventory.find(archive.channels()[0], START_S)


@pytest.mark.parametrize("version", [6, 7])
@pytest.mark.parametrize("form", [{"order": "<"}, {"order": ">"}, {"text": True}], ids=str)
def test_every_form(form, version):
    archive = read(sac(COUNTS, nvhdr=version, b=1.5, nzmsec=250, **form))
    trace = only_trace(archive)
    assert (str(trace.id), trace.start_s, trace.rate_hz) == ("XX.STA.00.HHZ", START_S + 1.75, 100)
    assert (trace.samples.tolist(), archive.problems) == (COUNTS, [])


@pytest.mark.parametrize("form", [{"order": ">"}, {"text": True}], ids=str)
def test_version_7_keeps_double_precision(form):
    trace = only_trace(read(sac(COUNTS, nvhdr=7, b=8_640_000.123456, **form)))
    assert trace.start_s - START_S == pytest.approx(8_640_000.123456, abs=1e-6)


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("ascii", "\r")])
def test_the_alphanumeric_form_as_editors_save_it(encoding, end):
    content = sac(COUNTS, text=True).decode().replace("\n", end).encode(encoding)
    assert only_trace(read(content)).samples.tolist() == COUNTS


def test_a_stretch_includes_both_ends():
    trace = only_trace(read(sac(COUNTS)), START_S + 1, START_S + 2)
    assert (trace.start_s, trace.samples.tolist()) == (START_S + 1, COUNTS[100:201])


def test_station_and_direction():
    found = channel(read(sac(COUNTS, stla=25.12, stlo=102.74, stel=1975, cmpaz=30, cmpinc=90)))
    assert (found.latitude, found.longitude, found.elevation_m) == (25.12, 102.74, 1975)
    assert (found.azimuth_deg, found.dip_deg, found.response) == (30, 0, None)
    assert channel(read(sac(COUNTS, cmpinc=0))).dip_deg == -90


@pytest.mark.parametrize(("azimuth", "names"), [(0, "ENZ"), (130, "12Z")])
def test_components_without_a_name_are_told_apart_by_direction(azimuth, names):
    directions = ((0, 0), (azimuth, 90), (azimuth + 90, 90))
    archive = read(*(sac(COUNTS, kcmpnm="-12345", cmpaz=to, cmpinc=down) for to, down in directions))
    assert "".join(id.channel for id in archive.channels()) == names


def test_files_of_one_event_give_it_once_with_all_their_picks():
    in_metres = EVENT | {"evdp": 10_000.0, "o": -7.0, "nzmin": 13, "nzsec": 0}
    catalogue = read(
        sac(COUNTS, a=1.0, t0=2.0, **EVENT),
        sac(COUNTS, kcmpnm="HHN", a=1.0, **EVENT),
        sac(COUNTS, kstnm="TWO", a=0.5, ka="IPU0", t1=1.5, kt1="Sg", **in_metres),
    ).catalogue
    events, picks = catalogue.events, catalogue.picks
    assert [column.tolist() for column in (events.latitude, events.depth_km, events.magnitude_type)] == [
        [31.31],
        [10],
        ["ML"],
    ]
    assert events.time[0] == np.datetime64("2023-05-22T17:12:53")
    after_s = (picks.time - events.time[0]) / np.timedelta64(1, "s")
    assert sorted(zip(picks.station, picks.phase, after_s.tolist(), strict=True)) == [
        ("STA", "P", 6),
        ("STA", "S", 7),
        ("TWO", "P", 7.5),
        ("TWO", "Sg", 8.5),
    ]


def test_depth_in_metres_and_an_origin_that_is_the_reference_time():
    events = read(sac(COUNTS, iztype=11, evla=1.0, evlo=2.0, evdp=33_000.0)).catalogue.events
    assert (events.time[0], events.depth_km[0]) == (np.datetime64("2023-05-22T17:12:58"), 33)


def test_picks_without_an_origin_wait_for_one():
    archive = read(sac(COUNTS, a=1.0))
    assert (archive.catalogue, archive.loose_picks.phase.tolist()) == (None, ["P"])


@pytest.mark.parametrize(
    ("samples", "header", "counts_per_m_s"),
    [
        (MOTION, {"idep": 7}, 1e9),
        (MOTION, {"idep": 6}, 1e9 / math.tau),
        (MOTION, {"idep": 8, "kcmpnm": "HNZ"}, 1e9 * math.tau),
        ([value * 1e-9 for value in MOTION], {"idep": 7}, 1),
        (COUNTS, {"scale": 6e8}, 6e8),
    ],
    ids=["nm/s", "nm", "nm/s2", "m/s labelled as nm/s", "scale"],
)
def test_the_headers_unit_stands_for_a_response(samples, header, counts_per_m_s):
    found = channel(read(sac(samples, **header)))
    assert abs(found.response.evaluate([1.0])[0]) == pytest.approx(counts_per_m_s)
    is_guess = counts_per_m_s == 1
    assert [(doubt.code, doubt.serious) for doubt in found.doubts] == [
        ("guessed-unit" if is_guess else "approximate", is_guess)
    ]


def test_counts_that_are_labelled_as_velocity_still_need_their_response():
    detrended = [value - 0.37 - 0.001 * n for n, value in enumerate(COUNTS)]
    assert channel(read(sac(detrended, idep=7))).response is None
    assert abs(channel(read(sac(detrended, idep=7), PZ)).response.evaluate([1.0])[0]) == pytest.approx(5e8)


def test_ground_motion_does_not_have_a_response_removed_again():
    assert abs(channel(read(sac(MOTION, idep=7), PZ)).response.evaluate([1.0])[0]) == pytest.approx(1e9)


@pytest.mark.parametrize(("form", "cut", "kept"), [({}, 14, 299), ({"text": True}, 20, 301)])
def test_a_cut_file_gives_its_whole_samples(form, cut, kept):
    archive = read(sac(COUNTS, **form)[:-cut])
    assert only_trace(archive).samples.tolist() == COUNTS[:kept]
    assert f"{kept} of its 303 samples" in str(*archive.problems)


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ({"npts": 2_000_000_000}, "claims 2,000,000,000 samples in one piece; at most 100,000,000"),
        ({"npts": -5}, "no samples"),
        ({"delta": 0}, "DELTA"),
        ({"nzjday": 400}, "KZDATE"),
        ({"iftype": 3}, "spectrum"),
    ],
)
def test_an_impossible_header_is_named(header, said):
    archive = read(sac(COUNTS, **header))
    assert not archive.channels()
    assert said in str(*archive.problems)
