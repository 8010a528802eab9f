"""A decomposition as input for Macaulay2, Singular and Magma.

Each gets a polynomial ring ``R``, the input ``I``, and the lists ``Q`` and ``P`` of components and primes.
What lies in a quotient ring or a quotient module is written as its preimage.
"""

import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from sage.misc.misc_c import prod
from sage.rings import abc
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field_rational import RationalFunctionField
from sage.rings.ideal import Ideal_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import BooleanPolynomialRing_base, MPolynomialRing_base
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ

from ..groebner.orders import local_variables
from ..rings.subquotients import relations_of

_POLYNOMIAL_RINGS = MPolynomialRing_base, PolynomialRing_generic
_NAME = re.compile(r"[^\W\d]\w*")
# The systems reserve thousands of words between them, but hardly any of these. All other names get a digit.
_GREEK = "alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|psi|omega"
_HARMLESS = re.compile(rf"[A-Za-z]|{_GREEK}|[A-Za-z]{{1,2}}[0-9][A-Za-z0-9]*|[A-Za-z][A-Za-z0-9]*0")
_INDEXED = re.compile(r"[A-Za-z]{1,2}(_[0-9]+)+")
# Our own names, and those of Macaulay2's outputs.
_TAKEN = re.compile(r"[FIKPQRV]|o[0-9]+")

type Rows = list[list[str]]


def _is_basic(ring: Any) -> bool:
    return ring is QQ or ring is ZZ or isinstance(ring, abc.IntegerModRing)


