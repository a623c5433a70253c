"""Origins and picks, from any bulletin, list of events or location program."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np

from quakemag.files import NamedText
from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, Problem, in_a_row
from quakemag.questions import ReadOptions
from quakemag.readers import event_lists
from quakemag.readers.formats import FORMATS, Format
from quakemag.readers.origins import bare_lines, hypo71, nonlinloc
from quakemag.readers.origins.placing import OpenPlace, OpenReport
from quakemag.readers.result import ForCatalogue, PickedReport
from quakemag.readings import Events, Picks, Stations
from quakemag.steps import Steps


class Catalogues:
    no_origin = Phrase(
        "{file} holds no origin: no event with a time, a latitude and a longitude.",
        "{file} 中没有震源参数：没有同时给出发震时刻、纬度和经度的事件。",
    )
    unlocated = Phrase(
        "Events in {file} with no time or place, which were left out: {count:,}.",
        "{file} 中有 {count:,} 个事件缺少发震时刻或位置，未予使用。",
    )


@dataclass(frozen=True)
class Catalogue:
    """Located events and their picks, all in UTC, and the stations that the file places.

    A depth may be NaN. A pick's event is −1 where the file ties it to none. With an ``open_place``, the coordinates
    are as written, and one of its placings has yet to be applied.
    """

    events: Events
    picks: Picks
    stations: Stations
    problems: Sequence[Problem] = ()
    notes: Sequence[Message] = ()
    open_place: OpenPlace | None = None


def is_catalogue(named: NamedText, options: ReadOptions | None = None) -> bool:
    """Whether the text gives origins or picks. A SeisComP inventory passes too, and may hold neither."""
    return _format_of(named, options) is not None


def _format_of(named: NamedText, options: ReadOptions | None) -> Format | None:
    """Headers say more than the position of a number, so a list that has them is not taken for bare lines."""
    formats = (
        *FORMATS,
        Format(nonlinloc.detect, nonlinloc.read, 0),
        Format(hypo71.detect, hypo71.read, 0),
        Format(partial(event_lists.detect, named.name, options=options), event_lists.read, 0),
        Format(bare_lines.detect, bare_lines.read, 0),
    )
    return next((format for format in formats if format.detect(named.text)), None)


def read_catalogue(named: NamedText, options: ReadOptions | None = None) -> Steps[Catalogue]:
    """Read a text's origins and picks. Raises ``InputError`` if it holds no origin, and no picks that await one."""
    file, text, encoding = named
    given = options or ReadOptions()
    asked = ForCatalogue(**{option.name: getattr(given, option.name) for option in fields(given)})
    format = _format_of(named, options)
    report = yield from (format.read if format else event_lists.read)(file, text, encoding or "", asked)
    events, stations = report.readings.events, report.readings.stations
    picks = report.picks if isinstance(report, PickedReport) else Picks.of(0)
    located = ~(np.isnat(events.time) | np.isnan(events.latitude) | np.isnan(events.longitude))
    if not located.any() and not (picks.event < 0).any():
        causes = (problem.message for problem in report.problems[:MOST_CAUSES])
        raise InputError(in_a_row(Catalogues.no_origin(file=file), causes))
    unlocated = [] if located.all() else [Catalogues.unlocated(file=file, count=int((~located).sum()))]
    zone = np.timedelta64((format and format.utc_offset_h) or 0, "h")
    # The added last item of each array is for the picks of no event.
    is_kept, number = np.append(located, True), np.append(np.cumsum(located, dtype=np.intp) - 1, -1)
    events, picks = events.take(located), picks.take(is_kept[picks.event])
    return Catalogue(
        replace(events, time=events.time - zone),
        replace(picks, event=number[picks.event], time=picks.time - zone),
        stations.take(~np.isnan(stations.latitude)),
        report.problems,
        [*report.notes, *unlocated],
        report.open_place if isinstance(report, OpenReport) and len(events) else None,
    )
