"""Checks of `classical.lateral_buckling`."""

from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

import femcore
from classical import lateral_buckling as lateral
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.rounded import rounded
from validation.checks.twins.thin_walled import Bar, E, buckling_length, load_factor
from validation.engine.check import Range

_APPENDIX = "Bleich 1933, Appendix"
_SOURCE = "Bleich 1933, Abs. 73c"
_TWIN = (
    "Thin-walled beam theory about the shear centre, with polynomial shapes and stresses integrated over the plates."
)
_TERMS = ("terms", (1, 3, 9))
_WIDTH = "D1 and D2 leave out the width of the flanges."
# Flange 1 is `width` depths wide and flange 2 `narrowing` times that; `axial_share` is N's part of flange 1's stress.
_BARS: dict[str, Range] = {"width": (0.25, 0.6), "narrowing": (0.6, 1), "thickness": (1, 3), "axial_share": (0, 1)}
_SPANS = _BARS | {"length": (300, 1200)}
_WIDE = {"width": 0.6, "narrowing": 0.6, "thickness": 1.0}
_SIMPLIFIED = {"gyration_squared": 0.0, "asymmetry": 0.0}
# Three plates that stand in for the I P 60: its h, F and J1, with the flanges' catalogue thickness.
_IP60 = Bar(56.8, (30, 30), (3.2, 3.2), 97 / 56.8)


def _loaded(
    width: float, narrowing: float, thickness: float, axial_share: float, stress: float = 1.5, tau: float = 1.0
) -> tuple[Bar, float, float]:
    """A bar 60 cm deep, with the N and M that give flange 1 the stress."""
    bar = Bar(60.0, (60 * width, 60 * width * narrowing), (thickness, thickness), 0.6 * thickness, tau)
    x, _, areas = bar.fibres()
    return bar, stress * axial_share * areas.sum(), stress * (1 - axial_share) * (areas @ x**2) / bar.distances[0]


def _flanges(bar: Bar, compression: float, moment: float) -> dict[str, Any]:
    names = ("compression", "moment", "EI_1", "EI_2", "distance_1", "distance_2")
    return dict(zip(names, (compression, moment, *bar.stiffnesses, *bar.distances), strict=True))


def _arguments(bar: Bar, compression: float, moment: float, wide: bool) -> dict[str, Any]:
    terms = lateral.twist_terms(
        areas=bar.areas,
        tops=[bar.depth, 0, bar.depth],
        bottoms=[bar.depth, 0, 0],
        widths=[*bar.widths, 0] if wide else 0,
    )
    return _flanges(bar, compression, moment) | asdict(terms) | {"GJ": bar.torsion}


def _factor(length: float, wide: bool = False, held: bool = False, **shape: float) -> Any:
    arguments = _arguments(*_loaded(**shape), wide)
    if held:
        del arguments["EI_2"]
        return lateral.held_flange_factor(length=length, **arguments)
    return lateral.lateral_torsional_factor(length=length, **arguments)


def _factor_twin(length: float, held: bool = False, terms: int = 9, **shape: float) -> float:
    bar, compression, moment = _loaded(**shape)
    return load_factor(bar, length, compression, moment, held=held, terms=terms)


def _strut_twin(length: float, **shape: float) -> float:
    """The two flanges as pin-ended columns that share N and M by the lever rule of a rigid cross-beam."""
    bar, compression, moment = _loaded(**shape)
    beam = twins.beam([bar.depth])
    shared = twins.solve(beam, twins.point("s0", bar.distances[0], fy=-compression, mz=moment))
    points = {f"{end}{i}": (i, y) for i in (0, 1) for end, y in (("foot", 0), ("head", length))}
    columns = {f"flange{i}": twins.member(f"foot{i}", f"head{i}", bar.stiffnesses[i], 1e4) for i in (0, 1)}
    supports = {name: "pinned" if name.startswith("foot") else {"ux": "fixed"} for name in points}
    loads = [twins.nodal(f"head{i}", fy=-shared.reaction(f"n{i}").fy) for i in (0, 1)]
    return float(femcore.buckle(twins.build(twins.frame(points, columns, supports), q=loads), "q", count=1).factors[0])


def _example(
    compression: float,
    moment: float,
    inertias: tuple[float, float],
    distances: tuple[float, float],
    torsion: float,
    tau: float,
    area: float,
    moduli: tuple[float, float],
) -> dict[str, Any]:
    length = lateral.critical_length(
        compression=compression,
        moment=moment,
        EI_1=tau * E * inertias[0],
        EI_2=E * inertias[1],
        distance_1=distances[0],
        distance_2=distances[1],
        GJ=torsion,
        gyration_squared=0,
        asymmetry=0,
    )
    return {
        "critical length": length,
        "n^2": length**2 / (np.pi**2 * E * inertias[0]),
        "stress 1": -compression / area - moment / moduli[0],
        "stress 2": -compression / area + moment / moduli[1],
    }


