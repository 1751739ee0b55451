"""Checks of `classical.knees`; the joint is in `joint_panels`."""

from dataclasses import asdict
from typing import Any

import numpy as np

from classical import knees
from validation import Check, Erratum, Evidence, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.knees import Rectangles, by_quadrature, fibre_stresses, i_section, sector_stresses
from validation.checks.twins.rounded import rounded
from validation.engine.check import Range

_SOURCE = "Bleich 1933, Abs. 73a"
_FIBRES = "A short sector as parallel bars, each as long as its radius, between a wall and a rigid arm."
_SHAPES: dict[str, Range] = {"outer": (0.2, 1.0), "inner": (0.2, 1.0), "web": (0.01, 0.2), "flange": (0.02, 0.1)}
_GIRDER = [(21, 139.5, 138.5), (3, 138.5, 129.5), (1, 129.5, 89.5), (3, 89.5, 80.5), (21, 80.5, 79.5), (30, 79.5, 77.5)]
_GIRDERS: dict[str, Rectangles] = {
    "plain": _GIRDER,
    "plated": [*_GIRDER, (30, 77.5, 76.5)],
    "holed": [*_GIRDER, (-4.6, 80.5, 77.5)],
}
# N, M, F, Z, r, and the distances to the outer and the inner edge.
_SHARP_KNEES = {
    "a-b": (-32.4, -4650, 200.2, 129120, 86.6, 34.2, 28.2),
    "c-d": (-28.8, -4390, 227, 150800, 86, 46, 26),
    "kink": (-45, -4200, 230.8, 141400, 37, 38, 23),
}


def _section(rectangles: Rectangles) -> knees.CurvedSection:
    widths, outer, inner = np.transpose(rectangles)
    return knees.curved_section(widths=widths, outer_radii=outer, inner_radii=inner)


def _stress(axial: float, moment: float, area: Any, z: Any, radius: Any, fibre: Any) -> Any:
    return knees.curved_bar_stress(
        axial=axial, moment=moment, area=area, section_function=z, radius=radius, fibre=fibre
    )


def _edge_stresses(rectangles: Rectangles, axial: float, moment: float) -> Any:
    s = _section(rectangles)
    return _stress(axial, moment, s.area, s.section_function, s.radius, np.array(rectangles)[:, 1:] - s.radius)


def _offset(gyration: float, area: float, **loads: float) -> dict[str, Any]:
    fibres = loads["offset"] + np.array([gyration, -gyration])
    return asdict(knees.offset_section(area=area, I=area * gyration**2, fibre=fibres, **loads))


def _offset_twin(gyration: float, area: float, offset: float, axial: float, moment: float) -> dict[str, Any]:
    arm = {"offset": [0, -offset]}
    cantilever = twins.beam([3.0], supports={0: "fixed", 1: None})
    cantilever["members"]["s0"] |= {"start": arm, "end": arm}
    levels = -offset - np.array([gyration, -gyration])
    return {
        "moment": twins.solve(cantilever, twins.nodal("n1", fx=axial, mz=moment)).member("s0").M(1.0),
        "stress": fibre_stresses(levels, np.full(2, area / 2), np.ones(2), axial, moment),
    }


def _short_z(radius: float, **shape: float) -> Any:
    widths, outer, inner = np.transpose(rectangles := i_section(2.0, 1.0, **shape))
    section = _section(rectangles)
    sides = {}
    for side, clip in (("inner", np.minimum), ("outer", np.maximum)):
        top, bottom = clip(outer - section.radius, 0), clip(inner - section.radius, 0)
        sides[f"{side}_area"] = area = widths @ (top - bottom)
        sides[f"{side}_distance"] = abs(widths @ (top**2 - bottom**2)) / (2 * area)
    return knees.short_section_function(I=section.inertia, radius=radius, depth=1.0, **sides)


def _exact_z(radius: float, **shape: float) -> float:
    shift = by_quadrature(i_section(2.0, 1.0, **shape))["radius"] - 2.0
    return by_quadrature(i_section(radius - shift, 1.0, **shape))["section_function"]


