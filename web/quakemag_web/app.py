"""The app without its browser: routes to a page, passes it the user's actions, and renders the result."""

import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from quakemag.charts import Chart
from quakemag.messages import InputError, Language, Text
from quakemag_web import shell
from quakemag_web.markup import Rendering, last_drawn, rendering
from quakemag_web.pages import ROUTES, Page
from quakemag_web.state.persistence import EVERYTHING, Autosave, Store
from quakemag_web.state.saved import read_work
from quakemag_web.state.session import ChosenFile, Save, Session
from quakemag_web.translations.device import Saving
from quakemag_web.translations.shell import Shell

ROUTE = "#"
"""The name under which the page reports its address."""
DROP = "#drop"
"""The name under which it hands over files that were dropped on no picker."""
BASEMAP = "#basemap"
"""The name under which it hands over the base map, for maps that are saved or printed."""

_TASK_SLICE_S = 0.1
_HTML_LANGUAGES = {"en": "en", "zh": "zh-Hans"}


class App:
    def __init__(
        self, *, language: Language = "en", save: Save = lambda *_: None, store: Store = lambda *_: None
    ) -> None:
        self.session = Session(language, save, forget=lambda: store(EVERYTHING, b""))
        self._route = next(iter(ROUTES.values()))
        self._shown = Rendering(language)
        self._store = store
        self._autosave = Autosave(store, self.session.work)
        self._notice: Text | None = None
        self._remark: Text | None = None
        self._language_in_address: Language | None = None

    @property
    def page(self) -> Page:
        """The current page, made on its first visit."""
        return self.session.shared(self._route.make)

    @property
    def controls(self) -> list[str]:
        """The names of those that were last rendered."""
        return list(self._shown.handlers)

    @property
    def notice(self) -> Text | None:
        """What went wrong in the last action, if anything did."""
        return self._notice

    def restore(self, inputs: bytes | None, files: bytes | None) -> None:
        """Take up the work that the device has kept. The page has already chosen the language."""
        if inputs is None:
            return
        language = self.session.language
        try:
            self.session.replace(read_work(inputs, files))
        except InputError as error:
            self._notice = Saving.not_restored(reason=error.message)
        self.session.language = language
        self._autosave = Autosave(self._store, self.session.work)

    def handle(self, name: str, value: str) -> None:
        """Act on one control's new value. A control that has left the page meanwhile is ignored."""
        handler: Callable[[str], None] | None = self._open if name == ROUTE else self._shown.handlers.get(name)
        if handler:
            self._notice = self._notice if name == ROUTE and not self._shown.handlers else None
            self._remark = self.session.history.announced = None
            with self._guard():
                handler(value)
                if address := self._shown.followed:
                    self._shown.followed = None
                    self._open(address)

    def receive_files(self, name: str, files: Sequence[ChosenFile]) -> None:
        if name == BASEMAP:
            from quakemag.charts import basemap

            with suppress(OSError):
                basemap.use(files[0].read())
        elif handler := self._route_drop if name == DROP else self._shown.file_handlers.get(name):
            self.attempt(partial(handler, files))

    def attempt(self, action: Callable[[], None]) -> None:
        """Do something that no control asked for. What goes wrong becomes the notice."""
        self._notice = self._remark = self.session.history.announced = None
        with self._guard():
            action()

    def _route_drop(self, files: Sequence[ChosenFile]) -> None:
        from quakemag_web.drops import Drop

        tell, complain = partial(setattr, self, "_remark"), partial(setattr, self, "_notice")
        Drop(self.session, self._route.id, self._shown, tell, complain).take(files)

    def advance_task(self) -> None:
        """Work on the long job for a moment."""
        task, deadline = self.session.task, time.monotonic() + _TASK_SLICE_S
        if task is None:
            return
        with self._guard():
            for share in task.steps:
                task.share = share
                if time.monotonic() > deadline:
                    return
        self.session.tasks = {key: other for key, other in self.session.tasks.items() if other is not task}

    def keep(self) -> None:
        """Pass the work to the device's storage, if it has changed."""
        with self._guard():
            self._autosave.keep(self.session.work)

    def render(self, *, keeps: bool = True) -> tuple[dict[str, Any], dict[str, Chart]]:
        """The view that ``static/screen.js`` shows, and the charts that it has places for."""
        self._route, self.session.next_page = ROUTES[self.session.next_page or self._route.id], None
        language, regions, address = self.session.language, {"page": ""}, self._route.id
        with rendering(language, self.session.shared(last_drawn)) as self._shown:
            with self._guard():
                regions["page"] = str(shell.page(self._route, self.page.render()))
                address += f"?{query}" if (query := self.page.query()) else ""
            if keeps:
                self.keep()
            regions |= self._frame_regions() | self._status_region()
        view = {
            "page": self._route.id,
            "address": address,
            "title": f"{self._route.title.text(language)} · quakemag",
            "language": _HTML_LANGUAGES[language],
            "chosenLanguage": self._language_in_address,
            "regions": regions,
        }
        return view, self._shown.charts

    def progress(self) -> dict[str, str]:
        """Only the region that shows how far the long job is."""
        with rendering(self.session.language) as status:
            regions = self._status_region()
        self._shown.handlers |= status.handlers
        return regions

    def _frame_regions(self) -> dict[str, str]:
        masthead = shell.masthead(self._route, self._choose_language)
        return {"masthead": str(masthead), "footer": str(shell.footer(self.session))}

    def _status_region(self) -> dict[str, str]:
        return {"status": str(shell.status(self.session, self._notice, self._remark))}

    def _choose_language(self, language: Language) -> None:
        self.session.language = self.session.chosen_language = self._language_in_address = language

    def _open(self, address: str) -> None:
        page, _, query = address.removeprefix("#").partition("?")
        self._route = ROUTES.get(page, next(iter(ROUTES.values())))
        if page and page not in ROUTES:
            self._notice = Shell.no_such_page(page=page[:40])
        elif query:
            self.page.open_query(query)

    @contextmanager
    def _guard(self) -> Iterator[None]:
        """Whatever goes wrong, the app says so and keeps answering."""
        try:
            yield
        except InputError as error:
            self._notice = error.message
        except MemoryError:
            self._notice = Shell.out_of_memory
        except Exception as error:
            traceback.print_exc()
            self._notice = Shell.fault(detail=f"{type(error).__name__}: {error}")
