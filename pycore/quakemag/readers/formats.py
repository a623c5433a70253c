"""The bulletin formats, in the order in which they are tried. Whatever none of them detects is taken for a table."""

from collections.abc import Callable
from typing import NamedTuple

from quakemag.readers import china, csf, isf, nordic, quakeml, scml
from quakemag.readers.result import ReadOptions, Report
from quakemag.steps import Steps

_UTC, _BEIJING = 0, 8


class Format(NamedTuple):
    detect: Callable[[str], bool]
    read: Callable[[str, str, str, ReadOptions], Steps[Report]]
    """Takes the file's name, its text, its encoding and the options."""
    utc_offset_h: int


FORMATS = (
    Format(quakeml.detect, quakeml.read, _UTC),
    Format(scml.detect, scml.read, _UTC),
    Format(csf.detect, csf.read, _BEIJING),
    Format(china.detect, china.read, _BEIJING),
    Format(isf.detect, isf.read, _UTC),
    Format(nordic.detect, nordic.read, _UTC),
)
