"""What a file is, from the start of its content. Names and suffixes count for nothing."""

from contextlib import suppress
from enum import IntEnum, auto

from quakemag.attenuation.columns import frequency_columns, open_spectra_table
from quakemag.calibration import read_curve
from quakemag.calibration.saved import FORMAT as CORRECTIONS_FORMAT
from quakemag.calibration.saved_table import read_corrections_table
from quakemag.files import NamedText, open_texts
from quakemag.files.archives import Member
from quakemag.files.limits import Allowance
from quakemag.files.stored import Spans, Stored
from quakemag.files.unpacking import Unpacker
from quakemag.messages import InputError
from quakemag.questions import Question, ReadOptions
from quakemag.readers.catalogue import is_catalogue
from quakemag.readers.formats import FORMATS
from quakemag.readers.origins import bare_lines, hypo71, nonlinloc, station_cards
from quakemag.readers.table.columns import open_readings
from quakemag.readers.table.station_list import read_station_list
from quakemag.steps import Steps, finish
from quakemag.tables.fields import squeeze
from quakemag.waveforms import responses
from quakemag.waveforms.io import knet, mseed, sac, seisan
from quakemag.waveforms.io.unread import conversion_advice
from quakemag_web.state.saved import FORMAT as WORK_FORMAT

_HEAD_BYTES = 100_000
_MOST_MEMBERS = 200
_SPAN_BYTES = 2**20
_A0_HEADERS = ("a0", "量规函数")


class Kind(IntEnum):
    """An archive is of the first kind that it holds."""

    WORK = auto()
    RECORDS = auto()
    RESPONSES = auto()
    BULLETIN = auto()
    READINGS = auto()
    SPECTRA = auto()
    CORRECTIONS = auto()
    CURVE = auto()
    REGIONS = auto()
    STATIONS = auto()
    ORIGINS = auto()
    """A list of events, or a file of a location program: its origins, picks or station cards."""
    TABLE = auto()
    """One whose headers say too little."""
    UNKNOWN = auto()


def kind_of(name: str, content: Stored) -> Steps[Kind]:
    sampler = _Sampler(Allowance.in_proportion(content.size), Spans(_SPAN_BYTES, 4 * _SPAN_BYTES))
    sampler.kinds = []
    with suppress(_SeenEnoughError, InputError):
        yield from sampler.open(Member(name, content))
    return min(sampler.kinds, default=Kind.UNKNOWN)


class _SeenEnoughError(Exception):
    pass


class _Sampler(Unpacker):
    kinds: list[Kind]

    def take(self, name: str, content: Stored, cut: bool) -> Steps[None]:
        yield 0.0
        self.kinds.append(_plain_kind(name, content))
        if self.kinds[-1] <= Kind.RECORDS or len(self.kinds) == _MOST_MEMBERS:
            raise _SeenEnoughError


def _plain_kind(name: str, content: Stored) -> Kind:
    head = content.read(0, _HEAD_BYTES)
    if any(format.detect(head) for format in (sac, mseed, seisan, knet)) or conversion_advice(name, head):
        return Kind.RECORDS
    if responses.detect(head):
        return Kind.BULLETIN if b"EventParameters" in head else Kind.RESPONSES
    if head.startswith(b"PK"):
        return min(map(_text_kind, open_texts([(name, content)])))
    if content.size > len(head):
        # Not within a character, which in UTF-16 has a second byte. XML and JSON may be one long line.
        end = next((at for mark in b"\n>," if (at := head.rfind(mark)) > len(head) // 2), len(head) - 1) + 1
        head = head[: end + (head[end : end + 1] == b"\0" and end % 2)]
    return _text_kind(open_texts([(name, head)])[0])


def _text_kind(named: NamedText) -> Kind:
    text = named.text
    if text.lstrip()[:1] in ("{", "["):
        marks = {
            f'"{WORK_FORMAT}"': Kind.WORK,
            f'"{CORRECTIONS_FORMAT}"': Kind.CORRECTIONS,
            'Polygon"': Kind.REGIONS,
        }
        if kind := next((kind for mark, kind in marks.items() if mark in text), None):
            return kind
    if any(format.detect(text) for format in FORMATS):
        return Kind.BULLETIN
    if any(format.detect(text) for format in (hypo71, nonlinloc, bare_lines, station_cards)):
        return Kind.ORIGINS
    with suppress(InputError):
        if kind := _table_kind(named):
            return kind
        return Kind.ORIGINS if is_catalogue(named) else Kind.TABLE
    return Kind.ORIGINS if is_catalogue(named) else Kind.UNKNOWN


def _table_kind(named: NamedText) -> Kind | None:
    """Each reader is asked in turn, the most particular first. A text that is no table raises ``InputError``."""
    name, text, options = named.name, named.text, ReadOptions()
    table = open_spectra_table(name, text, options)
    has_frequencies = len(frequency_columns(table).get("amplitude", ())) > 2
    headers = [squeeze(header) for header in table.headers]
    if has_frequencies or table.columns.keys() >= {"frequency", "amplitude"}:
        return Kind.SPECTRA
    with suppress(InputError):
        if "event" not in table.columns:
            read_corrections_table(name, text)
            return Kind.CORRECTIONS
    try:
        open_readings(name, text, options, among_others=False)
    except InputError as error:
        if isinstance(error, Question) and error.topic != "columns":
            return Kind.READINGS
    else:
        return Kind.READINGS
    if "station" in table.columns and "event" in table.columns:
        return Kind.READINGS
    with suppress(InputError):
        if not is_catalogue(named):
            finish(read_station_list(name, text, options))
            return Kind.STATIONS
    with suppress(InputError):
        if len(headers) == 2 or any(word in header for header in headers for word in _A0_HEADERS):
            read_curve((name, text.encode()))
            return Kind.CURVE
    return None
