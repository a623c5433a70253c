"""miniSEED gives back the samples that were written, and of a damaged file what is whole. Needs only NumPy."""

import random
import struct
from itertools import zip_longest

import numpy as np
import pytest

from quakemag.waveforms.io import mseed
from quakemag.waveforms.io.archive import read_archive
from quakemag.waveforms.io.crc import crc32c
from tests.waveforms.io.writing import START_S, mseed2, mseed3
from tests.waveforms.io.writing import crc32c as slow_crc32c

_random = random.Random(1)
SAMPLES = [_random.randrange(-(2**bits), 2**bits) for bits in (2, 27, 3, 4, 13, 6, 8, 1) for _ in range(150)]
SMALL = [value % 30_000 - 15_000 for value in SAMPLES]


def read(*records):
    archive = read_archive(("a.mseed", b"".join(records)))
    traces = [trace for id in archive.channels() for trace in archive.traces(id)]
    return traces, [str(problem) for problem in archive.problems]


def samples_of(*records):
    (trace,), problems = read(*records)
    assert not problems
    return trace.samples.tolist()


def count(record):
    return struct.unpack_from(">H", record, 30)[0]


def changed(record, at, new):
    return record[:at] + new + record[at + len(new) :]


@pytest.mark.parametrize("data_order", "<>")
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("encoding", [1, 2, 3, 4, 5, 10, 11, 12, 32])
def test_every_encoding_in_either_byte_order(encoding, order, data_order):
    samples = SAMPLES if encoding in (3, 5, 10, 11) else SMALL
    (trace,), problems = read(*mseed2(samples, encoding=encoding, order=order, data_order=data_order))
    assert (str(trace.id), trace.start_s, trace.rate_hz, problems) == ("XX.STA.00.HHZ", START_S, 100, [])
    assert trace.samples.tolist() == samples


@pytest.mark.parametrize(
    ("encoding", "words", "values"),
    [
        (16, [0x1FFF, 0x2000, 0x6000, 0xA000, 0xC000], [0, 1, 4, 16, -8191 * 128]),
        (30, [0xA001, 0x0001, 0x8FFF, 0x97FF], [1, 1024, -4, 4094]),
        (13, [0x0801, 0x3810, 0x17FF], [1, 2, -0.5]),
        (14, [0x0801, 0xA000], [1, -2]),
    ],
    ids=["CDSN", "SRO", "GEOSCOPE 3", "GEOSCOPE 4"],
)
def test_gain_ranged_samples(encoding, words, values):
    assert samples_of(*mseed2(words, encoding=encoding)) == values


def test_an_encoding_that_is_not_read_is_named():
    traces, (problem,) = read(changed(mseed2(SMALL[:50])[0], 60, b"\x1f"))
    assert not traces
    assert "XX.STA.00.HHZ is in the encoding HGLP" in problem


@pytest.mark.parametrize("encoding", [10, 11])
@pytest.mark.parametrize("length", [256, 4096])
def test_without_blockette_1000_the_length_and_the_steim_version_are_found(encoding, length):
    assert samples_of(*mseed2(SAMPLES, encoding=encoding, length=length, stated=False)) == SAMPLES


def test_without_blockette_1000_plain_integers_are_not_taken_for_steim():
    traces, (problem,) = read(*mseed2(SAMPLES, encoding=3, stated=False))
    assert not traces
    assert "names no encoding" in problem


def test_a_byte_order_that_is_stated_wrongly_is_found_by_steims_check():
    assert samples_of(*(changed(record, 61, b"\0") for record in mseed2(SAMPLES))) == SAMPLES


@pytest.mark.parametrize(
    ("options", "late_s"),
    [({"correction": (-2500, 0)}, -0.25), ({"correction": (-2500, 2)}, 0), ({"microseconds": -37}, -37e-6)],
    ids=["to be applied", "already applied", "blockette 1001"],
)
def test_time_corrections(options, late_s):
    (trace,), _ = read(*mseed2(SMALL, **options))
    assert trace.start_s - START_S == pytest.approx(late_s, abs=1e-6)


def test_a_period_for_a_rate():
    assert read(*mseed2(SMALL, rate=0.1))[0][0].rate_hz == read(*mseed3(SMALL, rate=-10.0))[0][0].rate_hz == 0.1


def test_mixed_lengths_encodings_and_versions_out_of_order_are_one_trace():
    records = mseed2(SAMPLES[800:], after_s=8, length=128, encoding=10) + mseed3(SAMPLES[:400])
    records += mseed2(SAMPLES[400:800], after_s=4, length=1024, order="<")
    random.Random(2).shuffle(records)
    assert samples_of(*records) == SAMPLES


