"""The forms for what the files of records leave out or get wrong. Each takes effect with its button."""

from functools import partial
from typing import Any

from quakemag.messages import InputError, Message, Text
from quakemag_web.markup import Markup, h
from quakemag_web.state.record_inputs import ORIGIN_FIELDS, TYPED_ORIGIN
from quakemag_web.state.records import Records
from quakemag_web.state.session import Session
from quakemag_web.translations.records import Holding, Typing
from quakemag_web.widgets.controls import button, select
from quakemag_web.widgets.layout import fold
from quakemag_web.widgets.quantity import number_field
from quakemag_web.widgets.records.in_force import rule_text, unit_label

_SHIFTS = {"0": Typing.utc, "-8": Typing.beijing, "8": Typing.beijing_records}
_SENSITIVITY_UNITS = {unit: unit_label(unit) for unit in ("m/s", "m/s2", "m", "um/s", "nm/s")}
_SAMPLE_UNITS = ("g", "m/s2", "cm/s2", "nm/s2", "m/s", "cm/s", "mm/s", "um/s", "nm/s", "m", "cm", "mm", "um", "nm")


def origin_form(session: Session, *, is_open: bool = False) -> Markup:
    """The form for an origin. It takes effect with its button, since half a coordinate would be another place."""
    records, forms = session.shared(Records), session.shared(_Forms)

    def field(name: str, label: Text, **options: Any) -> Markup:
        error = forms.errors.get(name)
        changed = forms.note_depth if name == "depth" else forms.errors.clear
        return number_field(forms.drafts, f"origin_{name}", label, error=error, changed=changed, **options)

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
        _rules(session, "sensitivities"),
        h(
            "div.fields",
            number_field(
                forms.drafts,
                "sensitivity",
                Typing.sensitivity,
                unit_choice=("sensitivity_unit", _SENSITIVITY_UNITS),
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


def channels_form(session: Session, *, is_open: bool = False) -> Markup:
    """The forms for the samples' unit, for other names of channels, and for accepting a quality flag."""
    from quakemag.waveforms.quality.flags import Flag

    forms = session.shared(_Forms)

    def field(name: str, label: Text, placeholder: Text) -> Markup:
        error, changed = forms.errors.get(name), forms.errors.clear
        return number_field(
            forms.drafts, name, label, letters=True, placeholder=placeholder, error=error, changed=changed
        )

    def part(rule: str, hint: Text, action: Text, *fields: Markup) -> Markup:
        name = f"use-{rule.replace('_', '-')}"
        use = button(name, action, partial(forms.use_rule, rule))
        return h(
            "div.stack",
            h("p.hint", hint),
            _rules(session, rule),
            h("div.fields", fields),
            h("div.row", use),
            data_enter=name,
        )

    units: dict[str, Text] = {**{unit: unit_label(unit) for unit in _SAMPLE_UNITS}, "counts": Typing.counts}
    return fold(
        "channels-form",
        Typing.about_channels,
        part(
            "sample_units",
            Typing.unit_hint,
            Typing.use_unit,
            select(forms.drafts, "sample_unit", Typing.sample_unit, units),
            field("sample_unit_channels", Typing.channels, Typing.all_channels),
        ),
        part(
            "renames",
            Typing.rename_hint,
            Typing.rename,
            field("rename_old", Typing.old_name, "EH?"),
            field("rename_new", Typing.new_name, "HH?"),
        ),
        part(
            "accepted",
            Typing.accept_hint,
            Typing.accept,
            select(forms.drafts, "accept_flag", Typing.flag, {flag.value: flag.label for flag in Flag}),
            field("accept_channels", Typing.channels, Typing.all_channels),
        ),
        is_open=is_open,
    )


def _rules(session: Session, name: str) -> list[Markup]:
    """The lines in force of one of ``CHANNEL_RULES``, each with its button to remove it."""
    records = session.shared(Records)

    def row(number: int, line: str) -> Markup:
        def remove() -> None:
            with session.undoable(rule_text(name, line)):
                records.remove_rule(name, line)

        is_gain = name == "sensitivities"
        return h(
            "div.row",
            h("span", rule_text(name, line)),
            h("span.badge.warning", Typing.approximate) if is_gain else None,
            button(f"forget-{'sensitivity' if is_gain else name}-{number}", Holding.remove, remove),
        )

    return [row(number, line) for number, line in enumerate(records.inputs[name].splitlines())]


class _Forms:
    """What is being typed, until a button hands it to the records."""

    def __init__(self, session: Session) -> None:
        self._records = session.shared(Records)
        self.drafts = self._records.drafts
        self.errors: dict[str, Message] = {}

    def note_depth(self) -> None:
        """Note that the depth was typed, even if it is the one that the form starts with."""
        self.errors.clear()
        self.drafts["depth_typed"] = "1"

    def use_origin(self) -> None:
        from quakemag.waveforms.origins import typed_origin

        texts = [self.drafts[f"origin_{name}"] for name in ORIGIN_FIELDS]
        self.errors.clear()
        try:
            typed_origin(*texts)
        except InputError as error:
            self.errors[error.field or "time"] = error.message
            return
        records = self._records
        records.inputs.reset(*TYPED_ORIGIN, "added_spans")
        for name, text in zip(ORIGIN_FIELDS, texts, strict=True):
            records.inputs[name] = text
        is_given = self.drafts["depth_typed"] or "origin_depth" in self.drafts.changed
        records.inputs["depth_assumed"] = "" if is_given else "1"

    def forget_origin(self) -> None:
        with self._records.session.undoable(Typing.the_origin):
            self._records.inputs.reset(*TYPED_ORIGIN, "shift")

    def use_sensitivity(self) -> None:
        from quakemag.numbers import parse_number
        from quakemag.waveforms.channel_options import ChannelOptions, Sensitivity

        self.errors.clear()
        try:
            counts = parse_number(self.drafts["sensitivity"], ChannelOptions.sensitivity)
            typed = Sensitivity(counts, self.drafts["sensitivity_unit"], self._line("sensitivity_channels"))
        except InputError as error:
            self.errors["sensitivity"] = error.message
        else:
            self._records.add_rule("sensitivities", str(typed))

    def use_rule(self, name: str) -> None:
        """Apply the form for ``sample_units``, ``renames`` or ``accepted``."""
        from quakemag.waveforms.channel_options import AcceptedFlag, Rename, SampleUnit

        kind, channels, value = {
            "sample_units": (SampleUnit.parse, "sample_unit_channels", "sample_unit"),
            "renames": (Rename.parse, "rename_old", "rename_new"),
            "accepted": (AcceptedFlag.parse, "accept_channels", "accept_flag"),
        }[name]
        self.errors.clear()
        try:
            self._records.add_rule(name, str(kind(f"{self._line(channels)}={self._line(value)}")))
        except InputError as error:
            self.errors[channels] = error.message

    def _line(self, name: str) -> str:
        return " ".join(self.drafts[name].split())
