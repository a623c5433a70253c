"""SeisComP inventories (SCML). Streams refer to sensors and data loggers, and these to filters, by their ids."""

import math
import re
from dataclasses import replace
from functools import partial
from xml.etree.ElementTree import Element

import numpy as np

from quakemag.files.xml_parser import has_root, is_whole, parse_tree, plain, text_of
from quakemag.messages import InputError, Message, Problem
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.elevation import sensor_elevation_m
from quakemag.waveforms.responses.fields import check_count, code, loose_number, number, numbers, time_s
from quakemag.waveforms.responses.filters import Real
from quakemag.waveforms.responses.inventory import ANY, Epoch, Inventory
from quakemag.waveforms.responses.limits import MOST_STAGES, check_roots, check_stages
from quakemag.waveforms.responses.stages import DOMAINS, SYMMETRIES, Assessed, Stage, assess, listed, meaning
from quakemag.waveforms.responses.stationxml import xml_inventory
from quakemag.waveforms.responses.warnings import ResponseFaults

_ROOT = re.compile(r"(?:(?<!\d)(\d{1,9})\s*)?\(([^(),]*),([^(),]*)\)")

Link = tuple[str, dict[str, str]]
"""A filter: its tag, and the texts in it."""


def detect(text: str) -> bool:
    return has_root(text, "seiscomp") and re.search(r"<(?:[\w.-]+:)?Inventory(?:\s[^<>]*)?(?<!/)>", text) is not None


def read(file: str, text: str) -> Inventory:
    root, damage = parse_tree(file, plain(file, text, "seiscomp"))
    inventories = list(root.iter("Inventory"))
    parts = {part.get("publicID", ""): part for inventory in inventories for part in inventory if is_whole(part)}
    members = []
    for network in (network for inventory in inventories for network in inventory.findall("network")):
        for station in network.findall("station"):
            names = code(network.get("code")), code(station.get("code"))
            station_m = loose_number(text_of(station, "elevation"))
            members += [(ChannelId(*names, ANY, ANY), station, station, station_m)] + [
                (ChannelId(*names, code(site.get("code")), code(stream.get("code"))), site, stream, station_m)
                for site in station.findall("sensorLocation")
                for stream in filter(is_whole, site.findall("stream"))
            ]
    inventory = xml_inventory(file, text, damage, members, partial(_epoch, parts=parts))
    return replace(inventory, problems=(*inventory.problems, *_first_over_limit(file, text, parts)))


def _first_over_limit(file: str, text: str, parts: dict[str, Element]) -> list[Problem]:
    """The first filter with too many poles or zeros is told at once, and not only when a channel needs it."""
    for name, part in parts.items():
        try:
            for tag in ("zeros", "poles"):
                _counted_roots(text_of(part, tag))
        except InputError as error:
            return [Problem(file, text.count("\n", 0, max(text.find(f'publicID="{name}"'), 0)) + 1, error.message)]
    return []


def _counted_roots(text: str) -> list[tuple[str, str]]:
    """The real and imaginary part of each root. ``2(0,0)`` stands for two, so the limit is checked before each."""
    roots: list[tuple[str, str]] = []
    for found in _ROOT.finditer(text):
        times = int(found[1] or 1)
        check_roots(len(roots) + times)
        roots += [(found[2], found[3])] * times
    return roots


def _epoch(
    file: str, id: ChannelId, site: Element, element: Element, station_m: float, parts: dict[str, Element]
) -> Epoch:
    rate_hz = _rate_hz(text_of(element, "sampleRateNumerator"), text_of(element, "sampleRateDenominator"))
    describe = None
    if element.tag == "stream":
        try:
            describe = partial(_describe, *_chain(element, parts, rate_hz), _texts(element), rate_hz)
        except InputError as error:
            describe = partial(_refuse, error.message)
    return Epoch(
        id,
        time_s(text_of(element, "start"), -math.inf),
        time_s(text_of(element, "end"), math.inf),
        loose_number(text_of(site, "latitude"), 90),
        loose_number(text_of(site, "longitude"), 360),
        sensor_elevation_m(
            station_m, loose_number(text_of(site, "elevation")), loose_number(text_of(element, "depth"))
        ),
        loose_number(text_of(element, "azimuth"), 360),
        loose_number(text_of(element, "dip"), 90),
        rate_hz,
        file,
        describe,
    )


