"""The model that users hold: read from a file or a dictionary, or built call by call."""

import os
import threading
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, get_args, get_type_hints

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Floats
from femcore.display import Displayed
from femcore.errors import FemcoreWarning, ModelError, find_path, unknown
from femcore.files import write_atomically
from femcore.model import editing, schema
from femcore.model.arrays import checked_arrays
from femcore.model.normalising import fold, name_from
from femcore.model.parameters import (
    Address,
    assign_parameter,
    change_expressions,
    expressions_of,
    with_expressions,
)
from femcore.model.parsing import check_size, has_plain_members, parse_addition, parse_model
from femcore.model.reading import read_model_file
from femcore.model.schema import BucklingMode, ModelData
from femcore.model.site import Snapshot
from femcore.model.theory import in_its_theory
from femcore.model.writing import to_json, to_plain, to_toml
from femcore.structure.compile import compile_structure
from femcore.structure.from_arrays import compile_arrays
from femcore.structure.inner_nodes import NodePoints
from femcore.structure.model_tables import ModelTables
from femcore.structure.structure import Structure

Name = str | int
Value = float | str

# The type of an entry in each table of named entries.
_ENTRIES = {
    table: get_args(kind)[1]
    for table, kind in get_type_hints(ModelData, include_extras=True).items()
    if getattr(kind, "__origin__", None) is dict
}
_GATHERING = threading.Lock()


