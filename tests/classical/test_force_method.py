"""The statics of the force method, against what one reads off a sketch."""

from fractions import Fraction

import numpy as np
import pytest

from classical import OutOfRangeError
from classical.force_method import Force, Member, PrimaryStructure, Restraint

ACTIONS = {"fx": (1, 0, 0), "fy": (0, 1, 0), "mz": (0, 0, 1)}
PIN, CLAMP = ("fx", "fy"), ("fx", "fy", "mz")
HINGES = (("M", "start"), ("M", "end"))


def held(**supports):
    return {Force(node, way): Restraint(node, ACTIONS[way]) for node, ways in supports.items() for way in ways}


def portal(left, right, span=8, height=5, beam=(), **options):
    ways = {"AB": (0, 1), "BC": (1, 0), "CD": (0, -1)}
    return PrimaryStructure(
        nodes={"A": (0, 0), "B": (0, height), "C": (span, height), "D": (span, 0)},
        members={name: Member(tuple(name), (way, way), beam if name == "BC" else ()) for name, way in ways.items()},
        restraints=held(A=left, D=right),
        **options,
    )


def paths(primary):
    return [force.path for force in primary.redundants]


def test_redundants_are_those_of_the_books():
    assert paths(portal(PIN, ("fy",))) == []
    assert paths(portal(PIN, PIN)) == ["D.fx"]
    assert paths(portal(CLAMP, CLAMP)) == ["A.mz", "D.mz", "D.fx"]
    assert paths(portal(CLAMP, CLAMP, beam=HINGES)) == ["CD.V.start"]
    beam = PrimaryStructure(
        nodes={name: (6 * i, 0) for i, name in enumerate("ABCD")},
        members={name: Member(tuple(name), ((1, 0), (1, 0))) for name in ("AB", "BC", "CD")},
        restraints=held(A=PIN, B=["fy"], C=["fy"], D=["fy"]),
    )
    assert paths(beam) == ["BC.M.start", "CD.M.start"]


def test_states_in_fractions_are_exact():
    span, height = Fraction(25, 3), Fraction(9, 2)
    primary = portal(PIN, PIN, span, height, tidy=Fraction)
    (unit,) = primary.unit_states
    assert unit[Force("A", "fx")] == -1 and unit[Force("BC", "M", "start")] == height
    pushed = primary.load_state(on_nodes={"B": (Fraction(1), 0, 0)})
    assert pushed[Force("D", "fy")] == height / span


def test_loads_may_be_arrays_of_cases():
    q = np.array([1.0, 3.0])
    state = portal(PIN, PIN).load_state(on_members={"BC": (0, -8 * q, -32 * q)})
    assert state[Force("BC", "V", "start")] == pytest.approx(4 * q)


def test_a_mechanism_is_refused():
    with pytest.raises(OutOfRangeError, match="mechanism"):
        portal(PIN, PIN, beam=HINGES)
