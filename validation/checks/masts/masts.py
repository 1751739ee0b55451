"""Masts on several levels of guys, in t and m."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from classical import guys, masts
from validation import Check, Erratum, Evidence, Integers, LogUniform
from validation.checks.twins.building import Table, beam, distributed, solve
from validation.checks.twins.cables import Strung, guyed_mast
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 107b"
_E, _EI = 1.8e7, 6.3e5
_STRESS = 1e4  # t/m2 in one t/cm2, the unit of the printed stresses
_GRAPH = "read off a graph"
# The 200 m four-sided mast.
_HEIGHTS, _RUNS = np.array([60.0, 120.0, 180.0]), np.array([60.0, 100.0, 100.0])
_AREAS = np.array([11.8e-4, 11.8e-4, 12.9e-4])
_TRIPLE: Table = {"run": _RUNS, "E": _E, "unit_weight": 0.0262 / _AREAS}
_FROST = -35 / 80000
# The 130 m three-sided mast.
_BEAM: Table = {"wind": 0.4, "span": 55.0, "overhang": 20.0, "EI": _EI}
_ROPE: Table = {"run": 70.0, "area": 10.7e-4, "E": _E, "unit_weight": 0.0305 / 10.7e-4, "prestress": 15 / 10.7e-4}
_CASES = {"1": "two_windward", "2": "one_windward"}
_PRINTED_SPRINGS = {"1": (56, 19), "2": (100, 34), "1_second": (56.9, 18.3), "2_second": (100.7, 33.0)}


def _spans(levels: int, span: float, growth: float) -> Any:
    return span * growth ** np.arange(levels)


def _rigid_twin(wind: float, spans: Any, overhang: float) -> list[float]:
    model = beam([*spans, overhang], supports={-1: None})
    result = solve(model, distributed(list(model["members"]), qy=-wind))
    return [result.reaction(node).fy for node in model["supports"]]


def _designed(
    wind: float, top_prestress: float, layout: str = "four", overhang: float = 20, E: float = _E, **_: float
) -> guys.GuyLevel:
    mast: Table = {"wind": wind, "heights": _HEIGHTS, "overhang": overhang, "layout": layout, "area": _AREAS}
    mast |= _TRIPLE | {"E": E}
    return masts.straight_mast_guys(top_prestress=top_prestress * _STRESS, **mast)


def _design(**mast: Any) -> Table:
    level = _designed(**mast)
    stresses = {name: getattr(level, name) / _STRESS for name in ("prestress", "windward", "leeward")}
    return stresses | {"sway": level.sway, "reactions": level.stiffness * level.sway}


def _triple_guys(prestresses: Any, E: float = _E) -> list[Strung]:
    levels = zip(_RUNS, _HEIGHTS, _AREAS, prestresses, strict=True)
    return [Strung(run, z, E, 0.0262 / area, stress * _STRESS, area) for run, z, area, stress in levels]


def _design_twin(
    wind: float, top_prestress: float, EI: float = _EI, layout: str = "four", overhang: float = 20, E: float = _E
) -> Table:
    """Restring the two lower levels until the three guy points lie on a line through the foot."""
    from scipy.optimize import root

    def mast(lower: Any) -> Table:
        return guyed_mast(_triple_guys([*np.exp(lower), top_prestress], E), layout, wind=wind, overhang=overhang, EI=EI)

    def kinks(lower: Any) -> Any:
        lean = mast(lower)["sway"] / _HEIGHTS
        return np.log(lean[:2] / lean[2])

    lower = root(kinks, np.log([0.65 * top_prestress, top_prestress]), tol=1e-4).x
    found = mast(lower)
    stresses = {name: found[name] / _STRESS for name in ("windward", "leeward")}
    return stresses | {
        "prestress": [*np.exp(lower), top_prestress],
        "sway": found["sway"],
        "reactions": found["reactions"],
    }


def _by_level(**values: Any) -> Table:
    return {f"{name}_{level}": value for name, row in values.items() for level, value in zip("abc", row, strict=False)}


def _frost_rise(prestresses: Any) -> Any:
    stress = np.multiply(prestresses, _STRESS)
    return (
        guys.prestress_after_temperature(strain=_FROST, rise=_HEIGHTS, prestress=stress, **_TRIPLE) - stress
    ) / _STRESS


def _triple() -> Table:
    level = _design(wind=0.5, top_prestress=1.7)
    foot = masts.rigid_support_reactions(wind=0.5, heights=_HEIGHTS, overhang=20)[0]
    level["dw"], level["prestress"] = 100 * level.pop("sway") / 2**0.5, level["prestress"][:2]
    frost = _frost_rise([1.09, 1.62, 1.70])
    return _by_level(**level) | {"foot": foot, "frost_b": frost[1], "frost_c": frost[2]}


def _triple_twin() -> Table:
    found = guyed_mast(_triple_guys([1.09, 1.62, 1.70]), "four", wind=0.5, overhang=20, EI=_EI)
    stresses = {name: found[name] / _STRESS for name in ("windward", "leeward")}
    return _by_level(reactions=found["reactions"], dw=100 * found["sway"] / 2**0.5, **stresses)


def _frost_evidence() -> Evidence:
    prestresses = [1.09, 1.62, 1.70]
    cooled = guyed_mast(_triple_guys(prestresses), "four", EI=_EI, strain=_FROST)["windward"][0] / _STRESS
    return Evidence(
        "stress added by frost at the lowest level, t/cm2", 0.10, _frost_rise(prestresses)[0], cooled - 1.09
    )


def _springs_twin(wind: float, span: float, overhang: float, EI: float, lower: float, upper: float) -> Table:
    model = beam([span, span, overhang], EI, supports={1: {"uy": lower}, 2: {"uy": upper}, 3: None})
    result = solve(model, distributed(list(model["members"]), qy=-wind))
    return {
        "moments": [result.member(name).M(0.0) for name in ("s1", "s2")],
        "reactions": [result.reaction(node).fy for node in ("n1", "n2")],
        "sways": [-result.displacement(node).uy for node in ("n1", "n2")],
    }


def _springs(**mast: Any) -> Table:
    return vars(masts.two_level_mast_on_springs(**mast))


def _passes(way: Any) -> Table:
    found: Table = {}
    for case, (lower, upper) in _PRINTED_SPRINGS.items():
        mast = way(lower=lower, upper=upper, **_BEAM)
        found |= {f"Ma{case}": mast["moments"][0], f"Wa{case}": mast["reactions"][0], f"Wb{case}": mast["reactions"][1]}
    return found


def _three_sided() -> Table:
    found = _passes(_springs)
    for case, layout in _CASES.items():
        level = guys.level_response(force=[22, 20.4], layout=layout, rise=[55, 110], **_ROPE)
        found |= _by_level(**{f"u{case}": 100 * level.sway})
    return found


def _second_pass_evidence(name: str, quantity: str, text: float) -> Evidence:
    return Evidence(quantity, text, _passes(_springs)[name], _passes(_springs_twin)[name])


def _resized(size: float) -> tuple[Table, Table]:
    """A mast and its ropes that differ from the book's in every dimension, unless `size` is 1."""
    return {name: size * value for name, value in _BEAM.items()}, {name: size * value for name, value in _ROPE.items()}