def _not_rigorous() -> Evidence:
    full = _arguments(_IP60, 75, 12500, wide=True)
    return Evidence(
        "elastic critical length of an I P 60 as three plates, cm",
        float(lateral.critical_length(**full | _SIMPLIFIED)),
        float(lateral.critical_length(**full)),
        buckling_length(_IP60, 75, 12500),
    )


def _strut_example() -> dict[str, Any]:
    strut = lateral.flange_strut(
        length=400, edge_stress=1.25, edge_distance=14.4, flange_distance=12.8, flange_area=98, I_flange=7680
    )
    return {"stress": strut.stress, "slenderness": strut.slenderness, "i": strut.bracing_interval / 40}


_LENGTHS = _BARS | {"stress": (1.0, 2.4), "tau": (0.5, 1)}
_COEFFICIENTS = "The book rounds the coefficients of its quadratic."


def _slenderness_twin(
    length: float, edge_stress: float, edge_distance: float, share: float, flange_area: float, I_flange: float
) -> dict[str, float]:
    """The slenderness is that whose Euler stress the flange has as a pinned strut."""
    strut = twins.beam([length], I_flange, EA=flange_area)
    load = float(femcore.buckle(twins.build(strut, q=twins.nodal("n1", fx=-1)), "q", count=1).factors[0])
    slenderness = np.pi * np.sqrt(flange_area / load)
    stress = np.interp(share * edge_distance, [0, edge_distance], [0, edge_stress])
    return {"stress": float(stress), "slenderness": slenderness, "bracing_interval": 40 * length / slenderness}


