"""A JSON Schema of the model file, from the same types that read it."""

from typing import Any

import msgspec

from femcore.model.schema import FORMAT, ModelData

_NUMBER_OR_EXPRESSION = r"^\s*(=|[-+−–]?\s*[.,]?[0-9])"


def json_schema() -> dict[str, Any]:
    """The JSON Schema (draft 2020-12) with which an editor completes and checks a model file, in TOML or JSON.

    It allows text with a unit, or an expression, for any number, and wants keys and keywords in their proper
    letter case.
    """
    definitions = _as_typed(msgspec.json.schema(ModelData)["$defs"])
    model = definitions.pop(ModelData.__name__)
    model["properties"]["$schema"] = {"type": "string"}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **model,
        "title": f"femcore model, format {FORMAT}",
        "description": "A plane frame with its loads.",
        "$defs": definitions,
    }


def _as_typed(node: Any) -> Any:
    """The schema widened to what users may type: a unit after a number, and a whole number for a name."""
    if isinstance(node, list | tuple):
        return [_as_typed(item) for item in node]
    if isinstance(node, msgspec.Struct):  # a default
        return msgspec.structs.asdict(node)
    if not isinstance(node, dict):
        return node
    widened = {key: _as_typed(value) for key, value in node.items()}
    if node.get("type") == "number":
        return widened | {"type": ["number", "string"], "pattern": _NUMBER_OR_EXPRESSION}
    if node.get("type") == "string":
        return widened | {"type": ["string", "integer"]}
    return widened
