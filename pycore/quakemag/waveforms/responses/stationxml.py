"""FDSN StationXML 1.x.

Responses are most of a file, and repeat. They are cut out as text, and each distinct stage is parsed once, on demand.
"""

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any
from xml.etree.ElementTree import Element

from quakemag.files.xml_parser import XmlDamage, has_root, is_whole, parse_tree, plain, text_of
from quakemag.messages import InputError, Problem
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.elevation import sensor_elevation_m
from quakemag.waveforms.responses.fields import code, loose_number, number, numbers, time_s
from quakemag.waveforms.responses.inventory import ANY, Epoch, Inventory
from quakemag.waveforms.responses.left_out import LeftOut
from quakemag.waveforms.responses.stages import Assessed, Domain, Stage, Symmetry, assess, listed, meaning
from quakemag.waveforms.responses.warnings import ResponseFaults

_RESPONSE = re.compile(r"<Response(?:\s[^<>]*)?(?<!/)>")
_STAGE = re.compile(r"<Stage(\s[^<>]*)?>")
_STAGE_NUMBER = re.compile(r"number\s*=\s*[\"']\s*(\d{1,9})")
_SYMMETRIES: dict[str, Symmetry] = {"N": "none", "O": "odd", "E": "even"}
_FILTERS = ("PolesZeros", "Coefficients", "FIR", "ResponseList", "Polynomial")


def detect(text: str) -> bool:
    return has_root(text, "FDSNStationXML")


def read(file: str, text: str) -> Inventory:
    text = plain(file, text, "FDSNStationXML")
    outline, responses = _cut_responses(text)
    root, damage = parse_tree(file, outline)
    if damage:  # Line numbers are worth their cost only now.
        _, damage = parse_tree(file, _cut_responses(text, keep_lines=True)[0])
    members: list[tuple[ChannelId, Element, float]] = []
    for network in root.iter("Network"):
        for station in network.findall("Station"):
            names = code(network.get("code")), code(station.get("code"))
            elevation_m = loose_number(text_of(station, "Elevation"))
            members.append((ChannelId(*names, ANY, ANY), station, elevation_m))
            for channel in filter(is_whole, station.findall("Channel")):
                id = ChannelId(*names, code(channel.get("locationCode")), code(channel.get("code")))
                members.append((id, channel, elevation_m))
    return xml_inventory(file, text, damage, members, partial(_epoch, responses=responses))


def xml_inventory(
    file: str, text: str, damage: XmlDamage | None, members: Iterable[tuple[Any, ...]], epoch: Callable[..., Epoch]
) -> Inventory:
    """Call ``epoch(file, *member)`` for each station and channel, whose id comes first. A bad one costs only itself."""
    epochs, problems, left_out = [], [], LeftOut(file)
    if damage:
        reason = ResponseFaults.damaged(reason=damage.reason) if damage.reason else ResponseFaults.ends_early()
        problems.append(Problem(file, damage.line, reason))
    for id, *elements in members:
        try:
            epochs.append(epoch(file, id, *elements))
        except InputError as error:
            left_out.add(id, error.message, partial(_line_of, text, id))
    return Inventory(tuple(epochs), (*problems, *left_out.problems()))


def _line_of(text: str, id: ChannelId) -> int:
    """Roughly where a channel is: the line on which its code first follows its station's."""
    station = max(text.find(f'"{id.station}"'), 0)
    return text.count("\n", 0, max(station, text.find(f'"{id.channel}"', station))) + 1


def _cut_responses(text: str, *, keep_lines: bool = False) -> tuple[str, list[str]]:
    outline, position = [], 0
    distinct: dict[str, int] = {}
    while (opening := _RESPONSE.search(text, position)) and (end := text.find("</Response>", opening.end())) > 0:
        index = distinct.setdefault(text[opening.end() : end], len(distinct))
        lines = "\n" * text.count("\n", opening.start(), end) if keep_lines else ""
        outline += [text[position : opening.start()], f'<Response cut="{index}"/>{lines}']
        position = end + len("</Response>")
    return "".join((*outline, text[position:])), list(distinct)