class _Writer(ABC):
    """What the three languages share: the ring taken apart, and polynomials."""

    system: ClassVar[str]
    comment: ClassVar[str] = "//"
    assignment: ClassVar[str] = "="
    reads_underscores: ClassVar[bool] = True

    def __init__(self, ring: Any) -> None:
        self.user_ring, self.ring = ring, ring
        self.relations: list[Any] = []
        if isinstance(ring, PolynomialQuotientRing_generic):
            self.ring, self.relations = ring.polynomial_ring(), [ring.modulus()]
        elif isinstance(ring, QuotientRing_nc | BooleanPolynomialRing_base) and not _is_basic(ring):
            self.ring, self.relations = ring.cover_ring(), list(ring.defining_ideal().gens())
        # The elements of a Boolean ring have no lift, and convert as they are.
        self.needs_lift = self.ring is not ring and not isinstance(ring, BooleanPolynomialRing_base)
        if not isinstance(self.ring, _POLYNOMIAL_RINGS) or not self.ring.ngens():
            raise self.refusal(f"{ring}")
        if isinstance(self.ring.base_ring(), RationalFunctionField):
            self.ring = self.ring.change_ring(self.ring.base_ring().field())
        field = self.basic = self.ring.base_ring()
        self.modulus, self.parameters = None, list[str]()
        if isinstance(field, FractionField_generic) and isinstance(field.ring(), _POLYNOMIAL_RINGS):
            self.basic, self.parameters = field.ring().base_ring().fraction_field(), list(field.ring().variable_names())
        elif isinstance(field, NumberField | FiniteField) and not _is_basic(field):
            self.modulus = field.modulus() if isinstance(field, FiniteField) else field.defining_polynomial()
            self.basic, self.parameters = self.modulus.base_ring(), [field.variable_name()]
        if not _is_basic(self.basic):
            raise self.refusal(f"coefficients in {field}")
        self.characteristic = int(self.basic.characteristic())
        self.is_local = isinstance(self.ring, MPolynomialRing_base) and bool(local_variables(self.ring.term_order()))
        self.names = self._renaming([*self.ring.variable_names(), *self.parameters])
        self.variables = ", ".join(self.names[name] for name in self.ring.variable_names())
        self.parameters = [self.names[name] for name in self.parameters]

    def refusal(self, what: str) -> Exception:
        return NotImplementedError(
            f"cannot write {what} for {self.system}; decompose in one polynomial ring with a global order, "
            "over a prime field or a simple extension of one"
        )

    def _is_readable(self, name: str) -> bool:
        is_harmless = _HARMLESS.fullmatch(name) or (self.reads_underscores and _INDEXED.fullmatch(name))
        return bool(is_harmless) and not _TAKEN.fullmatch(name)

    def _renaming(self, names: Sequence[str]) -> dict[str, str]:
        if len(set(names)) < len(names):
            raise self.refusal("a variable that has the name of a coefficient")
        renaming = {name: name for name in names if self._is_readable(name)}
        for name in names:
            if name not in renaming:
                new = re.sub(r"[^A-Za-z0-9]", "", re.sub(r"(?<=\d)_(?=\d)", "x", name))
                new = new if new[:1].isalpha() and not re.fullmatch(r"o\d*", new) else f"v{new}"
                while not self._is_readable(new) or new in renaming.values():
                    new += "0"
                renaming[name] = new
        return renaming

    def _renamed(self, polynomial: Any) -> str:
        return _NAME.sub(lambda match: self.names[match[0]], str(polynomial))

    def written_modulus(self) -> str:
        """Return the minimal polynomial of the field's generator."""
        return _NAME.sub(self.parameters[0], str(self.modulus))

    def _row(self, entries: Sequence[Any]) -> list[str]:
        if not isinstance(field := self.ring.base_ring(), FractionField_generic):
            return [self._renamed(f) for f in entries]
        # The systems disagree on what dividing means, and a denominator is a unit.
        unit = prod({c.denominator() for f in entries for c in f.coefficients()}, field.ring().one())
        over_numerators = self.ring.change_ring(field.ring())
        return [
            self._renamed(over_numerators((f * field(unit)).map_coefficients(field.ring(), field.ring())))
            for f in entries
        ]

    def rows(self, module: Any) -> Rows:
        """Return generators of the preimage of an ideal or a submodule, as lists of entries."""
        if isinstance(module, Ideal_generic):
            rank, rows = 1, [[f] for f in module.gens()]
        else:
            rank, rows = module.degree(), [vector.list() for vector in (*module.gens(), *relations_of(module))]
        if self.needs_lift:
            rows = [[self.user_ring(f).lift() for f in row] for row in rows]
        rows += [[f * (i == j) for j in range(rank)] for i in range(rank) for f in self.relations]
        return [self._row([self.ring(f) for f in row]) for row in rows if any(row)] or [["0"] * rank]

    @abstractmethod
    def ring_statements(self, rank: int | None) -> list[str]:
        """Return the statements that define ``R``. The rank is ``None`` for ideals."""

    @abstractmethod
    def ideal(self, rows: Rows) -> str:
        """Return an expression for an ideal."""

    @abstractmethod
    def module(self, rows: Rows) -> str:
        """Return an expression for a submodule."""

    @abstractmethod
    def sequence(self, items: str) -> str:
        """Return an expression for a list."""

    def statement(self, name: str, value: str) -> str:
        """Return an assignment."""
        return f"{name} {self.assignment} {value};"

    def script(self, subject: Any, ambient: Any, components: Sequence[Any]) -> str:
        """Return the whole input."""
        is_ideal = isinstance(subject, Ideal_generic)
        if not is_ideal and not subject.degree():
            raise self.refusal("a module of rank zero")
        like_subject = self.ideal if is_ideal else self.module

        def listed(items: list[str]) -> str:
            return self.sequence(",".join(f"\n  {item}" for item in items))

        notes = ["A primary decomposition of I: the component Q has the prime P at the same place."]
        notes += [f"{old} is written {new}." for old, new in self.names.items() if old != new]
        values = {"I": like_subject(self.rows(subject))}
        if ambient is not None:
            notes.append("I and the components are taken inside V.")
            values["V"] = like_subject(self.rows(ambient))
        values["Q"] = listed([like_subject(self.rows(primary)) for primary, _ in components])
        values["P"] = listed([self.ideal(self.rows(prime)) for _, prime in components])
        statements = [
            *self.ring_statements(None if is_ideal else subject.degree()),
            *(self.statement(name, value) for name, value in values.items()),
        ]
        # Every break lies inside brackets, where a line may end in all three languages.
        lines = [
            part
            for line in "\n".join(statements).splitlines()
            for part in textwrap.wrap(
                line, 100, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
            )
        ]
        return "\n".join([*(f"{self.comment} {note}" for note in notes), *lines, ""])


