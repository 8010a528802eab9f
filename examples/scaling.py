"""Measure how the time depends on size, on the presentation of the input, and on the number of cores.

Usage: ``python examples/scaling.py [size | presentation | cores | lifting | overhead] ...``
"""

import random
import resource
import sys
import time

from sage.all import QQ, PolynomialRing, prod

from sage_primdec import catalog


def timed(call):
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def points(count):
    """A grid of rational points, sheared so that no generator is univariate but one."""
    x, y, z = PolynomialRing(QQ, "x,y,z").gens()
    sides = {x + y + z: count // 100, y - 2 * z: 10, z: 10}
    return x.parent().ideal([prod(form - k for k in range(side)) for form, side in sides.items()])


def chain(count):
    """A plane with an embedded line, and all the other variables tied to it in a row."""
    x = PolynomialRing(QQ, "x", count).gens()
    links = [x[i] - x[i + 1] - x[0] * x[1] - i for i in range(1, count - 1)]
    return x[0].parent().ideal(x[0] ** 2, x[0] * x[1], *links)


def size():
    for label, build, sizes in (
        ("I1", catalog.I1, (100, 1000)),
        ("points", points, (100, 1000)),
        ("variables", chain, (10, 100)),
    ):
        for n in sizes:
            I = build(n)
            seconds, D = timed(lambda I=I: I.decompose(ncpus=1))
            characters = sum(len(str(f)) for pair in D for ideal in pair for f in ideal.gens())
            peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
            print(f"{label} {n}: {seconds:.3f} s, {len(D)} components, {characters} characters, peak {peak >> 10} MiB")


def presentation():
    for name in "SY_J", "IY_A244", "IY_T2", "IY_T5", "IY_T8", "IY_T9", "Cyclic_6":
        I = catalog.named(name)
        R, source, times = I.ring(), random.Random(0), []
        for _ in range(4):
            times.append(timed(lambda I=I: I.decompose(ncpus=1))[0])
            images = [source.choice([1, -1, 2, 3]) * x for x in source.sample(R.gens(), R.ngens())]
            I = R.ideal([f(*images) for f in source.sample(list(I.gens()), I.ngens())])
        print(f"{name}: {min(times):.2f} to {max(times):.2f} s, a factor of {max(times) / min(times):.1f}")


def compare_cores(name, call):
    one, two = (timed(lambda n=n: call(ncpus=n))[0] for n in (1, 2))
    print(f"{name}: {one:.1f} s on one core, {two:.1f} s on two, a factor of {one / two:.2f}")


def cores():
    for name in "IY_T7", "IY_T10":
        compare_cores(name, catalog.named(name).decompose)


def lifting():
    R, source = PolynomialRing(QQ, "x", 5), random.Random(0)
    monomials = [[m for d in range(top + 1) for m in R.monomials_of_degree(d)] for top in (3, 3, 3, 2, 2)]
    I = R.ideal([sum(source.randint(-99, 99) * m for m in terms) for terms in monomials])
    compare_cores("the lifted basis of three dense cubics and two quadrics", I.modular_groebner_basis)
    compare_cores("the lifted basis of cyclic(7)", catalog.cyclic(7).modular_groebner_basis)


def overhead():
    x, y = PolynomialRing(QQ, "x,y").gens()
    for label, generators in ("monomial", (x**2, x * y)), ("general", (x**2 * (y - 1), x * (x + y) * (y - 1))):
        seconds, _ = timed(lambda generators=generators: [x.parent().ideal(generators).decompose() for _ in range(200)])
        print(f"a small {label} ideal: {5 * seconds:.1f} ms a call")


if __name__ == "__main__":
    catalog.named("SY_J").decompose()
    for part in size, presentation, cores, lifting, overhead:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
