"""Pages whose inputs stand in the address, so that a link opens the same view."""

from abc import abstractmethod
from collections.abc import Callable
from contextlib import nullcontext
from urllib.parse import parse_qsl, urlencode

from quakemag.messages import InputError
from quakemag_web.pages import Page
from quakemag_web.state.session import Inputs
from quakemag_web.translations.reading import ReadingLabels
from quakemag_web.translations.shell import Shell

_VERSION = ("v", "1")
"""Ends every link, so that one cut short is noticed. A link holds only what differs from the defaults."""


class LinkedPage(Page):
    """The names and defaults of ``inputs`` are part of every link that was ever sent, and so never change."""

    inputs: Inputs
    _linked: dict[str, str] | None = None
    """What the last link set. The next may replace that without an Undo, since the user typed none of it."""

    @abstractmethod
    def is_sound(self) -> bool:
        """Whether the inputs, whatever text they hold, are ones that the page accepts."""

    def show_example(self, fill: Callable[[], None] | None = None) -> None:
        """Put the defaults, or what ``fill`` sets, in place of the inputs. Undo brings those back."""
        with self.session.undoable(ReadingLabels.typed_values):
            (fill or self.inputs.reset)()

    def query(self) -> str:
        return urlencode([*self.inputs.changed.items(), _VERSION], safe=",:/") if self.is_sound() else ""

    def open_query(self, query: str) -> None:
        pairs = parse_qsl(query, keep_blank_values=True)
        given = dict(pair for pair in pairs if pair != _VERSION)
        is_typed = self.inputs.changed != self._linked
        # A link that holds all the typed values, as the page's own address does, leaves them the user's.
        keeps_typed = is_typed and bool(self.inputs.changed) and self.inputs.changed.items() <= given.items()
        self._linked = None if keeps_typed else given
        with self.session.undoable(ReadingLabels.typed_values, self.inputs.group) if is_typed else nullcontext():
            self.inputs.reset()
            # Even a default's value, since a scale may have another default of its own.
            self.inputs.changed.update(given)
            if _VERSION not in pairs or not given.keys() <= self.inputs.defaults.keys() or not self.is_sound():
                self.inputs.reset()
                raise InputError(Shell.damaged_link)
