"""The quality flags that a reading can carry, and their labels."""

from enum import StrEnum
from typing import NamedTuple

from quakemag.messages import Message, Phrase

__all__ = ["Flag", "QualityFlag"]


class Flags:
    clipped = Phrase("clipped", "限幅")
    dead = Phrase("dead channel", "通道失效")
    gap = Phrase("gap", "断记")
    overlap = Phrase("records disagree", "记录互相矛盾")
    record_starts = Phrase("record starts late", "记录起始过晚")
    record_ends = Phrase("record ends early", "记录提前结束")
    low_snr = Phrase("low signal to noise", "信噪比低")
    gain_mismatch = Phrase("gains contradict", "增益矛盾")
    response = Phrase("doubtful response", "仪器响应存疑")
    not_counts = Phrase("not in counts", "单位不是计数值")
    unit = Phrase("unit not confirmed", "单位未确认")
    origin_time = Phrase("picks contradict the origin", "震相到时与发震时刻矛盾")
    spike = Phrase("spike", "尖峰干扰")
    low_rate = Phrase("rate too low", "采样率过低")
    out_of_band = Phrase("outside the sensor's band", "超出仪器频带")
    no_swing = Phrase("no swing to read", "无可量取的波形")
    other_event = Phrase("another event", "混有其他地震")
    out_of_range = Phrase("outside the scale's range", "超出标度适用范围")
    component = Phrase("other component", "分向不符")
    unpaired = Phrase("no matching pair", "两分向未能配对")
    partner = Phrase("partner flagged", "配对分向存疑")
    outlier = Phrase("far from the others", "偏离其他台站")


class Flag(StrEnum):
    """A flagged reading is shown, but is left out of the event's magnitude unless the user accepts it."""

    CLIPPED = "clipped"
    DEAD = "dead"
    GAP = "gap"
    OVERLAP = "overlap"
    RECORD_STARTS = "record-starts"
    RECORD_ENDS = "record-ends"
    LOW_SNR = "low-snr"
    GAIN_MISMATCH = "gain-mismatch"
    RESPONSE = "response"
    NOT_COUNTS = "not-counts"
    UNIT = "unit"
    ORIGIN_TIME = "origin-time"
    SPIKE = "spike"
    LOW_RATE = "low-rate"
    OUT_OF_BAND = "out-of-band"
    NO_SWING = "no-swing"
    OTHER_EVENT = "other-event"
    OUT_OF_RANGE = "out-of-range"
    COMPONENT = "component"
    UNPAIRED = "unpaired"
    PARTNER = "partner"
    OUTLIER = "outlier"

    @property
    def label(self) -> Phrase:
        phrase: Phrase = getattr(Flags, self.name.lower())
        return phrase


class QualityFlag(NamedTuple):
    """A flag, and a sentence that says what was seen."""

    flag: Flag
    message: Message