class Model(ModelTables, Displayed):
    """A plane frame with its loads.

    Each `add_` method takes the keys and units of the model file, checks them at once, and returns the model, so
    that calls chain. A name in use is refused unless `replace=True`. References between entries are checked when
    the model is solved, so entries may be added in any order.
    """

    _new_loads: dict[str, list[schema.Load]]  # gathered here, since a case's loads are a tuple
    _compiled: Structure | None

    def __init__(self, title: str = "", units: Mapping[str, str] | schema.Units | None = None) -> None:
        self._hold(parse_model({"title": title, "units": units or {}, "sections": {}, "nodes": {}, "members": {}}))

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """The model that a dictionary in the model file's shape describes, checked throughout."""
        model, plain_members = cls.__new__(cls), has_plain_members(data)
        try:
            model._hold(parse_model(data, plain_members))
            if model._tables.snapshot is not None:
                model._take_back_copies(model._tables.snapshot)
            model._compiled = _compiled(model._tables, plain_members)
        except ModelError as error:
            find_path(error, data)
            raise
        return model

    @classmethod
    def from_arrays(
        cls,
        coordinates: ArrayLike,
        members: ArrayLike,
        *,
        E: ArrayLike,
        A: ArrayLike,
        I: ArrayLike | None = None,
        supports: Mapping[Any, Any] | ArrayLike,
        unit_weight: ArrayLike | None = None,
        truss: ArrayLike = False,
        hinges: ArrayLike = False,
        nodal_loads: Mapping[str, ArrayLike] | None = None,
        member_loads: Mapping[str, ArrayLike] | None = None,
        axes: str = "global",
        combinations: Mapping[str, Mapping[str, Value]] | None = None,
        title: str = "",
        units: Mapping[str, str] | schema.Units | None = None,
    ) -> Self:
        """A large model of straight members, whose nodes and members are named by their rows: "0", "1", ...

        `coordinates` is (nodes, 2), and `members` (members, 2) holds rows of it. `E`, `A`, `I`, `unit_weight` and
        `truss` are one value, or one for each member; `hinges` is (members, 2). `supports` is the file's table by
        row, or (nodes, 3) with True where fixed. The loads are by case: fx, fy, mz as (nodes, 3), and uniform qx, qy
        in `axes` as (members, 2).
        """
        values = {"E": E, "A": A, "I": I, "unit_weight": unit_weight}
        arrays = checked_arrays(coordinates, members, values, truss, hinges, nodal_loads, member_loads)
        given = {"title": title, "units": units, "combinations": combinations}
        structure = compile_arrays(
            arrays, supports, axes, {k: table for k, table in given.items() if table is not None}
        )
        model = cls.__new__(cls)
        model._hold(structure.data)
        model._compiled = structure
        return model

    def to_dict(self, expressions: bool = True, *, derived: bool = True) -> dict[str, Any]:
        """The model in the file's shape, with numbers in its own units. `from_dict` gives an equal model.

        With `expressions=False` each expression gives way to its value, and the parameters are left out. The site's
        cases are listed as copies, unless `derived=False`. Those that you leave alone keep following the site.
        """
        data = self._data
        if derived and data.site is not None:
            from femcore.site.snapshots import with_copies

            with suppress(ModelError):  # an unfinished model has no derived cases yet
                data = with_copies(data, structure_of(self).site_actions)
        return to_plain(data, expressions)

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Write the model as TOML or JSON, by the name's ending."""
        writer = {".toml": to_toml, ".json": to_json}.get(Path(path).suffix.lower())
        if writer is None:
            raise ModelError(f"{path}: the name does not tell the file's format. End it in .toml or .json.")
        write_atomically(path, writer(self.to_dict(derived=False)), overwrite)

    def mode_slopes(self, load: BucklingMode) -> Floats:
        """The initial shape that a `mode` among the loads of `cases` gives. Each row is a stretch: the number of its
        member, its start and its end on that, and the slopes there."""
        rows = structure_of(self).mode_slopes.get(load) if isinstance(load, BucklingMode) else None
        if rows is None:
            raise ModelError("mode_slopes: give a load of the type 'mode' from model.cases[NAME].loads.")
        return np.column_stack([rows["member"], rows["start"], rows["end"], rows["values"][:, :2]])

    def copy(self) -> Self:
        """An equal model, which changes on its own."""
        twin = type(self).__new__(type(self))
        twin._hold(_with_own_tables(self._data))
        return twin

    def with_parameters(self, /, **values: Value) -> Self:
        """`with_parameters(l=24)`: a new model, with all its expressions worked out for these values."""
        plain = self.to_dict(derived=False)
        for name, value in values.items():
            if name not in self._tables.parameters:
                raise unknown("parameters", "parameter", name, self._tables.parameters)
            assign_parameter(plain, name, value)
        twin = type(self).__new__(type(self))
        twin._hold(parse_model(plain))
        return twin

    def add_parameter(self, name: str, /, value: Value, *, replace: bool = False, **keys: Any) -> Self:
        """`add_parameter("h", 6, range=[4, 9])`, before the entries that use it, as in `add_node("B", 0, "= h")`."""
        self._check_name("parameters", name, replace)
        plain = self.to_dict(derived=False)
        plain.setdefault("parameters", {})[name] = {"value": value, **keys} if keys else value
        self._hold(parse_model(plain))
        return self

    def add_material(self, name: Name, /, *, replace: bool = False, **keys: Any) -> Self:
        """`add_material("steel", E="210 GPa", unit_weight=78.5)`"""
        return self._add("materials", name, keys, replace)

    def add_section(self, name: Name, /, *, replace: bool = False, **keys: Any) -> Self:
        """`add_section("column", profile="HEB 300", material="S235")`"""
        return self._add("sections", name, keys, replace)

    def add_node(
        self, name: Name, /, x: Value | None = None, y: Value | None = None, *, replace: bool = False, **keys: Any
    ) -> Self:
        """`add_node("B", 0, 6)`, or `add_node("M", on="left", at=3.5)` for a node on a member."""
        if keys and not (x is None and y is None):
            raise ModelError(f"nodes.{name}: give either x and y, or the keys 'on' and 'at'.")
        return self._add("nodes", name, keys or (x, y), replace)

    def add_member(
        self,
        name: Name,
        /,
        nodes: Sequence[Name],
        section: Name | Sequence[Name],
        *,
        replace: bool = False,
        **keys: Any,
    ) -> Self:
        """`add_member("left", ["A", "B"], "column", hinges="start")`"""
        return self._add("members", name, {"nodes": _ordered(nodes), "section": _ordered(section), **keys}, replace)

    def add_support(self, node: Name, /, kind: str | None = None, *, replace: bool = False, **keys: Any) -> Self:
        """`add_support("A", "pinned")`, or `add_support("A", ux="fixed", uy="fixed", rz=5000)`"""
        if (kind is None) == (not keys):
            raise ModelError(f"supports.{node}: give either 'fixed', 'pinned' or 'roller', or the keys ux, uy and rz.")
        return self._add("supports", node, keys or kind, replace)

    def add_link(self, name: Name, /, nodes: Sequence[Name], *, replace: bool = False, **keys: Any) -> Self:
        """`add_link("bearing", ["B", "C"], uy="fixed", ux=2000)`"""
        return self._add("links", name, {"nodes": _ordered(nodes), **keys}, replace)

    def add_restraint(self, name: Name, /, *, replace: bool = False, **keys: Any) -> Self:
        """`add_restraint("purlins", member="rafter", every=1.8, level="top")`: it holds out of the plane."""
        return self._add("restraints", name, keys, replace)

    def add_limit(self, name: Name, /, *, replace: bool = False, **keys: Any) -> Self:
        """`add_limit("roof", sag=["rafter1", "rafter2"], ratio=200)`"""
        return self._add("limits", name, keys, replace)

    def add_mass(self, node: Name, /, mass: Value, *, replace: bool = False) -> Self:
        """`add_mass("B", "2.5 t")`"""
        return self._add("masses", node, mass, replace)

    def add_case(self, name: Name, /, *, replace: bool = False, **keys: Any) -> Self:
        """`add_case("dead", self_weight=True, kind="permanent")`. It can `replace` a case of the site too."""
        self._add("cases", name, keys, replace)
        site, name = self._tables.site, name_from(name, "cases")
        if site and replace and name not in site.replaced:
            self._tables.site = msgspec.structs.replace(site, replaced=(*site.replaced, name))
        return self

    def add_load(self, case: Name, /, type: str, **keys: Any) -> Self:
        """`add_load("snow", "distributed", member="roof", qy=-4.5)`, to a case that has been added."""
        case, cases = name_from(case, "cases"), self._tables.cases
        if case not in cases:
            if case not in self.cases:
                raise unknown("add_load", "case", case, self.cases)
            cases = self.add_case(case)._tables.cases  # whose loads join those of the site's case
        address = ("cases", case, "loads", len(cases[case].loads) + len(self._new_loads.get(case, ())))
        load, expressions = parse_addition({"type": type, **keys}, schema.Load, self._tables, address)
        self._prepare_change(expressions)
        self._new_loads.setdefault(case, []).append(load)
        return self

    def add_train(self, name: Name, /, path: Name | Sequence[Name], *, replace: bool = False, **keys: Any) -> Self:
        """`add_train("crane", ["span1", "span2"], wheels=[{"offset": 0, "fy": -120}])`"""
        return self._add("moving", name, {"path": _ordered(path), **keys}, replace)

    def add_combination(self, name: Name, /, factors: Mapping[str, Value], *, replace: bool = False) -> Self:
        """`add_combination("ULS1", {"dead": 1.35, "snow": 1.5})`"""
        return self._add("combinations", name, factors, replace)

    def add_envelope(self, name: Name, /, over: Sequence[Name], *, replace: bool = False) -> Self:
        """`add_envelope("ULS", ["ULS1", "ULS2"])`"""
        return self._add("envelopes", name, over, replace)

    def remove(self, table: str, name: Name) -> Self:
        """`remove("members", "tie")`. It is refused while other entries use this one, and the refusal names them."""
        return self._edit(editing.remove, table, name_from(name, table))

    def rename(self, table: str, old: Name, new: Name) -> Self:
        """`rename("nodes", "B", "eaves")`. The entry keeps its place in the order, and all that use it follow."""
        return self._edit(editing.rename, table, name_from(old, table), name_from(new, table))

    def remove_load(self, case: Name, index: int) -> Self:
        """`remove_load("snow", 0)`, counting the loads that are written in the case from 0."""
        return self._edit(editing.remove_load, name_from(case, "cases"), index)

    def set_analysis(self, **keys: Any) -> Self:
        """`set_analysis(order=2)`; the keys not given keep their values."""
        given, expressions = parse_addition(keys, schema.Analysis, self._tables, ("analysis",))
        changes = {key: getattr(given, key) for key in map(fold, keys)}
        if "order" in changes:  # whoever asks for an order means it for wheel trains too
            changes.setdefault("moving", "refused")
        self._prepare_change(expressions, [("analysis", key) for key in changes])
        self._tables.analysis = msgspec.structs.replace(self._tables.analysis, **changes)
        return self

    def set_rules(self, **keys: Any) -> Self:
        """`set_rules(ultimate="6.10ab", xi=0.925)`: generate combinations by EN 1990, in place of earlier rules."""
        rules, expressions = parse_addition(keys, schema.Rules, self._tables, ("rules",))
        self._prepare_change(expressions, [("rules",)])
        self._tables.rules = rules
        return self

    def set_design(self, **keys: Any) -> Self:
        """`set_design(ultimate="ULS1", gamma_M1=1.1)`, in place of earlier settings."""
        rules, expressions = parse_addition(keys, schema.DesignRules, self._tables, ("design",))
        self._prepare_change(expressions, [("design",)])
        self._tables.design = rules
        return self

    def set_site(self, *, spacing: Value | None = None, **keys: Any) -> Self:
        """`set_site(wind={"speed": 27, "terrain": "II"})`; other keys keep their values, and None removes one."""
        plain: dict[str, Any] = self.to_dict(derived=False) | ({} if spacing is None else {"spacing": spacing})
        plain["site"] = {key: value for key, value in (plain.get("site", {}) | keys).items() if value is not None}
        self._hold(parse_model(plain))
        return self

    def __eq__(self, other: object) -> bool:
        """Equal entries; and nodes and members in the same order, which is the order of the results' rows."""
        if not isinstance(other, Model):
            return NotImplemented
        same_order = list(self.nodes) == list(other.nodes) and list(self.members) == list(other.members)
        return same_order and self._data == other._data

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        counts = f"nodes: {len(self.nodes)}, members: {len(self.members)}, cases: {len(self.cases)}"
        return f"<femcore.Model{title} in {self.units.force} and {self.units.length}; {counts}>"

    def __copy__(self) -> Self:
        return self.copy()

    def __getstate__(self) -> ModelData:
        return self._data

    def __setstate__(self, data: ModelData) -> None:
        self._hold(_with_own_tables(data))

    @property
    def _data(self) -> ModelData:
        if self._new_loads:
            with _GATHERING:  # several threads may solve one model
                cases = self._tables.cases
                for name, loads in self._new_loads.items():
                    cases[name] = msgspec.structs.replace(cases[name], loads=(*cases[name].loads, *loads))
                self._new_loads = {}
        return self._tables

    @property
    def _derived(self) -> ModelData:
        is_derived = self._tables.site is not None or self._tables.spacing is not None
        return structure_of(self).data if is_derived else in_its_theory(self._data)

    def _take_back_copies(self, snapshot: Snapshot) -> None:
        from femcore.site.snapshots import without_copies

        data, losses = without_copies(self._tables, snapshot)
        self._hold(data)
        for note in losses:
            warnings.warn(note, FemcoreWarning, stacklevel=3)

    def _hold(self, data: ModelData) -> None:
        self._tables, self._new_loads, self._compiled, self._points = data, {}, None, None

    def _prepare_change(self, new: Mapping[Address, str] | None = None, replaced: Sequence[Address] = ()) -> None:
        """Results keep the data they were solved from, so the first change after compiling works on a copy.

        The change brings the expressions `new`, and ends those within `replaced`.
        """
        self._points = None
        if self._compiled is not None:
            self._hold(_with_own_tables(self._tables))
        if new or replaced:
            self._tables = change_expressions(self._tables, new or {}, replaced)

    def _edit(self, change: Callable[..., None], *arguments: Any) -> Self:
        plain = self.to_dict(derived=False)
        change(plain, expressions_of(self._tables), *arguments)
        self._hold(parse_model(plain))
        return self

    def _check_name(self, table: str, name: str, replace: bool) -> None:
        if name in getattr(self._tables, table) and not replace:
            raise ModelError(f"{table}.{name}: this name is in use. Choose another, or pass replace=True.")

    def _add(self, table: str, name: Name, value: Any, replace: bool) -> Self:
        name = name_from(name, table)
        self._check_name(table, name, replace)
        entry, expressions = parse_addition(value, _ENTRIES[table], self._tables, (table, name))
        check_size(len(self._tables.nodes) + (table == "nodes"), len(self._tables.members) + (table == "members"))
        self._prepare_change(expressions, [(table, name)] if replace else ())
        getattr(self._tables, table)[name] = entry
        if table == "cases":
            self._new_loads.pop(name, None)
        return self


