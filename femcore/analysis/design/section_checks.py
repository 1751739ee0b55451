"""The resistance of a member's sections, all along it: EN 1993-1-1, 6.2, and shear buckling."""

import numpy as np

from femcore.analysis.design.members import CheckedMember, at
from femcore.analysis.design.steel import Steel
from femcore.analysis.design.working import Check, Working
from femcore.arrays import Floats
from femcore.eurocode import steel_plates as plates

_INTERACTIONS = {
    "i": ("max({m}, {n} + (1 − {a}/2)·{m})", "(6.36), solved for the forces"),
    "box": ("max({m}, {n} + (1 − {a}/2)·{m})", "(6.39), solved for the forces"),
    "weak i": ("max({n}, {m} + (max({n} − {a}, 0)/(1 − {a}))²)", "(6.38)"),
    "tube": ("max({n}, {m} + {n}^1.7)", "6.2.9.1(6)"),
    "circle": ("max({n}, {m} + {n}²)", "(6.32)"),
    "rectangle": ("max({n}, {m} + {n}²)", "(6.32)"),
}


def section_checks(member: CheckedMember) -> list[Check]:
    checks = [_tension(member) if member.steel is None else _forces_together(member, member.steel)]
    if member.steel is not None and member.V.any():
        checks.append(_shear(member, member.steel))
    given, section = member.data.members[member.name], member.data.sections[member.section_name]
    stated = [("Mp of the section", section.Mp, member.M), ("Np of the section", section.Np, member.N)]
    for key, joint, station in (("start", given.start, 0), ("end", given.end, -1)):
        if joint is not None and joint.Mp:
            stated.append((f"Mp of the {key}", joint.Mp, member.M * (member.x == member.x[:, station, None])))
    return checks + [_stated(member, what, capacity, forces) for what, capacity, forces in stated if capacity]


def worst(values: Floats) -> tuple[int, int]:
    """The loading and the station; of equal ones the first, so that round-off does not choose."""
    row, station = np.unravel_index((values >= values.max() * (1 - 1e-9)).argmax(), values.shape)
    return int(row), int(station)


def add_section(working: Working, member: CheckedMember, row: int, station: int) -> Steel:
    """The class, and the characteristic resistances that go with it. Returns the section that they are of."""
    found, steel = member.resistance, member.steel
    assert steel is not None
    is_haunched = steel.plain is not None and any(at(steel.d[key], station) for key in ("under_flange", "over_flange"))
    if steel.plain is not None and found.plain[row, station]:
        steel = steel.plain
    working.add("fy", member.fy, "stress")
    section_class, notes = int(found.section_class[row, station]), []
    for name, slenderness, limits in member.limits[steel]:
        limit = limits[min(section_class, 3) - 1]
        limit = at(limit[row] if np.ndim(limit) == 2 else limit, station)
        if limit < np.inf and at(slenderness, station):
            ratio, width = at(slenderness, station), "d" if steel.shape == "tube" else "c"
            notes.append(f"{name} {width}/t = {ratio:.1f} {'≤' if ratio <= limit else '>'} {limit:.1f}")
    if is_haunched and found.plain[row, station]:
        notes.append("without the haunch's tee, which adds little here")
    elif section_class == 3 and not steel.is_symmetric:
        notes.append("taken as elastic, since it is not doubly symmetric")
    working.add("class", section_class, note="; ".join(["table 5.2", *dict.fromkeys(notes)]))
    is_reduced = found.area[row, station] < at(steel.section.A, station) * (1 - 1e-12)
    area, modulus = "Aeff" if is_reduced else "A", ("Wpl", "Wpl", "Wel", "Weff")[section_class - 1]
    working.add(area, found.area[row, station], "area", note="EN 1993-1-5, 4.4" if is_reduced else "")
    working.add(modulus, found.modulus[row, station], "modulus", note="EN 1993-1-5, 4.4" if section_class == 4 else "")
    working.add("NRk", working[area] * member.fy, "force", f"{{{area}}}·{{fy}}")
    working.add("MRk", working[modulus] * member.fy, "moment", f"{{{modulus}}}·{{fy}}")
    return steel


def _tension(member: CheckedMember) -> Check:
    (row, station), working = worst(np.abs(member.N)), Working(member.data.units)
    N = working.add("NEd", abs(member.N[row, station]), "force")
    A, fy = working.add("A", member.frame.section_of(member.index).A, "area"), working.add("fy", member.fy, "stress")
    gamma = working.add("γM0", member.rules.gamma_M0)
    working.add("utilisation", N * gamma / (A * fy), "", "{NEd}/({A}·{fy}/{γM0})")
    return member.check("Section", "6.2.3" if member.N[row, station] >= 0 else "6.2.4", row, station, working)


