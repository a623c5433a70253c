"""Telling files apart by their content, and taking from each what it holds."""

from dataclasses import replace

from quakemag.files import NamedText, open_steps
from quakemag.files.archives import Archives, Member
from quakemag.files.encodings import Decoding
from quakemag.files.limits import MOST_BYTES, MOST_MEGABYTES, Allowance, LimitError, Limits
from quakemag.files.listing import unreadable
from quakemag.files.stored import Spans, Stored
from quakemag.files.unpacking import Unpacker
from quakemag.messages import InputError, Message, Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.catalogue import Catalogue, is_catalogue, read_catalogue
from quakemag.readers.origins import keyed, station_cards
from quakemag.readers.table.station_list import STATION_FIELDS, is_station_list, read_station_list
from quakemag.readings import Events, Stations
from quakemag.steps import Steps, finish, portion
from quakemag.waveforms import responses
from quakemag.waveforms.io import knet, mseed, sac, seisan
from quakemag.waveforms.io.faults import RecordFaults
from quakemag.waveforms.io.index import Index
from quakemag.waveforms.io.sac_headers import HeaderFacts
from quakemag.waveforms.io.seisan_headers import SeisanHeaders
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.io.unread import conversion_advice

_HEAD_BYTES = 20_000
_LEAST_SPAN_BYTES, _MOST_MARKS, _CACHE_BYTES = 2**19, 256, 2**24
_OTHER_ARCHIVES = (b"Rar!\x1a", b"7z\xbc\xaf", b"\xfd7zXZ", b"BZh9")


class ScanPhrases:
    unknown = Phrase(
        "{file} holds no records (miniSEED, SEED, SAC, SEISAN, K-NET), responses, stations or origins that can be "
        "read.",
        "{file} 中没有可读取的波形记录（miniSEED、SEED、SAC、SEISAN、K-NET）、仪器响应、台站或地震基本参数。",
    )
    not_a_channel = Phrase(
        "{value} is not a channel's id. Write NET.STA.LOC.CHA.", "{value} 不是有效的通道名。请写成 NET.STA.LOC.CHA。"
    )


