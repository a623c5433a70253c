"""The bulletin formats, in the order in which they are tried. Whatever none of them detects is taken for a table."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from quakemag.messages import InputError, Message, Phrase
from quakemag.readers import china, csf, isf, nordic, quakeml, scml
from quakemag.readers.causes import MOST_CAUSES, in_a_row
from quakemag.readers.containers import NamedText
from quakemag.readers.result import ReadOptions, Report
from quakemag.readers.table import read_table
from quakemag.readers.text import decoding_notes
from quakemag.steps import Steps

_UTC, _BEIJING = 0, 8


class Formats:
    no_readings = Phrase(
        "{file} has no station readings: no amplitudes or station magnitudes. "
        "Events read: {events:,}; lines skipped: {skipped:,}.",
        "{file} 没有台站读数：既无振幅，也无单台震级。已读取事件 {events:,} 个，跳过 {skipped:,} 行。",
    )


class Format(NamedTuple):
    detect: Callable[[str], bool]
    read: Callable[[str, str, str, ReadOptions], Steps[Report]]
    """Takes the file's name, its text, its encoding and the options."""
    utc_offset_h: int


FORMATS = (
    Format(quakeml.detect, quakeml.read, _UTC),
    Format(scml.detect, scml.read, _UTC),
    Format(csf.detect, csf.read, _BEIJING),
    Format(china.detect, china.read, _BEIJING),
    Format(isf.detect, isf.read, _UTC),
    Format(nordic.detect, nordic.read, _UTC),
)


def read_text(named: NamedText, options: ReadOptions, *, among_others: bool) -> Steps[Report]:
    """One file, in whichever format it has. Having no readings is an error."""
    file, text, encoding = named
    for detect, read, utc_offset_h in FORMATS:
        if detect(text):
            report = yield from read(file, text, encoding or "", options)
            report = replace(report, sources=[replace(report.sources[0], encoding=encoding, utc_offset_h=utc_offset_h)])
            break
    else:
        report = yield from read_table(file, text, encoding, options, among_others=among_others)
    if not len(report.readings):
        raise InputError(_why_empty(file, report))
    return replace(report, notes=[*decoding_notes(file, text, encoding), *report.notes]) if encoding else report


def _why_empty(file: str, report: Report) -> Message:
    """The counts of what was read, and then the causes."""
    skipped = [problem.message for problem in report.problems if not problem.kept]
    counts = Formats.no_readings(file=file, events=len(report.readings.events), skipped=len(skipped))
    return in_a_row(counts, [*report.notes[:MOST_CAUSES], *skipped[:1]])
