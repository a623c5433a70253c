"""CRC-32C (RFC 3720) of many records at once.

The sum is linear, and zeros in front change nothing. So each byte of a short stretch looks up its own share, and
neighbouring stretches are then joined in pairs.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

_POLYNOMIAL = 0x82F63B78
_STRETCH = 32
Sums = NDArray[np.uint32]


def crc32c(messages: Sequence[bytes]) -> Sums:
    """Each message has at least four bytes."""
    sums = np.zeros(len(messages), np.uint32)
    levels = np.array([((len(message) - 1) // _STRETCH).bit_length() for message in messages])
    for level in set(levels.tolist()):
        chosen, width = np.flatnonzero(levels == level).tolist(), _STRETCH << level
        padded = bytearray().join(messages[index].rjust(width, b"\0") for index in chosen)
        content = np.frombuffer(padded, np.uint8)
        firsts = np.arange(1, len(chosen) + 1) * width - [len(messages[index]) for index in chosen]
        content[firsts[:, None] + np.arange(4)] ^= 0xFF  # The register starts as all ones.
        parts = np.zeros(len(content) // _STRETCH, np.uint32)
        for shares, column in zip(_shares(), content.reshape(-1, _STRETCH).T, strict=True):
            parts ^= shares.take(column)
        for joined in range(level):
            parts = _advance(parts[::2], _advancing(joined)) ^ parts[1::2]
        sums[chosen] = ~parts
    return sums


@cache
def _shares() -> Sums:
    """By a byte's place in a stretch, and its value."""
    share: NDArray[Any] = np.arange(256, dtype=np.uint32)
    shares = []
    for _ in range(_STRETCH):
        for _ in range(8):
            share = (share >> 1) ^ ((share & 1) * np.uint32(_POLYNOMIAL))
        shares.append(share)
    return np.array(shares[::-1])


@cache
def _advancing(level: int) -> Sums:
    """What each byte of a sum becomes when 2^level stretches of zeros follow."""
    if level == 0:
        return _shares()[:4]
    return _advance(_advancing(level - 1), _advancing(level - 1))


def _advance(sums: Sums, tables: Sums) -> Sums:
    advanced: Sums = np.bitwise_xor.reduce([tables[byte][(sums >> 8 * byte).astype(np.uint8)] for byte in range(4)])
    return advanced