class Scanner(Unpacker):
    """Collects what the files hold. ``size`` is their total in bytes, before any unpacking."""

    def __init__(self, size: int, options: ReadOptions) -> None:
        super().__init__(Allowance(), Spans(max(_LEAST_SPAN_BYTES, size // _MOST_MARKS), _CACHE_BYTES))
        self._options = options
        self.index, self.headers = Index(), HeaderFacts()
        self.seisan_headers = SeisanHeaders()
        self.knet_events: dict[tuple[str, float, float], Events] = {}
        self.in_counts: set[ChannelId] = set()
        self.inventories: list[responses.Inventory] = []
        self.catalogues: list[Catalogue] = []
        self.stations: list[tuple[str, Stations]] = []
        self.problems: list[Message] = []
        self._seen: set[tuple[str, int, int]] = set()

    def scan(self, member: Member) -> Steps[None]:
        """Take what one file holds. If it cannot be read, that is noted and the other files go on."""
        self.allowance = Allowance.in_proportion(member.content.size if isinstance(member.content, Stored) else 0)
        try:
            yield from self.open(member)
        except LimitError as error:
            self.failures.append(error)
        except OSError as error:
            self.failures.append(InputError(unreadable(member.name, error)))

    def take(self, name: str, content: Stored, cut: bool) -> Steps[None]:
        head = content.read(0, _HEAD_BYTES)
        is_inventory = not mseed.begins(head) and responses.detect(head)
        if seisan.detect(head):
            yield from self._take_seisan(name, content)
        elif not (is_inventory or mseed.begins(head)) and sac.detect(head):
            header = sac.read(name, content, self.problems, self.notes)
            self.index.add_run(name, header.run)
            self.headers.add(name, header)
        elif mseed.detect(head):
            yield from self._take_records(name, content)
        elif advice := conversion_advice(name, head):
            raise InputError(advice)
        elif head.startswith(_OTHER_ARCHIVES):
            raise InputError(Archives.method(file=name))
        elif content.size > MOST_BYTES:
            raise InputError(Limits.too_large(file=name, megabytes=MOST_MEGABYTES))
        elif knet.detect(head):
            self._take_knet(name, content.whole())
        else:
            yield from self._take_others(name, content.whole(), cut, is_inventory=is_inventory)

    def _take_seisan(self, name: str, content: Stored) -> Steps[None]:
        for channel in seisan.read(name, content, self.problems, self.notes):
            self.index.add_run(name, channel.run)
            self.seisan_headers.add(name, channel)
            self.in_counts.add(channel.run.id)
            yield 0.0

    def _take_knet(self, name: str, content: bytes) -> None:
        run, epoch, event = knet.read(name, content, self.problems)
        self.index.add_run(name, run)
        self.inventories.append(responses.Inventory((epoch,)))
        if len(event):
            self.knet_events.setdefault((str(event.time[0]), event.latitude[0], event.longitude[0]), event)

    def _take_records(self, name: str, content: Stored) -> Steps[None]:
        """A full SEED volume's control headers lie before its records."""
        before = len(self.index.names), len(self.inventories), len(self.problems), len(self.notes)
        between = mseed.Between()
        for block in mseed.blocks(name, content, self.problems):
            for volume in between.take(block):
                self._take_volume(name, volume)
            records = mseed.usable(name, block.scan, self.problems, self.notes)
            self.index.add_records(name, content, block, records)
            self.in_counts.update(block.scan.channels)
            yield (block.start + len(block.content)) / content.size
        lacks_records = False
        for volume in between.close():
            self._take_volume(name, volume)
            lacks_records = mseed.promises_records(volume) and not between.stray_bytes
        after = len(self.index.names), len(self.inventories), len(self.problems), len(self.notes)
        if before == after or (lacks_records and before[0] == after[0]):
            raise InputError(RecordFaults.no_records(file=name))
        if between.stray_bytes:
            self.problems.append(RecordFaults.stray_bytes(file=name, count=between.stray_bytes, offset=between.first))

    def _take_volume(self, name: str, headers: bytes) -> None:
        """Each of a network's event volumes repeats the same stations, which are kept once."""
        stations = mseed.station_headers(headers)
        if responses.detect(headers):
            self._take_inventory(name, headers, ("", len(stations), hash(stations)))

    def _take_inventory(self, name: str, content: bytes, key: tuple[str, int, int]) -> None:
        try:
            if key not in self._seen:
                self.inventories.append(responses.read_inventory(name, content))
                self._seen.add(key)
        except InputError as error:
            self.problems.append(error.message)

    def _take_others(self, name: str, content: bytes, cut: bool, *, is_inventory: bool) -> Steps[None]:
        if is_inventory:
            # Poles and zeros may be told apart only by the names of their files.
            self._take_inventory(name, content, (name.rpartition("/")[2], len(content), hash(content)))
            if b"EventParameters" not in content:  # A SeisComP file can hold both.
                return
        whole = (cut and content[: content.rfind(b"\n") + 1]) or content
        opened = yield from portion(open_steps([(name, whole)], self._options.encoding), 0, 0.3)
        for error in opened.failures:
            is_binary = error.message.phrase in (Decoding.binary, Decoding.other_kind)
            self.failures.append(InputError(ScanPhrases.unknown(file=name)) if is_binary else error)
        for named in opened.texts:
            try:
                yield from portion(self._take_text(named), 0.3, 1)
            except InputError as error:
                if not is_inventory:
                    self.failures.append(error.with_traceback(None))

    def _take_text(self, named: NamedText) -> Steps[None]:
        """HYPO71's input holds both station cards and phase cards."""
        has_events = is_catalogue(named, self._options)
        if has_events:
            catalogue = yield from read_catalogue(named, self._options)
            self.catalogues.append(catalogue)
            self.stations.append((named.name, catalogue.stations))
            self.problems += [problem.message for problem in catalogue.problems]
            self.notes += catalogue.notes
        if not has_events or station_cards.detect(named.text):
            self._take_stations(named)

    def _take_stations(self, named: NamedText) -> None:
        """The fault of a station list is told. Any other text that ends up here is only named."""
        own = {field.name for field in STATION_FIELDS}
        columns = {name: header for name, header in self._options.columns.items() if name in own}
        try:
            steps = read_station_list(named.name, named.text, replace(self._options, columns=columns))
            stations, problems = finish(steps)
        except InputError:
            if is_station_list(named.name, named.text):
                raise
            raise InputError(keyed.json_fault(named.name, named.text) or ScanPhrases.unknown(file=named.name)) from None
        self.stations.append((named.name, stations))
        self.problems += [problem.message for problem in problems]
