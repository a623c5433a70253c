"""``quakemag calc`` gives the magnitude of one reading, and ``quakemag scales`` lists the scales."""

import argparse
import json
import sys
from collections.abc import Mapping

from quakemag.messages import InputError, Language, Message, Phrase
from quakemag.numbers import normalise, parse_number, write_number
from quakemag.scales import (
    DURATION_MAGNITUDE,
    MOMENT_MAGNITUDE,
    MOMENT_UNITS,
    SCALES,
    DistanceKind,
    DurationScale,
    MomentScale,
    Quantities,
    Scale,
    WorkedTerm,
    get_scale,
    is_advice,
    write_sum,
)
from quakemag.units import (
    DISPLACEMENT_UNITS,
    DISTANCE_UNITS,
    UNIT_SYMBOLS,
    VELOCITY_UNITS,
    WOOD_ANDERSON_GAIN,
    convert_distance,
    convert_motion,
)

__all__ = ["register"]

_READING_OPTIONS = ("amplitude", "period", "distance", "depth", "moment", "duration", "coefficients", "gamma")


class CalcHelp:
    calc = Phrase("give the magnitude of one reading", "由一个读数计算震级")
    scales = Phrase("list the magnitude scales", "列出各震级标度")
    scale = Phrase("an id from “quakemag scales”", "“quakemag scales”列出的标度代号")
    amplitude = Phrase("zero-to-peak amplitude, in the scale's own unit", "单振幅，采用该标度规定的单位")
    period = Phrase("period in seconds", "周期，单位为秒")
    distance = Phrase(
        "epicentral distance, in the scale's own unit; without --depth, a hypocentral scale uses it as R and warns",
        "震中距，采用该标度规定的单位；未给出 --depth 时，采用震源距的标度将其作为 R 并给出警告",
    )
    depth = Phrase("focal depth in km below sea level", "震源深度，自海平面起算，单位为 km")
    moment = Phrase("seismic moment in N·m, for the scale mw", "地震矩，单位为 N·m，用于标度 mw")
    duration = Phrase("length of the coda in seconds, for the scale md", "尾波持续时间，单位为秒，用于标度 md")
    coefficients = Phrase(
        "a network's own Md = a + b lg τ + c R, as in --coefficients=-0.87,2,0.0035",
        "本台网 Md = a + b lg τ + c R 的系数，如 --coefficients=-0.87,2,0.0035",
    )
    gamma = Phrase("the region's attenuation per km, for the scale mb-lg", "区域衰减系数（每千米），用于标度 mb-lg")
    unit = Phrase("the unit given, if it is not the scale's own", "所给数值的单位（与标度规定不同时填写）")
    gain = Phrase(
        "Wood-Anderson gain, for converting wa-mm and wa-m (default: the scale's own)",
        "换算 wa-mm 和 wa-m 所用的伍德-安德森放大倍数（默认取标度自身的值）",
    )
    format = Phrase("readable text (the default) or JSON", "易读文本（默认）或 JSON")


