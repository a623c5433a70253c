"""The top of every page that works on a report: the file picker, and what became of the last file."""

from quakemag.network.examples import TEMPLATE_CSV, simulated_csv
from quakemag.readers import READING_FIELDS
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.translations.stations import Source
from quakemag_web.widgets import button, dropzone
from quakemag_web.widgets.upload import upload_error

EXAMPLE = "simulated-example.csv"


def source(workspace: Workspace) -> Markup:
    upload, session = workspace.upload, workspace.session
    return join(
        dropzone(
            "report",
            Source.choose,
            upload.choose,
            h("p.hint", Source.drop),
            button("example", Source.example, lambda: upload.open([(EXAMPLE, simulated_csv())])),
            button("template", Source.template, lambda: session.save("template.csv", TEMPLATE_CSV, "text/csv")),
            multiple=True,
        ),
        upload_error(upload, READING_FIELDS),
    )
