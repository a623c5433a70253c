"""Origins and picks, from any bulletin or list of events."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from quakemag.files import NamedText
from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, Problem, in_a_row
from quakemag.questions import ReadOptions
from quakemag.readers import event_lists
from quakemag.readers.formats import FORMATS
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
    """Located events and their picks, all in UTC, and the stations that the file places. A depth may be NaN."""

    events: Events
    picks: Picks
    stations: Stations
    problems: Sequence[Problem] = ()
    notes: Sequence[Message] = ()


def is_catalogue(named: NamedText) -> bool:
    """Whether the text is a bulletin or a list of events. A SeisComP inventory passes too, and may hold no origin."""
    return any(format.detect(named.text) for format in FORMATS) or event_lists.detect(named.name, named.text)


def read_catalogue(named: NamedText, options: ReadOptions | None = None) -> Steps[Catalogue]:
    """Raises ``InputError`` if the text holds no origin."""
    file, text, encoding = named
    given = options or ReadOptions()
    asked = ForCatalogue(**{option.name: getattr(given, option.name) for option in fields(given)})
    format = next((format for format in FORMATS if format.detect(text)), None)
    report = yield from (format.read if format else event_lists.read)(file, text, encoding or "", asked)
    events, stations = report.readings.events, report.readings.stations
    picks = report.picks if isinstance(report, PickedReport) else Picks.of(0)
    located = ~(np.isnat(events.time) | np.isnan(events.latitude) | np.isnan(events.longitude))
    if not located.any():
        causes = (problem.message for problem in report.problems[:MOST_CAUSES])
        raise InputError(in_a_row(Catalogues.no_origin(file=file), causes))
    unlocated = [] if located.all() else [Catalogues.unlocated(file=file, count=int((~located).sum()))]
    zone = np.timedelta64((format and format.utc_offset_h) or 0, "h")
    events, picks = events.take(located), picks.take(located[picks.event])
    return Catalogue(
        replace(events, time=events.time - zone),
        replace(picks, event=(np.cumsum(located, dtype=np.intp) - 1)[picks.event], time=picks.time - zone),
        stations.take(~np.isnan(stations.latitude)),
        report.problems,
        [*report.notes, *unlocated],
    )
