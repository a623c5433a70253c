"""What readers give back."""

from collections.abc import Sequence
from dataclasses import dataclass

from quakemag.frames import Frame, Framed
from quakemag.messages import Message, Problem, Text
from quakemag.questions import Layout, ReadOptions
from quakemag.readings import Picks, Readings


@dataclass(frozen=True)
class Source:
    """One file that was read.

    Parameters
    ----------
    name : str
        The file's name, as ``archive.zip/member`` or ``book.xlsx [sheet]`` where it lies within another.
    format : str or Phrase
        The format that was detected.
    encoding : str or None
        Its text encoding. A worksheet has none.
    layout : Layout, optional
        For a table, which column holds what.
    utc_offset_h : int, optional
        The hours by which its times are ahead of UTC, where the format settles that.
    """

    name: str
    format: Text
    encoding: str | None
    layout: Layout | None = None
    utc_offset_h: int | None = None


@dataclass(frozen=True)
class Report(Framed):
    """The readings of one or more files, with every line that was left out and whatever else the user should know.

    Parameters
    ----------
    readings : Readings
        Columns of station magnitudes, amplitudes (nm or nm/s), periods (s) and distances (km), with their events.
    sources : sequence of Source
        The files that gave them.
    problems : sequence of Problem
        The file, line and reason for each line that was skipped or only partly used.
    notes : sequence of Message
        What was assumed or left out, such as a unit or an unreadable file.
    """

    readings: Readings
    sources: Sequence[Source]
    problems: Sequence[Problem] = ()
    notes: Sequence[Message] = ()

    def as_columns(self) -> Frame:
        return self.readings.as_columns()


@dataclass(frozen=True, kw_only=True)
class ForCatalogue(ReadOptions):
    """Options that ask a reader for origins and picks, in place of readings."""


@dataclass(frozen=True, kw_only=True)
class ForOneFile(ReadOptions):
    """Options whose amplitude unit was chosen for this very file, and so overrules the unit that it states."""


@dataclass(frozen=True, kw_only=True)
class PickedReport(Report):
    """What a reader gives to ``ForCatalogue``. The times of the picks are in the file's zone."""

    picks: Picks
