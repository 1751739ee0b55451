"""The parabolic cable against the solver's elastic catenary. Conductors are in kg and cm."""

from functools import cache, partial
from typing import Any

import numpy as np

from classical import cables, conductors
from validation import Check, Erratum, Evidence
from validation.checks.twins.building import Table, distributed, frame, nodal, settlement, solve, temperature
from validation.checks.twins.cables import Strung, cable, hang, secant_root
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 105"
_COPPER = Strung(run=22000, rise=0, E=1.3e6, unit_weight=0.01574, prestress=1900)
_BARE, _EXPANSION = 0.0089, 1.7e-5
# Insulators on the book's guy: weights in kg, at shares of the span.
_INSULATORS = {
    "one at midspan": ([400], [0.5]),
    "four, evenly spaced": ([200] * 4, [0.2, 0.4, 0.6, 0.8]),
    "heavier near the ends": ([600, 200, 200, 600], [0.05, 0.35, 0.65, 0.95]),
    "two near the ends": ([500, 500], [0.1, 0.9]),
}
_GUY = {"weight": 10.2, "span": 58.03, "rise": 63.0}


def _flat(span: float, slope: float, sag_ratio: float) -> Strung:
    """A cable that all but does not stretch. Its stress grows with its span."""
    stress = span / 100
    return Strung(span, slope * span, 1e7 * stress, 8 * stress * sag_ratio / (span * np.hypot(1, slope)), stress)


def _shape(**drawn: float) -> Table:
    line = _flat(**drawn)
    return vars(
        cables.parabolic_sag(span=line.run, rise=line.rise, unit_weight=line.unit_weight, stress=line.prestress)
    )


def _shape_twin(**drawn: float) -> Table:
    line = _flat(**drawn)
    result = hang(line, line.unit_weight)
    stretched = line.length() * (1 + line.stress(result, "A") / line.E)
    return {"sag": result.member("c").sag, "excess_length": stretched - line.chord}


def _per_sag_ratio(way: Any, span: float, slope: float, sag_ratio: float = 0.01) -> Table:
    """The parabola's sag grows with the ratio, and its excess length with the square."""
    shape = way(span=span, slope=slope, sag_ratio=sag_ratio)
    return {"sag": shape["sag"] / sag_ratio, "excess_length": shape["excess_length"] / sag_ratio**2}


def _state(span: float, slope: float, unit_weight: float, warming: float, pull: float, unit: float = 1.0) -> Any:
    return (
        cables.change_of_state(
            span=span,
            rise=slope * span,
            E=_COPPER.E * unit,
            stress=1900 * unit,
            unit_weight=0.01574 * unit,
            new_unit_weight=unit_weight * unit,
            strain=_EXPANSION * warming,
            chord_lengthening=pull * span,
        )
        / unit
    )


def _state_twin(
    span: float, slope: float, unit_weight: float, warming: float, pull: float, E: float = _COPPER.E
) -> Any:
    """A stiffer, lighter cable with smaller imposed strains obeys the same cubic, but is flatter."""
    scale = _COPPER.E / E
    line = Strung(span, slope * span, E, 0.01574 * scale**0.5, 1900)
    along = pull * span * scale / line.chord
    loads = (
        temperature("c", uniform=_EXPANSION * warming * scale),
        settlement("B", ux=along * span, uy=along * line.rise),
    )
    return line.stress(hang(line, unit_weight * scale**0.5, *loads), "A")


def _sign_evidence() -> Evidence:
    sag = _COPPER.E * 22000**2 / 24
    constant = -sag * (0.01574 / 1900) ** 2 - 1900 + _COPPER.E * _EXPANSION * 15
    roots = np.roots([1, constant, 0, sag * _BARE**2]).real
    state = (22000, 0, _BARE, 15, 0)
    return Evidence("stress at +10 C, kg/cm2", roots[roots > 0].min(), _state(*state), _state_twin(*state))


def _critical(
    allowed_stress: float, ice: float, cooling: float, bare: float = _BARE, expansion: float = _EXPANSION
) -> Any:
    weights = {"bare_unit_weight": bare, "iced_unit_weight": bare + ice}
    return cables.critical_span(allowed_stress=allowed_stress, expansion=expansion, cooling=cooling, **weights)


