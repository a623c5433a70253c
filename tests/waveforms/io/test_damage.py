"""Whatever is done to a file's bytes, it is read or named; and what checks itself is never misread."""

import gzip
import warnings

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from quakemag.waveforms.io.archive import read_archive
from tests.waveforms.io.test_archive import tarred, zipped
from tests.waveforms.io.test_mseed import SAMPLES, SMALL
from tests.waveforms.io.writing import START_S, mseed2, mseed3, sac

STEIM, NEW = b"".join(mseed2(SAMPLES)), b"".join(mseed3(SAMPLES))
HEADER = {"o": 1.0, "a": 2.0, "evla": 3.0, "evlo": 4.0, "stla": 5.0, "stlo": 6.0, "idep": 7}
FILES = [
    STEIM,
    NEW,
    *(b"".join(mseed2(SMALL[:300], encoding=encoding, order="<", length=128)) for encoding in (1, 2, 4, 5, 10)),
    b"".join(mseed2(SAMPLES[:400], stated=False, length=256)),
    b"000001V 0100018 2.409~~~~".ljust(512) + STEIM[:1024],
    *(sac(SMALL[:40], **HEADER, **form) for form in ({}, {"order": ">", "nvhdr": 7}, {"text": True})),
    zipped({"a": STEIM[:512], "b": NEW}),
    gzip.compress(tarred({"a": STEIM[:512]}), mtime=0),
]
EXTREMES = st.sampled_from([b"\0", b"\xff", b"\x7f\xff\xff\xff", b"\xff\xff\xff\x7f", b"\0\0\0\0", b"\x80\0", b"MS\3"])


@st.composite
def damaged(draw, originals):
    content = bytearray(draw(st.sampled_from(originals)))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, 80) | st.integers(0, 700) | st.integers(0, len(content)))
        new = draw(EXTREMES | st.binary(max_size=6))
        content[at : at + draw(st.sampled_from([len(new)] * 6 + [0, 100, len(content)]))] = new
    return bytes(content)


def read(content):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        archive = read_archive(("file", content))
        return archive, [trace for id in archive.channels() for trace in archive.traces(id)]


@settings(max_examples=300)
@given(damaged(FILES))
def test_damage_is_never_a_crash_and_never_silence(content):
    archive, traces = read(content)
    assert traces or archive.problems or archive.notes
    assert all(np.isfinite(trace.samples).all() and trace.rate_hz > 0 and np.isfinite(trace.end_s) for trace in traces)
    assert all(message.text("zh") for message in archive.problems)


@settings(max_examples=150)
@given(damaged([NEW]))
def test_version_3_gives_only_true_samples_at_their_true_times(content):
    archive, traces = read(content)
    for trace in traces:
        first = round((trace.start_s - START_S) * 100)
        assert (str(trace.id), trace.samples.tolist()) == ("XX.STA.00.HHZ", SAMPLES[first : first + len(trace.samples)])
    assert archive.problems or len(content) < len(NEW) or sum(len(trace.samples) for trace in traces) == len(SAMPLES)


@settings(max_examples=150)
@given(st.integers(0, len(STEIM) // 512 - 1), st.integers(64, 511), st.integers(0, 7))
def test_a_flipped_bit_in_steim_frames_is_caught_or_harmless(record, at, bit):
    content = bytearray(STEIM)
    content[512 * record + at] ^= 1 << bit
    archive, traces = read(bytes(content))
    for trace in traces:
        first = round((trace.start_s - START_S) * 100)
        assert trace.samples.tolist() == SAMPLES[first : first + len(trace.samples)]
    assert archive.problems or sum(len(trace.samples) for trace in traces) == len(SAMPLES)
