"""Runs a page with no browser, for the charts that it shows."""

from collections.abc import Mapping, Sequence
from typing import Any

from quakemag.charts import Chart
from quakemag.files.listing import listed
from quakemag.messages import InputError, Message, Phrase
from quakemag_web.app import DROP, ROUTE, App
from quakemag_web.state.session import ChosenFile


class Headless:
    notice = Phrase("{text}", "{text}")
    no_control = Phrase("The page has no control “{name}”. It has: {names}.", "页面没有“{name}”控件。现有：{names}。")


def page_charts(
    app: App, address: str, files: Sequence[tuple[str, bytes]], controls: Mapping[str, object]
) -> dict[str, Chart]:
    """Drops the files, opens the address, and sets the controls in turn."""
    address = f"#{address.rpartition('#')[2]}"
    app.handle(ROUTE, address)
    if files:
        _settle(app)
        app.receive_files(DROP, [ChosenFile.of_bytes(*file) for file in files])
        _settle(app)
        app.handle(ROUTE, address)
    charts = _settle(app)
    for name, value in controls.items():
        if name not in app.controls:
            raise InputError(Headless.no_control(name=name, names=app.controls))
        app.handle(name, str(value))
        charts = _settle(app)
    return charts


def chosen_files(data: Any) -> list[ChosenFile]:
    """Paths, folders, (name, bytes) pairs, DataFrames and ObsPy objects, as if the user had chosen them as files."""
    files = []
    for name, content, _ in listed(data):
        if isinstance(content, Message):
            raise InputError(content)
        files.append(ChosenFile.of_bytes(name, content.whole()))
    return files


def _settle(app: App) -> dict[str, Chart]:
    """The charts once every long job is done. What the app would show as an error is raised."""
    while True:
        _, charts = app.render(keeps=False)
        if app.notice:
            raise InputError(Headless.notice(text=app.notice))
        if not app.session.task:
            return charts
        while app.session.task:
            app.advance_task()
