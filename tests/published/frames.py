"""Frames and beams in their plane

These are standard test problems for frame programs. Their values were read in the public tests of other programs.
"""

import math

import femcore
from tests.published.problem import published
from tests.solver.helpers import beam, model, nodal, solve, uniform


def elastic(E):
    return {"materials": {"steel": {"E": E}}}


@published("A gable frame on pinned feet", "AFNOR, Guide de validation des progiciels, SSLL14", relative=3e-4)
def gable():
    """The span is 20 m, the eaves are at 8 m and the ridge at 12 m. The rafters are half as stiff as the columns."""
    nodes = {"A": [0, 0], "D": [0, 8], "C": [10, 12], "E": [20, 8], "B": [20, 0]}
    members = {"AD": {}, "DC": {"section": "rafter"}, "CE": {"section": "rafter"}, "EB": {}}
    sections = {name: {"material": "steel", "A": 1.0, "I": I} for name, I in (("s", 5e-4), ("rafter", 2.5e-4))}
    for name, load, thrust, moment, sag in (
        ("3 kN/m on one rafter", uniform("DC", qy=-3), "5.17537", "18.672994", "12.422374"),
        ("20 kN on the ridge", nodal("C", fy=-20), "4.881487", "41.422161", "14.97330"),
        ("10 kN sideways at the eaves", nodal("D", fx=-10), "5.976297", "8.284432", "2.99466"),
        ("100 kN·m at the eaves", nodal("D", mz=-100), "4.576394", "4.916724", "1.215646"),
    ):
        result = solve(model(nodes, members, {"A": "pinned", "B": "pinned"}, [load], sections=sections))["q"]
        yield f"{name}: thrust, kN", thrust, result.reaction("A").fx
        yield f"{name}: M at the ridge, kN·m", moment, abs(result.member("CE").M(0))
        yield f"{name}: sag of the ridge, mm", sag, -1000 * result.displacement("C").uy


@published("A free beam on elastic ground", "AFNOR, Guide de validation des progiciels, SSLL15", relative=1e-3)
def beam_on_ground():
    """A beam of 4.97 m carries 10 kN at each end and in the middle."""
    length = math.pi * math.sqrt(10) / 2
    nodes, ground = {"A": [0, 0], "B": [length / 2, 0], "C": [length, 0]}, {"foundation": 840.0}
    loads = [nodal(["A", "B", "C"], fy=-10)]
    result = solve(model(nodes, {"AB": ground, "BC": ground}, {"A": {"ux": "fixed"}}, loads, {"I": 1e-4}))["q"]
    yield "Settlement of the ends, mm", "7.854", -1000 * result.displacement("A").uy
    yield "Settlement of the middle, mm", "6.844", -1000 * result.displacement("B").uy
    yield "M in the middle, kN·m", "-5.759", result.member("BC").M(0)


@published("A beam-column in second-order theory", "AISC 360, Commentary C2, benchmark case 1", relative=3e-3)
def beam_column():
    """A W14x48 of 28 ft on two pins carries 0.2 kip/ft and an axial force. The values are without shear strain."""
    tables = {"analysis": {"order": 2}, "units": {"force": "kip", "length": "in"}} | elastic(29000)
    tables["sections"] = {"s": {"material": "steel", "A": 14.1, "I": 484}}
    for force, moment, sag in (
        (0, "235", "0.197"),
        (150, "269", "0.224"),
        (300, "313", "0.261"),
        (450, "375", "0.311"),
    ):
        loads = [nodal("B", fx=-force), uniform(qy=-0.2 / 12)]
        member = solve(beam(336, "pinned", "roller", loads, **tables))["q"].member("AB")
        yield f"N = {force} kip: M, kip·in", moment, member.M(168)
        yield f"N = {force} kip: deflection, in", sag, -member.uy(168)


@published("A cantilever with large displacements", "Mattiasson 1981, by elliptic integrals", absolute=5e-6)
def cantilever():
    """A force P acts across the free end, and keeps its direction. The movements are fractions of the length L."""
    for load, across, along in (
        (1, "0.30172", "0.05643"),
        (2, "0.49346", "0.16064"),
        (5, "0.71379", "0.38763"),
        (10, "0.81061", "0.55500"),
    ):
        data = beam(10, "fixed", None, [nodal("B", fy=-load * 2.1e8 * 2e-4 / 100)], {"axial": "rigid"})
        tip = femcore.solve(femcore.Model.from_dict(data | {"analysis": {"order": 3}}))["q"].displacement("B")
        yield f"PL²/EI = {load}: across", across, -tip.uy / 10
        yield f"PL²/EI = {load}: along", along, -tip.ux / 10
