"""The cases and trains as the actions of EN 1990: which are permanent, and which variable ones may act at once."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from itertools import product
from typing import NamedTuple

from femcore.errors import ModelError, unknown
from femcore.model.limits import MAX_CLASSIFIED_CASES, check_count
from femcore.model.schema import Bow, BucklingMode, Case, ModelData, Names, NodalLoad, Sway, Train

_NOT_VARIABLE = (None, "none", "permanent", "imperfection")


Pattern = dict[str, str]  # the kind of each variable case that is present


class Actions(NamedTuple):
    """`sources` are permanent cases that share a factor."""

    sources: list[list[str]]
    variable: dict[str, Case | Train]
    places: dict[str, str]
    imperfections: list[str]
    mirrors: dict[str, str]  # of each imperfection whose mirror image is a case, that case

    def patterns(self, names: Collection[str], most: int) -> list[Pattern] | None:
        """Every set of these variable cases that may act at once, smallest first; or None if there are more."""
        return _patterns({name: self.variable[name] for name in names}, self.places, most)

    def clusters(self, kinds: Collection[str]) -> list[list[str]]:
        """The cases of these kinds, parted so that no `group` and no `requires` ties one part to another."""
        parts: list[tuple[set[tuple[str, str]], set[str]]] = []
        for name, entry in self.variable.items():
            if entry.kind in kinds:
                ties = {("group", group) for group in _each(entry.group)}
                ties |= {("case", case) for case in (name, *_each(entry.requires))}
                joined, parts = [part for part in parts if part[0] & ties], [p for p in parts if not p[0] & ties]
                parts.append((ties.union(*(part[0] for part in joined)), {name}.union(*(part[1] for part in joined))))
        return [[name for name in self.variable if name in names] for _, names in parts]


def classify(data: ModelData) -> Actions | None:
    """None if the model asks for no generated combinations."""
    entries: Mapping[str, Case | Train] = {**data.cases, **data.moving} if data.moving else data.cases
    asked = data.rules is not None
    for entry in entries.values():
        asked = asked or bool(entry.kind or entry.group or entry.requires or getattr(entry, "source", None))
    if not asked:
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
    _patterns(variable, places, most=0)  # for its refusals
    return Actions(list(sources.values()), variable, places, imperfections, _mirrors(data, imperfections))


def _mirrors(data: ModelData, imperfections: list[str]) -> dict[str, str]:
    shapes = {name: _shape(data.cases[name]) for name in imperfections}
    opposites = {name: {key: -size for key, size in shape.items()} for name, shape in shapes.items()}
    return {name: other for name in shapes for other in shapes if opposites[name] == shapes[other]}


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
        elif isinstance(load, BucklingMode):
            sizes["mode", load.case, load.mode] += load.amplitude
        elif isinstance(load, NodalLoad):
            for node, key in product(_each(load.node), ("fx", "fy", "mz")):
                sizes[key, node] += getattr(load, key)
        else:
            sizes[load] += 1.0
    return {key: size for key, size in sizes.items() if size}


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


def _patterns(variable: dict[str, Case | Train], places: dict[str, str], most: int) -> list[Pattern] | None:
    """A set of cases is a mask of bits here."""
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
        if len(masks) > most:
            return None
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
