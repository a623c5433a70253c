"""Files that are dropped anywhere go to the page that can use them. This is imported at the first drop."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast

from quakemag.files.archives import is_junk
from quakemag.messages import InputError, Message, Text, in_a_row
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

_MOST_NAMES = 4
_SIDE_FILES = {
    Kind.CORRECTIONS: Dropping.corrections,
    Kind.CURVE: Dropping.curve,
    Kind.REGIONS: Dropping.regions,
    Kind.STATIONS: Dropping.stations,
}
_OWN_PICKERS = {Kind.REGIONS: "spectra-regions", Kind.CORRECTIONS: "notebook-corrections"}
"""A page that shows one of these keeps such a file for itself."""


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
        self.session.run(Dropping.sorting, steps, done=self._deliver, key=steps)

    def _deliver(self, groups: dict[Kind, list[ChosenFile]]) -> None:
        session, pickers = self.session, self.shown.file_handlers
        if Kind.WORK in groups:
            session.next_page = "device"
            return _page(session, "device").open(groups[Kind.WORK])  # type: ignore[no-any-return]
        if self._are_for_records(groups):
            session.next_page = self.page if "records" in pickers else "waveforms"
            return session.shared(Records).choose([file for files in groups.values() for file in files])
        if Kind.BULLETIN in groups:
            groups[Kind.READINGS] = groups.pop(Kind.BULLETIN) + groups.get(Kind.READINGS, [])
        if min(groups) >= Kind.TABLE:
            # The reader of the page asks about the columns, or says what is wrong.
            if Kind.TABLE not in groups and not pickers.keys() & {"spectra", "report"}:
                raise InputError(Dropping.unknown(files=_names(groups[Kind.UNKNOWN])))
            groups[Kind.SPECTRA if "spectra" in pickers else Kind.READINGS] = groups.pop(min(groups))
        unused: list[ChosenFile] = []
        remarks: list[Message] = []
        side_uploads = []
        for kind, files in sorted(groups.items(), reverse=True):
            if kind >= Kind.ORIGINS:
                unused += files
                continue
            session.next_page, upload = self._destination(kind)
            if kind in _SIDE_FILES:
                files, unused = files[:1], unused + files[1:]
                remarks.append(_SIDE_FILES[kind](file=files[0].name))
                side_uploads.append(upload)
            upload.choose(files)
        if unused:
            remarks.append(Dropping.unused(files=_names(unused)))
        self._report_later(side_uploads, remarks)
        return None

    def _are_for_records(self, groups: dict[Kind, list[ChosenFile]]) -> bool:
        """Whether the drop goes to the records. Bulletins and station lists do so only while records are in view."""
        kinds = groups.keys() - {Kind.TABLE, Kind.UNKNOWN}
        if Kind.RECORDS in kinds or kinds == {Kind.ORIGINS}:
            return True
        is_at_records = self.page == "waveforms" or (
            "records" in self.shown.file_handlers and has_records(self.session)
        )
        fitting = {Kind.RESPONSES, Kind.BULLETIN, Kind.STATIONS, Kind.ORIGINS}
        return Kind.RESPONSES in kinds or (is_at_records and kinds <= fitting)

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

    def _report_later(self, uploads: list[Upload[Any]], remarks: list[Message]) -> None:
        """Say what became of side files once they are read, since their own pickers may be folded away."""

        def report() -> Steps[None]:
            yield 1.0
            if error := next((upload.error for upload in uploads if upload.error), None):
                self.complain(error.message)
            else:
                self.tell(in_a_row(remarks[0], remarks[1:]))

        if remarks:
            steps = report()
            self.session.run(Dropping.sorting, steps, key=steps)


def _sort(files: Files) -> Steps[dict[Kind, list[ChosenFile]]]:
    """Group the files by kind. If any holds records, all go with the records and the rest are not examined."""
    groups: dict[Kind, list[ChosenFile]] = {}
    ahead: dict[tuple[ChosenFile, int], bytes] = {}
    for index, file in enumerate(files):
        try:
            kind = yield from portion(
                kind_of(file.name, LazyFile(file, ahead)), index / len(files), (index + 1) / len(files)
            )
        except OSError as error:
            raise InputError(Controls.unreadable(file=file.name)) from error
        if kind is Kind.RECORDS:
            return {kind: list(files)}
        groups.setdefault(kind, []).append(file)
    return groups


def _page(session: Session, route: str) -> Any:
    return session.shared(ROUTES[route].make)


def _names(files: Files) -> list[str]:
    names = [file.name for file in files]
    return names if len(names) <= _MOST_NAMES else [*names[:_MOST_NAMES], "…"]
