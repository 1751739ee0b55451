"""Runway girders under lateral wheel forces."""

from typing import Any

import numpy as np

from classical import crane_girders
from classical import crane_torsion as torsion
from validation import Check, LogUniform
from validation.checks.twins.building import Table, beam, nodal, point, solve, solve_cases
from validation.checks.twins.cranes import web_loads
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 77b"
_G_OVER_E = 0.385
# The book's girder, an I 50 with a top plate, in t and cm.
_SECTION = {"I_top": 3490.0, "I_bottom": 1240.0, "depth": 48.4, "J": 348.0}
_MODULI = {"Wx_top": 85460 / 22.4, "Wx_bottom": 85460 / 28.6, "Wy_top": 3490 / 15}
_BOTTOM_HALF_WIDTH = 9.25


def _flanges_twin(
    forces: Any,
    places: Any,
    x: Any,
    span: float,
    height: float,
    I_top: float,
    I_bottom: float,
    depth: float,
    J: float,
    G_over_E: float = _G_OVER_E,
) -> Table:
    """Warping torsion obeys the equation of a beam in tension, with E Iw for EI and G J for the tension."""
    flanges = beam([depth], supports={0: {"ux": "fixed", "uy": I_top}, 1: {"uy": I_bottom}})
    turned = solve(flanges, nodal("n0", mz=1.0))
    top, bottom = turned.displacement("n0").uy, turned.displacement("n1").uy
    centre, warping_constant = depth * top / (top - bottom), depth / (bottom - top)
    lateral = [point("s0", at, fy=-force) for force, at in zip(forces, places, strict=True)]
    analogue = beam([span], EI=warping_constant, EA=1e6) | {"analysis": {"order": 2}}
    results = solve_cases(analogue, bent=lateral, twisted=[*lateral, nodal("n1", fx=G_over_E * J)])
    bending = results["bent"].member("s0").M(x) / (I_top + I_bottom)
    warping = results["twisted"].member("s0").M(x) * (centre + height) / depth
    return {"top": bending * I_top + warping, "bottom": bending * I_bottom - warping, "Mb": warping, "m": centre}


def _one_wheel(at: float, span: float, **section: Any) -> Table:
    return vars(torsion.flange_moments(force=1, at=at * span, x=span * np.array([0.2, at, 0.7]), span=span, **section))


def _one_wheel_twin(at: float, span: float, **section: Any) -> Table:
    moments = _flanges_twin([1.0], [at * span], span * np.array([0.2, at, 0.7]), span, **section)
    return {"top": moments["top"], "bottom": moments["bottom"]}


def _rule(span: float, lateral: float, **_: float) -> Table:
    Mx = crane_girders.two_wheel_moment(wheel_load=10, span=span, spacing=0.4 * span)
    return vars(torsion.top_flange_rule(Mx=Mx, My=lateral * Mx, **_MODULI))


def _stresses_twin(span: float, lateral: float, height: float, J: float) -> Table:
    places = (0.4 * span, 0.8 * span)
    Mx = solve(beam([span]), *(point("s0", at, fy=-10.0) for at in places)).member("s0").M(places[0])
    moments = _flanges_twin([10 * lateral] * 2, places, places[0], span, height, **_SECTION | {"J": J})
    return {
        "top": Mx / _MODULI["Wx_top"] + abs(moments["top"]) / _MODULI["Wy_top"],
        "bottom": Mx / _MODULI["Wx_bottom"] + abs(moments["bottom"]) * _BOTTOM_HALF_WIDTH / _SECTION["I_bottom"],
    }


def _example() -> Table:
    wheels = np.array([320, 640])
    section = torsion.warping_section(**_SECTION)
    Mx, My = crane_girders.two_wheel_moment(wheel_load=[10, 0.75], span=800, spacing=320)
    Md = 0.75 * (section.shear_centre + 7.2)
    Mb = torsion.warping_flange_moment(
        torque=Md, at=wheels, x=wheels[:, None], span=800, depth=48.4, alpha=section.alpha
    )
    flanges = torsion.flange_moments(force=0.75, height=7.2, at=wheels, x=320, span=800, **_SECTION)
    stresses = torsion.edge_stresses(
        Mx=Mx, My_top=flanges.top.sum(), My_bottom=flanges.bottom.sum(), Wy_bottom=1240 / _BOTTOM_HALF_WIDTH, **_MODULI
    )
    rule = torsion.top_flange_rule(Mx=Mx, My=My, **_MODULI)
    return vars(stresses) | {
        **{"Mx": Mx, "My": My, "Y": section.Y, "m": section.shear_centre, "Md": Md, "alpha": section.alpha},
        **{"Mb1": Mb[0].sum(), "Mb2": Mb[1].sum(), "rule_top": rule.top, "rule_bottom": rule.bottom},
    }


