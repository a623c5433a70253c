"""One record's spectrum, and many of them packed: a few hundred bytes each, whatever their samples took."""

import math
from array import array
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Self, overload

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import Message, Phrase
from quakemag.stations import station_name
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.processing.cut import Span

_Labels = tuple[ChannelId, Phrase | None, Sequence[Message]]
_NUMBERS = 7


class Reasons:
    """Why a record has no spectrum, where no quality flag says it."""

    undescribed = Phrase("no response, coordinates or direction", "缺少仪器响应、坐标或方向")
    too_far = Phrase("too far", "距离过远")
    no_horizontal = Phrase("no horizontals", "没有水平分向")
    no_noise = Phrase("no record before P", "P 波之前没有记录")
    unreadable = Phrase("unreadable", "无法读取")
    second_sensor = Phrase("another sensor of the station was used", "已采用该台站的另一套仪器")


@dataclass(frozen=True, eq=False, kw_only=True, slots=True)
class Record:
    """The spectrum of one event at one sensor, or the reason why there is none.

    Parameters
    ----------
    event : int
        An index into the ``origins`` of the result.
    sensor : ChannelId
        With ``?`` for the direction.
    hypocentral_km, rate_hz : float
        The distance, and the sampling rate.
    window_s, noise_s : (float, float)
        The S window and the noise window, in seconds after the origin.
    amplitude, noise : array or None
        Displacement in m·s at the settings' frequencies. NaN where the rate is too low or the noise is stronger.
    reason : Phrase or None
        Why it was excluded, if it was.
    remarks : list of Message
        What was seen.
    """

    event: int
    sensor: ChannelId
    hypocentral_km: float = math.nan
    rate_hz: float = math.nan
    window_s: Span = (math.nan, math.nan)
    noise_s: Span = (math.nan, math.nan)
    amplitude: Floats | None = None
    noise: Floats | None = None
    reason: Phrase | None = None
    remarks: Sequence[Message] = ()

    @property
    def station(self) -> str:
        return station_name(self.sensor.network, self.sensor.station)


class PackedRecords(Sequence[Record]):
    """Each ``Record`` is made when it is asked for. Amplitudes keep seven figures."""

    def __init__(self, frequencies: int) -> None:
        self._frequencies = frequencies
        self._rows = array("i")
        self._numbers, self._spectra = array("d"), array("f")
        self._labels: list[_Labels] = []
        self._distinct: dict[tuple[object, ...], _Labels] = {}

    def extend(self, records: Iterable[Record]) -> None:
        for each in records:
            self._rows.append(len(self._labels))
            self._numbers.extend((each.event, each.hypocentral_km, each.rate_hz, *each.window_s, *each.noise_s))
            for values in (each.amplitude, each.noise):
                self._spectra.extend([math.nan] * self._frequencies if values is None else values.tolist())
            key = each.sensor, each.reason, *map(str, each.remarks)
            self._labels.append(self._distinct.setdefault(key, (each.sensor, each.reason, each.remarks)))

    def part(self, *, used: bool) -> Self:
        """Those that are used, or the others. Nothing is copied."""
        part = copy(self)
        part._rows = array("i", (row for row in self._rows if (self._labels[row][1] is None) == used))
        return part

    def stacked(self) -> Floats:
        """The amplitudes and the noise, each by record and frequency."""
        packed = np.frombuffer(self._spectra, np.float32).reshape(-1, 2, self._frequencies)
        return packed[np.asarray(self._rows, dtype=np.intp)].astype(np.float64).transpose(1, 0, 2)

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int) -> Record: ...

    @overload
    def __getitem__(self, index: slice) -> Self: ...

    def __getitem__(self, index: int | slice) -> Record | Self:
        if isinstance(index, slice):
            part = copy(self)
            part._rows = self._rows[index]
            return part
        row, width = self._rows[index], 2 * self._frequencies
        sensor, reason, remarks = self._labels[row]
        event, km, rate_hz, *times_s = self._numbers[row * _NUMBERS : (row + 1) * _NUMBERS]
        both = np.array(self._spectra[row * width : (row + 1) * width], dtype=np.float64).reshape(2, -1)
        return Record(
            event=int(event),
            sensor=sensor,
            hypocentral_km=km,
            rate_hz=rate_hz,
            window_s=(times_s[0], times_s[1]),
            noise_s=(times_s[2], times_s[3]),
            amplitude=None if reason else both[0],
            noise=None if reason else both[1],
            reason=reason,
            remarks=remarks,
        )
