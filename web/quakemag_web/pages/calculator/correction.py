"""The Yunnan study's correction for one station and one region of the epicentre."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np

from quakemag import yunnan
from quakemag.messages import Text
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.calculator.mathml import typeset
from quakemag_web.state.session import Inputs
from quakemag_web.translations.calculator import Correcting
from quakemag_web.widgets import fold, note, number, select


@cache
def stations() -> Mapping[str, Text]:
    return {"": Correcting.no_station} | {code: code for code, _ in sorted(yunnan.published_table())}


def correction_fold(inputs: Inputs, result: Child) -> Markup:
    """It repeats the result, since the one at the top of the page is out of sight from here."""
    return fold(
        "yunnan",
        Correcting.title,
        h(
            "div.pairs",
            select(inputs, "station", Correcting.station, stations()),
            select(inputs, "region", Correcting.region, yunnan.REGION_NAMES),
        ),
        result,
        h("p.hint", Correcting.regions),
        h("p.hint", yunnan.CITATION),
        is_open=bool(inputs["station"]),
    )


def corrected(inputs: Inputs, magnitude: float, *, is_chinese_table: bool, suffix: str) -> Child:
    """The corrected magnitude, or why there is none. ``suffix`` ends the ids of its elements."""
    cell = yunnan.published_table().get((inputs["station"], inputs["region"]))
    if cell is None:
        return None
    facts = {"station": cell.station, "region": yunnan.REGION_NAMES[cell.event_region], "n": cell.n}
    if math.isnan(cell.mean_deviation):
        return h("div.corrected", note(Correcting.dash(**facts), "warning"), id=f"correction{suffix}")

    from quakemag.network.deviations import correction_for

    correction = float(correction_for(np.asarray(cell.mean_deviation)))
    value, (low, high) = magnitude + correction, yunnan.MAGNITUDE_RANGE
    facts |= {
        "deviation": number(cell.mean_deviation, 1, signed=True),
        "correction": number(correction, 1, signed=True),
    }
    return h(
        "div.corrected",
        h(
            "div.headline",
            h("span.symbol", typeset("ML")),
            h("output", number(value), id=f"corrected{suffix}"),
            h("span.badge", Correcting.badge(station=cell.station)),
        ),
        h("p.hint", Correcting.applied(**facts)),
        None if low <= round(magnitude, 2) <= high else note(Correcting.outside(low=low, high=high), "warning"),
        None if is_chinese_table else note(Correcting.other_scale, "warning"),
        id=f"correction{suffix}",
    )