def _example_twin() -> Table:
    moments = _flanges_twin([0.75] * 2, (320, 640), np.array([320.0, 640.0]), 800, 7.2, **_SECTION)
    return _stresses_twin(800, 0.075, 7.2, 348) | {"m": moments["m"], "Mb1": moments["Mb"][0], "Mb2": moments["Mb"][1]}


def _chords(width: float, apex: float, depth: float) -> Any:
    return np.array([[0, 0], [width, 0], [apex * width, depth]])


def _faces_twin(x: float, y: float, fx: float, fy: float, **shape: float) -> list[float]:
    chords = _chords(**shape)
    faces = [(chords[k - 2], chords[k - 1] - chords[k - 2]) for k in range(3)]
    return web_loads((x, y), (fx, fy), faces)


def _longitudinal_twin(x: float, y: float, force: float, **shape: float) -> Any:
    return np.linalg.solve(np.vstack([np.ones(3), _chords(**shape).T]), [force, force * x, force * y])


def _three_web_twin(vertical: float, lateral: float, eccentricity: float, depth: float) -> Table:
    webs = [((0, depth / 2), (0, -1)), ((0, depth), (1, 0)), ((0, 0), (1, 0))]
    loads = web_loads((eccentricity, 0), (lateral, -vertical), webs)
    return dict(zip(("vertical", "upper", "lower"), loads, strict=True))


_TRIANGLE = {"width": (0.5, 2), "apex": (-0.3, 1.3), "depth": (0.5, 2), "x": (-1, 2), "y": (-1, 2)}
_GIRDER = {"span": (400, 1200), "lateral": (0.05, 0.1)}


def _edges(Mx: float, My: float, share: float, **moduli: float) -> Table:
    exact = torsion.edge_stresses(Mx=Mx, My_top=share * My, My_bottom=(1 - share) * My, **moduli)
    rule = torsion.top_flange_rule(Mx=Mx, My=My, **{name: W for name, W in moduli.items() if name != "Wy_bottom"})
    return {"shared": [exact.top, exact.bottom], "top flange alone": [rule.top, rule.bottom]}


def _edges_twin(Mx: float, My: float, share: float, **W: float) -> Table:
    def corners(top: float, bottom: float) -> list[float]:
        return [
            max(abs(Mx / W[f"Wx_{flange}"] + side * moment / W[f"Wy_{flange}"]) for side in (-1, 1))
            for flange, moment in (("top", top), ("bottom", bottom))
        ]

    return {"shared": corners(share * My, (1 - share) * My), "top flange alone": corners(My, 0.0)}


