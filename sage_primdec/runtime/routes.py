"""Questions that have several routes to their answer, and the one scheduler that runs them.

Which route wins depends on the clock. So the routes of a question must have the same answer, or the output would too.
"""

import math
import signal
import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import wait
from typing import Any, ClassVar, NamedTuple, cast

from ..backends.system import delegate, signal_chain
from ..context import OverBudget, checkpoint, current, leave_user_process, logger
from ..errors import ProcessDied
from .process import Fork, NoRoom

# A race counts its time in ticks, for the clock runs on while an outer race has paused it.
_TICK_SECONDS = 0.02
# Races nest, and each divides the time again. So the first route, which is mostly the right one, has long turns.
LONG_TURN, _TURN, _SHORT_TURN = 10, 3, 2
# A route that races has rivals already, so it waits this many times as long before it starts a race of its own.
_PATIENCE_IN_A_RACE = 6
# The problems of one call are alike. If another route has won before, the first one has only this long.
_SECONDS_AFTER_A_LOSS = 0.05
# If no fork is to be had, the routes start afresh in each round, with this many times the budget.
_GROWTH = 3
_MOST_ANSWERS, _MOST_ALLOWANCE = 32, 4


class Route(NamedTuple):
    """One way to an answer. ``run`` and ``applies`` take the question's arguments; ``run`` declines with ``None``.

    The route first has ``seconds`` in the asking process, which spares a fork. If no route ends so, they all
    share the cores as child processes, and this one joins after ``delay``, or when the others have declined.
    With an infinite delay it never joins: such a row is an early turn for a route that a later row takes up again.
    ``turn`` is the number of ticks for which it runs at a time, if that is not to follow from its place.
    """

    name: str
    run: Callable[..., Any]
    applies: Callable[..., object] = lambda *_: True
    seconds: float = 0.0
    delay: float = 0.0
    turn: int = 0


def attempt[T](work: Callable[[], T], seconds: float) -> T | None:
    """Return ``work()``, or ``None`` if it takes more than ``seconds`` of work."""
    run = current()
    outer = run.budget_end
    end = run.work_time() + seconds
    if end >= outer:
        return work()
    run.budget_end = end
    try:
        return work()
    except OverBudget:
        return None
    finally:
        run.budget_end = outer


class _Key(tuple[object, ...]):
    """The name of a question and its arguments. Sage compares polynomials far sooner than it hashes them."""

    def __hash__(self) -> int:
        return hash(
            tuple(
                len(part) if isinstance(part, tuple) else part for part in self if isinstance(part, tuple | str | int)
            )
        )


def _remember(memory: dict[Any, Any], key: Hashable, value: object) -> None:
    memory[key] = value
    if len(memory) > _MOST_ANSWERS:
        del memory[next(iter(memory))]


def _compete(route: Route, arguments: Sequence[Any], patience: float, _: Fork) -> Any:
    current().patience = _PATIENCE_IN_A_RACE * patience
    return route.run(*arguments)


def _favouring(routes: list[Route], name: str, seconds: float) -> list[Route]:
    """A route without a limit keeps its place, or those before it would never have a turn again."""
    favourite = next((route for route in routes if route.name == name), None)
    if not favourite or favourite.seconds == math.inf:
        return routes
    if favourite is routes[0]:
        return [favourite._replace(seconds=max(favourite.seconds, 2 * seconds)), *routes[1:]]
    first, *others = (route for route in routes if route is not favourite)
    hurried = first._replace(seconds=min(first.seconds, _SECONDS_AFTER_A_LOSS))
    return [hurried, favourite._replace(seconds=max(favourite.seconds, 2 * seconds), delay=0, turn=LONG_TURN), *others]


