"""Ties carry their own weight by their tension, so it makes no hinge in them."""

import numpy as np

from femcore.analysis.geometry_change import SLENDER
from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.structure.structure import Loads, Structure, load_rows
from femcore.system.axial_forces import tension_rods

_TAUT = 50 / 8  # tension over weight, at which a string sags a fiftieth of its length
_NOISE = 1e-9


def find_ties(structure: Structure, loads: Loads, tension: Floats) -> tuple[list[int], frozenset[int]]:
    """From the members' elastic `tension`: the ties, and those bars among them that are as slender as strings."""
    frame, p = structure.frame, structure.frame.properties
    is_bar = np.array([member.type == "truss" for member in structure.data.members.values()])
    slender, noise = p["length"] ** 2 * p["bending"] > SLENDER**2 * p["axial"], _NOISE * np.abs(tension).max()
    own = loads.table[loads.table["kind"] == r.SELF_WEIGHT]
    weight = np.abs(np.bincount(own["member"], own["values"][:, 0], len(p))) * p["weight"] * p["length"]
    ties = np.where(is_bar, np.where(slender, tension >= -noise, tension > noise), slender & (tension > _TAUT * weight))
    rods = tension_rods(frame)
    ties[rods] = slender[rods] = True
    ties[[*frame.shapes, *frame.inner_nodes]] = False
    return np.flatnonzero(ties).tolist(), frozenset(np.flatnonzero(ties & slender & is_bar).tolist())


def with_weight_on_ends(structure: Structure, loads: Loads, ties: list[int]) -> Loads:
    table, p = loads.table, structure.frame.properties
    moved = (table["kind"] == r.SELF_WEIGHT) & np.isin(table["member"], ties)
    members, halves = table["member"][moved], np.zeros((np.count_nonzero(moved), 4))
    halves[:, 1] = -table["values"][moved, 0] * (p["weight"] * p["length"])[members] / 2
    ends = [load_rows(members, r.POINT, at, at, halves, r.GLOBAL) for at in (0.0, p["length"][members])]
    return loads.with_table(np.concatenate([table[~moved], *ends]))
