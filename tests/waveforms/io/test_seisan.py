"""SEISAN's waveforms, CAL files and station file. What is written here is invented; ObsPy and SciPy are the oracles."""

import io
import re
import warnings
from pathlib import Path

import numpy as np
import obspy
import pytest
from hypothesis import given, settings
from obspy.signal.invsim import corn_freq_2_paz
from scipy import signal

from quakemag.waveforms import MeasureSettings, measure, read_archive
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.origins import parse_time
from tests.waveforms.io.test_damage import damaged

OBSPY = Path(obspy.__file__).parent / "io/seisan/tests/data"
SAMPLES = np.arange(-160, 160) * 3  # As 2 or 4 bytes each, they fill whole blocks of 128.
ID, START_S = ChannelId("", "STA", "", "S Z"), parse_time("2003-02-09T12:00:01.5")
HZ = np.array([0.05, 0.3, 1, 4, 15])
S = 2j * np.pi * HZ


def first_line(component="S  Z", year=100, form=""):
    return f"STA  {component}{year:3d}  40  2  9 12  0  0.000".ljust(77) + form


def numbers(*values):
    return "".join(f"{value:8.3G}" if abs(value) < 1000 else f"{value:8.2E}" for value in values)


def constants(*values, **first):
    return f"{first_line(**first)}\nInvented\n{numbers(*values[:10])}\n{numbers(*values[10:])}\n"


CONSTANTS = constants(1, 0.5, 100, 20, 1000, 6.28e6)
"""At its own period, a seismometer with a damping of 0.5 gives just its generator constant."""
ROOTS = "".join(f"{part:11.4E}" for part in (-4, 4, -4, -4, -90, 0, 0, 0, 0, 0, 0, 0))
POLES = f"{first_line(form='P')}\n\n     3    3 5.0000E+10{ROOTS[:55]}\n{ROOTS[55:]}\n"
GSE = """CAL2 STA   S Z      SS-1     0.18E+01      1.  100.00000 2000/ 2/ 9 12: 0
 (Invented)
PAZ2  1 V  0.10000000E-05                 2   3 Laplace transform
 -0.31415927E+01  0.54413981E+01
 -0.31415927E+01 -0.54413981E+01
  0.00000000E+00  0.00000000E+00
  0.00000000E+00  0.00000000E+00
  0.00000000E+00  0.00000000E+00
DIG2  2  0.88419413E+05   200.00000
FIR2  3   0.10E+01    2    0.005 B    2
  0.25000000E+00  0.50000000E+00
"""
STATION0 = """RESET TEST(02)=500.0

  STA 6130.00N  515.00E  30
 DEEP1 145300S12030500W-120
- MINE26 6.00S 2730.00E2500
  BAD 61x0.00N  515.00E  30
  STA 1030.00N  515.00E  30

  6.2       0.0
"""


def channel(samples=SAMPLES, width=4, second=1.5, gain=None, response=""):
    header = f"STA  S  Z103  40  2  9 12  0 {second:6.3f} {100:7.2f}{len(samples):7d}  60.0000    5.0000    10"
    header += ("G" if gain else " ") + ("4" if width == 4 else " ")
    header = header.ljust(147) + (f"{gain:12.6E}" if gain else "")
    return (header.ljust(160) + "".join(line.ljust(80) for line in response.split("\n")[2:])).ljust(1040)[:1040], width


def seisan(*channels, marker=4, order="little"):
    """A marker of 1 byte gives the blocks of version 6 on the PC."""
    channels = channels or [channel()]
    records = [f"{len(channels):33d}".ljust(80).encode(), *[b" " * 80] * 11]
    for header, width in channels:
        records += header.encode(), SAMPLES.astype(f"{'<' if order == 'little' else '>'}i{width}").tobytes()
    if marker == 1:
        records = [record[at : at + 128] for record in records for at in range(0, len(record), 128)]
    framed = b"".join((size := len(record).to_bytes(marker, order)) + record + size for record in records)
    return b"K" + framed if marker == 1 else framed


def archive_of(*files):
    named = (each if isinstance(each, tuple) else (f"file{number}", each) for number, each in enumerate(files))
    return read_archive(*((name, each if isinstance(each, bytes) else each.encode()) for name, each in named))


def found(*files, id=ID):
    return archive_of(*files).inventory.find(id, START_S)


