"""Partial fixity and cross girders against the solver."""

from typing import Any

from classical import fixity
from validation import Check, Erratum, Evidence, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.engine.check import Range

_SOURCE = "Deutsche Bauzeitung 1908, no. 12"
_GRILLAGE = "All the cross girders, their ends joined by rotational springs G It/spacing; the middle one is loaded."
_GIRDERS: dict[str, Range] = {
    "neighbours": Integers(1, 6),
    "span": (4, 10),
    "spacing": (1, 4),
    "GJ": LogUniform(1, 100),
}
# The text's example: Iq = IH/20, spacing l/5, and G It = E IH * 4 * 0.1 * 0.385/(1.2 * 1.1).
_EXAMPLE: dict[str, Any] = {"neighbours": 5, "span": 5.0, "spacing": 1.0, "GJ": 20 * 7 / 60}


def _beam_by_hand(span: float, spring: float, stiffness: float, load: float, force: float) -> dict[str, Any]:
    beam: dict[str, Any] = {"span": span, "EI": stiffness}
    degree = fixity.spring_fixity(**beam, spring=spring)
    found = fixity.partly_fixed_beam(**beam, fixity=degree, q=load, force=force)
    return vars(found) | {"spring": fixity.end_spring(**beam, fixity=degree)}


def _beam_by_solver(span: float, spring: float, stiffness: float, load: float, force: float) -> dict[str, Any]:
    ends = {0: {"ux": "fixed", "uy": "fixed", "rz": spring}, 1: {"uy": "fixed", "rz": spring}}
    loads = twins.distributed("s0", qy=-load), twins.point("s0", span / 2, fy=-force)
    result = twins.solve(twins.beam([span], stiffness, ends), *loads)
    end, middle = result.member("s0").M([0, span / 2])
    slope = result.displacement("n1").rz
    return {"end_moment": end, "midspan_moment": middle, "end_slope": slope, "spring": -end / slope}


def _fixity_by_solver(neighbours: int, span: float, joint: Any, EI: float = 1.0) -> float:
    """The girders are drawn one above the other, and only their end rotations are joined."""
    girders = range(2 * neighbours + 1)
    points = {f"{end}{i}": (x, i) for i in girders for end, x in (("A", 0), ("B", span))}
    members = {f"g{i}": twins.member(f"A{i}", f"B{i}", EI, EA=1.0) for i in girders}
    links = {f"{end}{i}": {"nodes": [f"{end}{i - 1}", f"{end}{i}"], "rz": joint} for i in girders[1:] for end in "AB"}
    model = twins.frame(points, members, dict.fromkeys(points, "pinned"), links=links)
    loaded = f"g{neighbours}"
    return -twins.solve(model, twins.distributed(loaded, qy=-1)).member(loaded).M(0.0) * 12 / span**2


def _grillage_by_solver(neighbours: int, span: float, spacing: float, GJ: float, EI: float = 1.0) -> float:
    return _fixity_by_solver(neighbours, span, GJ / spacing, EI)


def _texts_model_by_solver(neighbours: int, span: float, spacing: float, GJ: float, EI: float = 1.0) -> float:
    """The loaded girder, joined by one twisted length to a single girder as stiff as all the others."""
    points = {"A": (0, 0), "B": (span, 0), "C": (0, 1), "D": (span, 1)}
    members = {
        "loaded": twins.member("A", "B", EI, EA=1.0),
        "others": twins.member("C", "D", 2 * neighbours * EI, EA=1.0),
    }
    links = {pair: {"nodes": list(pair), "rz": GJ / (neighbours * spacing)} for pair in ("AC", "BD")}
    model = twins.frame(points, members, dict.fromkeys(points, "pinned"), links=links)
    return -twins.solve(model, twins.distributed("loaded", qy=-1)).member("loaded").M(0.0) * 12 / span**2


def _estimate(**girders: Any) -> Any:
    return fixity.cross_girder_twisting_main(**{"EI": 1} | girders)


def _true_fixity(**girders: Any) -> Any:
    return fixity.cross_girder_grillage(**{"EI": 1} | girders)


def _printed_fixities() -> dict[str, Any]:
    return {
        "q l^2/Ma, one neighbour a side": 12 / fixity.cross_girder_rigid_main(neighbours=1),
        "fixity, three neighbours in all": fixity.cross_girder_rigid_main(neighbours=1.5),
        "bracket of eq. 12)": 1 / _estimate(**_EXAMPLE),
    }