def _two_flanges(radius: float, share: float) -> Any:
    return knees.short_section_function(
        I=share * (1 - share),
        radius=radius,
        depth=1.01,
        inner_area=share,
        inner_distance=1 - share,
        outer_area=1 - share,
        outer_distance=share,
    )


def _two_flanges_twin(radius: float, share: float) -> float:
    areas, levels = np.array([share, 1 - share]), np.array([share - 1, share])
    return float(np.sum(areas * levels**2 * radius / (radius + levels)))


def _girders(constants: Any) -> dict[str, Any]:
    found = {name: constants(rectangles) for name, rectangles in _GIRDERS.items()}
    return {f"{key} {name}": found[name][key] for name in found for key in ("area", "radius", "section_function")}


def _ip40(radius: float) -> Rectangles:
    return i_section(radius, 40, 30, 30, 1.4, 2.6)


def _curved_ip40() -> dict[str, Any]:
    values: dict[str, Any] = {}
    for r in (50, 25):
        z = _section(_ip40(r)).section_function
        on_axis, at_radius = _stress(0, -3030, 209, z, r, [0, r])
        values |= {f"Z, r = {r}": z, f"constant, r = {r}": on_axis, f"factor, r = {r}": 2 * (at_radius - on_axis)}
        values[f"stresses, r = {r}"] = _edge_stresses(_ip40(r), 0, -3030)
    return values


def _sharp_knees() -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, (axial, moment, area, z, radius, outer, inner) in _SHARP_KNEES.items():
        values[f"outer {name}"], values[f"inner {name}"] = _stress(axial, moment, area, z, radius, [outer, -inner])
    straight = knees.offset_section(axial=-45, moment=-4200, offset=0, area=230.8, I=122350, fibre=[-38, 23])
    return values | {"outer, as straight": straight.stress[0], "inner, as straight": straight.stress[1]}


