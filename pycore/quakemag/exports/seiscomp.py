"""Corrections as lines of SeisComP's ``global.cfg``, with a BNA file of any regions. M = multiplier × M + offset."""

import re
from collections.abc import Mapping

import numpy as np

from quakemag.calibration.corrections import Corrections
from quakemag.calibration.curve import REFERENCE_KM, Curve, epicentral_table
from quakemag.calibration.joint import TYPICAL_DEPTH_KM
from quakemag.exports.common import (
    Export,
    band_notes,
    basis_notes,
    curve_of,
    earlier_note,
    fitting,
    remarks,
    target_type,
    text_file,
    with_network,
)
from quakemag.grouping import Floats
from quakemag.messages import InputError, Message, Phrase
from quakemag.regions import ALL, OUTSIDE, Regions
from quakemag.scales import SCALES, DistanceKind
from quakemag.units import WOOD_ANDERSON_GAIN

__all__ = ["LOCAL_TYPES", "to_seiscomp"]

LOCAL_TYPES = ("ML", "MLv", "MLc")
"""Those whose curve can be set."""

_TARGET = "SeisComP"
_TYPES = ("ML", "MLv", "MLc", "MLr", "mb", "mB", "Ms_20", "Ms")
_OWN_SCALES = ("ml-seiscomp", "mlv-seiscomp")
_GLOBAL = "module.trunk.global"
_BNA = "quakemag-regions.bna"
_WORLD = "world"


class Seiscomp:
    renamed = Phrase("Written for SeisComP's {type}.", "已按 SeisComP 的 {type} 写出。")
    converted = Phrase(
        "SeisComP's {type} uses epicentral distance, so the hypocentral curve was converted for a depth of "
        "{depth:g} km. Near stations will differ for events at other depths. To avoid that, solve the curve in "
        "epicentral distance, or write it for MLc.",
        "SeisComP 的 {type} 使用震中距，因此已按震源深度 {depth:g} km 换算以震源距为自变量的量规函数。"
        "对其他深度的事件，近台震级会有差别。如需避免，请按震中距求解量规函数，或改为按 MLc 写出。",
    )
    no_curve = Phrase(
        "SeisComP's {type} takes no curve, and these corrections hold only with the one that they were found with.",
        "SeisComP 的 {type} 不能设置量规函数，而这些校正值仅与求解时所用的量规函数配合才有效。",
    )
    gain = Phrase(
        "The curve assumes a Wood-Anderson gain of {gain:g}: check amplitudes.WoodAnderson.gain. The default is 2080 "
        "from SeisComP 6, and 2800, which reads 0.13 higher, up to version 5.",
        "量规函数假定伍德-安德森放大倍数为 {gain:g}，请核对 amplitudes.WoodAnderson.gain。"
        "SeisComP 6 起默认为 2080；第 5 版及以前为 2800，震级高 0.13。",
    )
    same_gain = Phrase(
        "The Wood-Anderson gain is assumed to stay as it was for the report. The default is 2080 from SeisComP 6, "
        "and 2800, which reads 0.13 higher, up to version 5.",
        "假定伍德-安德森放大倍数与生成报告时相同。SeisComP 6 起默认为 2080；第 5 版及以前为 2800，震级高 0.13。",
    )
    ends = Phrase(
        "SeisComP does not extrapolate: a station nearer than the curve's first node, at {near:g} km, or beyond its "
        "last, at {far:g} km, gets no {type}.",
        "SeisComP 不作外推：距离小于量规函数第一个节点（{near:g} km）"
        "或大于最后一个节点（{far:g} km）的台站得不到 {type}。",
    )
    no_outlines = Phrase(
        "The regions have no outlines here. Draw them in {file}, with these names: {names}. "
        "Only then remove the # before regionFile: if that file is missing, SeisComP computes no such magnitude.",
        "这些分区没有边界数据。请在 {file} 中按以下名称绘制：{names}。"
        "绘制完成后再去掉 regionFile 前的 #：缺少该文件时，SeisComP 不会计算此类型的震级。",
    )
    not_degrees = Phrase(
        "Region “{name}” is not a polygon in degrees of longitude and latitude, and SeisComP would reject the file.",
        "分区“{name}”不是以经纬度表示的多边形，SeisComP 将拒绝读取该文件。",
    )
    too_wide = Phrase(
        "Region “{name}” spans 180° of longitude or more, and SeisComP could take it the other way round the globe. "
        "Split it. If it only crosses the 180th meridian, write its longitudes as 175 to 185, and not 175 to −175.",
        "分区“{name}”的经度跨度达到或超过 180°，SeisComP 可能按相反方向理解。请将其拆分。"
        "如只是跨越 180° 经线，请将经度写成 175 至 185，而不是 175 至 −175。",
    )
    holes = Phrase(
        "Region “{name}” has a hole, which the BNA file cannot carry. Split it into plain polygons.",
        "分区“{name}”含有内环，BNA 文件无法表示。请将其拆分为简单多边形。",
    )