def _critical_twin(
    allowed_stress: float,
    ice: float,
    cooling: float,
    bare: float = _BARE,
    expansion: float = _EXPANSION,
    E: float = _COPPER.E,
) -> float:
    scale = _COPPER.E / E  # as in _state_twin
    frost = temperature("c", uniform=-expansion * cooling * scale)

    def frost_excess(span_squared: float) -> float:
        line = Strung(span_squared**0.5, 0, E, (bare + ice) * scale**0.5, allowed_stress)
        return line.stress(hang(line, bare * scale**0.5, frost), "A") - allowed_stress

    return secant_root(frost_excess, 5000.0**2, 10000.0**2) ** 0.5


def _copper_span() -> Table:
    ice = conductors.ice_load(diameter=12.5)
    iced = _BARE + ice / 93
    mild, hot = cables.change_of_state(
        span=22000,
        E=1.3e6,
        stress=1900,
        unit_weight=iced,
        new_unit_weight=_BARE,
        strain=[15 * 1.7e-5, 45 * 1.7e-5],
    )
    sags = cables.parabolic_sag(span=22000, unit_weight=np.array([_BARE, iced, _BARE]), stress=[mild, 1900, hot]).sag
    named = dict(zip(("sag_mild", "sag_iced", "sag_hot"), sags, strict=True))
    return named | {"ice": ice, "iced": iced, "stress_mild": mild, "stress_hot": hot}


def _copper_span_twin() -> Table:
    mild, hot = (hang(_COPPER, _BARE, temperature("c", uniform=_EXPANSION * warming)) for warming in (15, 45))
    states = {"mild": mild, "iced": hang(_COPPER, _COPPER.unit_weight), "hot": hot}
    sags = {f"sag_{name}": result.member("c").sag for name, result in states.items()}
    return sags | {"stress_mild": _COPPER.stress(mild, "A"), "stress_hot": _COPPER.stress(hot, "A")}


def _sag_term(method: Any, insulators: str, **_: float) -> Any:
    """Worked in metres and in feet, which must come to the same."""
    loads, shares = _INSULATORS[insulators]
    units = np.array([1, 0.3048])
    span, rise, weight = _GUY["span"] / units, _GUY["rise"] / units, _GUY["weight"] * units
    return (method(loads=loads, at=np.outer(span, shares), span=span, rise=rise, weight=weight) / units) ** 2


@cache  # two checks share it
def _sag_term_twin(insulators: str, slack: float) -> list[float]:
    """A cable that does not stretch pulls in proportion to its weight: so the pulls give the equivalent weight."""
    loads, shares = _INSULATORS[insulators]
    stations = [0.0, *shares, 1.0]
    length, last = (1 + slack) * np.hypot(_GUY["span"], _GUY["rise"]), len(shares) + 1
    points = {f"n{k}": (t * _GUY["span"], t * _GUY["rise"]) for k, t in enumerate(stations)}
    points |= {"A": (0, -1), "B": (_GUY["span"], _GUY["rise"] - 1)}
    chain = {f"c{k}": cable(f"n{k}", f"n{k + 1}", 1e11, part * length) for k, part in enumerate(np.diff(stations))}
    members = chain | {"plain": cable("A", "B", 1e11, length)}
    model = frame(points, members, dict.fromkeys(["n0", f"n{last}", "A", "B"], "pinned"))
    weights = [nodal(f"n{k}", fy=-load) for k, load in enumerate(loads, 1)]
    result = solve(model, distributed(list(members), qy=-_GUY["weight"]), *weights)
    return [(_GUY["weight"] * result.reaction("n0").fx / result.reaction("A").fx) ** 2] * 2


_STATES: Table = {"span": (5000, 50000), "slope": (0, 1), "unit_weight": (_BARE, 0.025), "warming": (-15, 45)}
_STATES |= {"pull": (-2e-4, 2e-4)}
_CHAIN: Table = {
    "twin": _sag_term_twin,
    "twin_text": "A chain of catenaries with the insulators at its joints, against one catenary of the same length. "
    "The value is the weight squared, to which the chord's shortening is proportional; `slack` is the excess length.",
    "edges": [{"insulators": name, "slack": slack} for name in _INSULATORS for slack in (5e-4, 3e-3)],
    "unsafe": "low",
}

