"""Descriptors that turn a public function into a method. The function is imported on first use."""

from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from inspect import cleandoc
from types import MethodType
from typing import Any

from sage.rings.polynomial.laurent_polynomial_ideal import LaurentPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.ring import Field
from sage.structure.sequence import Sequence

from .memory import remembered

_API = __package__.rpartition(".")[0] + ".api."

FUNCTIONS = {
    "decomposition": (
        "decompose",
        "equidimensional_decomposition",
        "intermediate_decomposition",
        "isolated_components",
        "pseudo_primary_decomposition",
    ),
    "localization": (
        "are_associated_primes",
        "are_isolated_primes",
        "double_quotient",
        "equidimensional_hull",
        "is_associated_prime",
        "is_isolated_prime",
        "is_primary_component",
        "localize",
        "primary_component",
        "pseudo_primary_component",
        "unmixed_part",
        "without_components_below",
    ),
    "absolute": ("absolute_primes", "is_absolutely_prime"),
    "symbolic": ("is_symbolic_power_contained", "symbolic_power"),
    "differential": ("arithmetic_multiplicity", "differential_decomposition"),
    "properties": ("is_maximal", "is_radical", "is_unmixed", "radical_contains"),
    "modular": ("modular_groebner_basis", "modular_quotient", "modular_saturation"),
    "sage_names": (
        "associated_primes",
        "complete_primary_decomposition",
        "embedded_primes",
        "is_primary",
        "is_prime",
        "minimal_associated_primes",
        "primary_decomposition",
        "radical",
    ),
}

_OUR_KEYWORDS = frozenset({"ambient", "proof", "seed", "timeout", "ncpus", "executor", "progress"})
_SINGULARS = "sy", "gtz"
_MODULE_OF = {name: module for module, names in FUNCTIONS.items() for name in names}
_NOTE = """
.. NOTE::

    ``sage_primdec`` answers in place of Sage where Sage cannot, after ``set_default(True)``, and when
    given one of its algorithms or one of the keywords ``proof``, ``seed``, ``timeout``, ``ncpus``,
    ``executor``, ``progress`` and ``ambient``. See ``sage_primdec.{name}`` and ``sage_primdec.decompose``.
"""


def load(module: str, name: str) -> Any:
    """Return an object of the ``api`` layer."""
    return getattr(import_module(_API + module), name)


def is_supported(ring: Any) -> bool:
    """Can we work over this ring?"""
    return bool(load("rings", "is_supported")(ring))


def _is_past_singular(ideal: Any) -> bool:
    """Singular's libraries fail modulo large primes, and print errors on the way."""
    field = ideal.ring().base_ring()
    return isinstance(ideal, MPolynomialIdeal) and isinstance(field, Field) and field.characteristic() >= 2**29


@cache
def _documented(sages: str | None, name: str) -> str:
    return f"{cleandoc(sages or '')}\n{_NOTE.format(name=name)}"


class NewMethod:
    """A method that Sage lacks."""

    def __init__(self, module: str, name: str) -> None:
        self._path = module, name

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        function = load(*self._path)
        return function if instance is None else MethodType(function, instance)


def overloaded(owner: Any, name: str, ours_has_arguments: bool) -> Callable[..., Any]:
    """Return a method that shares its name with one of Sage's. Only one of the two needs arguments."""

    def method(self: Any, *arguments: Any, **keywords: Any) -> Any:
        if bool(arguments or keywords.keys() - _OUR_KEYWORDS) == ours_has_arguments:
            return load("modules", name)(self, *arguments, **keywords)
        return getattr(super(owner, self), name)(*arguments, **keywords)

    method.__name__ = name
    method.__doc__ = (
        f"{'With' if ours_has_arguments else 'Without'} an argument, this is ``sage_primdec.{name}``. "
        f"Otherwise it is Sage's method.\n\n{cleandoc(getattr(owner, name, method).__doc__ or '')}"
    )
    return method


def _recall(ideal: Any, name: str) -> Any:
    return remembered(ideal, name, lambda question: load(_MODULE_OF[question], question)(ideal))


