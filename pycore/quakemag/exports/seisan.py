"""Corrections in SEISAN's ``STATION0.HYP``.

A station line has its code in columns 2–6, latitude in 7–14, longitude in 15–23, elevation in 24–27, the P and S delays
in 28–38, and then the corrections for Ml, mb, Ms and Mw, in five columns each.
"""

import math
import re
from collections.abc import Mapping, Sequence

from quakemag.calibration.corrections import Corrections, StationCorrection
from quakemag.calibration.curve import REFERENCE_KM
from quakemag.exports.common import (
    Export,
    band_notes,
    basis_notes,
    changed_lines,
    curve_of,
    earlier_note,
    fitting,
    in_region,
    remarks,
    target_type,
    text_file,
)
from quakemag.exports.patching import Patch, with_number
from quakemag.files import File
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.averages import AVERAGES, Average
from quakemag.readers.columns import fortran_number
from quakemag.scales import DistanceKind
from quakemag.units import convert_amplitude

__all__ = ["to_seisan"]

_TARGET = "SEISAN"
_FIRST_COLUMN = {
    **dict.fromkeys(("ML", "MLv", "MLc"), 39),
    **dict.fromkeys(("mb", "mB"), 44),
    **dict.fromkeys(("Ms", "Ms_20", "Ms_BB"), 49),
    "Mw": 54,
}
_EXCLUDED = 99.0
_STATION_LINE = re.compile(r".(.{5})[ \d.]{7}[NS][ \d.]{8}[EW]")
_RESET = re.compile(r"RESET TEST\( *(\d+) *\) *=? *([-+.\d]*)")
_AVERAGING_TEST, _NEAR_SOURCE_TEST = 116, 122
_LIMIT = 9.99


class Seisan:
    fitted = Phrase(
        "SEISAN takes no table, so a formula was fitted to the curve. It misses by up to {misfit:.2f} magnitude units.",
        "SEISAN 不支持查表，因此用公式拟合了量规函数，最大误差为 {misfit:.2f} 个震级单位。",
    )
    epicentral = Phrase(
        "The curve is for epicentral distance and SEISAN uses hypocentral, so near events will differ.",
        "量规函数以震中距为自变量，而 SEISAN 使用震源距，因此近台震级会有差别。",
    )
    no_coordinates = Phrase(
        "Stations without coordinates, whose columns 7–27 you must fill in: {count:,}. "
        "It is safer to have your own STATION0.HYP patched.",
        "有 {count:,} 个台站没有坐标，须自行填写第 7–27 列。更稳妥的做法是提供自己的 STATION0.HYP 以直接修改。",
    )
    not_stations = Phrase(
        "{file} has no station lines in the layout of STATION0.HYP.", "{file} 中没有 STATION0.HYP 格式的台站行。"
    )
    other_average = Phrase(
        "The corrections were found with another average ({made}) than TEST(116) chooses ({used}). It was left alone, "
        "so the mean magnitude may shift a little.",
        "求校正值时所用的平均方法（{made}）与 TEST(116) 所选的（{used}）不同。"
        "该设置未作改动，因此平均震级可能略有变化。",
    )
    set_average = Phrase(
        "The corrections were found with this average: {made}. TEST(116) chooses SEISAN's, and is left alone.",
        "求校正值时所用的平均方法为：{made}。SEISAN 的平均方法由 TEST(116) 决定，未作改动。",
    )
    excluded = Phrase(
        "Left at 99, which excludes them from this magnitude: {stations}.",
        "以下台站的值保持为 99（不参与该震级的计算）：{stations}。",
    )


