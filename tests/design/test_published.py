"""Published examples of EN 1993-1-1, through `design` where a plane frame can show them, and else by the clause.

Books round χ to two places, and take their sections from three-digit tables: hence 1.5 %.
"""

import numpy as np
import pytest

from femcore.eurocode import steel_buckling as buckling
from femcore.eurocode import steel_plates as plates
from tests.design.frames import beam, designed, ends, point, spread, steel, steps

BOOK = {"rel": 0.015, "abs": 0.006}
HELD = {"wall": {"twist": "fixed"}}


def checked(profile, fy, length, *loads, **keys):
    return designed(beam({"profile": profile, "material": "steel"}, length, *loads, **steel(fy), **keys))


def test_single_storey_buildings_part_4_the_column():
    found = checked("IPE 500", 355, 3.8, ends(444, 0, 168))
    working = steps(found, "Buckling out")
    assert (working["class"], working["λz"], working["χz"] * working["NRk"]) == pytest.approx((1, 1.15, 2092), **BOOK)
    assert (working["χLT"] * working["MRk"], working["kzy"]) == pytest.approx((640, 0.977), **BOOK)
    assert working["utilisation"] == pytest.approx(0.758, **BOOK)
    assert steps(found, "Shear")["Vpl,Rd"] == pytest.approx(1237, **BOOK)


def test_single_storey_buildings_part_4_the_rafter():
    working = steps(checked("IPE 450", 355, 1.7, ends(356, 356, 127)), "Buckling out")
    found = [working[key] for key in ("MRk", "λz", "λLT", "χLT", "kzy", "utilisation")]
    assert found == pytest.approx([604, 0.54, 0.47, 0.961, 0.997, 0.653], **BOOK)


def test_sci_p364_example_9_a_column_of_class_3():
    found = checked("UC 356x368x129", 345, 6, ends(compression=3500))
    assert found.members["AB"].section_class == 3
    resistances = [3500 / steps(found, title)["utilisation"] for title in ("Section", "Buckling in", "Buckling out")]
    assert resistances == pytest.approx([5658, 5010, 3678], **BOOK)
    twisting = steps(checked("UC 356x368x129", 345, 6, ends(compression=3500), restraints={"axis": {}}), "Buckling out")
    assert (twisting["Ncr,z"], 3500 / twisting["utilisation"]) == pytest.approx((11_000, 4017), **BOOK)


def test_sci_p364_example_3_an_unrestrained_beam():
    found = checked("UB 457x191x67", 275, 9, ends(100, 100), spread(1e-6), design={"eta": 1})
    working = steps(found, "Buckling out")
    assert (working["Mcr"], working["MRk"], steps(found, "Shear")["Vpl,Rd"]) == pytest.approx((134.2, 404, 650), **BOOK)
    bar = buckling.slenderness(404, 355.7)
    chi, f = buckling.reduction(bar, "c", 0.4, 0.75), buckling.gradient_factor(bar, 0.614)
    assert (chi, f, chi / f * 404) == pytest.approx((0.6, 0.83, 291), **BOOK)


def test_sci_p364_example_11_without_its_weak_axis_moment():
    found = checked("UC 203x203x46", 275, 5, ends(30, 0, 590))
    in_plane, lateral, section = (steps(found, title) for title in ("Buckling in", "Buckling out", "Section"))
    assert (590 / in_plane["ny"], 590 / lateral["nz"]) == pytest.approx((1291, 759), **BOOK)
    assert (in_plane["kyy"], lateral["kzy"], section["a"]) == pytest.approx((0.73, 0.78, 0.24), **BOOK)
    assert steps(checked("UC 203x203x46", 275, 1, ends(97.9, 97.9, 590)), "Section")["utilisation"] == pytest.approx(
        1, **BOOK
    )


