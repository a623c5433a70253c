"""The notebook's readings as the report pages take them."""

from quakemag_web.markup import current
from quakemag_web.pages.sheet.book import HANDED_NAME, Notebook
from quakemag_web.pages.sheet.draft import Draft
from quakemag_web.pages.sheet.values import EXAMPLE
from quakemag_web.state.derived import derive_as
from quakemag_web.state.following import HandedReadings
from quakemag_web.state.session import Session


def handed_readings(session: Session, *, example: bool) -> HandedReadings:
    """All events, uncorrected.

    A whole reading in the form counts in the notebook, so it is added once another page shows these readings. Code
    that reads ``Workbench``'s results asks after every key, when the reading may still be being typed.
    """
    if _is_page_being_drawn():
        session.shared(Draft).keep_if_whole()
    book = session.shared(Notebook)
    events = book.events
    is_invented = all(values.get("readings", EXAMPLE).strip() in ("", EXAMPLE.strip()) for values in events)
    return HandedReadings(HANDED_NAME, derive_as(session, handed_readings, (events,), book.readings), is_invented)


def _is_page_being_drawn() -> bool:
    try:
        current()
    except LookupError:
        return False
    return True