CHECKS = [
    Check(
        id="cable.parabolic_sag",
        kind="approximate",
        title="Sag and length of a flat cable",
        source=f"{_SOURCE}, eq. (6)",
        functions=[cables.parabolic_sag],
        formula=_shape,
        twin=_shape_twin,
        twin_text="One catenary at the same horizontal force; `sag_ratio` is the sag over the chord.",
        ranges={"span": (20, 800), "slope": (0, 1.5), "sag_ratio": (0.01, 0.125)},
        samples=15,
        edges=[{"slope": slope, "sag_ratio": 0.125} for slope in (0, 1.5)],
        band={"sag": (-0.021, 0.003), "excess_length": (-0.027, 0)},
        unsafe="low",
        reason="The weight is spread along the chord, not along the cable.",
    ),
    Check(
        id="cable.parabolic_sag/limit",
        title="Sag and length of an ever flatter cable",
        source=f"{_SOURCE}, eq. (6)",
        functions=[cables.parabolic_sag],
        formula=partial(_per_sag_ratio, _shape),
        twin=partial(_per_sag_ratio, _shape_twin),
        twin_text="The same catenary, with a sag that falls to a thousandth of the chord.",
        ranges={"span": (50, 500), "slope": (0, 1.5)},
        refine=("sag_ratio", [1e-2, 3e-3, 1e-3]),
        tolerance=1.5e-6,
        reason="The error falls with the square of the sag ratio, but no sagging cable is a parabola.",
    ),
    Check(
        id="cable.change_of_state",
        kind="approximate",
        title="Cable stress after a change of load, temperature or chord length",
        source=f"{_SOURCE}, eq. (7), (8)",
        functions=[cables.change_of_state],
        formula=_state,
        twin=_state_twin,
        twin_text="A copper catenary, strung to 1900 kg/cm2 under ice, then reloaded, warmed and stretched.",
        ranges=_STATES,
        samples=20,
        edges=[
            *(
                {"span": span, "slope": slope, "unit_weight": weight, "warming": warming, "pull": 0}
                for span, slope in ((5000, 0), (25000, 1), (50000, 0))
                for weight, warming in ((_BARE, -15), (0.025, 45))
            ),
            {"span": 23600, "slope": 1, "unit_weight": 0.0089, "warming": -15, "pull": 0.0002},
            {"span": 50000, "slope": 0, "unit_weight": 0.025, "warming": 45, "pull": -0.0002},
        ],
        band=(-0.0021, 0.0022),
        unsafe="low",
        reason="The cable is taken as a parabola, with the same tension all along it.",
        errata=[
            Erratum(
                place="Abs. 105, eq. (8)",
                reads="The text as we have it adds all three terms with the same sign.",
                right="The sag term has the opposite sign to the other two, as in eq. (7) and in the example.",
                unsafe=True,
                nature="misprint",
                evidence=_sign_evidence,
                tolerance=1e-3,
            )
        ],
    ),
    Check(
        id="cable.change_of_state/limit",
        title="Change of state of an ever flatter and stiffer cable",
        source=f"{_SOURCE}, eq. (7), (8)",
        functions=[cables.change_of_state],
        formula=partial(_state, unit=9.81),  # in newtons
        twin=_state_twin,
        twin_text="The same catenary with every strain, and the square of the sag, up to a thousand times smaller.",
        ranges=_STATES,
        refine=("E", [1.3e7, 1.3e8, 1.3e9]),
        tolerance=2.5e-6,
        reason="The error falls with the strains, but vanishes only with them.",
    ),
    Check(
        id="cable.critical_span",
        kind="approximate",
        title="Span above which ice governs, and not frost",
        source=f"{_SOURCE}, eq. (9)",
        functions=[cables.critical_span],
        formula=_critical,
        twin=_critical_twin,
        twin_text="A search for the span at which a copper catenary has the same stress iced and cold.",
        ranges={"allowed_stress": (1200, 3000), "ice": (0.005, 0.012), "cooling": (10, 25)},
        samples=4,
        edges=[
            {"allowed_stress": 3000, "ice": 0.005, "cooling": 25},
            {"allowed_stress": 1200, "ice": 0.012, "cooling": 10},
        ],
        band=(-0.003, -0.001),
        reason="The cable is taken as a parabola, and its stretch is neglected in its weight.",
    ),
    Check(
        id="cable.critical_span/limit",
        title="Critical span of an ever flatter and stiffer cable",
        source=f"{_SOURCE}, eq. (9)",
        functions=[cables.critical_span],
        formula=_critical,
        twin=_critical_twin,
        twin_text="The same search with every strain, and the square of the sag, up to a thousand times smaller.",
        edges=[
            {"allowed_stress": 3000, "ice": 0.005, "cooling": 25},
            {"allowed_stress": 1200, "ice": 0.012, "cooling": 10},
            {"allowed_stress": 2000, "ice": 0.008, "cooling": 15, "bare": 0.0078, "expansion": 1.2e-5},
        ],
        refine=("E", [1.3e7, 1.3e8, 1.3e9]),
        tolerance=3e-6,
        reason="The error falls with the strains, but vanishes only with them.",
    ),
    Check(
        id="cable.example_copper_span",
        kind="example",
        title="Sags of a 220 m copper span",
        source=f"{_SOURCE}, after eq. (9)",
        functions=[cables.change_of_state, cables.parabolic_sag, conductors.ice_load],
        formula=_copper_span,
        twin=_copper_span_twin,
        twin_text="One catenary, strung iced at -5 C, then bare at +10 C and +40 C (kg, cm).",
        band={
            "sag_mild": (0.0015, 0.0016),
            "sag_iced": (0.00095, 0.00097),
            "sag_hot": (0.001, 0.0011),
            "stress_mild": (-0.00088, -0.00087),
            "stress_hot": (-0.00023, -0.00022),
        },
        reason="The book takes the cable as a parabola.",
        printed={"ice": "0.636", "iced": "0.01574", "stress_mild": "1203", "stress_hot": "1037"}
        | {"sag_iced": "501", "sag_hot": "519"}
        | rounded(2, "the printed stress of 1203 gives 447.6", sag_mild="449"),
        errata=[
            Erratum(
                place="Abs. 105, example, critical span",
                reads="l = 11510 cm",
                right="The printed numbers give 11449 cm. Ice governs either way.",
                unsafe=False,
                nature="minor",
                evidence=lambda: Evidence(
                    "critical span, cm", 11510, _critical(1900, 0.00684, 15), _critical_twin(1900, 0.00684, 15)
                ),
                tolerance=0.002,
            )
        ],
    ),
    Check(
        id="cable.point_load_equivalent",
        kind="approximate",
        title="Uniform load for the insulators in a guy, by equal moments",
        source="Bleich 1933, Abs. 107, eq. (15), (16)",
        functions=[cables.equivalent_weight],
        formula=lambda **guy: _sag_term(cables.equivalent_weight, **guy),
        band=(-0.32, 0.24),
        reason="The rule matches the largest sag, but it is the slopes that shorten the chord.",
        **_CHAIN,
    ),
    Check(
        id="cable.point_load_equivalent/by_shear",
        kind="approximate",
        title="Uniform load for the insulators in a guy, by equal shortening",
        source="Bleich 1933, Abs. 107, eq. (15), (16)",
        functions=[cables.equivalent_weight_by_shear],
        formula=lambda **guy: _sag_term(cables.equivalent_weight_by_shear, **guy),
        band=(-0.025, 0.012),
        reason="The cable is taken as flat.",
        **_CHAIN,
    ),
    Check(
        id="cable.point_load_equivalent/limit",
        title="Uniform load for the insulators in an ever tauter guy, by equal shortening",
        source="Bleich 1933, Abs. 107, eq. (15), (16)",
        functions=[cables.equivalent_weight_by_shear],
        formula=partial(_sag_term, cables.equivalent_weight_by_shear),
        twin=_sag_term_twin,
        twin_text=_CHAIN["twin_text"],
        edges=[{"insulators": name} for name in reversed(_INSULATORS)],
        refine=("slack", [3e-3, 1e-3, 3e-4]),
        tolerance=0.003,
        reason="The error falls with the slack, but vanishes only with it.",
    ),
]