def test_channels_may_be_interleaved_and_blocks_may_end_anywhere(monkeypatch):
    monkeypatch.setattr(mseed, "_BLOCK_BYTES", 1500)
    own = {"HHE": mseed2(SAMPLES, "A.B..HHE"), "HHN": mseed2(SMALL, "A.B..HHN", length=256), "HHZ": mseed3(SMALL[::-1])}
    traces, problems = read(*(record or b"" for turn in zip_longest(*own.values()) for record in turn))
    assert ([trace.samples.tolist() for trace in traces], problems) == ([SAMPLES, SMALL, SMALL[::-1]], [])


def test_a_gap_is_kept_and_a_repeat_is_not():
    records = mseed2(SAMPLES)
    (first, second), _ = read(*records[:2], *records[3:], *records[:2])
    before, lost = count(records[0]) + count(records[1]), count(records[2])
    assert (first.samples.tolist(), second.samples.tolist()) == (SAMPLES[:before], SAMPLES[before + lost :])
    assert second.start_s - START_S == pytest.approx((before + lost) / 100)


def test_an_overlap_that_disagrees_stays_apart():
    traces, _ = read(*mseed2(SMALL), *mseed2(SAMPLES, after_s=6))
    assert [trace.samples.tolist() for trace in traces] == [SMALL, SAMPLES]


def test_padding_is_no_fault():
    records = mseed2(SAMPLES)
    assert samples_of(records[0], b"000002".ljust(512), *records[1:], bytes(700)) == SAMPLES


@pytest.mark.parametrize("write", [mseed2, mseed3])
@pytest.mark.parametrize("damage", ["flipped", "cut", "headless"])
@pytest.mark.parametrize("which", [0, 2, -1])
def test_a_damaged_record_costs_only_itself(write, damage, which):
    records = write(SAMPLES)
    whole, _ = read(*(record for record in records if record is not records[which]))
    record = records[which]
    records[which] = {
        "flipped": changed(record, 115, bytes([record[115] ^ 1])),
        "cut": record[:301],
        "headless": b"\xff" * 30 + record[30:],
    }[damage]
    traces, (problem,) = read(*records)
    assert [(trace.start_s, trace.samples.tolist()) for trace in traces] == [
        (trace.start_s, trace.samples.tolist()) for trace in whole
    ]
    assert problem.startswith("a.mseed")
    assert "damaged" in problem


def test_a_wrong_last_sample_is_forgiven_if_the_next_record_confirms_the_data():
    records = mseed2(SAMPLES)
    records[1] = changed(records[1], 72, b"\1\2\3\4")
    (trace,), (problem,) = read(*records)
    assert trace.samples.tolist() == SAMPLES
    assert "last sample" in problem


def test_differences_beyond_the_stated_count_are_ignored():
    records = mseed2(SAMPLES)
    kept = count(records[0]) - 5
    short = changed(changed(records[0], 30, struct.pack(">H", kept)), 72, struct.pack(">i", SAMPLES[kept - 1]))
    (first, second), problems = read(short, *records[1:])
    assert (first.samples.tolist(), second.samples.tolist(), problems) == (SAMPLES[:kept], SAMPLES[kept + 5 :], [])


def test_more_samples_than_the_bytes_can_hold_are_refused():
    traces, (problem,) = read(changed(mseed2(SMALL[:50], encoding=3)[0], 30, b"\xff\xff"))
    assert not traces
    assert "damaged" in problem
    (trace,), (problem, _) = read(*mseed3(SMALL[:50], count=4_000_000_000), *mseed3(SAMPLES))
    assert trace.samples.tolist() == SAMPLES
    assert "claims 4,000,000,000 samples in one piece; at most 100,000,000" in problem


def test_samples_that_are_not_numbers_are_gaps():
    traces, (problem,) = read(*mseed2([1, 2, np.nan, np.inf, 5], encoding=4))
    assert [(round(trace.start_s - START_S, 3), trace.samples.tolist()) for trace in traces] == [
        (0, [1, 2]),
        (0.04, [5]),
    ]
    assert "not numbers" in problem


@pytest.mark.parametrize("encoding", [1, 3, 4, 5, 10, 11])
def test_version_3(encoding):
    samples = SMALL if encoding in (1, 4) else SAMPLES
    assert samples_of(*mseed3(samples, encoding=encoding)) == samples


def test_version_3_may_have_a_record_larger_than_a_block(monkeypatch):
    monkeypatch.setattr(mseed, "_BLOCK_BYTES", 1000)
    assert samples_of(*mseed3(SAMPLES, encoding=3, size=3000)) == SAMPLES


def test_version_3_names():
    assert str(read(*mseed3(SMALL, "FDSN:YN2024_LONGNAME__S_H_N"))[0][0].id) == "YN2024.LONGNAME..SHN"


def test_the_checksum_is_crc32c():
    assert crc32c([b"123456789", bytes(32)]).tolist() == [0xE3069283, 0x8A9136AA]  # RFC 3720, B.4
    messages = [random.Random(size).randbytes(size) for size in (4, 31, 32, 33, 64, 65, 1000, 4097)]
    assert crc32c(messages).tolist() == [slow_crc32c(message) for message in messages]
