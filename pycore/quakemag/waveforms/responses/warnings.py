"""What can be wrong with a response, or with the file that holds it."""

from dataclasses import dataclass
from typing import Literal

from quakemag.messages import Message, Phrase, Problem

Code = Literal[
    "approximate",
    "gains",
    "epochs",
    "near-name",
    "unit",
    "guessed-unit",
    "repaired",
    "not-ground-motion",
    "no-epoch",
    "unreadable",
]


@dataclass(frozen=True)
class ResponseWarning:
    code: Code
    message: Message
    serious: bool = True
    """Whether an amplitude may be wrong by so much that it should not count unless the user says so."""


class ResponseWarnings:
    typed = Phrase(
        "The response is approximate: a sensitivity, taken as the same at all frequencies.",
        "仪器响应为近似值：只有灵敏度，且假定其不随频率变化。",
    )
    gains_differ = Phrase(
        "The stages give {ratio:.3g} times the stated sensitivity. The stages were used.",
        "各级增益之积是标称灵敏度的 {ratio:.3g} 倍，已采用各级增益。",
    )
    gains_contradict = Phrase(
        "The stages give {ratio:.6g} times the stated sensitivity. They were scaled to the sensitivity.",
        "各级增益之积是标称灵敏度的 {ratio:.6g} 倍，已按标称灵敏度调整。",
    )
    no_sensitivity = Phrase(
        "The response states no overall sensitivity, so it may be cut short, and its gains cannot be checked.",
        "仪器响应没有给出总灵敏度，可能不完整，也无法核对各级增益。",
    )
    no_digitiser = Phrase(
        "The response ends in volts, so the digitiser’s gain is missing.",
        "仪器响应的输出单位是伏特，缺少数据采集器的增益。",
    )
    tiny_gain = Phrase(
        "The gain is only {gain:.3g} counts per m/s at 1 Hz. The file may be for nanometres without saying so.",
        "1 Hz 处的增益仅为 {gain:.3g} counts/(m/s)。该文件的单位可能是纳米，但文件中没有注明。",
    )
    tie = Phrase(
        "Two responses cover this time, and they differ by a factor of {ratio:.3g} ({files}). The fuller or later one "
        "was used.",
        "有两个仪器响应覆盖该时刻，二者相差 {ratio:.3g} 倍（{files}）。已采用较完整或较新的一个。",
    )
    fir_reversed = Phrase(
        "The response lists half of a FIR filter from its centre outwards. It was turned round.",
        "仪器响应中的 FIR 滤波器只列出一半系数，且从中心向外排列，已将其顺序颠倒。",
    )
    zero_added = Phrase(
        "The poles and zeros in {file} lack a zero at the origin, as the stated sensitivity shows. It was added.",
        "从标称灵敏度可知，{file} 中的零极点缺少位于原点的零点，已补上。",
    )
    zero_dropped = Phrase(
        "The poles and zeros in {file} are for displacement, whatever its unit says, as the stated sensitivity shows.",
        "从标称灵敏度可知，{file} 中的零极点针对的是位移，与文件注明的单位不符，已按位移处理。",
    )
    lacks_zero = Phrase(
        "The poles and zeros in {file} have {count} zeros at the origin, where this sensor needs {needed} for "
        "displacement. Add the zero, or state the file’s INPUT UNIT.",
        "{file} 中位于原点的零点有 {count} 个，而该仪器的位移响应需要 {needed} 个。"
        "请补上零点，或在文件中注明 INPUT UNIT。",
    )
    units_differ = Phrase(
        "The first stage takes “{stage}”, but the sensitivity is per “{sensitivity}”.",
        "第一级的输入单位是“{stage}”，而灵敏度的输入单位是“{sensitivity}”。",
    )
    not_accelerometer = Phrase(
        "The channel code is an accelerometer’s, but the response is flat in velocity.",
        "通道代码表示加速度计，但仪器响应对速度平坦。",
    )
    not_seismometer = Phrase(
        "The channel code is a seismometer’s, but the response is flat in acceleration.",
        "通道代码表示地震计，但仪器响应对加速度平坦。",
    )
    not_ground_motion = Phrase(
        "The channel records “{unit}”, which is not ground motion.", "该通道记录的是“{unit}”，不是地面运动。"
    )
    no_unit = Phrase("The response does not say what unit it takes.", "仪器响应未注明输入单位。")
    no_epoch = Phrase(
        "{files} has responses for this channel, but none for the time of the record.",
        "{files} 中有该通道的仪器响应，但都不适用于记录所在的时间。",
    )
    unreadable = Phrase("The response in {file} cannot be used: {reason}", "{file} 中的仪器响应无法使用：{reason}")


class ResponseFaults:
    unknown_format = Phrase(
        "{file} is not StationXML, a SeisComP inventory, SEED, RESP, SAC poles and zeros, or a SEISAN or GSE CAL file.",
        "{file} 不是 StationXML、SeisComP 台站清单、SEED、RESP、SAC 零极点或 SEISAN、GSE 标定文件。",
    )
    nothing = Phrase("{file} describes no station or channel.", "{file} 中没有任何台站或通道的信息。")
    ends_early = Phrase("The file ends early. What is whole was read.", "文件不完整，已读取其中完整的部分。")
    damaged = Phrase(
        "The file is damaged here ({reason}). What comes before was read.",
        "文件在此处损坏（{reason}），已读取此前的内容。",
    )
    bad_record = Phrase(
        "This header is damaged. Reading went on at the next station.", "该头段已损坏，已从下一个台站继续读取。"
    )
    in_record = Phrase("{file}, record {record}: {reason}", "{file} 第 {record} 个记录：{reason}")
    left_out = Phrase("{channel} was left out: {reason}", "已略去 {channel}：{reason}")
    not_a_number = Phrase("“{text}” is not a number.", "“{text}”不是数字。")
    not_a_time = Phrase("“{text}” is not a time.", "“{text}”不是有效时间。")
    incomplete = Phrase("It is damaged or cut short.", "内容已损坏或不完整。")
    miscounted = Phrase(
        "It counts {counted} values but lists {listed}.", "标明有 {counted} 个数值，实际列出 {listed} 个。"
    )
    missing_part = Phrase("It refers to “{name}”, which the file does not hold.", "引用了“{name}”，但文件中没有该项。")
    no_gain = Phrase("It has no gain, or a gain of zero.", "没有增益，或增益为零。")
    polynomial = Phrase("It is a polynomial, not a frequency response.", "它是多项式响应，不是频率响应。")
    unnamed = Phrase(
        "{file} names no channel, so it was matched by its file name, as {channel}.",
        "{file} 未注明通道，已按文件名匹配为 {channel}。",
    )
    bad_sensitivity = Phrase("The sensitivity must be a number above zero.", "灵敏度必须是大于零的数。")


@dataclass(frozen=True)
class RecordProblem(Problem):
    """In a file that has records rather than lines."""

    @property
    def message(self) -> Message:
        return ResponseFaults.in_record(file=self.file, record=self.line, reason=self.reason)
