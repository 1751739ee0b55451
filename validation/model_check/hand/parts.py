"""The section forces along a member, by statics from its end forces and its loads; on ground, after Hetényi.

A plane vector is a complex number. The position s is always the length along the whole member.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from classical import foundation_beams
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, BENDING, PER_DEPTH, SHEAR, WEIGHT, Array, cross

# The rows of a part's forces. P is the ground's push, per length.
N, V, M, P = range(4)

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_RAMP_STEPS = np.polynomial.legendre.leggauss(32)
_MOST_RULES = 16  # that a part keeps


@dataclass(frozen=True)
class PartLoads:
    """`distributed`, `points` and `couples` are rows of those of `Loads`. `weight` is the factor on self weight."""

    distributed: Array
    points: Array
    couples: Array
    weight: float
    strain: float
    gradient: float

    @cached_property
    def breaks(self) -> list[float]:
        kinds = self.distributed, self.points, self.couples
        return sorted({s for rows in kinds for side in ("start", "end") for s in rows[side].tolist()})

    @cached_property
    def varies(self) -> bool:
        return bool((self.distributed["first"] != self.distributed["last"]).any())


def gauss(cuts: Array) -> tuple[Array, Array]:
    """Stations and weights, a row for each stretch between the cuts."""
    half = np.diff(cuts)[:, None] / 2
    return cuts[:-1, None] + half * (1 + _NODES), half * _WEIGHTS


class Part:
    """A member, or its stretch from `start` to `end` between two nodes that lie on it.

    `name` is the member's, and `key` the part's own.
    """

    def __init__(self, frame: Frame, member: int, nodes: tuple[str, str], start: float, end: float) -> None:
        self.frame, self.member, self.nodes, self.start, self.end = frame, member, nodes, start, end
        self.name, self.outer = frame.names[member], (start == 0, end == frame.lengths[member])
        self.key = self.name if self.outer[0] else f"{self.name} from {nodes[0]}"
        self.axis, self.shape = frame.axis(member), frame.shapes.get(member)
        self.length = end - start
        self.marks = [*self.shape.knots, *self.axis.turning_points] if self.shape else []
        self.tips, self.tangents = self.at(np.array([start, end]))
        hinged = not frame.stiffness[[member, member + len(frame.names)], 2].any()
        self.is_bar = hinged and all(self.outer) and not self.shape
        self.is_column = bool(abs(self.tangents.real).max() < 0.1)
        self._centroids: dict[bytes, Array] = {}
        self._sections: dict[tuple[object, ...], Array] = {}
        self._rules: dict[tuple[object, ...], tuple[Array, ...]] = {}

    def at(self, s: Any) -> tuple[Array, Array]:
        """The point and the unit tangent."""
        way, tangent = self.axis.at(s)
        return self.axis.start + way, tangent

    def cuts(self, breaks: Any = ()) -> Array:
        """The ends, and between them the marks and the breaks."""
        slack = 1e-9 * self.length
        inner = np.sort([s for s in (*self.marks, *breaks) if self.start + slack < s < self.end - slack])
        return np.array([self.start, *inner[np.diff(inner, prepend=-np.inf) > slack], self.end])

    def fine_cuts(self, breaks: Any = ()) -> Array:
        """Close enough for Gauss's rule to be exact but for round-off."""
        cuts, count = self.cuts(breaks), self._fineness()
        return np.append(np.linspace(cuts[:-1], cuts[1:], count, endpoint=False).T, self.end) if count > 1 else cuts

    def section(self, s: Array) -> Array:
        if self.shape:
            if (stations := (s.shape, s.tobytes())) not in self._sections:  # many cases ask for the same ones
                self._sections[stations] = self.shape.numbers(s, self.at(s)[1])
            return self._sections[stations].copy()
        return np.multiply.outer(self.frame.numbers[:, self.member], np.ones_like(s))

    def is_prismatic(self, first: float, last: float) -> bool:
        section = self.section(np.linspace(first, last, 3))
        return bool((abs(section - section[:, :1]) <= 1e-9 * abs(section[:, :1])).all())

    def compliances(self, s: Array, rigid_too: bool = False) -> Array:
        """1/EA, 1/GAs, 1/EI and 1/k: the strain from a unit of each force."""
        section, ground = self.section(s), self.frame.ground[self.member]
        stretches = rigid_too or not self.frame.rigid_axial[self.member]
        bends = rigid_too or not self.frame.rigid_bending[self.member]
        give = np.full_like(s, 1 / ground if ground else 0.0)
        return np.array([section[AXIAL] * stretches, section[SHEAR] * bends, section[BENDING] * bends, give])

    def about_centroid(self, forces: Array, s: Array) -> Array:
        """The same forces, (4, stations, ...), with the M that bends a section whose centroid is off the axis."""
        if self.shape and self.shape.is_cut:
            forces = forces.copy()
            if (stations := s.tobytes()) not in self._centroids:  # every case asks for the same ones
                self._centroids[stations] = self.shape.centroid(s)
            forces[M] += (forces[N].T * self._centroids[stations]).T
        return forces

    def free_strains(self, loads: PartLoads, s: Array) -> Array:
        """From temperature and misfit, in the rows of the forces that work on them."""
        strains = np.zeros((4, len(s)))
        strains[N], strains[M] = loads.strain, -loads.gradient * self.section(s)[PER_DEPTH]
        return strains

    def from_ends(self, s: Array) -> Array:
        """(4, stations, 6): the forces from a unit of N, V, M at the start, and of N, V, M at the end."""
        forces = np.zeros((4, len(s), 6))
        pushes = self.tangents[0] * np.array([-1, 1j])
        forces[..., :2] = self._beyond(s[:, None], pushes, np.zeros(2))
        forces[M, :, 2] = 1.0
        return forces

    def from_forces(self, at: Array, forces: Array, s: Array) -> Array:
        """(4, stations, forces): what each single force adds to `from_ends`."""
        passed = forces * (at < s[:, None])
        return self._beyond(s[:, None], passed, cross(self.at(at)[0] - self.tips[0], passed))

    def from_loads(self, loads: PartLoads, s: Array, after: Any) -> Array:
        """(4, stations): what the loads add to `from_ends`, just after or just before each station."""
        return self._beyond(s, *self.loads_up_to(loads, s, after))

    def loads_up_to(self, loads: PartLoads, s: Array, after: Any) -> tuple[Array, Array]:
        """The sum of the loads between the start and s, and its moment about the start."""
        force, moment = np.zeros(len(s), complex), np.zeros(len(s))
        if loads.weight or len(loads.distributed):
            stations, weights, levers, tangents, reached = self._rule_up_to(loads.breaks, s)
            pieces = weights * self._intensity(loads, stations, tangents)
            force += np.append(0, pieces.sum(axis=1).cumsum())[reached]
            moment += np.append(0, cross(levers, pieces).sum(axis=1).cumsum())[reached]
        for row in loads.couples:
            near, far = (np.clip(at, row["start"], row["end"]) - row["start"] for at in (self.start, s))
            slope = (row["last"] - row["first"]).real / (row["end"] - row["start"])
            moment += (far - near) * (row["first"].real + slope * (near + far) / 2)
        if len(loads.points):
            passed = loads.points["start"] < self._nudged(s, after)[:, None]
            points, forces = self.point_forces(loads.points)
            force += passed @ forces
            moment += passed @ (cross(points - self.tips[0], forces) + loads.points["couple"])
        return force, moment

    def lumped(self, loads: PartLoads | None, s: Array) -> Array:
        """The loads as forces at the stations s, by the lever rule."""
        lumps = np.zeros(len(s), complex)
        if loads:
            force, moment = self.loads_up_to(loads, s, s > self.start)
            points, force = self.at(s)[0], np.diff(force)
            chords = np.diff(points)
            across = (np.diff(moment) - cross(points[:-1] - self.tips[0], force)) / abs(chords) ** 2
            far = chords * ((force / chords).real / 2 + 1j * across)
            lumps[1:] += far
            lumps[:-1] += force - far
        return lumps

    def point_forces(self, rows: Array) -> tuple[Array, Array]:
        """Where point loads stand, and their forces in global axes."""
        points, tangents = self.at(rows["start"])
        return points, rows["first"] * np.where(rows["local"], tangents, 1)

    def _rule_up_to(self, breaks: list[float], s: Array) -> tuple[Array, ...]:
        """Gauss's stations, weights, levers and tangents, and how many of their rows lie before each s."""
        key = s.tobytes(), len(self.marks), *breaks
        if key not in self._rules:  # most cases ask for the same ones
            if len(self._rules) > _MOST_RULES:
                self._rules.clear()
            cuts = np.union1d(self.fine_cuts(breaks), s)
            stations, weights = gauss(cuts)
            points, tangents = self.at(stations)
            self._rules[key] = stations, weights, points - self.tips[0], tangents, np.searchsorted(cuts, s)
        return self._rules[key]

    def _intensity(self, loads: PartLoads, s: Array, tangents: Array) -> Array:
        total = -1j * loads.weight * self.section(s)[WEIGHT] if loads.weight else np.zeros(s.shape, complex)
        for row in loads.distributed:
            share = (s - row["start"]) / (row["end"] - row["start"])
            q = (row["first"] + (row["last"] - row["first"]) * share) * ((share > 0) & (share < 1))
            if row["projected"]:
                q = q.real * abs(tangents.imag) + 1j * q.imag * abs(tangents.real)
            total = total + (q * tangents if row["local"] else q)
        return total

    def _beyond(self, s: Array, force: Array, moment: Array) -> Array:
        """The section forces that balance a force, and its moment about the start."""
        points, tangents = self.at(s)
        local = force / tangents
        return np.array([-local.real, local.imag, cross(points - self.tips[0], force) - moment, 0 * local.real])

    def _nudged(self, s: Array, after: Any) -> Array:
        return s + np.where(after, 1e-10, -1e-10) * self.length

    def _fineness(self) -> int:
        return 6 if self.shape else 1


