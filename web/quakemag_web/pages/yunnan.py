"""The Yunnan study's published table, by itself and beside a loaded report."""

import numpy as np

from quakemag import yunnan
from quakemag.charts import MUTED, Axis, Chart, Series
from quakemag.messages import InputError
from quakemag.network import StationMagnitudes, deviations, yunnan_settings
from quakemag.network.deviations import StationTable
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.stations.cells import region_cell
from quakemag_web.pages.stations.filters import report_conditions
from quakemag_web.pages.stations.source import source
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import derive
from quakemag_web.translations.stations import Study
from quakemag_web.widgets import Column, card, chart, heading, note, table

_CALCULATOR = "#calculator?scale=ml-china-r13&amplitude=1&amplitude_unit=um&distance=100&distance_unit=km&v=1"


class YunnanPage(Page):
    def render(self) -> Markup:
        workspace = self.session.shared(Workspace)
        in_force = report_conditions(workspace, settings=())
        return join(
            heading(Study.title, Study.lead),
            h(
                "div.halves",
                _published(workspace),
                card("beside-card", Study.beside, source(workspace), in_force, _beside(workspace)),
            ),
        )


def _published(workspace: Workspace) -> Markup:
    published = yunnan.published_table()
    homes = {cell.station: cell.station_region for cell in published.values()}

    def column(region: str) -> Column:
        cells = [published[station, region] for station in homes]
        means = [cell.mean_deviation for cell in cells]
        return Column(
            yunnan.REGION_NAMES[region], means, 1, cell=lambda row: region_cell(means[row], cells[row].n, decimals=1)
        )

    columns = [
        Column(Terms.station, list(homes)),
        *map(column, yunnan.REGION_NAMES),
        Column(Study.home, list(homes.values())),
    ]
    return card(
        "published-card",
        Study.published,
        h("p.hint", Study.key),
        table("published", Study.published, columns, state=workspace.tables),
        h("p.hint", Study.source(citation=yunnan.CITATION)),
        actions=h("a.button", Study.apply, href=_CALCULATOR),
    )


def _as_in_the_study(magnitudes: StationMagnitudes) -> StationTable:
    return deviations(magnitudes, yunnan_settings()).stations


def _beside(workspace: Workspace) -> Child:
    if (report := workspace.report) is None:
        return None
    try:
        own = derive(workspace.session, _as_in_the_study, workspace.magnitudes(report))
    except InputError as error:
        return note(error.message, "warning"), h("p.hint", Study.beside_hint)
    studied = yunnan.stations()
    found = studied.find(report.readings.stations)
    codes = ["" if found[index] is None else studied.code[found[index]] for index in own.index.tolist()]
    cells = [yunnan.published_table().get(key) for key in zip(codes, own.region, strict=True)]
    shared = [(row, cell) for row, cell in enumerate(cells) if cell and not np.isnan(cell.mean_deviation)]
    if not shared:
        return note(Study.nothing_shared, "warning")
    rows, theirs = [row for row, _ in shared], np.array([cell.mean_deviation for _, cell in shared])
    yours, counts = own.mean_deviation[rows], own.n[rows]
    names = [f"{cell.station} · {cell.event_region}" for _, cell in shared]
    series = [
        Series("line", [-0.6, 0.6], [-0.6, 0.6], colour=MUTED, size=1, hover=False),
        Series("points", theirs, yours, names=names, size=8, opacity=0.7),
    ]
    columns = [
        Column(Terms.station, own.station[rows]),
        Column(Terms.region, own.region[rows]),
        Column(Study.yours, yours, 2, cell=lambda row: region_cell(yours[row], counts[row])),
        Column(Study.theirs, theirs, 1, cell=lambda row: region_cell(theirs[row], shared[row][1].n, decimals=1)),
        Column(Terms.difference, yours - theirs, 2, signed=True),
    ]
    drawing = Chart(Study.beside, Axis(Study.theirs), Axis(Study.yours), series)
    return chart("beside", drawing, caption=Study.beside_hint), table(
        "beside", Study.beside, columns, state=workspace.tables, rows=25
    )
