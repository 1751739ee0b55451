"""Bleich's lateral-buckling formulas against the solver's eigenvalue out of the plane. Forces in t, lengths in cm."""

from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import brentq

import femcore
from classical import lateral_buckling as lateral
from validation import Check
from validation.engine.check import Range

_E, _G, _DEPTH = 2100.0, 810.0, 60.0
_WEB_SHARE = 0.2  # of the flanges' thickness
_APPENDIX = "Bleich 1933, Appendix"
_TWIN = "`buckle_out_of_plane` on a beam between forks, with N and M applied at its ends."
# The top flange is `width` depths wide and the bottom one `narrowing` times that. N gives `axial_share` of 1 t/cm².
_SHAPES: dict[str, Range] = {
    "width": (0.3, 0.6),
    "narrowing": (0.6, 1.5),
    "thickness": (1, 3),
    "axial_share": (0, 1),
}
_BARS = _SHAPES | {"length": (300, 1200)}
_MOST_WEB = {"width": 0.3, "narrowing": 0.6, "thickness": 3, "axial_share": 1}
_WEB = "The formula counts only the flanges' lateral stiffness. The solver adds that of the web."


def _arguments(width: float, narrowing: float, thickness: float, axial_share: float) -> dict[str, Any]:
    widths = np.array([_DEPTH * width, _DEPTH * width * narrowing, _WEB_SHARE * thickness])
    tops, bottoms = np.array([_DEPTH, thickness, _DEPTH - thickness]), np.array([_DEPTH - thickness, 0, thickness])
    depths, middles = tops - bottoms, (tops + bottoms) / 2
    areas = widths * depths
    distances = middles - areas @ middles / areas.sum()
    modulus = areas @ (distances**2 + depths**2 / 12) / distances[0]
    stiffness = _E * depths * widths**3 / 12
    return asdict(lateral.twist_terms(areas=areas, tops=tops, bottoms=bottoms, widths=widths)) | {
        "compression": axial_share * areas.sum(),
        "moment": (1 - axial_share) * modulus,
        "EI_1": stiffness[0],
        "EI_2": stiffness[1],
        "distance_1": distances[0],
        "distance_2": -distances[1],
        "GJ": _G * areas @ np.minimum(widths, depths) ** 2 / 3,
    }


def _by_solver(
    length: float, width: float, narrowing: float, thickness: float, axial_share: float, held: bool = False
) -> float:
    model = femcore.Model(units={"force": "t", "length": "cm"}).add_material("steel", E=_E, G=_G)
    sizes: dict[str, Any] = {
        "b": _DEPTH * width,
        "b_bottom": _DEPTH * width * narrowing,
        "tf": thickness,
        "tw": _WEB_SHARE * thickness,
    }
    section = model.add_section("bar", material="steel", shape="i", h=_DEPTH, **sizes).section_properties("bar")
    assert section.I and section.W_top and section.W_bottom
    moment = (1 - axial_share) * section.I / (section.I / section.W_top - thickness / 2)
    model.add_node("A", 0, 0).add_node("B", length, 0).add_member("AB", ["A", "B"], "bar")
    model.add_support("A", "pinned").add_support("B", "roller").add_case("q").add_load(
        "q", "nodal", node="A", mz=-moment
    )
    model.add_load("q", "nodal", node="B", mz=moment, fx=-axial_share * section.A)
    if held:
        model.add_restraint("purlins", member="AB", level=thickness / 2 - section.I / section.W_bottom)
    return femcore.buckle_out_of_plane(model, "q", count=1).factors[0]


def _held_flange(length: float, **shape: float) -> Any:
    arguments = _arguments(**shape)
    del arguments["EI_2"]
    return lateral.held_flange_factor(length=length, **arguments)


def _length_by_solver(**shape: Any) -> float:
    return float(np.exp(brentq(lambda x: np.log(_by_solver(np.exp(x), **shape)), 4.0, 9.5, xtol=1e-6)))


CHECKS = [
    Check(
        id="stability.lateral_torsional_full/solver",
        kind="approximate",
        title="Lateral-torsional buckling with unequal flanges, against the solver",
        source=f"{_APPENDIX}, eq. (5)",
        functions=[lateral.lateral_torsional_factor, lateral.twist_terms],
        formula=lambda length, **shape: lateral.lateral_torsional_factor(length=length, **_arguments(**shape)),
        twin=_by_solver,
        twin_text=_TWIN,
        ranges=_BARS,
        samples=12,
        edges=[_MOST_WEB | {"length": 1200}],
        band=(-0.00057, 1e-5),
        unsafe="high",
        reason=_WEB,
    ),
    Check(
        id="stability.one_flange_held/solver",
        kind="approximate",
        title="One flange held all along, against the solver",
        source=f"{_APPENDIX}, eq. (8)",
        functions=[lateral.held_flange_factor, lateral.twist_terms],
        formula=_held_flange,
        twin=partial(_by_solver, held=True),
        twin_text=f"{_TWIN} A restraint holds the middle of the bottom flange.",
        ranges=_BARS,
        samples=12,
        edges=[_MOST_WEB | {"length": 300}],
        band=(-0.00049, 1e-5),
        unsafe="high",
        reason=_WEB,
    ),
    Check(
        id="stability.lateral_torsional_length/solver",
        kind="approximate",
        title="The critical unbraced length, against the solver",
        source=f"{_APPENDIX}, eq. (5)",
        functions=[lateral.critical_length, lateral.twist_terms],
        formula=lambda **shape: lateral.critical_length(**_arguments(**shape)),
        twin=_length_by_solver,
        twin_text=f"The length at which the factor is 1, by {_TWIN}",
        ranges=_SHAPES,
        samples=2,
        edges=[_MOST_WEB],
        band=(-0.0003, 1e-5),
        unsafe="high",
        reason=_WEB,
    ),
]
