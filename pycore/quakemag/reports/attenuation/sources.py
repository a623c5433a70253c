"""Brune fits, as a chart and a table."""

import numpy as np

from quakemag.attenuation.brune import NEAR_EDGE, Sources
from quakemag.charts import HIGH, INK, LOW, MUTED, Axis, Chart, Series
from quakemag.grouping import Floats
from quakemag.messages import Message, Phrase, Text
from quakemag.reports.attenuation.sections import with_interval
from quakemag.reports.attenuation.wording import AttenuationTerms, short_name
from quakemag.reports.columns import Column
from quakemag.reports.document import Grid, Section


class Brune:
    title = Phrase("Source parameters", "震源参数")
    against = Phrase("Mw against {magnitude}", "Mw 与{magnitude}的关系")
    measured = Phrase("measured ML", "实测 ML")
    given = Phrase("catalogue magnitude", "目录震级")
    measured_axis = Phrase("ML, from the same records", "ML（由同一批记录测定）")
    given_axis = Phrase("Catalogue magnitude", "目录震级")
    equal = Phrase("Equal", "二者相等")
    resolved = Phrase("Corner within the band", "拐角频率在频带内")
    near_edge = Phrase("Corner near the band’s edge", "拐角频率接近频带边缘")
    moment = Phrase("M<sub>0</sub> (N·m)", "M<sub>0</sub>（N·m）")
    corner = Phrase("Corner (Hz)", "拐角频率（Hz）")
    stress = Phrase("Stress drop (MPa)", "应力降（MPa）")
    doubt = Phrase("Doubt", "存疑")
    low = Phrase("Corner near the low edge: Mw may be larger", "拐角频率接近频带下限：Mw 可能偏小")
    high = Phrase("Corner near the high edge: it may be higher", "拐角频率接近频带上限：实际可能更高")
    method = Phrase(
        "Brune’s (1970) curve, with a density of {density:,g} kg/m³ and a radiation factor of {radiation:g}, which are "
        "usual values. Intervals are 95%, and take the spreading and the mean site as known. A corner within a factor "
        "of {factor:g} of the band’s edge is flagged.",
        "按 Brune（1970）模型拟合，密度取 {density:g} kg/m³，辐射花样因子取 {radiation:g}（均为常用值）。"
        "区间为 95% 置信区间，未计入几何扩散和平均场地效应的不确定性。"
        "拐角频率与频带边缘相差不到 {factor:g} 倍时予以标记。",
    )


def describe_sources(sources: Sources) -> Message:
    settings = sources.settings
    return Brune.method(density=settings.density_kg_m3, radiation=settings.radiation, factor=NEAR_EDGE)


def moments_chart(sources: Sources, measured: Floats | None = None) -> Chart | None:
    """Against the ``measured`` ML of each event, or else the magnitudes that came with the spectra."""
    magnitude, (mw, low, high) = sources.magnitude if measured is None else measured, sources.mw
    if not (known := ~np.isnan(magnitude + mw)).any():
        return None
    ends = np.array([min(magnitude[known].min(), mw[known].min()), max(magnitude[known].max(), mw[known].max())])
    series = [
        Series("line", ends, ends, label=Brune.equal, colour=INK, size=1, dashed=True, hover=False),
        Series(
            "segments",
            magnitude,
            np.fmin(high, mw + 1),
            magnitude,
            np.fmax(low, mw - 1),
            colour=MUTED,
            size=1,
            hover=False,
        ),
    ]
    for flagged, label, colour in ((False, Brune.resolved, LOW), (True, Brune.near_edge, HIGH)):
        if (own := known & ((sources.flag != "") == flagged)).any():
            names = sources.event[own].tolist()
            series.append(Series("points", magnitude[own], mw[own], label=label, names=names, colour=colour, size=9))
    name, axis = (Brune.given, Brune.given_axis) if measured is None else (Brune.measured, Brune.measured_axis)
    return Chart(Brune.against(magnitude=name), Axis(axis), Axis("Mw"), series)


def source_columns(sources: Sources) -> list[Column]:
    def ranged(label: Text, values: Floats, style: str) -> Column:
        return Column(label, values[0], 2, cell=lambda row: with_interval(values[0, row], values[1:, row], style))

    doubts: dict[str, Text] = {"": "", "corner-low": Brune.low, "corner-high": Brune.high}
    moment = sources.moment_n_m[0]
    columns = [
        Column(AttenuationTerms.event, sources.event, cell=lambda row: short_name(sources.event[row])),
        ranged("Mw", sources.mw, ".2f"),
        ranged(Brune.corner, sources.corner_hz, ".3g"),
        ranged(Brune.stress, sources.stress_drop_mpa, ".3g"),
        Column(Brune.moment, moment, 0, cell=lambda row: f"{moment[row]:.2e}"),
    ]
    if np.isnan(moment).all():
        columns = columns[0:3:2]
    flags = Column(Brune.doubt, sources.flag, cell=lambda row: doubts[sources.flag[row]])
    return [*columns, flags] if any(sources.flag) else columns


def sources_section(sources: Sources, measured: Floats | None = None) -> Section:
    grid, drawing = Grid.of(source_columns(sources)), moments_chart(sources, measured)
    return Section(Brune.title, [*([drawing] if drawing else []), describe_sources(sources), *sources.notes, grid])
