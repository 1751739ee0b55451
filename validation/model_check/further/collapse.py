"""The collapse factor, between the two bounds of plastic theory."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linprog

import femcore
from femcore.model import schema
from validation.model_check.further.finding import Finding, NotChecked
from validation.model_check.further.sections import Sections
from validation.model_check.hand.parts import M, N, Part
from validation.model_check.hand.statics import State, Statics, loads_of
from validation.model_check.page import Table, number
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, BENDING, WEIGHT, Array
from validation.model_check.proof.loads import Loads, read_case

_STATIONS, _ROUNDS, _MOST_PARTS = 40, 40, 250
_CLOSED = 5e-4  # the gap between the bounds
_BETWEEN_STATIONS = 2e-3  # a peak between two stations, or two levels of the neutral axis, is allowed for
_SLENDER, _TAUT = 250.0, 50 / 8  # length over radius of gyration; tension over weight


class _Section(NamedTuple):
    """A way to yield at a section: `used` is the share of it that a unit of the load, and of each redundant, takes."""

    part: Part
    s: float
    forces: Array
    used: Array


class _Stations:
    """Of one part: N and M from the load and from each redundant, and the conditions on them."""

    def __init__(self, statics: Statics, state: State, part: Part, conditions: Any) -> None:
        cuts = part.cuts(state.loads[part].breaks if part in state.loads else ())
        s = np.linspace(cuts[:-1], cuts[1:], _STATIONS + 1).T
        self.part, self.s = part, s.ravel()
        loaded = statics.along(state, part, self.s, (s < s[:, -1:]).ravel())
        units = part.from_ends(self.s) @ statics.units[statics.ends[part]]
        self.forces = np.concatenate([loaded[..., None], units], axis=-1)[[N, M]]
        self.conditions = conditions(part, self.s)

    def worst(self, unknowns: Array) -> list[_Section]:
        """The most used section in each sense."""
        used = np.einsum("fsc,fs->sc", self.conditions, self.forces @ unknowns)
        found = []
        for sign in (1, -1):
            at, way = np.unravel_index((sign * used).argmax(), used.shape)
            forces = self.forces[:, at]
            found.append(_Section(self.part, float(self.s[at]), forces, sign * self.conditions[:, at, way] @ forces))
        return found


def check_collapse(statics: Statics, linear: "femcore.Results", name: str) -> Finding:
    frame, sections = statics.frame, Sections(statics.frame)
    if len(statics.parts) > _MOST_PARTS:
        raise NotChecked(f"the model has more than {_MOST_PARTS} members")
    if frame.ground.any():
        raise NotChecked("collapse does not cover members on ground")
    if not any(section.Mp or section.Np for section in frame.sections.values()):
        raise NotChecked("the model gives no strength")
    interaction = all(map(sections.has_outline, frame.sections))
    published = femcore.collapse(frame.model, name, interaction=interaction).factor
    loads, strings = _with_ties(frame, loads_of(frame, name), linear[name])

    def conditions(part: Part, s: Array) -> Array:
        found, member = sections.yield_conditions(part.member, s, interaction), frame.model.members[part.name]
        if part.member in strings:
            found = sections.yield_conditions(part.member, s, False) * [[[1]], [[0]]]
        joints = np.zeros((2, len(s), 1))
        for at, joint, outer in zip((0, -1), (member.start, member.end), part.outer, strict=True):
            joints[1, at] = 1 / joint.Mp if outer and joint and joint.Mp else 0.0
        return np.concatenate([found, joints], axis=-1)

    state = statics.loaded(loads)
    lower, upper, hinges = _bounds([_Stations(statics, state, part, conditions) for part in statics.parts])
    note = (
        f"Static theorem: the forces of the primary structure and its redundants, scaled until no section is over its "
        f"capacity, and then by {1 - _BETWEEN_STATIONS:g} for a peak between stations, carry {number(lower)} times the "
        "load. Kinematic theorem: in the mechanism of these hinges the load "
        f"does the work 1 and the hinges take {number(upper)}. Both come from a linear programme."
    )
    table = Table(f"The collapse mechanism under {name!r}", ["member", "at", "N", "M", "plastic work"], hinges, note)
    summary = (
        f"{number(published, 4)} under {name!r}{'' if interaction else ', in bending alone'}; the bound theorems "
        f"give at least {number(lower, 4)} and at most {number(upper, 4)}. Other combinations may collapse sooner."
    )
    passed = bool(lower <= published <= upper * (1 + _CLOSED))
    return Finding(passed, summary, [table], {"solver": published, "by": name, "lower": lower, "upper": upper})


def _bounds(parts: list[_Stations]) -> tuple[float, float, list[Any]]:
    """Raises the load as far as the sections seen so far allow, and adds those that this overstresses.

    The programme's dual is a mechanism, and its optimum that mechanism's factor.
    """
    count = parts[0].forces.shape[-1]
    seen = [
        section for unit in np.eye(count) for part in parts for section in part.worst(unit) if section.used @ unit > 0
    ]
    scales = abs(np.array([section.used for section in seen] or [np.zeros(count)])).max(axis=0)
    if not scales[0]:
        raise NotChecked("the load stresses nothing that could yield")
    scales[scales < 1e-12 * scales.max()] = 1.0
    for _ in range(_ROUNDS):
        matrix = np.array([section.used for section in seen]) / scales
        found = linprog(-np.eye(count)[0], A_ub=matrix, b_ub=np.ones(len(seen)), bounds=(-1e6, 1e6))
        if not found.success:
            break
        unknowns = found.x / scales
        over = [
            section for part in parts for section in part.worst(unknowns) if section.used @ unknowns > 1 + _CLOSED / 10
        ]
        most = max((section.used @ unknowns for section in over), default=1 + _CLOSED / 10)
        if most <= 1 + _CLOSED:
            hinges: dict[tuple[str, float], list[Any]] = {}
            for section, work in zip(seen, -found.ineqlin.marginals / scales[0], strict=True):
                if work > 1e-6 * unknowns[0]:
                    forces = section.forces @ unknowns
                    forces = np.where(abs(forces) > 1e-9 * abs(forces).max(), forces, 0.0).tolist()
                    hinges.setdefault((section.part.name, section.s), [section.part.name, section.s, *forces, 0.0])[
                        -1
                    ] += work
            return (
                float(unknowns[0] / most * (1 - _BETWEEN_STATIONS)),
                float(unknowns[0]),
                [hinges[key] for key in sorted(hinges)],
            )
        seen += over
    raise NotChecked("the two bounds did not close")


def _with_ties(frame: Frame, loads: Loads, elastic: "femcore.Result") -> tuple[Loads, set[int]]:
    """As in `collapse`, a tie hands its own weight to its ends, and a slender bar in tension takes no moment."""
    tension, strings = elastic.end_forces[frame.rows, ::3].mean(axis=1), set()
    moved: list[schema.Load] = []
    noise = 1e-9 * abs(tension).max()
    for member, name in enumerate(frame.names):
        numbers, length = frame.numbers[:, member], float(frame.lengths[member])
        slender, q = length**2 * numbers[BENDING] > _SLENDER**2 * numbers[AXIAL], float(loads.weight * numbers[WEIGHT])
        is_truss = frame.model.members[name].type == "truss"
        least = (-noise if slender else noise) if is_truss else _TAUT * abs(q) * length if slender else np.inf
        if tension[member] > least and member not in frame.shapes:
            moved += [
                schema.DistributedLoad(name, qy=q),
                *(schema.PointLoad(name, at, fy=-q * length / 2) for at in (0.0, length)),
            ]
            strings |= {member} if slender and is_truss else set()
    extra = read_case(frame, schema.Case(loads=tuple(moved)))
    loads.distributed, loads.points = (
        np.append(loads.distributed, extra.distributed),
        np.append(loads.points, extra.points),
    )
    return loads, strings