def _epoch(file: str, id: ChannelId, element: Element, station_m: float, responses: list[str]) -> Epoch:
    rate_hz = loose_number(text_of(element, "SampleRate")) or math.nan
    response = element.find("Response")
    cut = loose_number(None if response is None else response.get("cut"), len(responses) - 1)
    return Epoch(
        id,
        time_s(element.get("startDate"), -math.inf),
        time_s(element.get("endDate"), math.inf),
        loose_number(text_of(element, "Latitude"), 90),
        loose_number(text_of(element, "Longitude"), 360),
        sensor_elevation_m(station_m, *(loose_number(text_of(element, tag)) for tag in ("Elevation", "Depth"))),
        loose_number(text_of(element, "Azimuth"), 360),
        loose_number(text_of(element, "Dip"), 90),
        rate_hz,
        file,
        partial(_describe, responses[int(cut)], rate_hz) if cut >= 0 else None,
    )


@lru_cache(maxsize=64)
def _describe(text: str, rate_hz: float) -> Assessed:
    head, *parts = _STAGE.split(text)
    numbered: list[tuple[int, Stage]] = []
    for attributes, body in zip(parts[::2], parts[1::2], strict=True):
        if not (attributes or "").endswith("/"):
            body, closed, after = body.rpartition("</Stage>")
            if not closed:
                raise InputError(ResponseFaults.incomplete)
            place = _STAGE_NUMBER.search(attributes or "")
            numbered.append((int(place[1]) if place else len(numbered), _stage(body)))
            body = after
        head += body
    stages = [stage for _, stage in sorted(numbered, key=lambda pair: pair[0])]
    overall = _fragment(head)
    stated = None
    if (sensitivity := overall.find("InstrumentSensitivity")) is not None:
        stated = replace(_units(sensitivity), gain=number(text_of(sensitivity, "Value"), 0))
        stated.gain_hz = number(text_of(sensitivity, "Frequency"), 0)
    elif (polynomial := overall.find("InstrumentPolynomial")) is not None:
        stages = [replace(_units(polynomial), polynomial=True)]
    return assess(stages, stated, rate_hz)


def _fragment(text: str) -> Element:
    with suppress(InputError):
        root, damage = parse_tree("", text)
        if not damage:
            return root[0]
    raise InputError(ResponseFaults.incomplete)


def _units(element: Element | None) -> Stage:
    return Stage(text_of(element, "InputUnits", "Name"), text_of(element, "OutputUnits", "Name"))


@lru_cache(maxsize=256)
def _stage(text: str) -> Stage:
    element = _fragment(text)
    part = next((child for child in element if child.tag in _FILTERS), None)
    stage = _units(part)
    if gain := text_of(element, "StageGain", "Value"):
        stage.gain, stage.gain_hz = number(gain), number(text_of(element, "StageGain", "Frequency"), 0)
    stage.rate_hz = number(text_of(element, "Decimation", "InputSampleRate"), 0)
    stage.decimation = number(text_of(element, "Decimation", "Factor"), 1)
    stage.correction_s = number(text_of(element, "Decimation", "Correction"), 0)
    if part is not None:
        _fill(stage, part)
    return stage


def _fill(stage: Stage, part: Element) -> None:
    def texts(tag: str) -> list[str]:
        return [child.text or "" for child in part.findall(tag)]

    def roots(tag: str) -> tuple[complex, ...]:
        return tuple(
            complex(number(text_of(root, "Real")), number(text_of(root, "Imaginary"))) for root in part.findall(tag)
        )

    if part.tag == "PolesZeros":
        stage.domain = _domain(text_of(part, "PzTransferFunctionType"))
        stage.roots = roots("Zero"), roots("Pole")
        stage.factor = number(text_of(part, "NormalizationFactor"), 0)
        stage.factor_hz = number(text_of(part, "NormalizationFrequency"), 0)
    elif part.tag == "Coefficients":
        stage.domain = _domain(text_of(part, "CfTransferFunctionType") or "DIGITAL")
        stage.numerator, stage.denominator = numbers(texts("Numerator")), numbers(texts("Denominator"))
    elif part.tag == "FIR":
        stage.symmetry = meaning(_SYMMETRIES, text_of(part, "Symmetry") or "NONE")
        stage.numerator = numbers(texts("NumeratorCoefficient"))
    elif part.tag == "ResponseList":
        rows = part.findall("ResponseListElement")
        values = numbers([text_of(row, tag) for row in rows for tag in ("Frequency", "Amplitude", "Phase")])
        stage.listed = listed(values.reshape(-1, 3))
    else:
        stage.polynomial = True


def _domain(text: str) -> Domain:
    domains: dict[str, Domain] = {"RADIAN": "rad/s", "HERTZ": "Hz", "DIGITAL": "digital"}
    for word, domain in domains.items():
        if word in text.upper():
            return domain
    raise InputError(ResponseFaults.incomplete)
