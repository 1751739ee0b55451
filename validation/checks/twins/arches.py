"""The solver's side of the tied-arch checks: one arc member and one bar, on a pin and a roller."""

from typing import Any

from validation import LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table
from validation.engine.check import Range

# Depth of the arch as a fraction of its rise, and the tie's E A as a fraction of the arch's.
SECTION_RANGES: dict[str, Range] = {"span": (15, 100), "depth_ratio": (0.05, 0.3), "tie_ratio": LogUniform(0.1, 3)}


def arch_data(span: float, rise_ratio: float, depth_ratio: float, tie_ratio: float) -> dict[str, Any]:
    """Keyword arguments for a concrete rib 1 m wide, in kN and m."""
    depth, modulus = depth_ratio * rise_ratio * span, 3e7
    return {
        "span": span,
        "rise": rise_ratio * span,
        "EI": modulus * depth**3 / 12,
        "EA_arch": modulus * depth,
        "EA_tie": tie_ratio * modulus * depth,
    }


def tied_arch(
    shape: str,
    span: float,
    rise: float,
    EI: float,
    EA_arch: float | None,
    EA_tie: float | None,
) -> Table:
    arc = {"shape": shape, "rise": rise} | ({"inertia": "secant"} if shape == "parabola" else {})
    members = {
        "arch": twins.member("A", "B", EI, EA_arch, arc=arc),
        "tie": twins.bar("A", "B", EA_tie),
    }
    return twins.frame({"A": (0, 0), "B": (span, 0)}, members, {"A": "pinned", "B": "roller"})


def on_plan(load: float, start: float = 0.0, end: float = 1.0) -> Table:
    return twins.distributed("arch", qy=-load, axes="projected", span=[{"fraction": start}, {"fraction": end}])


def unit_force(x: float) -> Table:
    return twins.point("arch", 0.0, fy=-1) | {"at": {"x": x}}


def free_strain(strain: float) -> Table:
    return twins.temperature("arch", uniform=strain)


def shortened(length: float) -> Table:
    return {"type": "misfit", "member": "tie", "elongation": -length}


def tie_force(result: Any) -> float:
    return result.member("tie").N(0.0)


def crown_moment(result: Any) -> float:
    arch = result.member("arch")
    return arch.M(arch.length / 2)


def crown_deflection(result: Any) -> float:
    arch = result.member("arch")
    return -arch.uy(arch.length / 2)


def inextensible(data: dict[str, Any], *parts: str) -> dict[str, Any]:
    """The same arguments, with "arch", "tie" or both made axially rigid."""
    return data | {f"EA_{part}": None for part in parts}


def without_bending(data: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in data.items() if name != "EI"}
