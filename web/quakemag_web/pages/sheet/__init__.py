"""The field notebook: many events' readings, typed a row at a time or pasted as lines."""

import math
from functools import partial

from quakemag.messages import InputError
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.sheet.assumptions import assumptions
from quakemag_web.pages.sheet.book import Notebook
from quakemag_web.pages.sheet.book_cards import events_card, stations_card
from quakemag_web.pages.sheet.draft import Draft
from quakemag_web.pages.sheet.event_cards import event_card, lines_card
from quakemag_web.pages.sheet.results import summary, tables
from quakemag_web.pages.sheet.row_form import Shown, first_cell, row_form, slot
from quakemag_web.state.session import Session
from quakemag_web.translations.sheet import Remembered, Sheet
from quakemag_web.widgets import card, heading, note
from quakemag_web.widgets.conditions import conditions


class SheetPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.book, self._draft = session.shared(Notebook), session.shared(Draft)

    def render(self) -> Markup:
        draft = self._draft
        shown = Shown.of(draft)
        worked, sheet = shown.worked, shown.worked.sheet
        is_invented = worked.is_example and (shown.entry is None or draft.old is not None)
        return join(
            heading(Sheet.title, Sheet.lead),
            h(
                "div.notebook",
                row_form(draft, shown),
                h(
                    "div.stack",
                    card(
                        "result",
                        None,
                        note(Sheet.invented) if is_invented else None,
                        summary(sheet, conditions(self.session, "assumed", assumptions(self.book, worked))),
                        self._corrected(shown),
                        self._refused_corrections(),
                    ),
                    slot("tables-slot", tables(self.session, worked, partial(first_cell, draft, shown))),
                    h("div.halves", event_card(draft, worked), events_card(self.session, draft)),
                    lines_card(draft, worked),
                    stations_card(self.book),
                    id="details",
                ),
            ),
        )

    def _refused_corrections(self) -> Child:
        notes = []
        for station in self.book.stations:
            try:
                self.book.correction(station)
            except InputError as error:
                notes.append(note(Remembered.refused(reason=error.message), "warning"))
        return notes

    def _corrected(self, shown: Shown) -> Child:
        correcting, sheet = self.book.correcting, shown.worked.sheet
        if sheet is None or not sheet.rows or not (correcting.saved or correcting.typed):
            return None
        stations = {row.station_id for row in sheet.rows}
        corrected = {row.station_id for row in sheet.rows if not math.isnan(row.correction)}
        return [
            h("p.hint", Remembered.applied(count=len(corrected), total=len(stations)), id="corrected-count"),
            [note(message, "warning") for message in shown.worked.cautions(correcting)],
        ]
