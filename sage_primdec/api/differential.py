"""Components as differential equations."""

from typing import Any, Unpack

from sage.rings.integer import Integer

from ..backends.polynomials import Exponents, Terms, to_plain
from ..frame.call import Frame, Options
from ..frame.operators import modules_of, variables_of, vector_length
from ..questions.differential import operators, torsions
from ..results.differential import DifferentialComponent, DifferentialDecomposition, DifferentialOperator, computed
from ..rings.derivatives import tower
from ..rings.subject import Exported

type PlainOperator = dict[tuple[int, Exponents], Terms]


def differential_decomposition(subject: Any, **options: Unpack[Options]) -> DifferentialDecomposition:
    """
    Return the fewest differential operators that decide membership.

    INPUT:

    - ``subject`` -- an ideal or a submodule, over a polynomial or Laurent ring with coefficients in a field

    OUTPUT: a :class:`DifferentialDecomposition`, with operators for each associated prime. An element
    of the ambient module is a member exactly if each operator sends it into its prime.

    ALGORITHM: The generators are expanded in Taylor series over the residue field of the prime. Each operator
    reads one coefficient of the normal form in a local order; see :doc:`/differential`.

    EXAMPLES::

        sage: R.<x,y,t> = QQ[]
        sage: R.ideal(x^2, y^2 - x*t).differential_decomposition()
        Differential decomposition with 4 operators
        4 operators at the prime (x, y): 1, dy, t*dy^2 + 2*dx, t*dy^3 + 6*dx*dy

    Characteristic `p` needs divided powers::

        sage: S.<x,y> = GF(2)[]
        sage: S.ideal(x^3).differential_decomposition()[0].operators
        (1, dx, dx^[2])

    For a submodule, an operator has one entry for each coordinate::

        sage: (R^2).submodule([(x, y), (0, x)]).differential_decomposition()
        Differential decomposition with 2 operators
        2 operators at the prime (x): (1, 0), (y*dx, -1)
    """
    frame = Frame(subject, options)
    given = frame.subject
    ring, length = given.presentation.user_ring, vector_length(given)
    tower(ring)

    def work() -> list[tuple[Exported, list[PlainOperator]]]:
        module, ambient = modules_of(given)
        return [
            (
                given.export_ideal(torsion.prime),
                [
                    {key: to_plain(f) for key, f in each.items()}
                    for each in operators(module, torsion, variables_of(given))
                ],
            )
            for torsion in torsions(module, ambient)
        ]

    def build_operator(plain: PlainOperator) -> DifferentialOperator:
        entries: list[dict[Exponents, Any]] = [{} for _ in range(length or 1)]
        for (position, orders), f in plain.items():
            entries[position][orders] = given.presentation.lower(f)
        return DifferentialOperator(ring, entries[0] if length is None else entries)

    def build(found: list[tuple[Exported, list[PlainOperator]]]) -> DifferentialDecomposition:
        components = (DifferentialComponent(given.build_ideal(P), map(build_operator, each)) for P, each in found)
        return computed(frame, options.get("ambient"), components)

    return frame.compute(work, build)


def arithmetic_multiplicity(subject: Any, **options: Unpack[Options]) -> Any:
    """
    Return the number of operators in a differential decomposition, without computing them.

    INPUT:

    - ``subject`` -- an ideal or a submodule; a quotient ring is allowed

    OUTPUT: the sum, over the associated primes, of the length of the largest submodule
    of finite length in the quotient localized there. It depends on no choice of components.

    ALGORITHM: Each length is a difference of two degrees, over the degree of the prime.

    EXAMPLES::

        sage: R.<x,y,z> = QQ[]
        sage: R.ideal(x^2*y, x^2*z, x*y^2, x*y*z^2).arithmetic_multiplicity()
        5
    """
    frame = Frame(subject, options)

    def work() -> int:
        module = frame.subject.module
        return sum(torsion.length for torsion in torsions(module, module.whole))

    return frame.compute(work, Integer)
