"""A submodule over the field of rational functions in some variables, and its way back."""

from collections.abc import Sequence
from functools import cached_property

from ..backends.division import has_long_coefficient
from ..backends.factoring import distinct_factors
from ..backends.grading import rehomogenize, unit_grading
from ..backends.ideals import partly_saturated
from ..backends.polynomials import (
    Exponents,
    Polynomial,
    block_ring,
    divide_by_monomial,
    from_terms,
    homogenize,
    inverse_permutation,
    leading_exponents,
    mean_length,
    permute,
    product,
    size,
    substitute,
    terms,
)
from ..backends.staircase import Multiples, count_standard_monomials
from ..context import extend_budget
from ..groebner.bases import BLOCK_BASIS
from ..runtime import Question, Route
from .arithmetic import saturate_by_all
from .submodule import Submodule

# Every route ends by saturating by the free variables, so one that has come so far is not stopped soon.
_SECONDS_FOR_VARIABLES = 1.0


def _length(module: Submodule) -> int:
    return sum(f.number_of_terms() for f in module.short_generators)


def strip_monomials(vectors: Sequence[Polynomial], free: Sequence[int]) -> list[Polynomial]:
    """Divide each vector by the largest monomial in the ``free`` variables that divides it."""
    stripped = []
    for f in vectors:
        exponents = f.exponents(False)
        lowest = list(map(min, *exponents, strict=True)) if len(exponents) > 1 else exponents[0]
        if any(lowest[i] for i in free):
            f = divide_by_monomial(f, tuple(k if i in free else 0 for i, k in enumerate(lowest)))
        stripped.append(f)
    return stripped


class Extension:
    """``module`` with every non-zero polynomial in the ``free`` variables inverted.

    A Gröbner basis in a block order with the free variables last is also one over
    their function field ([GTZ1988], Proposition 3.1).
    """

    def __init__(self, module: Submodule, free: Sequence[int], relations: Submodule | None = None) -> None:
        """With ``relations``, a prime in the free variables, :attr:`basis` is over its residue field."""
        self.module, self.free, self._relations = module, tuple(free), relations
        self.generators = module.basis if module.has_basis else module.generators
        self.bound = [i for i in range(module.carrier.ngens()) if i not in free]
        self._order = [*self.bound, *free]

    @cached_property
    def _stripped(self) -> Submodule:
        # Modulo relations a free variable may be zero, and then it cannot be cancelled.
        return self.module.like(strip_monomials(self.generators, () if self._relations else self.free))

    @cached_property
    def _block_basis(self) -> list[Polynomial]:
        module = self.module
        if not self.free:
            return module.encode(module.basis)
        generators = module.encode(self._stripped.generators)
        if not generators:
            return []
        generators = permute(generators, inverse_permutation(self._order), module.carrier)
        return BLOCK_BASIS(generators, (len(self.bound), len(self.free)))

    @cached_property
    def _minimal(self) -> list[tuple[Exponents, Polynomial, Polynomial]]:
        """A minimal basis over the function field: leading exponents, leading coefficient, element."""
        count = len(self.bound)
        by_head: dict[Exponents, list[Polynomial]] = {}
        for f in self._block_basis:
            by_head.setdefault(leading_exponents(f)[:count], []).append(f)
        minimal: list[tuple[Exponents, Polynomial, Polynomial]] = []
        covered = Multiples()
        for head in sorted(by_head, key=sum):
            if head not in covered:
                choices = [(self._leading_coefficient(f, head), f) for f in by_head[head]]
                if self._relations:
                    choices = [choice for choice in choices if choice[0] not in self._relations]
                if choices:
                    covered.add(head)
                    minimal.append((head, *min(choices, key=lambda choice: size(choice[0]))))
        return minimal

    def _leading_coefficient(self, f: Polynomial, head: Exponents) -> Polynomial:
        count, ring = len(head), self.module.ring
        coefficient = {}
        for exponents, value in terms(f):
            if exponents[:count] != head:
                break
            placed = [0] * ring.ngens()
            for variable, exponent in zip(self.free, exponents[count:], strict=True):
                placed[variable] = exponent
            coefficient[tuple(placed)] = value
        return from_terms(ring, coefficient)

    def _restore(self, vectors: Sequence[Polynomial]) -> list[Polynomial]:
        return self.module.decode(permute(vectors, self._order, self.module.carrier))

    @cached_property
    def basis(self) -> list[Polynomial]:
        """A minimal Gröbner basis over the function field, without denominators."""
        return self._restore([f for _, _, f in self._minimal])

    @property
    def heads(self) -> list[Exponents]:
        """The leading exponents of that basis, in the bound variables."""
        return [head for head, _, _ in self._minimal]

    @cached_property
    def denominators(self) -> list[Polynomial]:
        """The irreducible factors of its leading coefficients."""
        return distinct_factors(coefficient for _, coefficient, _ in self._minimal)

    @property
    def extractor(self) -> list[Polynomial]:
        """Irreducible polynomials whose inversion is as good as that of all in the free variables."""
        stripped = [i for i in self.free if any(all(e[i] for e in f.exponents(False)) for f in self.generators)]
        return distinct_factors([*map(self.module.ring.gen, stripped), *self.denominators])

    @cached_property
    def degree(self) -> int:
        """For an ideal that has become zero-dimensional, the dimension of its quotient as a vector space."""
        return count_standard_monomials(self.heads)

    @cached_property
    def contraction(self) -> Submodule:
        """The vectors that a non-zero polynomial in the free variables multiplies into the module."""
        module = self.module
        if not self.free:
            return module
        if self.heads and not any(self.heads[0]):
            return module.whole
        if cancelled := self._without_contents():
            return Extension(module.like([*cancelled, *self._stripped.generators]), self.free).contraction
        factors = self.denominators
        variables = [f for f in factors if f.is_monomial()]
        return saturate_by_all(self._start(), [product(variables, module.ring), *factors[len(variables) :]])

    def _start(self) -> Submodule:
        """Return short generators of a module with the same saturation by the denominators."""
        module, given = self.module, self._stripped
        minimal = strip_monomials(self.basis, self.free)
        if mean_length(minimal) <= mean_length(given.generators):
            return module.like(minimal)
        return min(module.like(strip_monomials(self._restore(self._block_basis), self.free)), given, key=_length)

    def _without_contents(self) -> list[Polynomial]:
        """Return the monomials that the basis holds with a long coefficient, which is cheap to cancel."""
        return self._restore(
            [
                from_terms(f.parent(), {head + (0,) * len(self.free): 1})
                for head, coefficient, f in self._minimal
                if coefficient.number_of_terms() == f.number_of_terms() > 1
            ]
        )


