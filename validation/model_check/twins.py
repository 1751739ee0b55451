"""The same structure under other loads, and which combinations a check goes through."""

import warnings
from collections.abc import Mapping
from typing import Any

import msgspec

import femcore
from femcore.model import schema

_STRUCTURE = (
    "units",
    "spacing",
    "materials",
    "sections",
    "nodes",
    "members",
    "supports",
    "links",
    "masses",
    "analysis",
)
_IMPERFECTIONS = schema.Sway, schema.Bow, schema.BucklingMode


def twin_data(model: "femcore.Model", cases: Mapping[str, schema.Case]) -> dict[str, Any]:
    """The structure in first order, with these cases and nothing that would generate more. Imperfections go."""
    data = {key: table for key, table in model.to_dict(expressions=False, derived=False).items() if key in _STRUCTURE}
    data["analysis"] = data.get("analysis", {}) | {"order": 1}
    data["cases"] = {
        name: {
            "self_weight": case.self_weight,
            "loads": [msgspec.to_builtins(load) for load in case.loads if not isinstance(load, _IMPERFECTIONS)],
        }
        for name, case in cases.items()
    }
    return data


def solve_quietly(model: "femcore.Model") -> "femcore.Results":
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", femcore.FemcoreWarning)  # the user has had them from the first solve
        return femcore.solve(model)


def first_order(model: "femcore.Model", results: "femcore.Results") -> "tuple[femcore.Model, femcore.Results]":
    """As they are, if they are of first order."""
    if model.analysis.order == 1:
        return model, results
    combinations = {name: dict(factors) for name, factors in solved_combinations(model, results).items()}
    twin = femcore.Model.from_dict(twin_data(model, model.cases) | {"combinations": combinations})
    return twin, solve_quietly(twin)


def solved_combinations(model: "femcore.Model", results: "femcore.Results") -> dict[str, Mapping[str, float]]:
    cases, combinations = model.cases, model.combinations
    return {name: combinations[name] for name in results if name not in cases}


def in_envelope(model: "femcore.Model", envelope: str, names: Any) -> list[str]:
    """Those of the names that it holds; none if the model has no such envelope."""
    held = model.envelopes.get(envelope, ())
    held = set(held) if isinstance(held, tuple) else held  # type: ignore[assignment]
    return [name for name in names if name in held]


def spread(names: list[str], most: int) -> list[str]:
    """At most so many, from all over the list."""
    return names[:: -(-len(names) // most)] if names and most > 0 else []