class Question[T]:
    """A table of routes. Calling it returns the answer of the one that ends first, which must pickle."""

    # Every table that has been loaded, so that tests can force each route in turn.
    tables: ClassVar[dict[str, Question[Any]]] = {}

    def __init__(
        self,
        name: str,
        *routes: Route,
        after_overflow: float = math.inf,
        key: Callable[..., tuple[object, ...]] | None = None,
    ) -> None:
        """Once a route has passed the limit on degrees, the others have ``after_overflow`` seconds more.

        With a ``key`` that tells the arguments apart, a slow answer outlasts the stop of the route that asked for it.
        Such a question must not be asked of a module whose basis is only guessed.
        """
        self.name, self.routes, self._after_overflow, self._key = name, routes, after_overflow, key
        self._forced: str | None = None
        Question.tables[name] = self

    @contextmanager
    def forcing(self, name: str) -> Iterator[None]:
        """Let this route go first and take any time, wherever it applies."""
        previous, self._forced = self._forced, next(route.name for route in self.routes if route.name == name)
        try:
            yield
        finally:
            self._forced = previous

    def __call__(self, *arguments: Any) -> T:
        run = current()
        if self._key is None:
            return self._answer_afresh(arguments)
        if not (run.answers or run.spent or run.budget_end < math.inf):
            return self._answer(arguments, set())
        key = _Key((self.name, *self._key(*arguments)))
        if run.answers and key in run.answers:
            return cast(T, run.answers[key])
        started, spent = run.work_time(), run.spent.pop(key, set()) if run.spent else set()
        try:
            answer = self._answer(arguments, spent)
        except OverBudget:
            if spent:
                _remember(run.spent, key, spent)
            raise
        if run.budget_end < math.inf and run.work_time() - started > _TICK_SECONDS:
            _remember(run.answers, key, answer)
        return answer

    def _answer_afresh(self, arguments: Sequence[Any]) -> T:
        """Rival searches come upon the same step. If it is a little too long for its turn, each would lose it again."""
        spent: set[Route] = set()
        try:
            return self._answer(arguments, spent)
        except OverBudget:
            factors = current().allowances
            for key in {(self.name, route.name) for route in spent}:
                factors[key] = min(2 * factors.get(key, 1), _MOST_ALLOWANCE)
            raise

    def _answer(self, arguments: Sequence[Any], spent: set[Route]) -> T:
        conditions = dict.fromkeys(route.applies for route in self.routes)
        holds = {condition: condition(*arguments) for condition in conditions}
        routes = [route for route in self.routes if holds[route.applies]]
        run = current()
        if (winner := run.winners.get(self.name)) and not self._forced:
            routes = _favouring(routes, *winner)
        if run.patience > 1 and routes[0].delay < math.inf:
            # The route that was under way when the question was stopped is the likeliest to end.
            first = next((i for i, route in enumerate(routes) if route.seconds and route not in spent), 0)
            routes[first] = routes[first]._replace(seconds=run.patience * routes[first].seconds)
        if self._forced:
            routes = [route._replace(seconds=math.inf) if route.name == self._forced else route for route in routes]
            routes.sort(key=lambda route: route.name != self._forced)
        return self._run(routes, arguments, None, spent)

    def _last_turn(self, routes: list[Route], arguments: Sequence[Any], overflow: OverflowError) -> T:
        if outcome := attempt(lambda: [self._run(routes, arguments, overflow, set())], self._after_overflow):
            return outcome[0]
        raise overflow

    def _run(
        self, routes: list[Route], arguments: Sequence[Any], overflow: OverflowError | None, spent: set[Route]
    ) -> T:
        failure: Exception = overflow or ProcessDied(f"no route to the {self.name} gave an answer")
        while routes:
            for route in [route for route in routes if (route.seconds and route not in spent) or len(routes) == 1]:
                started = current().work_time() if route is not routes[0] else None
                try:
                    allowance = current().allowances.get((self.name, route.name), 1)
                    seconds = allowance * route.seconds if len(routes) > 1 else math.inf
                    outcome = attempt(partial(self._follow, route, arguments), seconds)
                except OverflowError as error:  # Another route may stay within the limit on degrees.
                    outcome, failure = [], error
                if outcome:
                    if started is not None:
                        current().winners[self.name] = route.name, current().work_time() - started
                    return outcome[0]
                if outcome is None:
                    spent.add(route)
                else:
                    routes.remove(route)
                    if isinstance(failure, OverflowError) and not overflow:
                        return self._last_turn(routes, arguments, failure)
            if len(routes) > 1:
                with suppress(NoRoom):
                    return self._race(routes, arguments, failure)
            routes = [route._replace(seconds=_GROWTH * (route.seconds or _TICK_SECONDS)) for route in routes]
        raise failure

    def _follow(self, route: Route, arguments: Sequence[Any]) -> list[T]:
        run = current()
        outer, ending = run.trail, "is stopped"
        logger.debug("%s: %s starts", self.name, route.name)
        run.mark(f"{outer} > {self.name} by {route.name}")
        try:
            answer = route.run(*arguments)
            ending = "declines" if answer is None else "answers"
            return [] if answer is None else [answer]
        finally:
            if not run.is_handed_over:
                logger.debug("%s: %s %s", self.name, route.name, ending)
                run.mark(outer)

    def _race(self, routes: Sequence[Route], arguments: Sequence[Any], failure: Exception) -> T:
        """Let the routes take turns on the cores, so that none loses work and no more cores are used than allowed."""
        leave_user_process()
        run = current()
        outer, ticks, tick_seconds = run.trail, 0, _TICK_SECONDS * run.pace
        unstarted = deque(sorted((route for route in routes if route.delay < math.inf), key=lambda route: route.delay))
        names: dict[Fork, str] = {}
        turns: dict[Fork, int] = {}
        turn_end, last_turn_end = 0, math.inf
        paused: deque[Fork] = deque()
        active: list[Fork] = []

        def end(child: Fork, ending: str) -> None:
            delegate(0)
            child.close()
            logger.info("%s: %s %s", self.name, names.pop(child), ending)

        try:
            while (unstarted or names) and ticks * _TICK_SECONDS < last_turn_end:
                is_due = unstarted and (not names or ticks * _TICK_SECONDS >= unstarted[0].delay)
                if len(active) < run.ncpus and (is_due or paused):
                    if is_due:
                        route = unstarted.popleft()
                        run.mark(f"{outer} > {self.name} by {' or '.join([*names.values(), route.name])}")
                        names[child := Fork(partial(_compete, route, arguments, run.patience))] = route.name
                        turns[child] = route.turn or (_SHORT_TURN if route.delay else _TURN if turns else LONG_TURN)
                        logger.info("%s: %s starts in a process of its own", self.name, route.name)
                    else:
                        signal_chain((child := paused.popleft()).pid, signal.SIGCONT)
                    active.append(child)
                    delegate(child.pid)
                    tick_end, turn_end = time.monotonic() + tick_seconds, ticks + turns[child]
                    continue
                ready = wait([child.pipe for child in active], min(checkpoint(), tick_end - time.monotonic()))
                for child in [child for child in active if child.pipe in ready]:
                    try:
                        kind, answer = child.receive()
                    except (ProcessDied, OverflowError, MemoryError) as error:
                        kind, answer, failure = "result", None, error
                        if isinstance(error, OverflowError):
                            last_turn_end = min(last_turn_end, ticks * _TICK_SECONDS + self._after_overflow)
                    if kind == "result":
                        active.remove(child)
                        if answer is not None:
                            run.winners[self.name] = (
                                names[child],
                                ticks * _TICK_SECONDS * turns[child] / sum(turns.values()),
                            )
                        end(child, "declines" if answer is None else "answers")
                        if answer is not None:
                            return cast(T, answer)
                if time.monotonic() >= tick_end:
                    ticks, tick_end = ticks + 1, time.monotonic() + tick_seconds
                    run.delegated_time += tick_seconds
                    if len(active) == run.ncpus and (is_due or paused) and ticks >= turn_end:
                        paused.append(active.pop(0))
                        signal_chain(paused[-1].pid, signal.SIGSTOP)
            raise failure
        finally:
            run.mark(outer)
            for child in list(names):
                end(child, "is stopped")