_ERRATA = [
    Erratum(
        place=f"{_SOURCE}, eq. 12)",
        reads="The text as we have it reads 17.04, twice.",
        right="It is 2 * 8.57 = 17.14, which the printed bracket 1.96 follows.",
        unsafe=False,
        nature="misprint",
        evidence=lambda: Evidence(
            "fixity in the text's example, by its own model",
            1 / (1.1 + 17.04 / 20),
            _estimate(**_EXAMPLE),
            _texts_model_by_solver(**_EXAMPLE),
        ),
    ),
    Erratum(
        place=f"{_SOURCE}, eq. 11) and the advice after eq. 12)",
        reads="The whole end moment twists n bays of the main girder, so half fixity will do for the end sections.",
        right="The torque divides both ways and drops at every cross girder; the text's example has a fixity of 0.79.",
        unsafe=True,
        nature="error",
        evidence=lambda: Evidence(
            "fixity in the text's example",
            _estimate(**_EXAMPLE),
            _true_fixity(**_EXAMPLE),
            _grillage_by_solver(**_EXAMPLE),
        ),
    ),
]

CHECKS = [
    Check(
        id="fixity.partial_end_fixity",
        title="Beam with equal partial fixity at both ends",
        source=f"{_SOURCE}, eq. 1)-7)",
        functions=[fixity.partly_fixed_beam, fixity.spring_fixity, fixity.end_spring],
        formula=_beam_by_hand,
        twin=_beam_by_solver,
        twin_text="One beam with a rotational spring at each support, under a uniform load and a midspan force.",
        ranges={
            "span": (2, 20),
            "spring": LogUniform(1, 1e7),
            "stiffness": LogUniform(1e3, 1e5),
            "load": (0, 20),
            "force": (0, 100),
        },
    ),
    Check(
        id="fixity.cross_girder_rigid_main",
        title="Fixity of a cross girder between main girders that do not twist",
        source=f"{_SOURCE}, eq. 8)-10)",
        functions=[fixity.cross_girder_rigid_main],
        formula=lambda neighbours, span: fixity.cross_girder_rigid_main(neighbours=neighbours),
        twin=lambda neighbours, span: _fixity_by_solver(neighbours, span, "fixed"),
        twin_text="All the cross girders, their end rotations tied together; the middle one is loaded.",
        ranges={"neighbours": Integers(1, 6), "span": (4, 10)},
    ),
    Check(
        id="fixity.cross_girder_twisting_main",
        kind="approximate",
        title="The text's fixity of a cross girder between main girders that twist",
        source=f"{_SOURCE}, eq. 11)-12)",
        functions=[fixity.cross_girder_twisting_main],
        formula=_estimate,
        twin=_grillage_by_solver,
        twin_text=_GRILLAGE,
        ranges=_GIRDERS,
        edges=[{"neighbours": 6, "span": 4, "spacing": 4, "GJ": 1}, _EXAMPLE],
        band=(-0.82, 0.0),
        unsafe="low",
        reason="the whole end moment is sent through n bays on one side of the loaded girder",
        errata=_ERRATA,
    ),
    Check(
        id="fixity.cross_girder_twisting_main/own_model",
        title="The text's fixity under the text's own assumption",
        source=f"{_SOURCE}, eq. 11)-12)",
        functions=[fixity.cross_girder_twisting_main],
        formula=_estimate,
        twin=_texts_model_by_solver,
        twin_text="The loaded girder, joined by n bays of main girder to one girder as stiff as all the unloaded ones.",
        ranges=_GIRDERS | {"EI": (0.5, 5)},
    ),
    Check(
        id="fixity.cross_girder_twisting_main/grillage",
        title="The true fixity of a cross girder between main girders that twist",
        source="derived",
        functions=[fixity.cross_girder_grillage],
        formula=_true_fixity,
        twin=_grillage_by_solver,
        twin_text=_GRILLAGE,
        ranges=_GIRDERS | {"EI": (0.5, 5)},
    ),
    Check(
        id="fixity.cross_girder_twisting_main/printed",
        kind="example",
        title="The printed fixities of cross girders",
        source=f"{_SOURCE}, eq. 9) and 12)",
        functions=[fixity.cross_girder_rigid_main, fixity.cross_girder_twisting_main],
        formula=_printed_fixities,
        sort="printed numbers",
        printed={
            "q l^2/Ma, one neighbour a side": "18",
            "fixity, three neighbours in all": "0.75",
            "bracket of eq. 12)": "1.96",
        },
    ),
]
