"""What is said beside the plot: how the scales differ in what they measure, and at the reading."""

import math
from collections.abc import Callable, Sequence

from quakemag.messages import Phrase, Text
from quakemag.scales import AmplitudeKind, Components, Scale, is_advice
from quakemag.scales.comparison import SineWave
from quakemag.scales.custom import CUSTOM_ID
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.compare.plot import Sweep
from quakemag_web.translations.compare import Compare, Measured
from quakemag_web.widgets import Column, table


def measured(scales: Sequence[Scale]) -> Markup | None:
    """The components and instruments of the published scales, if they are not all the same."""
    published = [scale for scale in scales if scale.id != CUSTOM_ID]
    kinds = {scale.amplitude_kind for scale in published}
    rows = [
        *_groups(published, lambda scale: scale.components),
        *_groups(published, lambda scale: scale.amplitude_kind),
    ]
    if not rows:
        return None
    gains = {
        scale.wood_anderson_gain for scale in published if scale.amplitude_kind is AmplitudeKind.WOOD_ANDERSON_TRACE
    }
    assumed = [
        Measured.velocity if AmplitudeKind.VELOCITY in kinds else None,
        Measured.trace(gain=min(gains)) if len(gains) == 1 else Measured.own_gains if gains else None,
        Measured.dd1 if AmplitudeKind.DD1 in kinds and len(kinds) > 1 else None,
    ]
    remarks = [(" ", remark) for remark in assumed if remark]
    return h("div.note.info", h("p", Measured.differ, remarks), h("ul", rows), id="measured")


def _groups(scales: Sequence[Scale], key: Callable[[Scale], Components | AmplitudeKind]) -> list[Markup]:
    names: dict[Phrase, list[Phrase]] = {}
    for scale in scales:
        names.setdefault(key(scale).label, []).append(scale.name)
    if len(names) < 2:
        return []
    return [
        h("li", Measured.group(kind=kind), [(Measured.separator if i else None, name) for i, name in enumerate(group)])
        for kind, group in names.items()
    ]


def doubts(scale: Scale, motion: SineWave, magnitude: float) -> Sequence[Text]:
    """The limits of the scale that one reading breaks."""
    if math.isnan(magnitude):
        return [Compare.no_value]
    others = {"period_s": motion.period_s, "distance": motion.distance_for(scale), "depth_km": motion.depth_km}
    return [doubt for doubt in scale.warnings(motion.amplitude_for(scale), **others) if not is_advice(doubt)]


def differences_table(sweep: Sweep, motion: SineWave) -> Markup:
    choices = sweep.choices

    def describe(row: int) -> Child:
        scale, curve = choices.scales[row], sweep.magnitudes[row]
        found = () if curve.valid[-1] else doubts(scale, motion, curve.values[-1])
        unit = Compare.amplitude_in(symbol=scale.symbols.amplitude, unit=UNIT_SYMBOLS[scale.amplitude_unit])
        span = scale.written_ranges[0] if scale.distance_range else Compare.range_unknown
        return (
            h("span.key.line", style=f"color:{choices.colours[row]}"),
            scale.name,
            h("p.hint", scale.equation, " · ", unit, " · ", span),
            [h("p.hint.high", doubt) for doubt in found],
        )

    columns = [
        Column(Compare.formula, choices.scales, cell=describe),
        Column(Compare.magnitude, [float(curve.values[-1]) for curve in sweep.magnitudes], 2),
        Column(Compare.difference, [float(curve.values[-1]) for curve in sweep.differences], 2, signed=True),
    ]
    return table("differences", Compare.at_reading, columns)
