"""The one way in which pages keep what they compute from the user's inputs.

Every action renders the whole page again, so a result is kept with the inputs that it came from, and is computed
again only when one of them differs. ``derive`` computes at once; a ``Job`` computes in steps, with progress and Cancel.
Results belong to the session: visitors share none, and opening saved work or clearing everything drops them all.

Inputs are compared with ``==``, and must not be changed in place. The old result, and whatever was derived from it,
is released before the new one is computed, since a large report's takes a hundred megabytes.
"""

from collections.abc import Callable, Hashable
from typing import Any, Generic, ParamSpec, TypeVar, cast

from quakemag.messages import InputError, Text
from quakemag.steps import Steps, finish
from quakemag_web.state.session import Session

P = ParamSpec("P")
T = TypeVar("T")


def derive(session: Session, compute: Callable[P, T], /, *inputs: P.args, **named: P.kwargs) -> T:
    """The result of ``compute`` for these inputs. One result is kept for each function, so it cannot be a lambda."""
    return derive_as(session, compute, (*inputs, *named, *named.values()), lambda: compute(*inputs, **named))


def derive_as(session: Session, name: Hashable, inputs: tuple[object, ...], compute: Callable[[], T]) -> T:
    """The result of ``compute()``, kept under ``name``. ``inputs`` must hold everything that it depends on.

    An ``InputError`` is kept like a result, and is raised again at each call.
    """
    kept = session.shared(_results)
    result = kept.get(name) or _Result(session, name)
    if result.inputs != inputs:
        result.forget()
        try:
            result.latest = compute()
        except InputError as error:
            result.latest_error = error
        result.inputs = inputs
    if result.latest_error:
        raise result.latest_error.with_traceback(None)
    return cast(T, result.latest)


def _results(_: Session) -> "dict[Hashable, _Result[Any]]":
    return {}


class _Result(Generic[T]):
    """A value or an error, and the inputs that it is wanted for."""

    def __init__(self, session: Session, name: Hashable) -> None:
        self.inputs: tuple[Any, ...] | None = None
        self.latest: T | None = None
        self.latest_error: InputError | None = None
        self._all = session.shared(_results)
        self._all[name] = self

    def forget(self) -> None:
        """Return to the state before any inputs were given."""
        self._release()
        self.inputs = None

    def _release(self) -> None:
        """Drop the outcome, and every result that has the value among its inputs and so would keep it in memory."""
        value, self.latest, self.latest_error = self.latest, None, None
        if value is None or isinstance(value, str | int | float) or self._has_input(value):
            return  # The value was not made here, so others may have it from elsewhere.
        for result in self._all.values():
            if result._has_input(value):
                result.forget()

    def _has_input(self, value: object) -> bool:
        return any(each is value for each in self.inputs or ())


class Job(_Result[T], Generic[P, T]):
    """A result that takes long to compute. Call ``follow`` with the present inputs before reading it.

    ``value`` and ``error`` are always for the present inputs, and both are ``None`` until the job has finished.

    With ``keeps_latest``, the last outcome stays in ``latest`` and ``latest_error`` for as long as the first input
    (the data, as opposed to the options) is the same, so that a page does not collapse while an option is typed.
    A page that shows it when ``is_current`` is false must show that the job is running or has stopped.
    """

    def __init__(
        self, session: Session, label: Text, steps: Callable[P, Steps[T]], *, keeps_latest: bool = False
    ) -> None:
        super().__init__(session, self)
        self._session, self._label, self._keeps_latest = session, label, keeps_latest
        self._steps: Callable[..., Steps[T]] = steps
        self.is_current = False

    @property
    def value(self) -> T | None:
        return self.latest if self.is_current else None

    @property
    def error(self) -> InputError | None:
        return self.latest_error if self.is_current else None

    @property
    def is_running(self) -> bool:
        return self in self._session.tasks and not self.is_current

    @property
    def is_stopped(self) -> bool:
        """Whether it has inputs but no outcome, and waits for ``start``: it was cancelled, or never started."""
        return self.inputs is not None and not self.is_current and not self.is_running

    def follow(self, *inputs: P.args, **named: P.kwargs) -> None:
        """Start the job if the inputs have changed. One that was cancelled stays so until they do."""
        if self.prepare(*inputs, **named):
            self.start()

    def prepare(self, *inputs: P.args, **named: P.kwargs) -> bool:
        """Take the inputs, which are given by position, without starting. Returns whether they have changed."""
        if named:
            raise TypeError("A job's inputs are given by position.")
        if inputs == self.inputs:
            return False
        if not (self._keeps_latest and self.inputs and self.inputs[0] is inputs[0]):
            self.forget()
        self.cancel()
        self.inputs, self.is_current = inputs, False
        return True

    def start(self, then: Callable[[], None] = lambda: None) -> None:
        """Run behind the progress bar. ``then`` is called once there is a value."""
        self.is_current = False
        self._session.run(self._label, self._run(then), key=self)

    def finish(self) -> None:
        """Run to the end at once, for inputs that are small enough."""
        self.cancel()
        finish(self._run(lambda: None))

    def cancel(self) -> None:
        self._session.tasks.pop(self, None)

    def forget(self) -> None:
        self.cancel()
        self.is_current = False
        super().forget()

    def _run(self, then: Callable[[], None]) -> Steps[None]:
        assert self.inputs is not None
        value, error = None, None
        try:
            value = yield from self._steps(*self.inputs)
        except InputError as raised:
            error = raised
        self._release()
        self.latest, self.latest_error, self.is_current = value, error, True
        if error is None:
            then()