def load(path: str | os.PathLike[str]) -> Model:
    """The model in a TOML or JSON file."""
    try:
        return Model.from_dict(read_model_file(Path(path)))
    except ModelError as error:
        error.path, error.args = error.path, (f"{path}: {error}",)  # the path is read before the message changes
        raise


def node_points(data: Mapping[str, Any]) -> Mapping[str, tuple[float, float]]:
    """Where the nodes of a model's dictionary lie, even if it is not fit to be solved."""
    return NodePoints(parse_model(data))


def structure_of(model: Model) -> Structure:
    """The model as flat arrays, compiled once until it next changes."""
    if model._compiled is None:
        model._compiled = _compiled(model._data)
    return model._compiled


def _compiled(data: ModelData, plain_members: bool = False) -> Structure:
    structure = compile_structure(in_its_theory(data), plain_members)
    if not structure.names_a_mode:
        return structure
    from femcore.system.mode_imperfection import with_modes

    return with_modes(structure)


def _with_own_tables(data: ModelData) -> ModelData:
    """The entries are immutable, and can be shared."""
    own = msgspec.structs.replace(data, **{table: dict(getattr(data, table)) for table in _ENTRIES})
    return with_expressions(own, dict(expressions_of(data)))


def _ordered(names: Any) -> Any:
    if isinstance(names, set | frozenset):
        raise ModelError(f"{sorted(names, key=str)}: a set has no order. Give these names as a list.")
    return names
