"""Catenary twins: a cable strung to a given stress, and a guyed mast.

As in the book, a stress is the tension along the chord over the area, H / (F cos(alpha)).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from validation.checks.twins.building import Table, bar, distributed, frame, member, nodal, solve, temperature


@dataclass(frozen=True)
class Strung:
    """A cable that has the stress `prestress` under its own weight."""

    run: float
    rise: float
    E: float
    unit_weight: float
    prestress: float
    area: float = 1.0

    @property
    def chord(self) -> float:
        return math.hypot(self.run, self.rise)

    def length(self) -> float:
        """Unstressed, from the elastic catenary: the rigid one between ends drawn in by the stretch."""
        horizontal = self.prestress * self.run / self.chord
        parameter = horizontal / self.unit_weight
        length, vertical = self.chord, horizontal * self.rise / self.run
        for _ in range(8):  # each pass gains as many digits as the strain has zeros
            run, rise = self.run - horizontal * length / self.E, self.rise - vertical * length / self.E
            length = math.hypot(rise, 2 * parameter * math.sinh(run / (2 * parameter)))
            vertical = self.unit_weight * rise / (2 * math.tanh(run / (2 * parameter)))
        return length

    def member(self, start: str, end: str) -> Table:
        return cable(start, end, self.E * self.area, self.length())

    def stress(self, result: Any, anchor: str, moved: float = 0.0) -> float:
        """`moved` is how far the head has gone horizontally, away from the anchor."""
        return abs(result.reaction(anchor).fx) * math.hypot(1, self.rise / (self.run + moved)) / self.area


def cable(start: str, end: str, EA: float, length: float) -> Table:
    return bar(start, end, EA) | {"type": "cable", "length": length}


def hang(line: Strung, unit_weight: float, *loads: Table) -> Any:
    """The cable "c" from A to B under a new weight."""
    model = frame(
        {"A": (0, 0), "B": (line.run, line.rise)}, {"c": line.member("A", "B")}, dict.fromkeys("AB", "pinned")
    )
    return solve(model, distributed("c", qy=-unit_weight * line.area), *loads)


def guyed_mast(
    guys: Sequence[Strung],
    layout: str,
    *,
    wind: float = 0.0,
    head_load: float = 0.0,
    overhang: float = 0.0,
    EI: float | None = None,
    strain: float = 0.0,
    order: int | None = None,
) -> Table:
    """A mast that does not shorten, pinned at its foot, on a pair of catenaries at each level.

    With `EI` the mast bends, to first order unless another `order` is given.
    Without, it is a rigid strut whose thrust acts through its sway: that
    all but cancels the stiffness which the guys gain by turning, so neither may be taken without the other.

    Four guys at 45 degrees act as a plane pair under the load over sqrt(2). Two guys at 60 degrees to the wind act as
    one of half the modulus and sqrt(2) times the weight.
    """
    skew = math.sqrt(2) if layout == "four" else 1.0
    heights = [0.0, *(guy.rise for guy in guys)] + [guys[-1].rise + overhang] * (overhang > 0)
    points = {f"n{k}": (0.0, z) for k, z in enumerate(heights)}
    shaft: Table = {"EI": EI} if EI else {"EI": 1e12, "bending": "rigid"}
    members = {f"m{k}": member(f"n{k}", f"n{k + 1}", **shaft) for k in range(len(heights) - 1)}
    loads = [distributed(list(members), qx=wind / skew), nodal(f"n{len(guys)}", fx=head_load / skew)]
    supports = {"n0": "pinned"}
    for k, guy in enumerate(guys, 1):
        for side, sign, paired in (("w", -1, "two_windward"), ("l", 1, "one_windward")):
            plane = replace(guy, E=guy.E / 2, unit_weight=guy.unit_weight * math.sqrt(2)) if layout == paired else guy
            name = f"{side}{k}"
            points[name], supports[name], members[name] = (sign * guy.run, 0.0), "pinned", plane.member(name, f"n{k}")
            loads.append(distributed(name, qy=-plane.unit_weight * guy.area))
    if strain:
        loads.append(temperature(list(members), uniform=strain))
    result = solve(frame(points, members, supports, analysis={"order": order or (1 if EI else 2)}), *loads)
    levels = list(enumerate(guys, 1))
    moved = {k: result.displacement(f"n{k}").ux for k, _ in levels}
    values = {
        "windward": [guy.stress(result, f"w{k}", moved[k]) for k, guy in levels],
        "leeward": [guy.stress(result, f"l{k}", -moved[k]) for k, guy in levels],
        "sway": [skew * ux for ux in moved.values()],
        "reactions": [-skew * (result.reaction(f"w{k}").fx + result.reaction(f"l{k}").fx) for k, _ in levels],
        "moments": [skew * result.member(f"m{k - 1}").M(heights[k] - heights[k - 1]) for k, _ in levels],
    }
    return {name: np.array(value) for name, value in values.items()}


def secant_root(function: Callable[[float], float], first: float, second: float) -> float:
    """A root to about eight digits, in few solves."""
    from scipy.optimize import newton

    return float(newton(function, first, x1=second, tol=1e-6 * abs(first)))