CHECKS = [
    Check(
        id="crane.girder_warping_torsion",
        title="Flange moments of a singly symmetric girder, with warping torsion",
        source=f"{_SOURCE}, eq. (4)-(10)",
        functions=[torsion.flange_moments, torsion.warping_section, torsion.warping_flange_moment],
        formula=_one_wheel,
        twin=_one_wheel_twin,
        twin_text="A bar on two springs gives the shear centre and the warping constant. Then a beam of that "
        "stiffness, in second-order theory under the tension G J, gives the flange moment.",
        ranges={"span": (300, 1500), "at": (0.05, 0.95), "height": (0, 20), "depth": (30, 120)}
        | {"I_top": (1000, 20000), "I_bottom": (500, 10000), "J": LogUniform(10, 1500), "G_over_E": (0.35, 0.45)},
        edges=[{"J": 0.0}],
    ),
    Check(
        id="crane.top_flange_rule",
        kind="approximate",
        title="The top flange alone takes the lateral moment",
        source=_SOURCE,
        functions=[torsion.top_flange_rule],
        formula=_rule,
        twin=_stresses_twin,
        twin_text="Edge stresses of the book's I 50 with a top plate (t, cm), by the twin of the warping formula. "
        "Wheels are 0.4 spans apart; `lateral` is their side force over their load.",
        ranges=_GIRDER | {"height": (2, 12), "J": (100, 500)},
        samples=12,
        edges=[
            {"span": 1200, "lateral": 0.1, "height": 2, "J": 500},
            {"span": 400, "lateral": 0.1, "height": 12, "J": 100},
            {"span": 400, "lateral": 0.05, "height": 9, "J": 100},
        ],
        band={"top": (-0.085, 0.16), "bottom": (-0.33, 1e-9)},
        unsafe="low",
        reason="Torsional stiffness makes the bottom flange bend sideways too.",
    ),
    Check(
        id="crane.top_flange_rule/limit",
        title="The top flange rule without torsional stiffness",
        source=_SOURCE,
        functions=[torsion.top_flange_rule],
        formula=_rule,
        twin=lambda **girder: _stresses_twin(height=0, J=0, **girder),
        twin_text="The same girder with J = 0 and the side force at the top flange's centroid.",
        ranges=_GIRDER,
    ),
    Check(
        id="crane.example_girder_torsion",
        kind="example",
        title="8 m runway girder under vertical and lateral wheel forces",
        source=f"{_SOURCE}, Abb. 709, 710",
        functions=[torsion.flange_moments, torsion.edge_stresses, torsion.top_flange_rule],
        formula=_example,
        twin=_example_twin,
        twin_text="The twin of the warping formula, with wheels at 320 and 640 cm (t, cm).",
        printed={"Mx": "2560", "My": "192.0", "Y": "1830", "m": "12.7", "Md": "14.92", "alpha": "0.0079"}
        | {"top": "1.37", "bottom": "1.08", "rule_top": "1.50", "rule_bottom": "0.86"}
        | rounded(0.3, "interpolated linearly in a table of a convex function", Mb1="21.03", Mb2="19.55"),
    ),
    Check(
        id="crane.space_girder_load_split",
        title="A load split among the faces of a three-chord girder",
        source=f"{_SOURCE}, eq. (11)",
        functions=[torsion.triangular_face_loads],
        formula=lambda x, y, fx, fy, **shape: torsion.triangular_face_loads(
            chords=_chords(**shape), point=(x, y), force=(fx, fy)
        ),
        twin=_faces_twin,
        twin_text="The rigid cross-section, held along each of its three faces.",
        ranges=_TRIANGLE | {"fx": (-20, 20), "fy": (-100, 100)},
    ),
    Check(
        id="crane.space_girder_load_split/longitudinal",
        title="A longitudinal load split among three chords",
        source=_SOURCE,
        functions=[torsion.triangular_chord_loads],
        formula=lambda x, y, force, **shape: torsion.triangular_chord_loads(
            chords=_chords(**shape), point=(x, y), force=force
        ),
        twin=_longitudinal_twin,
        twin_text="Equilibrium of the forces along the girder and of the moments about both axes.",
        sort="equilibrium",
        ranges=_TRIANGLE | {"force": (1, 50)},
    ),
    Check(
        id="crane.space_girder_load_split/three_webs",
        title="Wheel forces split among one vertical and two horizontal webs",
        source=f"{_SOURCE}, eq. (12)",
        functions=[torsion.three_web_loads],
        formula=lambda **girder: vars(torsion.three_web_loads(**girder)),
        twin=_three_web_twin,
        twin_text="The rigid cross-section, held along each of its three webs.",
        ranges={"vertical": (10, 200), "lateral": (-20, 20), "eccentricity": (-0.5, 0.8), "depth": (0.5, 2)},
        scale=lambda vertical, **_: vertical,
    ),
    Check(
        id="crane.top_flange_rule/edges",
        title="Edge stresses of a girder under bending about both axes",
        source=_SOURCE,
        functions=[torsion.edge_stresses, torsion.top_flange_rule],
        formula=_edges,
        twin=_edges_twin,
        sort="equilibrium",
        twin_text="The larger of the signed stresses at the two tips of each flange; the top one takes `share` of My.",
        ranges={"Mx": (-4000, 4000), "My": (-300, 300), "share": (0.5, 1.2)}
        | dict.fromkeys(("Wx_top", "Wx_bottom"), (2000, 5000))
        | dict.fromkeys(("Wy_top", "Wy_bottom"), (100, 400)),
    ),
]
