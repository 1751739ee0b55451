"""A model's parameters, and the numbers that follow from them."""

from typing import Any

import msgspec

from femcore.model.parameters import Address, definition_of, dotted, expressions_of, parameters_of
from femcore.model.schema import ModelData
from femcore.present.table import Column, Table


def parameter_tables(data: ModelData) -> list[Table | str]:
    """None for a model without parameters and expressions."""
    columns = [Column(heading) for heading in ("parameter", "value", "given as", "range", "meaning")]
    parameters = Table(f"Parameters, in {data.units.force} and {data.units.length}", columns)
    for name, each in parameters_of(data).items():
        limits = "{:g} to {:g}".format(*each.range) if each.range else ""
        parameters.add([name, f"{each.value:g}", definition_of(data, name) or "", limits, each.label])
    expressions = Table("Expressions", [Column("place"), Column("given as"), Column("value")])
    for address, text in expressions_of(data).items():
        if address[0] != "parameters":
            expressions.add([dotted(address), text, f"{_number_at(data, address):g}"])
    return [table for table in (parameters, expressions) if table.groups]


def _number_at(holder: Any, address: Address) -> float:
    for step in address:
        holder = getattr(holder, str(step)) if isinstance(holder, msgspec.Struct) else holder[step]
    return float(holder)
