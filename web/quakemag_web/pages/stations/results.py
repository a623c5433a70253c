"""The answer: which stations need attention, and the deviation table with its chart."""

from dataclasses import replace

import numpy as np

from quakemag.grouping import Mask, Names
from quakemag.messages import Text
from quakemag.network import Deviations, needing_attention
from quakemag.network.deviations import sort_regions
from quakemag.reports.deviations.addresses import event_address
from quakemag.reports.deviations.charts import MOST_BARS, Figures, means_chart, region_label
from quakemag.reports.deviations.frames import stations_frame
from quakemag.reports.deviations.tables import station_columns
from quakemag.reports.deviations.wording import Terms, no_findings
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.stations.cells import deviation_cell, region_cell, station_link
from quakemag_web.pages.stations.filters import report_conditions
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import derive
from quakemag_web.translations.stations import Results
from quakemag_web.widgets import Column, card, chart, csv_button, fold, table
from quakemag_web.widgets.chart_files import chart_downloads
from quakemag_web.widgets.table import matching, search_field

_SHORT_LIST = 6
_FEWEST_TO_FOLD = 13
_ROWS = 50
_MOST_REGION_COLUMNS = 12


def attention(workspace: Workspace, result: Deviations, actions: Child) -> Markup:
    findings = derive(workspace.session, needing_attention, result)
    items = [h(f"li.finding-{found.kind}", station_link(found.station), " ", found.message) for found in findings]
    rest = items[_SHORT_LIST:]
    count, total = len({found.station for found in findings}), len(result.listed_overall.n)
    to_event = (
        h("a.button.primary", Results.see_event, href=f"#{event_address(result.events.event[0])}")
        if len(result.events.n) == 1
        else None
    )
    verdict = Terms.some_need(count=count, total=total, events=len(result.events.n), type=result.magnitude_type or "M")
    return card(
        "attention",
        Terms.attention,
        h("p", verdict) if items else None,
        report_conditions(workspace),
        h("ul.findings", items[:_SHORT_LIST]) if items else h("p", no_findings(result)),
        fold("more-findings", Results.more(count=len(rest)), h("ul.findings", rest)) if rest else None,
        h("div.actions", to_event, actions),
    )


def deviation_table(workspace: Workspace, result: Deviations) -> Markup:
    download = csv_button(workspace.session, "deviations", Results.download, lambda: stations_frame(result))
    keys: list[Text] = [Terms.method]
    keys += [] if result.listed.enough_samples.all() else [Terms.too_few(count=result.settings.min_samples)]
    keys += [Results.set_aside_key] if result.listed.n_set_aside.any() else []
    listed = _listed(workspace, result), h("p.hint", [(key, " ") for key in keys])
    is_long = len(result.listed_overall.n) >= _FEWEST_TO_FOLD
    search = search_field("deviations", Results.find_station, workspace.tables) if is_long else None
    regions = sort_regions(result.stations.region)
    if result.settings.regions is None or len(regions) > _MOST_REGION_COLUMNS:
        return card("deviation-card", Terms.table, search, listed, actions=download)
    return card(
        "deviation-card",
        Results.by_region,
        search,
        _by_region(workspace, result, regions),
        h("p.hint", Results.cell_key(count=result.settings.min_samples)),
        fold("every-cell", Results.every_cell, listed),
        actions=download,
    )


def means_card(workspace: Workspace, result: Deviations) -> Markup:
    enough = result.overall.enough_samples
    with_thin = len(enough) < _FEWEST_TO_FOLD or not enough.any() or bool(enough.all())
    drawing = derive(workspace.session, means_chart, result, with_thin=with_thin)
    drawn = len(enough) if with_thin else int(enough.sum())
    caption: Text | None = None if with_thin else Results.thin_not_drawn(count=result.settings.min_samples)
    caption = Results.largest_only(count=MOST_BARS) if drawn > MOST_BARS else caption
    files = chart_downloads(workspace.session, "mean-deviations", drawing)
    return card("chart-card", Figures.means, chart("deviations", drawing, caption=caption), files)


def _listed(workspace: Workspace, result: Deviations) -> Child:
    """In a long table, stations with too few samples are folded away, unless they are sought or need attention."""
    stations, columns, state = result.listed, station_columns(result), workspace.tables
    names, means, enough = stations.station, stations.mean_deviation, stations.enough_samples
    counts, off = stations.n_set_aside, columns.pop("set_aside_deviation", None)
    columns.pop("n_set_aside", None)

    def name_cell(row: int) -> Child:
        """What is set aside stands under the name, where a phone shows it without scrolling."""
        aside = (
            h("span.remark", Results.set_aside(count=int(counts[row]), off=off.show(row)))
            if off and counts[row]
            else None
        )
        return station_link(names[row]), "" if enough[row] else "\xa0*", aside

    columns["station"] = Column(Terms.station, names, cell=name_cell)
    columns["mean"] = replace(columns["mean"], cell=lambda row: deviation_cell(means[row], enough=enough[row]))
    flagged = [finding.station for finding in derive(workspace.session, needing_attention, result)]
    found, leading = _found(workspace, result, names), enough | np.isin(names, flagged)
    folds = found.all() and len(result.listed_overall.n) >= _FEWEST_TO_FOLD and enough.any() and not leading.all()

    def grid(name: str, label: Text, rows: Mask) -> Markup:
        return table(name, label, list(columns.values()), state=state, rows=_ROWS, only=np.flatnonzero(rows))

    if not folds:
        return grid("deviations", Terms.table, found)
    title = Results.thin(count=int((~leading).sum()), samples=result.settings.min_samples)
    return grid("deviations", Terms.table, leading), fold("thin-fold", title, grid("thin", title, ~leading))


def _found(workspace: Workspace, result: Deviations, names: Names) -> Mask:
    if len(result.listed_overall.n) < _FEWEST_TO_FOLD:
        return np.ones(len(names), dtype=bool)
    return matching("deviations", names, workspace.tables)


def _by_region(workspace: Workspace, result: Deviations, regions: list[str]) -> Markup:
    cells, names = result.stations, result.overall.station
    place = np.searchsorted(names, cells.station)

    def column(region: str) -> Column:
        own, means, counts = cells.region == region, np.full(len(names), np.nan), np.zeros(len(names), dtype=int)
        means[place[own]] = np.where(cells.enough_samples, cells.mean_deviation, np.nan)[own]
        counts[place[own]] = cells.n[own]
        return Column(region_label(region, result), means, 2, cell=lambda row: region_cell(means[row], counts[row]))

    first = Column(Terms.station, names, cell=lambda row: station_link(names[row]))
    return table(
        "by-region",
        Results.by_region,
        [first, *map(column, regions)],
        state=workspace.tables,
        only=np.flatnonzero(_found(workspace, result, names)),
    )
