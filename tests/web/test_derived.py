"""Results follow their inputs, belong to one session, and are released before they are replaced."""

import weakref

import pytest

from quakemag.messages import InputError, Phrase
from quakemag_web.app import App
from quakemag_web.state.derived import Job, derive, derive_as
from quakemag_web.state.saved import Work


class Words:
    negative = Phrase("Negative.", "负数。")


class Box:
    def __init__(self, content):
        self.content = content


def scaled(data, factor):
    yield 0.5
    if factor < 0:
        raise InputError(Words.negative)
    return Box(data.content * factor)


def settle(app):
    while app.session.task:
        app.advance_task()


def test_a_value_is_computed_again_exactly_when_an_input_changes():
    session = App().session
    first = derive(session, Box, (1, 2))
    assert derive(session, Box, (1, *[2])) is first
    assert derive(session, Box, (1, 3)).content == (1, 3)
    assert derive(session, Box, content=4).content == 4
    assert derive(session, Box, content=5).content == 5


def test_sessions_share_nothing_and_replaced_work_keeps_nothing():
    one, other = App().session, App().session
    first = derive(one, Box, 1)
    assert derive(other, Box, 1) is not first
    one.replace(Work())
    assert derive(one, Box, 1) is not first


def test_a_refusal_is_kept_but_a_fault_is_tried_again():
    session, calls = App().session, []

    def fail(kind):
        calls.append(kind)
        raise kind(Words.negative)

    for kind in (InputError, InputError, MemoryError, MemoryError):
        with pytest.raises(kind):
            derive(session, fail, kind)
    assert calls == [InputError, MemoryError, MemoryError]


def test_the_old_value_and_what_came_of_it_are_gone_before_the_new_is_computed():
    session = App().session
    old = weakref.ref(derive_as(session, "source", (1,), lambda: Box(1)))
    dependent = weakref.ref(derive(session, Box, old()))
    assert dependent().content is old()
    assert derive_as(session, "source", (2,), lambda: (old(), dependent())) == (None, None)


def test_an_input_that_was_only_passed_through_keeps_its_other_results():
    session, data = App().session, Box(1)
    derive_as(session, "filtered", (data, "no filter"), lambda: data)
    other = derive(session, Box, data)
    derive_as(session, "filtered", (data, "a filter"), lambda: Box(0))
    assert derive(session, Box, data) is other


@pytest.mark.parametrize("keeps_latest", [False, True])
def test_a_job_never_gives_the_outcome_of_older_inputs_as_current(keeps_latest):
    app, data = App(), Box(3)
    job = Job(app.session, "scaling", scaled, keeps_latest=keeps_latest)
    job.follow(data, 2)
    settle(app)
    job.follow(data, 2)
    assert (job.value.content, app.session.task) == (6, None)
    job.follow(data, -1)
    assert (job.value, job.is_running, job.latest is not None) == (None, True, keeps_latest)
    settle(app)
    assert (job.latest, str(job.error)) == (None, "Negative.")
    job.follow(data, 5)
    assert job.error is None
    job.follow(data, 4)
    settle(app)
    assert job.value.content == 12
    job.follow(Box(1), 4)
    assert job.latest is None


def test_a_cancelled_job_waits_to_be_started_or_for_other_inputs():
    app, data, finished = App(), Box(3), []
    job = Job(app.session, "scaling", scaled)
    job.follow(data, 2)
    app.render()
    app.handle("cancel", "")
    job.follow(data, 2)
    assert job.is_stopped
    job.start(then=lambda: finished.append(job.value.content))
    settle(app)
    assert finished == [6]
    assert job.prepare(data, 3)
    assert job.is_stopped
    job.finish()
    assert job.value.content == 9
