"""What a user can state about some or all channels: a gain, the samples' unit, another name, or a flag to accept.

Each is written as on the command line, where ``CHANNELS`` is an id or a pattern that ``selects_channel`` understands.
"""

import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import zip_longest

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise, parse_number
from quakemag.options import as_float, as_instance, one_of
from quakemag.stations import selects_channel, split_station
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.responses import Response, flat_response
from quakemag.waveforms.responses.fields import motion_unit

__all__ = ["AcceptedFlag", "Rename", "SampleUnit", "Sensitivity"]

COUNTS = "counts"
"""As a sample unit, it says that the samples are a digitiser's, whatever a header claims."""
_LENGTHS = {1e-2: "cm", 1e-3: "mm", 1e-6: "um", 1e-9: "nm"}
"""By their size in metres."""
_NEW_NAME = re.compile(r"(?:[\w?-]*\*?)(?:\.[\w?-]*\*?){0,3}")
_CHANNEL_CODE = re.compile(r"[A-Z?][HLNPG?][ZNE123RTUVW?*]")


class ChannelOptions:
    sensitivity = Phrase("Sensitivity", "灵敏度")
    bad_unit = Phrase(
        "“{unit}” is not a unit of ground motion. Use one such as g, m/s2, cm/s2, m/s, nm/s or nm, or else counts.",
        "“{unit}”不是地面运动的单位。请使用 g、m/s2、cm/s2、m/s、nm/s、nm 等单位，或 counts。",
    )
    bad_rename = Phrase(
        "“{text}” is not a renaming. Write OLD=NEW, such as EH?=HH? or CL.AGE..*=CL.AGE.00.*.",
        "“{text}”不是有效的改名规则。请写成“原名=新名”，如 EH?=HH? 或 CL.AGE..*=CL.AGE.00.*。",
    )
    unit_as_channels = Phrase(
        "“{text}” has no number. If the samples are ground motion already, give their unit as the sample unit.",
        "“{text}”中没有数值。若采样值已是地面运动，请直接指定采样值的单位。",
    )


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

    def __str__(self) -> str:
        return _limited(self.channels, f"{self.counts_per_unit:.10g},{self.unit}")

    @classmethod
    def parse(cls, text: str) -> "Sensitivity":
        """Return the sensitivity in ``text``, written ``[CHANNELS=]COUNTS[,UNIT]`` as on the command line."""
        channels, value = _split(text)
        if motion_unit(value):
            raise InputError(ChannelOptions.unit_as_channels(text=text), field="sensitivity")
        counts, _, unit = value.partition(",")
        number = parse_number(counts, ChannelOptions.sensitivity, field="sensitivity")
        return cls(number, unit.strip() or cls.unit, channels)

    @property
    def response(self) -> Response:
        return flat_response(self.counts_per_unit, self.unit)

    def names(self, id: ChannelId) -> bool:
        """Whether ``channels`` selects the channel with this ``id``."""
        return selects_channel(self.channels, id)

    def unit_for(self, id: ChannelId) -> str:
        """Return ``unit``, or the like unit that the code in ``id`` calls for if the two contradict each other.

        No accelerometer, with N in the middle of its code, is flat in velocity; and no seismometer, with H, in
        acceleration.
        """
        sensor = id.channel[1].upper() if len(id.channel) == 3 else ""
        per_time = {("N", 1): "/s2", ("H", 2): "/s"}.get((sensor, self.response.derivative))
        if per_time is None:
            return self.unit
        given = motion_unit(self.unit)
        return _LENGTHS.get(given.metres if given else 1, "m") + per_time


@dataclass(frozen=True)
class SampleUnit:
    """Says that the samples are ground motion already, so that no response is removed.

    Parameters
    ----------
    unit : str
        Such as ``g``, ``m/s2``, ``cm/s`` or ``nm``. With ``counts``, a SAC header's claim of ground motion is ignored.
    channels : str
        An id or a pattern, such as ``YN.KMI.*`` or ``HN?``. By default, all channels.

    Examples
    --------
    >>> SampleUnit.parse("HN?=g")
    SampleUnit(unit='g', channels='HN?')
    """

    unit: str
    channels: str = ""

    def __post_init__(self) -> None:
        as_instance(self.channels, str, "channels")
        if as_instance(self.unit, str, "unit").lower() in (COUNTS, "count"):
            vars(self).update(unit=COUNTS)
        elif motion_unit(self.unit) is None:
            raise InputError(ChannelOptions.bad_unit(unit=self.unit), field="sample_units")

    def __str__(self) -> str:
        return _limited(self.channels, self.unit)

    @classmethod
    def parse(cls, text: str) -> "SampleUnit":
        """Return the unit in ``text``, written ``[CHANNELS=]UNIT`` as on the command line."""
        channels, unit = _split(text)
        return cls(unit, channels)

    def names(self, id: ChannelId) -> bool:
        """Whether it applies to the channel with this ``id``."""
        return not self.channels or selects_channel(self.channels, id)


