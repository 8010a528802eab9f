"""Gröbner bases modulo a prime by msolve's F4, if it is installed, and its guesses for other problems.

The formats and limits are those of msolve 0.10's ``--help``: primes below 2^31,
the degree reverse lexicographic order or two blocks of it, and exact linear algebra with ``-l 2``.
"""

import json
import os
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import cache
from typing import IO, Any

from sage.features import FeatureNotPresentError
from sage.features.msolve import msolve
from sage.rings.integer import Integer

from ..context import leave_user_process
from .polynomials import (
    MAXIMAL_DEGREE,
    Exponents,
    Polynomial,
    Ring,
    from_terms,
    integral,
    move,
    permute,
    terms,
    widened,
    working_ring,
)
from .system import run_program

_PRIMES = range(2, 2**31)
_DESCRIPTORS = "/proc/self/fd"
_ELIMINANT = re.compile(r"^\[1,\s*\[\[\d+,\s*\[([\d, ]+)\]", re.MULTILINE)
_ROUND = re.compile(r"^ *(\d+) +\d+ +\d+ +\d+ x \d+", re.MULTILINE)
_TERM = re.compile(r"(-?)(?=[\dx])(\d*)([x\d^*]*)")
_PARAMETRIZATION = re.compile(r"^\[1,\s*(\[\[[\d\s,\[\]]+\])\]\]\]:", re.MULTILINE)
_LONG = 20
_POWER = re.compile(r"x(\d+)(?:\^(\d+))?")

type Choice = Callable[[list[Exponents]], list[Exponents]]


@cache
def executable() -> str | None:
    """Return the path of the program, or ``None``."""
    try:
        return str(msolve().absolute_filename())
    except FeatureNotPresentError:
        return None


def _write(f: Polynomial) -> str:
    return str(integral(f)).replace(" ", "")


def _read(text: str, size: int, monomials: dict[str, tuple[int, ...]]) -> dict[tuple[int, ...], Any]:
    result = {}
    for sign, digits, monomial in _TERM.findall(text):
        if monomial not in monomials:
            exponents = [0] * size
            for index, exponent in _POWER.findall(monomial):
                exponents[int(index)] = int(exponent or 1)
            monomials[monomial] = tuple(exponents)
        # Python refuses to read long numbers.
        result[monomials[monomial]] = (int if len(digits) < _LONG else Integer)(sign + (digits or "1"))
    return result


def takes(ring: Ring) -> bool:
    """Is msolve installed, and can it compute over this field?"""
    return int(ring.characteristic()) in _PRIMES and executable() is not None


def _run(generators: Sequence[Polynomial], *options: str, is_exact: bool = True) -> str:
    """Return all that the program prints, or nothing if it fails. It reads its input several times, from a file."""
    ring = generators[0].parent()
    # The user's ring can be a working ring, and Sage's ``localvars`` renames that for a while.
    if any(name != f"x{i}" for i, name in enumerate(ring.variable_names())):
        return ""
    problem = f"{','.join(ring.variable_names())}\n{ring.characteristic()}\n" + ",\n".join(map(_write, generators))
    command = [str(executable()), "-l", "2" if is_exact else "44", "-t", "1", "-v", "2", *options, "-f"]
    with ExitStack() as stack:
        try:
            # A file with no name vanishes even if this process is killed, but only Linux can open one again.
            source: IO[str] = stack.enter_context(tempfile.TemporaryFile("w+"))
            if not os.path.exists(path := f"{_DESCRIPTORS}/{source.fileno()}"):
                leave_user_process()  # Or that process would delete the file when it hands over.
                path = (source := stack.enter_context(tempfile.NamedTemporaryFile("w+"))).name
            print(problem, file=source, flush=True)
        except OSError as error:
            if not error.errno:  # The user's own alarm may raise a TimeoutError.
                raise
            return ""
        output = run_program([*command, path], [source.fileno()]) or ""
    # Its exponents wrap like Singular's, but it prints the degree of each round, which none exceeds.
    return output if max(map(int, _ROUND.findall(output)), default=0) <= MAXIMAL_DEGREE else ""


