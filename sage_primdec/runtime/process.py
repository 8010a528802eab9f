"""Forked children that never outlive their parent."""

import contextlib
import ctypes
import gc
import os
import signal
import sys
import warnings
from multiprocessing import Pipe
from typing import Any, NoReturn

from ..errors import ProcessDied

CAN_FORK = hasattr(os, "fork")
_PR_SET_PDEATHSIG = 1
_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


def die_with_parent() -> None:
    """Ask Linux to kill this process when its parent ends."""
    if _LIBC is not None:
        _LIBC.prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))


class Fork:
    """Both ends of a fork, joined by a pipe. In the child, ``pid`` is zero."""

    def __init__(self) -> None:
        ours, theirs = Pipe()
        parent = os.getpid()
        with warnings.catch_warnings():
            # Python warns of threads, such as those of BLAS. The child needs none of them.
            warnings.simplefilter("ignore", DeprecationWarning)
            self.pid = os.fork()
        self.pipe, other = (ours, theirs) if self.pid else (theirs, ours)
        other.close()
        if not self.pid:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            die_with_parent()
            # Collecting the inherited objects would copy every page of Sage.
            gc.freeze()
            gc.enable()
            if os.getppid() != parent:
                os._exit(1)

    def finish(self, kind: str, content: Any) -> NoReturn:
        """In the child: send the last message, and end without running the parent's exit hooks."""
        try:
            try:
                self.pipe.send((kind, content))
            except Exception as error:
                self.pipe.send(("error", RuntimeError(f"cannot hand back {content!r:.200}: {error!r}")))
        finally:
            os._exit(0)

    def receive(self) -> tuple[str, Any]:
        """In the parent: return the next message, or raise the child's error."""
        try:
            kind, content = self.pipe.recv()
        except (EOFError, OSError):
            raise ProcessDied(
                "the computation ended without an answer: it ran out of memory or was killed. "
                "Sage is unharmed; try another algorithm, or primary_component() for a single prime"
            ) from None
        if kind == "error":
            raise content
        return kind, content

    def kill(self) -> None:
        """In the parent: end the child, without waiting while its memory is freed."""
        with contextlib.suppress(ProcessLookupError):
            os.kill(self.pid, signal.SIGKILL)

    def close(self) -> None:
        """In the parent: end the child and collect it."""
        self.kill()
        with contextlib.suppress(ChildProcessError):
            os.waitpid(self.pid, 0)
        self.pipe.close()
