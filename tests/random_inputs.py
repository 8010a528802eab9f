"""Seeded random rings, ideals and modules, for the property tests and the fuzzer."""

from functools import cache, reduce

from sage.all import (
    GF,
    QQ,
    BooleanPolynomialRing,
    FunctionField,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    QuadraticField,
    TermOrder,
    matrix,
    polygen,
    prod,
)
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.term_order import singular_name_mapping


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
        "function field": FunctionField(QQ, "t"),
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


def fractions(source, R):
    """The last two variables are quotients of polynomials that have common zeros, so the closure needs a saturation."""
    x, y, z = R.gens()
    return R.ideal(
        x ** source.randint(1, 2) * y - polynomial(source, R, 3, 2, [z]) * z - x,
        (x + source.choice([0, y, y**2])) * z - x**2 * polynomial(source, R, 2, 2, [x, y]),
    )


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


def invariant_ideal(source, field):
    """Some equations in two vectors, a covector and a matrix, which the general linear group keeps."""
    R = PolynomialRing(field, 10, "x")
    x = R.gens()
    u, v, w, A = matrix(2, 1, x[:2]), matrix(2, 1, x[2:4]), matrix(1, 2, x[4:6]), matrix(2, 2, x[6:])
    covariants = [w * u, w * v, A * u, w * A, A * A, A * u - v, A.trace() * u, u * w - A, w * A * v]
    invariants = [u.augment(v).det(), A.det(), u.augment(A * u).det(), A.trace() ** 2]
    return R.ideal([f for each in source.sample(covariants, 2) for f in each.list()] + source.sample(invariants, 1))


def submodule(source, R):
    rank = source.randint(1, 3)
    F = R**rank

    def entry():
        return source.choice(R.gens()) * polynomial(source, R, 2, 1) if source.random() < 0.6 else 0

    return F.submodule([[entry() for _ in range(rank)] for _ in range(source.randint(1, rank + 1))])


@cache
def kept_ring(make, base, names):
    """Making a ring, and the free modules over it, takes longer than decomposing. Sage forgets those not in use."""
    R = make(base, len(names), names)
    return R, [R**rank for rank in (1, 2, 3)]


def term_order(source, size, is_singulars):
    """Blocks of every kind. Sage's slower polynomials know neither Singular's spellings nor matrices."""
    if size > 1 and source.random() < 0.3:
        first = source.randint(1, size - 1)
        return term_order(source, first, is_singulars) + term_order(source, size - first, is_singulars)
    if is_singulars and source.random() < 0.1:
        rows = matrix(size, [source.choice([-1, 0, 1, 1, 2, 20000]) for _ in range(size**2)])
        if rows.rank() == size:
            return TermOrder(rows)
    name = source.choice(sorted(singular_name_mapping))
    is_weighted = "wdeg" in name
    if is_singulars and name != "degneglex" and source.random() < 0.5:
        name = singular_name_mapping[name]
    return TermOrder(name, [source.choice([1, 2, 3, 10000, 40000]) for _ in range(size)] if is_weighted else size)


def any_ring(source, R):
    """Return the kind of a ring, and in it the images of the variables of ``R``."""
    field, names = R.base_ring(), R.variable_names()
    is_singulars = isinstance(R, MPolynomialRing_libsingular)
    kind = source.choice(
        ["polynomial"] * 20 + ["quotient"] * 3 + ["Laurent", "tower", "tower", "univariate", "Boolean"]
    )

    def ordered(base, names, make=PolynomialRing):
        if source.random() < (0.7 if kind == "polynomial" else 0.5):
            return kept_ring(make, base, names)[0]
        order = term_order(source, len(names), is_singulars and base is field and make is PolynomialRing)
        return make(base, len(names), names, order=order)

    if kind == "Laurent":
        L = ordered(field, names, LaurentPolynomialRing)
        return kind, [x ** source.choice([1, -1]) for x in L.gens()]
    if kind == "tower":
        below = source.choice([PolynomialRing, PolynomialRing, LaurentPolynomialRing])(field, names[-1])
        T = ordered(below, names[:-1])
        return kind, [*T.gens(), T(below.gen())]
    if kind == "univariate":
        t = polygen(field, "x")
        return kind, [t + k for k in range(R.ngens())]
    if kind == "Boolean" and field is GF(2):
        return kind, list(BooleanPolynomialRing(names=names).gens())
    S = ordered(field, names)
    if kind == "quotient" and is_singulars and field.characteristic() < 2**29:
        x, y = source.sample(R.gens(), 2)
        equation = source.choice([x * (polynomial(source, R) or 1), x**2 * (1 + polynomial(source, R, 1) * y) - y**2])
        return kind, list(S.quotient(S.ideal(S(equation))).gens())
    return "polynomial", list(S.gens())


def mapped(f, images):
    """In a quotient of a local ring, each sum is reduced up to a unit. That only gives another random input."""
    S = images[0].parent()
    terms = f.monomial_coefficients().items()
    return sum((S(c) * prod(x**k for x, k in zip(images, e, strict=True) if k) for e, c in terms), S.zero())


def part_of(source, M, images):
    """A submodule of any module, spanned by multiples of sums of its generators."""
    scalars = [*images, images[0] + 1, images[0] ** 0]
    generators = [vector.list() for vector in M.gens()] or [M.zero().list()]

    def combination():
        first, second, f = source.choice(generators), source.choice(generators), source.choice(scalars)
        weight = source.choice([0, 0, 1, images[-1]])
        return M.ambient_module()([f * (a + weight * b) for a, b in zip(first, second, strict=True)])

    return M.ambient_module().span([combination() for _ in range(source.randint(1, 2))], check=False)


