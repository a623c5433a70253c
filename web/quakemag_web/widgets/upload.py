"""What a page shows about an upload: its error or question, how its columns were understood, and its bad lines."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from quakemag.messages import Message, Problem, Text, first_few
from quakemag.questions import ANSWERS, GAIN, Layout
from quakemag.reports.columns import Column
from quakemag.reports.deviations.frames import problems_frame
from quakemag.tables import Field
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Markup, current, h, join
from quakemag_web.state.upload import COLUMN, Upload
from quakemag_web.translations.upload import Uploading
from quakemag_web.widgets.conditions import Condition
from quakemag_web.widgets.controls import Relay, button, options, select
from quakemag_web.widgets.files import csv_button, dropzone
from quakemag_web.widgets.layout import card, fold, note
from quakemag_web.widgets.table import table

_MOST_COLUMNS = 80
_MOST_NAMES = 3
_CHOICES: dict[str, Mapping[str, Text]] = {
    "amplitude_unit": {unit: UNIT_SYMBOLS[unit] for unit in ("nm", "um", "mm", "m", "nm/s", "um/s", "mm/s", "m/s")}
    | {"wa-mm": Uploading.wood_anderson, "wa-m": Uploading.wood_anderson_metres},
    GAIN: {"2080": Uploading.measured_gain, "2800": Uploading.nominal_gain},
    "amplitude_span": {"zero-to-peak": Uploading.zero_to_peak, "peak-to-peak": Uploading.peak_to_peak},
    "distance_unit": {"km": "km", "deg": Uploading.degrees, "m": "m"},
    "depth_unit": {"km": "km", "m": "m"},
    "date_order": {"dmy": Uploading.dmy, "mdy": Uploading.mdy, "ymd": Uploading.ymd},
    "decimal_mark": {".": Uploading.point, ",": Uploading.comma},
    "encoding": {"utf-8": "UTF-8", "gb18030": "GBK / GB 18030", "big5": "Big5", "cp1252": "Windows-1252"}
    | {"cp1251": "Windows-1251", "cp932": "Shift JIS", "cp949": "EUC-KR", "utf-16": "UTF-16"},
}


def side_file(upload: Upload[Any], label: Text, hint: Text, fields: Sequence[Field] = ()) -> Markup:
    """A picker for one small file, which names the file that it holds and can let it go."""
    name = h("p.hint.source-name", upload.files[0][0] if upload.files else hint)
    remove = button(f"{upload.name}-remove", Uploading.remove, upload.remove) if upload.files else None
    return join(dropzone(upload.name, label, upload.choose, name, remove), upload_error(upload, fields))


def upload_error(upload: Upload[Any], fields: Sequence[Field]) -> Markup | None:
    """Why the last files could not be read, with a form if an answer would help.

    ``fields`` are those that a table's columns can hold. Without any, the reader takes no answers.
    """
    if upload.error is None:
        return None
    kept = (" ", Uploading.previous_kept) if upload.result is not None else None
    if (question := upload.question) is None or not fields:
        return h("div", note((upload.error.message, kept), "error"), id=f"{upload.name}-error")
    from quakemag.readers.table.rows import TableRows  # Not at the top: it brings in every reader.

    return card(
        f"{upload.name}-question",
        Uploading.needs_answer,
        h("div", note((question.message, kept), "warning"), role="alert"),
        h("div.fields", answer_field(upload, question.topic, Uploading.choose)) if question.topic in _CHOICES else None,
        h("p", Uploading.assign) if question.topic == "columns" else None,
        _columns(upload, question.layout, fields) if question.layout else None,
        button(f"{upload.name}-one-event", Uploading.one_event, lambda: upload.answer(**{f"{COLUMN}event": ""}))
        if question.message.phrase is TableRows.which_event
        else None,
    )


def upload_layout(
    upload: Upload[Any], layouts: Sequence[Layout], fields: Sequence[Field], answers: Sequence[str] = ANSWERS
) -> Markup | None:
    """A preview of each table that was read, in which its columns and units can be changed.

    Files that are not tables have only their amplitudes' unit and gain to change.
    """
    if upload.question:
        return None
    if not layouts:
        fields_shown = [answer_field(upload, name) for name in ("amplitude_unit", GAIN, "encoding") if name in answers]
        is_changed = any(upload.answers.values())
        return fold(f"{upload.name}-layout", Uploading.units, h("div.fields", fields_shown), is_open=is_changed)
    distinct = {tuple(layout.headers): layout for layout in reversed(layouts)}.values()
    return fold(
        f"{upload.name}-layout",
        Uploading.columns,
        [_columns(upload, layout, fields, number) for number, layout in enumerate(distinct)],
        h("div.fields", [answer_field(upload, name) for name in answers]),
    )


def upload_problems(upload: Upload[Any], problems: Sequence[Problem]) -> Markup | None:
    if not problems:
        return None
    session, name, language = upload.session, f"{upload.name}-problems", current().language
    columns = [
        Column(Uploading.line, [problem.line for problem in problems]),
        Column(Uploading.reason, problems, cell=lambda row: problems[row].reason, sortable=False),
        Column(Uploading.file, [problem.file for problem in problems]),
    ]
    skipped = sum(not problem.kept for problem in problems)
    summary = Uploading.problems(count=len(problems), skipped=skipped)
    return fold(
        f"{name}-fold",
        h("span.high", summary) if skipped else summary,
        table(name, summary, columns, state=session.inputs("tables", {}), rows=10),
        h("div.row", csv_button(session, name, Uploading.download, lambda: problems_frame(problems, language))),
        is_open=0 < skipped == len(problems) <= 10,
    )


def answer_field(upload: Upload[Any], answer: str, unanswered: Text = Uploading.from_file) -> Markup:
    name = f"{upload.name}-{answer}"
    shown = Relay(name, upload.answers.get(answer, ""), lambda text: upload.answer(**{answer: text}))
    choices = {"": unanswered, **_CHOICES[answer]}
    choices.setdefault(shown[name], shown[name])
    label = getattr(Uploading, answer)
    return select(shown, name, label, choices)


def answer_conditions(upload: Upload[Any]) -> list[Condition]:
    """The user's answers on units and the like that are in force: those for all files, and then those for some."""
    if upload.question:
        return []  # The answers are then about files that have not been read.
    listed = [
        Condition(name, _answer_in_words(name, answer), partial(upload.answer, **{name: ""}))
        for name in ANSWERS
        if (answer := upload.answers.get(name))
    ]
    files_by_answers: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for file, answers in upload.by_file.items():
        files_by_answers.setdefault(tuple(answers.items()), []).append(file)
    for number, (given, files) in enumerate(files_by_answers.items()):
        words = [_answer_in_words(*answer) for answer in given if answer[0] in _CHOICES]
        text = Uploading.answered_for(files=first_few(files, _MOST_NAMES), answers=words)
        listed.append(
            Condition(f"file-{number}", text, partial(upload.answer_for, files, dict.fromkeys(dict(given), "")))
        )
    return listed