CHECKS = [
    Check(
        id="stability.lateral_torsional_full",
        kind="approximate",
        sort="eigenvalue problem",
        title="Lateral-torsional buckling under axial force and uniform moment",
        source=f"{_APPENDIX}, eq. (1)-(5)",
        functions=[lateral.lateral_torsional_factor, lateral.twist_terms],
        formula=_factor,
        twin=_factor_twin,
        twin_text=_TWIN,
        ranges=_SPANS,
        band=(-1e-9, 0.05),
        unsafe="high",
        reason=_WIDTH,
        edges=[_WIDE | {"axial_share": 0.76, "length": 300}],
    ),
    Check(
        id="stability.lateral_torsional_full/limit",
        sort="eigenvalue problem",
        title="With the flanges' width in D1 and D2 the condition is exact",
        source=f"{_APPENDIX}, eq. (5)",
        functions=[lateral.lateral_torsional_factor, lateral.twist_terms],
        formula=partial(_factor, wide=True),
        twin=_factor_twin,
        twin_text=_TWIN,
        refine=_TERMS,
        ranges=_SPANS | {"narrowing": (0.4, 2), "axial_share": (-0.1, 2), "tau": (0.5, 1)},
    ),
    Check(
        id="stability.lateral_torsional_length",
        kind="approximate",
        sort="eigenvalue problem",
        title="Critical unbraced length by the simplified condition",
        source=f"{_SOURCE}, eq. (37)-(39)",
        functions=[lateral.critical_length],
        formula=lambda **shape: lateral.critical_length(**_arguments(*_loaded(**shape), False) | _SIMPLIFIED),
        twin=lambda **shape: buckling_length(*_loaded(**shape)),
        twin_text=_TWIN,
        ranges=_LENGTHS,
        edges=[_WIDE | {"axial_share": share, "stress": 2.4, "tau": 1} for share in (0, 1)],
        band=(-0.055, 0.21),
        unsafe="high",
        reason="D1 and D2 are dropped, so N and M do not lower the torsional stiffness.",
        errata=[
            Erratum(
                place=f"{_SOURCE}, after eq. (37)",
                reads="eq. (37) is a rigorous solution in the elastic range",
                right="it drops D1 and D2 from eq. (5) of the appendix, and overstates the critical length",
                unsafe=True,
                nature="limit",
                evidence=_not_rigorous,
            )
        ],
    ),
    Check(
        id="stability.lateral_torsional_length/limit",
        sort="eigenvalue problem",
        title="Critical unbraced length with D1 and D2 kept",
        source=f"{_APPENDIX}, eq. (5)",
        functions=[lateral.critical_length, lateral.twist_terms],
        formula=lambda **shape: lateral.critical_length(**_arguments(*_loaded(**shape), True)),
        twin=lambda terms, **shape: buckling_length(*_loaded(**shape), terms),
        twin_text=_TWIN,
        refine=_TERMS,
        ranges=_LENGTHS,
    ),
    Check(
        id="stability.example_ip60",
        kind="example",
        title="Lateral-torsional check of an I P 60, 7.80 m long",
        source=f"{_SOURCE}, example 1",
        functions=[lateral.critical_length],
        sort="printed numbers",
        formula=lambda: _example(75, 12500, (7200, 7200), (28.4, 28.4), 602000, 0.512, 289, (6030, 6030)),
        twin_text="None: the example follows the simplified condition, whose error is measured on its own.",
        printed={"critical length": "798"}
        | rounded(0.015e-4, _COEFFICIENTS, {"n^2": "42.68e-4"})
        | rounded(
            0.02, "The book rounds the stresses before multiplying by 2.5.", {"stress 1": "-2.32", "stress 2": "1.83"}
        ),
    ),
    Check(
        id="stability.example_frame_leg",
        kind="example",
        title="Lateral-torsional check of a leg with unequal flanges",
        source=f"{_SOURCE}, example 2",
        functions=[lateral.critical_length],
        sort="printed numbers",
        formula=lambda: _example(163.8, 9400, (4550, 1270), (40, 59.5), 199300, 0.831, 194.8, (7820, 5370)),
        twin_text="None: the example follows the simplified condition, whose error is measured on its own.",
        printed={
            "critical length": "689",
            "n^2": Printed("50.41e-4", 0.015e-4, _COEFFICIENTS),
            "stress 1": "-2.04",
            "stress 2": "0.91",
        },
    ),
    Check(
        id="stability.one_flange_held",
        kind="approximate",
        sort="eigenvalue problem",
        title="Buckling of the free flange when the other is held sideways",
        source=f"{_APPENDIX}, eq. (6)-(8)",
        functions=[lateral.held_flange_factor, lateral.twist_terms],
        formula=partial(_factor, held=True),
        twin=partial(_factor_twin, held=True),
        twin_text=f"{_TWIN} Flange 2 is tied.",
        ranges=_SPANS,
        band=(-1e-9, 0.046),
        unsafe="high",
        reason=_WIDTH,
        edges=[
            {"width": 0.6, "narrowing": 1, "axial_share": 1},
            {"width": 0.599, "narrowing": 1, "thickness": 3, "axial_share": 0, "length": 300},
        ],
    ),
    Check(
        id="stability.one_flange_held/limit",
        sort="eigenvalue problem",
        title="One flange held, with the flanges' width in D1 and D2",
        source=f"{_APPENDIX}, eq. (8)",
        functions=[lateral.held_flange_factor, lateral.twist_terms],
        formula=partial(_factor, wide=True, held=True),
        twin=partial(_factor_twin, held=True),
        twin_text=f"{_TWIN} Flange 2 is tied.",
        refine=_TERMS,
        ranges=_SPANS | {"narrowing": (0.4, 2)},
    ),
    Check(
        id="stability.flange_as_strut",
        kind="approximate",
        sort="eigenvalue problem",
        title="The compression flange as a lone strut",
        source=_SOURCE,
        functions=[lateral.flange_strut_factor],
        formula=lambda length, **shape: lateral.flange_strut_factor(length=length, **_flanges(*_loaded(**shape))),
        twin=_factor_twin,
        twin_text=_TWIN,
        ranges=_SPANS,
        band=(-0.75, 0.043),
        unsafe="high",
        edges=[
            _WIDE | {"axial_share": 0, "length": 300},
            {"width": 0.25, "narrowing": 1, "thickness": 3, "axial_share": 0, "length": 1200},
        ],
        reason="The torsional stiffness and the support from the other flange are neglected.",
    ),
    Check(
        id="stability.flange_as_strut/limit",
        title="Two flanges that do not support each other",
        source=_SOURCE,
        functions=[lateral.flange_strut_factor],
        formula=lambda length, **shape: lateral.flange_strut_factor(length=length, **_flanges(*_loaded(**shape))),
        twin=_strut_twin,
        twin_text="Linear buckling of two pin-ended columns, each with a flange's lateral EI.",
        ranges=_SPANS,
    ),
    Check(
        id="stability.flange_as_strut/example",
        kind="example",
        title="The flange of the 13 m wall column as a strut",
        source="Bleich 1933, Abs. 75a",
        functions=[lateral.flange_strut],
        formula=_strut_example,
        sort="printed numbers",
        twin_text="The printed numbers.",
        printed={"stress": "1.11", "slenderness": "45", "i": "8.85"},
    ),
    Check(
        id="stability.flange_as_strut/slenderness",
        title="Stress and slenderness of a compression flange taken as a strut",
        source="Bleich 1933, Abs. 73c",
        functions=[lateral.flange_strut],
        formula=lambda share, **flange: vars(
            lateral.flange_strut(flange_distance=share * flange["edge_distance"], **flange)
        ),
        twin=_slenderness_twin,
        twin_text="The buckling load of the flange as a pinned bar, and the linear stress at its centroid.",
        ranges={
            "length": (200, 800),
            "edge_stress": (0.5, 2),
            "edge_distance": (10, 50),
            "share": (0.7, 1),
            "flange_area": (30, 150),
            "I_flange": (1000, 10000),
        },
    ),
]
