"""Files that are dropped anywhere go to the page that can use them. This is imported at the first drop."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import PurePosixPath
from typing import Any, NamedTuple, cast

from quakemag.files.archives import is_junk
from quakemag.messages import InputError, Message, Text, first_few, in_a_row
from quakemag.steps import Steps, portion
from quakemag_web.drops.kinds import Kind, kind_of
from quakemag_web.markup import Rendering
from quakemag_web.pages import ROUTES
from quakemag_web.state.records import LazyFile, Records, has_records
from quakemag_web.state.session import ChosenFile, Session
from quakemag_web.state.upload import Upload
from quakemag_web.translations.drops import Dropping
from quakemag_web.translations.shell import Controls

Files = Sequence[ChosenFile]
_Groups = dict[Kind, list[ChosenFile]]

_MOST_NAMES = 4
_MOST_OF_A_SUFFIX, _MOST_SUFFIXES = 10, 30
"""Past these, files that come with records go with them unexamined: an archive has thousands, and each read is slow."""
_NOT_FOR_RECORDS = {Kind.READINGS, Kind.SPECTRA, Kind.CORRECTIONS, Kind.REGIONS}
_SIDE_FILES = {
    Kind.CORRECTIONS: Dropping.corrections,
    Kind.CURVE: Dropping.curve,
    Kind.REGIONS: Dropping.regions,
    Kind.STATIONS: Dropping.stations,
}
_OWN_PICKERS = {Kind.REGIONS: "spectra-regions", Kind.CORRECTIONS: "notebook-corrections"}
"""A page that shows one of these keeps such a file for itself."""


class _Delivery(NamedTuple):
    """Files of one kind, and the page and upload that took them. Records have no upload."""

    page: str
    kind: Kind
    files: list[ChosenFile]
    upload: Upload[Any] | None = None


class Drop(NamedTuple):
    """A drop on ``page``, as rendered in ``shown``. ``tell`` shows a remark, and ``complain`` an error."""

    session: Session
    page: str
    shown: Rendering
    tell: Callable[[Text], None]
    complain: Callable[[Text], None]

    def take(self, files: Files) -> None:
        if not (files := [file for file in files if not is_junk(file.name)]):
            raise InputError(Dropping.nothing)
        steps = _sort(files)
        self.session.run(Dropping.sorting, steps, done=partial(self._deliver, files), key=steps)

    def _deliver(self, dropped: Files, groups: _Groups) -> None:
        session, pickers = self.session, self.shown.file_handlers
        if Kind.WORK in groups:
            self._open_work(groups)
            return
        for_records = self._take_out_records(dropped, groups)
        if Kind.BULLETIN in groups:
            groups[Kind.READINGS] = groups.pop(Kind.BULLETIN) + groups.get(Kind.READINGS, [])
        if not for_records and min(groups) >= Kind.TABLE:
            # The reader of the page asks about the columns, or says what is wrong.
            if Kind.TABLE not in groups and not pickers.keys() & {"spectra", "report"}:
                raise InputError(Dropping.unknown(files=_names(groups[Kind.UNKNOWN])))
            groups[Kind.SPECTRA if "spectra" in pickers else Kind.READINGS] = groups.pop(min(groups))
        deliveries, unused = self._share_out(groups)
        if for_records:
            session.shared(Records).choose(for_records)
            deliveries.append(_Delivery(self.page if "records" in pickers else "waveforms", Kind.RECORDS, for_records))
        if deliveries:
            session.next_page = deliveries[-1].page
        self._report_later(deliveries[::-1], unused)

    def _open_work(self, groups: _Groups) -> None:
        """Saved work replaces everything, so whatever came with it is not used."""
        work, *others = (file for _, files in sorted(groups.items()) for file in files)
        self.session.next_page = "device"
        _page(self.session, "device").open([work])
        if others:
            self.tell(in_a_row(Dropping.work(file=work.name), [Dropping.unused(files=_names(others))]))

    def _take_out_records(self, dropped: Files, groups: _Groups) -> list[ChosenFile]:
        """Remove and return the files that go to the records: none, or all but those that only other pages can use."""
        if not self._has_some_for_records(groups):
            return []
        taken = {id(file) for kind in groups.keys() - _NOT_FOR_RECORDS for file in groups.pop(kind)}
        return [file for file in dropped if id(file) in taken]

    def _has_some_for_records(self, groups: _Groups) -> bool:
        """Bulletins and station lists go to the records only if they come with some, or while those are in view."""
        kinds = groups.keys() - {Kind.TABLE, Kind.UNKNOWN}
        if kinds & {Kind.RECORDS, Kind.RESPONSES} or kinds == {Kind.ORIGINS}:
            return True
        is_at_records = self.page == "waveforms" or (
            "records" in self.shown.file_handlers and has_records(self.session)
        )
        return is_at_records and kinds <= {Kind.BULLETIN, Kind.STATIONS, Kind.ORIGINS}

    def _share_out(self, groups: _Groups) -> tuple[list[_Delivery], list[ChosenFile]]:
        """Give each kind to its upload, the chief kind last. Returns what went where, and the files of no use."""
        deliveries, unused = [], []
        for kind, files in sorted(groups.items(), reverse=True):
            if kind >= Kind.ORIGINS:
                unused += files
                continue
            page, upload = self._destination(kind)
            if kind in _SIDE_FILES:
                files, unused = files[:1], unused + files[1:]
            upload.choose(files)
            deliveries.append(_Delivery(page, kind, files, upload))
        return deliveries, unused

    def _destination(self, kind: Kind) -> tuple[str, Upload[Any]]:
        session, page = self.session, self.page
        choose = self.shown.file_handlers.get(_OWN_PICKERS.get(kind, ""))
        if isinstance(upload := getattr(choose, "__self__", None), Upload):
            return page, upload
        if kind is Kind.SPECTRA:
            from quakemag_web.pages.inversion.state import InversionState

            return "inversion", session.shared(InversionState).upload
        if kind in (Kind.CORRECTIONS, Kind.CURVE):
            from quakemag_web.pages.corrections import CorrectionsPage

            corrections = cast(CorrectionsPage, _page(session, "corrections"))
            if kind is Kind.CURVE:
                corrections.inputs["curve"] = "file"
            return "corrections", corrections.curve_file if kind is Kind.CURVE else corrections.saved
        from quakemag_web.pages.stations.workspace import Workspace

        workspace = session.shared(Workspace)
        uploads: dict[Kind, Upload[Any]] = {Kind.REGIONS: workspace.regions, Kind.STATIONS: workspace.station_list}
        stays = "report" in self.shown.file_handlers and page not in ("station", "event")
        return page if stays else "stations", uploads.get(kind, workspace.upload)

    def _report_later(self, deliveries: list[_Delivery], unused: list[ChosenFile]) -> None:
        """Once the files are read, say what became of them, unless the page that is shown took them all as its own."""
        is_mixed = len(deliveries) > 1 or bool(unused)

        def report() -> Steps[None]:
            yield 1.0
            # The pickers of side files may be folded away, and those of other pages are out of sight.
            hidden = [each for each in deliveries if each.kind in _SIDE_FILES or each.page != deliveries[0].page]
            failed = [each for each in hidden if each.upload and each.upload.error]
            errors = [each.upload.error.message for each in failed if each.upload and each.upload.error]
            taken = [each for each in deliveries if each not in failed]
            said = _pages_and_files(taken) if is_mixed else []
            said += [_SIDE_FILES[each.kind](file=each.files[0].name) for each in taken if each.kind in _SIDE_FILES]
            said += [Dropping.unused(files=_names(unused))] if unused else []
            first, *others = *errors, *said
            (self.complain if errors else self.tell)(in_a_row(first, others))

        if is_mixed or deliveries[0].kind in _SIDE_FILES:
            steps = report()
            self.session.run(Dropping.sorting, steps, key=steps)


def _pages_and_files(deliveries: list[_Delivery]) -> list[Message]:
    by_page: dict[str, list[ChosenFile]] = {}
    for delivery in deliveries:
        by_page.setdefault(delivery.page, []).extend(delivery.files)
    return [Dropping.taken(page=ROUTES[page].title, files=_names(files)) for page, files in by_page.items()]


def _sort(files: Files) -> Steps[_Groups]:
    """Group the files by kind.

    In a large drop of records, only the first few of each suffix are examined, unless one of them is for another page.
    """
    groups: _Groups = {}
    ahead: dict[tuple[ChosenFile, int], bytes] = {}
    examined: Counter[str] = Counter()
    for_other_pages: set[str] = set()
    for index, file in enumerate(files):
        suffix = PurePosixPath(file.name).suffix.lower()
        examined[suffix] += 1
        is_one_of_many = examined[suffix] > _MOST_OF_A_SUFFIX or len(examined) > _MOST_SUFFIXES
        if Kind.RECORDS in groups and is_one_of_many and suffix not in for_other_pages:
            groups[Kind.RECORDS].append(file)
            continue
        try:
            kind = yield from portion(
                kind_of(file.name, LazyFile(file, ahead)), index / len(files), (index + 1) / len(files)
            )
        except OSError as error:
            raise InputError(Controls.unreadable(file=file.name)) from error
        groups.setdefault(kind, []).append(file)
        if kind in _NOT_FOR_RECORDS:
            for_other_pages.add(suffix)
    return groups


def _page(session: Session, route: str) -> Any:
    return session.shared(ROUTES[route].make)


def _names(files: Files) -> list[object]:
    return first_few([file.name for file in files], _MOST_NAMES)
