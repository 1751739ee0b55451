"""One steel member under the loadings: its section at every station, and why it may be beyond the checks."""

from typing import TYPE_CHECKING, Any

import numpy as np

from femcore.analysis.design.steel import Make, Noted, Resistance, Steel
from femcore.analysis.design.walls import walls_of
from femcore.analysis.design.working import Check, Working
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.arrays import Floats
from femcore.eurocode.steel_classes import epsilon, plastic_share_limit
from femcore.model.shapes import HAUNCH
from femcore.model.torsion import ASYMMETRIC, lateral_constants, lateral_section, outline_of
from femcore.model.units import metres, unit_size

if TYPE_CHECKING:
    from femcore.analysis.design.global_analysis import GlobalAnalysis


class CheckedMember:
    """Its arrays are (loadings, stations), with the stations of all its elements in a row. The loadings are
    its `rows` of the analysis. `x` is where the forces act: each peak of M between stations is moved to one.

    `steel` is None for a section without a shape, of which only the resistance to tension is known.
    """

    def __init__(self, analysis: "GlobalAnalysis", index: int, fy: float, known: dict[str, Steel | None]) -> None:
        self.analysis, self.index, self.fy = analysis, index, fy
        self.data, self.frame, self.elements = (
            analysis.structure.data,
            analysis.structure.frame,
            analysis.mesh.of(index),
        )
        self.name, self.section_name = self.frame.element_names[index], analysis.mesh.section_names[index]
        self.rules, self.rows = self.data.design, analysis.rows[index]
        N, V, M = (values[self.rows, self.elements] for values in analysis.forces[:3])
        x = _move_peaks(analysis.mesh.s[self.elements], V, M)
        self.N, self.V, self.M, self.x = (values.reshape(len(self.rows), -1) for values in (N, V, M, x))
        shaped = self.frame.shapes.get(index)
        if shaped is not None and shaped.dimensions is not None:
            self.steel: Steel | None = self._varying()
        else:
            if self.section_name not in known:
                known[self.section_name] = self._prismatic()
            self.steel = known[self.section_name]
        self.limits: Noted = {}
        if self.steel is not None:
            self.resistance: Resistance = self.steel.resist(self.N, self.V, self.M, self.limits)

    def check(self, title: str, clause: str, row: int, station: int, working: Working, **more: Any) -> Check:
        loadings, loading = self.analysis.loadings, self.rows[row]
        section_class = None if self.steel is None else int(self.resistance.section_class[row, station])
        return Check(
            title, clause, working["utilisation"], loadings.names[loading], float(self.x[row, station]), section_class,
            lean=self.analysis.leans[loading], wheels=loadings.wheels[loading], _working=working, **more,
        )  # fmt: skip

    def obstacle(self) -> str | None:
        """What keeps the member from being checked in full, with its cure."""
        given, section = self.data.members[self.name], f"section '{self.section_name}'"
        small = 1e-6 * self.fy * self.frame.section_of(self.index).A
        bends = np.abs(self.M).max() > small * 1e-2 * self.x.max()
        if self.steel is None:
            if given.type == "cable" or not (bends or self.N.min() < -small):
                return None
            return (
                f"{section} has no shape, so its class in bending or compression is unknown. Give a shape or a profile."
            )
        if given.arc is not None and given.arc.inertia == "secant":
            return 'no real section has inertia = "secant". Remove it, and taper the section instead.'
        if self.steel.shape == "tube" and (self.resistance.section_class[(self.N < 0) | (self.M != 0)] == 4).any():
            return f"{section} is a tube of class 4, which EN 1993-1-6 covers. Choose a thicker wall."
        if self.steel.shape in ASYMMETRIC and bends and (given.type == "beam" or self.index in self.analysis.loaded):
            held = any(
                hold.member == self.index and hold.twist == np.inf and hold.end - hold.start > 0.999 * self.x.max()
                for hold in self.analysis.mesh.holds
            )
            if not held:
                return (
                    f"{section} is not symmetric about the frame's plane, so bending twists it. Make it a truss bar "
                    "without loads along it, or hold it against twist all along."
                )
        return None

    def _make(self, dimensions: Any) -> Make:
        given, units = self.data.sections[self.section_name], self.data.units
        in_mpa = self.fy * float(unit_size(units, 1, -2)) / 1e6
        rolled = given.profile is not None or bool(np.any(dimensions.get("r", 0.0)))
        section = self.frame.sections[self.section_name]
        hot_finished, is_s460 = given.profile is not None and not section.cold_formed, "S460" in str(section.grade)
        return Make(self.fy, float(epsilon(in_mpa)), 1e-3 / metres(units), rolled, hot_finished, is_s460)

    def _prismatic(self) -> Steel | None:
        shape, dimensions = outline_of(self.data, self.section_name)
        section = lateral_section(self.data, self.section_name)
        if shape is None or section is None:
            return None
        steel, given = (
            Steel(shape, dimensions, section, self._make(dimensions), self.rules),
            self.frame.section_of(self.index),
        )
        if given.shape is None and given.W_top and given.W_bottom:  # sloping flanges
            steel.Wel = min(given.W_top, given.W_bottom)
        if given.Mp and given.material.fy:
            steel.Wpl = min(steel.Wpl, given.Mp / given.material.fy) if steel.is_symmetric else steel.Wel
        return steel

    def _varying(self) -> Steel:
        shape = str(self.frame.section_of(self.index).shape)
        dimensions = self.frame.dimensions_at(self.index, self.analysis.mesh.s[self.elements].ravel())
        make = self._make(self.frame.section_of(self.index).dimensions)
        steel = Steel(shape, dimensions, lateral_constants(shape, dimensions), make, self.rules)
        if HAUNCH[0] in dimensions:
            plain = {key: size for key, size in dimensions.items() if key not in HAUNCH}
            steel.plain = Steel(shape, plain, lateral_constants(shape, plain), make, self.rules)
        return steel


