"""Which of an event's magnitudes GB 17740-2017 (section 4) publishes as M."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.grouping import Floats
from quakemag.messages import Phrase
from quakemag.scales.inputs import as_floats, broadcast, plain
from quakemag.scales.kinds import Quantities

__all__ = ["PublishedMagnitude", "published_magnitude"]

SHALLOW_BELOW_KM = 60.0
LOCAL_BELOW = 4.5


class Publishing:
    moment = Phrase("Mw is published whenever it is known.", "测定了 Mw 时，优先发布 Mw。")
    no_depth = Phrase("Without Mw, the choice needs the focal depth.", "没有 Mw 时，需要震源深度才能确定发布震级。")
    local = Phrase("A shallow event below ML 4.5 is published as ML.", "ML 小于 4.5 的浅源地震，发布 ML。")
    surface = Phrase(
        "A shallow event is published as Ms(BB), unless its ML is below 4.5.",
        "浅源地震发布 Ms(BB)，ML 小于 4.5 者除外。",
    )
    body = Phrase(
        "An event at 60 km or deeper is published as mb or mB(BB).", "深度不小于 60 km 的地震，发布 mb 或 mB(BB)。"
    )


@dataclass(frozen=True, eq=False)
class PublishedMagnitude:
    """The magnitude that GB 17740-2017 publishes for an event. Given arrays, each field is an array.

    Attributes
    ----------
    magnitude : float
        Its value, or NaN if it was not measured.
    magnitude_type : str
        The type that the standard calls for, or empty where the rule cannot be applied.
    rule : Phrase
        The rule that applies.
    """

    magnitude: float | Floats
    magnitude_type: str | NDArray[np.str_]
    rule: Phrase | NDArray[np.object_]


def published_magnitude(
    *,
    depth_km: ArrayLike | None = None,
    ml: ArrayLike | None = None,
    ms_bb: ArrayLike | None = None,
    mb: ArrayLike | None = None,
    mb_bb: ArrayLike | None = None,
    mw: ArrayLike | None = None,
) -> PublishedMagnitude:
    """Choose which of an event's magnitudes GB 17740-2017 publishes as M.

    That is Mw if known; otherwise, shallower than 60 km, ML if it is below 4.5 and Ms(BB) if not; otherwise mb or
    mB(BB), and mb where both are known. No magnitude stands in for another, since the standard forbids converting them.

    Parameters
    ----------
    depth_km : float or array, optional
        The focal depth in km.
    ml, ms_bb, mb, mb_bb, mw : float or array, optional
        ML, Ms(BB), mb, mB(BB) and Mw. ``None`` or NaN is one that was not measured.

    Returns
    -------
    PublishedMagnitude
        The value, its type and the rule.

    Examples
    --------
    >>> published_magnitude(depth_km=10, ml=4.8, ms_bb=5.1).magnitude
    5.1
    """
    given = [as_floats(values, Quantities.magnitude, "magnitude") for values in (ml, ms_bb, mb, mb_bb, mw)]
    depths_km = as_floats(depth_km, Quantities.depth, "depth")
    depths_km, local, surface, body, broadband_body, moment = broadcast(depths_km, *given)
    shallow = depths_km < SHALLOW_BELOW_KM
    applies, values, types, rules = zip(
        (~np.isnan(moment), moment, "Mw", Publishing.moment),
        (np.isnan(depths_km), depths_km, "", Publishing.no_depth),
        (shallow & (local < LOCAL_BELOW), local, "ML", Publishing.local),
        (shallow, surface, "Ms_BB", Publishing.surface),
        (np.isnan(body) & ~np.isnan(broadband_body), broadband_body, "mB_BB", Publishing.body),
        (~shallow, body, "mb", Publishing.body),
        strict=True,
    )
    first = np.argmax(applies, axis=0)
    magnitudes = plain(np.choose(first, values))
    if not np.ndim(first):
        return PublishedMagnitude(magnitudes, types[first], rules[first])
    return PublishedMagnitude(magnitudes, np.array(types)[first], np.array(rules, dtype=object)[first])
