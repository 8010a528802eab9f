"""A ring of the user's as a tower of simple constructions over a prime field, the integers or a closure."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sage.misc.misc_c import prod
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

from ..groebner.orders import local_variables
from .subfields import Subfield, is_closure

type Terms = Mapping[tuple[int, ...], Any]


@dataclass(frozen=True)
class Layer:
    """Generators and relations over the ring ``below``, of which this may also be the fraction field.

    ``split`` writes an element as terms in the generators, with coefficients below, and a denominator below.
    ``join`` makes an element from such terms.
    """

    below: Any
    split: Callable[[Any], tuple[Terms, Any]]
    join: Callable[[Terms], Any]
    generators: Sequence[Any] = ()
    relations: Sequence[Terms] = ()
    is_field: bool = False
    inverts_generators: bool = False
    order: Any = None


def _terms(f: Any) -> Terms:
    return {tuple(e) if hasattr(e, "__len__") else (int(e),): c for e, c in f.monomial_coefficients().items()}


def _evaluation(ring: Any) -> Callable[[Terms], Any]:
    """Return a ``join`` that uses only the ring's arithmetic."""

    @cache
    def monomial(exponents: tuple[int, ...]) -> Any:
        return prod((ring.gen(i) ** k for i, k in enumerate(exponents) if k), ring.one())

    return lambda terms: sum((ring(c) * monomial(e) for e, c in terms.items()), ring.zero())


def _algebraic(ring: Any, below: Any, modulus: Any, coefficients: Callable[[Any], Sequence[Any]]) -> Layer:
    def split(element: Any) -> tuple[Terms, Any]:
        return {(k,): c for k, c in enumerate(coefficients(element)) if c}, 1

    return Layer(below, split, _evaluation(ring), [ring.gen()], [_terms(modulus)], is_field=True)


def _boolean(ring: Any) -> Layer:
    size = ring.ngens()

    def split(element: Any) -> tuple[Terms, Any]:
        return {tuple(int(i in set(m.iterindex())) for i in range(size)): 1 for m in element}, 1

    relations = [{tuple(k * (i == j) for j in range(size)): 1 for k in (1, 2)} for i in range(size)]
    return Layer(ring.base_ring(), split, _evaluation(ring), ring.gens(), relations)


def subfield_layer(subfield: Subfield) -> Layer:
    """Return the layer of a closure, of which only this subfield is used."""
    below, count = subfield.modulus.base_ring(), int(subfield.degree > 1)

    def split(element: Any) -> tuple[Terms, Any]:
        return {(k,) * count: c for k, c in enumerate(subfield.coordinates(element)) if c}, 1

    def join(terms: Terms) -> Any:
        return subfield.closure(subfield.modulus.parent()({sum(e): c for e, c in terms.items()})(subfield.root))

    return Layer(below, split, join, [subfield.root] * count, [_terms(subfield.modulus)] * count, is_field=True)


def _residue_layer(ring: Any) -> Layer | None:
    if not isinstance(ring, abc.IntegerModRing):
        return None
    return Layer(ZZ, lambda a: ({(): a.lift()}, 1), lambda terms: ring(terms[()]), relations=[{(): ring.order()}])


def _field_layer(field: Any) -> Layer | None:
    if isinstance(field, NumberField):
        modulus = field.polynomial() if field.is_absolute() else field.relative_polynomial()
        return _algebraic(field, modulus.base_ring(), modulus, lambda a: a.list())
    if isinstance(field, FiniteField):
        return _algebraic(field, field.prime_subfield(), field.modulus(), lambda a: a.polynomial().list())
    if isinstance(field, FractionField_generic):
        return Layer(field.ring(), lambda a: ({(): a.numerator()}, a.denominator()), _evaluation(field), is_field=True)
    if isinstance(field, FunctionField):
        if field.base_field() is field:
            return Layer(field.field(), lambda a: ({(): a.element()}, 1), _evaluation(field), is_field=True)
        return _algebraic(field, field.base_field(), field.polynomial(), lambda a: a.list())
    if isinstance(field, PolynomialQuotientRing_generic) and field.is_field():
        return _algebraic(field, field.base_ring(), field.modulus(), lambda a: a.list())
    return None


