"""Independent tasks, on forked workers or on the user's executor.

A task is a pure function of its argument and of the seed. So the results do
not depend on who computes them, and a task that is lost is simply done again.
"""

import pickle
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent import futures
from multiprocessing.connection import wait
from typing import Any, NoReturn, TypeVar

from ..errors import ProcessDied
from .process import CAN_FORK, Fork
from .run import Run, checkpoint, current, logger, running
from .supervisor import POLL_SECONDS, leave_user_process
from .threads import in_task_thread

S = TypeVar("S")
T = TypeVar("T")

# Forking and collecting two workers takes some 60 ms.
SECONDS_THAT_REPAY_WORKERS = 0.2


def worker_count() -> int:
    """Return how many tasks can run at once."""
    run = current()
    return max(run.ncpus, 2) if run.executor else run.ncpus


def parallel_map(task: Callable[[S], T], items: Sequence[S], expected_seconds: float = 0.0) -> list[T]:
    """Return ``[task(item) for item in items]``.

    ``task`` and the items must pickle. ``expected_seconds`` estimates one task;
    without it, tasks run here until their times show that workers will pay.
    """
    run = current()
    results: dict[int, T] = {}
    if run.executor and len(items) > 1:
        _on_executor(run.executor, task, items, results)
    may_fork = CAN_FORK and run.ncpus > 1 and not run.executor
    started = time.monotonic()
    for index, item in enumerate(items):
        if may_fork and (left := len(items) - index) > 1:
            each = (time.monotonic() - started) / index if index else expected_seconds
            # Early in a run, one slow task says little about the rest, and leaving the user's process costs too.
            if each * left >= SECONDS_THAT_REPAY_WORKERS * (5 if run.handover else 1):
                may_fork = False
                _on_forks(task, items, range(index, len(items)), results)
        if index not in results:
            results[index] = task(item)
    return [results[index] for index in range(len(items))]


def _serve(fork: Fork, task: Callable[[Any], Any], items: Sequence[Any]) -> NoReturn:
    try:
        with running(current().for_child()):
            while True:
                fork.pipe.send(("result", task(items[fork.pipe.recv()])))
    except BaseException as error:
        fork.finish("error", error)


def _on_forks(task: Callable[[S], T], items: Sequence[S], indices: range, results: dict[int, T]) -> None:
    """Fill ``results`` as far as the workers live. They inherit the items, so only indices travel."""
    leave_user_process()
    waiting = deque(indices)
    workers: list[Fork] = []
    busy: dict[Any, tuple[Fork, int]] = {}

    def assign(worker: Fork) -> None:
        if waiting:
            worker.pipe.send(waiting[0])
            busy[worker.pipe] = worker, waiting.popleft()

    try:
        for _ in range(min(current().ncpus, len(waiting))):
            workers.append(Fork())
            if not workers[-1].pid:
                _serve(workers[-1], task, items)
            assign(workers[-1])
        while busy:
            for pipe in wait(list(busy), min(checkpoint(), POLL_SECONDS)):
                worker, index = busy.pop(pipe)
                try:
                    results[index] = worker.receive()[1]
                    assign(worker)
                except (ProcessDied, OSError):
                    continue
    except OSError:  # No room for another process: the caller does the rest.
        return
    finally:
        for worker in workers:
            worker.close()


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
