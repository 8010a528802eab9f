"""Run a check for each seed on several processes, and outlive any that crashes or hangs."""

import math
import multiprocessing
import os
import signal
import time
import traceback
from collections import Counter
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait

from cysignals.signals import SignalError

SECONDS, SECONDS_FOR_SAGE = 60, 1
# Singular never frees a ring, so a process takes only so many seeds.
BATCH = 2500

_FORK = multiprocessing.get_context("fork")
# Shared with the parent: when Sage's time as a judge ends, or infinity while the package is at work.
_sage_ends = _FORK.RawValue("d", math.inf)


@contextmanager
def sage_at_work():
    """A hang or a crash in here is Sage's, and no fault of ours."""
    _sage_ends.value = time.monotonic() + SECONDS_FOR_SAGE
    try:
        yield
    except SignalError:
        os._exit(1)
    finally:
        _sage_ends.value = math.inf


def _work(check, seeds, pipe, sage_ends):
    global _sage_ends
    _sage_ends = sage_ends
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Singular prints its errors.
    for seed in seeds:
        try:
            check(seed, lambda *message: pipe.send(message))
        except KeyboardInterrupt, SystemExit:
            raise
        except BaseException as error:
            frames = traceback.extract_tb(error.__traceback__)
            places = (f"{os.path.basename(frame.filename)}:{frame.lineno}" for frame in frames[2:4] + frames[4:][-2:])
            pipe.send(("fault", f"{error!r:.200} at {', '.join(places)}"))
    pipe.close()


class _Worker:
    def __init__(self, check, seeds):
        self.seeds, self.seed, self.label, self.heard = seeds, seeds[0], "", time.monotonic()
        self.sage_ends = _FORK.RawValue("d", math.inf)
        self.pipe, theirs = _FORK.Pipe(duplex=False)
        self.process = _FORK.Process(target=_work, args=(check, seeds, theirs, self.sage_ends))
        self.process.start()
        theirs.close()

    def is_late(self):
        return time.monotonic() > min(self.heard + SECONDS, self.sage_ends.value)

    def stop(self):
        with suppress(ProcessLookupError):
            if self.process.exitcode is None:
                os.kill(self.process.pid, signal.SIGKILL)
        self.process.join()
        self.pipe.close()


def run(check, seeds, processes):
    """Return the tally. ``check(seed, tell)`` tells the seed, its input and what it has done, and raises at a fault."""
    size = max(1, min(BATCH, -(-len(seeds) // processes)))
    batches = [seeds[k : k + size] for k in range(0, len(seeds), size)]
    tally, workers = Counter(), []

    def fault(worker, what):
        tally["FAULTS"] += 1
        print(f"seed {worker.seed}: {what}\n    {worker.label}", flush=True)

    def replace(worker, ending):
        worker.stop()
        workers.remove(worker)
        if ending and worker.sage_ends.value < math.inf:
            tally["Sage: gave no answer"] += 1
        elif ending:
            fault(worker, ending)
        if rest := range(worker.seed + 1, worker.seeds.stop):
            batches.insert(0, rest)

    def listen(worker):
        try:
            kind, content = worker.pipe.recv()
        except EOFError:
            worker.process.join()
            return replace(worker, worker.process.exitcode and f"a crash, with exit code {worker.process.exitcode}")
        worker.heard = time.monotonic()
        if kind == "seed":
            worker.seed, worker.label = content, ""
        elif kind == "input":
            worker.label = content
        elif kind == "done":
            tally.update(content)
        else:
            fault(worker, content)
        return None

    try:
        while batches or workers:
            while batches and len(workers) < processes:
                workers.append(_Worker(check, batches.pop(0)))
            ready = wait([worker.pipe for worker in workers], 0.5)
            for worker in list(workers):
                if worker.pipe in ready:
                    listen(worker)
                elif worker.is_late():
                    replace(worker, f"no answer in {SECONDS} s")
    finally:
        for worker in workers:
            worker.stop()
    return tally
