"""Forked workers that last, and the dealing out of items to them."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from multiprocessing.connection import wait
from typing import Any, NoReturn

from ..context import checkpoint
from ..errors import ProcessDied
from .process import Fork, NoRoom
from .supervisor import POLL_SECONDS

type Task = Callable[[Any, Any], Any]


class Crew:
    """Workers that inherit ``common`` and the objects in ``heritage``. Of those, only the identity has to travel."""

    def __init__(self, size: int, common: Any, heritage: Iterable[Any]) -> None:
        self._common = common
        self._inherited = {id(each): each for each in heritage}
        # Each worker with the task that it knows, and each busy one with its item.
        self.workers: dict[Fork, Task | None] = {}
        self._busy: dict[Fork, Any] = {}
        with contextlib.suppress(NoRoom):  # Then fewer do the work.
            for _ in range(size):
                self.workers[Fork(self._serve)] = None

    def _serve(self, fork: Fork) -> NoReturn:
        held: dict[str, Any] = {}
        while True:
            role, key, content = fork.pipe.recv()
            held[role] = self._inherited.get(key, content)
            if role == "item":
                fork.send("result", held["task"](self._common, held["item"]))

    def _send(self, worker: Fork, role: str, content: Any) -> None:
        worker.pipe.send((role, id(content), None if id(content) in self._inherited else content))

    def stream(self, task: Task, queue: deque[Any], lost: list[Any]) -> Iterator[tuple[Any, Any]]:
        """Empty the queue as far as the workers live. What the dead ones held goes to ``lost``."""
        finished, busy = deque[tuple[Any, Any]](), self._busy
        while finished or busy or (self.workers and queue):
            try:
                if queue and (worker := next((each for each in self.workers if each not in busy), None)):
                    busy[worker] = queue.popleft()
                    if self.workers[worker] is not task:
                        self.workers[worker] = task
                        self._send(worker, "task", task)
                    self._send(worker, "item", busy[worker])
                    continue
                if ready := wait([each.pipe for each in busy], 0 if finished else min(checkpoint(), POLL_SECONDS)):
                    worker = next(each for each in busy if each.pipe in ready)
                    kind, result = worker.receive()
                    if kind == "result":
                        finished.append((busy.pop(worker), result))
                    continue
            except ProcessDied, ConnectionError:
                assert worker is not None
                lost.append(busy.pop(worker))
                del self.workers[worker]
                worker.close()
            if finished:
                yield finished.popleft()
