"""Single primes, single components and localization, without a whole decomposition."""

# The names P, Q and J are those of the field, and part of the interface.
# ruff: noqa: N803

import numbers
from collections.abc import Callable
from functools import partial
from typing import Any, Unpack

from ..algebra.submodule import Submodule
from ..engine import parts
from ..engine.associated import associated_primes
from ..frame.call import Frame, Options
from ..frame.conjugates import stays_prime
from ..frame.reduction import reducible
from ..integers import answers
from ..localization import criteria, double_quotients, local_primary, modular_tests, several_primes, single_prime
from ..localization.hull import HULLS, upper_part_by_ext, upper_part_by_independent_sets
from ..localization.local_model import is_in_support
from ..methods import eisenbud_huneke_vasconcelos
from ..primes.minimal import is_prime, minimal_primes
from ..rings.subject import Exported, Subject
from .choices import choose

type PrimeTest = Callable[[Submodule, Submodule], bool]


def _prime(subject: Subject, ideal: Any) -> Submodule:
    prime = subject.ideal(ideal, "P")
    if prime.is_whole() or not is_prime(prime) or not stays_prime(subject, prime):
        raise ValueError("P is not prime; take one of its minimal_associated_primes(), or use localize()")
    return prime


def _test_prime(test: PrimeTest, subject: Any, ideal: Any, options: Options) -> bool:
    frame = Frame(subject, options)
    return frame.compute(lambda: test(frame.subject.module, _prime(frame.subject, ideal)), bool)


def _in_support(test: PrimeTest) -> PrimeTest:
    return lambda module, prime: is_in_support(module, prime) and test(module, prime)


def _test_primes(test: PrimeTest, subject: Any, ideal: Any, options: Options) -> bool:
    frame = Frame(subject, options)
    return frame.compute(lambda: test(frame.subject.module, frame.subject.ideal(ideal, "J")), bool)


@reducible(answers.primary_component)
def primary_component(subject: Any, P: Any, algorithm: str = "auto", **options: Unpack[Options]) -> Any:
    """
    Return a ``P``-primary component, without computing the others.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``P`` -- an associated prime, or a list of its generators

    - ``algorithm`` -- one of

      - ``'auto'`` (the default): guess the powers with random values for the free variables, and then prove
      - ``'plain'``: the Local Primary Algorithm of [IY2020]_
      - ``'bracket-powers'``: the same, with powers of the generators of ``P`` in place of powers of ``P``
      - ``'independent-set'``: the same as ``'plain'``, with the variables that are free on ``P`` inverted first
      - ``'bracket-powers-independent-set'``: both changes together
      - ``'without-double-quotients'``: both changes, and tests that need only a saturation
      - ``'eisenbud-huneke-vasconcelos'``: primes and hulls from the annihilators of Ext ([Idr]_)

    OUTPUT: an ideal or a submodule, as ``subject`` is. It is unique only if ``P`` is isolated.

    ALGORITHM:

    Add ever higher powers of ``P`` to the input and take the equidimensional hull,
    until a test proves that the result is a component.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^2, x*y)
        sage: I.primary_component(R.ideal(x, y)).gens()
        [x^2, y]
        sage: I.primary_component([x, y], "plain").gens()
        [x^2, x*y, y^2]
        sage: I.primary_component([x, y - 1])
        Traceback (most recent call last):
        ...
        ValueError: P is not associated; associated_primes() lists those that are
    """
    table = {
        "auto": single_prime.primary_component,
        **local_primary.VARIANTS,
        "eisenbud-huneke-vasconcelos": eisenbud_huneke_vasconcelos.single_component,
    }
    chosen = choose(table, algorithm)
    frame = Frame(subject, options)
    given = frame.subject

    def work() -> Exported:
        prime = _prime(given, P)
        primary = chosen(given.module, prime) if is_in_support(given.module, prime) else None
        if primary is None:
            raise ValueError("P is not associated; associated_primes() lists those that are")
        return given.export(primary)

    return frame.compute(work, given.build)


