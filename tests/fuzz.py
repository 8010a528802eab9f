"""A differential run: ``python tests/fuzz.py [first seed] [count] [processes]``.

Each input is decomposed. If it needs no translation, the answer is proved again; otherwise Sage's arithmetic
judges it in the given ring. A share of the inputs gets both, goes to other algorithms, other questions
and Singular, or takes a forced route.
"""

import importlib
import logging
import multiprocessing
import os
import pkgutil
import random
import sys
import warnings
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import reduce
from unittest import mock

from fuzz_runner import run, sage_at_work
from random_inputs import (
    any_input,
    cone,
    embedded_on_a_curve,
    fractions,
    grid,
    hidden_grading,
    near_the_limit,
    part_of,
    sparse_ideal,
    suited_input,
    thick_line,
    tower,
    weighted_ideal,
    weighted_product,
)
from random_reductions import closure_input, integer_input
from sage.all import CC, ZZ, PolynomialRing, set_verbose
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

import sage_primdec as primdec
from sage_primdec.errors import NotApplicable
from sage_primdec.mixins.methods import FUNCTIONS
from sage_primdec.results import second_check, verification
from sage_primdec.runtime import Question

GENERAL = ["kawazoe-noro", "shimoyama-yokoyama", "gianni-trager-zacharias", "eisenbud-huneke-vasconcelos"]
LOCAL = ["auto", "auto", "independent-set", "bracket-powers-independent-set", "without-double-quotients"]


def generators(module):
    return list(map(str, module.gens()))


def unique_part(D):
    """Generators are canonical, so they compare as text."""
    return [(generators(c.prime), c.is_isolated() and generators(c.primary)) for c in D]


def singular_answer(I, pipe):
    with suppress(Exception):
        pipe.send(I.complete_primary_decomposition("gtz"))


def is_singulars(I):
    R = I.ring() if isinstance(I, Ideal_generic) else None
    return isinstance(R, MPolynomialRing_libsingular) and R.characteristic() < 2**29


def against_singular(source, I, D, images):
    """Singular may hang or crash, so it has its own process. Where it differs, it must fail ``verify()``."""
    if not (is_singulars(I) and I.base_ring().is_prime_field() and min(images) > 1 and any(I.gens()) and D):
        return None
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=singular_answer, args=(I, theirs))
    child.start()
    theirs.close()
    try:
        pairs = ours.recv() if ours.poll(2) else None
    except EOFError:
        pairs = None
    finally:
        child.kill()
        child.join()
    if pairs is None:
        return "no answer"
    other = primdec.PrimaryDecomposition(I, pairs)
    if other.primes() == D.primes():
        return "agrees"
    try:
        other.verify()
    except primdec.VerificationError:
        return "Singular is wrong"
    raise AssertionError("two decompositions pass verify(), with different primes")


def prove(D):
    """``verify()`` without its second check, which may cost a fork. :func:`in_own_ring` does that one."""
    with mock.patch.object(verification, "_check_again", lambda *_: None):
        assert D.verify(ncpus=1)


def proof(source, subject, D, images):
    prove(D)
    return "passes"


def in_own_ring(source, subject, D, images):
    with sage_at_work():
        thing = subject.zero_submodule() if hasattr(subject, "free_cover") else subject
        if second_check.check_in_own_ring(thing, None, D):
            return "decided"
    prove(D)
    return "undecided"


def whole_verification(source, subject, D, images):
    assert D.verify(ncpus=1)
    return "agrees"


def other_algorithm(source, subject, D, images):
    algorithm = source.choice(GENERAL + ["monico", "modular"] * 3 * all(c.dimension() == 0 for c in D))
    try:
        other = primdec.decompose(subject, algorithm, ncpus=1)
    except NotApplicable:
        return f"{algorithm} declined"
    prove(other)
    assert sorted(unique_part(other), key=str) == sorted(unique_part(D), key=str), algorithm
    return algorithm


def one_prime(source, subject, D, images):
    if not D:
        return None
    component = source.choice(list(D))
    Q = primdec.primary_component(subject, component.prime, source.choice(LOCAL), ncpus=1)
    assert primdec.is_primary_component(subject, Q, ncpus=1)
    assert not component.is_isolated() or generators(Q) == generators(component.primary)
    assert primdec.is_isolated_prime(subject, component.prime, ncpus=1) == component.is_isolated()
    return "agrees"


