"""The user's ring as a localization of a quotient of a working ring.

Generators of the coefficient field become variables: algebraic ones with their
minimal polynomials as relations, transcendental ones with every polynomial in
them inverted. Primary decomposition commutes with quotients and localization,
so the algorithms see only polynomial rings over prime fields.
"""

import io
import pickle
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.rational_field import QQ

from ..algebra.arithmetic import annihilator_of, saturate
from ..algebra.extension import Extension, contract
from ..algebra.submodule import Submodule, ideal_of
from ..backends import polynomials
from ..backends.polynomials import (
    Polynomial,
    check_degree,
    from_terms,
    leading_exponents,
    product,
    terms,
    to_plain,
    working_ring,
)
from ..groebner.orders import lazard_basis, local_variables, padded
from .layers import Terms, is_prime_field, layers_of, subfield_layer
from .subfields import chosen_subfield, is_closure

MAXIMAL_VARIABLES = 500

type Fraction = tuple[Polynomial, Polynomial]


class Presentation:
    """Conversion between a ring of the user's and its working ring."""

    def __init__(self, user_ring: Any) -> None:
        self.user_ring = user_ring
        self._layers = layers = list(layers_of(user_ring))
        self.ground = layers[-1].below
        self.is_over_integers = self.ground is ZZ and not any(layer.is_field for layer in layers)
        self.subfield = chosen_subfield(self.ground)
        if self.subfield is not None:
            layers.append(subfield_layer(self.subfield))
        self._offsets = offsets = [0, *accumulate(len(layer.generators) for layer in layers)]
        if offsets[-1] > MAXIMAL_VARIABLES:
            raise OverflowError(
                f"the ring has {offsets[-1]} variables, and the limit is {MAXIMAL_VARIABLES}; leave out the unused ones"
            )
        self.ring = working_ring(int(layers[-1].below.characteristic()), max(offsets[-1], 1))
        self.is_plain = isinstance(user_ring, MPolynomialRing_libsingular) and is_prime_field(user_ring.base_ring())
        self._field_depth = depth = next((i for i, layer in enumerate(layers) if layer.is_field), len(layers))
        self.is_over_field = depth == 1 and not self.is_over_integers
        self.field = layers[depth - 1].below
        self.variable_count = offsets[depth]
        variables = [range(*pair) for pair in zip(offsets, offsets[1:], strict=False)]
        self.parameters = [i for k in range(depth, len(layers)) if not layers[k].is_field for i in variables[k]]
        self.units = [i for k in range(depth) if layers[k].inverts_generators for i in variables[k]]
        ordered = next((k for k in range(depth) if layers[k].generators), 0)
        order = layers[ordered].order
        small = [] if order is None else local_variables(order)
        self.local_order = order if small else None
        self.has_mixed_order = bool(small) and len(small) < len(order)
        self._below_order = ordered + 1
        # Only a fraction field adds neither generators nor relations.
        self._has_denominators = bool(self.units) or not all(layer.generators or layer.relations for layer in layers)
        if self.is_over_integers and self.local_order is not None:
            raise NotImplementedError("a local order needs a field of coefficients; use a global one, and localize()")

    def check_field(self) -> None:
        """Refuse a ring that needs a reduction, as long as none has been made."""
        if self.is_over_integers:
            raise NotImplementedError(
                f"this needs a field of coefficients, and {self.user_ring} has none; use change_ring() with QQ or GF(p)"
            )
        if is_closure(self.ground) and self.subfield is None:
            raise NotImplementedError(
                f"this is not available over {self.ground}; use a number field or a finite field that holds the "
                "coefficients, and absolute_primes() for the primes over its closure"
            )

    @property
    def names(self) -> list[str]:
        """The names of the variables, and then of the generators of the coefficient field."""
        return [str(generator) for layer in self._layers for generator in layer.generators]

    @property
    def field_degree(self) -> int:
        """The degree of an algebraic coefficient field over the prime field."""
        return self._field_relations.degree

    @property
    def is_quotient(self) -> bool:
        """Has the ring relations, besides those of its coefficient field?"""
        return any(layer.relations for layer in self._layers[: self._field_depth])

    @property
    def field_codimension(self) -> int:
        """What the relations of the coefficient field add to the height of each prime."""
        return self._field_relations.codimension

    # From the user's ring

    def coefficients(self, elements: Iterable[Any]) -> list[Any]:
        """Return the coefficients, in the ground ring, of these elements and of the relations."""
        for layer in self._layers:
            parts = [*map(layer.split, elements), *((relation, 1) for relation in layer.relations)]
            elements = [layer.below(c) for top, bottom in parts for c in (*top.values(), bottom)]
        return list(elements)

    def _flattened(self, element: Any, depth: int) -> Iterator[tuple[tuple[int, ...], Any]]:
        """Yield the terms of an element in the generators of all layers from this one down."""
        if depth == len(self._layers):
            yield (), element
            return
        for exponents, coefficient in self._layers[depth].split(element)[0].items():
            for rest, value in self._flattened(coefficient, depth + 1):
                yield exponents + rest, value

    def _fraction(self, element: Any, depth: int) -> Fraction:
        if depth == len(self._layers):
            return self.ring(self.ring.base_ring()(element)), self.ring.one()
        numerator, denominator = self._layers[depth].split(element)
        top, bottom = self._sum(numerator, depth)
        if denominator == 1:
            return top, bottom
        inverse_bottom, inverse_top = self._fraction(denominator, depth + 1)
        return top * inverse_top, bottom * inverse_bottom

    def _sum(self, summands: Terms, depth: int) -> Fraction:
        variables = self.ring.gens()[self._offsets[depth] : self._offsets[depth + 1]]
        fractions = []
        for exponents, coefficient in summands.items():
            check_degree(sum(map(abs, exponents)))
            top, bottom = self._fraction(self._layers[depth].below(coefficient), depth + 1)
            powers = list(zip(variables, exponents, strict=True))
            fractions.append(
                (top * prod(x**k for x, k in powers if k > 0), bottom * prod(x**-k for x, k in powers if k < 0))
            )
        numerators, denominator = self._over_common_denominator(fractions)
        return sum(numerators, self.ring.zero()), denominator

    def _over_common_denominator(self, fractions: Sequence[Fraction]) -> tuple[list[Polynomial], Polynomial]:
        denominators = list(dict.fromkeys(bottom for _, bottom in fractions))
        cofactors = {d: product((other for other in denominators if other != d), self.ring) for d in denominators}
        return [top * cofactors[bottom] for top, bottom in fractions], product(denominators, self.ring)

    def lift(self, entries: Iterable[Any]) -> list[Polynomial]:
        """Convert the entries of a vector, after multiplying it by a unit that clears its denominators."""
        if self.is_plain or (self._offsets[-1] and not self._has_denominators):
            entries = [dict(terms(f) if self.is_plain else self._flattened(f, 0)) for f in entries]
            check_degree(max((sum(e) for f in entries for e in f), default=0))
            return [from_terms(self.ring, f) for f in entries]
        lifted = self._over_common_denominator([self._fraction(f, 0) for f in entries])[0]
        check_degree(max((f.degree() for f in lifted), default=0))
        return lifted

    def _relations_from(self, start: int) -> list[Polynomial]:
        layers = list(enumerate(self._layers))[start:]
        found = [self._sum(relation, depth)[0] for depth, layer in layers for relation in layer.relations]
        return found if self._offsets[-1] else [self.ring.gen()]

    @cached_property
    def relations(self) -> list[Polynomial]:
        """Generators of the kernel of the map to the user's ring, up to localization."""
        return self._relations_from(0)

    @property
    def is_local_quotient(self) -> bool:
        """Has the ring both relations and a local order? Then Sage must not be asked whether an element is zero."""
        return self.local_order is not None and bool(self.relations)

    @cached_property
    def _zero(self) -> Submodule:
        return self.close(ideal_of(self.ring, []))

    @cached_property
    def _field_relations(self) -> Submodule:
        return contract(ideal_of(self.ring, self._relations_from(self._field_depth)), self.parameters)

    def close(self, module: Submodule) -> Submodule:
        """Add the relations, and drop the components that meet the parameters or the inverted variables."""
        self.check_field()
        return self._close(module, self.relations, self.units)

    def _close(self, module: Submodule, relations: Sequence[Polynomial], units: Iterable[int]) -> Submodule:
        if relations:
            module = module.plus(module.multiples(relations))
        module = contract(module, self.parameters)
        return saturate(module, product(map(self.ring.gen, units), self.ring))

    def survives(self, prime: Submodule) -> bool:
        """Is the prime still proper in a ring with a local order, where a leading term of one marks a unit?

        The leading coefficients at the monomial one form an ideal of the base ring, which must be proper.
        """
        if self.local_order is None or not prime.basis:
            return True
        count = len(self.local_order)
        if all(any(e[:count]) for f in prime.basis for e in f.exponents(False)):
            return True
        size, basis = self.ring.ngens(), prime.basis
        if self.has_mixed_order:
            standard = lazard_basis(basis, padded(self.local_order, size - count))
            basis = tuple(f for f in standard if not any(leading_exponents(f)[:count]))
        leading = prime.like(
            from_terms(self.ring, {e[:size]: c for e, c in terms(f) if not any(e[:count])}) for f in basis
        )
        units = [i for i in self.units if i >= count]
        return not self._close(leading, self._relations_from(self._below_order), units).is_whole()

    # To the user's ring

    def plain_generators(self, module: Submodule) -> list[list[polynomials.Terms]]:
        """Return a Gröbner basis over the user's coefficient field."""
        if self._field_depth == len(self._layers):
            return module.canonical_terms
        field_variables = range(self.variable_count, self.ring.ngens())
        return module.plain_entries(
            Extension(module.like(module.basis), field_variables, self._field_relations).basis[::-1]
        )

    def lower(self, plain: polynomials.Terms) -> Any:
        """Convert the terms of a polynomial of the working ring."""
        if self.is_plain:
            return from_terms(self.user_ring, plain)
        if not self._offsets[-1]:
            plain = {e[:0]: c for e, c in plain.items() if not any(e)}
        if self._layers[-1].below is ZZ and (scale := lcm([QQ(c).denominator() for c in plain.values()])) != 1:
            # The field is one of fractions of polynomials over the integers.
            return self._joined({e: scale * QQ(c) for e, c in plain.items()}, 0) * self.user_ring(1 / scale)
        return self._joined(plain, 0) if plain else self.user_ring.zero()

    def nonzero(self, rows: Iterable[Sequence[polynomials.Terms]]) -> list[list[Any]]:
        """Convert vectors of the working ring, and leave out those that are zero in the user's ring."""
        if not self.is_local_quotient:
            return [vector for row in rows if any(vector := list(map(self.lower, row)))]
        # Sage would compare with zero by Mora's normal form, which can take all the memory there is.
        # An element is zero exactly if a unit annihilates it.
        return [
            list(map(self.lower, row))
            for row in rows
            if any(self.survives(annihilator_of(self._zero, from_terms(self.ring, f))) for f in row if f)
        ]

    def _joined(self, plain: polynomials.Terms, depth: int) -> Any:
        if depth == len(self._layers):
            return self._layers[-1].below(self.ring.base_ring()(plain[()]))
        layer = self._layers[depth]
        count = len(layer.generators)
        grouped: dict[tuple[int, ...], polynomials.Terms] = {}
        for exponents, coefficient in plain.items():
            grouped.setdefault(exponents[:count], {})[exponents[count:]] = coefficient
        return layer.join({head: self._joined(rest, depth + 1) for head, rest in grouped.items()})

    @cached_property
    def variables(self) -> list[Any]:
        """The variables of the user's ring over its coefficient field."""
        return [self.lower(to_plain(x)) for x in self.ring.gens()[: self.variable_count]]

    # Between processes

    @property
    def _rings(self) -> list[Any]:
        return [self.user_ring, *(layer.below for layer in self._layers)]

    def pack(self, elements: Any) -> bytes:
        """Pickle elements of the user's ring without that ring, for a copy of a quotient ring is another ring."""
        stream, places = io.BytesIO(), {id(ring): k for k, ring in enumerate(self._rings)}

        class Packer(pickle.Pickler):
            def persistent_id(self, thing: Any) -> int | None:
                return places.get(id(thing))

        Packer(stream).dump(elements)
        return stream.getvalue()

    def unpack(self, packed: bytes) -> Any:
        """Undo :meth:`pack`."""
        rings = self._rings

        class Unpacker(pickle.Unpickler):
            def persistent_load(self, place: int) -> Any:
                return rings[place]

        return Unpacker(io.BytesIO(packed)).load()
