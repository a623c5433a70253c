"""One event's station magnitudes of one type: which of them count, and why the others do not."""

from dataclasses import dataclass, field, replace

import numpy as np

from quakemag.grouping import Floats, Mask, group_first
from quakemag.messages import Message, Phrase
from quakemag.network.averages import summarise_events
from quakemag.network.computing import Blanks, takes
from quakemag.network.discrepancies import file_magnitudes
from quakemag.network.magnitudes import StationMagnitudes, combine_readings, default_scale, with_doubts
from quakemag.network.selection import Filters, Funnel, filter_outliers, filter_readings, filter_set_aside, outside
from quakemag.network.settings import Settings
from quakemag.questions import Question


@dataclass(frozen=True, eq=False)
class OneEvent:
    """The arrays have a value for each row of ``magnitudes``, which holds this event and type alone."""

    magnitudes: StationMagnitudes
    value: Floats
    used: Mask
    why_unused: list[Message | None]
    magnitude: float
    sd: float
    file_magnitude: float
    why_untabulated: Message | None
    """Why the event is not in the deviation table, though it has a magnitude."""

    @property
    def deviation(self) -> Floats:
        return self.value - self.magnitude


@dataclass
class _Tracing(Funnel):
    """Keeps each row's reason, and lets every row be excluded."""

    reasons: dict[int, Message] = field(default_factory=dict)

    def exclude(self, reason: Message | Phrase, unwanted: Mask, field: str | None = None) -> None:
        message = reason() if isinstance(reason, Phrase) else reason
        self.reasons |= dict.fromkeys(np.flatnonzero(self.keep & unwanted).tolist(), message)
        self.keep = self.keep & ~unwanted


def types_of(magnitudes: StationMagnitudes, event: int) -> list[str]:
    """The magnitude types that an event has readings of, the commonest first."""
    own = np.flatnonzero(magnitudes.rows.event == event)
    counts = np.bincount(magnitudes.rows.type[own], weights=1 + len(own) * magnitudes.has_value[own])
    return [magnitudes.rows.types[code] for code in np.argsort(-counts, kind="stable") if counts[code]]


def one_event(whole: StationMagnitudes, event: int, magnitude_type: str, settings: Settings) -> OneEvent:
    """One event of ``whole``, filtered and averaged as in ``deviations``.

    A type that the scale of ``whole`` does not take stays as reported, or is computed by its usual scale.
    """
    readings, scale, combination = whole.readings, whole.computed_by, whole.combination
    if scale is None or not takes(scale, magnitude_type):
        scale, combination = default_scale(readings, magnitude_type), None
    own = readings.take((readings.event == event) & (readings.type == list(readings.types).index(magnitude_type)))
    try:
        magnitudes = with_doubts(combine_readings(own, scale, combination))
    except Question:  # Other events' amplitudes may have a unit, and these none.
        magnitudes = replace(combine_readings(own), blank=None, scale=whole.scale)
    rows, value = magnitudes.rows, magnitudes.computed if scale else magnitudes.reported

    funnel = _Tracing(np.ones(len(rows), dtype=bool))
    for reason in set(why_blank := magnitudes.why_blank):
        funnel.exclude(reason or Blanks.no_unit, np.isnan(value) & np.array([why is reason for why in why_blank]))
    filter_readings(funnel, rows, settings)
    filter_set_aside(funnel, rows)
    filter_outliers(funnel, rows, value, settings)

    together = np.zeros(len(rows), dtype=np.intp)
    average, sd, stations = summarise_events(together[funnel.keep], value[funnel.keep], 1, settings.average)
    unmet = {
        Filters.few_stations(count=settings.min_stations): stations[0] < settings.min_stations,
        Filters.band(): outside(average, settings.magnitude_band)[0],
        Filters.table_band(): outside(average, settings.table_band)[0],
    }
    return OneEvent(
        magnitudes,
        value,
        funnel.keep,
        [funnel.reasons.get(row) for row in range(len(rows))],
        float(average[0]),
        float(sd[0]),
        float(group_first(together, file_magnitudes(rows), 1)[0]),
        next((reason for reason, is_unmet in unmet.items() if is_unmet and funnel.keep.any()), None),
    )
