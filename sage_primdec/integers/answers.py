"""What the public functions of the same names answer over the integers."""

# ruff: noqa: N803

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from sage.misc.misc_c import prod
from sage.modules.free_module import Module_free_ambient
from sage.rings.integer import Integer

from ..algebra.integral import IntegerModule
from ..backends.polynomials import power
from ..rings.integers import IntegerSubject, Unbuilt
from . import decomposition, single_prime
from .decomposition import Component, meet, minimal_primes
from .primes import Prime, as_prime, minimal_among, prime_of


def _meet(given: IntegerSubject, components: Iterable[Component]) -> Unbuilt:
    return given.export(meet(given.module.whole, components))


def _prime(given: IntegerSubject, P: Any) -> Prime:
    if (prime := as_prime(given.ideal(P, "P"))) is None:
        raise ValueError("P is not prime; take one of its minimal_associated_primes(), or use localize()")
    return prime


# Whole decompositions


def decompose(given: IntegerSubject) -> list[tuple[Unbuilt, Unbuilt, bool, int, int]]:
    components = decomposition.decompose(given.module)
    minimal = set(minimal_among(component.prime for component in components))
    is_bare = given.subject.is_ideal and given.subject.ambient is None
    fields = []
    for primary, prime, multiplicity in components:
        exported = given.export_ideal(prime.ideal)
        first = exported if is_bare and multiplicity == 1 else given.export(primary)
        fields.append((first, exported, prime in minimal, prime.dimension, multiplicity))
    return fields


def isolated_components(given: IntegerSubject) -> list[Any]:
    return [fields for fields in decompose(given) if fields[2]]


def associated_primes(given: IntegerSubject) -> list[Unbuilt]:
    return [fields[1] for fields in decompose(given)]


def embedded_primes(given: IntegerSubject) -> list[Unbuilt]:
    return [fields[1] for fields in decompose(given) if not fields[2]]


def minimal_associated_primes(given: IntegerSubject) -> list[Unbuilt]:
    return [given.export_ideal(prime.ideal) for prime in minimal_primes(given.module)]


def radical(given: IntegerSubject) -> Unbuilt:
    primes = (Component(prime.ideal, prime, 1) for prime in minimal_primes(given.module))
    return given.export_ideal(meet(given.module.ideal([]).whole, primes))


def pseudo_primary_decomposition(given: IntegerSubject) -> tuple[list[Any], Unbuilt]:
    module, primes = given.module, minimal_primes(given.module)
    parts, powers = [], []
    for prime in primes:
        separator = dict.fromkeys(prime.first_outside(other.ideal) for other in primes if other is not prime)
        part, exponent = module.saturation([product := prod(separator, module.ring.one())])
        parts.append((given.export(part), given.export_ideal(prime.ideal), given.export_elements(list(separator))))
        powers.append(power(product, exponent))
    return parts, given.export(module.plus_multiples(powers))


def _by_dimension(module: IntegerModule) -> list[list[Component]]:
    groups = groupby(decomposition.decompose(module), key=lambda component: component.prime.dimension)
    return [list(group) for _, group in groups]


def equidimensional_decomposition(given: IntegerSubject) -> list[Unbuilt]:
    return [_meet(given, group) for group in _by_dimension(given.module)]


def equidimensional_hull(given: IntegerSubject) -> Unbuilt:
    return _meet(given, next(iter(_by_dimension(given.module)), []))


def without_components_below(given: IntegerSubject, dimension: int) -> Unbuilt:
    return _meet(given, (c for c in decomposition.decompose(given.module) if c.prime.dimension >= dimension))


# Single primes


def is_primary(given: IntegerSubject, P: Any) -> bool:
    prime = prime_of(given.module)
    return prime is not None and (P is None or prime == as_prime(given.ideal(P, "the prime")))


def is_prime(given: IntegerSubject) -> bool:
    return (prime := prime_of(given.module)) is not None and prime.ideal <= given.module.annihilator()


def primary_component(given: IntegerSubject, P: Any) -> Unbuilt:
    if (primary := single_prime.primary_component(given.module, _prime(given, P))) is None:
        raise ValueError("P is not associated; associated_primes() lists those that are")
    return given.export(primary)


def is_associated_prime(given: IntegerSubject, P: Any) -> bool:
    return single_prime.is_associated_prime(given.module, _prime(given, P))


def is_isolated_prime(given: IntegerSubject, P: Any) -> bool:
    return single_prime.is_isolated_prime(given.module, _prime(given, P))


def is_primary_component(given: IntegerSubject, Q: Any) -> bool:
    return single_prime.is_primary_component(given.module, given.companion(Q, "Q"))