@reducible(answers.is_associated_prime)
def is_associated_prime(subject: Any, P: Any, algorithm: str = "auto", **options: Unpack[Options]) -> bool:
    """
    Return whether the prime ``P`` is associated.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``P`` -- a prime ideal, or a list of its generators

    - ``algorithm`` -- one of

      - ``'auto'`` (the default): guess on a small problem, and then prove
      - ``'double-quotient'``: test whether ``P`` contains `I : (I : P)`
      - ``'saturated-quotient'``: the same, with `I : P` replaced by the saturation
      - ``'independent-set'``: invert the variables that are free on ``P``, and test whether saturating changes anything
      - ``'modular'``: in characteristic zero, test the double quotient modulo prime numbers
      - ``'associated-test'``, ``'non-associated-test'``: the two halves of ``'modular'``. The first can
        only prove ``True`` and the second only ``False``; otherwise they raise a ``ValueError``

    OUTPUT: a Boolean

    ALGORITHM:

    The prime is associated exactly if `(I : P)/I` does not vanish when localized at it.
    The named tests are from [IY2020]_, and the modular ones from [Ish2020]_.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^2, x*y)
        sage: I.is_associated_prime([x, y]), I.is_associated_prime([x, y - 1])
        (True, False)
        sage: I.is_associated_prime([x, y], "associated-test"), I.is_associated_prime([y], "non-associated-test")
        (True, False)
    """
    table: dict[str, PrimeTest] = {
        "auto": _in_support(single_prime.is_associated_prime),
        "double-quotient": criteria.associated_prime_criterion,
        "saturated-quotient": partial(criteria.associated_prime_criterion, saturated=True),
        "independent-set": criteria.independent_set_prime_criterion,
        "modular": modular_tests.is_associated_by_lifting,
        "associated-test": modular_tests.prove_associated,
        "non-associated-test": modular_tests.prove_not_associated,
    }
    return _test_prime(choose(table, algorithm), subject, P, options)


@reducible(answers.is_isolated_prime)
def is_isolated_prime(subject: Any, P: Any, algorithm: str = "auto", **options: Unpack[Options]) -> bool:
    """
    Return whether the prime ``P`` is a minimal associated prime.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``P`` -- a prime ideal, or a list of its generators

    - ``algorithm`` -- one of

      - ``'auto'`` (the default): guess on a small problem, and then prove
      - ``'saturated-quotient'``: saturate by ``P``, saturate the input by the result, and test whether that is proper
      - ``'bracket-powers'``: test whether higher powers of the generators of ``P`` give the same component

    OUTPUT: a Boolean

    ALGORITHM:

    A prime of the support is minimal exactly if one of its powers kills the quotient,
    localized at it. The named tests are from [IY2020]_.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^2, x*y)
        sage: I.is_isolated_prime([x]), I.is_isolated_prime([x, y])
        (True, False)
    """
    table: dict[str, PrimeTest] = {
        "auto": _in_support(single_prime.is_isolated_prime),
        "saturated-quotient": criteria.isolated_prime_criterion,
        "bracket-powers": local_primary.is_isolated_by_hulls,
    }
    return _test_prime(choose(table, algorithm), subject, P, options)


@reducible(answers.are_associated_primes)
def are_associated_primes(subject: Any, J: Any, algorithm: str = "auto", **options: Unpack[Options]) -> bool:
    """
    Return whether all the primes of the radical ideal ``J`` are associated.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``J`` -- a radical ideal, or a list of its generators; any other ideal stands for its radical

    - ``algorithm`` -- ``'double-quotient'``; ``'saturated-quotient'``, which replaces `I : J` by the
      saturation; or ``'auto'`` (the default), which may lift the double quotient from prime fields

    OUTPUT: a Boolean; ``True`` for the unit ideal, which has no primes

    ALGORITHM:

    They are exactly if ``J`` contains `I : (I : J)` ([Ish2020]_). Neither ideal is decomposed.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x^2*z, x*y*z)
        sage: I.are_associated_primes([x*z, y*z]), I.are_associated_primes([x*y])
        (True, False)
    """
    table: dict[str, Callable[[Submodule, Submodule], Submodule]] = {
        "auto": double_quotients.DOUBLE_QUOTIENT,
        "double-quotient": double_quotients.double_quotient,
        "saturated-quotient": double_quotients.third_saturated_quotient,
    }
    test = partial(several_primes.are_associated, double_quotient=choose(table, algorithm))
    return _test_primes(test, subject, J, options)


