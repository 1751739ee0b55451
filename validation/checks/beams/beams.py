"""Beams of one span against the solver."""

from dataclasses import asdict
from functools import partial
from typing import Any

from classical import beams
from validation import Check, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table

_SUPPORTS: dict[str, dict[int, Any]] = {
    "simple": {},
    "propped": {0: "fixed"},
    "fixed": {0: "fixed", 1: "fixed"},
    "cantilever": {0: "fixed", 1: None},
}
_MOMENTS = ("moment_left", "moment_right", "span_moment", "moment")


def _by_hand(system: beams.System, span: float, EI: float, load: float, a: float, b: float, x: float) -> Table:
    beam: Table = {"span": span, "EI": EI, "system": system, "x": x * span}
    cases = {
        "uniform": beams.uniform_load(span=span, EI=EI, system=system, q=load),
        "partial": beams.uniform_load(**beam, q=load, q_from=a * span, q_to=b * span),
        "point": beams.point_load(**beam, force=load, at=a * span),
        "triangle": beams.triangular_load(**beam, q=load, peak=a * span),
        "falling": beams.triangular_load(**beam, q=load, peak=0),
        "rising": beams.triangular_load(**beam, q=load, peak=span),
    }
    if system != "fixed":
        cases["couple"] = beams.end_couple(**beam, couple=load)
    return _grouped({case: asdict(found) for case, found in cases.items()})


def _by_solver(system: str, span: float, EI: float, load: float, a: float, b: float, x: float) -> Table:
    line = partial(twins.distributed, "s0")
    cases: Table = {
        "uniform": line(qy=-load),
        "partial": line(qy=-load, span=[a * span, b * span]),
        "point": twins.point("s0", a * span, fy=-load),
        "triangle": [line(qy=[0, -load], span=[0, a * span]), line(qy=[-load, 0], span=[a * span, span])],
        "falling": line(qy=[-load, 0]),
        "rising": line(qy=[0, -load]),
    }
    if system != "fixed":
        cases["couple"] = twins.nodal("n1", mz=load)
    results = twins.solve_cases(twins.beam([span], EI, _SUPPORTS[system]), **cases)
    return _grouped({case: _read(results[case], system, span * (0.5 if case == "uniform" else x)) for case in cases})


def _read(result: Any, system: str, x: float) -> Table:
    beam = result.member("s0")
    moved = beam.extreme("uy")
    return {
        "reaction_left": result.reaction("n0").fy,
        "reaction_right": 0.0 if system == "cantilever" else result.reaction("n1").fy,
        "moment_left": beam.M(0.0),
        "moment_right": beam.M(beam.length),
        "span_moment": beam.extreme("M").max.value,
        "moment": beam.M(x),
        "largest_deflection": -max(moved.min.value, moved.max.value, key=abs),
        "deflection": -beam.uy(x),
    }


def _grouped(cases: dict[str, Table]) -> Table:
    """A couple gives a cantilever no reactions, so these stand with the moments, to be measured against them."""
    groups = {
        "forces": ("reaction_left", "reaction_right", *_MOMENTS),
        "deflections": ("largest_deflection", "deflection"),
    }
    return {
        f"{case}: {group}": [values[name] for name in names]
        for case, values in cases.items()
        for group, names in groups.items()
    }


def _check(system: beams.System, name: str) -> Check:
    functions: list[Any] = [beams.uniform_load, beams.point_load, beams.triangular_load]
    return Check(
        id=f"beam.{system}",
        title=f"{name} under a uniform, point or triangular load: reactions, moments and deflection",
        source="integration of the elastic line",
        functions=functions if system == "fixed" else [*functions, beams.end_couple],
        formula=partial(_by_hand, system),
        twin=partial(_by_solver, system),
        twin_text="One member. The partial load runs from a to b; the point load and the triangle's peak stand at a.",
        ranges={
            "span": (2, 12),
            "EI": LogUniform(1e3, 1e5),
            "load": (1, 30),
            "a": (0.05, 0.9),
            "b": (0.1, 1),
            "x": (0, 1),
        },
        valid=lambda a, b, **_: a + 0.02 < b,
    )


CHECKS = [
    _check("simple", "Simple beam"),
    _check("propped", "Propped cantilever beam"),
    _check("fixed", "Fixed beam"),
    _check("cantilever", "Cantilever beam"),
]
