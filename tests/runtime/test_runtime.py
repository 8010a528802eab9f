import gc
import math
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import children, inner, ring, written
from sage.all import GF

import sage_primdec
from sage_primdec import catalog
from sage_primdec.context import Run, checkpoint, current, leave_user_process, running
from sage_primdec.groebner.bases import BASIS
from sage_primdec.runtime import Question, Route, Workers, attempt, execute, pace, parallel_map, workers

R, x, y, z = ring()
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def hopeless():
    """One Gröbner basis that takes hours."""
    return catalog.cyclic(10, GF(32003))


def assert_all_is_well():
    assert not children()
    assert len(catalog.named("SY_J").decompose()) == 11


def is_fork(pid):
    """Before the call leaves this process, its child can be msolve, whose death only ends one route."""
    try:
        return os.readlink(f"/proc/{pid}/exe") == os.readlink("/proc/self/exe")
    except OSError:
        return False


def when_a_child_works(action):
    def watch():
        earlier = set()
        # A program looks like a fork until it has started.
        while not (found := earlier & (forks := set(filter(is_fork, children())))):
            earlier = forks
            time.sleep(0.2)
        action(min(found))

    threading.Thread(target=watch, daemon=True).start()


def test_a_timeout_ends_one_long_kernel_call():
    with pytest.raises(sage_primdec.Timeout) as caught:
        hopeless().decompose(timeout=0.3)
    assert isinstance(caught.value, TimeoutError) and caught.value.partial == []
    assert_all_is_well()


def test_partial_holds_the_components_proved_so_far(monkeypatch):
    I = catalog.named("SY_J")
    isolated = written(I.isolated_components())
    monkeypatch.setattr("sage_primdec.engine.kawazoe_noro._Levels.descend", lambda *_: time.sleep(100))
    with pytest.raises(sage_primdec.Timeout) as caught:
        I.decompose(timeout=3)
    assert written(caught.value.partial) == isolated