def primes_alone(source, subject, D, images):
    choices = {"associated_primes": D, "embedded_primes": D.embedded(), "minimal_associated_primes": D.isolated()}
    name = source.choice(list(choices))
    primes = getattr(primdec, name)(list(subject.gens()) if isinstance(subject, Ideal_generic) else subject, ncpus=1)
    assert sorted(map(generators, primes)) == sorted(generators(c.prime) for c in choices[name])
    return "agrees"


def sage_name(source, I, D, images):
    """Whoever answers, there is an answer. Over fields that Singular lacks, Sage is slow to find that it fails."""
    if not isinstance(I, Ideal_generic):
        return None
    is_default = source.random() < 0.5 or not I.base_ring().is_prime_field()
    questions = [(I, source.choice(FUNCTIONS["sage_names"]))]
    questions += [(I.ring().ideal([I.ring()(k)]), name) for k in (0, 1) for name in FUNCTIONS["sage_names"]]
    primdec.set_default(is_default)
    try:
        with nullcontext() if is_default else sage_at_work():
            answer, *_ = (getattr(ideal, name)() for ideal, name in questions)
    finally:
        primdec.set_default(False)
    if is_default and (name := questions[0][1]).startswith("is_"):
        assert answer == (len(D) == 1 and (name == "is_primary" or D[0].multiplicity() == 1))
    return "ours" if is_default else "Sage's first"


def basis(source, I, D, images):
    if isinstance(I, Ideal_generic) and hasattr(I.ring(), "defining_ideal") and source.random() < 0.1:
        with sage_at_work():  # It is Sage that computes this basis.
            assert all(f.parent() is I.ring() for f in I.modular_groebner_basis(timeout=600))
        return "from another process"
    if not is_singulars(I):
        return None
    ours = I.modular_groebner_basis(ncpus=1)
    if min(images) < 1 < max(images) and "a(" in I.ring().term_order().singular_str():
        return "no oracle"  # Beside a local block, Singular takes the variables of a 'degneglex' block for local ones.
    with sage_at_work():
        theirs = I.groebner_basis("libsingular:std")
    # In a mixed order, Singular's basis need not be minimal.
    heads, divides = {f.lm() for f in theirs}, I.ring().monomial_divides
    assert {f.lm() for f in ours} == {m for m in heads if not any(n != m and divides(n, m) for n in heads)}
    if min(images) > 1:
        assert set(ours) == {f / f.lc() if f else f for f in theirs}
    return "agrees"


def same_span(ring, first, second):
    """Judge by Sage's arithmetic. Each argument makes its rows from that."""
    with sage_at_work(), suppress(second_check._Undecided):
        sage = second_check._Arithmetic(ring)
        first, second = first(sage), second(sage)
        assert sage.contains(first, second) and sage.contains(second, first)
        return "agrees"
    return "undecided"


def colon(source, I, D, images):
    if not isinstance(I, Ideal_generic):
        return None
    J = I.ring().ideal(source.sample(images, source.randint(1, 2)))
    quotient, (saturated, exponent) = I.modular_quotient(J, ncpus=1), I.modular_saturation(J, ncpus=1)

    def divided(sage, count):
        rows = sage.rows(I)
        for _ in range(count):
            rows = sage.colon(rows, sage.rows(J))
        return rows

    same_span(I.ring(), lambda sage: sage.rows(quotient), lambda sage: divided(sage, 1))
    same_span(I.ring(), lambda sage: sage.rows(saturated), lambda sage: divided(sage, exponent))
    return same_span(I.ring(), lambda sage: sage.rows(saturated), lambda sage: divided(sage, exponent + 1))


def operators(source, M, D, images):
    if isinstance(M, Ideal_generic) or hasattr(M, "echelonized_basis"):
        return None
    whole = M.ambient_module()
    assert whole.submodule(whole.gens()) == whole == whole.submodule(whole.gens())
    assert whole + M == whole == M + whole and whole.intersection(M) == M == M.intersection(whole)
    N = part_of(source, whole, images)
    total, meet = M + N, M.intersection(N)
    assert total == N + M and meet == N.intersection(M) and (N <= M) == (total == M) == all(v in M for v in N.gens())
    with suppress(NotImplementedError):
        F = PolynomialRing(source.choice([ZZ, CC]), "x,y") ** M.degree()
        assert F.gen(0) not in F.submodule([F.base_ring().gen(0) * F.gen(0)])
    same_span(M.base_ring(), lambda sage: sage.rows(total), lambda sage: sage.rows(M) + sage.rows(N))
    return same_span(M.base_ring(), lambda sage: sage.rows(meet), lambda sage: sage.meet(sage.rows(M), sage.rows(N)))


