import pytest
from playwright.sync_api import sync_playwright

from quakemag_web.site import build_site
from tests.browser import remote
from tests.browser.driver import CHROMIUM_FLAGS, Visit, serving
from tests.browser.install import ADVICE, find_chromium, find_firefox, find_webkit, is_ci

SUB_PATH = "some/sub path/"
OTHER_ENGINES = {"firefox": (find_firefox, remote.firefox), "webkit": (find_webkit, remote.webkit)}


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The built site's folder, two levels below the root of what is served."""
    folder = tmp_path_factory.mktemp("host") / SUB_PATH
    build_site(folder)
    return folder


@pytest.fixture(scope="session")
def site_url(site):
    with serving(site.parents[1]) as root:
        yield root + SUB_PATH.replace(" ", "%20")


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        program = find_chromium(playwright) or pytest.fail(ADVICE)
        yield playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)


@pytest.fixture
def new_visit(browser, site_url):
    """A tab in a new profile, with nothing loaded yet."""
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        yield Visit(context, site_url)


@pytest.fixture
def other_engine(tmp_path_factory):
    """Starts Firefox or WebKit, by name, for a visit to an address."""

    def start(name, url):
        find, launch = OTHER_ENGINES[name]
        program = find() or (pytest.fail if is_ci() else pytest.skip)(f"{name} is missing: see docs/browsers.md")
        return launch(program, tmp_path_factory.mktemp(name), url)

    return start


@pytest.fixture(params=["chromium", *OTHER_ENGINES])
def engine_visit(request, site_url, other_engine):
    """A tab in a new profile of each engine in turn, with nothing loaded yet."""
    if request.param == "chromium":
        visit = request.getfixturevalue("new_visit")
        yield visit
        assert visit.complaints == []
        return
    with other_engine(request.param, site_url) as visit:
        yield visit


@pytest.fixture(scope="module")
def running(browser, site_url):
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        yield Visit(context, site_url).start()


@pytest.fixture
def visit(running):
    """The running app, shared within a module. A console error or a request to elsewhere fails the test."""
    yield running
    complaints, running.complaints[:] = running.complaints[:], []
    assert complaints == []
