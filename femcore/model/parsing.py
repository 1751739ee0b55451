"""From plain Python data to the typed model: by msgspec alone where the data is clean, else by the patient reader."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import msgspec

from femcore.errors import ModelError
from femcore.model import dimensions as d
from femcore.model.converting import convert_clean
from femcore.model.limits import MAX_MEMBERS, MAX_NODES, MAX_PARAMETERS, check_count
from femcore.model.normalising import fold, name_from, normalise, normalise_within
from femcore.model.parameters import Address, Scope, dotted, separate, with_expressions
from femcore.model.quantities import shown
from femcore.model.schema import FORMAT, ModelData, Parameter, Units
from femcore.model.units import checked_units

_LONG_TABLES = {
    field.name: field.type for field in msgspec.structs.fields(ModelData) if field.name in ("nodes", "members", "cases")
}
_PARAMETER = d.AnyQuantity | Parameter


def parse_model(data: Any, plain_members: bool = False) -> ModelData:
    """The model that data in the file's shape describes. References between its tables are not checked here."""
    model = convert_clean(data, ModelData, {**data, "members": [*data["members"]]} if plain_members else None)
    if model is None or model.parameters:
        model = _convert_patiently(data)
    model.units = checked_units(model.units)
    check_size(len(model.nodes), len(model.members))
    return model


def parse_entry(value: Any, kind: Any, units: Units, place: str) -> Any:
    """One entry of a model, such as a member or a load, as the schema's type `kind`."""
    entry = convert_clean(value, kind)
    return normalise(value, kind, units, place) if entry is None else entry


def parse_addition(value: Any, kind: Any, data: ModelData, address: Address) -> tuple[Any, dict[Address, str]]:
    """As `parse_entry`, for an entry that may use the parameters of `data`; with the expressions that it holds."""
    if (entry := convert_clean(value, kind)) is not None:
        return entry, {}
    scope, expressions = Scope(data.units, data.parameters), dict[Address, str]()
    entry = normalise_within(value, kind, scope, dotted(address))
    return separate(entry, address, expressions) if scope.has_computed else entry, expressions


def has_plain_members(data: Any) -> bool:
    """Whether each member is a dictionary of two keys: once it is parsed, of the two that it cannot do without."""
    members = data.get("members") if type(data) is dict else None
    if type(members) is not dict:
        return False
    for member in members.values():  # noqa: SIM110 (a generator takes twice as long)
        if type(member) is not dict or len(member) != 2:
            return False
    return True


def check_size(nodes: int, members: int) -> None:
    if members > MAX_MEMBERS or nodes > MAX_NODES:
        check_count("members", members, MAX_MEMBERS, "members", "Members need no meshing: use one between joints.")
        check_count("nodes", nodes, MAX_NODES, "nodes", "Remove those that no member uses.")


def _convert_patiently(data: Any) -> ModelData:
    if not isinstance(data, Mapping):
        raise ModelError(f"model: {shown(data)} is not a model. Give a table with nodes, members and sections.")
    tables = {key: value for key, value in data.items() if key != "$schema"}
    by_key = {fold(key): value for key, value in tables.items() if isinstance(key, str)}
    _check_format(by_key.get("format", FORMAT))
    nodes, members = (by_key.get(key) for key in ("nodes", "members"))
    if isinstance(nodes, Mapping) and isinstance(members, Mapping):
        check_size(len(nodes), len(members))
    units = checked_units(parse_entry(by_key.get("units", {}), Units, Units(), "units"))
    # The long tables are mostly clean even where a section has units, and need no walk then.
    clean = {key: table for key in _LONG_TABLES if (table := convert_clean(tables.get(key), _LONG_TABLES[key]))}
    scope = Scope(units)
    parameters = _read_parameters(by_key.get("parameters", {}), scope)
    taken: dict[Any, Any] = {
        key: {} for key in tables if key in clean or (isinstance(key, str) and fold(key) == "parameters")
    }
    model = msgspec.structs.replace(normalise_within(tables | taken, ModelData, scope, ""), parameters=parameters)
    if scope.has_computed:
        expressions: dict[Address, str] = {}
        model = with_expressions(separate(model, (), expressions), expressions)
    return msgspec.structs.replace(model, **clean)


def _read_parameters(table: Any, scope: Scope) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        raise ModelError(f"parameters: {shown(table)} does not fit here. Give a table, with lines such as l = 20.")
    check_count("parameters", len(table), MAX_PARAMETERS, "parameters", "Write those that never change as numbers.")
    named = {name_from(key, "parameters"): entry for key, entry in table.items()}
    return scope.read_parameters(
        {
            name: partial(normalise_within, entry, _PARAMETER, scope, f"parameters.{name}")
            for name, entry in named.items()
        }
    )


def _check_format(number: Any) -> None:
    """A later format is named before anything else, since its new keys would be reported as misspelt."""
    if isinstance(number, int | float) and number > FORMAT:
        raise ModelError(
            f"format: this model has format {shown(number)}, and this femcore reads format {FORMAT}. Update femcore."
        )
