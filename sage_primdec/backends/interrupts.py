"""Ctrl-C and ``alarm()``, kept out of the few lines that must not be cut short.

Python runs a signal's handler when a function starts, a loop turns or a C call returns. So a ``finally`` clause is
safe if it begins with the plain statement ``INTERRUPTS.holds += 1``, and ends with ``INTERRUPTS.release()``.
Blocking the signals would not do: another thread would receive them.
"""

import copy
import ctypes
import signal
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from cysignals import signals  # type: ignore[import-untyped]
from cysignals.pysignals import setsignal  # type: ignore[import-untyped]


class _Jumps(ctypes.Structure):
    """The start of cysignals's ``cysigs_t``, which every Cython module of Sage's shares.

    Within C code, cysignals answers an interrupt by a long jump. While ``are_blocked``, it only takes note.
    """

    _fields_ = tuple((name, ctypes.c_int) for name in ("depth", "noted_signal", "is_in_handler", "are_blocked"))

    def deliver(self) -> None:
        """Raise the interrupt that has been noted."""
        if self.noted_signal:
            signals.python_check_interrupt(self.noted_signal, None)


_address_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
JUMPS = _Jumps.from_address(_address_in(signals.__pyx_capi__["cysigs"], b"cysigs_t"))
_raise_for_signal = ctypes.PYFUNCTYPE(ctypes.c_int, ctypes.c_int, ctypes.c_char_p)(
    _address_in(signals.__pyx_capi__["sig_raise_exception"], b"int (int, char const *)")
)


def _forget_last_interrupt() -> None:
    """Make cysignals keep an empty exception in place of its last, whose traceback holds Sage's integers.

    It would free those in the middle of the next interrupt. That repeats the signal in another thread, which crashes.
    """
    try:
        _raise_for_signal(signal.SIGFPE, None)
    except FloatingPointError as error:
        error.__traceback__ = error.__context__ = None


class _Interrupts(threading.local):
    """As a context manager, holds interrupts until its end."""

    holds = 0
    are_ignored = False
    _pending: BaseException | None = None

    def __enter__(self) -> None:
        self.holds += 1

    def __exit__(self, *_: object) -> None:
        self.release()

    def release(self) -> None:
        """End one hold. After the last, raise what came meanwhile."""
        self.holds -= 1
        self.deliver()

    def deliver(self) -> None:
        """Raise what has been held, unless a hold remains."""
        if self._pending and not self.holds:
            try:
                raise self._pending
            finally:
                self._pending = None

    def _handle(self, handler: Callable[..., Any], *arguments: Any) -> None:
        try:
            handler(*arguments)
        except BaseException as error:
            if not self.holds:
                raise
            # While cysignals's own exception is alive, Sage collects garbage for each integer that it frees.
            self._pending = copy.copy(error) if isinstance(error, KeyboardInterrupt) else error

    def guard[T](self, work: Callable[[], T], clean_up: Callable[[], None]) -> T:
        """Return ``work()``, in which holds are honoured, and run ``clean_up`` to its end whatever happens."""
        numbers = (signal.SIGALRM, signal.SIGINT) if threading.current_thread() is threading.main_thread() else ()
        handlers = {number: handler for number in numbers if callable(handler := signal.getsignal(number))}
        try:
            for number, handler in handlers.items():
                setsignal(number, partial(self._handle, handler))
            _forget_last_interrupt()
            return work()
        finally:
            self.holds += 1
            try:
                clean_up()
                _forget_last_interrupt()
                for number, handler in handlers.items():
                    setsignal(number, handler)
            finally:
                self.holds -= 1  # Not by a call, in which a handler that is back could raise.
                self.deliver()

    def ignore(self) -> None:
        """In a new child: leave interrupts to the parent, which ends its children."""
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        self.are_ignored, self._pending = True, None


INTERRUPTS = _Interrupts()
