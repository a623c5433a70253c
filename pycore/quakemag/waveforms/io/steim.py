"""Steim 1 and 2 (SEED Reference Manual 2.4, appendix B), for many records at once.

A frame is 16 words. Its first holds two bits for each word, which with that word's own top two bits say how many
differences it packs. The next two words of a record's first frame are its first and last sample.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.waveforms.io.records import Bytes

FRAME_BYTES = 64
_MOST_IN_A_WORD = 7
_PACKINGS = {
    1: [(0, 0)] * 4 + [(4, 8)] * 4 + [(2, 16)] * 4 + [(1, 32)] * 4,
    2: [(0, 0)] * 4 + [(4, 8)] * 4 + [(0, 0), (1, 30), (2, 15), (3, 10), (5, 6), (6, 5), (7, 4), (0, 0)],
}
"""The number of differences and the bits of each, by the frame's two bits and the word's."""
_COUNTS = {version: np.array([count for count, _ in kinds], np.intp) for version, kinds in _PACKINGS.items()}
_SHIFTS = {
    version: np.array([(-count * bits % 32) << 8 | bits for count, bits in kinds], np.int32)
    for version, kinds in _PACKINGS.items()
}
"""The bits before the first difference, and in the lowest byte those of each."""
_SPREAD = (((np.arange(256)[:, None] >> [6, 4, 2, 0]) & 3) << 2).astype(np.uint8).view(np.uint32)[:, 0]
"""A byte of a frame's first word as four bytes, each with one word's two bits."""
Samples = NDArray[np.int32]


class Unpacked(NamedTuple):
    """``samples`` has every record's stated number, but only those of the ``sound`` records mean anything."""

    samples: Samples
    sound: NDArray[np.bool_]
    unchecked: bool = False
    """Whether a record counts as sound although its stated last sample is wrong."""


def unpack(data: Bytes, counts: NDArray[np.intp], version: int, big_endian: bool) -> Unpacked:
    """``data`` has a row of whole frames for each record, and ``counts`` are above zero."""
    words = data.view(">i4" if big_endian else "<i4").astype(np.int32)
    first, last = words[:, 1].copy(), words[:, 2].copy()
    differences, held = _differences(words, version, big_endian)
    ends = counts.cumsum()
    starts = ends - counts
    if (held != counts).any():
        differences = _fitted(differences, held, counts)
    before = first - differences[starts]
    differences[starts] = first
    differences[starts[1:]] -= last[:-1]
    samples = differences.cumsum(dtype=np.int32, out=differences)
    if (samples[ends - 1] == last).all():
        return Unpacked(samples, held >= counts)
    samples += np.repeat(first - samples[starts], counts)
    reached = samples[ends - 1]
    # Some recorders leave the last sample at zero, or get it wrong. The next record's first difference tells it too.
    vouched = (last == 0) & (held == counts) & (not last.any())
    vouched[:-1] |= reached[:-1] == before[1:]
    sound = (held >= counts) & ((reached == last) | vouched)
    return Unpacked(samples, sound, bool((sound & (reached != last)).any()))


def _differences(words: Samples, version: int, big_endian: bool) -> tuple[Samples, NDArray[np.intp]]:
    """All that the words hold, and how many each record has. The words are used up."""
    width = words.shape[1]
    words = words.reshape(-1)
    kinds = _SPREAD.take(words[::16].astype(">i4").view(np.uint8)).view(np.uint8)
    kinds[::16] = kinds[1::width] = kinds[2::width] = 0
    if not big_endian:  # Differences of one or two whole bytes stand in their own order, whatever that of the word.
        words[kinds == 4] = words[kinds == 4].byteswap()
        if version == 1:
            halves = words[kinds == 8]
            words[kinds == 8] = (halves << 16) | ((halves >> 16) & 0xFFFF)
    index = (kinds | (words.view(np.uint32) >> 30).astype(np.uint8)).astype(np.intp)
    counts, shifts = _COUNTS[version].take(index), _SHIFTS[version].take(index)
    words <<= shifts >> 8
    places = np.empty(len(words) + 1, np.intp)
    places[0] = 0
    counts.cumsum(out=places[1:])
    total, bits = int(places[-1]), shifts & 0xFF
    differences = np.empty(total + _MOST_IN_A_WORD, np.int32)
    usual = min(int(total / len(words) + 1.6), int(counts.max()))
    if len(full := (counts > usual).nonzero()[0]):
        positions = range(usual, int(counts.take(full).max()))
        _scatter(differences, words.take(full), bits.take(full), places.take(full), positions)
    _scatter(differences, words, bits, places[:-1], range(usual))
    return differences[:total], places[width::width] - places[:-1:width]


def _scatter(differences: Samples, words: Samples, bits: Samples, places: NDArray[np.intp], positions: range) -> None:
    """Every word writes at each position, the last first. What a word writes too much, later words overwrite."""
    drop, shift = 32 - bits, bits * positions.stop
    for position in reversed(positions):
        shift -= bits
        values = words << shift
        values >>= drop
        differences[position:][places] = values


def _fitted(differences: Samples, held: NDArray[np.intp], counts: NDArray[np.intp]) -> Samples:
    """Each record's cut or padded to its stated number."""
    ends, pieces, start = held.cumsum(), [], 0
    for record in (held != counts).nonzero()[0].tolist():
        end, missing = int(ends[record]), int(counts[record] - held[record])
        pieces += [differences[start : end + min(missing, 0)], np.zeros(max(missing, 0), np.int32)]
        start = end
    return np.concatenate([*pieces, differences[start:]])
