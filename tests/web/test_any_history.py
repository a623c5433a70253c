"""After any sequence of actions, each page shows what a fresh session shows when it is given the same final inputs.

The fresh session starts from the work that the device has kept, less the copy of any readings that follow a page, and
goes straight to the page. Which inputs new data must clear is tested in ``test_filters.py``. All data is simulated.
"""

from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test
from lxml import html

from quakemag.network.examples import simulated_csv
from quakemag.waveforms.spectra.examples import SimulatedNetwork
from quakemag_web.pages import ROUTES
from quakemag_web.pages.stations import workspace
from quakemag_web.state import derived, upload
from quakemag_web.state.saved import read_work
from tests.attenuation.simulate import simulate, wide_csv
from tests.web.driver import Screen
from tests.web.test_drops import CORRECTIONS, REGIONS, STATIONS
from tests.web.test_earlier_work import SAVED

REPORTS = [(f"report-{number}.csv", simulated_csv(events=6, seed=number)) for number in (1, 2)]
SPECTRA = [wide_csv(simulate(events=events, stations=5, frequencies=4)[0]) for events in (6, 7)]
WAVEFORMS = list(read_work(None, (SAVED / "measured.zip").read_bytes()).files["records"])
OTHER_WAVEFORMS = list(SimulatedNetwork(event_count=1, station_count=3).files())
ORIGIN = {"origin_latitude": 25.6, "origin_longitude": 100.2, "origin_depth": 11}
REPORT_PAGES = ["stations", "station", "event", "check", "corrections", "yunnan"]
FORMULA_PAGES = ["calculator", "compare", "nomogram", "conversions", "attenuation"]
PAGES = [page for page in ROUTES if page != "device"]  # That one tells what its last action did.

# What the last action said, and the notebook's own Undo, are not results and do not outlast a reload.
PASSING = "//*[@id='report-error' or @id='records-arrival' or @id='last-step' or @id='undo' or @id='redo']"


def drop(*files):
    return None, lambda screen: screen.drop(*files)


def fill(page, **values):
    """Set controls or press buttons in turn, as far as the page has them. Gives whether it had them all."""

    def act(screen):
        for name, value in values.items():
            if name not in screen.app.controls:
                return False
            screen.fill(**{name: value})
        return True

    return page, act


def press(page, name, value=""):
    return fill(page, **{name: value})


