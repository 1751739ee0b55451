"""The under-slung runway beam, and a truss chord that carries the wheels."""

from typing import Any

import numpy as np

from classical import crane_bracing
from classical import crane_trusses as trusses
from validation import Check, Erratum, Evidence, Integers, LogUniform
from validation.checks.twins.building import (
    Table,
    bar,
    beam,
    distributed,
    frame,
    member,
    point,
    settlement,
    solve,
    solve_cases,
)
from validation.checks.twins.cranes import two_wheels
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 77c"
_PLACES = np.array([0.08, 0.3, 0.5])
# The book's runway beam, in t and m.
_SHAPE: Table = {"span": 12.0, "depth": 1.2, "panels": 6}
_RUNWAY: Table = _SHAPE | {"I": 16060e-8, "beam_area": 117.6e-4, "tie_area": 34.2e-4}
_WHEEL = 10.4
_WHEELS_FOR = {2: (2, 5), 3: (3, 6), 4: (1, 4), 5: (2, 5), 6: (3, 6)}  # the book's positions for the moment at x


def _trussed(
    span: float, depth: float, panels: int, I: float, beam_area: float, tie_area: float, post_area: float | None = None
) -> Table:
    """Beam members b0..., tie bars t0... and posts p1...; the beam's members come first."""
    shares = np.arange(panels + 1) / panels
    points = {f"n{k}": (t * span, 0.0) for k, t in enumerate(shares)}
    points |= {f"u{k}": (t * span, -4 * depth * t * (1 - t)) for k, t in enumerate(shares) if 0 < k < panels}
    tie = ["n0", *(f"u{k}" for k in range(1, panels)), f"n{panels}"]
    members = {f"b{k}": member(f"n{k}", f"n{k + 1}", I, beam_area) for k in range(panels)}
    members |= {f"t{k}": bar(tie[k], tie[k + 1], tie_area) for k in range(panels)}
    members |= {f"p{k}": bar(f"n{k}", f"u{k}", post_area) for k in range(1, panels)}
    return frame(points, members, {"n0": "pinned", f"n{panels}": "roller"})


def _on_beam(x: float, span: float, panels: int, **_: float) -> tuple[str, float]:
    k = min(int(x / span * panels), panels - 1)
    return f"b{k}", max(x - k * span / panels, 0.0)


def _proportions(
    span: float, sag: float, panels: int, radius: float, tie: float, area: float = 1.0, **post: float
) -> Table:
    """`tie` is its area over the beam's, and `radius` the beam's radius of gyration over the tie's depth."""
    depth = sag * span
    return {"span": span, "depth": depth, "panels": panels, "I": area * (radius * depth) ** 2, "beam_area": area} | {
        "tie_area": tie * area,
        **post,
    }


def _sine_line(**drawn: Any) -> Table:
    line = trusses.trussed_beam_sine_line(at=_PLACES * drawn["span"], **_proportions(**drawn))
    return {"ordinates": line.ordinate, "uniform": line.uniform}


def _sine_line_twin(**drawn: Any) -> Table:
    girder = _proportions(**drawn)
    cases = {f"P{k}": point(*_on_beam(t * girder["span"], **girder), fy=-1.0) for k, t in enumerate(_PLACES)}
    cases["uniform"] = distributed([f"b{k}" for k in range(girder["panels"])], qy=-1.0)
    results = solve_cases(_trussed(**girder), **cases)
    *ordinates, uniform = (-results[case].member("b0").N(0.0) for case in cases)
    return {"ordinates": ordinates, "uniform": uniform}


def _exact(at: float, **drawn: Any) -> Table:
    girder = _proportions(**drawn)
    x, shape = at * girder["span"], {name: girder[name] for name in _SHAPE}
    H = trusses.trussed_beam_thrust(at=x, **girder)
    return {"H": H} | vars(trusses.trussed_beam_forces(thrust=H, free_moment=x * (1 - at), x=x, **shape))


def _exact_twin(at: float, **drawn: Any) -> Table:
    girder = _proportions(**drawn)
    name, x = _on_beam(at * girder["span"], **girder)
    result = solve(_trussed(**girder), point(name, x, fy=-1.0))
    thrust, tie, post = (result.member(part).N(0.0) for part in ("b0", "t0", "p1"))
    return {"H": -thrust, "moment": result.member(name).M(x), "tie": tie, "post": post}


