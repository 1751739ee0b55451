"""The arguments of `solve_batch`, checked."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
from msgspec import structs
from numpy.typing import ArrayLike, NDArray

from femcore.arrays import Floats, Ints
from femcore.errors import ModelError, unknown
from femcore.model.schema import ModelData, NodeOnMember
from femcore.model.sections import SectionProperties, resolve_section
from femcore.structure.inner_nodes import locate
from femcore.structure.structure import Structure

ByMember = ArrayLike | Mapping[str, ArrayLike]
BySection = Mapping[str, Mapping[str, ArrayLike]]

_SAME_PLACE = 1e-6  # of the structure's size
_SIZES = ("h", "b", "tw", "tf", "t", "diameter", "r", "b_bottom", "tf_bottom")


@dataclass(frozen=True)
class Columns:
    """A table (variants, columns) that is never built whole: the model's `own` values, but for those given."""

    own: Floats
    whole: Floats | None
    some: dict[int, Floats]

    @property
    def varied(self) -> list[int]:
        return list(self.some if self.whole is None else range(len(self.own)))

    def of(self, variants: Ints) -> Floats:
        """A row for each."""
        if self.whole is not None:
            return np.asarray(self.whole[variants], float).reshape(len(variants), -1)
        rows = np.tile(self.own, (len(variants), 1))
        for column, values in self.some.items():
            rows[:, column] = values[variants]
        return rows

    def rows(self, start: int, stop: int) -> Floats:
        """Contiguous floats; a single row if nothing varies."""
        if self.whole is not None:
            return np.require(self.whole[start:stop].reshape(stop - start, -1), float, ["C", "A", "W"])
        rows = np.tile(self.own, (stop - start if self.some else 1, 1))
        for column, values in self.some.items():
            rows[:, column] = values[start:stop]
        return rows


@dataclass(frozen=True)
class VariedSection:
    """`values` has, for each key of the section that varies, one value a variant."""

    data: ModelData
    name: str
    values: dict[str, NDArray[Any]]

    def keys_of(self, variant: int) -> dict[str, Any]:
        return {key: values[variant].item() for key, values in self.values.items()}

    def among(self, variants: Ints) -> tuple[list[SectionProperties | None], Ints]:
        """The distinct sections of these variants, with None for one that is invalid; and which each variant has."""
        distinct: dict[tuple[Any, ...], int] = {}
        rows = zip(*(values[variants].tolist() for values in self.values.values()), strict=True)
        choice = np.array([distinct.setdefault(row, len(distinct)) for row in rows])
        return [self._resolved(dict(zip(self.values, row, strict=True))) for row in distinct], choice

    def _resolved(self, keys: dict[str, Any]) -> SectionProperties | None:
        data = copy.copy(self.data)
        data.sections = {self.name: structs.replace(data.sections[self.name], **keys)}
        try:
            return resolve_section(data, self.name)
        except ModelError:
            return None


@dataclass(frozen=True)
class Variants:
    count: int
    coordinates: Columns
    areas: Columns
    inertias: Columns  # 0 for a bar or a cable without one
    factors: Columns
    sections: dict[str, VariedSection]


def check_variants(
    structure: Structure,
    coordinates: ArrayLike | None,
    A: ByMember | None,
    I: ByMember | None,
    factors: Mapping[str, ArrayLike] | None,
    varied: BySection | None,
) -> Variants:
    frame, reader = structure.frame, _Reader()
    points = None
    if coordinates is not None:
        points = reader.array("coordinates", coordinates, (len(frame.nodes), 2), ", nodes, 2")
        _check_nodes_on_members(structure, points)
    sections = list(frame.sections.values())
    own = np.array([(section.A, section.I or 0.0) for section in sections])[frame.section_index]
    areas, inertias = _by_member(structure, reader, "A", A, own[:, 0]), _by_member(structure, reader, "I", I, own[:, 1])
    if factors is not None and not isinstance(factors, Mapping):
        raise ModelError('factors: give a dictionary from cases to one factor a variant, such as {"snow": [1.0, 1.2]}.')
    by_case = Columns(
        np.ones(len(structure.cases)), None, reader.named("factors", "case", factors or {}, structure.cases)
    )
    by_section = _by_section(structure, reader, varied, {*areas.varied, *inertias.varied})
    if reader.count is None:
        raise ModelError("solve_batch: nothing varies. Give at least one of coordinates, A, I, sections and factors.")
    return Variants(reader.count, Columns(frame.coordinates.ravel(), points, {}), areas, inertias, by_case, by_section)


def _check_nodes_on_members(structure: Structure, points: Floats) -> None:
    """Such a node follows its member. Its row is either left as the model has it, or says where the node then is."""
    frame, data = structure.frame, copy.copy(structure.data)
    carried = {name: node for name, node in data.nodes.items() if isinstance(node, NodeOnMember)}
    rows, tolerance = [frame.nodes[name] for name in carried], _SAME_PLACE * frame.size
    moved = np.abs(points[:, rows] - frame.coordinates[rows]).max(axis=2) > tolerance
    for variant in np.flatnonzero(moved.any(axis=1)).tolist():
        data.nodes = {name: (x, y) for name, (x, y) in zip(frame.nodes, points[variant].tolist(), strict=True)}
        data.nodes |= carried
        try:
            located = locate(data).points
        except ModelError:  # this variant fails by itself, and the others go on
            continue
        for name in compress(carried, moved[variant]):
            (x, y), given = located[name], points[variant, frame.nodes[name]]
            if np.abs(given - (x, y)).max() > tolerance:
                raise ModelError(
                    f"coordinates[{variant}, {frame.nodes[name]}]: node '{name}' lies on member '{carried[name].on}', "
                    f"which puts it at ({x:g}, {y:g}) and not at ({given[0]:g}, {given[1]:g}). Leave its row as the "
                    "model has it. To move it along the member, sweep its `at`, or split the member there."
                )


