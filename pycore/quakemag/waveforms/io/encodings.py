"""The encodings of SEED's samples (SEED Reference Manual 2.4, blockette 1000 and appendix D)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.waveforms.io import steim
from quakemag.waveforms.io.records import UNSTATED, Bytes
from quakemag.waveforms.io.steim import FRAME_BYTES, Unpacked

TEXTS = (0, 100)
STEIM = {10: 1, 11: 2}
UNREAD = {
    15: "US National Network",
    17: "Graefenberg 16-bit",
    18: "IPG Strasbourg 16-bit",
    19: "Steim 3",
    31: "HGLP",
    33: "RSTN 16-bit",
}
Values = NDArray[Any]


def _geoscope(exponent_mask: int) -> Callable[[Values], Values]:
    return lambda words: np.ldexp(((words & 0xFFF) - 2048).astype(np.float32), -((words >> 12) & exponent_mask))


def _cdsn(words: Values) -> Values:
    return ((words & 0x3FFF) - 8191) << np.array([0, 2, 4, 7], np.int32)[words >> 14]  # type: ignore[no-any-return]


def _sro(words: Values) -> Values:
    return (words << 20 >> 20) << np.maximum(10 - (words >> 12), 0)  # type: ignore[no-any-return]


_PLAIN: dict[int, tuple[str, Callable[[Values], Values] | None]] = {
    1: ("i2", None),
    2: ("i3", None),
    3: ("i4", None),
    4: ("f4", None),
    5: ("f8", None),
    12: ("i3", None),
    13: ("u2", _geoscope(7)),
    14: ("u2", _geoscope(15)),
    16: ("u2", _cdsn),
    30: ("u2", _sro),
    32: ("i2", None),
}
"""How a sample is stored, and how a gain-ranged one becomes its value."""
READ = (*_PLAIN, *STEIM, UNSTATED)


def unpack(data: Bytes, counts: NDArray[np.intp], encoding: int, big_endian: bool) -> Unpacked:
    """``data`` has a row for each record, and no count is beyond ``capacity``."""
    if encoding in _PLAIN:
        return Unpacked(_plain(data, counts, encoding, big_endian), np.ones(len(counts), np.bool_))
    frames = data[:, : data.shape[1] // FRAME_BYTES * FRAME_BYTES]
    # Steim checks itself, so a version that is not stated, or a byte order stated wrongly, can be found by trying.
    versions = [STEIM[encoding]] if encoding in STEIM else [1, 2]
    for order in (big_endian, not big_endian):
        for version in versions:
            unpacked = steim.unpack(frames, counts, version, order)
            stated = encoding in STEIM and order == big_endian
            if unpacked.sound.any() and (stated or not unpacked.unchecked):
                return unpacked
    return Unpacked(unpacked.samples, np.zeros(len(counts), np.bool_))


def capacity(encodings: NDArray[np.intp], sizes: NDArray[np.intp]) -> NDArray[np.intp]:
    """The most samples that so many bytes can hold."""
    each = _SAMPLE_BYTES.take(encodings)
    return np.where(each > 0, sizes // np.maximum(each, 1), sizes // FRAME_BYTES * 15 * 7)


_SAMPLE_BYTES = np.array([int(_PLAIN[code][0][1]) if code in _PLAIN else 0 for code in range(256)])


def _plain(data: Bytes, counts: NDArray[np.intp], encoding: int, big_endian: bool) -> Values:
    (kind, size), convert = (_PLAIN[encoding][0][0], int(_PLAIN[encoding][0][1])), _PLAIN[encoding][1]
    data = data[:, : counts.max() * size]
    if size == 3:
        triples = data.reshape(len(data), -1, 3).astype(np.int32)
        high, middle, low = np.moveaxis(triples if big_endian else triples[..., ::-1], 2, 0)
        values = (high << 24 >> 8) | (middle << 8) | low
    else:
        values = data.view(f"{'>' if big_endian else '<'}{kind}{size}")
    values = values[np.arange(values.shape[1]) < counts[:, None]].astype(f"f{size}" if kind == "f" else np.int32)
    return convert(values) if convert else values
