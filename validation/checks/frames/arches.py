"""Fixed arches and the parabolic tied arch against the solver."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.integrate import quad

from classical import arches
from validation import Check, LogUniform, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.arches import (
    SECTION_RANGES,
    arch_data,
    crown_deflection,
    crown_moment,
    free_strain,
    inextensible,
    on_plan,
    shortened,
    tie_force,
    tied_arch,
    unit_force,
    without_bending,
)

_LOAD, _STRAIN, _SHORTENING = 100.0, -1.5e-4, 0.02
_RANGES = SECTION_RANGES | {"rise_ratio": (0.08, 0.25)}
_CORNERS = [
    {"span": span, "rise_ratio": rise, "depth_ratio": depth, "tie_ratio": tie}
    for span, depth in ((15, 0.05), (100, 0.3))
    for rise in (0.08, 0.25)
    for tie in (0.1, 3)
]
_SOURCE = "Beyer 1956, sect. 55, bridge example"
_TWIN = "One parabolic member, with I cos(slope) and A constant, and a bar, on a pin and a roller."
_RIGID_TWIN = "One axially rigid parabolic member, with I cos(slope) constant, and an elastic bar."
_POSITIONS = np.array([0.1, 0.25, 0.4, 0.5])


def _jacked_by_solver(span: float, rise: float, EI: float, opening: float) -> dict[str, float]:
    arc = {"shape": "parabola", "rise": rise, "inertia": "secant"}
    members = {"arch": twins.member("A", "B", EI, arc=arc)}
    model = twins.frame({"A": (0, 0), "B": (span, 0)}, members, dict.fromkeys("AB", "fixed"))
    result = twins.solve(model, twins.settlement("A", ux=opening))
    return {
        "thrust": result.reaction("A").fx,
        "crown_moment": crown_moment(result),
        "springing_moment": result.member("arch").M(0.0),
        "lift": -crown_deflection(result),
    }


def _villeneuve_rib(segments: int = 40) -> tuple[Any, Any, Any]:
    """Nodes, and the I of each chord. The text gives neither the axis's coefficients nor how the depth grows."""
    half, rise = 96.25 / 2, 14.45
    x = np.linspace(-half, half, segments + 1)
    y = rise - x**2 / 210 - (rise - half**2 / 210) * (x / half) ** 6
    depth = 1.45 + (3.0 - 1.45) * ((x[:-1] + x[1:]) / (2 * half)) ** 2
    return x, y, 3.03 * depth**3 / 12


def _villeneuve_by_elastic_centre() -> dict[str, float]:
    x, y, inertia = _villeneuve_rib()
    weight = np.hypot(np.diff(x), np.diff(y)) / inertia

    def integral(f: Any, g: Any) -> float:
        return weight @ (f[:-1] * (2 * g[:-1] + g[1:]) + f[1:] * (g[:-1] + 2 * g[1:])) / 6

    below_centre = integral(y, np.ones_like(y)) / weight.sum() - y
    return {"lift over opening": integral(below_centre, np.abs(x)) / 2 / integral(below_centre, below_centre)}


def _villeneuve_by_solver() -> dict[str, float]:
    x, y, inertia = _villeneuve_rib()
    points = {f"n{i}": point for i, point in enumerate(zip(x, y, strict=True))}
    members = {f"s{i}": twins.member(f"n{i}", f"n{i + 1}", value) for i, value in enumerate(inertia)}
    model = twins.frame(points, members, dict.fromkeys(("n0", f"n{inertia.size}"), "fixed"))
    result = twins.solve(model, twins.settlement("n0", ux=1))
    return {"lift over opening": result.displacement(f"n{inertia.size // 2}").uy}


