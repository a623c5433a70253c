"""Offline use, and the work that is kept on the device."""

from collections.abc import Sequence

from quakemag.messages import Text, first_few
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.state.saved import Work, read_work
from quakemag_web.state.session import ChosenFile
from quakemag_web.translations.device import Device
from quakemag_web.translations.shell import Pages, Shell
from quakemag_web.widgets import button, card, dropzone, heading, note, read_files

_MOST_NAMES = 8


def _records_left_out() -> Markup:
    from quakemag_web.state.records import MOST_KEPT_BYTES
    from quakemag_web.translations.records import Holding

    return note(Holding.too_large_to_keep(megabytes=MOST_KEPT_BYTES / 1e6), "warning")


def _offline_cards() -> Markup:
    single_file = h("a.button", Device.download, href="quakemag-offline.html", download=True, id="single-file")
    offline = card(
        "offline-card",
        Device.offline,
        h(
            "div.stack.when-hosted",
            h("p.unless-http", Device.hosted),
            h("p.unless-http", Device.single),
            h("p.when-http", Device.plain_http),
            h("div.row", single_file),
        ),
        h("p.when-single", Device.is_single),
    )
    details = card(
        "details-card",
        Device.details,
        h("p", id="persistence", data_filled=True),
        h("p.unless-slow", Device.usual_start),
        h("p.when-slow", Device.slow_start),
    )
    return join(offline, details)


class DevicePage(Page):
    _confirming = False
    _outcome: Text | None = None

    def render(self) -> Markup:
        if not self.session.host.is_site:
            return join(heading(Pages.device, Device.lead_elsewhere), self._work_card())
        # static/device.js fills what is marked data-filled.
        earlier = card("earlier-card", Device.earlier, h("div.stack", id="kept-work", data_filled=True))
        return join(
            heading(Pages.device, Device.lead),
            h("div.halves", h("div.stack", _offline_cards()), h("div.stack", self._work_card(), earlier)),
        )

    def _work_card(self) -> Markup:
        session, is_kept = self.session, self.session.host.is_site
        names = first_few([name for files in session.files.values() for name, _ in files], _MOST_NAMES)
        save = button(
            "save-work",
            Device.save,
            lambda: session.save("quakemag-work.zip", session.work.to_file(), "application/zip"),
        )
        confirmation = (
            h(
                "div.row",
                h("p", Device.confirm if is_kept else Device.confirm_elsewhere),
                button("clear", Device.yes, self._clear, style="primary"),
                button("keep", Shell.cancel, lambda: self._ask(False)),
            )
            if self._confirming
            else h("div.row", save, button("clear", Device.clear, lambda: self._ask(True)))
        )
        return card(
            "work-card",
            Device.work,
            h("p", Device.kept) if is_kept else None,
            h("p.hint.source-name", Device.files(files=names) if names else Device.no_files),
            _records_left_out() if session.values.get("records", {}).get("not_kept") else None,
            confirmation,
            dropzone("work", Device.open, self.open, h("p.hint", Device.open_hint)),
            h("div", note(self._outcome), role="status") if self._outcome else None,
        )

    def _ask(self, confirming: bool) -> None:
        self._confirming, self._outcome = confirming, None

    def open(self, files: Sequence[ChosenFile]) -> None:
        self._outcome = None
        if files:
            self._replace(read_work(None, read_files(files[:1])[0][1]), Device.opened)

    def _clear(self) -> None:
        self.session.forget()
        self._replace(Work(), None)

    def _replace(self, work: Work, outcome: Text | None) -> None:
        self.session.replace(work, keep=self)
        self._confirming, self._outcome = False, outcome
