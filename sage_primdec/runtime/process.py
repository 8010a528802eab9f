"""Forked children, and the messages that they send."""

import gc
import io
import logging
import os
import pickle
import warnings
from collections.abc import Callable
from logging.handlers import QueueHandler
from multiprocessing.connection import Connection
from types import SimpleNamespace
from typing import Any, NoReturn

from ..backends import system
from ..backends.interrupts import INTERRUPTS
from ..backends.polynomials import from_terms, is_over_prime_field, to_plain
from ..context import current, logger, running
from ..errors import ProcessDied


class NoRoom(OSError):
    """The system refuses another process."""


class _Pickler(pickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        """Plain terms travel four times as fast as Sage's own pickles."""
        return (from_terms, (thing.parent(), to_plain(thing))) if is_over_prime_field(thing) else NotImplemented


class Fork:
    """Both ends of a fork, joined by a pipe. In the child, ``pid`` is zero."""

    def __init__(self, work: Callable[[Fork], Any] | None = None) -> None:
        """The child does ``work``, hands back its result and ends. Without any, it returns from here too."""
        parent = os.getpid()
        try:
            # Python warns of threads, such as those of BLAS. The child needs none of them.
            with INTERRUPTS, system.spawning(), warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                ends: list[Connection] = list(map(Connection, system.socket_pair()))
                self.pid = os.fork()
                self.pipe, other = ends if self.pid else ends[::-1]
                other.close()
                if self.pid:
                    system.adopt(self.pid, is_fork=True)
                else:
                    self._settle(parent)
        except BaseException as error:
            if os.getpid() != parent:
                os._exit(1)
            if isinstance(error, OSError) and error.errno:
                raise NoRoom from error
            raise
        if work and not self.pid:
            try:
                with running(current().for_child()):
                    self.finish("result", work(self))
            except BaseException as error:
                self.finish("error", error)

    def _settle(self, parent: int) -> None:
        INTERRUPTS.ignore()
        system.die_with_parent()
        if os.getppid() != parent:
            os._exit(1)
        # Collecting the inherited objects would copy every page of Sage.
        gc.freeze()
        gc.enable()
        # The user's handlers run in the user's process alone, so records travel from parent to parent.
        queue = SimpleNamespace(put_nowait=lambda record: self.pipe.send(("log", vars(record))))
        logger.handlers, logger.propagate = [QueueHandler(queue)], False

    def send(self, kind: str, content: Any) -> None:
        """Send a message that may hold long polynomials."""
        _Pickler(buffer := io.BytesIO()).dump((kind, content))
        self.pipe.send_bytes(buffer.getvalue())

    def finish(self, kind: str, content: Any) -> NoReturn:
        """In the child: send the last message, and end without running the parent's exit hooks."""
        try:
            try:
                self.send(kind, content)
            except Exception as error:
                self.pipe.send(("error", RuntimeError(f"cannot hand back {content!r:.200}: {error!r}")))
        finally:
            os._exit(0)

    def receive(self) -> tuple[str, Any]:
        """In the parent: return the next message, or raise the child's error."""
        try:
            kind, content = self.pipe.recv()
        except EOFError, OSError:
            raise ProcessDied(
                "the computation ended without an answer: it ran out of memory or was killed. "
                "Sage is unharmed; try another algorithm, or primary_component() for a single prime"
            ) from None
        if kind == "error":
            raise content
        if kind == "log":
            logger.handle(logging.makeLogRecord(content))
        return kind, content

    def close(self) -> None:
        """In the parent: end the child and its descendants."""
        with INTERRUPTS:
            system.end(self.pid)
            self.pipe.close()
