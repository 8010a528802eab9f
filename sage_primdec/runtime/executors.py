"""Tasks on the user's executor.

Its threads do not survive a fork, so the process that computes asks the user's process to submit the tasks.
Polynomials travel as bytes, so that no thread of the executor's ever builds one.
"""

import os
import pickle
import socket
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ..backends.threads import in_task_thread
from ..context import Run, checkpoint, current, leave_user_process, logger
from ..errors import Timeout
from .supervisor import POLL_SECONDS, execute


class _Batch(NamedTuple):
    """What the tasks of one batch share, and the process that waits for them."""

    task: bytes
    proof: bool
    seed: int
    seconds: float
    host: str
    pid: int


def _has_ended(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def _abandonment(batch: _Batch) -> Callable[[], bool]:
    """Return a test of whether the answer is no longer wanted. An executor itself never stops a task that runs."""
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError, AttributeError):  # This is no task of Dask's.
            worker = distributed.get_worker()
            state = worker.state.tasks[worker.get_current_task()]
            return lambda: state.state not in ("executing", "long-running", "resumed")
    return lambda: batch.host == socket.gethostname() and _has_ended(batch.pid)


def _remote(batch: _Batch, item: bytes) -> bytes:
    """Do one task, supervised as a call is: a long one moves to a child, which can be stopped."""
    run = Run(batch.proof, batch.seed, deadline=time.monotonic() + batch.seconds, is_abandoned=_abandonment(batch))

    def work() -> bytes:
        return pickle.dumps(pickle.loads(batch.task)(pickle.loads(item)))

    return in_task_thread(lambda: execute(work, run, bytes, is_task=True))


def _gather(batch: _Batch, items: list[bytes]) -> dict[int, bytes]:
    """In the user's process: return the answers that the executor delivers in time, by the numbers of their items."""
    run, end = current(), time.monotonic() + batch.seconds
    assert run.executor is not None
    pending: dict[futures.Future[bytes], int] = {}
    answers: dict[int, bytes] = {}
    failures: list[BaseException] = []
    try:
        for index, item in enumerate(items):
            pending[run.executor.submit(_remote, batch, item)] = index
        while pending and time.monotonic() < end:
            done, _ = futures.wait(pending, min(checkpoint(), POLL_SECONDS))
            run.emit("tick", None)
            for future in done:
                index = pending.pop(future)
                if (error := futures.CancelledError() if future.cancelled() else future.exception()) is None:
                    answers[index] = future.result()
                elif not isinstance(error, Timeout):
                    failures.append(error)
    except futures.BrokenExecutor as error:
        failures.append(error)
    finally:
        run.stragglers += [future for future in pending if not future.cancel()]
    if failures:
        with suppress(ValueError):  # The error stream is closed.
            logger.warning("a task failed on the executor, and is done here instead: %r", failures[0])
    return answers


def on_executor[S, T](task: Callable[[S], T], queue: deque[S], lost: list[S]) -> Iterator[tuple[S, T]]:
    """Run what is in the queue now, as far as the executor delivers. A task's own error recurs in the caller."""
    leave_user_process()
    run = current()
    batch = _Batch(pickle.dumps(task), run.proof, run.seed, checkpoint(), socket.gethostname(), os.getpid())
    items = [queue.popleft() for _ in range(len(queue))]
    answers = run.in_user_process(partial(_gather, batch, list(map(pickle.dumps, items))))
    checkpoint()
    lost += [item for index, item in enumerate(items) if index not in answers]
    return ((items[index], pickle.loads(answer)) for index, answer in sorted(answers.items()))
