"""The keys of the model file, read from the schema itself, so that no test can miss one that is added later."""

import functools
import tomllib
from pathlib import Path

from msgspec import inspect as types

from femcore.model.schema import ModelData

FIXTURES = Path(__file__).parent / "fixtures"
MODEL = types.type_info(ModelData)


def stored_models():
    """Those of every release, as plain data. Some keys exclude one another, so it takes several to hold them all."""
    paths = [FIXTURES / "format-1.toml", *sorted(FIXTURES.glob("release-*/*.toml"))]
    return {path.stem: tomllib.loads(path.read_text("utf-8")) for path in paths}


def options(kind):
    """The alternatives of a union, or the one type."""
    return [each for option in kind.types for each in options(option)] if isinstance(kind, types.UnionType) else [kind]


def bare(kind):
    return kind.type if isinstance(kind, types.Metadata) else kind


@functools.cache
def schema_keys():
    """Each key, as in "Member.haunches", with its type."""
    found = {}

    def visit(kind):
        for option in map(bare, options(kind)):
            if isinstance(option, types.StructType):
                for field in option.fields:
                    found[f"{option.cls.__name__}.{field.name}"] = field.type
                    visit(field.type)
            for inner in (getattr(option, "item_type", None), getattr(option, "value_type", None)):
                if inner is not None:
                    visit(inner)
            for inner in getattr(option, "item_types", ()):
                visit(inner)

    visit(MODEL)
    return found


def records(value, kind=MODEL):
    """Every table in plain data, with the name of the record that it stands for."""
    for option in map(bare, options(kind)):
        if isinstance(value, dict) and isinstance(option, types.StructType):
            if option.tag is None or option.tag == value.get("type"):
                yield option.cls.__name__, value
                for field in option.fields:
                    yield from records(value.get(field.name), field.type)
        elif isinstance(value, dict) and isinstance(option, types.DictType):
            for item in value.values():
                yield from records(item, option.value_type)
        elif isinstance(value, list) and isinstance(option, types.VarTupleType | types.TupleType):
            kinds = option.item_types if isinstance(option, types.TupleType) else [option.item_type] * len(value)
            for item, item_kind in zip(value, kinds, strict=False):
                yield from records(item, item_kind)


def keys_in(data):
    return {f"{record}.{key}" for record, table in records(data) for key in table}
