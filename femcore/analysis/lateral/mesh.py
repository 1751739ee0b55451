"""The members cut into elements, with their axis and section at the stations of each."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.model.schema import Level, Material
from femcore.model.torsion import LateralSection, lateral_constants, lateral_section
from femcore.model.units import unit_size
from femcore.structure.restraints import Hold
from femcore.structure.structure import Loads, Structure

# An element's stations are its two ends, which have no weight, and six Gauss points between.
_GAUSS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(6)
SHARES = np.concatenate([[0.0], (_GAUSS + 1) / 2, [1.0]])
_WEIGHTS = np.concatenate([[0.0], _GAUSS_WEIGHTS / 2, [0.0]])
_POWERS = np.vander(SHARES, increasing=True)
_DERIVATIVE = (_POWERS[:, :-1] * np.arange(1, len(SHARES))) @ np.linalg.inv(_POWERS)[1:]

# Of the member's length. Shorter elements would cost digits; a load that is nearer still acts where it stands.
_NEAREST_RESTRAINT, _NEAREST_LOAD = 2e-4, 2e-3
_MOST_PLATES = 4
_AS_GOOD_AS_RIGID = 1e4  # times the usual EIz; a stiffer member would drown the others in round-off
_WIDEST_TURN = 0.25  # radians in one element


class Sections(NamedTuple):
    """Each (elements, stations); `plate_inertia` and `plate_height` have the plates as a third axis."""

    A: Floats
    I: Floats
    centroid: Floats
    top: Floats
    bottom: Floats
    It: Floats
    wagner: Floats
    plate_inertia: Floats
    plate_height: Floats


def is_steel(material: Material, structure: Structure) -> bool:
    return 180e9 <= material.E * float(unit_size(structure.data.units, 1, -2)) <= 220e9


class LateralMesh:
    """A member in `strings` lacks the constants to bend or twist: only its axial force acts, from node to node."""

    def __init__(self, structure: Structure, holds: Sequence[Hold], loads: Loads, halvings: int = 0) -> None:
        self.structure, self.frame, self.holds = structure, structure.frame, holds
        frame, count = self.frame, len(structure.frame.members)
        names = list(frame.sections)
        self.section_names = [names[index] for index in frame.section_index[:count]]
        self.prismatic = {name: self._section(name) for name in set(self.section_names)}
        self.strings = {m for m, name in enumerate(self.section_names) if self.prismatic[name] is None}
        self.strings.update(frame.cables)
        self._excess = self._excess_stiffness()
        cuts = [self._cuts(member, loads, halvings) for member in range(count)]
        self.first: Ints = np.cumsum([0, *(len(points) - 1 for points in cuts)])
        self.member: Ints = np.arange(count).repeat(np.diff(self.first))
        start, end = np.concatenate([at[:-1] for at in cuts]), np.concatenate([at[1:] for at in cuts])
        self.length: Floats = end - start
        self.s: Floats = start[:, None] * (1 - SHARES) + end[:, None] * SHARES
        self.weight: Floats = self.length[:, None] * _WEIGHTS
        self.tangent: Floats = np.concatenate([frame.tangents(m, self.s[self.of(m)]) for m in range(count)])
        self.curvature: Floats = np.zeros(self.s.shape)
        if any(map(frame.curvature, frame.shapes)):
            along = self.tangent[..., 0] + 1j * self.tangent[..., 1]
            self.curvature = self.slope(np.angle(along / along[:, :1]))
        materials = [frame.sections[name].material for name in self.section_names]
        self.E: Floats = np.array([material.E for material in materials])[self.member, None]
        self.G: Floats = np.array([material.G or material.E * 81 / 210 for material in materials])[self.member, None]
        self.sections = self._sections()

    def of(self, member: int) -> slice:
        return slice(self.first[member], self.first[member + 1])

    def slope(self, values: Floats) -> Floats:
        """The derivative along each element of what is given as (elements, stations, ...)."""
        change = np.einsum("ij,ej...->ei...", _DERIVATIVE, values - values[:, :1])
        return np.asarray((change.T / self.length).T)

    def point(self, member: int, s: float) -> tuple[int, int]:
        """The element and the end of it, 0 or 1, that lie nearest to a position."""
        own = self.of(member)
        starts = self.s[own, 0]
        nearest = int(np.abs(starts - s).argmin())
        if abs(self.s[own.stop - 1, -1] - s) < abs(starts[nearest] - s):
            return int(own.stop - 1), 1
        return int(own.start + nearest), 0

    def heights(self, level: Level, elements: slice | Ints, place: str) -> Floats:
        """A level's height above the axis, at the stations of some elements."""
        if level not in ("top", "bottom"):
            return np.full(self.s[elements].shape, 0.0 if level == "axis" else level)
        heights = (self.sections.top if level == "top" else self.sections.bottom)[elements]
        for member in self.member[elements][np.isnan(heights[:, 0])]:
            raise ModelError(
                f"{place}: section '{self.section_names[member]}' has no depth, so no {level}. "
                "Give it an h, or give the level as a height."
            )
        return heights

    def stations(self) -> tuple[Ints, Floats, Ints]:
        """The member, the position and whether to read before a jump, of all stations in a row."""
        before = np.tile((SHARES == 1).astype(np.int64), len(self.member))
        return self.member.repeat(len(SHARES)), self.s.ravel(), before

    def _section(self, name: str) -> LateralSection | None:
        material = self.frame.sections[name].material
        if material.G is None and not is_steel(material, self.structure):
            return None
        return lateral_section(self.structure.data, name)

    def _excess_stiffness(self) -> Floats:
        """For each member, 1, or the factor by which it is stiffer than it need be."""
        sections = [(self.frame.sections[name].material.E, self.prismatic[name]) for name in self.section_names]
        stiffness = np.array([0.0 if section is None else E * section.Iz for E, section in sections])
        order = stiffness.argsort()
        reach = (self.frame.properties["length"] * (stiffness > 0))[order].cumsum()
        usual = stiffness[order[np.searchsorted(reach, 0.5 * reach[-1])]]
        is_short = self.frame.properties["length"] < 0.25 * self.frame.size
        return np.maximum(stiffness * is_short / (_AS_GOOD_AS_RIGID * usual or math.inf), 1.0)

    def _cuts(self, member: int, loads: Loads, halvings: int) -> Floats:
        frame, length = self.frame, float(self.frame.properties["length"][member])
        points = [0.0, length, *(s for s, _ in frame.inner_nodes.get(member, ()))]
        holds = [hold for hold in self.holds if hold.member == member]
        rows = loads.table[loads.of_member[member] : loads.of_member[member + 1]]
        rows = rows[(rows["kind"] != r.IMPERFECTION) & rows["values"].any(axis=1)]
        for wanted, gap in (
            ([s for hold in holds for s in (hold.start, hold.end)], _NEAREST_RESTRAINT),
            (list(frame.shapes[member].knots) if member in frame.shapes else [], _NEAREST_RESTRAINT),
            (sorted({*rows["start"].tolist(), *rows["end"].tolist()}), _NEAREST_LOAD),
        ):
            for s in wanted:
                if all(abs(s - known) > gap * length for known in points):
                    points.append(s)
        # Something that holds all along may leave only short waves.
        longest = length / (8 if any(hold.end > hold.start for hold in holds) else 4)
        if frame.geometry["joint"][member, :, 2].max() == 0 and not holds:
            longest = length / 2
        longest = min(longest, _WIDEST_TURN / (frame.curvature(member) or 1e-300))
        cuts = []
        for low, high in pairwise(sorted(points)):
            steps = math.ceil((high - low) / longest - 1e-9) * 2**halvings
            steps = 1 if self._excess[member] > 1 and not frame.curvature(member) else steps
            steps = max(min(steps, int((high - low) / (_NEAREST_LOAD * length))), 1)
            cuts += [low + (high - low) * step / steps for step in range(steps)]
        return np.array([*cuts, length])

    def _sections(self) -> Sections:
        shape, frame = self.s.shape, self.frame
        found = Sections(*np.zeros((7, *shape)), *np.zeros((2, *shape, _MOST_PLATES)))
        for member, name in enumerate(self.section_names):
            own, section, given = self.of(member), self.prismatic[name], frame.sections[name]
            if section is None or member in self.strings:
                found.A[own], found.I[own] = given.A, given.I or given.A**2
                continue
            if member in frame.shapes and frame.shapes[member].dimensions is not None:
                stated = self.structure.data.sections[name]
                if stated.Iz or stated.It or stated.Iw is not None:
                    raise ModelError(
                        f"sections.{name}: a stated Iz, It or Iw cannot follow the taper or haunch of member "
                        f"'{frame.element_names[member]}'. Remove them: they come from the dimensions."
                    )
                section = lateral_constants(str(given.shape), frame.dimensions_at(member, self.s[own]))
            for key in Sections._fields[:7]:
                getattr(found, key)[own] = getattr(section, key)
            for plate, (inertia, height) in enumerate(section.plates):
                found.plate_inertia[own, :, plate], found.plate_height[own, :, plate] = inertia, height
            found.It[own] /= self._excess[member]
            found.plate_inertia[own] /= self._excess[member]
        return found