class BeddedPart(Part):
    """A straight prismatic beam on Winkler ground. Across its axis it is Hetényi's beam with free ends."""

    @cached_property
    def ground(self) -> dict[str, Any]:
        return {"k": float(self.frame.ground[self.member]), "EI": float(1 / self.frame.numbers[BENDING, self.member])}

    @cached_property
    def characteristic(self) -> float:
        return float(foundation_beams.characteristic(**self.ground))

    def from_ends(self, s: Array) -> Array:
        forces = np.zeros((4, len(s), 6))
        forces[N, :, 0] = 1.0
        at = np.array([self.start, self.start, self.end, self.end])
        forces[V:, :, [1, 2, 4, 5]] = self._hetenyi(s, force=[-1, 0, 1, 0], couple=[0, 1, 0, -1], at=at - self.start)
        return forces

    def from_forces(self, at: Array, forces: Array, s: Array) -> Array:
        found = super().from_forces(at, forces, s)
        found[V:] = self._hetenyi(s, force=-(forces / self.tangents[0]).imag, at=self._inside(at))
        return found

    def from_loads(self, loads: PartLoads, s: Array, after: Any) -> Array:
        found = super().from_loads(loads, s, after)
        x, points = self._nudged(s, after), loads.points
        down = -(self.point_forces(points)[1] / self.tangents[0]).imag
        found[V:] = self._hetenyi(x, force=down, couple=-points["couple"], at=self._inside(points["start"])).sum(-1)
        cuts = self.cuts(loads.breaks)
        thirds = np.linspace(cuts[:-1], cuts[1:], 4)[1:3].T
        for (near, far), first, last in zip(
            -(self._intensity(loads, thirds, self.tangents[0]) / self.tangents[0]).imag,
            self._inside(cuts[:-1]),
            self._inside(cuts[1:]),
            strict=True,
        ):
            found[V:] += self._hetenyi(x, q=2 * near - far, q_from=first, q_to=last)[..., 0]
            if loads.varies:  # a ramp is a pile of uniform loads that begin ever later, some before x and some after
                split = np.clip(self._inside(x), first, last)[:, None]
                for low, high in ((first, split), (split, last)):
                    q = 3 * (far - near) / (last - first) * (high - low) * _RAMP_STEPS[1] / 2
                    begins = np.minimum(low + (high - low) * (_RAMP_STEPS[0] + 1) / 2, last)
                    found[V:] += self._hetenyi(x, q=q, q_from=begins, q_to=last).sum(-1)
        if loads.gradient:  # held straight, and then let go at its ends
            held = -self.ground["EI"] * self.free_strains(loads, s[:1])[M, 0]
            found -= held * self.from_ends(s)[..., [2, 5]].sum(-1)
            found[M] += held
        return found

    def _hetenyi(self, s: Array, **loads: Any) -> Array:
        beam = foundation_beams.finite_beam(x=self._inside(s)[:, None], length=self.length, **self.ground, **loads)
        return np.array([beam.shear, beam.moment, beam.pressure])

    def _inside(self, s: Array) -> Array:
        return np.clip(s - self.start, 0.0, self.length)

    def _fineness(self) -> int:
        return int(self.characteristic * self.length / 2) + 1
