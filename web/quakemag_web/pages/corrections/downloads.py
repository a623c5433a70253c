"""The corrections as a file for each program. A field appears only where the export needs its answer."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from quakemag.calibration import Corrections, write_corrections
from quakemag.exports.common import Export, Exporting
from quakemag.exports.hypoinverse import CHANNELS, to_hypoinverse
from quakemag.exports.patching import ChangedLine
from quakemag.exports.seisan import to_seisan
from quakemag.exports.seiscomp import LOCAL_TYPES, to_seiscomp
from quakemag.messages import InputError, Text, first_few
from quakemag.reports.calibration.sections import Words
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages import ROUTES
from quakemag_web.state.session import Inputs, Session
from quakemag_web.state.upload import Upload
from quakemag_web.translations.corrections import Taking
from quakemag_web.widgets import button, card, fold, note, number_field, segmented, select
from quakemag_web.widgets.upload import side_file

DEFAULTS = {"target": "quakemag", "method": "joint", "channels": CHANNELS}

_TARGETS = {"quakemag": "quakemag", "seiscomp": "SeisComP", "seisan": "SEISAN", "hypoinverse": "Hypoinverse"}
_FILE_PICKERS = {
    "seisan": (Taking.station_file, Taking.station_file_hint),
    "hypoinverse": (Taking.hypoinverse_file, Taking.hypoinverse_file_hint),
}
_TRIED: dict[str, Text] = {
    "seiscomp": Taking.parsed,
    "seisan": Taking.tried(version="SEISAN 13.03"),
    "hypoinverse": Taking.tried(version="Hypoinverse 1.40"),
}
_TYPES = ("ML", "Ms", "mb")
_PREVIEW_LINES = 60


def downloads(
    session: Session, inputs: Inputs, corrections: Corrections, station_files: Mapping[str, Upload[tuple[str, bytes]]]
) -> Markup:
    target = inputs["target"] if inputs["target"] in _TARGETS else "quakemag"
    typed = corrections.typed(inputs["export-type"] if inputs["export-type"] in _TYPES else "")
    station_file = station_files[target].result if target in station_files else None
    outcome: Child
    try:
        outcome = _offer(session, target, _export(target, typed, inputs, station_file))
    except InputError as error:
        outcome = h("div", note(error.message, "warning"), id="export-question")
    return card(
        "export",
        Taking.title,
        segmented(inputs, "target", Taking.target, _TARGETS),
        h("div.fields", fields)
        if (fields := _fields(target, corrections, inputs, has_file=bool(station_file)))
        else None,
        side_file(station_files[target], *_FILE_PICKERS[target]) if target in station_files else None,
        outcome,
    )


def _export(target: str, corrections: Corrections, inputs: Inputs, station_file: tuple[str, bytes] | None) -> Export:
    network, region = inputs["export-network"], inputs["export-region"]
    region = region if region in corrections.region_names else ""
    if target == "seiscomp":
        renamed = inputs["as-type"] in LOCAL_TYPES and corrections.magnitude_type in LOCAL_TYPES
        return to_seiscomp(corrections, network=network, as_type=inputs["as-type"] if renamed else None)
    if target == "seisan":
        return to_seisan(corrections, region=region, station_file=station_file)
    if target == "hypoinverse" and station_file:
        return to_hypoinverse(corrections, region=region, station_file=station_file)
    if target == "hypoinverse":
        return to_hypoinverse(corrections, network=network, region=region, channels=inputs["channels"])
    return Export({"corrections.json": write_corrections(corrections)}, [])


def _fields(target: str, corrections: Corrections, inputs: Inputs, *, has_file: bool) -> list[Markup]:
    def choice(name: str, label: Text, names: list[str]) -> Markup:
        choices: dict[str, Text] = {"": Taking.choose, **{option: option for option in names}}
        return select(inputs, name, label, choices)

    fields = []
    if not corrections.magnitude_type:
        fields.append(choice("export-type", Taking.type, list(_TYPES)))
    if target == "seiscomp" and (own := corrections.magnitude_type) in LOCAL_TYPES:
        types = {"" if name == own else name: name for name in sorted(LOCAL_TYPES, key=lambda name: name != own)}
        fields.append(select(inputs, "as-type", Taking.as_type, types))
    if (
        target in ("seiscomp", "hypoinverse")
        and not has_file
        and not all(entry.network for entry in corrections.stations)
    ):
        fields.append(number_field(inputs, "export-network", Taking.network, letters=True))
    if target in ("seisan", "hypoinverse") and len(corrections.region_names) > 1:
        fields.append(choice("export-region", Words.region, corrections.region_names))
    if target == "hypoinverse" and not has_file:
        fields.append(number_field(inputs, "channels", Taking.channels, letters=True))
    return fields


def _changes(changes: Sequence[ChangedLine]) -> Markup:
    lines = [_marked(change.listing()) for change in changes]
    title = Exporting.changed(count=len(changes))
    listing = h("div.scroll", h("pre", lines), tabindex=0, role="group", aria_label=title)
    return fold("export-changes", title, listing if changes else None, is_open=True)


def _marked(versions: Sequence[str]) -> Child:
    """A line as it was and as it is, with the columns that differ in bold."""
    pairs = zip_longest(versions[0], versions[-1], fillvalue=" ")
    differing = [column for column, (old, new) in enumerate(pairs) if old != new][1:]  # The first is the sign.
    start, end = (differing[0], differing[-1] + 1) if differing else (0, 0)
    tags = ("del", "ins")[-len(versions) :]
    return [h(tag, line[:start], h("b", line[start:end]), line[end:]) for tag, line in zip(tags, versions, strict=True)]


def _offer(session: Session, target: str, export: Export) -> Child:
    (first, content), *others = export.files.items()
    name = f"quakemag-{target}.zip" if others else first

    def save() -> None:
        session.save(name, export.zipped() if others else content, "application/zip" if others else "text/plain")

    def to_notebook() -> None:
        from quakemag_web.pages.sheet import SheetPage

        page = session.shared(ROUTES["sheet"].make)
        assert isinstance(page, SheetPage)
        page.book.corrections.open([(name, content)])
        session.next_page = "sheet"

    download = button("download-export", Taking.download(file=name), save, style="primary")
    if target == "quakemag":
        return h("p.hint", Taking.own_file), h(
            "div.row", download, button("to-notebook", Taking.to_notebook, to_notebook)
        )
    lines = content.decode(errors="replace").splitlines()
    shown = "\n".join(map(str, first_few(lines, _PREVIEW_LINES)))
    return (
        note(h("ul", [h("li", message) for message in export.notes]), "warning"),
        None if export.changes is None else _changes(export.changes),
        h("p.hint", _TRIED[target]),
        h("div.row", download),
        fold(
            "export-preview",
            Taking.preview,
            h("div.scroll", h("pre", "\n", shown), tabindex=0, role="group", aria_label=first),
        ),
    )