def _of_elastic_arch(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda **point: function(arch_data(**point))


def _of_rigid_arch(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda **point: function(inextensible(arch_data(**point), "arch"))


def _forces_by_hand(data: dict[str, Any]) -> dict[str, Any]:
    loaded, shrunk = arches.tied_parabolic(**data, q=_LOAD), arches.tied_parabolic(**data, strain=_STRAIN)
    return {
        "tie force": loaded.tie_force,
        "tie extension": loaded.tie_extension,
        "crown moment": loaded.crown_moment,
        "shrinkage moment": shrunk.crown_moment,
        "shortening moment": arches.tied_parabolic(**data, tie_shortening=_SHORTENING).crown_moment,
        "shortening needed": arches.tied_parabolic_shortening(**without_bending(data), q=_LOAD, strain=_STRAIN),
        "shortening needed without shrinkage": arches.tied_parabolic_shortening(**without_bending(data), q=_LOAD),
    }


def _three_cases(data: dict[str, Any]) -> list[Any]:
    cases = {"load": on_plan(_LOAD), "shrinkage": free_strain(_STRAIN), "shortening": shortened(_SHORTENING)}
    results = twins.solve_cases(tied_arch("parabola", **data), **cases)
    return [results[case] for case in cases]


def _forces_by_solver(data: dict[str, Any]) -> dict[str, Any]:
    results = _three_cases(data)
    loaded, shrunk, short = (crown_moment(result) for result in results)
    return {
        "tie force": tie_force(results[0]),
        "tie extension": results[0].displacement("B").ux,
        "crown moment": loaded,
        "shrinkage moment": shrunk,
        "shortening moment": short,
        "shortening needed": -_SHORTENING * (loaded + shrunk) / short,
        "shortening needed without shrinkage": -_SHORTENING * loaded / short,
    }


def _deflections_by_hand(data: dict[str, Any]) -> dict[str, Any]:
    cases = {"q": _LOAD, "strain": _STRAIN, "tie_shortening": _SHORTENING}
    return {name: arches.tied_parabolic_deflection(**data, **{name: value}).total for name, value in cases.items()}


def _deflections_by_solver(data: dict[str, Any]) -> dict[str, Any]:
    return dict(zip(("q", "strain", "tie_shortening"), map(crown_deflection, _three_cases(data)), strict=True))


def _influence_by_hand(data: dict[str, Any], sickle: bool = False) -> dict[str, Any]:
    line = arches.tied_parabolic_influence(**data, at=_POSITIONS * data["span"], sickle=sickle)
    return _named_ordinates(line.tie_force, line.moment)


def _influence_by_solver(data: dict[str, Any]) -> dict[str, Any]:
    cases = {f"at {u}": unit_force(u * data["span"]) for u in _POSITIONS}
    results = twins.solve_cases(tied_arch("parabola", **data), **cases)
    return _named_ordinates(*([read(results[case]) for case in cases] for read in (tie_force, crown_moment)))


def _named_ordinates(tie: Any, moment: Any) -> dict[str, Any]:
    return {"tie force, load near an end": tie[0], "tie force": tie[1:], "crown moment": moment}


def _sickle_by_hand(position: float, section: float, **point: float) -> dict[str, Any]:
    data, span = inextensible(arch_data(**point), "arch"), point["span"]
    line = arches.tied_parabolic_influence(**data, at=position * span, x=section * span, sickle=True)
    return {"tie force": line.tie_force, "moment": line.moment}


def _sickle_by_quadrature(position: float, section: float, **point: float) -> dict[str, Any]:
    data = arch_data(**point)
    l, f, a = data["span"], data["rise"], position * data["span"]

    def height(x: float) -> float:
        return 4 * f * x * (l - x) / l**2

    def simple(x: float) -> float:
        return (l - a) * x / l - max(x - a, 0.0)

    def spread(moment: Callable[[float], float]) -> float:
        return quad(lambda x: moment(x) * height(x) / (data["EI"] * height(x) / f), 0, l, points=[a])[0]

    tie = spread(simple) / (spread(height) + l / data["EA_tie"])
    return {"tie force": tie, "moment": simple(section * l) - tie * height(section * l)}


def _with_limit(formula: Callable[..., Any], twin: Callable[..., Any], **keys: Any) -> list[Check]:
    """The approximation against the elastic arch, and its exact limit for an inextensible one."""
    common = {"source": _SOURCE, "functions": keys.pop("functions"), "ranges": _RANGES}
    return [
        Check(
            kind="approximate",
            formula=_of_elastic_arch(formula),
            twin=_of_elastic_arch(twin),
            twin_text=_TWIN,
            edges=_CORNERS,
            **common | keys,
        ),
        Check(
            id=keys["id"] + "/limit",
            title=keys["title"] + ": inextensible arch",
            formula=_of_rigid_arch(formula),
            twin=_of_rigid_arch(twin),
            twin_text=_RIGID_TWIN,
            **common,
        ),
    ]


def _at_a_strain(**arch: float) -> tuple[dict[str, Any], float]:
    """The arch, and the load whose thrust shortens its crown by 1e-4, as 3 MPa does in concrete."""
    data = arch_data(**arch)
    return data, 1e-4 * data["EA_arch"] * 8 * data["rise"] / data["span"] ** 2


def _working_by_hand(**arch: float) -> dict[str, Any]:
    data, q = _at_a_strain(**arch)
    loaded = arches.tied_parabolic(**data, q=q)
    return {"tie force": loaded.tie_force, "crown moment": loaded.crown_moment}


def _working_with_large_displacements(**arch: float) -> dict[str, float]:
    data, q = _at_a_strain(**arch)
    result = twins.solve(tied_arch("parabola", **data) | {"analysis": {"order": 3}}, on_plan(q))
    return {"tie force": tie_force(result), "crown moment": crown_moment(result)}


def _cracked_tie(force: float, steel_area: float, concrete_area: float, concrete_stress: float) -> float:
    model = twins.frame(
        {"A": (0, 0), "B": (1, 0)}, {"steel": twins.bar("A", "B", steel_area)}, {"A": "pinned", "B": "roller"}
    )
    loads = twins.nodal("B", fx=force), twins.nodal("B", fx=-concrete_stress * concrete_area)
    return force / twins.solve(model, *loads).displacement("B").ux


CHECKS = [
    Check(
        id="arch.crown_jacking",
        title="Fixed arch opened at the crown by jacks",
        source="Deutsche Bauzeitung 1921, no. 18, the bridge at Villeneuve-sur-Lot",
        functions=[arches.crown_jacking],
        formula=lambda **arch: vars(arches.crown_jacking(**arch)),
        twin=_jacked_by_solver,
        twin_text="One axially rigid parabolic member, clamped. Closing its span strains it as opening its crown does.",
        ranges={"span": (30, 120), "rise": (4, 25), "EI": LogUniform(1e5, 1e8), "opening": (0.01, 0.1)},
    ),
    Check(
        id="arch.example_villeneuve",
        kind="example",
        title="Measured crown opening and lift of the arch at Villeneuve-sur-Lot",
        source="Deutsche Bauzeitung 1921, no. 18",
        formula=_villeneuve_by_elastic_centre,
        twin=_villeneuve_by_solver,
        twin_text="A clamped rib of 40 chords. Its sixth-degree axis and parabolic growth in depth are assumed, "
        "so the measurement, (90 - 50) mm of lift for (75 - 53) mm of opening, shows plausibility only.",
        printed={"lift over opening": Printed("1.82", 0.18, "the first readings are in whole centimetres")},
    ),
    *_with_limit(
        _forces_by_hand,
        _forces_by_solver,
        id="arch.tied_parabolic",
        title="Parabolic tied arch under uniform load, shrinkage and tie shortening",
        functions=[arches.tied_parabolic, arches.tied_parabolic_shortening],
        band=dict.fromkeys(("tie force", "tie extension"), (0.0, 0.0025))
        | dict.fromkeys(("shrinkage moment", "shortening moment"), (-0.0018, 0.0))
        | {
            "crown moment": (-0.103, 0.0),
            "shortening needed": (-0.058, 0.0),
            "shortening needed without shrinkage": (-0.101, 0.0),
        },
        unsafe="low",
        reason="the arch's axial strain is summed over the span, not along the arc",
    ),
    Check(
        id="arch.tied_parabolic/large_displacements",
        kind="approximate",
        title="Parabolic tied arch against large displacements",
        source=_SOURCE,
        functions=[arches.tied_parabolic],
        formula=_working_by_hand,
        twin=_working_with_large_displacements,
        twin_text=f"{_TWIN} Geometrically exact, under the load that strains its crown by 1e-4.",
        edges=[
            {"span": 50, "rise_ratio": rise, "depth_ratio": depth, "tie_ratio": tie}
            for rise, depth in ((0.08, 0.15), (0.08, 0.3), (0.25, 0.05), (0.25, 0.3))
            for tie in (0.1, 3)
        ],
        band={"tie force": (-0.034, 0.0015), "crown moment": (-0.103, 0.009)},
        unsafe="low",
        reason="equilibrium is taken on the undeformed arch, whose rise the load lessens",
    ),
    *_with_limit(
        _deflections_by_hand,
        _deflections_by_solver,
        id="arch.tied_crown_deflection",
        title="Crown deflection of a parabolic tied arch",
        functions=[arches.tied_parabolic_deflection],
        band={"q": (-0.07, 0.0), "strain": (0.0, 0.0018), "tie_shortening": (0.0, 0.0025)},
        unsafe="low",
        reason="the arch's axial strain is summed over the span for the moment, and over a circle for the deflection",
    ),
    *_with_limit(
        _influence_by_hand,
        _influence_by_solver,
        id="arch.tied_parabolic_influence",
        title="Influence lines of a parabolic tied arch",
        functions=[arches.tied_parabolic_influence],
        band={
            "tie force, load near an end": (0.0, 0.0025),
            "tie force": (0.0, 0.0025),
            "crown moment": (-0.007, 0.0055),
        },
        unsafe="low",
        reason="of the arch's axial strain only that from the tie force is counted, and as for a flat arch",
    ),
    Check(
        id="arch.tied_simplified_influence",
        kind="approximate",
        title="A parabola for the influence line of the tie force",
        source=_SOURCE,
        functions=[arches.tied_parabolic_influence],
        formula=_of_elastic_arch(partial(_influence_by_hand, sickle=True)),
        twin=_of_elastic_arch(_influence_by_solver),
        twin_text=_TWIN,
        ranges=_RANGES,
        edges=_CORNERS,
        band={"tie force, load near an end": (0.1, 0.135), "tie force": (-0.04, 0.03), "crown moment": (-0.065, 0.143)},
        unsafe="low",
        reason="the parabola belongs to a sickle arch, whose stiffness falls to nothing at the springings",
    ),
    Check(
        id="arch.tied_simplified_influence/limit",
        title="The parabolic influence line on its own, inextensible, sickle arch",
        source=_SOURCE,
        functions=[arches.tied_parabolic_influence],
        formula=_sickle_by_hand,
        twin=_sickle_by_quadrature,
        sort="quadrature",
        twin_text="The unit-load integrals, taken numerically with I cos(slope) in proportion to the arch's height.",
        ranges=_RANGES | {"position": (0.02, 0.98), "section": (0, 1)},
        scale=lambda span, **_: {"moment": span / 100},
    ),
    Check(
        id="arch.cracked_tie",
        title="Effective steel area of a cracked reinforced-concrete tie",
        source=_SOURCE,
        functions=[arches.concrete_tie_area],
        formula=arches.concrete_tie_area,
        twin=_cracked_tie,
        twin_text="The steel alone, relieved of the concrete's mean tension; the area is the force over its strain.",
        ranges={
            "force": (300, 900),
            "steel_area": (0.02, 0.08),
            "concrete_area": (0.5, 2),
            "concrete_stress": (0, 120),
        },
    ),
]