def assert_same(archive, stream):
    assert sorted(map(str, archive.channels())) == sorted(trace.id for trace in stream)
    for theirs in stream:
        (ours,) = archive.traces(theirs.id)
        assert ours.start_s == pytest.approx(theirs.stats.starttime.timestamp, abs=1e-5)
        assert ours.rate_hz == theirs.stats.sampling_rate
        np.testing.assert_array_equal(ours.samples, theirs.data)


@pytest.mark.parametrize("path", [each for each in sorted(OBSPY.iterdir()) if each.suffix not in (".mseed", ".ascii")])
def test_samples_as_obspy_reads_them(path):
    assert_same(read_archive(path), obspy.read(path, "SEISAN"))


FRAMINGS = [(1, "little"), (4, "little"), (4, "big"), (8, "little"), (8, "big")]


@pytest.mark.parametrize("width", [2, 4])
@pytest.mark.parametrize(("marker", "order"), FRAMINGS)
def test_every_framing_and_a_channel_that_comes_twice(marker, order, width):
    archive = archive_of(seisan(channel(width=width), channel(width=width, second=30), marker=marker, order=order))
    traces = archive.traces(ID)
    assert [(trace.start_s - START_S, trace.samples.tolist()) for trace in traces] == [
        (0, SAMPLES.tolist()),
        (28.5, SAMPLES.tolist()),
    ]
    (part,) = archive.part([ID], START_S + 1, START_S + 2).traces(ID)
    assert (part.samples.tolist(), archive.problems) == (SAMPLES[100:201].tolist(), [])


def test_a_gain_factor_is_applied_and_told():
    archive = archive_of(seisan(channel(gain=0.25)))
    assert archive.traces(ID)[0].samples.tolist() == (SAMPLES / 4).tolist()
    assert "gain factor" in str(*archive.notes)


@pytest.mark.parametrize(("marker", "order"), FRAMINGS)
def test_a_cut_file_gives_its_whole_channels(marker, order):
    archive = archive_of(seisan(channel(), channel(second=30), marker=marker, order=order)[:-200])
    assert len(archive.traces(ID)) == 1
    assert str(*archive.problems) == "file0 is damaged or cut short: 1 of its 2 channels are whole."


def seismometer(period_s, damping):
    corner = 2 * np.pi / period_s
    return S**2 / (S**2 + 2 * damping * corner * S + corner**2)


def butterworth(order, corner_hz, kind):
    return signal.freqs(*signal.butter(order, 2 * np.pi * corner_hz, kind, analog=True), 2 * np.pi * HZ)[1]


@pytest.mark.parametrize(
    ("text", "per_m_s"),
    [
        (CONSTANTS, 1e6 * seismometer(1, 0.5)),
        (
            constants(2, 1.5, 100, 0, 1000, 0, 10, 5, 0.1, -2, 20, 1),
            1e5
            * seismometer(2, 1.5)
            * butterworth(5, 10, "low")
            * butterworth(2, 0.1, "high")
            * butterworth(1, 20, "low"),
        ),
        (POLES, 5e10 * S**2 / ((S + 4) ** 2 + 16) / (S + 90)),
        (GSE, 88419.413e3 * seismometer(1, 0.5) * np.cos(np.pi * HZ / 200) ** 2),
    ],
)
def test_responses_by_their_formulas(text, per_m_s):
    own = found(text)
    assert own.response.evaluate(HZ) == pytest.approx(per_m_s, rel=1e-3)
    assert not own.doubts


def test_an_accelerometer_is_in_volts_per_g():
    own = found(constants(0, 0, 2.5, 0, 1000, 0, component="A  Z"), id=ID._replace(channel="A Z"))
    assert own.response.evaluate(HZ) == pytest.approx(2500 / 9.81 * S)


@pytest.mark.parametrize("text", [CONSTANTS.replace("6.28E+06", "6.28E+07"), GSE.replace("0.18E+01", "0.18E+02")])
def test_a_stated_gain_that_contradicts_the_rest_is_a_serious_doubt(text):
    assert [(doubt.code, doubt.serious) for doubt in found(text).doubts] == [("gains", True)]


def test_gse_stages_that_give_only_a_shape_take_the_stated_gain():
    table = "FAP2  1 C                 2\n    0.10000  0.10000000E+00   90\n   10.00000  0.10000000E+02   90\n"
    for text in (GSE.partition("DIG2")[0], GSE.partition(" (Inv")[0] + table):
        own = found(text)
        assert (abs(own.response.evaluate(1.0)) * 2 * np.pi, own.doubts) == (pytest.approx(1e9 / 1.8), ())


