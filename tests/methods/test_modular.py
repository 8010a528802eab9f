"""The parallel steps of the modular decomposition of points."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import inner, ring, written

from sage_primdec import catalog
from sage_primdec.backends.polynomials import working_ring
from sage_primdec.methods import modular

R, x, y = ring("x,y")
T = working_ring(0, 1).gen()


def test_only_the_true_minimal_polynomial_passes():
    ideal = inner(R.ideal(x - y**2, (y**2 - 2) * (y - 1)))
    form = ideal.ring.gen(1)
    primes = modular._maximal_ideals(ideal, form, (T**2 - 2) * (T - 1))
    assert set(primes) == {inner(R.ideal(x - 2, y**2 - 2)), inner(R.ideal(x - 1, y - 1))}
    for false in (T**2 - 3) * (T - 1), (T**2 - 2) * (T + 1), T**2 - 2, (T - 1) ** 3:
        assert modular._maximal_ideals(ideal, form, false) is None


def test_a_task_travels_after_it_has_run():
    ideal = inner(R.ideal(x, y**2 - y))
    task = modular._FactorTask(ideal, ideal.ring.gen(1), T**2 - T)
    factor = modular._coefficients(T)
    assert task(factor) == pickle.loads(pickle.dumps(task))(factor) == inner(R.ideal(x, y))


def test_the_factors_go_to_the_workers(monkeypatch):
    batches = []
    spread = modular.parallel_map
    monkeypatch.setattr(modular, "parallel_map", lambda task, items: batches.append(len(items)) or spread(task, items))
    ideal = inner(R.ideal(x - y, y**4 - 1))
    assert len(modular.decompose(ideal)) == 3 and batches == [3]


@pytest.mark.usefixtures("no_collections")
def test_an_executor_gives_the_same_components():
    I = catalog.cyclic(5)
    with ThreadPoolExecutor(2) as executor:
        assert written(I.decompose("modular", executor=executor)) == written(I.decompose(ncpus=1))
