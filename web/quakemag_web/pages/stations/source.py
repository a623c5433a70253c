"""The top of every page that works on a report: the file picker, and what became of the last file."""

from quakemag.messages import InputError, first_few
from quakemag.network.examples import TEMPLATE_CSV
from quakemag.readers import READING_FIELDS
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages import ROUTES
from quakemag_web.pages.stations.choices import choices_card
from quakemag_web.pages.stations.warnings import warnings
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.translations.stations import ReportSource
from quakemag_web.widgets import button, dropzone, fold, note
from quakemag_web.widgets.controls import text_area
from quakemag_web.widgets.upload import upload_error

_MOST_NAMES = 5


def source(workspace: Workspace, *, with_paste: bool = False, with_choices: bool = True) -> Markup:
    """Once a report is read it shrinks, and is followed by any warnings and by the user's choices."""
    upload, session, report = workspace.upload, workspace.session, workspace.report
    names = first_few([name for name, _ in upload.files], _MOST_NAMES)
    hint = ReportSource.loaded(files=names) if report else ReportSource.drop
    is_empty = not (upload.files or upload.error or workspace.source.page)
    badge = h("span.badge.warning", ReportSource.simulated) if workspace.is_simulated else None
    style = "quiet" if report else ""
    template = button(
        "template", ReportSource.template, lambda: session.save("template.csv", TEMPLATE_CSV, "text/csv"), style=style
    )
    return join(
        dropzone(
            "report",
            ReportSource.choose,
            upload.choose,
            h("p.hint.source-name.loaded" if report else "p.hint.source-name", hint, " ", badge),
            button("example", ReportSource.example, workspace.open_example, style=style),
            template if with_paste or not report else None,
            _paste(workspace) if with_paste else None,
            multiple=True,
        ),
        upload_error(upload, READING_FIELDS),
        note((h("b", ReportSource.start_title), h("p", ReportSource.start))) if is_empty else None,
        _origin_of_readings(workspace),
        warnings(workspace, report) if report else None,
        choices_card(workspace, report) if report and with_choices else None,
    )


def _origin_of_readings(workspace: Workspace) -> Markup | None:
    """For readings that another page made: which page, and whether they follow it."""
    followed = workspace.source
    if followed.page is None:
        return h("div", note(ReportSource.copy), id="reading-source") if workspace.is_handed_over else None
    link = h("a", ROUTES[followed.page].title, href=f"#{followed.page}")
    if followed.is_lost:
        return h("div", note((ReportSource.last_copy, " ", link), "warning"), id="reading-source")
    try:
        if followed.readings():
            return h("p.hint", ReportSource.follows, " ", link, id="reading-source")
        said = ReportSource.awaited()
    except InputError as error:
        said = ReportSource.source_empty(reason=error.message)
    return h("div", note((said, " ", link), "warning"), id="reading-source")


def _paste(workspace: Workspace) -> Markup:
    inputs = workspace.session.inputs("paste", {"pasted": ""})
    read = button(
        "read-pasted",
        ReportSource.read_pasted,
        lambda: workspace.upload.open([("pasted.tsv", inputs["pasted"].encode())]),
    )
    cells = text_area(inputs, "pasted", ReportSource.paste_label, placeholder="")
    return fold("paste", ReportSource.paste, cells, h("div.row", read))