def test_the_latest_file_before_the_record_counts_and_its_name_decides():
    files = [
        (f"CAL/STA__S__Z.{year}-01-01-0000", constants(1, 0.5, year - 2000, 0, 1e6)) for year in (2004, 2001, 2002)
    ]
    own = found(*files)
    assert (abs(own.response.evaluate(1.0)), own.doubts) == (pytest.approx(2e6), ())
    assert found(("STA__S__N.2001-01-01-0000_GSE", GSE), id=ID._replace(channel="S N")).response


def test_sac_poles_and_zeros_under_seisans_names():
    files = [
        (f"CAL/STA__S__Z.{year}-01-01-0000_SAC", f"ZEROS 3\nPOLES 2\n-4 4\n-4 -4\nCONSTANT {year - 2000}e8\n")
        for year in (2004, 2001, 2002)
    ]
    own = found(*files)
    assert (own.response.evaluate(HZ), own.doubts) == (pytest.approx(2e8 * S**2 / ((S + 4) ** 2 + 16)), ())


@pytest.mark.parametrize(
    "text",
    [
        GSE.replace("100.00000 2000", "          2000"),
        GSE.replace("PAZ2  1 V  0.10000000E-05", "PAZ2 1 V 1.00000000E-06  "),
    ],
    ids=["no rate", "shifted"],
)
def test_gse_as_other_programs_write_it(text):
    own = found(text)
    assert (abs(own.response.evaluate(1.0)), own.doubts) == (pytest.approx(88419.413e3, rel=1e-3), ())


def test_what_is_not_read_is_named_with_the_way_out():
    first = (OBSPY / "2001-01-13-1742-24S.KONO__004").read_bytes()[4:84]
    assert "looks like SEISAN ASCII" in str(*archive_of(first + b"\n" + b" " * 80 + b"\n").problems)
    (doubt,) = found(GSE.replace("DIG2", "GEN2")).doubts
    assert "GEN2 stage" in str(doubt.message)


def test_a_headers_response_that_is_forced_comes_before_a_file():
    header, width = channel(response=constants(1, 0.5, 300, 0, 1e4))
    own = found(seisan((f"{header[:78]}F{header[79:]}", width)), CONSTANTS)
    assert abs(own.response.evaluate(1.0)) == pytest.approx(3e6)


def test_a_headers_response_and_place_count_only_without_files_of_them():
    waveforms = seisan(channel(response=constants(1, 0.5, 300, 0, 1e4)))
    alone, with_files = found(waveforms), found(waveforms, CONSTANTS, STATION0)
    assert (abs(alone.response.evaluate(1.0)), alone.latitude) == (pytest.approx(3e6), 60)
    assert (abs(with_files.response.evaluate(1.0)), with_files.latitude) == (pytest.approx(1e6), 61.5)
    assert not with_files.doubts


def test_station_cards():
    archive = archive_of(STATION0)
    places = {each.id.station: (each.latitude, each.longitude, each.elevation_m) for each in archive.inventory.epochs}
    assert places == {
        "STA": (61.5, 5.25, 30),
        "DEEP1": pytest.approx((-1 - 45.3 / 60, -120 - 30.5 / 60, -120)),
        "MINE": (-26.1, 27.5, -2500),
    }
    assert "line 6" in str(*archive.problems)


@pytest.mark.parametrize(
    ("card", "place"),
    [
        ("  OBS 3945000S168   60E-859", (-39.75, 168.001, -859)),
        ("  OBS 41    0S170    0E-805", (-41, 170, -805)),
        ("  LEFT3330.00S 7015.00W997  +0.18", (-33.5, -70.25, 997)),
        ("  NOTE5930.00N 1745.00E  14       ! a comment", (59.5, 17.75, 14)),
    ],
)
def test_station_cards_as_networks_keep_them(card, place):
    archive = archive_of(f"RESET TEST(02)=500.0\n     ! one blank line\n  ONE 6130.00N  515.00E  30\n\n{card}\n")
    _, epoch = archive.inventory.epochs
    assert ((epoch.latitude, epoch.longitude, epoch.elevation_m), archive.problems) == (pytest.approx(place), [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("  SR013828.50 12242.00  150\n", "line 1: The longitude has no E or W"),
        ("  ONE 6130.00N  515.00E  30\n  TWO 6130.00N  515.00E 1949\n", "line 2: The line does not fit"),
    ],
)
def test_a_card_that_could_be_read_in_two_ways_is_refused(text, cause):
    assert cause in str(*archive_of(text).problems)


