"""What the site asks of a host and of a connection."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from benchmarks.startup import bytes_before_ready, seconds_to_ready
from tests.browser.driver import START_MS, Visit, serving

# In the default <staticContent> of every IIS since 7. It answers 404 for an extension that is not listed there.
SERVED_BY_IIS = {".bin", ".html", ".js", ".png", ".txt"}


def test_every_file_has_an_extension_that_iis_serves(site):
    assert {path.suffix for path in site.rglob("*") if path.is_file()} == SERVED_BY_IIS


def test_the_first_download_is_under_ten_megabytes(new_visit):
    seconds_to_ready(new_visit.page, new_visit.url + "?lang=en")
    assert 5e6 < bytes_before_ready(new_visit.page) < 10e6


@pytest.mark.parametrize("held", ["snapshot", "quakemag"])
def test_a_release_during_a_visit_reloads_the_page_with_its_work(browser, site, tmp_path, held):
    """The release lands while one file is awaited: before the calculator answers, or after."""
    folder = shutil.copytree(site, tmp_path / "site", ignore=shutil.ignore_patterns("*-offline.html"))
    build = re.search(r'BUILD = "(\w+)"', (folder / "sw.js").read_text())[1]
    asset, waiting = next(folder.glob(f"assets/{held}.*")), []
    with serving(folder) as url, browser.new_context() as context:
        visit = Visit(context, url)
        context.route(f"**/{asset.name}", lambda route: waiting.append(route))
        with visit.page.expect_request(f"**/{asset.name}", timeout=START_MS):
            visit.page.goto(f"{url}?lang=en")
        if held == "quakemag":
            visit.fill(amplitude=100)
            # The address holds the reading too, and must not be what brings it back.
            expect(visit.page).to_have_url(re.compile("amplitude=100"))
            visit.evaluate("history.replaceState(null, '', '#calculator')")
            visit.evaluate("sessionStorage.removeItem('quakemag ' + location.pathname)")

        for page in (folder / "sw.js", folder / "index.html"):
            text = page.read_bytes().replace(build.encode(), b"nextbuild")
            page.write_bytes(text.replace(asset.name.encode(), b"next.bin"))
        asset.rename(asset.with_name("next.bin"))
        with visit.page.expect_navigation():
            waiting[0].continue_()
        visit.wait_for("html[data-state=ready]")
        assert "nextbuild" in visit.page.text_content("#settings")
        expect(visit.page.locator("#magnitude")).to_have_text("7.02" if held == "quakemag" else "6.02")
        visit.open("compare")
