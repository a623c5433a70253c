"""Says which of the user's choices no longer apply."""

from quakemag.messages import first_few
from quakemag_web.markup import Markup, h
from quakemag_web.state.choice_log import ChoiceLog
from quakemag_web.translations.event import Choosing
from quakemag_web.widgets import button, note

_MOST_NAMED = 5


def lapsed_note(log: ChoiceLog) -> Markup | None:
    if not (lapsed := log.lapsed):
        return None
    said = Choosing.lapsed(count=len(lapsed), choices=first_few(lapsed, _MOST_NAMED))
    forget = button("forget-lapsed", Choosing.forget_lapsed, log.forget_lapsed, style="quiet")
    return note(h("div.row", h("p", said), forget, id="lapsed-choices"), "warning")
