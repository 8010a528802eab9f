"""Stop a Gröbner basis computation cleanly when its time is up.

An interrupt leaves Singular by a long jump, with its allocator and its rings
in whatever state they were. But ``std`` also reads the flag ``errorreported``
once per critical pair and, if it is set, returns in good order. Singular holds
Python's lock meanwhile, so the flag must be set without any Python. Sage raises
an error whenever it finds the flag set, so a stopped call never passes for a result.
"""

import ctypes
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import wait

import sage.libs.singular.function

from .interrupts import INTERRUPTS
from .system import socket_pair

_SIGEV_THREAD = 2
_SHORTEST_SECONDS = 0.02  # Time for Sage to convert the arguments.
_LONGEST_SECONDS = 1e6


class Watchdog:
    """Sets the flag after a time. This base class has no timer, so clocks are read only between calls."""

    def __init__(self, flag: ctypes.c_int) -> None:
        self._flag = flag
        self._is_armed = False
        # The process that has made its timer. A fork inherits none.
        self._owner = 0

    def _start(self, seconds: float) -> bool:
        """Start the timer if possible. :meth:`_stop` must be safe after any part of this."""
        return False

    def _stop(self) -> bool:
        """Stop the timer, and return whether the flag is about to be set."""
        return False

    def arm(self, seconds: float) -> bool:
        """Start the timer, and return whether it runs. :meth:`disarm` must follow, even if this is interrupted."""
        self._is_armed = seconds <= _LONGEST_SECONDS
        return self._is_armed and self._start(max(seconds, _SHORTEST_SECONDS))

    def disarm(self) -> bool:
        """Stop the timer, and return whether it had run out, which voids the result."""
        if not self._is_armed or self._owner != os.getpid():
            return False
        self._is_armed = False
        if fired := self._stop():
            # The flag is set by another thread. Wait for it, or it would hit a later call.
            patience = time.monotonic() + 0.25
            while not self._flag.value and time.monotonic() < patience:
                time.sleep(0.0001)
        fired = fired or bool(self._flag.value)
        self._flag.value = 0
        return fired


class _Event(ctypes.Structure):
    """Linux's ``struct sigevent``."""

    _fields_ = (
        ("value", ctypes.c_void_p),
        ("signal", ctypes.c_int),
        ("notify", ctypes.c_int),
        ("function", ctypes.c_void_p),
        ("rest", ctypes.c_void_p * 8),
    )


_Setting = ctypes.c_long * 4  # struct itimerspec: the interval, then the time left


class _LinuxWatchdog(Watchdog):
    """A POSIX timer runs ``rand_r`` on the flag's address, which overwrites one ``int`` with a non-zero value.

    The flag is a ``short`` with padding behind it.
    """

    def __init__(self, flag: ctypes.c_int) -> None:
        super().__init__(flag)
        self._libc = ctypes.PyDLL("librt.so.1")
        self._timer, self._is_running = ctypes.c_void_p(), False
        self._off, self._on, self._previous = _Setting(), _Setting(), _Setting()

    def _start(self, seconds: float) -> bool:
        if self._owner != os.getpid():
            setter = ctypes.cast(self._libc.rand_r, ctypes.c_void_p)
            event = _Event(ctypes.addressof(self._flag), 0, _SIGEV_THREAD, setter)
            if self._libc.timer_create(time.CLOCK_PROCESS_CPUTIME_ID, ctypes.byref(event), ctypes.byref(self._timer)):
                return False
            self._owner = os.getpid()
        self._on[2], self._on[3] = divmod(int(seconds * 1e9), 10**9)
        self._is_running = True  # Beforehand, for an interrupt may come right after the call.
        self._is_running = not self._libc.timer_settime(self._timer, 0, self._on, None)
        return self._is_running

    def _stop(self) -> bool:
        # Newer kernels drop the signal of an expired timer that is set again, and the wait for it would be in vain.
        self._libc.timer_gettime(self._timer, self._previous)
        if self._previous[2] or self._previous[3]:
            self._libc.timer_settime(self._timer, 0, self._off, self._previous)
        was_running, self._is_running = self._is_running, False
        return was_running and not (self._previous[2] or self._previous[3])


class _PortableWatchdog(Watchdog):
    """On a signal, Python writes a byte to its wake-up socket. A thread that waits there reads it into the flag.

    The signal is that of a timer of processor time. Any other stops the call too, which then starts again.
    """

    _former_socket: int | None = None

    def _start(self, seconds: float) -> bool:
        if threading.current_thread() is not threading.main_thread():
            return False
        with INTERRUPTS:
            if self._owner != os.getpid():
                self._listen()
            self._former_socket = signal.set_wakeup_fd(self._writer)
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        return True

    def _listen(self) -> None:
        self._reader, self._writer = socket_pair()
        os.set_blocking(self._writer, False)
        signal.signal(signal.SIGVTALRM, lambda *_: None)
        target, is_ready = memoryview(self._flag).cast("B")[:1], threading.Event()

        def read_one_byte() -> None:
            # Were this thread to take an interrupt, Sage would jump from it into the stack of the main one.
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
            is_ready.set()
            os.readv(self._reader, [target])  # Until here it keeps Python's lock.

        self._thread = threading.Thread(target=read_one_byte, name="sage_primdec watchdog", daemon=True)
        self._thread.start()
        is_ready.wait()
        self._owner = os.getpid()

    def _stop(self) -> bool:
        if self._former_socket is None:
            return False
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.set_wakeup_fd(self._former_socket)
        self._former_socket = None
        # A byte that was written is still in the socket, or already in the flag.
        if wait([self._reader], 0) or self._flag.value:
            self._thread.join()
        if not self._thread.is_alive():
            os.close(self._reader)
            os.close(self._writer)
            self._owner = 0
        return False


def new_watchdog() -> Watchdog:
    """Return the best watchdog that this system has."""
    with suppress(OSError, ValueError):
        flag = ctypes.c_int.in_dll(ctypes.CDLL(sage.libs.singular.function.__file__), "errorreported")
        if not flag.value:
            with suppress(OSError):
                if sys.platform == "linux" and ctypes.sizeof(ctypes.c_long) == 8:
                    return _LinuxWatchdog(flag)
            return _PortableWatchdog(flag)
    return Watchdog(ctypes.c_int())