class RememberedMethod(NewMethod):
    """A method that Sage lacks, whose answer an ideal keeps while we are the default."""

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        method = super().__get__(instance, owner)
        if instance is None or not SharedMethod.is_default:
            return method

        @wraps(method)
        def recalling(*arguments: Any, **keywords: Any) -> Any:
            return method(*arguments, **keywords) if arguments or keywords else _recall(instance, self._path[1])

        return recalling


def _in_sages_form(ideal: Any, name: str, answer: Any) -> Any:
    if not isinstance(answer, list):
        return answer
    if name == "complete_primary_decomposition":
        return Sequence(answer)
    return (
        tuple(answer) if isinstance(ideal, LaurentPolynomialIdeal) and name in vars(LaurentPolynomialIdeal) else answer
    )


class SharedMethod:
    """A method of Sage's, which still answers unless it cannot, or we are asked for.

    Sage's cached methods bind themselves on the instance. Having ``__set__``, this is found first even then.
    """

    is_default = False

    def __init__(self, name: str, original: Any) -> None:
        self._name, self._original = name, original

    def __set__(self, instance: Any, value: Any) -> None:
        vars(instance)[self._name] = value

    def __delete__(self, instance: Any) -> None:
        del vars(instance)[self._name]

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            unbound = self._original.__get__(None, owner)
            return _Dispatcher(self._name, unbound, lambda ideal, *a, **k: self.__get__(ideal)(*a, **k))
        bound = getattr(instance, "__dict__", {}).get(self._name) or self._original.__get__(instance, type(instance))
        return _Dispatcher(self._name, bound, lambda *a, **k: self._call(bound, instance, a, k))

    def _answer(self, ideal: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        if not arguments and not keywords and SharedMethod.is_default:
            return _recall(ideal, self._name)
        return load(_MODULE_OF[self._name], self._name)(ideal, *arguments, **keywords)

    def _call(self, sage: Callable[..., Any], ideal: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        def ours() -> Any:
            return _in_sages_form(ideal, self._name, self._answer(ideal, arguments, keywords))

        algorithm = keywords.get("algorithm", next((a for a in arguments if isinstance(a, str)), None))
        is_named = isinstance(algorithm, str)
        if is_named and algorithm not in _SINGULARS and is_supported(ideal.ring()):
            load("choices", "choose")(dict.fromkeys([*load("decomposition", "ALGORITHMS"), *_SINGULARS]), algorithm)
        if (is_named and algorithm in load("decomposition", "ALGORITHMS")) or (
            not is_named and not _OUR_KEYWORDS.isdisjoint(keywords)
        ):
            return ours()
        if not is_named and (SharedMethod.is_default or _is_past_singular(ideal)) and is_supported(ideal.ring()):
            try:
                return ours()
            except OverflowError:  # Sage's limits on the input are wider than ours.
                if load("rings", "is_within_limits")(ideal):
                    raise
        try:
            return sage(*arguments, **keywords)
        except Exception as error:
            if not load("rings", "is_polynomial")(ideal.ring()):
                raise
            failure = error
        if algorithm in _SINGULARS and is_supported(ideal.ring()):
            raise NotImplementedError(
                f"Singular's {algorithm!r} fails here ({failure}); leave out the algorithm"
            ) from failure
        if algorithm in _SINGULARS:
            raise failure
        try:
            return ours()
        except TypeError as refusal:  # Sage's own callers catch the kind of error that Sage raised.
            if isinstance(failure, NotImplementedError) and not is_supported(ideal.ring()):
                raise NotImplementedError(*refusal.args) from None
            raise


class MaximalityMethod(SharedMethod):
    """Sage asks this of a quotient's ideal whenever it builds on the ring, and expects one kind of refusal."""

    def _answer(self, ideal: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        try:
            return super()._answer(ideal, arguments, keywords) if arguments or keywords else _recall(ideal, self._name)
        except OverflowError as error:
            raise NotImplementedError(*error.args) from error


class _Dispatcher:
    """Calls ``dispatch``, and in all else passes for Sage's method: its documentation, its cache."""

    def __init__(self, name: str, original: Any, dispatch: Callable[..., Any]) -> None:
        self.__wrapped__, self._dispatch = original, dispatch
        self.__doc__ = _documented(original.__doc__, name)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._dispatch(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.__wrapped__, name)
