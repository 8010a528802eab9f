"""Timeouts and interrupts hold and leave nothing behind, with Linux's own mechanisms and without them."""

import contextlib
import gc
import io
import logging
import os
import random
import resource
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import forkserver
from pathlib import Path

import pytest
from cysignals import init_cysignals
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from helpers import EARLIER_CHILDREN, children, inner, ring
from sage.all import GF
from sage.libs.singular.option import opt, opt_verb

from sage_primdec import Timeout, catalog
from sage_primdec.backends import singular, system, watchdog
from sage_primdec.backends.interrupts import INTERRUPTS
from sage_primdec.backends.singular import Generators, polynomials
from sage_primdec.context import Run, current, leave_user_process, running
from sage_primdec.runtime import Question, Route, attempt, execute, parallel_map

R, x, y, z = ring()
# Otherwise pytest takes the alarm for itself.
pytestmark = pytest.mark.timeout(method="thread")


@pytest.fixture(params=["native", "portable"])
def platform(request, monkeypatch):
    init_cysignals()
    monkeypatch.setattr(Question, "tables", {})
    if request.param == "portable":
        monkeypatch.setattr(system, "_LINUX", None)
        with monkeypatch.context() as elsewhere:
            elsewhere.setattr(sys, "platform", "darwin")
            portable = watchdog.new_watchdog()
        monkeypatch.setattr(singular, "_WATCHDOG", portable)
    yield request.param
    cancel_alarm()
    assert not children()


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state[:1] not in ("", "Z")


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


def noted(path):
    return [int(word) for word in path.read_text().split()] if path.exists() else []


def long_kernel_call(path=os.devnull):
    ideal = inner(catalog.cyclic(10, GF(32003)))
    leave_user_process()
    with open(path, "a") as notes:
        print(os.getpid(), file=notes)
    return polynomials("std", ideal.ring, Generators(ideal.ring, ideal.generators))


def tower(path):
    """Races three deep. Four processes note their numbers: three in Singular, and a program at the bottom."""

    def bottom():
        return system.run_program(["sh", "-c", f"echo $$ >> '{path}'; exec sleep 600"])

    for level in range(3):
        bottom = Question(f"level {level}", Route("down", bottom), Route("stall", lambda: long_kernel_call(path)))
    return bottom


def once_all_run(path, count, action):
    """Return a run that takes the action in the user's process, when so many processes have noted their numbers."""
    return Run(is_abandoned=lambda: len(noted(path)) >= count and action())


@pytest.mark.parametrize("error", [KeyboardInterrupt, Timeout])
def test_nested_and_paused_children_end_with_the_call(platform, error, tmp_path):
    def stop():
        if error is Timeout:
            run.deadline = 0
        else:
            os.kill(os.getpid(), signal.SIGINT)

    run = once_all_run(path := tmp_path / "pids", 4, stop)
    with pytest.raises(error):
        execute(tower(path), run)
    assert eventually(lambda: not any(map(is_running, noted(path))))
    if sys.platform == "linux" and platform == "native":
        assert not any(Path(f"/proc/{pid}").exists() for pid in noted(path))


def test_they_end_when_sage_is_killed(platform, tmp_path):
    if not (pid := os.fork()):
        try:
            execute(tower(tmp_path / "pids"), Run())
        finally:
            os._exit(1)
    all_ran = eventually(lambda: len(noted(tmp_path / "pids")) == 4)
    os.kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)
    assert all_ran and eventually(lambda: not any(map(is_running, noted(tmp_path / "pids"))))


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the first process collects orphans")
def test_the_time_of_a_killed_grandchild_is_accounted_for(tmp_path, monkeypatch):
    def burn():
        while time.process_time() < 0.5:
            pass
        (tmp_path / "pids").write_text(str(os.getpid()))
        time.sleep(600)

    monkeypatch.setattr(Question, "tables", {})
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    question = Question("word", Route("burn", burn), Route("late", burn, delay=1000))
    with pytest.raises(ZeroDivisionError):
        execute(question, once_all_run(tmp_path / "pids", 1, lambda: 1 / 0))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert after.ru_utime + after.ru_stime >= before.ru_utime + before.ru_stime + 0.45


def test_a_budget_stops_singular_again_and_again(platform):
    with running(Run()):
        assert [attempt(long_kernel_call, 0.1) for _ in range(3)] == [None] * 3
    assert catalog.cyclic(5).vector_space_dimension() == 70


@pytest.mark.parametrize("delay", [0.2, 1.0])
def test_an_alarm_ends_a_long_basis_before_and_after_the_fork(platform, delay):
    ideal = catalog.cyclic(10, GF(32003))
    with pytest.raises(AlarmInterrupt):
        alarm(delay)
        ideal.decompose()


