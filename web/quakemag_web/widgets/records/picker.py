"""The picker for records, with what became of the files that were chosen."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, cast

from quakemag.messages import Text, first_few
from quakemag.questions import Question
from quakemag.reports.columns import Column
from quakemag_web.markup import Child, Markup, current, h, join
from quakemag_web.state.records import MOST_KEPT_BYTES, NAME, Records
from quakemag_web.state.session import Session
from quakemag_web.state.upload import COLUMN
from quakemag_web.translations.records import Holding
from quakemag_web.widgets.controls import button
from quakemag_web.widgets.files import dropzone
from quakemag_web.widgets.layout import fold, note
from quakemag_web.widgets.records.in_force import answer_text
from quakemag_web.widgets.table import row_button, table

if TYPE_CHECKING:
    from quakemag.waveforms.io.archive import Archive

_ANSWERS = {"decimal_mark": (",", "."), "date_order": ("dmy", "mdy", "ymd"), "depth_unit": ("km", "m")}
_MOST_NAMED = 5
_MOST_COLUMNS = 12


def records_picker(session: Session, *more: Child) -> Markup:
    """The picker for records, with the list of those that are held. ``more`` are the page's own buttons."""
    records = session.shared(Records)
    archive, count = records.archive, len(records.files)
    hint: Text = Holding.unread(files=count) if count else Holding.drop
    if archive:
        hint = Holding.held(files=count, megabytes=records.size / 1e6, channels=len(archive.channels()))
    folder = f"{NAME}-folder"
    current().file_handlers[folder] = records.choose
    folder_input = h("input", type="file", id=folder, name=folder, webkitdirectory=True, multiple=True)
    stopped = count and not archive and not records.is_reading
    not_kept = records.inputs["not_kept"]
    unkept = Holding.too_large_to_keep(megabytes=MOST_KEPT_BYTES / 1e6) if count else Holding.not_kept(count=not_kept)
    return join(
        dropzone(
            NAME,
            Holding.add if count else Holding.choose,
            records.choose,
            h("label.button.folder", folder_input, Holding.add_folder if count else Holding.folder),
            h("p.hint.source-name", hint, id=f"{NAME}-held"),
            button(f"{NAME}-read", Holding.read, records.read_again) if stopped else None,
            more,
            button(f"{NAME}-clear", Holding.clear, records.clear) if count or not_kept else None,
            _files(records) if count else None,
            multiple=True,
        ),
        h("div", note(records.error.message, "error"), id=f"{NAME}-error") if records.error else None,
        h("div", note(unkept, "warning"), id=f"{NAME}-not-kept") if not_kept else None,
        _arrival(records),
        _namesakes(records) if archive else None,
        _question(records, archive) if archive else None,
    )


def _arrival(records: Records) -> Markup | None:
    if (arrival := records.arrival) is None:
        return None
    keep = button(f"{NAME}-keep-both", Holding.keep_both, records.bring_back) if arrival.replaced else None
    alone = button(f"{NAME}-only-new", Holding.only_new, records.keep_only_new) if arrival.joined else None
    return h("div.note.info.offer", h("p", arrival.message), keep, alone, id=f"{NAME}-arrival", role="status")


def _namesakes(records: Records) -> Markup | None:
    if not (names := records.namesakes):
        return None
    listed = first_few(names, _MOST_NAMED)
    remove = button(f"{NAME}-remove-earlier", Holding.remove_earlier, partial(records.remove, *names))
    return h("div.note.info.offer", h("p", Holding.namesakes(files=listed)), remove, id=f"{NAME}-namesakes")


def open_question(archive: "Archive") -> Question | None:
    """The question about a list of stations or events that the picker asks now, with a button for each answer."""
    return next((each for each in archive.questions if _choices(each)[1]), None)


def _choices(question: Question) -> tuple[str, Sequence[str]]:
    """The name under which ``Records.answer`` takes a question's answer, and the answers to choose from."""
    from quakemag.tables.table import Tables

    if question.topic != "columns" or question.layout is None:
        return question.topic, _ANSWERS.get(question.topic, ())
    columns = list(zip(question.layout.headers, question.layout.fields, strict=True))
    if question.message.phrase is Tables.two_columns:
        rivals = cast(list[str], question.message.values["headers"])
        field = next((field for header, field in columns if field and header in rivals), None)
        return f"{COLUMN}{field}", rivals if field else ()
    # A list of events is only recognised once it has its columns, so this is a list of stations.
    missing = [field for field in ("station", "latitude", "longitude") if field not in question.layout.fields]
    unused = [header for header, field in columns if field is None]
    return (COLUMN + missing[0], unused[:_MOST_COLUMNS]) if missing else (question.topic, ())


def _question(records: Records, archive: "Archive") -> Markup | None:
    if (question := open_question(archive)) is None:
        return None
    topic, choices = _choices(question)
    answers = [
        button(f"{NAME}-answer-{number}", answer_text(topic, answer), partial(records.answer, topic, answer))
        for number, answer in enumerate(choices)
    ]
    return h("div.note.warning.offer", h("p", question.message), answers, id=f"{NAME}-question", role="alert")


def _files(records: Records) -> Markup:
    names = list(records.files)

    def remover(row: int) -> Markup:
        label = Holding.remove_named(name=names[row])
        return row_button(f"{NAME}-remove", names[row], Holding.remove, records.remove, aria_label=label)

    columns = [
        Column(Holding.file, names),
        Column(Holding.size, [content.size / 1000 for content in records.files.values()], decimals=1),
        Column(Holding.remove, names, cell=remover, sortable=False),
    ]
    rows = table(f"{NAME}-files", Holding.files, columns, state=records.session.inputs("tables", {}), rows=10)
    return fold(f"{NAME}-list", Holding.files, rows)