def to_seisan(corrections: Corrections, *, region: str | None = None, station_file: File | None = None) -> Export:
    """A copy of ``station_file`` with the corrections and any curve written in, or else lines to put in such a file.

    The format has no comments, so the settings go in a second file.
    """
    start = _FIRST_COLUMN[target_type(corrections, _TARGET, _FIRST_COLUMN)] - 1
    entries = in_region(corrections, region, _TARGET)
    entries, notes = fitting(entries, [entry.code for entry in entries], r"\w{1,5}", _LIMIT, _TARGET)
    notes += basis_notes(corrections, _TARGET) + band_notes(corrections, _TARGET)
    tests = _curve_tests(corrections, notes)
    changes = None
    if station_file:
        patch = Patch(station_file, corrections)
        _patch_tests(patch, tests, corrections, notes)
        _patch_stations(patch, entries, start, notes)
        files, changes = {"STATION0.HYP": patch.content}, patch.changes
    else:
        notes.append(earlier_note(corrections))
        notes += [Seisan.set_average(made=AVERAGES[corrections.average])] if corrections.average != "mean" else []
        if unplaced := sum(math.isnan(entry.latitude + entry.longitude) for entry in entries):
            notes.append(Seisan.no_coordinates(count=unplaced))
        stations = [with_number(_station_line(entry), start, entry.correction) for entry in entries]
        files = {"station0-lines.txt": text_file([*(_reset(*test) for test in tests.items()), "", *stations])}
    settings = [*remarks(corrections, notes, "", region), *map(str, changed_lines(changes))]
    return Export(files | {"seisan-settings.txt": text_file(settings)}, notes, changes)


def _curve_tests(corrections: Corrections, notes: list[Message]) -> dict[int, float]:
    """Ml = T75 lg A + T76 lg R + T77 R + T78, with A in nm."""
    if (curve := curve_of(corrections)) is None:
        return {}
    (a, b, c), misfit = curve.fit(corrections.distance_span_km)
    if curve.coefficients is None:
        notes.append(Seisan.fitted(misfit=misfit))
    if curve.distance_kind is DistanceKind.EPICENTRAL:
        notes.append(Seisan.epicentral())
    constant = c - a * math.log10(REFERENCE_KM) - b * REFERENCE_KM + math.log10(convert_amplitude(1.0, "nm", "wa-mm"))
    return {75: 1.0, 76: a, 77: b, 78: constant}


def _reset(number: int, value: float) -> str:
    """The value is read from nine characters."""
    return f"RESET TEST({number})={f'{value:z.7f}'[:9]}"


def _station_line(entry: StationCorrection) -> str:
    code = f" {entry.code}" if len(entry.code) == 5 else f"  {entry.code:<4}"
    if math.isnan(entry.latitude + entry.longitude):
        return code
    place = _angle(entry.latitude, 2, "NS") + _angle((entry.longitude + 180) % 360 - 180, 3, "EW")
    return code + place + f"{round(entry.elevation_m) if -999 <= entry.elevation_m <= 9999 else 0:4d}"


def _angle(degrees: float, width: int, hemispheres: str) -> str:
    whole, hundredths = divmod(round(abs(degrees) * 6000), 6000)
    return f"{whole:{width}d}{hundredths / 100:5.2f}{hemispheres[degrees < 0]}"


def _patch_tests(patch: Patch, tests: Mapping[int, float], corrections: Corrections, notes: list[Message]) -> None:
    """Only the curve's, and only those that differ."""
    wanted, found = {_NEAR_SOURCE_TEST: 0.0, **tests} if tests else {}, {}
    for index, line in enumerate(patch.lines):
        if reset := _RESET.match(line):
            found[number := int(reset[1])] = value = fortran_number(reset[2][:9], 4)
            if number in wanted and not math.isclose(value, wanted[number], abs_tol=1e-6):
                patch.replace(index, _reset(number, wanted[number]))
    patch.added += [_reset(number, value) for number, value in tests.items() if number not in found]
    used: Average = "median" if found.get(_AVERAGING_TEST) == 1 else "mean"
    if corrections.settings and used != corrections.average:
        notes.append(Seisan.other_average(made=AVERAGES[corrections.average], used=AVERAGES[used]))


def _patch_stations(patch: Patch, entries: Sequence[StationCorrection], start: int, notes: list[Message]) -> None:
    by_code, listed, excluded = {entry.code.upper(): entry.correction for entry in entries}, set(), []
    for index, line in enumerate(patch.lines):
        if station := _STATION_LINE.match(line):
            listed.add(code := station[1].strip().upper())
            if (earlier := patch.number(index, start, needed=code in by_code)) == _EXCLUDED:
                excluded += [code] if code in by_code else []
            else:
                patch.correct(index, start, code, earlier, by_code.get(code), _LIMIT)
    if not listed:
        raise InputError(Seisan.not_stations(file=patch.name), field="station_file")
    notes += patch.notes(absent=sorted(by_code.keys() - listed), matched=not listed.isdisjoint(by_code))
    notes += [Seisan.excluded(stations=excluded)] if excluded else []
