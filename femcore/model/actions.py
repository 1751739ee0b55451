"""The cases and trains as the actions of EN 1990: which are permanent, and which variable ones may act at once."""

from collections import defaultdict
from collections.abc import Hashable
from itertools import product
from typing import NamedTuple

from femcore.errors import ModelError, unknown
from femcore.model.limits import MAX_CLASSIFIED_CASES, MAX_GENERATED_COMBINATIONS, check_count
from femcore.model.schema import Bow, Case, ModelData, Names, NodalLoad, Sway, Train

_NOT_VARIABLE = (None, "none", "permanent", "imperfection")


class Actions(NamedTuple):
    """`sources` are permanent cases that share a factor. A pattern gives the kind of each variable case present."""

    sources: list[list[str]]
    patterns: list[dict[str, str]]
    imperfections: list[str]
    mirrored: list[str]  # the imperfections whose mirror image is no case, and which also enter with the factor -1


def classify(data: ModelData) -> Actions | None:
    """None if the model asks for no generated combinations."""
    entries: dict[str, Case | Train] = {**data.cases, **data.moving}
    if data.rules is None and not any(
        entry.kind or entry.group or entry.requires or getattr(entry, "source", None) for entry in entries.values()
    ):
        return None
    places = {name: f"{'moving' if name in data.moving else 'cases'}.{name}" for name in entries}
    for name, entry in entries.items():
        _check_keys(entry, places[name])
    taking_part = sum(entry.kind != "none" for entry in entries.values())
    check_count("cases", taking_part, MAX_CLASSIFIED_CASES, "cases with a kind", "Use a wheel train for moving loads.")
    sources: dict[str | None, list[str]] = {}
    for name, case in data.cases.items():
        if case.kind == "permanent":
            sources.setdefault(case.source, []).append(name)
    variable = {name: entry for name, entry in entries.items() if entry.kind not in _NOT_VARIABLE}
    imperfections = [name for name, case in data.cases.items() if case.kind == "imperfection"]
    return Actions(list(sources.values()), _patterns(variable, places), imperfections, _one_sided(data, imperfections))


def _one_sided(data: ModelData, imperfections: list[str]) -> list[str]:
    shapes = {name: _shape(data.cases[name]) for name in imperfections}
    return [name for name, shape in shapes.items() if {k: -v for k, v in shape.items()} not in shapes.values()]


def _shape(case: Case) -> dict[Hashable, float]:
    """The size of each thing that a case does, however its loads are ordered and its members listed."""
    sizes: dict[Hashable, float] = defaultdict(float, {"self weight": float(case.self_weight)})
    for load in case.loads:
        if isinstance(load, Sway) and not isinstance(load.angle, str):
            sizes["sway"] += load.angle
        elif isinstance(load, Bow):
            for member in _each(load.member):
                sizes["bow", member] += load.amplitude or 0.0
                sizes["bow per length", member] += 1 / load.ratio if load.ratio else 0.0
        elif isinstance(load, NodalLoad):
            for node, key in product(_each(load.node), ("fx", "fy", "mz")):
                sizes[key, node] += getattr(load, key)
        else:
            sizes[load] += 1.0
    return {key: size for key, size in sizes.items() if size}


def too_many_combinations() -> ModelError:
    return ModelError(
        f"rules: the cases give more combinations than the limit of {MAX_GENERATED_COMBINATIONS:,}. Give cases that "
        "exclude one another one `group`, and merge those that always act together."
    )


def _check_keys(entry: Case | Train, place: str) -> None:
    if entry.kind is None:
        raise ModelError(
            f"{place}: there is no `kind`, which generated combinations need of every case and train. Give one such "
            "as 'permanent', 'snow', 'wind' or 'crane', or 'none' to leave this one out."
        )
    for key in ("group", "requires"):
        if getattr(entry, key) and entry.kind in _NOT_VARIABLE:
            raise ModelError(f"{place}.{key}: only a variable action has this, not the kind '{entry.kind}'. Remove it.")
    if isinstance(entry, Case) and entry.source and entry.kind != "permanent":
        raise ModelError(f"{place}.source: only a permanent case has this, not the kind '{entry.kind}'. Remove it.")


def _patterns(variable: dict[str, Case | Train], places: dict[str, str]) -> list[dict[str, str]]:
    """Every set of variable cases that `group` and `requires` allow, smallest first. A set is a mask of bits."""
    bits = {name: 1 << index for index, name in enumerate(variable)}
    rivals = _rivals(variable, bits)
    bundles = []
    for name in variable:
        companions = _companions(name, variable, places)
        cases, excluded = sum(bits[other] for other in companions), 0
        for other in companions:
            excluded |= rivals[other]
        if cases & excluded:
            raise ModelError(
                f"{places[name]}.requires: it needs cases that share a `group` and so never act at once. "
                "Give them different groups."
            )
        bundles.append((cases, excluded))
    masks, seen = [0], {0}
    for mask in masks:
        for cases, excluded in bundles:
            if not mask & excluded and (larger := mask | cases) not in seen:
                seen.add(larger)
                masks.append(larger)
        if len(masks) > MAX_GENERATED_COMBINATIONS:
            raise too_many_combinations()
    return [{name: str(variable[name].kind) for name, bit in bits.items() if mask & bit} for mask in masks[1:]]


def _rivals(variable: dict[str, Case | Train], bits: dict[str, int]) -> dict[str, int]:
    groups: dict[str, int] = {}
    for name, entry in variable.items():
        for group in _each(entry.group):
            groups[group] = groups.get(group, 0) | bits[name]
    rivals = dict.fromkeys(variable, 0)
    for name, entry in variable.items():
        for group in _each(entry.group):
            rivals[name] |= groups[group] & ~bits[name]
    return rivals


def _companions(name: str, variable: dict[str, Case | Train], places: dict[str, str]) -> set[str]:
    """The case, and all that it requires, directly or through others."""
    found, waiting = {name}, [name]
    for current in waiting:
        for other in _each(variable[current].requires):
            if other not in places:
                raise unknown(f"{places[current]}.requires", "case", other, variable)
            if other not in variable or variable[other].kind != variable[current].kind:
                raise ModelError(
                    f"{places[current]}.requires: '{other}' is of another kind. Cases that act together share their "
                    "factors: give both one kind."
                )
            if other not in found:
                found.add(other)
                waiting.append(other)
    return found


def _each(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else names
