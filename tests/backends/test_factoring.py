"""Irreducibility that is read from the exponents."""

import random

import pytest
from helpers import ring
from random_inputs import polynomial
from sage.all import GF, QQ, matrix

from sage_primdec.backends.factoring import _is_plainly_irreducible, split_monomial, to_flint


@pytest.mark.parametrize("field", [QQ, GF(2)], ids=str)
def test_the_exponents_never_prove_a_product_irreducible(field):
    source, R, verdicts = random.Random(1), ring("a,b,c,d,e", field)[0], set()
    for _ in range(1500):
        f = polynomial(source, R, 4, 3) * polynomial(source, R, 2, 2)
        if f and not (f := split_monomial(f)[1]).is_constant():
            is_irreducible = sum(k for _, k in to_flint(f).factor()[1]) == 1
            verdicts.add((_is_plainly_irreducible(f.exponents(False)), is_irreducible))
    assert verdicts == {(True, True), (False, True), (False, False)}


def test_a_determinant_is_irreducible_by_its_exponents():
    R, *x = ring(",".join(f"x{i}" for i in range(16)))
    assert _is_plainly_irreducible(matrix(R, 4, x).determinant().exponents(False))
