"""The whole force method against the solver, on a frame that has no symmetry to hide a slip."""

import numpy as np

from classical import force_method
from classical.force_method import Force, Member, PrimaryStructure, Restraint
from validation import Check
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table

_ENDS = {"left": "AB", "rafter1": "BC", "rafter2": "CD", "right": "ED", "tie": "BD"}
_ARMS = ((0.3, 0.1), (-0.2, 0.15))  # of rafter1
_FIXED = {"fx": (1, 0, 0), "fy": (0, 1, 0), "mz": (0, 0, 1)}


def _points(span: float, height: float, rise: float) -> Table:
    return {"A": (0.5, -1), "B": (1, height), "C": (span / 3, height + rise), "D": (span, height - 1), "E": (span, 0)}


def _by_hand(q: float, force: float, couple: float, EA: float, **shape: float) -> Table:
    points, members, lengths = _points(**shape), {}, {}
    for name, nodes in _ENDS.items():
        start, end = nodes[0], nodes[1]
        arms = _ARMS if name == "rafter1" else ((0, 0), (0, 0))
        dx, dy = np.add(points[end], arms[1]) - np.add(points[start], arms[0])
        lengths[name] = l = float(np.hypot(dx, dy))
        released = [("M", "start"), ("M", "end")] if name == "tie" else []
        members[name] = Member((start, end), ((dx / l, dy / l), (dx / l, dy / l)), released, arms)
    restraints = {Force(node, way): Restraint(node, action) for node in "AE" for way, action in _FIXED.items()}
    primary = PrimaryStructure(nodes=points, members=members, restraints=restraints)
    (dx, dy), l = primary.chord(members["rafter1"]), lengths["rafter1"]
    loaded = primary.load_state(
        on_nodes={"D": (force, -force, couple)}, on_members={"rafter1": (q * dy, -q * dx, -q * l**2 / 2)}
    )

    def movement(unit: dict, state: dict, bulge: float = 0.0) -> float:
        """Every EI is 1, and only the tie stretches."""
        tie = Force("tie", "N", "start")
        total = unit.get(tie, 0) * state.get(tie, 0) * lengths["tie"] / EA
        for name, length in lengths.items():
            first, last, start, end = (s.get(Force(name, "M", at), 0) for s in (unit, state) for at in ("start", "end"))
            diagram = {"start": start, "middle": (start + end) / 2 + bulge * (name == "rafter1"), "end": end}
            total += force_method.product_integral(length=length, unit_start=first, unit_end=last, **diagram)
        return float(total)

    units = primary.unit_states
    flexibility = [[movement(unit, other) for other in units] for unit in units]
    X = np.linalg.solve(flexibility, [-movement(unit, loaded, q * l**2 / 8) for unit in units])

    def total(*force: str) -> float:
        return float(loaded.get(Force(*force), 0) + X @ [unit.get(Force(*force), 0) for unit in units])

    return {
        "reactions": [total(node, way) for node in "AE" for way in _FIXED],
        "end forces": [total(name, kind, end) for name in _ENDS for end in ("start", "end") for kind in "NVM"],
    }


def _by_solver(q: float, force: float, couple: float, EA: float, **shape: float) -> Table:
    members = {name: twins.member(*ends) for name, ends in _ENDS.items()} | {"tie": twins.bar("B", "D", EA)}
    members["rafter1"] |= {"start": {"offset": _ARMS[0]}, "end": {"offset": _ARMS[1]}}
    loads = twins.nodal("D", fx=force, fy=-force, mz=couple), twins.distributed("rafter1", qy=-q, axes="local")
    result = twins.solve(twins.frame(_points(**shape), members, dict.fromkeys("AE", "fixed")), *loads)
    return {"reactions": [result.reaction(node) for node in "AE"], "end forces": result.end_forces}


CHECKS = [
    Check(
        id="force_method.tied_frame",
        title="The force method for a skew frame with fixed feet, a tie and rigid arms",
        source="Müller-Breslau 1886",
        functions=[force_method.product_integral],
        formula=_by_hand,
        twin=_by_solver,
        twin_text="Axially rigid members and an elastic tie; four redundants.",
        ranges={"span": (12, 30), "height": (4, 9), "rise": (1, 4), "EA": (0.2, 5)}
        | {"q": (1, 10), "force": (-20, 20), "couple": (-30, 30)},
    )
]
