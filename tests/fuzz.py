"""A differential run: ``python tests/fuzz.py [first seed] [count]``.

Each input is decomposed by ``'auto'`` and by one other algorithm. Both answers must
pass ``verify()`` and agree in all that is unique, with each other, with the
questions about single primes, and with Singular where that answers.
"""

import multiprocessing
import os
import random
import sys
import traceback
from collections import Counter

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from random_inputs import any_input
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

import sage_primdec as primdec
from sage_primdec.errors import NotApplicable

SECONDS = 60
GENERAL = ["kawazoe-noro", "shimoyama-yokoyama", "gianni-trager-zacharias", "eisenbud-huneke-vasconcelos"]
LOCAL = ["auto", "auto", "independent-set", "bracket-powers-independent-set", "without-double-quotients"]


def generators(module):
    return list(map(str, module.gens()))


def unique_part(D):
    """Generators are canonical, so they compare as text."""
    return [(generators(c.prime), c.is_isolated() and generators(c.primary)) for c in D]


def singular_answer(I, pipe):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    pipe.send(I.complete_primary_decomposition("gtz"))


def compare_with_singular(I, D):
    """Singular may hang or crash, so it has its own process. Where it differs, it must fail ``verify()``."""
    R = I.ring() if hasattr(I, "ring") else None
    if not isinstance(R, MPolynomialRing_libsingular) or not R.term_order().is_global() or I.is_zero() or not D:
        return "not for Singular"
    if not R.base_ring().is_prime_field() or R.characteristic() > 2**29:
        return "not for Singular"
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
        return "Singular gave no answer"
    other = primdec.PrimaryDecomposition(I, pairs)
    if other.primes() == D.primes():
        return "Singular agrees"
    try:
        other.verify()
    except primdec.VerificationError:
        return "Singular is wrong"
    raise AssertionError("two decompositions pass verify(), with different primes")


def check(seed):
    """Raise if anything is wrong for this seed; otherwise return what was done."""
    source = random.Random(seed)
    _, subject = any_input(source)
    options = {"seed": seed, "ncpus": 1}
    D = primdec.decompose(subject, **options)
    assert D.verify(ncpus=1)
    done = []
    algorithm = source.choice(GENERAL + ["monico", "modular"] * 3 * all(c.dimension() == 0 for c in D))
    try:
        other = primdec.decompose(subject, algorithm, **options)
    except NotApplicable:
        done.append(f"{algorithm} declined")
    else:
        assert other.verify(ncpus=1)
        assert unique_part(other) == unique_part(D), algorithm
        done.append(algorithm)
    if D:
        component = source.choice(list(D))
        Q = primdec.primary_component(subject, component.prime, source.choice(LOCAL), **options)
        assert primdec.is_primary_component(subject, Q, **options)
        assert not component.is_isolated() or generators(Q) == generators(component.primary)
        assert primdec.is_isolated_prime(subject, component.prime, **options) == component.is_isolated()
    return [*done, compare_with_singular(subject, D)]


def main(first=0, count=10000):
    tally = Counter()
    for seed in range(first, first + count):
        alarm(SECONDS)
        try:
            tally.update(check(seed))
        except (Exception, AlarmInterrupt) as error:
            cancel_alarm()
            tally["FAULTS"] += 1
            label, subject = any_input(random.Random(seed))
            place = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.name == "check"][-1].line
            print(f"seed {seed}: {error!r:.200} in `{place}`\n    {label}: {subject.gens()}", flush=True)
        cancel_alarm()
    print(f"{count} inputs from seed {first}:", *(f"\n{number:7} {what}" for what, number in sorted(tally.items())))
    return int("FAULTS" in tally)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