class CalcReport:
    amplitude = Phrase("Amplitude: {kind}, in {unit}. {components}.", "振幅：{kind}，单位为 {unit}；{components}。")
    distance = Phrase("Distance: {kind}, in {unit}.", "距离：{kind}，单位为 {unit}。")
    ranges = Phrase("Valid for: {ranges}", "适用范围：{ranges}")
    source = Phrase("Source: {citation}. {verification}", "来源：{citation}。{verification}")
    note = Phrase("Note: {text}", "说明：{text}")
    warning = Phrase("Warning: {text}", "警告：{text}")
    needed = Phrase("The scale {id} needs --{option}.", "标度 {id} 需要 --{option}。")
    not_taken = Phrase("The scale {id} does not take --{option}.", "标度 {id} 不使用 --{option}。")
    advice = Phrase("Advice: {text}", "建议：{text}")


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add the ``calc`` and ``scales`` commands."""
    calc = subparsers.add_parser("calc", help=str(CalcHelp.calc), description=str(CalcHelp.calc))
    calc.add_argument("scale", metavar="SCALE", help=str(CalcHelp.scale))
    calc.add_argument("--amplitude", metavar="A", help=str(CalcHelp.amplitude))
    calc.add_argument("--period", metavar="T", help=str(CalcHelp.period))
    calc.add_argument("--distance", metavar="D", help=str(CalcHelp.distance))
    calc.add_argument("--depth", metavar="H", help=str(CalcHelp.depth))
    calc.add_argument("--moment", metavar="M0", help=str(CalcHelp.moment))
    calc.add_argument("--moment-unit", choices=list(MOMENT_UNITS), default="N-m", help=str(CalcHelp.unit))
    calc.add_argument("--duration", metavar="S", help=str(CalcHelp.duration))
    calc.add_argument("--coefficients", metavar="A,B,C", help=str(CalcHelp.coefficients))
    calc.add_argument("--gamma", metavar="G", help=str(CalcHelp.gamma))
    calc.add_argument("--amplitude-unit", choices=DISPLACEMENT_UNITS + VELOCITY_UNITS, help=str(CalcHelp.unit))
    calc.add_argument("--distance-unit", choices=DISTANCE_UNITS, help=str(CalcHelp.unit))
    calc.add_argument("--gain", metavar="G", default=WOOD_ANDERSON_GAIN, help=str(CalcHelp.gain))
    calc.set_defaults(run=_calculate)

    scales = subparsers.add_parser("scales", help=str(CalcHelp.scales), description=str(CalcHelp.scales))
    scales.set_defaults(run=_list_scales)

    for parser in (calc, scales):
        parser.add_argument("--format", choices=("table", "json"), default="table", help=str(CalcHelp.format))


def _calculate(args: argparse.Namespace) -> None:
    id = normalise(args.scale).lower()
    if id == MOMENT_MAGNITUDE.id:
        _check_options(args, needed=("moment",))
        _from_moment(args)
    elif id in (DURATION_MAGNITUDE.id, "mc"):
        scale_of_network = DURATION_MAGNITUDE.with_typed_coefficients(args.coefficients or "")
        needed = ("duration", "distance") if scale_of_network.coefficients[2] else ("duration",)
        _check_options(args, needed=needed, optional=("distance", "depth", "coefficients"))
        _from_duration(scale_of_network, args)
    else:
        scale = get_scale(args.scale)
        _check_options(args, needed=("amplitude", "distance"), optional=("period", "depth", "gamma"))
        if args.gamma is not None:
            scale = scale.with_gamma(parse_number(args.gamma, Quantities.gamma, field="gamma"))
        _from_amplitude(scale, args)


def _check_options(args: argparse.Namespace, *, needed: tuple[str, ...], optional: tuple[str, ...] = ()) -> None:
    refused = [option for option in _READING_OPTIONS if option not in needed + optional]
    for option in (*needed, *refused):
        if (getattr(args, option) is None) == (option in needed):
            phrase = CalcReport.needed if option in needed else CalcReport.not_taken
            raise InputError(phrase(id=args.scale, option=option), field=option)


def _from_moment(args: argparse.Namespace) -> None:
    scale = MOMENT_MAGNITUDE
    moment = scale.in_newton_metres(parse_number(args.moment, Quantities.moment, field="moment"), args.moment_unit)
    magnitude = scale.magnitude(moment)
    if args.format == "json":
        result = {"magnitude": magnitude, "warnings": [], "in_range": True, "inputs": {"moment": moment}}
        print(json.dumps(result | {"scale": _describe(scale, args.lang)}, indent=2, ensure_ascii=False))
        return
    print(f"{scale.magnitude_type} {magnitude:z.2f}  {scale.name.text(args.lang)}\n")
    print(f"{scale.equation}, M₀ = {moment:g} N·m\n   = {write_number(magnitude, 'z.4f')}\n")
    print("\n".join(_source(scale, args.lang)))


def _from_duration(scale: DurationScale, args: argparse.Namespace) -> None:
    duration_s = parse_number(args.duration, Quantities.duration, field="duration")
    distance = parse_number(args.distance or "0", Quantities.distance, field="distance")
    distance_km = convert_distance(distance, args.distance_unit or "km", "km")
    depth_km = None if args.depth is None else parse_number(args.depth, Quantities.depth, field="depth")
    terms = scale.terms(duration_s, distance_km=distance_km, depth_km=depth_km)
    inputs = {"duration_s": duration_s, "distance": distance_km, "depth_km": depth_km}
    magnitude = scale.magnitude(duration_s, distance_km=distance_km, depth_km=depth_km)
    _print(scale, magnitude, terms, scale.warnings(depth_km=depth_km), {"in_range": True, "inputs": inputs}, args)


def _from_amplitude(scale: Scale, args: argparse.Namespace) -> None:
    period_s = None if args.period is None else parse_number(args.period, Quantities.period, field="period")
    gain = scale.wood_anderson_gain
    if isinstance(args.gain, str):  # It was typed. The default is a number, and stands for the scale's own.
        gain = parse_number(args.gain, Quantities.gain, field="gain")
    amplitude = convert_motion(
        parse_number(args.amplitude, Quantities.amplitude, field="amplitude"),
        args.amplitude_unit or scale.amplitude_unit,
        scale.amplitude_unit,
        period_s=period_s,
        gain=gain,
    )
    distance = convert_distance(
        parse_number(args.distance, Quantities.distance, field="distance"),
        args.distance_unit or scale.distance_unit,
        scale.distance_unit,
    )
    depth_km = None if args.depth is None else parse_number(args.depth, Quantities.depth, field="depth")

    magnitude = scale.magnitude(amplitude, period_s=period_s, distance=distance, depth_km=depth_km)
    warnings = scale.warnings(amplitude, period_s=period_s, distance=distance, depth_km=depth_km)
    terms = scale.terms(amplitude, period_s=period_s, distance=distance, depth_km=depth_km)
    more = {
        "in_range": bool(scale.in_range(amplitude, period_s=period_s, distance=distance, depth_km=depth_km)),
        "inputs": {"amplitude": amplitude, "period_s": period_s, "distance": distance, "depth_km": depth_km},
    }
    _print(scale, magnitude, terms, warnings, more, args)


def _print(
    scale: Scale | DurationScale,
    magnitude: float,
    terms: tuple[WorkedTerm, ...],
    warnings: list[Message],
    more: Mapping[str, object],
    args: argparse.Namespace,
) -> None:
    if args.format == "json":
        result = {
            "magnitude": magnitude,
            "warnings": [warning.text(args.lang) for warning in warnings],
            **more,
            "terms": [{"term": term.symbolic, "value": term.value} for term in terms],
            "scale": _describe(scale, args.lang),
        }
        print(json.dumps(result, indent=2, ensure_ascii=False))
        return
    print(_working(scale, magnitude, terms, args.lang))
    for warning in warnings:
        label = CalcReport.advice if is_advice(warning) else CalcReport.warning
        print(label(text=warning).text(args.lang), file=sys.stderr)


def _working(scale: Scale | DurationScale, magnitude: float, terms: tuple[WorkedTerm, ...], language: Language) -> str:
    indent = " " * len(scale.magnitude_type)
    lines = [
        f"{scale.magnitude_type} {magnitude:z.2f}  {scale.name.text(language)}",
        "",
        scale.equation,
        f"{indent} = {write_sum(term.substituted for term in terms)}",
        f"{indent} = {write_sum(write_number(term.value, 'z.4f') for term in terms)}",
        f"{indent} = {write_number(magnitude, 'z.4f')}",
        "",
        *(message.text(language) for message in (_reading(scale) if isinstance(scale, Scale) else ())),
        *_source(scale, language),
        *(CalcReport.note(text=caveat).text(language) for caveat in scale.caveats),
    ]
    return "\n".join(lines)


def _reading(scale: Scale) -> list[Message]:
    return [
        CalcReport.amplitude(
            kind=scale.amplitude_kind.label, unit=UNIT_SYMBOLS[scale.amplitude_unit], components=scale.components.label
        ),
        CalcReport.distance(kind=scale.distance_kind.label, unit=UNIT_SYMBOLS[scale.distance_unit]),
        *([CalcReport.ranges(ranges=scale.written_ranges)] if scale.written_ranges else []),
    ]


def _source(scale: Scale | DurationScale | MomentScale, language: Language) -> list[str]:
    source = CalcReport.source(citation=scale.citation, verification=scale.verification.label)
    return [source.text(language), *(f"  {reference}" for reference in scale.references)]


def _list_scales(args: argparse.Namespace) -> None:
    if args.format == "json":
        scales: list[Scale | DurationScale | MomentScale] = [*SCALES.values(), DURATION_MAGNITUDE, MOMENT_MAGNITUDE]
        described = [_describe(scale, args.lang) for scale in scales]
        print(json.dumps(described, indent=2, ensure_ascii=False))
        return
    width = max(map(len, SCALES))
    rows = [(scale.id, scale.amplitude_unit, scale.distance_unit, scale.name) for scale in SCALES.values()]
    others = [
        (DURATION_MAGNITUDE.id, "s", "km", DURATION_MAGNITUDE.name),
        (MOMENT_MAGNITUDE.id, "N-m", "-", MOMENT_MAGNITUDE.name),
    ]
    for id, unit, distance_unit, name in (*rows, *others):
        print(f"{id:{width}}  {unit:5}  {distance_unit:3}  {name.text(args.lang)}")


def _describe(scale: Scale | DurationScale | MomentScale, language: Language) -> dict[str, object]:
    own: dict[str, object]
    if isinstance(scale, Scale):
        names = (
            "amplitude_unit",
            "amplitude_kind",
            "components",
            "distance_unit",
            "distance_kind",
            "instrument",
            "rule",
        )
        own = {name: getattr(scale, name) for name in names}
    elif isinstance(scale, DurationScale):
        own = {"coefficients": scale.coefficients, "distance_unit": "km", "distance_kind": DistanceKind.HYPOCENTRAL}
    else:
        own = {"moment_unit": "N-m"}
    return {
        "id": scale.id,
        "name": scale.name.text(language),
        "type": scale.magnitude_type,
        "formula": scale.equation,
        **own,
        "ranges": scale.written_ranges if isinstance(scale, Scale) else [],
        "citation": scale.citation,
        "references": scale.references,
        "verification": scale.verification,
        "notes": [] if isinstance(scale, MomentScale) else [caveat.text(language) for caveat in scale.caveats],
    }