def to_seiscomp(corrections: Corrections, *, network: str | None = None, as_type: str | None = None) -> Export:
    """``network`` is the code for stations that have none. ``as_type`` writes one of ``LOCAL_TYPES`` as another."""
    own = target_type(corrections, _TARGET, _TYPES)
    entries = with_network(corrections.stations, network, _TARGET)
    entries, notes = fitting(entries, [entry.station for entry in entries], r"[\w-]+\.[\w-]+", 10, _TARGET)
    notes += [*basis_notes(corrections, _TARGET), earlier_note(corrections), *band_notes(corrections, _TARGET)]
    if as_type:
        target_type(corrections, f"{_TARGET} {as_type}", LOCAL_TYPES)
    if (name := as_type or ("Ms_20" if own == "Ms" else own)) != own:
        notes.append(Seiscomp.renamed(type=name))
    lines, files = _curve_lines(corrections, name, notes), {}
    if name == "MLc" and own == "ML":
        # MLc would otherwise filter first, and take the larger horizontal.
        lines += [f"{_GLOBAL}.amplitudes.MLc.combiner = average", f'{_GLOBAL}.amplitudes.MLc.preFilter = ""']

    zones = _zone_names(corrections)
    if zones:
        region_file = f"magnitudes.{name}.regionFile = @DATADIR@/spatial/vector/magnitudes/{_BNA}"
        lines.append(region_file if corrections.regions else f"# {region_file}")
        lines += [f"magnitudes.{name}.region.{zone}.enable = true" for zone in zones.values()]
        if corrections.regions:
            files[_BNA] = _bna(corrections.regions, zones)
        else:
            notes.append(Seiscomp.no_outlines(file=_BNA, names=[zone for zone in zones.values() if zone != _WORLD]))
    by_station: dict[str, dict[str, float]] = {}
    for entry in entries:
        by_station.setdefault(entry.station, {})[entry.region] = entry.correction
    for station, values in by_station.items():
        # Inside a region, a station without an entry would get the region's default and not its own.
        general = values.get(ALL)
        regional = {zone: values.get(region, general) for region, zone in zones.items()}
        offsets = [f"{values.get(OUTSIDE, general or 0.0):z.3f}"]
        offsets += [f"{zone}:{value:z.3f}" for zone, value in regional.items() if value is not None]
        lines.append(f"module.trunk.{station}.magnitudes.{name}.offset = {', '.join(offsets)}")
    header = ["# Add these lines to etc/global.cfg.", *remarks(corrections, notes, "# ")]
    return Export({"quakemag-seiscomp.cfg": text_file([*header, "", *lines]), **files}, notes)


def _curve_lines(corrections: Corrections, name: str, notes: list[Message]) -> list[str]:
    if (curve := curve_of(corrections)) is None:
        notes += [Seiscomp.same_gain()] if name in LOCAL_TYPES else []
        return []
    if name not in LOCAL_TYPES:
        notes.append(Seiscomp.no_curve(type=name))
        return []
    if name != "MLc":
        depth_km = TYPICAL_DEPTH_KM if corrections.median_depth_km is None else round(corrections.median_depth_km, 1)
        if curve.distance_kind is DistanceKind.HYPOCENTRAL:
            notes.append(Seiscomp.converted(type=name, depth=max(depth_km, 1)))
        curve = epicentral_table(curve, depth_km)
    gain = _trace_gain(corrections)
    notes.append(Seiscomp.gain(gain=gain))
    # SeisComP's own scales take the trace as it stands, and it doubles the vertical amplitude of an MLv.
    factor = 1 if corrections.scale in _OWN_SCALES else _gain_as_read(corrections) / WOOD_ANDERSON_GAIN
    is_doubled = name == "MLv" and (corrections.settings.get("vertical") or corrections.scale == "mlv-seiscomp")
    curve = curve.for_amplitudes(factor * (2 if is_doubled else 1))
    if curve.coefficients is None:
        notes.append(Seiscomp.ends(near=curve.distance_km[0], far=curve.distance_km[-1], type=name))
    return _curve_settings(curve, name)


