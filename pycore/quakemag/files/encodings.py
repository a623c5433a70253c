"""Bytes to text, in the encodings that reports and spreadsheets are saved in."""

import codecs
import io
import re

from quakemag.messages import InputError, Message, Phrase
from quakemag.questions import Answers

_SAMPLE_BYTES = 200_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_CONTROL = bytes([*range(0x09, 0x0E), 0x1A, 0x1B, *range(0x20, 0x80)])
_HIGH_BYTE_RUN = re.compile(rb"[\x80-\xff]+")


class Decoding:
    empty = Phrase("{file} is empty.", "{file} 是空文件。")
    binary = Phrase("{file} is a binary file, not a report or a table.", "{file} 是二进制文件，不是观测报告或表格。")
    other_kind = Phrase("{file} is {kind}, not a report or a table.", "{file} 是{kind}，不是观测报告或表格。")
    old_office = Phrase(
        "{file} is an old or password-protected Office file. Save it as CSV or as xlsx without a password.",
        "{file} 是旧版或加密的 Office 文件，请另存为 CSV 或不带密码的 xlsx。",
    )
    legacy = Phrase(
        "{file} was read as {encoding}. If names look garbled, choose another encoding.",
        "{file} 已按 {encoding} 编码读取。如名称显示为乱码，请选择其他编码。",
    )
    undecodable = Phrase(
        "{file} was read as {encoding}, but some bytes do not fit that and are shown as �.",
        "{file} 已按 {encoding} 编码读取，但部分字节无法解码，显示为 �。",
    )
    pdf = Phrase("a PDF document", " PDF 文档")
    image = Phrase("an image", "图片")
    archive = Phrase("a compressed archive", "压缩包")


_SIGNATURES = {
    (b"%PDF",): Decoding.pdf,
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"): Decoding.image,
    (b"PK\3\4", b"\x1f\x8b", b"Rar!\x1a", b"7z\xbc\xaf", b"\xfd7zXZ", b"BZh9"): Decoding.archive,
}


def decode(file: str, content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, with ``\\n`` for every line end, and the name of its encoding."""
    for signatures, kind in _SIGNATURES.items():
        if content.startswith(signatures):
            raise InputError(Decoding.other_kind(file=file, kind=kind))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Decoding.old_office(file=file))
    encoding = encoding or detect_encoding(content)
    try:
        text = content.decode(encoding, errors="replace")
    except (LookupError, UnicodeError) as error:
        raise InputError(Answers.unknown_encoding(encoding=encoding), field="encoding") from error
    text = without_marks(text)
    sample = text[:_SAMPLE_BYTES]
    controls = sample.encode("ascii", "ignore").translate(None, _NOT_CONTROL)
    if len(controls) > len(sample) / 100 or (not text and b"\0" in content):
        raise InputError(Decoding.binary(file=file))
    if not text or text.isspace():
        raise InputError(Decoding.empty(file=file))
    return with_plain_line_ends(text), encoding


def without_marks(text: str) -> str:
    """Marks also turn up inside files that were joined; old programs end a file with Ctrl-Z or padding."""
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    return text.replace("\xa0", " ")  # What is copied from a web page has no-break spaces.


def decoding_notes(file: str, text: str, encoding: str) -> list[Message]:
    """Say so where the encoding was a guess, or did not fit."""
    if "\ufffd" in text:
        return [Decoding.undecodable(file=file, encoding=encoding)]
    return [] if encoding.startswith("utf") else [Decoding.legacy(file=file, encoding=encoding)]


def with_plain_line_ends(text: str) -> str:
    """A file that was converted for Windows twice ends its lines with two returns."""
    if "\r" not in text:
        return text
    decoder = io.IncrementalNewlineDecoder(None, translate=True)
    plain = decoder.decode(text, final=True)
    if decoder.newlines != "\r\n" and "\r\r\n" in text:
        return decoder.decode(text.replace("\r\r\n", "\n"), final=True)
    return plain


def detect_encoding(content: bytes) -> str:
    """General detectors guess poorly from the few Chinese words in a file of numbers, so the choice is kept narrow."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 6 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if content.isascii():
        return "utf-8"
    first = _HIGH_BYTE_RUN.search(content)
    start = first.start() if first else 0
    sample = content[start : start + _SAMPLE_BYTES]
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    if as_utf8.count("\ufffd") * 4 <= len(as_utf8) - len(as_utf8.encode("ascii", "ignore")):
        return "utf-8"
    # Accents and µ stand alone between ASCII letters, while Chinese comes in runs.
    runs = [len(run) for run in _HIGH_BYTE_RUN.findall(sample)]
    if runs.count(1) > 0.7 * sum(runs):
        return "cp1252"
    shares = {encoding: _common_share(sample, encoding) for encoding in ("gb18030", "big5")}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] > 0.5 else "cp1252"


def _common_share(sample: bytes, encoding: str) -> float:
    """The share of the non-ASCII characters that are in the encoding's table of everyday ones."""
    characters = [character for character in sample.decode(encoding, errors="replace") if character > "\x7f"]
    table, last = ("gb2312", b"\xf7\xfe") if encoding == "gb18030" else ("big5", b"\xc6\x7e")
    return sum(b"" < character.encode(table, errors="ignore") <= last for character in characters) / len(characters)
