"""Waveform formats that are recognised but not read, each with a conversion that keeps what a magnitude needs."""

import re

from quakemag.messages import Message, Phrase


class Unread:
    convert = Phrase(
        "{file} looks like {format}, which is not read. {advice}", "{file} 似为 {format} 格式，暂不支持。{advice}"
    )
    counts = Phrase(
        "Convert it with ObsPy: {code}. That keeps only the counts, so give the responses and the stations' "
        "coordinates too.",
        "请用 ObsPy 转换：{code}。转换后只保留计数值，请同时提供仪器响应和台站坐标。",
    )
    samples = Phrase(
        "Convert it with ObsPy: {code}. Give the stations' coordinates too, and the responses if its first line ends "
        "in Counts, or else the unit that stands there as the samples' unit.",
        "请用 ObsPy 转换：{code}。请同时提供台站坐标；"
        "其首行以 Counts 结尾时请提供仪器响应，否则请以该处的单位作为采样值单位。",
    )
    acceleration = Phrase(
        "Convert it with ObsPy, naming the channels in the order in which they were wired: {code}. Then give m/s2 as "
        "the samples' unit, and the station's coordinates.",
        "请用 ObsPy 转换，并按接线顺序为通道命名：{code}。然后将采样值单位设为 m/s2，并提供台站坐标。",
    )
    asdf = Phrase(
        "If it is ASDF, take each station's waveforms and responses out with pyasdf: {code}.",
        "如为 ASDF 文件，请用 pyasdf 导出各台站的波形和仪器响应：{code}。",
    )
    seiasc = Phrase("Turn it back into SEISAN's binary form with SEIASC.", "请用 SEIASC 将其转回 SEISAN 二进制格式。")
    recorder = Phrase(
        "Export it as SEED, miniSEED or SAC in counts with the recorder's own software, and give the responses too.",
        "请用数据采集器的配套软件将其导出为 SEED、miniSEED 或 SAC（保持计数值），并同时提供仪器响应。",
    )


_PLAIN = 'obspy.read(FILE).write("out.mseed")'
_FORMATS = (
    (rb"(?m)\A(?:(?:BEGIN|DATA_TYPE|XW01)(?s:.*)^)?WID[12] ", "GSE", Unread.counts, _PLAIN),
    (
        rb"TIMESERIES ",
        "SLIST/TSPAIR",
        Unread.samples,
        's = obspy.read(FILE); [setattr(t, "data", t.data.astype("f8")) for t in s]; s.write("out.mseed")',
    ),
    (
        rb"KMI\x01|K\x01",
        "Kinemetrics EVT",
        Unread.acceleration,
        's = obspy.read(FILE, apply_calib=True)[:3]; [t.stats.update({"channel": c}) for t, c in '
        'zip(s, ["HNE", "HNN", "HNZ"])]; s.write("out.mseed")',
    ),
    (
        rb"\x89HDF\r\n",
        "HDF5",
        Unread.asdf,
        'd = pyasdf.ASDFDataSet(FILE, mode="r"); [(w[w.get_waveform_tags()[0]].write(f"{i}.mseed"), '
        'w.StationXML.write(f"{i}.xml", "STATIONXML")) for i, w in enumerate(d.waveforms)]',
    ),
    # The count of channels, the year, its day, the month, day, hour, minute and second, and the length in s.
    (
        rb".{30}(?:[ \d]{2}\d){2} [ \d]{3}(?: [ \d]\d){5}\.\d{3} [ \d]{5}\.\d{3} *\r?\n",
        "SEISAN ASCII",
        Unread.seiasc,
        "",
    ),
    (rb"digital event", "EDAS EVT", Unread.recorder, ""),
)


def conversion_advice(file: str, head: bytes) -> Message | None:
    """What to do with a file that begins as one of these formats does, or ``None`` for any other."""
    for pattern, format, advice, code in _FORMATS:
        if re.match(pattern, head):
            return Unread.convert(file=file, format=format, advice=advice(code=code))
    return None
