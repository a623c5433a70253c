import pytest

from quakemag.messages import InputError, Phrase
from quakemag_web.markup import Markup, h, rendering
from quakemag_web.pages import ROUTES
from quakemag_web.state.session import ChosenFile
from quakemag_web.widgets import number, read_files
from tests.web.driver import Screen


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("page", ROUTES)
def test_every_page_renders(page, language):
    screen = Screen(page, language)
    assert screen.has(f"page-{page}")
    assert len(screen.root.xpath("//h1")) == 1


def test_an_unknown_address_opens_the_calculator_with_a_note():
    screen = Screen("nowhere")
    assert screen.view["page"] == "calculator"
    assert "no page “nowhere”" in screen.text()
    assert "nowhere" not in screen.click("dismiss").text()


def test_a_long_job_shows_progress_and_can_be_cancelled():
    def endless():
        while True:
            yield 0.25

    screen, results = Screen(), []
    screen.app.session.run("Working", endless(), done=results.append, failed=results.append)
    screen.app.advance_task()
    assert 'value="0.250"' in screen.app.progress()["status"]
    screen.app.handle("cancel", "")
    assert (screen.app.session.task, results) == (None, [])


def test_a_fault_is_reported_and_the_app_goes_on():
    app = Screen().fill(amplitude=100).app
    app.session.run("Working", (1 / 0 for _ in "x"), done=print, failed=print)
    app.advance_task()
    regions = app.render()[0]["regions"]
    assert "ZeroDivisionError" in regions["status"]
    assert "7.02" in regions["page"]


def test_text_is_never_taken_for_markup():
    with rendering("zh"):
        markup = h("p.a.b", "<x>", Markup("<br>"), Phrase("{v}", "<i>值</i>{v}")(v="<y>"), title='"', hidden=False)
    assert markup == '<p class="a b" title="&quot;">&lt;x&gt;<br><i>值</i>&lt;y&gt;</p>'


def test_numbers_are_written_for_reading():
    shown = [number(value, signed=True) for value in (0.4, -0.4, -0.001, 0.001, float("nan"))]
    assert shown == ["+0.40", "−0.40", "0.00", "0.00", "—"]


def test_an_oversized_file_is_refused_unread():
    with pytest.raises(InputError, match=r"huge\.csv is too large"):
        read_files([ChosenFile("huge.csv", 10**9, lambda: pytest.fail("it was read"))])