ACTIONS = {
    "reports": {
        "drop a report": drop(REPORTS[0]),
        "drop another report": drop(REPORTS[1]),
        "drop both reports": drop(*REPORTS),
        "drop a mixed folder": drop(REPORTS[1], ("list.csv", STATIONS), ("regions.json", REGIONS)),
        "drop corrections": drop(("corrections.json", CORRECTIONS)),
        "drop a damaged report": ("stations", lambda screen: screen.upload(("x.csv", b"%PDF-1.4"), picker="report")),
        "open saved work": drop(("work.zip", (SAVED / "notebook.zip").read_bytes())),
        "filter by distance": fill("stations", distance_km_high=250),
        "filter by station": fill("stations", stations="B* M* T* SIM*"),
        "take the median": fill("stations", average="median"),
        "mistype a count": (
            "stations",
            lambda screen: fill(None, min_stations=7)[1](screen) and screen.fill(min_stations="7x"),
        ),
        "compute by a scale": fill("stations", scale="ml-china-r1"),
        "change the unit": fill("stations", **{"report-amplitude_unit": "um"}),
        "take the study's settings": press("stations", "preset"),
        "reset the settings": press("stations", "reset"),
        "untick a reading": press("event", "use-1"),
        "exclude a station": press("station", "leave-station-out", "1"),
        "change the reference level": fill("corrections", level="zero-sum"),
    },
    "notebook": {
        "hand the notebook over": press("sheet", "to-deviations"),
        "type a reading": fill("sheet", row_station="D", row_amplitude=3, row_distance=90, **{"add-reading": ""}),
        "half type a reading": fill("sheet", row_station="E", row_amplitude=2),
        "paste lines": fill("sheet", readings="A 2 100\nB 30 100\nC 5 50"),
        "name the event": fill("sheet", name="night"),
        "give a depth": fill("sheet", depth=30),
        "change the notebook's scale": fill("sheet", scale_ML="ml-iaspei"),
        "start an event": press("sheet", "new-event"),
        "delete the event": press("sheet", "delete-event"),
        "undo in the notebook": press("sheet", "undo"),
        "untick a reading": press("event", "use-1"),
    },
    "waveforms": {
        "hand the measurements over": press("waveforms", "to-deviations"),
        "drop waveforms": drop(*WAVEFORMS),
        "drop other waveforms": drop(*OTHER_WAVEFORMS),
        "move a window": fill("waveforms", window_start=15),
        "untick a channel": press("waveforms", "use-1"),
        "revise the origin": fill("waveforms", origin_time="2024-03-01 06:30:00.1", **ORIGIN, **{"use-origin": ""}),
        "change the measured scale": fill("waveforms", scale="ml-richter"),
        "remove the responses": press("waveforms", "records-remove", WAVEFORMS[1][0]),
        "start again": press("waveforms", "records-clear"),
        "untick a reading": press("event", "use-1"),
    },
    "inversion": {
        "drop spectra": drop(SPECTRA[0]),
        "drop other spectra": drop(SPECTRA[1]),
        "drop waveforms": drop(*WAVEFORMS),
        "change the speed": fill("inversion", vs=4),
        "mistype the speed": fill("inversion", vs="4x"),
        "narrow the band": fill("inversion", band_low=2),
        "exclude a spectrum": press("inversion", "leave-out"),
    },
    "formulas": {
        "type an amplitude": fill("calculator", amplitude=77),
        "mistype an amplitude": fill("calculator", amplitude="7x"),
        "change the calculator's scale": fill("calculator", scale="ml-iaspei"),
        "compare at another period": fill("compare", period=12),
        "move the nomogram's distance": fill("nomogram", distance=33),
        "convert another magnitude": fill("conversions", magnitude=4.4),
        "change Q": fill("attenuation", q0=333),
        **{f"show the example of {page}": press(page, "example") for page in FORMULA_PAGES},
    },
}
REPLACING = {
    "reports": ["drop another report", "drop both reports", "open saved work", "take the study's settings"],
    "notebook": ["drop another report", "open saved work"],
    "waveforms": ["start again", "drop other waveforms", "remove the responses", "drop another report"],
    "inversion": ["drop other spectra", "open saved work"],
    "formulas": [*(f"show the example of {page}" for page in FORMULA_PAGES), "open saved work"],
}
FOLLOWERS = {
    "reports": REPORT_PAGES,
    "notebook": ["sheet", "stations", "event"],
    "waveforms": ["waveforms", "stations", "event"],
    "inversion": ["inversion"],
    "formulas": FORMULA_PAGES,
}


def started(subject):
    """A session with data for the subject, whose pages have all been seen and so hold results that can go stale."""
    screen = Screen("sheet").drop(REPORTS[0]).fill(min_samples=2)
    if subject == "notebook":
        screen.open("sheet").fill(readings="A 1 100\nB 10 100\nC 4 60").click("to-deviations")
    elif subject == "waveforms":
        screen.drop(*WAVEFORMS).click("to-deviations")
    elif subject == "inversion":
        screen.drop(SPECTRA[0])
    for page in FOLLOWERS[subject]:
        screen.open(page)
    return screen


def do(screen, action):
    page, act = action
    return act(screen.open(page) if page else screen)


def as_number(text):
    """A field keeps 15 as it was typed, and shows 15.0 after a reload."""
    try:
        return float(text)
    except (TypeError, ValueError):
        return text


def shown(screen):
    """The page's words, the state of its controls, and the numbers in its charts."""
    page = html.fromstring(screen.view["regions"]["page"])
    for element in page.xpath(PASSING):
        element.drop_tree()
    controls = [(each.name, as_number(each.value)) for each in page.xpath("//input[@name] | //select[@name]")]
    charts = {
        name: [np.asarray(values).astype(str).tolist() for series in chart.series for values in (series.x, series.y)]
        for name, chart in screen.charts.items()
    }
    return [text for text in page.itertext() if text.strip()], controls, charts


def fresh(screen, address):
    """Another session with the same inputs. It has to compute any readings that follow a page for itself."""
    work = read_work(screen.stored["inputs"], screen.stored.get("files") or None)
    if work.values.get("report-source", {}).get("page"):
        work = replace(work, files={name: files for name, files in work.files.items() if name != "report"})
    return Screen(address, stored={"inputs": work.inputs_part(), "files": b"".join(work.files_part())})


def given(screen):
    """Each file and each typed or chosen value, with its place."""
    session = screen.app.session
    values = {(group, *value) for group, names in session.values.items() for value in names.items()}
    return values | {(upload, *file) for upload, files in session.files.items() for file in files}


