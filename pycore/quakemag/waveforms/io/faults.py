"""What can be wrong with a file of records, and the limit on what one may claim."""

from quakemag.messages import Phrase

MOST_SAMPLES = 100_000_000
"""In one record or SAC file, and in one request for traces: 11 days at 100 Hz."""


class RecordFaults:
    too_many = Phrase(
        "{file} claims {count:,} samples in one piece; at most {most:,} can be read.",
        "{file} 声称一段记录含 {count:,} 个采样点；最多可读取 {most:,} 个。",
    )
    too_long = Phrase(
        "{channel} has {count:,} samples in the time asked for; at most {most:,} can be read at one time.",
        "{channel} 在所选时段内有 {count:,} 个采样点；一次最多可读取 {most:,} 个。",
    )
    stray_bytes = Phrase(
        "{file} is damaged or cut short: {count:,} bytes, the first at byte {offset:,}, are not whole records. "
        "The rest was read.",
        "{file} 已损坏或不完整：有 {count:,} 字节（始于第 {offset:,} 字节）不是完整的记录，其余部分已读取。",
    )
    no_records = Phrase(
        "{file} is damaged or cut short: it holds no whole record with samples.",
        "{file} 已损坏或不完整：其中没有含采样点的完整记录。",
    )
    bad_records = Phrase(
        "{file}: records of {channel} are damaged and were left out, which leaves a gap. "
        "Records: {count:,}; the first starts at {time} UTC.",
        "{file}：{channel} 的部分记录已损坏，未予使用，因而留有间断。共 {count:,} 条，第一条始于 {time} UTC。",
    )
    unchecked = Phrase(
        "{file}: records of {channel} do not state their last sample rightly, but show no other fault and were used.",
        "{file}：{channel} 的部分记录所载末采样值有误，但未见其他问题，已予使用。",
    )
    encoding = Phrase(
        "{file}: {channel} is in the encoding {encoding}, which cannot be read. Convert it to Steim 2 or to SAC.",
        "{file}：{channel} 采用 {encoding} 编码，无法读取。请转换为 Steim 2 或 SAC。",
    )
    no_encoding = Phrase(
        "{file}: {channel} names no encoding (it has no blockette 1000), and is neither Steim 1 nor Steim 2.",
        "{file}：{channel} 未注明编码（缺少子块 1000），且不是 Steim 1 或 Steim 2。",
    )
    no_samples = Phrase(
        "{file}: {channel} holds text or state of health, not a seismogram.",
        "{file}：{channel} 是文本或状态信息，不是地震波形。",
    )
    empty = Phrase("{file} has a header but no samples.", "{file} 只有头段，没有采样点。")
    not_a_series = Phrase(
        "{file} is a SAC file of a spectrum or of unevenly spaced points, not a seismogram.",
        "{file} 是频谱或非等间隔数据的 SAC 文件，不是地震波形。",
    )
    bad_header = Phrase("{file} has an impossible {field} in its header.", "{file} 头段中的 {field} 无效。")
    bad_sample = Phrase("{file} is damaged: a sample is not a whole number.", "{file} 已损坏：有采样值不是整数。")
    bad_rate = Phrase(
        "{file}: records of {channel} state an impossible sampling rate, and were left out.",
        "{file}：{channel} 的部分记录所载采样率无效，未予使用。",
    )
    cut_short = Phrase(
        "{file} was cut short: {count:,} of its {stated:,} samples are there, and were read.",
        "{file} 不完整：应有 {stated:,} 个采样点，现存 {count:,} 个，已读取。",
    )
    not_numbers = Phrase(
        "{file}: some samples of {channel} are not numbers, and count as gaps.",
        "{file}：{channel} 的部分采样点不是有效数值，按间断处理。",
    )
    no_date = Phrase(
        "{file} states no date, so its times count from 1970-01-01.", "{file} 未给出日期，其时间自 1970-01-01 起算。"
    )
    changed = Phrase("{file} has changed since it was opened.", "{file} 在打开后已被更改。")