def _trace_gain(corrections: Corrections) -> float:
    """That of the SeisComP which measured the amplitudes, where one did."""
    text = corrections.settings.get("trace_gain", "")
    return float(text) if re.fullmatch(r"[1-9]\d*(\.\d+)?", text) else WOOD_ANDERSON_GAIN


def _gain_as_read(corrections: Corrections) -> float:
    """The gain that the curve must suit. A scale with a gain of its own has taken any trace for one of that gain."""
    scale = SCALES.get(corrections.scale or "")
    is_published = corrections.curve is None and "trace_gain" in corrections.settings
    if is_published and scale and scale.wood_anderson_gain != WOOD_ANDERSON_GAIN:
        return scale.wood_anderson_gain
    return _trace_gain(corrections)


def _curve_settings(curve: Curve, name: str) -> list[str]:
    table = (
        '"' + ",".join(f"{km:g}:{value:.4f}" for km, value in zip(curve.distance_km, curve.log_a0, strict=True)) + '"'
    )
    if name != "MLc":
        return [f"{_GLOBAL}.magnitudes.{name}.logA0 = {table}"]
    settings = {"distMode": curve.distance_kind.value, "calibrationType": "parametric" if curve.coefficients else "A0"}
    if curve.coefficients:
        a, b, c = curve.coefficients
        values = (c, b, a, -REFERENCE_KM, REFERENCE_KM)
        settings |= {f"parametric.c{number}": f"{value:z.7f}" for number, value in enumerate(values, 1)}
    else:
        settings["A0.logA0"] = table
    return [f"{_GLOBAL}.magnitudes.MLc.{key} = {value}" for key, value in settings.items()]


def _zone_names(corrections: Corrections) -> dict[str, str]:
    """A name that can stand in a key, for each region. Without ``world``, events outside get no magnitude."""
    if not corrections.region_names:
        return {}
    outlined = corrections.regions.polygons if corrections.regions else ()
    zones: dict[str, str] = {}
    for number, region in enumerate(dict.fromkeys([*outlined, *corrections.region_names]), 1):
        zone = f"zone{region}" if region[:1].isdigit() else region
        usable = re.fullmatch("[A-Za-z0-9]+", zone) and zone not in (_WORLD, *zones.values())
        zones[region] = zone if usable else f"zone_{number}"
    return zones | {OUTSIDE: _WORLD}


def _bna(regions: Regions, zones: Mapping[str, str]) -> bytes:
    """Each polygon is a line with its name, rank and number of points, and then a longitude and latitude to a line."""
    lines = []
    for region, shapes in regions.polygons.items():
        for outline, *holes in shapes:
            if holes:
                raise InputError(Seiscomp.holes(name=region))
            points = _bna_points(outline, region)
            lines += [f'"{zones[region]}","rank 1",{len(points)}', *(f"{x:.5f},{y:.5f}" for x, y in points)]
    return text_file(lines)


def _bna_points(outline: Floats, region: str) -> Floats:
    """Return the closed outline with longitudes within ±180°, beyond which SeisComP rejects the whole file.

    SeisComP takes each edge the short way round, so an outline may cross the 180th meridian.
    """
    if len(outline) < 3 or not np.isfinite(outline).all() or np.abs(outline[:, 1]).max() > 90:
        raise InputError(Seiscomp.not_degrees(name=region))
    if np.ptp(outline[:, 0]) >= 180:
        raise InputError(Seiscomp.too_wide(name=region))
    longitude, latitude = (outline if (outline[0] == outline[-1]).all() else np.vstack([outline, outline[0]])).T
    return np.column_stack([np.where(np.abs(longitude) > 180, (longitude + 180) % 360 - 180, longitude), latitude])
