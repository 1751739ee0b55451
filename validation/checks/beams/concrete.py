"""Reinforced-concrete sections against the equilibrium of a plane strain state, and against the solver."""

import math
from typing import Any

import numpy as np
from scipy.optimize import brentq

from classical import concrete
from validation import Check, Erratum, Evidence, LogUniform, Printed
from validation.checks.twins import building as twins
from validation.engine.check import Range

_N, _STEEL = 15.0, 1000.0
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(2)
_TABLE = {
    50: ("55.1", "2.79e3", "0.0107", "0.53"),
    40: ("39.4", "2.10e3", "0.0075", "0.40"),
    100 / 3: ("29.6", "1.64e3", "0.0056", "0.31"),
    200 / 7: ("23.1", "1.31e3", "0.0043", "0.25"),
    25: ("18.6", "1.07e3", "0.0034", "0.20"),
}
_DESIGNS: dict[str, Range] = {"stress": (25, 50), "cover": (0.05, 0.2), "overload": (1.1, 3)}
_BEAM: dict[str, Any] = {"width": 30, "depth": 64, "compression_depth": 6}
_MOMENT = 27454 * 670 / 8
_BARS: dict[str, Any] = {"tension_area": 40.4, "compression_area": 57.73}
_EXAMPLE = "Esselborn 1908, example to Abb. 27-29"


def _resultants(x: float, width: float, depths: Any, areas: Any, modular_ratio: float) -> tuple[float, float]:
    """Compression and moment of the section, for a concrete stress that grows by 1 a unit above the depth x."""
    levels = np.concatenate([x * (1 + _POINTS) / 2, depths])
    forces = np.concatenate([width * x * _WEIGHTS / 2, modular_ratio * np.asarray(areas)]) * (x - levels)
    return forces.sum(), forces @ (x - levels)


def _stresses_by_equilibrium(
    moment: float,
    width: float,
    depth: float,
    compression_depth: float,
    tension_area: float,
    compression_area: float,
    modular_ratio: float = _N,
) -> dict[str, float]:
    section = width, (depth, compression_depth), (tension_area, compression_area), modular_ratio
    x = brentq(lambda x: _resultants(x, *section)[0], 0, depth, xtol=1e-13)
    gradient = moment / _resultants(x, *section)[1]
    return {
        "neutral_axis": x,
        "concrete": gradient * x,
        "tension_steel": modular_ratio * gradient * (depth - x),
        "compression_steel": modular_ratio * gradient * (x - compression_depth),
    }


def _areas_by_equilibrium(
    moment: float,
    width: float,
    depth: float,
    compression_depth: float,
    concrete_stress: float,
    steel_stress: float = _STEEL,
    modular_ratio: float = _N,
) -> dict[str, float]:
    """The two allowable stresses fix the strains; force and moment are then linear in the two areas."""
    gradient = (concrete_stress + steel_stress / modular_ratio) / depth
    x, depths = concrete_stress / gradient, (depth, compression_depth)
    plain = np.array(_resultants(x, width, depths, (0, 0), modular_ratio))
    per_area = np.transpose([_resultants(x, 0, depths, unit, modular_ratio) for unit in np.eye(2)])
    tension, compression = np.linalg.solve(per_area, (0, moment / gradient) - plain)
    return {"tension_area": tension, "compression_area": compression}


def _design(stress: float, cover: float, overload: float, width: float = 30, **steel: float) -> dict[str, Any]:
    """A section 60 cm deep, whose moment is `overload` times about what it carries without compression steel."""
    moment = overload * (1.5 * stress - 18) * width * 60**2 / 6
    return {
        "moment": moment,
        "width": width,
        "depth": 60,
        "compression_depth": 60 * cover,
        "concrete_stress": stress,
    } | steel


def _areas_by_hand(**design: Any) -> dict[str, Any]:
    return vars(concrete.doubly_reinforced_design(**{"steel_stress": _STEEL} | design))


def _table() -> dict[str, float]:
    rows = {
        kb: concrete.design_coefficients(concrete_stress=kb, steel_stress=_STEEL, cover_ratio=1 / 8) for kb in _TABLE
    }
    return {f"{name} at {kb:.3g}": value for kb, row in rows.items() for name, value in vars(row).items()}