def _answer_in_words(name: str, answer: str) -> Message:
    return Uploading.answered(question=getattr(Uploading, name), answer=_CHOICES[name].get(answer, answer))


def _columns(upload: Upload[Any], layout: Layout, fields: Sequence[Field], number: int = 0) -> Markup:
    choices: dict[str, Text] = {"": Uploading.not_used, **{field.name: field.label for field in fields}}
    shown = range(min(len(layout.headers), _MOST_COLUMNS))

    def chooser(index: int) -> Markup:
        name, header, held = f"{upload.name}-column-{number}-{index}", layout.headers[index], layout.fields[index] or ""

        def assign(field: str) -> None:
            if field == held:
                return
            if held:
                upload.answers[COLUMN + held] = ""
            if field:
                upload.answers[COLUMN + field] = header
            upload.read_again()

        current().handlers[name] = assign
        label = Uploading.column_holds(header=header)
        return h("select.assigned" if held else "select", options(choices, held), id=name, name=name, aria_label=label)

    rows = [
        h("tr", [h("td", row[index][:40] if index < len(row) else "") for index in shown]) for row in layout.sample[:3]
    ]
    head = join(
        h("tr", [h("th", layout.headers[index], scope="col") for index in shown]),
        h("tr", [h("td", chooser(index)) for index in shown]),
    )
    return h("div.scroll", h("table.preview", h("thead", head), h("tbody", rows), aria_label=layout.file))
