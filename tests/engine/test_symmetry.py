import random

import fuzz
import pytest
from helpers import inner, ring, written
from hypothesis import given, settings
from hypothesis import strategies as st
from random_inputs import symmetric_ideal
from sage.all import GF, QQ, prod

from sage_primdec import catalog
from sage_primdec.algebra.symmetry import symmetries
from sage_primdec.engine import jobs
from sage_primdec.primes import orbits

sources = st.integers(0, 10**6).map(random.Random)


def group_order(I):
    ideal = inner(I)
    generators = symmetries(ideal)
    assert all(each.of(ideal) == ideal for each in generators)
    elements = list(generators)
    seen = {tuple(f.lm() for f in each.images.generators) for each in elements}
    for element in elements:
        for product in map(element.then, generators):
            if (key := tuple(f.lm() for f in product.images.generators)) not in seen:
                seen.add(key)
                elements.append(product)
    return max(len(seen), 1)


@pytest.mark.parametrize("field", [QQ, GF(101)])
def test_the_groups_of_known_families_survive_a_rescaling(field):
    families = [(catalog.adjacent_minors(2, 3, 4, field), 4), (catalog.adjacent_minors(2, 3, 3, field), 8)]
    for I, order in [*families, (catalog.cyclic(5, field), 10)]:
        scaled = [(i + 2) * x for i, x in enumerate(I.ring().gens())]
        assert group_order(I) == group_order(I.ring().ideal([f(*scaled) for f in I.gens()])) == order


def test_coefficients_can_break_a_symmetry_of_the_shape():
    R, x, y, z = ring()
    assert group_order(R.ideal(x + y + z, x**2 + y**2 + z**2, x * y * z - 1)) == 6
    assert group_order(R.ideal(x + y + z + 1, 2 * x**2 + 3 * y**2 + 2 * z**2)) == 2
    assert group_order(R.ideal(x + y + z + 1, 2 * x**2 + 3 * y**2 + 5 * z**2)) == 1
    assert group_order(R.ideal(x**2 - 1, y**2 - 2)) == 1


@given(sources, st.sampled_from([QQ, GF(2), GF(7)]))
@settings(max_examples=60)
def test_symmetry_changes_nothing_that_is_unique(source, field):
    I = symmetric_ideal(source, ring("a,b,c,d", field)[0])
    D = I.decompose("kawazoe-noro")
    assert D.verify()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(orbits, "symmetries", lambda _: [])
        assert fuzz.unique_part(I.decompose("kawazoe-noro")) == fuzz.unique_part(D)


def test_one_embedded_component_is_computed_for_each_orbit(monkeypatch):
    hull, primes = jobs.bracket_hull, []
    monkeypatch.setattr(jobs, "bracket_hull", lambda *data: primes.append(data[1]) or hull(*data))
    I = catalog.named("IY_A244")
    D = I.decompose(ncpus=1)
    assert D.verify()
    assert len(D.embedded()) == 17 > 3 * len(primes) > 0
    assert written(I.ring().ideal(I.gens()[::-1]).decompose()) == written(D)


@pytest.mark.parametrize("exponents", [[3, 9, 8, 2, 5, 9], [3, 3, 5, 1, 1, 5, 1, 4], [1, 2, 0, 0, 1, 3, 1, 2, 3, 2]])
def test_a_rescaling_that_would_need_huge_constants_is_given_up(exponents):
    n = len(exponents)
    R, t, *x = ring(",".join(f"x{i}" for i in range(n + 1)))
    g = 1 + sum((1 + (i == 0)) * prod(map(pow, x[i:] + x[:i], exponents, strict=True)) for i in range(n))
    assert [P for _, P in R.ideal(t**2, t * g).decompose()] == [R.ideal(t), R.ideal(t, g)]


def test_a_graph_that_would_fill_the_memory_is_not_searched():
    R, x, y, z = ring()
    assert symmetries(inner(R.ideal(z * sum((x * y) ** k for k in range(100)))))
    assert not symmetries(inner(R.ideal(z * sum((x * y) ** k for k in range(1990)))))
