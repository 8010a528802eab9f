"""Independent tasks, on forked workers or on the user's executor.

A task is a pure function of its argument and of the seed. So the results do
not depend on who computes them, and a task that is lost is simply done again.
"""

import contextlib
import pickle
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent import futures
from multiprocessing.connection import wait
from typing import Any, Generic, NoReturn, Self, TypeVar

from ..errors import ProcessDied
from .process import CAN_FORK, Fork
from .run import Run, checkpoint, current, logger, running
from .supervisor import POLL_SECONDS, leave_user_process
from .threads import in_task_thread

S = TypeVar("S")
T = TypeVar("T")
# What a worker is told: the index of an inherited item, or else the item itself.
_Order = tuple[int | None, Any]

# Forking and collecting two workers takes some 60 ms.
SECONDS_THAT_REPAY_WORKERS = 0.2


def worker_count() -> int:
    """Return how many tasks can run at once."""
    run = current()
    return max(run.ncpus, 2) if run.executor else run.ncpus


class Workers(Generic[S, T]):
    """Applies one task to batches of items. Forked workers start once they will pay, and stay for later batches."""

    def __init__(self, task: Callable[[S], T], is_lasting: bool = True) -> None:
        """``task`` and the items must pickle. ``is_lasting`` says that more batches may follow the first."""
        self._task, self._is_lasting = task, is_lasting
        self._forks: list[Fork] = []
        self._may_fork = CAN_FORK and current().ncpus > 1 and not current().executor

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._forks:
            self._forks.pop().close()

    def map(self, items: Sequence[S], expected_seconds: float = 0.0) -> list[T]:
        """Return the results in order.

        ``expected_seconds`` estimates one task; without it, tasks run here until their times justify workers.
        """
        run = current()
        results: dict[int, T] = {}
        if run.executor and len(items) > 1:
            _on_executor(run.executor, self._task, items, results)
        if self._forks:
            self._share({index: (None, item) for index, item in enumerate(items)}, results)
        started = time.monotonic()
        for index, item in enumerate(items):
            if self._may_fork and (left := len(items) - index) > 1:
                each = (time.monotonic() - started) / index if index else expected_seconds
                # Early in a run, one slow task says little about the rest, and leaving the user's process costs too.
                if each * left >= SECONDS_THAT_REPAY_WORKERS * (5 if run.handover else 1):
                    self._start(items, run.ncpus if self._is_lasting else min(run.ncpus, left))
                    self._share({later: (later, None) for later in range(index, len(items))}, results)
            if index not in results:
                results[index] = self._task(item)
        return [results[index] for index in range(len(items))]

    def _start(self, items: Sequence[S], count: int) -> None:
        """Fork the workers. They inherit these items, so that only indices have to travel."""
        self._may_fork = False
        leave_user_process()
        with contextlib.suppress(OSError):  # No room for another process: fewer do the work.
            for _ in range(count):
                self._forks.append(Fork())
                if not self._forks[-1].pid:
                    _serve(self._forks[-1], self._task, items)

    def _share(self, orders: dict[int, _Order], results: dict[int, T]) -> None:
        """Fill ``results`` as far as the workers live."""
        waiting, idle = deque(orders), list(self._forks)
        busy: dict[Any, tuple[Fork, int]] = {}
        while busy or (waiting and idle):
            try:
                if waiting and idle:
                    worker, index = idle.pop(), waiting.popleft()
                    worker.pipe.send(orders[index])
                    busy[worker.pipe] = worker, index
                elif ready := wait(list(busy), min(checkpoint(), POLL_SECONDS)):
                    worker, index = busy.pop(ready[0])
                    results[index] = worker.receive()[1]
                    idle.append(worker)
            except (ProcessDied, ConnectionError):
                self._forks.remove(worker)
                worker.close()


def parallel_map(task: Callable[[S], T], items: Sequence[S], expected_seconds: float = 0.0) -> list[T]:
    """Return ``[task(item) for item in items]``, as one batch of :class:`Workers`."""
    with Workers(task, is_lasting=False) as workers:
        return workers.map(items, expected_seconds)


def _serve(fork: Fork, task: Callable[[Any], Any], inherited: Sequence[Any]) -> NoReturn:
    try:
        with running(current().for_child()):
            while True:
                index, item = fork.pipe.recv()
                fork.pipe.send(("result", task(item if index is None else inherited[index])))
    except BaseException as error:
        fork.finish("error", error)


def _remote(task: bytes, item: bytes, proof: bool, seed: int, seconds: float) -> bytes:
    """Polynomials travel as bytes, so that no thread of the executor's ever builds one."""

    def work() -> bytes:
        with running(Run(proof=proof, seed=seed, deadline=time.monotonic() + seconds)):
            return pickle.dumps(pickle.loads(task)(pickle.loads(item)))

    return in_task_thread(work)


def _on_executor(executor: futures.Executor, task: Callable[[S], T], items: Sequence[S], results: dict[int, T]) -> None:
    """Fill ``results`` as far as the executor delivers. A task's own error recurs in the caller."""
    run = current()
    seconds = min(run.deadline, run.budget_end) - time.monotonic()
    pending: dict[futures.Future[bytes], int] = {}
    answers: dict[int, bytes] = {}
    packed = pickle.dumps(task)
    try:
        for index, item in enumerate(items):
            pending[executor.submit(_remote, packed, pickle.dumps(item), run.proof, run.seed, seconds)] = index
        while pending:
            done, _ = futures.wait(pending, min(checkpoint(), POLL_SECONDS))
            run.emit("tick", None)
            for future in done:
                index = pending.pop(future)
                if not future.cancelled() and future.exception() is None:
                    answers[index] = future.result()
    except futures.BrokenExecutor:
        logger.warning("the executor broke down; its tasks are done here")
    finally:
        for future in pending:
            future.cancel()
    results.update((index, pickle.loads(answer)) for index, answer in answers.items())
