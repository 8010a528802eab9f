"""The scheduler, on tables of toy routes."""

import errno
import logging
import os
import time
import traceback

import pytest
from helpers import children
from sage.all import GF

from sage_primdec import Timeout, catalog
from sage_primdec.context import Run, checkpoint, current, overtime, report, running
from sage_primdec.runtime import Question, Route, attempt, execute, parallel_map


@pytest.fixture(autouse=True)
def toy_tables_are_forgotten(monkeypatch):
    monkeypatch.setattr(Question, "tables", {})
    yield
    assert not children()


def stall():
    while True:
        checkpoint()
        time.sleep(0.005)


def after_work(answer, steps=30):
    """Answer after steps that a paused process does not take."""
    for _ in range(steps):
        checkpoint()
        time.sleep(0.005)
    return answer


def nest(depth, bottom):
    """Races within races, in each of which only the last route can end."""
    for level in range(depth):
        bottom = Question(f"level {level}", Route("stall", stall), Route("descend", bottom))
    return bottom


@pytest.mark.parametrize("ncpus", [1, 2])
def test_no_route_starves_three_races_deep(ncpus):
    assert execute(nest(3, lambda: after_work("found")), Run(ncpus=ncpus)) == "found"


def counted_work(answer, seconds):
    """Answer after steps that count as so much work, and take none."""
    for _ in range(10):
        current().delegated_time += seconds / 10
        checkpoint()
    return answer


def test_a_route_that_was_a_little_too_slow_gets_more_time_when_the_question_comes_again():
    table = Question(
        "step",
        Route("near", lambda: counted_work("found", 150), seconds=100),
        Route("far", lambda: counted_work("late", 1000), seconds=500),
    )
    with running(Run()):
        assert [attempt(table, 300), attempt(table, 300)] == [None, "found"]


def test_overtime_lets_a_step_end_but_not_its_route():
    steps = []

    def route():
        with overtime(100):
            steps.append(counted_work("first", 150))
        steps.append(counted_work("second", 1))
        return steps

    with running(Run()):
        assert attempt(route, 100) is None
    assert steps == ["first"]


def test_the_log_names_each_route_once_from_every_process(caplog):
    inner = Question("inner", Route("lazy", lambda: None, seconds=10), Route("able", lambda: "found", seconds=10))
    with caplog.at_level(logging.DEBUG, "sage_primdec"):
        execute(nest(2, inner), Run())
    assert [message for message in caplog.messages if "stall" not in message] == [
        "level 1: descend starts in a process of its own",
        "level 0: descend starts in a process of its own",
        "inner: lazy starts",
        "inner: lazy declines",
        "inner: able starts",
        "inner: able answers",
        "level 0: descend answers",
        "level 1: descend answers",
    ]
    assert caplog.messages[-1] == "level 1: stall is stopped"
    assert len({record.process for record in caplog.records} - {os.getpid()}) == 3


def test_a_route_that_moves_to_a_child_ends_once_in_the_log(caplog):
    with caplog.at_level(logging.DEBUG, "sage_primdec"):
        execute(Question("word", Route("slow", lambda: after_work("found", 150))), Run())
    assert caplog.messages == ["word: slow starts", "word: slow answers"]


def test_workers_log_too(caplog):
    question = Question("square", Route("product", lambda k: k * k))
    with caplog.at_level(logging.DEBUG, "sage_primdec"):
        assert execute(lambda: parallel_map(question, range(4), 10), Run(ncpus=2)) == [0, 1, 4, 9]
    assert caplog.messages.count("square: product answers") == 4


def test_a_timeout_names_the_step_and_the_routes():
    def work():
        report("searching")
        nest(1, Question("inner", Route("only", stall)))()

    with pytest.raises(Timeout, match="searching > level 0 by stall or descend > inner by only; partial holds 0 comp"):
        execute(work, Run(deadline=time.monotonic() + 2))


def test_a_timeout_has_a_short_traceback():
    with pytest.raises(Timeout, match="ran out of time in the step") as caught:
        catalog.cyclic(10, GF(32003)).decompose(timeout=0.3)
    assert "".join(traceback.format_exception(caught.value)).count('File "') < 10


@pytest.mark.parametrize("forks_allowed", [0, 1, 2])
def test_a_failing_fork_costs_no_answer(forks_allowed, monkeypatch):
    fork, allowed = os.fork, iter(range(forks_allowed))

    def scarce_fork():
        if next(allowed, None) is None:
            raise OSError(errno.EAGAIN, "no room")
        return fork()

    monkeypatch.setattr(os, "fork", scarce_fork)
    assert execute(nest(1, lambda: after_work("found", 10)), Run(ncpus=2)) == "found"


def test_the_routes_that_fail_leave_the_turn_to_the_others():
    def overflow():
        raise OverflowError

    failing = Route("overflow", overflow), Route("die", lambda: os._exit(1)), Route("decline", lambda: None)
    assert execute(Question("word", *failing, Route("late", lambda: "found", delay=1000)), Run()) == "found"
    with pytest.raises(OverflowError):
        execute(Question("word", *failing[::2]), Run())


def test_a_slow_answer_outlasts_a_stopped_route_but_not_the_call():
    asked = []

    def spin(number):
        asked.append(number)
        end = time.process_time() + 0.03
        while time.process_time() < end:
            pass
        return number

    inner = Question("inner", Route("spin", spin), key=lambda number: (number,))

    def stopped():
        inner(1)
        while True:
            checkpoint()

    outer = Question(
        "outer", Route("stopped", stopped, seconds=0.1), Route("again", lambda: inner(1) + inner(2), seconds=5)
    )
    for _ in range(2):
        with running(Run()):
            assert outer() == 3
    assert asked == [1, 2, 1, 2]