def reduced_basis(generators: Sequence[Polynomial], choose: Choice | None = None) -> list[Polynomial] | None:
    """Return the reduced basis, or ``None`` if msolve cannot take the generators, or fails.

    Their ring is a working ring. If they are homogeneous, it may have two blocks.
    Reading a basis can take as long as computing it, so the caller may ``choose`` elements by their heads.
    """
    generators = [f for f in generators if f]
    ring = generators[0].parent()
    blocks = ring.term_order().blocks()
    if not takes(ring) or len(blocks) > 2 or any(block.name() != "degrevlex" for block in blocks):
        return None
    if any(f.is_constant() for f in generators):
        return [ring.one()]
    options = ["-e", str(len(blocks[0]))] if len(blocks) > 1 else []
    return _basis(_run(generators, "-g", "2", *options), ring, choose)


def _basis(output: str, ring: Ring, choose: Choice | None = None) -> list[Polynomial] | None:
    if not (answer := re.search(r"^#---\n\[([^\]]+)\]:", output, re.MULTILINE)):
        return None
    monomials: dict[str, tuple[int, ...]] = {}
    texts = answer[1].split(",")
    if choose:  # Modulo a prime, no term has a sign.
        by_head = {head: text for text in texts for head in _read(text.partition("+")[0], ring.ngens(), monomials)}
        texts = [by_head[head] for head in choose(list(by_head))]
    return [from_terms(ring, _read(text, ring.ngens(), monomials)) for text in texts]


def leading_monomials(generators: Sequence[Polynomial]) -> list[Polynomial] | None:
    """Return those of :func:`reduced_basis`, in a working ring. They are far quicker to print and to read."""
    generators = [f for f in generators if f]
    if not takes(ring := generators[0].parent()) or any(f.is_constant() for f in generators):
        return None
    return _basis(_run(generators, "-g", "1"), ring)


def guessed_basis(generators: Sequence[Polynomial]) -> list[Polynomial] | None:
    """Return what is probably the reduced basis over the rationals, in a working ring, or ``None``.

    msolve lifts it from primes at which it repeats only the useful part of its first computation.
    """
    generators = [f for f in generators if f]
    if executable() is None or any(f.is_constant() for f in generators):
        return None
    return _basis(_run(generators, "-g", "2", "--random-seed", "1"), generators[0].parent())


def guessed_saturation(generators: Sequence[Polynomial], f: Polynomial) -> list[Polynomial] | None:
    """Return what is probably the reduced basis of the saturation by ``f``, in a working ring, or ``None``."""
    ring = f.parent()
    wide, size = widened(ring, 1), ring.ngens()
    equations = [*move(generators, wide), move([f], wide)[0] * wide.gens()[-1] - 1]
    shifted = permute(equations, [*range(1, size + 1), 0], wide)
    basis = _basis(_run(shifted, "-g", "2", "-e", "1", "--random-seed", "1", is_exact=False), wide)
    return basis and [from_terms(ring, {e[1:]: c for e, c in terms(g)}) for g in basis if not g.degree(wide.gen(0))]


def guessed_parametrization(generators: Sequence[Polynomial]) -> tuple[list[int], list[list[int]]] | None:
    """Guess the points modulo a prime, if they are finitely many and simple, and the last variable separates them.

    The answer is the minimal polynomial of that variable, and the other variables as polynomials in it.
    """
    if not takes(generators[0].parent()):
        return None
    output = _run(generators, "-P", "2", "-c", "0", "--random-seed", "1", is_exact=False)
    if not (answer := _PARAMETRIZATION.search(output)):
        return None
    (_, minimal), _, numerators = json.loads(answer[1])
    return minimal, [[-value for value in values] for ((_, values),) in numerators]


def eliminant(generators: Sequence[Polynomial]) -> Polynomial | None:
    """Return a divisor of the minimal polynomial of some linear form on finitely many points, or ``None``."""
    ring = generators[0].parent()
    if not takes(ring) or not (answer := _ELIMINANT.search(_run(generators, "--random-seed", "1"))):
        return None
    coefficients: dict[tuple[int, ...], int] = {(k,): int(c) for k, c in enumerate(answer[1].split(","))}
    return from_terms(working_ring(int(ring.characteristic()), 1), coefficients)
