"""Other events in the window: those of the catalogue, and those that only a late peak reveals."""

from collections.abc import Callable

from quakemag.messages import Phrase
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.cut import Span
from quakemag.waveforms.processing.simulation import Simulated
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.travel_times import Path

_LATE_RATIO = 4
"""A coda decays, and even a basin's surface waves seldom grow to so many times the S waves."""
_S_DURATION_S, _MARGIN_S = 5, 1
"""The S waves last this long after the slowest arrive, and a peak is late if it comes a margin after that."""


class OtherEventPhrases:
    late = Phrase(
        "The swing comes long after the S waves, and is {ratio:.0f} times their size. It may be of another event, or "
        "the origin may be wrong.",
        "该波形远晚于 S 波，振幅为其 {ratio:.0f} 倍，可能属于另一次地震，也可能是震源参数有误。",
    )
    other_event = Phrase("The waves of {event} also arrive in the window.", "{event} 的地震波也在时窗内到达。")


def find_catalogued_event(trace: Simulated, span: Span) -> list[QualityFlag]:
    """Flag the first other event whose waves pass in ``span``, unless the user chose the peak."""
    if trace.edit.swing_s is None:
        for name, first_s, last_s in trace.sensor.others:
            if first_s < span[1] and last_s > span[0]:
                return [QualityFlag(Flag.OTHER_EVENT, OtherEventPhrases.other_event(event=name))]
    return []


def find_late_peak(
    path: Path, start_s: float, peak_s: float, amplitude: float, half_range: Callable[[Span], float]
) -> list[QualityFlag]:
    """Flag a local event's peak that comes long after the S waves and dwarfs them.

    ``half_range`` gives the same trace's amplitude in a span, and ``start_s`` is where its window begins.
    """
    latest_s = windows.slowest_s(path) + _S_DURATION_S
    if peak_s > latest_s + _MARGIN_S:
        earlier = half_range((start_s, latest_s))
        if amplitude > _LATE_RATIO * earlier > 0:
            return [QualityFlag(Flag.OTHER_EVENT, OtherEventPhrases.late(ratio=amplitude / earlier))]
    return []
