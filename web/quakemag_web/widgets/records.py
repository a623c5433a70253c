"""The picker for records, and the forms for what their files leave out: an origin and sensitivities."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from quakemag.messages import InputError, Message, Text
from quakemag.reports.columns import Column
from quakemag_web.markup import Child, Markup, current, h, join
from quakemag_web.state.records import MOST_KEPT_BYTES, NAME, ORIGIN_FIELDS, Records
from quakemag_web.state.session import Session
from quakemag_web.translations.records import Holding, Typing
from quakemag_web.widgets.controls import button, select
from quakemag_web.widgets.files import dropzone
from quakemag_web.widgets.layout import fold, note
from quakemag_web.widgets.quantity import number_field
from quakemag_web.widgets.table import row_button, table

_IN_VIEW = 3
_SHIFTS = {"0": Typing.utc, "-8": Typing.beijing, "8": Typing.beijing_records}
_OFFERS = {"0": Typing.as_utc, "-8": Typing.as_beijing, "8": Typing.records_as_beijing}
_UNITS = {"m/s": "m/s", "m/s2": "m/s²", "m": "m", "um/s": "µm/s", "nm/s": "nm/s"}
_DRAFTS = {
    **{f"origin_{name}": "" for name in ORIGIN_FIELDS},
    "origin_depth": "10",
    "sensitivity": "",
    "sensitivity_unit": "m/s",
    "sensitivity_channels": "",
}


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
    )


def messages(
    session: Session, name: str, summary: Text, listed: Sequence[Message], *, serious: bool = True
) -> Markup | None:
    """A list of messages: in view if they are few and serious, and otherwise folded away in a table."""
    if not listed:
        return None
    if serious and len(listed) <= _IN_VIEW:
        return h("div.stack", [note(message, "warning") for message in listed], id=name)
    column = Column(summary, listed, cell=listed.__getitem__, sortable=False)
    rows = table(f"{name}-table", summary, [column], state=session.inputs("tables", {}), rows=10)
    return fold(name, h("span.high", summary) if serious else summary, rows)


def refusal(session: Session, error: InputError) -> Markup:
    """Why the records gave no result, with the offer of a shift of eight hours if that would help."""
    shift_h = getattr(error, "shift_h", None)
    return h("div.stack", note(error.message, "warning"), shift_offer(session, shift_h), id="no-result", role="status")


def shift_offer(session: Session, shift_h: float | None) -> Markup | None:
    if shift_h is None or (shift := f"{shift_h:g}") not in _OFFERS:
        return None
    accept = partial(session.shared(Records).inputs.__setitem__, "shift", shift)
    return h("div.row", button("accept-shift", _OFFERS[shift], accept, style="primary"))


def origin_form(session: Session, *, is_open: bool = False) -> Markup:
    """The form for an origin. It takes effect with its button, since half a coordinate would be another place."""
    records, forms = session.shared(Records), session.shared(_Forms)

    def field(name: str, label: Text, **options: Any) -> Markup:
        error = forms.errors.get(name)
        return number_field(forms.drafts, f"origin_{name}", label, error=error, changed=forms.errors.clear, **options)

    archive, typed = records.archive, bool(records.inputs["time"])
    body = h(
        "div.stack",
        h(
            "div.fields",
            field("time", Typing.time, letters=True, placeholder="2023-05-22 17:14:19.9"),
            select(records.inputs, "shift", Typing.zone, _SHIFTS),
            field("latitude", Typing.latitude, unit="°", signed=True),
            field("longitude", Typing.longitude, unit="°", signed=True),
            field("depth", Typing.depth, unit="km"),
        ),
        h(
            "div.row",
            button("use-origin", Typing.use, forms.use_origin, style="primary" if is_open else ""),
            button("forget-origin", Typing.use_files, forms.forget_origin)
            if typed and archive and archive.catalogue
            else h("p.hint", Typing.or_add),
        ),
        data_enter="use-origin",
    )
    # Once it is no longer needed it is another element, and so folds away.
    name = "origin-needed" if is_open else "origin-form"
    return fold(name, Typing.typed_origin if typed else Typing.type_origin, body, is_open=is_open)


def sensitivity_form(session: Session, *, is_open: bool = False) -> Markup:
    forms = session.shared(_Forms)
    lines = session.shared(Records).inputs["sensitivities"].splitlines()
    error = forms.errors.get("sensitivity")
    body = h(
        "div.stack",
        h("p.hint", Typing.sensitivity_hint),
        [_sensitivity(forms, index, line) for index, line in enumerate(lines)],
        h(
            "div.fields",
            number_field(
                forms.drafts,
                "sensitivity",
                Typing.sensitivity,
                unit_choice=("sensitivity_unit", _UNITS),
                letters=True,
                placeholder="6.3e8",
                error=error,
            ),
            number_field(
                forms.drafts,
                "sensitivity_channels",
                Typing.channels,
                letters=True,
                placeholder=Typing.without_response,
                changed=forms.errors.clear,
            ),
        ),
        h("div.row", button("use-sensitivity", Typing.add_sensitivity, forms.use_sensitivity)),
        data_enter="use-sensitivity",
    )
    summary = Typing.typed_sensitivities(count=len(lines)) if lines else Typing.sensitivities
    return fold("sensitivity-form", summary, body, is_open=is_open)


def _sensitivity(forms: "_Forms", index: int, line: str) -> Markup:
    channels, _, value = line.rpartition("=")
    counts, _, unit = value.partition(",")
    text = Typing.entry(channels=channels or Typing.without_response, counts=counts, unit=_UNITS.get(unit, unit))
    remove = button(f"forget-sensitivity-{index}", Holding.remove, partial(forms.keep_sensitivities, channels))
    return h("div.row", h("span", text), h("span.badge.warning", Typing.approximate), remove)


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


class _Forms:
    """What is being typed, until a button hands it to the records."""

    def __init__(self, session: Session) -> None:
        self._applied = session.shared(Records).inputs
        self.drafts = session.inputs(f"{NAME}-drafts", _DRAFTS)
        self.errors: dict[str, Message] = {}

    def use_origin(self) -> None:
        from quakemag.waveforms.origins import typed_origin

        texts = [self.drafts[f"origin_{name}"] for name in ORIGIN_FIELDS]
        self.errors.clear()
        try:
            typed_origin(*texts)
        except InputError as error:
            self.errors[error.field or "time"] = error.message
            return
        for name, text in zip(ORIGIN_FIELDS, texts, strict=True):
            self._applied[name] = text

    def forget_origin(self) -> None:
        for name in (*ORIGIN_FIELDS, "shift"):
            self._applied[name] = self._applied.defaults[name]

    def use_sensitivity(self) -> None:
        from quakemag.numbers import parse_number
        from quakemag.waveforms.settings import MeasureOptions, Sensitivity

        self.errors.clear()
        channels, unit = " ".join(self.drafts["sensitivity_channels"].split()), self.drafts["sensitivity_unit"]
        try:
            typed = Sensitivity(parse_number(self.drafts["sensitivity"], MeasureOptions.sensitivity), unit)
        except InputError as error:
            self.errors["sensitivity"] = error.message
            return
        self.keep_sensitivities(channels, f"{channels}={typed.counts_per_unit:.10g},{unit}")

    def keep_sensitivities(self, but_for: str, *added: str) -> None:
        """Drop the sensitivity for the channels ``but_for``, and put ``added`` first, where they take precedence."""
        lines = self._applied["sensitivities"].splitlines()
        kept = [line for line in lines if line.rpartition("=")[0] != but_for]
        self._applied["sensitivities"] = "\n".join([*added, *kept])
