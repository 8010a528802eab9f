"""The one thread in which a process runs the tasks of a threaded executor, such as Dask's workers.

Singular has global state, so tasks must take turns. And Sage calls PARI, which
crashes in any thread that was not prepared for it by the thread that loaded it.
"""

import ctypes
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import cypari2.pari_instance

_PARI = ctypes.PyDLL(cypari2.pari_instance.__file__)
_PARI_THREAD = (ctypes.c_long * 512)()  # Room for a struct pari_thread.
_PARI.pari_thread_alloc(_PARI_THREAD, ctypes.c_size_t(16 << 20), None)
_HOME = threading.get_ident()
_LOCK = threading.Lock()


@cache
def _task_thread(process: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(1, "sage_primdec", lambda: _PARI.pari_thread_start(_PARI_THREAD))


def is_home_thread() -> bool:
    """Is this the thread that loaded Sage?"""
    return threading.get_ident() == _HOME


def in_task_thread[T](work: Callable[[], T]) -> T:
    """Return ``work()``, computed in a thread that may use Sage."""
    if is_home_thread():
        return work()
    with _LOCK:
        return _task_thread(os.getpid()).submit(work).result()