def high_degrees(source, tell):
    """The answers are known. A refusal is right too, but only for an input or a basis beyond the limit."""
    I, primes, exponents = near_the_limit(source)
    tell("input", f"{I.gens()} in {I.ring()}, lex")
    try:
        assert {tuple(f.exponents(False)) for f in I.modular_groebner_basis(ncpus=1)} == exponents
    except OverflowError:
        assert max(sum(e) for f in exponents for e in f) >= 29990
        return "refused"
    with suppress(OverflowError):
        found = [set(P.gens()) for P in I.decompose(ncpus=1).primes()]
        assert len(found) == len(primes) and (len(primes) == 1 or found == [set(P.gens()) for P in primes])
    return "agrees"


def through_reduction(source, tell, draw):
    """Over the integers and over closures. Sage's own arithmetic over ``ZZ`` judges some again."""
    with sage_at_work():
        label, subject = draw(source)
    tell("input", f"{label}: {describe(subject)}")
    D = primdec.decompose(subject, ncpus=1)
    prove(D)
    if D and source.random() < 0.3:
        c = source.choice(list(D))
        assert primdec.is_primary_component(subject, primdec.primary_component(subject, c.prime, ncpus=1), ncpus=1)
        assert primdec.is_isolated_prime(subject, c.prime, ncpus=1) == c.is_isolated()
    if D and is_singulars(subject) and subject.base_ring() is ZZ:
        with sage_at_work():
            meet = reduce(lambda I, J: I.intersection(J), D.primaries())
            assert all(f in subject for f in meet.gens()) and all(f in meet for f in subject.gens())
    return label


# Each further check, with the share of the inputs that get it.
SHARES = {
    proof: 0.06,
    in_own_ring: 0.05,
    whole_verification: 0.005,
    other_algorithm: 0.03,
    one_prime: 0.02,
    primes_alone: 0.04,
    sage_name: 0.012,
    basis: 0.08,
    colon: 0.012,
    operators: 0.15,
    against_singular: 0.004,
}
SHARE_OF_HIGH_DEGREES, SHARE_OF_FORCED_ROUTES = 0.005, 0.2
SHARES_OF_REDUCTIONS = {integer_input: 0.05, closure_input: 0.01}
# Small inputs reach these routes only if they are of the right family, and the thresholds on size are lowered.
SUITED = {
    ("isolated component", "chart"): cone,
    ("isolated component", "eigenspaces"): grid,
    ("saturation", "division"): weighted_ideal,
    ("saturation", "F4"): weighted_ideal,
    ("largest component", "slices"): sparse_ideal,
    ("maximal ideals", "parametrization"): grid,
    ("primes over a function field", "norms"): tower,
    ("minimal primes", "substitution and F4"): fractions,
    ("quotient", "syzygies"): embedded_on_a_curve,
    ("socle of a fibre", "torsion"): embedded_on_a_curve,
    ("minimal primes", "graded coordinates"): hidden_grading,
    **{("basis in other coordinates", name): hidden_grading for name in ("from the generators", "lifted")},
    ("largest component", "hull"): embedded_on_a_curve,
    ("hull", "few relations"): embedded_on_a_curve,
    ("hull", "products"): thick_line,
    **{("slow hull", name): embedded_on_a_curve for name in ("layers", "relations", "lifted")},
    **{("slow hull", name): weighted_product for name in ("contraction by degree", "layers by degree")},
    ("isolated component", "products"): thick_line,
    ("isolated component", "layers by degree"): weighted_product,
    ("order of the intersections", "weights"): weighted_product,
    **{("splitting of points", name): grid for name in ("functionals", "annihilators", "lifted")},
}
# Small inputs reach these tables only by a route of another one.
ASKED_BY = {"largest component": ("minimal primes", "peeling"), "slow hull": ("hull", "as given")}
LOWERED = {
    "algebra.arithmetic._SHORT": 1,
    "algebra.guessed_saturation._LONG": 1,
    "algebra.guessed_saturation._MANY_TERMS": 4,
    "algebra.guessed_saturation._SHARED": 1,
    "groebner.bases._MANY_POINTS": 4,
    "groebner.criterion._LONG_BITS": 0,
    "groebner.criterion._SECONDS_BEFORE_MATRICES": 0,
    "groebner.criterion._SHARED": 1,
    "primes.slices._SMALL_ALGEBRA": 12,
    "primes.peeling._LONG_EQUATION": 2,
    "primes.pieces._BINOMIAL": 1,
    "engine.automatic._HIGH_DEGREE": 10,
    "primes.splitting._LONG_BASIS": 4,
    "localization.components.SHORT_EQUATION": 1,
    "localization.prime_hull.SHORT_EQUATION": 1,
    "algebra.projection._LOW_DEGREE": 1,
    "localization.layers._LOW_RANK": 0,
    "primes.minimal._MANY_PRODUCTS": 2,
    "primes.minimal._SECONDS_FOR_A_BASIS": -1,
    "primes.points._RACED": 4,
    "primes.points._LARGE": 4,
    "primes.points._LONG_BITS": 2,
    "primes.points._SHORT": 1,
    "primes.points._LONG": 1,
    "primes.points._DENSE": range(4, 2000),
    "primes.lifted_points._SMALL": 2,
}