def _polynomials(ring: Any, ordered: Any, inverts_generators: bool) -> Layer:
    """``ordered`` is the polynomial ring that holds the term order."""
    join = _evaluation(ring)
    if isinstance(ring, PolynomialRing_generic):
        join = lambda terms: ring({k: c for (k,), c in terms.items()})  # noqa: E731
    elif isinstance(ring, MPolynomialRing_base) and ring.ngens():
        join = ring._element_constructor_
    order = ordered.term_order() if isinstance(ordered, MPolynomialRing_base) and ring.ngens() else None
    return Layer(ring.base_ring(), lambda f: (_terms(f), 1), join, ring.gens(), (), False, inverts_generators, order)


def _quotient(ring: Any) -> Layer:
    cover = ring.cover_ring()
    # In a local order Sage reduces an element only up to a unit, which would change the direction of a vector.
    is_local = isinstance(cover, MPolynomialRing_base) and cover.ngens() and local_variables(cover.term_order())

    def join(terms: Terms) -> Any:
        return ring.element_class(ring, terms[()], reduce=False) if is_local else ring(terms[()])

    relations: list[Terms] = [{(): f} for f in ring.defining_ideal().gens()]
    return Layer(cover, lambda a: ({(): a.lift()}, 1), join, relations=relations)


def ring_layer(ring: Any) -> Layer | None:
    """Return the top layer of a polynomial ring, a Laurent ring or a quotient."""
    if isinstance(ring, BooleanPolynomialRing_base):
        return _boolean(ring)
    if isinstance(ring, LaurentPolynomialRing_generic):
        return _polynomials(ring, ring.polynomial_ring(), True)
    if isinstance(ring, PolynomialRing_generic | MPolynomialRing_base):
        return _polynomials(ring, ring, False)
    if isinstance(ring, QuotientRing_nc) and not isinstance(ring, abc.IntegerModRing):
        return _quotient(ring)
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
    if isinstance(ring, abc.UniversalCyclotomicField):
        return NotImplementedError(
            f"cannot decompose over {ring}; use QQbar, or a CyclotomicField that holds the coefficients"
        )
    if not ring.is_field():
        return NotImplementedError(
            f"the coefficients must lie in a field, in ZZ or in Zmod(n), and {ring} is none of these; "
            "use change_ring(), or write the ring as a quotient of polynomials over ZZ"
        )
    return NotImplementedError(
        f"cannot decompose over {ring}; use QQ, a number field, a finite field, or rational functions over one of these"
    )


def layers_of(ring: Any) -> Iterator[Layer]:
    """Yield the layers from the top down, or raise an error that says why there are none."""
    if not ring.is_commutative():
        raise TypeError(f"{ring} is not commutative; primary decomposition needs a commutative polynomial ring")
    layer = ring_layer(ring)
    if layer is None:
        raise TypeError(f"{ring} is not a polynomial ring over a field, or a quotient of one; use PolynomialRing")
    inside_field = has_variables = False
    while layer is not None:
        inside_field |= layer.is_field
        if inside_field and layer.relations and not layer.is_field:
            raise NotImplementedError(
                "cannot use the fraction field of a quotient ring; write it as an extension of a FunctionField"
            )
        if not inside_field and layer.order is not None and local_variables(layer.order) and has_variables:
            raise NotImplementedError("only the outermost variables may have a local order; use one ring for all")
        has_variables |= bool(layer.generators)
        yield layer
        ring = layer.below
        if is_prime_field(ring) or ring is ZZ or is_closure(ring):
            return
        if not ring.is_commutative():
            raise TypeError(f"the coefficient ring {ring} is not commutative; use a field")
        layer = _residue_layer(ring) or _field_layer(ring) or ring_layer(ring)
    raise _refusal(ring)
