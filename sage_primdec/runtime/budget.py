"""Budgets for routes that can stall.

Which route wins depends on the clock. Race only routes whose result is
canonical, so that the output does not.
"""

import os
import signal
import time
from collections import deque
from collections.abc import Callable, Sequence
from multiprocessing.connection import wait
from typing import Any, NoReturn, TypeVar

from ..errors import ProcessDied
from .process import CAN_FORK, Fork
from .run import OverBudget, checkpoint, current, running
from .supervisor import leave_user_process

T = TypeVar("T")

GROWTH = 3
SLICE_SECONDS = 0.05
LATE_START_SECONDS = 2.0
Route = Callable[[], T]


def attempt(route: Route[T], seconds: float) -> T | None:
    """Return ``route()``, or ``None`` if it takes longer than ``seconds``."""
    run = current()
    outer = run.budget_end
    end = time.monotonic() + seconds
    if end >= outer:
        return route()
    run.budget_end = end
    try:
        return route()
    except OverBudget:
        return None
    finally:
        run.budget_end = outer


def race(routes: Sequence[Route[T]], seconds: float, wild: Sequence[Route[T]] = ()) -> T:
    """Return the result of whichever route ends first. It must pickle, and is never ``None``.

    Each of ``routes`` first has ``seconds`` in this process. Then all of them
    share the cores as child processes, joined by the ``wild`` ones, which may be
    impossible to stop other than by killing them.
    """
    run = current()
    may_fork = CAN_FORK and not run.is_racing and run.executor is None
    if len(routes) == 1 and not (wild and may_fork):
        return routes[0]()
    remaining = list(routes)
    while True:
        for route in list(remaining):
            try:
                result = attempt(route, seconds)
            except OverflowError:  # Another route may stay within the limit on degrees.
                remaining.remove(route)
                if not remaining and not (wild and may_fork):
                    raise
                continue
            if result is not None:
                return result
        if may_fork:
            return _race_children([*remaining, *wild])
        seconds *= GROWTH


def _run_route(fork: Fork, route: Route[Any]) -> NoReturn:
    try:
        with running(current().for_child(is_racing=True)):
            fork.finish("result", route())
    except BaseException as error:
        fork.finish("error", error)


def _delay(position: int) -> float:
    """The first two routes start at once. The later ones are long shots, and wait."""
    return max(position - 1, 0) * LATE_START_SECONDS


def _race_children(routes: Sequence[Route[T]]) -> T:
    """Let the routes take turns on the cores, so that none loses work and no more cores are used than allowed."""
    leave_user_process()
    started = time.monotonic()
    unstarted = deque(routes)
    paused: deque[Fork] = deque()
    children: list[Fork] = []
    active: list[Fork] = []
    failure: Exception = ProcessDied("every route failed")
    try:
        while unstarted or paused or active:
            is_due = unstarted and (not (active or paused) or time.monotonic() >= started + _delay(len(children)))
            if len(active) < current().ncpus and (is_due or paused):
                if is_due:
                    children.append(Fork())
                    route = unstarted.popleft()
                    if not children[-1].pid:
                        _run_route(children[-1], route)
                    active.append(children[-1])
                else:
                    active.append(paused.popleft())
                    os.kill(active[-1].pid, signal.SIGCONT)
                continue
            ready = wait([child.pipe for child in active], min(checkpoint(), SLICE_SECONDS))
            for child in [child for child in active if child.pipe in ready]:
                try:
                    result: T = child.receive()[1]
                    return result
                except (ProcessDied, OverflowError, MemoryError) as error:
                    failure = error
                    active.remove(child)
            if active and (is_due or paused):
                paused.append(active.pop(0))
                os.kill(paused[-1].pid, signal.SIGSTOP)
        raise failure
    finally:
        for child in children:
            child.close()