def _example_by_hand() -> dict[str, Any]:
    areas = _areas_by_hand(moment=_MOMENT, **_BEAM | {"compression_depth": 8}, concrete_stress=40)
    stresses = concrete.doubly_reinforced_stresses(moment=_MOMENT, **_BEAM, **_BARS)
    return vars(stresses) | {"moment": _MOMENT, "mu1": areas["compression_area"] / (30 * 64)}


def _example_by_solver() -> dict[str, float]:
    result = twins.solve(twins.beam([670, 670]), twins.distributed(["s0", "s1"], qy=-27454 / 670))
    moment = -result.member("s1").M(0.0)
    return {"moment": moment} | _stresses_by_equilibrium(moment, **_BEAM, **_BARS)


def _area_evidence(name: str, text: float) -> Evidence:
    design = _BEAM | {"moment": _MOMENT, "compression_depth": 8, "concrete_stress": 40}
    quantity = f"{name.replace('_', ' ')} by the table, cm2"
    return Evidence(quantity, text, _areas_by_hand(**design)[name], _areas_by_equilibrium(**design)[name])


def _popper() -> dict[str, Any]:
    sides = {f"side for {force} t": concrete.popper_column_side(force=force) for force in (25, 50, 100, 150, 200)}
    exact = {stress: concrete.column_side(force=1e5, concrete_stress=stress) for stress in (35, 30, 25)}
    factors = {f"factor for {stress}": exact[stress] / exact[35] for stress in (30, 25)}
    sides |= {f"side at {stress}": exact[stress] for stress in exact}
    rounded = {f"c for {stress}": concrete.popper_column_side(force=1, concrete_stress=stress) for stress in (30, 25)}
    return sides | factors | rounded


def _column_by_solver(force: float, concrete_stress: float, steel_ratio: float, modular_ratio: float = _N) -> float:
    bars = {"concrete": twins.bar("A", "B", 1.0), "steel": twins.bar("A", "B", modular_ratio * steel_ratio)}
    model = twins.frame({"A": (0, 0), "B": (300, 0)}, bars, {"A": "pinned", "B": "roller"})
    return math.sqrt(-twins.solve(model, twins.nodal("B", fx=-force)).member("concrete").N(0.0) / concrete_stress)


_OWN_EXPRESSION = "the text's own expression gives 39.75"