def _stated(member: CheckedMember, what: str, capacity: float, forces: Floats) -> Check:
    """A capacity that the model gives for collapse must not be passed here either."""
    (row, station), working = worst(np.abs(forces)), Working(member.data.units)
    symbol, kind = what[0], "moment" if what[0] == "M" else "force"
    force = working.add(f"{symbol}Ed", abs(forces[row, station]), kind)
    working.add(f"{symbol}p", capacity, kind, note="as the model states it")
    working.add("utilisation", force / capacity, "", f"{{{symbol}Ed}}/{{{symbol}p}}")
    return member.check("Stated capacity", what, row, station, working)


def _forces_together(member: CheckedMember, steel: Steel) -> Check:
    found, working = member.resistance, Working(member.data.units)
    row, station = place = worst(found.utilisation)
    N, moment, rho, section_class = member.N[place], found.moment[place], found.rho[place], found.section_class[place]
    working.add("NEd", abs(N), "force", note="compression" if N < 0 else "tension" if N else "")
    shifted = abs(moment - abs(member.M[place])) > 1e-6 * moment
    working.add("MEd", moment, "moment", note=f"{member.M[place]:.4g} about the member's axis" if shifted else "")
    steel = add_section(working, member, row, station)
    gamma, weakened = working.add("γM0", member.rules.gamma_M0), ("", "")
    area_share, bending_share = at(steel.web_area_share, station), at(steel.web_bending_share(section_class), station)
    if rho:
        working.add("VEd", abs(member.V[place]), "force")
        working.add("VRd", found.shear_resistance[place], "force")
        working.add("ρ", rho, "", "min((2·{VEd}/{VRd} − 1)², 0.99)", "6.2.8(3)")
        working.add("wN", area_share, note="the web's share of the area")
        working.add("wM", bending_share, note="the web's share of the modulus")
        weakened = ("(1 − {ρ}·{wN})·", "(1 − {ρ}·{wM})·")
    n, m = abs(N) * gamma / working["NRk"], moment * gamma / working["MRk"]
    working.add("n", n / (1 - rho * area_share), "", f"{{NEd}}/({weakened[0]}{{NRk}}/{{γM0}})")
    working.add("m", m / (1 - rho * bending_share), "", f"{{MEd}}/({weakened[1]}{{MRk}}/{{γM0}})")
    formula, note = ("{n} + {m}", {3: "(6.42)", 4: "(6.44)"}.get(section_class, "(6.2)"))
    if section_class <= 2 and steel.shape in _INTERACTIONS:
        formula, note = _INTERACTIONS[steel.shape]
    if "{a}" in formula:
        working.add(
            "a", at(steel.web_share(rho), station), note="the share of the area outside the flanges, at most 0.5"
        )
    working.add("utilisation", found.utilisation[place], "", formula, note)
    if moment and N:
        clause = "6.2.10" if rho else "6.2.9"
    else:
        clause = ("6.2.8" if rho else "6.2.5") if moment else "6.2.4" if N < 0 else "6.2.3"
    return member.check("Section", clause, row, station, working)


def _shear(member: CheckedMember, steel: Steel) -> Check:
    resistance, working = np.broadcast_to(steel.shear_resistance, member.V.shape), Working(member.data.units)
    if steel.plain is not None:
        resistance = np.maximum(resistance, steel.plain.shear_resistance)
    row, station = place = worst(np.abs(member.V) / resistance)
    if steel.plain is not None and at(steel.plain.shear_resistance, station) >= resistance[place]:
        steel = steel.plain
    V = working.add("VEd", abs(member.V[place]), "force")
    working.add("fy", member.fy, "stress")
    if steel.web is None or at(steel.shear_buckling, station) > resistance[place]:
        working.add("Av", at(steel.Av, station), "area", note="6.2.6(3)")
        working.add("γM0", member.rules.gamma_M0)
        working.add("Vpl,Rd", resistance[place], "force", "{Av}·{fy}/(√(3)·{γM0})", "(6.18)")
        working.add("utilisation", V / resistance[place], "", "{VEd}/{Vpl,Rd}")
        return member.check("Shear", "6.2.6", row, station, working)
    hw, tw = (
        working.add("hw", at(steel.panel(), station), "length"),
        working.add("tw", at(steel.web[1], station), "length"),
    )
    eps, eta = working.add("ε", steel.make.eps), working.add("η", member.rules.eta)
    note = "stiffeners at the supports only"
    slenderness = working.add("λw", plates.web_slenderness(hw, tw, eps), "", "{hw}/(86.4·{tw}·{ε})", note)
    working.add("χw", plates.shear_buckling_reduction(slenderness, eta), "", "min({η}, 0.83/{λw})", "table 5.1")
    working.add("Aw", at(steel.web_area_share * steel.section.A, station), "area")
    working.add("γM1", member.rules.gamma_M1)
    working.add("Vb,Rd", resistance[place], "force", "{χw}·{fy}·{Aw}/(√(3)·{γM1})", "(5.2)")
    working.add("utilisation", V / resistance[place], "", "{VEd}/{Vb,Rd}")
    return member.check("Shear buckling", "EN 1993-1-5, 5.2", row, station, working)
