"""From clicks to code and back, in a real JupyterLab."""

import json
import secrets

from playwright.sync_api import expect

from quakemag.network.examples import simulated_csv
from tests.browser.driver import START_MS, ServedVisit
from tests.browser.servers import listening

CELLS = [
    "import panel as pn\nfrom quakemag_web import Workbench\n\npn.extension(inline=True)",
    "bench = Workbench()\nbench",
    "print('amplitude', bench.amplitude, 'on', bench.page, 'from', len(bench.readings.events), 'events')",
    "import pandas\n\nbench.data = pandas.DataFrame({'event': [1, 1], 'station': ['A', 'B'], 'ML': [3.0, 3.4]})\n"
    "print('corrections', bench.deviations.stations.correction.round(1))",
    "bench",
]
# Otherwise JupyterLab would look for news, updates and extensions.
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


def write_notebook(path):
    blank = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    cells = [blank | {"id": f"cell-{number}", "source": source} for number, source in enumerate(CELLS)]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path.write_text(
        json.dumps({"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5})
    )


def test_the_workbench_in_a_notebook(browser, tmp_path):
    write_notebook(tmp_path / "day.ipynb")
    token = secrets.token_hex()
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")

    def arguments(port):
        place = ["--ip=127.0.0.1", f"--port={port}", f"--ServerApp.root_dir={tmp_path}"]
        return ["-m", "jupyterlab", "--no-browser", "--allow-root", "--expose-app-in-browser", *place, *OFFLINE]

    def run(cell):
        page.evaluate(
            """async (cell) => {
                const notebook = jupyterapp.shell.currentWidget;
                await notebook.sessionContext.ready;
                notebook.content.activeCellIndex = cell;
                await jupyterapp.commands.execute("notebook:run-cell");
            }""",
            cell,
        )

    with (
        listening(arguments, JUPYTER_TOKEN=token, **{name: str(tmp_path / f".{name}") for name in folders}) as url,
        browser.new_context(viewport={"width": 1400, "height": 2400}) as context,
    ):
        context.route(lambda address: not address.startswith(url), lambda route: route.abort())
        visit = ServedVisit(context, url)
        page = visit.page
        page.goto(f"{url}lab/tree/day.ipynb?token={token}")
        page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext", timeout=START_MS)
        run(0)
        run(1)
        expect(page.locator("#plot-calculator canvas").first).to_be_visible(timeout=START_MS)
        expect(page.locator("#footer")).to_contain_text("notebook's Python kernel")

        # Outside a field, these keys would turn the cell into a heading and restart the kernel.
        page.locator("[name=amplitude]").first.select_text()
        page.keyboard.type("100")
        expect(page.locator("#magnitude")).to_have_text("7.02")
        visit.click("#masthead a[href='#stations']")
        visit.upload(("simulated.csv", simulated_csv(events=60)), picker="#report")
        expect(page.locator("#plot-map canvas").first).to_be_visible()
        assert b"YN.MAS" in visit.download("#download-deviations")[1]
        run(2)
        expect(page.get_by_text("amplitude 100.0 on stations from 60 events")).to_be_visible()

        run(3)
        expect(page.get_by_text("corrections [ 0.2 -0.2]")).to_be_visible()
        expect(page.locator("#summary h2")).to_have_text("DataFrame")
        run(4)
        expect(page.locator("#summary h2")).to_have_text(["DataFrame"] * 2)
        assert [text for text in visit.complaints if text.startswith("request to")] == []