@reducible(answers.are_isolated_primes)
def are_isolated_primes(subject: Any, J: Any, **options: Unpack[Options]) -> bool:
    """
    Return whether all the primes of the radical ideal ``J`` are minimal associated primes.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``J`` -- a radical ideal, or a list of its generators; any other ideal stands for its radical

    OUTPUT: a Boolean; ``True`` for the unit ideal, which has no primes

    ALGORITHM:

    They are exactly if each contains the input, and none contains its saturation by ``J``;
    for a submodule, take the annihilators of the quotients. Neither ideal is decomposed.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x^2*z, x*y*z)
        sage: I.are_isolated_primes([x*z]), I.are_isolated_primes([x*z, y*z])
        (True, False)
    """
    return _test_primes(several_primes.are_isolated, subject, J, options)


@reducible(answers.unmixed_part)
def unmixed_part(subject: Any, J: Any, **options: Unpack[Options]) -> Any:
    """
    Return an intersection of primary components, one at each prime of the radical ideal ``J``.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``J`` -- a radical ideal whose primes are associated and have one dimension, or a
      list of its generators; any other ideal stands for its radical

    OUTPUT: an ideal or a submodule, as ``subject`` is. It is unique only if the primes are isolated.

    ALGORITHM:

    For isolated primes, saturate twice and take the equidimensional hull. Otherwise add ever
    higher powers of the generators of ``J`` and take the hull, until a saturated quotient proves
    that it consists of components ([Ish2020]_). Neither ideal is decomposed.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^3*(x - 1)^2*(x + 1), x^2*y*(x - 1)^2*(x + 1))
        sage: I.unmixed_part([x*(x - 1)]).gens()
        [x^4 - 2*x^3 + x^2]
        sage: I.unmixed_part([x, y]).gens()
        [x^3, x^2*y, y^3]
        sage: I.unmixed_part([x*y])
        Traceback (most recent call last):
        ...
        ValueError: a prime of J is not associated; associated_primes() lists those that are
    """
    frame = Frame(subject, options)
    given = frame.subject

    def work() -> Exported:
        ideal = given.ideal(J, "J")
        if not several_primes.is_equidimensional(ideal):
            raise ValueError(
                "the primes of J differ in dimension; take each part of its equidimensional_decomposition()"
            )
        if not several_primes.are_associated(given.module, ideal, double_quotients.DOUBLE_QUOTIENT):
            raise ValueError("a prime of J is not associated; associated_primes() lists those that are")
        return given.export(several_primes.unmixed_part(given.module, ideal))

    return frame.compute(work, given.build)


@reducible(answers.is_primary_component)
def is_primary_component(subject: Any, Q: Any, algorithm: str = "auto", **options: Unpack[Options]) -> bool:
    """
    Return whether ``Q`` belongs to some irredundant primary decomposition.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``Q`` -- an ideal or a submodule like ``subject``, or a list of its generators

    - ``algorithm`` -- one of

      - ``'auto'`` (the default): test whether ``Q`` meets `(I : P)/I` in zero, locally at its prime `P`
      - ``'saturated-quotient'``: test whether ``Q``, cut with the saturation by `P`, is a localization of the input
      - ``'independent-set'``: invert the variables that are free on `P`, and test whether that cut is the input

    OUTPUT: a Boolean

    ALGORITHM:

    First ``Q`` must contain the input and be primary to an associated prime. Then the
    chosen test decides; the named ones are from [IY2020]_.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^2, x*y)
        sage: [I.is_primary_component(Q) for Q in ([x^2, y - 5*x], [x, y^2], [x^2])]
        [True, False, False]
    """
    table = {
        "auto": single_prime.is_component,
        "saturated-quotient": criteria.is_component_by_quotients,
        "independent-set": criteria.is_component_by_independent_set,
    }
    test = choose(table, algorithm)
    frame = Frame(subject, options)

    def work() -> bool:
        module, primary = frame.subject.module, frame.subject.companion(Q, "Q")
        prime = single_prime.prime_of(primary) if module <= primary else None
        return prime is not None and stays_prime(frame.subject, prime) and test(module, prime, primary)

    return frame.compute(work, bool)