@on_linux
def test_ctrl_c_stops_a_run():
    when_a_child_works(lambda _: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        hopeless().decompose()
    assert_all_is_well()


@on_linux
def test_sage_outlives_a_killed_computation():
    when_a_child_works(lambda child: os.kill(child, signal.SIGKILL))
    with pytest.raises(RuntimeError, match="out of memory or was killed"):
        hopeless().decompose()
    assert_all_is_well()


@on_linux
def test_sage_outlives_exhausted_memory():
    when_a_child_works(lambda child: resource.prlimit(child, resource.RLIMIT_AS, (2**20, 2**20)))
    with pytest.raises((RuntimeError, MemoryError)), BASIS.forcing("Buchberger"):
        hopeless().decompose()
    assert_all_is_well()


def square_or_die(number):
    is_worker = current().ncpus == 1
    if number == 3 and is_worker:
        os.kill(os.getpid(), signal.SIGKILL)
    return number**2, is_worker


def test_a_killed_worker_costs_only_time():
    found = execute(lambda: parallel_map(square_or_die, range(8), 1), Run(ncpus=2))
    assert found == [(k**2, k != 3) for k in range(8)]
    assert not children()


def with_process(_, item):
    return item, os.getpid()


def test_the_dealer_finishes_alone_when_its_workers_die():
    def die_abroad(home, item):
        if os.getpid() != home:
            os.kill(os.getpid(), signal.SIGKILL)
        return item**2

    def work():
        leave_user_process()
        with Workers(os.getpid(), expected_seconds=10) as pool:
            return pool.map(die_abroad, range(20))

    assert execute(work, Run(ncpus=2)) == [k**2 for k in range(20)]
    assert not children()


def test_workers_stay_for_later_batches_and_a_dead_one_is_not_missed():
    def work():
        with Workers(None) as pool:
            first = pool.map(with_process, range(4), expected_seconds=10)
            os.kill(first[0][1], signal.SIGKILL)
            return first, pool.map(with_process, range(4, 8))

    first, second = execute(work, Run(ncpus=2))
    assert [item for item, _ in first + second] == list(range(8))
    assert {pid for _, pid in second} & ({pid for _, pid in first} - {first[0][1]})
    assert not children()


@pytest.mark.parametrize(("ncpus", "seconds_each"), [(1, 10), (2, 10), (2, 0)])
def test_a_stream_follows_its_queue_even_with_items_too_long_for_a_pipe(ncpus, seconds_each):
    def work():
        queue = deque((k, "") for k in range(10))
        found = []
        with Workers("x", expected_seconds=10) as pool:
            for (number, text), result in pool.stream(echo, queue, seconds_each):
                found.append((number, len(result)))
                if not text:
                    queue.append((number, "y" * 10**6))
        return sorted(found)

    assert execute(work, Run(ncpus=ncpus)) == [(k, length) for k in range(10) for length in (1, 10**6 + 1)]
    assert not children()


def echo(common, item):
    return common + item[1]


def test_counts_and_components_reach_the_user_in_order():
    def work():
        leave_user_process()
        for content in [None, None, None, "proved"]:
            current().emit("component", content)

    execute(work, run := Run())
    assert run.partial == [None, None, None, "proved"]


def test_quick_tasks_start_no_worker():
    assert execute(lambda: parallel_map(lambda _: os.getpid(), range(3)), Run(ncpus=2)) == [os.getpid()] * 3


@pytest.mark.parametrize("ncpus", [1, 2])
def test_a_race_is_won_by_the_route_that_ends(ncpus):
    def stall():
        return inner(hopeless()).basis

    question = Question("word", Route("stall", stall, seconds=0.05), Route("second", lambda: "second"))
    assert execute(question, Run(ncpus=ncpus)) == "second"
    assert not children()


def test_a_first_route_that_has_won_a_race_keeps_the_time_that_it_needs():
    budgets = []

    def first():
        budgets.append(current().budget_end - current().work_time())
        return "first"

    question = Question("word", Route("first", first, seconds=0.01), Route("second", lambda: "second"))
    assert execute(question, Run(winners={"word": ("first", 50.0)})) == "first"
    assert budgets[0] > 50


def test_a_route_without_a_limit_does_not_shut_out_those_before_it():
    routes = (Route(name, lambda name=name: name, seconds=math.inf) for name in ("second", "third"))
    question = Question("word", Route("first", lambda: None, seconds=1.0), *routes)
    assert execute(question, Run(winners={"word": ("third", 0.1)})) == "second"


def test_a_slow_machine_has_longer_for_each_route(monkeypatch):
    def seconds_left():
        return attempt(lambda: (leave_user_process(), checkpoint())[1], 100.0)

    monkeypatch.setattr("sage_primdec.runtime.supervisor.pace", lambda: 3.0)
    assert 200 < execute(seconds_left, Run()) <= 300


@pytest.mark.parametrize(("ratio", "expected"), [(0.1, 1), (2, 2), (50, 3)])
def test_the_pace_only_lengthens_limits_and_is_bounded(ratio, expected, monkeypatch):
    monkeypatch.setattr(pace, "_seconds_for_a_basis", lambda: ratio * pace._REFERENCE_SECONDS)
    assert pace.pace.__wrapped__() == pytest.approx(expected)


def answers(**options):
    S, u, v = ring("u,v")
    unlucky = S.ideal(u**2, u**2 + 536870879 * u * v * (v - 1))
    return [
        written(catalog.named("IY_A235").decompose(seed=5, **options)),
        written(catalog.named("Idrees_A1").decompose(seed=5, **options)),
        written(catalog.cyclic(5).decompose("modular", seed=5, **options)),
        written(unlucky.decompose(**options)),
        catalog.named("Ishihara_I1").modular_groebner_basis(**options),
    ]


@pytest.mark.usefixtures("no_collections")
def test_cores_and_threads_give_the_same_output(monkeypatch):
    expected = answers(ncpus=1)
    monkeypatch.setattr(workers, "SECONDS_THAT_REPAY_WORKERS", 0)
    assert answers(ncpus=2) == expected
    with ThreadPoolExecutor(2) as executor:
        assert answers(executor=executor) == expected


@pytest.mark.usefixtures("no_collections")
def test_a_dask_cluster_gives_the_same_output_even_if_a_worker_is_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    expected = answers(ncpus=1)
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(local_directory=str(tmp_path), **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        executor = client.get_executor()
        submit, submitted = executor.submit, []
        victim = next(iter(client.run(os.getpid).values()))

        def submit_and_kill(*arguments):
            submitted.append(submit(*arguments))
            if len(submitted) == 15:
                os.kill(victim, signal.SIGKILL)
            return submitted[-1]

        executor.submit = submit_and_kill
        assert answers(executor=executor) == expected
        assert len(submitted) > 30 and all(future.exception() is None for future in submitted)


def test_progress_shows_when_asked_and_not_in_a_pipe(capfd, monkeypatch):
    monkeypatch.setattr("sage_primdec.runtime.progress.DELAY_SECONDS", 0)
    catalog.named("SY_J").decompose()
    assert capfd.readouterr() == ("", "")
    for ideal in catalog.named("SY_J"), R.ideal(x * y):
        ideal.decompose(progress=True)
        assert "components so far" in capfd.readouterr().err


@on_linux
def test_memory_stays_flat():
    def resident_after(calls):
        for k in range(calls):
            R.ideal(x**2 * (y - k), x * (y + z) * (y - k)).decompose()
        gc.collect()
        with open("/proc/self/statm") as status:
            return int(status.read().split()[1]) * resource.getpagesize()

    before = resident_after(200)
    assert resident_after(800) - before < 4 * 2**20


def test_the_import_loads_no_algorithm():
    script = "import sys, sage_primdec; print('flint' in sys.modules, 'sage_primdec.algebra' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "False False\n"


def test_a_question_that_was_stopped_does_not_repeat_a_turn(monkeypatch):
    monkeypatch.setattr(Question, "tables", {})
    turns = []

    def stalls():
        turns.append("first")
        while True:
            checkpoint()

    def answers_when_asked_again():
        turns.append("second")
        while turns.count("second") == 1:
            checkpoint()
        return 7

    routes = Route("first", stalls, seconds=0.01), Route("second", answers_when_asked_again, seconds=60)
    question = Question("test", *routes, key=lambda: ())
    with running(Run()):
        assert attempt(question, 0.2) is None
        assert question() == 7
    assert turns == ["first", "second", "second"]
