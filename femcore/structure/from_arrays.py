"""From checked arrays straight to the `Structure`. The file's tables are written out only if something reads them."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, cast

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.model import schema
from femcore.model.arrays import Arrays, support_table
from femcore.model.lazy import Deferred, Numbered
from femcore.model.parsing import parse_model
from femcore.structure.compile import compile_supports, join_structure
from femcore.structure.loads import AXES
from femcore.structure.members import set_bars, set_chords, set_hinges, straight_frame
from femcore.structure.section_table import section_table
from femcore.structure.structure import Frame, Loads, Structure, by_member, load_rows

_HINGES = (None, "start", "end", "both")


def compile_arrays(arrays: Arrays, supports: Any, axes: Any, tables: Mapping[str, Any]) -> Structure:
    """`tables` are further tables of the file."""
    if not isinstance(axes, str) or axes not in AXES:
        raise ModelError(f'axes: {axes!r} is not known. Give "global", "local" or "projected".')
    nodes, members = Numbered(len(arrays.coordinates)), Numbered(len(arrays.ends))
    cases: dict[str, Any] = {name: {} for name in (*arrays.nodal_loads, *arrays.member_loads)}
    short = {"supports": support_table(supports, len(nodes)), "cases": cases, **tables}
    data = parse_model({"sections": {}, "nodes": {}, "members": {}} | short)
    data.materials, data.sections, section_index = _sections(arrays.values)

    frame, _ = straight_frame(
        data,
        cast(Any, nodes),
        cast(Any, members),
        section_table(data),
        arrays.coordinates,
        arrays.ends,
        section_index,
    )
    set_chords(frame)
    set_hinges(frame, slice(None), arrays.hinges | arrays.truss[:, None])
    set_bars(frame, np.flatnonzero(arrays.truss))
    structure = join_structure(data, frame, compile_supports(data, frame), _loads(arrays, list(cases), axes, frame))

    data.nodes = cast(Any, Deferred(nodes, partial(_node_entries, arrays)))
    data.members = cast(Any, Deferred(members, partial(_member_entries, arrays, list(data.sections), section_index)))
    data.cases = cast(Any, Deferred(cases, partial(_case_entries, arrays, data.cases, axes)))
    return structure


def _distinct(values: NDArray[np.float64]) -> tuple[list[list[float]], NDArray[np.int64]]:
    """The distinct columns, and which of them each column is. `np.unique` is many times slower along an axis."""
    varying = values[(values != values[:, :1]).any(axis=1)]
    order = np.lexsort(varying[::-1]) if len(varying) else np.arange(values.shape[1])
    is_new, index = np.ones(len(order), bool), np.empty(len(order), np.int64)
    is_new[1:] = np.diff(varying[:, order]).any(axis=0)
    index[order] = is_new.cumsum() - 1
    return values[:, order[is_new]].T.tolist(), index


def _sections(values: NDArray[np.float64]) -> tuple[dict[str, Any], dict[str, Any], NDArray[np.int64]]:
    """Members with equal values share a section."""
    rows, index = _distinct(values)
    names: dict[tuple[float, float], str] = {}
    sections = {
        f"s{number}": schema.Section(names.setdefault((E, weight), f"m{len(names)}"), A, I if I > 0 else None)
        for number, (E, weight, A, I) in enumerate(rows)
    }
    materials = {name: schema.Material(E, unit_weight=w if w >= 0 else None) for (E, w), name in names.items()}
    return materials, sections, index


def _loads(arrays: Arrays, cases: list[str], axes: str, frame: Frame) -> Loads:
    nodal, tables = np.zeros((len(cases), len(arrays.coordinates), 3)), [np.zeros(0, r.LOAD)]
    for number, name in enumerate(cases):
        nodal[number] = arrays.nodal_loads.get(name, 0.0)
        if (intensity := arrays.member_loads.get(name)) is not None:
            loaded = np.flatnonzero((intensity[:, 0] != 0) | (intensity[:, 1] != 0))
            lengths, values = frame.properties["length"][loaded], intensity[loaded].repeat(2, axis=1)
            table = load_rows(loaded, r.DISTRIBUTED, 0.0, lengths, values, AXES[axes])
            table["case"] = number
            tables.append(table)
    table, pointer = by_member(np.concatenate(tables), len(arrays.ends))
    return Loads(table, pointer, nodal, np.zeros(nodal.shape), np.zeros(len(cases)))


def _node_entries(arrays: Arrays) -> list[tuple[float, float]]:
    return [(x, y) for x, y in arrays.coordinates.tolist()]


def _member_entries(arrays: Arrays, sections: list[str], section_index: NDArray[np.int64]) -> list[schema.Member]:
    names, hinges = list(Numbered(len(arrays.coordinates))), arrays.hinges @ np.array([1, 2])
    rows = np.column_stack([arrays.ends, section_index, arrays.truss, hinges]).tolist()
    return [
        schema.Member((names[a], names[b]), sections[section], "truss" if truss else "beam", cast(Any, _HINGES[hinge]))
        for a, b, section, truss, hinge in rows
    ]


def _case_entries(arrays: Arrays, cases: dict[str, schema.Case], axes: Any) -> list[schema.Case]:
    def loads(name: str) -> Iterator[schema.Load]:
        for nodes, (fx, fy, mz) in _alike(arrays.nodal_loads.get(name)):
            yield schema.NodalLoad(nodes, fx, fy, mz)
        for members, (qx, qy) in _alike(arrays.member_loads.get(name)):
            yield schema.DistributedLoad(members, qx, qy, axes=axes)

    return [replace(case, loads=tuple(loads(name))) for name, case in cases.items()]


def _alike(loads: NDArray[np.float64] | None) -> Iterator[tuple[tuple[str, ...], list[float]]]:
    """Each distinct load but zero, with the names of the rows that have it."""
    if loads is None:
        return
    rows, index = _distinct(loads.T)
    names: list[list[str]] = [[] for _ in rows]
    for number, row in enumerate(index.tolist()):
        names[row].append(str(number))
    yield from ((tuple(own), row) for own, row in zip(names, rows, strict=True) if any(row))
