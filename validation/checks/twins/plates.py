"""Twins for base plates and footings: a rigid beam on a bed that takes no tension."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from validation.checks.twins import building as twins

MODULAR_RATIO = 15.0


def on_bed(
    stations: Sequence[float], widths: Sequence[float], compression: float, moment: float, anchor_stiffness: float = 0.0
) -> dict[str, float]:
    """A plate loaded at x = 0, pressed down at its last station and perhaps anchored at its first.

    The bed's modulus is 1, so that a settlement is a pressure.
    """
    members = {
        f"s{i}": twins.member(f"n{i}", f"n{i + 1}", EA=1.0, bending="rigid", foundation={"k": width, "tension": False})
        for i, width in enumerate(widths)
    }
    points = {f"n{i}": (x, 0.0) for i, x in enumerate(stations)}
    anchor = {"uy": anchor_stiffness} if anchor_stiffness else {}
    edge, length = f"n{len(widths)}", stations[-1] - stations[0]
    load = twins.nodal(edge, fy=-compression, mz=compression * stations[-1] - moment)
    result = twins.solve(twins.frame(points, members, {"n0": {"ux": "fixed"} | anchor}), load)
    near, far = -result.displacement(edge).uy, -result.displacement("n0").uy
    return {
        "edge": near,
        "far_edge": max(far, 0.0),
        "contact_length": length * near / (near - min(far, 0.0)),
        "anchor_force": -result.reaction("n0").fy,
    }


def anchored(
    compression: float,
    moment: float,
    width: float,
    anchor_to_axis: float,
    anchor_to_edge: float,
    anchor_area: float,
    modular_ratio: float = MODULAR_RATIO,
) -> dict[str, float]:
    stations = [-anchor_to_axis, anchor_to_edge - anchor_to_axis]
    found = on_bed(stations, [width], compression, moment, modular_ratio * anchor_area)
    return {"contact_length": found["contact_length"], "pressure": found["edge"], "anchor_force": found["anchor_force"]}


def designed(
    compression: float,
    moment: float,
    width: float,
    concrete_stress: float,
    steel_stress: float,
    anchor_to_end: float,
    anchor_to_axis: float | None = None,
    modular_ratio: float = MODULAR_RATIO,
) -> dict[str, Any]:
    """Tilt a plate of unit size until it has the chosen stresses, then scale it until it balances the load."""
    plate = twins.beam([1.0], bending="rigid", foundation={"k": 1.0, "tension": False})
    tilt = twins.settlement("n0", uy=steel_stress / modular_ratio), twins.settlement("n1", uy=-concrete_stress)
    result = twins.solve(plate, *tilt)
    anchor, edge = -result.reaction("n0").fy, -result.reaction("n1").fy
    # The axis lies at z = share * h + rest, and moments about the anchor give a quadratic in h.
    share, rest = (0.5, -anchor_to_end / 2) if anchor_to_axis is None else (0.0, anchor_to_axis)
    h = np.roots([edge * width, -compression * share, -moment - compression * rest]).max()
    force = (anchor + edge) * width * h - compression
    return {
        "anchor_to_edge": h,
        "anchor_to_axis": share * h + rest,
        "length": h + anchor_to_end,
        "anchor_force": force,
        "anchor_area": force / steel_stress,
    }
