"""What records add to an inversion: a spectrum's traces, and ML deviations against Q."""

from collections.abc import Mapping

import numpy as np

from quakemag.attenuation.finding import LowShare
from quakemag.attenuation.results import Inversion
from quakemag.charts import HIGH, INK, LOW, MUTED, PALETTE, Axis, Chart, Series
from quakemag.charts.spec import Limits
from quakemag.messages import Message, Phrase
from quakemag.reports.attenuation.charts import MOST_POINTS, binned, names_of, sample
from quakemag.reports.attenuation.wording import AttenuationTerms, region_label
from quakemag.reports.document import Grid
from quakemag.reports.waveforms.thinning import thin
from quakemag.waveforms.spectra.ml_comparison import PathComparison
from quakemag.waveforms.spectra.views import RecordView

_COLUMNS = 500


class Recorded:
    traces = Phrase("Ground velocity at {sensor}", "{sensor} 的地动速度")
    time = Phrase("Seconds after the origin", "发震后的时间（s）")
    peak = Phrase("The largest swing is {peak:.3g} µm/s.", "最大振幅为 {peak:.3g} µm/s。")
    s_window = Phrase("S window", "S 波窗")
    noise_window = Phrase("Noise window", "噪声窗")
    paths = Phrase("ML deviation against Q", "ML 偏差与 Q 值")
    less_site = Phrase("ML deviation, less the site", "ML 偏差（已扣除场地响应）")
    each = Phrase("Each record", "各条记录")
    predicted = Phrase("Predicted from Q and spreading", "由 Q 值和几何扩散预测")
    said = Phrase(
        "Where the crust absorbs more than the ML scale allows for, far stations read low. The prediction is a rough "
        "one, for {hz:.2g} Hz (the readings’ median), with each signal’s energy spread over its S window.",
        "若地壳的吸收强于 ML 量规函数所假定的程度，远台的震级就会偏低。"
        "预测值为粗略估计：频率取读数的中位数 {hz:.2g} Hz，并假定信号能量分布在整个 S 波窗内。",
    )
    low = Phrase("Stations that read low", "震级偏低的台站")
    share = Phrase("{low} of {stations}", "{stations} 个中有 {low} 个")


def traces_chart(view: RecordView, visible: Limits | None = None) -> Chart:
    """The horizontals one above the other, on one scale."""
    record, both = view.record, view.horizontals
    top, bottom, peak = -0.5, len(both) - 0.5, _peak(view) or 1.0
    series = [
        Series("boxes", span[1], top, span[0], bottom, label=label, colour=colour, opacity=0.15, hover=False)
        for span, label, colour in (
            (record.noise_s, Recorded.noise_window, MUTED),
            (record.window_s, Recorded.s_window, LOW),
        )
        if not np.isnan(span[0])
    ]
    for row, each in enumerate(both):
        times_s = each.cut.start_s + np.arange(len(each.samples)) / each.cut.trace.rate_hz
        points = thin(times_s, each.samples, _COLUMNS, visible)
        height = row - 0.48 * each.samples[points] / peak
        series.append(Series("line", times_s[points], height, colour=INK, size=1, hover=False))
    for wave, time_s, colour in (("P", view.path.p_s, PALETTE[2]), ("S", view.path.s_s, HIGH)):
        dashed = wave not in view.path.picked
        series.append(
            Series(
                "segments", time_s, top, time_s, bottom, label=wave, colour=colour, size=1.5, dashed=dashed, hover=False
            )
        )
    span = min(each.cut.start_s for each in both), max(each.cut.end_s for each in both)
    rows = Axis("", categories=[each.channel.id.channel for each in both])
    return Chart(Recorded.traces(sensor=str(record.sensor)), Axis(Recorded.time, span), rows, series, 280, zoom="x")


def describe_traces(view: RecordView) -> Message:
    return Recorded.peak(peak=_peak(view) * 1e6)


def _peak(view: RecordView) -> float:
    return max(float(np.abs(each.samples).max()) for each in view.horizontals)


def paths_chart(comparison: PathComparison) -> Chart:
    km, shown = comparison.hypocentral_km, sample(len(comparison.event), MOST_POINTS)
    names = names_of(comparison.event[shown], comparison.station[shown])
    series = [
        Series("points", km[shown], comparison.observed[shown], label=Recorded.each, names=names, size=5, opacity=0.5),
        Series(
            "line", *binned(km, comparison.observed), label=AttenuationTerms.binned, colour=HIGH, size=2.5, hover=False
        ),
        Series(
            "line", *binned(km, comparison.predicted), label=Recorded.predicted, colour=INK, dashed=True, hover=False
        ),
    ]
    return Chart(Recorded.paths, Axis(AttenuationTerms.distance), Axis(Recorded.less_site), series)


def low_grid(inversion: Inversion, shares: Mapping[str, LowShare]) -> Grid:
    q0 = {name: fit.q0 for name in shares if (fit := inversion.regions[name].fit)}
    rows = [
        [region_label(name), f"{q0[name]:.1f}", Recorded.share(low=shares[name].low, stations=shares[name].stations)]
        for name in sorted(q0, key=q0.__getitem__)
    ]
    return Grid([AttenuationTerms.region, AttenuationTerms.q0, Recorded.low], rows)
