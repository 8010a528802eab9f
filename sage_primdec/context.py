"""The state of one call, which every layer may read: its options, its clocks, and where its news go."""

import logging
import math
import mmap
import operator
import random
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from typing import Any

from .errors import Timeout

logger = logging.getLogger("sage_primdec")
# Puts components into forms that can leave the process.
type Sender = Callable[[Sequence[Any]], Sequence[Any]]

_MEMORIES = "factorizations", "winners", "answers", "spent", "allowances"


class OverBudget(BaseException):
    """A route has used up its time. Not an ``Exception``, so that nothing swallows it."""


@dataclass
class Run:
    """Options and clocks. Times are readings of ``time.monotonic``, but a budget ends by :meth:`work_time`."""

    proof: bool = True
    seed: int = 0
    ncpus: int = 1
    executor: Executor | None = None
    progress: bool | None = False
    deadline: float = math.inf
    budget_end: float = math.inf
    # The seconds that other processes have worked for this one.
    delegated_time: float = 0.0
    # The seconds on this machine for one second of work.
    pace: float = 1.0
    # The factor on the seconds of each question's first route.
    patience: float = 1.0
    handover_time: float = math.inf
    handover: Callable[[], None] | None = None
    is_handed_over: bool = False
    emit: Callable[[str, Any], None] = lambda kind, content: None
    # Does work that pickles in the user's process, where the executor lives.
    in_user_process: Callable[[Callable[[], Any]], Any] = operator.call
    is_abandoned: Callable[[], bool] = lambda: False
    sender: Sender | None = None
    # Tasks that the executor could not cancel, as they had begun.
    stragglers: list[Future[bytes]] = field(default_factory=list)
    partial: list[Any] = field(default_factory=list)
    factorizations: dict[Any, list[Any]] = field(default_factory=dict)
    # For each question, the route that last won a race, and its seconds.
    winners: dict[str, tuple[str, float]] = field(default_factory=dict)
    # Recent answers that were slow to find inside a route that may yet be stopped, and then will ask again.
    answers: dict[Any, Any] = field(default_factory=dict)
    # For questions that were stopped, the routes that had had their turn in the asking process.
    spent: dict[Any, Any] = field(default_factory=dict)
    # For a question and a route, the factor on its seconds. It grows when they run out and no rival answers.
    allowances: dict[tuple[str, str], int] = field(default_factory=dict)
    # The routes under way, outermost first. A timed call shows them on a board that all its processes share.
    trail: str = ""
    board: mmap.mmap | None = None

    def for_child(self) -> Run:
        """Return the run of a forked helper, whose parent watches the clocks."""
        memory: dict[str, Any] = {name: vars(self)[name] for name in _MEMORIES}
        return Run(self.proof, self.seed, pace=self.pace, trail=self.trail, board=self.board, **memory)

    def work_time(self) -> float:
        """Return seconds of work. They stand still while a race pauses this process, or the machine is busy."""
        return (time.process_time() + self.delegated_time) / self.pace

    def mark(self, trail: str) -> None:
        """Record the routes under way. The board keeps those of the moment when time ran out."""
        self.trail = trail
        if self.board and time.monotonic() < self.deadline:
            self.board[:] = trail.encode()[-len(self.board) :].ljust(len(self.board))


_CURRENT: ContextVar[Run | None] = ContextVar("sage_primdec_run", default=None)


def current() -> Run:
    """Return the run in progress, or the defaults outside of one."""
    return _CURRENT.get() or Run()


@contextmanager
def running(run: Run) -> Iterator[None]:
    """Make ``run`` the current one."""
    token = _CURRENT.set(run)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def within[T](run: Run, work: Callable[[], T]) -> T:
    """Return ``work()`` as a part of ``run``. Unlike :func:`running`, an interrupt leaves no run behind."""
    context = copy_context()
    context.run(_CURRENT.set, run)
    return context.run(work)


def checkpoint() -> float:
    """Act on every clock that has run out, and return the seconds until the next does."""
    run = current()
    now = time.monotonic()
    if now >= run.deadline:
        raise Timeout
    budget = run.budget_end - run.work_time() if run.budget_end < math.inf else math.inf
    if budget <= 0:
        raise OverBudget
    if run.handover and now >= run.handover_time:
        run.handover()
        return checkpoint()
    # A call that starts in the user's process may finish there, if it takes little longer.
    return min(run.deadline - now, budget * run.pace, run.handover_time + 0.25 - now)


def extend_budget(seconds: float) -> None:
    """Give the route under way more time, ahead of a step that its rivals could not avoid."""
    current().budget_end += seconds


@contextmanager
def off_the_clock(seconds: float) -> Iterator[None]:
    """Do not count a step that no rival could avoid against the route under way, up to so many seconds."""
    started = current().work_time()
    extend_budget(seconds)
    yield
    extend_budget(min(current().work_time() - started - seconds, 0))


@contextmanager
def overtime(seconds: float) -> Iterator[None]:
    """Let a step end that would be lost, up to so many seconds after the route under way is due to stop."""
    extend_budget(seconds)
    try:
        yield
    finally:
        extend_budget(-seconds)


def random_source(*labels: object) -> random.Random:
    """Return a generator that depends on the seed and the labels, and on no order of events."""
    return random.Random(repr((current().seed, labels)))


def report(stage: str) -> None:
    """Tell the progress bar what is being done."""
    current().emit("stage", stage)


def publish(component: Any) -> None:
    """Record an isolated component that is proved, for the progress bar and for ``Timeout.partial``."""
    run = current()
    if run.sender:
        run.emit("component", run.sender([component])[0] if run.deadline < math.inf else None)


def count_found() -> None:
    """Count, for the progress bar alone, a component whose proof is still to come."""
    if current().sender:
        current().emit("component", None)


@contextmanager
def publishing(sender: Sender | None) -> Iterator[None]:
    """Publish components through ``sender``. ``None`` mutes the work on an auxiliary problem."""
    run = current()
    previous, run.sender = run.sender, sender
    try:
        yield
    finally:
        run.sender = previous


def leave_user_process() -> None:
    """Hand over now, ahead of a step that may be long and cannot be stopped."""
    if handover := current().handover:
        handover()
