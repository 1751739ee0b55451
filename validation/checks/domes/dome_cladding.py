"""Checks of `classical.dome_cladding`."""

from typing import Any

import numpy as np

from classical import dome_cladding as hand
from validation import Check, Choice, Integers
from validation.checks.twins import building as twins
from validation.checks.twins.domes import PATTERN, held_along, outward, plan, scatter


def _faces(sides: int, width: float, pressure: float, turn: float) -> tuple[Any, Any]:
    """The ribs' outward directions, and the force on each upright face; the wind blows along -x."""
    ribs = np.array([outward((j + turn) / sides) for j in range(sides)])
    edges = np.roll(ribs, -1, axis=0) - ribs
    normals = np.cross(edges, (0, 0, 1)) / np.linalg.norm(edges, axis=1, keepdims=True)
    return ribs, -normals * width * pressure * normals[:, :1].clip(min=0)


def _summed_faces(sides: int, slope: float, **wall: float) -> dict[str, Any]:
    radial = {}
    for wind_on, turn in (("rib", 0.0), ("face", 0.5)):
        ribs, faces = _faces(sides, turn=turn, **wall)
        radial[wind_on] = -np.sum(ribs * (faces + np.roll(faces, 1, axis=0)), axis=1) / 2
    # Only the ribs between two windward faces: the rule rounds off the last one.
    windward = radial["rib"][: (sides + 2) // 4]
    normal = np.array([np.sin(np.radians(slope)), 0, np.cos(np.radians(slope))])
    pressures = np.linalg.norm(faces, axis=1) / wall["width"] * (normal @ (1, 0, 0)) ** 2
    return {"ribs": windward, "wind on a face": radial["face"].max(), "pressures": pressures}


def _hand_wind(sides: int, slope: float, width: float, pressure: float) -> dict[str, Any]:
    return {
        "ribs": hand.rib_wind_loads(pressure=pressure, width=width, sides=sides)[: (sides + 2) // 4],
        "wind on a face": hand.leading_rib_load(pressure=pressure, width=width, sides=sides, wind_on="face"),
        "pressures": hand.face_pressure(pressure=pressure, slope=slope, turn=360 * np.arange(1, sides + 1) / sides),
    }


def _rafter(lowest_slope: float, span_angle: float, spans: int, **member: Any) -> tuple[dict[str, Any], Any]:
    """A rafter of radius 1 on radial rollers, of pinned bars unless `member` is given, and its joints' bearings."""
    turns = (90 + lowest_slope + span_angle * (0.5 - np.arange(spans + 1))) / 360
    make = twins.member if member else twins.bar
    members = {f"s{k}": make(f"n{k}", f"n{k + 1}", **member or {"EA": 1.0}) for k in range(spans)}
    supports = {f"n{k}": held_along(turn) if k else "pinned" for k, turn in enumerate(turns)}
    return twins.frame({f"n{k}": plan(turn) for k, turn in enumerate(turns)}, members, supports), turns


def polygon_twin(lowest_slope: float, span_angle: float, vertical: Any, radial: Any = 0) -> dict[str, Any]:
    model, turns = _rafter(lowest_slope, span_angle, len(vertical))
    normals = np.array([plan(turn) for turn in turns[1:]])
    forces = -normals * np.reshape(radial, (-1, 1)) - np.outer(vertical, (0, 1))
    result = twins.solve(model, *[twins.nodal(f"n{k}", fx=fx, fy=fy) for k, (fx, fy) in enumerate(forces, 1)])
    return {"compression": -result.end_forces[:, 0], "purlin_loads": np.sum(result.reactions[1:, :2] * normals, axis=1)}


def _polygon(spans: int, pattern: int, **shape: float) -> dict[str, Any]:
    vertical, radial = scatter(pattern, 2, spans)
    return shape | {"vertical": 1 + vertical, "radial": radial}


def _continuous(spans: int, span_angle: float, beam_moment: float, curvature: float) -> Any:
    """Circular spans under a radial pressure with this simple-beam moment, and a thrust with S f = `curvature`."""
    half = np.radians(span_angle / 2)
    rise = 2 * np.sin(half / 2) ** 2
    model, turns = _rafter(60, span_angle, spans, arc={"shape": "circle", "rise": rise})
    fx, fy = plan((turns[-1] + turns[-2]) / 2 + 0.25, curvature / rise)
    pressure = twins.distributed(list(model["members"]), qy=-2 * beam_moment / np.sin(half) ** 2, axes="local")
    return twins.solve(model, twins.nodal(f"n{spans}", fx=fx, fy=fy), pressure)


def _rule(beam_moment: float, curvature: float) -> hand.RafterMoments:
    return hand.rafter_moments(beam_moment=beam_moment, compression=curvature / 0.4, rise=0.4)


def _hand_parts(spans: int, span_angle: float) -> dict[str, Any]:
    rule = _rule(1, 1)
    return {"load, first support": rule.load_support, "curvature, first support": rule.curvature_first_support}


def _solved_parts(spans: int, span_angle: float) -> dict[str, Any]:
    load, curvature = (_continuous(spans, span_angle, *parts).member("s1").M(0.0) for parts in ((1, 0), (0, 1)))
    return {"load, first support": load, "curvature, first support": curvature}


def _middle_span(span_angle: float) -> Any:
    span = _continuous(21, span_angle, 0, 1).member("s10")
    return [span.M(0.0), span.M(span.length / 2)]


MOMENTS: dict[str, Any] = {"source": "Bleich 1933, Abs. 100, eq. (2)", "functions": [hand.rafter_moments]}

CHECKS = [
    Check(
        id="dome.wind_on_ribs",
        kind="rule",
        title="Wind pressure on the faces and ribs of a polygonal dome (1933 practice)",
        source="Bleich 1933, Abs. 99",
        functions=[hand.face_pressure, hand.leading_rib_load, hand.rib_wind_loads],
        formula=_hand_wind,
        twin=_summed_faces,
        twin_text="The face forces as vectors, from the polygon's normals, with half of each given to either rib.",
        sort="geometry",
        ranges={"sides": Integers(4, 24), "slope": (5, 90), "width": (1, 10), "pressure": (0.5, 2)},
    ),
    Check(
        id="dome.wind_on_ribs/resultant",
        kind="approximate",
        title="The total of the radial wind loads on the ribs",
        source="Bleich 1933, Abs. 99",
        functions=[hand.rib_wind_loads],
        formula=lambda sides: (
            hand.rib_wind_loads(pressure=1, width=1, sides=sides) @ np.cos(2 * np.pi * np.arange(sides) / sides)
        ),
        twin=lambda sides: [-_faces(sides, 1, 1, 0)[1][:, 0].sum()],
        twin_text="The vector sum of the face forces.",
        sort="equilibrium",
        ranges={"sides": Choice([6, 8, 10, 12, 16, 24])},
        samples=6,
        band=(-0.251, -0.017),
        unsafe="low",
        reason="The rule drops the tangential parts of the face forces.",
    ),
    Check(
        id="dome.secondary_rafter_polygon",
        title="Axial forces and purlin reactions of a radially supported curved rafter",
        source="Bleich 1933, Abs. 100, Abb. 893c",
        functions=[hand.rafter_polygon],
        formula=lambda **rafter: vars(hand.rafter_polygon(**_polygon(**rafter))),
        twin=lambda **rafter: polygon_twin(**_polygon(**rafter)),
        twin_text="A chain of pinned bars, pinned at the foot, with a radial roller at every other joint.",
        ranges={"spans": Integers(1, 7), "lowest_slope": (20, 90), "span_angle": (2, 30), "pattern": PATTERN},
        valid=lambda spans, lowest_slope, span_angle, **_: span_angle * (spans - 0.5) < lowest_slope,
    ),
    Check(
        id="dome.secondary_rafter_moments",
        kind="approximate",
        title="Design moment of a continuous curved secondary rafter",
        formula=lambda spans, span_angle, curvature: _rule(1, curvature).design,
        twin=lambda spans, span_angle, curvature: (
            _continuous(spans, span_angle, 1, curvature).member("s0").extreme("M").max.value
        ),
        twin_text="The largest sagging moment in the lowest of several circular spans on radial rollers, under a "
        "radial pressure and an end thrust; `curvature` is S f / M0.",
        ranges={"spans": Integers(2, 6), "span_angle": (5, 20), "curvature": (0, 0.5)},
        samples=10,
        edges=[{"spans": n, "span_angle": a, "curvature": c} for n in (2, 3) for a in (5, 20) for c in (0, 0.5)],
        band=(0.22, 1.25),
        unsafe="low",
        reason="0.8 M0 and S f / 3 are round values for any span; the end span has about 0.6 of each.",
        **MOMENTS,
    ),
    Check(
        id="dome.secondary_rafter_moments/supports",
        kind="approximate",
        title="Moments over the first inner support of a curved secondary rafter",
        formula=_hand_parts,
        twin=_solved_parts,
        twin_text="The circular spans under the radial pressure alone, and under the end thrust alone.",
        edges=[{"spans": spans, "span_angle": angle} for spans in (2, 3, 4, 5) for angle in (5, 20)],
        band={"load, first support": (-0.22, 0), "curvature, first support": (-0.16, 0.08)},
        unsafe="low",
        reason="The rule's factors suit three spans or more; over the middle support of two spans both are 1.",
        **MOMENTS,
    ),
    Check(
        id="dome.secondary_rafter_moments/limit",
        title="Curvature moments far from the ends of a flat rafter",
        formula=lambda: [_rule(0, 1).curvature_inner_support, _rule(0, 1).curvature_span],
        twin=_middle_span,
        twin_text="The middle one of 21 circular spans under an end thrust.",
        refine=("span_angle", [8, 4, 2]),
        tolerance=1e-4,
        reason="The factors are the limit of flat spans; the error falls with the square of the angle of a span.",
        **MOMENTS,
    ),
]