@dataclass(frozen=True)
class AcceptedFlag:
    """Lets readings with one quality flag count in the magnitude. They still show the flag.

    Parameters
    ----------
    flag : Flag or str
        Such as ``low-snr``.
    channels : str
        An id or a pattern, such as ``YN.KMI.*`` or ``HN?``. By default, all channels.

    Examples
    --------
    >>> str(AcceptedFlag.parse("YN.KMI = Clipped"))
    'YN.KMI=clipped'
    """

    flag: Flag
    channels: str = ""

    def __post_init__(self) -> None:
        as_instance(self.channels, str, "channels")
        vars(self).update(flag=one_of(self.flag, Flag, "accepted"))

    def __str__(self) -> str:
        return _limited(self.channels, self.flag)

    @classmethod
    def parse(cls, text: str) -> "AcceptedFlag":
        """Return the flag in ``text``, written ``[CHANNELS=]FLAG`` as on the command line."""
        channels, flag = _split(text)
        return cls(one_of(flag.lower(), Flag, "accepted"), channels)

    def names(self, id: ChannelId) -> bool:
        """Whether it applies to the channel with this ``id``."""
        return not self.channels or selects_channel(self.channels, id)


@dataclass(frozen=True)
class Rename:
    """Gives recorded channels the names that their responses have.

    Parameters
    ----------
    old : str
        An id or a pattern that selects channels.
    new : str
        ``NET.STA.LOC.CHA``, ``NET.STA``, ``STA.CHA``, a station's code or a channel's code. What it leaves out stays
        as it was. ``?`` keeps one character of the old code, and ``*`` the rest of it.

    Examples
    --------
    >>> old = ChannelId("CL", "AGE", "", "EHN")
    >>> [str(Rename.parse(text).of(old)) for text in ("EH?=HH?", "AGE=AGE2", "CL.AGE..*=*.*.00.*", "KOU=X")]
    ['CL.AGE..HHN', 'CL.AGE2..EHN', 'CL.AGE.00.EHN', 'CL.AGE..EHN']
    """

    old: str
    new: str

    def __post_init__(self) -> None:
        old, new = as_instance(self.old, str, "old"), as_instance(self.new, str, "new")
        if not (old and new.strip(".") and _NEW_NAME.fullmatch(new)):
            raise InputError(ChannelOptions.bad_rename(text=_limited(old, new)), field="renames")

    def __str__(self) -> str:
        return f"{self.old}={self.new}"

    @classmethod
    def parse(cls, text: str) -> "Rename":
        """Return the renaming in ``text``, written ``OLD=NEW`` as on the command line."""
        return cls(*_split(text))

    def names(self, id: ChannelId) -> bool:
        """Whether it applies to the channel with this ``id``."""
        return selects_channel(self.old, id)

    def of(self, id: ChannelId) -> ChannelId:
        """Return the new name of the channel with this ``id``, which is the same if ``old`` does not select it."""
        return ChannelId(*map(_filled, self._template(id), id)) if self.names(id) else id

    def _template(self, id: ChannelId) -> list[str]:
        """``new`` as four codes, with ``*`` for those that it leaves out."""
        parts = self.new.upper().split(".")
        if len(parts) == 4:
            return [*parts[:2], parts[2].strip("-"), parts[3]]
        if len(parts) == 1:
            old = self.old.upper()
            by_station = fnmatchcase(id.station.upper(), old) and not fnmatchcase(id.channel.upper(), old)
            is_channel = not by_station and (old == id.channel.upper() or _CHANNEL_CODE.fullmatch(parts[0]))
            return ["*", "*", "*", parts[0]] if is_channel else ["*", parts[0], "*", "*"]
        return [code or "*" for code in split_station(self.new)]


def _filled(template: str, old: str) -> str:
    """The new code, with the old one's characters in place of ``?`` and of a final ``*``."""
    fixed = template.removesuffix("*")
    head = "".join(was if new == "?" else new for new, was in zip_longest(fixed, old[: len(fixed)], fillvalue=""))
    return head + old[len(fixed) :] if template.endswith("*") else head


def _split(text: str) -> tuple[str, str]:
    channels, _, value = normalise(text).rpartition("=")
    return channels.strip(), value.strip()


def _limited(channels: str, value: str) -> str:
    return f"{channels}={value}" if channels else str(value)