def machine_for(subject):
    """Histories of a subject's actions, with one of any other subject now and then."""
    actions = ACTIONS[subject]
    others = {name: action for group in ACTIONS.values() for name, action in group.items()}
    pages = st.sampled_from(FOLLOWERS[subject])

    class History(RuleBasedStateMachine):
        @initialize()
        def start(self):
            self.screen = started(subject)

        def compare(self, page):
            """First the page that is shown, and then another."""
            for address in dict.fromkeys([self.screen.view["page"], page]):
                if address in PAGES:
                    expected = shown(fresh(self.screen, address))
                    assert shown(self.screen.open(address)) == expected, f"{address} is stale"

        @rule(names=st.lists(st.sampled_from(list(actions)), min_size=3, max_size=4, unique=True), page=pages)
        def act(self, names, page):
            self.screen.open(page)
            for name in names:
                do(self.screen, actions[name])
            self.compare(page)

        @rule(
            name=st.sampled_from(list(actions)),
            page=pages,
            step=st.sampled_from(["undo-step-0", "undo-step-1", "redo-step-0"]),
        )
        def act_and_undo_any(self, name, page, step):
            do(self.screen, actions[name])
            self.screen.open(page)
            do(self.screen, press(None, step if step in self.screen.app.controls else "undo-step-0"))
            self.compare(page)

        @rule(name=st.sampled_from(REPLACING[subject]), page=pages)
        def replace_and_undo(self, name, page):
            """An Undo straight after puts back the very page. Only an action that lost nothing may offer none."""
            before, inputs = shown(self.screen.open(page)), given(self.screen)
            do(self.screen, others[name])
            if self.screen.has("undo-last"):
                assert shown(self.screen.click("undo-last").open(page)) == before, f"{page} is stale"
            else:
                assert not {each[:2] for each in inputs - given(self.screen)}, f"{name} cannot be undone"
            self.compare(page)

        @rule(name=st.sampled_from(list(others)), page=st.sampled_from(PAGES))
        def act_elsewhere(self, name, page):
            do(self.screen, others[name])
            self.compare(page)

        @rule(name=st.sampled_from(list(actions)), page=pages)
        def reload_and_act(self, name, page):
            self.screen = self.screen.reloaded()
            do(self.screen, actions[name])
            self.compare(page)

    return History


def run(subject, *, histories=5, steps=7, random_seed=22):
    """A failure is not shrunk: that takes minutes, and the history that is printed is short already."""
    limits = settings(
        max_examples=histories,
        stateful_step_count=steps,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
    )
    run_state_machine_as_test(seed(random_seed)(machine_for(subject)), settings=limits)


@pytest.mark.parametrize("subject", ACTIONS)
def test_no_history_leaves_a_page_stale(subject):
    run(subject)


@pytest.mark.parametrize("subject", ACTIONS)
def test_every_action_can_be_done_and_is_followed(subject):
    """So that a renamed control cannot turn an action into nothing unseen."""
    stored = started(subject).stored
    for name, action in ACTIONS[subject].items():
        screen = Screen(FOLLOWERS[subject][0], stored=dict(stored))
        assert do(screen, action), name
        assert shown(screen) == shown(screen.reloaded()) or screen.view["page"] == "device", name


def forget_the_settings(monkeypatch):
    def derive(session, compute, *inputs, **named):
        known = inputs[:1] if compute is workspace._deviations else (*inputs, *named.values())
        return derived.derive_as(session, compute, known, lambda: compute(*inputs, **named))

    monkeypatch.setattr(workspace, "derive", derive)


def forget_the_undo(monkeypatch):
    monkeypatch.setattr(upload.Upload, "_follow_undo", lambda _: None)


def forget_the_source(monkeypatch):
    readings = workspace.ReadingSource.readings
    monkeypatch.setattr(
        workspace.ReadingSource,
        "readings",
        lambda source: derived.derive_as(source._session, readings, (source.page,), lambda: readings(source)),
    )


@pytest.mark.parametrize(
    ("subject", "damage"),
    [("reports", forget_the_settings), ("reports", forget_the_undo), ("notebook", forget_the_source)],
)
def test_a_broken_dependency_is_found(subject, damage, monkeypatch):
    """The search stops at the first stale page. It is given room, since another hypothesis draws other histories."""
    damage(monkeypatch)
    with pytest.raises(AssertionError, match="is stale"):
        run(subject, histories=40)


def test_a_loss_that_cannot_be_undone_is_found(monkeypatch):
    monkeypatch.setattr(upload.Upload, "replacing", lambda _: nullcontext())
    history = machine_for("reports")()
    history.start()
    with pytest.raises(AssertionError, match="cannot be undone"):
        history.replace_and_undo(name="drop another report", page="stations")


def test_every_page_with_inputs_has_histories():
    assert set(PAGES) - {page for pages in FOLLOWERS.values() for page in pages} == {"learn"}
