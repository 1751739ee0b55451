"""Checks of `classical.buckling`."""

from dataclasses import asdict
from typing import Any

import numpy as np

import femcore
from classical import buckling
from validation import Check, Choice, LogUniform
from validation.checks.twins import building as twins
from validation.engine.check import Range

_SOURCE = "The beam-column equation EI w'''' + N w'' = q"
_SECOND_ORDER = "One member in second-order theory; N is a share of its own critical load."
_LOADINGS = ("uniform", "midspan", "end-moments", "cantilever")
_FAR_ENDS = {"pinned": "roller", "free": None, "fixed": {"uy": "fixed", "rz": "fixed"}, "guided": {"rz": "fixed"}}
_MEMBER: dict[str, Range] = {"EI": LogUniform(1e2, 1e5), "length": (2, 15)}


def _column(EI: float, length: float, ends: str) -> twins.Table:
    near, far = ends.split("-")
    return twins.beam([length], EI, {0: near, 1: _FAR_ENDS[far]}, EA=1e7)


def _critical(model: twins.Table, *loads: twins.Table) -> float:
    return float(femcore.buckle(twins.build(model, q=loads), "q", count=1).factors[0])


def _portal_twin(EI_column: float, EI_beam: float, height: float, span: float, feet: str) -> dict[str, float]:
    points = {"A": (0, 0), "B": (0, height), "C": (span, height), "D": (span, 0)}
    members = {
        "left": twins.member("A", "B", EI_column),
        "beam": twins.member("B", "C", EI_beam),
        "right": twins.member("D", "C", EI_column),
    }
    load = _critical(twins.frame(points, members, {"A": feet, "D": feet}), twins.nodal(["B", "C"], fy=-1))
    pinned_strut = _critical(twins.beam([height], EI_column, EA=None), twins.nodal("n1", fx=-1))
    return {"load": load, "length_factor": (pinned_strut / load) ** 0.5}


def _compression(share: float, EI: float, length: float, loading: str = "") -> float:
    return share * EI * (np.pi / (2 * length if loading == "cantilever" else length)) ** 2


def _second_order(model: twins.Table, compression: float, *loads: twins.Table) -> Any:
    return twins.solve(model | {"analysis": {"order": 2}}, twins.nodal("n1", fx=-compression), *loads).member("s0")


def _beam_column(share: float, **member: Any) -> dict[str, Any]:
    compression = _compression(share, member["EI"], member["length"], member["loading"])
    return asdict(buckling.beam_column(compression=compression, **member))


def _beam_column_twin(share: float, loading: str, load: float, EI: float, length: float) -> dict[str, float]:
    loads = {
        "uniform": [twins.distributed("s0", qy=-load)],
        "midspan": [twins.point("s0", length / 2, fy=-load)],
        "end-moments": [twins.nodal("n0", mz=-load), twins.nodal("n1", mz=load)],
        "cantilever": [twins.nodal("n1", fy=-load)],
    }[loading]
    model = _column(EI, length, "fixed-free" if loading == "cantilever" else "pinned-pinned")
    bent = _second_order(model, _compression(share, EI, length, loading), *loads)
    if loading == "cantilever":
        return {"moment": -bent.M(0.0), "deflection": -bent.uy(length)}
    return {"moment": bent.M(length / 2), "deflection": -bent.uy(length / 2)}


def _peak_twin(share: float, start_moment: float, end_moment: float, EI: float, length: float) -> float:
    couples = twins.nodal("n0", mz=-start_moment), twins.nodal("n1", mz=end_moment)
    bent = _second_order(_column(EI, length, "pinned-pinned"), _compression(share, EI, length), *couples)
    extreme = bent.extreme("M")
    return float(max(extreme.max.value, -extreme.min.value))


def _estimate(share: float) -> dict[str, Any]:
    factor = buckling.amplification(compression=share, critical_load=1)
    return {f"{loading} {name}": factor for loading in _LOADINGS for name in ("moment", "deflection")}


def _amplification_twin(share: float) -> dict[str, float]:
    factors: dict[str, float] = {}
    for loading in _LOADINGS:
        first, second = (_beam_column_twin(part, loading, 1.0, 1e3, 5.0) for part in (0.0, share))
        factors |= {f"{loading} {name}": second[name] / first[name] for name in first}
    return factors