def test_schneider_example_8_41_a_beam_column():
    """Its Mcr of 221 kNm is an approximation, which the eigenvalue exceeds."""
    restraints, rules = {"middle": {"at": 4, "twist": "fixed"}}, {"gamma_M1": 1.1}
    found = checked("HEA 200", 235, 8, ends(compression=300), spread(4, "top"), restraints=restraints, design=rules)
    in_plane, lateral = steps(found, "Buckling in"), steps(found, "Buckling out")
    assert [in_plane[key] for key in ("λy", "Cmy", "kyy")] == pytest.approx([1.029, 0.95, 1.292], **BOOK)
    eased = in_plane["χLT"] / buckling.reduction(buckling.slenderness(in_plane["MRk"], 220.9), "b", 0.4, 0.75)
    assert in_plane["ny"] + in_plane["kyy"] * in_plane["my"] * eased == pytest.approx(0.96, **BOOK)
    assert [lateral[key] for key in ("Ncr,z", "CmLT", "kzy")] == pytest.approx([1736, 0.8, 0.936], **BOOK)
    assert lateral["nz"] + lateral["kzy"] * lateral["my"] * eased == pytest.approx(0.79, **BOOK)


def test_sci_p374_hollow_sections():
    strut = checked("HF SHS 200x6.3", 355, 6, ends(compression=920))
    assert (strut.members["AB"].section_class, 920 / strut.utilisation) == pytest.approx((2, 1151), **BOOK)
    girder = checked("HF RHS 250x150x16", 355, 5, spread(58.24))
    lateral = steps(girder, "Buckling out")
    assert [lateral[key] for key in ("MRk", "λLT", "χLT")] == pytest.approx([322, 0.24, 1], **BOOK)
    assert steps(girder, "Shear")["Vpl,Rd"] == pytest.approx(1473, **BOOK)
    column = checked("HF SHS 150x6.3", 355, 3.5, ends(20, 0, 600))
    lateral = steps(column, "Buckling out")
    assert (600 / lateral["ny"], lateral["kyy"], lateral["kzy"]) == pytest.approx((1014, 0.81, 0.49), **BOOK)
    assert steps(checked("HF SHS 150x6.3", 355, 1, ends(47, 47, 600)), "Section")["utilisation"] == pytest.approx(
        1, **BOOK
    )


def test_staad_a_tube():
    found = checked("HF CHS 114.3x8", 275, 6, point(1, 3), ends(compression=10))
    in_plane = steps(found, "Buckling in")
    assert (10 / in_plane["ny"], in_plane["MRk"], steps(found, "Shear")["Vpl,Rd"]) == pytest.approx(
        (191.7, 24.92, 269.9), **BOOK
    )


def test_designers_guide_examples_6_6_and_6_8():
    section = steps(checked("UB 457x191x98", 265, 1, ends(425.3, 425.3, 1400)), "Section")
    assert [section[key] for key in ("class", "NRk", "MRk", "utilisation")] == pytest.approx(
        [2, 3312.5, 590.95, 1], **BOOK
    )
    general = checked("UB 762x267x173", 275, 5.1, ends(1276.7, 1276.7), design={"lateral_torsional": "6.3.2.2"})
    working = steps(general, "Buckling out")
    assert (1.879 * working["Mcr"], working["αLT"]) == pytest.approx((4311, 0.34), **BOOK)
    assert buckling.reduction(buckling.slenderness(working["MRk"], 4311), "b") == pytest.approx(0.82, **BOOK)


def test_eccs_119_example_5():
    loads = ends(-100, -100, 500), spread(170)
    found = checked("IPE 500", 235, 3.75, *loads, design={"lateral_torsional": "6.3.2.2"})
    lateral = steps(found, "Buckling out")
    assert [lateral[key] for key in ("NRk", "MRk", "Ncr,z", "χz", "χLT")] == pytest.approx(
        [2715, 516, 3157, 0.644, 0.789], rel=0.004
    )
    assert (steps(found, "Buckling in")["Ncr,y"], steps(found, "Shear")["Vpl,Rd"]) == pytest.approx(
        (71038, 814), rel=0.004
    )
    chi, f = buckling.reduction(0.697, "c", 0.4, 0.75), buckling.gradient_factor(0.697, 0.907)
    assert (chi, f) == pytest.approx((0.827, 0.954), abs=1e-3)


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
