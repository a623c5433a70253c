"""What a file can leave open, how that is asked, and the user's answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import parse_number
from quakemag.options import as_instance, as_number, one_of

Topic = Literal["columns", "amplitude_unit", "distance_unit", "depth_unit", "date_order", "decimal_mark"]
GAIN = "wood_anderson_gain"
DATE_ORDERS = ("dmy", "mdy", "ymd")
# Tables import this module and may not import ``units``, so the units are named here.
_CHOICES: dict[str, Sequence[str]] = {
    "amplitude_unit": ("nm", "um", "mm", "m", "wa-mm", "wa-m", "nm/s", "um/s", "mm/s", "m/s"),
    "amplitude_span": ("zero-to-peak", "peak-to-peak"),
    "distance_unit": ("km", "deg", "m"),
    "depth_unit": ("km", "m"),
    "date_order": DATE_ORDERS,
    "decimal_mark": (".", ","),
}
ANSWERS = (
    "amplitude_unit",
    GAIN,
    "amplitude_span",
    "distance_unit",
    "depth_unit",
    "date_order",
    "decimal_mark",
    "encoding",
)
"""The options that are one word each."""


class Answers:
    gain = Phrase("Gain", "放大倍数")
    bad_gain = Phrase("The gain must be a number above zero.", "放大倍数必须是大于零的数。")
    unknown_encoding = Phrase("“{encoding}” is not a known text encoding.", "无法识别文本编码“{encoding}”。")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Answers to what a file leaves open. Each is worked out from the file where it is ``None``.

    Parameters
    ----------
    columns : mapping of str to str
        For tables: by the name of a field in ``READING_FIELDS``, its column's header, or its number counted from 1.
        An empty header leaves that field out.
    amplitude_unit : {"nm", "um", "mm", "m", "wa-mm", "wa-m", "nm/s", "um/s", "mm/s", "m/s"}, optional
        Overrides the unit that a file states. ``wa-mm`` and ``wa-m`` are lengths on a Wood-Anderson trace.
    amplitude_span : {"zero-to-peak", "peak-to-peak"}, optional
        For tables. It is the first unless the header says otherwise. Peak-to-peak amplitudes are halved.
    distance_unit : {"km", "deg", "m"}, optional
        Of a table's epicentral distances.
    date_order : {"dmy", "mdy", "ymd"}, optional
        Of a table's dates, such as ``01/02/03``.
    decimal_mark : {".", ","}, optional
        Of a table's numbers.
    encoding : str, optional
        Any text encoding that Python knows, such as ``"gbk"``.
    wood_anderson_gain : float, optional
        The magnification in ``wa-mm`` and ``wa-m`` amplitudes. It is 2080 unless the file implies another.
    depth_unit : {"km", "m"}, optional
        Of a table's depths.

    Raises
    ------
    InputError
        If an option is not understood. Its ``field`` is the option's name.

    Examples
    --------
    >>> ReadOptions(columns={"amplitude": "A"}, amplitude_unit="wa-mm").amplitude_unit
    'wa-mm'
    >>> ReadOptions(distance_unit="miles")
    Traceback (most recent call last):
    quakemag.messages.InputError: distance_unit cannot be 'miles'. Use one of: km, deg, m.
    """

    columns: Mapping[str, str] = field(default_factory=dict)
    amplitude_unit: str | None = None
    amplitude_span: str | None = None
    distance_unit: str | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    wood_anderson_gain: float | None = None
    depth_unit: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, ""):
                one_of(getattr(self, name), choices, name)
        if self.wood_anderson_gain is not None and as_number(self.wood_anderson_gain, GAIN) <= 0:
            raise InputError(Answers.bad_gain, field=GAIN)
        try:
            "a".encode(self.encoding or "utf-8")
        except (LookupError, TypeError, ValueError):
            raise InputError(Answers.unknown_encoding(encoding=self.encoding), field="encoding") from None
        columns = {
            name: as_instance(str(header) if type(header) is int else header, str, f"columns[{name!r}]")
            for name, header in as_instance(self.columns, Mapping, "columns").items()  # type: ignore[type-abstract]
        }
        object.__setattr__(self, "columns", columns)

    @classmethod
    def of_answers(cls, answers: Mapping[str, Any], columns: Mapping[str, str]) -> Self:
        """Return the options for a form's ``answers``, by name, and its ``columns``. The file settles blank ones."""
        given = {name: answers[name] for name in ANSWERS if answers.get(name) not in (None, "")}
        if GAIN in given:
            given[GAIN] = parse_number(str(given[GAIN]), Answers.gain, field=GAIN)
        return cls(columns=columns, **given)


@dataclass(frozen=True)
class Layout:
    """How a table was understood.

    Parameters
    ----------
    file : str
        The table's name.
    headers : sequence of str
        The header of each column. A blank one is given its number, as ``№3``.
    sample : sequence of sequences of str
        The cells of the first rows.
    fields : sequence of str or None
        The field that each column holds, or ``None`` if it is not used.
    """

    file: str
    headers: Sequence[str]
    sample: Sequence[Sequence[str]]
    fields: Sequence[str | None]


class Question(InputError):
    """A file cannot be read until one of ``ReadOptions`` is given.

    Parameters
    ----------
    message : Message
        The question, in English and Chinese.
    topic : {"columns", "amplitude_unit", "distance_unit", "depth_unit", "date_order", "decimal_mark"}
        The option that answers it.
    layout : Layout, optional
        How much of the table was understood.
    """

    def __init__(self, message: Message, topic: Topic, layout: Layout | None = None) -> None:
        super().__init__(message, field=topic)
        self.topic = topic
        self.layout = layout
