"""Seeded random rings, ideals and modules, for the property tests and the fuzzer."""

from functools import cache, reduce

from sage.all import GF, QQ, LaurentPolynomialRing, NumberField, PolynomialRing, QuadraticField, polygen, prod


@cache
def fields():
    root = QuadraticField(2, "r")
    return {
        "QQ": QQ,
        "GF(2)": GF(2),
        "GF(3)": GF(3),
        "GF(5)": GF(5),
        "GF(32003)": GF(32003),
        "GF(2^31-1)": GF(2**31 - 1),
        "GF(2^127-1)": GF(2**127 - 1),
        "GF(4)": GF(4, "a"),
        "GF(9)": GF(9, "a"),
        "QQ(sqrt2)": root,
        "QQ(sqrt2)(i)": NumberField(polygen(root) ** 2 + 1, "i"),
        "QQ(t)": QQ["t"].fraction_field(),
        "GF(2)(t)": GF(2)["t"].fraction_field(),
        "GF(4)(t)": GF(4, "a")["t"].fraction_field(),
    }


def polynomial(source, R, terms=2, degree=2, variables=None):
    variables = variables or R.gens()
    field = R.base_ring()
    constants = [field(c) for c in (1, 1, 1, -1, -1, 2, 3)] + [field.gen()] * 2

    def term():
        return source.choice(constants) * prod(source.choice(variables) for _ in range(source.randint(0, degree)))

    return R(sum(term() for _ in range(source.randint(1, terms))))


def product(source, R, factors=2):
    return source.choice(R.gens()) ** source.randint(0, 2) * prod(
        polynomial(source, R) for _ in range(source.randint(1, factors))
    )


def sparse_ideal(source, R):
    return R.ideal([product(source, R) for _ in range(source.randint(1, R.ngens() + 1))])


def points(source, R):
    """An ideal that is zero-dimensional, often neither radical nor separable."""
    generators = [x ** source.randint(2, 3) + polynomial(source, R, 2, 1) for x in R.gens()]
    return R.ideal(generators + [product(source, R) for _ in range(source.randint(0, 1))])


def inseparable(source, R):
    p = R.characteristic() if 0 < R.characteristic() < 5 else 2
    *bound, free = R.gens()
    return R.ideal([x**p - polynomial(source, R, 2, 2, [free]) for x in bound])


def known_primary(source, R):
    """Powers of the generators of a graph over some variables: primary, to the graph's prime."""
    variables = source.sample(R.gens(), R.ngens())
    count = source.randint(1, R.ngens())
    graph = [
        x - polynomial(source, R, 1, 1, variables[count:] or [R.one()]) * source.randint(0, 1)
        for x in variables[:count]
    ]
    return R.ideal([f ** source.randint(1, 2) for f in graph]), R.ideal(graph)


def product_of_primaries(source, R):
    return reduce(lambda I, J: I * J, (known_primary(source, R)[0] for _ in range(2)))


def binomial_ideal(source, R, degree=3):
    """Coefficients and exponents are such that lattices are often not saturated, and equations often contradict."""

    def monomial():
        return prod(
            x ** source.randint(1, degree) for x in source.sample(R.gens(), source.randint(0, min(3, R.ngens())))
        )

    count = source.randint(1, R.ngens())
    return R.ideal([R(monomial() - source.choice([1, 1, 1, -1, 2, 4, 0]) * monomial()) for _ in range(count)])


def symmetric_ideal(source, R):
    """The generators are closed under a permutation of the variables, which a rescaling then hides."""
    images = source.sample(R.gens(), R.ngens())
    generators = [R(product(source, R, 1) * source.choice(R.gens())) for _ in range(source.randint(1, 2))]
    for f in generators:
        if f(*images) not in generators:
            generators.append(f(*images))
    scaled = [(R(source.choice([1, 1, -1, 2, 3])) or 1) * x for x in R.gens()]
    return R.ideal([f(*scaled) for f in generators])


def submodule(source, R):
    rank = source.randint(1, 3)
    F = R**rank

    def entry():
        return source.choice(R.gens()) * polynomial(source, R, 2, 1) if source.random() < 0.6 else 0

    return F.submodule([[entry() for _ in range(rank)] for _ in range(source.randint(1, rank + 1))])


def any_input(source):
    """Return a label, and an ideal or module over a field and a ring of any kind."""
    name = source.choice([*fields(), "QQ", "QQ", "QQ", "GF(2)", "GF(3)", "GF(32003)"])
    field = fields()[name]
    size = source.choice([2, 3, 3, 4] if field.is_prime_field() else [2, 2, 3])
    order = source.choice(["degrevlex"] * 4 + ["lex", "deglex", "negdegrevlex"])
    R = PolynomialRing(field, "x,y,z,w"[: 2 * size - 1], order=order)
    build = source.choice(
        [sparse_ideal] * 3
        + [points, inseparable, product_of_primaries, binomial_ideal, symmetric_ideal]
        + [submodule] * 2
    )
    subject = build(source, R)
    kind = source.choice(["polynomial"] * 7 + ["quotient", "Laurent", "tower"])
    if build is submodule or order != "degrevlex" or not field.is_prime_field() or field.characteristic() > 2**29:
        kind = "polynomial"
    elif kind == "quotient":
        A = R.quotient(R.gen(0) * (polynomial(source, R) or 1))
        subject = A.ideal([A(f) for f in subject.gens()[1:]] or [0])
    elif kind == "Laurent":
        L = LaurentPolynomialRing(field, R.variable_names())
        subject = L.ideal([L(f) / L.gen(0) for f in subject.gens()])
    elif kind == "tower":
        T = PolynomialRing(field, R.variable_names()[1:], size - 1)["x"]
        subject = T.ideal([T(f(T.gen(), *T.base_ring().gens())) for f in subject.gens()])
    return f"{build.__name__} in a {kind} ring over {name}, {order}", subject