def pseudo_primary_component(given: IntegerSubject, P: Any) -> Unbuilt:
    if not single_prime.is_isolated_prime(given.module, prime := _prime(given, P)):
        raise ValueError("P is not an isolated prime; minimal_associated_primes() lists those that are")
    others = given.module.saturation(prime.ideal.basis)[0].annihilator()
    return given.export(given.module.saturation(others.basis)[0])


def are_associated_primes(given: IntegerSubject, J: Any) -> bool:
    return all(single_prime.is_associated_prime(given.module, prime) for prime in minimal_primes(given.ideal(J, "J")))


def are_isolated_primes(given: IntegerSubject, J: Any) -> bool:
    return all(single_prime.is_isolated_prime(given.module, prime) for prime in minimal_primes(given.ideal(J, "J")))


def unmixed_part(given: IntegerSubject, J: Any) -> Unbuilt:
    primes = minimal_primes(given.ideal(J, "J"))
    if len({prime.dimension for prime in primes}) > 1:
        raise ValueError("the primes of J differ in dimension; take each part of its equidimensional_decomposition()")
    primaries = [primary for prime in primes if (primary := single_prime.primary_component(given.module, prime))]
    if len(primaries) < len(primes):
        raise ValueError("a prime of J is not associated; associated_primes() lists those that are")
    return given.export(given.module.whole.meet_all(primaries))


# Localization


def _localized(module: IntegerModule, primes: Sequence[Prime]) -> IntegerModule:
    components = decomposition.decompose(module, {prime.characteristic for prime in primes})
    return meet(module.whole, (c for c in components if any(c.prime <= prime for prime in primes)))


def _primes_of(ideal: IntegerModule, is_minimal: bool) -> list[Prime]:
    return minimal_primes(ideal) if is_minimal else [component.prime for component in decomposition.decompose(ideal)]


def localize(given: IntegerSubject, J: Any, variant: str | None) -> Unbuilt:
    primes = _primes_of(given.ideal(J, "J"), variant is not None)
    kept = [prime for prime in primes if variant is None or prime.dimension == primes[0].dimension]
    return given.export(_localized(given.module, kept))


def _power(given: IntegerSubject, n: int) -> IntegerModule:
    power = given.module.whole
    for _ in range(n):
        power = power.times(given.module)
    return given.close(power)


def symbolic_power(given: IntegerSubject, n: int, primes: str) -> Unbuilt:
    return given.export(_localized(_power(given, n), _primes_of(given.module, primes == "minimal")))


def is_symbolic_power_contained(given: IntegerSubject, m: int, r: int, primes: str) -> bool:
    return _localized(_power(given, m), _primes_of(given.module, primes == "minimal")) <= _power(given, r)


# Arithmetic


def is_within_limits(given: IntegerSubject) -> bool:
    try:
        return given.subject.span(given.subject.thing) is not None
    except OverflowError:
        return False


def lies_in(given: IntegerSubject, larger: Any) -> bool:
    return IntegerModule.of(given.subject.span(given.subject.thing)) <= given.closed(larger)


def intersection(given: IntegerSubject, other: Any) -> Unbuilt:
    common = given.closed(given.subject.thing).intersection(given.image(other, "the other module"))
    return given.export_ideal(common, "module")


def quotient(given: IntegerSubject, J: Any) -> Unbuilt:
    return given.export(given.module.colon(given.ideal(J, "J").generators))


def colon(given: IntegerSubject, J: Any) -> Unbuilt:
    if isinstance(J, Module_free_ambient):
        return given.export_ideal(given.closed(given.subject.thing).annihilator(given.image(J, "J")))
    return quotient(given, J)


def saturation(given: IntegerSubject, J: Any) -> tuple[Unbuilt, Any]:
    saturated, exponent = given.module.saturation(given.ideal(J, "J").generators)
    return given.export(saturated), Integer(exponent)


def annihilator(given: IntegerSubject) -> Unbuilt:
    return given.export_ideal(given.module.annihilator())


def groebner_basis(given: IntegerSubject) -> Unbuilt:
    return given.export_ideal(given.closed(given.subject.thing), "vectors")


def double_quotient(given: IntegerSubject, J: Any, variant: int | None) -> Unbuilt:
    module, scalars = given.module, given.ideal(J, "J").generators
    inner = module.saturation(scalars)[0] if variant in (2, 3) else module.colon(scalars)
    if variant in (None, 3):
        return given.export_ideal(module.annihilator(inner))
    return given.export(module.saturation(inner.annihilator().basis)[0])
