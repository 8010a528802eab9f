"""What every public function shares: options, a subject, and a supervised run."""

import math
import numbers
import time
from collections.abc import Callable
from concurrent.futures import Executor
from typing import Any, TypedDict

from sage.parallel.ncpus import ncpus
from sage.structure.proof.proof import get_flag

from ..backends.ideals import options_preserved
from ..context import Run
from ..engine import automatic
from ..rings.subject import Subject
from ..runtime import execute


class Options(TypedDict, total=False):
    """The keywords that everything takes."""

    ambient: Any
    proof: bool | None
    seed: int | None
    timeout: float | None
    ncpus: int | None
    executor: Executor | None
    progress: bool | None


def _number(options: Options, name: str, kind: Any, least: float, meaning: str) -> Any:
    value: Any = options.get(name)
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, kind):
        raise TypeError(f"{name} must be {meaning}, not {value!r}")
    if not value > least:
        raise ValueError(f"{name} must be {meaning}, not {value!r}")
    return value


def _new_run(options: Options) -> Run:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword {min(unknown)!r}; the options are {', '.join(Options.__annotations__)}")
    executor = options.get("executor")
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError("executor must be a concurrent.futures.Executor, such as Dask's client.get_executor()")
    for flag in "proof", "progress":
        if options.get(flag) not in (None, True, False):
            raise TypeError(f"{flag} must be True, False or None, not {options.get(flag)!r}")
    timeout = _number(options, "timeout", numbers.Real, 0, "a positive number of seconds")
    return Run(
        proof=bool(get_flag(options.get("proof"), "polynomial")),
        seed=int(_number(options, "seed", numbers.Integral, -math.inf, "an integer") or 0),
        ncpus=int(_number(options, "ncpus", numbers.Integral, 0, "a positive integer") or ncpus()),
        executor=executor,
        progress=options.get("progress"),
        deadline=math.inf if timeout is None else time.monotonic() + float(timeout),
    )


class Frame:
    """One question about one subject."""

    def __init__(self, thing: Any, options: Options) -> None:
        self.run = _new_run(options)
        with options_preserved():
            self.subject = Subject(thing, options.get("ambient"), automatic.decompose)

    def compute[T](self, work: Callable[[], Any], build: Callable[[Any], T]) -> T:
        """Do ``work``, perhaps in another process, and ``build`` Sage's objects from its result in this one."""
        try:
            self.subject.presentation.check_field()
        except NotImplementedError as error:
            vars(error)["frame"] = self
            raise
        return self.supervise(work, build)

    def supervise[T](self, work: Callable[[], Any], build: Callable[[Any], T]) -> T:
        """Do the same in any ring."""
        with options_preserved():
            return execute(work, self.run, build)


def refused_frame(error: NotImplementedError) -> Frame | None:
    """Return the frame that raised this error because its ring needs a reduction, if one did."""
    return vars(error).get("frame")
