import pickle

import pytest
from sage.all import (
    GF,
    QQ,
    ZZ,
    AffineSpace,
    Cone,
    Curve,
    ProductProjectiveSpaces,
    ProjectiveSpace,
    QQbar,
    toric_varieties,
)
from sage.schemes.toric.variety import AffineToricVariety

import sage_primdec
from sage_primdec import PrimaryComponent, VerificationError
from sage_primdec.api import schemes


def shape(X):
    D = X.decompose()
    assert D.verify() and all(c.subscheme().ambient_space() is X.ambient_space() for c in D)
    assert [c.subscheme(reduced=True).dimension() for c in D] == [c.dimension() for c in D]
    return [(c.dimension(), c.is_isolated()) for c in D]


def test_the_origin_is_a_point_of_affine_space_only():
    for space, expected in (AffineSpace(QQ, 2), [(1, True), (0, False)]), (ProjectiveSpace(QQ, 1), [(0, True)]):
        x, y = space.gens()
        assert shape(space.subscheme([x**2, x * y])) == expected


def test_the_empty_scheme_the_whole_space_and_a_curve():
    P = ProjectiveSpace(GF(4), 2)
    x, y, z = P.gens()
    assert shape(P.subscheme([x**2, y, z])) == [] and shape(P.subscheme([])) == [(2, True)]
    assert [c.degree() for c in sage_primdec.decompose(Curve(x**2 * (y**2 * z - x**3)))] == [2, 3]


def test_each_factor_of_a_product_has_an_irrelevant_ideal():
    PP = ProductProjectiveSpaces([1, 2], QQ, "a,b,u,v,w")
    a, b, u, v, w = PP.gens()
    S = PP.coordinate_ring()
    I = S.ideal(u**2, u * a) * S.ideal(a, b) * S.ideal(u, v, w)
    assert shape(PP.subscheme(I)) == [(2, True), (1, False)]


def test_a_blown_up_plane():
    T = toric_varieties.dP8()
    t, x, y, z = T.gens()
    assert len(shape(T.subscheme([t * x * y * z]))) == 4
    for pair in (t, x), (t, y), (t, z), (x, y), (x, z), (y, z):
        X = T.subscheme(pair)
        assert shape(X) == [(0, True)] * (X.dimension() == 0)


def test_a_torus_factor_has_no_zero_coordinate():
    T = AffineToricVariety(Cone([(1, 0)]))
    x, t = T.gens()
    assert [(c.prime.gens(), c.dimension()) for c in T.subscheme([x * t * (t - 1)]).decompose()] == [
        ([x], 1),
        ([t - 1], 1),
    ]


def test_what_the_cox_ring_cannot_tell_is_refused():
    T = AffineToricVariety(Cone([(1, 0), (1, 2)]))
    x, y = T.gens()
    assert [c.dimension() for c in T.subscheme([x * y]).decompose()] == [1, 1]
    assert [c.dimension() for c in T.subscheme([x, y]).decompose()] == [0]
    # This is a reduced line of the quadric cone, although its ideal has an embedded prime.
    with pytest.raises(NotImplementedError, match="singular locus"):
        T.subscheme([x**2, x * y]).decompose()
    with pytest.raises(NotImplementedError, match="torsion"):
        T.subscheme([x**2 - 1]).decompose()


def test_an_embedded_component_is_made_homogeneous():
    P = ProjectiveSpace(QQ, 2)
    x, y, z = P.gens()
    S, X = P.coordinate_ring(), P.subscheme([x**2, x * y])
    skew = PrimaryComponent(S.ideal(x**2, x * y, y**2 - x), S.ideal(x, y), False, 1, 3)
    (mended,) = schemes._relevant([skew], X, sage_primdec.isolated_components)
    assert mended.primary.is_homogeneous() and not mended.is_isolated()
    assert mended.primary.intersection(S.ideal(x)) == X.defining_ideal()


def test_a_result_is_saved_shortened_and_checked_as_a_schemes():
    P = ProjectiveSpace(QQ, 2)
    x, y, z = P.gens()
    D = P.subscheme([x**3, x**2 * y, x**2 * z, x * y**2, x * y * z]).decompose()
    assert b"sage_primdec." not in pickle.dumps(D)
    for E in pickle.loads(pickle.dumps(D)), D.minimized():
        assert E == D and E.verify() and E.at([x, y]).dimension() == 0 and E[0].subscheme() == P.subscheme([x])
    assert "ideal I = ideal(x0^2, x0*x1);" in D.export("singular")
    D._components = D._components[:1]
    with pytest.raises(VerificationError, match="missing"):
        D.verify()


def test_over_the_integers_and_a_closure():
    P = ProjectiveSpace(ZZ, 1)
    x, y = P.gens()
    D = P.subscheme([2 * x**2, 2 * x * y]).decompose()
    assert [(c.dimension(), c.characteristic()) for c in D] == [(1, 0), (1, 2)] and D.verify()
    P = ProjectiveSpace(QQbar, 1)
    x, y = P.gens()
    D = P.subscheme([x * (x**2 + y**2), y * (x**2 + y**2)]).decompose()
    assert [(c.dimension(), c.degree()) for c in D] == [(0, 1), (0, 1)] and D.verify()


def test_the_tree_is_that_of_the_defining_ideal():
    space = ProjectiveSpace(QQ, 2, "u")
    a, b, _ = space.gens()
    X = space.subscheme([a**2, a * b])
    tree = X.decompose("shimoyama-yokoyama").tree()
    assert tree == X.defining_ideal().decompose("shimoyama-yokoyama").tree()
    assert tree.get_vertex(0)["ideal"] == X.defining_ideal()