def _elements(rows: Rows) -> str:
    return ", ".join(f for (f,) in rows)


def _vectors(rows: Rows, brackets: str) -> str:
    return ", ".join(brackets[0] + ", ".join(row) + brackets[1] for row in rows)


class _Macaulay2(_Writer):
    system, comment, reads_underscores = "Macaulay2", "--", False

    def ring_statements(self, rank: int | None) -> list[str]:
        p = self.characteristic
        if self.is_local or (p and not ZZ(p).is_pseudoprime()) or p >= 2**64:
            raise self.refusal("a local order" if self.is_local else f"the characteristic {p}")
        field = f"ZZ/{p}" if p else "ZZ" if self.basic is ZZ else "QQ"
        if self.modulus is not None:
            field = f"toField({field}[{self.parameters[0]}]/({self.written_modulus()}))"
        elif self.parameters:
            field = f"frac({field}[{', '.join(self.parameters)}])"
        return [f"K = {field};", f"R = K[{self.variables}];"]

    def ideal(self, rows: Rows) -> str:
        return f"ideal(matrix(R, {{{{{_elements(rows)}}}}}))"

    def module(self, rows: Rows) -> str:
        return f"image(map(R^{len(rows[0])}, , transpose matrix(R, {{{_vectors(rows, '{}')}}})))"

    def sequence(self, items: str) -> str:
        return f"{{{items}}}"


class _Singular(_Writer):
    system = "Singular"

    def ring_statements(self, rank: int | None) -> list[str]:
        p = self.characteristic
        if self.basic is ZZ or p >= 2**31 or (p and not ZZ(p).is_pseudoprime()):
            if self.parameters:
                raise self.refusal(f"an extension of a field of characteristic {p}")
            field = f"(integer, {p})" if p else "integer"
        else:
            field = f"({', '.join([str(p), *self.parameters])})" if self.parameters else str(p)
        order = self.ring.term_order().singular_str() if self.is_local else "dp"
        minimal = [] if self.modulus is None else [f"minpoly = ({self.written_modulus()});"]
        return [f"ring R = {field}, ({self.variables}), {order};", *minimal]

    def ideal(self, rows: Rows) -> str:
        return f"ideal({_elements(rows)})"

    def module(self, rows: Rows) -> str:
        # Singular takes the rank from the last entry that is not zero, unless a matrix tells it.
        return f"module(matrix(module({_vectors(rows, '[]')}), {len(rows[0])}, {len(rows)}))"

    def sequence(self, items: str) -> str:
        return f"list({items})"

    def statement(self, name: str, value: str) -> str:
        return f"{value.partition('(')[0]} {super().statement(name, value)}"


class _Magma(_Writer):
    system, assignment = "Magma", ":="

    def ring_statements(self, rank: int | None) -> list[str]:
        p = self.characteristic
        if self.is_local:
            raise self.refusal("a local order")
        if p:
            field = f"GF({p})" if ZZ(p).is_pseudoprime() else f"Integers({p})"
        else:
            field = "Integers()" if self.basic is ZZ else "Rationals()"
        if self.modulus is not None:
            modulus = f"Polynomial({field}, {self.modulus.list()})"
            field = f"ext<{field} | {modulus}>" if p else f"NumberField({modulus})"
        elif self.parameters:
            field = f"FunctionField({field}, {len(self.parameters)})"
        generators = f"<{', '.join(self.parameters)}>" if self.parameters else ""
        return [
            f"K{generators} := {field};",
            f'R<{self.variables}> := PolynomialRing(K, {self.ring.ngens()}, "grevlex");',
            *([] if rank is None else [f"F := EModule(R, {rank});"]),
        ]

    def ideal(self, rows: Rows) -> str:
        return f"ideal<R | {_elements(rows)}>"

    def module(self, rows: Rows) -> str:
        return f"sub<F | {', '.join('F![R | ' + ', '.join(row) + ']' for row in rows)}>"

    def sequence(self, items: str) -> str:
        return f"[* {items} *]" if items else "[* *]"


WRITERS: dict[str, type[_Writer]] = {"macaulay2": _Macaulay2, "singular": _Singular, "magma": _Magma}