def _rate_hz(samples: str | None, seconds: str | None) -> float:
    return loose_number(samples) / (loose_number(seconds) or math.nan) or math.nan


def _texts(element: Element) -> dict[str, str]:
    return {child.tag: text_of(child) for child in element}


def _chain(stream: Element, parts: dict[str, Element], rate_hz: float) -> tuple[list[Link], str]:
    """The sensor's filter, the analogue filters, the logger's gain and the digital filters; and the sensor's unit."""

    def link(name: str) -> Link:
        if name not in parts:
            raise InputError(ResponseFaults.missing_part(name=name[:80]))
        return parts[name].tag, _texts(parts[name])

    sensor, logger = (parts.get(stream.get(role) or "?") for role in ("sensor", "datalogger"))
    if sensor is None or not sensor.get("response"):
        return [], text_of(sensor, "unit")
    links = [link(sensor.get("response", ""))]
    if logger is None:  # Then only the stream's gain gives the level.
        links[0][1].pop("gain", None)
        return links, text_of(sensor, "unit")
    rates = {
        _rate_hz(each.get("sampleRateNumerator"), each.get("sampleRateDenominator")): each
        for each in logger.findall("decimation")
    }
    analogue, digital = (
        text_of(rates.get(rate_hz), chain).split(None, MOST_STAGES)
        for chain in ("analogueFilterChain", "digitalFilterChain")
    )
    check_stages(len(analogue) + len(digital))
    links += map(link, analogue)
    links.append((logger.tag, {"gain": text_of(logger, "gain")}))
    links += map(link, digital)
    return links, text_of(sensor, "unit")


def _refuse(reason: Message) -> Assessed:
    raise InputError(reason)


def _describe(links: list[Link], unit: str, stream: dict[str, str], rate_hz: float) -> Assessed:
    stages = [_stage(*link) for link in links]
    input_hz = rate_hz
    for stage in reversed(stages):
        input_hz *= stage.decimation
        stage.correction_s = stage.correction_s / input_hz if input_hz > 0 else 0.0  # It is given in samples.
    if stages:
        stages[0].input_unit = unit
    gain, gain_hz = number(stream.get("gain"), 0), number(stream.get("gainFrequency"), 0)
    stated = Stage(stream.get("gainUnit") or unit, gain=gain, gain_hz=gain_hz) if gain else None
    return assess(stages, stated, rate_hz)


def _stage(tag: str, texts: dict[str, str]) -> Stage:
    def values(name: str, count: str) -> Real:
        found = numbers(texts.get(name, "").split())
        check_count(number(texts.get(count), len(found)), len(found))
        return found

    def roots(name: str, count: str) -> tuple[complex, ...]:
        found = [complex(number(real), number(imaginary)) for real, imaginary in _counted_roots(texts.get(name, ""))]
        check_count(number(texts.get(count), len(found)), len(found))
        return tuple(found)

    stage = Stage(
        gain=number(texts["gain"]) if texts.get("gain") else None,
        gain_hz=number(texts.get("gainFrequency"), 0),
        decimation=max(number(texts.get("decimationFactor"), 1), 1),
        correction_s=number(texts.get("correction"), 0),
        polynomial=tag == "responsePolynomial",
    )
    if tag == "responsePAZ":
        stage.domain = meaning(DOMAINS, texts.get("type") or "A")
        stage.roots = roots("zeros", "numberOfZeros"), roots("poles", "numberOfPoles")
        stage.factor = number(texts.get("normalizationFactor"), 0)
        stage.factor_hz = number(texts.get("normalizationFrequency"), 0)
    elif tag == "responseFIR":
        stage.symmetry = meaning(SYMMETRIES, texts.get("symmetry") or "A")
        stage.numerator = values("coefficients", "numberOfCoefficients")
    elif tag == "responseIIR":
        stage.domain = meaning(DOMAINS, texts.get("type") or "D")
        stage.numerator = values("numerators", "numberOfNumerators")
        stage.denominator = values("denominators", "numberOfDenominators")
    elif tag == "responseFAP":
        rows = numbers(texts.get("tuples", "").split())
        check_count(3 * number(texts.get("numberOfTuples"), len(rows) // 3) // 1, len(rows) - len(rows) % 3)
        stage.listed = listed(np.reshape(rows[: len(rows) // 3 * 3], (-1, 3)))
    return stage
