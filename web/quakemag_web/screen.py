"""Runs one ``App`` for the pages that show it: an action at a time, with long jobs in between."""

import json
import threading
from collections import deque
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from bokeh.model import Model

from quakemag.charts import Chart
from quakemag.messages import Language
from quakemag_web.app import App
from quakemag_web.hosts import Host, PageMessage
from quakemag_web.plots import Plots

Action = Callable[[App], None]


class _Picture(NamedTuple):
    """The app as it was last rendered. It is replaced whole, so another thread never sees half of one."""

    view: dict[str, Any]
    charts: Mapping[str, Chart]
    language: Language
    serials: Mapping["Display", int]
    """The last request of each display that it answers."""
    progress: dict[str, str] | None = None
    """The status bar, if a long job has moved on since."""


class Display:
    """One place where the app is shown. Each has figures of its own, since a Bokeh model belongs to one document."""

    def __init__(self, model: Model, host: Host, send: Callable[[str], None]) -> None:
        self.model, self.host, self.send = model, host, send
        self.plots = Plots(model)
        self.shown: _Picture | None = None

    def show(self, picture: _Picture) -> PageMessage | None:
        """Bring the figures up to date, and return the message that does so for the rest, if any has changed."""
        shown, self.shown = self.shown, picture
        if shown is None or shown.view is not picture.view:
            plots = self.plots.show(picture.charts, picture.language)
            regions = picture.view["regions"] | (picture.progress or {})
            view = picture.view | {"regions": regions, "plots": plots, "serial": picture.serials.get(self, 0)}
            return {"type": "view", "view": view}
        return {"type": "view", "view": {"regions": picture.progress}} if shown is not picture else None

    def post(self, message: PageMessage) -> None:
        self.send(json.dumps(message | {"to": self.model.id}, ensure_ascii=False))


class Screen:
    """``host`` runs the app until a display has spoken, and from then on the host of the last one that did.

    ``rendered`` is called after each rendering, on the app's thread. ``published`` is called when that has gone to the
    displays, where the document may be changed.
    """

    def __init__(
        self, host: Host, language: Language, *, rendered: Callable[[App, str], None], published: Callable[[], None]
    ) -> None:
        self.app = App(
            language=language,
            save=lambda *file: self.host.save(*file),
            store=lambda part, *pieces: self.host.store(part, *pieces),
        )
        self.app.session.host = host
        self.displays: dict[str, Display] = {}
        """By the id of the component's model."""
        self.is_first_answer = False
        """Set by the static site, which already shows the worked example's plot and need not wait for Bokeh's."""
        self._rendered, self._published = rendered, published
        self._lock = threading.RLock()
        self._actions: deque[Action] = deque()
        self._serials: dict[Display, int] = {}
        self._picture: _Picture | None = None
        self._driver: Host | None = None
        """The host that is running the long job."""

    @property
    def host(self) -> Host:
        return self.app.session.host

    def attach(self, display: Display) -> None:
        self.displays[display.model.id] = display
        if picture := self._picture:
            display.plots.show(picture.charts, picture.language)

    def detach(self, model: Model) -> None:
        if display := self.displays.pop(model.id, None):
            self._serials.pop(display, None)
            if self._driver is display.host:
                self._driver = None

    def receive(self, message: PageMessage) -> None:
        """Take a message from a page."""
        display = self.displays.get(message["from"])
        if display is None:
            return
        host = self.app.session.host = display.host
        if message["type"] == "request":
            if message.get("isFirst") and display.shown:  # A page that was just drawn has missed what was sent before.
                display.plots, display.shown = Plots(display.model), None
            self.submit(partial(self._handle, display, message["request"]))
        elif action := host.receive(message):
            self.submit(action)
        else:
            self._post_outbox(display, len(host.outbox))

    def submit(self, action: Action = lambda _: None) -> None:
        """Have the host run the action after those before it, and show the outcome."""
        self._actions.append(action)
        self.host.run(self._work, self._publish)

    def act_now(self, action: Action) -> None:
        """Run the action before returning, and its long jobs too unless that would hold up other visitors."""
        with self._lock:
            self._actions.append(action)
            self._work()
            while self.app.session.task and not self.host.is_shared:
                self._advance()
        self._publish()

    def answer_move(self, request: PageMessage) -> PageMessage | None:
        """The static site's short cut for sliders: returns the next view, and leaves storing the work for later."""
        (display,) = self.displays.values()
        self._handle(display, request, self.app)
        picture = self._render(keeps=False)
        self._drive()
        return display.show(picture)

    def _handle(self, display: Display, request: PageMessage, app: App) -> None:
        self._serials[display] = request["serial"]
        for name, value, *_ in request["events"]:
            app.handle(name, value)

    def _work(self) -> None:
        with self._lock:
            while self._actions:
                self._actions.popleft()(self.app)
            self._render()

    def _render(self, *, keeps: bool = True) -> _Picture:
        view, charts = self.app.render(keeps=keeps)
        if self.is_first_answer and view["address"] == "calculator?v=1":
            charts = {}
        self._rendered(self.app, view["page"])
        if self.host.is_shared:  # Building figures would otherwise hold up the event loop that all visitors use.
            for display in list(self.displays.values()):
                display.plots.prepare(charts, self.app.session.language)
        self._picture = _Picture(view, charts, self.app.session.language, dict(self._serials))
        return self._picture

    def _advance(self) -> None:
        with self._lock:
            self.app.advance_task()
            if self.app.session.task and self._picture:
                self._picture = self._picture._replace(progress=self.app.progress())
            else:
                self._render()

    def _publish(self) -> None:
        for display in list(self.displays.values()):
            display.host.in_document(partial(self._update, display))
        self._drive()
        self._published()

    def _update(self, display: Display) -> None:
        waiting = len(display.host.outbox)
        if self._picture and (message := display.show(self._picture)):
            display.post(message)
        self._post_outbox(display, waiting)

    def _post_outbox(self, display: Display, count: int) -> None:
        for _ in range(count):
            display.post(display.host.outbox.pop(0))

    def _drive(self) -> None:
        def advanced() -> None:
            self._driver = None
            self._publish()

        if self.app.session.task and self._driver is None:
            self._driver = self.host
            self.host.run(self._advance, advanced, is_long=True)
