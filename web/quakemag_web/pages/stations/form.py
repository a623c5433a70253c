"""The method and filters: their fields, and the settings that they stand for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from quakemag import yunnan
from quakemag.messages import InputError, Message, Phrase
from quakemag.network import Settings, yunnan_settings
from quakemag.network.averages import AVERAGES
from quakemag.network.settings import SPANS, parse_count, parse_day, parse_names, parse_scale, parse_span
from quakemag.numbers import parse_number
from quakemag.regions import Regions
from quakemag.scales import DurationScale, Scale
from quakemag_web.state.saved import read_pairs
from quakemag_web.state.session import Inputs
from quakemag_web.translations.stations import Options


def _as_text(settings: Settings) -> dict[str, str]:
    text = {name: str(getattr(settings, name)) for name in ("min_stations", "min_samples", "outlier_limit", "average")}
    text |= {"type": settings.magnitude_type or "", "networks": " ".join(settings.networks)}
    for name in SPANS:
        for end, value in zip(("low", "high"), getattr(settings, name), strict=True):
            text[f"{name}_{end}"] = "" if abs(value) == float("inf") else str(value)
    return text | {"regions": "yunnan" if settings.regions else ""}


COEFFICIENTS = ("coefficient_a", "coefficient_b", "coefficient_c")
SCALE_FIELDS = (*COEFFICIENTS, "gamma")
DEFAULTS = (
    _as_text(Settings())
    | dict.fromkeys(
        ("scale", "components", "stations", "day_low", "day_high", "drop_outliers", "outlier_exceptions"), ""
    )
    | dict.fromkeys(("ignore_weights", *SCALE_FIELDS), "")
)

ABOUT_ONE_REPORT = (
    *("type", "networks", "stations", "day_low", "day_high", "outlier_exceptions"),
    *("scale", "components", *SCALE_FIELDS),
)
"""The fields that name things in a report, or say how its amplitudes are to be taken. Another report clears them."""


def use_preset(inputs: Inputs) -> None:
    inputs.reset()
    for name, text in _as_text(yunnan_settings()).items():
        inputs[name] = text


def label(name: str) -> Phrase:
    found: Phrase = getattr(Options, name)
    return found


def read_scale(id: str, texts: Sequence[str]) -> tuple[Scale | DurationScale | None, dict[str, Message]]:
    """The scale with its typed ``SCALE_FIELDS``, and why any is refused. A blank or refused one keeps its default."""
    try:
        scale = parse_scale(id)
    except InputError:
        return None, {}  # Only damaged work holds an id that the menu lacks, and the menu then shows no scale.
    errors = {}
    for name, text in zip(SCALE_FIELDS, texts, strict=True):
        try:
            if text.strip() and isinstance(scale, DurationScale) and name in COEFFICIENTS:
                values = dict(zip(COEFFICIENTS, scale.coefficients, strict=True))
                scale = scale.with_coefficients(*(values | {name: parse_number(text, label(name))}).values())
            elif text.strip() and isinstance(scale, Scale) and name == "gamma" and scale.gamma_per_km is not None:
                scale = parse_scale(id, gamma=text)
        except InputError as error:
            errors[name] = error.message
    return scale, errors


def read_form(inputs: Inputs, own_regions: Regions | None) -> tuple[Settings, dict[str, Message]]:
    """The settings, and why any field is refused. A refused field has its default, whatever it held before."""
    regions: dict[str, Any] = {"yunnan": yunnan.regions(), "column": "column", "own": own_regions}
    settings = Settings(
        magnitude_type=inputs["type"] or None,
        networks=parse_names(inputs["networks"]),
        stations=parse_names(inputs["stations"]),
        average=next((name for name in AVERAGES if name == inputs["average"]), "mean"),
        regions=regions.get(inputs["regions"]),
        drop_outliers=bool(inputs["drop_outliers"]),
        outlier_exceptions=read_pairs(inputs["outlier_exceptions"]),
    )
    parsers: dict[str, Callable[[str], dict[str, Any]]] = {
        **dict.fromkeys(("min_stations", "min_samples"), lambda name: {name: parse_count(inputs[name], label(name))}),
        **dict.fromkeys(
            SPANS, lambda name: {name: parse_span(inputs[f"{name}_low"], inputs[f"{name}_high"], label(name))}
        ),
        "outlier_limit": lambda name: {name: parse_number(inputs[name], label(name))},
        "day": lambda name: {
            "first_day": parse_day(inputs["day_low"], Options.low),
            "last_day": parse_day(inputs["day_high"], Options.high),
        },
    }
    errors = {}
    for name, parse in parsers.items():
        try:
            settings = replace(settings, **parse(name))
        except InputError as error:
            errors[name] = error.message
    return settings, errors
