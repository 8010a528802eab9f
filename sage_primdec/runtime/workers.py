"""Independent tasks, on forked workers or on the user's executor.

A task is a pure function of its argument and of the seed. So the results do
not depend on who computes them, and a task that is lost is simply done again.
"""

import operator
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Self

from ..context import current, leave_user_process
from .crew import Crew
from .executors import on_executor

# Forking and collecting two workers takes some 60 ms.
SECONDS_THAT_REPAY_WORKERS = 0.2


def worker_count() -> int:
    """Return how many tasks can run at once."""
    run = current()
    return max(run.ncpus, 2) if run.executor else run.ncpus


class Workers[C]:
    """Runs batches of tasks about one common object. Forked workers start once they will pay, and inherit it."""

    def __init__(self, common: C, is_lasting: bool = True, expected_seconds: float = 0.0) -> None:
        """``common``, the tasks and their items must pickle.

        ``is_lasting`` says that more batches may follow the first, and ``expected_seconds`` is a low estimate of all.
        """
        self._common, self._is_lasting = common, is_lasting
        self._crew: Crew | None = None
        self._may_fork = current().ncpus > 1 and not current().executor
        self._seconds = expected_seconds

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._crew.workers if self._crew else ():
            worker.close()

    def map[S, T](self, task: Callable[[C, S], T], items: Sequence[S], expected_seconds: float = 0.0) -> list[T]:
        """Return ``task(common, item)`` for each item, in order."""
        finished = self.stream(partial(_on_second, task), deque(enumerate(items)), expected_seconds)
        results = {index: result for (index, _), result in finished}
        return [results[index] for index in range(len(items))]

    def stream[S, T](
        self, task: Callable[[C, S], T], queue: deque[S], expected_seconds: float = 0.0
    ) -> Iterator[tuple[S, T]]:
        """Yield items with their results as they come. In between, the caller may change the queue.

        The workers get their next items first, and run on while the caller deals with a result.
        ``expected_seconds`` estimates one task; without it, tasks run here until their times justify workers.
        """
        run = current()
        lost: list[S] = []
        count, seconds = 0, 0.0
        while queue:
            if len(queue) > 1 and self._will_pay(len(queue) * (seconds / count if count else expected_seconds)):
                self._may_fork = False
                leave_user_process()
                size = run.ncpus if self._is_lasting else min(run.ncpus, len(queue))
                self._crew = Crew(size, self._common, [task, *queue])
            if run.executor and len(queue) > 1:
                yield from on_executor(partial(task, self._common), queue, lost)
            elif self._crew and self._crew.workers:
                yield from self._crew.stream(task, queue, lost)
            else:
                lost.append(queue.popleft())
            while lost:
                item, started = lost.pop(), time.monotonic()
                result = task(self._common, item)
                took = time.monotonic() - started
                count, seconds, self._seconds = count + 1, seconds + took, self._seconds + took
                yield item, result

    def _will_pay(self, seconds_left: float) -> bool:
        # Later batches are likely to take as long as all so far.
        seconds = seconds_left + (self._seconds if self._is_lasting else 0)
        # Early in a run, one slow task says little about the rest, and leaving the user's process costs too.
        return self._may_fork and seconds >= SECONDS_THAT_REPAY_WORKERS * (5 if current().handover else 1)


def _on_second[C, S, T](task: Callable[[C, S], T], common: C, pair: tuple[int, S]) -> T:
    return task(common, pair[1])


def parallel_map[S, T](task: Callable[[S], T], items: Sequence[S], expected_seconds: float = 0.0) -> list[T]:
    """Return ``[task(item) for item in items]``, as one batch of :class:`Workers`."""
    with Workers(task, is_lasting=False) as workers:
        return workers.map(operator.call, items, expected_seconds)
