"""One record as counts, as ground motion, and as each historic seismograph would have written it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.charts.spec import HIGH, INK, Axis, Chart, Limits, Series
from quakemag.messages import Language, Phrase, Text, translate
from quakemag.reports.waveforms.charts import TraceLabels, sample_times_s
from quakemag.reports.waveforms.thinning import thin
from quakemag.reports.waveforms.wording import kind_label
from quakemag.waveforms.views import COUNTS, TraceView

_COLUMNS, _KEPT_COLUMNS = 900, 20_000
_HALF_HEIGHT = 0.46


class Comparing:
    title = Phrase("{channel}, as each instrument would write it", "{channel}：各种仪器所记录的波形")
    measured = Phrase("The one that was read", "量取所用的记录")
    counts = Phrase("Counts", "计数值")
    displacement = Phrase("Displacement", "位移")
    velocity = Phrase("Velocity", "速度")
    wood_anderson = Phrase("W-A", "W-A")


class Sights:
    counts = Phrase(
        "The digitiser’s numbers. They depend on the sensor, so stations cannot be compared in them.",
        "数据采集器输出的数值。它取决于仪器，不同台站之间不能直接比较。",
    )
    displacement = Phrase(
        "How far the ground moved, with the sensor’s response removed. Long periods stand out.",
        "扣除仪器响应后的地面位移，长周期成分较突出。",
    )
    velocity = Phrase(
        "How fast the ground moved. The broadband magnitudes are read on it.", "地面运动的速度，宽频带震级在其上量取。"
    )
    wood_anderson = Phrase(
        "The torsion seismograph of Richter’s ML. It follows displacement at periods below 0.8 s.",
        "里克特定义 ML 所用的扭摆式地震仪，周期小于 0.8 s 时反映位移。",
    )
    dd_1 = Phrase(
        "China’s short-period seismograph, for its ML and mb. It favours periods below 1 s.",
        "我国的短周期地震仪，用于测定 ML 和 mb，主要记录 1 s 以下的周期。",
    )
    sk = Phrase(
        "China’s medium-period (Kirnos) seismograph, for its Ms. It follows displacement up to about 10 s.",
        "我国的中长周期（基式）地震仪，用于测定 Ms，周期约 10 s 以内反映位移。",
    )
    wwssn_sp = Phrase(
        "The worldwide network’s short-period seismograph, for mb. It favours periods near 1 s.",
        "世界标准地震台网的短周期地震仪，用于测定 mb，主要记录 1 s 左右的周期。",
    )
    wwssn_lp = Phrase(
        "Its long-period seismograph, for Ms near 20 s. It sees little of a small earthquake nearby.",
        "该台网的长周期地震仪，用于测定 20 s 左右的 Ms，对近处的小地震不灵敏。",
    )


class Written(NamedTuple):
    """One kind of trace, thinned for drawing. Counts have their mean removed."""

    kind: str
    times_s: NDArray[Any]
    values: NDArray[Any]
    unit: str

    @property
    def peak(self) -> float:
        return float(np.abs(self.values).max())


def written_by_all(view: TraceView) -> list[Written]:
    """Return the record as counts, as ground motion and through each seismograph, thinned for drawing."""
    found = []
    for kind in view.kinds:
        curve = view.curve(kind)
        times_s = sample_times_s(curve)
        points = thin(times_s, curve.samples, _KEPT_COLUMNS)
        offset = curve.samples.mean() if kind == COUNTS else 0
        found.append(Written(kind, times_s[points], curve.samples[points] - offset, curve.unit))
    return found


def instruments_chart(
    view: TraceView, written: list[Written], visible: Limits | None = None, language: Language = "en"
) -> Chart:
    """Chart the traces in ``written`` one under another, each scaled to its own peak."""
    lines: dict[bool, list[NDArray[Any]]] = {False: [], True: []}
    for level, each in enumerate(written):
        points = thin(each.times_s, each.values, _COLUMNS, visible)
        heights = level - _HALF_HEIGHT * each.values[points] / (each.peak or 1)
        lines[each.kind == view.measured_kind] += [np.array([each.times_s[points], heights]), np.full((2, 1), np.nan)]
    others, own = np.hstack(lines[False]), np.hstack(lines[True])
    names = [getattr(Comparing, each.kind.replace("-", "_"), each.kind.upper()) for each in written]
    return Chart(
        Comparing.title(channel=str(view.row.id)),
        Axis(TraceLabels.time, (float(written[0].times_s[0]), float(written[0].times_s[-1]))),
        Axis("", categories=[translate(name, language) for name in names]),
        [
            Series("line", others[0], others[1], colour=INK, size=1, hover=False),
            Series("line", own[0], own[1], label=Comparing.measured, colour=HIGH, size=1, hover=False),
        ],
        height=90 + 52 * len(written),
        zoom="x",
    )


def describe(written: Written) -> tuple[Phrase, str, Text]:
    """A trace's name, its peak to three figures, and what it shows."""
    peak = f"{float(f'{written.peak:.3g}'):,.10g}\xa0{written.unit}"
    return kind_label(written.kind), peak, getattr(Sights, written.kind.replace("-", "_"), "")