def _free_moment(x: Any, wheels: Any) -> Any:
    return (np.minimum(x, wheels) - x * np.asarray(wheels) / 12).sum(axis=0)


def _runway_under(wheels: Any, x: float) -> tuple[Any, trusses.TrussedBeamForces]:
    H = _WHEEL * trusses.trussed_beam_sine_line(at=wheels, **_RUNWAY).ordinate.sum()
    return H, trusses.trussed_beam_forces(thrust=H, free_moment=_WHEEL * _free_moment(x, wheels), x=x, **_SHAPE)


def _runway() -> Table:
    line = trusses.trussed_beam_sine_line(at=6, **_RUNWAY)
    x, Hg = np.arange(2, 7), 0.18 * line.uniform
    dead = trusses.trussed_beam_forces(thrust=Hg, free_moment=0.09 * x * (12 - x), x=x, **_SHAPE)
    (H, largest), (H4, at_4) = _runway_under((4.5, 7.5), 6), _runway_under((1, 4), 4)
    side = crane_bracing.horizontal_loads(trolley=3.8, payload=10, wheel_load=_WHEEL).lateral / 2
    chord = side * _free_moment(4, (1, 4)) / 0.8
    M, N = dead.moment[2] + at_4.moment + 0.15 * chord, Hg + H4 + chord
    return {
        **{"Am": line.Am, "Bn": line.Bn, "eta_m": line.midspan, "H": H, "Z": largest.tie, "V": -largest.post},
        **{f"M{k}": _runway_under(wheels, k)[1].moment for k, wheels in _WHEELS_FOR.items()},
        **{f"Mg{k}": moment for k, moment in zip(x, dead.moment, strict=True)},
        **{"H4": H4, "Hg": Hg, "Zg": dead.tie, "Vg": -dead.post, "chord": chord, "M": M, "N": N},
        "beam_stress": 100 * M / 1070 + N / 117.6,
        "tie_stress": (largest.tie + dead.tie) / 29.8,
        "post_stress": -1.39 * (largest.post + dead.post) / 9.6,
    }


def _runway_twin() -> Table:
    positions = {f"M{x}": wheels for x, wheels in _WHEELS_FOR.items()} | {"H": (4.5, 7.5)}
    cases = {name: [point(*_on_beam(x, **_SHAPE), fy=-_WHEEL) for x in wheels] for name, wheels in positions.items()}
    results = solve_cases(_trussed(**_RUNWAY), dead=distributed([f"b{k}" for k in range(6)], qy=-0.18), **cases)
    found = {name: -results[case].member("b0").N(0.0) for name, case in (("H", "H"), ("H4", "M4"), ("Hg", "dead"))}
    for x in _WHEELS_FOR:
        name, at = _on_beam(x, **_SHAPE)
        found[f"M{x}"] = results[f"M{x}"].member(name).M(at)
    return found


def _true_peak() -> Evidence:
    x = np.linspace(3, 6, 3001)
    wheels = np.stack([x - 3, x])
    H = trusses.trussed_beam_thrust(at=wheels, **_RUNWAY).sum(axis=0)
    moments = trusses.trussed_beam_forces(thrust=H, free_moment=_free_moment(x, wheels), x=x, **_SHAPE).moment
    envelope = two_wheels(_trussed(**_RUNWAY), 3.0, _WHEEL, path=[f"b{k}" for k in range(6)])
    peak = max(envelope.member(f"b{k}").extreme("M").max.value for k in range(3))
    return Evidence("largest moment from the wheels, t m", 11.61, _WHEEL * moments.max(), peak)


def _settled_twin(panels: int, span: float, EI: float, deflection: float) -> list[float]:
    sinking = [settlement(f"n{k}", uy=-4 * deflection * k * (panels - k) / panels**2) for k in range(1, panels)]
    result = solve(beam([span / panels] * panels, EI), *sinking)
    return [result.member(f"s{k}").M(0.0) for k in range(panels)]


