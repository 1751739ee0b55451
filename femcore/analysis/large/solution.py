"""A point of the load path, in the form that results read."""

import numpy as np

from femcore.analysis.large.collocation import POINTS, as_polynomials
from femcore.analysis.large.newton import Point
from femcore.analysis.large.rods import FX, FY, MOMENT, RZ, UX, UY
from femcore.arrays import Floats, as_points
from femcore.caching import cached_property
from femcore.kernels import records as r
from femcore.results.member import MemberState
from femcore.system.solution import Problem, Solution


class DeformedSolution(Solution):
    """Of one case. It has no linear problem behind it, and so no numbering and no states of elements."""

    def __init__(self, point: Point) -> None:
        system, case = point.system, point.system.case
        self.point, self.mesh, self.error = point, system.mesh, 0.0
        self.problem = Problem(case.frame, case.structure.supports, case.loads)
        self._moves, self._forces, self._points = system.parts(point.state)
        self.cables = case.cables(self._moves, point.factor) if case.frame.cables else None
        nodes, connectors = len(case.frame.nodes), case.connectors
        self.displacements, self.pins = self._moves[None, :nodes].copy(), np.flatnonzero(~system.free[:nodes, 2])
        self.link_forces, self.reactions = self._forces[None, connectors.links].copy(), np.zeros((1, nodes, 3))
        held = -self._forces[connectors.supports]
        force = (held[:, 0] + 1j * held[:, 1]) * connectors.axes[connectors.supports]
        self.reactions[0, case.structure.supports.nodes] = np.column_stack([force.real, force.imag, held[:, 2]]) + 0.0

    @cached_property
    def state(self) -> r.State:  # type: ignore[override]
        system, norms, nothing = self.point.system, np.zeros(1, r.NORMS), np.zeros((1, 0, 3))
        motion, force = system.scales(self.point.state)
        norms["move_scale"], norms["force_scale"] = motion * system.case.frame.size, force
        norms["residual"] = system.unbalance(self.point.state) / force
        return r.State(self.displacements, nothing, np.zeros((1, 0), r.ELEMENT_STATE), nothing, nothing[0], norms)

    @cached_property
    def polynomials(self) -> Floats:
        rods, points = self.point.system.rods, self._points
        section, moment = rods.section, points[..., MOMENT]
        force = (points[..., FX] + 1j * points[..., FY]) * (rods.imperfect * np.exp(1j * points[..., RZ])).conj()
        direct, bending = force.real * section["per_area"], moment + force.real * rods.centroid
        stresses = direct - bending * section["per_w_top"], direct + bending * section["per_w_bottom"]
        moves = points[..., UX], points[..., UY], points[..., RZ], rods.pressure(points)[0], self._deflection()
        out = np.zeros((1, len(self.mesh.pieces.table), len(r.QUANTITIES), len(POINTS)))
        out[0, rods.rows] = as_polynomials(np.stack([force.real, -force.imag, moment, *moves, *stresses], axis=1))
        if self.cables is not None:
            for cable in self.mesh.frame.cables:
                (x, y, _), (cos, sin) = self._moves[self.mesh.frame.ends[cable, 0]], self.mesh.frame.chord(cable)
                self.cables.write(cable, np.array([cos * x + sin * y, cos * y - sin * x]), self.mesh.pieces, out[0])
        return out

    @cached_property
    def forces(self) -> Floats:
        return self.polynomials

    @cached_property
    def end_forces(self) -> Floats:
        first, forces = self.mesh.pieces.of_member, self.polynomials[:, :, : r.UX]
        return np.concatenate([forces[:, first[:-1]][..., 0], forces[:, first[1:] - 1].sum(axis=3)], axis=2)

    def start_tension(self, member: int) -> float:
        if self.cables is not None and member in self.cables.hanging:
            return self.cables.start_tension(member)
        return float(self.end_forces[0, member, 0])

    def member_states(self) -> dict[int, MemberState]:
        case, members = self.point.system.case, len(self.mesh.frame.members)
        off = case.connectors.linearised(self._moves, self._forces, self.point.factor).off
        one_way = case.connectors.one_way
        states = {bar: MemberState(active=not off[row, 0]) for bar, row in one_way.items() if bar < members}
        for bar in case.frame.tightened:
            states[bar] = states.get(bar, MemberState())._replace(unstressed_length=case.lengths[bar])
        return states | (self.cables.states() if self.cables else {})

    def _deflection(self) -> Floats:
        """What the distance from the chord has gained, with the chord between the displaced ends."""
        rods, frame = self.point.system.rods, self.mesh.frame
        local = rods.at.astype(complex)
        for member, shape in frame.shapes.items():
            if frame.curvature(member):
                local[rods.member == member] = as_points(np.stack(shape.axis.point(rods.at[rods.member == member]), -1))
        back = (frame.geometry["cos"] - 1j * frame.geometry["sin"])[rods.member, None]
        displaced = local + back * (self._points[..., UX] + 1j * self._points[..., UY])
        start = displaced[rods.member.searchsorted(rods.member), :1]
        end = displaced[rods.member.searchsorted(rods.member, side="right") - 1, -1:]
        return np.asarray(((displaced - start) * np.exp(-1j * np.angle(end - start))).imag - local.imag)
