"""The edits that the page asks for, made on a model's plain data."""

from typing import Any

from femcore.editor import drafting, joining, removing
from femcore.editor.source import Plain, data_of, rewritten, typed_value
from femcore.errors import ModelError, unknown
from femcore.model import editing
from femcore.model.parameters import expressions_of
from femcore.model.parsing import parse_model

_HINGES = {(): None, ("start",): "start", ("end",): "end", ("end", "start"): "both"}


def edit(text: str, steps: list[dict[str, Any]]) -> dict[str, Any]:
    """The new text, and a note on what else the steps did."""
    data = data_of(text)
    note = apply(data, steps)
    return {"text": rewritten(text, data), "note": note}


def apply(data: Plain, steps: list[dict[str, Any]]) -> str:
    notes = []
    for step in steps:
        arguments = dict(step)
        if (name := arguments.pop("do", "")) not in _STEPS:
            raise unknown("edit", "step", name, _STEPS)
        notes.append(_STEPS[name](data, **arguments))
    return " ".join(filter(None, notes))


def _set(data: Plain, path: list[Any], value: Any = None, typed: str | None = None) -> None:
    """Without a value the entry is removed."""
    if typed is not None and typed.strip():
        value = typed_value(typed)
    holder: Any = data
    for step in path[:-1]:
        holder = holder.setdefault(step, {}) if isinstance(holder, dict) else holder[step]
    if value is not None:
        holder[path[-1]] = value
    elif isinstance(holder, list) and path[0] == "nodes":
        raise ModelError(f"nodes.{path[1]}: a coordinate cannot be empty. Type a value, or delete the node.")
    elif isinstance(holder, list) or path[-1] in holder:
        del holder[path[-1]]


def _parameter(data: Plain, name: str, value: float) -> None:
    """`value` is in the model's units; the parameter keeps the unit that it is written in."""
    entry = data["parameters"][name]
    holder, key = (entry, "value") if isinstance(entry, dict) else (data["parameters"], name)
    holder[key] = drafting.in_unit_of(holder[key], value, data)


def _hinge(data: Plain, member: str, end: str) -> None:
    hinges = data["members"][member].get("hinges")
    ends = {"start", "end"} if hinges == "both" else {hinges} - {None}
    _set(data, ["members", member, "hinges"], _HINGES[tuple(sorted(ends ^ {end}))])


def _load(data: Plain, case: str, load: Plain, typed: dict[str, str], kind: str | None = None) -> None:
    """`kind` is that of the case, if it is new."""
    values = {key: typed_value(value) for key, value in typed.items() if value.strip()}
    if not values or not case.strip():
        raise ModelError("Give the load a case and a size, above the drawing.")
    data.setdefault("cases", {}).setdefault(case, {"kind": kind} if kind else {}).setdefault("loads", []).append(
        load | values
    )


def _restraint(data: Plain, restraint: Plain) -> None:
    table = data.setdefault("restraints", {})
    table[drafting.free_name("restraint", table)] = restraint


def _rename(data: Plain, table: str, old: str, new: str) -> None:
    if not new.strip():
        raise ModelError(f"{table}.{old}: a name cannot be empty.")
    expressions = expressions_of(parse_model(data)) if table == "parameters" else {}
    editing.rename(data, expressions, table, old, new)


def _move(data: Plain, nodes: list[str], dx: float, dy: float, join: bool = True) -> str:
    """A drag leaves out the joining until the pointer is on something."""
    return (joining.move_and_join if join else drafting.move)(data, nodes, dx, dy)


_STEPS: dict[str, Any] = {
    "set": _set,
    "parameter": _parameter,
    "hinge": _hinge,
    "load": _load,
    "restraint": _restraint,
    "rename": _rename,
    "delete": removing.delete,
    "member": drafting.add_member,
    "move": _move,
    "copy": drafting.copy,
}
