"""Every scale, by id or by the province that uses it."""

from collections.abc import Mapping
from types import MappingProxyType

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise
from quakemag.scales.body_wave import BODY_WAVE_SCALES
from quakemag.scales.local import LOCAL_SCALES
from quakemag.scales.local_china import CHINESE_LOCAL_SCALES
from quakemag.scales.record import Scale
from quakemag.scales.surface_wave import SURFACE_WAVE_SCALES

__all__ = ["SCALES", "as_scale", "get_scale", "scale_for_province"]

SCALES: Mapping[str, Scale] = MappingProxyType(
    {scale.id: scale for scale in (*SURFACE_WAVE_SCALES, *CHINESE_LOCAL_SCALES, *LOCAL_SCALES, *BODY_WAVE_SCALES)}
)


class ScaleLookup:
    unknown_scale = Phrase("There is no scale “{id}”. Use one of: {ids}.", "没有名为“{id}”的震级标度。可选：{ids}。")
    unknown_province = Phrase(
        "GB 17740-2017 gives no table for “{name}”. Use one of: {names}.",
        "GB 17740-2017 未给出“{name}”的量规函数。可选：{names}。",
    )


def get_scale(id: str | Scale) -> Scale:
    """Find a magnitude scale by its id.

    Parameters
    ----------
    id : str or Scale
        A key of ``SCALES``, in any letter case. A ``Scale`` is returned as it is.

    Returns
    -------
    Scale
        The scale. An unknown id raises ``InputError``, which lists the ids.

    Examples
    --------
    >>> get_scale("ms-prague").equation
    'Ms = lg(A/T) + 1.66 lg Δ + 3.3'
    """
    if isinstance(id, Scale):
        return id
    try:
        return SCALES[normalise(str(id)).lower()]
    except KeyError:
        raise InputError(ScaleLookup.unknown_scale(id=id, ids=list(SCALES)), field="scale") from None


def scale_for_province(name: str) -> Scale:
    """Find the ML scale that GB 17740-2017 assigns to a province of China.

    Parameters
    ----------
    name : str
        In English or Chinese: Yunnan, 云南 or 云南省.

    Returns
    -------
    Scale
        The scale with that province's calibration function.

    Examples
    --------
    >>> scale_for_province("Yunnan").id
    'ml-china-r13'
    """
    wanted = normalise(str(name)).lower()
    provinces = {province: scale for scale in CHINESE_LOCAL_SCALES for province in scale.provinces}
    for province, scale in provinces.items():
        if wanted == province.en.lower() or wanted.startswith(province.zh):
            return scale
    raise InputError(ScaleLookup.unknown_province(name=name, names=list(provinces)), field="province")


def as_scale(scale: Scale | str) -> Scale:
    """Return the scale that an option names: a ``Scale`` as it is, or else the one with this id."""
    return get_scale(scale)