def _contract_on_torus(module: Submodule, free: Sequence[int]) -> Submodule | None:
    """Where a free variable of weight one is a unit, a graded ideal is a torus times its slice at one."""
    ring, generators, free = module.ring, list(module.short_generators), list(free)
    steps: list[tuple[int, list[int]]] = []
    while generators and (step := unit_grading(generators, free)):
        steps.append(step)
        generators = substitute(generators, {step[0]: 1})
        free.remove(step[0])
    if not steps:
        return None
    generators = list(_contract_after_division(module.like(generators), free).basis)
    for step in reversed(steps):
        generators = [rehomogenize(f, *step) for f in generators]
    extend_budget(_SECONDS_FOR_VARIABLES)
    return saturate_by_all(module.like([*generators, *module.short_generators]), (ring.gen(i) for i, _ in steps))


def _contract_in_block_order(module: Submodule, free: Sequence[int]) -> Submodule:
    return Extension(module, free).contraction


def _contract_after_division(module: Submodule, free: Sequence[int]) -> Submodule:
    """Most of what the contraction removes lies where a free variable vanishes, and need never be computed."""
    equations = [f for f in module.short_generators if f.number_of_terms() > 1]
    # The divided basis replaces the generators. If coefficients swell, those are the better start for the saturation.
    if not free or len(equations) < 2 or any(map(has_long_coefficient, equations)):
        return _contract_in_block_order(module, free)
    carrier, bound = module.carrier, Extension(module, free).bound
    count, order = len(bound), [*bound, *free]
    ring = block_ring(int(carrier.characteristic()), count, len(free) + 1)
    forms = homogenize(permute(module.short_generators, inverse_permutation(order), carrier), ring)
    divided = permute(partly_saturated(ring, forms, range(count, ring.ngens())), order, carrier)
    extension = Extension(module.like(divided), free)
    if all(f.is_gen() for f in extension.denominators):
        extend_budget(_SECONDS_FOR_VARIABLES)
    return extension.contraction


CONTRACTION: Question[Submodule] = Question(
    "contraction",
    Route("division", _contract_after_division, lambda module, _: module.rank == 1, seconds=0.05),
    Route("torus", _contract_on_torus, lambda module, _: module.rank == 1, seconds=0.5),
    Route("block order", _contract_in_block_order, seconds=0.3),
    key=lambda module, free: (module.ring, module.rank, module.generators, tuple(free)),
)


def contract(module: Submodule, free: Sequence[int]) -> Submodule:
    """Return the intersection of the components whose primes contain no polynomial in the ``free`` variables."""
    return CONTRACTION(module, free) if free else module
