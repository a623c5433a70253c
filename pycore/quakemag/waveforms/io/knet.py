"""The ASCII files of NIED's K-NET and KiK-net: a header of 17 lines, and one channel of acceleration in counts.

Their times are Japan Standard Time, and the samples begin 15 s before the stated record time.
"""

import math
import re
from functools import partial
from typing import NamedTuple

import numpy as np

from quakemag.files.encodings import decode
from quakemag.files.stored import InMemory
from quakemag.messages import InputError, Message, Phrase
from quakemag.readings import Events
from quakemag.waveforms.io.faults import RecordFaults
from quakemag.waveforms.io.records import SampleRun
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import Epoch, ResponseWarning, flat_response
from quakemag.waveforms.responses.fields import code, loose_number, time_s
from quakemag.waveforms.responses.inventory import ready

_HEADER_LINES, _LABEL_COLUMNS = 17, 18
_JAPAN_S, _BEFORE_TRIGGER_S = 9 * 3600, 15
_SCALE = re.compile(r"([\d.]+) *\(gal\) */ *([\d.]+)")
_KIK_NET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}
"""The first three are in the borehole, and the others at the surface."""
_PEAK_SHARE, _PEAK_GAL = 0.02, 0.002
"""How far the samples' peak may be from the header's, which is rounded to 0.001 gal."""


class KNet:
    flat = Phrase(
        "The response is approximate: the K-NET header's scale factor, taken as the same at all frequencies.",
        "仪器响应为近似值：取 K-NET 头段的比例因子，且假定其不随频率变化。",
    )
    peak = Phrase(
        "The samples of {file} reach {found:.3f} gal, but its header says {stated:.3f} gal.",
        "{file} 的采样值最大为 {found:.3f} gal，而其头段注明为 {stated:.3f} gal。",
    )
    to_the_minute = Phrase(
        "The K-NET headers give the origin time only to the minute, which cannot place the windows. Give the origin "
        "with its seconds, from JMA's catalogue, in place of SS: {minute}:SSZ,{latitude:g},{longitude:g},{depth:g}",
        "K-NET 头段的发震时刻只精确到分，不足以确定时窗。请查阅日本气象厅地震目录，以秒数代替 SS 后给出地震基本参数："
        "{minute}:SSZ,{latitude:g},{longitude:g},{depth:g}",
    )


class KNetFile(NamedTuple):
    """The samples, the channel's place and response, and the header's earthquake, whose time may lack its seconds."""

    run: SampleRun
    epoch: Epoch
    event: Events


def detect(head: bytes) -> bool:
    return head.removeprefix(b"\xef\xbb\xbf").startswith(b"Origin Time ") and b"Scale Factor" in head[:2000]


def read(file: str, content: bytes, problems: list[Message]) -> KNetFile:
    """Raises ``InputError`` if the header or a sample is damaged."""
    *lines, body = decode(file, content)[0].split("\n", _HEADER_LINES)
    header = {line[:_LABEL_COLUMNS].strip(): line[_LABEL_COLUMNS:].strip() for line in lines}

    def value(label: str, largest: float = 1e9) -> float:
        return loose_number(header.get(label, "").removesuffix("Hz"), largest)

    rate_hz, scale = value("Sampling Freq(Hz)"), _SCALE.fullmatch(header.get("Scale Factor", ""))
    per_gal = loose_number(scale[2]) / (loose_number(scale[1]) or math.nan) if scale else math.nan
    start_s = _utc_s(header.get("Record Time")) - _BEFORE_TRIGGER_S
    checks = {"Sampling Freq": rate_hz > 1e-9, "Scale Factor": per_gal > 0, "Record Time": math.isfinite(start_s)}
    if field := next((label for label, is_good in checks.items() if not is_good), None):
        raise InputError(RecordFaults.bad_header(file=file, field=field))
    counts = _counts(file, body)
    found_gal, stated_gal = float(np.abs(counts - counts.mean()).max()) / per_gal, value("Max. Acc. (gal)")
    warnings = [ResponseWarning("approximate", KNet.flat(), serious=False)]
    if len(counts) < (stated := value("Duration Time(s)") * rate_hz):
        problems.append(RecordFaults.cut_short(file=file, count=len(counts), stated=round(stated)))
    elif abs(found_gal - stated_gal) > _PEAK_SHARE * stated_gal + _PEAK_GAL:
        warnings.append(ResponseWarning("gains", KNet.peak(file=file, found=found_gal, stated=stated_gal)))
    direction = header.get("Dir.", "").replace("-", "")
    id = ChannelId("BO", code(header.get("Station Code")), "", _KIK_NET.get(direction, code(direction)))
    epoch = Epoch(
        id,
        start_s,
        start_s + len(counts) / rate_hz,
        latitude=value("Station Lat.", 90),
        longitude=value("Station Long.", 360),
        elevation_m=value("Station Height(m)"),
        file=file,
        describe=partial(ready, flat_response(per_gal, "gal"), tuple(warnings)),
        in_header=True,
    )
    origin_s = _utc_s(header.get("Origin Time"))
    place = {"latitude": value("Lat.", 90), "longitude": value("Long.", 180), "depth_km": value("Depth. (km)", 800)}
    event = Events.of(0)
    if math.isfinite(origin_s + sum(place.values())):
        event = Events.of(1, time=round(origin_s * 1000), magnitude=value("Mag.", 10), magnitude_type="Mj", **place)
    return KNetFile(SampleRun(id, start_s, rate_hz, len(counts), InMemory(counts.tobytes()), 0, "<i4"), epoch, event)


def ask_for_seconds(event: Events) -> Message | None:
    """The request for a better origin, if this header's time is on a whole minute."""
    minute = event.time[0].astype("datetime64[m]")
    if minute != event.time[0]:
        return None
    place = {"latitude": event.latitude[0], "longitude": event.longitude[0], "depth": event.depth_km[0]}
    return KNet.to_the_minute(minute=str(minute), **place)


def _utc_s(text: str | None) -> float:
    try:
        return time_s(text, math.nan) - _JAPAN_S
    except InputError:
        return math.nan


def _counts(file: str, body: str) -> "np.ndarray[tuple[int], np.dtype[np.int32]]":
    """A last number with nothing after it may be cut short, and is left out."""
    cells = body.split()
    try:
        counts = np.fromiter(map(int, cells if body[-1:].isspace() else cells[:-1]), "<i4")
    except (ValueError, OverflowError):
        raise InputError(RecordFaults.bad_sample(file=file)) from None
    if not len(counts):
        raise InputError(RecordFaults.empty(file=file))
    return counts
