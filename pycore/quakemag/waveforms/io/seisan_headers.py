"""The responses that the headers of SEISAN's waveform files hold, and which of them count."""

from collections.abc import Sequence
from functools import partial

from quakemag.waveforms.io.seisan import SeisanChannel
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import Epoch, seisan
from quakemag.waveforms.responses.fields import code


class SeisanHeaders:
    """Gathers them channel by channel. As in SEISAN, a response file comes first, unless column 79 has an F."""

    def __init__(self) -> None:
        self._responses: list[tuple[Epoch, bool]] = []
        self._places: dict[str, list[Epoch]] = {}

    def add(self, file: str, channel: SeisanChannel) -> None:
        run, header = channel
        if not self._places.get(run.id.station):
            self._places[run.id.station] = seisan.station_place(file, header)
        if seisan.has_response(header):
            span = run.start_s, run.start_s + run.count / run.rate_hz
            describe = partial(seisan.describe, header)
            epoch = Epoch(ChannelId(*map(code, run.id)), *span, file=file, describe=describe, in_header=True)
            self._responses.append((epoch, header[78] == "F"))

    def epochs(self, from_files: Sequence[Epoch]) -> list[Epoch]:
        """The stations' places, and the responses that are forced or that none of those from files replaces."""
        known: dict[tuple[str, str], list[Epoch]] = {}
        for epoch in from_files if self._responses else ():
            if epoch.describe:
                known.setdefault((epoch.id.station, epoch.id.channel), []).append(epoch)
        needed = [
            own
            for own, is_forced in self._responses
            if is_forced
            or not any(
                each.start_s <= own.start_s < each.end_s for each in known.get((own.id.station, own.id.channel), ())
            )
        ]
        return [*needed, *(place for places in self._places.values() for place in places)]
