"""What the user has typed or accepted about the records, in words, for the row beside a headline."""

from functools import partial

from quakemag.messages import Text
from quakemag_web.state.record_inputs import CHANNEL_RULES, TYPED_ORIGIN
from quakemag_web.state.records import Records
from quakemag_web.state.session import Session
from quakemag_web.state.upload import COLUMN
from quakemag_web.translations.records import TypedValues, Typing
from quakemag_web.widgets.conditions import Condition

_UNITS = {"m/s2": "m/s²", "cm/s2": "cm/s²", "nm/s2": "nm/s²", "um/s": "µm/s", "um": "µm"}
"""The symbols of the units that are not printed as they are typed."""
_SHIFTS = {"-8": TypedValues.beijing, "8": TypedValues.beijing_records}
_MOST_LISTED = 3
"""More rules of one kind than this stand as one item with their count."""


def typed_conditions(session: Session) -> list[Condition]:
    """The typed origin, the shift of time, the rules for channels and the answers about lists."""
    records = session.shared(Records)
    inputs, found = records.inputs, []
    if inputs["time"]:
        others = len(inputs["other_origins"].splitlines())
        text = TypedValues.origin(time=inputs["time"], north=inputs["latitude"], east=inputs["longitude"])
        text = TypedValues.origins(count=others + 1) if others else text
        found.append(Condition("origin", text, partial(inputs.reset, *TYPED_ORIGIN)))
    if inputs["depth_assumed"]:
        found.append(
            Condition("depth", TypedValues.depth(depth=inputs["depth"]), is_assumed=True, field="origin_depth")
        )
    if inputs["shift"] != "0":
        text = _SHIFTS[inputs["shift"]]() if inputs["shift"] in _SHIFTS else TypedValues.shift(hours=inputs["shift"])
        found.append(Condition("shift", text, partial(inputs.reset, "shift")))
    for name in CHANNEL_RULES:
        lines = inputs[name].splitlines()
        if len(lines) > _MOST_LISTED:
            found.append(Condition(name, getattr(TypedValues, name)(count=len(lines)), partial(inputs.reset, name)))
        else:
            found += [
                Condition(f"{name}-{number}", rule_text(name, line), partial(records.remove_rule, name, line))
                for number, line in enumerate(lines)
            ]
    return found + [
        Condition(topic.replace(":", "-"), answer_text(topic, answer), partial(records.answer, topic, ""))
        for topic, answer in records.answers.changed.items()
        if answer
    ]


def rule_text(name: str, line: str) -> Text:
    """One line of the ``CHANNEL_RULES`` called ``name``, in words."""
    channels, _, value = line.rpartition("=")
    if name == "renames":
        return TypedValues.renamed(old=channels, new=value)
    if name == "sensitivities":
        counts, _, unit = value.partition(",")
        return Typing.entry(channels=channels or Typing.without_response, counts=counts, unit=unit_label(unit or "m/s"))
    text = (
        TypedValues.unit(unit=unit_label(value)) if name == "sample_units" else TypedValues.flag(flag=flag_label(value))
    )
    return TypedValues.limited(channels=channels, rule=text) if channels else text


def answer_text(topic: str, answer: str) -> Text:
    """An answer to a question about a list of stations or events, in words."""
    if topic.startswith(COLUMN):
        return TypedValues.column(field=_field_label(topic.removeprefix(COLUMN)), header=answer)
    if topic == "decimal_mark":
        return TypedValues.decimal_comma if answer == "," else TypedValues.decimal_point
    if topic == "date_order":
        return getattr(TypedValues, answer) if answer in ("dmy", "mdy", "ymd") else answer
    return TypedValues.depth_unit(unit=answer) if topic == "depth_unit" else answer


def _field_label(name: str) -> Text:
    """A field of a list. Coordinates may be a station's or an event's, so their labels name neither."""
    from quakemag.readers.table.fields import FIELDS
    from quakemag.waveforms.origins import OriginPhrases

    coordinates = {"latitude": OriginPhrases.latitude, "longitude": OriginPhrases.longitude}
    return coordinates.get(name) or (FIELDS[name].label if name in FIELDS else name)


def unit_label(unit: str) -> str:
    return _UNITS.get(unit, unit)


def flag_label(flag: str) -> Text:
    from quakemag.waveforms.quality.flags import Flag

    return next((each.label for each in Flag if each == flag), flag)
