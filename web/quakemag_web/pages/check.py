"""The check of a report: which scale it follows, and which readings do not fit."""

from collections.abc import Sequence

from quakemag.messages import Text
from quakemag.network.check import TOLERANCE, Check, Disagreements, Match, checkable_types, disagreements, why_unchecked
from quakemag.network.components import COMBINATIONS
from quakemag.readers import Report
from quakemag.reports.deviations.charts import Figures, disagreements_chart
from quakemag.reports.deviations.frames import disagreements_frame
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.stations.cells import event_link
from quakemag_web.pages.stations.filters import reading_conditions
from quakemag_web.pages.stations.source import source
from quakemag_web.pages.stations.warnings import doubts_of, remedy_button
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Session
from quakemag_web.translations.stations import Checked, Options, ReportSource, Results
from quakemag_web.translations.upload import Uploading
from quakemag_web.widgets import Column, button, card, chart, csv_button, heading, note, segmented, select, table


class CheckPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.workspace = session.shared(Workspace)
        # Kept with the tables' state, which a new file clears.
        self.inputs = self.workspace.tables

    def render(self) -> Markup:
        report = self.workspace.report
        return join(
            heading(Checked.title, Checked.lead), source(self.workspace), self._check(report) if report else None
        )

    def _check(self, report: Report) -> Child:
        types = derive(self.session, checkable_types, report.readings)
        if types and self.inputs["check-type"] not in types:
            self.inputs["check-type"] = types[0]
        chosen = self.inputs["check-type"]
        check = self.workspace.check(report, chosen) if types else None
        kinds: dict[str, Text] = {name: name or ReportSource.untyped for name in types}
        chooser = (
            segmented(self.inputs, "check-type", Options.type, kinds, changed=self._best_match)
            if len(types) > 1
            else None
        )
        if check is None:
            return chooser, note(why_unchecked(report.readings), "warning"), reading_conditions(self.workspace, report)
        matches = {_key(match): match for match in check.matches}
        match = matches.get(self.inputs["match"], check.matches[0])
        rules = () if self.inputs["match"] in matches else tuple(check.rules)
        found = derive(self.session, disagreements, report.readings, check.magnitude_type, match, rules)
        odd = [note(message, "warning") for message in found.odd_networks()] if match is check.matches[0] else None
        choices: dict[str, Text] = {"": Checked.each_rule} if check.rules else {}
        against = select(self.inputs, "match", Checked.against, choices | {key: m.name for key, m in matches.items()})
        return (
            self._verdict(report, check, odd, chooser),
            h(
                "div.halves",
                _scales_card(check),
                h(
                    "div.stack",
                    card(
                        "spread-card",
                        Figures.misfit,
                        against,
                        chart("check", derive(self.session, disagreements_chart, found)),
                        None if rules else self._use(check, match),
                    ),
                    _combinations_card(check),
                ),
            ),
            self._disagreeing(found),
        )

    def _verdict(self, report: Report, check: Check, odd_networks: Child, chooser: Child) -> Markup:
        caveats: list[Text] = [*check.notes]
        ways = None
        if check.is_convincing and check.rules:
            ways = h("ul.rules", [h("li", rule.description) for rule in check.named_first])
        elif check.is_convincing:
            caveats.append(check.matches[0].scale.verification.label)
        is_warned = any(doubt.slip for doubt in doubts_of(self.workspace, report))
        remedy = remedy_button(self.workspace, report, check.doubt, "check") if check.doubt and not is_warned else None
        return card(
            "verdict",
            check.headline,
            reading_conditions(self.workspace, report),
            ways,
            h("p.hint", [(text, " ") for text in caveats]) if caveats else None,
            odd_networks,
            h("div.row", remedy) if remedy else None,
            actions=chooser,
        )

    def _best_match(self) -> None:
        self.inputs["match"] = ""

    def _use(self, check: Check, match: Match) -> Markup:
        settings, upload = self.workspace.inputs, self.workspace.upload
        wanted = {"scale": match.scale.id, "components": match.combination or "", "type": check.magnitude_type}

        def choose(values: dict[str, str]) -> None:
            for name, value in values.items():
                settings[name] = value
            if match.assumed_unit:
                upload.answer(amplitude_unit=match.assumed_unit)

        if all(settings[name] == value for name, value in wanted.items()):
            undo = button("use-printed", Checked.use_printed, lambda: choose({"scale": "", "components": ""}))
            return h("div.row", h("p.hint", Checked.in_use), undo)
        return h("div.row", button("use-computed", Checked.use, lambda: choose(wanted)))

    def _disagreeing(self, found: Disagreements) -> Markup:
        title = Checked.disagree(count=len(found.row))
        if not len(found.row):
            return card("disagree-card", title, h("p", Checked.all_agree))
        rows = found.magnitudes.rows.take(found.row)
        ids, names = rows.events.id[rows.event], rows.stations.name[rows.station]
        columns = [
            Column(Terms.event, ids, cell=lambda row: event_link(ids[row], names[row], rows.types[rows.type[row]])),
            Column(Terms.station, names),
            Column(Uploading.line, rows.line),
            Column(Checked.printed, rows.reported, 2),
            Column(Checked.computed, found.magnitudes.computed[found.row], 2),
            Column(Terms.difference, found.difference, 2, signed=True),
            Column(
                Checked.cause,
                found.row,
                cell=lambda row: slip.description if (slip := found.slip(row)) else None,
                sortable=False,
            ),
        ]
        download = csv_button(
            self.session, "disagreements", Results.download, lambda: disagreements_frame(found, self.session.language)
        )
        return card(
            "disagree-card",
            title,
            h("p", found.explanation()),
            table("disagreements", title, columns, state=self.inputs, rows=15),
            actions=download,
        )


def _matches(name: str, title: Text, matches: Sequence[Match], labels: Sequence[Text]) -> Markup:
    def share(row: int) -> Markup:
        return h("span.match-share", f"{matches[row].share:.0%}", style=f"--share:{matches[row].share:.0%}")

    columns = [
        Column(title, labels),
        Column(Terms.matching, [match.share for match in matches], 2, cell=share),
        Column(Checked.offset, [match.offset for match in matches], 2, signed=True),
    ]
    if len({match.n for match in matches}) > 1:
        columns.append(Column(Checked.compared, [match.n for match in matches], 0))
    return table(name, title, columns)


def _scales_card(check: Check) -> Markup:
    matches = check.by_scale
    names: list[Text] = [match.name if match.assumed_unit else match.scale.name for match in matches]
    tolerance = h("p.hint", Checked.tolerance(tolerance=TOLERANCE))
    return card("matches-card", Checked.scales, _matches("matches", Checked.scale, matches, names), tolerance)


def _combinations_card(check: Check) -> Markup | None:
    matches = check.by_combination
    names = [COMBINATIONS[match.combination] for match in matches if match.combination]
    grid = _matches("combinations", Options.components, matches, names)
    return card("combinations-card", Checked.combinations, grid) if len(matches) > 1 else None


def _key(match: Match) -> str:
    return f"{match.scale.id} {match.combination} {match.assumed_unit}"
