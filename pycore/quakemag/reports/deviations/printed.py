"""The printable report of a deviation analysis."""

from collections.abc import Sequence

import numpy as np

from quakemag.messages import Language, Message, Text
from quakemag.network import Check, Deviations, needing_attention
from quakemag.network.places import locate_stations
from quakemag.readings import Stations
from quakemag.reports.calibration.sections import report_sections
from quakemag.reports.deviations.charts import map_chart, means_chart
from quakemag.reports.deviations.conditions import InForce, conditions_in_words
from quakemag.reports.deviations.tables import choice_sections, event_columns, share_columns, station_columns
from quakemag.reports.deviations.wording import Terms, no_findings
from quakemag.reports.document import Grid, Section, html_report

_MOST_EVENTS = 20


def deviation_report(
    result: Deviations,
    *,
    check: Check | None = None,
    stations: Stations | None = None,
    language: Language = "en",
    notes: Sequence[Message] = (),
    answers: Sequence[Text] = (),
) -> bytes:
    """Write the report as one HTML file, with its filters and assumed values at the top.

    ``stations`` gives coordinates for the map. ``notes`` are those of the report that was read, and ``answers`` say in
    words how the user had its files read.
    """
    rows, table = result.magnitudes.rows, Grid.of(list(station_columns(result).values()))
    basis = Terms.basis(files=list(rows.files), events=len(result.events.n), stations=len(result.overall.n))
    findings: list[Text] = [
        Terms.finding(station=found.station, finding=found.message) for found in needing_attention(result)
    ]
    funnel: list[Sequence[Text]] = [(reason, f"−{count:,}") for reason, count in result.excluded]
    place = map_chart(result, stations or locate_stations(rows))
    simulated = [Terms.simulated] if all(name.startswith("simulated") for name in result.events.event) else []
    remarks: list[Text] = [*simulated, basis, *(doubt.message for doubt in result.magnitudes.doubts), *result.notes]
    sections = [
        Section(InForce.title, [*conditions_in_words(result, notes), *answers] or [InForce.no_filter]),
        Section(Terms.attention, [*remarks, *(findings or [no_findings(result)])]),
        *choice_sections(result),
    ]
    keys: list[Text] = [Terms.method, Terms.too_few(count=result.settings.min_samples)]
    keys += [Terms.set_aside_key] if result.listed.n_set_aside.any() else []
    if check:
        matches = [(match.name, f"{match.share:.0%}") for match in check.by_scale]
        sections.append(Section(Terms.check, [check.verdict, Grid([Terms.scale, Terms.matching], matches)]))
    sections += [
        Section(Terms.table, [*keys, table]),
        *_beside_the_file(result),
        Section(Terms.shares, [Grid.of(share_columns(result))]),
        Section(Terms.figures, [*([place] if place else []), means_chart(result)]),
        *report_sections(result),
        Section(
            Terms.selection, [Grid([Terms.read, f"{len(rows):,}"], [*funnel, (Terms.used, f"{len(result.used):,}")])]
        ),
        Section(Terms.settings, [Grid([Terms.setting, Terms.value], result.describe().items())]),
    ]
    return html_report(f"{Terms.title.text(language)} {result.magnitude_type}".strip(), sections, language)


def _beside_the_file(result: Deviations) -> list[Section]:
    size = np.abs(result.events.magnitude - result.file_magnitude)
    rows = np.argsort(-size, kind="stable")[: np.count_nonzero(~np.isnan(size))]
    if not rows.size:
        return []
    remark = [Terms.farthest_events(count=_MOST_EVENTS)] if len(rows) > _MOST_EVENTS else []
    return [
        Section(Terms.events, [*remark, Grid.of(list(event_columns(result).values()), rows[:_MOST_EVENTS].tolist())])
    ]
