"""The wrapper round PyNite, against closed forms and against PyNite's own analysis."""

import numpy as np
import pytest

from validation.checks.twins.spatial import RIGID, SpaceFrame, SpaceMechanismError, X, Y, Z

pytest.importorskip("Pynite")


def tripod(legs=3, EA=5.0):
    frame = SpaceFrame()
    frame.node("top", 0, 0, 4)
    for leg in range(legs):
        frame.node(leg, 3 * np.cos(2 * np.pi * leg / 3), 3 * np.sin(2 * np.pi * leg / 3), 0)
        frame.hold(leg, X, Y, Z)
        frame.bar(leg, "top", EA)
    return frame


@pytest.mark.parametrize(("EA", "drop"), [(5.0, 6.25), (RIGID, 0.0)])
def test_tripod(EA, drop):
    solution = tripod(EA=EA).solve([{"top": (0, 0, -12)}])
    assert solution.force("top", 1) == pytest.approx([-5])
    assert solution.reactions[0][0, :3] == pytest.approx([-3, 0, 4])
    assert solution.displacements["top"][0, 2] == pytest.approx(-drop)


def test_a_load_across_a_plane_joint_is_refused():
    with pytest.raises(SpaceMechanismError, match="nothing holds"):
        tripod(legs=2).solve([{"top": (0, 0, -1)}])


def test_mechanisms_and_redundants_are_counted():
    frame = SpaceFrame()
    for key, point in enumerate([(0, 0, 0), (0, 0, 1), (1, 0, 1), (1, 0, 0)]):
        frame.node(key, *point)
    for start, end in [(0, 1), (1, 2), (2, 3), (3, 0)]:
        frame.bar(start, end)
    frame.hold(0, X, Z)
    frame.hold(3, X, Z)
    assert (frame.mechanisms(), frame.redundants()) == (1, 1)
    with pytest.raises(SpaceMechanismError, match="mechanism"):
        frame.solve([{1: X}])


def test_cantilever_bends_towards_up_and_buckles_at_eulers_load():
    axis, up = np.array([1, 2, 2]) / 3, np.array([2, 1, -2]) / 3
    frame = SpaceFrame()
    for joint in range(9):
        frame.node(joint, *(axis * joint / 4))
    for joint in range(8):
        frame.beam(joint, joint + 1, EA=100, EI=3, EI_side=7, GJ=50, up=up)
    frame.hold(0, X, Y, Z)
    frame.hold_rotation(0, X, Y, Z)
    solution = frame.solve([{8: -up}])
    assert solution.displacements[8][0, :3] == pytest.approx(-up * 8 / 9)
    assert solution.moments(0, 1)[0] == pytest.approx([-2, -1.75])
    assert frame.buckling_factor({8: -axis}) == pytest.approx(np.pi**2 * 3 / 16, rel=1e-5)


def test_a_propped_bar_buckles_at_spring_stiffness_times_length():
    frame = SpaceFrame()
    for key, point in {"foot": (0, 0, 0), "top": (0, 0, 2), "wall": (4, 0, 2)}.items():
        frame.node(key, *point)
    frame.bar("foot", "top", 100)
    frame.bar("top", "wall", 12)
    frame.hold("foot", X, Y, Z)
    frame.hold("wall", X, Y, Z)
    assert frame.buckling_factor({"top": (0, 0, -1)}) == pytest.approx(6)


def test_agrees_with_pynites_own_analysis():
    frame = tripod()
    frame.node("wall", 5, 1, 6)
    frame.beam("wall", "top", EA=9, EI=4, EI_side=2, GJ=1, up=Z)
    frame.hold("wall", X, Y, Z)
    frame.hold_rotation("wall", X, Y, Z)
    ours = frame.solve([{"top": (1, 2, 3)}])
    model = frame.model
    top, *supports = model.nodes
    for name in supports:
        model.def_support(name, *[True] * 6)
    for direction, load in {"FX": 1, "FY": 2, "FZ": 3}.items():
        model.add_node_load(top, direction, load)
    model.analyze_linear()
    theirs = [getattr(model.nodes[top], name)["Combo 1"] for name in ("DX", "DY", "DZ", "RX", "RY", "RZ")]
    assert ours.displacements["top"][0] == pytest.approx(theirs, rel=1e-10)
    assert ours.end_forces["wall", "top"][0] == pytest.approx(model.members["M4"].f().ravel(), abs=1e-10)