class _Reader:
    """Reads arrays, and sees that all have the same number of variants."""

    def __init__(self) -> None:
        self.count: int | None = None
        self._counted_in = ""

    def array(self, place: str, values: ArrayLike, shape: tuple[int, ...], axes: str) -> Floats:
        try:
            array = np.asarray(values)
        except ValueError:
            raise ModelError(f"{place}: its rows differ in length. Give an array (variants{axes}).") from None
        if array.dtype.kind not in "fiu" or np.ma.is_masked(values) or hasattr(values, "units"):
            raise ModelError(f"{place}: these are not plain real numbers. Give numbers in the model's units.")
        if array.ndim == 0 or array.shape[1:] != shape:
            sizes = "".join(f", {size}" for size in shape) or ","
            raise ModelError(f"{place}: its shape is {array.shape}. Give an array (variants{axes}), here (n{sizes}).")
        self.count_of(place, array)
        if array.size and not (np.isfinite(array.min()) and np.isfinite(array.max())):
            at = np.argwhere(~np.isfinite(array))[0].tolist()
            raise ModelError(f"{place}{at}: it is {array[tuple(at)]}. Give a finite number.")
        return array

    def count_of(self, place: str, array: NDArray[Any]) -> None:
        if self.count is None:
            self.count, self._counted_in = len(array), place
        if len(array) != self.count:
            raise ModelError(
                f"{place}: it has {len(array)} variants, but {self._counted_in} has {self.count}. Give both as many."
            )

    def named(self, key: str, what: str, given: Mapping[str, ArrayLike], index: dict[str, int]) -> dict[int, Floats]:
        for name in given:
            if str(name) not in index:
                raise unknown(key, what, str(name), index)
        return {index[str(name)]: self.array(f"{key}['{name}']", values, (), ",") for name, values in given.items()}


def _by_member(structure: Structure, reader: _Reader, key: str, given: ByMember | None, own: Floats) -> Columns:
    frame = structure.frame
    if given is None or isinstance(given, Mapping):
        columns = Columns(own, None, reader.named(key, "member", given or {}, frame.members))
    else:
        columns = Columns(own, reader.array(key, given, (len(own),), ", members"), {})
    varied = columns.varied
    for member, shape in frame.shapes.items():
        if shape.dimensions is not None and member in varied:
            raise ModelError(
                f"{key}: member '{frame.element_names[member]}' is tapered or haunched, so it has no one {key} to "
                f"vary. Vary its section by `sections`, or name the other members, as {key}={{name: values}}."
            )
    if columns.whole is not None and columns.whole.min(initial=1) > 0:
        return columns
    for member in varied:
        values = columns.some[member] if columns.whole is None else columns.whole[:, member]
        # Where the model gives no I, neither need a variant.
        for variant in np.flatnonzero(values <= 0 if own[member] else values < 0)[:1]:
            raise ModelError(
                f"{key}: in variant {variant}, member '{frame.element_names[member]}' has {key} = "
                f"{values[variant]:g}. Give a positive value."
            )
    return columns


def _by_section(
    structure: Structure, reader: _Reader, given: BySection | None, with_own_values: set[int]
) -> dict[str, VariedSection]:
    if given is None:
        return {}
    if not isinstance(given, Mapping) or not all(isinstance(keys, Mapping) and keys for keys in given.values()):
        raise ModelError('sections: give, by section and key, one value a variant: {"rafter": {"profile": [...]}}.')
    frame, found = structure.frame, {}
    for name, keys in given.items():
        if name not in frame.sections:
            raise unknown("sections", "section", name, frame.sections)
        if any(frame.section_index[member] == list(frame.sections).index(name) for member in with_own_values):
            raise ModelError(f"sections['{name}']: A or I vary on a member of this section too. Vary it in one way.")
        values = {key: _section_values(reader, f"sections['{name}']", key, each) for key, each in keys.items()}
        found[name] = VariedSection(structure.data, name, values)
    return found


def _section_values(reader: _Reader, place: str, key: str, given: ArrayLike) -> NDArray[Any]:
    if key not in ("profile", *_SIZES):
        raise unknown(place, "key to vary", key, ("profile", *_SIZES))
    place = f"{place}['{key}']"
    if key == "profile":
        names = np.asarray(given)
        if names.ndim != 1 or names.dtype.kind != "U":
            raise ModelError(f'{place}: give a list with one name a variant, such as ["IPE 300", "IPE 330"].')
        reader.count_of(place, names)
        return names
    sizes = reader.array(place, given, (), ",")
    for variant in np.flatnonzero(sizes < 0 if key == "r" else sizes <= 0)[:1]:
        raise ModelError(f"{place}: in variant {variant} it is {sizes[variant]:g}. Give a positive size.")
    return sizes
