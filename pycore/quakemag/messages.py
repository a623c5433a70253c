"""Messages as a key plus values, so that each reader sees them in their own language.

A catalogue is a plain class of phrases::

    class Checks:
        not_positive = Phrase("{name} must be above zero.", "{name}必须大于零。")

    raise InputError(Checks.not_positive(name=Quantities.period), field="period")
"""

import html
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, SupportsIndex

Language = Literal["en", "zh"]
LANGUAGES: tuple[Language, ...] = ("en", "zh")
MOST_CAUSES = 3

_TAG = re.compile(r"</?(?:sub|sup|i|b)>")
_ESCAPED_TAG = re.compile(r"&lt;(/?(?:sub|sup|i|b))&gt;")
_LIST_SEPARATOR = {"en": ", ", "zh": "、"}


@dataclass
class Phrase:
    """One sentence or label in English and Simplified Chinese.

    Both are ``str.format`` templates. They may hold ``<sub>``, ``<sup>``, ``<i>`` and ``<b>``, which plain text
    drops. The key is ``Catalogue.attribute``, taken from where the phrase is defined.
    """

    en: str
    zh: str
    key: str = field(default="", init=False, compare=False)
    _home: tuple[type, str] | None = field(default=None, init=False, compare=False, repr=False)

    def __set_name__(self, owner: type, name: str) -> None:
        if not self.key:
            self.key = f"{owner.__name__}.{name}"
            self._home = None if "<locals>" in owner.__qualname__ else (owner, name)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """Pickle a catalogue's phrase by reference, as an enum member is, so that ``is`` still recognises it."""
        if self._home and getattr(*self._home) is self:
            return getattr, self._home
        return super().__reduce_ex__(protocol)

    def __hash__(self) -> int:
        return hash((self.en, self.zh))

    def __call__(self, **values: object) -> "Message":
        return Message(self, values)

    def __str__(self) -> str:
        return self.text()

    def text(self, language: Language = "en") -> str:
        return self().text(language)

    def html(self, language: Language = "en") -> str:
        return self().html(language)


@dataclass(frozen=True)
class Message:
    """A sentence that is put into a language only when it is shown. ``str`` gives it in English.

    Parameters
    ----------
    phrase : Phrase
        The templates in both languages.
    values : mapping
        What fills them, by name: numbers, text, other phrases or messages, or lists of these.
    """

    phrase: Phrase
    values: Mapping[str, object] = field(hash=False)

    @property
    def key(self) -> str:
        return self.phrase.key

    def __str__(self) -> str:
        return self.text()

    def text(self, language: Language = "en") -> str:
        """Write the message as plain text.

        Parameters
        ----------
        language : {"en", "zh"}
            English or Simplified Chinese.

        Returns
        -------
        str
            The sentence, without markup.
        """
        return self._render(language, as_html=False)

    def html(self, language: Language = "en") -> str:
        """Write the message as HTML.

        Parameters
        ----------
        language : {"en", "zh"}
            English or Simplified Chinese.

        Returns
        -------
        str
            The markup. Values are escaped, so text from a file stays text.
        """
        return self._render(language, as_html=True)

    def _render(self, language: Language, *, as_html: bool) -> str:
        if language not in LANGUAGES:
            raise InputError(Problems.unknown_language(language=repr(language), languages=LANGUAGES), field="language")
        values = {name: _render_value(value, language, as_html) for name, value in self.values.items()}
        return _template(getattr(self.phrase, language), as_html).format_map(values)


Text = Phrase | Message | str
"""Anything that can be shown. A ``str`` is the same in every language and is never markup."""


def translate(text: Text, language: Language = "en") -> str:
    """Plain text in the given language."""
    return text if isinstance(text, str) else text.text(language)


class InputError(ValueError):
    """Input that cannot be used.

    Parameters
    ----------
    message : Message or Phrase
        The cause, kept as the attribute ``message``. ``message.text("zh")`` gives it in Chinese.
    field : str, optional
        The name of the input at fault, kept as the attribute ``field``.

    Examples
    --------
    >>> from quakemag.scales import get_scale
    >>> try:
    ...     get_scale("ms-gb17740").magnitude(10, distance=50)
    ... except InputError as error:
    ...     print(error.field, error.message.text("zh"))
    period 此震级标度需要周期。
    """

    def __init__(self, message: Message | Phrase, *, field: str | None = None) -> None:
        self.message = message() if isinstance(message, Phrase) else message
        self.field = field
        super().__init__(self.message)

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle by attributes. The default calls ``__init__`` with ``args``, which subclasses do not accept."""
        return type(self).__new__, (type(self), *self.args), self.__dict__


class InputTypeError(InputError, TypeError):
    """An argument of the wrong type. ``except InputError`` and ``except TypeError`` both catch it."""


class InputKeyError(InputError, KeyError):
    """A name that is not among those known. ``except InputError`` and ``except KeyError`` both catch it."""

    def __str__(self) -> str:
        return str(self.message)  # A KeyError would show its repr.


@contextmanager
def raised_as(kind: type[InputError]) -> Iterator[None]:
    """Turn an ``InputError`` from the checks in this block into its subclass ``kind``."""
    try:
        yield
    except InputError as error:
        raise kind(error.message, field=error.field) from None


class Problems:
    unknown_language = Phrase(
        "language cannot be {language}. Use one of: {languages}.", "language 不能是 {language}。可选：{languages}。"
    )
    at = Phrase("{file}, line {line}: {reason}", "{file} 第 {line} 行：{reason}")
    and_then = Phrase("{first} {second}", "{first}{second}")


@dataclass(frozen=True)
class Problem:
    """Something wrong with a line of a file.

    Parameters
    ----------
    file : str
        The file's name.
    line : int
        Counted from 1.
    reason : Message
        What is wrong. ``message`` adds the file and the line to it.
    kept : bool
        Whether the rest of the line is used. Otherwise it was skipped.
    """

    file: str
    line: int
    reason: Message
    kept: bool = False

    @property
    def message(self) -> Message:
        return Problems.at(file=self.file, line=self.line, reason=self.reason)


def first_few(names: Sequence[object], most: int) -> list[object]:
    """Shorten a list of names for a message, with an ellipsis for those left out."""
    return list(names) if len(names) <= most else [*names[:most], "…"]


def in_a_row(first: Message, others: Iterable[Message]) -> Message:
    """An error's message, followed by its causes."""
    for other in others:
        first = Problems.and_then(first=first, second=other)
    return first


@dataclass(frozen=True)
class _Number:
    """Formats as the number does, with a true minus sign."""

    value: object

    def __format__(self, specification: str) -> str:
        written = format(self.value, specification)
        return f"−{written[1:]}" if written.startswith("-") else written


@cache
def _template(source: str, as_html: bool) -> str:
    return _ESCAPED_TAG.sub(r"<\1>", html.escape(source, quote=False)) if as_html else _TAG.sub("", source)


def _render_value(value: object, language: Language, as_html: bool) -> object:
    if isinstance(value, Phrase | Message):
        return value.html(language) if as_html else value.text(language)
    if isinstance(value, list | tuple):
        return _LIST_SEPARATOR[language].join(format(_render_value(item, language, as_html)) for item in value)
    if hasattr(value, "__float__") and not isinstance(value, str):
        return _Number(value)
    return html.escape(str(value)) if as_html else str(value)
