"""The buckling resistance of one length of a member between its restraints: EN 1993-1-1, 6.3.

Values are arrays over the loadings that can govern the length. `evaluate` takes the critical factors that are known
so far; `explain` then shows the same values as a working.
"""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from femcore.analysis.design.critical import CriticalFactors, Problem
from femcore.analysis.design.lengths import Length, as_cantilever, bystanding_up_to
from femcore.analysis.design.members import CheckedMember, at
from femcore.analysis.design.section_checks import add_section
from femcore.analysis.design.steel import Steel
from femcore.analysis.design.working import Check, Working
from femcore.arrays import Floats
from femcore.eurocode import steel_buckling as clauses
from femcore.model.torsion import ASYMMETRIC

IN_PLANE, OUT_OF_PLANE = "Buckling in the plane", "Buckling out of the plane"
LOOSE = 1e-12  # stands for the factor 0 of a mechanism
_CLOSED = ("box", "tube", "circle")


class InPlane:
    """What a member's lengths share: `critical` is Ncr (loadings, stations), and `Cmy` is by loading."""

    def __init__(self, member: CheckedMember, critical: Floats, system_lengths: Floats, is_braced_span: bool) -> None:
        stations = member.analysis.mesh.s.shape[1]
        self.critical = critical[member.rows, member.elements].repeat(stations, axis=1)
        self.system_lengths = system_lengths[member.elements].repeat(stations)
        assert member.steel is not None
        self.Cm = moment_factor(member.M / member.steel.Wel, member.x)
        self.Cmy, self.note = self.Cm, "table B.3"
        if not is_braced_span:
            self.Cmy, self.note = np.maximum(self.Cmy, 0.9), "table B.3; at least 0.9, since the ends can move"


def moment_factor(M: Floats, x: Floats) -> Floats:
    """Table B.3 for any diagram: the span's moment is that at the middle, or a peak if that is worse."""
    rows, ends = np.arange(len(M)), M[:, [0, -1]]
    larger = np.abs(ends).argmax(axis=1)
    centre = (x[0, 0] + x[0, -1]) / 2
    right = np.clip((x < centre).sum(axis=1), 1, x.shape[1] - 1)
    gap = np.maximum(x[rows, right] - x[rows, right - 1], 1e-300)
    middle = M[rows, right] + (M[rows, right - 1] - M[rows, right]) * np.clip((x[rows, right] - centre) / gap, 0, 1)
    highest, lowest, margin = M.max(axis=1), M.min(axis=1), 1e-6 * np.abs(M).max(axis=1)
    spans = [
        middle,
        np.where(highest > ends.max(axis=1) + margin, highest, middle),
        np.where(lowest < ends.min(axis=1) - margin, lowest, middle),
    ]
    return np.asarray(clauses.moment_factor(ends[rows, larger], ends[rows, 1 - larger], np.array(spans)).max(axis=0))