def _top_primes(ideal: Submodule) -> list[Submodule]:
    return minimal_primes(ideal, ideal.codimension)


@reducible(answers.localize)
def localize(
    subject: Any, J: Any, algorithm: str = "auto", variant: str | None = None, **options: Unpack[Options]
) -> Any:
    """
    Return the intersection of the components whose primes lie in an associated prime of ``J``.

    For a prime ``J``, this is the contraction of the localization there.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``J`` -- an ideal, or a list of its generators

    - ``algorithm`` -- ``'auto'`` (the default); or ``'eisenbud-huneke-vasconcelos'``, which finds
      all associated primes from Ext, and saturates by those that are not kept

    - ``variant`` -- with ``'highest-dimension'``, only the primes of ``J`` of the highest
      dimension count. That is the localization at an ideal as [Idr]_ defines it

    OUTPUT: an ideal or a submodule, as ``subject`` is; everything, if no component is kept

    ALGORITHM:

    At each prime of ``J``, factors of the generators that lie outside it are cancelled. Then a smaller
    problem is read off the input plus powers of the prime, proved to be the same there by Nakayama's
    lemma, and decomposed. That needs no Gröbner basis of the input, and no component elsewhere. If it
    is slow, a decomposition of the input runs beside it, and the first to end gives the answer.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: I = R.ideal(x^2*(x - 1), x*y*(x - 1))
        sage: I.localize([x, y]).gens(), I.localize([x, y - 1]).gens(), I.localize([x*(x - 1)]).gens()
        ([x^2, x*y], [x], [x^2 - x])

    The embedded point of ``J`` counts, unless only its highest dimension does::

        sage: J = R.ideal(x^2, x*y)
        sage: I.localize(J).gens(), I.localize(J, variant="highest-dimension").gens()
        ([x^2, x*y], [x])
    """
    table = {"auto": parts.localize, "eisenbud-huneke-vasconcelos": eisenbud_huneke_vasconcelos.localize_at_all}
    chosen = choose(table, algorithm)
    primes_of = choose({None: associated_primes, "highest-dimension": _top_primes}, variant, "variant")
    frame = Frame(subject, options)
    given = frame.subject
    return frame.compute(lambda: given.export(chosen(given.module, primes_of(given.ideal(J, "J")))), given.build)


@reducible(answers.pseudo_primary_component)
def pseudo_primary_component(subject: Any, P: Any, **options: Unpack[Options]) -> Any:
    """
    Return the intersection of the components whose primes contain ``P`` and no other minimal prime.

    This is the smallest pseudo-primary component at ``P``.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``P`` -- a minimal prime, or a list of its generators

    OUTPUT: an ideal or a submodule, as ``subject`` is

    ALGORITHM:

    Saturate by ``P``, and then saturate the input by the result ([IY2020]_).

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: R.ideal(x^2*(x - 1), x*y*(x - 1)).pseudo_primary_component([x]).gens()
        [x^2, x*y]
    """
    frame = Frame(subject, options)
    given = frame.subject

    def work() -> Exported:
        prime = _prime(given, P)
        if (
            not is_in_support(given.module, prime)
            or (part := double_quotients.second_saturated_quotient(given.module, prime)).is_whole()
        ):
            raise ValueError("P is not an isolated prime; minimal_associated_primes() lists those that are")
        return given.export(part)

    return frame.compute(work, given.build)


@reducible(answers.equidimensional_hull)
def equidimensional_hull(subject: Any, algorithm: str = "auto", **options: Unpack[Options]) -> Any:
    """
    Return the intersection of the components of the highest dimension.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``algorithm`` -- one of

      - ``'auto'`` (the default) or ``'independent-set'``: contract from function fields
      - ``'double-quotient'``: ``u : (u : I)``, for a regular sequence ``u`` drawn from the input
      - ``'regular-sequence'``: the same, with powers of a regular sequence in the top primes
      - ``'eisenbud-huneke-vasconcelos'``: by the annihilators of Ext
      - ``'double-ext'``: the kernel of the map from the quotient to its double Ext in its codimension

    OUTPUT: an ideal or a submodule, as ``subject`` is

    ALGORITHM:

    The default inverts a largest set of independent variables, which leaves only top components,
    and repeats that for other sets until none is missing. The double quotients are from [IY2020]_,
    and the two methods with Ext from [EHV1992]_.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: R.ideal(x^3*(x - 1), x^2*y*(x - 1)).equidimensional_hull().gens()
        [x^3 - x^2]
    """
    hull = choose(HULLS, algorithm)
    frame = Frame(subject, options)
    given = frame.subject
    return frame.compute(
        lambda: given.export(given.module if given.module.is_whole() else hull(given.module)), given.build
    )


