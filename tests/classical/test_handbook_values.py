"""The tables in the docstrings of the formulas that everyone looks up, against what the functions give."""

import numpy as np
import pytest

from classical import OutOfRangeError, beams, multi_bay

UNIT = {"span": 1, "EI": 1}


def row(beam):
    return beam.reaction_left, beam.moment_left, beam.moment_right, beam.span_moment, beam.largest_deflection


@pytest.mark.parametrize(
    ("system", "uniform", "triangular"),
    [
        ("simple", (1 / 2, 0, 0, 1 / 8, 5 / 384), (1 / 3, 0, 0, 1 / (9 * 3**0.5), 1 / 153.3)),
        ("propped", (5 / 8, -1 / 8, 0, 9 / 128, 1 / 184.6), (2 / 5, -1 / 15, 0, 1 / 33.54, 1 / 419.3)),
        ("fixed", (1 / 2, -1 / 12, -1 / 12, 1 / 24, 1 / 384), (7 / 20, -1 / 20, -1 / 30, 1 / 46.64, 1 / 764.2)),
        ("cantilever", (1, -1 / 2, 0, 0, 1 / 8), (1 / 2, -1 / 6, 0, 0, 1 / 30)),
    ],
)
def test_line_loads(system, uniform, triangular):
    four_figures = {"rel": 3e-4, "abs": 1e-12}
    assert row(beams.uniform_load(**UNIT, q=1, system=system)) == pytest.approx(uniform, **four_figures)
    assert row(beams.triangular_load(**UNIT, q=1, peak=0, system=system)) == pytest.approx(triangular, **four_figures)


def test_point_loads_and_couples_broadcast():
    a = np.array([0.0, 0.3, 0.5, 1.0])
    b = 1 - a
    table = {
        "simple": (0 * a, a**2 * b**2 / 3),
        "propped": (-a * b * (1 + b) / 2, a**3 * b**2 * (3 + b) / 12),
        "fixed": (-a * b**2, a**3 * b**3 / 3),
        "cantilever": (-a, a**3 / 3),
    }
    for system, expected in table.items():
        beam = beams.point_load(**UNIT, force=1, at=a, x=a, system=system)
        assert np.array([beam.moment_left, beam.deflection]) == pytest.approx(np.array(expected))
    couples = [
        beams.end_couple(**UNIT, couple=[1], system=each).largest_deflection[0] for each in table if each != "fixed"
    ]
    assert couples == pytest.approx([1 / (9 * 3**0.5), 1 / 27, -1 / 2])
    with pytest.raises(OutOfRangeError, match="at must not exceed the span"):
        beams.point_load(**UNIT, force=1, at=1.1)


@pytest.mark.parametrize(("system", "c"), [("pinned", 3), ("fixed", 4)])
def test_two_equal_bays(system, c):
    frame, k = multi_bay.portal(spans=[20, 20], height=6, EI_beam=3, EI_column=2, q=5, system=system), 1.5 * 6 / 20
    expected = -5 * 20**2 / 12 * np.array([c, c + 6 * k]) / (c + 4 * k)
    assert frame.beam_left == pytest.approx(expected)
