"""What the user chooses about a measurement."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any, Self, TypeVar

from quakemag.messages import InputError, Phrase
from quakemag.options import as_flag, as_float, as_instance, as_items, as_number
from quakemag.scales import Instrument, Scale, scale_for_province
from quakemag.scales.catalogue import as_scale
from quakemag.waveforms.channel_options import AcceptedFlag, ChannelOptions, Rename, SampleUnit, Sensitivity
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.next_steps import NextStep
from quakemag.waveforms.origins import Origin, as_origin
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.travel_times import CRUST_KM

__all__ = ["MeasureSettings", "Sensitivity"]


class MeasureOptions:
    sensitivity = ChannelOptions.sensitivity
    same_type = Phrase(
        "{first} and {second} both give {type}. Measure by one at a time.",
        "{first} 与 {second} 给出的都是 {type}，请分别量取。",
    )
    bad_crust = Phrase("The crust must be between 5 and 100 km thick.", "地壳厚度必须在 5 至 100 km 之间。")
    bad_snr = Phrase("The minimum signal to noise must be zero or more.", "最小信噪比不得小于零。")
    bad_shift = Phrase("The shift must be at most 24 hours either way.", "时间平移量不得超过 24 小时。")
    no_wood_anderson = Phrase(
        "No scale in use is read on a Wood-Anderson seismograph, so its gain or damping cannot be set.",
        "所用的震级标度都不在伍德-安德森地震仪记录上量取，因此不能设置其放大倍数或阻尼。",
    )


_WOOD_ANDERSON = ("wood_anderson_gain", "wood_anderson_damping")
_Parsed = TypeVar("_Parsed", Sensitivity, SampleUnit, Rename, AcceptedFlag)


def _as_rules(given: object, kind: type[_Parsed], name: str) -> tuple[_Parsed, ...]:
    """Return the option ``name`` as records of one ``kind``, from such records or their text."""
    return tuple(
        kind.parse(each) if isinstance(each, str) else as_instance(each, kind, name) for each in as_items(given)
    )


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
        Hours, up to 24, added to the time of every origin, and of picks that keep its clock: −8 for Beijing time.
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
    sample_units : list of SampleUnit or str
        For samples that are ground motion already. Text is ``[CHANNELS=]UNIT``, such as ``g`` or ``HN?=cm/s2``.
    renames : list of Rename or str
        For channels whose responses go by another name. Text is ``OLD=NEW``. Other options take the new names.
    accepted : list of AcceptedFlag, Flag or str
        Quality flags that do not exclude a reading. Text is ``[CHANNELS=]FLAG``.
    wood_anderson_gain, wood_anderson_damping : float, optional
        The static magnification, such as 2800, and the fraction of critical damping, such as 0.8, of the simulated
        Wood-Anderson. By default they are the scale's own.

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
    sample_units: Sequence[SampleUnit] = ()
    renames: Sequence[Rename] = ()
    accepted: Sequence[AcceptedFlag] = ()
    wood_anderson_gain: float | None = None
    wood_anderson_damping: float | None = None

    def __post_init__(self) -> None:
        gains = [Sensitivity(float(each)) if isinstance(each, Real) else each for each in as_items(self.sensitivities)]
        vars(self).update(
            scales=as_items(self.scales),
            province=as_instance(self.province or "", str, "province"),
            origins=tuple(map(as_origin, as_items(self.origins))),
            sensitivities=_as_rules(gains, Sensitivity, "sensitivities"),
            sample_units=_as_rules(self.sample_units, SampleUnit, "sample_units"),
            renames=_as_rules(self.renames, Rename, "renames"),
            accepted=_as_rules(self.accepted, AcceptedFlag, "accepted"),
            **{name: as_float(getattr(self, name), name) for name in ("shift_h", "crust_km", "min_snr")},
            **{name: as_flag(getattr(self, name), name) for name in ("use_picks", "vertical")},
        )
        for name in _WOOD_ANDERSON:
            if getattr(self, name) is not None:
                vars(self)[name] = as_number(getattr(self, name), name)
        if not 5 <= self.crust_km <= 100:
            raise InputError(MeasureOptions.bad_crust, field="crust_km")
        if not 0 <= self.min_snr < math.inf:
            raise InputError(MeasureOptions.bad_snr, field="min_snr")
        if not abs(self.shift_h) <= 24:
            raise InputError(MeasureOptions.bad_shift, field="shift_h")
        if self.province:
            scale_for_province(self.province)
        if self.scales:
            self.check_wood_anderson(self.given_scales)
        by_type: dict[str, Scale] = {}
        for scale in self.given_scales:
            if (first := by_type.setdefault(scale.magnitude_type, scale)) is not scale:
                raise InputError(MeasureOptions.same_type(first=first.id, second=scale.id, type=scale.magnitude_type))

    def adapted(self, scale: Scale) -> Scale:
        """Return a ``scale`` with the Wood-Anderson gain and damping that were set, if it is read on one."""
        if scale.instrument is not Instrument.WOOD_ANDERSON:
            return scale
        return scale.with_wood_anderson(self.wood_anderson_gain, self.wood_anderson_damping)

    def check_wood_anderson(self, scales: Iterable[Scale]) -> None:
        """Raise ``InputError`` if a gain or damping is set, but none of ``scales`` is read on a Wood-Anderson."""
        given = [name for name in _WOOD_ANDERSON if getattr(self, name) is not None]
        if given and not any(scale.instrument is Instrument.WOOD_ANDERSON for scale in scales):
            raise InputError(MeasureOptions.no_wood_anderson, field=given[0])

    def sample_unit_of(self, id: ChannelId) -> str:
        """Return the unit given for the samples of channel ``id``, or "". One for some channels beats one for all."""
        given = [each for each in reversed(self.sample_units) if each.names(id)]
        return min(given, key=lambda each: not each.channels).unit if given else ""

    def accepted_for(self, id: ChannelId) -> frozenset[Flag]:
        """Return the flags that do not exclude the readings of the channel with this ``id``."""
        return frozenset(each.flag for each in self.accepted if each.names(id))

    def after(self, step: NextStep) -> Self:
        """Return the settings with a step's changes. Origins are replaced, and other lists are added to.

        Parameters
        ----------
        step : NextStep
            One of ``Measurements.next_steps``.

        Returns
        -------
        MeasureSettings
        """
        changed: dict[str, Any] = {}
        for option, value in as_instance(step, NextStep, "step").changes:
            if option == "vertical":
                changed[option] = True
            elif option == "shift_h":
                changed[option] = float(value)
            else:
                kept = () if option == "origins" else getattr(self, option)
                changed[option] = (*changed.get(option, kept), value)
        return replace(self, **changed)

    @cached_property
    def given_scales(self) -> tuple[Scale, ...]:
        """The ``scales`` as records, each once, with any Wood-Anderson gain and damping that were set."""
        return tuple(map(self.adapted, {id(scale): scale for scale in map(as_scale, self.scales)}.values()))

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
            # An equals sign parts a setting's name from its value.
            **{
                name: " ".join(str(each).replace("=", ":") for each in getattr(self, name))
                for name in ("sample_units", "renames", "accepted")
            },
            "wood_anderson_gain": f"{self.wood_anderson_gain:g}" if self.wood_anderson_gain else "",
            "wood_anderson_damping": f"{self.wood_anderson_damping:g}" if self.wood_anderson_damping else "",
        }
        return {name: value for name, value in described.items() if value}