class LengthCheck(ABC):
    problems: tuple[Problem, ...]

    def __init__(self, member: CheckedMember, length: Length, in_plane: InPlane) -> None:
        assert member.steel is not None
        self.member, self.length, self.in_plane, self.steel = member, length, in_plane, member.steel
        self.rows = rows = member.rows
        count, first = member.analysis.mesh.s.shape[1], member.elements.start
        self.stations = slice((length.elements.start - first) * count, (length.elements.stop - first) * count)
        self.gamma, (self.curve_y, self.curve_z) = member.rules.gamma_M1, member.steel.curves()
        self.compression = np.maximum(-self.own(member.N), 0.0)
        self.NEd = self.compression.max(axis=1)
        critical = self.own(in_plane.critical)[np.arange(len(rows)), self.compression.argmax(axis=1)]
        self.Ncr = np.where(self.NEd > 0, critical, math.inf)
        self.curve_LT, self.plateau, self.beta = _lateral_torsional_curve(member.steel, self.stations)
        self.values: dict[str, Any] = {}

    def own(self, values: Floats) -> Floats:
        return values[:, self.stations]

    def problems_in(self, title: str) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if title != IN_PLANE or problem != "N")

    def is_outdated(self, factors: CriticalFactors, index: int) -> bool:
        """Whether a factor of this loading has become better known since it was evaluated."""
        row = self.rows[index : index + 1]
        known = ((problem, self.values[problem][index]) for problem in self.problems)
        return any(
            value < math.inf and factors.bounds(self.length, problem, row)[0] != value for problem, value in known
        )

    @abstractmethod
    def evaluate(self, factors: CriticalFactors) -> dict[str, Floats]:
        """The utilisations, by title."""

    @abstractmethod
    def explain(self, title: str, index: int) -> Check: ...

    def chi_LT(self, slenderness: Floats) -> Floats:
        chi = clauses.reduction(slenderness, self.curve_LT, self.plateau, self.beta)
        exempt = self.steel.shape != "i" and slenderness <= self.member.rules.lambda_LT0  # 6.3.2.2(4)
        return np.where(exempt, 1.0, chi)

    def add_reduction(self, working: Working, axis: str, slenderness: str, chi: float) -> None:
        curve = {"y": self.curve_y, "z": self.curve_z, "LT": self.curve_LT}[axis]
        plateau, beta = (self.plateau, self.beta) if axis == "LT" else (0.2, 1.0)
        bar, name = working[slenderness], f"χ{axis}"
        if chi >= 1 - 1e-12:
            working.add(name, 1.0, note="too stocky to buckle")
            return
        alpha = working.add(f"α{axis}", clauses.IMPERFECTION[curve], note=f"curve {curve}")
        square, phi = f"{'' if beta == 1 else f'{beta:g}·'}{{{slenderness}}}²", f"{{Φ{axis}}}"
        formula = f"(1 + {{α{axis}}}·({{{slenderness}}} − {plateau:g}) + {square})/2"
        working.add(f"Φ{axis}", (1 + alpha * (bar - plateau) + beta * bar**2) / 2, "", formula)
        formula = f"1/({phi} + √({phi}² − {square}))"
        if beta != 1:
            formula = f"min({formula}, 1/{{{slenderness}}}²)"
        working.add(name, chi, "", formula, "(6.49)" if axis != "LT" else "(6.56)" if beta == 1 else "(6.57)")

    def add_in_plane(self, working: Working, index: int, station: int, resistance: str = "NRk") -> None:
        """Up to χy, from `values`."""
        system = self.in_plane.system_lengths[station]
        note = f"the greater of Euler's over the system length {system:.4g} and " if system else ""
        working.add("Ncr,y", self.Ncr[index], "force", note=f"{note}the frame's critical state")
        working.add("λy", self.values["λy"][index], "", f"√({{{resistance}}}/{{Ncr,y}})")
        self.add_reduction(working, "y", "λy", self.values["χy"][index])

    def add_kyy(self, working: Working, index: int, kyy: float) -> None:
        working.add("Cmy", self.in_plane.Cmy[index], note=self.in_plane.note)
        rise = "(min({λy}, 1) − 0.2)" if working["class"] <= 2 else "0.6·min({λy}, 1)"
        working.add("kyy", kyy, "", f"{{Cmy}}·(1 + {rise}·{'{ny}' if working['ny'] <= 1 else '1'})", "table B.1")

    def finish(self, title: str, clause: str, index: int, station: int, working: Working) -> Check:
        between = float(self.member.x[0, self.stations.start]), float(self.member.x[0, self.stations.stop - 1])
        return self.member.check(title, clause, index, station, working, between=between)


