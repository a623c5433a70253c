"""An archive whose channels go by the names that the user gave them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from weakref import WeakKeyDictionary

from quakemag.messages import InputError, Phrase
from quakemag.waveforms.channel_options import Rename
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.trace import ChannelId, Trace
from quakemag.waveforms.responses import ANY, Epoch


class Renaming:
    same_name = Phrase(
        "Renaming would give both {first} and {second} the name {name}.",
        "改名后 {first} 与 {second} 将同名，均为 {name}。",
    )


@dataclass(frozen=True, eq=False)
class RenamedArchive(Archive):
    """Takes and gives the new ids. ``recorded_as`` holds each renamed channel's old id, by its new one."""

    recorded_as: Mapping[ChannelId, ChannelId] = field(default_factory=dict)

    def channels(self, start_s: float = -math.inf, end_s: float = math.inf) -> list[ChannelId]:
        new_ids = {old: new for new, old in self.recorded_as.items()}
        return sorted(new_ids.get(id, id) for id in super().channels(start_s, end_s))

    def spans(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> list[tuple[float, float]]:
        return super().spans(self.recorded_as.get(id, id), start_s, end_s)

    def rate_hz(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> float:
        return super().rate_hz(self.recorded_as.get(id, id), start_s, end_s)

    def traces(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> list[Trace]:
        return [replace(trace, id=id) for trace in super().traces(self.recorded_as.get(id, id), start_s, end_s)]

    def part(
        self, ids: Iterable[ChannelId], start_s: float = -math.inf, end_s: float = math.inf, *, responses: bool = True
    ) -> Archive:
        recorded_as = {id: self.recorded_as.get(id, id) for id in ids}
        part = super().part(recorded_as.values(), start_s, end_s, responses=False)
        if responses:
            part = replace(part, inventory=self.inventory.only(id.station for id in recorded_as))
        return _with_names(part, recorded_as)


_last_renamed: WeakKeyDictionary[Archive, tuple[Sequence[Rename], Archive]] = WeakKeyDictionary()
"""Each event asks again, and the inventory keeps what it has looked up."""


def renamed(archive: Archive, renames: Sequence[Rename]) -> Archive:
    """Return the archive with its channels renamed, each by the last rule that selects it.

    A rule that selects no recorded channel renames the responses that it selects instead.
    """
    if not renames or isinstance(archive, RenamedArchive):
        return archive
    if archive not in _last_renamed or _last_renamed[archive][0] != renames:
        _last_renamed[archive] = renames, _rename(archive, renames)
    return _last_renamed[archive][1]


def _rename(archive: Archive, renames: Sequence[Rename]) -> Archive:
    recorded = archive.channels()
    recorded_as: dict[ChannelId, ChannelId] = {}
    for old in recorded:
        new = new_id(old, renames)
        if recorded_as.setdefault(new, old) != old:
            message = Renaming.same_name(first=str(recorded_as[new]), second=str(old), name=str(new))
            raise InputError(message, field="renames")
    new_ids = {old: new for new, old in recorded_as.items() if new != old}
    of_responses = [rename for rename in renames if not any(map(rename.names, recorded))]
    epochs = [_follow(epoch, new_ids, of_responses) for epoch in archive.inventory.epochs]
    # A station list may know a renamed station by its old code.
    new_stations = {old.station: new[:2] for old, new in new_ids.items() if old[:2] != new[:2]}
    epochs += [
        replace(epoch, id=ChannelId(*new_stations[epoch.id.station], ANY, ANY))
        for epoch in archive.inventory.epochs
        if epoch.id.station in new_stations and epoch.id.channel == ANY and not epoch.describe
    ]
    archive = replace(archive, inventory=replace(archive.inventory, epochs=tuple(epochs)))
    return _with_names(archive, {new: old for old, new in new_ids.items()})


def new_id(id: ChannelId, renames: Sequence[Rename]) -> ChannelId:
    """Return a channel's id as the last of ``renames`` that selects it gives it."""
    return next((rename.of(id) for rename in reversed(renames) if rename.names(id)), id)


def _follow(epoch: Epoch, new_ids: Mapping[ChannelId, ChannelId], of_responses: Sequence[Rename]) -> Epoch:
    """What a waveform's own header says goes with it to its new name."""
    id = new_ids.get(epoch.id, epoch.id) if epoch.in_header else new_id(epoch.id, of_responses)
    return epoch if id == epoch.id else replace(epoch, id=id)


def _with_names(archive: Archive, recorded_as: Mapping[ChannelId, ChannelId]) -> RenamedArchive:
    held = {each.name: getattr(archive, each.name) for each in fields(Archive)}
    return RenamedArchive(**held, recorded_as=recorded_as)
