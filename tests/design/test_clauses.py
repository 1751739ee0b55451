"""The clauses of EN 1993-1-1 against tables and other programs. The worked examples are in tests/published."""

import numpy as np
import pytest

from femcore.eurocode import steel_buckling as buckling
from femcore.eurocode import steel_plates as plates
from tests.design.frames import beam, checked, designed, ends, point, spread, steps

BOOK = {"rel": 0.015, "abs": 0.006}
HELD = {"wall": {"twist": "fixed"}}


def test_jrc_example_2_and_high_shear():
    """The JRC workshop of 2014; and steelsnakes 0.0.1a11, whose section is rounded to three digits."""
    found = checked("IPE 400", 355, 4 * 200 / 700, point(1400, 2 * 200 / 700), restraints=HELD)
    section = steps(found, "Section")
    assert (section["MRk"], section["VRd"]) == pytest.approx((464.0, 875.0), rel=1e-3)
    assert (section["ρ"], 400 / section["utilisation"]) == pytest.approx((0.358223, 427.01), rel=6e-3)


@pytest.mark.parametrize(
    ("N", "M", "expected"), [(0, 500, 1), (900, 500, 2), (1200, 400, 3), (2500, 200, 4), (2000, 0, 4)]
)
def test_the_class_of_an_ipe_600_by_eurocodepy(N, M, expected):
    assert steps(checked("IPE 600", 355, 1, ends(M, M, N)), "Section")["class"] == expected


def test_a_slender_girder_by_eurocodepy_and_metku():
    section = {"shape": "i", "h": 1.0, "b": 0.3, "tw": 0.006, "tf": 0.016}
    found = designed(beam(section, 10, spread(20), ends(compression=100), restraints=HELD))
    working, shear = steps(found, "Section"), steps(found, "Shear buckling")
    assert (working["Aeff"] * 1e6, working["Weff"] * 1e9) == pytest.approx((11158.8, 5183293), rel=1e-3)
    assert (shear["λw"], shear["χw"], shear["Vb,Rd"]) == pytest.approx((2.29353, 0.361888, 430.792), rel=1e-3)


@pytest.mark.parametrize(
    ("c", "t", "psi", "expected"),
    [
        (514, 12, 1, (4, 0.822821, 211.465, 211.465)),
        (968, 6, -1, (23.9, 0.646257, 125.115, 187.673)),
        (800, 6, 0.3, (6.07407, 0.394, 134.128, 181.072)),
        (800, 6, -0.5, (13.4, 0.579048, 123.53, 185.295)),
    ],
)
def test_effective_widths_by_metku(c, t, psi, expected):
    k = plates.internal_buckling_factor(psi)
    rho = plates.internal_reduction(plates.plate_slenderness(c / t, np.sqrt(235 / 355), k), psi)
    assert (k, rho, *plates.effective_widths(c, rho, psi)) == pytest.approx(expected, rel=1e-4)


def test_the_buckling_curves_of_esdep_and_the_haunch_flange_of_part_4():
    table = {
        0.3: (0.9775, 0.9641, 0.9491, 0.9235),
        0.5: (0.9243, 0.8842, 0.843, 0.7793), 0.8: (0.7957, 0.7245, 0.6622, 0.5797),
        1.0: (0.6656, 0.597, 0.5399, 0.4671),
        1.5: (0.3724, 0.3422, 0.3145, 0.2766), 2.0: (0.2229, 0.2095, 0.1962, 0.1766),
        3.0: (0.1036, 0.0994, 0.0951, 0.0882),
    }  # fmt: skip
    for bar, row in table.items():
        assert [buckling.reduction(bar, curve) for curve in "abcd"] == pytest.approx(row, abs=6e-5)
    bar = buckling.slenderness(4590 * 355, np.pi**2 * 210e3 * 1.328e7 / 2740**2)
    assert buckling.reduction(bar, "c") * 4590 * 0.355 == pytest.approx(1214, **BOOK)


def test_annex_b_and_the_general_method_by_steelsnakes():
    for lambda_y, lambda_z, plastic, kyy, kzy in [
        (0.5, 0.9, False, 0.981, 0.935714),
        (1.3, 1.4, False, 1.062, 0.928571),
        (0.3, 0.35, True, 0.927, 0.95),
    ]:
        assert buckling.in_plane_factor(0.9, lambda_y, 0.3, plastic) == pytest.approx(kyy, rel=1e-4)
        assert buckling.twisting_factor(0.6, lambda_z, 0.5, plastic) == pytest.approx(kzy, rel=1e-4)
    assert buckling.untwisting_factor(0.981, False) == pytest.approx(0.7848)
    for moments, Cm in [
        ((1, 0, 0.75), 0.8),
        ((1, 0.5, -0.6), 0.58),
        ((1, -0.5, -0.6), 0.63),
        ((0.5, 0.5, 1), 0.975),
        ((-0.8, 0.2, 1), 0.93),
    ]:
        assert buckling.moment_factor(*moments) == pytest.approx(Cm)
    for ultimate, critical, curve, utilisation in [(2.2, 3.1, "b", 0.651268), (1.6, 1.4, "d", 1.442627)]:
        chi = buckling.reduction(buckling.slenderness(ultimate, critical), curve)
        assert buckling.general_method(0.3 / ultimate, 0.7 / ultimate, chi, chi) == pytest.approx(utilisation, rel=1e-4)


def test_the_factor_f_of_eccs_119_example_5():
    chi, f = buckling.reduction(0.697, "c", 0.4, 0.75), buckling.gradient_factor(0.697, 0.907)
    assert (chi, f) == pytest.approx((0.827, 0.954), abs=1e-3)