def _on_guys(layout: str, wind: float, size: float = 1.0) -> Table:
    mast, rope = _resized(size)
    return vars(masts.two_level_mast_on_guys(layout=layout, **mast | {"wind": wind}, **rope))


def _on_guys_twin(layout: str, wind: float, size: float = 1.0, order: int = 1) -> Table:
    mast, rope = _resized(size)
    lower = Strung(rise=mast["span"], **rope)
    found = guyed_mast(
        [lower, replace(lower, rise=2 * lower.rise)],
        layout,
        wind=wind,
        overhang=mast["overhang"],
        EI=mast["EI"],
        order=order,
    )
    return {"moments": found["moments"], "reactions": found["reactions"], "sways": found["sway"]}


_NEGLECTED = (
    "The guys are taken as parabolas, and their slope as constant while the mast sways. "
    "Both sides leave out the second-order effect of the mast's compression, which adds to the sway."
)

CHECKS = [
    Check(
        id="mast.pretension_design",
        kind="approximate",
        title="Prestresses that keep a mast's guy points on a straight line",
        source=f"{_SOURCE}, preliminary design",
        functions=[masts.straight_mast_guys, guys.level_for_sway],
        formula=_design,
        twin=_design_twin,
        twin_text="The book's 200 m mast on three pairs of catenaries, restrung until its guy points are in line.",
        edges=[
            {"wind": wind, "top_prestress": stress, "EI": EI}
            for wind, stress, EI in ((0.5, 1.7, _EI), (0.3, 1.5, 2.1e6), (0.5, 2.1, 2.1e6))
        ]
        + [{"wind": 0.3, "top_prestress": 1.7, "layout": "one_windward", "overhang": 17, "E": 1.6e7}],
        band={
            "windward": (-0.0005, 0.006),
            "leeward": (-0.0071, 0.0003),
            "prestress": (-0.0093, 1e-09),
            "sway": (0.004, 0.0165),
            "reactions": (-1e-07, 1e-07),
        },
        unsafe="low",
        reason=_NEGLECTED,
    ),
    Check(
        id="mast.pretension_design/rigid_supports",
        title="Reactions of a mast on rigid supports",
        source=f"{_SOURCE}, preliminary design",
        functions=[masts.rigid_support_reactions],
        formula=lambda wind, overhang, **levels: masts.rigid_support_reactions(
            wind=wind, heights=np.cumsum(_spans(**levels)), overhang=overhang
        ),
        twin=lambda wind, overhang, **levels: _rigid_twin(wind, _spans(**levels), overhang),
        twin_text="A continuous beam with an overhang.",
        ranges={
            "wind": (0.1, 1),
            "overhang": (2, 30),
            "levels": Integers(1, 4),
            "span": (30, 80),
            "growth": (0.7, 1.3),
        },
    ),
    Check(
        id="mast.two_level_elastic_supports",
        title="Mast with two equal spans and an overhang on springs",
        source=f"{_SOURCE}, refined calculation, eq. (a)-(c)",
        functions=[masts.two_level_mast_on_springs],
        formula=_springs,
        twin=_springs_twin,
        twin_text="Three beam members on a pin and two springs.",
        ranges={
            "wind": (0.1, 1),
            "span": (30, 80),
            "overhang": (2, 30),
            "EI": LogUniform(1e5, 5e6),
            "lower": LogUniform(10, 1000),
            "upper": LogUniform(5, 500),
        },
    ),
    Check(
        id="mast.example_triple_guyed",
        kind="example",
        title="Prestresses of a 200 m four-sided mast on three guy levels",
        source=f"{_SOURCE}, example 2",
        functions=[masts.straight_mast_guys, masts.rigid_support_reactions, guys.prestress_after_temperature],
        formula=_triple,
        twin=_triple_twin,
        twin_text="The mast on three pairs of catenaries at the printed prestresses (t, t/cm2; movements in cm).",
        band={
            "reactions_a": (-0.0021, -0.002),
            "reactions_b": (0.0032, 0.0033),
            "reactions_c": (-0.0018, -0.0017),
            "dw_a": (0.0042, 0.0043),
            "dw_b": (0.0032, 0.0033),
            "dw_c": (0.012, 0.013),
            "windward_a": (0.00058, 0.00059),
            "windward_b": (0.0072, 0.0073),
            "windward_c": (0.005, 0.0051),
            "leeward_a": (0.00083, 0.00084),
            "leeward_b": (0.0058, 0.0059),
            "leeward_c": (-0.00034, -0.00033),
        },
        reason=_NEGLECTED,
        printed={"foot": "11.89", "prestress_a": "1.09"}
        | _by_level(reactions=["33.67", "30.33", "24.11"])
        | rounded(0.015, _GRAPH, **_by_level(windward=["3.43", "3.79", "3.70"], leeward=["0.58", "0.95", "0.98"]))
        | rounded(0.015, _GRAPH, prestress_b="1.62", frost_b="0.12", frost_c="0.10")
        | rounded(0.4, _GRAPH, **_by_level(dw=["22.3", "44.6", "66.8"])),
        errata=[
            Erratum(
                place="Abs. 107b, example 2, lowest level",
                reads="Frost adds 0.10 t/cm2, by the author's graph.",
                right="It adds 0.145 t/cm2.",
                unsafe=True,
                nature="minor",
                remark="The guy stays well below its allowed stress.",
                evidence=_frost_evidence,
                tolerance=0.01,
            )
        ],
    ),
    Check(
        id="mast.example_three_sided",
        kind="example",
        title="130 m three-sided mast on two guy levels, by secant springs",
        source=f"{_SOURCE}, example to the refined calculation",
        functions=[guys.level_response, masts.two_level_mast_on_springs],
        formula=_three_sided,
        twin=lambda: _passes(_springs_twin),
        twin_text="The mast on the printed springs of both passes. In case 1 two guys are upwind, in case 2 one "
        "(t, m; sways in cm).",
        printed={"Wa1": "25.63"}
        | rounded(0.015, "sums of rounded terms", Wb1="17.90", Wa2="25.53", Wb2="17.96", Wa1_second="25.96")
        | rounded(0.25, "the moments are rounded to whole t m", Ma1="-140.0", Ma2="-137.0", Ma1_second="-149.0")
        | rounded(0.25, _GRAPH, u1_a="39.0", u2_a="22.0", u2_b="60.3")
        | rounded(1.0, _GRAPH, u1_b="109.3"),
        errata=[
            Erratum(
                place="Abs. 107b, second pass, case 2",
                reads="Ma = 143.0 t m, which the author carries into Wa.",
                right="The printed springs give Ma = -141.2 t m.",
                unsafe=False,
                nature="minor",
                evidence=lambda: _second_pass_evidence("Ma2_second", "Ma, t m", -143.0),
            ),
            Erratum(
                place="Abs. 107b, second pass, upper level",
                reads="The text as we have it reads Wb = 17.83 t in case 1 and 17.96 t in case 2.",
                right="Eq. (b) gives 17.74 t and, with the printed moment, 17.85 t.",
                unsafe=False,
                nature="minor",
                evidence=lambda: _second_pass_evidence("Wb1_second", "Wb in case 1, t", 17.83),
            ),
        ],
    ),
    Check(
        id="mast.example_three_sided/converged",
        kind="approximate",
        title="The three-sided mast with its secant springs repeated to the end",
        source=f"{_SOURCE}, refined calculation",
        functions=[masts.two_level_mast_on_guys],
        formula=_on_guys,
        twin=_on_guys_twin,
        twin_text="The mast on catenaries; a pair acts as one guy of half the modulus and sqrt(2) times the weight.",
        edges=[{"layout": layout, "wind": wind} for layout in _CASES.values() for wind in (0.2, 0.4)]
        + [{"layout": "one_windward", "wind": 0.3, "size": 0.9}],
        band={"moments": (-0.001, 0.019), "reactions": (-0.002, 0.004), "sways": (0.002, 0.02)},
        unsafe="low",
        reason=_NEGLECTED,
    ),
    Check(
        id="mast.example_three_sided/large_displacements",
        kind="approximate",
        title="The three-sided mast against large displacements",
        source=f"{_SOURCE}, refined calculation",
        functions=[masts.two_level_mast_on_guys],
        formula=_on_guys,
        twin=partial(_on_guys_twin, order=3),
        twin_text="The same mast on catenaries, geometrically exact. The guys compress it; its own weight is left out.",
        edges=[{"layout": layout, "wind": wind} for layout in _CASES.values() for wind in (0.2, 0.4)],
        band={"moments": (-0.009, 2e-4), "reactions": (-0.016, -0.005), "sways": (-0.0042, 0.0)},
        unsafe="low",
        reason="The guys are taken as parabolas, and the second-order effect of the mast's compression is left out.",
    ),
]
