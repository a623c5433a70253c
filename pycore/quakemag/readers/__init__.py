"""Reads station reports and tables into ``Readings``. The format is judged from the content, never the name."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from quakemag.messages import InputError, Message, Phrase
from quakemag.readers.causes import MOST_CAUSES, in_a_row
from quakemag.readers.containers import Containers, File, open_steps
from quakemag.readers.containers import load as load
from quakemag.readers.merge import merge
from quakemag.readers.result import Layout, Question, ReadOptions, Report, Source
from quakemag.readers.table_fields import READING_FIELDS
from quakemag.steps import Steps, finish, portion

__all__ = ["READING_FIELDS", "File", "Layout", "Question", "ReadOptions", "Report", "Source", "read", "read_steps"]


class Reading:
    no_files = Containers.no_files
    left_out = Phrase("Left out: {reason}", "未予使用：{reason}")
    none_usable = Phrase("None of the {count:,} files or sheets can be used.", "{count:,} 个文件或工作表均无法使用。")


def read(*files: File, options: ReadOptions | None = None) -> Report:
    """Read one or more files. Raises ``InputError``, or its subclass ``Question`` if an option would help.

    Of several files, members or sheets, those that cannot be read are named in the report's notes.
    """
    return finish(read_steps(files, options))


def read_steps(files: Iterable[File], options: ReadOptions | None = None) -> Steps[Report]:
    """``read``, in steps that report progress."""
    from quakemag.readers.formats import read_text  # Loaded late, so that the app starts sooner.

    options = options or ReadOptions()
    opened = yield from portion(open_steps(files, options), 0, 0.3)
    reports, failures, count = [], opened.failures, len(opened.texts)
    for index, named in enumerate(opened.texts):
        steps = read_text(named, options, among_others=count > 1)
        try:
            reports.append((yield from portion(steps, 0.3 + 0.7 * index / count, 0.3 + 0.7 * (index + 1) / count)))
        except InputError as error:
            if isinstance(error, Question) and _is_about_readings(error):
                raise
            failures.append(error)
        yield 0.3 + 0.7 * (index + 1) / count
    if not reports:
        raise _chief(failures, opened.notes)
    report = merge(reports)
    left_out = [Reading.left_out(reason=error.message) for error in failures]
    return replace(report, notes=[*opened.notes, *left_out, *report.notes])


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
    return InputError(in_a_row(Reading.none_usable(count=len(failures)), causes))
