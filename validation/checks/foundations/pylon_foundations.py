"""Foundations of poles and pylons."""

from itertools import pairwise

import numpy as np

from classical import pylon_foundations as foundations
from validation import Check, LogUniform
from validation.checks.twins.building import Table, frame, member, nodal, solve_cases
from validation.checks.twins.rounded import rounded

_SHARES = np.array([0.25, 0.5, 1.0])


def _pole(load: float, height: float, width: float, soil_strength: float) -> Table:
    depth = foundations.embedded_pole_depth(force=load, height=height, width=width, soil_strength=soil_strength)
    pressure = foundations.embedded_pole_pressure(
        force=load, height=height, width=width, depth=depth, z=_SHARES * depth
    )
    return {"depth": depth, "pressure": pressure}


def _pole_twin(load: float, height: float, width: float, soil_strength: float) -> Table:
    """A pole of unit depth and width, scaled. For a rigid pole, springs at two Gauss points are the exact bed."""
    gauss = (0.5 - 0.5 / np.sqrt(3), 0.5 + 0.5 / np.sqrt(3))
    points = {"top": (0, 0), "a": (0, -gauss[0]), "b": (0, -gauss[1])}
    members = {end: member(start, end, bending="rigid") for start, end in pairwise(points)}
    supports = {"a": {"ux": gauss[0] / 2}, "b": {"ux": gauss[1] / 2, "uy": "fixed"}}
    results = solve_cases(frame(points, members, supports), H=nodal("top", fx=load), M=nodal("top", mz=-load * height))
    tops = [results[case].displacement("top") for case in "HM"]
    from_force, from_moment = (_SHARES * (top.ux + top.rz * _SHARES) / width for top in tops)
    depth = np.roots([soil_strength, 0, from_force[-1], from_moment[-1]]).real.max()
    return {"depth": depth, "pressure": from_force / depth + from_moment / depth**2}


def _blocks() -> Table:
    widths = foundations.block_foundation_width(
        force=[1937, 7930], height=[11.89, 14.05], shaft_width=[1.5, 2.2], depth=[2.3, 2.5]
    )
    return {"suspension_pylon": widths[0], "strain_pylon": widths[1]}


CHECKS = [
    Check(
        id="pylon.embedded_pole_depth",
        title="Mohr's depth of embedment for a pole",
        source="Bleich 1933, Abs. 105, mast foundations",
        functions=[foundations.embedded_pole_depth, foundations.embedded_pole_pressure],
        formula=_pole,
        twin=_pole_twin,
        twin_text="A rigid pole on springs that stiffen linearly with depth, as deep as its toe pressure requires.",
        ranges={"load": (1, 50), "height": (0, 20), "width": (0.2, 1.5), "soil_strength": LogUniform(20, 300)},
    ),
    Check(
        id="pylon.froehlich_foundation",
        kind="rule",
        title="Froehlich's base width of a stepped block foundation",
        source="Bleich 1933, Abs. 105, eq. (10)",
        functions=[foundations.block_foundation_width],
        formula=_blocks,
        sort="printed numbers",
        twin_text="The base widths of the book's two pylons, in m.",
        printed=rounded(0.02, "the author solves the cubic by trial", suspension_pylon="2.20", strain_pylon="3.36"),
    ),
]
