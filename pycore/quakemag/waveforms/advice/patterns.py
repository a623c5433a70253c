"""The shortest way to name some of the recorded channels in an option."""

from collections.abc import Collection

from quakemag.stations import selects_channel
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.processing.orientation import sensor_of


def patterns_for(ids: Collection[ChannelId], others: Collection[ChannelId]) -> list[str]:
    """Return prefixes such as ``HN?=`` that together select all of ``ids`` and none of ``others``.

    If there are no others, the one prefix is empty.
    """
    if not others:
        return [""]
    by_code = {sensor_of(id).channel for id in ids}
    by_sensor = {str(sensor_of(id)) for id in ids}
    for patterns in (by_code, by_sensor):
        if not any(selects_channel(pattern, other) for pattern in patterns for other in others):
            return [f"{pattern}=" for pattern in sorted(patterns)]
    return [f"{id}=" for id in sorted(ids)]