CHECKS = [
    Check(
        id="concrete.doubly_reinforced_stresses",
        title="Cracked elastic stresses in a doubly reinforced rectangle",
        source="Esselborn 1908, eq. (20)-(27)",
        functions=[concrete.doubly_reinforced_stresses],
        formula=lambda **section: vars(concrete.doubly_reinforced_stresses(**section)),
        twin=_stresses_by_equilibrium,
        sort="equilibrium",
        twin_text="The stresses of a plane strain state are integrated, and its neutral axis moved until they balance.",
        ranges={
            "moment": LogUniform(1e5, 1e7),
            "width": (20, 100),
            "depth": (30, 120),
            "compression_depth": (0, 10),
            "tension_area": (5, 80),
            "compression_area": (0, 80),
            "modular_ratio": (6, 18),
        },
    ),
    Check(
        id="concrete.doubly_reinforced_design_table",
        kind="approximate",
        title="The design table for compression steel, used at any cover",
        source="Esselborn 1908, table III",
        functions=[concrete.design_coefficients, concrete.doubly_reinforced_design],
        formula=lambda **point: _areas_by_hand(**_design(**point | {"cover": 1 / 8})),
        twin=lambda **point: _areas_by_equilibrium(**_design(**point)),
        sort="equilibrium",
        twin_text="The two areas that balance force and moment at the allowable stresses, with the true cover.",
        ranges=_DESIGNS,
        edges=[{"stress": 25, "cover": cover, "overload": 3} for cover in (0.05, 0.2)],
        band={"tension_area": (-0.063, 0.06), "compression_area": (-0.555, 0.64)},
        unsafe="low",
        reason="the table puts the compression steel at an eighth of the depth, wherever it really is",
    ),
    Check(
        id="concrete.doubly_reinforced_design_table/limit",
        title="The design method for compression steel, at the true cover",
        source="Esselborn 1908, table III",
        functions=[concrete.design_coefficients, concrete.doubly_reinforced_design],
        formula=lambda **point: _areas_by_hand(**_design(**point)),
        twin=lambda **point: _areas_by_equilibrium(**_design(**point)),
        sort="equilibrium",
        twin_text="The two areas that balance force and moment at the allowable stresses.",
        ranges=_DESIGNS | {"width": (20, 80), "steel_stress": (1000, 1100), "modular_ratio": (13, 15)},
    ),
    Check(
        id="concrete.doubly_reinforced_design_table/printed",
        kind="example",
        title="The twenty figures of the design table, from one fitted cover ratio of 1/8",
        source="Esselborn 1908, table III",
        functions=[concrete.design_coefficients],
        formula=_table,
        sort="printed numbers",
        printed={
            f"{name} at {kb:.3g}": text
            for kb, row in _TABLE.items()
            for name, text in zip(("k0", "c1", "mu0", "c2"), row, strict=True)
        },
    ),
    Check(
        id="concrete.example_two_span_support",
        kind="example",
        title="Support section of a two-span T-beam with compression steel",
        source=_EXAMPLE,
        functions=[concrete.doubly_reinforced_design, concrete.doubly_reinforced_stresses],
        formula=_example_by_hand,
        twin=_example_by_solver,
        twin_text="Two equal spans for the moment, and the equilibrium of the section for the stresses; kg and cm.",
        printed={
            "moment": "2299272",
            "mu1": "0.035",
            "neutral_axis": "24.01",
            "concrete": Printed("39.77", 0.02, _OWN_EXPRESSION),
            "tension_steel": "993",
            "compression_steel": "447",
        },
        errata=[
            Erratum(
                place=f"{_EXAMPLE}, compression steel",
                reads="0.035 * 30 * 64 = 58.2 cm2, and the bars are chosen for that.",
                right="The table asks for 66.6 cm2.",
                unsafe=True,
                nature="minor",
                remark="The section holds, but only because its cover is less than the table's.",
                evidence=lambda: _area_evidence("compression_area", 58.2),
            ),
            Erratum(
                place=f"{_EXAMPLE}, tension steel",
                reads="0.0075 + 0.40 * 0.035 = 0.0217, and so 41.66 cm2.",
                right="The sum is 0.0215; unrounded, the table asks for 41.05 cm2.",
                unsafe=False,
                nature="minor",
                evidence=lambda: _area_evidence("tension_area", 41.66),
            ),
        ],
    ),
    Check(
        id="concrete.column_sizing_rule",
        kind="rule",
        title="Popper's rule for the side of a short square column",
        source="Popper, Deutsche Bauzeitung 1921, no. 18",
        functions=[concrete.popper_column_side, concrete.column_side],
        formula=_popper,
        sort="printed numbers",
        printed={
            "side for 25 t": "25",
            "side for 50 t": Printed("36", 0.7, "35.4 is rounded up"),
            "side for 100 t": "50",
            "side for 150 t": "61",
            "side for 200 t": "71",
            "side at 35": "50",
            "side at 30": "54",
            "side at 25": "59",
            "factor for 30": "1.08",
            "factor for 25": "1.18",
            "c for 30": "5.5",
            "c for 25": "6.0",
        },
    ),
    Check(
        id="concrete.column_sizing_rule/unrounded",
        title="Side of a short square column for a given concrete stress",
        source="Popper, Deutsche Bauzeitung 1921, no. 18",
        functions=[concrete.column_side],
        formula=concrete.column_side,
        twin=_column_by_solver,
        twin_text="Two bars side by side, concrete and steel, share the force; the concrete's share sets its area.",
        ranges={
            "force": LogUniform(1e4, 1e6),
            "concrete_stress": (25, 100),
            "steel_ratio": (0.008, 0.03),
            "modular_ratio": (6, 18),
        },
    ),
]
