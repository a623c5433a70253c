"""A bulletin's amplitudes in the units of ``Readings``, by the file's unit or the user's in its place."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakemag.grouping import group_rows
from quakemag.messages import Message, Phrase
from quakemag.questions import ReadOptions
from quakemag.readings import Motion, Readings, family_of
from quakemag.units import TRACE_UNITS, UNIT_SYMBOLS, VELOCITY_UNITS, WOOD_ANDERSON_GAIN, exchanges_motion


class AmplitudeNotes:
    no_unit = Phrase(
        "{file} gives no unit for its {type} amplitudes. To compute magnitudes from them, choose one.",
        "{file} 未注明 {type} 振幅的单位。如需由振幅计算震级，请选择单位。",
    )
    chosen = Phrase(
        "{file} gives no unit for its {type} amplitudes. They were read as {unit}, as chosen.",
        "{file} 未注明 {type} 振幅的单位，已依所选单位按 {unit} 读取。",
    )
    overridden = Phrase(
        "The {type} amplitudes in {file} were read as {unit}, as chosen, and not as {stated}.",
        "{file} 中的 {type} 振幅已依所选单位按 {unit} 读取，而未按 {stated} 读取。",
    )
    not_applied = Phrase(
        "{unit} does not suit the {type} amplitudes in {file}, so it was not applied to them.",
        "单位 {unit} 不适用于 {file} 中的 {type} 振幅，故未用于这些振幅。",
    )
    gain = Phrase(
        "A Wood-Anderson gain of {gain:g} was taken out of the {type} amplitudes in {file}: {why}.",
        "已从 {file} 的 {type} 振幅中除去伍德-安德森放大倍数 {gain:g}：{why}。",
    )
    as_chosen = Phrase("as chosen", "依所选数值")
    standard = Phrase("the standard one, as the file states none", "文件未注明，故取标准值")
    gain_unused = Phrase(
        "The gain was not used for {file}, whose amplitudes are not on a Wood-Anderson trace. "
        "If they are, choose a trace's unit too (wa-mm or wa-m).",
        "{file} 中的振幅不是伍德-安德森记录振幅，故未使用所选放大倍数。"
        "如确为记录振幅，请同时选择相应单位（wa-mm 或 wa-m）。",
    )
    velocities = Phrase(
        "The {type} amplitudes in {file} are velocities with no period, so {type} cannot be computed from them.",
        "{file} 中的 {type} 振幅是速度，且没有周期，无法由此计算 {type}。",
    )


Gain = tuple[float, Phrase]
"""A Wood-Anderson gain, and why it is taken."""
STANDARD_GAIN: Gain = WOOD_ANDERSON_GAIN, AmplitudeNotes.standard
_Kind = tuple[str, str, Motion]
"""The unit that a file states for some amplitudes, their magnitude type, and what it says that they measure."""
_Said = dict[tuple[Phrase, str], list[str]]
"""By note and stated unit, the magnitude types that the note is about."""


def convert(raw: Readings, units: Sequence[str], options: ReadOptions, usual: Gain) -> tuple[Readings, list[Message]]:
    """``raw`` has the numbers as they stand, and ``units`` the unit of each, which is empty where it is unknown."""
    given = ~np.isnan(raw.amplitude)
    if not given.any():
        return raw, []
    chosen = options.amplitude_unit
    if chosen is None and options.wood_anderson_gain is None and set(units) == {"nm"} and raw.motion.all():
        return raw, []
    codes = {unit: code for code, unit in enumerate(dict.fromkeys(units))}
    rows = np.flatnonzero(given)
    unit_codes = np.fromiter(map(codes.__getitem__, units), np.intp, len(units))
    group, first = group_rows(unit_codes[rows], raw.type[rows], raw.motion[rows].astype(np.intp))
    kinds = [(units[row], raw.types[raw.type[row]], Motion(raw.motion[row])) for row in rows[first].tolist()]
    gain, why = usual if options.wood_anderson_gain is None else (options.wood_anderson_gain, AmplitudeNotes.as_chosen)
    said: _Said = defaultdict(list)
    found = [_conversion(kind, _unit(kind, kinds, chosen, said), gain, said) for kind in kinds]
    motions, factors, gains = raw.motion.copy(), np.ones(len(raw)), np.full(len(raw), np.nan)
    motions[rows], factors[rows], gains[rows] = np.array(found)[group].T
    for code in sorted(set(raw.type[given & (motions == Motion.VELOCITY)].tolist())):
        own = given & (raw.type == code)
        if family_of(raw.types[code]) == "ML" and ((motions == Motion.VELOCITY) & np.isnan(raw.period_s))[own].all():
            said[AmplitudeNotes.velocities, ""].append(raw.types[code])
    if options.wood_anderson_gain is not None and np.isnan(gains).all():
        said[AmplitudeNotes.gain_unused, ""] = []
    values = {"file": raw.files[0], "unit": UNIT_SYMBOLS.get(chosen or ""), "gain": gain, "why": why}
    notes = [
        phrase(type=list(dict.fromkeys(names)), stated=UNIT_SYMBOLS.get(stated), **values)
        for (phrase, stated), names in said.items()
    ]
    gains = np.where(np.isnan(gains), raw.trace_gain, gains)
    return replace(raw, amplitude=raw.amplitude * factors, motion=motions, trace_gain=gains), notes


def _unit(kind: _Kind, kinds: Sequence[_Kind], chosen: str | None, said: _Said) -> str:
    """The chosen unit where it can apply, and else the stated one.

    A trace's unit suits only ML. Where a file has both displacements and velocities, the chosen unit replaces only
    its own kind.
    """
    stated, name, _ = kind
    if not chosen or chosen == stated:
        return stated
    is_mixed = len({unit in VELOCITY_UNITS for unit, _, _ in kinds if unit}) > 1
    is_other_kind = is_mixed and stated and exchanges_motion(stated, chosen)
    if is_other_kind or (chosen in TRACE_UNITS and family_of(name) != "ML" and name != "M"):
        said[AmplitudeNotes.not_applied, ""].append(name)
        return stated
    said[AmplitudeNotes.overridden if stated else AmplitudeNotes.chosen, stated].append(name)
    return chosen


def _conversion(kind: _Kind, unit: str, gain: float, said: _Said) -> tuple[Motion, float, float]:
    """What amplitudes in this unit measure, their factor to nm or nm/s, and the gain that it takes out, or NaN."""
    _, name, stated_motion = kind
    if not unit and family_of(name):
        said[AmplitudeNotes.no_unit, ""].append(name)
    if unit in TRACE_UNITS:
        said[AmplitudeNotes.gain, ""].append(name)
    motion, factor = Motion.of_unit(unit, gain) if unit else (Motion.UNKNOWN, 1.0)
    is_local = family_of(name) == "ML" and stated_motion is not Motion.DISPLACEMENT
    if motion is Motion.DISPLACEMENT and (is_local or stated_motion is Motion.WOOD_ANDERSON):
        motion = Motion.WOOD_ANDERSON
    return motion, factor, gain if unit in TRACE_UNITS else np.nan