def plastic_up_to(mesh: LateralMesh) -> Floats:
    """For each member, the compressive stress above which the web of its I or box is of class 3 or 4."""
    data, found = mesh.structure.data, dict.fromkeys(mesh.prismatic, np.inf)
    for name, section in mesh.prismatic.items():
        (shape, dimensions), fy = outline_of(data, name), mesh.frame.sections[name].material.fy
        if section is not None and shape in ("i", "box") and fy:
            web, eps = walls_of(shape, dimensions, section)[0], epsilon(fy * float(unit_size(data.units, 1, -2)) / 1e6)
            if 0.5 < (alpha := plastic_share_limit(web.c / web.t, eps)) < 1:
                found[name] = (2 * alpha - 1) * web.c * web.copies * web.t * fy / section.A
    return np.array([found[name] for name in mesh.section_names])


def _move_peaks(s: Floats, V: Floats, M: Floats) -> Floats:
    """Put each peak of M on its nearest inner station, and return where the stations then are."""
    x = s + 0 * M
    rows, elements, stations = np.nonzero(V[..., :-1] * V[..., 1:] < 0)
    if not len(rows):
        return x
    before, after = (rows, elements, stations), (rows, elements, stations + 1)
    share = V[before] / (V[before] - V[after])
    reach = share * (x[after] - x[before])
    peak = M[before] + V[before] * reach / 2
    nearer = (rows, elements, np.minimum(np.maximum(stations + (share > 0.5), 1), V.shape[2] - 2))
    higher = np.abs(peak) > np.abs(M[nearer])
    x[nearer], M[nearer] = np.where(higher, x[before] + reach, x[nearer]), np.where(higher, peak, M[nearer])
    return x


def at(value: Any, station: int) -> float:
    """A property that is one number, or one for each station."""
    return float(value[station] if np.ndim(value) else value)