def _rigid_post_twin(compression: float, spring: float, length: float) -> float:
    """A pin-ended post held by a spring has one mode, and its first-order sway has that shape."""
    post = {"post": twins.bar("foot", "head", 1e7)}
    model = twins.frame({"foot": (0, 0), "head": (0, length)}, post, {"foot": "pinned", "head": {"ux": spring}})
    load = twins.nodal("head", fx=1, fy=-compression)
    first, second = (
        twins.solve(model | {"analysis": {"order": order}}, load).displacement("head").ux for order in (1, 2)
    )
    return float(second / first)


CHECKS = [
    Check(
        id="buckling.euler",
        title="Euler's critical loads",
        source=_SOURCE,
        functions=[buckling.euler],
        formula=lambda **column: buckling.euler(**column).load,
        twin=lambda **column: _critical(_column(**column), twins.nodal("n1", fx=-1)),
        twin_text="Linear buckling of one member under a unit load.",
        ranges=_MEMBER
        | {
            "ends": Choice(
                ["pinned-pinned", "fixed-free", "fixed-pinned", "fixed-fixed", "fixed-guided", "pinned-guided"]
            )
        },
    ),
    Check(
        id="buckling.sway_portal",
        title="Sway buckling of a portal with pinned or fixed feet",
        source=_SOURCE,
        functions=[buckling.sway_portal],
        formula=lambda **portal: vars(buckling.sway_portal(**portal)),
        twin=_portal_twin,
        twin_text="Linear buckling of an axially rigid portal with a unit load on each column.",
        ranges={
            "EI_column": LogUniform(1e3, 1e5),
            "EI_beam": LogUniform(1e3, 1e6),
            "height": (3, 12),
            "span": (4, 30),
            "feet": Choice(["pinned", "fixed"]),
        },
    ),
    Check(
        id="buckling.beam_column",
        title="Exact second-order moments and deflections of a beam-column",
        source=_SOURCE,
        functions=[buckling.beam_column],
        formula=_beam_column,
        twin=_beam_column_twin,
        twin_text=_SECOND_ORDER,
        ranges=_MEMBER | {"share": (0, 0.98), "load": (-20, 20), "loading": Choice(_LOADINGS)},
        edges=[{"share": share, "loading": loading} for share in (1e-8, 0.98) for loading in _LOADINGS],
    ),
    Check(
        id="buckling.beam_column/unequal_moments",
        title="Largest second-order moment under unequal end moments",
        source=_SOURCE,
        functions=[buckling.end_moment_peak],
        twin=_peak_twin,
        twin_text=_SECOND_ORDER,
        formula=lambda share, **member: buckling.end_moment_peak(
            compression=_compression(share, member["EI"], member["length"]), **member
        ),
        ranges=_MEMBER | {"share": (0, 0.98), "start_moment": (-50, 50), "end_moment": (-20, 50)},
    ),
    Check(
        id="buckling.amplification",
        kind="approximate",
        title="The amplification factor 1/(1 - N/Ncr)",
        source=_SOURCE,
        functions=[buckling.amplification],
        formula=_estimate,
        twin=_amplification_twin,
        twin_text="One member's second-order moment and deflection over its first-order ones, under four loadings.",
        ranges={"share": (0, 0.9)},
        samples=15,
        unsafe="low",
        band={
            "uniform moment": (-0.028, 1e-9),
            "uniform deflection": (-0.0035, 1e-9),
            "midspan moment": (-1e-9, 0.205),
            "midspan deflection": (-1e-9, 0.0135),
            "end-moments moment": (-0.196, 1e-9),
            "end-moments deflection": (-0.028, 1e-9),
            "cantilever moment": (-1e-9, 0.205),
            "cantilever deflection": (-1e-9, 0.0135),
        },
        reason="The first-order deflection is taken to have the shape of the buckling mode.",
    ),
    Check(
        id="buckling.amplification/limit",
        title="The factor is exact when the deflection has the mode's shape",
        source=_SOURCE,
        functions=[buckling.amplification],
        twin=_rigid_post_twin,
        formula=lambda compression, spring, length: buckling.amplification(
            compression=compression, critical_load=spring * length
        ),
        twin_text="A pin-ended post held by a spring at its head, in second-order and in first-order theory.",
        ranges={"compression": (0, 290), "spring": (100, 300), "length": (3, 8)},
    ),
]
