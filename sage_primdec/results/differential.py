"""The result of :func:`sage_primdec.differential_decomposition`, and its parts."""

import math
import numbers
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Unpack

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from ..backends.polynomials import Exponents
from ..frame.call import Frame, Options
from ..frame.operators import modules_of, variables_of, vector_length
from ..questions.differential import Operator, derivative_scale
from ..rings.derivatives import divided_derivative, flat_terms, variable_names
from ..rings.subject import Subject
from . import display
from .storage import read_state, write_state

_SHOWN_OPERATORS = 12
_SHOWN_COMPONENTS = 30
_OPERATOR_WIDTH = 100


def _orders(given: Any, size: int) -> Exponents:
    orders = tuple(given) if isinstance(given, Iterable) else (given,)
    if len(orders) != size or not all(isinstance(k, numbers.Integral) and int(k) >= 0 for k in orders):
        raise ValueError(f"a derivative needs {size} non-negative integers, one for each variable, and not {given!r}")
    return tuple(map(int, orders))


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


class DifferentialOperator(SageObject):  # type: ignore[misc]
    r"""
    A linear differential operator with polynomial coefficients. Call it on a polynomial, or on a vector.

    INPUT:

    - ``ring`` -- a polynomial ring over a field

    - ``coefficients`` -- a dictionary that gives the coefficient of each derivative,
      under its orders in the variables; for an operator on vectors, a list of these

    In positive characteristic the derivatives are divided powers: ``dx^[k]`` sends
    `x^n` to `\binom{n}{k} x^{n - k}`.

    EXAMPLES::

        sage: from sage_primdec import DifferentialOperator
        sage: R.<x,y> = QQ[]
        sage: A = DifferentialOperator(R, {(2, 0): x + y, (0, 1): -1}); A
        (x + y)*dx^2 - dy
        sage: A(x^2*y)
        -x^2 + 2*x*y + 2*y^2
        sage: latex(A)
        \left(x + y\right) \partial_{x}^{2} - \partial_{y}
        sage: B = DifferentialOperator(R, [{(1, 0): 1}, {(0, 0): y}]); B
        (dx, y)
        sage: B(vector([x^2, 1]))
        2*x + y
        sage: S.<x> = GF(2)[]
        sage: C = DifferentialOperator(S, {2: 1}); C, C(x^3)
        (dx^[2], x)
    """

    __module__ = "sage_primdec"

    def __init__(self, ring: Any, coefficients: Any) -> None:
        self._ring, self._names = ring, variable_names(ring)
        self._is_vector = isinstance(coefficients, list | tuple)
        entries = coefficients if self._is_vector else [coefficients]
        if not all(isinstance(entry, Mapping) for entry in entries):
            raise TypeError("the coefficients must be a dictionary from orders to polynomials, or a list of these")
        self._entries = tuple(
            {_orders(orders, len(self._names)): value for orders, c in entry.items() if (value := ring(c))}
            for entry in entries
        )

    def coefficients(self) -> Any:
        """
        Return the coefficients, in the form that makes an operator.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: R.ideal(x^2, y - x).differential_decomposition()[0].operators[1].coefficients()
            {(0, 1): 1, (1, 0): 1}
        """
        return list(map(dict, self._entries)) if self._is_vector else dict(self._entries[0])

    def order(self) -> Any:
        """
        Return the highest order of a derivative; ``-1`` for the zero operator.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: [A.order() for A in R.ideal(x^3).differential_decomposition()[0].operators]
            [0, 1, 2]
        """
        return Integer(max((sum(orders) for entry in self._entries for orders in entry), default=-1))

    def weyl_element(self) -> Any:
        """
        Return the operator in Sage's Weyl algebra; for one on vectors, a tuple of such elements.

        That algebra has no divided powers, so the characteristic must be zero.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: A = R.ideal(x^2, y - x).differential_decomposition()[0].operators[1].weyl_element()
            sage: A.parent()
            Differential Weyl algebra of polynomials in x, y over Rational Field
            sage: A.diff(x*y)
            x + y
        """
        from sage.algebras.weyl_algebra import DifferentialWeylAlgebra

        if self._ring.characteristic():
            raise ValueError("Sage's Weyl algebra lacks the divided powers of characteristic p; use coefficients()")
        size = len(self._names)
        (one,) = flat_terms(self._ring.one(), size).values()
        algebra = DifferentialWeylAlgebra(one.parent(), tuple(self._names))

        def term(exponents: Exponents, coefficient: Any) -> Any:
            if min(exponents) < 0:
                raise ValueError("Sage's Weyl algebra lacks negative powers; multiply the coefficients by a monomial")
            return math.prod((x**k for x, k in zip(algebra.gens(), exponents, strict=True)), start=algebra(coefficient))

        elements = tuple(
            algebra.sum(term((*e, *orders), c) for orders, f in entry.items() for e, c in flat_terms(f, size).items())
            for entry in self._entries
        )
        return elements if self._is_vector else elements[0]

    def __call__(self, argument: Any) -> Any:
        ring = self._ring
        is_vector = isinstance(argument, list | tuple) or hasattr(argument, "dot_product")
        values = list(argument) if is_vector else [argument]
        if is_vector != self._is_vector or len(values) != len(self._entries):
            expected = f"vectors of length {len(self._entries)}" if self._is_vector else "polynomials"
            raise TypeError(f"this operator acts on {expected}, and not on {argument!r}")
        return ring.sum(
            coefficient * derivative_scale(orders, ring.characteristic()) * divided_derivative(f, orders)
            for f, entry in zip(map(ring, values), self._entries, strict=True)
            for orders, coefficient in entry.items()
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DifferentialOperator) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(tuple(map(frozenset, self._entries)))

    def _written(self, as_latex: bool) -> str:
        from .operator_display import written

        return written(self._entries, self._is_vector, self._names, as_latex)

    def _repr_(self) -> str:
        return self._written(as_latex=False)

    def _latex_(self) -> str:
        return self._written(as_latex=True)

    def __getstate__(self) -> dict[str, Any]:
        return write_state(ring=self._ring, coefficients=self.coefficients())

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = read_state(state)
        DifferentialOperator.__init__(self, state["ring"], state["coefficients"])


