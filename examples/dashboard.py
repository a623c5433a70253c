"""quakemag beside Panel's own widgets: panel serve examples/dashboard.py --address localhost"""

import panel as pn

from quakemag.network import needing_attention
from quakemag_web import Workbench

bench = Workbench()

# These work both ways: the widget moves the app, and the app moves the widget.
page = pn.widgets.Select.from_param(bench.param.page)
language = pn.widgets.RadioButtonGroup.from_param(bench.param.language)
amplitude = pn.widgets.FloatInput.from_param(bench.param.amplitude)

# Code hands over data as (name, bytes) here; a path, a DataFrame or an ObsPy object would do too.
report = pn.widgets.FileInput()
report.param.watch(lambda chosen: bench.param.update(data=(report.filename, chosen.new)), "value")


def findings(deviations, language):
    if deviations is None:
        return "Load a report, here or in the app."
    found = [f"- **{each.station}** {each.message.text(language)}" for each in needing_attention(deviations)]
    return "\n".join(found) or "No station needs attention."


magnitude = pn.indicators.Number(name="Magnitude", value=bench.param.magnitude, format="{value:.2f}")
summary = pn.pane.Markdown(pn.bind(findings, bench.param.deviations, bench.param.language))
controls = pn.Column(page, language, amplitude, magnitude, report, summary, width=330)
pn.Row(controls, bench, sizing_mode="stretch_width").servable(title="quakemag dashboard")
