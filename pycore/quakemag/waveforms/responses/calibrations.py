"""What the files of SEISAN's CAL folder share: each holds from its date until the next one for its channel."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

from quakemag.messages import InputError
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.fields import code, time_s
from quakemag.waveforms.responses.inventory import ANY, Inventory

_FILE_NAME = re.compile(r"(?:^|[/\\])(\w{5})(\w{4})\.(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)(?:_[A-Z]{3})?$", re.ASCII)


class Calibrations(Inventory):
    """An inventory whose epochs end where a later one begins, which may be in another file."""


def seisan_channel(station: str, component: str) -> ChannelId:
    """The channels that a component of four characters stands for. Its third is the location code, if anything."""
    return ChannelId(ANY, code(station), code(component[2]) or ANY, code(component[:2] + component[3]))


def named_channel(file: str) -> tuple[ChannelId, float] | None:
    """The channel and start in a name such as ``HYA__S__Z.1994-02-09-1200``, or ``None`` for any other name.

    SEISAN finds a response by this name alone, so a file that was copied for another channel is used for that one.
    """
    if not (found := _FILE_NAME.search(file)):
        return None
    station, component, day, hour, minute = (part.replace("_", " ") for part in found.groups())
    try:
        return seisan_channel(station, component), time_s(f"{day}T{hour}:{minute}", 0)
    except InputError:
        return None


def as_named(file: str, inventory: Inventory) -> Inventory:
    """A file's only response, for the channel and date in its name, if it is named as in SEISAN's CAL folder.

    One that states its own network says more than such a name can, and stays as it is.
    """
    if len(inventory.epochs) != 1 or not (named := named_channel(file)):
        return inventory
    (epoch,), (id, start_s) = inventory.epochs, named
    if epoch.id.station == id.station and epoch.id.network != ANY:
        return inventory
    return Calibrations((replace(epoch, id=id, start_s=start_s),), inventory.problems)


def until_replaced(calibrations: Sequence[Inventory]) -> Inventory:
    """Join them, with each response ended where its channel's next begins."""
    joined = Inventory.join(calibrations)
    starts_s: dict[ChannelId, list[float]] = {}
    for epoch in sorted(joined.epochs, key=lambda epoch: epoch.start_s):
        starts_s.setdefault(epoch.id, []).append(epoch.start_s)
    epochs = []
    for epoch in joined.epochs:
        own = starts_s[epoch.id]
        following = bisect_right(own, epoch.start_s)
        epochs.append(replace(epoch, end_s=min(epoch.end_s, own[following])) if following < len(own) else epoch)
    return replace(joined, epochs=tuple(epochs))