def _settled_factors() -> Table:
    first, middle = trusses.chord_settlement_moment(node=[1, 3], panels=6, span=1, EI=1, deflection=1)
    added = trusses.chord_settlement_additions(wheel_load=1, span=6, stiffness_ratio=1 / 50)
    other = trusses.chord_settlement_additions(wheel_load=12, span=18, stiffness_ratio=1 / 80, alpha=45)
    factors = {f"{name} factor": moment * 45 / (12 * 18 / 80) for name, moment in vars(other).items()}
    return {"first_factor": first, "middle_factor": middle} | vars(added) | factors


def _warren_twin(stiffness_ratio: float, spacing: float, wheel_load: float, panel_length: float) -> Table:
    """Six unit panels, a unit deep. Chords of unit area give the truss the second moment 1/2."""
    points = {f"n{k}": (k, 0) for k in range(7)} | {f"u{k}": (k + 0.5, -1) for k in range(6)}
    chord = {f"c{k}": member(f"n{k}", f"n{k + 1}", stiffness_ratio / 2, 1.0) for k in range(6)}
    bars = {f"b{k}": bar(f"u{k}", f"u{k + 1}", 1.0) for k in range(5)}
    bars |= {f"d{k}_{top}": bar(f"u{k}", f"n{top}", 0.5) for k in range(6) for top in (k, k + 1)}
    envelope = two_wheels(frame(points, chord | bars, {"n0": "pinned", "n6": "roller"}), spacing, path=list(chord))
    extremes = [envelope.member(f"c{k}").extreme("M") for k in range(3)]
    unit = wheel_load * panel_length  # moments of similar trusses
    return {"panel": unit * max(e.max.value for e in extremes), "node": unit * min(e.min.value for e in extremes)}


_TRUSSED: Table = {"span": (6, 18), "sag": (1 / 12, 1 / 8), "radius": (0.05, 0.15), "tie": (0.2, 0.5)}
_ORDINATES = "the author multiplies ordinates of three decimals by the wheel load"

