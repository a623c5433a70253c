"""The whole app as one Panel component."""

import json
import sys
import traceback
from functools import partial
from typing import Any, ClassVar

import param
from bokeh.document import Document
from bokeh.model import Model
from panel.custom import JSComponent
from panel.io.state import state
from param.parameterized import _syncing

from quakemag.messages import LANGUAGES, Language
from quakemag.questions import Question
from quakemag_web.app import DROP, ROUTE, App
from quakemag_web.hosts import Host
from quakemag_web.pages import ROUTES
from quakemag_web.pages.calculator.choices import DEFAULTS, scale_menu
from quakemag_web.screen import Display, Screen

if sys.platform == "emscripten":
    # The static site's page holds the scripts and styles already, since it shows the first view before Python runs.
    _MODULE = "export const render = globalThis.quakemagRender"
else:
    from quakemag_web.scripts import component_module

    _MODULE = component_module()

_INPUTS = ("page", "language", "scale", "amplitude", "period", "distance")
_RESULTS = ("magnitude", "readings", "deviations", "measurements", "inversion", "error")


class Workbench(JSComponent):
    """The whole of quakemag as a Panel component, for a server, a notebook or a layout of your own.

    Parameters
    ----------
    page : str
        The page on show, as in the site's addresses: "calculator", "stations", "waveforms" and so on.
    language : {"en", "zh"}
    scale : str
        The id of the calculator's scale. As on the page, another scale may bring other values and units.
    amplitude, period, distance : float
        The calculator's fields, in the units that it shows beside them: at first µm, s and degrees.
    data : path, (name, bytes), DataFrame, ObsPy Stream, Inventory or Catalog, or a list of these
        Setting it is like dropping files on the page: their content decides which page reads and shows them.
        Outside a server they have been read when the assignment returns, or ``InputError`` is raised. On a server they
        are read behind the progress bar, so watch the results.
    fills_window : bool
        Whether this is the page's only content, and so follows and sets its address and title. Default False.
    upload_limit_mb : float
        The most that a visitor may send at a time, in megabytes. Default 100.

    Attributes
    ----------
    magnitude : float or None
        The calculator's result by a scale that takes an amplitude, before any station correction.
    readings : Readings or None
        Those of the report on the stations pages, with the user's choices applied.
    deviations : Deviations or None
    measurements : Measurements or None
        Those of the waveforms page, with the user's edits.
    inversion : Inversion or None
    error : InputError or None
        The app's latest complaint, while it stands. If files could not be read, the results are of those before.

    The first six parameters follow what the user does, and the page follows them. The attributes are parameters too,
    which can be watched but not set. A result is ``None`` while it is being computed or its settings are refused.

    Examples
    --------
    >>> from quakemag_web import Workbench
    >>> bench = Workbench(scale="ms-prague", amplitude=20, period=20, distance=100)
    >>> round(bench.magnitude, 2)
    6.62
    >>> bench.data = ("day.csv", b"event,station,ML\\n1,BAS,3.0\\n1,MAS,3.4\\n")
    >>> bench.page, len(bench.readings)
    ('stations', 2)
    """

    page: "param.Selector[str]" = param.Selector(objects=list(ROUTES), allow_refs=True)
    language: "param.Selector[Language]" = param.Selector(objects=list(LANGUAGES), allow_refs=True)
    scale: "param.Selector[str]" = param.Selector(
        default=DEFAULTS["scale"], objects=[id for group in scale_menu().values() for id in group], allow_refs=True
    )
    amplitude = param.Number(default=float(DEFAULTS["amplitude"]), allow_refs=True)
    period = param.Number(default=float(DEFAULTS["period"]), allow_refs=True)
    distance = param.Number(default=float(DEFAULTS["distance"]), allow_refs=True)
    data = param.Parameter(default=None, allow_refs=True)
    fills_window = param.Boolean(default=False, constant=True)
    upload_limit_mb = param.Number(default=100, bounds=(0, None), inclusive_bounds=(False, True), constant=True)

    magnitude = param.Number(default=None, constant=True)
    readings = param.Parameter(default=None, constant=True)
    deviations = param.Parameter(default=None, constant=True)
    measurements = param.Parameter(default=None, constant=True)
    inversion = param.Parameter(default=None, constant=True)
    error = param.Parameter(default=None, constant=True)

    _esm = _MODULE
    # These stay out of the document, so that no browser can set them: ``data`` could name a path on the server.
    _rename: ClassVar[dict[str, str | None]] = dict.fromkeys((*_INPUTS, *_RESULTS, "data", "upload_limit_mb"))

    def __init__(self, *, host: Host | None = None, **params: Any) -> None:
        if not params.keys() & {"width", "sizing_mode"}:
            params["sizing_mode"] = "stretch_width"
        super().__init__(**{"margin": 0} | params)  # type: ignore[no-untyped-call]
        self._given_host = host
        self._latest: dict[str, Any] = {}
        """The parameters' values as the app last had them."""
        self.screen = Screen(self._host_for(state.curdoc), self.language, rendered=self._read, published=self._mirror)
        if not self.screen.host.is_site:
            self._apply({name: getattr(self, name) for name in (*_INPUTS, "data") if name in params})
            self.param.watch(self._changed, [*_INPUTS, "data"])

    def _host_for(self, document: Document | None) -> Host:
        if self._given_host:
            return self._given_host
        from quakemag_web.hosts.remote import host_for

        return host_for(document, self.upload_limit_mb)

    def _get_model(self, doc: Document, *args: Any, **kwargs: Any) -> Model:
        model = super()._get_model(doc, *args, **kwargs)
        self.screen.attach(Display(model, self._host_for(doc), self._send_msg))
        return model

    def _cleanup(self, root: Model | None = None) -> None:
        if root and root.ref["id"] in self._models:
            self.screen.detach(self._models[root.ref["id"]][0])
        super()._cleanup(root)

    def _handle_msg(self, data: str) -> None:
        self.screen.receive(json.loads(data))

    def _changed(self, *events: param.parameterized.Event) -> None:
        """Apply what code has set. What only repeats the app's own value has come from ``_mirror``."""
        values = {event.name: event.new for event in events}
        if any(name == "data" or value != self._latest.get(name) for name, value in values.items()):
            self._apply(values)

    def _apply(self, values: dict[str, Any]) -> None:
        if (data := values.get("data")) is not None:
            self._load(data)
        self.screen.act_now(partial(_set_inputs, values))

    def _load(self, data: object) -> None:
        from quakemag_web.headless import chosen_files

        files, before = chosen_files(data), self.error
        self.screen.act_now(lambda app: app.receive_files(DROP, files))
        # A question stays on the page, where it can be answered.
        if self.error is not before and self.error and not isinstance(self.error, Question):
            raise self.error

    def _read(self, app: App, page: str) -> None:
        """Note the app's values. The static site has no code that could ask, and must not compute ahead of a page."""
        if app.session.host.is_site:
            return
        from quakemag_web.results import Complaints, read_session

        values = dict.fromkeys(_RESULTS) | {"page": page, "language": app.session.language}
        try:
            values |= read_session(app.session) | {"error": app.session.shared(Complaints).latest(app.notice)}
        except Exception:  # As with a fault in a page, the app must go on answering.
            traceback.print_exc()
        self._latest = values

    def _mirror(self) -> None:
        changed = {name: value for name, value in self._latest.items() if _differs(value, getattr(self, name))}
        if changed:
            with param.parameterized.batch_call_watchers(self), param.edit_constant(self), _syncing(self, changed):
                self.param.update(changed)


def _set_inputs(values: dict[str, Any], app: App) -> None:
    from quakemag_web.results import set_calculator

    set_calculator(app.session, values)
    if "language" in values:
        app.session.language = values["language"]
    if "page" in values:
        app.handle(ROUTE, values["page"])


def _differs(one: object, other: object) -> bool:
    """Results hold arrays, and are told apart by identity."""
    return one != other if isinstance(one, str | float) else one is not other