@pytest.mark.parametrize(("count", "longest", "options"), [(150, 0.004, {}), (15, 0.06, {"timeout": 100})])
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_an_alarm_at_any_moment_leaves_nothing_behind(platform, count, longest, options):
    def state():
        handlers = signal.getsignal(signal.SIGINT), signal.getitimer(signal.ITIMER_VIRTUAL)
        return int(opt_verb), opt["degBound"], gc.isenabled(), handlers, INTERRUPTS.holds, current().handover

    generators, source = [x**2 * (z**2 - 2), x * y], random.Random(0)
    R.ideal(generators).decompose()
    expected, lost = state(), 0
    for _ in range(count):
        with contextlib.suppress(AlarmInterrupt):
            alarm(source.uniform(1e-4, longest))
            for _ in range(100):
                R.ideal(generators).decompose(**options)
            lost += 1
        assert state() == expected and not children()
    assert lost <= 2  # Python drops one that comes during a finalizer.
    assert len(R.ideal(generators).decompose()) == 3


def test_an_interrupt_waits_for_the_end_of_a_hold():
    def work():
        with INTERRUPTS:
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.01)
            steps.append("held")
        steps.append("too far")

    steps = []
    with pytest.raises(KeyboardInterrupt):
        INTERRUPTS.guard(work, lambda: steps.append("clean"))
    assert steps == ["held", "clean"]


def test_a_program_gives_its_output_or_none(platform):
    slow = [sys.executable, "-c", "import sys, time; time.sleep(1); print('x' * 10**6); sys.stderr.write('log')"]
    assert execute(lambda: system.run_program(slow), Run()) == "log" + "x" * 10**6 + "\n"
    assert system.run_program(["false"]) is system.run_program(["/no/such/program"]) is None
    with running(Run()):
        assert attempt(lambda: system.run_program(["sleep", "600"]), 0.05) is None


@contextlib.contextmanager
def dask_executor(folder):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    settings |= {"processes": False, "protocol": "tcp://"}
    with distributed.LocalCluster(local_directory=str(folder), **settings) as cluster, cluster.get_client() as client:
        yield client.get_executor()


def process_pool(_):
    """The server from which Python forks its workers stays until the end, and is no child of a call's."""
    before = children()
    forkserver.ensure_running()
    EARLIER_CHILDREN.update(set(children()).difference(before))
    return ProcessPoolExecutor(1)


@pytest.mark.parametrize("new_executor", [lambda _: ThreadPoolExecutor(1), process_pool, dask_executor])
@pytest.mark.usefixtures("no_collections")
def test_tasks_on_an_executor_stop_with_the_call(new_executor, tmp_path, monkeypatch):
    def interrupt_once_a_task_runs(*_):
        if noted(path):
            raise KeyboardInterrupt

    path = tmp_path / "pids"
    monkeypatch.setattr("sage_primdec.runtime.progress.ProgressBar.show", only_here(interrupt_once_a_task_runs))
    with new_executor(tmp_path) as executor:
        with pytest.raises(KeyboardInterrupt):
            execute(lambda: parallel_map(long_kernel_call, [path] * 2), Run(executor=executor))
        assert executor.submit(abs, -1).result() == 1
        assert eventually(lambda: not any(map(is_running, noted(path))))


def only_here(action):
    place = os.getpid(), threading.get_ident()
    return lambda *_: action() if (os.getpid(), threading.get_ident()) == place else None


@pytest.mark.usefixtures("no_collections")
def test_a_timeout_holds_with_an_executor_in_a_call_that_cannot_be_stopped(platform):
    with ThreadPoolExecutor(1) as executor, pytest.raises(Timeout):
        execute(lambda: time.sleep(600), Run(executor=executor, deadline=time.monotonic() + 0.2))


def fail_abroad(number):
    if not current().executor:
        raise LookupError("not installed here")
    return -number


@pytest.mark.usefixtures("no_collections")
def test_a_task_that_fails_on_the_executor_is_reported_and_done_here(caplog):
    with ThreadPoolExecutor(1) as executor, caplog.at_level(logging.WARNING, "sage_primdec"):
        assert execute(lambda: parallel_map(fail_abroad, [1, 2]), Run(executor=executor)) == [-1, -2]
    assert "failed on the executor" in caplog.text and "not installed here" in caplog.text


@pytest.mark.parametrize("progress", [True, None])
@pytest.mark.parametrize("is_absent", [True, False])
def test_a_closed_error_stream_costs_no_answer(progress, is_absent, monkeypatch):
    (closed := io.StringIO()).close()
    monkeypatch.setattr("sage_primdec.runtime.progress.DELAY_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", None if is_absent else closed)
    assert len(catalog.named("SY_J").decompose(progress=progress)) == 11


def test_a_closed_descriptor_is_not_taken_for_a_pipe():
    def work():
        with contextlib.suppress(OSError):
            os.write(2, b"a warning of Singular's\n")
        return "found"

    saved = os.dup(1), os.dup(2)
    try:
        os.closerange(1, 3)
        found = execute(work, Run(deadline=time.monotonic() + 20))
    finally:
        for number, copy in enumerate(saved, 1):
            os.dup2(copy, number)
            os.close(copy)
    assert found == "found"