def subquotient(source, U, images):
    """Take quotients and submodules in turn, as one does for homology."""
    M = source.choice([U.ambient_module().quotient_module(U), U.quotient_module(part_of(source, U, images))])
    for _ in range(source.randint(0, 2)):
        if source.random() < 0.7:
            M = part_of(source, M, images)
        M = M.quotient_module(source.choice([part_of(source, M, images), M.zero_submodule()]))
    return source.choice([M, M, part_of(source, M, images)])


def near_the_limit(source):
    """Return an ideal whose degrees, or those of its basis, are near the limit; its primes; and that basis."""
    field = fields()[source.choice(["QQ", "GF(2)", "GF(32003)", "GF(2^31-1)", "GF(2^127-1)"])]
    R = PolynomialRing(field, "x,y,z,w", order="lex")
    x, y, z, w = R.gens()
    if source.random() < 0.5:
        a, b = (source.choice([9999, 15000, 29998, 29999, 30000, 32768]) for _ in range(2))
        return R.ideal(x**a, x * y**b), [R.ideal(x), R.ideal(x, y)], {((a, 0, 0, 0),), ((1, b, 0, 0),)}
    a, b, c = (source.choice([2, 30, 31, 32, 41, 45]) for _ in range(3))
    I = R.ideal(x - y**a, y - z**b, z - w**c)
    heads = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)
    return I, [I], {(head, (0, 0, 0, k)) for head, k in zip(heads, (a * b * c, b * c, c), strict=True)}


def cone(source, R):
    """Forms whose zeros are mostly lines through the origin, some of them multiple."""

    def power():
        return (source.choice(R.gens()) + source.randint(-2, 2) * source.choice(R.gens())) ** source.randint(1, 2)

    return R.ideal([power() * power() for _ in R.gens()[1:]])


def weighted_ideal(source, R):
    """Homogeneous for positive weights, and mostly not for the total degree."""
    *others, last = R.gens()
    forms = [product(source, R).homogenize(last) for _ in others]
    return R.ideal([f(others[0] ** 2, *others[1:], last) for f in forms])


def weighted_product(source, R):
    """The same, mostly with embedded components."""
    return weighted_ideal(source, R) * weighted_ideal(source, R)


def grid(source, R):
    """Points of which many share their last coordinate."""
    x, *others = R.gens()
    factors = [prod(y ** source.randint(1, 2) + source.randint(-3, 3) for _ in range(2)) for y in others]
    return R.ideal([x**2 + polynomial(source, R, 3, 1), *factors])


def tower(source, R):
    """Two square roots over a function field, which often generate the same field."""
    x, y, z = R.gens()
    square = z ** source.randint(2, 4) + polynomial(source, R, 2, 1, [z])
    return R.ideal(y**2 - square, (x + source.randint(0, 1) * y) ** 2 - square * source.choice([4, 2, z**2, z + y]))


def hidden_grading(source, R):
    """Binomials and monomials in other affine coordinates."""
    x, y, z = source.sample(R.gens(), 3)
    forms = [
        x + source.randint(1, 2) * y + source.randint(0, 1),
        y + source.randint(0, 2) * z,
        z + source.randint(0, 1),
    ]

    def term():
        return source.choice(forms) * source.choice(forms) * source.choice([1, *forms])

    return R.ideal([term() - source.choice([0, 1, 1, 2]) * term() for _ in range(source.randint(2, 3))])


def embedded_on_a_curve(source, R):
    x, y, *_ = R.gens()
    f = x + polynomial(source, R, 2, 2, R.gens()[1:])
    return R.ideal(f**2, f * (y**2 + polynomial(source, R, 3, 1)))


def thick_line(source, R):
    x, y, *_ = R.gens()
    heads = source.sample([x**2, x * y, y**2, x**3, y**3], source.randint(2, 3))
    return R.ideal([f * polynomial(source, R, 3, 2) + x**2 * y**2 for f in heads])


def suited_input(source, build):
    """Return what :func:`any_input` does, from one family, in three variables over a prime field."""
    name = source.choice(["QQ", "QQ", "QQ", "GF(3)", "GF(32003)"])
    R, _ = kept_ring(PolynomialRing, fields()[name], tuple("xyz"))
    return {"field": name, "ring": "polynomial", "input": build.__name__}, build(source, R), R.gens()


def any_input(source):
    """Return its traits, an ideal or a module over a field and a ring of any kind, and some elements of that ring."""
    name = source.choice([*fields(), *["QQ", "QQ", "GF(2)", "GF(3)", "GF(32003)"] * 8])
    field = fields()[name]
    size = source.choice([2] * 13 + [3] * 7 + [4] if field.is_prime_field() else [2] * 8 + [3])
    build = source.choice(
        [sparse_ideal] * 3
        + [points, inseparable, product_of_primaries, binomial_ideal, symmetric_ideal]
        + [submodule, source.choice([sparse_ideal, subquotient])]
    )
    R, _ = kept_ring(
        PolynomialRing, field, tuple("xyzw"[: min(size, 3) if build in (submodule, subquotient) else size])
    )
    kind, images = any_ring(source, R)
    S = images[0].parent()
    if build in (submodule, subquotient):
        U = submodule(source, R)
        F = S ** U.degree()
        subject = F.span([F([mapped(f, images) for f in vector]) for vector in U.gens()])
        # Sage has no quotient modules in one variable. In a quotient of a local ring it multiplies only up to units.
        if build is subquotient and kind != "univariate" and (kind != "quotient" or min(S.cover_ring().gens()) > 1):
            subject = subquotient(source, subject, images)
    else:
        generators = build(source, R).gens() if source.random() < (0.8 if kind == "quotient" else 0.99) else [0]
        subject = S.ideal([mapped(R(f), images) for f in generators])
    return {"field": name, "ring": kind, "input": build.__name__}, subject, images