class UniformLength(LengthCheck):
    """6.3.1 to 6.3.3 with annex B, in the class of the most utilised section."""

    def __init__(self, member: CheckedMember, length: Length, in_plane: InPlane, forked: bool) -> None:
        super().__init__(member, length, in_plane)
        found, section = member.resistance, self.steel.section
        self.station = self.stations.start + self.own(found.utilisation).round(9).argmax(axis=1)
        rows = np.arange(len(self.rows))
        place = rows, self.station
        self.NRk, self.MRk = member.fy * found.area[place], member.fy * found.modulus[place]
        self.MEd, self.plastic = self.own(found.moment).max(axis=1), found.section_class[place] <= 2
        self.CmLT = np.ones(len(rows))
        if forked and self.steel.shape not in _CLOSED:
            is_whole = length.elements == member.elements
            self.CmLT = in_plane.Cm if is_whole else moment_factor(self.own(member.M), self.own(member.x))
        self.tips = at(section.Iz, self.stations.start) < 0.999 * at(section.I, self.stations.start)
        acting: dict[Problem, bool] = {"N": bool(self.NEd.any()), "M": bool(self.tips and self.MEd.any())}
        self.problems = tuple(problem for problem, acts in acting.items() if acts)
        self.as_bystander = self._as_bystander()
        lambda_y = clauses.slenderness(self.NRk, self.Ncr)
        chi_y = clauses.reduction(lambda_y, self.curve_y)
        ny = self.gamma * self.NEd / (chi_y * self.NRk)
        kyy = clauses.in_plane_factor(in_plane.Cmy, lambda_y, ny, self.plastic)
        self.values = {"λy": lambda_y, "χy": chi_y, "ny": ny, "kyy": kyy}

    def evaluate(self, factors: CriticalFactors) -> dict[str, Floats]:
        v = self.values
        v["λz"], v["χz"] = self._reduced(factors, "N", "Ncr,z", self.NEd)
        v["λLT"], v["χLT"] = self._reduced(factors, "M", "Mcr", self.MEd)
        v["nz"], v["my"] = self.gamma * self.NEd / (v["χz"] * self.NRk), self.gamma * self.MEd / (v["χLT"] * self.MRk)
        if self.steel.shape in _CLOSED:
            v["kzy"] = clauses.untwisting_factor(v["kyy"], self.plastic)
        else:
            v["kzy"] = clauses.twisting_factor(self.CmLT, v["λz"], v["nz"], self.plastic)
        v[IN_PLANE] = (v["ny"] + v["kyy"] * v["my"]) * (self.NEd > 0)
        v[OUT_OF_PLANE] = np.maximum(v["nz"] + v["kzy"] * v["my"] * (self.NEd > 0), v["my"])
        v["loose"] = (v["N"] == 0) | (v["M"] == 0)
        return {title: v[title] for title in (IN_PLANE, OUT_OF_PLANE)}

    def _reduced(self, factors: CriticalFactors, problem: Problem, key: str, force: Floats) -> tuple[Floats, Floats]:
        """λ and χ. The critical factor and the critical force go into `values`."""
        v, factor = self.values, np.full(len(force), math.inf)
        if problem in self.problems:
            factor[force > 0] = factors.bounds(self.length, problem, self.rows[force > 0])
        if problem in v and (v[problem] == factor).all():
            return (v["λz"], v["χz"]) if problem == "N" else (v["λLT"], v["χLT"])
        v[problem], v[key] = factor, np.maximum(factor, LOOSE) * np.where(force > 0, force, 1.0)
        if problem == "M":
            return (slenderness := clauses.slenderness(self.MRk, v[key])), self.chi_LT(slenderness)
        v[key] = np.minimum(np.maximum(v[key], self.as_bystander), self._flexural_torsional())
        return (slenderness := clauses.slenderness(self.NRk, v[key])), clauses.reduction(slenderness, self.curve_z)

    def explain(self, title: str, index: int) -> Check:
        v, working = {key: values[index] for key, values in self.values.items()}, Working(self.member.data.units)
        station, N, M = int(self.station[index]), self.NEd[index], self.MEd[index]
        bends_alone = title == OUT_OF_PLANE and (not N or v["my"] >= v[title])
        if not bends_alone:
            working.add("NEd", N, "force", note="the largest compression in the length")
        if M:
            working.add("MEd", M, "moment", note="the largest in the length")
        add_section(working, self.member, index, station)
        working.add("γM1", self.gamma)
        if M:
            self._add_eigenvalue(working, "M", v)
            working.add("my", v["my"], "", "{MEd}/({χLT}·{MRk}/{γM1})", "(6.54)")
        if bends_alone:
            working.add("utilisation", v[title], "", "{my}" if M else "")
            return self.finish(title, "6.3.2", index, station, working)
        if title == IN_PLANE or (M and self.steel.shape in _CLOSED):
            self.add_in_plane(working, index, station)
            working.add("ny", v["ny"], "", "{NEd}/({χy}·{NRk}/{γM1})", "(6.46)")
            if M:
                self.add_kyy(working, index, v["kyy"])
        if title == OUT_OF_PLANE:
            self._add_eigenvalue(working, "N", v)
            working.add("nz", v["nz"], "", "{NEd}/({χz}·{NRk}/{γM1})", "(6.46)")
            if M:
                self._add_kzy(working, index)
        n, k, number = ("{ny}", "{kyy}", "(6.61)") if title == IN_PLANE else ("{nz}", "{kzy}", "(6.62)")
        working.add("utilisation", v[title], "", f"{n} + {k}·{{my}}" if M else n, number if M else "")
        return self.finish(title, f"6.3.3 {number}" if M else "6.3.1", index, station, working)

    def _add_eigenvalue(self, working: Working, force: str, v: dict[str, float]) -> None:
        symbol, axis, kind = ("Mcr", "LT", "moment") if force == "M" else ("Ncr,z", "z", "force")
        if v[symbol] == math.inf:
            working.add(f"χ{axis}", 1.0, note="held or stiff enough sideways not to buckle")
            return
        if math.isclose(v[symbol], v[force] * working[f"{force}Ed"]):
            what = "moments and load levels" if force == "M" else "axial forces"
            working.add(f"αcr,{force}", v[force], note=f"the eigenvalue of this part of the frame under its {what}")
            working.add(symbol, v[symbol], kind, f"{{αcr,{force}}}·{{{force}Ed}}")
        else:
            is_twisting = v[symbol] == self._flexural_torsional()
            note = "flexural-torsional" if is_twisting else "as a cantilever: too lightly loaded to drive its part"
            working.add(symbol, v[symbol], kind, note=note)
        working.add(f"λ{axis}", v[f"λ{axis}"], "", f"√({{{force}Rk}}/{{{symbol}}})")
        self.add_reduction(working, axis, f"λ{axis}", v[f"χ{axis}"])

    def _as_bystander(self) -> Floats:
        """A bound on Ncr,z, or 0. A bracket with next to no compression does not answer for its column's buckling."""
        analysis = self.member.analysis
        if self.length.part < 0:
            return np.zeros(len(self.rows))
        cantilever, greatest = as_cantilever(analysis.mesh, self.length), analysis.compression_in(self.length.part)
        return np.where(self.NEd < bystanding_up_to(cantilever, greatest[self.rows]), cantilever, 0.0)

    def _add_kzy(self, working: Working, index: int) -> None:
        plastic, kzy, bar = self.plastic[index], self.values["kzy"][index], self.values["λz"][index]
        if self.steel.shape in _CLOSED:
            working.add("kzy", kzy, "", f"{0.6 if plastic else 0.8}·{{kyy}}", "table B.1")
            return
        working.add("CmLT", self.CmLT[index], note="table B.3 between forks; else 1")
        formula = f"1 − {0.1 if plastic else 0.05}·min({{λz}}, 1)·min({{nz}}, 1)/({{CmLT}} − 0.25)"
        if plastic and bar < 0.4:
            formula = f"min({formula}, 0.6 + {{λz}})"
        working.add("kzy", kzy, "", formula if bar else "", "table B.2")

    def _flexural_torsional(self) -> float:
        """Ncr,TF of a bar whose shear centre lies beside the plane, where bending in the plane brings twist."""
        if self.steel.shape not in ASYMMETRIC or self.length.part < 0:
            return math.inf
        s, mesh, element = self.steel.section, self.member.analysis.mesh, self.length.elements.start
        wave = (math.pi / float(mesh.length[self.length.elements].sum())) ** 2 * mesh.E[element, 0]
        A, I, Iz, Iw, It, offset = (float(np.min(value)) for value in (s.A, s.I, s.Iz, s.Iw, s.It, s.eccentricity))
        polar = (I + Iz) / A + offset**2
        flexural, torsional = wave * I, (mesh.G[element, 0] * It + wave * Iw) / polar
        total, coupling = flexural + torsional, 1 - offset**2 / polar
        return float(2 * flexural * torsional / (total + math.sqrt(total**2 - 4 * coupling * flexural * torsional)))