class RouteLog(logging.Handler):
    """Collects the routes that answer."""

    def __init__(self):
        super().__init__()
        self.answered = set()

    def emit(self, record):
        if (message := record.getMessage()).endswith(" answers"):
            self.answered.add("route to the " + message.removesuffix(" answers"))


def routes():
    return sorted({(name, route.name) for name, table in Question.tables.items() for route in table.routes})


def describe(subject):
    if isinstance(subject, Ideal_generic):
        return f"ideal {subject.gens()}"
    holder = subject.ambient_module()
    if not hasattr(holder, "free_cover"):
        return f"span {subject.gens()}"
    return f"span {subject.gens()} in ({describe(holder.cover())}) / {holder.relations().gens()}"


@contextmanager
def forcing(table, route):
    with Question.tables[table].forcing(route), forcing(*ASKED_BY[table]) if table in ASKED_BY else nullcontext():
        yield


def check(seed, tell):
    """Raise if anything is wrong for this seed."""
    tell("seed", seed)
    source, plan = random.Random(seed), random.Random(f"plan {seed}")
    if plan.random() < SHARE_OF_HIGH_DEGREES:
        return tell("done", [f"high_degrees: {high_degrees(source, tell)}"])
    for draw, share in SHARES_OF_REDUCTIONS.items():
        if random.Random(f"{draw.__name__} {seed}").random() < share:
            return tell("done", [f"through_reduction: {through_reduction(source, tell, draw)}"])
    forced = plan.choice(routes()) if plan.random() < SHARE_OF_FORCED_ROUTES else None
    with sage_at_work():
        traits, subject, images = suited_input(source, SUITED[forced]) if forced in SUITED else any_input(source)
    ring, log, logger = images[0].parent(), RouteLog(), logging.getLogger("sage_primdec")
    order = ring.term_order().singular_str() if hasattr(ring, "term_order") else ""
    is_plain = order == "dp" and is_singulars(subject) and ring.base_ring().is_prime_field()
    needed = proof if is_plain else in_own_ring
    checks = [each for each, share in SHARES.items() if plan.random() < share or each is needed]
    tell("input", f"{describe(subject)} over {ring}, {order}, forcing {forced}")
    with ExitStack() as stack:
        stack.enter_context(mock.patch.multiple(logger, handlers=[log], propagate=False))
        for name, value in LOWERED.items() if forced in SUITED else ():
            stack.enter_context(mock.patch(f"sage_primdec.{name}", value))
        if forced:
            stack.enter_context(forcing(*forced))
        D = primdec.decompose(subject, seed=seed, ncpus=1)
        verdicts = {each.__name__: each(source, subject, D, images) for each in checks}
    done = [f"{name}: {verdict}" for name, verdict in (traits | verdicts).items() if verdict]
    return tell("done", [*done, *log.answered])


def main(first=0, count=10000, processes=1):
    for module in pkgutil.walk_packages(primdec.__path__, "sage_primdec."):
        importlib.import_module(module.name)

    def quietly(seed, tell):
        set_verbose(-1)
        warnings.simplefilter("ignore")
        logging.getLogger("sage_primdec").setLevel(logging.DEBUG)
        check(seed, tell)

    before = os.times()
    tally = run(quietly, range(first, first + count), processes)
    seconds = sum(os.times()[:4]) - sum(before[:4])
    tally.update({f"route to the {table}: {route}": 0 for table, route in routes()})
    lines = (f"\n{number:7} {what}" for what, number in sorted(tally.items()))
    print(f"{count} inputs from seed {first}, {1000 * seconds / count:.1f} ms of CPU each:", *lines)
    return int("FAULTS" in tally)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
