"""A ring of the user's as a tower of simple constructions over a prime field."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sage.rings import abc
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial_ring_base import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base, MPolynomialRing_base
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ

Terms = Mapping[tuple[int, ...], Any]


@dataclass(frozen=True)
class Layer:
    """Generators and relations over the ring ``below``, of which this may also be the fraction field.

    ``split`` writes an element as terms in the generators, with coefficients below, and a denominator below.
    """

    below: Any
    split: Callable[[Any], tuple[Terms, Any]]
    generators: Sequence[Any] = ()
    relations: Sequence[Terms] = ()
    is_field: bool = False
    inverts_generators: bool = False
    order: Any = None


def _terms(f: Any) -> Terms:
    return {tuple(e) if hasattr(e, "__len__") else (int(e),): c for e, c in f.monomial_coefficients().items()}


def _algebraic(ring: Any, below: Any, modulus: Any, coefficients: Callable[[Any], Sequence[Any]]) -> Layer:
    def split(element: Any) -> tuple[Terms, Any]:
        return {(k,): c for k, c in enumerate(coefficients(element)) if c}, 1

    return Layer(below, split, [ring.gen()], [_terms(modulus)], is_field=True)


def _boolean(ring: Any) -> Layer:
    size = ring.ngens()

    def split(element: Any) -> tuple[Terms, Any]:
        return {tuple(int(i in set(m.iterindex())) for i in range(size)): 1 for m in element}, 1

    relations = [{tuple(k * (i == j) for j in range(size)): 1 for k in (1, 2)} for i in range(size)]
    return Layer(ring.base_ring(), split, ring.gens(), relations)


def _field_layer(field: Any) -> Layer | None:
    if isinstance(field, NumberField):
        modulus = field.polynomial() if field.is_absolute() else field.relative_polynomial()
        return _algebraic(field, modulus.base_ring(), modulus, lambda a: a.list())
    if isinstance(field, FiniteField):
        return _algebraic(field, field.prime_subfield(), field.modulus(), lambda a: a.polynomial().list())
    if isinstance(field, FractionField_generic):
        return Layer(field.ring(), lambda a: ({(): a.numerator()}, a.denominator()), is_field=True)
    if isinstance(field, FunctionField):
        if field.base_field() is field:
            return Layer(field.field(), lambda a: ({(): a.element()}, 1), is_field=True)
        return _algebraic(field, field.base_field(), field.polynomial(), lambda a: a.list())
    if isinstance(field, PolynomialQuotientRing_generic) and field.is_field():
        return _algebraic(field, field.base_ring(), field.modulus(), lambda a: a.list())
    return None


def _ring_layer(ring: Any) -> Layer | None:
    if isinstance(ring, BooleanPolynomialRing_base):
        return _boolean(ring)
    if isinstance(ring, LaurentPolynomialRing_generic):
        return Layer(ring.base_ring(), lambda f: (_terms(f), 1), ring.gens(), inverts_generators=True)
    if isinstance(ring, PolynomialRing_generic | MPolynomialRing_base):
        order = ring.term_order() if isinstance(ring, MPolynomialRing_base) and ring.ngens() else None
        return Layer(ring.base_ring(), lambda f: (_terms(f), 1), ring.gens(), order=order)
    if isinstance(ring, QuotientRing_nc) and not isinstance(ring, abc.IntegerModRing):
        relations: list[Terms] = [{(): f} for f in ring.defining_ideal().gens()]
        return Layer(ring.cover_ring(), lambda a: ({(): a.lift()}, 1), relations=relations)
    return None


def is_prime_field(ring: Any) -> bool:
    """Is this the rationals, or the integers modulo a prime?"""
    if isinstance(ring, FiniteField):
        return bool(ring.degree() == 1 and isinstance(ring, abc.IntegerModRing))
    return ring is QQ or (isinstance(ring, abc.IntegerModRing) and ring.order().is_pseudoprime())


def _refusal(ring: Any) -> Exception:
    if not ring.is_exact():
        return TypeError(
            f"{ring} is not exact, and rounding changes a decomposition; use change_ring() with QQ or a number field"
        )
    if isinstance(ring, abc.AlgebraicField_common | abc.UniversalCyclotomicField):
        return NotImplementedError(
            f"cannot decompose over {ring}; use a number field that holds the coefficients "
            "(see number_field_elements_from_algebraics)"
        )
    if not ring.is_field():
        return NotImplementedError(
            f"the coefficients must lie in a field, and {ring} is not one; use change_ring() with QQ or GF(p)"
        )
    return NotImplementedError(
        f"cannot decompose over {ring}; use QQ, a number field, a finite field, or rational functions over one of these"
    )


def layers_of(ring: Any) -> Iterator[Layer]:
    """Yield the layers from the top down, or raise an error that says why there are none."""
    if not ring.is_commutative():
        raise TypeError(f"{ring} is not commutative; primary decomposition needs a commutative polynomial ring")
    layer = _ring_layer(ring)
    if layer is None:
        raise TypeError(f"{ring} is not a polynomial ring over a field, or a quotient of one; use PolynomialRing")
    inside_field = False
    while layer is not None:
        inside_field |= layer.is_field
        if inside_field and layer.relations and not layer.is_field:
            raise NotImplementedError(
                "cannot use the fraction field of a quotient ring; write it as an extension of a FunctionField"
            )
        yield layer
        ring = layer.below
        if is_prime_field(ring) or (ring is ZZ and inside_field):
            return
        if not ring.is_commutative():
            raise TypeError(f"the coefficient ring {ring} is not commutative; use a field")
        layer = _field_layer(ring) or _ring_layer(ring)
    raise _refusal(ring)
