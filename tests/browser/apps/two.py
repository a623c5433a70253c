"""Two instances in a page with loud styles of its own, and a button that counts the visits still in memory."""

import gc

import panel as pn

from quakemag_web import Workbench
from quakemag_web.state.session import Session

pn.extension(raw_css=["html { font-size: 10px; } body { letter-spacing: 5px; } h1, .card { color: red !important; }"])


def count(clicks):
    gc.collect()
    sessions.object = f"count {clicks.new}: {sum(type(each) is Session for each in gc.get_objects())}"


sessions = pn.pane.Str()
own = pn.pane.HTML('<p class="note error">Not ours</p>')
first = Workbench(css_classes=["first"], width=400)
second = Workbench(css_classes=["second"], width=1000, language="zh", amplitude=1000)
first.data = ("day.csv", b"event,station,ML\n1,A,3.0\n1,B,3.4\n")
layout = pn.Column(own, pn.widgets.Button(name="Count visits", on_click=count), sessions, pn.Row(first, second))
layout.insert(0, pn.widgets.Button(name="Rearrange", on_click=lambda _: layout.insert(0, "Rearranged")))
layout.servable()
