"""The amplitude unit and the Wood-Anderson gain of single files among several."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from quakemag.messages import Message, Phrase
from quakemag.options import as_instance, one_of
from quakemag.questions import GAIN, ReadOptions
from quakemag.readers.result import ForOneFile

ByFile = Mapping[str, Mapping[str, str | float]]
"""By a file's name or a pattern, its ``amplitude_unit``, its ``wood_anderson_gain``, or both."""

_OPTIONS = ("amplitude_unit", GAIN)


class ByFileNotes:
    unmatched = Phrase(
        "A unit or gain was chosen for {names}, but no such file was read.",
        "已为 {names} 选择单位或放大倍数，但未读取到这样的文件。",
    )


def check_by_file(by_file: ByFile) -> None:
    """Raise ``InputError`` if an option or its value is not understood."""
    for name, answers in as_instance(by_file, Mapping, "by_file").items():  # type: ignore[type-abstract]
        as_instance(name, str, "by_file")
        for option in as_instance(answers, Mapping, "by_file"):  # type: ignore[type-abstract]
            one_of(option, _OPTIONS, "by_file")
        ReadOptions.of_answers(answers, {})


def options_for(file: str, options: ReadOptions, by_file: ByFile) -> ReadOptions:
    """Return the general options, with any unit and gain that were chosen for this file. A later choice wins."""
    for answers in (answers for name, answers in by_file.items() if _selects(name, file)):
        own = ReadOptions.of_answers(answers, {})
        if own.amplitude_unit:
            options = ForOneFile(**vars(options) | {"amplitude_unit": own.amplitude_unit})
        if own.wood_anderson_gain:
            options = replace(options, wood_anderson_gain=own.wood_anderson_gain)
    return options


def unmatched_notes(files: Sequence[str], by_file: ByFile) -> list[Message]:
    """Name the choices that apply to none of the files."""
    known = set(files)
    names = [name for name in by_file if name not in known and not any(_selects(name, file) for file in files)]
    return [ByFileNotes.unmatched(names=names)] if names else []


def _selects(name: str, file: str) -> bool:
    return name == file or ("*" in name and fnmatchcase(file, name))