CHECKS = [
    Check(
        id="knee.axis_offset_stress",
        title="Stresses when the centroid lies off the analysis axis",
        source="Bleich 1933, Abs. 73, introduction",
        functions=[knees.offset_section],
        formula=_offset,
        twin=_offset_twin,
        twin_text="A cantilever on rigid end offsets for the moment; two bars of the same F and J for the stress.",
        ranges={
            "gyration": (0.1, 0.5),
            "area": (0.005, 0.05),
            "offset": (-0.2, 0.2),
            "axial": (-500, 500),
            "moment": (-300, 300),
        },
    ),
    Check(
        id="knee.curved_bar_stress",
        title="Longitudinal stress in a sharply curved bar",
        source=f"{_SOURCE}, eq. (20)-(24)",
        functions=[knees.curved_section, knees.curved_bar_stress],
        formula=lambda axial, moment, **shape: _edge_stresses(i_section(depth=1, **shape), axial, moment),
        twin=lambda axial, moment, fibres, **shape: sector_stresses(i_section(depth=1, **shape), axial, moment, fibres),
        twin_text=_FIBRES,
        refine=("fibres", (2, 3, 14)),
        ranges=_SHAPES | {"radius": LogUniform(0.75, 100), "axial": (-5, 5), "moment": (-1, 1)},
        errata=[
            Erratum(
                place=f"{_SOURCE}, after eq. (23)",
                reads="Z is always greater than J, so Z/J is at least 1",
                right="Z can fall below J when the inner flange is the heavier, as in the book's own first example",
                unsafe=True,
                nature="limit",
                evidence=lambda: Evidence(
                    "Z of the plate girder, cm4, against J as its lower bound",
                    float(_section(_GIRDER).inertia),
                    float(_section(_GIRDER).section_function),
                    by_quadrature(_GIRDER)["section_function"],
                ),
            )
        ],
    ),
    Check(
        id="knee.curved_bar_z_approximation",
        kind="approximate",
        title="Short formula for the section function Z",
        source=f"{_SOURCE}, eq. (23')",
        functions=[knees.short_section_function],
        sort="quadrature",
        formula=_short_z,
        twin=_exact_z,
        twin_text="The defining integral of Z over an I-section of unit depth.",
        ranges={"radius": LogUniform(1, 10)} | _SHAPES,
        band=(-0.405, 0.105),
        unsafe="high",
        edges=[
            {"radius": 1.0, "outer": outer, "inner": 1.2 - outer, "web": 0.01, "flange": 0.03} for outer in (0.2, 1)
        ],
        reason="Each half of the section is lumped at its own centroid.",
    ),
    Check(
        id="knee.curved_bar_z_approximation/limit",
        title="The short formula for Z is exact for two thin flanges",
        source=f"{_SOURCE}, eq. (23')",
        functions=[knees.short_section_function],
        sort="quadrature",
        formula=_two_flanges,
        twin=_two_flanges_twin,
        twin_text="The defining integral of Z, as a sum over two flanges.",
        ranges={"radius": LogUniform(1.01, 10), "share": (0.1, 0.9)},
    ),
    Check(
        id="knee.example_z_plate_girder",
        kind="example",
        title="Z of a riveted plate girder",
        source=f"{_SOURCE}, example 1",
        functions=[knees.curved_section],
        sort="quadrature",
        formula=lambda: _girders(lambda rectangles: asdict(_section(rectangles))),
        twin=lambda: _girders(by_quadrature),
        twin_text="The defining integrals, for the plain girder, with an extra plate and with rivet holes.",
        printed={
            "area plain": "196",
            "area plated": "226",
            "area holed": "182.2",
            "radius plain": "100",
            "radius holed": "101.6",
        }
        | rounded(0.01, "The book subtracts the shift from a radius of 100 for 100.01.", {"radius plated": "96.95"})
        | rounded(
            500,
            "The book's rounded radius and logarithms enter a difference that cancels 95 %.",
            {
                "section_function plain": "106680",
                "section_function plated": "114080",
                "section_function holed": "103480",
            },
        ),
        errata=[
            Erratum(
                place=f"{_SOURCE}, example 1",
                reads="J = 94800 cm4",
                right="J = 114694 cm4, which exceeds Z",
                unsafe=False,
                nature="minor",
                remark="J is quoted only to be compared with Z, from which the stresses follow.",
                evidence=lambda: Evidence(
                    "J, cm4", 94800, float(_section(_GIRDER).inertia), by_quadrature(_GIRDER)["inertia"]
                ),
            )
        ],
    ),
    Check(
        id="knee.example_curved_ip40",
        kind="example",
        title="A curved I P 40 at two radii",
        source=f"{_SOURCE}, examples 2 and 3",
        functions=[knees.curved_section, knees.curved_bar_stress],
        formula=_curved_ip40,
        twin_text=_FIBRES,
        twin=lambda: {f"stresses, r = {r}": sector_stresses(_ip40(r), 0, -3030, 20) for r in (50, 25)},
        printed={
            "Z, r = 50": "6.893e4",
            "Z, r = 25": "1.3382e5",
            "constant, r = 50": "0.290",
            "factor, r = 50": "2.198",
            "constant, r = 25": "0.580",
            "factor, r = 25": "0.566",
        },
    ),
    Check(
        id="knee.example_sharp_knees",
        kind="example",
        title="Edge stresses in three sharply curved knee sections",
        source="Bleich 1933, Abs. 74a, examples 3 and 4",
        functions=[knees.curved_bar_stress, knees.offset_section],
        formula=_sharp_knees,
        sort="printed numbers",
        twin_text="None: the text gives only the sections' constants.",
        printed={
            "outer a-b": "0.99",
            "inner a-b": "-1.40",
            "outer c-d": "0.97",
            "inner c-d": "-0.99",
            "outer kink": "0.85",
            "inner kink": "-1.51",
            "outer, as straight": "1.11",
            "inner, as straight": "-0.98",
        },
    ),
]
