"""The words of an inversion's charts, tables and report."""

import re

from quakemag.attenuation.results import Inversion
from quakemag.messages import Message, Phrase, Text
from quakemag.regions import ALL


class AttenuationTerms:
    frequency = Phrase("Frequency (Hz)", "频率（Hz）")
    distance = Phrase("Hypocentral distance (km)", "震源距（km）")
    q = Phrase("Quality factor Q", "品质因子 Q")
    q0 = Phrase("Q<sub>0</sub>", "Q<sub>0</sub>")
    with_interval = Phrase("{name} (95% interval)", "{name}（95% 置信区间）")
    change = Phrase("Change in Q<sub>0</sub>", "Q<sub>0</sub> 的变化")
    c = Phrase("c (per 1000 km)", "c（每 1000 km）")
    region = Phrase("Region", "分区")
    named_region = Phrase("Region {name}", "分区 {name}")
    all = Phrase("All spectra", "全部振幅谱")
    station = Phrase("Station", "台站")
    event = Phrase("Event", "事件")
    events = Phrase("Events", "事件数")
    stations = Phrase("Stations", "台站数")
    spectra = Phrase("Spectra", "振幅谱数")
    amplitudes = Phrase("Amplitudes", "振幅数")
    status = Phrase("Use", "使用情况")
    amplification = Phrase("Site amplification (×)", "场地放大倍数（×）")
    lg_site = Phrase("lg of site amplification", "场地放大倍数的对数")
    source = Phrase("Displacement spectrum at 1 km", "1 km 处的位移谱")
    residual = Phrase("Residual (lg amplitude)", "残差（振幅对数）")
    deviation = Phrase("Mean magnitude deviation", "平均震级偏差")
    solver = Phrase("Solver", "解法")
    direct = Phrase("Direct least squares", "直接最小二乘")
    robust = Phrase("Robust (Huber)", "稳健估计（Huber）")
    genetic = Phrase("Genetic algorithm", "遗传算法")
    squares = Phrase("Sum of squares", "残差平方和")
    absolute = Phrase("Sum of absolute residuals", "残差绝对值之和")
    assumption = Phrase("Spreading", "几何扩散")
    as_set = Phrase("As set", "当前设置")
    exponent = Phrase("b<sub>{number}</sub> = {value}", "b<sub>{number}</sub> = {value}")
    hinges = Phrase("Hinges at {near:g} and {far:g} km", "转折距离 {near:g} km 和 {far:g} km")
    left_out = Phrase("Left out", "排除原因")
    kept = Phrase("Kept", "保留")
    others = Phrase("The others", "其余")
    each_spectrum = Phrase("Each spectrum", "各条振幅谱")
    binned = Phrase("Mean by distance", "按距离分段的平均值")
    brune = Phrase("Brune’s curve", "Brune 模型")
    fitted = Phrase("Fitted absorption", "拟合的非弹性衰减")
    remaining = Phrase("Share left after absorption", "吸收后剩余的振幅比例")
    amplitude = Phrase("Spectral amplitude", "谱振幅")
    s_waves = Phrase("S waves", "S 波")
    noise = Phrase("Noise", "噪声")
    modelled = Phrase("Source × path × site", "震源 × 路径 × 场地")
    equal = Phrase("Deviation = lg amplification", "偏差 = 放大倍数的对数")


class Topics:
    title = Phrase("S-wave attenuation", "S 波衰减")
    q = Phrase("Q against frequency", "Q 值随频率的变化")
    selection = Phrase("Selection", "数据筛选")
    frequencies = Phrase("Each frequency", "各频率的结果")
    spreading = Phrase("How much the spreading matters", "几何扩散的影响")
    solvers = Phrase("Do the solvers agree?", "各解法是否一致")
    sites = Phrase("Site responses", "场地响应")
    sources = Phrase("Source spectra", "震源谱")
    residuals = Phrase("Residuals against distance", "残差随距离的变化")
    decay = Phrase("Absorption at one frequency", "单一频率的非弹性衰减")
    spectrum = Phrase("One spectrum", "单条振幅谱")
    deviations = Phrase("Site amplification against magnitude deviation", "场地放大与震级偏差")


