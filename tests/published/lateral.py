"""Buckling out of the plane

Each value is an elastic critical load from `buckle_out_of_plane`.
"""

import math

import numpy as np

from tests.design.frames import ANSYS, CLAMPED, E, G, beam, constants, ends, factor, plates, point, spread
from tests.published.problem import published

LTBEAMN = "CTICM, validation report of LTBeamN"
BEYER = "Beyer et al. 2015, the paper on LTBeamN"


@published("A right-angled frame", "Argyris et al. 1979; Simo and Vu-Quoc 1986", relative=3e-3)
def right_angled_frame():
    """One end is clamped, and a force acts on the other. The problem tests how moments pass round a corner."""
    for push, name, printed in ((1, "away from", "1.0880"), (-1, "towards", "0.6804")):
        section = {"material": "steel", "Iw": 0, "A": 18, "I": 1350, "Iz": 0.54, "It": 2.16}
        data = beam(section, 240, restraints={"root": CLAMPED})
        data["nodes"]["C"], data["members"]["BC"] = [240, 240], {"nodes": ["B", "C"], "section": "s0"}
        data["cases"]["q"]["loads"] = [{"type": "nodal", "node": "C", "fx": push}]
        data |= {"supports": {"A": "fixed"}, "materials": {"steel": {"E": 71240, "G": 71240 / 2.62}}}
        yield f"Force {name} the clamp, N", printed, factor(data)


@published("Critical moments of an IPE 500", "ECCS 119, example 5, as SOFiSTiK's DCE-EN24 quotes it", relative=3e-3)
def critical_moments():
    """The beam spans 3.75 m between fork supports."""
    section = {"A": 0.01155, "I": 4.82e-4, "Iz": 2.142e-5, "It": 8.857e-7, "Iw": 1.236e-6}
    for name, moments, q, peak, printed in (
        ("a uniform moment", 100, 0, 100, "895"),
        ("end moments and a uniform load", -100, 170, 198.8, "1068.6"),
    ):
        yield f"Mcr under {name}, kN·m", printed, peak * factor(beam(section, 3.75, ends(moments, moments), spread(q)))


@published("The height of a load on unequal flanges", "Anderson and Trahair 1972, tables 1 and 2", relative=5e-3)
def load_height():
    """The values are P·L²/√(EIz·GIt) for K = 1 and δ = −0.3, 0 and 0.3. The load stands ε·L/√(EIz/GIt) above the
    shear centre."""
    widths, depths, levels = np.array([[0.2, 0.12, 0.008], [0.012, 0.012, 0.376], [0.194, -0.194, 0]])
    areas, lateral = widths * depths, depths * widths**3 / 12
    z = levels - areas @ levels / areas.sum()
    centre = lateral[:2] @ z[:2] / lateral[:2].sum()
    beta = 2 * centre - (areas @ (z * (z**2 + depths**2 / 4)) + lateral @ z) / (areas @ (z**2 + depths**2 / 12))
    length, ratio = 6.0, 0.3 * 6.0 / beta  # √(EIz/GIt)
    torsion = E * lateral.sum() / ratio**2
    stated = {"Iz": lateral.sum(), "It": torsion / G, "Iw": torsion * length**2 / (math.pi**2 * E)}
    for kind, height, row in (
        ("Point", 0.3, "14.70 16.76 19.19"),
        ("Point", 0, "21.01 24.22 27.78"),
        ("Point", -0.3, "30.49 34.80 39.25"),
        ("Uniform", 0.3, "25.21 29.77 35.30"),
        ("Uniform", 0, "33.60 40.22 47.89"),
        ("Uniform", -0.3, "45.34 54.29 64.02"),
    ):
        flanges = ((120, 200, -1), (160, 160, 0), (200, 120, 1))
        for (top, bottom, sense), printed in zip(flanges, row.split(), strict=True):
            level = sense * centre + height * length / ratio
            load = spread(1 / length, level) if kind == "Uniform" else point(1, length / 2, level)
            data = beam(plates(400, top, 12, 8, bottom) | stated | {"material": "S355"}, length, load)
            found = factor(data) * length**2 / (torsion * ratio)
            yield f"{kind} load, ε = {height}, δ = {0.3 * sense:g}", printed, found


@published("A restraint at different heights", f"{LTBEAMN}, cases 80 to 84", relative=0.02)
def restraints():
    """A welded beam of 18 m carries a uniform load. The printed factors are those of ANSYS."""
    for name, restraint, printed in (
        ("Fork in the middle", {"at": 9, "twist": "fixed"}, "6.9718"),
        ("Fork at a quarter of the span", {"at": 4.5, "twist": "fixed"}, "5.1208"),
        ("Top flange held there", {"at": 4.5, "level": "top"}, "5.1207"),
        ("Axis held there", {"at": 4.5}, "4.7467"),
        ("Bottom flange held there", {"at": 4.5, "level": "bottom"}, "2.9876"),
    ):
        yield (
            name,
            printed,
            factor(beam(plates(500, 280, 19, 12.5), 18, spread(3), restraints={"r": restraint}, **ANSYS)),
        )


@published("Unequal flanges over two spans", f"{LTBEAMN}, cases 55, 57 and 58", relative=0.02)
def two_spans():
    """One span is loaded, at the shear centre. The printed factors are those of ANSYS."""
    for name, flanges, printed in (
        ("Small top flange, point load", (150, 12, 200, 15), "8.0646"),
        ("Large top flange, point load", (200, 15, 150, 12), "9.253"),
        ("Large top flange, uniform load", (200, 15, 150, 12), "5.7099"),
    ):
        data = beam(plates(300, *flanges[:2], 10, *flanges[2:]), 19.5, **ANSYS)
        centre = constants(data).shear_centre
        load = spread(3, centre, span=[0, 9.75]) if "uniform" in name else point(10, 4.875, centre)
        data["cases"]["q"]["loads"] = [load]
        data["nodes"]["M"], data["supports"]["M"] = {"on": "AB", "at": 9.75}, "roller"
        yield name, printed, factor(data)


@published("Tapered cantilevers", f"{BEYER}, examples 1a and 1b", relative=0.04)
def tapered_cantilevers():
    """A force stands on the top flange at the free end. The printed loads, in kN, come from shell models."""
    for top, row in ((180, "173.3 44.55 22.69 13.95 9.31"), (100, "77.21 26.76 15.08 9.68 6.61")):
        sections = [plates(depth, top, 10, 8, 180) for depth in (610, 305)]
        for length, printed in zip((2, 4, 6, 8, 10), row.split(), strict=True):
            held = {"restraints": {"root": CLAMPED}, "supports": {"A": "fixed"}}
            data = beam(sections, length, point(1, length, "top"), **held, **ANSYS)
            yield f"Top flange of {top} mm, L = {length} m", printed, factor(data)


@published("A girder that is deepest in the middle", f"{BEYER}, example 4", relative=0.045)
def double_taper():
    """The flanges are very unequal. femcore's loads, in kN, are on the safe side. A plain energy solution on the plates
    is low by the same amount."""
    sections = [plates(depth, 200, 12.7, 9.5, 50) for depth in (240, 600)]
    for length, printed in ((6, "85.09"), (9, "39.27"), (12, "22.47")):
        data = beam(sections, length, point(1, length / 2, "top"), **ANSYS)
        data["nodes"]["M"] = [length / 2, 0]
        data["members"] = {
            "AB": {"nodes": ["A", "M"], "section": ["s0", "s1"]},
            "MB": {"nodes": ["M", "B"], "section": ["s1", "s0"]},
        }
        yield f"L = {length} m", printed, factor(data)
