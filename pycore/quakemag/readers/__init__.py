"""Reads station reports and tables into ``Readings``. The format is judged from the content, never the name."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from quakemag.messages import InputError, Phrase
from quakemag.readers.merge import merge
from quakemag.readers.result import Layout, Question, ReadOptions, Report, Source
from quakemag.readers.table import read_table
from quakemag.readers.table_fields import READING_FIELDS
from quakemag.readers.text import decode, decoding_notes
from quakemag.steps import Steps, finish, portion

__all__ = ["READING_FIELDS", "Layout", "Question", "ReadOptions", "Report", "Source", "read", "read_steps"]

_FORMATS = ("quakeml", "scml", "csf", "china", "isf", "nordic")

File = str | os.PathLike[str] | tuple[str, bytes]
"""A path, or a name and its content."""


class Reading:
    no_files = Phrase("No file was given.", "未提供文件。")


def read(*files: File, options: ReadOptions | None = None) -> Report:
    """Read one or more files. Raises ``InputError``, or its subclass ``Question`` if an option would help."""
    return finish(read_steps(files, options))


def read_steps(files: Iterable[File], options: ReadOptions | None = None) -> Steps[Report]:
    """``read``, in steps that report progress."""
    options = options or ReadOptions()
    loaded: Sequence[tuple[str, bytes]] = [load(file) for file in files]
    if not loaded:
        raise InputError(Reading.no_files)
    reports = []
    for index, (name, content) in enumerate(loaded):
        text, encoding = decode(name, content, options.encoding)
        steps = _reader_for(text)(name, text, encoding, options)
        report = yield from portion(steps, index / len(loaded), (index + 1) / len(loaded))
        reports.append(replace(report, notes=[*decoding_notes(name, text, encoding), *report.notes]))
    return merge(reports)


def _reader_for(text: str) -> Callable[[str, str, str, ReadOptions], Steps[Report]]:
    """Each bulletin format is a module with ``detect(text)`` and ``read(file, text, encoding, options)``."""
    for name in _FORMATS:
        if find_spec(f"{__name__}.{name}") and (module := import_module(f"{__name__}.{name}")).detect(text):
            reader: Callable[[str, str, str, ReadOptions], Steps[Report]] = module.read
            return reader
    return read_table


def load(file: File) -> tuple[str, bytes]:
    return file if isinstance(file, tuple) else (Path(file).name, Path(file).read_bytes())
