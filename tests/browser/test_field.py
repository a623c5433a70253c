"""With no network, from a single file, and through reloads, updates and crashes."""

import re
import shutil
from hashlib import sha256

import pytest
from playwright.sync_api import expect

from quakemag_web.pages import ROUTES
from tests.browser.driver import START_MS, Visit, serving

SMALL = ("small.csv", b"event,station,ML\n1,A,3.0\n1,B,3.4\n")


@pytest.fixture
def context(browser):
    with browser.new_context() as context:
        yield context


def reload(visit):
    visit.page.reload()
    visit.page.wait_for_selector("html[data-state=ready]", timeout=START_MS)
    visit.settle()


def wait_until_ready_offline(visit):
    expect(visit.page.locator("#offline")).to_have_text("Ready offline", timeout=START_MS)


def upload_and_download(visit):
    visit.open("stations")
    visit.upload(SMALL)
    assert b"B,all,1,0.200000" in visit.download("#download-deviations")[1]
    assert visit.download("#download-workbook")[1].startswith(b"PK")


def test_the_first_view_is_painted_before_anything_is_downloaded(new_visit):
    page = new_visit.page
    page.route("**/assets/*", lambda route: None)
    page.goto(new_visit.url + "?lang=zh")
    expect(page.locator("#page[inert] #magnitude")).to_have_text("6.02")
    expect(page.locator("#page .plot svg").first).to_be_visible()
    expect(page.locator("#loading")).to_contain_text("暂时不能操作")


def test_after_one_visit_everything_works_with_no_server(context, site):
    with serving(site) as url:
        visit = Visit(context, url).start()
        wait_until_ready_offline(visit)
        errors = context.new_cdp_session(visit.page).send("Page.getInstallabilityErrors")["installabilityErrors"]
        assert [error["errorId"] for error in errors if error["errorId"] != "in-incognito"] == []
    context.set_offline(True)
    reload(visit)
    wait_until_ready_offline(visit)
    for page in ROUTES:
        visit.open(page)
    upload_and_download(visit)

    visit.page.evaluate("async () => (await caches.open((await caches.keys())[0])).delete('licences.txt')")
    reload(visit)
    expect(visit.page.locator("#offline")).to_have_text("Not saved for offline use")
    assert [text for text in visit.complaints if "fetching the script" not in text] == []


def test_the_single_file_works_from_a_folder(context, site, tmp_path):
    path = tmp_path / "记忆棒 stick.html"
    shutil.copy(site / "quakemag-offline.html", path)
    context.set_offline(True)
    visit = Visit(context, path.as_uri()).start("")
    visit.fill(amplitude=100)
    expect(visit.page.locator("#magnitude")).to_have_text("7.02")
    assert visit.plotted("calculator", 0)["x"]
    upload_and_download(visit)
    reload(visit)
    expect(visit.page.locator("#summary")).to_contain_text("small.csv")
    assert visit.complaints == []


def test_an_interrupted_update_leaves_the_old_version_working(context, site, tmp_path):
    folder = shutil.copytree(site, tmp_path / "site")
    build = re.search(r'BUILD = "(\w+)"', (folder / "sw.js").read_text())[1]
    asset = next(folder.glob("assets/libraries.*"))
    with serving(folder) as url:
        visit = Visit(context, url).start()
        wait_until_ready_offline(visit)
        visit.fill(amplitude=100)

        # The next version: another build, in which one asset has changed, and of which only half has arrived.
        content = asset.read_bytes()
        changed = content[:4] + b"\1" + content[5:]  # The time in its gzip header.
        for name in ("sw.js", "index.html"):
            text = (
                (folder / name)
                .read_bytes()
                .replace(build.encode(), b"nextbuild")
                .replace(asset.name.encode(), b"next.script")
            )
            (folder / name).write_bytes(
                text.replace(sha256(content).hexdigest().encode(), sha256(changed).hexdigest().encode())
            )
        asset.unlink()
        asset.with_name("next.script").write_bytes(changed[:1000])
        update = """async () => {
            const {installing} = await (await navigator.serviceWorker.getRegistration()).update();
            return new Promise(resolve => installing.addEventListener("statechange", () => resolve(installing.state)));
        }"""
        assert visit.page.evaluate(update) == "redundant"
        reload(visit)
        wait_until_ready_offline(visit)
        assert build in visit.page.text_content("#settings")
        expect(visit.page.locator("#note-update")).to_have_count(0)

        asset.with_name("next.script").write_bytes(changed)
        reload(visit)
        with visit.page.expect_navigation():
            visit.page.get_by_role("button", name="Use it now").click()
        wait_until_ready_offline(visit)
        assert "nextbuild" in visit.page.text_content("#settings")
        expect(visit.page.locator("#magnitude")).to_have_text("7.02")
        assert len(visit.page.evaluate("caches.keys()")) == 1


def test_work_survives_a_dead_worker_a_reload_and_a_closed_tab(context, site_url):
    visit = Visit(context, site_url).start("")
    visit.fill(amplitude=100)
    visit.click("a.language")
    visit.open("stations")
    visit.upload(SMALL)

    visit.page.workers[0].evaluate("setTimeout(() => close())")
    expect(visit.page.locator("#note-restarted")).to_contain_text("重新启动")
    expect(visit.page.locator("html")).to_have_attribute("data-state", "ready", timeout=START_MS)
    visit.settle()
    assert visit.plotted("deviations", 2)["x"] == pytest.approx([0.2, -0.2])
    visit.open("calculator")
    visit.fill(period=10)
    reload(visit)
    expect(visit.page.locator("#magnitude")).to_have_text("7.32")
    assert visit.complaints == []
    visit.page.close()

    visit = Visit(context, site_url).start("")
    expect(visit.page.locator("#magnitude")).to_have_text("7.32")
    expect(visit.page.locator("html")).to_have_attribute("lang", "zh-Hans")
    visit.open("stations")
    expect(visit.page.locator("#summary")).to_contain_text("small.csv")


@pytest.mark.parametrize(
    "sabotage",
    [
        "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError') }",
        "IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError') }",
    ],
    ids=["forbidden", "full"],
)
def test_without_storage_there_is_a_note_and_the_app_works(new_visit, sabotage):
    new_visit.page.add_init_script(sabotage)
    new_visit.start().fill(amplitude=100)
    expect(new_visit.page.locator("#note-no_storage")).to_be_visible()
    expect(new_visit.page.locator("#magnitude")).to_have_text("7.02")
    assert new_visit.complaints == []


def test_the_policy_stops_the_page_and_the_worker_from_reaching_another_origin(new_visit, tmp_path):
    page = new_visit.start().page
    with serving(tmp_path) as elsewhere:
        attempt = """url => new Promise(resolve => {
            addEventListener("securitypolicyviolation", event => resolve(event.effectiveDirective));
            const request = Object.assign(new XMLHttpRequest(), {onloadend: () => setTimeout(resolve, 2000, "sent")});
            request.open("GET", url);
            request.send();
        })"""
        assert [side.evaluate(attempt, elsewhere) for side in (page, page.workers[0])] == ["connect-src"] * 2