class Remarks:
    model = Phrase(
        "Method of Atkinson & Mereu (1992). Spreading exponents {exponents}, with hinges at {near:g} and {far:g} km; "
        "v<sub>S</sub> = {vs:g} km/s; fitted over {low:g}–{high:g} Hz. Solver: {solver}.",
        "采用 Atkinson & Mereu（1992）方法。几何扩散指数为 {exponents}，转折距离为 {near:g} km 和 {far:g} km；"
        "v<sub>S</sub> = {vs:g} km/s；拟合频带 {low:g}–{high:g} Hz。解法：{solver}。",
    )
    genetic = Phrase("{solver} ({misfit}, seed {seed})", "{solver}（{misfit}，随机数种子 {seed}）")
    intervals = Phrase(
        "Bars are 95% intervals, from leaving out events in turn. Grey points are outside the band.",
        "竖线为 95% 置信区间，由逐次剔除事件得到。灰点在拟合频带之外。",
    )
    spreading = Phrase(
        "Other spreading, as below, gives Q<sub>0</sub> from {low:,.0f} to {high:,.0f}. The intervals leave this out.",
        "改用其他几何扩散（见下表）时，Q<sub>0</sub> 为 {low:,.0f} 至 {high:,.0f}。置信区间未包含这项不确定性。",
    )
    solvers = Phrase(
        "On the sum of squares, the genetic algorithm should meet the direct solver. "
        "The robust one differs where some spectra are far off.",
        "同以残差平方和为目标时，遗传算法应与直接解法一致。若有振幅谱严重偏离，稳健估计的结果会有所不同。",
    )
    sites = Phrase(
        "Relative to the network’s mean site. Tables give the geometric mean over the band.",
        "以台网的平均场地为参考。表中为拟合频带内的几何平均值。",
    )
    sources = Phrase(
        "With spreading, absorption and sites removed. They still include the network’s mean site.",
        "已扣除几何扩散、非弹性衰减和场地响应，但仍包含台网的平均场地效应。",
    )
    residuals = Phrase(
        "Means over the band. A bend with distance suggests that the spreading is wrong.",
        "为拟合频带内的平均值。若随距离出现弯曲，说明几何扩散的设定可能不当。",
    )
    deviations = Phrase(
        "A site that amplifies tends to read high. Stations with both: {count:,}; correlation: {correlation}.",
        "场地放大的台站，震级往往偏高。二者兼有的台站：{count:,} 个；相关系数：{correlation}。",
    )
    used = Phrase("Spectra: {read:,} read, {used:,} used.", "振幅谱：读入 {read:,} 条，使用 {used:,} 条。")
    excluded = Phrase(
        "  {spectra:,} spectra and {amplitudes:,} amplitudes left out: {reason}",
        "  排除 {spectra:,} 条振幅谱、{amplitudes:,} 个振幅：{reason}",
    )
    no_such_spectrum = Phrase("There is no spectrum of {name} to leave out.", "没有 {name} 的振幅谱可供排除。")
    no_result = Phrase("No region has enough to fit Q(f).", "没有任何分区的数据足以拟合 Q(f)。")
    some_drawn = Phrase(
        "{shown:,} of {total:,} are drawn; the CSV has all.", "图中绘出 {total:,} 个中的 {shown:,} 个，CSV 含全部。"
    )


def region_label(name: str) -> Text:
    return AttenuationTerms.all if name == ALL else AttenuationTerms.named_region(name=name)


def short_name(event: str) -> str:
    """A QuakeML id without its authority, which is the same for a whole catalogue."""
    return re.sub(r"^(?:smi|quakeml):.*[/=#](?=.{4})", "", event)


def funnel(inversion: Inversion, read: int) -> list[Message]:
    """What was read, used and left out, in lines."""
    selection = inversion.selection
    excluded = [
        Remarks.excluded(reason=reason, spectra=spectra, amplitudes=amplitudes)
        for reason, spectra, amplitudes in selection.excluded
        if spectra or amplitudes
    ]
    return [*selection.notes, Remarks.used(read=read, used=len(selection.spectra)), *excluded]