CHECKS = [
    Check(
        id="crane.trussed_beam",
        kind="approximate",
        title="Under-slung beam: the tie force's influence line as a sine",
        source=_SOURCE,
        functions=[trusses.trussed_beam_sine_line],
        formula=_sine_line,
        twin=_sine_line_twin,
        twin_text="A continuous beam with a pin-jointed tie and rigid posts. `sag` is the tie's depth over the span, "
        "`radius` the beam's radius of gyration over that depth, and `tie` the tie's area over the beam's.",
        ranges=_TRUSSED | {"panels": Integers(3, 8)},
        samples=12,
        edges=[
            {"sag": 1 / 8, "radius": 0.15, "tie": 0.2, "panels": 8},
            {"sag": 1 / 8, "radius": 0.15, "tie": 0.2, "panels": 3},
            {"sag": 1 / 12, "radius": 0.05, "tie": 0.5, "panels": 8},
        ],
        band={"ordinates": (-0.004, 0.023), "uniform": (-0.005, 0.021)},
        unsafe="low",
        reason="The line is not quite a sine, and the slope of the tie is neglected in its strain.",
    ),
    Check(
        id="crane.trussed_beam/limit",
        title="Under-slung beam: the exact influence line and forces",
        source=_SOURCE,
        functions=[trusses.trussed_beam_thrust, trusses.trussed_beam_forces],
        formula=_exact,
        twin=_exact_twin,
        twin_text="The same model with elastic posts, under one load.",
        ranges=_TRUSSED | {"panels": Integers(2, 6), "area": (0.5, 2), "post_area": (0.03, 0.3), "at": (0.02, 0.98)},
        edges=[{"post_area": None}],
    ),
    Check(
        id="crane.example_trussed_runway",
        kind="example",
        title="12 m under-slung runway beam for a 10 t crane",
        source=f"{_SOURCE}, Abb. 713, 714",
        functions=[trusses.trussed_beam_sine_line, trusses.trussed_beam_forces, crane_bracing.horizontal_loads],
        formula=_runway,
        twin=_runway_twin,
        twin_text="The under-slung beam with rigid posts, at the book's wheel positions (t, m; stresses in t/cm2).",
        band={
            "H": (0.003, 0.0031),
            "H4": (-0.00049, -0.00048),
            "Hg": (0.00047, 0.00048),
            "M2": (-0.0015, -0.0014),
            "M3": (-0.0058, -0.0056),
            "M4": (0.00095, 0.00097),
            "M5": (-0.0026, -0.0025),
            "M6": (-0.012, -0.011),
        },
        reason="The book takes the influence line as a sine, and each moment is a small difference.",
        printed={
            "Bn": "0.509",
            "eta_m": "1.848",
            "M3": "10.56",
            "H4": "21.62",
            "Hg": "2.54",
            "Zg": "2.68",
            "Vg": "0.34",
        }
        | rounded(1e-4, "0.10185, cut off", Am="0.1018")
        | rounded(0.025, _ORDINATES, H="35.51", Z="37.43", M2="10.69", M4="11.61", M5="10.55", M6="7.44")
        | rounded(0.02, "the author takes 0.133 for 2/15", V="4.72")
        | rounded(0.015, "sums and quotients of rounded values", chord="4.10", M="12.40", N="28.26")
        | {"Mg2": "0.11", "Mg3": "0.23", "Mg4": "0.17", "Mg5": "0.27", "Mg6": "0.19"}
        | {"beam_stress": "1.40", "tie_stress": "1.35", "post_stress": "0.73"},
        errata=[
            Erratum(
                place="Abs. 77c, example, Abb. 713",
                reads="The beam is designed for 11.61 t m from the wheels, the largest at the five points examined.",
                right="The envelope peaks between the posts, near x = 3.5 m, at 12.3 t m: 6 % more.",
                unsafe=True,
                nature="minor",
                evidence=_true_peak,
                tolerance=1e-6,
            )
        ],
    ),
    Check(
        id="crane.chord_parabolic_settlement",
        title="Continuous chord whose supports settle along a parabola",
        source=f"{_SOURCE}, eq. (20)-(23')",
        functions=[trusses.chord_settlement_moment],
        formula=lambda **chord: trusses.chord_settlement_moment(node=np.arange(chord["panels"]), **chord),
        twin=_settled_twin,
        twin_text="A continuous beam with prescribed settlements and no load.",
        ranges={"panels": Integers(2, 10), "span": (6, 30), "EI": LogUniform(1e3, 1e5), "deflection": (0.002, 0.05)},
    ),
    Check(
        id="crane.chord_parabolic_settlement/rounded",
        kind="example",
        title="The rounded settlement factors, and the moments they add to a chord of six panels",
        source=f"{_SOURCE}, eq. (23), (23')",
        functions=[trusses.chord_settlement_moment, trusses.chord_settlement_additions],
        formula=_settled_factors,
        sort="printed numbers",
        twin_text="The printed factors on EI ym / l^2, and the additions in R lam for I1/I = 1/50.",
        printed={
            "first_factor": "10",
            "middle_factor": "8",
            "first_node": "0.08",
            "inner_nodes": "0.06",
            "first_node factor": "20",
            "inner_nodes factor": "16",
        },
    ),
    Check(
        id="crane.truss_chord_local_bending",
        kind="approximate",
        title="Design moments of a truss chord that carries the wheels",
        source=f"{_SOURCE}, eq. (24), (24')",
        functions=[trusses.chord_design_moments],
        formula=lambda stiffness_ratio, spacing, **chord: vars(trusses.chord_design_moments(**chord)),
        twin=_warren_twin,
        twin_text="A six-panel Warren truss, one panel deep, with a continuous top chord under two moving wheels. "
        "`stiffness_ratio` is I1/I, and `spacing` is in panels.",
        ranges={
            "stiffness_ratio": LogUniform(1 / 1000, 1 / 50),
            "spacing": (1, 1.5),
            "wheel_load": (5, 30),
            "panel_length": (1.5, 3),
        },
        samples=3,
        edges=[{"stiffness_ratio": ratio, "spacing": a} for ratio, a in ((1 / 50, 1.5), (1 / 1000, 1.0))],
        band={"panel": (-0.19, -0.025), "node": (-0.15, 2.21)},
        unsafe="low",
        reason="The rule starts from two wheels a panel apart, but one wheel alone in the end panel gives more.",
    ),
]
