"""What the user chooses about a measurement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise, parse_number
from quakemag.options import as_flag, as_float, as_instance, as_items
from quakemag.scales import Scale, scale_for_province
from quakemag.scales.catalogue import as_scale
from quakemag.stations import selects_channel
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.origins import Origin, as_origin
from quakemag.waveforms.responses import Response, flat_response
from quakemag.waveforms.travel_times import CRUST_KM

__all__ = ["MeasureSettings", "Sensitivity"]


class MeasureOptions:
    sensitivity = Phrase("Sensitivity", "灵敏度")
    same_type = Phrase(
        "{first} and {second} both give {type}. Measure by one at a time.",
        "{first} 与 {second} 给出的都是 {type}，请分别量取。",
    )
    bad_crust = Phrase("The crust must be between 5 and 100 km thick.", "地壳厚度必须在 5 至 100 km 之间。")
    bad_snr = Phrase("The minimum signal to noise must be zero or more.", "最小信噪比不得小于零。")
    bad_shift = Phrase("The shift must be at most 24 hours either way.", "时间平移量不得超过 24 小时。")


@dataclass(frozen=True)
class Sensitivity:
    """A gain that stands in for a response, and is taken as the same at all frequencies.

    Parameters
    ----------
    counts_per_unit : float
        Counts for one ``unit`` of ground motion.
    unit : str
        Of displacement, velocity or acceleration, such as ``nm``, ``m/s`` or ``m/s2``.
    channels : str
        An id or a pattern, such as ``YN.KMI.*`` or ``HN?``, whose channels take this in place of any response.
        By default it serves all channels that have none.
    """

    counts_per_unit: float
    unit: str = "m/s"
    channels: str = ""

    def __post_init__(self) -> None:
        vars(self).update(counts_per_unit=as_float(self.counts_per_unit, "counts_per_unit"))
        as_instance(self.channels, str, "channels")
        flat_response(self.counts_per_unit, as_instance(self.unit, str, "unit"))

    @classmethod
    def parse(cls, text: str) -> "Sensitivity":
        """Return the sensitivity in ``text``, written ``[CHANNELS=]COUNTS[,UNIT]`` as on the command line."""
        channels, _, value = normalise(text).rpartition("=")
        counts, _, unit = value.partition(",")
        number = parse_number(counts, MeasureOptions.sensitivity, field="sensitivity")
        return cls(number, unit.strip() or cls.unit, channels.strip())

    @property
    def response(self) -> Response:
        return flat_response(self.counts_per_unit, self.unit)

    def names(self, id: ChannelId) -> bool:
        """Whether ``channels`` selects the channel with this ``id``."""
        return selects_channel(self.channels, id)


def _as_sensitivity(given: object) -> Sensitivity:
    if isinstance(given, str):
        return Sensitivity.parse(given)
    return Sensitivity(float(given)) if isinstance(given, Real) else as_instance(given, Sensitivity, "sensitivities")


@dataclass(frozen=True, kw_only=True)
class MeasureSettings:
    """The options of ``measure``. Wherever a list is taken, one value will do.

    Parameters
    ----------
    scales : list of Scale or str
        Scales or their ids, each of another magnitude type. By default they are chosen by distance and depth.
    province : str
        A province of China. The scales that are chosen are then those of GB 17740-2017, with that province's ML.
    origins : list of Origin, ObsPy Origin or str
        They replace those in the files. Text is ``TIME,LAT,LON,DEPTH``.
    shift_h : float
        Hours, up to 24, added to the time of every origin and pick: −8 for those that are in Beijing time.
    crust_km : float
        The thickness of the crust, from 5 to 100 km, for predicting P and S.
    use_picks : bool
        Whether picks in the files replace the predicted times.
    min_snr : float
        An amplitude below this many times the noise before P is flagged.
    vertical : bool
        Read ML on the vertical, as many agencies do, even if the scale is for the horizontals.
    sensitivities : list of Sensitivity, float or str
        Gains that stand in for responses. A number is counts per m/s, and text is ``[CHANNELS=]COUNTS[,UNIT]``.

    Examples
    --------
    >>> settings = MeasureSettings(scales="ml-china-r13", origins="2023-05-22T17:14:19.9,31.31,103.43,10")
    >>> settings.scales, settings.origins[0].latitude
    (('ml-china-r13',), 31.31)
    """

    scales: Sequence[str | Scale] = ()
    province: str = ""
    origins: Sequence[Origin] = ()
    shift_h: float = 0
    crust_km: float = CRUST_KM
    use_picks: bool = True
    min_snr: float = 2
    vertical: bool = False
    sensitivities: Sequence[Sensitivity] = ()

    def __post_init__(self) -> None:
        vars(self).update(
            scales=as_items(self.scales),
            province=as_instance(self.province or "", str, "province"),
            origins=tuple(map(as_origin, as_items(self.origins))),
            sensitivities=tuple(map(_as_sensitivity, as_items(self.sensitivities))),
            **{name: as_float(getattr(self, name), name) for name in ("shift_h", "crust_km", "min_snr")},
            **{name: as_flag(getattr(self, name), name) for name in ("use_picks", "vertical")},
        )
        if not 5 <= self.crust_km <= 100:
            raise InputError(MeasureOptions.bad_crust, field="crust_km")
        if not 0 <= self.min_snr < math.inf:
            raise InputError(MeasureOptions.bad_snr, field="min_snr")
        if not abs(self.shift_h) <= 24:
            raise InputError(MeasureOptions.bad_shift, field="shift_h")
        if self.province:
            scale_for_province(self.province)
        by_type: dict[str, Scale] = {}
        for scale in self.given_scales:
            if (first := by_type.setdefault(scale.magnitude_type, scale)) is not scale:
                raise InputError(MeasureOptions.same_type(first=first.id, second=scale.id, type=scale.magnitude_type))

    @cached_property
    def given_scales(self) -> tuple[Scale, ...]:
        """The ``scales`` as records, each once."""
        return tuple({id(scale): scale for scale in map(as_scale, self.scales)}.values())

    def describe(self) -> dict[str, str]:
        """Return the settings as names and text, for the ``settings`` column of a table."""
        described = {
            "scales": " ".join(scale.id for scale in self.given_scales) or "by distance and depth",
            "province": self.province,
            "shift_h": f"{self.shift_h:g}" if self.shift_h else "",
            "crust_km": f"{self.crust_km:g}",
            "picks": "used" if self.use_picks else "ignored",
            "min_snr": f"{self.min_snr:g}",
            "vertical": "true" if self.vertical else "",
            "sensitivities": " ".join(
                f"{each.channels or '*'}:{each.counts_per_unit:g}/({each.unit})" for each in self.sensitivities
            ),
        }
        return {name: value for name, value in described.items() if value}