class VaryingLength(LengthCheck):
    """The general method of 6.3.4, for tapers, haunches and arcs. αult,k counts buckling in the plane by (6.61)."""

    problems = ("both",)

    def __init__(self, member: CheckedMember, length: Length, in_plane: InPlane) -> None:
        super().__init__(member, length, in_plane)
        found = member.resistance
        NRk, self.is_pulled = member.fy * self.own(found.area), self.own(member.N) > 0
        n, m = np.abs(self.own(member.N)) / NRk, self.own(found.moment) / (member.fy * self.own(found.modulus))
        least = NRk.min(axis=1)
        lambda_y = clauses.slenderness(least, self.Ncr)
        chi_y = clauses.reduction(lambda_y, self.curve_y)
        ny = self.compression / (chi_y[:, None] * NRk)
        plastic = self.own(found.section_class) <= 2
        kyy = clauses.in_plane_factor(in_plane.Cmy[:, None], lambda_y[:, None], ny, plastic)
        self.buckles = ny + kyy * m > n + m
        self.axial, self.bending = np.where(self.buckles, ny, n), np.where(self.buckles, kyy * m, m)
        ultimate = 1 / np.maximum((self.axial + self.bending).max(axis=1), 1e-300)
        self.values = {"λy": lambda_y, "χy": chi_y, "ny": ny, "kyy": kyy, "m": m, "least": least, "αult": ultimate}

    def evaluate(self, factors: CriticalFactors) -> dict[str, Floats]:
        v = self.values
        v["both"] = factors.bounds(self.length, "both", self.rows)
        v["λop"] = np.minimum(clauses.slenderness(v["αult"], np.maximum(v["both"], LOOSE)), 1e20)
        v["χz"], v["χLT"], v["loose"] = clauses.reduction(v["λop"], self.curve_z), self.chi_LT(v["λop"]), v["both"] == 0
        chi_z = np.where(self.is_pulled, v["χLT"][:, None], v["χz"][:, None])
        v["all"] = clauses.general_method(self.axial, self.bending, chi_z, v["χLT"][:, None], self.gamma)
        return {OUT_OF_PLANE: v["all"].max(axis=1)}

    def explain(self, title: str, index: int) -> Check:
        v, working = {key: values[index] for key, values in self.values.items()}, Working(self.member.data.units)
        row, own = index, int(v["all"].round(9).argmax())
        station, is_pulled = self.stations.start + own, self.is_pulled[index, own]
        working.add("NEd", abs(self.member.N[row, station]), "force", note="tension" if is_pulled else "compression")
        working.add("MEd", self.member.resistance.moment[row, station], "moment", note="about the centroid")
        add_section(working, self.member, row, station)
        if self.buckles[index, own] and not is_pulled and self.NEd[index]:
            working.add("NRk,min", v["least"], "force", note="the least in the length")
            self.add_in_plane(working, index, station, "NRk,min")
            working.add("ny", v["ny"][own], "", "{NEd}/({χy}·{NRk})")
            self.add_kyy(working, index, v["kyy"][own])
            formulas = "{ny}", "{kyy}·{MEd}/{MRk}"
        else:
            formulas = "{NEd}/{NRk}", "{MEd}/{MRk}"
        working.add("n", self.axial[index, own], "", formulas[0])
        working.add("m", self.bending[index, own], "", formulas[1])
        working.add("αult,k", v["αult"], note="the least of 1/(n + m) in the length, with buckling in the plane")
        if v["both"] < math.inf:
            working.add(
                "αcr,op", v["both"], note="the eigenvalue of this part of the frame under its forces and load levels"
            )
            working.add("λop", v["λop"], "", "√({αult,k}/{αcr,op})", "(6.64)")
        else:
            working.add("λop", 0.0, note="held or stiff enough sideways not to buckle")
        if not is_pulled:
            self.add_reduction(working, "z", "λop", v["χz"])
        self.add_reduction(working, "LT", "λop", v["χLT"])
        working.add("γM1", self.gamma)
        formula = "{γM1}·({n} + {m})/{χLT}" if is_pulled else "{γM1}·({n}/{χz} + {m}/{χLT})"
        working.add("utilisation", v["all"][own], "", formula, "(6.66)")
        return self.finish("Buckling, by the general method", "6.3.4", index, station, working)


def _lateral_torsional_curve(steel: Steel, stations: slice) -> tuple[str, float, float]:
    """The curve, its plateau and β."""
    rules = steel.rules
    if steel.shape != "i":
        return "d", 0.2, 1.0
    ratio = (steel.section.top - steel.section.bottom) / np.minimum(steel.d["b"], steel.d.get("b_bottom", math.inf))
    deepest = float(np.max(ratio[stations] if np.ndim(ratio) else ratio))
    curve = clauses.lateral_torsional_curve(steel.make.rolled, deepest, rules.lateral_torsional)
    return (curve, rules.lambda_LT0, rules.beta) if rules.lateral_torsional == "6.3.2.3" else (curve, 0.2, 1.0)
