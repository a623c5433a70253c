"""What the user chooses about a measurement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise, parse_number
from quakemag.scales import Scale, get_scale, scale_for_province
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.origins import Origin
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
    bad_snr = Phrase("The least signal to noise must be zero or more.", "最小信噪比不得小于零。")
    bad_shift = Phrase("The shift must be at most 24 hours either way.", "时间平移量不得超过 24 小时。")


@dataclass(frozen=True)
class Sensitivity:
    """Counts per ``unit`` of ground motion, such as ``m/s``, ``m/s2`` or ``nm``, taken as flat in frequency.

    It serves the channels that have no response. With ``channels``, a pattern such as ``YN.KMI.*`` or ``*HN?``, it
    serves those that match, and replaces any response of theirs.
    """

    counts_per_unit: float
    unit: str = "m/s"
    channels: str = ""

    def __post_init__(self) -> None:
        flat_response(self.counts_per_unit, self.unit)

    @classmethod
    def parse(cls, text: str) -> "Sensitivity":
        """From ``[CHANNELS=]COUNTS[,UNIT]``."""
        channels, _, value = normalise(text).rpartition("=")
        counts, _, unit = value.partition(",")
        number = parse_number(counts, MeasureOptions.sensitivity, field="sensitivity")
        return cls(number, unit.strip() or cls.unit, channels.strip())

    @property
    def response(self) -> Response:
        return flat_response(self.counts_per_unit, self.unit)

    def names(self, id: ChannelId) -> bool:
        """A pattern may also be just a station, or just a channel code."""
        names = (str(id), f"{id.network}.{id.station}", id.station, id.channel)
        return bool(self.channels) and any(fnmatchcase(name.upper(), self.channels.upper()) for name in names)


@dataclass(frozen=True, kw_only=True)
class MeasureSettings:
    scales: Sequence[str | Scale] = ()
    """Ids or records, of different types. With none, they are chosen for each station by distance and depth."""
    province: str = ""
    """With one, the scales that are chosen are those of GB 17740-2017, with that province's ML."""
    origins: Sequence[Origin] = ()
    """They replace those in the files."""
    shift_h: float = 0
    """Added to the time of every origin and pick: −8 for those that are in Beijing time."""
    crust_km: float = CRUST_KM
    use_picks: bool = True
    min_snr: float = 2
    """A swing that is not this many times the noise before P is flagged."""
    vertical: bool = False
    """Read ML on the vertical, as many agencies do, even if the scale is for the horizontals."""
    sensitivities: Sequence[Sensitivity] = ()

    def __post_init__(self) -> None:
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
        named = [self.scales] if isinstance(self.scales, str) else self.scales
        scales = (get_scale(scale) if isinstance(scale, str) else scale for scale in named)
        return tuple({id(scale): scale for scale in scales}.values())

    def describe(self) -> dict[str, str]:
        """What a table of results says of how it was made."""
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