class DifferentialComponent(SageObject):  # type: ignore[misc]
    """
    An associated prime with its operators. It unpacks as that pair.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: line, point = R.ideal(x^2, x*y).differential_decomposition()
        sage: point
        1 operator at the prime (x, y): dx
        sage: P, operators = point
        sage: P.gens(), operators
        ([x, y], (dx,))
    """

    __module__ = "sage_primdec"

    def __init__(self, prime: Any, operators: Iterable[DifferentialOperator]) -> None:
        self._pair = prime, tuple(operators)
        for operator in self.operators:
            if not isinstance(operator, DifferentialOperator):
                raise TypeError(f"expected a DifferentialOperator, and not {operator!r}; make one from a dictionary")

    @property
    def prime(self) -> Any:
        """
        The associated prime.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: R.ideal(x^2).differential_decomposition()[0].prime.gens()
            [x]
        """
        return self._pair[0]

    @property
    def operators(self) -> tuple[DifferentialOperator, ...]:
        """
        The operators, which send each member into the prime. Their number is the multiplicity of the prime.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: R.ideal(x^2).differential_decomposition()[0].operators
            (1, dx)
        """
        return self._pair[1]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._pair)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DifferentialComponent) and self._pair == other._pair

    def __hash__(self) -> int:
        return hash(self.operators)

    def _repr_(self) -> str:
        texts = [repr(operator) for operator in self.operators[:_SHOWN_OPERATORS]]
        texts = [text if len(text) <= _OPERATOR_WIDTH else text[:_OPERATOR_WIDTH] + " ..." for text in texts]
        texts += ["..."] * (len(self.operators) > _SHOWN_OPERATORS)
        head = f"{_counted(len(self.operators), 'operator')} at the prime {display.text(self.prime)}:"
        line = f"{head} {', '.join(texts)}"
        return line if len(line) <= _OPERATOR_WIDTH else "\n    ".join([head, *texts])

    def _latex_(self) -> str:
        from sage.misc.latex import latex

        generators, operators = (", ".join(map(latex, each)) for each in (self.prime.gens(), self.operators))
        return rf"\left\langle {generators} \right\rangle \colon \left\{{{operators}\right\}}"

    def __getstate__(self) -> dict[str, Any]:
        return write_state(prime=self.prime, operators=self.operators)

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = read_state(state)
        self._pair = state["prime"], tuple(state["operators"])


def _lifted(operator: DifferentialOperator, subject: Subject) -> Operator:
    """Convert an operator to the working ring, up to a unit."""
    if operator._ring != subject.presentation.user_ring:
        raise ValueError(f"the operator {operator} lives over another ring, {operator._ring}; make it anew")
    if (len(operator._entries) if operator._is_vector else None) != vector_length(subject):
        raise ValueError(f"the operator {operator} does not act on the elements of the input; give it their shape")
    pairs = {(i, orders): c for i, entry in enumerate(operator._entries) for orders, c in entry.items()}
    return dict(zip(pairs, subject.presentation.lift(pairs.values()), strict=True))