@pytest.mark.parametrize(
    "name", ["HYA__S__Z.1994-02-09-1200", "TRO__S__Z.1993-08-06-1200", "KONO_BV_Z.1991-06-24-1800"]
)
def test_real_constants_give_the_table_that_seisan_printed_beside_them(real_file, name):
    lines = real_file(f"waveforms/seisan_1996/CAL/{name}").read_text().split("\n")
    hz, relative, phase_deg = (
        np.array([float(lines[first + row][at : at + 8]) for first in (4, 7, 10) for at in range(0, 80, 8)])
        for row in range(3)
    )
    per_metre = float(lines[2][40:48]) * relative * np.exp(1j * np.radians(phase_deg))
    for form in " T":
        lines[0] = lines[0][:77] + form
        response, doubts = archive_of("\n".join(lines)).inventory.epochs[0].assessed
        assert response.evaluate(hz) * 2j * np.pi * hz == pytest.approx(per_metre, rel=0.01)
        assert not doubts


def test_real_gse_files_agree_with_the_poles_and_zeros_made_from_them(real_file):
    gse, sac = (read_archive(real_file(f"waveforms/{name}")) for name in ("seisan_1996/CAL", "norway_2021"))
    named = [epoch.id for epoch in sac.inventory.epochs if epoch.describe]
    assert len(named) == 15
    for id in named:
        ours, theirs = (archive.inventory.find(id, parse_time("2021-02-23T05:14")) for archive in (gse, sac))
        # The SAC files leave out the FIR filters, whose ripple is under 1%.
        assert abs(ours.response.evaluate(HZ)) == pytest.approx(abs(theirs.response.evaluate(HZ)), rel=0.01)
        assert not ours.doubts
    assert not gse.problems


def test_a_real_tree_gives_obspys_samples_and_amplitude(real_file):
    tree = real_file("waveforms/seisan_1996")
    archive = read_archive(tree)
    # ObsPy does not recognise little-endian markers of 8 bytes, so it gets the same records with markers of 4.
    content, records = next(tree.glob("WAV/*")).read_bytes(), []
    while content:
        size = int.from_bytes(content[:8], "little")
        records.append(content[:4] + content[8 : 8 + size] + content[:4])
        content = content[size + 16 :]
    stream = obspy.read(io.BytesIO(b"".join(records)), "SEISAN")
    assert_same(archive, stream)
    assert not archive.problems

    (row,) = (row for row in measure(archive, settings=MeasureSettings(vertical=True)).rows if row.id.station == "HYA")
    sensor = corn_freq_2_paz(1, 0.7) | {"sensitivity": 133 * 7.35e6}
    wood_anderson = corn_freq_2_paz(1.25, 0.7) | {"zeros": [0j], "sensitivity": 1e9}
    trace = stream.select(id=".HYA..S Z")[0].detrend().simulate(paz_remove=sensor, paz_simulate=wood_anderson)
    picked = obspy.UTCDateTime("1996-06-25T03:38:19.41")
    assert row.amplitude == pytest.approx(np.ptp(trace.slice(picked - 0.6, picked + 0.9).data) / 2, rel=0.04)
    # The analyst's 1,660.5 nm is 21% more. It is met once the Wood-Anderson's gain at the 0.70 s read is taken out.
    # Whether the analyst did so is not known; the manual says only that version 8.3 changed how amplitudes are read.
    ratio = 0.8 / 0.70
    assert row.amplitude / abs(ratio**2 / (1 - ratio**2 + 1.4j * ratio)) == pytest.approx(1660.5, rel=0.04)


FILES = [
    *(seisan(channel(response=CONSTANTS), marker=marker, order=order) for marker, order in FRAMINGS),
    seisan(channel(gain=2.0, width=2)),
    *(text.encode() for text in (CONSTANTS, POLES, GSE, STATION0, re.sub("\n", "T\n", CONSTANTS, count=1))),
]


@settings(max_examples=400)
@given(damaged(FILES))
def test_damage_is_never_a_crash_and_never_silence(content):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        archive = archive_of(content)
        traces = [trace for id in archive.channels() for trace in archive.traces(id)]
        assessed = [epoch.assessed for epoch in archive.inventory.epochs]
    assert traces or assessed or archive.problems
    assert all(np.isfinite(trace.samples).all() and trace.rate_hz > 0 and np.isfinite(trace.end_s) for trace in traces)
    assert all(np.isfinite(response.gain) for response, _ in assessed if response)
    assert all(message.text("zh") for message in archive.problems)
