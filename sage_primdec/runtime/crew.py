"""Forked workers that last, and the dealing out of items to them."""

import contextlib
import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from multiprocessing.connection import wait
from typing import Any, NoReturn

from ..errors import ProcessDied
from .process import Fork
from .run import checkpoint, current, running
from .supervisor import POLL_SECONDS

Task = Callable[[Any, Any], Any]

# The last items, so many for each worker, go only to one that is free, so that all end together.
_RESERVE_MARGIN = 2
_PIPE_BYTES = 4096


@dataclass(eq=False)
class _Worker:
    fork: Fork
    task: Task | None = None
    items: deque[Any] = field(default_factory=deque)


class Crew:
    """Workers that inherit ``common`` and the objects in ``heritage``. Of those, only the identity has to travel."""

    def __init__(self, size: int, common: Any, heritage: Iterable[Any]) -> None:
        self._inherited = {id(each): each for each in heritage}
        self._workers: list[_Worker] = []
        with contextlib.suppress(OSError):  # No room for another process: fewer do the work.
            for _ in range(size):
                fork = Fork()
                if not fork.pid:
                    self._serve(fork, common)
                self._workers.append(_Worker(fork))

    def __len__(self) -> int:
        return len(self._workers)

    def dismiss(self) -> None:
        """End all the workers."""
        for worker in self._workers:
            worker.fork.kill()
        while self._workers:
            self._workers.pop().fork.close()

    def _serve(self, fork: Fork, common: Any) -> NoReturn:
        held: dict[str, Any] = {}
        try:
            with running(current().for_child()):
                while True:
                    role, key, content = fork.pipe.recv()
                    held[role] = self._inherited.get(key, content)
                    if role == "item":
                        fork.pipe.send(("result", held["task"](common, held["item"])))
        except BaseException as error:
            fork.finish("error", error)

    def _order(self, role: str, content: Any) -> bytes:
        return pickle.dumps((role, id(content), None if id(content) in self._inherited else content))

    def stream(self, task: Task, queue: deque[Any], lost: list[Any]) -> Iterator[tuple[Any, Any]]:
        """Empty the queue as far as the workers live. What the dead ones held goes to ``lost``."""
        briefing = self._order("task", task)
        finished = deque[tuple[Any, Any]]()
        while finished or (self._workers and queue) or any(each.items for each in self._workers):
            worker = min(self._workers, key=lambda each: len(each.items), default=None)
            try:
                if worker and queue and (order := self._next_order(queue, len(worker.items))):
                    worker.items.append(queue.popleft())
                    if worker.task is not task:
                        worker.task = task
                        worker.fork.pipe.send_bytes(briefing)
                    worker.fork.pipe.send_bytes(order)
                    continue
                busy: dict[Any, _Worker] = {each.fork.pipe: each for each in self._workers if each.items}
                if ready := wait(list(busy), 0 if finished else min(checkpoint(), POLL_SECONDS)):
                    worker = busy[ready[0]]
                    result = worker.fork.receive()[1]
                    finished.append((worker.items.popleft(), result))
                    continue
            except (ProcessDied, ConnectionError):
                assert worker is not None
                lost += worker.items
                self._workers.remove(worker)
                worker.fork.close()
            if finished:
                yield finished.popleft()

    def _next_order(self, queue: deque[Any], load: int) -> bytes | None:
        """Pack the next item for a worker that has this many. One in reserve spares it the wait for this process."""
        if not load:
            return self._order("item", queue[0])
        if load > 1 or len(queue) <= _RESERVE_MARGIN * len(self._workers):
            return None
        # A busy worker does not read. An order that overfilled the pipe would block both sides.
        order = self._order("item", queue[0])
        return order if len(order) <= _PIPE_BYTES else None