@reducible(answers.without_components_below)
def without_components_below(subject: Any, dimension: int, algorithm: str = "auto", **options: Unpack[Options]) -> Any:
    """
    Return the intersection of the components of at least this dimension.

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``dimension`` -- an integer

    - ``algorithm`` -- one of

      - ``'auto'`` (the default): whichever ends first, of the next two and a decomposition
      - ``'independent-set'``: contract from function fields
      - ``'eisenbud-huneke-vasconcelos'``: saturate by annihilators of Ext ([Idr]_)

    OUTPUT: an ideal or a submodule, as ``subject`` is; everything, if no component is kept

    ALGORITHM:

    Inverting `d` independent variables removes every component of dimension below `d`. And the
    annihilator of the `c`-th Ext has codimension `c` exactly at the associated primes of that
    codimension. Neither way needs the primes.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x).intersection(R.ideal(y, z), R.ideal(x^2, y^2, z^2))
        sage: [I.without_components_below(d).gens() for d in (1, 2, 3)]
        [[x*y, x*z], [x], [1]]
    """
    table: dict[str, Callable[[Submodule, int], Submodule]] = {
        "auto": parts.upper_part,
        "independent-set": upper_part_by_independent_sets,
        "eisenbud-huneke-vasconcelos": upper_part_by_ext,
    }
    chosen = choose(table, algorithm)
    if isinstance(dimension, bool) or not isinstance(dimension, numbers.Integral):
        raise TypeError(f"dimension must be an integer, not {dimension!r}")
    frame = Frame(subject, options)
    given = frame.subject
    least = int(dimension) + len(given.presentation.parameters)
    return frame.compute(lambda: given.export(chosen(given.module, least)), given.build)


@reducible(answers.double_quotient)
def double_quotient(
    subject: Any, J: Any, variant: int | None = None, algorithm: str = "auto", **options: Unpack[Options]
) -> Any:
    r"""
    Return `I : (I : J)`, or one of its saturated variants ([IY2020]_).

    INPUT:

    - ``subject`` -- an ideal or a submodule; see :func:`decompose`, also for the keywords

    - ``J`` -- an ideal, or a list of its generators

    - ``variant`` -- ``1`` for `I : (I : J)^\infty`, ``2`` for `I : (I : J^\infty)^\infty`,
      and ``3`` for `I : (I : J^\infty)`

    - ``algorithm`` -- one of

      - ``'auto'`` (the default): ``'double-lift'``, or with ``proof=False`` ``'single-lift'``
      - ``'double-lift'``: lift the inner quotient from prime fields, and then the outer one
      - ``'single-lift'``: compute both quotients modulo each prime number, and lift once
      - ``'direct'``: compute over the field of coefficients

    OUTPUT: an ideal; for a submodule, the variants ``1`` and ``2`` give submodules

    ALGORITHM:

    A lifted quotient is proved by multiplying it back into the input ([Ish2020]_). In
    positive characteristic there is nothing to lift, and each algorithm is the direct one.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: I = R.ideal(x^2).intersection(R.ideal(x^3, y^2), R.ideal(x^4, y^3, z^2), R.ideal(z))
        sage: [I.double_quotient([x^2], variant).gens() for variant in (None, 1, 2)]
        [[x^2], [x^2], [x^2*y^2, x^3]]
    """
    is_ideal = choose({None: True, 1: False, 2: False, 3: True}, variant, "variant")
    method = choose(double_quotients.METHODS, algorithm)
    frame = Frame(subject, options)
    given = frame.subject
    export, build = (given.export_ideal, given.build_ideal) if is_ideal else (given.export, given.build)

    def work() -> Exported:
        return export(method(double_quotients.steps_of(variant, given.module), given.module, given.ideal(J, "J")))

    return frame.compute(work, build)