class DifferentialDecomposition(SageObject, Sequence[DifferentialComponent]):  # type: ignore[misc]
    r"""
    An immutable sequence of :class:`DifferentialComponent`, one for each associated prime.

    :func:`differential_decomposition` returns one. Make one yourself, from the input and
    pairs of a prime and its operators, to :meth:`verify` an answer from elsewhere.

    EXAMPLES::

        sage: R.<x,y> = QQ[]
        sage: D = R.ideal(x^2, x*y).differential_decomposition(); D
        Differential decomposition with 2 operators
        1 operator at the prime (x): 1
        1 operator at the prime (x, y): dx
        sage: latex(D[1])
        \left\langle x, y \right\rangle \colon \left\{\partial_{x}\right\}
        sage: loads(dumps(D)) == D
        True
    """

    __module__ = "sage_primdec"

    def __init__(self, subject: Any, pairs: Iterable[Any], ambient: Any = None) -> None:
        given = Frame(subject, {"ambient": ambient}).subject
        variable_names(given.presentation.user_ring)
        components = [DifferentialComponent(given.checked_ideal(prime, "a prime"), each) for prime, each in pairs]
        self._assign(subject, ambient, components, False)

    def _assign(self, subject: Any, ambient: Any, components: Iterable[DifferentialComponent], proved: bool) -> None:
        self._subject, self._ambient, self._components, self._proved = subject, ambient, tuple(components), proved

    def __len__(self) -> int:
        return len(self._components)

    def __getitem__(self, index: Any) -> Any:
        return self._components[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DifferentialDecomposition) and self._components == other._components

    def __hash__(self) -> int:
        return hash(self._components)

    def accepts(self, element: Any, **options: Unpack[Options]) -> bool:
        """
        Return whether each operator sends ``element`` into its prime, which is whether it is a member.

        With an ambient module, the element must lie in that.

        EXAMPLES::

            sage: R.<x,y> = QQ[]
            sage: D = R.ideal(x^2, x*y).differential_decomposition()
            sage: D.accepts(x^2 - x*y), D.accepts(x)
            (True, False)
        """
        frame = Frame(self._subject, options)
        given = frame.subject

        def passes(component: DifferentialComponent) -> bool:
            images = given.presentation.lift([operator(element) for operator in component.operators])
            return all(given.ideal(component.prime, "a prime").memberships(images))

        return frame.compute(lambda: all(map(passes, self)), bool)

    def verify(self, **options: Unpack[Options]) -> bool:
        """
        Prove again, from the definitions, that the operators decide membership and that no fewer do.

        Return ``True``, or raise a :class:`VerificationError` that names the broken property.
        At each prime, some maximal independent set of variables must be left without derivatives.

        EXAMPLES::

            sage: from sage_primdec import DifferentialDecomposition, DifferentialOperator
            sage: R.<x,y> = QQ[]
            sage: I = R.ideal(x^2)
            sage: one, dx = (DifferentialOperator(R, {(k, 0): 1}) for k in (0, 1))
            sage: DifferentialDecomposition(I, [(R.ideal(x), [one, dx])]).verify()
            True
            sage: DifferentialDecomposition(I, [(R.ideal(x), [one])]).verify()
            Traceback (most recent call last):
            ...
            sage_primdec.VerificationError: component 0: an operator is missing: the multiplicity is 2
        """
        from ..engine.associated import associated_primes
        from ..questions import differential_verification

        frame = Frame(self._subject, {**options, "ambient": self._ambient, "proof": True})
        given = frame.subject

        def work() -> bool:
            components = [
                (given.ideal(prime, "a prime"), [_lifted(operator, given) for operator in operators])
                for prime, operators in self
            ]
            differential_verification.verify(
                *modules_of(given), associated_primes(given.module), components, variables_of(given)
            )
            return True

        self._proved = frame.compute(work, bool)
        return self._proved

    def _repr_(self) -> str:
        count = sum(len(component.operators) for component in self)
        lines = [
            f"Differential decomposition with {_counted(count, 'operator')}" + " (not proved)" * (not self._proved)
        ]
        lines += map(repr, self[:_SHOWN_COMPONENTS])
        if len(self) > _SHOWN_COMPONENTS:
            lines.append(f"... and {_counted(len(self) - _SHOWN_COMPONENTS, 'more prime')}")
        return "\n".join(lines)

    def _latex_(self) -> str:
        return "\\begin{array}{l}\n" + " \\\\\n".join(component._latex_() for component in self) + "\n\\end{array}"

    def __getstate__(self) -> dict[str, Any]:
        return write_state(
            subject=self._subject, ambient=self._ambient, components=self._components, proved=self._proved
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = read_state(state)
        self._assign(state["subject"], state["ambient"], state["components"], state["proved"])


def computed(frame: Frame, ambient: Any, components: Iterable[DifferentialComponent]) -> DifferentialDecomposition:
    """Wrap the operators that were found."""
    result: DifferentialDecomposition = DifferentialDecomposition.__new__(DifferentialDecomposition)
    result._assign(frame.subject.thing, ambient, components, frame.run.proof)
    return result
