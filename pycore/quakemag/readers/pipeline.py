"""The way from files to readings: open, detect, parse, merge."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from quakemag.files import NamedText, open_steps
from quakemag.files.encodings import decoding_notes
from quakemag.files.listing import Files, each_file
from quakemag.files.long_text import LongText
from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, in_a_row
from quakemag.options import as_instance
from quakemag.questions import Question, ReadOptions
from quakemag.readers.by_file import ByFile, check_by_file, options_for, unmatched_notes
from quakemag.readers.formats import FORMATS, detect
from quakemag.readers.merge import merge
from quakemag.readers.other_formats import name_waveforms, refuse_known
from quakemag.readers.result import Report
from quakemag.readers.table.columns import ALL_FIELDS
from quakemag.readers.table.dialects import without_wrapping
from quakemag.readers.table.readings import read_table
from quakemag.steps import Steps, finish, portion
from quakemag.tables.fields import check_fields


class ReaderPhrases:
    no_readings = Phrase(
        "{file} has no station readings: no amplitudes or station magnitudes. "
        "Events read: {events:,}; lines skipped: {skipped:,}.",
        "{file} 没有台站读数：既无振幅，也无单台震级。已读取事件 {events:,} 个，跳过 {skipped:,} 行。",
    )
    left_out = Phrase("Left out: {reason}", "未予使用：{reason}")
    none_usable = Phrase("None of the {count:,} files or sheets can be used.", "{count:,} 个文件或工作表均无法使用。")


def read(*files: Files, options: ReadOptions | None = None, by_file: ByFile | None = None) -> Report:
    r"""Read station magnitudes and amplitudes from bulletins, observation reports and tables.

    Formats are told by content. An event or a reading that several files give counts once, and the first file wins.

    Parameters
    ----------
    *files : path, (name, bytes), DataFrame, ObsPy Catalog, or a list of these
        A path may be that of a folder, an archive or a workbook.
    options : ReadOptions, optional
        Answers to what the files leave open, such as a unit.
    by_file : mapping, optional
        A unit or gain for some files only, as ``{"a.xml": {"amplitude_unit": "wa-m", "wood_anderson_gain": 2800}}``.
        A name is as in ``Report.sources``, and ``*`` is a wildcard.

    Returns
    -------
    Report
        The readings. Its notes name any of several files, members or worksheets that could not be read.

    Raises
    ------
    InputError
        If nothing can be read, or an option is not understood. It is a ``Question`` if an option would help.
    OSError
        If a path is not there.

    Examples
    --------
    >>> table = b"event,station,amplitude,distance_km\n1,YN.MAS,0.5,80\n1,YN.TUS,0.2,140\n"
    >>> report = read(("day.csv", table), options=ReadOptions(amplitude_unit="um"))
    >>> report.readings.stations.name.tolist(), report.readings.amplitude.tolist()
    (['YN.MAS', 'YN.TUS'], [500.0, 200.0])
    """
    return finish(read_steps(files, options, by_file))


def read_steps(
    files: Files | Iterable[Files], options: ReadOptions | None = None, by_file: ByFile | None = None
) -> Steps[Report]:
    r"""Do the work of ``read`` in steps, so that progress can be shown or the work abandoned.

    Parameters
    ----------
    files : path, (name, bytes), DataFrame, ObsPy Catalog, or a list of these
        As for ``read``.
    options : ReadOptions, optional
        As for ``read``.
    by_file : mapping, optional
        As for ``read``.

    Returns
    -------
    generator
        It yields the share done, from 0 to 1, and returns the ``Report``. It raises what ``read`` does.

    Examples
    --------
    >>> from quakemag.steps import finish
    >>> len(finish(read_steps([("day.csv", b"event,station,ML\n1,MAS,3.1\n1,TUS,3.3\n")])).readings)
    2
    """
    options = ReadOptions() if options is None else as_instance(options, ReadOptions, "options")
    check_fields(options.columns, ALL_FIELDS)
    check_by_file(by_file := {} if by_file is None else by_file)
    given = list(each_file(files))
    opened = yield from portion(open_steps(given, options.encoding, in_pieces=True), 0, 0.3)
    reports, failures, count = [], name_waveforms(opened.failures, given), len(opened.texts)
    for index, named in enumerate(opened.texts):
        start, end = (0.3 + 0.7 * done / count for done in (index, index + 1))
        try:
            own = options_for(named[0], options, by_file)
            steps = _parse(named, opened.long.get(index), own, among_others=count > 1)
            reports.append((yield from portion(steps, start, end)))
        except InputError as error:
            if isinstance(error, Question) and _is_about_readings(error):
                raise
            failures.append(error)
        yield end
    if not reports:
        raise _chief(failures, opened.notes)
    report = merge(reports)
    left_out = [ReaderPhrases.left_out(reason=error.message) for error in failures]
    unmatched = unmatched_notes(report.readings.files, by_file)
    return replace(report, notes=[*opened.notes, *left_out, *unmatched, *report.notes])


def _parse(named: NamedText, long: LongText | None, options: ReadOptions, *, among_others: bool) -> Steps[Report]:
    """Having no readings is an error. Of ``long`` texts, only a bare table is read in pieces."""
    file, text, encoding = named
    format = detect(text, among_others=among_others)
    if long and (format in FORMATS or text.lstrip().startswith("<") or without_wrapping(text) != text):
        text, long = long.whole(), None
    refuse_known(file, text, is_bulletin=format in FORMATS)
    read = partial(read_table, among_others=among_others, pieces=long.pieces) if long else format.read
    report = yield from read(file, text, encoding or "", options)
    if not len(report.readings):
        raise InputError(_why_empty(file, report))
    source = replace(report.sources[0], encoding=encoding, utc_offset_h=format.utc_offset_h)
    notes = long.notes() if long else decoding_notes(file, text, encoding) if encoding else []
    return replace(report, sources=[source], notes=[*notes, *report.notes])


def _why_empty(file: str, report: Report) -> Message:
    """The counts of what was read, and then the causes."""
    skipped = [problem.message for problem in report.problems if not problem.kept]
    counts = ReaderPhrases.no_readings(file=file, events=len(report.readings.events), skipped=len(skipped))
    return in_a_row(counts, [*report.notes[:MOST_CAUSES], *skipped[:1]])


def _is_about_readings(question: Question) -> bool:
    """A read-me file or a station list raises a question about its columns too, but nobody need answer that."""
    fields = {name.partition("_")[0] for name in question.layout.fields if name} if question.layout else set()
    return question.topic != "columns" or ("station" in fields and bool(fields & {"magnitude", "amplitude"}))


def _chief(failures: Sequence[InputError], notes: Sequence[Message]) -> InputError:
    """The question about the table that was best understood, or else all the causes."""
    tables = [(error, error.layout) for error in failures if isinstance(error, Question) and error.layout]
    if tables:
        return max(tables, key=lambda table: (sum(map(bool, table[1].fields)), len(table[1].headers)))[0]
    if len(failures) == 1:
        return InputError(in_a_row(failures[0].message, notes)) if notes else failures[0]
    causes = [error.message for error in failures[:MOST_CAUSES]]
    return InputError(in_a_row(ReaderPhrases.none_usable(count=len(failures)), causes))
