"""Run a computation so that the user's process survives whatever it does.

Work starts in the user's process, because most calls take milliseconds. Once
it has run for a while it forks, and the child carries on from that very point.
The parent only waits, so a timeout, Ctrl-C or exhausted memory kills the child
and leaves Singular's state in the parent as it was.
"""

import gc
import math
import mmap
import time
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from functools import partial
from typing import Any

from ..backends import system
from ..backends.interrupts import INTERRUPTS
from ..context import Run, checkpoint, within
from ..errors import Timeout
from .pace import pace
from .process import Fork, NoRoom
from .progress import ProgressBar

SECONDS_IN_USER_PROCESS = 0.5
POLL_SECONDS = 0.2


class _HandedOver(BaseException):
    """Unwinds the parent's copy of a computation that a child has taken over."""


def _resume_collections() -> None:
    """Collect the call's own garbage first, so that its allocations do not set off a full collection.

    A middle generation that is due is left to Python. So the older ones keep their turns in a loop of calls.
    """
    (young, middle, _), (most_young, most_middle, _) = gc.get_count(), gc.get_threshold()
    try:
        if young > most_young and middle <= most_middle:
            gc.collect(0)
    finally:
        gc.enable()


class _Supervisor:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.bar = ProgressBar(run.progress)
        self.fork: Fork | None = None
        self._was_collecting, self._older_children = gc.isenabled(), system.children()

    def handle(self, kind: str, content: Any) -> None:
        if kind == "component":
            self.run.partial.append(content)
        elif kind == "stage":
            self.bar.stage = content
        self.bar.show(len(self.run.partial))

    def hand_over(self) -> None:
        run = self.run
        run.handover, run.handover_time = None, math.inf
        worked = run.work_time() * run.pace
        try:
            self.fork = fork = Fork()
        except NoRoom:  # Carry on in this process.
            return
        if fork.pid:
            run.is_handed_over = True
            raise _HandedOver
        run.delegated_time = worked  # The child's own clock starts from zero.
        run.emit = lambda *event: fork.pipe.send(event)
        run.in_user_process = self.ask_parent

    def ask_parent(self, work: Callable[[], Any]) -> Any:
        assert self.fork is not None
        self.fork.pipe.send(("request", work))
        return self.fork.pipe.recv()

    def wait(self, fork: Fork) -> Any:
        while (left := self.run.deadline - time.monotonic()) > 0:
            content: Any
            kind, content = fork.receive() if fork.pipe.poll(min(left, POLL_SECONDS)) else ("tick", None)
            if kind == "result":
                return content
            if kind == "request":
                reply = content()
                with suppress(ConnectionError):  # The next turn tells that the child has died.
                    fork.pipe.send(reply)
            if self.run.is_abandoned():
                raise futures.CancelledError
            self.handle(kind, content)
        raise Timeout

    def compute(self, work: Callable[[], Any]) -> Any:
        try:
            self.bar.show(0)
            checkpoint()
            result = work()
        except _HandedOver:
            pass  # Wait outside of this handler, so that it stays out of the user's tracebacks.
        except BaseException as error:
            if self.fork and not self.fork.pid:
                self.fork.finish("error", error)
            raise
        else:
            if self.fork:
                self.fork.finish("result", result)
            return result
        assert self.fork is not None
        return self.wait(self.fork)

    def clean_up(self) -> None:
        if self._was_collecting:
            _resume_collections()
        # An interrupt may have come between the start of a child and the line that would end it.
        for pid in system.children():
            if pid not in self._older_children:
                system.end(pid)
        if self.fork:
            self.fork.close()
            self.fork = None  # Later, the pipe's finalizer could swallow an interrupt.
        self.bar.close()
        if self.run.stragglers:
            # They stop once the child is gone. Until then, one in a thread could disturb the user's Singular.
            futures.wait(self.run.stragglers, SECONDS_IN_USER_PROCESS + 5 * POLL_SECONDS)


def execute[T](
    work: Callable[[], Any], run: Run, build: Callable[[Any], T] = lambda found: found, is_task: bool = False
) -> T:
    """Do ``work`` under the options of ``run``. Its result must pickle; return what ``build`` makes of it here.

    A deadline is kept exactly by forking at once. That is not worth it for a task of an executor's.
    """
    supervisor = _Supervisor(run)
    is_timed = run.deadline < math.inf and not is_task
    run.emit, run.handover = supervisor.handle, supervisor.hand_over
    run.handover_time = time.monotonic() + (0 if is_timed else SECONDS_IN_USER_PROCESS)
    run.board = mmap.mmap(-1, 1024) if is_timed else None

    def supervised() -> T:
        # A full collection of Sage's objects takes longer than a small call, so it waits for the handover or the end.
        gc.disable()
        run.pace = pace()
        found = [within(run, partial(supervisor.compute, work))]
        # What has travelled is freed before collections resume.
        return build(found.pop())

    try:
        return INTERRUPTS.guard(supervised, supervisor.clean_up)
    except Timeout:
        routes = run.board[:].decode(errors="ignore").rstrip("\0 ") if run.board else ""
        raise Timeout(f"the computation ran out of time in the step: {supervisor.bar.stage}{routes}") from None
